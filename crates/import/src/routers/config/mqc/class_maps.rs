//! Which code points a class takes: by its class map, and by the marks that input policies set.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::class::Class;
use super::values::{dscp, precedence, union};
use super::{INTERNAL_CLASSES, Mark, Platform, Reader};
use crate::routers::config::LABELS;
use crate::routers::qos::CodePoints;
use crate::routers::remarks::{Place, Remarks};

/// How deep class maps may name each other, which also ends a loop among them.
const MAX_NESTING: usize = 3;

enum Match<'a> {
    Dscp(CodePoints),
    /// By the MPLS traffic class, which by default is the IP precedence.
    Label(CodePoints),
    Marks(Vec<Mark<'a>>),
    Class(&'a str),
    Other,
}

#[derive(Default)]
pub(super) struct ClassMap<'a> {
    is_any: bool,
    /// With whether each is negated.
    matches: Vec<(Match<'a>, bool, Place)>,
}

impl<'a> ClassMap<'a> {
    /// Reads a statement's own words, under the `head` that opens the class map.
    pub fn read(&mut self, head: &[&str], words: &[&'a str], place: Place, platform: Platform) {
        self.is_any =
            head.contains(&"match-any") || platform == Platform::Xr && !head.contains(&"match-all");
        if let ["match", words @ ..] = words {
            let is_negated = words.first() == Some(&"not");
            let found = read_match(&words[usize::from(is_negated)..]);
            (self.matches).push((found.unwrap_or(Match::Other), is_negated, place));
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

impl<'a> Reader<'a> {
    /// The code points that have each mark when they come to these classes. If the classes are on
    /// an output, the policies on inputs decide, the commonest first. Otherwise it is the one
    /// policy whose marks are most like theirs.
    pub(super) fn marked_code_points(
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
            .chain(classes.iter().flat_map(|class| class.wred.marks()))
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

    pub(super) fn code_points(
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
                    remarks.approximated(LABELS, *place);
                    *set
                }
                Match::Marks(marks) => {
                    remarks.approximated(INTERNAL_CLASSES, *place);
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
}
