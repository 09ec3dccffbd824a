//! Queueing policies in no vendor's terms, and the nearest that a network file can hold.

use std::collections::BTreeSet;

use flowplan_topology::{
    self as topology, BitRate, Buffer, Burst, Bytes, ClassId, Dscp, Limit, NetworkBuilder,
    PoliceWhen, Seconds, Service,
};

use super::remarks::{Place, Remarks};
use crate::draft::round;
use crate::error::Fault;
use crate::settle::tidy;

/// The weight, in percent, of a queue that is promised nothing. A weight must be positive.
const LEAST_WEIGHT: f64 = 0.1;

/// A set of DSCP values, with a bit for each.
pub(super) type CodePoints = u64;

/// The code points whose first three bits are this IP precedence or MPLS traffic class.
pub(super) fn of_precedence(precedence: u8) -> Option<CodePoints> {
    (precedence < 8).then(|| 0xff << (8 * precedence))
}

#[derive(Clone, Debug, Default)]
pub(super) struct Policy {
    pub name: String,
    /// A parent shaper: the queues share its rate, and their percentages refer to it.
    pub shape: Option<Limit>,
    /// A packet goes to the first that takes it.
    pub queues: Vec<Queue>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Queue {
    /// The router's name for its class, by which a flow can choose it too.
    pub name: String,
    pub place: Place,
    pub code_points: CodePoints,
    /// Whether it takes what no other queue does. One queue of a policy does.
    pub is_default: bool,
    /// Level 1 is served first. Queues may share a level.
    pub priority: Option<u32>,
    pub guarantee: Option<Limit>,
    /// Whether it is guaranteed an equal part of what is reserved for no other.
    pub takes_remainder: bool,
    /// Its relative share of what the guarantees leave. If no queue has one, they follow the
    /// guarantees.
    pub excess: Option<f64>,
    /// The lowest level is the first to share the excess.
    pub excess_priority: u32,
    /// A cap that drops.
    pub police: Option<Policer>,
    /// A cap that drops only while the interface is congested.
    pub conditional_police: Option<Policer>,
    /// A cap that delays.
    pub shape: Option<Limit>,
    pub depth: Option<Depth>,
    /// A packet has the first that takes it.
    pub wred: Vec<DropProfile>,
    /// Whether it marks packets where it would drop them early.
    pub ecn: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Policer {
    pub rate: Limit,
    pub burst: Option<Burst>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Depth {
    Fixed(Buffer),
    /// A time at the queue's own rate, not the link's.
    AtOwnRate(Seconds),
}

/// Drops rise from 0 at `min` to `drop` at `max`.
#[derive(Clone, Copy, Debug)]
pub(super) struct DropProfile {
    pub code_points: CodePoints,
    pub min: Depth,
    pub max: Depth,
    pub drop: f64,
}

impl Depth {
    /// That of a queue which gives none.
    pub const OF_LINK: Self = Self::Fixed(Buffer::Time(Buffer::DEFAULT_TIME));

    pub fn times(self, factor: f64) -> Self {
        let part = |whole: f64| round(whole * factor, 6);
        match self {
            Self::AtOwnRate(time) => Self::AtOwnRate(Seconds(part(time.0))),
            Self::Fixed(Buffer::Time(time)) => Self::Fixed(Buffer::Time(Seconds(part(time.0)))),
            Self::Fixed(Buffer::Size(size)) => Self::Fixed(Buffer::Size(Bytes(part(size.0)))),
            Self::Fixed(Buffer::Packets(count)) => {
                Self::Fixed(Buffer::Packets(part(count as f64).round() as u64))
            }
            Self::Fixed(_) => Self::OF_LINK.times(factor),
        }
    }

    /// For a queue whose own rate is this share of the interface's.
    fn buffer(self, own_share: f64) -> Buffer {
        match self {
            Self::Fixed(buffer) => buffer,
            Self::AtOwnRate(time) => Buffer::Time(Seconds(round(time.0 * own_share, 4))),
        }
    }
}

/// A weighted queue's shares: of the interface, and of what all the guarantees leave.
#[derive(Clone, Copy, Default)]
struct Shares {
    guaranteed: f64,
    of_excess: f64,
    /// Of the interface, when all are full and the priority queues send what is reserved for them.
    when_full: f64,
}

impl Policy {
    /// Its queues on an interface of this capacity.
    pub fn on(
        &self,
        capacity: BitRate,
        builder: &mut NetworkBuilder,
        remarks: &mut Remarks,
    ) -> Result<Vec<topology::Queue>, Fault> {
        let rate = self.shape.map_or(capacity, |limit| limit.on(capacity));
        let named = self.queues.iter().filter(|queue| !queue.is_default);
        let mut left = named.fold(0, |set, queue| set | queue.code_points);
        let rest = !left;
        let mut queues = Vec::new();
        for (queue, shares) in self.queues.iter().zip(self.shares(rate)) {
            let mut settings = self.schedule(queue, shares);
            queue.cap(&mut settings, rate, remarks);
            let own_share = match settings.service {
                Service::Priority(_) => (settings.police.into_iter().chain(settings.shape))
                    .fold(1.0, |least, cap| share_of(cap, rate).min(least)),
                Service::Weight(_) => shares.when_full.max(LEAST_WEIGHT / 100.0),
            };
            settings.buffer = queue.depth.map(|depth| depth.buffer(own_share));
            let mut own = rest;
            if !queue.is_default {
                own = queue.code_points & left;
                left &= !own;
                if own == 0 {
                    let what =
                        "queues that no DSCP leads to; a flow reaches one by the queue's name";
                    remarks.approximated(what, queue.place);
                }
                settings.classes = queue.classes(own, true, builder)?;
            }
            settings.wred = queue.profiles(own, own_share, rate, builder, remarks)?;
            settings.ecn = queue.ecn && !settings.wred.is_empty();
            queues.push(settings);
        }
        Ok(queues)
    }

    fn weighted(&self) -> impl Iterator<Item = &Queue> + Clone {
        self.queues.iter().filter(|queue| queue.priority.is_none())
    }

    /// Whether the weighted queues get the excess in proportion to their guarantees, so that
    /// weights alone say it all.
    pub fn is_proportional(&self) -> bool {
        self.weighted().all(|queue| queue.excess.is_none()) && !self.has_excess_priorities()
    }

    fn has_excess_priorities(&self) -> bool {
        let levels = self.weighted().map(|queue| queue.excess_priority);
        levels.clone().min() != levels.max()
    }

    fn schedule(&self, queue: &Queue, shares: Shares) -> topology::Queue {
        let name = tidy(&queue.name);
        if let Some(level) = queue.priority {
            let levels = self.queues.iter().filter_map(|other| other.priority);
            return topology::Queue::new(name, Service::Priority(rank(level, levels)));
        }
        let weight = round(100.0 * shares.of_excess, 4).max(LEAST_WEIGHT);
        let mut settings = topology::Queue::new(name, Service::Weight(weight));
        if !self.is_proportional() {
            let remainder = Limit::Share(round(shares.guaranteed, 4));
            settings.guarantee =
                (queue.guarantee).or((shares.guaranteed > 1e-6).then_some(remainder));
        }
        if self.has_excess_priorities() {
            let levels = self.weighted().map(|other| other.excess_priority);
            settings.excess_priority = Some(rank(queue.excess_priority, levels));
        }
        settings
    }

    fn shares(&self, rate: BitRate) -> Vec<Shares> {
        let share = |limit: Option<Limit>| limit.map_or(0.0, |limit| share_of(limit, rate));
        let reserved = (self.queues.iter())
            .map(|queue| share((queue.guarantee).or(queue.conditional_police.map(|it| it.rate))));
        let unreserved = round(1.0 - round(reserved.sum(), 9), 9).max(0.0);
        let takers = self.weighted().filter(|it| it.takes_remainder).count();
        let spare = if takers == 0 { unreserved } else { 0.0 };
        let excess: f64 = self.weighted().filter_map(|queue| queue.excess).sum();
        let of = |queue: &Queue| {
            let guaranteed = match queue.takes_remainder {
                true => unreserved / takers.max(1) as f64,
                false => share(queue.guarantee),
            };
            let (of_excess, when_full) = match excess > 0.0 {
                true => {
                    let part = queue.excess.unwrap_or(0.0) / excess;
                    (part, guaranteed + spare * part)
                }
                false => (guaranteed, guaranteed),
            };
            Shares {
                guaranteed,
                of_excess,
                when_full,
            }
        };
        self.queues.iter().map(of).collect()
    }
}

/// The place of a level among these, from 1 and without gaps.
fn rank(level: u32, levels: impl Iterator<Item = u32>) -> u32 {
    let lower: BTreeSet<_> = levels.filter(|&other| other < level).collect();
    lower.len() as u32 + 1
}

fn share_of(limit: Limit, rate: BitRate) -> f64 {
    limit.on(rate).0 / rate.0
}

impl Queue {
    /// A queue has one policer, so of two the lower stays.
    fn cap(&self, settings: &mut topology::Queue, rate: BitRate, remarks: &mut Remarks) {
        let binds = |limit: Limit| limit != Limit::Share(1.0);
        settings.shape = self.shape.filter(|&limit| binds(limit));
        let conditional = self.conditional_police.filter(|own| {
            let is_lower = |hard: Policer| own.rate.on(rate) < hard.rate.on(rate);
            binds(own.rate) && self.police.is_none_or(is_lower)
        });
        if conditional.is_some() {
            settings.police_when = PoliceWhen::Congested;
            if self.police.is_some() {
                remarks.left_out("policers above their class's priority rate", self.place);
            }
        }
        if let Some(policer) = conditional.or(self.police) {
            (settings.police, settings.burst) = (Some(policer.rate), policer.burst);
        }
    }

    /// The classes of these code points, and that by which a flow names the queue itself.
    fn classes(
        &self,
        code_points: CodePoints,
        with_own: bool,
        builder: &mut NetworkBuilder,
    ) -> Result<Vec<ClassId>, Fault> {
        let marked = Dscp::all().filter(|dscp| code_points >> dscp.value() & 1 == 1);
        let mut names: Vec<_> = marked.map(|dscp| dscp.to_string()).collect();
        let own = tidy(&self.name);
        // A class map called `ef` need not match EF. The default queue's own class is DSCP 0.
        match (with_own && !self.is_default, Dscp::parse(&own)) {
            (true, None) => names.push(own),
            (true, Some(_)) if names.is_empty() => names.push(format!("class-{own}")),
            _ => {}
        }
        (names.iter().map(|name| Ok(builder.class(name)?))).collect()
    }

    /// One profile for each set of thresholds among its `own` code points. A flow without a code
    /// point is dropped as the lowest of them is.
    fn profiles(
        &self,
        own: CodePoints,
        own_share: f64,
        rate: BitRate,
        builder: &mut NetworkBuilder,
        remarks: &mut Remarks,
    ) -> Result<Vec<topology::DropProfile>, Fault> {
        let mut left = own.max(1);
        let lowest = 1 << left.trailing_zeros();
        let mut groups: Vec<(topology::DropProfile, CodePoints)> = Vec::new();
        for profile in &self.wred {
            let taken = profile.code_points & left;
            let Some(thresholds) = profile.thresholds(own_share, rate) else {
                remarks.left_out("WRED thresholds that do not rise", self.place);
                continue;
            };
            left &= !taken;
            match groups.iter_mut().find(|group| group.0 == thresholds) {
                Some(group) => group.1 |= taken,
                None if taken != 0 => groups.push((thresholds, taken)),
                None => {}
            }
        }
        groups.sort_by_key(|group| group.1.trailing_zeros());
        let profiles = groups.into_iter().map(|(mut profile, code_points)| {
            let has_lowest = code_points & lowest != 0;
            // A profile without classes takes all the others, so each must have one.
            if !has_lowest || left != 0 {
                profile.classes = self.classes(code_points & own, has_lowest, builder)?;
            }
            Ok(profile)
        });
        profiles.collect()
    }
}

impl DropProfile {
    /// In one unit, for a queue whose own rate is this share of the interface's `rate`.
    fn thresholds(self, own_share: f64, rate: BitRate) -> Option<topology::DropProfile> {
        let size = |time: Seconds| Buffer::Size(Bytes((time.0 * rate.0 / 8.0).round().min(1e15)));
        let (min, max) = match (self.min.buffer(own_share), self.max.buffer(own_share)) {
            (Buffer::Time(min), max @ Buffer::Size(_)) => (size(min), max),
            (min @ Buffer::Size(_), Buffer::Time(max)) => (min, size(max)),
            pair => pair,
        };
        let rises = match (min, max) {
            (Buffer::Packets(min), Buffer::Packets(max)) => min <= max,
            (Buffer::Size(min), Buffer::Size(max)) => min <= max,
            (Buffer::Time(min), Buffer::Time(max)) => min <= max,
            _ => false,
        };
        let mut profile = topology::DropProfile::new(min, max);
        profile.drop = round(self.drop, 4);
        rises.then_some(profile)
    }
}
