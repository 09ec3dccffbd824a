//! Shortest paths, ECMP and pinned paths for flowplan.
//!
//! This crate is internal and may change in any release; the supported API is the `flowplan` crate.
//!
//! Traffic is routed by destination. A [`Router`] finds the shortest paths to one destination, and
//! turns a list of [`Entry`] points into a [`RouteGraph`]: the hops that their traffic takes, with
//! no path listed. Where each path matters, a [`PathTree`] lists a bounded number of them.

mod frontier;
mod graph;
mod outage;
mod path_tree;
mod route_graph;
mod router;
mod spf;
mod tie_break;

pub use graph::Graph;
pub use outage::Outage;
pub use path_tree::{Branch, PathEnd, PathTree};
pub use route_graph::{Entry, Hop, Reach, RouteGraph};
pub use router::Router;
pub use spf::ShortestPaths;
