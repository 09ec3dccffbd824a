//! The traffic that takes a queue's loss without answering it: streams, calls, transfers and ACKs.

use flowplan_queueing::interface::ACK;

use super::connections::Connections;
use super::shapes::{Shapes, Survivals};
use crate::injection::Offer;
use crate::model::{Acks, Load, MAX_BANDS, Price};
use crate::problem::{Problem, add, scaled};

/// Sends the inelastic traffic, and keeps its shapes from one iteration to the next.
#[derive(Debug, Default)]
pub(super) struct Inelastic {
    shapes: Option<Shapes>,
    by_band: Survivals,
    /// The part of the ACKs that each queue lets through.
    pub(super) survivals: Vec<f64>,
}

impl Inelastic {
    /// Whether the shapes that were last sent were off by at most this part.
    pub(super) fn is_within(&self, error: f64) -> bool {
        (self.shapes.as_ref()).is_some_and(|shapes| shapes.hold_for(&self.by_band, error))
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
        self.survivals = survivals(prices, ACK);
        self.by_band = (offer.injection.sizes)
            .map(|size| size.map(|size| survivals(prices, size)).unwrap_or_default());
        let survivals = &self.by_band;
        self.shapes
            .take_if(|shapes| !shapes.hold_for(survivals, error));
        let shapes = (self.shapes).get_or_insert_with(|| Shapes::new(problem, offer, survivals));
        let has_acks = connections.acks.iter().any(|acks| !acks.is_empty());
        let sent = (has_acks || !shapes.hold_for(survivals, 0.0))
            .then(|| rates(problem, offer, connections, survivals, &self.survivals));
        for (queue, (load, shape)) in loads.iter_mut().zip(&shapes.shapes).enumerate() {
            let [streams, rate, stiffness] = sent
                .as_ref()
                .map_or([shape[0], 0.0, 0.0], |sent| sent[queue]);
            let streams = (streams + offer.admission.uneven_load(queue)).max(0.0);
            let per_rate = if shape[0] > 0.0 { 1.0 / shape[0] } else { 0.0 };
            load.streams = scaled(
                shape,
                if shape[0] > 0.0 {
                    streams / shape[0]
                } else {
                    0.0
                },
            )
            .into();
            load.sizes = (shapes.rates.each_ref())
                .map(|rates| rates.get(queue).map_or(0.0, |rate| rate * per_rate));
            load.acks = Acks { rate, stiffness };
            load.serialised = shapes.serialised[queue];
        }
        offer.added.add_to(loads);
    }
}

/// The part of the packets of one size that each queue lets through.
fn survivals(prices: &[Price], size: f64) -> Vec<f64> {
    let losses = prices.iter().map(|price| price.by_size().of(size));
    losses
        .map(|loss| if loss == 0.0 { 1.0 } else { (-loss).exp() })
        .collect()
}

/// For each queue: the inelastic rate offered, the rate of ACKs, and that rate over its round trips.
fn rates(
    problem: &Problem,
    offer: &Offer,
    connections: &Connections,
    by_band: &Survivals,
    of_acks: &[f64],
) -> Vec<[f64; 3]> {
    let send = |block, all: &mut [[f64; 3]]| {
        let (mut slots, mut alone) = (Vec::new(), Vec::new());
        for (lane, sinks) in problem.lanes(block, |_| true) {
            // For each band that the lane has: what each interface lets through of it, and of ACKs.
            let mut tables: [Vec<[f64; 2]>; MAX_BANDS] = Default::default();
            let mut sums = vec![[0.0; 3]; problem.network.interfaces().len()];
            for sink in sinks {
                let bands = offer.bands(&sink);
                let first = bands.first().map_or(0, |band| band.index);
                for index in bands.iter().map(|band| band.index).chain([first]) {
                    if tables[index].is_empty() {
                        let of_streams =
                            |queue: usize| by_band[index].get(queue).copied().unwrap_or(1.0);
                        tables[index] = lane
                            .queues()
                            .map(|queue| [of_streams(queue), of_acks[queue]])
                            .collect();
                    }
                }
                // The ACKs travel with the first band.
                match bands.first() {
                    Some(band) => offer.rates(&sink, band, &mut slots),
                    None => sink.clear(&mut slots),
                }
                for receiver in &sink.sink.receivers {
                    let Acks { rate, stiffness } = receiver.mirror.of(&connections.acks);
                    add(&mut slots[receiver.entry as usize], &[0.0, rate, stiffness]);
                }
                let table = &tables[first];
                sink.graph().push(&mut slots, |interface, load| {
                    add(&mut sums[interface.index()], &load);
                    let [streams, acks] = table[interface.index()];
                    [load[0] * streams, load[1] * acks, load[2] * acks]
                });
                for band in bands.iter().skip(1) {
                    offer.rates(&sink, band, &mut alone);
                    let table = &tables[band.index];
                    sink.graph().push(&mut alone, |interface, [rate]| {
                        sums[interface.index()][0] += rate;
                        [rate * table[interface.index()][0]]
                    });
                }
            }
            lane.queues()
                .zip(&sums)
                .for_each(|(queue, sum)| add(&mut all[queue], sum));
        }
    };
    problem.sum_blocks(send).0
}
