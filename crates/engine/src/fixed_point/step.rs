//! The state that a direction leads to.

use nalgebra::DVector;
use rayon::prelude::*;

use super::State;
use super::barrier::{Change, Point, Slopes};
use super::jacobian::{Jacobian, Local, QUEUES_PER_TASK, feedback};
use super::residual::PER_QUEUE;
use crate::model::{PacketModel, Price};
use crate::problem::dot;

/// Below this barrier the corners of the central path are too sharp to follow in short steps.
const SHARP_BARRIER: f64 = 2e-3;
/// The slope in a fill of about nothing is that of the wait by chance, so it is taken up to this fill.
const SECANT_FILL: f64 = 0.4;
/// A queue backtracks while its price rises by this factor more than its slopes foretold.
const MAX_SURPRISE: f64 = 1.65;
const BACKTRACK: f64 = 0.6;
const MAX_BACKTRACKS: usize = 10;
/// What the rest of the network does to a price is only trusted this far, in its log.
const MAX_PREDICTION: f64 = 1.0;
/// TCP's rate has no bound at a price of nothing, so it meets at least this part of a queue's own.
const MIN_PRICE: f64 = 0.1;

/// The state after a step. A price follows its queue's own move exactly, and the rest of the network
/// to first order. Only the queues that are `trusted` may take a corner in one step.
pub(super) fn advance<M: PacketModel>(
    jacobian: &Jacobian<M>,
    direction: &DVector<f64>,
    trusted: impl Fn(usize) -> bool + Sync,
) -> State {
    let &Jacobian {
        equations,
        state,
        base,
        ref locals,
        barrier,
    } = jacobian;
    let moved = |(queue, step): (usize, &[f64])| {
        let (local, before) = (&locals[queue], base.states[queue].price);
        let Some(start) = state.points[queue] else {
            return (None, predicted(local, before, step, 0.0));
        };
        let price_at = |point: &Point| {
            equations
                .model
                .price(&base.queues[queue], &point.congestion())
        };
        let wanted = local.centring.plus(&local.tangent, step[0]);
        let mut change = start.feasible(&wanted.point);
        if change != wanted.point && barrier <= SHARP_BARRIER && trusted(queue) {
            let mut slopes: Slopes = local.slopes;
            if start.fill < 0.5 && wanted.point.fill > 0.0 {
                let fuller = start.plus(&Change {
                    fill: SECANT_FILL,
                    ..Change::default()
                });
                let rise = feedback(base, queue, &price_at(&fuller).plus(before, -1.0));
                slopes.fill = slopes.fill.max(rise / SECANT_FILL);
            }
            change = start.round_corner(&wanted.point, barrier, &slopes);
        }
        let (point, price) = line_search(local, (start, before), (change, wanted.price), price_at);
        (Some(point), predicted(local, price, step, MIN_PRICE))
    };
    let steps = direction.as_slice().par_chunks(PER_QUEUE).enumerate();
    let (points, prices) = steps.with_min_len(QUEUES_PER_TASK).map(moved).unzip();
    State {
        points,
        prices,
        overlaps: None,
    }
}

/// Moves one queue's point. Loss by chance can rise by orders of magnitude within a step.
fn line_search(
    local: &Local,
    (start, before): (Point, Price),
    (mut change, foretold): (Change, Price),
    price_at: impl Fn(&Point) -> Price,
) -> (Point, Price) {
    let rise = |change: Price| 1.0 + dot(&local.weights.to_array(), &change.to_array()).max(0.0);
    let allowed = rise(foretold) * MAX_SURPRISE;
    for _ in 0..MAX_BACKTRACKS {
        let point = start.plus(&change);
        let price = price_at(&point);
        if rise(price.plus(before, -1.0)) <= allowed {
            return (point, price);
        }
        change = Change::default().plus(change, BACKTRACK);
    }
    let point = start.plus(&change);
    (point, price_at(&point))
}

/// The price that leaves the residuals that a step foretells, and is at least the part `least` of `own`.
fn predicted(local: &Local, own: Price, step: &[f64], least: f64) -> Price {
    let (own, weights) = (own.to_array(), local.weights.to_array());
    Price::from_fn(|field| {
        if weights[field] <= 0.0 {
            return own[field];
        }
        let before = local.residuals[1 + field];
        let residual = (before + step[1 + field])
            .max(before.min(-MAX_PREDICTION))
            .min(before.max(MAX_PREDICTION));
        if residual == 0.0 {
            return own[field];
        }
        (own[field] + (own[field] + 1.0 / weights[field]) * residual.exp_m1())
            .max(least * own[field])
    })
}
