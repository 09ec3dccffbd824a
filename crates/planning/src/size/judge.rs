//! Whether a network meets the SLAs that capacity can meet.

use flowplan_topology::{FlowId, LinkId, Network};
use rayon::prelude::*;

use super::infeasible::{Infeasible, missed_if_reachable};
use crate::case_solver::CaseSolver;
use crate::{Error, Progress, Scenarios};

/// A flow that misses its SLA in some scenario.
#[derive(Clone, Copy, Debug)]
pub(super) struct Miss {
    pub(super) flow: FlowId,
    pub(super) bottleneck: Option<LinkId>,
}

/// A scenario in which flows miss their SLAs: one for each bottleneck, to keep it small.
#[derive(Clone, Debug)]
pub(super) struct Breach {
    pub(super) scenario: usize,
    pub(super) converged: bool,
    pub(super) misses: Vec<Miss>,
}

/// Judges one network, scenario by scenario.
pub(super) struct Judge<'a> {
    network: &'a Network,
    solver: CaseSolver<'a>,
    scenarios: &'a Scenarios,
    infeasible: &'a Infeasible,
}

impl<'a> Judge<'a> {
    pub(super) fn new(
        network: &'a Network,
        scenarios: &'a Scenarios,
        infeasible: &'a Infeasible,
    ) -> Self {
        Self {
            network,
            solver: CaseSolver::new(network, &scenarios.study().options),
            scenarios,
            infeasible,
        }
    }

    /// The first of these scenarios, in their order, that is in breach.
    pub(super) fn first_breach(&self, suspects: &[usize]) -> Result<Option<Breach>, Error> {
        // The likeliest come first, so a few at a time waste the least work.
        for batch in suspects.chunks(rayon::current_num_threads()) {
            let breach = batch
                .par_iter()
                .find_map_first(|&scenario| self.breach(scenario).transpose());
            if breach.is_some() {
                return breach.transpose();
            }
        }
        Ok(None)
    }

    /// All of these scenarios that are in breach.
    pub(super) fn breaches(
        &self,
        scenarios: &[usize],
        progress: &dyn Progress,
    ) -> Result<Vec<Breach>, Error> {
        let judged = scenarios.par_iter().map(|&scenario| {
            crate::progress::go_on(progress)?;
            self.breach(scenario)
        });
        (judged
            .inspect(|_| progress.step())
            .filter_map(Result::transpose))
        .collect()
    }

    fn breach(&self, scenario: usize) -> Result<Option<Breach>, Error> {
        let solution = self.solver.solve(self.scenarios.case(scenario))?;
        let feasible = missed_if_reachable(self.network, &solution).filter(|&(flow, terms)| {
            !terms.is_empty()
                && !terms
                    .without(self.infeasible.terms(scenario, flow))
                    .is_empty()
        });
        let mut misses: Vec<_> = feasible
            .map(|(flow, _)| {
                let bottleneck = solution.flows[flow.index()].bottleneck();
                let bottleneck = bottleneck.map(|queue| queue.interface.link());
                Miss { flow, bottleneck }
            })
            .collect();
        misses.sort_by_key(|miss| miss.bottleneck);
        misses.dedup_by_key(|miss| miss.bottleneck);
        misses.shrink_to_fit();
        Ok((!misses.is_empty()).then_some(Breach {
            scenario,
            converged: solution.converged,
            misses,
        }))
    }
}
