//! The paths of the flows, for those who want to see them.

use std::sync::Arc;

use flowplan_routing::{Forwarding, Outage, Reach, RouteGraph, TunnelStatus};
use flowplan_topology::{FlowId, InterfaceId, Network, Topology, TunnelId};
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
    network: Network,
    demand: Arc<Demand>,
    intact: Arc<Forwarding>,
    routes: Routes,
    growth: f64,
}

/// How one tunnel is routed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TunnelRoute {
    /// Whether it carries traffic, or why not.
    pub status: TunnelStatus,
    /// What an LSP reserves, or asks for in vain; nothing for segment routing.
    pub bandwidth_bps: Option<f64>,
    /// The fixed-rate and offered load that enters it, before any loss.
    pub demand_bps: f64,
    /// The number of its paths, which can exceed every integer type.
    pub path_count: f64,
    /// The first of those, each with the part of its traffic that takes it.
    pub paths: Vec<(Vec<InterfaceId>, f64)>,
}

impl Routing {
    /// Routes every flow.
    pub fn new(network: &Network, scenario: &Scenario) -> Result<Self, ScenarioError> {
        let outage = scenario.outage(network)?;
        let demand = Arc::new(Demand::new(network, &Layout::new(network)));
        let intact = Arc::new(Forwarding::intact(network, scenario.growth));
        Ok(Self::of(network, demand, intact, scenario, outage))
    }

    /// The routes of the same network in another scenario, at less cost than [`new`](Self::new).
    pub fn under(&self, scenario: &Scenario) -> Result<Self, ScenarioError> {
        let (demand, intact) = (Arc::clone(&self.demand), Arc::clone(&self.intact));
        Ok(Self::of(
            &self.network,
            demand,
            intact,
            scenario,
            scenario.outage(&self.network)?,
        ))
    }

    fn of(
        network: &Network,
        demand: Arc<Demand>,
        intact: Arc<Forwarding>,
        scenario: &Scenario,
        outage: Outage,
    ) -> Self {
        let forwarding = scenario.applied_to(&intact, network, outage);
        Self {
            routes: Routes::new(network, &demand, (forwarding, scenario.growth), &[], |_| {
                None
            }),
            network: network.clone(),
            demand,
            intact,
            growth: scenario.growth,
        }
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

    /// The fixed-rate and offered load on each interface before any loss, in bit/s. It is a
    /// solution's [`demand_bps`](crate::InterfaceResult::demand_bps), without the solve.
    pub fn demands(&self) -> Vec<f64> {
        self.loads(|flow| self.demand_of(flow)).0
    }

    /// What LSPs have reserved of each interface, in bit/s.
    pub fn reservations(&self) -> Vec<f64> {
        let interfaces = (0..self.network.interfaces().len()).map(InterfaceId::new);
        interfaces
            .map(|id| self.routes.graph.reserved(id))
            .collect()
    }

    /// Every tunnel's route, by [`TunnelId`], with at most `limit` of its paths.
    pub fn tunnels(&self, limit: usize) -> Vec<TunnelRoute> {
        let (network, forwarding) = (&self.network, &self.routes.graph);
        let route = |(index, demand_bps)| {
            let id = TunnelId::new(index);
            let (status, graph) = forwarding.tunnel_route(network, id);
            let is_lsp = network.tunnels()[index].spec.as_lsp().is_some();
            TunnelRoute {
                status,
                bandwidth_bps: is_lsp.then(|| forwarding.signalled(id).1),
                demand_bps,
                path_count: if graph.reach(0).is_reachable() {
                    graph.path_counts()[0]
                } else {
                    0.0
                },
                paths: graph.paths(0, limit),
            }
        };
        let demands = self.tunnel_loads(|flow| self.demand_of(flow));
        demands.into_par_iter().enumerate().map(route).collect()
    }

    /// What enters each tunnel if each flow has this rate, such as its throughput in a solution.
    pub fn tunnel_loads(&self, rate: impl Fn(FlowId) -> f64) -> Vec<f64> {
        self.loads(rate).1
    }

    fn demand_of(&self, flow: FlowId) -> f64 {
        self.growth * self.network.flows()[flow.index()].demand().0
    }

    /// The sum of the flows' rates on each interface, and in each tunnel.
    fn loads(&self, rate: impl Fn(FlowId) -> f64) -> (Vec<f64>, Vec<f64>) {
        let mut interfaces = vec![0.0; self.network.interfaces().len()];
        let mut tunnels = vec![0.0; self.network.tunnels().len()];
        for (sink, routes) in self.demand.sinks.iter().zip(&self.routes.sinks) {
            let mut slots = vec![[0.0]; routes.graph.slot_count()];
            for member in &sink.members {
                slots[member.entry as usize][0] += rate(member.flow);
            }
            routes.graph.push(&mut slots, |interface, load| {
                interfaces[interface.index()] += load[0];
                load
            });
            (routes.graph.tunnel_loads(&slots)).for_each(|(id, load)| tunnels[id.index()] += load);
        }
        (interfaces, tunnels)
    }
}

impl Scenario {
    pub(crate) fn forwarding(&self, network: &Network) -> Result<Forwarding, ScenarioError> {
        let outage = self.outage(network)?;
        Ok(self.applied_to(&Forwarding::intact(network, self.growth), network, outage))
    }

    pub(crate) fn applied_to(
        &self,
        intact: &Forwarding,
        network: &Network,
        outage: Outage,
    ) -> Forwarding {
        if self.fast_reroute {
            intact.during_fast_reroute(network, outage, self.growth)
        } else {
            intact.converged(network, outage, self.growth)
        }
    }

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
