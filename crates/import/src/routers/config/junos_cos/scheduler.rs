//! One scheduler: a queue's rate, priority, buffer and drop profiles.

use flowplan_topology::{Limit, Seconds};

use crate::routers::qos::{Depth, Policer, Queue};
use crate::routers::remarks::Place;
use crate::routers::router::{number, rate};

/// A queue's priority, from the first served to the last.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Priority {
    LowLatency,
    StrictHigh,
    High,
    MediumHigh,
    MediumLow,
    #[default]
    Low,
}

/// Which packets a drop profile is for.
pub(super) struct ProfileUse<'a> {
    pub loss_priority: &'a str,
    pub protocol: &'a str,
    pub profile: &'a str,
    pub place: Place,
}

#[derive(Default)]
pub(super) struct Scheduler<'a> {
    queue: Queue,
    priority: Priority,
    excess_priority: Option<Priority>,
    /// Whether the transmit rate is also a cap that delays, or one that drops.
    is_exact: bool,
    is_rate_limited: bool,
    /// A share of the port's buffer, or with `None` what the others leave.
    pub buffer: Option<(Option<f64>, Place)>,
    pub drop_profiles: Vec<ProfileUse<'a>>,
}

pub(super) fn limit(words: &[&str]) -> Option<Limit> {
    match *words {
        ["percent", percent, ..] => {
            let share = number(percent)? / 100.0;
            (1e-9..=1.0).contains(&share).then_some(Limit::Share(share))
        }
        [bps, ..] => rate(bps, 1.0).map(Limit::Rate),
        [] => None,
    }
}

fn priority(word: &str) -> Option<Priority> {
    Some(match word {
        "low-latency" => Priority::LowLatency,
        "strict-high" => Priority::StrictHigh,
        "high" => Priority::High,
        "medium-high" => Priority::MediumHigh,
        "medium-low" => Priority::MediumLow,
        "low" => Priority::Low,
        _ => return None,
    })
}

impl<'a> Scheduler<'a> {
    pub fn read(&mut self, words: &[&'a str], place: Place) -> Option<()> {
        let queue = &mut self.queue;
        match *words {
            ["transmit-rate", ref rate @ ..] => {
                queue.takes_remainder |= rate.first() == Some(&"remainder");
                queue.guarantee = limit(rate).or(queue.guarantee);
                match *rate.last()? {
                    // The remainder is not known yet, so it cannot be a cap.
                    "exact" | "rate-limit" if queue.takes_remainder => return None,
                    "exact" => self.is_exact = true,
                    "rate-limit" => self.is_rate_limited = true,
                    "0" | "remainder" => {}
                    _ => drop(limit(rate)?),
                }
            }
            ["shaping-rate", ref rate @ ..] => queue.shape = Some(limit(rate)?),
            ["priority", level] => self.priority = priority(level)?,
            ["excess-priority", "none"] => self.is_exact = true,
            ["excess-priority", level] => self.excess_priority = Some(priority(level)?),
            ["excess-rate", _, share] => queue.excess = Some(number(share).unwrap_or(0.0)),
            ["buffer-size", "percent", percent, ..] => {
                self.buffer = Some((Some(number(percent)?.min(100.0) / 100.0), place));
            }
            ["buffer-size", "remainder", ..] => self.buffer = Some((None, place)),
            ["buffer-size", "temporal", micros] => {
                queue.depth = Some(Depth::AtOwnRate(Seconds(
                    (number(micros)? / 1e6).min(100.0),
                )));
            }
            ["drop-profile-map", ref which @ .., "drop-profile", profile] => {
                let of =
                    |key| (which.windows(2).find(|pair| pair[0] == key)).map_or("any", |it| it[1]);
                self.drop_profiles.push(ProfileUse {
                    loss_priority: of("loss-priority"),
                    protocol: of("protocol"),
                    profile,
                    place,
                });
            }
            ["explicit-congestion-notification"] => queue.ecn = true,
            _ => return None,
        }
        Some(())
    }

    /// Its queue, but for what depends on the other queues and on the classifier.
    pub fn queue(&self) -> Queue {
        let mut queue = self.queue.clone();
        queue.shape = (queue.guarantee.filter(|_| self.is_exact)).or(queue.shape);
        let rate = queue.guarantee.filter(|_| self.is_rate_limited);
        queue.police = rate.map(|rate| Policer { rate, burst: None });
        queue.excess_priority = self.excess_priority.unwrap_or(self.priority) as u32;
        // Below `strict-high`, a priority holds only within the transmit rate. It is as good as
        // strict where the queue is capped, or has no such rate.
        let is_capped = queue.shape.is_some() || queue.police.is_some();
        let has_rate = queue.guarantee.is_some() || queue.takes_remainder;
        queue.priority = match self.priority {
            Priority::LowLatency => Some(Priority::LowLatency),
            // It takes turns with `high`.
            Priority::StrictHigh => Some(Priority::High),
            Priority::Low => None,
            raised => (is_capped || !has_rate).then_some(raised),
        }
        .map(|level| level as u32);
        queue
    }

    /// Whether its priority holds for only a part of what it may send.
    pub fn is_partly_raised(&self) -> bool {
        let is_capped_there = self.is_exact || self.is_rate_limited;
        Priority::StrictHigh < self.priority && self.priority < Priority::Low && !is_capped_there
    }
}
