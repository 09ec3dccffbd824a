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
//! [`network`] has the parts of a network, and a builder for making one in code. Work runs on
//! [rayon](https://docs.rs/rayon)'s current pool, and gives the same result on any number of
//! threads.
//!
//! This crate is the supported API. The `flowplan-*` crates behind it are internal: they are locked
//! to its exact version, and may change in any release. The default feature, `cli`, builds the
//! binary; a library user can turn it off.

pub use flowplan_engine::{
    FlowResult, InterfaceResult, Model, Options, QueueRef, QueueResult, Reach, Routing, Scenario,
    ScenarioError, SlaMiss, SlaTerm, Solution, Solver, TransferModel, TunnelRoute, TunnelStatus,
    Warning, solve,
};
pub use flowplan_topology::{Diagnostic, LoadError, Loaded, Network, load, load_with_flows, parse};

/// The parts of a [`Network`], and a [`NetworkBuilder`](network::NetworkBuilder) to make one in
/// code.
///
/// Each list of a network is indexed by its own id type: `network.nodes()[node.index()]`.
pub mod network {
    /// The version of petgraph that [`Topology`] comes from.
    pub use petgraph;

    pub use flowplan_topology::{
        Affinities, Arrivals, BitRate, Buffer, Bursts, Bytes, Calls, Class, ClassId, Codec,
        CongestionControl, Coordinates, Direction, Ends, ExplicitHops, Flow, FlowId, FlowSpec,
        Interface, InterfaceId, Invalid, Limit, Link, LinkId, LinkSpec, Lsp, MetricType,
        NetworkBuilder, Node, NodeId, Policy, PolicyId, Protection, Queue, Seconds, Segment,
        SegmentList, Service, Sla, Srlg, SrlgId, Stream, Tcp, TeSettings, Topology, Traffic,
        Transfers, Tunnel, TunnelId, TunnelKind, TunnelSpec, write_flows_csv, write_yaml,
    };
}
