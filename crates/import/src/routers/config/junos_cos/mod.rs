//! Junos's class of service: classifiers, forwarding classes, schedulers and drop profiles.

mod drop_profile;
mod scheduler;

use flowplan_topology::{Buffer, Dscp, Limit, Seconds};
use rustc_hash::FxHashMap;

use self::drop_profile::Curve;
use self::scheduler::{Scheduler, limit};
use super::junos::is_match;
use super::*;
use crate::routers::qos::{CodePoints, Depth, DropProfile, Policy, Queue, of_precedence};
use crate::summary::Section;

/// What a percentage of the buffer is taken of. The true total depends on the line card.
const PORT_BUFFER: Depth = Depth::Fixed(Buffer::Time(Seconds(0.1)));
/// The forwarding classes of queues 0 to 3, unless others are defined.
const BUILT_IN: [&str; 4] = [
    "best-effort",
    "expedited-forwarding",
    "assured-forwarding",
    "network-control",
];
/// The kinds of classifier, from the one that says most about a DSCP.
const CLASSIFIERS: [&str; 3] = ["dscp", "inet-precedence", "exp"];

const UNREAD: Unread = Unread {
    left_out: &[(
        "forwarding-class",
        "a fixed class for all that an interface receives",
    )],
    harmless: "rewrite-rules, classifiers, host-outbound-traffic, traceoptions, apply-groups, \
        drop-profiles, forwarding-classes, code-point-aliases",
    unknown: Some(IN_QOS),
};

#[derive(Default)]
struct Classifier<'a> {
    place: Place,
    imports_default: bool,
    /// With a code point as it is written.
    entries: Vec<(Treatment<'a>, &'a str)>,
}

/// What a classifier gives a packet.
#[derive(Clone, Copy)]
struct Treatment<'a> {
    class: &'a str,
    loss_priority: &'a str,
}

/// A forwarding class and its scheduler.
type MapEntry<'a> = (&'a str, &'a str, Place);
/// A traffic control profile's scheduler map and shaping rate.
type Profile<'a> = (Option<&'a str>, Option<Limit>);

/// A scheduler map or a traffic control profile, on the interfaces that fit a pattern.
struct Attachment<'a> {
    pattern: String,
    policy: Option<&'a str>,
    shape: Option<Limit>,
}

#[derive(Default)]
struct Reader<'a> {
    queue_numbers: FxHashMap<&'a str, usize>,
    aliases: FxHashMap<(&'a str, &'a str), &'a str>,
    classifiers: FxHashMap<(&'a str, &'a str), Classifier<'a>>,
    classifier_uses: FxHashMap<(&'a str, &'a str), usize>,
    schedulers: FxHashMap<&'a str, Scheduler<'a>>,
    maps: Vec<(&'a str, Vec<MapEntry<'a>>)>,
    drop_profiles: FxHashMap<&'a str, Curve>,
    profiles: FxHashMap<&'a str, Profile<'a>>,
    attachments: Vec<Attachment<'a>>,
    references: Vec<(Reference<'a>, Place)>,
}

/// A name that a statement uses, and another should define.
#[derive(Clone, Copy)]
enum Reference<'a> {
    MapOrProfile(&'a str),
    Scheduler(&'a str),
    Classifier(&'a str, &'a str),
}

pub(super) fn read(statements: &[&Statement], router: &mut Router, remarks: &mut Remarks) {
    let mut reader = Reader::default();
    for statement in statements.iter().filter(|it| !it.opens_block) {
        if let ["class-of-service", words @ ..] = &statement.words[..]
            && reader.read(words, statement.place).is_none()
        {
            let words = match words {
                ["interfaces", _, "unit", _, words @ ..] | ["interfaces", _, words @ ..] => words,
                _ => words,
            };
            UNREAD.remark(words, statement.place, remarks);
        }
    }
    for &(reference, place) in &reader.references {
        if !reader.defines(reference) {
            let what = "scheduler maps, schedulers, traffic control profiles and classifiers that \
                        the file does not define, which are left out";
            remarks.add(Section::Check, what, place);
        }
    }
    if !reader.maps.is_empty() {
        let classes = reader.classify(remarks);
        let maps = reader.maps.iter();
        router.policies = maps
            .map(|map| reader.policy(map, &classes, remarks))
            .collect();
    }
    // A name wins over a wildcard.
    (reader.attachments).sort_by_key(|attachment| !attachment.pattern.contains('*'));
    for attachment in &reader.attachments {
        let profile = attachment.policy.and_then(|name| reader.profiles.get(name));
        let (map, shape) = profile
            .copied()
            .unwrap_or((attachment.policy, attachment.shape));
        for interface in &mut router.interfaces {
            let is_same_kind = interface.name.contains('.') == attachment.pattern.contains('.');
            if is_same_kind && is_match(&attachment.pattern, &interface.name) {
                interface.policies.splice(..0, map.map(String::from));
                interface.shape = shape.or(interface.shape);
            }
        }
    }
}

impl<'a> Reader<'a> {
    fn read(&mut self, words: &[&'a str], place: Place) -> Option<()> {
        match *words {
            ["forwarding-classes", "class", class, "queue-num", queue, ..]
            | ["forwarding-classes", "queue", queue, class, ..] => {
                self.queue_numbers.insert(class, queue.parse().ok()?);
            }
            ["code-point-aliases", kind, alias, bits] => {
                self.aliases.insert((kind, alias), bits);
            }
            ["classifiers", kind, name, ref words @ ..] => {
                let classifier = self.classifiers.entry((kind, name)).or_insert(Classifier {
                    place,
                    ..Classifier::default()
                });
                match *words {
                    ["import", _] => classifier.imports_default = true,
                    [
                        "forwarding-class",
                        class,
                        ref rest @ ..,
                        "code-points",
                        code_point,
                    ] => {
                        let loss_priority = rest.last().unwrap_or(&"low");
                        classifier.entries.push((
                            Treatment {
                                class,
                                loss_priority,
                            },
                            code_point,
                        ));
                    }
                    _ => return None,
                }
            }
            ["schedulers", name, ref words @ ..] => {
                self.schedulers
                    .entry(name)
                    .or_default()
                    .read(words, place)?;
            }
            [
                "scheduler-maps",
                name,
                "forwarding-class",
                class,
                "scheduler",
                scheduler,
            ] => {
                if !self.maps.iter().any(|map| map.0 == name) {
                    self.maps.push((name, Vec::new()));
                }
                let (_, entries) = self.maps.iter_mut().find(|map| map.0 == name)?;
                entries.retain(|entry| entry.0 != class);
                entries.push((class, scheduler, place));
                self.references
                    .push((Reference::Scheduler(scheduler), place));
            }
            ["drop-profiles", name, ref words @ ..] => {
                self.drop_profiles.entry(name).or_default().read(words);
            }
            ["traffic-control-profiles", name, "scheduler-map", map] => {
                self.profiles.entry(name).or_default().0 = Some(map);
                self.references.push((Reference::MapOrProfile(map), place));
            }
            [
                "traffic-control-profiles",
                name,
                "shaping-rate",
                ref rate @ ..,
            ] => {
                self.profiles.entry(name).or_default().1 = Some(limit(rate)?);
            }
            ["interfaces", port, ref words @ ..] => {
                let port = if port == "all" { "*" } else { port };
                let (pattern, words) = match *words {
                    ["unit", unit, ref words @ ..] => (format!("{port}.{unit}"), words),
                    _ => (port.into(), words),
                };
                let (policy, shape) = match *words {
                    ["scheduler-map" | "output-traffic-control-profile", name] => {
                        self.references.push((Reference::MapOrProfile(name), place));
                        (Some(name), None)
                    }
                    ["shaping-rate", ref rate @ ..] => (None, Some(limit(rate)?)),
                    ["classifiers", kind, name] => {
                        *self.classifier_uses.entry((kind, name)).or_default() += 1;
                        self.references
                            .push((Reference::Classifier(kind, name), place));
                        return Some(());
                    }
                    _ => return None,
                };
                self.attachments.push(Attachment {
                    pattern,
                    policy,
                    shape,
                });
            }
            _ => return None,
        }
        Some(())
    }

    fn defines(&self, reference: Reference<'a>) -> bool {
        match reference {
            Reference::MapOrProfile(name) => {
                self.profiles.contains_key(name) || self.maps.iter().any(|map| map.0 == name)
            }
            Reference::Scheduler(name) => self.schedulers.contains_key(name),
            Reference::Classifier(kind, name) => {
                name == "default" || self.classifiers.contains_key(&(kind, name))
            }
        }
    }

    fn class_of_queue(&self, queue: usize) -> &'a str {
        let defined = self
            .queue_numbers
            .iter()
            .filter(|(_, number)| **number == queue);
        defined
            .map(|(class, _)| *class)
            .min()
            .unwrap_or(BUILT_IN[queue])
    }

    fn queue_of_class(&self, class: &str) -> Option<usize> {
        let built_in = || BUILT_IN.iter().position(|name| *name == class);
        self.queue_numbers.get(class).copied().or_else(built_in)
    }

    /// The treatment of each DSCP. A packet is classified where it enters the router, so
    /// one classifier has to stand for all: the most used of the kind that says most.
    fn classify(&self, remarks: &mut Remarks) -> [Treatment<'a>; 64] {
        let of_queue = |queue, loss_priority| Treatment {
            class: self.class_of_queue(queue),
            loss_priority,
        };
        let mut classes = [of_queue(0, "low"); 64];
        let mut assign = |code_points: CodePoints, class| {
            (0..64)
                .filter(|dscp| code_points >> dscp & 1 == 1)
                .for_each(|dscp| classes[dscp] = class);
        };
        let mut ranked: Vec<_> = (self.classifiers.iter())
            .filter_map(|(key, classifier)| {
                let kind = CLASSIFIERS.iter().position(|kind| *kind == key.0)?;
                let uses = std::cmp::Reverse(self.classifier_uses.get(key));
                Some(((kind, uses, *key), classifier))
            })
            .collect();
        // A fragment that names no interface is meant as a whole.
        let is_fragment = self.attachments.is_empty() && self.classifier_uses.is_empty();
        ranked.retain(|((.., key), classifier)| {
            let is_used = self.classifier_uses.contains_key(key);
            if is_fragment {
                let what = "classifiers in a file that attaches nothing, as if they were in use";
                remarks.approximated(what, classifier.place);
            } else if !is_used {
                remarks.left_out("classifiers that are on no interface", classifier.place);
            }
            is_used || is_fragment
        });
        ranked.sort_by_key(|entry| entry.0);
        for (_, other) in ranked.iter().skip(1) {
            let what = "classifiers, as the router's most used DSCP classifier";
            remarks.approximated(what, other.place);
        }
        let by_default = self.classifier_uses.contains_key(&("dscp", "default"));
        let chosen = ranked
            .first()
            .map(|((.., (kind, _)), classifier)| (*kind, *classifier));
        match chosen.map_or(by_default, |(kind, it)| {
            kind == "dscp" && it.imports_default
        }) {
            true => {
                assign(1 << 46, of_queue(1, "low"));
                assign(1 << 10, of_queue(2, "low"));
                assign(1 << 12 | 1 << 14, of_queue(2, "high"));
                assign(1 << 48 | 1 << 56, of_queue(3, "low"));
            }
            false if chosen.is_none() => assign(0xffff << 48, of_queue(3, "low")),
            false => {}
        }
        let Some((kind, classifier)) = chosen else {
            return classes;
        };
        if kind == "exp" {
            remarks.approximated(LABELS, classifier.place);
        }
        for &(class, written) in &classifier.entries {
            let written = self.aliases.get(&(kind, written)).unwrap_or(&written);
            match code_points(kind, written) {
                Some(code_points) => assign(code_points, class),
                None => remarks.not_understood(IN_QOS, classifier.place),
            }
        }
        classes
    }

    fn policy(
        &self,
        (name, entries): &(&str, Vec<MapEntry>),
        classes: &[Treatment; 64],
        remarks: &mut Remarks,
    ) -> Policy {
        let unset = Scheduler::default();
        let mut entries = entries.clone();
        let shares_queue = |a: &str, b: &str| {
            a == b
                || self
                    .queue_of_class(a)
                    .is_some_and(|it| Some(it) == self.queue_of_class(b))
        };
        // The queue of unmarked packets takes the classes that no other names.
        let default = entries
            .iter()
            .position(|entry| shares_queue(entry.0, classes[0].class));
        let default = default.unwrap_or_else(|| {
            entries.push((classes[0].class, "", entries[0].2));
            entries.len() - 1
        });
        let schedulers: Vec<_> = (entries.iter())
            .map(|entry| self.schedulers.get(entry.1).unwrap_or(&unset))
            .collect();
        let buffers = || schedulers.iter().filter_map(|it| Some(it.buffer?.0));
        let unassigned = (1.0 - buffers().flatten().sum::<f64>()).max(0.01)
            / buffers().filter(Option::is_none).count().max(1) as f64;
        let queues = entries.iter().zip(&schedulers).enumerate();
        let queues = queues.map(|(position, (&(class, _, place), scheduler))| {
            let dscps = (0..64).filter(|&dscp| shares_queue(class, classes[dscp].class));
            let mut queue = Queue {
                name: class.into(),
                place,
                code_points: dscps.fold(0, |set, dscp| set | 1 << dscp),
                is_default: position == default,
                ..scheduler.queue()
            };
            if scheduler.is_partly_raised() {
                let what = "priorities that hold within a transmit rate: strict if the queue is \
                            capped or has no rate, else a guarantee";
                remarks.approximated(what, place);
            }
            let share = scheduler.buffer.map(|(share, place)| {
                remarks.approximated("shares of a port's buffer, taken to be 100 ms", place);
                share.unwrap_or(unassigned)
            });
            queue.depth = queue.depth.or(share.map(|share| PORT_BUFFER.times(share)));
            queue.wred = self.wred(scheduler, queue.depth, classes, remarks);
            queue
        });
        let mut queues: Vec<_> = queues.collect();
        // Without any rates, the weighted queues share alike.
        let has_rate = |it: &Queue| it.guarantee.is_some() || it.takes_remainder;
        if !queues
            .iter()
            .any(|it| it.priority.is_none() && has_rate(it))
        {
            let is_alike = queues.iter().all(|queue| queue.excess.is_none());
            (queues.iter_mut()).for_each(|queue| queue.takes_remainder = is_alike);
        }
        Policy {
            name: (*name).into(),
            shape: None,
            queues,
        }
    }

    fn wred(
        &self,
        scheduler: &Scheduler,
        depth: Option<Depth>,
        classes: &[Treatment; 64],
        remarks: &mut Remarks,
    ) -> Vec<DropProfile> {
        let depth = depth.unwrap_or(Depth::OF_LINK);
        let mut uses: Vec<_> = scheduler.drop_profiles.iter().collect();
        uses.sort_by_key(|it| it.loss_priority == "any");
        let profiles = uses.into_iter().filter_map(|used| {
            let Some(curve) = self.drop_profiles.get(used.profile) else {
                remarks.left_out("drop profiles that the file does not define", used.place);
                return None;
            };
            if used.protocol == "non-tcp" {
                remarks.left_out("drop profiles for all but TCP", used.place);
                return None;
            } else if used.protocol != "any" {
                remarks.approximated("drop profiles for TCP, as for all packets", used.place);
            }
            let line = curve.line()?;
            if !line.is_exact {
                remarks.approximated("drop profiles, as one straight line", used.place);
            }
            let applies = |it: &Treatment| ["any", it.loss_priority].contains(&used.loss_priority);
            let dscps = (0..64).filter(|&dscp| applies(&classes[dscp]));
            Some(DropProfile {
                code_points: dscps.fold(0, |set, dscp| set | 1 << dscp),
                min: depth.times(line.min),
                max: depth.times(line.max),
                drop: line.drop,
            })
        });
        profiles.collect()
    }
}

fn code_points(kind: &str, word: &str) -> Option<CodePoints> {
    let bits = u8::from_str_radix(word, 2).ok();
    if kind == "dscp" {
        let named =
            || Some(Dscp::parse(&word.replace("nc1", "cs6").replace("nc2", "cs7"))?.value());
        return 1u64.checked_shl(bits.or_else(named)?.into());
    }
    let aliases = ["be", "be1", "ef", "ef1", "af11", "af12", "nc1", "nc2"];
    let word = word.replace("cs6", "nc1").replace("cs7", "nc2");
    of_precedence(bits.or_else(|| Some(aliases.iter().position(|it| *it == word)? as u8))?)
}
