//! An approximate inverse of the Jacobian.
//!
//! It keeps what makes the system stiff: how TCP's rates answer the prices, and how the queues of an
//! interface lend each other their rates. It leaves out changes in the mix of a queue's traffic and
//! in the streams.

mod assembly;
mod coupling;
mod response;
mod returns;
mod sparse;

use nalgebra::DVector;

use super::jacobian::{Jacobian, Move};
use super::residual::PER_QUEUE;
use super::trust_region::Damping;
use crate::model::PacketModel;
use coupling::Coupling;
use sparse::Factorised;

/// A queue's price has no say if it moves its own load by less than this part of what its slack does.
const WEAK: f64 = 0.2;

/// The preconditioner at one state.
pub(super) struct Preconditioner<'a, M: PacketModel> {
    jacobian: &'a Jacobian<'a, M>,
    damping: &'a [Damping],
    couplings: Vec<Coupling>,
    /// The queues whose prices have a say in the traffic. They are solved for together.
    congested: Vec<usize>,
    matrix: Factorised,
}

impl<'a, M: PacketModel> Preconditioner<'a, M> {
    /// Each congested queue adds about `sample` paths to the matrix.
    pub(super) fn new(jacobian: &'a Jacobian<'a, M>, damping: &'a [Damping], sample: f64) -> Self {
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
        let diagonal: Vec<f64> = congested.iter().map(|&queue| direct(queue)).collect();
        let rows = assembly::assemble(jacobian, &congested, &couplings, &diagonal, sample);
        Self {
            jacobian,
            damping,
            couplings,
            congested,
            matrix: Factorised::new(rows, &diagonal),
        }
    }

    /// The direction that, with this part of the centring, changes the residuals by about `target`.
    pub(super) fn solve(&self, target: &DVector<f64>, centring: f64) -> DVector<f64> {
        let locals = &self.jacobian.locals;
        let mut direction = target.clone();
        let balance = |queue: usize| PER_QUEUE * queue;
        for (step, damping) in direction
            .as_mut_slice()
            .chunks_mut(PER_QUEUE)
            .zip(self.damping)
        {
            step[0] = 0.0;
            step.iter_mut()
                .for_each(|change| *change /= 1.0 + damping.price);
        }
        if !self.jacobian.equations.problem.demand.has_tcp {
            return direction;
        }
        let known = self.balances(&self.jacobian.moves(&direction, centring));
        let unmet = |queue: usize| target[balance(queue)] - known[queue];
        let unmet_congested = self.congested.iter().map(|&queue| unmet(queue));
        let solved = (self.matrix).solve(&DVector::from_iterator(
            self.congested.len(),
            unmet_congested,
        ));
        let mut moves = vec![Move::default(); locals.len()];
        for (&queue, &change) in self.congested.iter().zip(&solved) {
            moves[queue] = moves[queue].plus(&locals[queue].tangent, change);
        }
        let caused = self.balances(&moves);
        for (queue, local) in locals.iter().enumerate() {
            if self.jacobian.state.points[queue].is_some() {
                let diagonal =
                    local.tangent.point.log_load() + local.feedback + self.damping[queue].balance;
                direction[balance(queue)] = (unmet(queue) - caused[queue]) / diagonal;
            }
        }
        for (&queue, &change) in self.congested.iter().zip(&solved) {
            direction[balance(queue)] = change;
        }
        direction
    }

    /// The change in each queue's balance under these moves.
    fn balances(&self, moves: &[Move]) -> Vec<f64> {
        let offered = response::of_loads(self.jacobian, moves);
        let own = |(queue, change): (usize, &Move)| {
            let (slopes, [data, acks]) =
                (self.jacobian.base.states[queue].log_load, offered[queue]);
            change.point.log_load() - slopes.per_tcp * data - slopes.per_inelastic * acks
        };
        let mut balances: Vec<f64> = moves.iter().enumerate().map(own).collect();
        for coupling in &self.couplings {
            let [data, acks] = offered[coupling.lender];
            balances[coupling.borrower] += coupling.per_offered * (data + acks)
                + coupling.by_point(&moves[coupling.lender].point);
        }
        balances
    }
}
