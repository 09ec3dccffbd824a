//! All that a sweep keeps of the scenarios that it has solved.

use std::collections::BTreeMap;

use flowplan_engine::{Solution, Verdict};
use flowplan_topology::{FlowId, Network};
use serde::{Deserialize, Serialize};

use super::flows::FlowTally;
use super::links::LinkTally;
use super::outcome::Outcome;
use crate::{Case, Scenarios};

/// A warning of the engine, once for all the scenarios that gave it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SweepWarning {
    /// The engine's stable identifier.
    pub code: String,
    /// As the first of those scenarios worded it.
    pub message: String,
    /// The number of that scenario.
    pub scenario: usize,
    /// How many scenarios gave it.
    pub scenarios: usize,
    /// How many flows it concerns in that first scenario.
    pub flows: usize,
    first_flow: Option<u32>,
}

impl SweepWarning {
    /// The first of those flows.
    pub fn first_flow(&self) -> Option<FlowId> {
        self.first_flow.map(|flow| FlowId::new(flow as usize))
    }
}

/// Its size is that of the scenarios plus that of the network, and never their product.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tally {
    /// In the order of their numbers.
    pub(crate) outcomes: Vec<Outcome>,
    /// In the order of their codes.
    pub(crate) warnings: Vec<SweepWarning>,
    pub(crate) links: LinkTally,
    pub(crate) flows: FlowTally,
}

impl Tally {
    pub(crate) fn new(network: &Network) -> Self {
        Self {
            outcomes: Vec::new(),
            warnings: Vec::new(),
            links: LinkTally::new(network),
            flows: FlowTally::new(network),
        }
    }

    /// Adds one scenario with the network as it is then. Its number must be above all those
    /// added before.
    pub(crate) fn add(
        &mut self,
        network: &Network,
        scenario: u32,
        case: Case,
        solution: &Solution,
    ) -> &mut Outcome {
        let counts = self
            .flows
            .add(network, scenario, case.growth(), &solution.flows);
        self.links.add(scenario, &solution.interfaces);
        self.links
            .add_degraded(scenario, case, &solution.interfaces);
        let mut by_code = BTreeMap::new();
        for warning in &solution.warnings {
            by_code.entry(warning.code).or_insert(warning);
        }
        for (code, warning) in by_code {
            self.warn(SweepWarning {
                code: code.to_owned(),
                message: warning.message.clone(),
                scenario: scenario as usize,
                scenarios: 1,
                flows: warning.flows.len(),
                first_flow: warning.flows.first().map(|flow| flow.index() as u32),
            });
        }
        let position = self.outcomes.len();
        (self.outcomes).push(Outcome::new(network, scenario, solution, counts));
        &mut self.outcomes[position]
    }

    /// Adds the scenarios of another tally, none of which is in this one.
    pub(crate) fn absorb(&mut self, other: Self) {
        if self.outcomes.is_empty() {
            *self = other;
            return;
        }
        self.flows.absorb(&other.flows);
        self.links.absorb(&other.links);
        for warning in other.warnings {
            self.warn(warning);
        }
        self.outcomes.extend(other.outcomes);
        // A stable sort merges two sorted runs in linear time.
        self.outcomes.sort_by_key(Outcome::scenario);
    }

    fn warn(&mut self, mut warning: SweepWarning) {
        match (self.warnings).binary_search_by(|known| known.code.cmp(&warning.code)) {
            Err(position) => self.warnings.insert(position, warning),
            Ok(position) => {
                let known = &mut self.warnings[position];
                if warning.scenario < known.scenario {
                    std::mem::swap(known, &mut warning);
                }
                known.scenarios = known.scenarios.saturating_add(warning.scenarios);
            }
        }
    }

    /// Whether every SLA is met in every scenario so far.
    pub(crate) fn verdict(&self, network: &Network) -> Verdict {
        let converged = self.outcomes.iter().all(Outcome::all_converged);
        let verdict = Verdict::of_all(
            network
                .flow_ids()
                .map(|flow| self.flows.get(network, flow).verdict()),
        );
        verdict.if_converged(converged)
    }

    /// Whether a tally read from a file points only at things that exist.
    pub(crate) fn fits(&self, scenarios: &Scenarios) -> bool {
        let (network, count) = (scenarios.network(), scenarios.count());
        self.flows.fits(network, count)
            && self.links.fits(count)
            && self.outcomes.iter().all(|outcome| outcome.fits(network))
            && self.warnings.iter().all(|warning| {
                let exists = |flow: FlowId| flow.index() < network.flows().len();
                warning.scenario < count && warning.first_flow().is_none_or(exists)
            })
    }
}
