//! Dense numbers for the turns: each way from a link into a router to a queue out of it.

use flowplan_topology::{InterfaceId, Network};

use rustc_hash::FxHashMap;

use crate::QueueRef;

/// A router with more links than this has too many turns to list, so only those in use are kept.
const MAX_INPUTS: usize = 32;

/// Numbers the turns, queue by queue.
#[derive(Debug)]
pub(crate) struct Turns {
    /// For each queue, its first turn and its router.
    queues: Vec<(usize, usize)>,
    /// The interfaces that lead to each router.
    inputs: Vec<Vec<InterfaceId>>,
    /// Each interface's position among those, if they are listed.
    position: Vec<Option<u8>>,
    count: usize,
}

impl Turns {
    pub(crate) fn new(network: &Network, references: &[QueueRef]) -> Self {
        let mut inputs = vec![Vec::new(); network.nodes().len()];
        for (index, interface) in network.interfaces().iter().enumerate() {
            inputs[interface.to.index()].push(InterfaceId::new(index));
        }
        inputs
            .iter_mut()
            .filter(|inputs| inputs.len() > MAX_INPUTS)
            .for_each(Vec::clear);
        let mut position = vec![None; network.interfaces().len()];
        for (place, input) in inputs.iter().flat_map(|inputs| (0..).zip(inputs)) {
            position[input.index()] = Some(place);
        }
        let (mut queues, mut count) = (Vec::with_capacity(references.len()), 0);
        for QueueRef { interface, .. } in references {
            let router = network.interfaces()[interface.index()].from.index();
            queues.push((count, router));
            count += inputs[router].len();
        }
        Self {
            queues,
            inputs,
            position,
            count,
        }
    }

    /// No rate on any turn.
    pub(crate) fn zeros(&self) -> TurnRates {
        TurnRates {
            listed: vec![0.0; self.count],
            others: FxHashMap::default(),
        }
    }

    /// Adds to the turn from an interface to a queue of the router that it leads to.
    #[inline]
    pub(crate) fn add(&self, rates: &mut TurnRates, input: InterfaceId, queue: usize, rate: f64) {
        match self.position[input.index()] {
            Some(place) => rates.listed[self.queues[queue].0 + usize::from(place)] += rate,
            None => *rates.others.entry((queue, input)).or_default() += rate,
        }
    }

    /// Each turn's queue, input and rate. Those of one queue come in the order of their inputs.
    pub(crate) fn all<'a>(
        &'a self,
        rates: &'a TurnRates,
    ) -> impl Iterator<Item = (usize, InterfaceId, f64)> {
        let listed = (self.queues.iter().enumerate()).flat_map(|(queue, &(first, router))| {
            let turns = self.inputs[router].iter().zip(&rates.listed[first..]);
            turns.map(move |(&input, &rate)| (queue, input, rate))
        });
        let mut others = Vec::from_iter(&rates.others);
        others.sort_unstable_by_key(|&(turn, _)| turn);
        listed.chain((others.into_iter()).map(|(&(queue, input), &rate)| (queue, input, rate)))
    }
}

/// The rate that takes each turn.
#[derive(Debug, Default)]
pub(crate) struct TurnRates {
    listed: Vec<f64>,
    others: FxHashMap<(usize, InterfaceId), f64>,
}

impl TurnRates {
    pub(crate) fn add(&mut self, other: &Self) {
        (self.listed.iter_mut().zip(&other.listed)).for_each(|(sum, term)| *sum += term);
        for (&turn, rate) in &other.others {
            *self.others.entry(turn).or_default() += rate;
        }
    }
}
