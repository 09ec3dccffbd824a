//! How far each queue may move in one step.
//!
//! Newton's method circles where a price turns sharply, or where a rate rises with it. Damping makes
//! its step one of implicit Euler on the way that queues and TCP really move (pseudo-transient
//! continuation: Kelley and Keyes 1998), which passes such places. Each queue has its own time step,
//! halved when the queue turns back.

use nalgebra::DVector;

use super::PathFollowing;
use super::residual::PER_QUEUE;

/// The longest step in the log of any unknown.
pub(super) const MAX_RADIUS: f64 = 3.0;
const MIN_RADIUS: f64 = 1e-4;
/// The factors on a radius after a step that undoes half of the last one, and after one that goes on.
const SHRINK: f64 = 0.5;
const GROW: f64 = 1.3;
/// The latter, for a queue that has circled in a solve that is not stuck.
const RECOVER: f64 = 4.0;
/// Prices are damped as if their residual were this much more, since they can circle at any size.
const PRICE_INERTIA: f64 = 0.3;

/// A queue circles once it turns back twice, and its step repeats the last but one within this part.
const REPEAT: f64 = 0.25;
/// Only a queue with this part of the largest residual counts, and not those that it drags along.
const FAR: f64 = 0.3;
/// Only one with this part may have its step turned round.
const FARTHEST: f64 = 0.5;

/// What is added to the diagonal of one queue's equations.
#[derive(Clone, Copy, Debug)]
pub(super) struct Damping {
    pub(super) balance: f64,
    pub(super) price: f64,
}

/// The trust region of one queue.
#[derive(Clone, Copy)]
struct Region {
    /// The radius of its point, and of its price.
    radii: [f64; 2],
    last_step: [f64; PER_QUEUE],
    /// The step of its point before the last.
    step_before: f64,
}

/// How far each queue may move.
pub(super) struct TrustRegion {
    regions: Vec<Region>,
    following: PathFollowing,
}

impl TrustRegion {
    pub(super) fn new(count: usize, following: PathFollowing) -> Self {
        let widest = Region {
            radii: [MAX_RADIUS; 2],
            last_step: [0.0; PER_QUEUE],
            step_before: 0.0,
        };
        Self {
            regions: vec![widest; count],
            following,
        }
    }

    /// The damping that keeps each queue near its radius, given the size of its residual.
    pub(super) fn damping(&self, residuals: impl Iterator<Item = f64>) -> Vec<Damping> {
        let of_queue = |(residual, region): (f64, &Region)| {
            let [point, price] = region.radii.map(|radius| 1.0 / radius - 1.0 / MAX_RADIUS);
            Damping {
                balance: residual * (self.following.damping + point),
                price: (residual + PRICE_INERTIA) * price,
            }
        };
        residuals.zip(&self.regions).map(of_queue).collect()
    }

    /// Whether a queue's point may still move as far as any.
    pub(super) fn is_widest(&self, queue: usize) -> bool {
        self.regions[queue].radii[0] == MAX_RADIUS
    }

    /// Cuts a direction to the radii. They follow the steps of a queue that circles while it
    /// is far from its balance, and of all queues once the solve `is_stuck`.
    pub(super) fn bound(
        &mut self,
        direction: &mut DVector<f64>,
        is_stuck: bool,
        residuals: &[f64],
    ) {
        let far = FAR * residuals.iter().copied().fold(0.0, f64::max);
        let steps = direction.as_mut_slice().chunks_mut(PER_QUEUE);
        for (queue, (step, region)) in steps.zip(&mut self.regions).enumerate() {
            step[0] = step[0].abs().ln_1p().copysign(step[0]);
            let [before, last, next] = [region.step_before, region.last_step[0], step[0]];
            let circles = before * last < 0.0
                && last * next < 0.0
                && (next - before).abs() < REPEAT * before.abs()
                && residuals[queue] > far;
            if circles && region.radii[0] == MAX_RADIUS {
                region.radii[0] = last.abs().max(before.abs()).max(MIN_RADIUS);
            }
            region.step_before = last;
            let grow = if is_stuck { GROW } else { RECOVER };
            let adapts = [
                is_stuck || circles || region.radii[0] < MAX_RADIUS,
                is_stuck,
            ];
            let parts = [0..1, 1..PER_QUEUE].into_iter().zip(adapts);
            for (radius, (unknowns, adapts)) in region.radii.iter_mut().zip(parts) {
                let (step, last) = (&mut step[unknowns.clone()], &mut region.last_step[unknowns]);
                if adapts {
                    let least = self.following.radius * residuals[queue].min(1.0);
                    *radius = adapted(*radius, step, last, grow).max(least);
                }
                cut(step, *radius);
                last.copy_from_slice(step);
            }
            step[0] = step[0].abs().exp_m1().copysign(step[0]);
        }
    }
}

/// Turns round the steps of the farthest queues that go against their balances. Where a rate rises
/// with its price, Newton's method is drawn to the fold, and the solution lies beyond it.
pub(super) fn follow_balances(
    direction: &mut DVector<f64>,
    target: &DVector<f64>,
    residuals: &[f64],
) {
    let far = FARTHEST * residuals.iter().copied().fold(0.0, f64::max);
    for (step, wanted) in direction.iter_mut().zip(target).step_by(PER_QUEUE) {
        if wanted.abs() > far && wanted * *step < 0.0 {
            *step = -*step;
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

fn adapted(radius: f64, step: &mut [f64], last: &[f64], grow: f64) -> f64 {
    cut(step, radius);
    let along_last = |other: &[f64]| last.iter().zip(other).map(|(a, b)| a * b).sum::<f64>();
    let onward = along_last(step);
    if onward < -0.5 * along_last(last) {
        (SHRINK * radius).max(MIN_RADIUS)
    } else if onward >= 0.0 {
        (grow * radius).min(MAX_RADIUS)
    } else {
        radius
    }
}
