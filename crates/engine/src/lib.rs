//! The network-wide fixed point of flowplan.
//!
//! This crate is internal and may change in any release; the supported API is the `flowplan` crate.
//!
//! [`solve`] takes a network, a [`Scenario`] and [`Options`], and returns a [`Solution`]. A
//! [`Solver`] does the same for many scenarios at a fraction of the cost, and [`Routing`] shows the
//! paths behind a solution.

mod anderson;
mod bbr;
mod coverage;
mod demand;
mod figure;
mod fixed_point;
mod injection;
mod layout;
mod model;
mod options;
mod overload;
mod problem;
mod results;
mod routes;
mod routing;
mod sessions;
mod sla;
mod solution;
mod solver;
mod tandem;
mod tcp_routes;
mod totals;
mod tunnels;
mod turns;

pub use figure::Figure;
pub use flowplan_routing::{Reach, TunnelStatus};
pub use flowplan_topology::{Metric, SlaTerm};
pub use options::{Model, Options, Scenario, ScenarioError, TransferModel};
pub use overload::is_overload;
pub use routing::{Routing, TunnelRoute};
pub use sla::{SlaMiss, Verdict};
pub use solution::{FlowResult, InterfaceResult, QueueRef, QueueResult, Solution, Warning};
pub use solver::{Solver, solve};
pub use totals::Totals;
