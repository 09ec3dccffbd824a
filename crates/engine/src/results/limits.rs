//! Finds the flows whose figures meet a known limit of the model (`docs/model.md`, "Limits").

use flowplan_queueing::interface::ACK;
use flowplan_topology::{FlowId, PoliceWhen};

use super::Report;
use crate::model::{PacketModel, Share};

impl<M: PacketModel> Report<'_, M> {
    /// The colours of the queue that this one belongs to, itself among them.
    fn colours(&self, queue: usize) -> impl Iterator<Item = usize> {
        let layout = self.problem.layout;
        let at = layout.reference(queue);
        (layout.queues(at.interface)).filter(move |&it| layout.reference(it).queue == at.queue)
    }

    fn offered(&self, queue: usize) -> f64 {
        self.solved.evaluation.loads[queue].total()
    }

    /// How far a queue is offered more than the rate of its conditional policer; 0 without one.
    pub(super) fn borrowing(&self, queue: usize) -> f64 {
        let settings = self.problem.queue(queue);
        match settings.police {
            Some(limit) if settings.police_when == PoliceWhen::Congested => {
                let offered: f64 = self.colours(queue).map(|it| self.offered(it)).sum();
                offered - limit.on(self.problem.service_rate(queue)).0
            }
            _ => 0.0,
        }
    }

    /// The flows through a policer whose bucket is solved as deeper than its `burst`.
    pub(super) fn under_raised_bursts(&self) -> Vec<FlowId> {
        self.crossing_any(|queue| {
            if self.problem.queue(queue).police.is_none() {
                return false;
            }
            let (mut rate, mut packets) = (0.0, 0.0);
            for colour in self.colours(queue) {
                let load = &self.solved.evaluation.loads[colour];
                rate += load.total();
                packets += load.streams.packets + load.tcp.packets + load.acks.rate / ACK;
            }
            // The margin is for the rounding of the mean, at a burst of just the least depth.
            let policer = Share::new(self.problem, queue).discipline.policer;
            packets > 0.0 && policer.is_some_and(|it| it.depth(rate / packets) > 1.001 * it.burst)
        })
    }
}
