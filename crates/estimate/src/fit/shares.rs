//! The routing matrix: the share of each pair's traffic that each counter sees.

use nalgebra::DMatrix;

/// Sparse, by pair.
pub(crate) struct Shares {
    counters: usize,
    entries: Vec<(u32, f64)>,
    starts: Vec<usize>,
}

impl Shares {
    pub fn new(counters: usize, pairs: Vec<Vec<(u32, f64)>>) -> Self {
        let (mut entries, mut starts) = (Vec::new(), vec![0]);
        for pair in pairs {
            entries.extend(pair);
            starts.push(entries.len());
        }
        Self {
            counters,
            entries,
            starts,
        }
    }

    pub fn counters(&self) -> usize {
        self.counters
    }

    pub fn pairs(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn of(&self, pair: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let entries = &self.entries[self.starts[pair]..self.starts[pair + 1]];
        entries
            .iter()
            .map(|&(counter, share)| (counter as usize, share))
    }

    /// What each counter sees of these rates.
    pub fn loads(&self, rates: &[f64]) -> Vec<f64> {
        let mut loads = vec![0.0; self.counters];
        for (pair, rate) in rates.iter().enumerate() {
            self.of(pair)
                .for_each(|(counter, share)| loads[counter] += share * rate);
        }
        loads
    }

    /// For each pair, the sum of the counters' values along its route.
    pub fn sums(&self, values: &[f64]) -> Vec<f64> {
        let sum = |pair| {
            self.of(pair)
                .map(|(counter, share)| share * values[counter])
                .sum()
        };
        (0..self.pairs()).map(sum).collect()
    }

    /// The counters' covariances, if the pairs are independent and have these variances.
    pub fn covariances(&self, variances: &[f64]) -> DMatrix<f64> {
        let mut table = DMatrix::zeros(self.counters, self.counters);
        for (pair, variance) in variances.iter().enumerate() {
            for (column, share) in self.of(pair) {
                let column = &mut table.as_mut_slice()[column * self.counters..];
                self.of(pair)
                    .for_each(|(row, other)| column[row] += variance * share * other);
            }
        }
        table
    }
}
