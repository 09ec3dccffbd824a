//! Tables of scores, in Markdown. The one in docs/accuracy.md is also the record that the
//! regression test holds the engine to.

use std::fmt;

use anyhow::{Context, Result};
use flowplan_engine::Model;

use super::scores::case_misses;
use super::{Case, Metric, Miss, References, Score, Scores, misses, scores};

const CORNER: &str = "error in %, median / 90th percentile";

/// Linux was measured for these alone.
const LINUX_METRICS: [Metric; 3] = [Metric::Throughput, Metric::Delay, Metric::Loss];

/// Rows of scores, with a column for each of [`Metric::ALL`].
#[derive(Debug, Default)]
pub struct ScoreTable {
    /// Each with its label.
    pub rows: Vec<(String, Scores)>,
}

/// Scores both models on everything in tests/reference.
pub fn documented_table() -> Result<ScoreTable> {
    let References {
        main: cases,
        extra,
        twins: (simulated, linux),
        linux: operators,
        linux_held_out,
        ..
    } = References::load()?;
    let on_linux = |miss: &Miss| LINUX_METRICS.contains(&miss.metric);

    let mut table = ScoreTable::default();
    for (set, cases) in [
        ("Linux, held out", &linux_held_out),
        ("Linux, fitted", &operators),
    ] {
        table.add(
            &format!("{set}: refined"),
            &misses(cases, Model::Refined)?,
            |_| true,
        );
        table.add(&format!("{set}: its own noise"), &noise(cases), |_| true);
    }
    let both = by_model(&cases)?;
    table.add_models("main", &both, |_| true);
    table.add("main: ns-3's own noise", &noise(&cases), |_| true);
    table.add_models("main, fitted", &both, |miss| !miss.case.is_held_out());
    table.add_models("main, held out", &both, |miss| miss.case.is_held_out());
    table.add_models("extra", &by_model(&extra)?, |_| true);
    table.add("extra: ns-3's own noise", &noise(&extra), |_| true);
    table.add_models("against Linux", &by_model(&linux)?, on_linux);
    let simulator = linux.iter().zip(&simulated).flat_map(|(real, simulated)| {
        case_misses(real, |flow, metric| {
            let figures = &simulated.measurement.flows[flow].figures;
            metric.measured(figures).unwrap_or(0.0)
        })
    });
    table.add(
        "against Linux: ns-3",
        &simulator.collect::<Vec<_>>(),
        on_linux,
    );
    Ok(table)
}

/// The errors of the refined model and of the classic one.
fn by_model(cases: &[Case]) -> Result<[Vec<Miss<'_>>; 2]> {
    Ok([
        misses(cases, Model::Refined)?,
        misses(cases, Model::Classic)?,
    ])
}

/// A row for each family of cases, and one for them all.
pub fn family_table(misses: &[Miss]) -> ScoreTable {
    let mut table = ScoreTable::default();
    for family in misses.chunk_by(|a, b| a.case.family() == b.case.family()) {
        table.add(family[0].case.family(), family, |_| true);
    }
    table.add("all", misses, |_| true);
    table
}

/// The errors of an estimate that is off by each measurement's own noise.
fn noise(cases: &[Case]) -> Vec<Miss<'_>> {
    let mut misses = Vec::new();
    for case in cases {
        misses.extend(case_misses(case, |flow, metric| {
            let flow = &case.measurement.flows[flow];
            [&flow.figures, &flow.noise]
                .into_iter()
                .filter_map(|it| metric.measured(it))
                .sum()
        }));
    }
    misses
}

impl ScoreTable {
    fn add(&mut self, label: &str, misses: &[Miss], counts: impl Fn(&Miss) -> bool) {
        let counted = misses.iter().filter(|miss| counts(miss));
        self.rows.push((label.to_owned(), scores(counted)));
    }

    fn add_models(&mut self, set: &str, both: &[Vec<Miss>; 2], counts: impl Fn(&Miss) -> bool) {
        for (model, misses) in ["refined", "classic"].into_iter().zip(both) {
            self.add(&format!("{set}: {model}"), misses, &counts);
        }
    }

    /// The scores of the row with this label.
    pub fn row(&self, label: &str) -> Option<Scores> {
        self.rows.iter().find(|row| row.0 == label).map(|row| row.1)
    }

    /// Reads the table of scores in a page.
    pub fn from_page(page: &str) -> Result<Self> {
        let (_, table, _) = split_page(page)?;
        let row = |line: &str| {
            let mut cells = line.split('|').skip(1).map(str::trim);
            let label = cells.next().unwrap_or_default().to_owned();
            (
                label,
                Metric::ALL.map(|_| cells.next().and_then(parse_score)),
            )
        };
        Ok(Self {
            rows: table.lines().skip(2).map(row).collect(),
        })
    }

    /// The page with this in place of its table of scores.
    pub fn put_in_page(&self, page: &str) -> Result<String> {
        let (before, _, after) = split_page(page)?;
        Ok(format!("{before}{self}{after}"))
    }
}

/// The text before the table, the table, and the text after it.
fn split_page(page: &str) -> Result<(&str, &str, &str)> {
    let start = page
        .find(&format!("| {CORNER}"))
        .context("the page has no table of scores")?;
    let (before, rest) = page.split_at(start);
    let (table, after) = rest.split_at(rest.find("\n\n").map_or(rest.len(), |end| end + 1));
    Ok((before, table, after))
}

fn parse_score(cell: &str) -> Option<Score> {
    let (median, p90) = cell.split_once(" / ")?;
    Some(Score {
        median: median.parse().ok()?,
        p90: p90.parse().ok()?,
    })
}

impl fmt::Display for ScoreTable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line = |label: &str, cells: [String; Metric::ALL.len()]| {
            write!(out, "| {label:width$} |", width = CORNER.len())?;
            cells
                .iter()
                .try_for_each(|cell| write!(out, " {cell:>14} |"))?;
            writeln!(out)
        };
        line(
            CORNER,
            Metric::ALL.map(|metric| metric.heading().to_owned()),
        )?;
        line(
            &"-".repeat(CORNER.len()),
            Metric::ALL.map(|_| format!("{:->14}", ":")),
        )?;
        let cell = |score: Option<Score>| {
            score.map_or_else(
                || "-".to_owned(),
                |score| format!("{:.1} / {:.1}", score.median, score.p90),
            )
        };
        self.rows
            .iter()
            .try_for_each(|(label, scores)| line(label, scores.map(cell)))
    }
}
