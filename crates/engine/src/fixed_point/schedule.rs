//! Divides an interface's capacity among its queues.

use flowplan_queueing::scheduler::{rate_below, weighted_rate};
use flowplan_topology::Service;

use super::barrier::Point;
use crate::model::{Load, Price, Share};

/// A queue that TCP fills leaves up to this part of its rate unused, and less the further its traffic
/// has come. Packets leave a full queue evenly spaced, so of equal links in a row the first has the queue.
const TIE_MARGIN: f64 = 1e-3;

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
    pub(super) fn new(load: &Load, point: Option<Point>, price: &Price) -> Self {
        let (tcp, offered) = (load.tcp.rate, load.total());
        let margin = if tcp > 0.0 {
            // Where TCP is under a hundredth of the load, the margin fades before it could cost streams any loss.
            let share = tcp / offered;
            TIE_MARGIN * share / (share + 0.01).sqrt() * tcp / (tcp + load.tcp_hops)
        } else {
            0.0
        };
        Self {
            offered,
            point,
            usable: 1.0 - margin,
            kept: (-price.chance_loss).exp(),
        }
    }

    /// What it would take of its weight's share. A standing queue takes more than arrives.
    fn wanted(&self) -> f64 {
        self.offered * (1.0 + self.point.map_or(0.0, |point| point.fill))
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
    let serve = |share: &mut Share, demand: &Demand, left: f64, scheduled: f64| {
        share.left = left / capacity;
        share.scheduled = scheduled;
        share.carried = demand.carried(share.rate());
    };
    let (mut left, mut served) = (capacity, None);
    while let Some((priority, queue)) = next_priority(shares, served) {
        serve(&mut shares[queue], &demands[queue], left, left);
        left = rate_below(left, shares[queue].carried, capacity);
        served = Some(priority);
    }
    for queue in 0..shares.len() {
        if let Service::Weight(weight) = shares[queue].service {
            let claim = |(other, (share, demand)): (usize, (&Share, &Demand))| match share.service {
                Service::Weight(weight) if other != queue => Some((
                    demand.kept * weight,
                    demand.kept * demand.wanted().min(share.police),
                )),
                _ => None,
            };
            let others = shares.iter().zip(demands).enumerate().filter_map(claim);
            let scheduled = weighted_rate(left, weight, others);
            serve(&mut shares[queue], &demands[queue], left, scheduled);
        }
    }
}

/// The first priority level after `served`, and its queue.
fn next_priority(shares: &[Share], served: Option<u32>) -> Option<(u32, usize)> {
    let levels = shares
        .iter()
        .enumerate()
        .filter_map(|(queue, share)| match share.service {
            Service::Priority(priority) if Some(priority) > served => Some((priority, queue)),
            _ => None,
        });
    levels.min()
}
