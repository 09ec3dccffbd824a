//! Routes against a listing of every path over petgraph's shortest distances.

use std::collections::BTreeMap;

use flowplan_engine::{Model, Reach, Routing, Scenario};
use flowplan_testbed::paths::{Path, Paths};
use flowplan_topology::{FlowId, InterfaceId, LinkId, Network, NodeId, Traffic};

use crate::random::NETWORKS;
use crate::support::{assert_close, flow_ids, options};

/// The intact network, two links down, and a router down.
fn scenarios(seed: usize, network: &Network) -> [Scenario; 3] {
    let [intact, mut links, mut node] = [(); 3].map(|()| Scenario::default());
    links.failed_links = [seed, seed / 7]
        .map(|pick| LinkId::new(pick % network.links().len()))
        .to_vec();
    node.failed_nodes = vec![NodeId::new(seed % network.nodes().len())];
    [intact, links, node]
}

fn expected_reach(network: &Network, scenario: &Scenario, paths: &Paths, id: FlowId) -> Reach {
    let flow = &network.flows()[id.index()];
    if [flow.from, flow.to]
        .iter()
        .any(|end| scenario.failed_nodes.contains(end))
    {
        Reach::EndDown
    } else if paths.of(id).is_empty() {
        Reach::CutOff
    } else if network.flow_path(id).is_some() && paths.pinned(id).is_none() {
        Reach::FellBack
    } else {
        Reach::Routed
    }
}

fn shares(paths: &[Path]) -> BTreeMap<InterfaceId, f64> {
    let mut shares = BTreeMap::new();
    for path in paths {
        for &interface in &path.interfaces {
            *shares.entry(interface).or_default() += path.share;
        }
    }
    shares
}

#[track_caller]
fn assert_same<K: Ord + std::fmt::Debug>(
    found: BTreeMap<K, f64>,
    expected: BTreeMap<K, f64>,
    what: &str,
) {
    let same = |(a, b): ((&K, &f64), (&K, &f64))| a.0 == b.0 && (a.1 - b.1).abs() < 1e-9;
    assert!(
        found.len() == expected.len() && found.iter().zip(&expected).all(same),
        "{what}: {found:?}, expected {expected:?}"
    );
}

#[test]
fn paths_splits_and_fallbacks_agree_with_the_listing() {
    let mut reaches = Vec::new();
    for (seed, network) in NETWORKS.iter().enumerate().take(300) {
        for scenario in scenarios(seed, network) {
            let (routing, listing) = (
                Routing::new(network, &scenario).unwrap(),
                Paths::new(network, &scenario),
            );
            let matrix = routing.matrix();
            for id in flow_ids(network) {
                let (paths, what) = (listing.of(id), format!("seed {seed}, {id:?}, {scenario:?}"));
                assert_eq!(
                    routing.reach(id),
                    expected_reach(network, &scenario, &listing, id),
                    "{what}"
                );
                assert_eq!(routing.path_count(id), paths.len() as f64, "{what}");
                assert_same(
                    routing.hops(id).into_iter().collect(),
                    shares(&paths),
                    &what,
                );
                assert_same(
                    matrix[id.index()].iter().copied().collect(),
                    shares(&paths),
                    &what,
                );
                let expected = paths
                    .into_iter()
                    .map(|path| (path.interfaces, path.share))
                    .collect();
                assert_same(
                    routing.paths(id, 10_000).into_iter().collect(),
                    expected,
                    &what,
                );
                reaches.push(routing.reach(id));
            }
        }
    }
    for reach in [
        Reach::Routed,
        Reach::FellBack,
        Reach::CutOff,
        Reach::EndDown,
    ] {
        assert!(reaches.contains(&reach), "no flow is {reach:?}");
    }
}

#[test]
fn demand_is_the_streams_rates_along_the_listed_paths() {
    for (seed, network) in NETWORKS.iter().enumerate().take(60) {
        for mut scenario in scenarios(seed, network) {
            scenario.growth = 1.5;
            let listing = Paths::new(network, &scenario);
            let mut demands = vec![0.0; network.interfaces().len()];
            for (id, flow) in flow_ids(network).zip(network.flows()) {
                if let Traffic::Udp(stream) = flow.traffic {
                    for (interface, share) in shares(&listing.of(id)) {
                        demands[interface.index()] +=
                            share * 1.5 * stream.rate.0 * f64::from(flow.count);
                    }
                }
            }
            let solution =
                flowplan_engine::solve(network, &scenario, &options(Model::Refined)).unwrap();
            for (result, demand) in solution.interfaces.iter().zip(demands) {
                let found = result.as_ref().map_or(0.0, |result| result.demand_bps);
                assert_close(found, demand, 1e-9, &format!("seed {seed}, {scenario:?}"));
            }
        }
    }
}
