//! Anderson acceleration of a fixed-point iteration (Walker and Ni 2011).

use std::collections::VecDeque;

use nalgebra::{DMatrix, DVector};

/// The points that are kept.
const MEMORY: usize = 8;
/// Keeps the least squares solvable where the residuals are parallel.
const RIDGE: f64 = 1e-8;
/// Plain substitution converges on routes of up to two over this many full queues.
const MIN_RELAXATION: f64 = 0.1;

/// Takes the combination of the last few points whose residual is least. If the residual
/// doubles, it starts afresh with half the relaxation.
pub(super) struct Anderson {
    /// The part of that residual which a step adds.
    relaxation: f64,
    /// The least residual since the last restart.
    least: f64,
    /// Points and their residuals.
    history: VecDeque<[DVector<f64>; 2]>,
}

impl Anderson {
    pub(super) fn new() -> Self {
        Self {
            relaxation: 1.0,
            least: f64::INFINITY,
            history: VecDeque::new(),
        }
    }

    /// The next point, given this one and its `image`.
    pub(super) fn advance(&mut self, point: &[f64], image: &[f64]) -> DVector<f64> {
        let point = DVector::from_column_slice(point);
        let residual = DVector::from_column_slice(image) - &point;
        let size = residual.norm();
        if size > 2.0 * self.least {
            self.history.clear();
            self.least = size;
            self.relaxation = (0.5 * self.relaxation).max(MIN_RELAXATION);
        }
        self.least = self.least.min(size);
        let mut next = &point + self.relaxation * &residual;
        let change = |part: usize, now: &DVector<f64>| {
            DMatrix::from_fn(now.len(), self.history.len(), |row, past| {
                self.history[past][part][row] - now[row]
            })
        };
        let (points, residuals) = (change(0, &point), change(1, &residual));
        let ridge =
            DMatrix::identity(self.history.len(), self.history.len()) * (RIDGE * size * size);
        if let Some(normal) = (residuals.tr_mul(&residuals) + ridge).cholesky() {
            next -= (points + self.relaxation * &residuals)
                * normal.solve(&residuals.tr_mul(&residual));
        }
        self.history.push_front([point, residual]);
        self.history.truncate(MEMORY);
        next
    }
}
