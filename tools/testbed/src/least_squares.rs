//! Robust nonlinear least squares: Levenberg and Marquardt's method, reweighted for Cauchy's loss.

use anyhow::{Context, Result};
use nalgebra::{DMatrix, DVector};

/// The step of the finite differences, well above the noise that the solver's tolerance leaves.
const DIFFERENCE: f64 = 0.03;
/// What it costs to move a parameter by 1, so that one which the data do not fix stays put.
const PRIOR: f64 = 0.2;

/// One error, in units of the error beyond which it counts as an outlier.
#[derive(Clone, Copy, Debug)]
pub struct Residual {
    /// With its sign.
    pub error: f64,
    /// Its weight in the cost.
    pub weight: f64,
}

fn cost(residuals: &[Residual], moved: &DVector<f64>) -> f64 {
    let loss = |it: &Residual| it.weight * (it.error * it.error).ln_1p();
    residuals.iter().map(loss).sum::<f64>() + PRIOR * moved.norm_squared()
}

/// The parameters near `start` of least cost. `residuals` must always give the same number.
pub fn minimise(
    residuals: impl Fn(&[f64]) -> Result<Vec<Residual>>,
    start: &[f64],
    steps: usize,
    report: impl Fn(f64),
) -> Result<Vec<f64>> {
    let start = DVector::from_column_slice(start);
    let (mut point, mut damping) = (start.clone(), 1.0);
    let mut here = residuals(point.as_slice())?;
    report(cost(&here, &(&point - &start)));
    for _ in 0..steps {
        let root = |row: usize| (here[row].weight / (1.0 + here[row].error.powi(2))).sqrt();
        let mut jacobian = DMatrix::zeros(here.len(), point.len());
        for column in 0..point.len() {
            let mut probe = point.clone();
            probe[column] += DIFFERENCE;
            for (row, there) in residuals(probe.as_slice())?.iter().enumerate() {
                jacobian[(row, column)] = root(row) * (there.error - here[row].error) / DIFFERENCE;
            }
        }
        let errors = DVector::from_fn(here.len(), |row, _| root(row) * here[row].error);
        let gradient = jacobian.tr_mul(&errors) + PRIOR * (&point - &start);
        let before = cost(&here, &(&point - &start));
        loop {
            let ridge = DMatrix::identity(point.len(), point.len()) * (PRIOR + damping);
            let normal = (jacobian.tr_mul(&jacobian) + ridge).cholesky();
            let next = &point - normal.context("a residual is not finite")?.solve(&gradient);
            let there = residuals(next.as_slice())?;
            let after = cost(&there, &(&next - &start));
            if after < before {
                report(after);
                (point, here, damping) = (next, there, damping / 4.0);
                break;
            }
            damping *= 8.0;
            if damping > 1e4 {
                return Ok(point.as_slice().to_vec());
            }
        }
    }
    Ok(point.as_slice().to_vec())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_a_decay_despite_an_outlier() {
        let measured = |x: f64| {
            if x == 3.0 {
                50.0
            } else {
                2.0 * (-0.3 * x).exp()
            }
        };
        let residuals = |at: &[f64]| {
            let residual = |x: f64| Residual {
                error: 100.0 * (at[0] * (-at[1] * x).exp() - measured(x)),
                weight: 1.0,
            };
            Ok((0..10).map(f64::from).map(residual).collect())
        };
        let found = minimise(residuals, &[1.5, 0.2], 40, |_| ()).unwrap();
        assert!(
            (found[0] - 2.0).abs() < 0.01 && (found[1] - 0.3).abs() < 0.01,
            "{found:?}"
        );
    }
}
