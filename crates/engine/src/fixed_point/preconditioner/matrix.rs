//! The large slopes of the congested queues' balances in each other's unknowns.

use nalgebra::DVector;
use rayon::prelude::*;

use super::coupling::Coupling;
use super::overlaps::{Change, Overlaps};
use super::sparse::{Factorised, Row};
use crate::fixed_point::jacobian::Jacobian;
use crate::model::PacketModel;

/// The part of its feedback that is added to a queue's diagonal. It keeps the factors stable where
/// queues tie (Manteuffel 1980).
const SHIFT: f64 = 0.003;
/// How far along a chain of queues a blocked step is followed.
const BLOCKED_SWEEPS: usize = 3;
/// A step only makes up for others once they undo this part of its effect.
const TIE: f64 = 0.8;
/// The pivot of a queue that ties is a few shifts.
const TIED_PIVOT: f64 = 5.0 * SHIFT;
const ROWS_PER_TASK: usize = 128;

/// A sparse matrix over the congested queues, with its factors.
#[derive(Default)]
pub(super) struct Matrix {
    rows: Vec<Row>,
    factors: Factorised,
}

impl Matrix {
    /// `direct` has what each queue's balance does while no traffic gives way.
    pub(super) fn new<M: PacketModel>(
        jacobian: &Jacobian<M>,
        (congested, direct): (&[usize], &[f64]),
        couplings: &[Coupling],
        overlaps: &Overlaps,
    ) -> Self {
        let Jacobian { locals, base, .. } = jacobian;
        let growth = |queue: usize| overlaps.growth(queue, &base.loads[queue].tcp_slopes);
        let mut columns = vec![None; locals.len()];
        for (column, &queue) in (0..).zip(congested) {
            columns[queue] = Some(column);
        }
        let changes: Vec<Change> = (congested.iter())
            .map(|&queue| Change::new(&locals[queue].tangent.price, &growth(queue)))
            .collect();
        let least: Vec<f64> = (congested.iter().zip(direct))
            .map(|(&queue, direct)| direct + SHIFT * locals[queue].feedback.max(0.0))
            .collect();
        let add_falls = |row: &mut Row, queue: usize, weight: f64| {
            let own = Change::of_row(&growth(queue));
            row.extend(overlaps.of(queue).iter().filter_map(|(other, overlap)| {
                let column = columns[*other as usize]?;
                Some((
                    column,
                    weight * overlap.fall(&own, &changes[column as usize]),
                ))
            }));
        };
        let row = |(column, &queue): (usize, &usize)| {
            let mut row = Row::with_capacity(overlaps.of(queue).len() + 1);
            add_falls(&mut row, queue, base.states[queue].log_load.per_tcp);
            let is_sampled = row.iter().any(|entry| entry.0 as usize == column);
            let feedback = if is_sampled {
                0.0
            } else {
                locals[queue].feedback
            };
            row.push((column as u32, least[column] + feedback));
            let first = couplings.partition_point(|coupling| coupling.borrower < queue);
            for coupling in (couplings[first..].iter()).take_while(|own| own.borrower == queue) {
                if coupling.per_offered != 0.0 {
                    add_falls(&mut row, coupling.lender, -coupling.per_offered);
                }
                let slope = coupling.by_point(&locals[coupling.lender].tangent.point);
                row.extend(columns[coupling.lender].map(|column| (column, slope)));
            }
            row.sort_by_key(|&(column, _)| column);
            row.dedup_by(|next, kept| {
                let is_repeat = next.0 == kept.0;
                kept.1 += if is_repeat { next.1 } else { 0.0 };
                is_repeat
            });
            row
        };
        let rows = congested.par_iter().enumerate();
        let rows: Vec<Row> = rows.with_min_len(ROWS_PER_TASK).map(row).collect();
        Self {
            factors: Factorised::new(&rows, &least),
            rows,
        }
    }

    /// Whether the other queues can undo nearly all of this `feedback` of a row's own.
    pub(super) fn is_tied(&self, row: usize, feedback: f64) -> bool {
        self.factors.pivot(row) < TIED_PIVOT * feedback
    }

    /// About the solution of `self * x = target`.
    pub(super) fn solve(&self, target: &DVector<f64>) -> DVector<f64> {
        self.factors.solve(target.clone())
    }

    /// The factors that shorten the `steps` that make up for another queue's, as far as that one is
    /// blocked. `feasible` has the part of each step that its own boundaries allow.
    pub(super) fn following(&self, steps: &[f64], feasible: &[f64]) -> Vec<f64> {
        let (mut parts, mut factors) = (feasible.to_vec(), vec![1.0; steps.len()]);
        for _ in 0..BLOCKED_SWEEPS {
            let mut next = parts.clone();
            for (index, row) in self.rows.iter().enumerate() {
                let (mut own, mut opposed, mut blocked) = (0.0, 0.0, 0.0);
                for &(column, slope) in row {
                    let effect = slope * steps[column as usize] * steps[index].signum();
                    let against = (-effect).max(0.0);
                    if column as usize == index {
                        own = effect;
                    } else {
                        opposed += against;
                        blocked += against * (1.0 - parts[column as usize]);
                    }
                }
                let factor = 1.0 - blocked / opposed.max(TIE * own);
                if own > 0.0 && factor < feasible[index] {
                    (factors[index], next[index]) = (factor, factor);
                }
            }
            if next == parts {
                break;
            }
            parts = next;
        }
        factors
    }
}
