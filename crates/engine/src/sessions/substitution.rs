//! Repeated substitution, relaxed and accelerated.

use nalgebra::DVector;

use crate::anderson::Anderson;

/// The points that are kept.
const MEMORY: usize = 8;
/// Plain substitution converges on routes of up to two over this many full queues.
const MIN_RELAXATION: f64 = 0.1;

/// If the residual doubles, it starts afresh with half the relaxation.
pub(super) struct Substitution {
    /// The part of the residual that a plain step adds.
    relaxation: f64,
    /// The least residual since the last restart.
    least: f64,
    anderson: Anderson,
}

impl Substitution {
    pub(super) fn new() -> Self {
        Self {
            relaxation: 1.0,
            least: f64::INFINITY,
            anderson: Anderson::new(MEMORY),
        }
    }

    /// The next point from 0 to `most`, given this one and its `image`.
    pub(super) fn advance(&mut self, point: &[f64], image: &[f64], most: f64) -> Vec<f64> {
        let point = DVector::from_column_slice(point);
        let residual = DVector::from_column_slice(image) - &point;
        let size = residual.norm();
        if size > 2.0 * self.least {
            (self.anderson, self.least) = (Anderson::new(MEMORY), size);
            self.relaxation = (0.5 * self.relaxation).max(MIN_RELAXATION);
        }
        self.least = self.least.min(size);
        let next =
            (self.anderson.step(self.relaxation * residual) + &point).map(|it| it.clamp(0.0, most));
        self.anderson.took(&next - point);
        next.data.into()
    }
}
