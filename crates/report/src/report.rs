//! One way to write any result.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use flowplan_engine::{Options, Routing, Scenario, Solution, Verdict};
use flowplan_optimize::Optimization;
use flowplan_planning::{Comparison, Shard, Sizing, Sweep};
use flowplan_topology::{FlowId, Network, named_enum};

use crate::columns::Table;
use crate::compare::Compared;
use crate::optimize::Tuned;
use crate::record::{self, Sink};
use crate::routes::Routes;
use crate::size::Upgraded;
use crate::solve::Solved;
use crate::sweep::Swept;

named_enum! {
    /// What a result is written as.
    Format {
        /// A summary for people, worst first.
        Table = "table",
        /// Everything, for programs.
        Json = "json",
        /// One table, for spreadsheets.
        Csv = "csv",
        /// A self-contained page with a map.
        Html = "html",
    }
}

impl Format {
    /// The one that a file's extension names.
    pub fn of_path(path: &Path) -> Option<Self> {
        Self::from_name(path.extension()?.to_str()?)
    }
}

named_enum! {
    /// What each row of a table is. [`Report::tables`] says which a result has.
    Rows {
        /// A flow.
        Flows = "flows",
        /// One direction of a link.
        Links = "links",
        /// A queue of one direction of a link.
        Queues = "queues",
        /// A place at which flows lose traffic or miss their SLAs, with its remedy.
        Bottlenecks = "bottlenecks",
        /// A scenario of a sweep.
        Scenarios = "scenarios",
        /// A failure, with the growth that it leaves room for.
        Headroom = "headroom",
        /// A side of a comparison.
        Sides = "sides",
        /// A class on one side of a comparison.
        Classes = "classes",
        /// A link to upgrade.
        Upgrades = "upgrades",
        /// A term of an SLA that no upgrade meets.
        Unmet = "unmet",
        /// An interface that needs more than the fastest port.
        Overloads = "overloads",
        /// One path of a flow.
        Paths = "paths",
        /// One path of a tunnel.
        Tunnels = "tunnels",
        /// One direction of a link on which LSPs reserve bandwidth.
        Reservations = "reservations",
        /// A setting that an optimisation changes.
        Changes = "changes",
    }
}

impl Rows {
    /// The tables of a solution.
    pub const OF_SOLUTION: &'static [Self] = &[
        Self::Flows,
        Self::Links,
        Self::Queues,
        Self::Bottlenecks,
        Self::Tunnels,
        Self::Reservations,
    ];
    /// The tables of routes.
    pub const OF_ROUTES: &'static [Self] = &[Self::Paths, Self::Tunnels, Self::Reservations];
    /// The tables of an optimisation; all but the first are of the tuned network.
    pub const OF_OPTIMIZATION: &'static [Self] =
        &[Self::Changes, Self::Flows, Self::Links, Self::Scenarios];
    /// The tables of a sweep; it has the last only if its study asks for the headroom.
    pub const OF_SWEEP: &'static [Self] = &[
        Self::Flows,
        Self::Links,
        Self::Queues,
        Self::Bottlenecks,
        Self::Scenarios,
        Self::Headroom,
    ];
    /// The tables of a comparison.
    pub const OF_COMPARISON: &'static [Self] =
        &[Self::Classes, Self::Flows, Self::Links, Self::Sides];
    /// The tables of a sizing.
    pub const OF_SIZING: &'static [Self] = &[
        Self::Upgrades,
        Self::Unmet,
        Self::Overloads,
        Self::Scenarios,
    ];
}

/// What each kind of result provides.
pub(crate) trait Document {
    /// Those that `rows` accepts; the first is the default.
    fn tables(&self) -> &'static [Rows];
    fn rows(&self, rows: Rows, sink: Sink) -> io::Result<()>;
    fn text(&self, out: &mut dyn Write, limit: usize) -> io::Result<()>;
    fn json(&self, out: &mut dyn Write) -> io::Result<()>;
    fn html(&self, out: &mut dyn Write) -> io::Result<()>;
    fn findings(&self) -> Vec<String>;
    fn warnings(&self) -> Vec<String>;
    fn converged(&self) -> bool;
    fn verdict(&self) -> Verdict;

    /// What is missed, in a sentence.
    fn missed(&self) -> String {
        self.findings()
            .into_iter()
            .find(|finding| finding.contains("SLA"))
            .unwrap_or_default()
    }
}

pub(crate) fn lacks(what: &str) -> io::Error {
    io::Error::new(
        ErrorKind::InvalidInput,
        format!("this result has no {what}"),
    )
}

/// A result, ready to be written in any [`Format`] or taken as a [`Table`].
///
/// Make one with [`of_solution`](Self::of_solution), [`of_routes`](Self::of_routes), or `from` a
/// sweep, a comparison, a sizing, an optimisation or a shard. `docs/output.md` lists the fields.
pub struct Report<'a>(Box<dyn Document + Send + Sync + 'a>);

impl std::fmt::Debug for Report<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Report")
            .field("tables", &self.tables())
            .finish_non_exhaustive()
    }
}

impl<'a> Report<'a> {
    /// The rows in each table of [`Format::Table`], unless another number is asked for.
    pub const DEFAULT_TOP: usize = 10;

    /// A solution, with the three things that it was solved from.
    pub fn of_solution(
        network: &'a Network,
        scenario: &'a Scenario,
        options: &'a Options,
        solution: &'a Solution,
    ) -> Self {
        Self(Box::new(Solved {
            network,
            scenario,
            options,
            solution,
        }))
    }

    /// The routes of some flows, with at most `max_paths` listed for each.
    pub fn of_routes(
        network: &'a Network,
        routing: &'a Routing,
        flows: &'a [FlowId],
        max_paths: usize,
    ) -> Self {
        Self(Box::new(Routes {
            network,
            routing,
            flows,
            max_paths,
        }))
    }

    /// The answer in a few sentences: what is wrong, where, how badly, and what would mend it.
    pub fn findings(&self) -> Vec<String> {
        self.0.findings()
    }

    /// What a reader must know before trusting the figures, one sentence each.
    pub fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    /// Whether every solve behind it converged.
    pub fn converged(&self) -> bool {
        self.0.converged()
    }

    /// [`Verdict::Met`] only if something was checked, and all of it is met.
    pub fn verdict(&self) -> Verdict {
        self.0.verdict()
    }

    /// As `--check-sla`: it fails, with the reason, unless the [`verdict`](Self::verdict) is met.
    pub fn check(&self) -> Result<(), String> {
        match self.verdict() {
            Verdict::Met => Ok(()),
            Verdict::Missed => Err(self.0.missed()),
            Verdict::Unchecked => Err("an SLA could not be checked, or no flow has one".to_owned()),
        }
    }

    /// The tables that it has; the first is the default of CSV.
    pub fn tables(&self) -> &'static [Rows] {
        self.0.tables()
    }

    /// One of its [`tables`](Self::tables), as typed columns.
    pub fn table(&self, rows: Rows) -> Option<Table> {
        let parts = self.table_in_parts(rows, |part| part)?;
        parts.into_iter().reduce(Table::joined)
    }

    /// What `convert` makes of each run of some thousand rows of a table, in order. The runs are
    /// made in parallel, and a large table is never held whole.
    pub fn table_in_parts<T: Send>(
        &self,
        rows: Rows,
        convert: impl Fn(Table) -> T + Sync,
    ) -> Option<Vec<T>> {
        record::parts(|sink| self.write_rows(rows, sink), convert).ok()
    }

    /// Writes it, with the default table in CSV and the default number of rows in text.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        match format {
            Format::Table => self.write_text(Self::DEFAULT_TOP, out),
            Format::Json => self.0.json(&mut out),
            Format::Csv => {
                self.write_csv(*self.tables().first().ok_or_else(|| lacks("table"))?, out)
            }
            Format::Html => self.0.html(&mut out),
        }
    }

    /// Writes the summary for people, with at most `top` rows in each table.
    pub fn write_text(&self, top: usize, mut out: impl Write) -> io::Result<()> {
        self.0.text(&mut out, top)
    }

    /// Writes one of its [`tables`](Self::tables) as CSV.
    pub fn write_csv(&self, rows: Rows, mut out: impl Write) -> io::Result<()> {
        self.write_rows(rows, Sink::Csv(&mut out))
    }

    fn write_rows(&self, rows: Rows, sink: Sink) -> io::Result<()> {
        match self.tables().contains(&rows) {
            true => self.0.rows(rows, sink),
            false => Err(lacks(&format!("table of {}", rows.name()))),
        }
    }
}

impl<'a> From<&'a Sweep> for Report<'a> {
    fn from(sweep: &'a Sweep) -> Self {
        Self(Box::new(Swept(sweep)))
    }
}

impl<'a> From<&'a Comparison> for Report<'a> {
    fn from(comparison: &'a Comparison) -> Self {
        Self(Box::new(Compared(comparison)))
    }
}

impl<'a> From<&'a Sizing> for Report<'a> {
    fn from(sizing: &'a Sizing) -> Self {
        Self(Box::new(Upgraded(sizing)))
    }
}

impl<'a> From<&'a Optimization> for Report<'a> {
    fn from(optimization: &'a Optimization) -> Self {
        Self(Box::new(Tuned(optimization)))
    }
}

/// A shard is written as JSON alone, which `merge` reads.
impl<'a> From<&'a Shard> for Report<'a> {
    fn from(shard: &'a Shard) -> Self {
        Self(Box::new(shard))
    }
}
