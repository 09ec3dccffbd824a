//! `random-detect`: the thresholds that a class states, and its platform's for the rest.

use flowplan_topology::{Buffer, Seconds};
use rustc_hash::FxHashMap;

use super::values::{depth, dscp, precedence, union};
use super::{INTERNAL_CLASSES, Mark, Platform};
use crate::routers::config::LABELS;
use crate::routers::qos::{CodePoints, Depth, DropProfile};
use crate::routers::remarks::{Place, Remarks};
use crate::routers::router::number;

pub(super) const DISCARD_CLASS: &str = "discard-class";
/// What is dropped at the upper threshold, unless the statement says.
const USUAL_DROP: f64 = 0.1;
/// The upper threshold of classic IOS, in packets.
const IOS_MAX: u8 = 40;

/// The packets that a statement is about.
#[derive(Clone, Copy)]
enum Packets<'a> {
    Marked(CodePoints),
    /// By the MPLS traffic class.
    Labelled(CodePoints),
    OfDiscardClass(&'a str),
    /// Those that no other statement names.
    Others,
}

#[derive(Default)]
pub(super) struct Wred<'a> {
    stated: Vec<(Packets<'a>, DropProfile, Place)>,
    /// The statement that gives all other packets the platform's thresholds.
    usual: Option<Place>,
    is_by_dscp: bool,
}

impl<'a> Wred<'a> {
    /// Reads the words after `random-detect`.
    pub fn read(&mut self, words: &[&'a str], place: Place, platform: Platform) -> Option<()> {
        self.is_by_dscp |= matches!(words, ["dscp-based" | "dscp", ..]);
        let (packets, words) = match *words {
            []
            | ["default" | "dscp-based" | "precedence-based" | "prec-based"]
            | ["discard-class-based"] => {
                self.usual = Some(place);
                return Some(());
            }
            ["dscp", value, ref rest @ ..] => (Packets::Marked(union(&[value], dscp)?), rest),
            ["precedence", value, ref rest @ ..] => {
                (Packets::Marked(union(&[value], precedence)?), rest)
            }
            ["exp", value, ref rest @ ..] => {
                (Packets::Labelled(union(&[value], precedence)?), rest)
            }
            [DISCARD_CLASS, value, ref rest @ ..] => (Packets::OfDiscardClass(value), rest),
            _ => (Packets::Others, words),
        };
        let (min, words) = depth(words, platform)?;
        let (max, words) = depth(words, platform)?;
        let drop = match *words {
            [] => USUAL_DROP,
            ["probability", "percent", percent] => number(percent)? / 100.0,
            [denominator] => number(denominator)?.recip(),
            _ => return None,
        };
        let profile = DropProfile {
            code_points: CodePoints::MAX,
            min,
            max,
            drop: (1e-6..=1.0).contains(&drop).then_some(drop)?,
        };
        self.stated.push((packets, profile, place));
        // IOS-XR drops the packets that no statement names at the tail.
        self.usual = self.usual.or((platform != Platform::Xr).then_some(place));
        Some(())
    }

    pub fn marks(&self) -> impl Iterator<Item = Mark<'a>> {
        self.stated.iter().filter_map(|stated| match stated.0 {
            Packets::OfDiscardClass(value) => Some((DISCARD_CLASS, value)),
            _ => None,
        })
    }

    /// For a queue of this depth, where input policies have `marked` these code points.
    pub fn profiles(
        &self,
        depth: Option<Depth>,
        marked: &FxHashMap<Mark, CodePoints>,
        platform: Platform,
        remarks: &mut Remarks,
    ) -> Vec<DropProfile> {
        let (mut named, mut others) = (Vec::new(), Vec::new());
        for &(packets, mut profile, place) in &self.stated {
            profile.code_points = match packets {
                Packets::Marked(code_points) => code_points,
                Packets::Labelled(code_points) => {
                    remarks.approximated(LABELS, place);
                    code_points
                }
                Packets::OfDiscardClass(value) => {
                    remarks.approximated(INTERNAL_CLASSES, place);
                    of_discard_class(value, marked)
                }
                Packets::Others => {
                    others.push(profile);
                    continue;
                }
            };
            named.push(profile);
        }
        named.append(&mut others);
        if let Some(place) = self.usual {
            let what = "WRED without thresholds, given its platform's usual ones";
            remarks.approximated(what, place);
            named.extend((0..64).map(|dscp| self.usual_profile(dscp, depth, platform)));
        }
        named
    }

    /// IOS starts to drop between half its upper threshold and all of it, by a packet's marking.
    /// IOS-XE sets that threshold at half the queue.
    fn usual_profile(&self, dscp: u8, depth: Option<Depth>, platform: Platform) -> DropProfile {
        let (class, within) = (dscp / 8, dscp % 8);
        let packets = match (class, within) {
            (1..=4, 2 | 4 | 6) if self.is_by_dscp => 36 - 2 * within,
            (5, 6) if self.is_by_dscp => 36,
            _ => 20 + 2 * class,
        };
        let start = f64::from(packets) / f64::from(IOS_MAX);
        let (max, start) = match platform {
            Platform::Classic => (Depth::Fixed(Buffer::Packets(IOS_MAX.into())), start),
            Platform::Xe => (depth.unwrap_or(Depth::OF_LINK).times(0.5), start),
            Platform::Xr => (Depth::AtOwnRate(Seconds(0.1)), 0.3),
        };
        DropProfile {
            code_points: 1 << dscp,
            min: max.times(start),
            max,
            drop: USUAL_DROP,
        }
    }
}

/// A packet is in class 0 until a policy puts it in another.
fn of_discard_class(value: &str, marked: &FxHashMap<Mark, CodePoints>) -> CodePoints {
    if value != "0" {
        return marked.get(&(DISCARD_CLASS, value)).copied().unwrap_or(0);
    }
    let raised = (marked.iter()).filter(|(mark, _)| mark.0 == DISCARD_CLASS && mark.1 != "0");
    !raised.fold(0, |set, (_, code_points)| set | code_points)
}
