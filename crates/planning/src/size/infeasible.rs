//! The infeasible constraints: what a plan may miss, since no capacity would meet it.

use flowplan_engine::Solution;
use flowplan_topology::{FlowId, Network};
use rayon::prelude::*;

use crate::case_solver::CaseSolver;
use crate::terms::Terms;
use crate::{Error, Progress, Scenarios};

/// The terms that each flow may miss in each scenario.
///
/// A flow whose path is too long is so in nearly every scenario. Only the exceptions are kept, so
/// that such flows do not cost memory in each.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Infeasible {
    /// By flow, in the intact network.
    usual: Vec<Terms>,
    /// By scenario, then by rising flow.
    exceptions: Vec<Vec<(FlowId, Terms)>>,
}

impl Infeasible {
    /// All that a network misses.
    pub(super) fn of(
        network: &Network,
        scenarios: &Scenarios,
        progress: &dyn Progress,
    ) -> Result<Self, Error> {
        let solver = CaseSolver::new(network, &scenarios.study().options);
        Self::from_fn(scenarios, |scenario| {
            crate::progress::go_on(progress)?;
            let solution = solver.solve(scenarios.case(scenario))?;
            progress.step();
            let missed = missed_if_reachable(network, &solution);
            Ok(missed.map(|(_, terms)| terms).collect())
        })
    }

    /// Those that this network needs as well.
    pub(super) fn shared_with(
        &self,
        network: &Network,
        scenarios: &Scenarios,
    ) -> Result<Self, Error> {
        let solver = CaseSolver::new(network, &scenarios.study().options);
        let none_usually = self.usual.iter().all(|terms| terms.is_empty());
        Self::from_fn(scenarios, |scenario| {
            if none_usually && self.exceptions[scenario].is_empty() {
                return Ok(self.usual.clone());
            }
            let solution = solver.solve(scenarios.case(scenario))?;
            let missed = missed_if_reachable(network, &solution);
            let shared = missed.map(|(flow, terms)| terms.intersection(self.terms(scenario, flow)));
            Ok(shared.collect())
        })
    }

    pub(super) fn terms(&self, scenario: usize, flow: FlowId) -> Terms {
        let exceptions = &self.exceptions[scenario];
        let found = exceptions.binary_search_by_key(&flow, |exception| exception.0);
        found.map_or(self.usual[flow.index()], |position| exceptions[position].1)
    }

    /// `by_flow` gives the terms of one scenario.
    fn from_fn(
        scenarios: &Scenarios,
        by_flow: impl Fn(usize) -> Result<Vec<Terms>, Error> + Sync,
    ) -> Result<Self, Error> {
        let usual = by_flow(0)?;
        let exceptions = |scenario| {
            if scenario == 0 {
                return Ok(Vec::new());
            }
            let flows = (0..).map(FlowId::new).zip(by_flow(scenario)?);
            let unusual = flows.filter(|&(flow, terms)| terms != usual[flow.index()]);
            Ok(unusual.collect())
        };
        let all = (0..scenarios.count()).into_par_iter().map(exceptions);
        let exceptions = all.collect::<Result<_, Error>>()?;
        Ok(Self { usual, exceptions })
    }
}

/// What each flow misses. No capacity mends a cut, so a flow without a path misses nothing here.
pub(super) fn missed_if_reachable<'a>(
    network: &'a Network,
    solution: &'a Solution,
) -> impl Iterator<Item = (FlowId, Terms)> + 'a {
    let flows = (0..).map(FlowId::new).zip(&solution.flows);
    flows.map(|(flow, result)| match result.sla_met() {
        Some(false) if result.reachable() => (flow, Terms::missed(network, flow, result)),
        _ => (flow, Terms::default()),
    })
}
