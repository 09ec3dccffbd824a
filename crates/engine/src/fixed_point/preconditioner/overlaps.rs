//! The traffic that pairs of queues have in common: the large entries of `routes' * diag * routes`.
//!
//! They change slowly, so one estimate serves many iterations, and the scenarios of a sweep.

use rayon::prelude::*;
use wide::f32x8;

use super::sample::{self, Sample};
use crate::fixed_point::jacobian::Jacobian;
use crate::model::{DataPrice, PacketModel, Price};

/// A pair is kept if it has this part of a queue's traffic in common.
const MIN_SHARE: f32 = 0.015;
const ROWS_PER_TASK: usize = 512;

/// Sums over the traffic of one queue that meets another, each term times the traffic's rate: its
/// four slopes in the other's [`Price::data`], its two in [`Price::acks`], 1 if the other's loss has
/// thinned it before it comes, and 1.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Overlap(f32x8);

/// Factors on the terms of an [`Overlap`].
pub(super) struct Change([f64; 7]);

impl Change {
    /// That of a queue whose price changes, and whose slopes have this [`growth`](Overlaps::growth).
    pub(super) fn new(price: &Price, growth: &DataPrice) -> Self {
        let [a, b, c, d] = std::array::from_fn(|field| price.data()[field] * growth[field]);
        let [wait, loss] = price.acks();
        Self([a, b, c, d, wait, loss, price.tcp_loss])
    }

    /// That of the queue whose load answers.
    pub(super) fn of_row(&[a, b, wait, d]: &DataPrice) -> Self {
        Self([a, b, wait, d, wait * wait, wait * wait, 1.0])
    }
}

impl Overlap {
    /// The fall in what the queue is offered.
    #[inline]
    pub(super) fn fall(&self, own: &Change, other: &Change) -> f64 {
        let terms = self.0.to_array().into_iter().zip(own.0).zip(other.0);
        terms.map(|((sum, a), b)| f64::from(sum) * a * b).sum()
    }

    #[inline]
    fn rate(&self) -> f32 {
        self.0.as_array_ref()[7]
    }
}

#[derive(Debug, Default)]
struct Row {
    /// The sample's estimate of the queue's [`tcp_slopes`](crate::model::Load::tcp_slopes).
    slopes: DataPrice,
    /// By rising queue.
    others: Vec<(u32, Overlap)>,
}

/// For some queues, the congested queues that much of their traffic meets.
#[derive(Debug)]
pub(in crate::fixed_point) struct Overlaps {
    rows: Vec<Row>,
}

impl Overlaps {
    /// Estimates the overlaps of the `watched` queues, which include the `congested`, with those.
    pub(super) fn new<M: PacketModel>(
        jacobian: &Jacobian<M>,
        congested: &[bool],
        watched: &[bool],
    ) -> Self {
        let samples = sample::draw(jacobian, congested, watched);
        let columns: Vec<u32> = (0..watched.len() as u32)
            .filter(|&queue| congested[queue as usize])
            .collect();
        let queues = (0..watched.len()).into_par_iter();
        let rows = queues.with_min_len(ROWS_PER_TASK).map_init(
            || (vec![Overlap::default(); columns.len()], Vec::new()),
            |(sums, met), queue| match watched[queue] {
                true => row(&samples, &columns, queue, sums, met),
                false => Row::default(),
            },
        );
        Self {
            rows: rows.collect(),
        }
    }

    pub(super) fn of(&self, queue: usize) -> &[(u32, Overlap)] {
        &self.rows[queue].others
    }

    /// The roots of the factors by which a queue's slopes have grown since, given its `slopes` now.
    pub(super) fn growth(&self, queue: usize, slopes: &DataPrice) -> DataPrice {
        let then = &self.rows[queue].slopes;
        std::array::from_fn(|field| {
            let ratio = slopes[field] / then[field];
            if ratio.is_normal() && ratio > 0.0 {
                ratio.sqrt()
            } else {
                1.0
            }
        })
    }
}

/// `sums` has a zero for each of the `columns`, before and after. `met` is scratch.
#[inline(never)]
fn row(
    samples: &[Sample],
    columns: &[u32],
    queue: usize,
    sums: &mut [Overlap],
    met: &mut Vec<u32>,
) -> Row {
    let (mut slopes, mut total, mut count) = (DataPrice::default(), 0.0, 0);
    met.resize(columns.len() + 1, 0);
    let mut add = |column: u32, terms: f32x8| {
        let sum = &mut sums[column as usize];
        // A branch here would be taken at random.
        met[count] = column;
        count += usize::from(sum.rate() == 0.0);
        sum.0 += terms;
    };
    for sample in samples {
        for visit in sample.visits(queue) {
            let (path, rate) = (&sample.paths[visit.path as usize], visit.rate);
            let ([a, b, c, d], [wait, loss]) = (path.data_slopes, path.ack_slopes);
            let [first, turn, end] = path.bounds.map(|bound| bound as usize);
            for (index, &(column, _)) in (first..).zip(&sample.met[first..turn]) {
                let thinned = f32::from(u8::from(index < visit.upstream as usize));
                add(
                    column,
                    rate * f32x8::new([a, b, c, d, 0.0, 0.0, thinned, 1.0]),
                );
            }
            let terms = f32x8::new([0.0, 0.0, 0.0, 0.0, wait, loss, 0.0, 1.0]);
            for &(column, part) in &sample.met[turn..end] {
                add(column, (part * rate).max(f32::MIN_POSITIVE) * terms);
            }
            total += rate;
            if !visit.is_acks {
                let terms = path.data_slopes.map(|slope| f64::from(rate * slope));
                crate::problem::add(&mut slopes, &terms);
            }
        }
    }
    let large = |&column: &u32| {
        let (other, sum) = (columns[column as usize], &mut sums[column as usize]);
        let sum = std::mem::take(sum);
        (other as usize == queue || sum.rate() > MIN_SHARE * total).then_some((other, sum))
    };
    let mut others: Vec<_> = met[..count].iter().filter_map(large).collect();
    others.sort_unstable_by_key(|&(other, _)| other);
    others.shrink_to_fit();
    Row { slopes, others }
}
