//! The files that a run of flowplan writes.
//!
//! This crate is internal and may change in any release; the supported API is the `flowplan` crate.
//!
//! [`Outputs`] knows every input and output of a run, and lets no output replace another file of
//! it. Each output is written to a [`Draft`], and all appear together at the end, so a run that
//! fails or is interrupted leaves nothing behind.

mod destination;
mod draft;
mod network_file;
mod outputs;

pub use draft::{Draft, abandon_drafts};
pub use network_file::save_network;
pub use outputs::{Output, OutputError, Outputs};
