//! One flow's worst figures, as callers see them.

use flowplan_engine::{Figure, Metric, QueueRef, SlaMiss, SlaTerm, Verdict};
use flowplan_topology::{FlowId, Network};

use super::flows::{FlowHistory, FlowTally};
use super::peak::{Peak, Worst};
use crate::traffic::lost_share;

/// How one flow fares over a sweep. Scenarios in which its own source or destination is down are
/// counted in [`end_down_scenarios`](Self::end_down_scenarios), and nowhere else.
#[derive(Clone, Copy, Debug)]
pub struct FlowWorst<'a> {
    pub(super) network: &'a Network,
    pub(super) tally: &'a FlowTally,
    pub(super) flow: FlowId,
    pub(super) counts_cuts: bool,
}

impl FlowWorst<'_> {
    #[inline]
    fn history(&self) -> &FlowHistory {
        &self.tally.histories[self.flow.index()]
    }

    #[inline]
    fn has(&self, metric: Metric) -> bool {
        (metric.info().scope).includes(&self.network.flows()[self.flow.index()].traffic)
    }

    /// A figure at its worst, with its scenario; `None` if no scenario gives it one. Being
    /// overloaded or undefined is worse than any value.
    #[inline]
    pub fn worst(&self, metric: Metric) -> Option<Worst<Figure>> {
        if !self.has(metric) {
            return None;
        }
        if let Some(value) = self.when_cut_off(metric) {
            let scenario = self.scenario();
            return Some(Worst { value, scenario });
        }
        let Peak(score, scenario) = self.tally.peak(self.flow.index(), metric);
        let (value, scenario) = (score.figure()?, scenario as usize);
        Some(Worst { value, scenario })
    }

    /// What a cut makes of a figure, if the flow suffers one that counts. Figures of delivered
    /// packets stay those of the scenarios that deliver any.
    #[inline]
    fn when_cut_off(&self, metric: Metric) -> Option<Figure> {
        match metric {
            _ if self.reachable() || !self.counts_cuts => None,
            Metric::TransferRate | Metric::TransferDuration => Some(Figure::Unreachable),
            _ => metric.info().when_unreachable.map(Figure::Value),
        }
    }

    /// The same flow with its figures taken over only the scenarios that leave it a path. One cut
    /// makes its loss 1, which hides what congestion does to it in all the others.
    #[must_use]
    pub fn connected(self) -> Self {
        Self {
            counts_cuts: false,
            ..self
        }
    }

    /// The figure alone of [`worst`](Self::worst), or the reason that there is none.
    #[inline]
    pub fn figure(&self, metric: Metric) -> Figure {
        let always_cut_off = || self.tally.peak(self.flow.index(), Metric::Loss) == Peak::NONE;
        match self.worst(metric) {
            Some(worst) => worst.value,
            None if !self.has(metric) => Figure::NotApplicable,
            None if always_cut_off() => metric
                .info()
                .when_unreachable
                .map_or(Figure::Unreachable, Figure::Value),
            None => Figure::Undefined,
        }
    }

    /// The value alone of [`worst`](Self::worst).
    #[inline]
    pub fn value(&self, metric: Metric) -> Option<f64> {
        self.worst(metric)?.value.value()
    }

    /// The share of its demand that is dropped or refused, each at its worst.
    pub fn lost_share(&self) -> f64 {
        lost_share(
            self.value(Metric::Loss).unwrap_or(1.0),
            self.value(Metric::Blocking),
        )
    }

    /// Its worst scenario overall: one that cuts it off, else one that misses its SLA; among those
    /// the one that loses most of it, else that delays it most.
    pub fn scenario(&self) -> usize {
        self.history().severity.1 as usize
    }

    /// The queue that holds it back most in its worst [`scenario`](Self::scenario).
    pub fn bottleneck(&self) -> Option<QueueRef> {
        self.history().bottleneck
    }

    /// Whether no scenario cuts it off.
    #[inline]
    pub fn reachable(&self) -> bool {
        self.history().cut_off == 0
    }

    /// The worst that becomes of its SLA in any scenario; `None` where it has none.
    #[inline]
    pub fn verdict(&self) -> Option<Verdict> {
        match self.history().sla_met {
            Some(true) => Some(Verdict::Met),
            Some(false) => Some(Verdict::Missed),
            None => self.network.flow_sla(self.flow).map(|_| Verdict::Unchecked),
        }
    }

    /// The terms of its SLA that it misses in some scenario.
    pub fn missed_terms(&self) -> impl Iterator<Item = SlaTerm> + use<> {
        self.history().terms.iter()
    }

    /// Each of those terms with its limit, and its worst figure while the flow has a path.
    pub fn misses(&self) -> impl Iterator<Item = SlaMiss> {
        self.missed_terms().filter_map(|term| {
            let Some(metric) = term.metric() else {
                return Some(SlaMiss::UNREACHABLE);
            };
            let limit = self.network.flow_sla(self.flow)?.limit(term)?;
            // A term that its figure keeps was missed because every call was refused.
            SlaMiss::of(term, self.connected().figure(metric), limit).or(SlaMiss::of(
                term,
                Figure::Overloaded,
                limit,
            ))
        })
    }

    /// The scenarios in which it misses its SLA.
    pub fn sla_missed_scenarios(&self) -> usize {
        self.history().missed as usize
    }

    /// The scenarios in which its source and destination are up, and no path joins them.
    pub fn cut_off_scenarios(&self) -> usize {
        self.history().cut_off as usize
    }

    /// The scenarios in which its source or destination is down.
    pub fn end_down_scenarios(&self) -> usize {
        self.history().end_down as usize
    }
}
