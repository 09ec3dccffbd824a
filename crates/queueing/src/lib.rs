//! Single-link queueing mathematics for flowplan.
//!
//! This crate is internal and may change in any release; the supported API is the `flowplan` crate.

pub mod classic;
mod congestion;
pub mod flow_level;
pub mod interface;
pub mod refined;
mod vectorised;

pub use congestion::Congestion;
pub use vectorised::vectorised;
