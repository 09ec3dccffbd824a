//! Divides an interface's capacity among its queues.

use flowplan_queueing::interface::scheduler::rate_below;
use flowplan_queueing::interface::{Claim, WaterFilling};

use super::barrier::Point;
use crate::model::{Load, Price, Share};

/// A queue that TCP fills leaves up to this part of its rate unused, and less the further its traffic
/// has come. Packets leave a full queue evenly spaced, so of equal links in a row the first has the queue.
const TIE_MARGIN: f64 = 1e-3;

/// A full standing queue wants this part more than arrives, so that its share is no tie with its load.
const STANDING_CLAIM: f64 = 0.15;

/// Up to this many queues, asking each in turn is faster than sorting them. Both give the same rates.
const FEW_QUEUES: usize = 4;

/// What a queue asks of the scheduler.
#[derive(Clone, Copy, Debug)]
pub(super) struct Demand {
    pub(super) offered: f64,
    pub(super) point: Option<Point>,
    /// The part of its rate that it can fill.
    pub(super) usable: f64,
    /// The part that it does not lose by chance.
    kept: f64,
}

impl Demand {
    pub(super) const NONE: Self = Self {
        offered: 0.0,
        point: None,
        usable: 1.0,
        kept: 1.0,
    };

    pub(super) fn new(load: &Load, point: Option<Point>, price: &Price) -> Self {
        Self {
            offered: load.total(),
            point,
            usable: Self::usable(load),
            kept: (-price.chance_loss).exp(),
        }
    }

    pub(super) fn usable(load: &Load) -> f64 {
        let tcp = load.tcp.rate;
        if tcp <= 0.0 {
            return 1.0;
        }
        // Where TCP is under a hundredth of the load, the margin fades before it could cost streams any loss.
        let share = tcp / load.total();
        let margin = TIE_MARGIN * share / (share + 0.01).sqrt();
        // Hops alone would no longer tell apart the links that follow a merge far from the sources.
        1.0 - 0.5 * margin * (tcp / (tcp + load.tcp_hops) + 1.0 / f64::from(1 + load.tandem))
    }

    /// That of a queue with these colours.
    pub(super) fn merged(colours: &[Self], usable: f64) -> Self {
        let offered: f64 = colours.iter().map(|own| own.offered).sum();
        let lost: f64 = colours
            .iter()
            .map(|own| own.offered * (1.0 - own.kept))
            .sum();
        let points = || {
            colours
                .iter()
                .filter_map(|own| Some((own.offered, own.point?)))
        };
        let mean = |field: fn(&Point) -> f64| {
            let weights = || {
                points().map(|(offered, point)| {
                    offered * (-point.overload).exp() + f64::MIN_POSITIVE.sqrt()
                })
            };
            let sum: f64 = weights()
                .zip(points())
                .map(|(weight, (_, point))| weight * field(&point))
                .sum();
            sum / weights().sum::<f64>()
        };
        Self {
            offered,
            point: points().next().map(|(_, first)| Point {
                slack: mean(|point| point.slack),
                fill: mean(|point| point.fill),
                ..first
            }),
            usable,
            kept: 1.0 - lost / offered.max(f64::MIN_POSITIVE),
        }
    }

    /// What it would take of its weight's share. A standing queue takes more than arrives.
    fn wanted(&self) -> f64 {
        self.offered * (1.0 + STANDING_CLAIM * self.point.map_or(0.0, |point| point.fill))
    }

    /// The offered rate that adds as much to what it wants as a unit of fill does.
    pub(super) fn offered_per_fill(&self, point: &Point) -> f64 {
        self.offered * STANDING_CLAIM / (1.0 + STANDING_CLAIM * point.fill)
    }

    fn claim<'a>(&self, share: &'a Share) -> Claim<'a> {
        Claim {
            discipline: &share.discipline,
            wanted: self.wanted(),
            kept: self.kept,
        }
    }

    /// What it carries at this rate. Both terms are the same at the solution. Near full load the
    /// second is used, since what the queue leaves to others would else be its residual.
    fn carried(&self, rate: f64) -> f64 {
        let by_load = self.offered.min(self.usable * rate);
        let carried = self.point.map_or(by_load, |point| {
            by_load + point.saturation() * ((-point.slack).exp() * self.usable * rate - by_load)
        });
        self.kept * carried
    }
}

/// Sets each queue's equivalent rate, and what it carries.
pub(super) fn schedule(capacity: f64, shares: &mut [Share], demands: &[Demand]) {
    let tier_of = |share: &Share| share.discipline.scheduling.tier();
    let is_plain = shares.iter().all(|share| share.discipline.is_plain());
    let (mut left, mut served) = (capacity, None);
    while let Some(tier) = shares
        .iter()
        .map(tier_of)
        .filter(|&tier| Some(tier) > served)
        .min()
    {
        let peers = (0..shares.len()).filter(|&queue| tier_of(&shares[queue]) == tier);
        let filling = (is_plain && shares.len() > FEW_QUEUES)
            .then(|| WaterFilling::new(peers.map(|queue| demands[queue].claim(&shares[queue]))));
        let mut taken = 0.0;
        for queue in 0..shares.len() {
            if tier_of(&shares[queue]) != tier {
                continue;
            }
            let others = (0..shares.len())
                .filter(|&other| other != queue)
                .map(|other| demands[other].claim(&shares[other]));
            let own = demands[queue].claim(&shares[queue]);
            let grant = match &filling {
                Some(filling) => {
                    (own.discipline).grant_of(filling.share(left, &own), capacity, others)
                }
                None => own.discipline.grant(capacity, left, others),
            };
            let share = &mut shares[queue];
            share.left = if is_plain { left } else { grant.scheduled } / capacity;
            share.grant = grant;
            share.carried = demands[queue].carried(grant.policed);
            // A conditional policer takes back what it lent as soon as another queue wants it.
            taken += share.carried.min(share.discipline.cap());
        }
        (left, served) = (rate_below(left, taken, capacity), Some(tier));
    }
}
