//! Speeds up the last steps, which converge only linearly while the Jacobian leaves something out.

use nalgebra::DVector;

use crate::anderson::Anderson;

/// The equations are about linear over steps shorter than this.
const LINEAR_RANGE: f64 = 0.5;
const MEMORY: usize = 3;

/// The directions since the last that was too long.
#[derive(Default)]
pub(super) struct Acceleration(Option<Anderson>);

impl Acceleration {
    /// Corrects a direction by those before it, if it `follows` on from them.
    pub(super) fn improve(&mut self, direction: DVector<f64>, follows: bool) -> DVector<f64> {
        if follows && direction.iter().all(|step| step.abs() < LINEAR_RANGE) {
            (self.0.get_or_insert_with(|| Anderson::new(MEMORY))).step(direction)
        } else {
            self.0 = None;
            direction
        }
    }
}
