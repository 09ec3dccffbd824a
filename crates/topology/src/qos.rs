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
    /// A parent shaper. The queues share its rate, and their shares and times refer to it.
    pub shape: Option<Limit>,
    pub(crate) queue_of_class: Vec<usize>,
    pub(crate) profile_of_class: Vec<Option<u8>>,
}

impl Policy {
    /// The position in [`queues`](Self::queues) of the queue that takes this class.
    #[inline]
    pub fn queue_of(&self, class: ClassId) -> usize {
        self.queue_of_class[class.index()]
    }

    /// The position in that queue's [`wred`](Queue::wred) of the profile of this class.
    #[inline]
    pub fn drop_profile_of(&self, class: ClassId) -> Option<usize> {
        self.profile_of_class[class.index()].map(usize::from)
    }

    /// The rate that its queues share on a link of this capacity.
    #[inline]
    pub fn rate(&self, capacity: BitRate) -> BitRate {
        self.shape.map_or(capacity, |limit| limit.on(capacity))
    }

    pub(crate) fn new(name: &str, queues: Vec<Queue>) -> Self {
        Self {
            name: name.into(),
            queues,
            shape: None,
            queue_of_class: Vec::new(),
            profile_of_class: Vec::new(),
        }
    }
}

/// One queue of a policy.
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
    /// A cap on its rate that drops the excess.
    pub police: Option<Limit>,
    /// A cap on the calls admitted to it, as written: see [`call_limit`](Self::call_limit).
    pub admission_limit: Option<Limit>,
    /// The depth of the policer's token bucket; without one, [`Burst::DEFAULT`].
    pub burst: Option<Burst>,
    /// When the policer acts.
    pub police_when: PoliceWhen,
    /// A cap on its rate that delays the excess.
    pub shape: Option<Limit>,
    /// What a weighted queue is given before the weights divide the excess.
    pub guarantee: Option<Limit>,
    /// The weighted queues of level 1 are the first to share the excess, and those with none the last.
    pub excess_priority: Option<u32>,
    /// Its WRED profiles. A class that none takes is dropped only at the tail.
    pub wred: Vec<DropProfile>,
    /// Whether WRED marks TCP's packets where it would drop them early (RFC 3168).
    pub ecn: bool,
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
            burst: None,
            police_when: PoliceWhen::Always,
            shape: None,
            guarantee: None,
            excess_priority: None,
            wred: Vec::new(),
            ecn: false,
        }
    }

    /// The rate of the calls that it admits, where the queues share this rate: its
    /// `admission_limit`, else the lower of `police` and `shape`, else all.
    pub fn call_limit(&self, shared: BitRate) -> BitRate {
        let on = |limit: Option<Limit>| limit.map_or(shared, |limit| limit.on(shared)).0;
        (self.admission_limit).map_or(BitRate(on(self.police).min(on(self.shape))), |limit| {
            limit.on(shared)
        })
    }

    /// The most that it ever sends, where the queues share this rate: the lower of its shaper and
    /// of a policer that always acts.
    pub fn cap(&self, shared: BitRate) -> Option<BitRate> {
        let police = (self.police).filter(|_| self.police_when == PoliceWhen::Always);
        let caps = police.into_iter().chain(self.shape);
        caps.map(|cap| cap.on(shared).0)
            .reduce(f64::min)
            .map(BitRate)
    }

    /// The rates that it sets, with their keys.
    pub(crate) fn limits(&self) -> impl Iterator<Item = (&'static str, Limit)> + use<> {
        let limits = [
            ("guarantee", self.guarantee),
            ("shape", self.shape),
            ("police", self.police),
            ("admission_limit", self.admission_limit),
        ];
        (limits.into_iter()).filter_map(|(key, limit)| Some((key, limit?)))
    }
}

/// The depth of a policer's token bucket.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Burst {
    /// A size.
    Size(Bytes),
    /// A time at the policer's rate.
    Time(Seconds),
}

impl Burst {
    /// That of a policer which gives none.
    pub const DEFAULT: Self = Self::Time(Seconds(0.1));

    /// Its size for a policer of this rate.
    #[inline]
    pub fn at(self, rate: BitRate) -> Bytes {
        match self {
            Self::Size(size) => size,
            Self::Time(time) => Bytes(time.0 * rate.0 / 8.0),
        }
    }
}

/// When a policer acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PoliceWhen {
    /// It is a hard cap.
    Always,
    /// Only while the interface is congested, as Cisco's `priority RATE` does.
    Congested,
}

/// A WRED profile: drops rise from 0 at `min` to `drop` at `max`, and are total beyond.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DropProfile {
    /// The classes that it names; empty for the profile that takes the queue's others.
    pub classes: Vec<ClassId>,
    /// The backlog at which drops begin.
    pub min: Buffer,
    /// The backlog beyond which all is dropped; in the unit of `min`, and no less.
    pub max: Buffer,
    /// The fraction dropped at `max`; positive.
    pub drop: f64,
}

impl DropProfile {
    /// A profile that names no class, and drops 10% at `max`.
    pub fn new(min: Buffer, max: Buffer) -> Self {
        Self {
            classes: Vec::new(),
            min,
            max,
            drop: 0.1,
        }
    }
}

/// How a queue is scheduled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Service {
    /// Strict priority; 1 is served first. The queues of one level share it equally.
    Priority(u32),
    /// A positive relative share of what the priority queues and the guarantees leave.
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
    /// The packets that it holds at least.
    pub const DEFAULT_PACKETS: f64 = 64.0;

    /// The packets of this mean size that can wait on a link of this capacity.
    #[inline]
    pub fn packets(self, capacity: BitRate, mean_packet: Bytes) -> f64 {
        match self {
            Self::Default => {
                (Self::DEFAULT_TIME.0 * capacity.0 / mean_packet.bits()).max(Self::DEFAULT_PACKETS)
            }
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
