//! The paths that a bounded list keeps depend on the topology, and on nothing else.

use std::collections::BTreeMap;

use flowplan_routing::{Entry, Graph, PathTree, Router};
use flowplan_topology::NodeId;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::network;

const SIDE: usize = 9;

/// The paths across a grid by their links' names. `seed` shuffles the rows and the routers' names.
fn paths_across(seed: u64, delay: fn(usize) -> usize, rename: bool) -> BTreeMap<Vec<String>, u64> {
    let mut dice = ChaCha8Rng::seed_from_u64(seed);
    let mut names: Vec<String> = (0..SIDE * SIDE).map(|node| format!("r{node}")).collect();
    if rename {
        names.shuffle(&mut dice);
    }
    let mut rows = vec!["{from: x, to: y}".to_owned(); seed as usize % 2];
    for node in 0..SIDE * SIDE {
        let right = (node % SIDE + 1 < SIDE).then_some(node + 1);
        for next in right
            .into_iter()
            .chain(Some(node + SIDE).filter(|&down| down < SIDE * SIDE))
        {
            let (from, to, delay) = (&names[node], &names[next], delay(node * next));
            rows.push(format!(
                "{{name: l{node}-{next}, from: {from}, to: {to}, delay: {delay}us}}"
            ));
        }
    }
    rows.shuffle(&mut dice);
    let rows = rows.join(", ");
    let network = network(&format!(
        "defaults: {{link: {{capacity: 1Gbps}}}}\nlinks: [{rows}]"
    ));
    let node = |place: usize| -> NodeId { network.find_node(&names[place]).unwrap() };
    let mut sources: Vec<usize> = (0..dice.random_range(1..30)).collect();
    sources.shuffle(&mut dice);
    let entries: Vec<_> = sources
        .iter()
        .map(|&place| Entry::Shortest(node(place)))
        .collect();
    let graph = Graph::intact(&network);
    let routes = Router::new(&graph).route(node(SIDE * SIDE - 1), &entries);
    let tree = PathTree::new(
        &routes,
        &Vec::from_iter(0..entries.len()),
        PathTree::MAX_PATHS,
    );
    let ends = tree.paths(sources.iter().position(|&place| place == 0).unwrap());
    assert!(
        (8..=PathTree::MAX_PATHS).contains(&ends.len()),
        "{}",
        ends.len()
    );
    let mut paths = BTreeMap::new();
    for end in ends {
        let links = tree
            .interfaces(end.path)
            .map(|id| network.links()[id.link().index()].name.clone());
        *paths.entry(links.collect()).or_default() += (end.share * 1e9).round() as u64;
    }
    paths
}

#[test]
fn rows_names_and_other_flows_change_no_path() {
    let delay = |product| 100 + product % 17;
    let first = paths_across(0, delay, true);
    (1..8).for_each(|seed| assert_eq!(paths_across(seed, delay, true), first));
}

#[test]
fn in_a_symmetric_topology_rows_and_other_flows_change_no_path() {
    let first = paths_across(0, |_| 100, false);
    (1..8).for_each(|seed| assert_eq!(paths_across(seed, |_| 100, false), first));
}
