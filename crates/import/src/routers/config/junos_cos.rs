//! Junos's class of service: classifiers, forwarding classes, schedulers and drop profiles.

use flowplan_topology::{Buffer, Dscp, Limit, Seconds};
use rustc_hash::FxHashMap;

use super::junos::is_match;
use super::*;
use crate::routers::qos::{CodePoints, Depth, DropProfile, Policy, Queue, of_precedence};
use crate::routers::router::{number, rate};

/// What a percentage of the buffer is taken of. The true total depends on the line card.
const PORT_BUFFER: Seconds = Seconds(0.1);
/// The forwarding classes of queues 0 to 3, unless others are defined.
const BUILT_IN: [&str; 4] = [
    "best-effort",
    "expedited-forwarding",
    "assured-forwarding",
    "network-control",
];
/// From the first served to the last.
const PRIORITIES: [&str; 6] = [
    "low-latency",
    "strict-high",
    "high",
    "medium-high",
    "medium-low",
    "low",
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
struct Scheduler<'a> {
    queue: Queue,
    priority: Option<usize>,
    takes_remainder: bool,
    excess_rate: Option<f64>,
    /// A share of the port's buffer, or with `None` what the others leave.
    buffer: Option<(Option<f64>, Place)>,
    drop_profiles: Vec<(&'a str, Place)>,
}

#[derive(Default)]
struct Classifier<'a> {
    place: Place,
    imports_default: bool,
    /// A forwarding class, and a code point as it is written.
    entries: Vec<(&'a str, &'a str)>,
}

/// A forwarding class and its scheduler.
type MapEntry<'a> = (&'a str, &'a str, Place);
/// A traffic control profile's scheduler map and shaping rate.
type Profile<'a> = (Option<&'a str>, Option<(Limit, Place)>);

/// A scheduler map or a traffic control profile, on the interfaces that fit a pattern.
struct Attachment<'a> {
    pattern: String,
    policy: Option<&'a str>,
    shape: Option<(Limit, Place)>,
}

#[derive(Default)]
struct Reader<'a> {
    queue_numbers: FxHashMap<&'a str, usize>,
    aliases: FxHashMap<(&'a str, &'a str), &'a str>,
    classifiers: FxHashMap<(&'a str, &'a str), Classifier<'a>>,
    classifier_uses: FxHashMap<(&'a str, &'a str), usize>,
    schedulers: FxHashMap<&'a str, Scheduler<'a>>,
    maps: Vec<(&'a str, Vec<MapEntry<'a>>)>,
    /// Fill levels and drop probabilities, in percent.
    drop_profiles: FxHashMap<&'a str, [Vec<f64>; 2]>,
    profiles: FxHashMap<&'a str, Profile<'a>>,
    attachments: Vec<Attachment<'a>>,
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

fn limit(words: &[&str]) -> Option<Limit> {
    match *words {
        ["percent", percent, ..] => {
            let share = number(percent)? / 100.0;
            (1e-9..=1.0).contains(&share).then_some(Limit::Share(share))
        }
        [bps, ..] => rate(bps, 1.0).map(Limit::Rate),
        [] => None,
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
                    ["forwarding-class", class, .., "code-points", code_point] => {
                        classifier.entries.push((class, code_point));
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
            }
            ["drop-profiles", name, ref words @ ..] => {
                let points = self.drop_profiles.entry(name).or_default();
                for pair in words.windows(2) {
                    let axis = ["fill-level", "drop-probability"]
                        .iter()
                        .position(|it| *it == pair[0]);
                    if let Some((axis, percent)) = axis.zip(pair[1].parse::<u8>().ok()) {
                        points[axis].push(percent.into());
                    }
                }
            }
            ["traffic-control-profiles", name, "scheduler-map", map] => {
                self.profiles.entry(name).or_default().0 = Some(map);
            }
            [
                "traffic-control-profiles",
                name,
                "shaping-rate",
                ref rate @ ..,
            ] => {
                self.profiles.entry(name).or_default().1 = Some((limit(rate)?, place));
            }
            ["interfaces", port, ref words @ ..] => {
                let port = if port == "all" { "*" } else { port };
                let (pattern, words) = match *words {
                    ["unit", unit, ref words @ ..] => (format!("{port}.{unit}"), words),
                    _ => (port.into(), words),
                };
                let (policy, shape) = match *words {
                    ["scheduler-map" | "output-traffic-control-profile", name] => {
                        (Some(name), None)
                    }
                    ["shaping-rate", ref rate @ ..] => (None, Some((limit(rate)?, place))),
                    ["classifiers", kind, name] => {
                        *self.classifier_uses.entry((kind, name)).or_default() += 1;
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

    /// The forwarding class of each DSCP. A packet is classified where it enters the router, so
    /// one classifier has to stand for all: the most used of the kind that says most.
    fn classify(&self, remarks: &mut Remarks) -> [&'a str; 64] {
        let mut classes = [self.class_of_queue(0); 64];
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
                assign(1 << 46, self.class_of_queue(1));
                assign(1 << 10 | 1 << 12 | 1 << 14, self.class_of_queue(2));
                assign(1 << 48 | 1 << 56, self.class_of_queue(3));
            }
            false if chosen.is_none() => assign(0xffff << 48, self.class_of_queue(3)),
            false => {}
        }
        let Some((kind, classifier)) = chosen else {
            return classes;
        };
        if kind == "exp" {
            remarks.approximated("MPLS traffic classes, as IP precedences", classifier.place);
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
        classes: &[&str; 64],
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
            .position(|entry| shares_queue(entry.0, classes[0]));
        let default = default.unwrap_or_else(|| {
            entries.push((classes[0], "", entries[0].2));
            entries.len() - 1
        });
        let schedulers: Vec<_> = (entries.iter())
            .map(|entry| self.schedulers.get(entry.1).unwrap_or(&unset))
            .collect();
        let excess = excess_shares(&schedulers);
        let buffers = || schedulers.iter().filter_map(|it| Some(it.buffer?.0));
        let unassigned = (1.0 - buffers().flatten().sum::<f64>()).max(0.01)
            / buffers().filter(Option::is_none).count().max(1) as f64;
        let queues = entries.iter().zip(&schedulers).enumerate();
        let queues = queues.map(|(position, (&(class, _, place), scheduler))| {
            let dscps = (0..64).filter(|&dscp| shares_queue(class, classes[dscp]));
            let mut queue = Queue {
                name: class.into(),
                place,
                code_points: dscps.fold(0, |set, dscp| set | 1 << dscp),
                is_default: position == default,
                priority: scheduler.strict_level(),
                excess: excess[position],
                ..scheduler.queue.clone()
            };
            if scheduler.rank() < PRIORITIES.len() - 1 && scheduler.rank() > 1 {
                let what = "priorities that hold within a transmit rate: strict if the queue is \
                            capped or has no rate, else a weight";
                remarks.approximated(what, place);
            }
            let share = scheduler.buffer.map(|(share, place)| {
                remarks.approximated("shares of a port's buffer, taken to be 100 ms", place);
                share.unwrap_or(unassigned)
            });
            let time = |share: f64| {
                Depth::Fixed(Buffer::Time(Seconds(crate::draft::round(
                    share * PORT_BUFFER.0,
                    4,
                ))))
            };
            queue.depth = queue.depth.or(share.map(time));
            for &(profile, place) in &scheduler.drop_profiles {
                let [fill, drop] = self.drop_profiles.get(profile).cloned().unwrap_or_default();
                let level = |fill: &f64| time(share.unwrap_or(1.0) * fill / 100.0);
                queue.wred.push(DropProfile {
                    place,
                    code_points: None,
                    min: fill.first().map(level),
                    max: fill.last().map(level),
                    drop: drop.last().map(|percent| percent / 100.0),
                });
            }
            queue
        });
        Policy {
            name: (*name).into(),
            shape: None,
            queues: queues.collect(),
        }
    }
}

/// Spare capacity goes to the queues that take the remainder; else by `excess-rate`; else to the
/// highest priority among the weighted queues, in proportion to their transmit rates.
fn excess_shares(schedulers: &[&Scheduler]) -> Vec<f64> {
    let weighted = || schedulers.iter().filter(|it| it.strict_level().is_none());
    let highest = weighted().map(|it| it.rank()).min();
    let share = |scheduler: &&Scheduler| match scheduler.queue.guarantee {
        _ if weighted().any(|it| it.takes_remainder) => f64::from(scheduler.takes_remainder),
        _ if weighted().any(|it| it.excess_rate.is_some()) => scheduler.excess_rate.unwrap_or(0.0),
        _ if weighted().all(|it| it.queue.guarantee.is_none()) => 1.0,
        _ if weighted().all(|it| Some(it.rank()) == highest) => 0.0,
        Some(Limit::Share(share)) if Some(scheduler.rank()) == highest => share,
        Some(Limit::Rate(rate)) if Some(scheduler.rank()) == highest => rate.0,
        _ => 0.0,
    };
    schedulers.iter().map(share).collect()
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

impl<'a> Scheduler<'a> {
    fn read(&mut self, words: &[&'a str], place: Place) -> Option<()> {
        let queue = &mut self.queue;
        match *words {
            ["transmit-rate", ref rate @ ..] => {
                self.takes_remainder |= rate.first() == Some(&"remainder");
                queue.guarantee = limit(rate).or(queue.guarantee);
                match *rate.last()? {
                    "exact" => queue.shape = Some((queue.guarantee?, place)),
                    "rate-limit" => queue.police = Some(queue.guarantee?),
                    "0" | "remainder" => {}
                    _ => drop(limit(rate)?),
                }
            }
            ["shaping-rate", ref rate @ ..] => queue.shape = Some((limit(rate)?, place)),
            ["priority", level] => {
                self.priority = Some(PRIORITIES.iter().position(|it| *it == level)?)
            }
            ["excess-rate", _, share] => self.excess_rate = Some(number(share).unwrap_or(0.0)),
            ["buffer-size", "percent", percent, ..] => {
                self.buffer = Some((Some(number(percent)?.min(100.0) / 100.0), place));
            }
            ["buffer-size", "remainder", ..] => self.buffer = Some((None, place)),
            ["buffer-size", "temporal", micros] => {
                queue.depth = Some(Depth::AtOwnRate(Seconds(
                    (number(micros)? / 1e6).min(100.0),
                )));
            }
            ["drop-profile-map", .., "drop-profile", name] => {
                self.drop_profiles.push((name, place))
            }
            ["explicit-congestion-notification"] => queue.ecn = Some(place),
            _ => return None,
        }
        Some(())
    }

    fn rank(&self) -> usize {
        self.priority.unwrap_or(PRIORITIES.len() - 1)
    }

    /// Below `strict-high`, a priority holds only within the transmit rate. It is as good as
    /// strict where the queue cannot pass that rate, or has none.
    fn strict_level(&self) -> Option<u32> {
        let Queue {
            guarantee,
            shape,
            police,
            ..
        } = &self.queue;
        let is_bounded = shape.is_some() || police.is_some();
        let has_rate = guarantee.is_some() || self.takes_remainder;
        let is_raised = self.rank() < PRIORITIES.len() - 1;
        (self.rank() < 2 || is_raised && (is_bounded || !has_rate)).then(|| self.rank() as u32 + 1)
    }
}
