//! Divides a rate among queues: strict priorities, then guarantees, then the excess by weight.

use super::Discipline;

/// How a queue is served.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scheduling {
    /// Strict priority; the least is served first, and queues of one level share equally.
    Priority(u32),
    /// A positive relative share of what the priority queues and the guarantees leave.
    Weight(f64),
}

impl Scheduling {
    /// Queues are served in the order of their tiers. The weighted ones are the last tier.
    #[inline]
    pub fn tier(self) -> u64 {
        match self {
            Self::Priority(level) => level.into(),
            Self::Weight(_) => u64::MAX,
        }
    }

    /// Its weight in its tier.
    #[inline]
    pub fn weight(self) -> f64 {
        match self {
            Self::Priority(_) => 1.0,
            Self::Weight(weight) => weight,
        }
    }
}

/// What another queue asks of the interface.
#[derive(Clone, Copy, Debug)]
pub struct Claim<'a> {
    /// Its settings.
    pub discipline: &'a Discipline,
    /// The rate that it would send, but for its caps.
    pub wanted: f64,
    /// The part of any rate that it uses. The rest it loses by chance, and leaves to others.
    pub kept: f64,
}

impl Claim<'_> {
    /// What it takes if it can.
    #[inline]
    pub(super) fn taken(&self) -> f64 {
        self.kept * self.wanted.min(self.discipline.cap())
    }

    #[inline]
    fn guaranteed(&self) -> f64 {
        self.taken().min(self.kept * self.discipline.guarantee)
    }
}

/// What a queue would get of `rate`, which its tier shares, if it wanted everything.
#[inline]
pub(super) fn share_of<'a>(
    rate: f64,
    own: &Discipline,
    others: impl Iterator<Item = Claim<'a>> + Clone,
) -> f64 {
    let tier = own.scheduling.tier();
    let peers = others.filter(move |other| other.discipline.scheduling.tier() == tier);
    let (mut guaranteed, mut ahead) = (own.guarantee, 0.0);
    for peer in peers.clone() {
        guaranteed += peer.guaranteed();
        if peer.discipline.excess_priority < own.excess_priority {
            ahead += peer.taken() - peer.guaranteed();
        }
    }
    let share = if guaranteed <= rate {
        let rivals = peers.filter(|peer| peer.discipline.excess_priority == own.excess_priority);
        let claims = rivals.map(|peer| {
            (
                peer.kept * peer.discipline.scheduling.weight(),
                peer.taken() - peer.guaranteed(),
            )
        });
        own.guarantee
            + weighted_rate(
                (rate - guaranteed - ahead).max(0.0),
                own.scheduling.weight(),
                claims,
            )
    } else if own.guarantee > 0.0 {
        let claims = peers.map(|peer| (peer.kept * peer.discipline.guarantee, peer.guaranteed()));
        weighted_rate(rate, own.guarantee, claims)
    } else {
        0.0
    };
    if guaranteed + ahead > 0.0 {
        share.max(STARVED_SHARE * rate)
    } else {
        share
    }
}

/// A queue that higher priorities starve keeps this part of the link, so that its figures are finite.
pub const STARVED_SHARE: f64 = 1e-5;

/// What is left of `rate` below a tier that carries `carried`.
#[inline]
pub fn rate_below(rate: f64, carried: f64, capacity: f64) -> f64 {
    (rate - carried).max(capacity * STARVED_SHARE)
}

/// What a weighted queue would get of `rate` if it wanted everything.
///
/// `others` yields the weight of each other weighted queue and the rate that it wants. What one does
/// not use goes to those that want more, by weight, until nothing is left.
#[inline]
pub(super) fn weighted_rate(
    rate: f64,
    weight: f64,
    others: impl Iterator<Item = (f64, f64)> + Clone,
) -> f64 {
    let mut per_weight = 0.0;
    loop {
        let (mut left, mut weights) = (rate, weight);
        for (other_weight, wanted) in others.clone() {
            if wanted <= per_weight * other_weight {
                left -= wanted;
            } else {
                weights += other_weight;
            }
        }
        if left / weights > per_weight {
            per_weight = left / weights;
        } else {
            return per_weight * weight;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn saturated_queues_divide_by_weight() {
        let rate = weighted_rate(100.0, 1.0, [(3.0, 1e9), (1.0, 1e9)].into_iter());
        assert!((rate - 20.0).abs() < 1e-12);
    }

    #[test]
    fn unused_rate_is_lent_until_nothing_is_left() {
        // Shares of 25 each; 10 and then 28 are satisfied, and the other two split the remaining 62.
        let rate = weighted_rate(
            100.0,
            1.0,
            [(1.0, 10.0), (1.0, 28.0), (1.0, 90.0)].into_iter(),
        );
        assert!((rate - 31.0).abs() < 1e-12);
    }
}
