//! Traffic matrices from link counters, for flowplan.
//!
//! This crate is internal and may change in any release; the supported API is the `flowplan` crate.
//!
//! [`Counters`] reads what a monitoring system exports, and [`estimate`] finds the traffic between
//! each pair of routers that explains it.
//!
//! ```
//! use flowplan_estimate::{Counters, estimate};
//!
//! let links = "links: [{from: a, to: b, capacity: 1G}, {from: b, to: c, capacity: 1G}]";
//! let network = flowplan_topology::parse(links, "line.yaml").unwrap().network;
//! let mut counters = Counters::new(&network);
//! counters.add_links("links.csv", "from,to,Mbps\na,b,300\nb,c,500\nc,b,0\nb,a,0\n")?;
//! counters.add_edge("edge.csv", "node,in (Mbps),out (Mbps)\na,300,0\nb,400,200\nc,0,500\n")?;
//! let found = estimate(&counters)?;
//! let (a, c) = (network.find_node("a").unwrap(), network.find_node("c").unwrap());
//! let pair = found.pairs().iter().position(|&pair| pair == (a, c)).unwrap();
//! assert!((found.rates(0)[pair] / 100e6 - 1.0).abs() < 0.01);
//! # Ok::<(), flowplan_estimate::EstimateError>(())
//! ```

mod counters;
mod fit;
mod problem;
mod result;
mod routes;

pub use counters::Counters;
pub use problem::estimate;
pub use result::{Estimate, Measured, Residual};

/// Why counters could not be read or used. It displays as `file:line: cause` where it has a place.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct EstimateError(String);

impl EstimateError {
    fn new(cause: impl AsRef<str>) -> Self {
        Self(flowplan_topology::printable(cause.as_ref()).into())
    }
}

/// The fit holds a few square tables with a row for each counter.
const MAX_COUNTERS: usize = 5_000;
/// Pairs of routers.
const MAX_PAIRS: usize = 1_000_000;
/// Rows in all counter files together.
const MAX_READINGS: usize = 20_000_000;
