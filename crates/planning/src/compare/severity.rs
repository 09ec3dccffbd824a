//! How badly a side fares, so that two sides that miss as many SLAs need not tie.

use flowplan_engine::{Metric, SlaMiss, Verdict};

use crate::Sweep;

/// Two sides within this ratio are level.
const TIE: f64 = 1.01;
/// Less traffic lost than this share of the demand decides nothing.
const NOTICEABLE_LOSS: f64 = 1e-4;

/// What a sweep's side is ranked by.
#[derive(Clone, Copy, Debug)]
pub(super) struct Harm {
    pub(super) severity: f64,
    /// The greatest share of the demand that a scenario loses, and at least [`NOTICEABLE_LOSS`].
    lost: f64,
    /// Whether any SLA is checked. A side without one has nothing to miss, and must not win by it.
    is_judged: bool,
}

impl Harm {
    pub(super) fn of(sweep: &Sweep) -> Self {
        let of_flow = |(_, flow): (_, crate::FlowWorst)| {
            flow.misses()
                .map(shortfall)
                .reduce(|sum, term| sum + term)
                .map_or(0.0, |sum| 1.0 + sum)
        };
        let demand: f64 = sweep
            .network()
            .flows()
            .iter()
            .map(|flow| flow.demand().0)
            .sum();
        let lost = sweep.outcomes().iter().filter_map(|outcome| {
            Some(outcome.lost_bps? / (demand * sweep.case(outcome.scenario()).growth()))
        });
        Self {
            severity: sweep.flows().map(of_flow).fold(0.0, |sum, flow| sum + flow),
            lost: lost.fold(NOTICEABLE_LOSS, f64::max),
            is_judged: sweep
                .flows()
                .any(|(_, flow)| flow.verdict().and_then(Verdict::is_met).is_some()),
        }
    }

    /// Whether it is clearly the lesser: by severity, and where that is level by traffic lost.
    pub(super) fn is_less_than(self, other: Self) -> bool {
        if self.is_judged != other.is_judged {
            return self.is_judged;
        }
        let is_less = |one: f64, other: f64| one * TIE < other;
        is_less(self.severity, other.severity)
            || (!is_less(other.severity, self.severity) && is_less(self.lost, other.lost))
    }
}

/// The logarithm of the ratio between a figure and its limit, once what is noticeable is added to
/// both. No miss counts for more than the loss of everything.
fn shortfall(miss: SlaMiss) -> f64 {
    let total = (1.0 / Metric::Loss.info().noticeable).ln_1p();
    let Some((value, metric)) = miss.value.zip(miss.term.metric()) else {
        return total;
    };
    let noticeable = metric.info().noticeable;
    ((value + noticeable) / (miss.limit + noticeable))
        .ln()
        .abs()
        .min(total)
}
