//! The gravity model: each pair's traffic is its sender's mass times its receiver's.

use super::Shares;

/// Totals at the edge settle the masses whatever this is. Without them, more rounds fit the
/// model's own error, and on measured traffic the estimate gets worse again.
const ROUNDS: usize = 20;
/// No pair is ruled out by the prior alone.
const FLOOR: f64 = 1e-9;

/// The masses under which the counters are likeliest, by the multiplicative updates of Shepp and
/// Vardi (1982), from equal ones.
pub(super) fn fit(shares: &Shares, ends: &[[usize; 2]], counted: &[f64]) -> Vec<f64> {
    let nodes = ends.iter().flatten().max().map_or(0, |last| last + 1);
    let seen = shares.sums(&vec![1.0; counted.len()]);
    let level = counted.iter().sum::<f64>() / seen.iter().sum::<f64>().max(1.0);
    let mut rates = vec![level; ends.len()];
    for side in [0, 1].repeat(ROUNDS) {
        let loads = shares.loads(&rates);
        let ratios: Vec<_> = counted
            .iter()
            .zip(loads)
            .map(|(rate, load)| rate / load.max(FLOOR * FLOOR))
            .collect();
        let mut sums = vec![(0.0, 0.0); nodes];
        for (pair, wanted) in shares.sums(&ratios).into_iter().enumerate() {
            let sum = &mut sums[ends[pair][side]];
            *sum = (
                sum.0 + rates[pair] * wanted,
                sum.1 + rates[pair] * seen[pair],
            );
        }
        for (rate, ends) in rates.iter_mut().zip(ends) {
            let (wanted, seen) = sums[ends[side]];
            if seen > 0.0 {
                *rate = (*rate * wanted / seen).max(FLOOR * level);
            }
        }
    }
    rates
}
