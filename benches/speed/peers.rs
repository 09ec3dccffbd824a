//! The same networks in NetGraph, pyNTM and ns-3.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use flowplan_report::units;
use flowplan_testbed::accuracy::Case;
use flowplan_testbed::in_repository;
use flowplan_testbed::simulation::{Judge, Simulation};
use flowplan_topology::{Flow, Network, Traffic};

use crate::process;

/// The CPU seconds that NetGraph takes to route the network's flows, without reading or writing.
pub fn netgraph_cpu(python: &Path, job: &str, network: &Network) -> Result<f64> {
    let links = network.interfaces().iter().step_by(2);
    let links: Vec<_> = links
        .map(|link| (link.from.index(), link.to.index(), link.metric))
        .collect();
    // It knows no TCP, so those flows are routed at a token rate.
    let rate = |flow: &Flow| match flow.traffic {
        Traffic::Udp(stream) => stream.rate.0 * f64::from(flow.count),
        _ => 1.0,
    };
    let flows = network.flows().iter();
    let demands: Vec<_> = flows
        .map(|flow| (flow.from.index(), flow.to.index(), rate(flow)))
        .collect();
    let case =
        serde_json::json!({"nodes": network.nodes().len(), "links": links, "demands": demands});

    let mut peer = Command::new(python);
    peer.arg(in_repository("tools/netgraph/route.py")).arg(job);
    seconds_of(peer, &case, "ngraph==0.24.1")
}

/// The CPU seconds that pyNTM takes for one link's failure, with an LSP for each flow.
pub fn pyntm_cpu(python: &Path, network: &Network) -> Result<f64> {
    let links = network.interfaces().iter().step_by(2);
    let links = links.map(|link| {
        (
            link.from.index(),
            link.to.index(),
            link.metric,
            link.capacity.0,
        )
    });
    let demands =
        (network.flows().iter()).map(|flow| (flow.from.index(), flow.to.index(), flow.demand().0));
    let case =
        serde_json::json!({"links": Vec::from_iter(links), "demands": Vec::from_iter(demands)});
    let mut peer = Command::new(python);
    peer.arg(in_repository("tools/pyntm/sweep.py"));
    seconds_of(peer, &case, "pyNTM==5.0.0")
}

/// Runs a script that reads a case and prints a time. It needs this Python package.
fn seconds_of(mut command: Command, case: &serde_json::Value, package: &str) -> Result<f64> {
    let started = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut peer =
        started.with_context(|| format!("cannot start {}", command.get_program().display()))?;
    let mut input = peer.stdin.take().context("the peer has no input")?;
    let sent = input.write_all(case.to_string().as_bytes());
    drop(input);
    let output = peer.wait_with_output()?;
    ensure!(
        output.status.success(),
        "the peer failed; it needs `pip install {package}`"
    );
    sent?;
    Ok(serde_json::from_slice(&output.stdout)?)
}

/// Simulates the first case of each family for as long as its stored measurement ran.
pub fn print_ns3_table(flowplan: &Path) -> Result<()> {
    Judge::Ns3.build()?;
    println!("\n| reference case | ns-3, CPU | flowplan, CPU | ratio |\n|---|--:|--:|--:|");
    let folder = in_repository("tests/reference");
    for case in Case::all_in(&folder)?
        .iter()
        .filter(|case| case.name.ends_with("-01"))
    {
        let mut simulation = Simulation::new(Judge::Ns3, &case.network)?;
        simulation.duration = case.measurement.measured_s;
        let before = process::children_cpu()?;
        simulation.run()?;
        let theirs = process::children_cpu()? - before;
        let ours = process::time(
            flowplan,
            "solve",
            &folder.join(&case.name).with_extension("yaml"),
        )?
        .cpu;
        let [theirs_shown, ours_shown] = [theirs, ours].map(|seconds| units::millis(seconds * 1e3));
        println!(
            "| {} | {theirs_shown} | {ours_shown} | {:.0} |",
            case.name,
            theirs / ours
        );
    }
    Ok(())
}
