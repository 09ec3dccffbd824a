//! Each class's figures against the growth of the traffic, for the charts of a comparison.

use flowplan_engine::{Scenario, Solver};
use flowplan_planning::Side;
use flowplan_topology::When;

use super::classes::totals_row;
use crate::record;
use crate::record::compact::Rows;
use crate::solve::Solved;
use crate::summary::Summary;

/// The factors of a study that does not name enough of its own, as multiples of its greatest.
const LADDER: [f64; 9] = [0.5, 0.75, 0.9, 1.0, 1.1, 1.25, 1.5, 1.75, 2.0];
const MIN_POINTS: usize = 5;
const MAX_POINTS: usize = 24;

struct Point<'a> {
    side: usize,
    growth: f64,
    converged: bool,
    class: &'a str,
}

record!(Point<'_>, |row| { side: row.side, growth: row.growth, converged: row.converged, name: row.class });

fn factors(studied: &[f64]) -> Vec<f64> {
    let greatest = studied.last().copied().unwrap_or(1.0);
    let ladder = LADDER
        .iter()
        .filter(|_| studied.len() < MIN_POINTS)
        .map(|step| step * greatest);
    let some = studied
        .iter()
        .copied()
        .step_by(studied.len().div_ceil(MAX_POINTS));
    let mut factors: Vec<_> = some.chain(ladder).chain([greatest]).collect();
    factors.sort_by(f64::total_cmp);
    factors.dedup();
    factors
}

/// A row for each class on each side at each growth, with nothing down, and at the
/// busiest time of a series.
pub(super) fn rows(sides: &[Side]) -> Rows {
    let mut rows = Rows::new();
    for (side, Side { sweep, .. }) in sides.iter().enumerate() {
        let peak = sweep.network().at(&When::Percentile(100.0));
        let network = peak.as_ref().map_or(sweep.network(), |peak| &peak.network);
        let study = sweep.scenarios().study();
        let solver = Solver::new(network, &study.options);
        for growth in factors(&study.growth) {
            let mut scenario = Scenario::default();
            scenario.growth = growth;
            // The ladder can leave the range that the engine takes.
            let Ok(solution) = solver.solve(&scenario) else {
                continue;
            };
            let solved = Solved {
                network,
                scenario: &scenario,
                options: &study.options,
                solution: &solution,
            };
            let classes = network.classes().iter().zip(Summary::new(&solved).classes);
            for (class, totals) in classes.filter(|(_, totals)| totals.flows > 0) {
                let point = Point {
                    side,
                    growth,
                    converged: solution.converged,
                    class: &class.name,
                };
                rows.push(&(point, totals_row(totals)));
            }
        }
    }
    rows
}
