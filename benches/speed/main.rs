//! Times whole `flowplan` processes on generated networks, and prints Markdown tables.
//!
//! `cargo bench --bench speed -- --help` lists the options.

mod cases;
mod peers;
mod process;
mod queue;
mod search;
mod series;
mod tunnels;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;
use flowplan_report::units;

use cases::{Case, Sizes};
use process::Usage;

/// Time whole flowplan processes: reading, routing, solving and writing every result as CSV
#[derive(Parser)]
struct Options {
    /// Only the cases whose name holds this
    filter: Option<String>,

    /// Use small networks, to see that everything runs
    #[arg(long)]
    quick: bool,

    /// Runs of each case; the one with the least CPU time is shown
    #[arg(long, default_value = "3", value_parser = clap::value_parser!(u32).range(1..))]
    repeat: u32,

    /// Also time NetGraph, with this Python (pip install ngraph==0.24.1)
    #[arg(long, value_name = "PYTHON")]
    netgraph: Option<PathBuf>,

    /// Also time pyNTM on a mesh of LSPs, with this Python (pip install pyNTM==5.0.0)
    #[arg(long, value_name = "PYTHON")]
    pyntm: Option<PathBuf>,

    /// Also time ns-3 on one reference case of each family, which takes minutes
    #[arg(long)]
    ns3: bool,

    /// Time this binary instead of the one just built
    #[arg(long, value_name = "PATH", default_value = env!("CARGO_BIN_EXE_flowplan"))]
    flowplan: PathBuf,

    /// `cargo bench` passes this, and `cargo test --benches` does not
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    if process::is_timer() {
        return process::run_as_timer();
    }
    let options = Options::parse();
    let sizes = if options.quick || !options.bench {
        Sizes::QUICK
    } else {
        Sizes::FULL
    };
    let wanted = |name: &str| {
        options
            .filter
            .as_ref()
            .is_none_or(|filter| name.contains(filter))
    };

    println!("| case | routers | flows | CPU | wall | peak memory | NetGraph's CPU / ours |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for case in cases::all(sizes).iter().filter(|case| wanted(case.name)) {
        println!("{}", row(case, &options)?);
    }
    if wanted("series") {
        series::print_table(&options.flowplan, options.quick || !options.bench)?;
    }
    if wanted("queue") {
        queue::print_table();
    }
    if wanted("tunnels") {
        tunnels::print_table(sizes, &options.flowplan, options.pyntm.as_deref())?;
    }
    if wanted("search") {
        search::print_table(sizes)?;
    }
    if options.ns3 {
        peers::print_ns3_table(&options.flowplan)?;
    }
    Ok(())
}

fn row(case: &Case, options: &Options) -> Result<String> {
    let folder = tempfile::tempdir()?;
    let file = (case.write)(folder.path())?;
    let network = flowplan_topology::load(&file)?.network;
    let mut usage = process::time(&options.flowplan, case.arguments, &file)?;
    for _ in 1..options.repeat {
        let again = process::time(&options.flowplan, case.arguments, &file)?;
        usage = if again.cpu < usage.cpu { again } else { usage };
    }
    // A sweep solves the intact network and each failure.
    let solves = if case.arguments.starts_with("sweep") {
        network.links().len() + 1
    } else {
        1
    };
    let Usage {
        cpu,
        wall,
        peak_bytes,
        converged,
    } = usage;
    let caveat = if converged {
        ""
    } else {
        " (does not converge)"
    };
    let (cpu, wall) = (cpu / solves as f64, wall / solves as f64);
    let ratio = match (&options.netgraph, case.netgraph_job) {
        (Some(python), Some(job)) => {
            format!("{:.2}", peers::netgraph_cpu(python, job, &network)? / cpu)
        }
        _ => String::new(),
    };
    Ok(format!(
        "| {}{caveat} | {} | {} | {} | {} | {:.0} MB | {ratio} |",
        case.name,
        units::count(network.nodes().len()),
        units::count(network.flows().len()),
        units::millis(cpu * 1e3),
        units::millis(wall * 1e3),
        peak_bytes / 1e6,
    ))
}
