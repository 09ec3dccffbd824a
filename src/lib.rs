//! Loss, delay, jitter and throughput for every flow of a large IP network.
//!
//! [`load`] reads a network file into a [`Network`]. [`solve`] takes it with a [`Scenario`] (what
//! is down, and how traffic has grown) and [`Options`] (the models), and returns a [`Solution`]
//! with a [`FlowResult`] for each flow, in the network's order.
//!
//! ```
//! use flowplan::{Options, Scenario};
//!
//! let network = flowplan::load("topologies/tutorial.yaml")?.network;
//! let solution = flowplan::solve(&network, &Scenario::default(), &Options::default())?;
//! assert!(solution.converged);
//!
//! for (flow, result) in network.flow_ids().zip(&solution.flows) {
//!     println!("{}: {:.3}% lost", network.flow_name(flow), 100.0 * result.loss());
//! }
//! let phones = network.find_flow("phones").ok_or("no such flow")?;
//! assert_eq!(solution.flows[phones.index()].sla_met(), Some(true));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Solver`] answers many questions about one network, each at a fraction of the cost:
//!
//! ```
//! use flowplan::{Options, Scenario, Solver};
//!
//! let file = "
//! links:
//!   - {name: east, from: paris, to: lyon, capacity: 1Gbps, delay: 2ms}
//!   - {name: west, from: paris, to: lyon, capacity: 1Gbps, delay: 2ms}
//! flows:
//!   - {from: paris, to: lyon, rate: 1.25Gbps}";
//! let network = flowplan::parse(file, "pair.yaml")?.network;
//! let solver = Solver::new(&network, &Options::default());
//! assert!(solver.intact().flows[0].loss() < 1e-9);
//!
//! let mut scenario = Scenario::default();
//! scenario.failed_links.push(network.find_link("east").ok_or("no such link")?);
//! let loss = solver.solve(&scenario)?.flows[0].loss();
//! assert!((loss - 0.2).abs() < 1e-3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Everything that the command line does is here. `examples/` has a program for each job:
//!
//! | job | start at | example |
//! |---|---|---|
//! | build or edit a network | [`network::NetworkBuilder`], [`Network::to_builder`] | `build` |
//! | solve a scenario, and write the result | [`solve`], [`find`], [`Report`] | `solve` |
//! | find the worst of every failure | [`sweep`], [`Study`] | `sweep` |
//! | cut a sweep into shards | [`planning::Batch`], [`planning::merge`] | `shards` |
//! | rank QoS policies or designs | [`compare`] | `compare` |
//! | choose upgrades, and save the network | [`size`], [`files`] | `size` |
//! | tune metrics, segment lists or queues | [`optimize`], [`tuning`] | `optimize` |
//! | read another tool's file | [`import::import`] | `import` |
//! | go from routers' files and counters to a sweep over time | [`import::import_all`], [`estimate`] | `estimate` |
//!
//! Work runs on [rayon](https://docs.rs/rayon)'s current pool, and gives the same result on any
//! number of threads.
//!
//! This crate is the supported API. The `flowplan-*` crates behind it are internal: they are locked
//! to its exact version, and may change in any release. The default feature, `cli`, builds the
//! binary; a library user can turn it off.

pub use flowplan_api::*;

/// The text of the network files that `flowplan example` prints.
pub mod examples {
    /// A European backbone with synthetic voice, video, business and best-effort traffic.
    pub const BACKBONE: &str = include_str!("../topologies/backbone.yaml");
    /// A few routers, with comments that explain the file.
    pub const TUTORIAL: &str = include_str!("../topologies/tutorial.yaml");

    macro_rules! operator_files {
        ($($path:literal),+) => {
            &[$(($path, include_str!(concat!("../topologies/operator/", $path)))),+]
        };
    }

    /// Six routers' configurations and a day of their counters, each file with its path.
    pub const OPERATOR: &[(&str, &str)] = operator_files!(
        "configs/faro.cfg",
        "configs/lisbon.cfg",
        "configs/madrid.set",
        "configs/porto.cfg",
        "configs/seville.set",
        "configs/vigo.conf",
        "counters.csv",
        "edge.csv",
        "fibre.csv",
        "sites.csv"
    );
    /// A small backbone with RSVP-TE and segment routing, which misses an SLA.
    pub const TUNNELS: &str = include_str!("../topologies/tunnels.yaml");
    /// A carrier's eight classes, with and without WRED.
    pub const CARRIER: &str = include_str!("../topologies/carrier.yaml");
    /// A branch office's 55 Mbit/s service, policed or shaped.
    pub const BRANCH: &str = include_str!("../topologies/branch.yaml");
}

/// Runs the command line with these arguments, of which the first is the program's name, and
/// returns its exit status.
///
/// It takes the process over as `main` would: the logger, the global thread pool and the signals
/// that end it.
#[cfg(feature = "cli")]
pub fn run_command_line(
    arguments: impl IntoIterator<Item: Into<std::ffi::OsString> + Clone>,
) -> u8 {
    let examples = flowplan_cli::Examples {
        backbone: examples::BACKBONE,
        tutorial: examples::TUTORIAL,
        operator: examples::OPERATOR,
        tunnels: examples::TUNNELS,
        carrier: examples::CARRIER,
        branch: examples::BRANCH,
    };
    flowplan_cli::run(arguments, examples)
}
