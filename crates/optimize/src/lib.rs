//! Mends a network without buying links: tunes its metrics, its segment lists or its queues.
//!
//! This crate is internal and may change in any release; the supported API is the `flowplan` crate.
//!
//! [`optimize`] takes a network, the scenarios of a study and a [`Goal`], and returns an
//! [`Optimization`]. One search serves every goal. A `space` holds the settings that may change and
//! proposes moves, a `judge` scores them on the few scenarios that matter, and `search` anneals and
//! adds to those scenarios.

mod bound;
mod budget;
mod ecmp;
mod goal;
mod judge;
mod result;
mod search;
mod space;

use flowplan_planning::{Error, FailureKind, Progress, Scenarios, Study, sweep};
use flowplan_topology::Network;

pub use budget::Stopped;
pub use goal::{Goal, Objective, Tuning};
pub use result::{Edit, Figures, Optimization};

use crate::budget::{Budget, Uncancelled};
use crate::judge::Problem;
use crate::space::{Metrics, Queues, Segments};

/// Searches for better settings, in parallel on rayon's current pool.
///
/// The result is verified by a fresh sweep, and is never worse than `network`. With the same seed
/// and number of steps it is the same on any number of threads. If `progress` is cancelled, the
/// search ends with its best result so far.
///
/// ```
/// use flowplan_optimize::{Goal, Tuning, optimize};
/// use flowplan_planning::{Silent, Study};
///
/// let file = "
/// defaults: {link: {capacity: 1Gbps}}
/// links: [{from: a, to: b}, {from: a, to: c}, {from: c, to: b}]
/// flows: [{from: a, to: b, rate: 1.2Gbps}]";
/// let network = flowplan_topology::parse(file, "triangle.yaml")?.network;
/// let result = optimize(&network, &Study::default(), &Goal::new(Tuning::Metrics), &Silent)?;
///
/// assert_eq!((result.before.max_load, result.after.max_load), (1.2, 0.6));
/// assert_eq!(result.edits.len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn optimize(
    network: &Network,
    study: &Study,
    goal: &Goal,
    progress: &dyn Progress,
) -> Result<Optimization, Error> {
    if network.series().is_some() {
        return Err(flowplan_engine::ScenarioError::Series.into());
    }
    // The search moves traffic over fixed capacities.
    let mut study = study.clone();
    let has_bundles = network.links().iter().any(|link| link.bundle.is_some());
    if has_bundles && study.failures.contains(&FailureKind::Members) {
        log::warn!("the failures of bundles' members are left out; sweep the result to see them");
    }
    study.failures.retain(|&kind| kind != FailureKind::Members);
    let problem = Problem::new(
        &Scenarios::new(network, &study)?,
        goal.objective_for(network)?,
    );
    let mut budget = Budget::new(goal, progress);
    // From inside the pool, each small batch of moves is spared the wait for a thread to wake.
    let found = rayon::scope(|_| match goal.tuning {
        Tuning::Metrics => search::run(Metrics::new(network, goal)?, &problem, goal, &mut budget),
        Tuning::Segments => search::run(
            Segments::new(network, goal, problem.objective)?,
            &problem,
            goal,
            &mut budget,
        ),
        Tuning::Queues => search::run(Queues::new(network, goal)?, &problem, goal, &mut budget),
    })?;
    let progress = &Uncancelled(progress);
    study.headroom = false;
    let before = Figures::of(sweep(network, &study, progress)?, found.headroom[0]);
    let mut result = Optimization {
        tuning: goal.tuning,
        objective: problem.objective,
        edits: Vec::new(),
        after: before.clone(),
        before,
        lower_bound: found.lower_bound,
        seed: goal.seed,
        steps: budget.steps(),
        stopped: found.stopped,
    };
    if !found.edits.is_empty() {
        let after = Figures::of(sweep(&found.network, &study, progress)?, found.headroom[1]);
        if after.is_worse_than(&result.before, problem.objective) {
            log::warn!("a fresh sweep does not confirm the gain, so the network is left as it was");
        } else {
            (result.after, result.edits) = (after, found.edits);
        }
    }
    Ok(result)
}
