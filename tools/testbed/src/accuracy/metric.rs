//! The five figures that are scored, and what counts as an error in each.

use flowplan_engine::FlowResult;
use flowplan_report::units;

use crate::measurement::{Figures, MeasuredFlow};

/// A figure of a flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "docs/output.md defines them")]
pub enum Metric {
    Throughput,
    Delay,
    DelayP99,
    Loss,
    Jitter,
}

impl Metric {
    /// In the order of the tables' columns.
    pub const ALL: [Self; 5] = [
        Self::Throughput,
        Self::Delay,
        Self::DelayP99,
        Self::Loss,
        Self::Jitter,
    ];

    /// The heading of its column of scores.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Throughput => "TCP throughput",
            Self::Delay => "queueing delay",
            Self::DelayP99 => "p99 delay",
            Self::Loss => "loss",
            Self::Jitter => "stream jitter",
        }
    }

    /// Its measured value.
    pub fn measured(self, figures: &Figures) -> f64 {
        match self {
            Self::Throughput => figures.throughput_bps,
            Self::Delay => figures.delay_ms,
            Self::DelayP99 => figures.delay_p99_ms,
            Self::Loss => figures.loss,
            Self::Jitter => figures.jitter_ms,
        }
    }

    /// The engine's value, if it gives one.
    pub fn estimated(self, result: &FlowResult) -> Option<f64> {
        match self {
            Self::Throughput => Some(result.throughput_bps()),
            Self::Delay => result.delay_ms(),
            Self::DelayP99 => result.delay_p99_ms(),
            Self::Loss => Some(result.loss()),
            Self::Jitter => result.jitter_ms(),
        }
    }

    /// A value with its unit.
    pub fn display(self, value: Option<f64>) -> String {
        let format = match self {
            Self::Throughput => units::rate,
            Self::Loss => units::percent,
            Self::Delay | Self::DelayP99 | Self::Jitter => units::millis,
        };
        units::optional(value, format)
    }

    /// What a difference from this flow's measurement is divided by, or `None` where the flow is
    /// not scored. Delays count without propagation, which nobody gets wrong.
    pub(super) fn scale(self, flow: &MeasuredFlow, estimate: f64) -> Option<f64> {
        const MIN_MS: f64 = 0.05;
        const MIN_LOSS: f64 = 0.001;
        let measured = self.measured(&flow.figures);
        match self {
            Self::Throughput => (flow.kind == "tcp").then_some(measured.max(1.0)),
            Self::Delay | Self::DelayP99 => Some((measured - flow.propagation_ms).max(MIN_MS)),
            // Where both say that nothing is lost, counting the flow would flatter the median.
            Self::Loss => {
                (estimate.max(measured) >= MIN_LOSS / 10.0).then_some(measured.max(MIN_LOSS))
            }
            Self::Jitter => (flow.kind == "udp").then_some(measured.max(MIN_MS)),
        }
    }
}
