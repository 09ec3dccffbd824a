//! A solution in a few sentences.

use flowplan_engine::{Reach, is_overload};

use super::Solved;
use crate::bottlenecks::{self, Bottleneck};
use crate::figures::Source;
use crate::rows::link_name;
use crate::summary::{self, Totals};
use crate::units::{counted, percent, rate};
use crate::{phrases, remedy};

impl Solved<'_> {
    /// What a reader must know before trusting the figures, one sentence each.
    pub(super) fn caveats(&self) -> Vec<String> {
        let Self {
            network, solution, ..
        } = *self;
        let unsettled = (!solution.converged).then(|| {
            let queues = solution.unsettled.iter();
            format!(
                "no convergence after {}, so the figures are approximate; unconverged queues: {}",
                counted(solution.iterations, "iteration"),
                phrases::some_of(queues.map(|&queue| phrases::queue(network, queue)))
            )
        });
        let warnings = solution.warnings.iter();
        (unsettled.into_iter())
            .chain(warnings.map(|warning| phrases::warning(network, warning)))
            .collect()
    }

    /// What was solved, and how it went.
    pub(crate) fn description(&self) -> String {
        let outcome = match self.solution.converged {
            true => "converged in",
            false => "NOT CONVERGED after",
        };
        format!(
            "{}; {} model, {outcome} {}",
            phrases::size_and_policy(self.network),
            self.options.model.name(),
            counted(self.solution.iterations, "iteration")
        )
    }

    /// A headline, the scenario, which SLAs are missed, what is lost, where, and the remedy.
    pub(crate) fn answer(&self, all: &Totals, places: &[Bottleneck]) -> Vec<String> {
        let scenario = phrases::scenario(self.network, self.scenario);
        let reached = |(reach, what)| {
            let flows = self.solution.flows.iter();
            let flows = flows.filter(|flow| flow.reach() == reach).count();
            (flows > 0).then(|| format!("{what}: {}", counted(flows, "flow")))
        };
        let detours = [
            (
                Reach::Unprotected,
                "Unprotected, and lost until the routers converge",
            ),
            (Reach::CutOff, "Unreachable, with no path"),
            (
                Reach::EndDown,
                "Unreachable, with the source or destination down",
            ),
            (
                Reach::FellBack,
                "Fell back from a broken pinned path to the IGP",
            ),
        ];
        let overloads = self.overloads();
        let cut = (all.unreachable > 0)
            .then(|| format!("No path for {}", counted(all.unreachable, "flow")));
        let heavy = all.heavy_loss();
        let lost = all
            .notable_loss()
            .filter(|_| !places.is_empty())
            .map(|(lost, share)| {
                let flows = heavy
                    .as_ref()
                    .map(|heavy| format!("; {}", heavy.to_lowercase()));
                format!(
                    "Lost: {}, or {} of the demand{}",
                    rate(lost),
                    percent(share),
                    flows.unwrap_or_default()
                )
            });
        let headline = all.headline(overloads.clone().or(cut).or(heavy));
        let worst = bottlenecks::findings(self, places);
        let calm = worst
            .is_empty()
            .then(|| [self.greatest_load(), self.filled_by_tcp()]);
        ([headline].into_iter())
            .chain(scenario.map(|scenario| format!("Scenario: {scenario}")))
            .chain(summary::missed_by_class(self))
            .chain(overloads.filter(|_| all.sla_missed > 0))
            .chain(lost)
            .chain(worst)
            .chain(calm.into_iter().flatten().flatten())
            .chain(detours.into_iter().filter_map(reached))
            .chain(self.tunnels().finding())
            .chain(self.after_convergence().map(|after| after.finding()))
            .collect()
    }

    fn overloads(&self) -> Option<String> {
        let over = self.loads().iter().filter(|at| is_overload(at.1)).count();
        (over > 0).then(|| format!("Demand exceeds capacity on {}", counted(over, "interface")))
    }

    fn greatest_load(&self) -> Option<String> {
        let (interface, _) = self.busiest(1).pop().filter(|at| at.1.demand_bps > 0.0)?;
        Some(format!(
            "Busiest: {} (link {}), offered {} of its {}",
            phrases::direction(self.network, interface),
            link_name(self.network, interface),
            percent(self.load(interface)),
            phrases::capacity(self.network, interface),
        ))
    }

    fn filled_by_tcp(&self) -> Option<String> {
        let filled = self.interfaces().filter(|&(interface, result)| {
            remedy::is_filled_by_tcp(result, self.network.service_rate(interface))
        });
        let filled = filled.count();
        (filled > 0 && remedy::has_tcp(self.network)).then(|| {
            format!(
                "Long-lived TCP takes what is spare on {}, which is no overload",
                counted(filled, "interface")
            )
        })
    }
}
