//! The actions of one class in a policy map.

use flowplan_topology::{Burst, Seconds};

use super::police::Police;
use super::values::{burst, depth, limit};
use super::wred::{DISCARD_CLASS, Wred};
use super::{Mark, Platform};
use crate::routers::qos::{Policer, Queue};
use crate::routers::remarks::Place;
use crate::routers::router::number;
use crate::routers::statements::starts_with_any;

pub(super) const DEFAULT_CLASS: &str = "class-default";
const MARKING: &str = "marking on output";
/// The bucket of `priority RATE`, unless the statement gives one.
const PRIORITY_BURST: Burst = Burst::Time(Seconds(0.2));

#[derive(Default)]
pub(super) struct Class<'a> {
    pub queue: Queue,
    /// Whether it has an action that gives it a queue of its own.
    pub is_queued: bool,
    pub remaining: Option<Remaining>,
    pub wred: Wred<'a>,
    pub child: Option<(&'a str, Place)>,
    pub marks: Vec<Mark<'a>>,
    /// The statements that are not read, should the policy turn out to queue.
    pub unread: Vec<(Option<&'static str>, Place)>,
    police: Police,
}

#[derive(Clone, Copy)]
pub(super) enum Remaining {
    Share(f64),
    Ratio(f64),
}

impl<'a> Class<'a> {
    pub fn new(name: &str, place: Place) -> Self {
        Self {
            queue: Queue {
                name: name.into(),
                place,
                is_default: name == DEFAULT_CLASS,
                ..Queue::default()
            },
            ..Self::default()
        }
    }

    pub fn read(&mut self, words: &[&'a str], place: Place, platform: Platform) -> Option<()> {
        let queue = &mut self.queue;
        let queueing = "priority, bandwidth, shape, queue-limit, random-detect, fair-queue";
        self.is_queued |= starts_with_any(words, queueing);
        match *words {
            ["priority", ref rest @ ..] => {
                let (level, rest) = match *rest {
                    ["level", level, ref rest @ ..] => (level.parse().ok()?, rest),
                    _ => (1, rest),
                };
                queue.priority = Some(level);
                if !rest.is_empty() {
                    let (rate, rest) = limit(rest, 1e3)?;
                    let burst = Some(burst(rest).map_or(PRIORITY_BURST, |(burst, _)| burst));
                    queue.conditional_police = Some(Policer { rate, burst });
                }
            }
            ["bandwidth", "remaining", "percent", percent, ..] => {
                self.remaining = Some(Remaining::Share(number(percent)? / 100.0));
            }
            ["bandwidth", "remaining", "ratio", ratio, ..] => {
                self.remaining = Some(Remaining::Ratio(number(ratio)?));
            }
            ["bandwidth", ref rest @ ..] => queue.guarantee = Some(limit(rest, 1e3)?.0),
            ["shape", "average", ref rest @ ..] => queue.shape = Some(limit(rest, 1.0)?.0),
            [
                "police" | "conform-action" | "exceed-action" | "violate-action",
                ..,
            ] => {
                let read = (self.police).read(words.strip_prefix(&["police"]).unwrap_or(words));
                queue.police = self.police.cap(platform);
                if std::mem::take(&mut self.police.marks) {
                    self.unread.push((Some(MARKING), place));
                }
                read?;
            }
            ["queue-limit", ref rest @ ..] => queue.depth = Some(depth(rest, platform)?.0),
            ["random-detect", "ecn"] => queue.ecn = true,
            ["random-detect", "exponential-weighting-constant", _] => {
                (self.unread).push((Some("how fast WRED averages its queue"), place));
            }
            ["random-detect", ref rest @ ..] => self.wred.read(rest, place, platform)?,
            ["fair-queue", ..] => self.unread.push((Some("queues for each flow"), place)),
            ["service-policy", .., name] => self.child = Some((name, place)),
            [
                "set",
                kind @ ("qos-group" | "traffic-class" | DISCARD_CLASS),
                value,
            ] => self.marks.push((kind, value)),
            ["set", ..] => self.unread.push((Some(MARKING), place)),
            _ => return None,
        }
        Some(())
    }
}
