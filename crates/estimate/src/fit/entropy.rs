//! The matrix nearest to a prior that fits the counters, or all but the faulty ones.
//!
//! It minimises `Σ KL(x‖prior) / weight + Σ (load − counted)² / (2 slack)`. The solution has the
//! form `x = prior · exp(weight · Σ multipliers on the route)`, and Newton's method finds the
//! multipliers, one for each counter.

use nalgebra::{DMatrix, DVector};

use super::Shares;
use super::inverse::inverse;

/// A sound counter's slack as a share of its rate: about how far the fit may leave it.
const SLACK: f64 = 1e-4;
/// Counters are polled at different moments, and differ by about this much without being faulty.
const NOISE: f64 = 0.02;
/// The distrust of a sample that is only interpolated, and the most that any has.
const GUESSED: f64 = 1e4;
const MAX_DISTRUST: f64 = 1e7;
/// In units of the mean counter.
const TOLERANCE: f64 = 1e-5;
const MAX_STEPS: usize = 60;
const MAX_REWEIGHTINGS: usize = 12;

pub(super) struct Projection<'a> {
    shares: &'a Shares,
    weights: &'a [f64],
    /// The least that each counter has: one that is faulty on the whole is so at every time.
    distrust: &'a [f64],
    /// The inverse Hessian at a typical matrix, which preconditions every other.
    preconditioner: DMatrix<f64>,
}

pub(super) struct Fitted {
    pub rates: Vec<f64>,
    /// The factor on each counter's slack: 1 for one that agrees with the others.
    pub distrust: Vec<f64>,
}

fn slacks(counted: &[f64], distrust: &[f64]) -> DVector<f64> {
    DVector::from_fn(counted.len(), |row, _| {
        SLACK * (1.0 + counted[row]) * distrust[row]
    })
}

fn product(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a * b).collect()
}

impl<'a> Projection<'a> {
    pub fn new(
        shares: &'a Shares,
        typical: &[f64],
        weights: &'a [f64],
        counted: &[f64],
        distrust: &'a [f64],
    ) -> Self {
        let mut hessian = shares.covariances(&product(typical, weights));
        hessian.set_diagonal(&(hessian.diagonal() + slacks(counted, distrust)));
        Self {
            shares,
            weights,
            distrust,
            preconditioner: inverse(hessian),
        }
    }

    /// A counter that the others contradict is given more slack, round by round, until it no
    /// longer pulls on them: iteratively reweighted least squares under the Geman-McClure loss.
    pub fn onto(&self, prior: &[f64], counted: &[f64], missing: &[usize]) -> Fitted {
        let mut fitted = Fitted {
            rates: prior.to_vec(),
            distrust: self.distrust.to_vec(),
        };
        let mut multipliers = DVector::zeros(counted.len());
        for _ in 0..MAX_REWEIGHTINGS {
            missing
                .iter()
                .for_each(|&row| fitted.distrust[row] = self.distrust[row].max(GUESSED));
            let slacks = slacks(counted, &fitted.distrust);
            self.solve(&mut fitted.rates, &mut multipliers, counted, &slacks);
            let mut is_settled = true;
            for (row, distrust) in fitted.distrust.iter_mut().enumerate() {
                let missed = slacks[row] * multipliers[row] / NOISE;
                let new = (1.0 + missed * missed / (1.0 + counted[row]))
                    .powi(2)
                    .clamp(self.distrust[row], MAX_DISTRUST);
                is_settled &=
                    (0.7..1.4).contains(&(new / *distrust)) || missing.binary_search(&row).is_ok();
                *distrust = new;
            }
            if is_settled {
                break;
            }
        }
        fitted
    }

    /// Newton's method on the dual, with a backtracking line search.
    fn solve(
        &self,
        rates: &mut [f64],
        multipliers: &mut DVector<f64>,
        counted: &[f64],
        slacks: &DVector<f64>,
    ) {
        let counted = DVector::from_column_slice(counted);
        for _ in 0..MAX_STEPS {
            let linear = &counted - slacks.component_mul(multipliers);
            let gap = &linear - DVector::from_vec(self.shares.loads(rates));
            if gap.amax() < TOLERANCE {
                return;
            }
            let step = self.newton_step(&product(rates, self.weights), slacks, &gap);
            let exponents = product(&self.shares.sums(step.as_slice()), self.weights);
            let (slope, curvature) = (gap.dot(&step), step.dot(&slacks.component_mul(&step)));
            let accepted = (0..40)
                .map(|halvings| 0.5f64.powi(halvings))
                .find_map(|length| {
                    let growths: Vec<_> =
                        exponents.iter().map(|it| (length * it).exp_m1()).collect();
                    let cost = (0..rates.len())
                        .map(|pair| rates[pair] * growths[pair] / self.weights[pair]);
                    let gain = length * linear.dot(&step)
                        - 0.5 * length * length * curvature
                        - cost.sum::<f64>();
                    (gain >= 0.1 * length * slope).then_some((length, growths))
                });
            let Some((length, growths)) = accepted else {
                return;
            };
            multipliers.axpy(length, &step, 1.0);
            for ((rate, growth), exponent) in rates.iter_mut().zip(growths).zip(&exponents) {
                *rate *= if growth > -0.5 {
                    1.0 + growth
                } else {
                    (length * exponent).exp()
                };
            }
        }
    }

    /// Preconditioned conjugate gradients, to the accuracy that one Newton step can use.
    fn newton_step(
        &self,
        curvatures: &[f64],
        slacks: &DVector<f64>,
        gap: &DVector<f64>,
    ) -> DVector<f64> {
        let (mut step, mut left) = (DVector::zeros(gap.len()), gap.clone());
        let mut direction = &self.preconditioner * &left;
        let mut size = left.dot(&direction);
        let enough = 1e-3 * size;
        for _ in 0..2 * gap.len() {
            let changes = product(&self.shares.sums(direction.as_slice()), curvatures);
            let response =
                DVector::from_vec(self.shares.loads(&changes)) + slacks.component_mul(&direction);
            let length = size / direction.dot(&response);
            step.axpy(length, &direction, 1.0);
            left.axpy(-length, &response, 1.0);
            let next = &self.preconditioner * &left;
            let before = std::mem::replace(&mut size, left.dot(&next));
            if size <= enough {
                break;
            }
            direction = next + direction * (size / before);
        }
        step
    }
}
