//! A filtered view of the topology, laid out flat for the shortest-path search.

use std::sync::Arc;

use flowplan_topology::{InterfaceId, Network, NodeId};
use petgraph::visit::{EdgeRef, IntoEdges};

use crate::tie_break::TieBreak;
use crate::{Entry, Outage};

/// A link that is up, as one of its routers sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Adjacency {
    pub(crate) neighbour: NodeId,
    /// The interface towards the neighbour.
    pub(crate) interface: InterfaceId,
    pub(crate) metric_out: u32,
    pub(crate) metric_in: u32,
}

/// The topology that an outage leaves, in flat adjacency lists.
///
/// Each list is in an order that does not depend on the network's file.
#[derive(Clone, Debug)]
pub struct Graph {
    starts: Vec<u32>,
    adjacencies: Vec<Adjacency>,
    pub(crate) is_overloaded: Vec<bool>,
    pub(crate) greatest_metric: u32,
    pub(crate) tie_break: Arc<TieBreak>,
    outage: Outage,
}

impl Graph {
    /// What an outage leaves of a network.
    pub fn new(network: &Network, outage: Outage) -> Self {
        Self::ordered(network, outage, Arc::new(TieBreak::new(network)))
    }

    /// A network with nothing down.
    pub fn intact(network: &Network) -> Self {
        Self::new(network, Outage::new(network, &[], &[]))
    }

    /// What another outage leaves of the same network.
    pub fn under(&self, network: &Network, outage: Outage) -> Self {
        Self::ordered(network, outage, Arc::clone(&self.tie_break))
    }

    fn ordered(network: &Network, outage: Outage, tie_break: Arc<TieBreak>) -> Self {
        let metric = |id: InterfaceId| network.interfaces()[id.index()].metric;
        let mut starts = vec![0];
        let mut adjacencies = Vec::with_capacity(network.interfaces().len());
        for node in network.graph().node_indices() {
            let first = adjacencies.len();
            adjacencies.extend(outage.view(network).edges(node).map(|edge| Adjacency {
                neighbour: edge.target().into(),
                interface: *edge.weight(),
                metric_out: metric(*edge.weight()),
                metric_in: metric(edge.weight().reverse()),
            }));
            adjacencies[first..].sort_unstable_by_key(|link| {
                (
                    tie_break.node(link.neighbour),
                    tie_break.interface(link.interface),
                )
            });
            starts.push(adjacencies.len() as u32);
        }
        Self {
            starts,
            is_overloaded: network.nodes().iter().map(|node| node.overload).collect(),
            greatest_metric: (adjacencies.iter().map(|link| link.metric_out).max()).unwrap_or(1),
            adjacencies,
            tie_break,
            outage,
        }
    }

    /// Replaces every metric, for a search over many of them. Each must be at least 1.
    pub fn set_metrics(&mut self, metric: impl Fn(InterfaceId) -> u32) {
        self.greatest_metric = 1;
        for link in &mut self.adjacencies {
            (link.metric_out, link.metric_in) =
                (metric(link.interface), metric(link.interface.reverse()));
            self.greatest_metric = self.greatest_metric.max(link.metric_out);
        }
    }

    /// The neighbours of a router, each with the interface towards it.
    #[inline]
    pub fn neighbours(&self, node: NodeId) -> impl Iterator<Item = (NodeId, InterfaceId)> + Clone {
        self.around(node)
            .iter()
            .map(|link| (link.neighbour, link.interface))
    }

    /// What is down.
    pub fn outage(&self) -> &Outage {
        &self.outage
    }

    /// For each entry, a number that stands for its two ends whatever their ids.
    pub(crate) fn seeds(&self, destination: NodeId, entries: &[Entry]) -> Vec<u32> {
        let key = |node: NodeId| self.tie_break.node(node) as u32;
        let seed = |entry: &Entry| key(entry.source()) ^ key(destination).rotate_left(16);
        entries.iter().map(seed).collect()
    }

    pub(crate) fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(crate) fn around(&self, node: NodeId) -> &[Adjacency] {
        &self.adjacencies
            [self.starts[node.index()] as usize..self.starts[node.index() + 1] as usize]
    }

    /// The links of least metric from a router to its neighbour.
    pub(crate) fn best_links(
        &self,
        from: NodeId,
        to: NodeId,
    ) -> impl Iterator<Item = InterfaceId> + Clone {
        let parallel = self
            .around(from)
            .iter()
            .filter(move |link| link.neighbour == to);
        let least = parallel.clone().map(|link| link.metric_out).min();
        parallel
            .filter(move |link| Some(link.metric_out) == least)
            .map(|link| link.interface)
    }
}
