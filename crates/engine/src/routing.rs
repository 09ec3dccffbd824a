//! The paths of the flows, for those who want to see them.

use flowplan_routing::{Graph, Reach, RouteGraph};
use flowplan_topology::{FlowId, InterfaceId, Network, Topology};
use petgraph::graph::EdgeReference;
use petgraph::visit::EdgeFiltered;
use rayon::prelude::*;

use crate::demand::Demand;
use crate::layout::Layout;
use crate::routes::Routes;
use crate::{Scenario, ScenarioError};

/// The routes that a solve of the same scenario uses.
///
/// A flow that is not in the network has no path.
#[derive(Debug)]
pub struct Routing {
    demand: Demand,
    routes: Routes,
}

impl Routing {
    /// Routes every flow.
    pub fn new(network: &Network, scenario: &Scenario) -> Result<Self, ScenarioError> {
        let graph = Graph::new(network, scenario.outage(network)?);
        let demand = Demand::new(network, &Layout::new(network));
        let routes = Routes::new(network, &demand, graph, &[], |_| None);
        Ok(Self { demand, routes })
    }

    fn entry(&self, flow: FlowId) -> Option<(&RouteGraph, usize)> {
        let (sink, entry) = self.demand.locate(flow)?;
        Some((&self.routes.sinks[sink].graph, entry))
    }

    /// Whether and how a flow gets through.
    pub fn reach(&self, flow: FlowId) -> Reach {
        self.entry(flow)
            .map_or(Reach::CutOff, |(graph, entry)| graph.reach(entry))
    }

    /// Every interface that a flow crosses, in path order, with the part of the flow that does.
    pub fn hops(&self, flow: FlowId) -> Vec<(InterfaceId, f64)> {
        self.entry(flow)
            .map_or_else(Vec::new, |(graph, entry)| graph.shares(entry))
    }

    /// The routing matrix, as a sparse row for each flow: the interfaces that it crosses, in rising
    /// order, with the part of it that does.
    pub fn matrix(&self) -> Vec<Vec<(InterfaceId, f64)>> {
        let sinks = self.demand.sinks.par_iter().zip(&self.routes.sinks);
        let mut rows: Vec<_> = sinks
            .flat_map_iter(|(sink, routes)| {
                let shares = routes.graph.all_shares();
                (sink.members.iter())
                    .map(move |member| (member.flow, shares[member.entry as usize].clone()))
            })
            .collect();
        rows.sort_unstable_by_key(|&(flow, _)| flow);
        rows.into_iter().map(|(_, row)| row).collect()
    }

    /// The number of a flow's paths, which can exceed every integer type.
    pub fn path_count(&self, flow: FlowId) -> f64 {
        let reachable = self
            .entry(flow)
            .filter(|(graph, entry)| graph.reach(*entry).is_reachable());
        reachable.map_or(0.0, |(graph, entry)| graph.path_counts()[entry])
    }

    /// At most `limit` of a flow's paths, each with the part of the flow that takes it.
    pub fn paths(&self, flow: FlowId, limit: usize) -> Vec<(Vec<InterfaceId>, f64)> {
        self.entry(flow)
            .map_or_else(Vec::new, |(graph, entry)| graph.paths(entry, limit))
    }
}

impl Scenario {
    /// What its failures leave of [`Network::graph`], for petgraph's algorithms. A router that is
    /// down stays in it, without edges.
    pub fn graph<'n>(
        &self,
        network: &'n Network,
    ) -> Result<
        EdgeFiltered<&'n Topology, impl Fn(EdgeReference<InterfaceId>) -> bool + use<>>,
        ScenarioError,
    > {
        let outage = self.outage(network)?;
        let is_up = move |edge: EdgeReference<InterfaceId>| !outage.has_interface(*edge.weight());
        Ok(EdgeFiltered(network.graph(), is_up))
    }
}
