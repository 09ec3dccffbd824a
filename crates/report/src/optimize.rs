//! An optimisation, in every format.

use std::io::{self, Write};

use flowplan_engine::Verdict;
use flowplan_optimize::{Edit, Figures, Objective, Optimization, Stopped, Tuning};

use crate::record::{JsonDocument, List, Object, Sink};
use crate::report::{Document, Rows};
use crate::summary::Summary;
use crate::sweep::Swept;
use crate::table::Column::{Left, Right};
use crate::table::Table;
use crate::text::{self, Sections};
use crate::units::{self, counted, percent};
use crate::{html, phrases, record};

/// An optimisation, to be written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuned<'a>(pub &'a Optimization);

pub(crate) struct ChangeRow<'a>(pub &'a Edit);

record!(ChangeRow<'_>, |row| {
    subject: row.0.subject.as_str(),
    setting: row.0.setting,
    before: row.0.before.as_str(),
    after: row.0.after.as_str(),
});

struct FiguresRow<'a>(&'a Figures);

record!(FiguresRow<'_>, |row| {
    max_load: row.0.max_load,
    sla_violations: row.0.sla_violations as usize,
    headroom: row.0.headroom,
    sla_verdict: Swept(&row.0.sweep).verdict().name(),
    converged: row.0.sweep.converged(),
});

impl Tuned<'_> {
    pub fn description(&self) -> String {
        let given = &self.0.before.sweep;
        format!(
            "{}; {}",
            phrases::size(given.network()),
            Swept(given).description()
        )
    }

    fn headline(&self) -> String {
        let Optimization {
            edits,
            before,
            after,
            ..
        } = self.0;
        let action = match self.0.tuning {
            _ if edits.is_empty() => {
                return format!(
                    "No change to the {} was found that helps.",
                    self.0.tuning.name()
                );
            }
            Tuning::Metrics => format!("Change {}", counted(edits.len(), "metric")),
            Tuning::Segments => format!("Add {}", counted(edits.len(), "segment-routing tunnel")),
            _ => format!("Change {}", counted(edits.len(), "queue setting")),
        };
        let gain = match (self.0.objective, before.headroom, after.headroom) {
            (Objective::Utilization, ..) => {
                format!(
                    "the greatest load falls from {} to {}",
                    percent(before.max_load),
                    percent(after.max_load)
                )
            }
            (_, Some(before), Some(after)) => format!(
                "the room for growth rises from {} to {}",
                growth(before),
                growth(after)
            ),
            (_, _, Some(_)) if after.sla_violations == 0 => "no SLA is missed any more".to_owned(),
            _ if after.sla_violations < before.sla_violations => {
                format!(
                    "the SLAs missed fall from {} to {}",
                    before.sla_violations, after.sla_violations
                )
            }
            _ => "as many SLAs are missed, but by less".to_owned(),
        };
        format!("{action}: {gain}.")
    }

    fn bound(&self) -> Option<String> {
        let bound = self.0.lower_bound.filter(|&bound| bound > 0.0)?;
        let gap = (self.0.after.max_load / bound - 1.0).max(0.0);
        Some(format!(
            "Lower bound: no routing can go below {}, and the result is {:.1}% above that",
            percent(bound),
            100.0 * gap
        ))
    }

    fn search(&self) -> String {
        let end = match self.0.stopped {
            Stopped::Optimal => "until next to nothing was left to gain",
            Stopped::TimeLimit => "until the time limit",
            Stopped::Interrupted => "until it was interrupted",
            _ => "as asked",
        };
        format!(
            "Search: {} with seed {}, {end}",
            counted(self.0.steps as usize, "step"),
            self.0.seed
        )
    }

    fn sides(&self) -> [(&'static str, &Figures); 2] {
        [("before", &self.0.before), ("after", &self.0.after)]
    }

    fn figure_table(&self) -> Table {
        let mut table = Table::new([
            Left(""),
            Right("greatest load"),
            Right("SLAs missed"),
            Right("room for growth"),
        ]);
        for (side, figures) in self.sides() {
            let is_checked = Swept(&figures.sweep).verdict() != Verdict::Unchecked;
            let missed = if is_checked {
                units::count(figures.sla_violations as usize)
            } else {
                units::ABSENT.to_owned()
            };
            table.row([
                side.to_owned(),
                percent(figures.max_load),
                missed,
                units::optional(figures.headroom, growth),
            ]);
        }
        table.without_empty_columns()
    }

    fn class_table(&self) -> Table {
        let mut table = text::class_table(&[Left("class"), Left("")]);
        let summaries = self
            .sides()
            .map(|(side, figures)| (side, Summary::new(&Swept(&figures.sweep))));
        for (index, class) in self.0.network().classes().iter().enumerate() {
            for (side, summary) in summaries
                .iter()
                .filter(|(_, summary)| summary.classes[index].flows > 0)
            {
                table.row(
                    [class.name.clone(), (*side).to_owned()]
                        .into_iter()
                        .chain(text::class_cells(&summary.classes[index])),
                );
            }
        }
        table.without_empty_columns()
    }
}

fn growth(factor: f64) -> String {
    format!("x{factor:.3}")
}

impl Document for Tuned<'_> {
    fn tables(&self) -> &'static [Rows] {
        Rows::OF_OPTIMIZATION
    }

    fn rows(&self, rows: Rows, sink: Sink) -> io::Result<()> {
        match rows {
            Rows::Changes => sink.rows(self.0.edits.len(), |index| ChangeRow(&self.0.edits[index])),
            _ => Swept(&self.0.after.sweep).write_rows(rows, sink),
        }
    }

    fn text(&self, out: &mut dyn Write, limit: usize) -> io::Result<()> {
        text::opening(
            out,
            format!("{}: {}", self.0.network().name(), self.description()),
            self.findings(),
        )?;
        write!(
            out,
            "\n{}\nClasses, each figure at its worst\n{}",
            self.figure_table(),
            self.class_table()
        )?;
        let mut sections = Sections::new(out, limit);
        sections.add("Changes", self.0.edits.len(), |rows| {
            let mut table = Table::new(["of", "setting", "before", "after"].map(Left));
            for edit in &self.0.edits[..rows] {
                table.row([&edit.subject, edit.setting, &edit.before, &edit.after]);
            }
            table
        })?;
        sections.end()
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let (result, swept) = (self.0, Swept(&self.0.after.sweep));
        let mut json = JsonDocument::begin(out)?;
        json.field("network", result.network().name())?;
        swept.write_study(&mut json)?;
        json.field("change", result.tuning.name())?;
        json.field("objective", result.objective.name())?;
        json.field("seed", result.seed as usize)?;
        json.field("steps", result.steps as usize)?;
        json.field("stopped", result.stopped.name())?;
        json.field("converged", self.converged())?;
        json.field("warnings", List(self.warnings().iter().map(String::as_str)))?;
        json.field("lower_bound", result.lower_bound)?;
        json.field("before", Object(FiguresRow(&result.before)))?;
        json.field("after", Object(FiguresRow(&result.after)))?;
        json.rows("changes", result.edits.len(), |index| {
            ChangeRow(&result.edits[index])
        })?;
        swept.write_scenarios(&mut json)?;
        json.end()
    }

    fn html(&self, out: &mut dyn Write) -> io::Result<()> {
        html::write_optimization(out, *self)
    }

    fn findings(&self) -> Vec<String> {
        let verified = Swept(&self.0.after.sweep)
            .verdicts()
            .into_iter()
            .map(|finding| format!("  {finding}"));
        let heading = "A fresh sweep of the result finds:".to_owned();
        ([self.headline()].into_iter().chain(self.bound()))
            .chain([self.search(), heading])
            .chain(verified)
            .collect()
    }

    fn warnings(&self) -> Vec<String> {
        Swept(&self.0.after.sweep).caveats()
    }

    fn missed(&self) -> String {
        Swept(&self.0.after.sweep).missed()
    }

    fn converged(&self) -> bool {
        self.0.after.sweep.converged()
    }

    fn verdict(&self) -> Verdict {
        Swept(&self.0.after.sweep).verdict()
    }
}
