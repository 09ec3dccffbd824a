//! Says where the ACKs of transfers, which return over the links of their data, make figures doubtful.

use flowplan_queueing::interface::ACK;
use flowplan_topology::{FlowId, InterfaceId, Traffic};

use super::Report;
use super::warnings::HEAVY_ACK_LOSS;
use crate::model::{PacketModel, link};

impl<M: PacketModel> Report<'_, M> {
    /// The transfers whose ACKs overload a queue, or are heavily lost in one.
    pub(super) fn transfers_losing_acks(&self) -> Vec<FlowId> {
        let solved = &self.solved.evaluation;
        self.acknowledged_through(|queue| {
            let inflation = link(self.problem.interface_of(queue)).inflation(ACK);
            let (load, acks) = (
                &solved.loads[queue],
                solved.feedback.added.acks(queue) * inflation,
            );
            let excess = load.inelastic() - load.streams.transfers - solved.states[queue].rate;
            (excess > 0.0 && excess <= acks)
                || self.passages[queue].loss.of(ACK) > -(-HEAVY_ACK_LOSS).ln_1p()
        })
    }

    /// The transfers over a link whose metric is another one on the way back.
    pub(super) fn transfers_on_asymmetric_links(&self) -> Vec<FlowId> {
        let metric = |id: InterfaceId| self.problem.network.interfaces()[id.index()].metric;
        self.acknowledged_through(|queue| {
            let back = self.problem.layout.reference(queue).interface;
            metric(back) != metric(back.reverse())
        })
    }

    /// The transfers whose ACKs cross a queue which `is_doubtful`.
    fn acknowledged_through(&self, is_doubtful: impl Fn(usize) -> bool) -> Vec<FlowId> {
        let added = &self.solved.evaluation.feedback.added;
        let marks: Vec<bool> = (0..self.passages.len())
            .map(|queue| added.acks(queue) > 0.0 && is_doubtful(queue))
            .collect();
        if !marks.contains(&true) {
            return Vec::new();
        }
        let all = self.problem.network.flows();
        let blocks = self.problem.map_blocks(|block| {
            let (mut slots, mut flows) = (Vec::new(), Vec::new());
            for sink in self.problem.block(block) {
                sink.graph().pull(&mut slots, |id: InterfaceId| {
                    [f64::from(marks[sink.aggregate.queue(id.reverse())])]
                });
                let marked = sink
                    .sink
                    .members
                    .iter()
                    .filter(|it| slots[it.entry as usize][0] > 0.0);
                flows.extend(marked.map(|it| it.flow));
            }
            flows
        });
        let mut flows = blocks.concat();
        flows.retain(|flow| matches!(all[flow.index()].traffic, Traffic::Transfers(_)));
        flows.sort_unstable();
        flows
    }
}
