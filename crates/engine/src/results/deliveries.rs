//! What long-lived TCP delivers, path by path.

use flowplan_queueing::refined::own_loss;

use super::Report;
use crate::fixed_point::{PathState, acks_per_bit};
use crate::model::{Load, PacketModel, Passage};
use crate::problem::add;

/// What the paths of one TCP flow deliver together.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Delivery {
    pub(super) sent: f64,
    pub(super) lost: f64,
    pub(super) delivered: f64,
    /// Delay times rate delivered.
    pub(super) delay: f64,
    pub(super) connections: f64,
    pub(super) acks: f64,
}

impl<M: PacketModel> Report<'_, M> {
    /// The TCP rate that each queue is offered, and what each sender delivers, block by block.
    pub(super) fn deliveries(&self) -> (Vec<[f64; 1]>, Vec<Vec<Delivery>>) {
        let of_queue = |(queue, (passage, load)): (usize, (&Passage, &Load))| {
            let overflow = passage.tcp_loss - passage.random_loss;
            let exposed = if load.tcp.exposure > 0.0 {
                overflow * load.tcp.rate / load.tcp.exposure
            } else {
                0.0
            };
            let random = passage.random_loss + self.link_loss(queue);
            [
                overflow,
                random,
                exposed,
                passage.sojourn,
                passage.per_bit,
                passage.idling,
            ]
        };
        let queues = self.passages.iter().zip(&self.solved.evaluation.loads);
        let per_queue: Vec<[f64; 6]> = queues.enumerate().map(of_queue).collect();
        let survivals: Vec<f64> = (per_queue.iter())
            .map(|[overflow, random, ..]| (-overflow - random).exp())
            .collect();
        self.problem.sum_blocks(|block, sums| {
            let (mut charged, mut sent, mut deliveries) = (Vec::new(), Vec::new(), Vec::new());
            let mut states = self.solved.evaluation.connections.paths[block].iter();
            for sink in self
                .problem
                .block(block)
                .filter(|sink| !sink.sink.senders.is_empty())
            {
                let (tree, first_sender) = (&sink.routes.tree, deliveries.len());
                tree.pull(&mut charged, |interface| {
                    per_queue[sink.aggregate.queue(interface)]
                });
                sent.clear();
                sent.resize(charged.len(), [0.0]);
                deliveries.resize(first_sender + sink.sink.senders.len(), Delivery::default());
                for (path, &PathState { rate, exposure, .. }) in
                    sink.routes.tcp.iter().zip(&mut states)
                {
                    let [overflow, random, exposed, sojourn, per_bit, idling] =
                        charged[path.path as usize];
                    let rate = rate / (1.0 + idling);
                    let delivered = rate * (-overflow - random).exp();
                    sent[path.path as usize][0] += rate;
                    let delivery = &mut deliveries[first_sender + path.sender as usize];
                    delivery.sent += rate;
                    delivery.lost -= rate
                        * (-random - own_loss(overflow, exposed * f64::from(exposure))).exp_m1();
                    delivery.delivered += delivered;
                    delivery.delay +=
                        delivered * (path.propagation + sojourn + per_bit * path.connection.packet);
                    delivery.connections += self.problem.growth * path.count;
                    delivery.acks += if M::HAS_ACKS {
                        delivered * acks_per_bit(path)
                    } else {
                        0.0
                    };
                }
                tree.push(&mut sent, |interface, load| {
                    let queue = sink.aggregate.queue(interface);
                    add(&mut sums[queue], &load);
                    [load[0] * survivals[queue]]
                });
            }
            deliveries
        })
    }
}
