//! Cisco's modular QoS command line: the class maps and policy maps of IOS, IOS-XE and IOS-XR.

mod class;
mod class_maps;
mod police;
mod values;
mod wred;

use flowplan_topology::{Buffer, Seconds};
use rustc_hash::FxHashMap;

use self::class::{Class, DEFAULT_CLASS, Remaining};
use self::class_maps::ClassMap;
use super::*;
use crate::routers::qos::{Depth, Policy, Queue};

const INTERNAL_CLASSES: &str =
    "a router's internal classes, as the DSCPs that its input policies put in them";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Platform {
    Classic,
    Xe,
    Xr,
}

/// A label that an input policy gives a packet inside the router, such as `qos-group 5`.
type Mark<'a> = (&'a str, &'a str);

struct Reader<'a> {
    platform: Platform,
    class_maps: FxHashMap<&'a str, ClassMap<'a>>,
    policy_maps: Vec<(&'a str, Vec<Class<'a>>)>,
    /// On how many interfaces each policy is the input's.
    inputs: FxHashMap<&'a str, usize>,
    outputs: Vec<&'a str>,
}

/// The policies that queue, attached or not, and those on an output that police.
pub(super) fn read(
    statements: &[Statement],
    platform: Platform,
    remarks: &mut Remarks,
) -> Vec<Policy> {
    let mut reader = Reader {
        platform,
        class_maps: FxHashMap::default(),
        policy_maps: Vec::new(),
        inputs: FxHashMap::default(),
        outputs: Vec::new(),
    };
    statements
        .iter()
        .for_each(|statement| reader.read(statement));
    for statement in statements {
        if let ["service-policy", "output", name, ..] = statement.own()
            && !reader.policy_maps.iter().any(|(known, _)| known == name)
        {
            remarks.left_out(
                "output policies that the file does not define",
                statement.place,
            );
        }
    }
    (reader.policy_maps.iter())
        .filter_map(|(name, classes)| reader.policy(name, classes, remarks))
        .collect()
}

impl<'a> Reader<'a> {
    fn read(&mut self, statement: &Statement<'a>) {
        let ((head, inner), words) = (statement.split(), statement.own());
        match (head, words) {
            (["class-map" | "policy-map", "type", kind, ..], _)
                if !["qos", "queuing", "queueing"].contains(kind) => {}
            (["class-map", .., name], _) => {
                let map = self.class_maps.entry(name).or_default();
                map.read(head, words, statement.place, self.platform);
            }
            (["policy-map", .., name], _) if inner.is_empty() => {
                self.policy_maps.push((name, Vec::new()));
            }
            (["policy-map", ..], _) => self.read_policy_map(words, statement.place),
            (_, ["service-policy", "input", name, ..]) => {
                *self.inputs.entry(name).or_default() += 1
            }
            (_, ["service-policy", "output", name, ..]) => self.outputs.push(name),
            _ => {}
        }
    }

    fn read_policy_map(&mut self, words: &[&'a str], place: Place) {
        let Some((_, classes)) = self.policy_maps.last_mut() else {
            return;
        };
        match (words, classes.last_mut()) {
            (["class", .., name], _) => classes.push(Class::new(name, place)),
            (["description" | "end-policy-map", ..], _) | (_, None) => {}
            (_, Some(class)) => {
                if class.read(words, place, self.platform).is_none() {
                    class.unread.push((None, place));
                }
            }
        }
    }

    fn policy(&self, name: &str, classes: &[Class<'a>], remarks: &mut Remarks) -> Option<Policy> {
        let all = classes;
        let child = |class: &Class| {
            let (name, _) = class.child?;
            self.policy_maps.iter().find(|(other, _)| *other == name)
        };
        let (shape, classes) = match classes {
            [only] if only.queue.is_default && child(only).is_some() => {
                let cap = only.queue.police.map(|policer| policer.rate);
                if cap.is_some() && only.queue.shape.is_none() {
                    remarks.approximated("a parent policer, as a shaper", only.queue.place);
                }
                (only.queue.shape.or(cap), &child(only)?.1[..])
            }
            _ => (None, classes),
        };
        let is_output = self.outputs.contains(&name);
        let has_queue =
            |class: &Class| class.is_queued || is_output && class.queue.police.is_some();
        let is_used = shape.is_some() && all[0].is_queued || classes.iter().any(has_queue);
        for class in all.iter().chain(classes).filter(|_| is_used || is_output) {
            for &(what, place) in &class.unread {
                match what {
                    Some(what) => remarks.left_out(what, place),
                    None => remarks.not_understood(IN_QOS, place),
                }
            }
        }
        if !is_used {
            return None;
        }
        let marked = self.marked_code_points(classes, is_output);
        let default = Class::new(DEFAULT_CLASS, all.first()?.queue.place);
        let has_default = classes.iter().any(|class| class.queue.is_default);
        let (mut queued, mut queues, mut unqueued) = (Vec::new(), Vec::new(), 0);
        for class in classes.iter().chain((!has_default).then_some(&default)) {
            let code_points = self.code_points(&class.queue.name, &marked, 0, remarks);
            if let Some((_, place)) = class.child {
                remarks.approximated("a class's own child policy, as one queue", place);
            }
            if queues
                .iter()
                .any(|other: &Queue| other.name == class.queue.name)
            {
                remarks.not_understood(IN_QOS, class.queue.place);
            } else if has_queue(class) || class.queue.is_default {
                if !class.is_queued && !class.queue.is_default {
                    let what = "a class that is only policed, as a queue of its own";
                    remarks.approximated(what, class.queue.place);
                }
                if class.queue.depth.is_none() {
                    let what = "queues without a limit, given their platform's usual one";
                    remarks.approximated(what, class.queue.place);
                }
                let depth = class.queue.depth.or(self.default_depth(&class.queue));
                queues.push(Queue {
                    code_points: code_points & !unqueued,
                    depth,
                    wred: class.wred.profiles(depth, &marked, self.platform, remarks),
                    ..class.queue.clone()
                });
                queued.push(class);
            } else {
                unqueued |= code_points;
            }
        }
        self.share_excess(&queued, &mut queues);
        // A lone shaper on the default class shapes the whole interface.
        let shape = match &mut queues[..] {
            [only] if shape.is_none() => only.shape.take(),
            _ => shape,
        };
        Some(Policy {
            name: name.into(),
            shape,
            queues,
        })
    }

    fn default_depth(&self, queue: &Queue) -> Option<Depth> {
        match (self.platform, queue.priority) {
            (Platform::Classic, _) => Some(Depth::Fixed(Buffer::Packets(64))),
            (Platform::Xe, Some(_)) => Some(Depth::Fixed(Buffer::Packets(512))),
            (Platform::Xe, None) => None,
            (Platform::Xr, Some(_)) => Some(Depth::AtOwnRate(Seconds(0.01))),
            (Platform::Xr, None) => Some(Depth::AtOwnRate(Seconds(0.1))),
        }
    }

    /// Without `bandwidth remaining`, classic IOS guarantees what is unallocated to the classes that
    /// have no `bandwidth`, and shares the excess in proportion. The later systems share it equally.
    fn share_excess(&self, classes: &[&Class], queues: &mut [Queue]) {
        let weighted = || {
            classes
                .iter()
                .filter(|class| class.queue.priority.is_none())
        };
        let shares: Vec<f64> = weighted()
            .filter_map(|class| match class.remaining? {
                Remaining::Share(share) => Some(share),
                Remaining::Ratio(_) => None,
            })
            .collect();
        let without = weighted().filter(|class| class.remaining.is_none()).count();
        let unshared = (1.0 - shares.iter().sum::<f64>()).max(0.0) / without.max(1) as f64;
        let is_proportional =
            self.platform == Platform::Classic && weighted().all(|class| class.remaining.is_none());
        for (class, queue) in classes.iter().zip(queues) {
            queue.takes_remainder = is_proportional && queue.guarantee.is_none();
            queue.excess = match class.remaining {
                Some(Remaining::Share(excess) | Remaining::Ratio(excess)) => Some(excess),
                None if is_proportional => None,
                None if !shares.is_empty() => Some(unshared),
                None => Some(1.0),
            };
        }
    }
}
