//! The state that a direction leads to.

use nalgebra::DVector;
use rayon::prelude::*;

use super::barrier::{Change, Point};
use super::jacobian::{Jacobian, Local, Move, QUEUES_PER_TASK};
use super::residual::PER_QUEUE;
use super::{State, corners};
use crate::model::{PacketModel, Price};
use crate::problem::dot;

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
    let Jacobian {
        state,
        base,
        locals,
        ..
    } = jacobian;
    let wanted: Vec<Move> = (locals.iter().zip(direction.iter().step_by(PER_QUEUE)))
        .map(|(local, &step)| local.centring.plus(&local.tangent, step))
        .collect();
    let corners = corners::changes(jacobian, &wanted, &trusted);
    let moved = |(queue, step): (usize, &[f64])| {
        let (local, before) = (&locals[queue], base.states[queue].price);
        let Some(start) = state.points[queue] else {
            return (None, predicted(local, before, step, Price::default()));
        };
        let Move { point, price } = wanted[queue];
        let change = corners[queue].unwrap_or_else(|| start.feasible(&point));
        let price_at = |point: &Point| jacobian.price_at(queue, point);
        let (point, price) = backtrack(local, (start, before), (change, price), price_at);
        // Within a trust region, that bound must not force a jump.
        let met = if trusted(queue) {
            price
        } else {
            state.prices[queue]
        };
        let least = price.zip(met, |own, met| MIN_PRICE * own.min(met));
        let foreseen = predicted(local, price, step, least);
        (Some(point), M::meets(price, foreseen))
    };
    let steps = direction.as_slice().par_chunks(PER_QUEUE).enumerate();
    let (points, prices) = steps.with_min_len(QUEUES_PER_TASK).map(moved).unzip();
    State {
        points,
        prices,
        ..State::empty(0)
    }
}

/// Moves one queue's point. Loss by chance can rise by orders of magnitude within a step.
fn backtrack(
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

/// The price that leaves the residuals that a step foretells, and is at least `least`.
fn predicted(local: &Local, own: Price, step: &[f64], least: Price) -> Price {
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
            .max(least.to_array()[field])
    })
}
