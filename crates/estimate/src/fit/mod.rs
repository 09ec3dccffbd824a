//! The matrices that explain the counters.
//!
//! There are far more pairs than counters, so many matrices fit. This takes the one nearest in
//! entropy to a gravity model (Zhang, Roughan, Lund and Donoho, SIGCOMM 2003). A series says more:
//! counters rise and fall together where one pair crosses them all, which gives each pair's
//! variance (Vardi, JASA 1996; Cao, Davis, Vander Wiel and Yu, JASA 2000). A pair that varies much
//! is likely to be large, and takes more of each change.

mod entropy;
mod gravity;
mod inverse;
mod shares;
mod variances;

use rayon::prelude::*;

use self::entropy::Projection;
pub(crate) use self::shares::Shares;

// These two were chosen on a measured day of Abilene's traffic and on synthetic series, where half
// or twice the value changes the error by about a tenth.
/// A pair's prior grows with this power of its variance over the expected one.
const SIZE_FROM_VARIANCE: f64 = 0.15;
/// Its share of a change grows with this power of its variance over its mean.
const WEIGHT_FROM_VARIANCE: f64 = 0.5;

/// The distrust that a counter starts with if it is far from the gravity model.
const UNLIKELY: f64 = 10.0;

/// A matrix for each time. `ends` are each pair's routers, and `counted` has each counter's rate
/// at each time, or NaN.
pub(crate) fn matrices(
    shares: &Shares,
    ends: &[[usize; 2]],
    counted: &[Vec<f64>],
) -> Vec<Vec<f64>> {
    let mut filled = interpolated(counted);
    // The fit works in units of the mean counter.
    let unit = mean(filled.iter().flatten().copied());
    if unit == 0.0 {
        return vec![vec![0.0; ends.len()]; counted.len()];
    }
    filled.iter_mut().flatten().for_each(|rate| *rate /= unit);
    let usual: Vec<_> = (0..shares.counters())
        .map(|row| mean(filled.iter().map(|it| it[row])))
        .collect();
    let even = vec![1.0; ends.len()];
    let mut prior = gravity::fit(shares, ends, &usual);
    // Too little one way upsets the balance at a link's ends just as too much the other way does.
    // The blame then starts on the direction that is further from the model.
    let distrust: Vec<_> = (usual.iter().zip(shares.loads(&prior)))
        .map(|(counted, load)| 1.0 + UNLIKELY * (counted / load).ln().powi(2).min(1.0))
        .collect();
    let first = Projection::new(shares, &prior, &even, &usual, &distrust).onto(&prior, &usual, &[]);
    let in_bits = |rates: Vec<f64>| rates.into_iter().map(|rate| rate * unit).collect();
    if counted.len() == 1 {
        return vec![in_bits(first.rates)];
    }
    let mut weights = even.clone();
    if let Some(found) = variances::fit(shares, &first.rates, &filled, &first.distrust) {
        for (pair, weight) in weights.iter_mut().enumerate() {
            prior[pair] *= found.surprises[pair].powf(SIZE_FROM_VARIANCE);
            *weight = found.dispersions[pair].powf(WEIGHT_FROM_VARIANCE);
        }
    }
    let typical =
        Projection::new(shares, &prior, &even, &usual, &first.distrust).onto(&prior, &usual, &[]);
    let projection = Projection::new(shares, &typical.rates, &weights, &usual, &typical.distrust);
    let at_time = |(filled, counted): (&Vec<f64>, &Vec<f64>)| {
        let level = mean(filled.iter().copied());
        let prior: Vec<_> = typical.rates.iter().map(|rate| rate * level).collect();
        let missing: Vec<_> = (0..counted.len())
            .filter(|&row| counted[row].is_nan())
            .collect();
        in_bits(if level > 0.0 {
            projection.onto(&prior, filled, &missing).rates
        } else {
            prior
        })
    };
    filled.par_iter().zip(counted).map(at_time).collect()
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// With each gap bridged by a straight line, or at either end by the nearest sample.
fn interpolated(counted: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mut filled = counted.to_vec();
    for row in 0..counted[0].len() {
        let known: Vec<_> = (0..counted.len())
            .filter(|&time| !counted[time][row].is_nan())
            .collect();
        for time in (0..counted.len()).filter(|&time| counted[time][row].is_nan()) {
            let next = known.partition_point(|&known| known < time);
            let [before, after] =
                [next.saturating_sub(1), next.min(known.len() - 1)].map(|at| known[at]);
            let part = time.saturating_sub(before) as f64 / (after - before).max(1) as f64;
            filled[time][row] =
                counted[before][row] + part * (counted[after][row] - counted[before][row]);
        }
    }
    filled
}
