//! An order of routers and interfaces that comes from the topology, and not from its file.

use std::hash::{Hash, Hasher};

use flowplan_topology::{InterfaceId, Network, NodeId};
use petgraph::visit::EdgeRef;
use rustc_hash::{FxHashMap, FxHasher};

/// A router's key sums up the topology within this many hops of it.
const ROUNDS: usize = 8;

/// Decides between choices that routing leaves open, such as which paths a bounded list keeps.
///
/// Keys come from colour refinement (Weisfeiler and Leman, 1968) over metrics and delays. A name
/// counts only between routers of one component that this cannot tell apart.
#[derive(Debug)]
pub(crate) struct TieBreak {
    nodes: Vec<u64>,
    interfaces: Vec<u64>,
}

impl TieBreak {
    pub(crate) fn new(network: &Network) -> Self {
        let (graph, interfaces) = (network.graph(), network.interfaces());
        let settings = |id: InterfaceId| {
            let interface = &interfaces[id.index()];
            hash((interface.metric, interface.delay.0.to_bits()))
        };
        let mut nodes = vec![0; graph.node_count()];
        for _ in 0..ROUNDS {
            let mut next: Vec<u64> = nodes.iter().map(hash).collect();
            for edge in graph.edge_references() {
                let seen = hash((settings(*edge.weight()), nodes[edge.target().index()]));
                let sum = &mut next[edge.source().index()];
                *sum = sum.wrapping_add(seen);
            }
            nodes = next;
        }
        for component in network.components() {
            let colours: Vec<u64> = component.iter().map(|node| nodes[node.index()]).collect();
            for (node, is_repeated) in component.iter().zip(repeated(&colours)) {
                if is_repeated {
                    let name = &network.nodes()[node.index()].name;
                    nodes[node.index()] = hash((nodes[node.index()], name));
                }
            }
        }
        let ends = |id: InterfaceId| {
            let interface = &interfaces[id.index()];
            let ends = [interface.from, interface.to].map(|node| nodes[node.index()]);
            hash((ends, settings(id)))
        };
        let interfaces = (0..interfaces.len()).map(InterfaceId::new);
        let mut keys: Vec<u64> = interfaces.map(ends).collect();
        for (index, is_parallel) in repeated(&keys).into_iter().enumerate() {
            if is_parallel {
                let link = &network.links()[InterfaceId::new(index).link().index()];
                keys[index] = hash((keys[index], &link.name));
            }
        }
        Self {
            nodes,
            interfaces: keys,
        }
    }

    #[inline]
    pub(crate) fn node(&self, node: NodeId) -> u64 {
        self.nodes[node.index()]
    }

    #[inline]
    pub(crate) fn interface(&self, interface: InterfaceId) -> u64 {
        self.interfaces[interface.index()]
    }
}

/// For each key, whether another equals it.
fn repeated(keys: &[u64]) -> Vec<bool> {
    let mut counts: FxHashMap<u64, u32> = FxHashMap::default();
    keys.iter()
        .for_each(|&key| *counts.entry(key).or_default() += 1);
    keys.iter().map(|key| counts[key] > 1).collect()
}

/// `FxHasher` is linear, so that sums of its hashes would collide; SplitMix64's finaliser is not.
pub(crate) fn hash(value: impl Hash) -> u64 {
    let mut hasher = FxHasher::with_seed(1);
    value.hash(&mut hasher);
    let mut bits = hasher.finish();
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
