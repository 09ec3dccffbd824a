//! The page of a comparison: the sides next to each other, and the flows that gain and lose.

use std::io::{self, Write};

use flowplan_engine::Verdict;
use flowplan_planning::{Change, Comparison, FlowChange, Side};
use flowplan_topology::FlowId;

use super::classes::totals_row;
use super::metrics::Shown;
use super::{Answer, MAX_ROWS, Page, Tone, growth};
use crate::compare::{ClassRow, Compared, Condition};
use crate::record;
use crate::record::Text;
use crate::record::compact::{Members, Rows};
use crate::sweep::Swept;

struct ClassOnSide<'a>(&'a ClassRow<'a>);

record!(ClassOnSide<'_>, |row| {
    name: row.0.class,
    side: row.0.side.name.as_str(),
    failures: row.0.condition == Condition::Failures,
});

struct Ranked<'a>(&'a Side);

record!(Ranked<'_>, |row| { rank: row.0.rank, severity: row.0.severity });

struct ChangeRow<'a> {
    baseline: &'a Side,
    side: &'a Side,
    position: usize,
    change: &'a FlowChange,
}

impl ChangeRow<'_> {
    fn name(&self) -> Option<String> {
        let name = |side: &Side, flow| side.sweep.network().flow_name(flow).to_string();
        let after = self.change.after.map(|flow| name(self.side, flow));
        after.or_else(|| Some(name(self.baseline, self.change.before?)))
    }
}

fn verdict(side: &Side, flow: Option<FlowId>) -> Option<&'static str> {
    side.sweep.flow(flow?).verdict().map(Verdict::name)
}

record!(ChangeRow<'_>, |row| {
    side: row.position,
    name: row.name().map(Text),
    id: row.change.after.map(FlowId::index),
    change: row.change.change.name(),
    figure: row.change.figure.map(|figure| figure.column()),
    before: row.change.figure.map(|metric| Shown(metric, row.change.values[0])),
    after: row.change.figure.map(|metric| Shown(metric, row.change.values[1])),
    verdict_before: verdict(row.baseline, row.change.before),
    verdict_after: verdict(row.side, row.change.after),
});

/// Writes the page of a comparison.
pub(crate) fn write_comparison(out: &mut dyn Write, comparison: &Comparison) -> io::Result<()> {
    let (compared, sides) = (Compared(comparison), &comparison.sides);
    let mut page = Page::for_views(sides.len());
    for side in sides {
        page.add_worst_case(&side.name, &side.sweep)?;
    }
    let classes = compared.classes();
    let classes = classes
        .iter()
        .map(|row| (ClassOnSide(row), totals_row(row.totals)));
    let (changes, all_changes) = changes(sides);
    let study = Members::new()
        .with("kind", "compare")
        .with("classes", Rows::of(classes))
        .with("sides", Rows::of(sides.iter().map(Ranked)))
        .with("growth", growth::rows(sides))
        .with(
            "studied_growth",
            record::List(sides[0].sweep.scenarios().study().growth.iter().copied()),
        )
        .with("change_count", all_changes)
        .with("changes", changes);
    let names: Vec<_> = sides.iter().map(|side| side.name.as_str()).collect();
    let subtitle = Swept(&compared.baseline().sweep).description();
    let best = &compared.ranking()[0].sweep;
    let tone = match (best.verdict(), comparison.converged()) {
        (Verdict::Met, true) => Tone::Good,
        (_, true) => Tone::Neutral,
        (_, false) => Tone::Bad,
    };
    let answer = Answer::new(
        &names.join(" vs "),
        &subtitle,
        tone,
        &compared.answer(),
        &compared.caveats(),
    );
    page.write(out, &answer, study)
}

/// The greatest changes of each kind on each side, and how many changes there are in all.
fn changes(sides: &[Side]) -> (Rows, usize) {
    let kinds = [
        Change::Worse,
        Change::Better,
        Change::Added,
        Change::Removed,
    ];
    let (mut rows, mut all) = (Rows::new(), 0);
    for kind in kinds {
        for (position, side) in sides.iter().enumerate().skip(1) {
            let flows = side.flows_that_are(kind);
            all += flows.len();
            for change in flows.into_iter().take(MAX_ROWS / (sides.len() - 1) / 2) {
                rows.push(&ChangeRow {
                    baseline: &sides[0],
                    side,
                    position,
                    change,
                });
            }
        }
    }
    (rows, all)
}
