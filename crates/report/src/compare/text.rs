//! A comparison for people: the classes side by side, then the flows that gain and lose most.

use std::io::{self, Write};

use flowplan_engine::Verdict;
use flowplan_planning::{Change, FlowChange, FlowWorst, Side};

use super::{ClassRow, Compared, Condition};
use crate::rows::node_name;
use crate::safe;
use crate::sweep::Swept;
use crate::table::Column::{Left, Right};
use crate::table::Table;
use crate::text::{self, Sections};
use crate::units::{self, ABSENT};

impl Compared<'_> {
    /// Writes a summary and the classes, then at most `limit` flows of each kind for each side.
    pub(super) fn write_text(&self, out: &mut dyn Write, limit: usize) -> io::Result<()> {
        let names: Vec<_> = self.0.sides.iter().map(|side| side.name.as_str()).collect();
        let title = format!(
            "{}: {}",
            names.join(" vs "),
            Swept(&self.baseline().sweep).description()
        );
        text::opening(out, title, self.answer())?;
        for rows in self
            .classes()
            .chunk_by(|one, other| one.condition == other.condition)
        {
            let title = match rows[0].condition {
                Condition::Intact => "Classes, intact",
                Condition::Failures => {
                    "Classes under the failures, with each flow at its worst while it has a path"
                }
            };
            write!(out, "\n{title}\n{}", class_table(rows))?;
        }
        (self.0.sides.iter().skip(1)).try_for_each(|side| self.write_flows(out, side, limit))
    }

    fn write_flows(&self, out: &mut dyn Write, side: &Side, limit: usize) -> io::Result<()> {
        let (name, baseline) = (safe::line(&side.name), safe::line(&self.baseline().name));
        let sections = [
            (
                Change::Better,
                format!("Flows that gain most with {name}, against {baseline}"),
            ),
            (
                Change::Worse,
                format!("Flows that lose most with {name}, against {baseline}"),
            ),
            (
                Change::Added,
                format!("Flows only in {name}, and not in {baseline}"),
            ),
            (
                Change::Removed,
                format!("Flows only in {baseline}, and not in {name}"),
            ),
        ];
        if side.flows.iter().all(|flow| flow.change == Change::Same) {
            writeln!(
                out,
                "\nNo flow gains or loses with {name}, against {baseline}."
            )?;
        }
        let mut tables = Sections::new(out, limit);
        sections.into_iter().try_for_each(|(change, title)| {
            let flows = side.flows_that_are(change);
            tables.add(&title, flows.len(), |rows| {
                self.flow_table(side, &flows[..rows])
            })
        })
    }

    fn flow_table(&self, side: &Side, changes: &[&FlowChange]) -> Table {
        let baseline = self.baseline();
        let names = ["flow", "class", "ends", "figure"].map(Left).into_iter();
        let mut table =
            Table::new(names.chain([Right(&baseline.name), Right(&side.name), Left("SLA")]));
        for change in changes {
            let places = [(baseline, change.before), (side, change.after)];
            let found = places.map(|(side, flow)| Some((&side.sweep, flow?)));
            let Some((sweep, id)) = found[1].or(found[0]) else {
                continue;
            };
            let (network, flow) = (sweep.network(), &sweep.network().flows()[id.index()]);
            let worst = found.map(|found| found.map(|(sweep, flow)| sweep.flow(flow)));
            let cell = |value| change.figure.map(|figure| units::figure(figure, value));
            let [before, after] = change.values.map(|value| cell(value).unwrap_or_default());
            let mut verdicts: Vec<_> = worst.into_iter().flatten().map(verdict).collect();
            verdicts.dedup();
            let ends = [flow.from, flow.to].map(|node| node_name(network, node));
            let is_one_sided = found.iter().any(Option::is_none);
            table.row([
                network.flow_name(id).to_string(),
                network.classes()[flow.class.index()].name.clone(),
                if is_one_sided {
                    ends.join(" -> ")
                } else {
                    String::new()
                },
                change
                    .figure
                    .map_or("", |metric| metric.info().name)
                    .to_owned(),
                before,
                after,
                verdicts.join(" -> "),
            ]);
        }
        table.without_empty_columns()
    }
}

fn class_table(rows: &[ClassRow]) -> Table {
    let mut table = text::class_table(&[Left("class"), Left("side")]);
    for class in rows.chunk_by(|one, other| one.class == other.class) {
        for (position, row) in class.iter().enumerate() {
            let names = [if position == 0 { row.class } else { "" }, &row.side.name];
            table.row(
                names
                    .map(str::to_owned)
                    .into_iter()
                    .chain(text::class_cells(&row.totals)),
            );
        }
    }
    table.without_empty_columns()
}

fn verdict(worst: FlowWorst) -> &'static str {
    match worst.verdict() {
        _ if !worst.reachable() => "CUT OFF",
        Some(Verdict::Missed) => "MISSED",
        Some(verdict) => verdict.name(),
        None => ABSENT,
    }
}
