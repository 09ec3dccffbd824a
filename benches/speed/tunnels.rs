//! A full mesh of LSPs under link failures, beside pyNTM on a size that it can finish.

use std::fs;
use std::path::Path;

use anyhow::Result;
use flowplan_report::units;
use flowplan_testbed::generate::{Backbone, Mix};

use crate::cases::Sizes;
use crate::{peers, process};

pub fn print_table(sizes: Sizes, flowplan: &Path, pyntm: Option<&Path>) -> Result<()> {
    println!(
        "\n| routers | LSPs | placed again | one solve | each link failure | pyNTM, each failure | ratio |"
    );
    println!("|--:|--:|---|--:|--:|--:|--:|");
    let [small, large] = sizes.meshes;
    // pyNTM places every LSP again after a failure.
    for (routers, reoptimize) in [(small, true), (large, true), (large, false)] {
        let folder = tempfile::tempdir()?;
        let file = Backbone::new(routers, Mix::Matrix)
            .generate()?
            .write(folder.path())?;
        let mesh = format!("tunnels: [{{mesh: all, reoptimize: {reoptimize}}}]\n");
        fs::write(&file, fs::read_to_string(&file)? + &mesh)?;
        let network = flowplan_topology::load(&file)?.network;
        let solve = process::time(flowplan, "solve", &file)?.cpu;
        let sweep = process::time(flowplan, "sweep --failures links", &file)?.cpu;
        let ours = sweep / network.links().len() as f64;
        let theirs = pyntm.filter(|_| routers == small);
        let theirs = theirs
            .map(|python| peers::pyntm_cpu(python, &network))
            .transpose()?;
        let time = |seconds: f64| units::millis(seconds * 1e3);
        println!(
            "| {routers} | {} | {} | {} | {} | {} | {} |",
            units::count(network.tunnels().len()),
            if reoptimize { "all" } else { "the broken" },
            time(solve),
            time(ours),
            theirs.map(time).unwrap_or_default(),
            theirs
                .map(|theirs| format!("{:.0}", theirs / ours))
                .unwrap_or_default(),
        );
    }
    Ok(())
}
