//! From a minimal plan to a cheaper one.
//!
//! A limit on delay or loss is spent along a whole path, so one link's upgrade can stand in for
//! another's, and a plan from which no step can be taken back need not be the cheapest.

use flowplan_topology::Network;

use super::ladder::Plan;
use super::search::Search;
use crate::{Error, Silent};

/// The most plans that are tried one by one, at two or three solves each.
const MAX_PLANS: usize = 5_000;
/// The same in flows and links solved, so that it stays at a few seconds on a large network.
const MAX_WORK: usize = 250_000;

pub(super) fn max_plans(network: &Network) -> usize {
    MAX_PLANS.min(MAX_WORK / (network.flows().len() + network.links().len()).max(1))
}

impl Search<'_> {
    /// The cheapest plan there is, if at most `most` are cheaper than this one.
    pub(super) fn cheapest(&mut self, plan: &Plan, most: usize) -> Result<Option<Plan>, Error> {
        let Some(cheaper) = self.plans_under(self.ladders.cost(plan), most) else {
            return Ok(None);
        };
        self.progress
            .begin("Trying every cheaper plan", 0, cheaper.len());
        let mut order = Vec::from_iter(0..self.scenarios.count());
        for candidate in cheaper {
            let Some(breach) = self.judge(&candidate, |judge| judge.first_breach(&order))? else {
                return self.minimal_plan(candidate);
            };
            self.trials_converged &= breach.converged;
            // What rejects one plan is likely to reject the next.
            let position = order
                .iter()
                .position(|&scenario| scenario == breach.scenario);
            order[..=position.unwrap_or(0)].rotate_right(1);
            self.progress.step();
        }
        Ok(Some(plan.clone()))
    }

    /// Every plan that costs less than `budget`, the cheapest first; `None` if there are over `most`.
    fn plans_under(&self, budget: f64, most: usize) -> Option<Vec<Plan>> {
        let affordable = |plan: &Plan| self.ladders.cost(plan) < budget * (1.0 - 1e-12);
        let mut plans = Vec::from_iter(Some(self.floor.clone()).filter(affordable));
        for link in 0..self.floor.len() {
            for known in 0..plans.len() {
                for step in self.floor[link] + 1..self.ladders.of(link).len() {
                    let mut plan = plans[known].clone();
                    plan[link] = step;
                    if !affordable(&plan) {
                        break;
                    }
                    plans.push(plan);
                }
                if plans.len() > most {
                    return None;
                }
            }
        }
        plans.sort_by(|one, other| self.ladders.cost(one).total_cmp(&self.ladders.cost(other)));
        Some(plans)
    }

    /// Trades steps of one link for cheaper ones of others, for as long as that saves anything.
    pub(super) fn exchange(&mut self, mut plan: Plan) -> Result<Plan, Error> {
        loop {
            let upgraded = self.upgraded(&plan);
            self.progress
                .begin("Looking for cheaper upgrades", 0, upgraded.len());
            let mut traded = plan.clone();
            for link in upgraded {
                if traded[link] > self.floor[link] {
                    self.trade(&mut traded, link)?;
                }
                self.progress.step();
            }
            if traded == plan {
                return Ok(plan);
            }
            match self.minimal_plan(traded)? {
                Some(minimal) if self.ladders.cost(&minimal) < self.ladders.cost(&plan) => {
                    plan = minimal
                }
                _ => return Ok(plan),
            }
        }
    }

    /// Lowers a link by a step, and mends that with the other links on the paths of the flows that
    /// it hurts. The trade is kept if it saves anything.
    fn trade(&mut self, plan: &mut Plan, link: usize) -> Result<(), Error> {
        let mut traded = plan.clone();
        traded[link] -= 1;
        let Some(breach) = self.trial(&traded, link)? else {
            *plan = traded;
            return Ok(());
        };
        let others = Vec::from_iter(
            self.paths(&breach)?
                .into_iter()
                .filter(|&other| other != link),
        );
        let top = self.ladders.top();
        for &other in &others {
            traded[other] = top[other];
        }
        // Most links are needed whatever the others have, and this one trial shows it.
        if self.trial(&traded, link)?.is_some() {
            return Ok(());
        }
        for &other in &others {
            self.suspect(other, breach.scenario);
        }
        self.lower(&mut traded, others, &Silent)?;
        if self.ladders.cost(&traded) < self.ladders.cost(plan) {
            *plan = traded;
        }
        Ok(())
    }
}
