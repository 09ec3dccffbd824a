//! The result of a sweep, in every format.

mod data;
mod rows;
mod text;

use flowplan_planning::{FlowFigure, FlowWorst, Outcome, Scenarios, Sweep};
use flowplan_topology::FlowId;

pub(crate) use self::rows::Connected;
use crate::rows::FlowFigures;
use crate::{phrases, units};

/// A sweep, to be written.
#[derive(Clone, Copy, Debug)]
pub struct Swept<'a>(pub &'a Sweep);

impl Swept<'_> {
    /// What a reader must know before trusting the figures, one sentence each.
    pub fn warnings(&self) -> Vec<String> {
        let sweep = self.0;
        let repeated = sweep.warnings().iter().map(|warning| {
            let first = sweep.case(warning.scenario);
            let name = |flow| sweep.network().flow_name(flow);
            let flows = match (warning.first_flow().map(name), warning.flows) {
                (None, _) => String::new(),
                (Some(flow), ..=1) => format!(" (flow {flow})"),
                (Some(flow), all) => format!(" (flow {flow} and {} more)", units::count(all - 1)),
            };
            let others = match warning.scenarios {
                ..=1 => String::new(),
                all => format!(
                    "; likewise in {}",
                    units::counted(all - 1, "other scenario")
                ),
            };
            format!("{first}: {}{flows}{others}", warning.message)
        });
        let unconverged = unconverged(sweep.scenarios(), sweep.outcomes());
        unconverged.into_iter().chain(repeated).collect()
    }

    #[inline]
    pub(crate) fn figures(&self, flow: FlowId) -> FlowFigures {
        self.0.flow(flow).into()
    }

    /// What was tried, such as `42 scenarios (single failures of links); refined model`.
    pub(crate) fn description(&self) -> String {
        let scenarios = self.0.scenarios();
        let study = scenarios.study();
        let kinds: Vec<_> = study.failures.iter().map(|kind| kind.name()).collect();
        let mut tried = match study.depth {
            _ if kinds.is_empty() => "no failures".to_owned(),
            1 => format!("single failures of {}", kinds.join(", ")),
            _ => format!("single and double failures of {}", kinds.join(", ")),
        };
        if study.growth != [1.0] {
            let factors: Vec<_> = study.growth.iter().map(f64::to_string).collect();
            tried = format!("{tried}; growth {}", factors.join(", "));
        }
        let count = units::counted(scenarios.count(), "scenario");
        format!("{count} ({tried}); {} model", study.options.model.name())
    }
}

/// A warning that names the scenarios among these that did not converge, if there are any.
pub fn unconverged(scenarios: &Scenarios, outcomes: &[Outcome]) -> Option<String> {
    let flagged: Vec<_> = outcomes
        .iter()
        .filter(|outcome| !outcome.all_converged())
        .collect();
    let names = flagged
        .iter()
        .map(|outcome| scenarios.case(outcome.scenario()));
    (!flagged.is_empty()).then(|| {
        format!(
            "no convergence in {}, whose figures are approximate: {}",
            units::counted(flagged.len(), "scenario"),
            phrases::some_of(names)
        )
    })
}

impl From<FlowWorst<'_>> for FlowFigures {
    #[inline]
    fn from(worst: FlowWorst) -> Self {
        Self {
            reachable: worst.reachable(),
            throughput_bps: worst.value(FlowFigure::Throughput).unwrap_or(0.0),
            loss: worst.value(FlowFigure::Loss).unwrap_or(1.0),
            delay_ms: worst.value(FlowFigure::Delay),
            delay_p99_ms: worst.value(FlowFigure::DelayP99),
            jitter_ms: worst.value(FlowFigure::Jitter),
            blocking: worst.value(FlowFigure::Blocking),
            mos: worst.value(FlowFigure::Mos),
            transfer_rate_bps: worst.value(FlowFigure::TransferRate),
            transfer_duration_s: worst.value(FlowFigure::TransferDuration),
            sla_met: worst.sla_met(),
        }
    }
}
