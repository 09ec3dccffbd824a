//! How the other queues of an interface act on one of them.

use super::fitted;
use super::traffic::Traffic;
use super::variability::Variability;

/// Queues that leave another less than this part of the link are nearly always busy, so they send evenly.
const STARVING: f64 = 0.05;

/// Where a neighbour stands in the scheduler, seen from a queue.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rank {
    /// It is served first.
    Above,
    /// Both are in one tier, and its weight is this many times the queue's.
    Beside(f64),
    /// It is served after.
    Below,
}

/// Another queue of the same interface.
#[derive(Clone, Copy, Debug)]
pub struct Neighbour {
    carried: f64,
    /// What it is offered over its rate, at most 1.
    busy: f64,
    work: Variability,
}

impl Neighbour {
    #[inline]
    pub(super) fn new(traffic: &Traffic, carried: f64, rate: f64) -> Self {
        let mut work = Variability::default();
        if traffic.offered > 0.0 {
            let kept = carried / traffic.offered;
            // A queue at its limit sends at that limit, whatever its sources do.
            let room = (rate - carried).max(0.0);
            let bursts = if traffic.work.burst > 0.0 {
                (room * room / traffic.work.burst).min(1.0)
            } else {
                0.0
            };
            work.add(&traffic.work, kept, kept * bursts);
        }
        Self {
            carried,
            busy: (traffic.offered / rate).min(1.0),
            work,
        }
    }
}

/// What the rest of an interface does to a queue's service.
#[derive(Clone, Copy, Debug, Default)]
pub struct CrossTraffic {
    /// The lapses in its service, as if they were arrivals.
    pub(super) interference: Variability,
    /// The chance that a packet must wait for a packet of a queue that it does not yield to.
    pub(super) blocked: f64,
    /// The longest such wait.
    pub(super) longest_block: f64,
    /// The wait for each bit of a packet, as fair queueing serves others before a long one.
    pub(super) stretch: f64,
    /// The part of that which its packets of the mean size meet. Scheduling conserves work, so its
    /// short packets win back from a neighbour what its long ones lose, unless that is never empty.
    pub(super) mean_stretch: f64,
}

impl CrossTraffic {
    /// For a queue that the scheduler gives `rate` of `capacity` and that is offered `offered`.
    ///
    /// With priorities alone and Poisson arrivals, the queue's mean wait becomes Cobham's.
    #[inline]
    pub fn new<'a>(
        capacity: f64,
        rate: f64,
        offered: f64,
        neighbours: impl Iterator<Item = (Rank, &'a Neighbour)>,
    ) -> Self {
        let slack = (1.0 - offered / rate).max(0.0);
        let mut interference = Variability::default();
        let (mut rivals, mut active, mut ahead, mut others, mut others_second) =
            (0.0, 0.0, 0.0, 0.0, 0.0);
        let mut saturated = 0.0;
        for (rank, neighbour) in neighbours {
            // A weighted queue that is much further from its limit is served as if it had priority.
            let yields = match rank {
                Rank::Above => 1.0,
                Rank::Below => 0.0,
                Rank::Beside(weight) => {
                    // However great its weight, it gets ahead only for as long as it stays busy.
                    let weight = weight / (weight * (1.0 - neighbour.busy)).hypot(1.0);
                    let yields = (1.0
                        - (slack + fitted::TIE_WIDTH) / (1.0 + fitted::TIE_WIDTH - neighbour.busy))
                        .max(0.0);
                    rivals += weight * neighbour.busy * (1.0 - yields);
                    active += weight * neighbour.busy;
                    saturated += weight * neighbour.busy.powf(fitted::SATURATION.get());
                    yields
                }
            };
            interference.add(&neighbour.work, yields, yields);
            ahead += yields * neighbour.carried;
            others += (1.0 - yields) * neighbour.carried;
            others_second += (1.0 - yields) * neighbour.work.second();
        }
        let available = (capacity - ahead).max(rate);
        let left = (available - offered.min(rate)).max(others);
        let packet = if others > 0.0 {
            others_second / others
        } else {
            0.0
        };
        let blocked = if others > 0.0 { others / left } else { 0.0 };
        Self {
            interference: interference
                .attenuated((rate / (STARVING * capacity)).min(1.0) / (1.0 + rivals)),
            blocked,
            longest_block: packet / available,
            stretch: 0.5 * active / available,
            mean_stretch: 0.5 * saturated / available,
        }
    }
}
