//! Finds a plan that meets the SLAs, and from which no step can be taken back.
//!
//! A whole sweep for every trial would be too slow. A trial solves only the scenarios that have
//! troubled the link in question before, and one of them in breach is enough to reject it. A plan
//! that passes its trials gets a whole sweep, and whatever that finds is tried from then on.

use std::collections::BTreeSet;

use flowplan_engine::Routing;

use super::infeasible::Infeasible;
use super::judge::{Breach, Judge};
use super::ladder::{Ladders, Plan};
use crate::sweep::falling;
use crate::{Error, Progress, Scenarios, Silent};

/// The scenarios remembered for each link.
const SUSPECTS_PER_LINK: usize = 6;

pub(super) struct Search<'a> {
    pub(super) ladders: &'a Ladders<'a>,
    /// The least that each link may have.
    pub(super) floor: &'a Plan,
    pub(super) scenarios: &'a Scenarios,
    pub(super) infeasible: &'a Infeasible,
    pub(super) progress: &'a dyn Progress,
    /// For each link, the scenarios most likely to need it, the likeliest first.
    pub(super) suspects: Vec<Vec<usize>>,
    /// The scenarios that slipped through trials. Every trimmed plan has passed these, so each
    /// sweep that fails adds to them, and the search ends.
    pub(super) slipped: BTreeSet<usize>,
    /// Whether every solve that rejected a plan converged.
    pub(super) trials_converged: bool,
}

impl Search<'_> {
    /// Makes a plan sufficient and minimal; `None` if it comes to the top of every ladder and fails.
    pub(super) fn minimal_plan(&mut self, mut plan: Plan) -> Result<Option<Plan>, Error> {
        let mut breaches = self.sweep(&plan)?;
        loop {
            let verified = breaches.is_empty().then(|| plan.clone());
            if !self.repair(&mut plan, breaches)? {
                return Ok(None);
            }
            self.trim(&mut plan)?;
            if verified.as_ref() == Some(&plan) {
                return Ok(verified);
            }
            breaches = self.sweep(&plan)?;
            if breaches.is_empty() {
                return Ok(Some(plan));
            }
            self.slipped
                .extend(breaches.iter().map(|breach| breach.scenario));
        }
    }

    /// Every scenario that is in breach under this plan.
    fn sweep(&self, plan: &Plan) -> Result<Vec<Breach>, Error> {
        self.progress
            .begin("Checking a plan", 0, self.scenarios.count());
        let all = Vec::from_iter(0..self.scenarios.count());
        self.judge(plan, |judge| judge.breaches(&all, self.progress))
    }

    pub(super) fn judge<T>(
        &self,
        plan: &Plan,
        ask: impl FnOnce(&Judge) -> Result<T, Error>,
    ) -> Result<T, Error> {
        crate::progress::go_on(self.progress)?;
        let network = self.ladders.network(plan)?;
        ask(&Judge::new(&network, self.scenarios, self.infeasible))
    }

    /// Raises links until these scenarios, and those that have slipped before, are mended; false
    /// if nothing is left to raise.
    fn repair(&mut self, plan: &mut Plan, mut breaches: Vec<Breach>) -> Result<bool, Error> {
        let top = self.ladders.top();
        while !breaches.is_empty() {
            let mut raised = BTreeSet::new();
            for breach in &breaches {
                for link in self.blame(breach, |link| plan[link] < top[link])? {
                    self.suspect(link, breach.scenario);
                    raised.insert(link);
                }
            }
            if raised.is_empty() {
                return Ok(false);
            }
            for link in raised {
                plan[link] += 1;
            }
            let open: Vec<_> = breaches.iter().map(|breach| breach.scenario).collect();
            self.progress.begin("Raising bottlenecks", 0, open.len());
            breaches = self.judge(plan, |judge| judge.breaches(&open, self.progress))?;
            if breaches.is_empty() {
                let slipped = Vec::from_iter(self.slipped.iter().copied());
                breaches = self.judge(plan, |judge| judge.breaches(&slipped, &Silent))?;
            }
        }
        Ok(true)
    }

    /// The links to raise for a breach, of those that can be: the bottlenecks, else the paths of
    /// the flows, else all, since a flow also feels its ACKs' path and its neighbours' bottlenecks.
    fn blame(
        &self,
        breach: &Breach,
        can_rise: impl Fn(usize) -> bool,
    ) -> Result<Vec<usize>, Error> {
        let bottlenecks = breach.misses.iter().filter_map(|miss| miss.bottleneck);
        let mut links: Vec<_> = bottlenecks
            .map(|link| link.index())
            .filter(|&link| can_rise(link))
            .collect();
        if links.is_empty() {
            links.extend(
                self.paths(breach)?
                    .into_iter()
                    .filter(|&link| can_rise(link)),
            );
        }
        if links.is_empty() {
            links.extend((0..self.floor.len()).filter(|&link| can_rise(link)));
        }
        Ok(links)
    }

    /// The links that the flows of a breach cross.
    pub(super) fn paths(&self, breach: &Breach) -> Result<BTreeSet<usize>, Error> {
        let case = self.scenarios.case(breach.scenario);
        let routing = Routing::new(&case.network(), &case.scenario())?;
        let hops = breach
            .misses
            .iter()
            .flat_map(|miss| routing.hops(miss.flow));
        Ok(hops
            .map(|(interface, _)| interface.link().index())
            .collect())
    }

    pub(super) fn suspect(&mut self, link: usize, scenario: usize) {
        let suspects = &mut self.suspects[link];
        suspects.retain(|&known| known != scenario);
        suspects.insert(0, scenario);
        suspects.truncate(SUSPECTS_PER_LINK);
    }

    /// The links above their floor, those whose last step costs most first.
    pub(super) fn upgraded(&self, plan: &Plan) -> Vec<usize> {
        let links = (0..plan.len()).filter(|&link| plan[link] > self.floor[link]);
        falling(links.map(|link| {
            let steps = self.ladders.of(link);
            (link, steps[plan[link]].cost - steps[plan[link] - 1].cost)
        }))
    }

    /// Takes steps back until a whole pass finds that each one left is needed.
    fn trim(&mut self, plan: &mut Plan) -> Result<(), Error> {
        loop {
            let (before, upgraded) = (plan.clone(), self.upgraded(plan));
            self.progress
                .begin("Taking back spare upgrades", 0, upgraded.len());
            self.lower(plan, upgraded, self.progress)?;
            if *plan == before {
                return Ok(());
            }
        }
    }

    /// Lowers these links as far as their trials allow. The dearest step goes back first, so that
    /// no link is left to bear all the cost of a path.
    pub(super) fn lower(
        &mut self,
        plan: &mut Plan,
        mut open: Vec<usize>,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        while let Some(link) = self
            .upgraded(plan)
            .into_iter()
            .find(|link| open.contains(link))
        {
            plan[link] -= 1;
            let is_needed = self.trial(plan, link)?.is_some();
            plan[link] += usize::from(is_needed);
            if is_needed || plan[link] == self.floor[link] {
                open.retain(|&other| other != link);
                progress.step();
            }
        }
        Ok(())
    }

    /// A breach of a plan in which this link has just been lowered, if the usual suspects show one.
    pub(super) fn trial(&mut self, plan: &Plan, link: usize) -> Result<Option<Breach>, Error> {
        let mut suspects = self.suspects[link].clone();
        suspects
            .extend((self.slipped.iter()).filter(|slipped| !self.suspects[link].contains(slipped)));
        let breach = self.judge(plan, |judge| judge.first_breach(&suspects))?;
        if let Some(breach) = &breach {
            self.suspect(link, breach.scenario);
            self.trials_converged &= breach.converged;
        }
        Ok(breach)
    }
}
