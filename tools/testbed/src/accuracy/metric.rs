//! The figures that are scored, and what counts as an error in each.

use flowplan_engine::FlowResult;
use flowplan_report::units;

use crate::measurement::{Figures, MeasuredFlow, Measurement};

/// A smaller loss counts as this in a relative error.
pub(super) const MIN_LOSS: f64 = 0.001;

/// A figure of a flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "docs/output.md defines them")]
pub enum Metric {
    Throughput,
    TransferRate,
    Delay,
    DelayP99,
    Loss,
    Jitter,
}

impl Metric {
    /// In the order of the tables' columns.
    pub const ALL: [Self; 6] = [
        Self::Throughput,
        Self::TransferRate,
        Self::Delay,
        Self::DelayP99,
        Self::Loss,
        Self::Jitter,
    ];

    /// The heading of its column of scores.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Throughput => "TCP throughput",
            Self::TransferRate => "transfer rate",
            Self::Delay => "queueing delay",
            Self::DelayP99 => "p99 delay",
            Self::Loss => "loss",
            Self::Jitter => "stream jitter",
        }
    }

    /// Its measured value, if it was measured.
    pub fn measured(self, figures: &Figures) -> Option<f64> {
        match self {
            Self::Throughput => Some(figures.throughput_bps),
            Self::TransferRate => figures.transfer_rate_bps,
            Self::Delay => Some(figures.delay_ms),
            Self::DelayP99 => Some(figures.delay_p99_ms),
            Self::Loss => Some(figures.loss),
            Self::Jitter => figures.jitter_ms,
        }
    }

    /// The engine's value, if it gives one.
    pub fn estimated(self, result: &FlowResult) -> Option<f64> {
        match self {
            Self::Throughput => Some(result.throughput_bps()),
            Self::TransferRate => result.transfer_rate_bps(),
            Self::Delay => result.delay_ms(),
            Self::DelayP99 => result.delay_p99_ms(),
            Self::Loss => Some(result.loss()),
            Self::Jitter => result.jitter_ms(),
        }
    }

    /// A value with its unit.
    pub fn display(self, value: Option<f64>) -> String {
        let format = match self {
            Self::Throughput | Self::TransferRate => units::rate,
            Self::Loss => units::percent,
            Self::Delay | Self::DelayP99 | Self::Jitter => units::millis,
        };
        units::optional(value, format)
    }

    /// A flow's measurement and what a difference from it is divided by, or `None` where the flow
    /// has no such figure. Delays count without propagation, which nobody gets wrong.
    pub(super) fn truth(self, run: &Measurement, flow: &MeasuredFlow) -> Option<(f64, f64)> {
        // A run in real time resolves less.
        let (min_delay, min_jitter) = match run.mean_lateness_ms {
            Some(_) => (0.5, 0.1),
            None => (0.05, 0.05),
        };
        let measured = self.measured(&flow.figures)?;
        let scale = match self {
            Self::Throughput => (flow.kind == "tcp").then_some(measured.max(1.0))?,
            Self::TransferRate => measured.max(1.0),
            Self::Delay | Self::DelayP99 => (measured - flow.propagation_ms).max(min_delay),
            Self::Loss => measured.max(MIN_LOSS),
            Self::Jitter => (flow.kind == "udp").then_some(measured.max(min_jitter))?,
        };
        Some((measured, scale))
    }

    /// The error of an estimate with its sign, or `None` where the flow is not scored.
    pub(super) fn error(
        self,
        run: &Measurement,
        flow: &MeasuredFlow,
        estimate: f64,
    ) -> Option<f64> {
        let (measured, scale) = self.truth(run, flow)?;
        // Where both say that nothing is lost, counting the flow would flatter the median.
        let is_lossless = self == Self::Loss && estimate.max(measured) < MIN_LOSS / 10.0;
        (!is_lossless).then(|| (estimate - measured) / scale)
    }

    /// The error beyond which a fit takes a measurement for an outlier.
    pub(super) fn outlier(self) -> f64 {
        match self {
            Self::Throughput | Self::TransferRate | Self::Delay | Self::DelayP99 => 0.1,
            Self::Jitter => 0.2,
            Self::Loss => 0.3,
        }
    }
}
