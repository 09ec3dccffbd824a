//! Dense numbers for the queues, and for the groups of classes that share them.

use std::ops::Range;

use flowplan_topology::{ClassId, InterfaceId, Network};
use rustc_hash::FxHashMap;

use crate::QueueRef;
use crate::turns::Turns;

/// Numbers every queue of the network, interface by interface.
///
/// Classes that share a queue on every interface form one *lane*, and are routed and loaded together.
/// A class that a tunnel names has a lane of its own.
#[derive(Debug)]
pub(crate) struct Layout {
    first_queue: Vec<u32>,
    interface_of: Vec<InterfaceId>,
    lane_of_class: Vec<u32>,
    lanes: Vec<Vec<u32>>,
    pub(crate) turns: Turns,
}

/// The queue that one lane takes on each interface.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lane<'a>(&'a [u32]);

impl<'a> Lane<'a> {
    /// Its queue on each interface in turn.
    pub(crate) fn queues(self) -> impl Iterator<Item = usize> + use<'a> {
        self.0.iter().map(|&queue| queue as usize)
    }

    #[inline]
    pub(crate) fn queue(self, interface: InterfaceId) -> usize {
        self.0[interface.index()] as usize
    }
}

impl Layout {
    pub(crate) fn new(network: &Network) -> Self {
        let interfaces = || (0..network.interfaces().len()).map(InterfaceId::new);
        let (mut first_queue, mut interface_of) = (vec![0], Vec::new());
        for interface in interfaces() {
            interface_of.extend(
                network
                    .policy_of(interface)
                    .queues
                    .iter()
                    .map(|_| interface),
            );
            first_queue.push(interface_of.len() as u32);
        }
        let mut in_use: Vec<usize> = network
            .interfaces()
            .iter()
            .map(|i| i.policy.index())
            .collect();
        in_use.sort_unstable();
        in_use.dedup();
        let mut steered = vec![false; network.classes().len()];
        for class in network
            .tunnels()
            .iter()
            .flat_map(|tunnel| &tunnel.spec.classes)
        {
            steered[class.index()] = true;
        }
        let mut lanes = Vec::new();
        let mut known = FxHashMap::default();
        let mut lane_of = |class: ClassId| {
            let queues: Vec<usize> = in_use
                .iter()
                .map(|&policy| network.policies()[policy].queue_of(class))
                .collect();
            let steered_alone = steered[class.index()].then_some(class);
            *known.entry((queues, steered_alone)).or_insert_with(|| {
                let queue = |id: InterfaceId| {
                    first_queue[id.index()] + network.policy_of(id).queue_of(class) as u32
                };
                lanes.push(interfaces().map(queue).collect());
                lanes.len() as u32 - 1
            })
        };
        let lane_of_class = (0..network.classes().len())
            .map(|class| lane_of(ClassId::new(class)))
            .collect();
        Self {
            turns: Turns::new(network, &interface_of),
            first_queue,
            interface_of,
            lane_of_class,
            lanes,
        }
    }

    pub(crate) fn queue_count(&self) -> usize {
        self.interface_of.len()
    }

    /// The queues of an interface, in its policy's order.
    #[inline]
    pub(crate) fn queues(&self, interface: InterfaceId) -> Range<usize> {
        self.first_queue[interface.index()] as usize
            ..self.first_queue[interface.index() + 1] as usize
    }

    #[inline]
    pub(crate) fn reference(&self, queue: usize) -> QueueRef {
        let interface = self.interface_of[queue];
        QueueRef {
            interface,
            queue: queue as u32 - self.first_queue[interface.index()],
        }
    }

    #[inline]
    pub(crate) fn lane_of(&self, class: ClassId) -> u32 {
        self.lane_of_class[class.index()]
    }

    #[inline]
    pub(crate) fn lane(&self, lane: u32) -> Lane<'_> {
        Lane(&self.lanes[lane as usize])
    }
}
