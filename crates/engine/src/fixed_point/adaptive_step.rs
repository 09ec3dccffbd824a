//! The iteration of Hassan, Brun, Garcia and Gauchard, with which the classic model starts.
//!
//! Each queue's TCP loss follows `p <- p - alpha (rate - carried)`. Its `alpha` starts large, and is
//! halved when an update leaves [0, 1] or is larger than the one before.

use super::Newton;
use super::barrier::{MIN_BARRIER, Point};
use crate::model::PacketModel;

/// The paper reports fewer than this many iterations on average.
const MAX_ITERATIONS: usize = 100;
/// It has failed once this many in a row have not halved the largest excess.
const PATIENCE: usize = 10;
/// It has succeeded once every queue that drops TCP carries its rate to within this part.
const TOLERANCE: f64 = 1e-3;
/// The first `alpha`, times the queue's rate.
const FIRST_STEP: f64 = 0.1;

/// The loss of one queue, and its step.
#[derive(Clone, Copy)]
struct Control {
    loss: f64,
    alpha: f64,
    last_update: f64,
}

impl Control {
    /// `excess` is the rate that the queue passes beyond its own, as a part of that.
    fn update(&mut self, excess: f64) {
        if self.loss == 0.0 && excess <= 0.0 {
            return;
        }
        if (self.alpha * excess).abs() > self.last_update {
            self.alpha /= 2.0;
        }
        while !(0.0..1.0).contains(&(self.loss + self.alpha * excess)) && self.alpha > 0.0 {
            self.alpha /= 2.0;
        }
        self.loss += self.alpha * excess;
        self.last_update = (self.alpha * excess).abs();
    }
}

/// Takes a cold solve to the fixed point, which Newton's method then only confirms. Where `alpha`
/// dies away first, as it does in most meshes, it leaves the cold start as it was.
pub(super) fn approach<M: PacketModel>(solver: &mut Newton<M>, max_iterations: usize) {
    let cold = solver.state.clone();
    let first = Control {
        loss: 0.0,
        alpha: FIRST_STEP,
        last_update: f64::INFINITY,
    };
    let (mut controls, mut least, mut idle) = (vec![first; cold.points.len()], f64::INFINITY, 0);
    while solver.iterations < MAX_ITERATIONS.min(max_iterations / 2) && idle < PATIENCE {
        let mut largest = 0.0_f64;
        for (queue, control) in controls.iter_mut().enumerate() {
            let (Some(point), own) = (
                &mut solver.state.points[queue],
                &solver.evaluation.states[queue],
            ) else {
                solver.state.prices[queue] = solver.evaluation.states[queue].price;
                continue;
            };
            let excess = own.log_load.value.exp() * (1.0 - control.loss) - 1.0;
            largest = largest.max(if control.loss > 0.0 {
                excess.abs()
            } else {
                excess
            });
            control.update(excess);
            *point = Point::without_barrier(-own.log_load.value, -(-control.loss).ln_1p());
            let price = (solver.equations.model)
                .price(&solver.evaluation.queues[queue], &point.congestion());
            solver.state.prices[queue] = price;
        }
        solver.evaluate(0.0);
        log::info!(
            "iteration {}: largest excess {largest:.2e}",
            solver.iterations
        );
        if largest <= TOLERANCE {
            solver.barrier = MIN_BARRIER;
            return;
        }
        (least, idle) = if largest < 0.5 * least {
            (largest, 0)
        } else {
            (least, idle + 1)
        };
    }
    solver.state = cold;
    solver.evaluate(0.0);
}
