//! Dijkstra's algorithm towards one destination, keeping every equal-cost next hop.
//!
//! petgraph's own gives only costs, in a hash map, and cannot repair them after a failure.
//! `cargo bench --bench speed -- search` times the two.

use std::sync::OnceLock;

use flowplan_topology::{InterfaceId, NodeId};

use crate::Graph;
use crate::frontier::Frontier;

const UNREACHED: u64 = u64::MAX;

/// The shortest paths from every router to one destination. Its buffers serve many searches.
#[derive(Clone, Debug, Default)]
pub struct ShortestPaths {
    cost: Vec<u64>,
    /// The routers that reach the destination, each after its next hops.
    pub(crate) order: Vec<NodeId>,
    next_range: Vec<(u32, u32)>,
    next: Vec<(NodeId, InterfaceId)>,
    frontier: Frontier,
}

impl ShortestPaths {
    /// The shortest paths to a destination.
    pub fn new(graph: &Graph, destination: NodeId) -> Self {
        let mut paths = Self::default();
        paths.search(graph, destination);
        Self {
            frontier: Frontier::default(),
            ..paths
        }
    }

    /// Finds the paths to another destination, or in another graph.
    pub fn search(&mut self, graph: &Graph, destination: NodeId) {
        self.cost.clear();
        self.cost.resize(graph.node_count(), UNREACHED);
        self.next_range.resize(graph.node_count(), (0, 0));
        self.order.clear();
        self.next.clear();
        if graph.outage().has_node(destination) {
            return;
        }
        // The ring is scanned once for each unit of distance, which must cost less than the routers do.
        let small = graph.greatest_metric as usize <= graph.node_count() / 4;
        self.frontier.start(small.then_some(graph.greatest_metric));
        self.offer(destination, 0);
        self.finish(graph);
    }

    /// The same as a search of `graph`, from the paths that there were before its outage.
    ///
    /// A router that keeps one of its next hops keeps its cost, so only the others are searched for.
    pub(crate) fn repair(&mut self, graph: &Graph, before: &Self) {
        let outage = graph.outage();
        self.cost.clear();
        self.cost.resize(graph.node_count(), UNREACHED);
        self.next_range.resize(graph.node_count(), (0, 0));
        self.order.clear();
        self.next.clear();
        let mut lost = Vec::new();
        for (rank, &node) in before.order.iter().enumerate() {
            let first = self.next.len();
            let kept = |(next, interface): &&(NodeId, InterfaceId)| {
                self.cost[next.index()] != UNREACHED && !outage.has_interface(*interface)
            };
            self.next.extend(before.next_hops(node).iter().filter(kept));
            if self.next.len() > first || (rank == 0 && !outage.has_node(node)) {
                self.cost[node.index()] = before.cost[node.index()];
                self.next_range[node.index()] = (first as u32, self.next.len() as u32);
                self.order.push(node);
            } else {
                lost.push(node);
            }
        }
        self.frontier.start(None);
        for node in lost {
            let reached = graph.around(node).iter().filter(|link| {
                self.reaches(link.neighbour) && self.forwards(graph, link.neighbour)
            });
            if let Some(cost) = reached
                .map(|link| self.cost[link.neighbour.index()] + u64::from(link.metric_out))
                .min()
            {
                self.offer(node, cost);
            }
        }
        self.finish(graph);
    }

    fn finish(&mut self, graph: &Graph) {
        while let Some((cost, node)) = self.frontier.pop() {
            if cost == self.cost[node.index()] {
                self.scan(graph, node, cost);
            }
        }
    }

    #[inline]
    fn offer(&mut self, node: NodeId, cost: u64) {
        self.cost[node.index()] = cost;
        self.frontier.push(node, cost);
    }

    #[inline]
    fn scan(&mut self, graph: &Graph, node: NodeId, cost: u64) {
        self.order.push(node);
        let first = self.next.len() as u32;
        let forwards = self.forwards(graph, node);
        for link in graph.around(node) {
            let known = self.cost[link.neighbour.index()];
            let through_node = cost + u64::from(link.metric_in);
            if through_node < known {
                if forwards {
                    self.offer(link.neighbour, through_node);
                }
            } else if known + u64::from(link.metric_out) == cost
                && self.forwards(graph, link.neighbour)
            {
                self.next.push((link.neighbour, link.interface));
            }
        }
        self.next_range[node.index()] = (first, self.next.len() as u32);
    }

    /// Whether other routers' paths may lead to a router that has been reached.
    #[inline]
    fn forwards(&self, graph: &Graph, node: NodeId) -> bool {
        !graph.is_overloaded[node.index()] || self.cost[node.index()] == 0
    }

    /// The routers that reach the destination, each after its next hops.
    #[inline]
    pub fn nearest_first(&self) -> &[NodeId] {
        &self.order
    }

    /// The sum of the metrics from a router to the destination, if any path leads there.
    #[inline]
    pub fn cost(&self, node: NodeId) -> Option<u64> {
        self.reaches(node).then(|| self.cost[node.index()])
    }

    #[inline]
    pub(crate) fn reaches(&self, node: NodeId) -> bool {
        self.cost[node.index()] != UNREACHED
    }

    /// The next hops of a router that reaches the destination.
    #[inline]
    pub fn next_hops(&self, node: NodeId) -> &[(NodeId, InterfaceId)] {
        let (first, end) = self.next_range[node.index()];
        &self.next[first as usize..end as usize]
    }
}

/// A topology, and the shortest paths to each router, found when they are first needed.
#[derive(Debug)]
pub(crate) struct Igp {
    pub(crate) graph: Graph,
    paths: Vec<OnceLock<ShortestPaths>>,
}

impl Igp {
    pub(crate) fn new(graph: Graph) -> Self {
        let paths = (0..graph.node_count()).map(|_| OnceLock::new()).collect();
        Self { graph, paths }
    }

    pub(crate) fn paths_to(&self, node: NodeId) -> &ShortestPaths {
        self.paths[node.index()].get_or_init(|| ShortestPaths::new(&self.graph, node))
    }
}
