//! An incomplete LU factorisation without fill-in (Saad 2003, chapter 10).
//!
//! Nearly every pair of congested queues shares some path, so a complete factorisation would be dense.

use nalgebra::DVector;

/// The columns and values of a row, in rising order, with its diagonal among them.
pub(super) type Row = Vec<(u32, f64)>;

/// The factors of a sparse matrix.
#[derive(Default)]
pub(super) struct Factorised {
    /// Row by row: `L` below the diagonal, and `U` from there on.
    entries: Row,
    /// Where each row starts, has its diagonal, and ends.
    bounds: Vec<[usize; 3]>,
}

impl Factorised {
    /// No pivot is taken to be smaller than its `least`, which is positive.
    pub(super) fn new(rows: &[Row], least: &[f64]) -> Self {
        let mut entries = Row::with_capacity(rows.iter().map(Vec::len).sum());
        let mut bounds: Vec<[usize; 3]> = Vec::with_capacity(rows.len());
        // The row in hand. Its fill-in lands here too, and is never read.
        let mut dense = vec![0.0; rows.len()];
        for (index, row) in rows.iter().enumerate() {
            for &(column, value) in row {
                dense[column as usize] = value;
            }
            let lower = row.partition_point(|entry| (entry.0 as usize) < index);
            for &(above, _) in &row[..lower] {
                let [_, pivot, end] = bounds[above as usize];
                let multiplier = dense[above as usize] / entries[pivot].1;
                dense[above as usize] = multiplier;
                for &(column, value) in &entries[pivot + 1..end] {
                    dense[column as usize] -= multiplier * value;
                }
            }
            dense[index] = dense[index].abs().max(least[index]);
            let first = entries.len();
            entries.extend((row.iter()).map(|&(column, _)| (column, dense[column as usize])));
            bounds.push([first, first + lower, entries.len()]);
        }
        Self { entries, bounds }
    }

    pub(super) fn pivot(&self, row: usize) -> f64 {
        self.entries[self.bounds[row][1]].1
    }

    pub(super) fn solve(&self, mut x: DVector<f64>) -> DVector<f64> {
        for (index, &[first, pivot, _]) in self.bounds.iter().enumerate() {
            x[index] -= dot(&self.entries[first..pivot], &x);
        }
        for (index, &[_, pivot, end]) in self.bounds.iter().enumerate().rev() {
            x[index] = (x[index] - dot(&self.entries[pivot + 1..end], &x)) / self.entries[pivot].1;
        }
        x
    }
}

fn dot(entries: &[(u32, f64)], x: &DVector<f64>) -> f64 {
    let x = x.as_slice();
    entries
        .iter()
        .map(|&(column, value)| value * x[column as usize])
        .sum()
}
