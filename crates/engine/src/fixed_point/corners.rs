//! The steps that go round a corner of the central path, where a queue starts or ceases to fill or overflow.

use rayon::prelude::*;

use super::barrier::{self, Change};
use super::jacobian::{Jacobian, Move, QUEUES_PER_TASK, feedback};
use super::response::PriceChanges;
use crate::model::{PacketModel, Price};

/// Below this barrier the corners are too sharp to follow in short steps.
const SHARP_BARRIER: f64 = 2e-3;
/// The slope in a fill of about nothing is that of the wait by chance, so it is taken up to this fill.
const SECANT_FILL: f64 = 0.4;

/// For each queue that is `trusted` and whose `wanted` move meets a boundary: the change in its place.
pub(super) fn changes<M: PacketModel>(
    jacobian: &Jacobian<M>,
    wanted: &[Move],
    trusted: impl Fn(usize) -> bool + Sync,
) -> Vec<Option<Change>> {
    let base = jacobian.base;
    let alone = |(queue, wanted): (usize, &Move)| {
        let is_blocked = jacobian.state.points[queue]?.feasible(&wanted.point) != wanted.point;
        (is_blocked && jacobian.barrier <= SHARP_BARRIER && trusted(queue))
            .then(|| change(jacobian, queue, wanted, 1.0))?
    };
    let queues = wanted.par_iter().enumerate().with_min_len(QUEUES_PER_TASK);
    let mut changes: Vec<Option<Change>> = queues.map(alone).collect();
    // A queue that starts to fill trades its own slack for a price. If the same traffic meets several
    // that do, each must take only its part of the way.
    let rise = |(queue, change): (usize, &Option<Change>)| {
        let start = jacobian.state.points[queue].filter(|point| point.fill < 0.5)?;
        let change = change.filter(|change| change.fill > 0.0)?;
        let price = jacobian.price_at(queue, &start.plus(&change));
        let rise = (price.plus(base.states[queue].price, -1.0)).plus(wanted[queue].price, -1.0);
        (feedback(base, queue, &rise) > 0.0).then_some((queue, rise))
    };
    let rises: Vec<(usize, Price)> = changes.iter().enumerate().filter_map(rise).collect();
    if rises.len() > 1 {
        let mut prices = PriceChanges::new(wanted.len());
        (rises.iter()).for_each(|(queue, rise)| prices.set(*queue, rise));
        let offered = prices.offered(jacobian.equations.problem, &base.connections, M::HAS_ACKS);
        for (queue, rise) in rises {
            let (slopes, [data, acks]) = (base.states[queue].log_load, offered[queue]);
            let by_all = -slopes.per_tcp * data - slopes.per_inelastic * acks;
            let steeper = (by_all / feedback(base, queue, &rise)).max(1.0);
            changes[queue] = change(jacobian, queue, &wanted[queue], steeper);
        }
    }
    changes
}

/// The change of one queue, if its load falls with its price this many times `steeper` than alone.
fn change<M: PacketModel>(
    jacobian: &Jacobian<M>,
    queue: usize,
    wanted: &Move,
    steeper: f64,
) -> Option<Change> {
    let (base, start) = (jacobian.base, jacobian.state.points[queue]?);
    let mut slopes = jacobian.locals[queue].slopes;
    if start.fill < 0.5 && wanted.point.fill > 0.0 {
        let fuller = start.plus(&Change {
            fill: SECANT_FILL,
            ..Change::default()
        });
        let rise = (jacobian.price_at(queue, &fuller)).plus(base.states[queue].price, -1.0);
        slopes.fill = slopes.fill.max(feedback(base, queue, &rise) / SECANT_FILL);
    }
    slopes.fill *= steeper;
    slopes.overload *= steeper;
    let barrier = barrier::of_queue(jacobian.barrier, &base.loads[queue]);
    Some(start.round_corner(&wanted.point, barrier, &slopes))
}
