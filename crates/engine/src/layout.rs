//! Dense numbers for the queues, and for the groups of classes that share them.

use std::collections::BTreeSet;
use std::ops::Range;

use flowplan_topology::{ClassId, InterfaceId, Network, Policy};
use rustc_hash::FxHashMap;

use crate::QueueRef;
use crate::turns::Turns;

/// Numbers the queues that the class of some flow takes, interface by interface. The others are idle
/// whatever fails, and cost nothing. A queue with WRED has a number for each *colour*: the classes
/// that share a drop profile.
///
/// Classes that share a queue on every interface form one *aggregate* (RFC 5127's treatment
/// aggregate), and are routed and loaded together. A class that a tunnel names has an aggregate of its own.
#[derive(Debug)]
pub(crate) struct Layout {
    first_queue: Vec<u32>,
    references: Vec<QueueRef>,
    /// The position of each one's WRED profile.
    profiles: Vec<Option<usize>>,
    aggregate_of_class: Vec<u32>,
    aggregates: Vec<Vec<u32>>,
    pub(crate) turns: Turns,
}

/// The queue that one aggregate takes on each interface.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Aggregate<'a>(&'a [u32]);

impl<'a> Aggregate<'a> {
    /// Its queue on each interface in turn.
    pub(crate) fn queues(self) -> impl Iterator<Item = usize> + Clone + use<'a> {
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
        let mut has_flows = vec![false; network.classes().len()];
        for flow in network.flows() {
            has_flows[flow.class.index()] = true;
        }
        let classes = || {
            (0..has_flows.len())
                .filter(|&class| has_flows[class])
                .map(ClassId::new)
        };
        let place =
            |policy: &Policy, class| (policy.queue_of(class), policy.drop_profile_of(class));
        let taken: Vec<Vec<_>> = (network.policies().iter())
            .map(|policy| {
                let queues: BTreeSet<_> = classes().map(|class| place(policy, class)).collect();
                queues.into_iter().collect()
            })
            .collect();
        let taken = |id: InterfaceId| &taken[network.interfaces()[id.index()].policy.index()];
        let (mut first_queue, mut references, mut profiles) = (vec![0], Vec::new(), Vec::new());
        for interface in interfaces() {
            references.extend(taken(interface).iter().map(|&(queue, _)| QueueRef {
                interface,
                queue: queue as u32,
            }));
            profiles.extend(taken(interface).iter().map(|&(_, profile)| profile));
            first_queue.push(references.len() as u32);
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
        let mut aggregates = Vec::new();
        let mut known = FxHashMap::default();
        let mut aggregate_of = |class: ClassId| {
            let queues: Vec<_> = in_use
                .iter()
                .map(|&policy| place(&network.policies()[policy], class))
                .collect();
            let steered_alone = steered[class.index()].then_some(class);
            *known.entry((queues, steered_alone)).or_insert_with(|| {
                let queue = |id: InterfaceId| {
                    let own = place(network.policy_of(id), class);
                    first_queue[id.index()] + taken(id).partition_point(|&queue| queue < own) as u32
                };
                aggregates.push(interfaces().map(queue).collect());
                aggregates.len() as u32 - 1
            })
        };
        let mut aggregate_of_class = vec![0; has_flows.len()];
        for class in classes() {
            aggregate_of_class[class.index()] = aggregate_of(class);
        }
        Self {
            turns: Turns::new(network, &references),
            first_queue,
            references,
            profiles,
            aggregate_of_class,
            aggregates,
        }
    }

    /// Whether another layout gives the same queues the same numbers.
    pub(crate) fn numbers_like(&self, other: &Self) -> bool {
        self.references == other.references && self.profiles == other.profiles
    }

    pub(crate) fn queue_count(&self) -> usize {
        self.references.len()
    }

    /// The numbered queues of an interface, in its policy's order.
    #[inline]
    pub(crate) fn queues(&self, interface: InterfaceId) -> Range<usize> {
        self.first_queue[interface.index()] as usize
            ..self.first_queue[interface.index() + 1] as usize
    }

    #[inline]
    pub(crate) fn reference(&self, queue: usize) -> QueueRef {
        self.references[queue]
    }

    /// The position of a colour's profile among its queue's, if it has one.
    #[inline]
    pub(crate) fn profile(&self, queue: usize) -> Option<usize> {
        self.profiles[queue]
    }

    /// The numbers of the colours of each queue of an interface.
    pub(crate) fn colours(&self, interface: InterfaceId) -> impl Iterator<Item = Range<usize>> {
        let mut next = self.queues(interface).start;
        let alike = self.references[self.queues(interface)].chunk_by(|a, b| a == b);
        alike.map(move |colours| {
            next += colours.len();
            next - colours.len()..next
        })
    }

    #[inline]
    pub(crate) fn aggregate_of(&self, class: ClassId) -> u32 {
        self.aggregate_of_class[class.index()]
    }

    #[inline]
    pub(crate) fn aggregate(&self, aggregate: u32) -> Aggregate<'_> {
        Aggregate(&self.aggregates[aggregate as usize])
    }
}
