//! The routing crate's shortest-path search beside petgraph's, which it is kept for beating.

use std::hint::black_box;
use std::time::Instant;

use anyhow::Result;
use flowplan_report::units;
use flowplan_routing::{Graph, ShortestPaths};
use flowplan_testbed::generate::{Backbone, Mix, grid};
use flowplan_topology::NodeId;
use petgraph::algo::dijkstra;
use petgraph::visit::Reversed;

use crate::cases::Sizes;

pub fn print_table(sizes: Sizes) -> Result<()> {
    let backbone = Backbone {
        flows: Some(1),
        ..Backbone::new(sizes.large, Mix::Mixed)
    };
    println!("\n| one search | routers | ours, with next hops | petgraph's, costs alone |");
    println!("|---|--:|--:|--:|");
    for (name, generated) in [
        ("backbone", backbone.generate()?),
        ("grid", grid(sizes.grid_side)),
    ] {
        let folder = tempfile::tempdir()?;
        let network = flowplan_topology::load(generated.write(folder.path())?)?.network;
        let (graph, nodes) = (Graph::intact(&network), network.nodes().len());
        let ours = seconds_a_search(nodes, |node| {
            black_box(ShortestPaths::new(&graph, node));
        });
        let theirs = seconds_a_search(nodes, |node| {
            black_box(dijkstra(
                Reversed(network.graph()),
                node.into(),
                None,
                |edge| {
                    let interface = petgraph::visit::EdgeRef::weight(&edge);
                    u64::from(network.interfaces()[interface.index()].metric)
                },
            ));
        });
        let [ours, theirs] = [ours, theirs].map(|seconds| units::millis(seconds * 1e3));
        println!("| {name} | {} | {ours} | {theirs} |", units::count(nodes));
    }
    Ok(())
}

fn seconds_a_search(nodes: usize, search: impl Fn(NodeId)) -> f64 {
    // Short batches, so that the best one is seldom interrupted.
    const BATCH: usize = 10;
    let batch = |_| {
        let start = Instant::now();
        (0..BATCH).for_each(|step| search(NodeId::new(step * nodes / BATCH)));
        start.elapsed().as_secs_f64() / BATCH as f64
    };
    (0..200).map(batch).fold(f64::INFINITY, f64::min)
}
