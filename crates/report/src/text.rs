//! What the texts of all results share.

use std::io::{self, Write};

use flowplan_engine::{Figure, Verdict};
use flowplan_topology::FlowId;
use flowplan_topology::metric::Aggregation;

use crate::figures::{Figures, Source, limited_metrics};
use crate::summary::Totals;
use crate::table::Column::{self, Left, Right};
use crate::table::Table;
use crate::units::{self, ABSENT, count, percent, rate};
use crate::{phrases, safe, summary};

/// The most missed terms that a cell spells out.
const MISSES_SHOWN: usize = 2;

/// Writes the lines that a text opens with.
pub(crate) fn opening(out: &mut dyn Write, title: String, findings: Vec<String>) -> io::Result<()> {
    ([title].iter().chain(&findings)).try_for_each(|line| writeln!(out, "{}", safe::line(line)))
}

/// Writes titled tables of at most so many rows, and remembers whether any was cut short.
pub(crate) struct Sections<'a> {
    out: &'a mut dyn Write,
    limit: usize,
    is_cut_short: bool,
}

impl<'a> Sections<'a> {
    pub fn new(out: &'a mut dyn Write, limit: usize) -> Self {
        Self {
            out,
            limit,
            is_cut_short: false,
        }
    }

    /// `table` is given the number of rows to show, of the `rows` that there are.
    pub fn add(
        &mut self,
        title: &str,
        rows: usize,
        table: impl FnOnce(usize) -> Table,
    ) -> io::Result<()> {
        let shown = rows.min(self.limit);
        self.is_cut_short |= shown < rows;
        match shown {
            0 => Ok(()),
            _ if shown == rows => write!(self.out, "\n{title}\n{}", table(shown)),
            _ => write!(
                self.out,
                "\n{title} ({} of {})\n{}",
                count(shown),
                count(rows),
                table(shown)
            ),
        }
    }

    pub fn end(self) -> io::Result<()> {
        match self.is_cut_short {
            true => writeln!(
                self.out,
                "\nFor more: --top N, --all, or --format json, csv or html."
            ),
            false => Ok(()),
        }
    }
}

fn figure_cells(figures: Figures) -> impl Iterator<Item = String> {
    limited_metrics().map(move |metric| match figures.get(metric) {
        // The row says so once.
        Figure::Unreachable => ABSENT.to_owned(),
        figure => units::figure(metric, figure),
    })
}

/// A table of classes, whose rows start with the `leading` columns and end with [`class_cells`].
pub(crate) fn class_table(leading: &[Column]) -> Table {
    let heading = |metric: flowplan_engine::Metric| match (metric.info(), metric.more_is_better()) {
        (info, _) if info.aggregation == Aggregation::Sum => info.heading.to_owned(),
        (info, true) => format!("min {}", info.heading),
        (info, false) => format!("max {}", info.heading),
    };
    let headings: Vec<_> = limited_metrics().map(heading).collect();
    let totals = ["flows", "cut off", "SLA met", "lost"].map(Right);
    let figures = headings.iter().map(|heading| Right(heading));
    Table::new(leading.iter().copied().chain(totals).chain(figures))
}

pub(crate) fn class_cells(totals: &Totals) -> impl Iterator<Item = String> + use<> {
    let some = |flows: usize, cell: String| if flows > 0 { cell } else { ABSENT.to_owned() };
    let lost = totals
        .notable_loss()
        .map(|(lost, share)| format!("{} ({})", rate(lost), percent(share)));
    let cells = [
        count(totals.flows),
        some(totals.unreachable, count(totals.unreachable)),
        some(
            totals.with_sla(),
            format!("{}/{}", count(totals.sla_met), count(totals.with_sla())),
        ),
        lost.unwrap_or(ABSENT.to_owned()),
    ];
    cells.into_iter().chain(figure_cells(totals.figures))
}

/// The `limit` worst flows, each with `notes` under these headings after its figures.
pub(crate) fn flow_table<const N: usize>(
    source: &impl Source,
    limit: usize,
    headings: [&str; N],
    notes: impl Fn(FlowId) -> [String; N],
) -> Table {
    let network = source.network();
    let figures = limited_metrics().map(|metric| Right(metric.info().heading));
    let columns = [Left("flow"), Left("class")].into_iter().chain(figures);
    let mut table = Table::new(columns.chain([Left("SLA")]).chain(headings.map(Left)));
    for id in summary::worst_flows(source, limit) {
        let class = &network.classes()[network.flows()[id.index()].class.index()];
        let names = [network.flow_name(id).to_string(), class.name.clone()];
        let cells = names
            .into_iter()
            .chain(figure_cells(source.flow(id).figures));
        table.row(cells.chain([sla_cell(source, id)]).chain(notes(id)));
    }
    table.without_empty_columns()
}

fn sla_cell(source: &impl Source, flow: FlowId) -> String {
    match source.flow(flow).verdict {
        None => ABSENT.to_owned(),
        Some(Verdict::Missed) => {
            let misses = source.misses(flow).into_iter().enumerate();
            let words = misses.map(|(position, miss)| match position {
                ..MISSES_SHOWN => phrases::sla_miss(miss),
                _ => miss.term.name().to_owned(),
            });
            format!("MISSED {}", words.collect::<Vec<_>>().join(", "))
        }
        Some(verdict) => verdict.name().to_owned(),
    }
}
