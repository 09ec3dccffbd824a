//! `police`: one or two token buckets, and what is done with the packets that exceed them.

use flowplan_topology::{Burst, Bytes, Limit, Seconds};

use super::Platform;
use super::values::{burst, limit};
use crate::routers::qos::Policer;

/// The bucket of an IOS policer that gives none. That of IOS-XR is a network file's default.
const IOS_BURST: Burst = Burst::Time(Seconds(0.25));

#[derive(Default)]
pub(super) struct Police {
    committed: Option<Limit>,
    peak: Option<Limit>,
    /// The committed bucket, then the excess or peak one.
    bursts: [Option<Burst>; 2],
    sends_exceeding: bool,
    sends_violating: Option<bool>,
    /// Whether any action changes a packet's marking.
    pub marks: bool,
}

impl Police {
    /// Reads the words after `police`, or an action on a line of its own.
    pub fn read(&mut self, mut words: &[&str]) -> Option<()> {
        while let [word, ref rest @ ..] = *words {
            words = match word {
                "cir" | "rate" => set(&mut self.committed, limit(rest, 1.0)?),
                "pir" | "peak-rate" => set(&mut self.peak, limit(rest, 1.0)?),
                "bc" | "burst" => set(&mut self.bursts[0], burst(rest)?),
                "be" | "peak-burst" => set(&mut self.bursts[1], burst(rest)?),
                "conform-action" | "exceed-action" | "violate-action" => {
                    let action = *rest.first()?;
                    self.marks |= action.starts_with("set");
                    match word {
                        "conform-action" if action == "drop" => return None,
                        "exceed-action" => self.sends_exceeding = action != "drop",
                        "violate-action" => self.sends_violating = Some(action != "drop"),
                        _ => {}
                    }
                    let next = rest.iter().position(|word| word.ends_with("-action"));
                    &rest[next.unwrap_or(rest.len())..]
                }
                _ if self.committed.is_none() => set(&mut self.committed, limit(words, 1.0)?),
                _ => set(
                    self.bursts.iter_mut().find(|it| it.is_none())?,
                    burst(words)?,
                ),
            };
        }
        Some(())
    }

    /// The bucket beyond which packets are dropped (RFC 2697 and RFC 2698), if there is one.
    pub fn cap(&self, platform: Platform) -> Option<Policer> {
        let usual = (platform != Platform::Xr).then_some(IOS_BURST);
        let [committed, excess] = self.bursts.map(|burst| burst.or(usual));
        let has_peak_of_xr = platform == Platform::Xr && self.peak.is_some();
        let (rate, burst) = match self.peak {
            _ if !self.sends_exceeding => (self.committed?, committed),
            _ if self.sends_violating.unwrap_or(!has_peak_of_xr) => return None,
            Some(peak) => (peak, excess),
            None => (
                self.committed?,
                sum(committed, self.bursts[1].or(committed)),
            ),
        };
        Some(Policer { rate, burst })
    }
}

fn set<T, Rest>(slot: &mut Option<T>, (value, rest): (T, Rest)) -> Rest {
    *slot = Some(value);
    rest
}

/// Two buckets that fill at one rate let through what one of their joint depth does.
fn sum(first: Option<Burst>, second: Option<Burst>) -> Option<Burst> {
    let [first, second] = [first, second].map(|burst| burst.unwrap_or(Burst::DEFAULT));
    Some(match (first, second) {
        (Burst::Size(a), Burst::Size(b)) => Burst::Size(Bytes((a.0 + b.0).min(1e15))),
        (Burst::Time(a), Burst::Time(b)) => Burst::Time(Seconds(a.0 + b.0)),
        _ => first,
    })
}
