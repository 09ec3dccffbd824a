//! A comparison as JSON and CSV.

use std::io::{self, Write};

use flowplan_planning::{FlowChange, Side};
use flowplan_topology::FlowId;

use super::{ClassRow, Compared, Condition, summary};
use crate::figures::{Source, limited_metrics};
use crate::record;
use crate::record::{JsonDocument, Record, Sink, Text};
use crate::report::Rows;
use crate::rows::{self, FlowIdentity};
use crate::summary::Totals;
use crate::sweep::{Connected, Swept};

struct SideRow<'a>(&'a Side, Totals);

record!(SideRow<'_>, |row| {
    name: row.0.name.as_str(),
    network: row.0.sweep.network().name(),
    scenarios: row.0.sweep.outcomes().len(),
    converged: row.0.sweep.converged(),
    flows: row.1.flows,
    unreachable_flows: row.1.unreachable,
    slas_met: row.1.sla_met,
    slas_missed: row.1.sla_missed,
    slas_unchecked: row.1.sla_unchecked,
    severity: row.0.severity,
    rank: row.0.rank,
});

record!(ClassRow<'_>, |row| {
    class: row.class,
    side: row.side.name.as_str(),
    condition: if row.condition == Condition::Intact { "intact" } else { "failures" },
    flows: row.totals.flows,
    unreachable_flows: row.totals.unreachable,
    slas_met: row.totals.sla_met,
    slas_missed: row.totals.sla_missed,
});

struct ClassFigures(Totals);

record!(ClassFigures, |row| for metric in limited_metrics() => metric.column(), row.0.figures.value(metric));

struct ClassStatus(Totals);

record!(ClassStatus, |row| {
    slas_unchecked: row.0.sla_unchecked,
    overloaded: row.0.figures.is_overloaded(),
    lost_bps: row.0.lost_bps,
});

fn class_row(row: ClassRow<'_>) -> impl Record {
    (row, (ClassFigures(row.totals), ClassStatus(row.totals)))
}

fn side_row(side: &Side) -> SideRow<'_> {
    SideRow(side, summary(&side.sweep).all)
}

struct OnSide<'a>(&'a Side);

record!(OnSide<'_>, |row| { side: row.0.name.as_str() });

/// A flow on one side; the baseline's have no change.
#[derive(Clone, Copy)]
struct FlowOnSide<'a> {
    side: &'a Side,
    flow: FlowId,
    change: Option<&'a FlowChange>,
}

record!(FlowOnSide<'_>, |row| {
    scenario: Text(row.side.sweep.case(row.side.sweep.flow(row.flow).scenario())),
    change: row.change.map(|change| change.change.name()),
    changed_most: row.change.and_then(|change| change.figure).map(|figure| figure.column()),
});

/// A flow that one side has and the other lacks.
#[derive(Clone, Copy)]
struct Unmatched<'a> {
    flow: FlowIdentity<'a>,
    only_in: &'a Side,
    missing_from: &'a Side,
}

record!(Unmatched<'_>, |row| {
    only_in: row.only_in.name.as_str(),
    missing_from: row.missing_from.name.as_str(),
});

impl<'a> Compared<'a> {
    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let sides = &self.0.sides;
        let mut json = JsonDocument::begin(out)?;
        Swept(&self.baseline().sweep).write_study(&mut json)?;
        json.field("converged", self.0.converged())?;
        json.field("sla_verdict", self.0.verdict().name())?;
        let warnings = self.caveats();
        json.field(
            "warnings",
            record::List(warnings.iter().map(String::as_str)),
        )?;
        json.rows("sides", sides.len(), |index| side_row(&sides[index]))?;
        let classes = self.classes();
        json.rows("classes", classes.len(), |index| class_row(classes[index]))?;
        let unmatched = self.unmatched();
        json.rows("unmatched_flows", unmatched.len(), |index| {
            (unmatched[index].flow, unmatched[index])
        })?;
        let flows = self.flows();
        json.rows("flows", flows.len(), |index| flow_row(flows[index]))?;
        let links = self.links();
        json.rows("links", links.len(), |index| link_row(links[index]))?;
        json.end()
    }

    pub(super) fn write_rows(&self, rows: Rows, sink: Sink) -> io::Result<()> {
        match rows {
            Rows::Flows => {
                let flows = self.flows();
                sink.rows(flows.len(), |index| flow_row(flows[index]))
            }
            Rows::Links => {
                let links = self.links();
                sink.rows(links.len(), |index| link_row(links[index]))
            }
            Rows::Sides => sink.rows(self.0.sides.len(), |index| side_row(&self.0.sides[index])),
            _ => {
                let classes = self.classes();
                sink.rows(classes.len(), |index| class_row(classes[index]))
            }
        }
    }

    fn flows(&self) -> Vec<FlowOnSide<'a>> {
        let side = self.baseline();
        let baseline = (side.sweep.flows()).map(|(flow, _)| FlowOnSide {
            side,
            flow,
            change: None,
        });
        let others = self.changes().filter_map(|(side, change)| {
            Some(FlowOnSide {
                side,
                flow: change.after?,
                change: Some(change),
            })
        });
        baseline.chain(others).collect()
    }

    fn unmatched(&self) -> Vec<Unmatched<'a>> {
        let unmatched = self.changes().filter_map(|(side, change)| {
            let (flow, only_in, missing_from) = match (change.before, change.after) {
                (Some(flow), None) => (flow, self.baseline(), side),
                (None, Some(flow)) => (flow, side, self.baseline()),
                _ => return None,
            };
            let flow = FlowIdentity(only_in.sweep.network(), flow);
            Some(Unmatched {
                flow,
                only_in,
                missing_from,
            })
        });
        unmatched.collect()
    }

    fn changes(&self) -> impl Iterator<Item = (&'a Side, &'a FlowChange)> + use<'a> {
        let sides = self.0.sides.iter();
        sides.flat_map(|side| side.flows.iter().map(move |change| (side, change)))
    }

    fn links(&self) -> Vec<(&'a Side, usize)> {
        let of_side = |side: &'a Side| {
            (0..side.sweep.network().interfaces().len()).map(move |index| (side, index))
        };
        self.0.sides.iter().flat_map(of_side).collect()
    }
}

fn flow_row(row: FlowOnSide) -> impl Record {
    let sweep = &row.side.sweep;
    let identity = (OnSide(row.side), FlowIdentity(sweep.network(), row.flow));
    let notes = (row, Connected(sweep.flow(row.flow)));
    (identity, rows::flow_row(Swept(sweep).flow(row.flow), notes))
}

fn link_row((side, interface): (&Side, usize)) -> impl Record {
    (OnSide(side), Swept(&side.sweep).link_row(interface))
}
