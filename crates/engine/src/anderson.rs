//! Anderson acceleration of a fixed-point iteration (Walker and Ni 2011).

use std::collections::VecDeque;

use nalgebra::{DMatrix, DVector};

/// Keeps the least squares solvable where the changes are parallel.
const RIDGE: f64 = 1e-6;

/// Goes on from the combination of the last few points whose plain step is least.
pub(crate) struct Anderson {
    memory: usize,
    /// The last plain step, and the step that was taken in its place.
    last: Option<[DVector<f64>; 2]>,
    /// From each point to the next: the change in the plain step, and in where that leads.
    history: VecDeque<[DVector<f64>; 2]>,
}

impl Anderson {
    pub(crate) fn new(memory: usize) -> Self {
        Self {
            memory,
            last: None,
            history: VecDeque::new(),
        }
    }

    /// The step to take, given the `plain` one from where the last has led.
    pub(crate) fn step(&mut self, plain: DVector<f64>) -> DVector<f64> {
        if let Some([before, taken]) = self.last.take() {
            let change = &plain - before;
            let moved = taken + &change;
            self.history.push_front([change, moved]);
            self.history.truncate(self.memory);
        }
        let (history, count, mut step) = (&self.history, self.history.len(), plain.clone());
        let normal = DMatrix::from_fn(count, count, |row, column| {
            history[row][0].dot(&history[column][0]) * if row == column { 1.0 + RIDGE } else { 1.0 }
        });
        if let Some(normal) = normal.cholesky() {
            let weights = normal.solve(&DVector::from_fn(count, |row, _| {
                history[row][0].dot(&plain)
            }));
            for (weight, [_, moved]) in weights.iter().zip(history) {
                step.axpy(-weight, moved, 1.0);
            }
        }
        self.last = Some([plain, step.clone()]);
        step
    }

    /// Says that the last step was this one, and not as given.
    pub(crate) fn took(&mut self, step: DVector<f64>) {
        if let Some([_, taken]) = &mut self.last {
            *taken = step;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With as much memory as unknowns it is GMRES, even where plain steps diverge.
    #[test]
    fn solves_three_linear_equations_in_a_few_steps() {
        let matrix = DMatrix::from_row_slice(3, 3, &[3.0, 1.0, 0.0, -1.0, 0.5, 0.2, 0.0, 1.0, 1.5]);
        let expected = DVector::from_column_slice(&[1.0, -2.0, 0.5]);
        let (mut anderson, mut point) = (Anderson::new(3), DVector::zeros(3));
        for _ in 0..7 {
            point += anderson.step(&matrix * (&expected - &point));
        }
        assert!((point - expected).norm() < 1e-6);
    }
}
