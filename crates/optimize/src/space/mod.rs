//! The settings that a search may change, and the moves that it may try.

mod metrics;
mod queues;
mod segments;

use std::collections::BTreeMap;

use flowplan_engine::Scenario;
use flowplan_planning::Error;
use flowplan_topology::{FlowId, InterfaceId, Invalid, Network};
use rand::Rng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

pub(crate) use metrics::Metrics;
pub(crate) use queues::Queues;
pub(crate) use segments::Segments;

use crate::Edit;

pub(crate) type Dice = ChaCha8Rng;

/// The variables that differ from the network as it was given, with their values.
pub(crate) type Plan<S> = BTreeMap<usize, <S as Space>::Value>;

/// New values for a few different variables.
pub(crate) type Move<S> = Vec<(usize, <S as Space>::Value)>;

/// Where the trouble is that a move should ease.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Focus {
    /// A position among the scenarios of [`Space::start`].
    pub(crate) scenario: usize,
    pub(crate) interface: InterfaceId,
    /// A flow that crosses it, if the judge knows of one.
    pub(crate) flow: Option<FlowId>,
}

/// Numbered variables with their present values.
pub(crate) trait Space: Sized + Send + Sync {
    type Value: Clone + PartialEq + Send + Sync;

    /// A variable's value in the network as it was given.
    fn original(&self, variable: usize) -> Self::Value;

    /// Values that are simpler than this one, besides the original.
    fn simpler(&self, _variable: usize, _value: &Self::Value) -> Vec<Self::Value> {
        Vec::new()
    }

    /// Takes the values of a plan, and the scenarios that moves will be judged on.
    fn start(&mut self, plan: &Plan<Self>, scenarios: &[Scenario]) -> Result<(), Error>;

    fn propose(&self, focus: Focus, dice: &mut Dice) -> Option<Move<Self>>;

    fn commit(&mut self, changes: &Move<Self>);

    /// The demand over capacity of each interface in each scenario after a move, worked out from
    /// what the move touches. Nothing where that cannot be done.
    fn utilizations(&self, _changes: &Move<Self>) -> Option<Vec<f64>> {
        None
    }

    fn network(&self, plan: &Plan<Self>) -> Result<Network, Invalid>;

    fn describe(&self, plan: &Plan<Self>, network: &Network) -> Vec<Edit>;

    /// A plan after a move.
    fn moved(&self, plan: &Plan<Self>, changes: &Move<Self>) -> Plan<Self> {
        let mut plan = plan.clone();
        self.apply(&mut plan, changes);
        plan
    }

    fn apply(&self, plan: &mut Plan<Self>, changes: &Move<Self>) {
        for (variable, value) in changes {
            if *value == self.original(*variable) {
                plan.remove(variable);
            } else {
                plan.insert(*variable, value.clone());
            }
        }
    }
}

pub(crate) fn invalid(cause: Invalid) -> Error {
    Error::Invalid(cause.to_string())
}

/// The largest of a few items drawn at random. Large flows come often, and none is left out.
pub(crate) fn tournament<T: Copy>(
    items: &[T],
    size: impl Fn(T) -> f64,
    dice: &mut Dice,
) -> Option<T> {
    let draws = 1 << dice.random_range(0..=items.len().checked_ilog2()?.min(8));
    let drawn = (0..draws).filter_map(|_| items.choose(dice).copied());
    drawn.max_by(|&one, &other| size(one).total_cmp(&size(other)))
}

/// A position, drawn in proportion to its weight.
pub(crate) fn draw(weights: impl Iterator<Item = f64> + Clone, dice: &mut Dice) -> Option<usize> {
    let mut left = weights.clone().sum::<f64>() * dice.random::<f64>();
    { weights }.position(|weight| {
        left -= weight;
        left < 0.0
    })
}
