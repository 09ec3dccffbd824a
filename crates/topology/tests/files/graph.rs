//! Components and bridges, against a count of what each link's removal leaves joined.

use flowplan_topology::{BitRate, LinkId, LinkSpec, Network, NetworkBuilder, NodeId};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const NODES: usize = 9;

fn random_network(seed: u64) -> Network {
    let mut dice = ChaCha8Rng::seed_from_u64(seed);
    let mut builder = NetworkBuilder::new("random");
    for node in 0..NODES {
        builder.add_node(&format!("r{node}"), None).unwrap();
    }
    for _ in 0..dice.random_range(0..14) {
        let from = dice.random_range(0..NODES);
        let to = (from + dice.random_range(1..4)) % NODES;
        let link = LinkSpec::new(NodeId::new(from), NodeId::new(to), BitRate(1e9));
        builder.add_link(link).unwrap();
    }
    builder.build().unwrap()
}

/// The lowest router that each one is joined to.
fn labels(network: &Network, without: Option<LinkId>) -> Vec<usize> {
    let mut labels: Vec<usize> = (0..NODES).collect();
    for _ in 0..NODES {
        for (index, interface) in network.interfaces().iter().enumerate() {
            if without != Some(LinkId::new(index / 2)) {
                let (from, to) = (interface.from.index(), interface.to.index());
                labels[to] = labels[to].min(labels[from]);
            }
        }
    }
    labels
}

#[test]
fn components_and_bridges_agree_with_brute_force() {
    for network in (0..300).map(random_network) {
        let whole = labels(&network, None);
        let mut found = vec![usize::MAX; NODES];
        for component in network.components() {
            (component.iter()).for_each(|node| found[node.index()] = component[0].index());
        }
        assert_eq!(found, whole);
        let links = (0..network.links().len()).map(LinkId::new);
        let bridges: Vec<_> = links
            .filter(|&link| labels(&network, Some(link)) != whole)
            .collect();
        assert_eq!(network.bridges(), bridges);
    }
}
