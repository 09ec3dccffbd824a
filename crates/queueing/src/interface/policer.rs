//! A cap that drops: the single-rate token bucket of RFC 2697.

use super::Claim;
use super::scheduler::weighted_rate;

/// A bucket holds at least this many packets.
const MIN_PACKETS: f64 = 2.0;

/// A token bucket in front of a queue.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Policer {
    /// Positive.
    pub rate: f64,
    /// The tokens that it holds.
    pub burst: f64,
    /// Whether it drops only while the interface is congested.
    pub conditional: bool,
}

impl Policer {
    /// The rate that it lets through. One that is conditional adds the capacity that no queue
    /// wants, which it shares equally with the others of its kind.
    #[inline]
    pub(super) fn allowance<'a>(
        self,
        capacity: f64,
        others: impl Iterator<Item = Claim<'a>> + Clone,
    ) -> f64 {
        if !self.conditional {
            return self.rate;
        }
        let taken: f64 = others.clone().map(|other| other.taken()).sum();
        let beyond = others.filter_map(|other| {
            let policer = other.discipline.policer.filter(|it| it.conditional)?;
            Some((
                1.0,
                (other.discipline.shaped(other.wanted) - policer.rate).max(0.0),
            ))
        });
        self.rate + weighted_rate((capacity - taken - self.rate).max(0.0), 1.0, beyond)
    }

    /// The depth of its bucket, for packets of this mean size.
    #[inline]
    pub fn depth(self, mean_packet: f64) -> f64 {
        self.burst.max(MIN_PACKETS * mean_packet)
    }
}
