//! Constrained shortest paths: A* over a view of the topology without the links that do not qualify.

use std::ops::Add;
use std::sync::{Arc, OnceLock};

use flowplan_topology::{ExplicitHops, InterfaceId, MetricType, Network, NodeId};
use petgraph::algo::{astar, dijkstra};
use petgraph::graph::{EdgeReference, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef, Reversed};

use crate::tie_break::TieBreak;

/// The cost of a path. Each field breaks the ties of those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    metric: u64,
    hops: u32,
    /// The sum of the thousandths of each link that are reserved, which spreads LSPs (least-fill).
    fill: u32,
    tie_break: u64,
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            metric: self.metric + other.metric,
            hops: self.hops + other.hops,
            fill: self.fill + other.fill,
            tie_break: self.tie_break + other.tie_break,
        }
    }
}

/// What a path must be.
pub(crate) struct Constraints<'a> {
    pub(crate) metric_type: MetricType,
    pub(crate) hops: &'a ExplicitHops,
    /// Whether an interface may be taken.
    pub(crate) admits: &'a dyn Fn(InterfaceId) -> bool,
    /// The part of an interface that is reserved.
    pub(crate) fill: &'a dyn Fn(InterfaceId) -> f64,
}

/// Finds constrained paths in one network.
#[derive(Debug)]
pub(crate) struct Cspf {
    tie_break: Arc<TieBreak>,
    /// For each tail and metric type, every router's cost in the intact network. No constraint or
    /// failure lowers it, so it guides A* along little more than the path.
    estimates: Vec<[OnceLock<Vec<u64>>; 3]>,
}

fn metric(network: &Network, metric_type: MetricType, id: InterfaceId) -> u64 {
    let interface = &network.interfaces()[id.index()];
    match metric_type {
        MetricType::Delay => (interface.delay.0 * 1e9).round() as u64,
        MetricType::Igp => interface.metric.into(),
        _ => interface.te.metric.unwrap_or(interface.metric).into(),
    }
}

impl Cspf {
    pub(crate) fn new(network: &Network, tie_break: Arc<TieBreak>) -> Self {
        let estimates = network.nodes().iter().map(|_| Default::default()).collect();
        Self {
            tie_break,
            estimates,
        }
    }

    /// The best path, which crosses no router twice.
    pub(crate) fn path(
        &self,
        network: &Network,
        (from, to): (NodeId, NodeId),
        constraints: &Constraints,
    ) -> Option<Vec<InterfaceId>> {
        let via = match constraints.hops {
            ExplicitHops::Strict(nodes) => return self.links_along(network, nodes, constraints),
            ExplicitHops::Loose(via) => &via[..],
            _ => &[],
        };
        let stops = [via, &[to]].concat();
        let mut nodes = vec![from];
        for (place, &stop) in stops.iter().enumerate() {
            let avoided = [&nodes[..], &stops[place + 1..]].concat();
            let leg = self.search(
                network,
                (nodes[nodes.len() - 1], stop),
                &avoided,
                constraints,
            )?;
            nodes.extend(leg.into_iter().skip(1).map(NodeId::from));
        }
        self.links_along(network, &nodes, constraints)
    }

    fn search(
        &self,
        network: &Network,
        (from, to): (NodeId, NodeId),
        avoided: &[NodeId],
        constraints: &Constraints,
    ) -> Option<Vec<NodeIndex>> {
        let estimates = self.estimates(network, to, constraints.metric_type);
        let qualifies = |edge: EdgeReference<InterfaceId>| {
            let next = NodeId::from(edge.target());
            (constraints.admits)(*edge.weight())
                && !avoided.contains(&next)
                && (next == to || !network.nodes()[next.index()].overload)
        };
        let found = astar(
            &EdgeFiltered(network.graph(), qualifies),
            from.into(),
            |node| node == to.into(),
            |edge| self.cost(network, *edge.weight(), constraints),
            |node| Cost {
                metric: estimates[node.index()],
                ..Cost::default()
            },
        );
        found.map(|(_, nodes)| nodes)
    }

    /// The best of the parallel links from each router to the next.
    fn links_along(
        &self,
        network: &Network,
        nodes: &[NodeId],
        constraints: &Constraints,
    ) -> Option<Vec<InterfaceId>> {
        let best = |pair: &[NodeId]| {
            (network
                .graph()
                .edges_connecting(pair[0].into(), pair[1].into()))
            .map(|edge| *edge.weight())
            .filter(|&id| (constraints.admits)(id))
            .min_by_key(|&id| self.cost(network, id, constraints))
        };
        nodes.windows(2).map(best).collect()
    }

    #[inline]
    fn cost(&self, network: &Network, id: InterfaceId, constraints: &Constraints) -> Cost {
        Cost {
            metric: metric(network, constraints.metric_type, id),
            hops: 1,
            fill: (1e3 * (constraints.fill)(id)) as u32,
            tie_break: self.tie_break.interface(id) >> 32,
        }
    }

    fn estimates(&self, network: &Network, to: NodeId, metric_type: MetricType) -> &[u64] {
        self.estimates[to.index()][metric_type as usize].get_or_init(|| {
            let costs = dijkstra(Reversed(network.graph()), to.into(), None, |edge| {
                metric(network, metric_type, *edge.weight())
            });
            let nodes = network.graph().node_indices();
            nodes
                .map(|node| costs.get(&node).copied().unwrap_or(0))
                .collect()
        })
    }
}
