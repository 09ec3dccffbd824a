//! What each link is offered by all four types of flow, and how its transfers fare as a result.

use std::ops::Range;

use flowplan_queueing::flow_level::{
    CallLoad, ClassMix, LongLived, QueueOutcome, SessionClass, SharedLink, SharedQueue,
    SharingModel,
};
use flowplan_topology::{InterfaceId, Tcp};
use rayon::prelude::*;

use super::Admission;
use super::episodes::{Contention, contention};
use super::transfer_paths::TransferRoute;
use crate::TransferModel;
use crate::fixed_point::FixedPoint;
use crate::model::{Share, TRANSFER_PACKET};
use crate::problem::{Problem, add};

/// The traffic of a solved scenario.
pub(super) struct Sharing<'a, Q> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) admission: &'a Admission,
    pub(super) solved: &'a FixedPoint<Q>,
    pub(super) paths: &'a [Vec<TransferRoute<'a>>],
}

/// The elastic traffic of every queue.
#[derive(Default)]
pub(super) struct Elastic {
    mixes: Vec<ClassMix>,
    /// The load of the transfers, and what the packet level has left of it after its losses.
    loads: Vec<[f64; 2]>,
    long_lived: Vec<[f64; 3]>,
    /// See [`Sharing::round_trips`].
    round_trips: Vec<[f64; 3]>,
}

impl Elastic {
    /// The load of a queue's transfers.
    pub(super) fn load(&self, queue: usize) -> f64 {
        self.loads[queue][0]
    }

    /// The mean round trip of the transfers of some queues.
    fn rtt(&self, queues: Range<usize>) -> f64 {
        let mut sums = [0.0; 3];
        (self.round_trips[queues].iter()).for_each(|own| add(&mut sums, own));
        sums[1] / sums[0].max(f64::MIN_POSITIVE)
    }
}

impl<Q: Sync> Sharing<'_, Q> {
    pub(super) fn elastic(&self) -> Elastic {
        Elastic {
            mixes: self.mixes(),
            loads: self.loads(),
            long_lived: self.long_lived(),
            round_trips: self.round_trips(),
        }
    }

    /// How the transfers of every queue fare by a model, and how they contend for it.
    pub(super) fn outcomes(
        &self,
        elastic: &Elastic,
        model: TransferModel,
    ) -> (Vec<QueueOutcome>, Vec<Option<Contention>>) {
        let layout = self.problem.layout;
        let interfaces = (0..self.problem.network.interfaces().len())
            .into_par_iter()
            .map(InterfaceId::new);
        interfaces
            .flat_map_iter(|id| {
                let mixes = &elastic.mixes[layout.queues(id)];
                if mixes.iter().all(|mix| mix.classes().is_empty()) {
                    return vec![(QueueOutcome::Unused, None); mixes.len()];
                }
                let link = self.link(id, elastic);
                // The packets' figures do not depend on the model that was chosen for the rates.
                let mut outcomes = link.transfers(SharingModel::Auto);
                let rtts = layout.colours(id).map(|colours| elastic.rtt(colours));
                let contention = contention(&link, &outcomes, rtts);
                if model != TransferModel::Auto {
                    outcomes = link.transfers(sharing_model(model));
                }
                let both = outcomes.into_iter().zip(contention.into_iter().map(Some));
                self.by_colour(id, &Vec::from_iter(both))
            })
            .unzip()
    }

    /// Gives each colour of an interface's queues what its queue has.
    fn by_colour<T: Clone>(&self, id: InterfaceId, of_queues: &[T]) -> Vec<T> {
        let queues = self.problem.layout.colours(id).zip(of_queues);
        queues
            .flat_map(|(colours, own)| colours.map(move |_| own.clone()))
            .collect()
    }

    /// An interface, with the colours of each queue together.
    pub(super) fn link(&self, id: InterfaceId, elastic: &Elastic) -> SharedLink {
        let capacity = self.problem.network.service_rate(id);
        let mut link = SharedLink {
            capacity: capacity.0,
            calls: CallLoad::default(),
            queues: Vec::new(),
        };
        for colours in self.problem.layout.colours(id) {
            let (mut mix, mut calls, mut long_lived) = (ClassMix::default(), 0.0, [0.0; 3]);
            let (mut streams, mut rigid) = (0.0, 0.0);
            for queue in colours.clone() {
                let own_calls = self.admission.call_load(queue);
                let [load, in_packets] = elastic.loads[queue];
                let transfers = scaled_to(elastic.mixes[queue].classes(), load);
                // Transfers whose paths are too many to list here still take their capacity.
                let unlisted = if transfers.is_empty() { load } else { 0.0 };
                let inelastic = self.solved.evaluation.loads[queue].inelastic();
                streams += unlisted + elastic.round_trips[queue][2];
                rigid += inelastic - in_packets;
                calls += own_calls.mean();
                add(&mut long_lived, &elastic.long_lived[queue]);
                transfers.into_iter().for_each(|class| mix.add(class));
                link.calls = link.calls.with(own_calls);
            }
            link.queues.push(SharedQueue {
                discipline: Share::new(self.problem, colours.start).discipline,
                streams: streams + (rigid - calls).max(0.0),
                calls,
                long_lived: LongLived(long_lived),
                transfers: mix.classes().to_vec(),
            });
        }
        link
    }

    /// The peak rates and sizes of each queue's transfers.
    fn mixes(&self) -> Vec<ClassMix> {
        super::gather_mixes(self.problem, |block, mixes| {
            for route in &self.paths[block] {
                for path in &route.paths {
                    let class = route.class(path);
                    route.queues(path).for_each(|queue| mixes[queue].add(class));
                }
            }
        })
    }

    /// TCP sends again what is lost, so only an overloaded queue lessens the load of those after it.
    fn loads(&self) -> Vec<[f64; 2]> {
        let passed: Vec<[f64; 2]> = (self
            .solved
            .evaluation
            .states
            .iter()
            .zip(&self.solved.evaluation.loads))
        .map(|(state, load)| {
            [
                (state.rate / load.inelastic()).min(1.0),
                (-state.price.loss()).exp(),
            ]
        })
        .collect();
        let send = |block: usize, sums: &mut [[f64; 2]]| {
            let mut slots = Vec::new();
            for route in &self.paths[block] {
                route.sink.clear(&mut slots);
                route
                    .senders
                    .iter()
                    .for_each(|sender| add(&mut slots[sender.entry], &[sender.offered.load; 2]));
                route.sink.graph().push(&mut slots, |interface, load| {
                    let queue = route.sink.lane.queue(interface);
                    add(&mut sums[queue], &load);
                    [load[0] * passed[queue][0], load[1] * passed[queue][1]]
                });
            }
        };
        self.problem.sum_blocks(send).0
    }

    /// For each queue: the load of the listed paths, that times their round trips, and the rate of
    /// the ACKs of transfers, which are taken to come back over the same links.
    fn round_trips(&self) -> Vec<[f64; 3]> {
        let acks_per_bit = Tcp::HEADER.0 / (2.0 * TRANSFER_PACKET.0);
        let send = |block: usize, sums: &mut [[f64; 3]]| {
            for route in &self.paths[block] {
                for path in &route.paths {
                    let load = route.class(path).load;
                    for id in route.tree.interfaces(path.path) {
                        add(
                            &mut sums[route.sink.lane.queue(id)],
                            &[load, load * path.rtt, 0.0],
                        );
                        sums[route.sink.lane.queue(id.reverse())][2] += load * acks_per_bit;
                    }
                }
            }
        };
        self.problem.sum_blocks(send).0
    }

    fn long_lived(&self) -> Vec<[f64; 3]> {
        let evaluation = &self.solved.evaluation;
        let send = |block: usize, sums: &mut [[f64; 3]]| {
            let (mut losses, mut sent) = (Vec::new(), Vec::new());
            let mut states = evaluation.connections.paths[block].iter();
            for sink in self.problem.block(block) {
                if sink.routes.tcp.is_empty() {
                    continue;
                }
                let (tree, queue) = (&sink.routes.tree, |id| sink.lane.queue(id));
                tree.pull(&mut losses, |id| {
                    [evaluation.states[queue(id)].price.tcp_loss]
                });
                sent.clear();
                sent.resize(losses.len(), [0.0; 3]);
                for (path, state) in sink.routes.tcp.iter().zip(&mut states) {
                    let (at, count) = (path.path as usize, self.problem.growth * path.count);
                    let rate = state.rate * (-losses[at][0]).exp() / count;
                    add(&mut sent[at], &LongLived::of(count, rate).0);
                }
                tree.push(&mut sent, |id, load| {
                    add(&mut sums[queue(id)], &load);
                    load
                });
            }
        };
        self.problem.sum_blocks(send).0
    }
}

/// The classes in proportion, with this total load.
fn scaled_to(classes: &[SessionClass], load: f64) -> Vec<SessionClass> {
    let listed: f64 = classes.iter().map(|class| class.load).sum();
    let part = |class: &SessionClass| {
        if listed > 0.0 {
            class.load / listed
        } else {
            1.0 / classes.len() as f64
        }
    };
    classes
        .iter()
        .map(|class| SessionClass {
            load: load * part(class),
            ..*class
        })
        .collect()
}

fn sharing_model(model: TransferModel) -> SharingModel {
    match model {
        TransferModel::Auto => SharingModel::Auto,
        TransferModel::QuasiStationary => SharingModel::QuasiStationary,
        TransferModel::ReducedRate => SharingModel::ReducedRate,
        TransferModel::SecondOrder => SharingModel::SecondOrder,
        TransferModel::Llq => SharingModel::Llq,
        TransferModel::LowerBound => SharingModel::LowerBound,
        TransferModel::UpperBound => SharingModel::UpperBound,
    }
}
