//! A sparse linear system, solved by GMRES on an incomplete LU factorisation (Saad 2003, chapter 10).
//!
//! Nearly every pair of congested queues shares some path, so a complete factorisation would be dense.

use nalgebra::DVector;

use crate::fixed_point::gmres;

/// An entry is factorised if it is above this part of its column's diagonal.
const STRONG: f64 = 0.02;
/// The part of the residual that a solve may leave. Queues that nearly tie need it small.
const TOLERANCE: f64 = 1e-5;
const MAX_STEPS: usize = 100;

/// The columns and values of a row, in rising order, with its diagonal among them.
pub(super) type Row = Vec<(u32, f64)>;

/// A matrix, and the factors of its strong entries.
pub(super) struct Factorised {
    rows: Vec<Row>,
    /// `L` below the diagonal, and `U` from there on.
    factors: Vec<Row>,
    /// The position of the diagonal in each row of `factors`.
    pivots: Vec<usize>,
}

impl Factorised {
    /// No pivot is taken to be smaller than its `least`, which is positive.
    pub(super) fn new(rows: Vec<Row>, least: &[f64]) -> Self {
        let position =
            |row: &Row, index: usize| row.partition_point(|entry| (entry.0 as usize) < index);
        let diagonal: Vec<f64> = (rows.iter().enumerate())
            .map(|(index, row)| row[position(row, index)].1.abs())
            .collect();
        let (mut factors, mut pivots): (Vec<Row>, Vec<usize>) = (Vec::new(), Vec::new());
        let mut place = vec![usize::MAX; rows.len()];
        for (index, row) in rows.iter().enumerate() {
            let is_strong = |&(column, value): &(u32, f64)| {
                column as usize == index || value.abs() > STRONG * diagonal[column as usize]
            };
            let mut row: Row = row.iter().copied().filter(is_strong).collect();
            let pivot = position(&row, index);
            (row.iter().enumerate()).for_each(|(at, entry)| place[entry.0 as usize] = at);
            for at in 0..pivot {
                let above = row[at].0 as usize;
                let upper = &factors[above][pivots[above]..];
                let multiplier = row[at].1 / upper[0].1;
                row[at].1 = multiplier;
                for &(column, value) in &upper[1..] {
                    if let Some(entry) = row.get_mut(place[column as usize]) {
                        entry.1 -= multiplier * value;
                    }
                }
            }
            row.iter()
                .for_each(|entry| place[entry.0 as usize] = usize::MAX);
            row[pivot].1 = row[pivot].1.abs().max(least[index]);
            factors.push(row);
            pivots.push(pivot);
        }
        Self {
            rows,
            factors,
            pivots,
        }
    }

    pub(super) fn solve(&self, target: &DVector<f64>) -> DVector<f64> {
        let apply = |vector: &DVector<f64>| {
            let x = self.substitute(vector.clone());
            let product = DVector::from_iterator(x.len(), self.rows.iter().map(|row| dot(row, &x)));
            [x, product]
        };
        gmres::solve(apply, target, TOLERANCE * target.norm(), MAX_STEPS).solution
    }

    fn substitute(&self, mut x: DVector<f64>) -> DVector<f64> {
        let rows = || self.factors.iter().zip(&self.pivots).enumerate();
        for (index, (row, &pivot)) in rows() {
            x[index] -= dot(&row[..pivot], &x);
        }
        for (index, (row, &pivot)) in rows().rev() {
            x[index] = (x[index] - dot(&row[pivot + 1..], &x)) / row[pivot].1;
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
