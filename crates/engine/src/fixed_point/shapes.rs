//! The shape of the inelastic traffic at each queue, and the links over which it comes.
//!
//! Loss thins a queue's streams much alike, so shapes change far less than rates from one iteration
//! to the next. They are worked out again only once the queues' survival has moved.

use flowplan_routing::Hop;
use flowplan_topology::InterfaceId;

use super::survivals::{ByBlock, Survivals};
use crate::injection::Offer;
use crate::model::{MAX_BANDS, Shape};
use crate::problem::{Problem, RoutedSink, scaled};
use crate::turns::{TurnRates, Turns};

/// What each queue is offered, when the queues let some parts through.
#[derive(Debug, Default)]
pub(super) struct Shapes {
    pub(super) shapes: Vec<Shape>,
    /// By band, then by queue: the rate. A band that no flow has is empty.
    pub(super) rates: [Vec<f64>; MAX_BANDS],
    /// See [`Load::serialised`](crate::model::Load::serialised).
    pub(super) serialised: Vec<f64>,
    blocks: ByBlock<Sums>,
}

/// Those of one block.
#[derive(Debug, Default)]
struct Sums {
    shapes: Vec<Shape>,
    rates: [Vec<f64>; MAX_BANDS],
    turned: TurnRates,
}

impl Shapes {
    /// Whether every queue lets through what it did when the shapes were made, within this part.
    pub(super) fn hold_for(&self, survivals: &Survivals, error: f64) -> bool {
        self.blocks.hold_for(survivals, error)
    }

    pub(super) fn renew(&mut self, problem: &Problem, offer: &Offer, survivals: &Survivals) {
        let turns = &problem.layout.turns;
        let zeros = || Sums {
            shapes: vec![Shape::default(); problem.layout.queue_count()],
            rates: survivals.zeros(),
            turned: turns.zeros(),
        };
        let blocks = self.blocks.renew(problem, survivals, |block| {
            let (mut plain, mut others) = (Vec::new(), Vec::new());
            let mut pass = Pass {
                turns,
                survivals,
                sums: zeros(),
                passed: Vec::new(),
                forks: Vec::new(),
            };
            for sink in problem.block(block) {
                for band in offer.bands(&sink) {
                    if offer.plain_shapes(&sink, band, &mut plain) {
                        pass.push(&sink, band.index, &mut plain);
                    }
                    if offer.shapes(&sink, band, &mut others) {
                        pass.push(&sink, band.index, &mut others);
                    }
                }
            }
            pass.sums
        });
        let Sums {
            mut shapes,
            mut rates,
            mut turned,
        } = zeros();
        let add_up = |sums: &mut [f64], terms: &[f64]| {
            (sums.iter_mut().zip(terms)).for_each(|(sum, term)| *sum += term);
        };
        for block in blocks {
            add_up(shapes.as_flattened_mut(), block.shapes.as_flattened());
            (rates.iter_mut().zip(&block.rates)).for_each(|(sums, terms)| add_up(sums, terms));
            turned.add(&block.turned);
        }
        let capacity = |interface: InterfaceId| problem.network.service_rate(interface).0;
        let mut brought = vec![0.0_f64; shapes.len()];
        for (queue, input, rate) in turns.all(&turned).filter(|&(.., rate)| rate > 0.0) {
            let own = capacity(problem.layout.reference(queue).interface);
            brought[queue] = brought[queue].hypot(rate * (own / capacity(input)).min(1.0));
        }
        let serialised = |(brought, shape): (f64, &Shape)| {
            if shape[0] > 0.0 {
                (brought / shape[0]).min(1.0)
            } else {
                0.0
            }
        };
        self.serialised = brought.into_iter().zip(&shapes).map(serialised).collect();
        (self.shapes, self.rates) = (shapes, rates);
    }
}

/// The way through one block.
struct Pass<'a> {
    turns: &'a Turns,
    survivals: &'a Survivals,
    sums: Sums,
    /// The rate that each hop passes on, farthest first.
    passed: Vec<f64>,
    /// The first hop out of each slot.
    forks: Vec<u32>,
}

impl Pass<'_> {
    /// Sends shapes, or their first `N` sums, to a sink.
    fn push<const N: usize>(&mut self, sink: &RoutedSink, band: usize, slots: &mut [[f64; N]]) {
        let (survivals, rates) = (self.survivals.of(band), &mut self.sums.rates[band]);
        let (graph, hops) = (sink.graph(), sink.graph().hops());
        self.passed.clear();
        graph.push(slots, |interface, shape| {
            let queue = sink.aggregate.queue(interface);
            self.sums.shapes[queue]
                .iter_mut()
                .zip(shape)
                .for_each(|(sum, term)| *sum += term);
            rates[queue] += shape[0];
            self.passed.push(shape[0] * survivals[queue]);
            scaled(&shape, survivals[queue])
        });
        self.forks.clear();
        self.forks.resize(graph.slot_count(), u32::MAX);
        for (index, hop) in hops.iter().enumerate().rev() {
            self.forks[hop.from()] = index as u32;
        }
        for (hop, rate) in hops.iter().rev().zip(&self.passed) {
            let first = self.forks[hop.to()] as usize;
            let Some(ways) = hops.get(first).map(Hop::ways) else {
                continue;
            };
            for next in &hops[first..first + ways] {
                let queue = sink.aggregate.queue(next.interface);
                (self.turns).add(
                    &mut self.sums.turned,
                    hop.interface,
                    queue,
                    rate * next.share(),
                );
            }
        }
    }
}
