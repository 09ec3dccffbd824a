//! Shortest paths, ECMP, tunnels and fast reroute for flowplan.
//!
//! This crate is internal and may change in any release; the supported API is the `flowplan` crate.
//!
//! Traffic is routed by destination. A [`Router`] finds the shortest paths to one destination, and
//! turns a list of [`Entry`] points into a [`RouteGraph`]: the hops that their traffic takes, with
//! no path listed. Where each path matters, a [`PathTree`] lists a bounded number of them.
//!
//! A [`Forwarding`] is the stage before that: the topology and the tunnels' placement in one
//! scenario. Where there are tunnels or repair paths, it builds the route graphs itself.

mod assembly;
mod fast_reroute;
mod forwarding;
mod frontier;
mod graph;
mod outage;
mod path_tree;
mod route_graph;
mod router;
mod spf;
mod steering;
mod tie_break;
mod tunnels;

pub use forwarding::Forwarding;
pub use graph::Graph;
pub use outage::Outage;
pub use path_tree::{Branch, PathEnd, PathTree};
pub use route_graph::{Entry, Hop, Reach, RouteGraph};
pub use router::Router;
pub use spf::ShortestPaths;
pub use tunnels::TunnelStatus;
