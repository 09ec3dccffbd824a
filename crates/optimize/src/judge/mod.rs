//! How good a network is: over every scenario now and then, and over a few of them at each move.

mod sla;
mod utilization;

use flowplan_engine::{Options, Routing, Scenario};
use flowplan_planning::{Error, Scenarios};
use flowplan_topology::{FlowId, Network};

pub(crate) use sla::Slas;
pub(crate) use utilization::Utilization;

use crate::Objective;
use crate::space::{Dice, Focus, Move, Plan, Space};

/// The scenarios, and what they are judged by.
pub(crate) struct Problem {
    pub(crate) network: Network,
    pub(crate) scenarios: Vec<Scenario>,
    pub(crate) options: Options,
    pub(crate) objective: Objective,
}

impl Problem {
    pub(crate) fn new(scenarios: &Scenarios, objective: Objective) -> Self {
        Self {
            network: scenarios.network().clone(),
            scenarios: (0..scenarios.count())
                .map(|number| scenarios.case(number).scenario())
                .collect(),
            options: scenarios.study().options,
            objective,
        }
    }
}

/// How good a network is. Less is better, and the first field counts first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Rank {
    /// The promises that it breaks.
    pub(crate) faults: u64,
    pub(crate) value: f64,
}

impl Rank {
    /// Sums in another order, or from another start, differ by less than this part.
    const ROUNDING: f64 = 1e-6;

    pub(crate) fn beats(self, other: Self) -> bool {
        let value = self.value + Self::ROUNDING * self.value.abs();
        Self { value, ..self } < other
    }
}

/// A network on the scenarios that moves are judged on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Score {
    pub(crate) rank: Rank,
    /// What annealing lowers. It is not negative, and unlike the rank it rewards a gain anywhere.
    pub(crate) energy: f64,
}

/// A network on every scenario.
#[derive(Clone, Debug)]
pub(crate) struct Standing {
    pub(crate) rank: Rank,
    /// The numbers of the scenarios, the worst first.
    pub(crate) worst: Vec<usize>,
    pub(crate) headroom: Option<f64>,
}

/// One objective. It follows the plan of a [`Space`] as moves are made.
pub(crate) trait Judge: Send + Sync {
    /// The relative rise in energy that annealing accepts as a rule, at the start and the end of a run.
    const TEMPERATURES: [f64; 2];

    fn standing(&mut self, network: &Network) -> Result<Standing, Error>;

    /// Whether next to nothing is left to gain on a standing.
    fn is_optimal(&self, standing: &Standing) -> bool;

    /// Takes the scenarios that moves will be judged on.
    fn start(&mut self, scenarios: &[Scenario]);

    /// Looks at the present plan, after a move or at the start. `phase` rises from 0 to 1 over a run.
    fn observe<S: Space>(&mut self, space: &S, plan: &Plan<S>, phase: f64) -> Result<Score, Error>;

    /// Nothing if the move gives no valid network.
    fn score<S: Space>(&self, space: &S, plan: &Plan<S>, changes: &Move<S>) -> Option<Score>;

    /// Whether a move leaves the present plan's rank as good as `rank`, which is no better than it.
    fn keeps<S: Space>(&self, space: &S, plan: &Plan<S>, changes: &Move<S>, rank: Rank) -> bool;

    fn focus(&self, dice: &mut Dice) -> Option<Focus>;
}

/// The flows that cross each interface.
fn crossing(routing: &Routing, interfaces: usize) -> Vec<Vec<FlowId>> {
    let mut crossing = vec![Vec::new(); interfaces];
    for (flow, row) in routing.matrix().into_iter().enumerate() {
        row.iter()
            .for_each(|(hop, _)| crossing[hop.index()].push(FlowId::new(flow)));
    }
    crossing
}

/// The positions of some ranks, the worst first.
fn worst_first(ranks: &[Rank]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..ranks.len()).collect();
    order.sort_by(|&one, &other| {
        let (one, other) = (ranks[one], ranks[other]);
        other
            .faults
            .cmp(&one.faults)
            .then(other.value.total_cmp(&one.value))
    });
    order
}
