//! Every scenario of a study, and the worst that they do.

mod capped;
mod flow_worst;
mod flows;
mod headroom;
mod links;
mod outcome;
mod peak;
mod runner;
mod tally;

use flowplan_engine::Verdict;
use flowplan_topology::{BitRate, FlowId, InterfaceId, Limit, Network};

pub use capped::CappedQueue;
pub use flow_worst::FlowWorst;
pub(crate) use flows::FlowHistory;
pub use headroom::{Criterion, Headroom};
pub use links::LinkWorst;
pub use outcome::Outcome;
pub use peak::Worst;
pub(crate) use peak::{Peak, Score};
pub(crate) use runner::Runner;
pub use tally::SweepWarning;
pub(crate) use tally::Tally;

use crate::figure::LinkFigure;
use crate::{Case, Error, Part, Progress, Scenarios, Study};

/// Solves every scenario of a study, in parallel on rayon's current pool.
pub fn sweep(network: &Network, study: &Study, progress: &dyn Progress) -> Result<Sweep, Error> {
    sweep_as("Sweeping", network, study, progress)
}

/// A sweep that is one stage of a longer job.
pub(crate) fn sweep_as(
    stage: &str,
    network: &Network,
    study: &Study,
    progress: &dyn Progress,
) -> Result<Sweep, Error> {
    let scenarios = Scenarios::new(network, study)?;
    progress.begin(stage, 0, scenarios.count());
    let tally = Runner::new(&scenarios, Part::WHOLE).finish(progress)?;
    Ok(Sweep { scenarios, tally })
}

/// The outcome of each scenario, and each flow's and link's worst figures over them all.
#[derive(Clone, Debug)]
pub struct Sweep {
    pub(crate) scenarios: Scenarios,
    pub(crate) tally: Tally,
}

impl Sweep {
    /// The network that was swept.
    pub fn network(&self) -> &Network {
        self.scenarios.network()
    }

    /// What was tried.
    pub fn scenarios(&self) -> &Scenarios {
        &self.scenarios
    }

    /// The scenario of this number; see [`Scenarios::case`].
    pub fn case(&self, scenario: usize) -> Case<'_> {
        self.scenarios.case(scenario)
    }

    /// One for each scenario, by its number.
    pub fn outcomes(&self) -> &[Outcome] {
        &self.tally.outcomes
    }

    /// The flows that a scenario drops for lack of a repair path, and that convergence brings back.
    /// They are among its [`unreachable_flows`](Outcome::unreachable_flows).
    pub fn unprotected_flows(&self, scenario: usize) -> u32 {
        let unreachable = |number: usize| self.outcomes()[number].unreachable_flows;
        unreachable(scenario)
            .saturating_sub(unreachable(self.scenarios.after_convergence(scenario)))
    }

    /// A flow's worst figures.
    #[inline]
    pub fn flow(&self, flow: FlowId) -> FlowWorst<'_> {
        self.tally.flows.get(self.network(), flow)
    }

    /// Every flow's worst figures, in the network's order.
    pub fn flows(&self) -> impl Iterator<Item = (FlowId, FlowWorst<'_>)> {
        let flows = (0..self.network().flows().len()).map(FlowId::new);
        flows.map(|flow| (flow, self.flow(flow)))
    }

    /// An interface's worst figures.
    pub fn link(&self, interface: InterfaceId) -> LinkWorst<'_> {
        self.tally.links.get(interface)
    }

    /// An interface's greatest demand over the capacity that it has then, or over the rate of its
    /// parent shaper.
    pub fn load(&self, interface: InterfaceId) -> Worst {
        self.load_at(
            interface,
            self.network().interfaces()[interface.index()].capacity,
        )
    }

    /// The same, were this its capacity.
    pub(crate) fn load_at(&self, interface: InterfaceId, capacity: BitRate) -> Worst {
        let (link, policy) = (self.link(interface), self.network().policy_of(interface));
        let (mut needed, mut demand) = (link.needed_bps(), link.worst(LinkFigure::Demand));
        demand.value /= policy.rate(capacity).0;
        // A bundle's failed member leaves a shaper of a fixed rate as it was.
        needed.value /= match policy.shape {
            Some(Limit::Rate(_)) => capacity.0,
            _ => policy.rate(capacity).0,
        };
        if demand.value > needed.value {
            demand
        } else {
            needed
        }
    }

    /// What the engine warned of.
    pub fn warnings(&self) -> &[SweepWarning] {
        &self.tally.warnings
    }

    /// Whether every scenario converged.
    pub fn converged(&self) -> bool {
        self.outcomes().iter().all(Outcome::all_converged)
    }

    /// Whether every SLA is met in every scenario that leaves its flow's source and destination up.
    /// It is [`Verdict::Unchecked`] too where no flow has one.
    pub fn verdict(&self) -> Verdict {
        self.tally.verdict(self.network())
    }

    /// The outcomes by flows cut off, then by SLAs missed, then by load.
    pub fn worst_scenarios(&self) -> Vec<&Outcome> {
        let mut outcomes: Vec<_> = self.outcomes().iter().collect();
        outcomes.sort_unstable_by(|one, other| one.worst_first(other));
        outcomes
    }

    /// The interfaces by falling [`load`](Self::load).
    pub fn worst_links(&self) -> Vec<InterfaceId> {
        let interfaces = (0..self.network().interfaces().len()).map(InterfaceId::new);
        falling(interfaces.map(|interface| (interface, self.load(interface).value)))
    }

    /// The headroom under a scenario's failure, if the study asked for it. Scenario 0 is the intact
    /// network.
    pub fn headroom(&self, scenario: usize) -> Option<&Headroom> {
        let first = &self.outcomes()[scenario % self.scenarios.per_growth()];
        first.headroom()
    }

    /// The intact network and each failure with its headroom, the least first; none unless the
    /// study asked for it.
    pub fn headrooms(&self) -> Vec<(Case<'_>, &Headroom)> {
        let failures = (0..self.scenarios.per_growth()).filter_map(|scenario| {
            let headroom = self.headroom(scenario)?;
            let case = self.case(scenario).at_growth(1.0);
            Some(((case, headroom), -headroom.growth.unwrap_or(f64::INFINITY)))
        });
        falling(failures)
    }
}

/// The items by falling key; equal ones keep their order.
pub(crate) fn falling<T>(keyed: impl Iterator<Item = (T, f64)>) -> Vec<T> {
    let mut keyed: Vec<_> = keyed.collect();
    keyed.sort_by(|one, other| other.1.total_cmp(&one.1));
    keyed.into_iter().map(|(item, _)| item).collect()
}
