//! Planning with many solves: what breaks first, which policy is better, and what to buy.
//!
//! This crate is internal and may change in any release; the supported API is the `flowplan` crate.
//!
//! A [`Study`] says which failures and growth factors to try, and with which models. [`sweep`]
//! solves each of its scenarios and keeps the worst figures in a [`Sweep`]. [`compare`] sets the
//! sweeps of several networks side by side, and [`size`] searches for the capacities whose sweep
//! is clean. A [`Batch`] is a sweep cut into [`Shard`]s, or one that must survive being killed;
//! [`merge`] joins the shards.
//!
//! Every result is the same to the last bit on any number of threads, however it was cut up.

mod batch;
mod case_solver;
mod compare;
mod error;
mod figure;
mod progress;
mod scenarios;
mod size;
mod study;
mod sweep;
mod terms;
mod traffic;

pub use batch::{Batch, Checkpoint, Part, Shard, merge};
pub use compare::{Change, Comparison, FlowChange, Side, compare};
pub use error::Error;
pub use figure::{LinkFigure, QueueFigure};
pub use progress::{Progress, Silent};
pub use scenarios::{Case, Element, MAX_SCENARIOS, Scenarios};
pub use size::{Obstacle, Overload, PortSpeeds, Sizing, SizingGoal, UnmetSla, Upgrade, size};
pub use study::{FailureKind, Study};
pub use sweep::{
    CappedQueue, Criterion, FlowWorst, Headroom, LinkWorst, Outcome, Sweep, SweepWarning, Worst,
    sweep,
};
pub use traffic::lost_bps;
