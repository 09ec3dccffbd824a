//! The greatest demand over capacity.

use flowplan_engine::{Reach, Routing, Scenario, Solver};
use flowplan_planning::Error;
use flowplan_topology::{FlowId, InterfaceId, Network};
use rand::Rng;
use rayon::prelude::*;

use super::{Judge, Problem, Rank, Score, Standing, crossing, worst_first};
use crate::space::{Dice, Focus, Move, Plan, Space, draw, invalid, tournament};

/// The energy is a norm of the utilisations. Over a run its power doubles from 2³, which spreads the
/// load, to 2⁷, which is close to the greatest alone.
const SQUARINGS: [u32; 2] = [3, 7];
/// A result this close to the lower bound is final.
const GAP: f64 = 1e-3;

pub(crate) struct Utilization<'a> {
    problem: &'a Problem,
    pub(crate) lower_bound: f64,
    has_slas: bool,
    /// The SLAs missed and the flows unprotected in the network as it was given.
    faults_given: Option<u64>,
    scenarios: Vec<Scenario>,
    squarings: u32,
    /// By scenario and interface, in the present plan: its part of the energy.
    weights: Vec<f64>,
    /// The same for the flows on it, where the space does not know them.
    crossing: Vec<Vec<FlowId>>,
}

fn utilizations(network: &Network, routing: &Routing) -> impl Iterator<Item = f64> {
    (routing.demands().into_iter().zip(network.service_rates()))
        .map(|(demand, rate)| demand / rate.0)
}

impl<'a> Utilization<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            lower_bound: 0.0,
            has_slas: problem
                .network
                .flow_ids()
                .any(|flow| problem.network.flow_sla(flow).is_some()),
            faults_given: None,
            scenarios: Vec::new(),
            squarings: SQUARINGS[0],
            weights: Vec::new(),
            crossing: Vec::new(),
        }
    }

    fn routings(&self, network: &Network) -> Result<Vec<Routing>, Error> {
        let first = Routing::new(network, &self.scenarios[0])?;
        let others: Result<Vec<_>, _> = self.scenarios[1..]
            .iter()
            .map(|scenario| first.under(scenario))
            .collect();
        Ok([first].into_iter().chain(others?).collect())
    }

    /// The score of some utilisations, which become their parts of the energy.
    fn score_of(&self, utilizations: &mut [f64]) -> Score {
        let top = utilizations
            .iter()
            .copied()
            .fold(f64::MIN_POSITIVE, f64::max);
        for utilization in utilizations.iter_mut() {
            // Less than this counts for nothing, and its powers would be slow subnormal numbers.
            *utilization = (*utilization / top).max(0.01);
        }
        for _ in 0..self.squarings {
            utilizations.iter_mut().for_each(|term| *term *= *term);
        }
        let norm = (0..self.squarings).fold(utilizations.iter().sum::<f64>(), |sum, _| sum.sqrt());
        Score {
            rank: Rank {
                faults: 0,
                value: top,
            },
            energy: top * norm,
        }
    }
}

impl Judge for Utilization<'_> {
    const TEMPERATURES: [f64; 2] = [0.1, 2e-3];

    fn standing(&mut self, network: &Network) -> Result<Standing, Error> {
        let intact = Routing::new(network, &Scenario::default())?;
        let solver = self
            .has_slas
            .then(|| Solver::new(network, &self.problem.options));
        let judge = |scenario: &Scenario| -> Result<(Rank, usize), Error> {
            let routing = intact.under(scenario)?;
            let is_unprotected =
                |&flow: &FlowId| scenario.fast_reroute && routing.reach(flow) == Reach::Unprotected;
            let mut faults = network.flow_ids().filter(is_unprotected).count();
            if let Some(solver) = &solver {
                faults += solver
                    .solve(scenario)?
                    .flows
                    .iter()
                    .filter(|flow| flow.sla_met() == Some(false))
                    .count();
            }
            Ok((
                Rank {
                    faults: 0,
                    value: utilizations(network, &routing).fold(0.0, f64::max),
                },
                faults,
            ))
        };
        let judged: Result<Vec<_>, Error> = self.problem.scenarios.par_iter().map(judge).collect();
        let (ranks, faults): (Vec<Rank>, Vec<usize>) = judged?.into_iter().unzip();
        let (worst, faults) = (worst_first(&ranks), faults.iter().sum::<usize>() as u64);
        let faults = faults.saturating_sub(*self.faults_given.get_or_insert(faults));
        Ok(Standing {
            rank: Rank {
                faults,
                ..ranks[worst[0]]
            },
            worst,
            headroom: None,
        })
    }

    fn is_optimal(&self, standing: &Standing) -> bool {
        standing.rank.value <= self.lower_bound * (1.0 + GAP)
    }

    fn start(&mut self, scenarios: &[Scenario]) {
        self.scenarios = scenarios.to_vec();
    }

    fn observe<S: Space>(&mut self, space: &S, plan: &Plan<S>, phase: f64) -> Result<Score, Error> {
        let [least, most] = SQUARINGS;
        self.squarings = most.min(least + (phase * f64::from(most - least + 1)) as u32);
        self.crossing.clear();
        let mut weights = match space.utilizations(&Vec::new()) {
            Some(known) => known,
            None => {
                let network = space.network(plan).map_err(invalid)?;
                let routings = self.routings(&network)?;
                self.crossing.extend(
                    routings
                        .iter()
                        .flat_map(|routing| crossing(routing, network.interfaces().len())),
                );
                routings
                    .iter()
                    .flat_map(|routing| utilizations(&network, routing))
                    .collect()
            }
        };
        let score = self.score_of(&mut weights);
        self.weights = weights;
        Ok(score)
    }

    fn score<S: Space>(&self, space: &S, plan: &Plan<S>, changes: &Move<S>) -> Option<Score> {
        let mut all = space.utilizations(changes).or_else(|| {
            let network = space.network(&space.moved(plan, changes)).ok()?;
            let routings = self.routings(&network).ok()?;
            Some(
                routings
                    .iter()
                    .flat_map(|routing| utilizations(&network, routing))
                    .collect(),
            )
        })?;
        Some(self.score_of(&mut all))
    }

    fn keeps<S: Space>(&self, space: &S, plan: &Plan<S>, changes: &Move<S>, rank: Rank) -> bool {
        self.score(space, plan, changes)
            .is_some_and(|score| !rank.beats(score.rank))
    }

    fn focus(&self, dice: &mut Dice) -> Option<Focus> {
        // To make room on a link that is not the busiest can let the busiest shed load.
        let flatten = dice.random_bool(0.3);
        let place = draw(
            self.weights.iter().map(|&weight| {
                if flatten {
                    weight.sqrt().sqrt()
                } else {
                    weight
                }
            }),
            dice,
        )?;
        let (network, count) = (
            &self.problem.network,
            self.problem.network.interfaces().len(),
        );
        let demand = |flow: FlowId| network.flows()[flow.index()].demand().0;
        Some(Focus {
            scenario: place / count,
            interface: InterfaceId::new(place % count),
            flow: self
                .crossing
                .get(place)
                .and_then(|flows| tournament(flows, demand, dice)),
        })
    }
}
