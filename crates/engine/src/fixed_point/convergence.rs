//! How far the iteration is from its end, and whether it is getting there.

use rayon::prelude::*;

use super::State;
use super::jacobian::QUEUES_PER_TASK;
use super::residual::{Evaluation, weights};
use crate::model::{Price, TRANSFER_PACKET};
use crate::problem::Problem;
use crate::sessions::ResendLimits;

/// A change in a smaller loss counts as a part of this one.
const MIN_LOSS: f64 = 1e-6;
/// The part by which the shapes of streams may be out of date while the residuals are large.
pub(super) const MAX_SHAPE_ERROR: f64 = 0.1;
/// An iteration makes progress if it takes the residual's norm below this part of the least so far.
const PROGRESS: f64 = 0.7;
/// The iteration is slow once it has made none this many times in a row, and stuck after so many more.
const SLOW_AFTER: usize = 3;
const STUCK_AFTER: usize = 10;
/// Far from the path, what slows it is mostly the bend of TCP's response, which no Jacobian shows.
const SLOW_AFTER_IF_FAR: usize = 5;

/// How far off each queue is, as parts of its figures. Each is finite.
pub(super) struct Errors {
    /// The largest residual of its equations.
    pub(super) residuals: Vec<f64>,
    /// The same, or the change in its wait or loss in the last step. Where links in a row are all but
    /// equally full, the residual is small long before the wait has found its place among them.
    pub(super) errors: Vec<f64>,
    /// The largest residual of any balance.
    imbalance: f64,
    /// Those that the queues give.
    pub(super) resend_limits: ResendLimits,
}

impl Errors {
    /// `previous` has the prices that the queues gave before the last step.
    pub(super) fn new<Q: Sync>(
        problem: &Problem,
        state: &State,
        evaluation: &Evaluation<Q>,
        previous: Option<&[Price]>,
    ) -> Self {
        let resend_limits = ResendLimits::new(problem, evaluation);
        let of_queue = |queue: usize| {
            let (weights, now) = (
                weights(&evaluation.loads[queue]),
                evaluation.states[queue].price,
            );
            let [balance, prices @ ..] = evaluation.residuals(state, queue, &weights);
            let balance = balance / (1.0 + state.points[queue].map_or(0.0, |point| point.slack));
            let residual = prices.into_iter().fold(worse(0.0, balance), worse);
            let relative = |a: f64, b: f64, least: f64| (a - b) / (a.max(b) + least);
            let mut error = worse(
                residual,
                relative(now.loss(), state.prices[queue].loss(), MIN_LOSS),
            );
            error = worse(error, balance / evaluation.sensitivity(state, queue));
            let resent = (state.resend_limits).error(&resend_limits, problem, evaluation, queue);
            error = worse(error, resent);
            if let Some(before) = previous.map(|prices| prices[queue]) {
                let link = problem.interface_of(queue);
                let least = Price {
                    tcp_loss: MIN_LOSS.min(1.0 / weights.tcp_loss),
                    flat_loss: MIN_LOSS,
                    linear_loss: MIN_LOSS,
                    quadratic_loss: MIN_LOSS,
                    wait: 0.02 * link.delay.0 + TRANSFER_PACKET.bits() / link.capacity.0,
                    ..weights.zip(weights, |weight, _| 1.0 / weight)
                };
                let [now, before, least] = [now, before, least].map(Price::to_array);
                let changes = (0..Price::FIELDS)
                    .map(|field| relative(now[field], before[field], least[field]));
                error = changes.fold(error, worse);
            }
            (worse(0.0, balance), (residual, error))
        };
        let queues = (0..state.points.len())
            .into_par_iter()
            .with_min_len(QUEUES_PER_TASK);
        let (balances, (residuals, errors)): (Vec<f64>, _) = queues.map(of_queue).unzip();
        Self {
            residuals,
            errors,
            imbalance: largest(&balances),
            resend_limits,
        }
    }

    pub(super) fn largest(&self) -> f64 {
        largest(&self.errors)
    }

    fn largest_residual(&self) -> f64 {
        largest(&self.residuals)
    }

    pub(super) fn log_worst<Q>(&self, state: &State, evaluation: &Evaluation<Q>) {
        let queues = (0..self.errors.len()).filter(|_| log::log_enabled!(log::Level::Trace));
        if let Some(queue) = queues.max_by(|&a, &b| self.residuals[a].total_cmp(&self.residuals[b]))
        {
            let (residual, own) = (self.residuals[queue], &evaluation.states[queue]);
            log::trace!(
                "queue {queue}: residual {residual:.2e}, rate {:.3e}, load {:.3e}, {:?}",
                own.rate,
                own.log_load.value.exp(),
                state.points[queue]
            );
        }
    }

    fn norm(&self) -> f64 {
        self.residuals
            .iter()
            .map(|residual| residual * residual)
            .sum::<f64>()
            .sqrt()
    }

    /// How far the state is from the central path. Prices count half, as TCP's rate goes with their root.
    pub(super) fn off_path(&self) -> f64 {
        self.imbalance.max(0.5 * self.largest_residual())
    }

    /// An error in the shapes of streams that the next residual would not notice.
    pub(super) fn shape_error(&self, tolerance: f64) -> f64 {
        self.largest_residual()
            .max(0.1 * tolerance)
            .min(MAX_SHAPE_ERROR)
    }
}

fn largest(errors: &[f64]) -> f64 {
    errors.iter().copied().fold(0.0, f64::max)
}

/// The greater size. What is not a number is as bad as can be.
fn worse(worst: f64, next: f64) -> f64 {
    worst.max(next.abs().min(f64::MAX))
}

/// Whether the residual keeps falling.
#[derive(Debug, Default)]
pub(super) struct Progress {
    least: Option<f64>,
    /// The iterations in a row that have made no progress.
    idle: usize,
    slow: bool,
    stuck: bool,
}

impl Progress {
    pub(super) fn record(&mut self, errors: &Errors) {
        let (norm, is_far) = (errors.norm(), errors.off_path() > 1.0);
        let patience = if is_far {
            SLOW_AFTER_IF_FAR
        } else {
            SLOW_AFTER
        };
        self.idle += 1;
        if self.least.is_none_or(|least| norm < PROGRESS * least) {
            (self.least, self.idle) = (Some(norm), 0);
        } else if !self.slow && self.idle >= patience {
            (self.least, self.idle, self.slow) = (Some(norm), 0, true);
        }
        self.stuck |= self.idle >= STUCK_AFTER;
    }

    /// The equations have changed, so earlier residuals no longer compare.
    pub(super) fn restart(&mut self) {
        (self.least, self.slow) = (None, self.stuck);
    }

    /// Whether steps need the whole Jacobian.
    pub(super) fn is_slow(&self) -> bool {
        self.slow
    }

    /// Whether they need a trust region too.
    pub(super) fn is_stuck(&self) -> bool {
        self.stuck
    }
}
