//! The result of a sweep, in every format.

mod data;
mod findings;
mod rows;
mod shard;
mod text;

use std::borrow::Cow;
use std::io::{self, Write};

use flowplan_engine::{InterfaceResult, QueueResult, SlaMiss, Verdict};
use flowplan_planning::{Case, FlowWorst, LinkFigure, Outcome, QueueFigure, Scenarios, Sweep};
use flowplan_topology::{FlowId, InterfaceId, Network};

pub(crate) use self::rows::Connected;
use crate::figures::{Figures, FlowFigures, Source};
use crate::record::Sink;
use crate::report::{Document, Rows};
use crate::{bottlenecks, html, phrases, units};

/// A sweep, to be written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Swept<'a>(pub &'a Sweep);

impl Swept<'_> {
    /// What a reader must know before trusting the figures, one sentence each.
    pub(crate) fn caveats(&self) -> Vec<String> {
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
            format!("in scenario {first}, {}{flows}{others}", warning.message)
        });
        let unconverged = unconverged(sweep.scenarios(), sweep.outcomes());
        unconverged.into_iter().chain(repeated).collect()
    }

    /// The figures of a flow, or of its [`FlowWorst::connected`] form.
    #[inline]
    pub(crate) fn figures(&self, id: FlowId, worst: FlowWorst) -> FlowFigures {
        let case = self.0.case(worst.scenario());
        let flow = self
            .0
            .network()
            .flow_at(id, case.time().unwrap_or_default());
        let demand_bps = case.growth() * flow.demand().0;
        FlowFigures {
            reachable: worst.reachable(),
            figures: Figures::new(|metric| worst.figure(metric)),
            verdict: worst.verdict(),
            bottleneck: worst.bottleneck(),
            demand_bps,
            lost_bps: demand_bps * worst.lost_share(),
        }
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
        if study.fast_reroute {
            tried += ", each during fast reroute too";
        }
        if study.growth != [1.0] {
            let factors: Vec<_> = study.growth.iter().map(f64::to_string).collect();
            tried = format!("{tried}; growth {}", factors.join(", "));
        }
        if let Some(series) = scenarios.network().series() {
            tried = format!("{tried}; {}", units::counted(series.times().len(), "time"));
        }
        let count = units::counted(scenarios.count(), "scenario");
        format!("{count} ({tried}); {} model", study.options.model.name())
    }
}

/// A warning that names the scenarios among these that did not converge, if there are any.
fn unconverged(scenarios: &Scenarios, outcomes: &[Outcome]) -> Option<String> {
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

impl Source for Swept<'_> {
    fn network(&self) -> &Network {
        self.0.network()
    }

    #[inline]
    fn flow(&self, flow: FlowId) -> FlowFigures {
        self.figures(flow, self.0.flow(flow))
    }

    fn misses(&self, flow: FlowId) -> Vec<SlaMiss> {
        self.0.flow(flow).misses().collect()
    }

    fn interface(&self, interface: InterfaceId) -> Option<Cow<'_, InterfaceResult>> {
        let link = self.0.link(interface);
        let queue = |position| {
            let worst = |figure| link.queue(position, figure).value;
            let mut queue = QueueResult::default();
            queue.offered_bps = worst(QueueFigure::Offered);
            queue.carried_bps = worst(QueueFigure::Carried);
            queue.loss = worst(QueueFigure::Loss);
            queue.wait_ms = worst(QueueFigure::Wait);
            queue
        };
        let mut load = InterfaceResult::default();
        load.demand_bps = link.worst(LinkFigure::Demand).value;
        load.carried_bps = link.worst(LinkFigure::Carried).value;
        load.utilization = link.worst(LinkFigure::Utilization).value;
        load.queues = (0..self.0.network().policy_of(interface).queues.len())
            .map(queue)
            .collect();
        Some(Cow::Owned(load))
    }

    fn worst_scenario(&self, flow: FlowId) -> Option<(usize, Case<'_>)> {
        let number = self.0.flow(flow).scenario();
        (!self.is_one_scenario()).then(|| (number, self.0.case(number)))
    }

    fn cause(&self, interface: InterfaceId, figure: LinkFigure) -> Option<(usize, Case<'_>)> {
        // The page shows the demand as a load, which is greatest where the capacity is most needed.
        let number = match figure {
            LinkFigure::Demand => self.0.load(interface).scenario,
            _ => self.0.link(interface).worst(figure).scenario,
        };
        (!self.is_one_scenario()).then(|| (number, self.0.case(number)))
    }

    fn load(&self, interface: InterfaceId) -> f64 {
        self.0.load(interface).value
    }

    fn needed_bps(&self, interface: InterfaceId) -> Option<f64> {
        Some(self.0.link(interface).needed_bps().value)
    }

    fn is_one_scenario(&self) -> bool {
        self.0.outcomes().len() == 1
    }

    fn loads(&self) -> Vec<(InterfaceId, f64)> {
        let interfaces = (0..self.0.network().interfaces().len()).map(InterfaceId::new);
        interfaces
            .map(|interface| (interface, self.0.load(interface).value))
            .collect()
    }
}

impl Document for Swept<'_> {
    fn tables(&self) -> &'static [Rows] {
        &Rows::OF_SWEEP[..Rows::OF_SWEEP.len() - usize::from(!self.0.scenarios().study().headroom)]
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
        html::write_sweep(out, self.0)
    }

    fn findings(&self) -> Vec<String> {
        self.answer(&bottlenecks::find(self))
    }

    fn warnings(&self) -> Vec<String> {
        self.caveats()
    }

    fn converged(&self) -> bool {
        self.0.converged()
    }

    fn verdict(&self) -> Verdict {
        self.0.verdict()
    }
}
