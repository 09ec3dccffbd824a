//! End-to-end tests of the `flowplan` binary, one module for each command or concern.

mod files;
mod import;
mod manual;
mod planning;
mod series;
mod solve;
pub mod support;
mod tunnels;
mod usage;
mod verdicts;
