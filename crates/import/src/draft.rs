//! What a file says, before units, names and directions are settled.

use flowplan_topology::sheet::{StatedUnits, Term, Way};
use flowplan_topology::{BitRate, Seconds};
use rustc_hash::FxHashMap;

use crate::error::Fault;
use crate::heading::Heading;
use crate::limits::{MAX_DEMANDS, MAX_EDGES, MAX_NODES, MAX_VALUE_LENGTH};
use crate::summary::Summary;

/// The nodes, edges and demands of one file, in a form common to all formats.
#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub name: Option<String>,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub demands: Vec<Demand>,
    pub lsps: Vec<Lsp>,
    /// Whether positions are known to be degrees, rather than perhaps those of a drawing.
    pub in_degrees: bool,
    /// The unit that the format's convention gives to a bare rate.
    pub rate_unit: Option<BitRate>,
    /// The same for a bare delay.
    pub delay_unit: Option<Seconds>,
    /// The units that titles, comments and the graph's own attributes give to bare numbers.
    pub stated: StatedUnits,
    /// The figures that were read in a unit of their own, to hold against `stated`.
    pub own_units: Vec<OwnUnit>,
    /// Whether the file says outright that each edge is a whole link.
    pub is_undirected: bool,
    /// The line, the heading and the words of each status that is not understood.
    pub unknown_statuses: Vec<(usize, String, String)>,
    /// The columns of its edges' statuses.
    pub status_columns: Vec<StatusUse>,
    /// Whether it says that there are no parallel edges.
    pub is_simple: bool,
    pub summary: Summary,
    by_id: FxHashMap<String, usize>,
}

/// A column whose unit is in its heading or in a column of units.
#[derive(Debug)]
pub(crate) struct OwnUnit {
    pub heading: Heading,
    pub figure: Term,
    /// What `--column` calls it.
    pub column: &'static str,
}

/// How a file fills a column of statuses, which tells what a blank in it means.
#[derive(Debug)]
pub(crate) struct StatusUse {
    pub heading: Heading,
    /// The edges that have anything in it, in rising order.
    pub edges: Vec<usize>,
    pub says_working: bool,
    pub says_idle: bool,
    pub has_only_ticks: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Node {
    /// What edges and demands call it.
    pub id: String,
    /// What people call it; labels may repeat.
    pub label: Option<String>,
    /// Longitude, then latitude.
    pub position: Option<(f64, f64)>,
    /// A point where lines meet, which sends no traffic of its own.
    pub junction: bool,
    /// The status by which it carries nothing today.
    pub out_of_service: Option<String>,
    /// Whether its LSPs are IGP shortcuts.
    pub has_shortcuts: bool,
}

/// A link, or one direction of a link.
#[derive(Clone, Debug, Default)]
pub(crate) struct Edge {
    pub line: usize,
    pub from: usize,
    pub to: usize,
    pub directed: bool,
    /// What the file knows it by among parallel edges: its `id`, its `key`, or both.
    pub id: Option<String>,
    /// Shared by the two directions of a link.
    pub circuit: Option<String>,
    pub name: Option<String>,
    pub capacity: Option<Amount>,
    pub delay: Option<Amount>,
    /// The heading of its delay, if that does not say whether it is one way.
    pub plain_delay: Option<Heading>,
    pub length: Option<Amount>,
    pub metric: Option<f64>,
    pub srlgs: Vec<String>,
    /// Which way it runs, where a column says.
    pub way: Option<Way>,
    /// The interfaces at `from` and at `to`.
    pub ports: [Option<String>; 2],
    /// The figures of the way back, where one row gives both and they differ.
    pub back: Option<Box<Edge>>,
    /// The status by which it carries nothing today.
    pub out_of_service: Option<String>,
    /// The heading and the value of the time at which it was polled.
    pub time: Option<Box<(String, String)>>,
    /// The heading of a label, such as `Subtotal`, by which it may be the sum of other edges.
    pub total: Option<Heading>,
    /// A hash of each attribute that is not read, if ports or an id may make it a repeat.
    pub unread: Vec<(Heading, u64)>,
    pub refuses_rsvp: bool,
    /// The part of its capacity that LSPs may reserve.
    pub reservable: Option<f64>,
}

#[derive(Debug)]
pub(crate) struct Lsp {
    pub line: usize,
    pub from: usize,
    pub to: usize,
    pub name: Option<String>,
    /// Without one, auto-bandwidth.
    pub bandwidth: Option<Amount>,
    pub metric: Option<f64>,
}

#[derive(Debug)]
pub(crate) struct Demand {
    pub line: usize,
    pub from: usize,
    pub to: usize,
    pub name: Option<String>,
    pub rate: Amount,
}

/// A finite number that is not negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Amount {
    /// In bit/s, seconds or km.
    Known(f64),
    /// In a unit that the file does not give.
    Bare(f64),
}

impl Amount {
    pub fn number(self) -> f64 {
        let (Self::Known(number) | Self::Bare(number)) = self;
        number
    }

    pub fn times(self, factor: f64) -> Self {
        match self {
            Self::Known(number) => Self::Known(number * factor),
            Self::Bare(number) => Self::Bare(number * factor),
        }
    }

    pub fn bare(self) -> Option<f64> {
        matches!(self, Self::Bare(_)).then_some(self.number())
    }

    /// In bit/s, seconds or km, where a bare 1 stands for `unit`.
    pub fn with_unit(self, unit: Option<f64>) -> f64 {
        match (self, unit) {
            (Self::Bare(number), Some(unit)) => round(number * unit, 15),
            _ => self.number(),
        }
    }
}

/// Rounds to significant digits, so that 1913 × 1e-6 is written as people would write it.
pub(crate) fn round(number: f64, digits: usize) -> f64 {
    format!("{number:.*e}", digits - 1)
        .parse()
        .unwrap_or(number)
}

impl Edge {
    /// Itself, and its way back if that has its own figures.
    pub fn and_back(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(self.back.as_deref())
    }
}

impl Node {
    pub fn new(id: impl Into<String>) -> Self {
        Self {
            id: id.into(),
            ..Self::default()
        }
    }

    pub fn label(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.id)
    }
}

impl Draft {
    pub fn add_node(&mut self, node: Node, line: usize) -> Result<usize, Fault> {
        let index = self.nodes.len();
        within_limit(index, MAX_NODES, "nodes", line)?;
        within_limit(node.id.len(), MAX_VALUE_LENGTH, "bytes in a name", line)?;
        if self.by_id.insert(node.id.clone(), index).is_some() {
            return Err(Fault::at(
                line,
                format!("the node `{}` is listed twice", node.id),
            ));
        }
        self.nodes.push(node);
        Ok(index)
    }

    pub fn find_node(&self, id: &str) -> Option<usize> {
        self.by_id.get(id).copied()
    }

    /// A node that the file must have listed.
    pub fn listed_node(&self, id: &str, line: usize) -> Result<usize, Fault> {
        let ids = self.nodes.iter().map(|node| node.id.as_str());
        (self.find_node(id)).ok_or_else(|| Fault::unknown_node(line, id, ids))
    }

    /// A node of a format where naming it is enough.
    pub fn named_node(&mut self, id: &str, line: usize) -> Result<usize, Fault> {
        if id.is_empty() {
            return Err(Fault::at(line, "a node's name is empty"));
        }
        (self.find_node(id)).map_or_else(|| self.add_node(Node::new(id), line), Ok)
    }

    pub fn add_edge(&mut self, edge: Edge) -> Result<(), Fault> {
        within_limit(self.edges.len(), MAX_EDGES, "edges", edge.line)?;
        self.edges.push(edge);
        Ok(())
    }

    /// Removes the edges whose places are marked.
    pub fn remove_edges(&mut self, is_removed: &[bool]) {
        let mut is_removed = is_removed.iter();
        self.edges.retain(|_| is_removed.next() != Some(&true));
    }

    /// What messages call an edge.
    pub fn edge_label(&self, edge: &Edge) -> String {
        let [from, to] = [edge.from, edge.to].map(|node| self.nodes[node].label());
        format!("{from}-{to}")
    }

    pub fn add_lsp(&mut self, lsp: Lsp) -> Result<(), Fault> {
        within_limit(
            self.lsps.len(),
            flowplan_topology::limits::TUNNELS,
            "LSPs",
            lsp.line,
        )?;
        self.lsps.push(lsp);
        Ok(())
    }

    pub fn add_demand(&mut self, demand: Demand) -> Result<(), Fault> {
        within_limit(self.demands.len(), MAX_DEMANDS, "demands", demand.line)?;
        self.demands.push(demand);
        Ok(())
    }
}

fn within_limit(count: usize, limit: usize, what: &str, line: usize) -> Result<(), Fault> {
    if count < limit {
        return Ok(());
    }
    Err(Fault::at(
        line,
        format!("the file is over the limit of {limit} {what}"),
    ))
}
