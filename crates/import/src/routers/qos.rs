//! Queueing policies in no vendor's terms, and the nearest that a network file can hold.

use flowplan_topology::{self as topology, BitRate, Buffer, Dscp, Limit, Seconds, Service};

use super::remarks::{Place, Remarks};
use crate::draft::round;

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
    pub shape: Option<(Limit, Place)>,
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
    /// Its relative share of what the guarantees leave. If no queue has one, they follow the
    /// guarantees.
    pub excess: f64,
    /// A cap that drops.
    pub police: Option<Limit>,
    /// A cap that drops only while the interface is congested.
    pub conditional_police: Option<(Limit, Place)>,
    /// A cap that delays.
    pub shape: Option<(Limit, Place)>,
    pub depth: Option<Depth>,
    pub wred: Vec<DropProfile>,
    /// The statement that makes it mark packets where it would drop them early.
    pub ecn: Option<Place>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Depth {
    Fixed(Buffer),
    /// A time at the queue's own rate, not the link's.
    AtOwnRate(Seconds),
}

/// Drops rise from 0 at `min` to `drop` at `max`. What is absent is the platform's default.
#[derive(Clone, Debug, Default)]
#[expect(dead_code, reason = "a network file has no WRED to take the figures")]
pub(super) struct DropProfile {
    pub place: Place,
    /// None for all that the queue's other profiles leave.
    pub code_points: Option<CodePoints>,
    pub min: Option<Depth>,
    pub max: Option<Depth>,
    pub drop: Option<f64>,
}

impl Policy {
    /// Its queues, with the names of their classes, on an interface that sends at `rate` after any
    /// parent shaper.
    pub fn on(&self, rate: BitRate, remarks: &mut Remarks) -> Vec<(topology::Queue, Vec<String>)> {
        let shares = self.shares(rate, remarks);
        let mut taken = 0;
        let queues = self.queues.iter().zip(shares).enumerate();
        queues
            .map(|(position, (queue, share))| {
                let service = match self.level(position, remarks) {
                    Some(level) => Service::Priority(level),
                    None => Service::Weight(round(100.0 * share, 4).max(LEAST_WEIGHT)),
                };
                let mut settings = topology::Queue::new(&queue.name, service);
                settings.police = queue.cap(rate, remarks);
                let own_share = match service {
                    Service::Priority(_) => settings.police.map_or(1.0, |cap| share_of(cap, rate)),
                    Service::Weight(weight) => weight / 100.0,
                };
                settings.buffer = queue.depth.map(|depth| match depth {
                    Depth::Fixed(buffer) => buffer,
                    Depth::AtOwnRate(time) => Buffer::Time(Seconds(round(time.0 * own_share, 4))),
                });
                for profile in &queue.wred {
                    remarks.approximated("WRED, as tail drop", profile.place);
                }
                if let Some(place) = queue.ecn {
                    remarks.approximated("ECN marking, as tail drop", place);
                }
                let classes = queue.classes(taken, remarks);
                taken |= queue.code_points;
                (settings, classes)
            })
            .collect()
    }

    /// Queues of one level are put one after the other, which may push later levels down.
    fn level(&self, position: usize, remarks: &mut Remarks) -> Option<u32> {
        let own = (self.queues[position].priority?, position);
        let levels = self.queues.iter().enumerate();
        let before: Vec<_> = levels
            .filter_map(|(position, queue)| Some((queue.priority?, position)))
            .filter(|&other| other < own)
            .collect();
        if before.iter().any(|other| other.0 == own.0) {
            let what = "queues at one priority, served in the order written";
            remarks.approximated(what, self.queues[position].place);
        }
        Some(before.len() as u32 + 1)
    }

    /// The share of the interface that each weighted queue gets when all are full, and the
    /// priority queues send what is reserved for them.
    fn shares(&self, rate: BitRate, remarks: &mut Remarks) -> Vec<f64> {
        let share = |limit: Option<Limit>| limit.map_or(0.0, |limit| share_of(limit, rate));
        let weighted = || self.queues.iter().filter(|queue| queue.priority.is_none());
        let reserved = (self.queues.iter()).map(|queue| {
            share(
                queue
                    .guarantee
                    .or(queue.conditional_police.map(|cap| cap.0)),
            )
        });
        let spare = round(1.0 - round(reserved.sum(), 9), 9).max(0.0);
        let excess: f64 = weighted().map(|queue| queue.excess).sum();
        if spare > 0.0 && excess > 0.0 {
            for queue in weighted().filter(|queue| queue.guarantee.is_some()) {
                let what = "a guarantee and a share of the excess, as the one weight that is \
                            right when every queue is full";
                remarks.approximated(what, queue.place);
            }
        }
        let of_spare = |queue: &Queue| {
            if excess > 0.0 {
                queue.excess / excess
            } else {
                0.0
            }
        };
        (self.queues.iter())
            .map(|queue| share(queue.guarantee) + spare * of_spare(queue))
            .collect()
    }
}

fn share_of(limit: Limit, rate: BitRate) -> f64 {
    limit.on(rate).0 / rate.0
}

impl Queue {
    /// The lowest of its caps.
    fn cap(&self, rate: BitRate, remarks: &mut Remarks) -> Option<Limit> {
        let approximations = [
            (self.shape, "a queue's shaper, as a policer"),
            (
                self.conditional_police,
                "a priority queue's rate, as a policer that acts without congestion too",
            ),
        ];
        let mut caps = Vec::from_iter(self.police);
        for (cap, what) in approximations {
            if let Some((limit, place)) = cap.filter(|cap| cap.0 != Limit::Share(1.0)) {
                remarks.approximated(what, place);
                caps.push(limit);
            }
        }
        (caps.into_iter()).min_by(|a, b| a.on(rate).0.total_cmp(&b.on(rate).0))
    }

    /// The names of the classes that it takes, besides those `taken` by earlier queues.
    fn classes(&self, taken: CodePoints, remarks: &mut Remarks) -> Vec<String> {
        if self.is_default {
            return Vec::new();
        }
        let own = self.code_points & !taken;
        if own == 0 {
            let what = "queues that no DSCP leads to; a flow reaches one by the queue's name";
            remarks.approximated(what, self.place);
        }
        let code_points = Dscp::all().filter(|dscp| own >> dscp.value() & 1 == 1);
        // A class map called `ef` need not match EF.
        let name = Some(self.name.clone()).filter(|name| Dscp::parse(name).is_none());
        let classes: Vec<_> = code_points
            .map(|dscp| dscp.to_string())
            .chain(name)
            .collect();
        match classes.is_empty() {
            true => vec![format!("class-{}", self.name)],
            false => classes,
        }
    }
}
