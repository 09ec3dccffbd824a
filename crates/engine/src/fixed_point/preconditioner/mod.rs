//! An approximate inverse of the Jacobian.
//!
//! It keeps what makes the system stiff: how TCP's rates answer the prices, and how the queues of an
//! interface lend each other their rates. It leaves out changes in the mix of a queue's traffic and
//! in the streams. GMRES solves that smaller system over the congested queues, with products from
//! [`PriceChanges`] and the sparse [`matrix`] as a preconditioner of its own.

mod coupling;
mod matrix;
mod overlaps;
mod returns;
mod sample;
mod sparse;

use std::sync::Arc;

use nalgebra::DVector;

use super::barrier::Change;
use super::gmres;
use super::jacobian::{Jacobian, Move};
use super::residual::PER_QUEUE;
use super::response::PriceChanges;
use super::trust_region::Damping;
use crate::model::{Load, PacketModel};
use coupling::Coupling;
use matrix::Matrix;
pub(super) use overlaps::Overlaps;

/// A queue's price has no say if it moves its own load by less than this part of what its slack does.
const WEAK: f64 = 0.35;
/// The overlaps also cover the queues with less slack than this, which may soon be congested.
const NEARLY_FULL: f64 = 0.05;
/// The most steps of GMRES. The overlaps are out of date once a solve needs them all.
const MAX_STEPS: usize = 6;
/// Products over fewer paths than this cost so little that GMRES goes on to a smaller residual.
const MANY_PATHS: f64 = 10_000.0;
/// A queue's ACKs count as load here where they are this part of it.
const MIN_ACK_SHARE: f64 = 0.05;

fn carries_acks(load: &Load) -> bool {
    load.acks.rate > MIN_ACK_SHARE * load.total()
}

/// The preconditioner at one state.
pub(super) struct Preconditioner<'a, M: PacketModel> {
    jacobian: &'a Jacobian<'a, M>,
    damping: &'a [Damping],
    couplings: Vec<Coupling>,
    /// The queues whose prices have a say in the traffic. They are solved for together.
    congested: Vec<usize>,
    matrix: Matrix,
    /// Whether products include the load of ACKs: where it matters to them, or costs little.
    with_acks: bool,
    /// The overlaps, while they still serve.
    pub(super) overlaps: Option<Arc<Overlaps>>,
}

impl<'a, M: PacketModel> Preconditioner<'a, M> {
    /// Takes the overlaps of the Jacobian's state, or estimates them if it has none.
    pub(super) fn new(jacobian: &'a Jacobian<'a, M>, damping: &'a [Damping]) -> Self {
        let Jacobian { state, locals, .. } = jacobian;
        let direct = |queue: usize| locals[queue].tangent.point.log_load() + damping[queue].balance;
        let is_congested = |&queue: &usize| {
            let local = &locals[queue];
            state.points[queue].is_some_and(|point| {
                local.feedback.abs() + local.tangent.price.tcp_loss > WEAK * direct(queue)
                    || point.saturation() > 0.5
            })
        };
        let congested: Vec<usize> = (0..locals.len()).filter(is_congested).collect();
        let couplings = coupling::of_queues(jacobian, &congested);
        let estimate = || {
            let mut columns: Vec<bool> = (state.points.iter())
                .map(|point| point.is_some_and(|point| point.slack < NEARLY_FULL))
                .collect();
            congested.iter().for_each(|&queue| columns[queue] = true);
            let mut rows = columns.clone();
            for coupling in couplings.iter().filter(|own| own.per_offered != 0.0) {
                rows[coupling.lender] |= columns[coupling.borrower];
            }
            Arc::new(Overlaps::new(jacobian, &columns, &rows))
        };
        let overlaps = (state.overlaps.clone()).or_else(|| (!congested.is_empty()).then(estimate));
        let direct: Vec<f64> = congested.iter().map(|&queue| direct(queue)).collect();
        let matrix = overlaps
            .as_deref()
            .map_or_else(Matrix::default, |overlaps| {
                Matrix::new(jacobian, (&congested, &direct), &couplings, overlaps)
            });
        let is_cheap = (jacobian.base.connections.path_count() as f64) < 0.1 * MANY_PATHS;
        let matters = |&queue: &usize| carries_acks(&jacobian.base.loads[queue]);
        let with_acks = M::HAS_ACKS && (is_cheap || congested.iter().any(matters));
        Self {
            jacobian,
            damping,
            couplings,
            with_acks,
            congested,
            matrix,
            overlaps,
        }
    }

    /// The direction that, with this part of the centring, changes the residuals by about `target`.
    /// It may miss the balances by the part `forcing`.
    pub(super) fn solve(
        &mut self,
        target: &DVector<f64>,
        centring: f64,
        forcing: f64,
    ) -> DVector<f64> {
        let (locals, congested) = (&self.jacobian.locals, &self.congested);
        let mut direction = target.clone();
        let balance = |queue: usize| PER_QUEUE * queue;
        let steps = direction.as_mut_slice().chunks_mut(PER_QUEUE);
        for (step, damping) in steps.zip(self.damping) {
            step[0] = 0.0;
            step.iter_mut()
                .for_each(|change| *change /= 1.0 + damping.price);
        }
        if !self.jacobian.equations.problem.demand.has_tcp {
            return direction;
        }
        let (mut points, mut prices) = (Vec::new(), PriceChanges::new(locals.len()));
        for (queue, change) in self.jacobian.moves(&direction, centring).enumerate() {
            points.push(change.point);
            prices.set(queue, &change.price);
        }
        let known = self.balances(&points, &prices);
        let unmet = |queue: usize| target[balance(queue)] - known[queue];
        let count = congested.len();
        let wanted = DVector::from_iterator(count, congested.iter().map(|&queue| unmet(queue)));
        points.fill(Change::default());
        prices = PriceChanges::new(locals.len());
        // Each direction carries along what it does to the balances of all queues.
        let apply = |vector: &DVector<f64>| {
            let changes = self.matrix.solve(vector);
            for (&queue, &change) in congested.iter().zip(&changes) {
                let own = Move::default().plus(&locals[queue].tangent, change);
                points[queue] = own.point;
                prices.set(queue, &own.price);
            }
            let caused = self.balances(&points, &prices);
            let product = (congested.iter().zip(&changes))
                .map(|(&queue, change)| caused[queue] + self.damping[queue].balance * change);
            let product = DVector::from_iterator(count, product);
            let both = changes.iter().copied().chain(caused);
            [DVector::from_iterator(count + locals.len(), both), product]
        };
        let paths = self.jacobian.base.connections.path_count() as f64;
        let cost = (paths / MANY_PATHS).min(1.0);
        let steps = (MAX_STEPS as f64 / cost.sqrt().max(0.25)) as usize;
        let tolerance = forcing * cost.powf(1.5) * wanted.norm();
        let result = gmres::solve(apply, &wanted, count + locals.len(), tolerance, steps);
        log::debug!("{count} congested queues, GMRES steps {}", result.steps);
        let (solved, caused) = result.solution.as_slice().split_at(count);
        for (queue, local) in locals.iter().enumerate() {
            if self.jacobian.state.points[queue].is_some() {
                let diagonal =
                    local.tangent.point.log_load() + local.feedback + self.damping[queue].balance;
                direction[balance(queue)] = (unmet(queue) - caused[queue]) / diagonal;
            }
        }
        for (&queue, &change) in congested.iter().zip(solved) {
            direction[balance(queue)] = change;
        }
        self.overlaps.take_if(|_| result.steps >= MAX_STEPS);
        direction
    }

    /// The queues that tie with others, in rising order.
    pub(super) fn ties(&self) -> Vec<usize> {
        let is_tied = |&(row, &queue): &(usize, &usize)| {
            (self.matrix).is_tied(row, self.jacobian.locals[queue].feedback)
        };
        let rows = self.congested.iter().enumerate();
        rows.filter(is_tied).map(|(_, &queue)| queue).collect()
    }

    /// Shortens the steps that only make up for those of other queues, as far as those are blocked.
    /// Queues that tie take long steps in opposite directions, and one of them meets its boundary.
    pub(super) fn follow_blocked(
        &self,
        direction: &mut DVector<f64>,
        feasible: impl Fn(usize, f64) -> f64,
    ) {
        let of_queue = |&queue: &usize| {
            let step = direction[PER_QUEUE * queue];
            (step, feasible(queue, step))
        };
        let (steps, feasible): (Vec<f64>, Vec<f64>) = self.congested.iter().map(of_queue).unzip();
        let factors = self.matrix.following(&steps, &feasible);
        for (&queue, factor) in self.congested.iter().zip(factors) {
            direction[PER_QUEUE * queue] *= factor;
        }
    }

    /// The change in each queue's balance under these moves.
    fn balances(&self, points: &[Change], prices: &PriceChanges) -> Vec<f64> {
        let Jacobian {
            equations, base, ..
        } = self.jacobian;
        let offered = prices.offered(equations.problem, &base.connections, self.with_acks);
        let own = |(queue, change): (usize, &Change)| {
            let (slopes, [data, acks]) =
                (self.jacobian.base.states[queue].log_load, offered[queue]);
            change.log_load() - slopes.per_tcp * data - slopes.per_inelastic * acks
        };
        let mut balances: Vec<f64> = points.iter().enumerate().map(own).collect();
        for coupling in &self.couplings {
            let [data, acks] = offered[coupling.lender];
            balances[coupling.borrower] +=
                coupling.per_offered * (data + acks) + coupling.by_point(&points[coupling.lender]);
        }
        balances
    }
}
