//! What a file may leave unsaid.

use flowplan_topology::{BitRate, Seconds};

use crate::Length;

/// What to assume where a file says nothing. A unit is what a bare `1` stands for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// For links without a capacity, which are otherwise an error.
    pub default_capacity: Option<BitRate>,
    /// For links without a delay, a length or coordinates at both ends; otherwise 0.
    pub default_delay: Option<Seconds>,
    /// Of capacities and demands. Otherwise kbit/s in REPETITA; elsewhere Mbit/s, or bit/s where
    /// the numbers reach a million.
    pub rate_unit: Option<BitRate>,
    /// Of demands, where it differs from that of capacities.
    pub demand_unit: Option<BitRate>,
    /// Of delays. Otherwise µs in REPETITA, and ms elsewhere.
    pub delay_unit: Option<Seconds>,
    /// Of lengths, which are otherwise in km.
    pub length_unit: Option<Length>,
    /// Whether an edge is one direction of a link, rather than a whole one. Otherwise as the file
    /// declares; where it does not, edges are directions if every one has an edge back.
    pub directed: Option<bool>,
    /// Whether a downstream rate runs from an edge's first end to its second. A file with such
    /// rates is otherwise refused.
    pub downstream_is_forward: Option<bool>,
    /// Columns or attributes, each with the heading to read it under, such as `capacity (Gbps)`,
    /// or with `ignore`.
    pub columns: Vec<(String, String)>,
    /// Statuses of links that carry traffic, whatever the words usually mean.
    pub in_service: Vec<String>,
    /// Statuses of links that carry none, and are left out.
    pub out_of_service: Vec<String>,
}
