//! One link as sessions see it: calls and transfers that come and go.
//!
//! Rates are in bit/s, sizes in bits and times in seconds. The speed of a transfer is given as its
//! *slowness*, the mean duration over the mean size, because that is what averages and adds.
//!
//! - [`blocking`] gives the calls that a queue refuses, and [`CallLoad`] the rate of the rest.
//! - [`SharedLink`] gives the slowness of the transfers in each queue, by a [`SharingModel`].
//! - [`VoiceCodec`] scores a call.
//!
//! No cost here grows with the capacity over the rate of a session.

mod blocking;
mod call_load;
mod chain;
mod class_mix;
mod fair_sharing;
mod inversion;
mod lattice;
mod link;
mod llq;
mod long_lived;
mod one_queue;
mod pooling;
mod slowness;
mod tandem;
mod voice;

pub use blocking::blocking;
pub use call_load::CallLoad;
pub use class_mix::{ClassMix, SessionClass};
pub use link::{QueueOutcome, SharedLink, SharedQueue};
pub use long_lived::LongLived;
pub use one_queue::{SharingModel, Undefined};
pub use slowness::{HopSlowness, Slowness};
pub use tandem::Tandem;
pub use voice::VoiceCodec;

#[cfg(test)]
mod tests;
