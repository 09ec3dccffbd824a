//! Dense numbers for the turns: each way from a link into a router to a queue out of it.

use flowplan_topology::{InterfaceId, Network};

use crate::QueueRef;

/// A router with more links than this has too many turns to list, and its inputs count as independent.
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

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    /// The turn from an interface to a queue of the router that it leads to.
    #[inline]
    pub(crate) fn of(&self, input: InterfaceId, queue: usize) -> Option<usize> {
        self.position[input.index()].map(|place| self.queues[queue].0 + usize::from(place))
    }

    /// The turns into a queue, each with the interface that it comes from.
    pub(crate) fn towards(&self, queue: usize) -> impl Iterator<Item = (usize, InterfaceId)> {
        let (first, router) = self.queues[queue];
        (first..).zip(self.inputs[router].iter().copied())
    }
}
