//! A comparison, in every format.

mod data;
mod findings;
mod text;

use std::collections::BTreeSet;
use std::io::{self, Write};

use flowplan_engine::Verdict;
use flowplan_planning::{Comparison, Side, Sweep};

use crate::figures::Source;
use crate::html;
use crate::record::Sink;
use crate::report::{Document, Rows};
use crate::summary::{Summary, Totals};
use crate::sweep::Swept;

/// A comparison, to be written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Compared<'a>(pub &'a Comparison);

/// Whether figures are those of the intact network, or the worst under the failures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    Intact,
    Failures,
}

/// One class on one side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ClassRow<'a> {
    pub class: &'a str,
    pub side: &'a Side,
    pub condition: Condition,
    pub totals: Totals,
}

impl<'a> Compared<'a> {
    /// What a reader must know before trusting the figures, one sentence each.
    pub(crate) fn caveats(&self) -> Vec<String> {
        let of_side = |side: &'a Side| {
            let warnings = Swept(&side.sweep).caveats().into_iter();
            warnings.map(move |warning| format!("{}: {warning}", side.name))
        };
        let is_uneven = self
            .0
            .sides
            .iter()
            .any(|side| checked_slas(side) != checked_slas(self.baseline()));
        let uneven = "the sides differ in the number of SLAs that are checked, and one with fewer has fewer to miss";
        let uneven = is_uneven.then(|| uneven.to_owned());
        uneven
            .into_iter()
            .chain(self.0.sides.iter().flat_map(of_side))
            .collect()
    }

    /// The side that the others are set against.
    pub(crate) fn baseline(&self) -> &'a Side {
        &self.0.sides[0]
    }

    /// Each class that has flows, on each side that has it, by condition and then by class.
    pub(crate) fn classes(&self) -> Vec<ClassRow<'a>> {
        let mut rows = Vec::new();
        for side in &self.0.sides {
            for (condition, sweep) in conditions(side) {
                let classes = sweep.network().classes().iter().zip(summary(sweep).classes);
                rows.extend(classes.filter(|(_, totals)| totals.flows > 0).map(
                    |(class, totals)| ClassRow {
                        class: &class.name,
                        side,
                        condition,
                        totals,
                    },
                ));
            }
        }
        let mut seen = BTreeSet::new();
        let order: Vec<_> = rows
            .iter()
            .map(|row| row.class)
            .filter(|&class| seen.insert(class))
            .collect();
        rows.sort_by_cached_key(|row| {
            let position = order.iter().position(|&class| class == row.class);
            (row.condition == Condition::Failures, position)
        });
        rows
    }
}

/// The intact network, then the failures if there are any.
fn conditions(side: &Side) -> Vec<(Condition, &Sweep)> {
    match &side.intact {
        Some(intact) => vec![
            (Condition::Intact, intact),
            (Condition::Failures, &side.sweep),
        ],
        None => vec![(Condition::Intact, &side.sweep)],
    }
}

fn checked_slas(side: &Side) -> usize {
    let all = summary(&side.sweep).all;
    all.sla_met + all.sla_missed
}

/// Cuts are counted, and kept out of the figures: one spur would make the loss 100% on every side.
fn summary(sweep: &Sweep) -> Summary {
    let swept = Swept(sweep);
    Summary::of(sweep.network(), swept.is_one_scenario(), |flow| {
        swept.figures(flow, sweep.flow(flow).connected())
    })
}

impl Document for Compared<'_> {
    fn tables(&self) -> &'static [Rows] {
        Rows::OF_COMPARISON
    }

    fn rows(&self, rows: Rows, sink: Sink) -> io::Result<()> {
        self.write_rows(rows, sink)
    }

    fn text(&self, out: &mut dyn Write, limit: usize) -> io::Result<()> {
        self.write_text(out, limit)
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_json(out)
    }

    fn html(&self, out: &mut dyn Write) -> io::Result<()> {
        html::write_comparison(out, self.0)
    }

    fn findings(&self) -> Vec<String> {
        self.answer()
    }

    fn warnings(&self) -> Vec<String> {
        self.caveats()
    }

    fn missed(&self) -> String {
        let missing = self
            .0
            .sides
            .iter()
            .filter(|side| side.sweep.verdict() == Verdict::Missed);
        let names: Vec<_> = missing.map(|side| side.name.as_str()).collect();
        format!("an SLA is missed with {}", names.join(", "))
    }

    fn converged(&self) -> bool {
        self.0.converged()
    }

    fn verdict(&self) -> Verdict {
        self.0.verdict()
    }
}
