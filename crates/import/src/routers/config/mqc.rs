//! Cisco's modular QoS command line: the class maps and policy maps of IOS, IOS-XE and IOS-XR.

use std::cmp::Reverse;

use flowplan_topology::{Buffer, Bytes, Dscp, Limit, Seconds};
use rustc_hash::{FxHashMap, FxHashSet};

use super::*;
use crate::routers::qos::{CodePoints, Depth, DropProfile, Policy, Queue, of_precedence};
use crate::routers::router::{number, rate};

const DEFAULT_CLASS: &str = "class-default";
/// What IOS-XR counts a packet as, in a queue's limit.
const XR_PACKET: f64 = 256.0;
/// How deep class maps may name each other, which also ends a loop among them.
const MAX_NESTING: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Platform {
    Classic,
    Xe,
    Xr,
}

/// A label that an input policy gives a packet inside the router, such as `qos-group 5`.
type Mark<'a> = (&'a str, &'a str);

enum Match<'a> {
    Dscp(CodePoints),
    /// By the MPLS traffic class, which by default is the IP precedence.
    Label(CodePoints),
    Marks(Vec<Mark<'a>>),
    Class(&'a str),
    Other,
}

#[derive(Default)]
struct ClassMap<'a> {
    is_any: bool,
    /// With whether each is negated.
    matches: Vec<(Match<'a>, bool, Place)>,
}

#[derive(Default)]
struct Class<'a> {
    queue: Queue,
    /// Whether it has an action that gives it a queue of its own.
    is_queued: bool,
    remaining: Option<Remaining>,
    /// The rate of a policer that, so far, only marks.
    marking_policer: Option<Limit>,
    child: Option<(&'a str, Place)>,
    marks: Vec<Mark<'a>>,
    /// The statements that are not read, should the policy turn out to queue.
    unread: Vec<(Option<&'static str>, Place)>,
}

#[derive(Clone, Copy)]
enum Remaining {
    Share(f64),
    Ratio(f64),
}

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
                map.is_any = head.contains(&"match-any")
                    || self.platform == Platform::Xr && !head.contains(&"match-all");
                if let ["match", words @ ..] = words {
                    let is_negated = words.first() == Some(&"not");
                    let found = read_match(&words[usize::from(is_negated)..]);
                    (map.matches).push((
                        found.unwrap_or(Match::Other),
                        is_negated,
                        statement.place,
                    ));
                }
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

    /// The code points that have each mark when they come to these classes. If the classes are on
    /// an output, the policies on inputs decide, the commonest first. Otherwise it is the one
    /// policy whose marks are most like theirs.
    fn marked_code_points(
        &self,
        classes: &[Class],
        is_output: bool,
    ) -> FxHashMap<Mark<'a>, CodePoints> {
        let maps = classes
            .iter()
            .filter_map(|class| self.class_maps.get(&*class.queue.name));
        let wanted: FxHashSet<Mark> = (maps.flat_map(|map| &map.matches))
            .flat_map(|(found, ..)| match found {
                Match::Marks(marks) => marks.clone(),
                _ => Vec::new(),
            })
            .collect();
        let mut ranked = Vec::new();
        for policy in self.policy_maps.iter().filter(|_| !wanted.is_empty()) {
            let marks = policy.1.iter().flat_map(|class| &class.marks);
            let given: FxHashSet<Mark> = marks.filter(|mark| mark.1 != "0").copied().collect();
            let shared = given.intersection(&wanted).count();
            let rank = (Reverse(self.inputs.get(policy.0)), given.len() - shared);
            ranked.extend((shared > 0).then_some((Reverse(shared), rank, policy)));
        }
        let is_in_use = is_output && ranked.iter().any(|it| self.inputs.contains_key(it.2.0));
        if is_in_use {
            ranked.retain(|it| self.inputs.contains_key(it.2.0));
            ranked.sort_by_key(|it| it.1);
        } else {
            ranked.sort_by_key(|&(shared, (uses, others), _)| (shared, others, uses));
            ranked.truncate(1);
        }
        let policies = ranked.into_iter().map(|it| it.2);
        let (mut marked, mut decided) = (FxHashMap::default(), FxHashMap::default());
        let none = FxHashMap::default();
        for (_, classes) in policies {
            let mut matched = 0;
            for class in classes {
                let own = self.code_points(&class.queue.name, &none, 0, &mut Remarks::default());
                for &mark in &class.marks {
                    let decided: &mut CodePoints = decided.entry(mark.0).or_default();
                    *marked.entry(mark).or_default() |= own & !matched & !*decided;
                    *decided |= own & !matched;
                }
                matched |= own;
            }
        }
        marked
    }

    fn code_points(
        &self,
        class: &str,
        marked: &FxHashMap<Mark, CodePoints>,
        depth: usize,
        remarks: &mut Remarks,
    ) -> CodePoints {
        let Some(map) = self.class_maps.get(class).filter(|_| depth < MAX_NESTING) else {
            return 0;
        };
        let has_dscp = (map.matches.iter()).any(|(found, ..)| matches!(found, Match::Dscp(_)));
        let sets = map.matches.iter().filter_map(|(found, is_negated, place)| {
            let set = match found {
                Match::Dscp(set) => *set,
                Match::Label(_) if has_dscp => {
                    remarks.left_out(
                        "MPLS traffic classes in a class map that has DSCPs too",
                        *place,
                    );
                    return None;
                }
                Match::Label(set) => {
                    remarks.approximated("MPLS traffic classes, as IP precedences", *place);
                    *set
                }
                Match::Marks(marks) => {
                    let what = "a router's internal classes, as the DSCPs that its input \
                                policies put in them";
                    remarks.approximated(what, *place);
                    (marks.iter().filter_map(|mark| marked.get(mark))).fold(0, |a, b| a | b)
                }
                Match::Class(name) => self.code_points(name, marked, depth + 1, remarks),
                Match::Other => {
                    remarks.left_out("matches on anything but a packet's marking", *place);
                    return Some(0);
                }
            };
            Some(if *is_negated { !set } else { set })
        });
        (sets.reduce(|a, b| if map.is_any { a | b } else { a & b })).unwrap_or_default()
    }

    fn policy(&self, name: &str, classes: &[Class<'a>], remarks: &mut Remarks) -> Option<Policy> {
        let all = classes;
        let child = |class: &Class| {
            let (name, _) = class.child?;
            self.policy_maps.iter().find(|(other, _)| *other == name)
        };
        let (shape, classes) = match classes {
            [only] if only.queue.is_default && child(only).is_some() => {
                let cap = only.queue.police.map(|limit| (limit, only.queue.place));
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
                queues.push(Queue {
                    code_points: code_points & !unqueued,
                    depth: class.queue.depth.or(self.default_depth(&class.queue)),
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

    /// Without `bandwidth remaining`, classic IOS gives the excess to the classes that have no
    /// `bandwidth`, and the later systems share it equally.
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
        for (class, queue) in classes.iter().zip(queues) {
            queue.excess = match class.remaining {
                Some(Remaining::Share(excess) | Remaining::Ratio(excess)) => excess,
                None if !shares.is_empty() => unshared,
                None if self.platform == Platform::Classic && queue.guarantee.is_some() => 0.0,
                None => 1.0,
            };
        }
    }
}

fn read_match<'a>(words: &[&'a str]) -> Option<Match<'a>> {
    let words = words.strip_prefix(&["ip"]).unwrap_or(words);
    Some(match *words {
        ["dscp" | "precedence", "ipv6", ..] => Match::Dscp(0),
        ["dscp", ref values @ ..] => Match::Dscp(union(values, dscp)?),
        ["precedence", ref values @ ..] => Match::Dscp(union(values, precedence)?),
        ["mpls", "experimental", ref values @ ..] => Match::Label(union(values, precedence)?),
        [kind @ ("qos-group" | "traffic-class"), ref values @ ..] => {
            Match::Marks(values.iter().map(|&value| (kind, value)).collect())
        }
        ["class-map", name] => Match::Class(name),
        ["any"] => Match::Dscp(CodePoints::MAX),
        _ => return None,
    })
}

/// Of values and ranges such as `10-14`.
fn union(values: &[&str], of: fn(&str) -> Option<CodePoints>) -> Option<CodePoints> {
    let values = values
        .iter()
        .filter(|word| !["ipv4", "topmost"].contains(word));
    values
        .flat_map(|word| word.split(','))
        .try_fold(0, |set, value| {
            let range = || {
                let (first, last) = value.split_once('-')?;
                let from_first = CodePoints::MAX << of(first)?.trailing_zeros();
                Some(from_first & CodePoints::MAX >> of(last)?.leading_zeros())
            };
            Some(set | of(value).or_else(range)?)
        })
}

fn dscp(word: &str) -> Option<CodePoints> {
    Some(1 << Dscp::parse(word)?.value())
}

fn precedence(word: &str) -> Option<CodePoints> {
    // RFC 791, section 3.1.
    let names = "routine priority immediate flash flash-override critical internet network";
    let named = || Some(names.split(' ').position(|name| name == word)? as u8);
    of_precedence(word.parse().ok().or_else(named)?)
}

impl<'a> Class<'a> {
    fn new(name: &str, place: Place) -> Self {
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

    fn read(&mut self, words: &[&'a str], place: Place, platform: Platform) -> Option<()> {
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
                    queue.conditional_police = Some((limit(rest, 1e3)?, place));
                }
            }
            ["bandwidth", "remaining", "percent", percent, ..] => {
                self.remaining = Some(Remaining::Share(number(percent)? / 100.0));
            }
            ["bandwidth", "remaining", "ratio", ratio, ..] => {
                self.remaining = Some(Remaining::Ratio(number(ratio)?));
            }
            ["bandwidth", ref rest @ ..] => queue.guarantee = Some(limit(rest, 1e3)?),
            ["shape", "average", ref rest @ ..] => queue.shape = Some((limit(rest, 1.0)?, place)),
            ["police", ref rest @ ..] => {
                let peak = rest
                    .iter()
                    .position(|word| ["pir", "peak-rate"].contains(word));
                let named = usize::from(starts_with_any(rest, "cir, rate"));
                queue.police = Some(limit(&rest[peak.map_or(named, |at| at + 1)..], 1.0)?);
                self.read_policer_actions(rest, place);
            }
            ["conform-action" | "exceed-action" | "violate-action", ..] => {
                self.read_policer_actions(words, place);
            }
            ["queue-limit", ref rest @ ..] => queue.depth = Some(depth(rest, platform)?.0),
            ["random-detect", "ecn"] => queue.ecn = Some(place),
            ["random-detect", ref rest @ ..] => {
                queue
                    .wred
                    .push(drop_profile(rest, place, platform).unwrap_or(DropProfile {
                        place,
                        ..DropProfile::default()
                    }));
            }
            ["fair-queue", ..] => self.unread.push((Some("queues for each flow"), place)),
            ["service-policy", .., name] => self.child = Some((name, place)),
            ["set", kind @ ("qos-group" | "traffic-class"), value] => {
                self.marks.push((kind, value))
            }
            ["set", ..] => self.unread.push((Some("marking on output"), place)),
            _ => return None,
        }
        Some(())
    }

    /// A policer whose last action is to send, marked or not, caps nothing.
    fn read_policer_actions(&mut self, words: &[&str], place: Place) {
        let mut actions = words.windows(2).rev();
        let last = actions.find(|pair| ["exceed-action", "violate-action"].contains(&pair[0]));
        if last.is_some_and(|pair| pair[1] != "drop") {
            self.unread.push((Some("marking on output"), place));
            self.marking_policer = self.queue.police.take().or(self.marking_policer);
        } else if last.is_some() {
            self.queue.police = self.queue.police.or(self.marking_policer);
        }
    }
}

/// A rate or a percentage. A bare 1 stands for `unit` bit/s.
fn limit(words: &[&str], unit: f64) -> Option<Limit> {
    let share = |parts, whole: f64| {
        let share = number(parts)? / whole;
        (1e-9..=1.0).contains(&share).then_some(Limit::Share(share))
    };
    let rate = |word, unit| rate(word, unit).map(Limit::Rate);
    match *words {
        ["percent", parts, ..] => share(parts, 1e2),
        ["per-thousand", parts, ..] => share(parts, 1e3),
        ["per-million", parts, ..] => share(parts, 1e6),
        [word, "bps", ..] => rate(word, 1.0),
        [word, "kbps", ..] => rate(word, 1e3),
        [word, "mbps", ..] => rate(word, 1e6),
        [word, "gbps", ..] => rate(word, 1e9),
        [_, "pps", ..] | [] => None,
        [word, ..] if word.ends_with(char::is_alphabetic) => rate(word, 1.0),
        [word, ..] => rate(word, unit),
    }
}

/// A queue's depth, and the words after it.
fn depth<'w, 'a>(words: &'w [&'a str], platform: Platform) -> Option<(Depth, &'w [&'a str])> {
    let count = number(words.first()?).filter(|&count| count < 1e9)?;
    let size = |bytes: f64| Depth::Fixed(Buffer::Size(Bytes(count * bytes)));
    let time = |per_second: f64| Depth::AtOwnRate(Seconds((count / per_second).min(100.0)));
    let packets = match platform {
        Platform::Xr => size(XR_PACKET),
        Platform::Classic | Platform::Xe => Depth::Fixed(Buffer::Packets(count as u64)),
    };
    let depth = match words.get(1).copied() {
        Some("bytes") => size(1.0),
        Some("kbytes") => size(1e3),
        Some("mbytes") => size(1e6),
        Some("ms") => time(1e3),
        Some("us") => time(1e6),
        Some("packets") => packets,
        _ => return Some((packets, &words[1..])),
    };
    Some((depth, &words[2..]))
}

fn drop_profile(words: &[&str], place: Place, platform: Platform) -> Option<DropProfile> {
    let (code_points, words) = match *words {
        ["dscp", value, ref rest @ ..] => (union(&[value], dscp), rest),
        ["precedence" | "exp", value, ref rest @ ..] => (union(&[value], precedence), rest),
        ["discard-class" | "cos", _, ref rest @ ..] => (Some(0), rest),
        _ => (None, words),
    };
    let (min, words) = depth(words, platform)?;
    let (max, words) = depth(words, platform)?;
    Some(DropProfile {
        place,
        code_points,
        min: Some(min),
        max: Some(max),
        drop: words.first().and_then(|word| number(word)).map(f64::recip),
    })
}
