//! Places tunnels, before any traffic is routed.

mod cspf;
mod index;
mod placement;
mod segments;

pub(crate) use cspf::Constraints;
pub(crate) use index::{Group, TunnelIndex};
pub(crate) use placement::Placement;
pub use placement::TunnelStatus;
pub(crate) use segments::{adjacency, is_valid, steps};
