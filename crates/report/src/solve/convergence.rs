//! Beside the moments of fast reroute, the same failure once the network has converged.

use flowplan_engine::solve;

use super::Solved;
use crate::figures::Source;
use crate::record;
use crate::summary::{Summary, Totals};
use crate::table::Table;
use crate::units::{counted, percent, rate};

pub(super) struct AfterConvergence {
    converged: bool,
    all: Totals,
    max_load: f64,
    pub classes: Table,
}

record!(&AfterConvergence, |row| {
    converged: row.converged,
    max_load: row.max_load,
    lost_bps: row.all.lost_bps,
    unreachable_flows: row.all.unreachable,
    sla_violations: row.all.sla_missed,
});

impl Solved<'_> {
    /// Nothing unless this is a solution during fast reroute.
    pub(super) fn after_convergence(&self) -> Option<AfterConvergence> {
        let mut scenario = self.scenario.fast_reroute.then(|| self.scenario.clone())?;
        scenario.fast_reroute = false;
        let solution = &solve(self.network, &scenario, self.options).ok()?;
        let after = Solved {
            scenario: &scenario,
            solution,
            ..*self
        };
        let summary = Summary::new(&after);
        Some(AfterConvergence {
            converged: solution.converged,
            max_load: after.loads().iter().map(|at| at.1).fold(0.0, f64::max),
            classes: after.class_table(&summary),
            all: summary.all,
        })
    }
}

impl AfterConvergence {
    pub fn finding(&self) -> String {
        let lost = self
            .all
            .notable_loss()
            .map_or("nothing".to_owned(), |(lost, _)| rate(lost));
        let parts = [
            Some(format!("the greatest load is {}", percent(self.max_load))),
            Some(format!("{lost} is lost")),
            (self.all.with_sla() > 0)
                .then(|| format!("{} missed", counted(self.all.sla_missed, "SLA"))),
            (self.all.unreachable > 0)
                .then(|| format!("{} unreachable", counted(self.all.unreachable, "flow"))),
            (!self.converged).then(|| "by a solve that did not converge".to_owned()),
        ];
        format!(
            "Once the routers have converged: {}",
            parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
        )
    }
}
