//! The equations to first order about one state.
//!
//! A *direction* has [`PER_QUEUE`] numbers for each queue: the change in `ln(fill / room)`, then the
//! change in the residual of each field of its price that the queue's own move does not explain.

use nalgebra::DVector;
use rayon::prelude::*;

use super::State;
use super::barrier::{self, Change, Point, Slopes};
use super::residual::{Equations, Evaluation, PER_QUEUE, weights};
use crate::model::{PacketModel, Price};
use crate::problem::dot;

/// The relative step of a finite difference, near the root of the rounding error of the sums.
const DIFFERENCE: f64 = 1e-7;
pub(super) const QUEUES_PER_TASK: usize = 256;

/// A change in one queue's unknowns.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Move {
    pub(super) point: Change,
    pub(super) price: Price,
}

impl Move {
    /// `self + factor * other`.
    pub(super) fn plus(&self, other: &Self, factor: f64) -> Self {
        Self {
            point: self.point.plus(other.point, factor),
            price: self.price.plus(other.price, factor),
        }
    }
}

/// One queue to first order.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Local {
    pub(super) residuals: [f64; PER_QUEUE],
    pub(super) weights: Price,
    /// The change in each field of the price for a unit change in its residual.
    units: Price,
    /// Its move for each unit of its first unknown.
    pub(super) tangent: Move,
    /// The move that meets the barrier, and would leave its balance as it is if it moved alone.
    pub(super) centring: Move,
    /// The fall in the log of its load under `tangent`, as its own traffic gives way.
    pub(super) feedback: f64,
    /// The part of that which its wait causes.
    pub(super) by_wait: f64,
    pub(super) slopes: Slopes,
}

impl Local {
    /// The move that its part of a direction stands for.
    pub(super) fn along(&self, direction: &[f64]) -> Move {
        let units = self.units.to_array();
        let price = Price::from_fn(|field| units[field] * direction[1 + field]);
        let point = Change::default();
        Move { point, price }.plus(&self.tangent, direction[0])
    }
}

/// The Jacobian at one state.
pub(super) struct Jacobian<'a, M: PacketModel> {
    pub(super) equations: &'a Equations<'a, M>,
    pub(super) state: &'a State,
    pub(super) base: &'a Evaluation<M::Queue>,
    pub(super) locals: Vec<Local>,
    /// The barrier that the step is to meet.
    pub(super) barrier: f64,
}

impl<'a, M: PacketModel> Jacobian<'a, M> {
    pub(super) fn new(
        equations: &'a Equations<'a, M>,
        state: &'a State,
        base: &'a Evaluation<M::Queue>,
        barrier: f64,
    ) -> Self {
        let queues = (0..state.points.len()).into_par_iter();
        let locals = (queues.with_min_len(QUEUES_PER_TASK))
            .map(|queue| local(equations.model, state, base, queue, barrier))
            .collect();
        Self {
            equations,
            state,
            base,
            locals,
            barrier,
        }
    }

    /// The price that a queue gives at another point, under the same traffic.
    pub(super) fn price_at(&self, queue: usize, point: &Point) -> Price {
        (self.equations.model).price(&self.base.queues[queue], &point.congestion())
    }

    pub(super) fn residuals(&self) -> DVector<f64> {
        let all = self.locals.iter().flat_map(|local| local.residuals);
        DVector::from_iterator(PER_QUEUE * self.locals.len(), all)
    }

    /// Each queue's move along a direction, plus this part of its centring.
    pub(super) fn moves(
        &self,
        direction: &DVector<f64>,
        centring: f64,
    ) -> impl Iterator<Item = Move> {
        let parts = direction.as_slice().chunks(PER_QUEUE);
        (self.locals.iter().zip(parts))
            .map(move |(local, part)| local.along(part).plus(&local.centring, centring))
    }

    /// The change in the residuals under these moves, by a forward difference (Knoll and Keyes 2004).
    /// It needs no derivatives of the model, and misses none of its couplings.
    pub(super) fn product(
        &self,
        moves: impl Iterator<Item = Move>,
        scratch: &mut Evaluation<M::Queue>,
    ) -> DVector<f64> {
        let moves: &[Move] = &moves.collect::<Vec<_>>();
        let sizes = moves.iter().zip(&self.locals).map(|(change, local)| {
            let relative = |change: f64, unit: f64| if unit > 0.0 { change / unit } else { 0.0 };
            let Change {
                slack,
                fill,
                overload,
            } = change.point;
            let price = change.price.zip(local.units, relative).to_array();
            (price.into_iter().chain([slack, fill, overload]))
                .fold(0.0, |most, x| x.abs().max(most))
        });
        let size = sizes.fold(0.0, f64::max);
        let mut product = DVector::zeros(PER_QUEUE * moves.len());
        if !size.is_normal() {
            return product;
        }
        let (step, mut state) = (DIFFERENCE / size, self.state.clone());
        for ((point, price), change) in state.points.iter_mut().zip(&mut state.prices).zip(moves) {
            let change = Move::default().plus(change, step);
            *point = point.map(|point| point.plus(&change.point));
            *price = price.plus(change.price, 1.0);
        }
        self.equations.evaluate(&state, 0.0, scratch);
        let parts = product.as_mut_slice().chunks_mut(PER_QUEUE);
        for (queue, (part, local)) in parts.zip(&self.locals).enumerate() {
            let moved = scratch.residuals(&state, queue, &local.weights);
            for ((change, moved), base) in part.iter_mut().zip(moved).zip(local.residuals) {
                *change = (moved - base) / step;
            }
        }
        product
    }
}

fn local<M: PacketModel>(
    model: &M,
    state: &State,
    base: &Evaluation<M::Queue>,
    queue: usize,
    barrier: f64,
) -> Local {
    let (load, own) = (&base.loads[queue], &base.states[queue]);
    let weights = weights(load);
    let unit = |price: f64, weight: f64| {
        if weight > 0.0 {
            price + 1.0 / weight
        } else {
            0.0
        }
    };
    let mut local = Local {
        residuals: base.residuals(state, queue, &weights),
        weights,
        units: state.prices[queue].zip(weights, unit),
        ..Local::default()
    };
    let Some(point) = state.points[queue] else {
        return local;
    };
    let barrier = barrier::of_queue(barrier, load);
    let given_units = own.price.zip(weights, unit);
    let ratios = (local.units).zip(
        given_units,
        |met, given| if given > 0.0 { met / given } else { 0.0 },
    );
    let slopes = price_slopes(&point, &own.price, |point| {
        model.price(&base.queues[queue], &point.congestion())
    })
    .map(|slopes| slopes.zip(ratios, |slope, ratio| slope * ratio));
    let with_price = |point: Change| Move {
        point,
        price: Price::default()
            .plus(slopes[0], point.slack)
            .plus(slopes[1], point.fill)
            .plus(slopes[2], point.overload),
    };
    let feedback = |price: &Price| feedback(base, queue, price);
    let (tangent, centring) = (
        with_price(point.tangent(barrier)),
        with_price(point.centring(barrier)),
    );
    local.feedback = feedback(&tangent.price);
    let waits = Price {
        tcp_wait: tangent.price.tcp_wait,
        wait: tangent.price.wait,
        ack_compression: tangent.price.ack_compression,
        ..Price::default()
    };
    local.by_wait = (feedback(&waits) / local.feedback).clamp(0.0, 1.0);
    local.slopes = Slopes {
        slack: (1.0 - feedback(&slopes[0])).max(1.0),
        fill: feedback(&slopes[1]).max(0.0),
        overload: 1.0 + feedback(&slopes[2]).max(0.0),
    };
    // Of slack, fill and overload, the one that has most say in the load is to stay as it is.
    let amends =
        (-local.slopes.of(&centring.point) / local.slopes.of(&tangent.point)).clamp(-1.0, 1.0);
    local.centring = centring.plus(&tangent, amends);
    local.tangent = tangent;
    local
}

/// The fall in the log of a queue's load, as its own traffic gives way to this change in its price.
pub(super) fn feedback<Q>(base: &Evaluation<Q>, queue: usize, price: &Price) -> f64 {
    let (load, slopes) = (&base.loads[queue], base.states[queue].log_load);
    slopes.per_tcp * dot(&load.tcp_slopes, &price.data())
        + slopes.per_inelastic * load.acks.stiffness * price.acks()[0]
}

/// The slopes of a queue's price in its slack, its fill and its overload.
fn price_slopes(point: &Point, price: &Price, price_at: impl Fn(&Point) -> Price) -> [Price; 3] {
    let steps = [
        point.slack.max(1e-4),
        point.fill,
        point.overload.max(1e-100),
    ];
    std::array::from_fn(|unknown| {
        let (mut change, step) = ([0.0; 3], 10.0 * DIFFERENCE * steps[unknown]);
        change[unknown] = step;
        let [slack, fill, overload] = change;
        let moved = price_at(&point.plus(&Change {
            slack,
            fill,
            overload,
        }));
        moved.zip(*price, |moved, base| (moved - base) / step)
    })
}
