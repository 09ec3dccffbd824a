//! How the other queues of an interface act on one of them.

use super::fitted;
use super::traffic::Traffic;
use super::variability::Variability;

/// Queues that leave another less than this part of the link are nearly always busy, so they send evenly.
const STARVING: f64 = 0.05;

/// A finite buffer runs empty for at least about this part of the time at a load of 1. So the wait
/// behind a rare packet of another queue rises smoothly with the load.
const MIN_IDLE: f64 = 0.03;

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
    /// The part of the time for which it is never empty.
    saturation: f64,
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
        let busy = (traffic.offered / rate).min(1.0);
        Self {
            carried,
            busy,
            saturation: busy.powf(fitted::SATURATION.get()),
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
    /// The mean of that wait, over all packets.
    pub(super) mean_block: f64,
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
        let (mut ahead, mut others, mut others_second) = (0.0, 0.0, 0.0);
        let (mut active, mut saturated, mut peers_second) = (0.0, 0.0, 0.0);
        for (rank, neighbour) in neighbours {
            let yields = match rank {
                Rank::Above => 1.0,
                Rank::Below => 0.0,
                Rank::Beside(weight) => {
                    // Fair queueing first empties the queue with less backlog for its weight, and
                    // a backlog goes as one over the slack.
                    let idle = 1.0 - neighbour.busy;
                    let odds = (weight * idle / (slack + fitted::MIN_SLACK.get())).powi(3);
                    let rivalry = 1.0 / (1.0 + odds);
                    // However great its weight, it gets ahead only for as long as it stays busy.
                    active += weight * neighbour.busy / (1.0 + (weight * idle).powi(2)).sqrt();
                    saturated += rivalry * weight * neighbour.saturation;
                    peers_second += rivalry * neighbour.work.second();
                    1.0 - rivalry
                }
            };
            interference.add(&neighbour.work, yields, yields);
            ahead += yields * neighbour.carried;
            others += (1.0 - yields) * neighbour.carried;
            others_second += (1.0 - yields) * neighbour.work.second();
        }
        let available = (capacity - ahead).max(rate);
        let left = (available - offered.min(rate))
            .max(others)
            .max(MIN_IDLE * rate);
        let packet = if others > 0.0 {
            others_second / others
        } else {
            0.0
        };
        let blocked = if others > 0.0 { others / left } else { 0.0 };
        // A rival's packet in service counts towards its share, so a packet does not wait for both.
        let load = (1.0 - (left - others) / capacity).max(0.0);
        let counted = fitted::SHARE_IN_SERVICE.get() * load * peers_second;
        // The queue bears a lapse in proportion to its part of what is available.
        let borne = rate / available * (rate / (STARVING * capacity)).min(1.0);
        Self {
            interference: interference.attenuated(borne),
            blocked,
            longest_block: packet / available,
            mean_block: 0.5 * (others_second - counted) / (left * available).max(f64::MIN_POSITIVE),
            stretch: 0.5 * active / available,
            mean_stretch: fitted::STRETCH.get() * saturated / available,
        }
    }
}
