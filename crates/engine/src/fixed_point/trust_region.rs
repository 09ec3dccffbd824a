//! Damping, and the fallback for a solve that is stuck.
//!
//! Newton's method circles where a price turns sharply, or where a rate rises with it. Damping makes
//! its step one of implicit Euler on the way that queues and TCP really move (pseudo-transient
//! continuation: Kelley and Keyes 1998), which passes such places. Each queue has its own time step,
//! halved when the queue turns back.

use nalgebra::DVector;

use super::residual::PER_QUEUE;

/// The longest step in the log of any unknown.
const MAX_RADIUS: f64 = 4.0;
const MIN_RADIUS: f64 = 1e-4;
/// The factors on a radius after a step that undoes half of the last one, and after one that goes on.
const SHRINK: f64 = 0.5;
const GROW: f64 = 1.3;
/// The damping at the longest radius, for each unit of residual. It vanishes with the residual.
const MIN_DAMPING: f64 = 0.05;
/// Prices are damped as if their residual were this much more, since they can circle at any size.
const PRICE_INERTIA: f64 = 0.3;

/// What is added to the diagonal of one queue's equations.
#[derive(Clone, Copy, Debug)]
pub(super) struct Damping {
    pub(super) balance: f64,
    pub(super) price: f64,
}

/// How far each queue may move.
pub(super) struct TrustRegion {
    /// The radius of its point, and of its price.
    radii: Vec<[f64; 2]>,
    last_steps: Vec<[f64; PER_QUEUE]>,
}

impl TrustRegion {
    pub(super) fn new(count: usize) -> Self {
        Self {
            radii: vec![[MAX_RADIUS; 2]; count],
            last_steps: vec![[0.0; PER_QUEUE]; count],
        }
    }

    /// The damping that keeps each queue near its radius, given its residual.
    pub(super) fn damping(&self, residuals: &[f64]) -> Vec<Damping> {
        let of_queue = |(residual, radii): (&f64, &[f64; 2])| {
            let [point, price] = radii.map(|radius| 1.0 / radius - 1.0 / MAX_RADIUS);
            Damping {
                balance: residual * (MIN_DAMPING + point),
                price: (residual + PRICE_INERTIA) * price,
            }
        };
        residuals.iter().zip(&self.radii).map(of_queue).collect()
    }

    /// Cuts a direction to the radii, which follow the steps if `adapt`.
    pub(super) fn bound(&mut self, direction: &mut DVector<f64>, adapt: bool) {
        let steps = direction.as_mut_slice().chunks_mut(PER_QUEUE);
        for ((step, radii), last) in steps.zip(&mut self.radii).zip(&mut self.last_steps) {
            step[0] = step[0].abs().ln_1p().copysign(step[0]);
            for (radius, unknowns) in radii.iter_mut().zip([0..1, 1..PER_QUEUE]) {
                let (step, last) = (&mut step[unknowns.clone()], &mut last[unknowns]);
                if adapt {
                    *radius = adapted(*radius, step, last);
                }
                cut(step, *radius);
                last.copy_from_slice(step);
            }
            step[0] = step[0].abs().exp_m1().copysign(step[0]);
        }
    }
}

fn cut(step: &mut [f64], radius: f64) {
    for change in step {
        *change = if change.is_nan() {
            0.0
        } else {
            change.clamp(-radius, radius)
        };
    }
}

fn adapted(radius: f64, step: &mut [f64], last: &[f64]) -> f64 {
    cut(step, radius);
    let along_last = |other: &[f64]| last.iter().zip(other).map(|(a, b)| a * b).sum::<f64>();
    let onward = along_last(step);
    if onward < -0.5 * along_last(last) {
        (SHRINK * radius).max(MIN_RADIUS)
    } else if onward >= 0.0 {
        (GROW * radius).min(MAX_RADIUS)
    } else {
        radius
    }
}
