//! The traffic that takes a queue's loss without answering it: streams, calls and transfers.

use super::shapes::Shapes;
use super::survivals::{ByBlock, Survivals};
use crate::injection::Offer;
use crate::layout::Aggregate;
use crate::model::{Load, MAX_BANDS, Price};
use crate::problem::{Problem, RoutedSink, add, scaled};

/// The bands that go through a graph side by side.
const BANDS_TOGETHER: usize = 4;

/// Sends the inelastic traffic, and keeps what it can from one iteration to the next.
#[derive(Debug, Default)]
pub(super) struct Inelastic {
    shapes: Shapes,
    /// The rate that each block offers to each queue.
    rates: ByBlock<Vec<f64>>,
    survivals: Survivals,
}

impl Inelastic {
    /// Whether the shapes that were last sent were off by at most this part.
    pub(super) fn is_within(&self, error: f64) -> bool {
        self.shapes.hold_for(&self.survivals, error)
    }

    /// Sets the streams of `loads`. Rates are exact, and shapes may be off by the part `error`.
    pub(super) fn send(
        &mut self,
        problem: &Problem,
        offer: &Offer,
        prices: &[Price],
        error: f64,
        loads: &mut [Load],
    ) {
        self.survivals = Survivals::new(prices, &offer.injection.sizes);
        if !self.is_within(error) {
            self.shapes.renew(problem, offer, &self.survivals);
        }
        let (shapes, survivals) = (&self.shapes, &self.survivals);
        let sent = (!self.is_within(0.0)).then(|| {
            let of_block = |block: usize| rates(problem, offer, block, survivals);
            self.rates.renew(problem, survivals, of_block)
        });
        for (queue, (load, shape)) in loads.iter_mut().zip(&shapes.shapes).enumerate() {
            let sent = sent.map_or(shape[0], |blocks| blocks.iter().map(|it| it[queue]).sum());
            let streams = (sent + offer.admission.uneven_load(queue)).max(0.0);
            let part_of = |rate: f64| if shape[0] > 0.0 { rate / shape[0] } else { 0.0 };
            load.streams = scaled(shape, part_of(streams)).into();
            load.sizes = (shapes.rates.each_ref())
                .map(|rates| rates.get(queue).map_or(0.0, |&rate| part_of(rate)));
            load.serialised = shapes.serialised[queue];
        }
    }
}

/// The rate that a block offers to each queue.
fn rates(problem: &Problem, offer: &Offer, block: usize, survivals: &Survivals) -> Vec<f64> {
    let mut offered = vec![0.0; problem.layout.queue_count()];
    for (aggregate, sinks) in problem.aggregates(block) {
        let mut is_used = [false; MAX_BANDS];
        for band in sinks.iter().flat_map(|sink| offer.bands(sink)) {
            is_used[band.index] = true;
        }
        let used: Vec<usize> = (0..MAX_BANDS).filter(|&band| is_used[band]).collect();
        for bands in used.chunks(BANDS_TOGETHER) {
            let push = match bands.len() {
                1 => push::<1>,
                _ => push::<BANDS_TOGETHER>,
            };
            push(offer, (aggregate, &sinks), bands, survivals, &mut offered);
        }
    }
    offered
}

/// Adds what the sinks of an aggregate offer to each queue in these bands, which are at most `N`.
#[inline(never)]
fn push<const N: usize>(
    offer: &Offer,
    (aggregate, sinks): (Aggregate, &[RoutedSink]),
    bands: &[usize],
    survivals: &Survivals,
    offered: &mut [f64],
) {
    let of_queue = |queue: usize| -> [f64; N] {
        std::array::from_fn(|place| bands.get(place).map_or(0.0, |&it| survivals.of(it)[queue]))
    };
    let mut table: Vec<[[f64; N]; 2]> = aggregate
        .queues()
        .map(|it| [of_queue(it), [0.0; N]])
        .collect();
    let mut slots = Vec::new();
    for sink in sinks {
        sink.clear(&mut slots);
        for band in offer.bands(sink) {
            if let Some(place) = bands.iter().position(|&index| index == band.index) {
                offer.set_rates(band, &mut slots, place);
            }
        }
        sink.graph().push(&mut slots, |interface, load: [f64; N]| {
            let [passed, sum] = &mut table[interface.index()];
            add(sum, &load);
            std::array::from_fn(|place| load[place] * passed[place])
        });
    }
    for (queue, [_, sums]) in aggregate.queues().zip(table) {
        offered[queue] += sums.iter().sum::<f64>();
    }
}
