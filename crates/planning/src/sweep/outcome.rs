//! One scenario in a few figures.

use std::cmp::Ordering;

use flowplan_engine::{Solution, is_overload};
use flowplan_topology::{InterfaceId, Network};
use serde::{Deserialize, Serialize};

use super::capped::CappedQueue;
use super::flows::FlowCounts;
use super::headroom::Headroom;

/// How the network as a whole fares in one scenario.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    pub(crate) scenario: u32,
    /// Whether its solve converged. If not, its figures are those of the last iteration.
    pub converged: bool,
    /// The greatest traffic carried over capacity, of any interface.
    pub max_utilization: f64,
    /// The greatest demand over capacity, of any interface. Unlike the utilization it can exceed 1,
    /// and leaves out long-lived TCP, which fills whatever it is given.
    pub max_load: f64,
    busiest: Option<u32>,
    /// The flows whose ends are both up, with no path between them.
    pub unreachable_flows: u32,
    /// The flows with an end of their own down.
    pub end_down_flows: u32,
    /// The flows that miss their SLA: those cut off too, but not those with an end down.
    pub sla_violations: u32,
    /// The demand that is dropped, refused or cut off, in bit/s, without that of flows with an end
    /// down. Shards of format version 1 do not have it.
    #[serde(default)]
    pub lost_bps: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) headroom: Option<Box<Headroom>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) overrun: Option<Box<CappedQueue>>,
}

impl Outcome {
    pub(crate) fn new(
        network: &Network,
        scenario: u32,
        solution: &Solution,
        flows: FlowCounts,
    ) -> Self {
        let busiest = busiest(network, solution);
        let up = solution.interfaces.iter().flatten();
        Self {
            scenario,
            converged: solution.converged,
            max_utilization: up.map(|link| link.utilization).fold(0.0, f64::max),
            max_load: busiest.map_or(0.0, |(_, load)| load),
            busiest: busiest.map(|(interface, _)| interface.index() as u32),
            unreachable_flows: flows.cut_off,
            end_down_flows: flows.end_down,
            sla_violations: flows.missed,
            lost_bps: Some(flows.lost_bps),
            headroom: None,
            overrun: None,
        }
    }

    /// The number of its scenario.
    pub fn scenario(&self) -> usize {
        self.scenario as usize
    }

    /// The interface that has the [`max_load`](Self::max_load); `None` if none has any demand.
    pub fn busiest(&self) -> Option<InterfaceId> {
        self.busiest.map(|index| InterfaceId::new(index as usize))
    }

    /// The headroom under its failure, if the study asked for it. Of the scenarios that share a
    /// failure, the one with the least growth holds it.
    pub fn headroom(&self) -> Option<&Headroom> {
        self.headroom.as_deref()
    }

    /// The policer that demand exceeds by most, of those whose traffic has no SLA on its loss.
    /// Shards of format version 1 do not have it.
    pub fn overrun_cap(&self) -> Option<&CappedQueue> {
        self.overrun.as_deref()
    }

    /// Whether its solve converged, and those that located its headroom.
    pub fn all_converged(&self) -> bool {
        self.converged && self.headroom().is_none_or(|headroom| headroom.converged)
    }

    /// Whether a flow is cut off or misses its SLA, or a link is overloaded.
    pub fn has_trouble(&self) -> bool {
        self.sla_violations > 0 || self.unreachable_flows > 0 || is_overload(self.max_load)
    }

    pub(crate) fn worst_first(&self, other: &Self) -> Ordering {
        let counts = |outcome: &Self| (outcome.unreachable_flows, outcome.sla_violations);
        (counts(other).cmp(&counts(self)))
            .then(other.max_load.total_cmp(&self.max_load))
            .then(other.max_utilization.total_cmp(&self.max_utilization))
            .then(self.scenario.cmp(&other.scenario))
    }

    /// Whether an outcome read from a file points only at things that exist.
    pub(crate) fn fits(&self, network: &Network) -> bool {
        (self.busiest()).is_none_or(|interface| interface.index() < network.interfaces().len())
            && (self.headroom.as_ref()).is_none_or(|headroom| headroom.fits(network))
            && (self.overrun.as_ref()).is_none_or(|queue| queue.fits(network))
    }
}

/// The first interface with the greatest demand over capacity, if any has a demand.
pub(crate) fn busiest(network: &Network, solution: &Solution) -> Option<(InterfaceId, f64)> {
    let loaded = solution.loads(network).filter(|&(_, load)| load > 0.0);
    loaded.reduce(|busiest, other| if other.1 > busiest.1 { other } else { busiest })
}
