//! What is down.

use flowplan_topology::{InterfaceId, LinkId, Network, NodeId, Topology};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::EdgeReference;
use petgraph::visit::EdgeFiltered;

/// The routers and links that are down. A link is down in both directions.
#[derive(Clone, Debug)]
pub struct Outage {
    node_down: Vec<bool>,
    link_down: Vec<bool>,
}

impl Outage {
    /// These links and routers are down, and so is every link of such a router.
    pub fn new(network: &Network, links: &[LinkId], nodes: &[NodeId]) -> Self {
        let mut node_down = vec![false; network.nodes().len()];
        for node in nodes {
            node_down[node.index()] = true;
        }
        let mut link_down: Vec<bool> = (network.interfaces().iter().step_by(2))
            .map(|link| node_down[link.from.index()] || node_down[link.to.index()])
            .collect();
        for link in links {
            link_down[link.index()] = true;
        }
        Self {
            node_down,
            link_down,
        }
    }

    /// What it leaves of the topology.
    pub fn view<'a>(
        &'a self,
        network: &'a Network,
    ) -> EdgeFiltered<&'a Topology, impl Fn(EdgeReference<InterfaceId>) -> bool + 'a> {
        let is_up = |edge: EdgeReference<InterfaceId>| !self.has_interface(*edge.weight());
        EdgeFiltered(network.graph(), is_up)
    }

    /// For each router, a number that it shares with those that it is still connected to.
    pub(crate) fn components(&self, network: &Network) -> Vec<u32> {
        let mut labels = vec![0; network.nodes().len()];
        for (label, component) in (0..).zip(kosaraju_scc(&self.view(network))) {
            component
                .iter()
                .for_each(|node| labels[node.index()] = label);
        }
        labels
    }

    /// Whether nothing is down.
    pub fn is_empty(&self) -> bool {
        !self.node_down.contains(&true) && !self.link_down.contains(&true)
    }

    /// Whether a router is down.
    #[inline]
    pub fn has_node(&self, node: NodeId) -> bool {
        self.node_down[node.index()]
    }

    /// Whether an interface is down.
    #[inline]
    pub fn has_interface(&self, interface: InterfaceId) -> bool {
        self.link_down[interface.link().index()]
    }
}
