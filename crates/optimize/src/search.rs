//! Simulated annealing in runs of doubling length, on a set of scenarios that grows as needed.
//!
//! Moves are judged on the *critical* scenarios alone. After each run its best plan is judged on all
//! of them, and any that is worse than the critical ones joins those. Nothing depends on the clock but
//! where the search ends.

use flowplan_engine::Scenario;
use flowplan_planning::Error;
use flowplan_topology::Network;
use rand::seq::IteratorRandom;
use rand::{Rng, SeedableRng};
use rayon::prelude::*;

use crate::bound::lower_bound;
use crate::budget::Budget;
use crate::judge::{Judge, Problem, Rank, Score, Slas, Standing, Utilization};
use crate::space::{Dice, Move, Plan, Space, invalid};
use crate::{Edit, Goal, Objective, Stopped};

/// The moves that are tried in parallel on one plan. It is fixed, so that threads change no result.
const BATCH: u64 = 8;
/// The batches of the first run.
const FIRST_RUN: u64 = 16;
/// The most scenarios that become critical at once.
const MAX_JOINING: usize = 3;
/// How often a move undoes a change.
const UNDO_SHARE: f64 = 0.1;
/// The lower bound may take this part of the time limit.
const BOUND_SHARE: f64 = 0.2;

pub(crate) struct Found {
    pub(crate) network: Network,
    pub(crate) edits: Vec<Edit>,
    /// Before and after.
    pub(crate) headroom: [Option<f64>; 2],
    pub(crate) lower_bound: Option<f64>,
    pub(crate) stopped: Stopped,
}

pub(crate) fn run<S: Space>(
    space: S,
    problem: &Problem,
    goal: &Goal,
    budget: &mut Budget,
) -> Result<Found, Error> {
    if problem.objective == Objective::Sla {
        let mut judge = Slas::new(problem);
        let given = judge.standing(&problem.network)?;
        budget.start_clock();
        return Search {
            space,
            judge,
            problem,
            goal,
            critical: Vec::new(),
        }
        .run(given, budget);
    }
    let mut judge = Utilization::new(problem);
    let given = judge.standing(&problem.network)?;
    budget.start_clock();
    // Fast reroute drops traffic, for which the bound does not hold.
    let worst = given
        .worst
        .iter()
        .map(|&number| &problem.scenarios[number])
        .filter(|scenario| !scenario.fast_reroute);
    let may_go_on =
        || budget.time_spent() < BOUND_SHARE && budget.stopped() != Some(Stopped::Interrupted);
    let bounds = worst
        .take(MAX_JOINING)
        .map(|scenario| lower_bound(&problem.network, scenario, may_go_on));
    judge.lower_bound = bounds.fold(0.0, f64::max);
    let lower_bound = Some(judge.lower_bound);
    let found = Search {
        space,
        judge,
        problem,
        goal,
        critical: Vec::new(),
    }
    .run(given, budget)?;
    Ok(Found {
        lower_bound,
        ..found
    })
}

struct Search<'a, S, J> {
    space: S,
    judge: J,
    problem: &'a Problem,
    goal: &'a Goal,
    /// The numbers of the critical scenarios.
    critical: Vec<usize>,
}

impl<S: Space, J: Judge> Search<'_, S, J> {
    fn run(mut self, given: Standing, budget: &mut Budget) -> Result<Found, Error> {
        self.add_critical(&given);
        let (mut best, mut standing) = (Plan::<S>::new(), given.clone());
        // A run is worth at least as much work as the check of every scenario that follows it.
        let first_run = FIRST_RUN.max(self.problem.scenarios.len() as u64 / BATCH);
        let (mut start, mut batches) = (best.clone(), first_run);
        let mut runs = 0;
        let stopped = loop {
            if self.judge.is_optimal(&standing) {
                break Stopped::Optimal;
            }
            if let Some(stopped) = budget.stopped() {
                break stopped;
            }
            // A hot run can leave a valley, and a cold one gets far in a large network. They take turns.
            let heat = [0.0, 1.0, 0.2][runs % 3];
            runs += 1;
            let plan = self.anneal(start, batches, heat, budget)?;
            let judged = if plan == best {
                standing.clone()
            } else {
                self.standing(&plan)?
            };
            let has_more_scenarios = self.add_critical(&judged);
            let breaks_promises = judged.rank.faults > standing.rank.faults;
            log::debug!(
                "after {} steps: {:?} with {} changes",
                budget.steps(),
                judged.rank,
                plan.len()
            );
            if judged.rank.beats(standing.rank) {
                (best, standing) = (plan.clone(), judged);
            }
            (start, batches) = match (has_more_scenarios, breaks_promises) {
                (true, false) => (plan, batches),
                // A shorter run changes less, and so is less likely to.
                (false, true) => (best.clone(), (batches / 2).max(1)),
                (true, true) => (best.clone(), batches),
                (false, false) => (best.clone(), batches << u32::from(runs % 3 == 0)),
            };
        };
        if stopped != Stopped::Interrupted {
            (best, standing) = self.simplify(best, standing)?;
        }
        let network = self.space.network(&best).map_err(invalid)?;
        Ok(Found {
            edits: self.space.describe(&best, &network),
            network,
            headroom: [given.headroom, standing.headroom],
            lower_bound: None,
            stopped,
        })
    }

    fn standing(&mut self, plan: &Plan<S>) -> Result<Standing, Error> {
        self.judge
            .standing(&self.space.network(plan).map_err(invalid)?)
    }

    /// Makes critical the scenarios that are worse than all that are. False if there are none.
    fn add_critical(&mut self, standing: &Standing) -> bool {
        let worse = standing
            .worst
            .iter()
            .take_while(|number| !self.critical.contains(number));
        let joining: Vec<usize> = worse.take(MAX_JOINING).copied().collect();
        self.critical.extend(&joining);
        !joining.is_empty()
    }

    fn start(&mut self, plan: &Plan<S>) -> Result<Score, Error> {
        let scenarios: Vec<Scenario> = self
            .critical
            .iter()
            .map(|&number| self.problem.scenarios[number].clone())
            .collect();
        self.space.start(plan, &scenarios)?;
        self.judge.start(&scenarios);
        self.judge.observe(&self.space, plan, 0.0)
    }

    /// One run, which returns its best plan.
    fn anneal(
        &mut self,
        mut plan: Plan<S>,
        batches: u64,
        heat: f64,
        budget: &mut Budget,
    ) -> Result<Plan<S>, Error> {
        /// How often in a run the judge is told the phase, besides after each move.
        const PHASES: u64 = 8;
        let mut present = self.start(&plan)?;
        let (mut best, mut best_rank) = (plan.clone(), present.rank);
        let [hottest, coldest] = J::TEMPERATURES;
        for batch in 0..batches {
            let Some(steps) = budget.take(BATCH) else {
                break;
            };
            let phase = batch as f64 / batches as f64;
            let temperature = heat * hottest * (coldest / hottest).powf(phase);
            let tried = steps
                .into_par_iter()
                .filter_map(|step| self.attempt(&plan, present, temperature, step));
            let accepted = tried
                .collect::<Vec<_>>()
                .into_iter()
                .min_by(|one, other| one.0.total_cmp(&other.0));
            if let Some((_, changes)) = &accepted {
                self.space.commit(changes);
                self.space.apply(&mut plan, changes);
            }
            if accepted.is_some() || (batch + 1) % batches.div_ceil(PHASES) == 0 {
                present = self.judge.observe(&self.space, &plan, phase)?;
            }
            if present.rank.beats(best_rank) {
                (best, best_rank) = (plan.clone(), present.rank);
            }
        }
        Ok(best)
    }

    /// Proposes the move of one step, and returns it with its energy if annealing accepts it.
    fn attempt(
        &self,
        plan: &Plan<S>,
        present: Score,
        temperature: f64,
        step: u64,
    ) -> Option<(f64, Move<S>)> {
        let mut dice = Dice::seed_from_u64(self.goal.seed);
        dice.set_stream(step);
        let mut changes = if !plan.is_empty() && dice.random_bool(UNDO_SHARE) {
            Vec::new()
        } else {
            Some(
                self.space
                    .propose(self.judge.focus(&mut dice)?, &mut dice)?,
            )
            .filter(|changes| !changes.is_empty())?
        };
        let size = |changes: &Move<S>| {
            let kept = changes
                .iter()
                .filter(|(variable, value)| *value != self.space.original(*variable));
            plan.len() + kept.count()
                - changes
                    .iter()
                    .filter(|(variable, _)| plan.contains_key(variable))
                    .count()
        };
        // At the limit, a new change takes the place of an old one.
        while changes.is_empty() || size(&changes) > self.goal.max_changes.unwrap_or(usize::MAX) {
            let others = plan
                .keys()
                .filter(|variable| changes.iter().all(|change| change.0 != **variable));
            let undone = *others.choose(&mut dice)?;
            changes.push((undone, self.space.original(undone)));
        }
        let score = self.judge.score(&self.space, plan, &changes)?;
        let rise = score.energy / present.energy.max(f64::MIN_POSITIVE) - 1.0;
        let is_accepted = if rise.abs() < 1e-9 {
            size(&changes) < plan.len()
        } else {
            rise < -temperature * (1.0 - dice.random::<f64>()).ln()
        };
        is_accepted.then_some((score.energy, changes))
    }

    /// Undoes or shortens every change that the rank does not need.
    fn simplify(
        &mut self,
        plan: Plan<S>,
        standing: Standing,
    ) -> Result<(Plan<S>, Standing), Error> {
        loop {
            let simpler = self.without_needless(&plan)?;
            if simpler == plan {
                return Ok((plan, standing));
            }
            let judged = self.standing(&simpler)?;
            if !standing.rank.beats(judged.rank) {
                return Ok((simpler, judged));
            }
            if !self.add_critical(&judged) {
                return Ok((plan, standing));
            }
        }
    }

    fn without_needless(&mut self, plan: &Plan<S>) -> Result<Plan<S>, Error> {
        let mut plan = plan.clone();
        if plan.is_empty() {
            return Ok(plan);
        }
        let rank: Rank = self.start(&plan)?.rank;
        loop {
            let before = plan.clone();
            for (&variable, value) in &before {
                let values = [self.space.original(variable)]
                    .into_iter()
                    .chain(self.space.simpler(variable, value));
                let mut moves = values.map(|value| vec![(variable, value)]);
                if let Some(simpler) =
                    moves.find(|simpler| self.judge.keeps(&self.space, &plan, simpler, rank))
                {
                    self.space.commit(&simpler);
                    self.space.apply(&mut plan, &simpler);
                }
            }
            if plan == before {
                return Ok(plan);
            }
        }
    }
}
