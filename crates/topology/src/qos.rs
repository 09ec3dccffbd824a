//! Queueing policies.

use crate::{BitRate, Bytes, ClassId, Seconds};

/// The queues of an interface. Every class lands in exactly one of them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Policy {
    /// Its name; `fifo` is built in.
    pub name: String,
    /// At least one, in the file's order.
    pub queues: Vec<Queue>,
    pub(crate) queue_of_class: Vec<usize>,
}

impl Policy {
    /// The position in [`queues`](Self::queues) of the queue that takes this class.
    #[inline]
    pub fn queue_of(&self, class: ClassId) -> usize {
        self.queue_of_class[class.index()]
    }
}

/// One drop-tail queue of a policy.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Queue {
    /// Unique in its policy.
    pub name: String,
    /// The classes that it names; empty for the queue that takes the rest.
    pub classes: Vec<ClassId>,
    /// How it is scheduled.
    pub service: Service,
    /// Overrides the interface's buffer.
    pub buffer: Option<Buffer>,
    /// A hard cap on its rate.
    pub police: Option<Limit>,
    /// A cap on the calls admitted to it, as written: without one, `police` or the capacity holds.
    pub admission_limit: Option<Limit>,
}

impl Queue {
    /// A queue that names no class, with the interface's buffer and no caps.
    pub fn new(name: impl Into<String>, service: Service) -> Self {
        Self {
            name: name.into(),
            classes: Vec::new(),
            service,
            buffer: None,
            police: None,
            admission_limit: None,
        }
    }
}

/// How a queue is scheduled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Service {
    /// Strict priority; 1 is served first. No two queues of a policy share a level.
    Priority(u32),
    /// A positive relative share of what the priority queues leave.
    Weight(f64),
}

/// How much can wait in a queue, not counting the packet being sent.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Buffer {
    /// 50 ms at the link's rate, and at least 64 packets.
    Default,
    /// A number of packets.
    Packets(u64),
    /// A size.
    Size(Bytes),
    /// A time at the link's rate.
    Time(Seconds),
}

impl Buffer {
    /// The time of [`Buffer::Default`].
    pub const DEFAULT_TIME: Seconds = Seconds(0.05);

    /// The packets of this mean size that can wait on a link of this capacity.
    #[inline]
    pub fn packets(self, capacity: BitRate, mean_packet: Bytes) -> f64 {
        match self {
            Self::Default => (Self::DEFAULT_TIME.0 * capacity.0 / mean_packet.bits()).max(64.0),
            Self::Packets(packets) => packets as f64,
            Self::Size(size) => size.0 / mean_packet.0,
            Self::Time(time) => time.0 * capacity.0 / mean_packet.bits(),
        }
    }
}

/// A positive rate, given outright or as a share of the link.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Limit {
    /// An absolute rate.
    Rate(BitRate),
    /// A fraction of the capacity, at most 1.
    Share(f64),
}

impl Limit {
    /// The rate on a link of this capacity, which it never exceeds.
    pub fn on(self, capacity: BitRate) -> BitRate {
        match self {
            Self::Rate(rate) => BitRate(rate.0.min(capacity.0)),
            Self::Share(share) => BitRate(share * capacity.0),
        }
    }
}
