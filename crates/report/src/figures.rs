//! The figures of one solution and the worst of a sweep, seen alike.

use std::borrow::Cow;

use flowplan_engine::{Figure, InterfaceResult, Metric, QueueRef, SlaMiss, Verdict};
use flowplan_planning::{Case, LinkFigure};
use flowplan_topology::{BitRate, FlowId, InterfaceId, Network};

/// Below this share, loss says less about a flow than its delay does.
pub(crate) const NEGLIGIBLE_LOSS: f64 = 1e-6;

/// Where the figures of a network come from.
pub(crate) trait Source {
    fn network(&self) -> &Network;
    fn flow(&self, flow: FlowId) -> FlowFigures;
    fn misses(&self, flow: FlowId) -> Vec<SlaMiss>;
    /// `None` where it is down.
    fn interface(&self, interface: InterfaceId) -> Option<Cow<'_, InterfaceResult>>;

    /// Of several scenarios: the number of that in which a flow fares worst, and its name.
    fn worst_scenario(&self, _flow: FlowId) -> Option<(usize, Case<'_>)> {
        None
    }

    /// Of several scenarios: that in which a figure of an interface is greatest.
    fn cause(&self, _interface: InterfaceId, _figure: LinkFigure) -> Option<(usize, Case<'_>)> {
        None
    }

    /// Of several scenarios: the least capacity that an interface's demand never exceeds.
    fn needed_bps(&self, _interface: InterfaceId) -> Option<f64> {
        None
    }

    /// An interface's greatest demand over the rate that it has then.
    fn load(&self, interface: InterfaceId) -> f64 {
        let demand = self
            .interface(interface)
            .map_or(0.0, |load| load.demand_bps);
        demand / self.network().service_rate(interface).0
    }

    /// The demand beyond an interface's rate, where its load is greatest.
    fn excess_bps(&self, interface: InterfaceId) -> f64 {
        let capacity = self.network().interfaces()[interface.index()].capacity.0;
        let demand = self
            .interface(interface)
            .map_or(0.0, |load| load.demand_bps);
        let case = self
            .cause(interface, LinkFigure::Demand)
            .map(|(_, case)| case);
        let share = case.and_then(|case| {
            case.degraded_links()
                .find(|(link, _)| *link == interface.link())
        });
        let share = share.map_or(1.0, |(_, share)| share);
        let needed = self.needed_bps(interface).unwrap_or(demand);
        let left = self
            .network()
            .policy_of(interface)
            .rate(BitRate(share * capacity));
        (needed * share - left.0).max(0.0)
    }

    /// Whether all the figures hold at once, so that the traffic lost adds up.
    fn is_one_scenario(&self) -> bool {
        true
    }

    /// Each interface that is up, with its demand over its capacity.
    fn loads(&self) -> Vec<(InterfaceId, f64)>;
}

/// A figure for each metric.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Figures(pub [Figure; Metric::COUNT]);

impl Figures {
    #[inline]
    pub fn new(figure: impl Fn(Metric) -> Figure) -> Self {
        Self(std::array::from_fn(|slot| figure(Metric::ALL[slot])))
    }

    #[inline]
    pub fn get(&self, metric: Metric) -> Figure {
        self.0[metric as usize]
    }

    #[inline]
    pub fn value(&self, metric: Metric) -> Option<f64> {
        self.get(metric).value()
    }

    #[inline]
    pub fn is_overloaded(&self) -> bool {
        self.0.contains(&Figure::Overloaded)
    }
}

/// The metrics that an SLA can limit. Tables for people, and of classes, show these.
pub(crate) fn limited_metrics() -> impl Iterator<Item = Metric> + Clone {
    (Metric::ALL.iter().copied()).filter(|metric| metric.term().is_some())
}

/// How one flow fares: in one solve, or with each figure at its worst.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FlowFigures {
    pub reachable: bool,
    pub figures: Figures,
    pub verdict: Option<Verdict>,
    pub bottleneck: Option<QueueRef>,
    /// What it asks for, with the growth; long-lived TCP asks for nothing.
    pub demand_bps: f64,
    /// The part of that which is dropped, refused or cut off.
    pub lost_bps: f64,
}

impl FlowFigures {
    pub fn misses_sla(&self) -> bool {
        self.verdict == Some(Verdict::Missed)
    }

    /// Its bottleneck, if that does anything to it: a flow that loses nothing and keeps its SLA has
    /// none worth naming.
    pub fn held_at(&self) -> Option<QueueRef> {
        let loses = |metric| self.figures.value(metric) >= Some(NEGLIGIBLE_LOSS);
        let is_held = self.misses_sla()
            || self.figures.is_overloaded()
            || loses(Metric::Loss)
            || loses(Metric::Blocking);
        self.bottleneck.filter(|_| is_held)
    }
}
