//! The refined packet-level model of one queue, and of one TCP connection.
//!
//! A [`Queue`] is offered a [`StreamMix`] and a [`TcpMix`], whose fields add up over flows, and meets
//! the other queues of its interface as its [`CrossTraffic`]. At a given congestion it has a
//! [`Price`], which is what TCP reacts to, and an [`Outcome`], which adds the spread of the wait.
//! Rates are in bit/s, sizes in bits and times in seconds throughout.

mod batch;
mod bbr;
mod bursts;
mod constant;
mod control;
mod cross_traffic;
mod filling;
mod fitted;
mod jitter;
mod mix;
mod open_loop;
mod outcome;
mod packets;
mod queue;
mod serialisation;
mod slow_start;
mod spread;
mod stage;
mod standing;
mod tcp;
mod traffic;
mod transfers;
mod truncated;
mod variability;

#[cfg(test)]
mod tests;

pub use batch::respond_together;
pub use bbr::Bottleneck;
pub use control::Control;
pub use cross_traffic::{CrossTraffic, Neighbour, Rank};
pub use jitter::JitterCurve;
pub use mix::{AckMix, Source, StreamMix, TcpMix};
pub use outcome::Outcome;
pub use queue::{Arrivals, Price, Queue, Room};
pub use slow_start::{rate_with_slow_start, recovery_time};
pub use spread::{Spread, TailSum};
pub use tcp::{Connection, PathPrice, Response, own_loss};
pub use transfers::{Episodes, Lapses, Transfers};
#[cfg(feature = "fit")]
pub use {constant::Constant, fitted::CONSTANTS};
