//! A queue of the network file as the parts of an interface, and its place in the schedule.

use flowplan_queueing::interface::{
    Discipline, DropPolicy, Grant, Link, Policer, Scheduling, Shaper,
};
use flowplan_queueing::refined::Room;
use flowplan_topology::{
    BitRate, Buffer, Burst, Bytes, Interface, Limit, PoliceWhen, Queue, Service,
};

use crate::problem::Problem;

/// A queue's settings, and what its interface gives it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share {
    pub(crate) discipline: Discipline,
    pub(crate) link: Link,
    buffer: Buffer,
    /// The rate that the queues of its interface share.
    capacity: BitRate,
    pub(crate) grant: Grant,
    pub(crate) drop_policy: DropPolicy,
    /// Whether it is a further colour of the queue before it, which stands for both in the schedule.
    pub(crate) follows: bool,
    /// Its part of that queue's rate.
    pub(crate) portion: f64,
    pub(crate) carried: f64,
    /// The part of the interface that the queues served before it leave.
    pub(crate) left: f64,
    /// The rate that arrives at it according to its congestion, if it has TCP.
    pub(crate) arriving: Option<f64>,
}

impl Share {
    /// A queue that has not been scheduled yet.
    #[inline]
    pub(crate) fn new(problem: &Problem, queue: usize) -> Self {
        let settings = problem.queue(queue);
        let capacity = problem.service_rate(queue);
        Self {
            discipline: discipline(settings, capacity),
            buffer: settings
                .buffer
                .unwrap_or(problem.interface_of(queue).buffer),
            link: link(problem.interface_of(queue)),
            capacity,
            grant: Grant::default(),
            drop_policy: DropPolicy::TailDrop,
            follows: false,
            portion: 1.0,
            carried: 0.0,
            left: 1.0,
            arriving: None,
        }
    }

    /// The most that it can carry.
    #[inline]
    pub(crate) fn rate(&self) -> f64 {
        self.grant.policed * self.portion
    }

    /// The packets of this many bits that can wait.
    #[inline]
    pub(crate) fn places(&self, packet: f64) -> f64 {
        self.buffer.packets(self.capacity, Bytes(packet / 8.0))
    }

    /// A threshold in bits, for packets of this mean size.
    pub(crate) fn bits(&self, threshold: Buffer, packet: f64) -> f64 {
        threshold.packets(self.capacity, Bytes(packet / 8.0)) * packet
    }

    /// Its buffer, for packets of this mean size.
    #[inline]
    pub(crate) fn room(&self, packet: f64) -> Room {
        let places = self.places(packet);
        let by_size = match self.buffer {
            Buffer::Packets(_) => 0.0,
            // It counts packets where its time would hold too few, and bytes from a quarter more on.
            Buffer::Default => (4.0 * (places / Buffer::DEFAULT_PACKETS - 1.0)).min(1.0),
            _ => 1.0,
        };
        Room {
            bits: places * packet,
            by_size,
        }
    }
}

/// The link that an interface sends on.
#[inline]
pub(crate) fn link(interface: &Interface) -> Link {
    Link {
        overhead: interface.overhead.bits(),
        loss: if interface.loss > 0.0 {
            -(-interface.loss).ln_1p()
        } else {
            0.0
        },
    }
}

#[inline]
fn discipline(queue: &Queue, capacity: BitRate) -> Discipline {
    let rate = |limit: Limit| limit.on(capacity).0;
    Discipline {
        scheduling: match queue.service {
            Service::Priority(level) => Scheduling::Priority(level),
            Service::Weight(weight) => Scheduling::Weight(weight),
        },
        guarantee: queue.guarantee.map_or(0.0, rate),
        excess_priority: queue.excess_priority.unwrap_or(u32::MAX),
        policer: queue.police.map(rate).map(|rate| Policer {
            rate,
            burst: queue
                .burst
                .unwrap_or(Burst::DEFAULT)
                .at(BitRate(rate))
                .bits(),
            conditional: queue.police_when == PoliceWhen::Congested,
        }),
        shaper: queue.shape.map(rate).map(|rate| Shaper { rate }),
    }
}
