//! Each pair's variance, from how the counters change together.

use nalgebra::DMatrix;
use rayon::prelude::*;

use super::inverse::inverse;
use super::{Shares, mean};

/// Variance is expected to grow with this power of the mean (Gunnar, Johansson and Telkamp, IMC
/// 2004, measured 1.5 and 1.6 on a backbone).
const POWER: f64 = 1.5;
/// The expected variance counts for this many observations.
const PRIOR_WEIGHT: f64 = 2.0;
/// A change with more than this times the usual energy is scaled down to it, so that one burst or
/// one reroute does not decide.
const BURST: f64 = 3.0;
/// The share of a sound counter's variance that is its own noise.
const OWN_NOISE: f64 = 1e-3;
const ROUNDS: usize = 10;
/// How far a pair may be from the usual one, either way.
const RANGE: f64 = 1e3;

/// Both are 1 for the usual pair.
pub(super) struct Variances {
    /// Each pair's variance over the one that is expected of its mean.
    pub surprises: Vec<f64>,
    /// Its variance over its mean.
    pub dispersions: Vec<f64>,
}

/// The likeliest variances of the changes from each time to the next, under an inverse gamma
/// prior, by the fixed point of Wipf and Nagarajan (2010). Nothing if no counter changes.
pub(super) fn fit(
    shares: &Shares,
    means: &[f64],
    counted: &[Vec<f64>],
    distrust: &[f64],
) -> Option<Variances> {
    let changes = changes(counted);
    let (times, counters) = changes.shape();
    let floor = 1e-9 * mean(means.iter().copied());
    let means: Vec<_> = means.iter().map(|mean| mean.max(floor)).collect();
    let mut expected: Vec<_> = means.iter().map(|mean| mean.powf(POWER)).collect();
    let scale = changes.norm_squared() / times as f64 / shares.covariances(&expected).trace();
    if !scale.is_normal() || scale < 1e-18 {
        return None;
    }
    expected.iter_mut().for_each(|variance| *variance *= scale);
    let mut variances = expected.clone();
    for _ in 0..ROUNDS {
        let mut covariances = shares.covariances(&variances);
        let usual = covariances.trace() / counters as f64;
        for row in 0..counters {
            covariances[(row, row)] +=
                OWN_NOISE * distrust[row] * (covariances[(row, row)] + OWN_NOISE * usual);
        }
        let precision = inverse(covariances);
        let whitened = &changes * &precision;
        let update = |along: &mut Vec<f64>, (pair, variance): (usize, &mut f64)| {
            along.fill(0.0);
            let mut leverage = 0.0;
            for (column, share) in shares.of(pair) {
                let values = &whitened.as_slice()[column * times..][..times];
                along
                    .iter_mut()
                    .zip(values)
                    .for_each(|(sum, value)| *sum += share * value);
                let values = &precision.as_slice()[column * counters..];
                leverage += share
                    * shares
                        .of(pair)
                        .map(|(row, other)| other * values[row])
                        .sum::<f64>();
            }
            let seen = *variance * along.iter().map(|it| it * it).sum::<f64>();
            let due = *variance * leverage.max(0.0) * times as f64;
            *variance *=
                ((seen + PRIOR_WEIGHT * expected[pair] / *variance) / (due + PRIOR_WEIGHT)).sqrt();
        };
        variances
            .par_iter_mut()
            .enumerate()
            .for_each_init(|| vec![0.0; times], update);
        let drift = mean(
            variances
                .iter()
                .zip(&expected)
                .map(|(found, expected)| (found / expected).ln()),
        );
        expected
            .iter_mut()
            .for_each(|variance| *variance *= drift.exp());
    }
    let relative = |to: &[f64]| {
        let ratios: Vec<_> = variances
            .iter()
            .zip(to)
            .map(|(variance, to)| variance / to)
            .collect();
        // Weighted by traffic, since any number of pairs may be idle.
        let logs = ratios
            .iter()
            .zip(&means)
            .map(|(ratio, mean)| mean * ratio.ln());
        let usual = (logs.sum::<f64>() / means.iter().sum::<f64>()).exp();
        ratios
            .iter()
            .map(|ratio| (ratio / usual).clamp(RANGE.recip(), RANGE))
            .collect()
    };
    Some(Variances {
        surprises: relative(&expected),
        dispersions: relative(&means),
    })
}

/// A row for each step from one time to the next.
fn changes(counted: &[Vec<f64>]) -> DMatrix<f64> {
    let step = |time: usize, row: usize| counted[time + 1][row] - counted[time][row];
    let mut changes = DMatrix::from_fn(counted.len() - 1, counted[0].len(), step);
    let median = |column: nalgebra::DVectorView<f64>| {
        let mut squares: Vec<_> = column.iter().map(|change| change * change).collect();
        let middle = squares.len() / 2;
        *squares.select_nth_unstable_by(middle, f64::total_cmp).1
    };
    let usual: Vec<_> = changes.column_iter().map(median).collect();
    for mut step in changes.row_iter_mut() {
        let live = step.iter().zip(&usual).filter(|(_, usual)| **usual > 0.0);
        let energy = mean(live.map(|(change, usual)| change * change / usual));
        step /= (energy / BURST).sqrt().max(1.0);
    }
    changes
}
