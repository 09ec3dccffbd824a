//! The traffic that takes a queue's loss without answering it: streams, calls, transfers and ACKs.

use super::connections::Connections;
use super::shapes::Shapes;
use crate::injection::Offer;
use crate::model::{Acks, Load, Price};
use crate::problem::{Problem, add, scaled};

/// Sends the inelastic traffic, and keeps its shapes from one iteration to the next.
#[derive(Debug, Default)]
pub(super) struct Inelastic {
    shapes: Option<Shapes>,
    /// The part of it that each queue lets through.
    pub(super) survivals: Vec<f64>,
}

impl Inelastic {
    /// Whether the shapes that were last sent were off by at most this part.
    pub(super) fn is_within(&self, error: f64) -> bool {
        (self.shapes.as_ref()).is_some_and(|shapes| shapes.hold_for(&self.survivals, error))
    }

    /// Sets the inelastic part of `loads`. Rates are exact, and shapes may be off by the part `error`.
    pub(super) fn send(
        &mut self,
        problem: &Problem,
        offer: &Offer,
        connections: &Connections,
        prices: &[Price],
        error: f64,
        loads: &mut [Load],
    ) {
        self.survivals = prices.iter().map(|price| (-price.loss).exp()).collect();
        let survivals = &self.survivals;
        self.shapes
            .take_if(|shapes| !shapes.hold_for(survivals, error));
        let shapes = (self.shapes).get_or_insert_with(|| Shapes::new(problem, offer, survivals));
        let has_acks = connections.acks.iter().any(|acks| !acks.is_empty());
        let sent = (has_acks || !shapes.hold_for(survivals, 0.0))
            .then(|| rates(problem, offer, connections, survivals));
        for (queue, (load, shape)) in loads.iter_mut().zip(&shapes.shapes).enumerate() {
            let [streams, rate, stiffness] = sent
                .as_ref()
                .map_or([shape[0], 0.0, 0.0], |sent| sent[queue]);
            let streams = (streams + offer.admission.uneven_load(queue)).max(0.0);
            load.streams = scaled(
                shape,
                if shape[0] > 0.0 {
                    streams / shape[0]
                } else {
                    0.0
                },
            );
            load.acks = Acks { rate, stiffness };
            load.serialised = shapes.serialised[queue];
        }
    }
}

/// For each queue: the inelastic rate offered, the rate of ACKs, and that rate over its round trips.
fn rates(
    problem: &Problem,
    offer: &Offer,
    connections: &Connections,
    survivals: &[f64],
) -> Vec<[f64; 3]> {
    let send = |block, all: &mut [[f64; 3]]| {
        let mut slots = Vec::new();
        for (lane, sinks) in problem.lanes(block, |_| true) {
            let survivals: Vec<f64> = lane.queues().map(|queue| survivals[queue]).collect();
            let mut sums = vec![[0.0; 3]; survivals.len()];
            for sink in sinks {
                offer.rates(&sink, &mut slots);
                for receiver in &sink.sink.receivers {
                    let Acks { rate, stiffness } = receiver.mirror.of(&connections.acks);
                    add(&mut slots[receiver.entry as usize], &[0.0, rate, stiffness]);
                }
                sink.graph().push(&mut slots, |interface, load| {
                    add(&mut sums[interface.index()], &load);
                    scaled(&load, survivals[interface.index()])
                });
            }
            lane.queues()
                .zip(&sums)
                .for_each(|(queue, sum)| add(&mut all[queue], sum));
        }
    };
    problem.sum_blocks(send).0
}
