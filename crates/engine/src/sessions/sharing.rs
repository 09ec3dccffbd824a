//! What each link is offered by all four types of flow, and how its transfers fare as a result.

use flowplan_queueing::flow_level::{
    CallLoad, ClassMix, LongLived, QueueOutcome, SessionClass, SharedLink, SharedQueue,
    SharingModel,
};
use flowplan_topology::InterfaceId;
use rayon::prelude::*;

use super::Admission;
use super::transfer_paths::TransferRoute;
use crate::fixed_point::FixedPoint;
use crate::model::Share;
use crate::problem::{Problem, add};
use crate::{FlowResult, TransferModel};

/// The traffic of a solved scenario.
pub(super) struct Sharing<'a, Q> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) admission: &'a Admission,
    pub(super) solved: &'a FixedPoint<Q>,
    pub(super) paths: &'a [Vec<TransferRoute<'a>>],
    pub(super) results: &'a [FlowResult],
}

/// The elastic traffic of every queue.
pub(super) struct Elastic {
    mixes: Vec<ClassMix>,
    /// The load of the transfers, and what the packet level has left of it after its losses.
    loads: Vec<[f64; 2]>,
    long_lived: Vec<[f64; 3]>,
}

impl<Q: Sync> Sharing<'_, Q> {
    pub(super) fn elastic(&self) -> Elastic {
        Elastic {
            mixes: self.mixes(),
            loads: self.loads(),
            long_lived: self.long_lived(),
        }
    }

    /// How the transfers of every queue fare.
    pub(super) fn outcomes(&self, elastic: &Elastic, model: TransferModel) -> Vec<QueueOutcome> {
        let interfaces = (0..self.problem.network.interfaces().len())
            .into_par_iter()
            .map(InterfaceId::new);
        interfaces
            .flat_map_iter(|id| {
                let queues = self.problem.layout.queues(id);
                if elastic.mixes[queues.clone()]
                    .iter()
                    .all(|mix| mix.classes().is_empty())
                {
                    vec![QueueOutcome::Unused; queues.len()]
                } else {
                    self.by_colour(id, &self.link(id, elastic).transfers(sharing_model(model)))
                }
            })
            .collect()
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
            let mut streams = 0.0;
            for queue in colours.clone() {
                let own_calls = self.admission.call_load(queue);
                let [load, in_packets] = elastic.loads[queue];
                let transfers = scaled_to(elastic.mixes[queue].classes(), load);
                // Transfers whose paths are too many to list here still take their capacity.
                let unlisted = if transfers.is_empty() { load } else { 0.0 };
                let inelastic = self.solved.evaluation.loads[queue].inelastic();
                streams += unlisted + (inelastic - in_packets - own_calls.mean()).max(0.0);
                calls += own_calls.mean();
                add(&mut long_lived, &elastic.long_lived[queue]);
                transfers.into_iter().for_each(|class| mix.add(class));
                link.calls = link.calls.with(own_calls);
            }
            link.queues.push(SharedQueue {
                discipline: Share::new(self.problem, colours.start).discipline,
                streams,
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
        .map(|(station, load)| {
            [
                (station.rate / load.inelastic()).min(1.0),
                (-station.price.loss()).exp(),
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

    fn long_lived(&self) -> Vec<[f64; 3]> {
        let send = |block: usize, sums: &mut [[f64; 3]]| {
            let mut slots = Vec::new();
            for sink in self
                .problem
                .block(block)
                .filter(|sink| !sink.sink.senders.is_empty())
            {
                sink.clear(&mut slots);
                for sender in &sink.sink.senders {
                    let count = self.problem.growth
                        * f64::from(self.problem.network.flows()[sender.flow.index()].count);
                    let rate = self.results[sender.flow.index()].throughput_bps() / count;
                    add(
                        &mut slots[sender.entry as usize],
                        &LongLived::of(count, rate).0,
                    );
                }
                sink.graph().push(&mut slots, |interface, load| {
                    add(&mut sums[sink.lane.queue(interface)], &load);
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
