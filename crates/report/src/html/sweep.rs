//! The page of a sweep: the worst case, and the worst scenarios in full.

use std::io::{self, Write};

use flowplan_planning::{Outcome, Sweep};

use super::{Answer, MAX_ROWS, Page, Tone};
use crate::record::compact::{Members, Rows};
use crate::record::{List, Text};
use crate::sweep::Swept;
use crate::{bottlenecks, phrases, record};

/// The scenarios shown in full have about this many flows and interfaces together.
const ROWS_IN_FULL: usize = 25_000;
const MIN_SCENARIOS_IN_FULL: usize = 4;
const MAX_SCENARIOS_IN_FULL: usize = 24;

struct ScenarioRow<'a>(&'a Sweep, &'a Outcome);

record!(ScenarioRow<'_>, |row| {
    id: row.1.scenario(),
    name: Text(row.0.case(row.1.scenario())),
    converged: row.1.converged,
    sla_violations: row.1.sla_violations as usize,
    unreachable_flows: row.1.unreachable_flows as usize,
    end_down_flows: row.1.end_down_flows as usize,
    max_load: row.1.max_load,
    lost_bps: row.1.lost_bps,
    busiest: row.1.busiest().map(|interface| interface.index()),
});

struct HeadroomRow(String, Option<f64>, String);

record!(HeadroomRow, |row| { failure: row.0.as_str(), growth: row.1, first_limit: row.2.as_str() });

/// The scenarios of one time, the intact network first.
struct TimeRow<'a>(&'a Sweep, &'a [Outcome]);

impl TimeRow<'_> {
    fn worst(&self) -> &Outcome {
        let greater = |a: &'_ &Outcome, b: &'_ &Outcome| a.max_load.total_cmp(&b.max_load);
        self.1.iter().rev().max_by(greater).unwrap_or(&self.1[0])
    }
}

record!(TimeRow<'_>, |row| {
    time: row.0.case(row.1[0].scenario()).time_name(),
    intact: row.1[0].max_load,
    worst: row.worst().max_load,
    scenario: Text(row.0.case(row.worst().scenario())),
});

/// At the greatest growth. A long series keeps the busiest of each run of times.
fn time_rows(sweep: &Sweep) -> Rows {
    const MAX_TIMES: usize = 2_100;
    let (scenarios, outcomes) = (sweep.scenarios(), sweep.outcomes());
    let times = sweep
        .network()
        .series()
        .map_or(0, |series| series.times().len());
    let last_growth = &outcomes[outcomes.len() - scenarios.per_growth()..];
    let rows = last_growth.chunks(scenarios.per_time()).take(times);
    let rows: Vec<_> = rows.map(|outcomes| TimeRow(sweep, outcomes)).collect();
    let runs = rows.chunks(times.div_ceil(MAX_TIMES).max(1));
    let busiest = runs.filter_map(|run| {
        run.iter()
            .max_by(|a, b| a.worst().max_load.total_cmp(&b.worst().max_load))
    });
    Rows::of(busiest.map(|row| TimeRow(row.0, row.1)))
}

/// Writes the page of a sweep.
pub(crate) fn write_sweep(out: &mut dyn Write, sweep: &Sweep) -> io::Result<()> {
    let (swept, network) = (Swept(sweep), sweep.network());
    let worst = sweep.worst_scenarios();
    let in_full = scenarios_in_full(sweep, &worst);
    let mut page = Page::for_views(1 + in_full.len());
    page.add_worst_case("worst case", sweep)?;
    for &number in &in_full {
        page.add_scenario(sweep, number)?;
    }

    let scenarios = worst
        .iter()
        .take(MAX_ROWS)
        .map(|row| ScenarioRow(sweep, row));
    let headrooms = sweep
        .headrooms()
        .into_iter()
        .take(MAX_ROWS)
        .map(|(case, headroom)| {
            HeadroomRow(
                case.to_string(),
                headroom.growth,
                swept.first_limit(headroom),
            )
        });
    let troubled = worst.iter().filter(|outcome| outcome.has_trouble());
    let troubled = troubled.count();
    let study = Members::new()
        .with("kind", "sweep")
        .with("scenario_count", worst.len())
        .with("troubled_scenarios", troubled)
        .with("scenarios", Rows::of(scenarios))
        .with("scenarios_in_full", List(in_full))
        .with("times", time_rows(sweep))
        .with("headrooms", Rows::of(headrooms));
    let subtitle = format!(
        "{}; {}",
        phrases::size_and_policy(network),
        swept.description()
    );
    let places = bottlenecks::find(&swept);
    let tone = Tone::of(!places.is_empty(), sweep.verdict(), sweep.converged());
    let answer = Answer::new(
        network.name(),
        &subtitle,
        tone,
        &swept.answer(&places),
        &swept.caveats(),
    );
    page.write(out, &answer, study)
}

/// The intact network, then the worst scenarios, as far as the network's size leaves room.
fn scenarios_in_full(sweep: &Sweep, worst: &[&Outcome]) -> Vec<usize> {
    let rows = sweep.network().flows().len() + sweep.network().interfaces().len();
    let room = (ROWS_IN_FULL / rows.max(1)).clamp(MIN_SCENARIOS_IN_FULL, MAX_SCENARIOS_IN_FULL);
    let failures = worst
        .iter()
        .map(|outcome| outcome.scenario())
        .filter(|&n| n > 0);
    [0].into_iter().chain(failures).take(room).collect()
}
