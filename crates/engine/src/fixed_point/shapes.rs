//! The shape of the inelastic traffic at each queue, and the links over which it comes.
//!
//! Loss thins a queue's streams much alike, so shapes change far less than rates from one iteration
//! to the next. They are worked out again only once the queues' survival has moved.

use flowplan_routing::Hop;
use flowplan_topology::InterfaceId;

use crate::injection::Offer;
use crate::model::{MAX_BANDS, Shape};
use crate::problem::{Problem, RoutedSink, scaled};
use crate::turns::Turns;

/// The part of each band's packets that each queue lets through. A band that no flow has is empty.
pub(super) type Survivals = [Vec<f64>; MAX_BANDS];

/// What each queue is offered, when the queues let these parts through.
#[derive(Debug)]
pub(super) struct Shapes {
    pub(super) shapes: Vec<Shape>,
    /// By band, then by queue: the rate. A band that no flow has is empty.
    pub(super) rates: [Vec<f64>; MAX_BANDS],
    /// See [`Load::serialised`](crate::model::Load::serialised).
    pub(super) serialised: Vec<f64>,
    survivals: Survivals,
}

impl Shapes {
    /// Whether every queue lets through what it did when the shapes were made, within this part.
    pub(super) fn hold_for(&self, survivals: &Survivals, error: f64) -> bool {
        let near = |(then, now): (&f64, &f64)| (now - then).abs() <= error * then;
        (self.survivals.iter().zip(survivals)).all(|(then, now)| then.iter().zip(now).all(near))
    }

    pub(super) fn new(problem: &Problem, offer: &Offer, survivals: &Survivals) -> Self {
        let turns = &problem.layout.turns;
        let zeros = || survivals.each_ref().map(|band| vec![0.0; band.len()]);
        let (shapes, blocks) = problem.sum_blocks(|block, sums: &mut [Shape]| {
            let (mut plain, mut others) = (Vec::new(), Vec::new());
            let mut pass = Pass {
                turns,
                survivals,
                sums,
                rates: zeros(),
                turned: vec![0.0; turns.count()],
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
            (pass.turned, pass.rates)
        });
        let mut rates = zeros();
        for (_, of_block) in &blocks {
            for (sums, terms) in rates.iter_mut().zip(of_block) {
                (sums.iter_mut().zip(terms)).for_each(|(sum, term)| *sum += term);
            }
        }
        let capacity = |interface: InterfaceId| problem.network.service_rate(interface).0;
        let serialised = |(queue, shape): (usize, &Shape)| {
            let own = capacity(problem.layout.reference(queue).interface);
            let brought = |(turn, input): (usize, InterfaceId)| {
                blocks.iter().map(|(turned, _)| turned[turn]).sum::<f64>()
                    * (own / capacity(input)).min(1.0)
            };
            if shape[0] > 0.0 {
                (turns.towards(queue).map(brought).fold(0.0, f64::hypot) / shape[0]).min(1.0)
            } else {
                0.0
            }
        };
        Self {
            serialised: shapes.iter().enumerate().map(serialised).collect(),
            shapes,
            rates,
            survivals: survivals.clone(),
        }
    }
}

/// The sums of one block.
struct Pass<'a> {
    turns: &'a Turns,
    survivals: &'a Survivals,
    sums: &'a mut [Shape],
    rates: [Vec<f64>; MAX_BANDS],
    /// The rate that takes each turn.
    turned: Vec<f64>,
    /// The rate that each hop passes on, farthest first.
    passed: Vec<f64>,
    /// The first hop out of each slot.
    forks: Vec<u32>,
}

impl Pass<'_> {
    /// Sends shapes, or their first `N` sums, to a sink.
    fn push<const N: usize>(&mut self, sink: &RoutedSink, band: usize, slots: &mut [[f64; N]]) {
        let (survivals, rates) = (&self.survivals[band], &mut self.rates[band]);
        let (graph, hops) = (sink.graph(), sink.graph().hops());
        self.passed.clear();
        graph.push(slots, |interface, shape| {
            let queue = sink.lane.queue(interface);
            self.sums[queue]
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
                if let Some(turn) = self
                    .turns
                    .of(hop.interface, sink.lane.queue(next.interface))
                {
                    self.turned[turn] += rate * next.share();
                }
            }
        }
    }
}
