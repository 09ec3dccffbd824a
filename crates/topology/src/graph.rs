//! The topology as a petgraph graph, and what follows from its shape alone.

use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::{Bfs, EdgeRef, VisitMap};

use crate::{Interface, InterfaceId, LinkId, Network, NodeId};

/// Routers as nodes and interfaces as edges, so that each link is an edge in each direction.
///
/// A weight is the id under which the [`Network`] lists the settings. Ids and petgraph's indices
/// have the same numbers, and convert with `From`.
pub type Topology = DiGraph<NodeId, InterfaceId>;

impl From<NodeId> for NodeIndex {
    #[inline]
    fn from(node: NodeId) -> Self {
        Self::new(node.index())
    }
}

impl From<NodeIndex> for NodeId {
    #[inline]
    fn from(node: NodeIndex) -> Self {
        Self::new(node.index())
    }
}

impl From<InterfaceId> for EdgeIndex {
    #[inline]
    fn from(interface: InterfaceId) -> Self {
        Self::new(interface.index())
    }
}

impl From<EdgeIndex> for InterfaceId {
    #[inline]
    fn from(edge: EdgeIndex) -> Self {
        Self::new(edge.index())
    }
}

pub(crate) fn topology(node_count: usize, interfaces: &[Interface]) -> Topology {
    let mut graph = Topology::with_capacity(node_count, interfaces.len());
    for node in 0..node_count {
        graph.add_node(NodeId::new(node));
    }
    for (index, interface) in interfaces.iter().enumerate() {
        let id = InterfaceId::new(index);
        graph.add_edge(interface.from.into(), interface.to.into(), id);
    }
    graph
}

impl Network {
    /// The topology, for petgraph's algorithms.
    ///
    /// ```
    /// let text = "
    /// defaults: {link: {capacity: 1Gbps}}
    /// links: [{from: a, to: b, metric: 3}, {from: b, to: c, metric: 4}]";
    /// let network = flowplan_topology::parse(text, "line.yaml")?.network;
    /// let [a, c] = ["a", "c"].map(|name| network.find_node(name).unwrap());
    /// let costs = petgraph::algo::dijkstra(network.graph(), a.into(), None, |edge| {
    ///     network.interfaces()[edge.weight().index()].metric
    /// });
    /// assert_eq!(costs[&petgraph::graph::NodeIndex::from(c)], 7);
    /// # Ok::<(), flowplan_topology::LoadError>(())
    /// ```
    #[inline]
    pub fn graph(&self) -> &Topology {
        &self.graph
    }

    /// The routers of each connected component. Both are in the order of [`nodes`](Self::nodes).
    pub fn components(&self) -> Vec<Vec<NodeId>> {
        let graph = self.graph();
        let mut search = Bfs::new(graph, NodeIndex::new(0));
        let mut components = Vec::new();
        for start in graph.node_indices() {
            if search.discovered.visit(start) {
                search.stack.push_back(start);
            }
            let reached = std::iter::from_fn(|| search.next(graph));
            let mut component: Vec<NodeId> = reached.map(NodeId::from).collect();
            component.sort_unstable();
            components.extend((!component.is_empty()).then_some(component));
        }
        components
    }

    /// The links whose failure alone cuts some routers off from others, in rising order.
    pub fn bridges(&self) -> Vec<LinkId> {
        let graph = self.graph();
        // petgraph takes parallel links for one.
        let mut links: Vec<LinkId> = petgraph::algo::bridges(graph)
            .filter(|edge| graph.edges_connecting(edge.source(), edge.target()).count() == 1)
            .map(|edge| edge.weight().link())
            .collect();
        links.sort_unstable();
        links.dedup();
        links
    }
}
