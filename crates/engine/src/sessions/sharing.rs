//! What each link is offered by all four types of flow, and how its transfers fare as a result.

use std::ops::Range;

use flowplan_queueing::flow_level::{
    CallLoad, ClassMix, LongLived, QueueOutcome, SessionClass, SharedLink, SharedQueue,
    SharingModel,
};
use flowplan_topology::InterfaceId;
use rayon::prelude::*;

use super::Admission;
use super::episodes::{Contention, contention};
use super::transfer_paths::TransferRoute;
use crate::TransferModel;
use crate::fixed_point::FixedPoint;
use crate::model::Share;
use crate::problem::{Problem, add};

/// The traffic of a solved scenario.
pub(super) struct Sharing<'a, Q> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) admission: &'a Admission,
    pub(super) solved: &'a FixedPoint<Q>,
    /// See [`Feedback::loads`](super::Feedback::loads).
    pub(super) loads: &'a [f64],
    pub(super) paths: &'a [Vec<TransferRoute<'a>>],
}

/// The elastic traffic of every queue.
#[derive(Default)]
pub(super) struct Elastic {
    mixes: Vec<ClassMix>,
    long_lived: Vec<[f64; 3]>,
    /// See [`Sharing::round_trips`].
    round_trips: Vec<[f64; 2]>,
}

impl Elastic {
    /// The mean round trip of the transfers of some queues.
    fn rtt(&self, queues: Range<usize>) -> f64 {
        let mut sums = [0.0; 2];
        (self.round_trips[queues].iter()).for_each(|own| add(&mut sums, own));
        sums[1] / sums[0].max(f64::MIN_POSITIVE)
    }
}

impl<Q: Sync> Sharing<'_, Q> {
    pub(super) fn elastic(&self) -> Elastic {
        Elastic {
            mixes: self.mixes(),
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
        self.link_without(id, elastic, |_| false)
    }

    /// The same without the traffic of some colours.
    pub(super) fn link_without(
        &self,
        id: InterfaceId,
        elastic: &Elastic,
        is_left_out: impl Fn(usize) -> bool,
    ) -> SharedLink {
        let capacity = self.problem.network.service_rate(id);
        let mut link = SharedLink {
            capacity: capacity.0,
            calls: CallLoad::default(),
            queues: Vec::new(),
        };
        for colours in self.problem.layout.colours(id) {
            let (mut mix, mut calls, mut long_lived) = (ClassMix::default(), 0.0, [0.0; 3]);
            let (mut streams, mut rigid) = (0.0, 0.0);
            for queue in colours.clone().filter(|&it| !is_left_out(it)) {
                let own_calls = self.admission.call_load(queue);
                let load = self.load(queue);
                let transfers = scaled_to(elastic.mixes[queue].classes(), load);
                // Transfers whose paths are too many to list here still take their capacity.
                let unlisted = if transfers.is_empty() { load } else { 0.0 };
                let packets = &self.solved.evaluation.loads[queue];
                streams += unlisted;
                rigid += packets.inelastic() - packets.streams.transfers;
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

    /// What a queue's transfers take of it. Where a policer drops packets by chance, its bucket
    /// overflows at other times, and wastes as many tokens as sending them again takes.
    pub(super) fn load(&self, queue: usize) -> f64 {
        let load = self.loads.get(queue).copied().unwrap_or(0.0);
        if self.problem.queue(queue).police.is_none() {
            return load;
        }
        load * self.solved.evaluation.states[queue].price.chance_loss.exp()
    }

    /// For each queue: the load of the listed paths, and that times their round trips.
    fn round_trips(&self) -> Vec<[f64; 2]> {
        let send = |block: usize, sums: &mut [[f64; 2]]| {
            for route in &self.paths[block] {
                for path in &route.paths {
                    let load = route.class(path).load;
                    for queue in route.queues(path) {
                        add(&mut sums[queue], &[load, load * path.rtt]);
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
                let (tree, queue) = (&sink.routes.tree, |id| sink.aggregate.queue(id));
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

pub(super) fn sharing_model(model: TransferModel) -> SharingModel {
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
