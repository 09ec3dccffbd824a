//! Whether a flow keeps its service-level agreement, and where it falls short.

use flowplan_topology::{FlowId, Metric, Network, Sla, SlaTerm, Traffic};
use rayon::prelude::*;

use crate::{Figure, FlowResult, Solution, Warning};

/// A figure within this fraction of its limit is at the limit: the rest is rounding.
const RELATIVE_ROUNDING: f64 = 1e-9;
/// The same, for a limit of zero.
const ABSOLUTE_ROUNDING: f64 = 1e-12;

/// What became of an SLA, or of several together. The worst is the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    /// Every term that applies was checked, and is kept.
    Met,
    /// Nothing is missed, but a term could not be checked, or none applies to the flow.
    Unchecked,
    /// A term is missed.
    Missed,
}

impl Verdict {
    /// Its word in JSON and CSV.
    pub fn name(self) -> &'static str {
        match self {
            Self::Met => "met",
            Self::Unchecked => "unchecked",
            Self::Missed => "missed",
        }
    }

    /// Whether it is met; `None` if that is not known.
    #[inline]
    pub fn is_met(self) -> Option<bool> {
        (self != Self::Unchecked).then_some(self == Self::Met)
    }

    /// The same, unless it is met by figures that did not converge, which prove nothing.
    #[doc(hidden)]
    #[must_use]
    pub fn if_converged(self, converged: bool) -> Self {
        if converged {
            self
        } else {
            self.max(Self::Unchecked)
        }
    }

    /// The worst of those of some flows. Where none has an SLA, nothing was checked.
    pub fn of_all(flows: impl IntoIterator<Item = Option<Self>>) -> Self {
        flows.into_iter().flatten().max().unwrap_or(Self::Unchecked)
    }
}

/// A promise that a flow breaks. Both figures are in the unit of the term's [`Metric`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SlaMiss {
    /// Which promise.
    pub term: SlaTerm,
    /// What the flow gets; `None` where it is [overloaded](Figure::Overloaded).
    pub value: Option<f64>,
    /// What it was promised.
    pub limit: f64,
}

impl SlaMiss {
    /// That of a flow without a path.
    pub const UNREACHABLE: Self = Self {
        term: SlaTerm::Reachable,
        value: Some(0.0),
        limit: 1.0,
    };

    /// The miss, if this figure breaks this limit.
    #[doc(hidden)]
    pub fn of(term: SlaTerm, figure: Figure, limit: f64) -> Option<Self> {
        let is_missed = match figure {
            Figure::Value(value) => {
                let beyond = if term.is_minimum() {
                    limit - value
                } else {
                    value - limit
                };
                beyond > RELATIVE_ROUNDING * limit + ABSOLUTE_ROUNDING
            }
            Figure::Overloaded => true,
            Figure::NotApplicable | Figure::Undefined | Figure::Unreachable => false,
        };
        let value = figure.value();
        is_missed.then_some(Self { term, value, limit })
    }

    /// How many times beyond its limit the figure is; infinite where there is no figure.
    pub fn ratio(self) -> f64 {
        match self.value {
            Some(value) if self.term.is_minimum() => self.limit / value,
            Some(value) => value / self.limit.max(ABSOLUTE_ROUNDING),
            None => f64::INFINITY,
        }
    }
}

impl FlowResult {
    /// The terms of `sla` that it misses, in the order of [`SlaTerm`].
    ///
    /// An unreachable flow misses [`SlaTerm::Reachable`] alone. A term that does not apply to the
    /// flow's type is never missed, nor is one whose figure the chosen model does not give.
    pub fn sla_misses(&self, sla: &Sla) -> impl Iterator<Item = SlaMiss> + use<> {
        let (flow, sla) = (*self, *sla);
        SlaTerm::ALL
            .iter()
            .filter_map(move |&term| flow.miss(&sla, term))
    }

    #[inline]
    fn miss(&self, sla: &Sla, term: SlaTerm) -> Option<SlaMiss> {
        match term.metric() {
            None => (!self.reachable()).then_some(SlaMiss::UNREACHABLE),
            Some(_) if !self.reachable() => None,
            Some(Metric::Throughput) if self.sends_too_little => None,
            Some(metric) => {
                let limit = sla.limit(term)?;
                SlaMiss::of(term, self.judged(metric), limit)
            }
        }
    }

    /// A flow of which every call is refused has no packets to lose or delay, and keeps no promise.
    #[inline]
    fn judged(&self, metric: Metric) -> Figure {
        match (metric, self.figure(metric)) {
            (Metric::Blocking | Metric::Throughput, figure) => figure,
            (_, Figure::Value(_)) if self.refuses_every_call() => Figure::Overloaded,
            (_, figure) => figure,
        }
    }

    #[inline]
    pub(crate) fn refuses_every_call(&self) -> bool {
        self.blocking() > Some(1.0 - RELATIVE_ROUNDING)
    }
}

/// Why an SLA that is not missed cannot be called met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Gap {
    Model,
    Codec,
    NoTerm,
    PileUp,
}

impl Gap {
    fn of(sla: &Sla, traffic: &Traffic, flow: &FlowResult) -> Option<Self> {
        let promised = SlaTerm::ALL
            .iter()
            .filter(|&&term| sla.limit(term).is_some());
        let (mut any_promised, mut any_checked) = (false, false);
        for metric in promised.filter_map(|term| term.metric()) {
            any_promised = true;
            match (flow.figure(metric), metric, traffic) {
                (Figure::Undefined, ..) => return Some(Self::Model),
                // It may well be voice, so the term cannot be passed over as another type's.
                (Figure::NotApplicable, Metric::Mos, Traffic::Udp(_) | Traffic::Calls(_)) => {
                    return Some(Self::Codec);
                }
                (Figure::NotApplicable, ..) => {}
                _ => any_checked = true,
            }
        }
        if any_promised && flow.figure(Metric::TransferRate) == Figure::Overloaded {
            return Some(Self::PileUp);
        }
        (any_promised && !any_checked).then_some(Self::NoTerm)
    }

    fn message(self) -> &'static str {
        match self {
            Self::Model => {
                "an SLA limits a figure that the chosen model does not give (delay_p99 under the \
                 classic model, or an undefined transfer_rate), so it is not checked"
            }
            Self::Codec => {
                "an SLA limits the MOS of a flow without a codec, so it is not checked; give the \
                 flow a codec, or a class of its own"
            }
            Self::NoTerm => {
                "no term of the SLA applies to this type of flow, so it is not checked; add a term \
                 such as loss, or give the flow a class of its own"
            }
            Self::PileUp => {
                "transfers pile up, so they have no steady state in which to check their SLA; add \
                 a term on transfer_rate"
            }
        }
    }
}

fn verdict(sla: &Sla, traffic: &Traffic, flow: &FlowResult) -> Verdict {
    if SlaTerm::ALL
        .iter()
        .any(|&term| flow.miss(sla, term).is_some())
    {
        Verdict::Missed
    } else if Gap::of(sla, traffic, flow).is_some() {
        Verdict::Unchecked
    } else {
        Verdict::Met
    }
}

/// Gives each flow with an SLA its verdict, and warns of those that cannot be checked.
pub(crate) fn judge(network: &Network, growth: f64, solution: &mut Solution) {
    let flows = solution.flows.par_iter_mut().zip(network.flows());
    (flows.enumerate().with_min_len(1 << 14)).for_each(|(index, (result, flow))| {
        if let Some(sla) = network.flow_sla(FlowId::new(index)) {
            // A flow that is asked to send less delivers less, and the network is not at fault.
            let delivers = |limit: f64| result.throughput_bps() >= limit * growth;
            result.sends_too_little =
                growth < 1.0 && sla.limit(SlaTerm::Throughput).is_some_and(delivers);
            result.verdict = Some(verdict(sla, &flow.traffic, result));
        }
    });
    let unchecked = network.flow_ids().zip(&solution.flows);
    let gaps: Vec<(FlowId, Gap)> = unchecked
        .filter(|(_, result)| result.verdict == Some(Verdict::Unchecked))
        .filter_map(|(id, result)| {
            let traffic = &network.flows()[id.index()].traffic;
            Some((id, Gap::of(network.flow_sla(id)?, traffic, result)?))
        })
        .collect();
    for gap in [Gap::Model, Gap::Codec, Gap::NoTerm, Gap::PileUp] {
        let flows = Vec::from_iter(gaps.iter().filter(|of| of.1 == gap).map(|of| of.0));
        solution
            .warnings
            .extend((!flows.is_empty()).then(|| Warning {
                code: "sla-unchecked",
                message: gap.message().to_owned(),
                flows,
            }));
    }
}

#[cfg(test)]
mod tests {
    use flowplan_topology::{BitRate, Seconds, Stream};

    use super::*;
    use crate::Reach;

    /// A stream under the classic model: no percentile, and none of the figures of sessions.
    fn stream() -> FlowResult {
        let mut flow = FlowResult::new(Reach::Routed);
        flow.set(Metric::Throughput, Figure::Value(1e6));
        flow.set(Metric::Loss, Figure::Value(0.02));
        flow.set(Metric::Delay, Figure::Value(30.0));
        flow.set(Metric::DelayP99, Figure::Undefined);
        flow.set(Metric::Jitter, Figure::Value(1.0));
        flow
    }

    fn sla(set: impl FnOnce(&mut Sla)) -> Sla {
        let mut sla = Sla::default();
        set(&mut sla);
        sla
    }

    fn judged(sla: &Sla, flow: &FlowResult) -> Verdict {
        verdict(sla, &Traffic::Udp(Stream::new(BitRate(1e6))), flow)
    }

    fn misses(sla: &Sla, flow: &FlowResult) -> Vec<(&'static str, Option<f64>, f64)> {
        (flow.sla_misses(sla))
            .map(|miss| (miss.term.name(), miss.value, miss.limit))
            .collect()
    }

    #[test]
    fn lists_each_missed_term_with_its_value_and_limit() {
        let sla = sla(|sla| {
            sla.loss = Some(0.01);
            sla.delay = Some(Seconds(0.03));
            sla.throughput = Some(BitRate(2e6));
        });
        let expected = [("loss", Some(0.02), 0.01), ("throughput", Some(1e6), 2e6)];
        assert_eq!(misses(&sla, &stream()), expected);
        assert_eq!(judged(&sla, &stream()), Verdict::Missed);
    }

    #[test]
    fn terms_of_other_flow_types_are_passed_over_if_some_term_applies() {
        let mut sla = sla(|sla| {
            sla.blocking = Some(0.0);
            sla.transfer_rate = Some(BitRate(1e12));
        });
        assert_eq!(judged(&sla, &stream()), Verdict::Unchecked);
        sla.loss = Some(0.05);
        assert_eq!(judged(&sla, &stream()), Verdict::Met);
        sla.mos = Some(4.0);
        assert_eq!(judged(&sla, &stream()), Verdict::Unchecked);
    }

    #[test]
    fn an_unreachable_flow_misses_any_sla() {
        let sla = sla(|sla| sla.mos = Some(4.0));
        let flow = FlowResult::new(Reach::CutOff);
        assert_eq!(misses(&sla, &flow), [("reachable", Some(0.0), 1.0)]);
    }

    #[test]
    fn a_figure_that_the_model_lacks_is_unchecked_unless_another_is_missed() {
        let mut sla = sla(|sla| sla.delay_p99 = Some(Seconds(1.0)));
        assert_eq!(judged(&sla, &stream()), Verdict::Unchecked);
        sla.loss = Some(0.01);
        assert_eq!(judged(&sla, &stream()), Verdict::Missed);
    }

    #[test]
    fn an_overloaded_transfer_misses_its_rate_and_an_undefined_one_is_unchecked() {
        let sla = sla(|sla| sla.transfer_rate = Some(BitRate(1.0)));
        let mut flow = stream();
        flow.set(Metric::TransferRate, Figure::Overloaded);
        assert_eq!(misses(&sla, &flow), [("transfer_rate", None, 1.0)]);
        flow.set(Metric::TransferRate, Figure::Undefined);
        assert_eq!(judged(&sla, &flow), Verdict::Unchecked);
    }
}
