//! Tables, JSON, CSV and HTML for flowplan's results.
//!
//! This crate is internal and may change in any release; the supported API is the `flowplan` crate.
//!
//! A [`Report`] writes any result. A [`record::Record`] names the columns of a kind of row once, and
//! JSON, CSV and typed [`columns`] are made from it; [`rows`] holds those of flows, links and
//! queues. Text for people is a [`table::Table`] of figures in [`units`]. Names pass through
//! [`safe`] wherever they land.

mod bottlenecks;
pub mod columns;
mod compare;
mod figures;
mod html;
mod optimize;
pub mod phrases;
pub mod record;
mod remedy;
mod report;
mod routes;
pub mod rows;
pub mod safe;
mod size;
mod solve;
mod summary;
mod sweep;
pub mod table;
mod text;
mod tunnels;
pub mod units;

pub use report::{Format, Report, Rows};
