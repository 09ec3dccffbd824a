//! The SLAs, and the room that they leave for growth.
//!
//! Moves are judged at the least growth at which the present plan misses an SLA, by how far they miss.
//! When one meets every SLA there, the growth rises to where that plan first misses.

use flowplan_engine::{Reach, Routing, Scenario, Solution, Solver};
use flowplan_planning::Error;
use flowplan_topology::{FlowId, Network};
use rand::Rng;
use rand::seq::IndexedRandom;
use rayon::prelude::*;

use super::{Judge, Problem, Rank, Score, Standing, crossing, worst_first};
use crate::space::{Dice, Focus, Move, Plan, Space, draw, invalid, tournament};

/// Growth is counted in levels, this many to a doubling: steps of 0.27%.
const LEVELS_OF_DOUBLING: u32 = 256;
/// A network that can grow a thousandfold needs no tuning.
const MAX_LEVEL: u32 = 10 * LEVELS_OF_DOUBLING;
/// No miss is taken for worse than this many times its limit, such as one without a figure.
const MAX_RATIO: f64 = 1e9;

fn growth(level: u32) -> f64 {
    (f64::from(level) / f64::from(LEVELS_OF_DOUBLING)).exp2()
}

/// The SLAs that one solution misses.
#[derive(Default)]
struct Misses {
    /// Each flow, with the sum of the logarithms of its figures over their limits.
    flows: Vec<(FlowId, f64)>,
    unconverged: bool,
}

impl Misses {
    /// No setting can help a flow without a path, so those are left out.
    fn of(network: &Network, solution: &Solution) -> Self {
        let missed = network
            .flow_ids()
            .zip(&solution.flows)
            .filter(|(_, result)| {
                result.sla_met() == Some(false)
                    && !matches!(result.reach(), Reach::EndDown | Reach::CutOff)
            });
        let flows = missed.filter_map(|(id, result)| {
            let misses = result.sla_misses(network.flow_sla(id)?);
            // The loss gives a slope where an overloaded flow has no figure.
            Some((
                id,
                result.loss()
                    + misses
                        .map(|miss| miss.ratio().min(MAX_RATIO).ln())
                        .sum::<f64>(),
            ))
        });
        Self {
            flows: flows.collect(),
            unconverged: !solution.converged,
        }
    }

    fn count(&self) -> u64 {
        self.flows.len() as u64 + u64::from(self.unconverged)
    }

    fn severity(&self) -> f64 {
        self.flows.iter().map(|flow| flow.1).sum::<f64>()
            + f64::from(self.unconverged) * MAX_RATIO.ln()
    }
}

fn solve(solver: &Solver, scenario: &Scenario, level: u32) -> Result<Solution, Error> {
    Ok(solver.solve(&at_level(scenario, level))?)
}

fn at_level(scenario: &Scenario, level: u32) -> Scenario {
    let mut grown = scenario.clone();
    grown.growth *= growth(level);
    grown
}

fn misses(solver: &Solver, scenario: &Scenario, level: u32) -> Result<Misses, Error> {
    Ok(Misses::of(
        solver.network(),
        &solve(solver, scenario, level)?,
    ))
}

/// The least level from `low` on at which an SLA is missed, or else `high`.
fn first_miss(
    solver: &Solver,
    scenario: &Scenario,
    [mut low, mut high]: [u32; 2],
) -> Result<u32, Error> {
    // Strides that double find a level near `low` soon, and then it is bisection.
    let mut stride = 1;
    while low < high {
        let tried = (low + stride - 1).min(low + (high - low) / 2);
        if misses(solver, scenario, tried)?.count() > 0 {
            high = tried;
        } else {
            (low, stride) = (tried + 1, (4 * stride).min(MAX_LEVEL));
        }
    }
    Ok(high)
}

/// The rank of a plan that first misses at this level, with those misses.
fn rank(level: u32, count: u64, severity: f64) -> Rank {
    match level {
        0 => Rank {
            faults: count,
            value: severity,
        },
        _ => Rank {
            faults: 0,
            value: -f64::from(level),
        },
    }
}

/// What is known of the present plan in one scenario.
struct Observed {
    misses: Misses,
    solution: Solution,
    routing: Routing,
    crossing: Vec<Vec<FlowId>>,
}

pub(crate) struct Slas<'a> {
    problem: &'a Problem,
    scenarios: Vec<Scenario>,
    level: u32,
    observed: Vec<Observed>,
}

impl<'a> Slas<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            scenarios: Vec::new(),
            level: 0,
            observed: Vec::new(),
        }
    }

    fn score_of<'m>(level: u32, misses: impl Iterator<Item = &'m Misses> + Clone) -> Score {
        let (count, energy) = (
            misses.clone().map(Misses::count).sum(),
            misses.map(Misses::severity).sum(),
        );
        Score {
            rank: rank(level + u32::from(count == 0), count, energy),
            energy,
        }
    }

    fn score_at<S: Space>(
        &self,
        space: &S,
        plan: &Plan<S>,
        changes: &Move<S>,
        level: u32,
    ) -> Option<Score> {
        let network = space.network(&space.moved(plan, changes)).ok()?;
        let solve = |scenario| {
            flowplan_engine::solve(&network, &at_level(scenario, level), &self.problem.options).ok()
        };
        let misses = self
            .scenarios
            .iter()
            .map(|scenario| Some(Misses::of(&network, &solve(scenario)?)));
        Some(Self::score_of(
            level,
            misses.collect::<Option<Vec<_>>>()?.iter(),
        ))
    }
}

impl Judge for Slas<'_> {
    const TEMPERATURES: [f64; 2] = [0.2, 0.005];

    fn standing(&mut self, network: &Network) -> Result<Standing, Error> {
        let (solver, scenarios) = (
            Solver::new(network, &self.problem.options),
            &self.problem.scenarios,
        );
        let today = |scenario| {
            misses(&solver, scenario, 0).map(|misses| rank(0, misses.count(), misses.severity()))
        };
        let ranks: Vec<Rank> = scenarios.par_iter().map(today).collect::<Result<_, _>>()?;
        let faults = ranks.iter().map(|rank| rank.faults).sum();
        if faults > 0 {
            let rank = rank(0, faults, ranks.iter().map(|rank| rank.value).sum());
            return Ok(Standing {
                rank,
                worst: worst_first(&ranks),
                headroom: None,
            });
        }
        // Most scenarios pass where those that mattered last fail, which takes one solve to see.
        let mut ceiling = MAX_LEVEL;
        for scenario in if self.scenarios.is_empty() {
            &scenarios[..1]
        } else {
            &self.scenarios
        } {
            ceiling = first_miss(&solver, scenario, [1, ceiling])?;
        }
        let level_of = |scenario| -> Result<u32, Error> {
            match misses(&solver, scenario, ceiling - 1)?.count() {
                0 if self.scenarios.contains(scenario) => Ok(ceiling),
                0 => Ok(ceiling + 1),
                _ => first_miss(&solver, scenario, [1, ceiling - 1]),
            }
        };
        let levels: Vec<u32> = scenarios
            .par_iter()
            .map(level_of)
            .collect::<Result<_, _>>()?;
        let level = levels.iter().copied().fold(ceiling, u32::min);
        let ranks: Vec<Rank> = levels.iter().map(|&level| rank(level, 0, 0.0)).collect();
        Ok(Standing {
            rank: rank(level, 0, 0.0),
            worst: worst_first(&ranks),
            headroom: Some(growth(level - 1)),
        })
    }

    fn is_optimal(&self, standing: &Standing) -> bool {
        standing.rank <= rank(MAX_LEVEL, 0, 0.0)
    }

    fn start(&mut self, scenarios: &[Scenario]) {
        (self.scenarios, self.level) = (scenarios.to_vec(), 0);
    }

    fn observe<S: Space>(&mut self, space: &S, plan: &Plan<S>, _: f64) -> Result<Score, Error> {
        let network = space.network(plan).map_err(invalid)?;
        let solver = Solver::new(&network, &self.problem.options);
        let observe_at = |level: u32| {
            let observe = |scenario| -> Result<Observed, Error> {
                let solution = solve(&solver, scenario, level)?;
                let routing = Routing::new(&network, &at_level(scenario, level))?;
                let crossing = crossing(&routing, network.interfaces().len());
                Ok(Observed {
                    misses: Misses::of(&network, &solution),
                    solution,
                    routing,
                    crossing,
                })
            };
            self.scenarios
                .par_iter()
                .map(observe)
                .collect::<Result<Vec<_>, _>>()
        };
        let mut observed = observe_at(self.level)?;
        let is_first_miss = observed.iter().all(|observed| observed.misses.count() == 0);
        if is_first_miss {
            let first = |scenario| first_miss(&solver, scenario, [self.level + 1, MAX_LEVEL]);
            let levels: Vec<u32> = self
                .scenarios
                .par_iter()
                .map(first)
                .collect::<Result<_, _>>()?;
            self.level = levels.into_iter().fold(MAX_LEVEL, u32::min);
            observed = observe_at(self.level)?;
        }
        self.observed = observed;
        let mut score = Self::score_of(
            self.level,
            self.observed.iter().map(|observed| &observed.misses),
        );
        // A plan that misses at this level may miss at lower ones too, unless the level is its own.
        if self.level > 0 && !is_first_miss {
            score.rank = rank(0, u64::MAX, 0.0);
        }
        Ok(score)
    }

    fn score<S: Space>(&self, space: &S, plan: &Plan<S>, changes: &Move<S>) -> Option<Score> {
        self.score_at(space, plan, changes, self.level)
    }

    fn keeps<S: Space>(&self, space: &S, plan: &Plan<S>, changes: &Move<S>, rank: Rank) -> bool {
        let last_met = if rank.value < 0.0 {
            -rank.value as u32 - 1
        } else {
            0
        };
        self.score_at(space, plan, changes, last_met)
            .is_some_and(|score| !rank.beats(score.rank))
    }

    fn focus(&self, dice: &mut Dice) -> Option<Focus> {
        let scenario = draw(
            self.observed
                .iter()
                .map(|observed| observed.misses.severity()),
            dice,
        )?;
        let Observed {
            misses,
            solution,
            routing,
            crossing,
        } = &self.observed[scenario];
        let (flow, _) = *misses.flows.choose(dice)?;
        let bottleneck = solution.flows[flow.index()]
            .bottleneck()
            .filter(|_| dice.random_bool(0.7));
        let on_its_way = routing.hops(flow).choose(dice).map(|&(hop, _)| hop);
        let interface = bottleneck.map(|queue| queue.interface).or(on_its_way)?;
        let throughput = |other: FlowId| solution.flows[other.index()].throughput_bps();
        let flow = if dice.random() {
            flow
        } else {
            tournament(&crossing[interface.index()], throughput, dice)?
        };
        Some(Focus {
            scenario,
            interface,
            flow: Some(flow),
        })
    }
}
