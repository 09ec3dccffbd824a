//! The step rule: Newton's direction, and the state that it leads to.

use nalgebra::DVector;
use rayon::prelude::*;

use super::barrier::{Change, Point};
use super::jacobian::{Jacobian, Local, QUEUES_PER_TASK};
use super::preconditioner::Preconditioner;
use super::residual::{Evaluation, PER_QUEUE};
use super::trust_region::Damping;
use super::{State, gmres};
use crate::model::{PacketModel, Price};
use crate::problem::dot;

/// The part of the residual that the linear solve may leave (Dembo, Eisenstat and Steihaug 1982).
const FORCING: f64 = 0.03;
const MAX_PRODUCTS: usize = 30;
/// The paths for each queue in a preconditioner that serves alone, and in one for GMRES, whose products
/// cost more than a better sample does.
const ROUGH_SAMPLE: f64 = 30.0;
const FINE_SAMPLE: f64 = 150.0;
/// A queue backtracks while the log of its price rises by this much more than its slopes foretold.
const MAX_SURPRISE: f64 = 0.5;
const BACKTRACK: f64 = 0.6;
const MAX_BACKTRACKS: usize = 10;
/// What the rest of the network does to a price is only trusted this far, in its log.
const MAX_PREDICTION: f64 = 1.0;
/// TCP's rate has no bound at a price of nothing, so it meets at least this part of a queue's own.
const MIN_PRICE: f64 = 0.1;

/// The preconditioner's direction, which GMRES corrects if there is `scratch` for its products.
pub(super) fn direction<M: PacketModel>(
    jacobian: &Jacobian<M>,
    damping: &[Damping],
    scratch: Option<&mut Evaluation<M::Queue>>,
) -> DVector<f64> {
    let sample = if scratch.is_some() {
        FINE_SAMPLE
    } else {
        ROUGH_SAMPLE
    };
    let preconditioner = Preconditioner::new(jacobian, damping, sample);
    let target = -jacobian.residuals();
    let first = preconditioner.solve(&target, 1.0);
    let Some(scratch) = scratch else {
        return first;
    };
    let diagonal = DVector::from_fn(target.len(), |index, _| {
        let Damping { balance, price } = damping[index / PER_QUEUE];
        if index % PER_QUEUE == 0 {
            balance
        } else {
            price
        }
    });
    let mut product = |direction: &DVector<f64>, centring: f64| {
        jacobian.product(&jacobian.moves(direction, centring), scratch)
            + diagonal.component_mul(direction)
    };
    let unmet = &target - product(&first, 1.0);
    let apply = |vector: &DVector<f64>| {
        let direction = preconditioner.solve(vector, 0.0);
        let product = product(&direction, 0.0);
        [direction, product]
    };
    let correction = gmres::solve(apply, &unmet, FORCING * target.norm(), MAX_PRODUCTS);
    log::debug!(
        "GMRES leaves {:.1e} of a residual of {:.1e}",
        correction.residual,
        target.norm()
    );
    first + correction.solution
}

/// The state after a step. A price follows its queue's own move exactly, and the rest of the network
/// to first order.
pub(super) fn advance<M: PacketModel>(jacobian: &Jacobian<M>, direction: &DVector<f64>) -> State {
    let Jacobian {
        equations,
        state,
        base,
        locals,
    } = jacobian;
    let moved = |(queue, step): (usize, &[f64])| {
        let (local, before) = (&locals[queue], base.states[queue].price);
        let Some(point) = state.points[queue] else {
            return (None, predicted(local, before, step, 0.0));
        };
        let price_at = |point: &Point| {
            equations
                .model
                .price(&base.queues[queue], &point.congestion())
        };
        let (point, price) = line_search(local, (point, before), step[0], price_at);
        (Some(point), predicted(local, price, step, MIN_PRICE))
    };
    let steps = direction.as_slice().par_chunks(PER_QUEUE).enumerate();
    let (points, prices) = steps.with_min_len(QUEUES_PER_TASK).map(moved).unzip();
    State { points, prices }
}

/// Moves one queue's point. Loss by chance can rise by orders of magnitude within a step.
fn line_search(
    local: &Local,
    (start, before): (Point, Price),
    step: f64,
    price_at: impl Fn(&Point) -> Price,
) -> (Point, Price) {
    let rise = |change: Price| {
        dot(&local.weights.to_array(), &change.to_array())
            .max(0.0)
            .ln_1p()
    };
    let wanted = local.centring.plus(&local.tangent, step);
    let (mut change, allowed) = (
        start.feasible(&wanted.point),
        rise(wanted.price) + MAX_SURPRISE,
    );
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
        (own[field] + (own[field] + 1.0 / weights[field]) * residual.exp_m1())
            .max(least * own[field])
    })
}
