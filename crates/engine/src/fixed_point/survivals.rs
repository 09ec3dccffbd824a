//! What the queues let through of the inelastic traffic, and the sums that depend on that alone.

use rayon::prelude::*;

use crate::model::{MAX_BANDS, Price};
use crate::problem::Problem;

/// The part of the packets of one size that each queue lets through.
pub(super) fn of_size(prices: &[Price], size: f64) -> Vec<f64> {
    let losses = prices.iter().map(|price| price.by_size().of(size));
    // Most losses are so small that this is exact, and `exp` costs as much as the rest of a queue.
    let survival = |loss: f64| {
        if loss < 1e-9 {
            1.0 - loss
        } else {
            (-loss).exp()
        }
    };
    losses.map(survival).collect()
}

/// That of each band. One that no flow has is empty.
#[derive(Clone, Debug, Default)]
pub(super) struct Survivals([Vec<f64>; MAX_BANDS]);

impl Survivals {
    pub(super) fn new(prices: &[Price], sizes: &[Option<f64>; MAX_BANDS]) -> Self {
        Self(sizes.map(|size| size.map_or_else(Vec::new, |size| of_size(prices, size))))
    }

    #[inline]
    pub(super) fn of(&self, band: usize) -> &[f64] {
        &self.0[band]
    }

    /// A zero in place of each.
    pub(super) fn zeros(&self) -> [Vec<f64>; MAX_BANDS] {
        self.0.each_ref().map(|band| vec![0.0; band.len()])
    }

    /// Whether these queues let through what they did `then`, within the part `error`.
    fn are_as(&self, then: &Self, queues: impl Iterator<Item = usize> + Clone, error: f64) -> bool {
        let mut bands = (self.0.iter().zip(&then.0)).filter(|(now, _)| !now.is_empty());
        bands.all(|(now, then)| {
            (queues.clone()).all(|it| (now[it] - then[it]).abs() <= error * then[it])
        })
    }
}

/// Sums over the traffic of each block. Those of a block whose aggregates lose what they did are kept.
#[derive(Debug)]
pub(super) struct ByBlock<T> {
    sums: Vec<T>,
    /// Those that the sums were made for.
    survivals: Option<Survivals>,
}

impl<T> Default for ByBlock<T> {
    fn default() -> Self {
        Self {
            sums: Vec::new(),
            survivals: None,
        }
    }
}

impl<T: Default + Send> ByBlock<T> {
    /// Whether every queue lets through what it did when the sums were made, within this part.
    pub(super) fn hold_for(&self, survivals: &Survivals, error: f64) -> bool {
        let count = survivals.0.iter().map(Vec::len).max().unwrap_or(0);
        (self.survivals.as_ref()).is_some_and(|then| survivals.are_as(then, 0..count, error))
    }

    /// The sums for these survivals, with `of_block` for those that have changed.
    pub(super) fn renew(
        &mut self,
        problem: &Problem,
        survivals: &Survivals,
        of_block: impl Fn(usize) -> T + Sync,
    ) -> &[T] {
        let then = self.survivals.replace(survivals.clone());
        let is_kept = |block: usize| {
            then.as_ref().is_some_and(|then| {
                (problem.aggregates(block).iter())
                    .all(|(aggregate, _)| survivals.are_as(then, aggregate.queues(), 0.0))
            })
        };
        (self.sums).resize_with(problem.demand.blocks.len(), T::default);
        let blocks = self.sums.par_iter_mut().enumerate().with_max_len(1);
        (blocks.filter(|&(block, _)| !is_kept(block)))
            .for_each(|(block, sums)| *sums = of_block(block));
        &self.sums
    }
}
