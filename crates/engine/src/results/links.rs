//! Each interface's figures, from the settled queues.

use flowplan_topology::InterfaceId;

use super::Report;
use super::deliveries::Delivery;
use super::way::Way;
use crate::model::PacketModel;
use crate::problem::add;
use crate::{InterfaceResult, QueueResult};

impl<M: PacketModel> Report<'_, M> {
    /// For each queue: the rate that it is offered besides TCP data, and its demand before any loss.
    fn other_loads(&self, crossings: &[Way], deliveries: &[Vec<Delivery>]) -> Vec<[f64; 2]> {
        let lossless = crossings.iter().all(|crossing| crossing.survival == 1.0)
            && self.solved.state.is_lossless();
        if lossless && !self.problem.demand.has_tcp && !self.offer.injection.has_calls() {
            return self
                .solved
                .evaluation
                .loads
                .iter()
                .map(|load| [load.streams[0]; 2])
                .collect();
        }
        let survivals: Vec<f64> = crossings.iter().map(|crossing| crossing.survival).collect();
        let send = |block, sums: &mut [[f64; 2]]| {
            let mut slots: Vec<[f64; 2]> = Vec::new();
            for sink in self.problem.block(block) {
                self.offer.rates(&sink, &mut slots);
                slots.iter_mut().for_each(|slot| slot[1] = slot[0]);
                self.offer
                    .add_refused(self.problem.network, &sink, &mut slots, 1);
                for receiver in &sink.sink.receivers {
                    slots[receiver.entry as usize][0] += receiver.mirror.of(deliveries).acks;
                }
                sink.graph().push(&mut slots, |interface, load| {
                    let queue = sink.lane.queue(interface);
                    add(&mut sums[queue], &load);
                    [load[0] * survivals[queue], load[1]]
                });
            }
        };
        let mut loads = self.problem.sum_blocks(send).0;
        for (queue, [rate, _]) in loads.iter_mut().enumerate() {
            *rate = (*rate + self.offer.admission.uneven_load(queue)).max(0.0);
        }
        loads
    }

    /// Every interface's figures; `None` where it is down.
    pub(super) fn interfaces(
        &self,
        crossings: &[Way],
        tcp: &[[f64; 1]],
        deliveries: &[Vec<Delivery>],
    ) -> Vec<Option<InterfaceResult>> {
        let others = self.other_loads(crossings, deliveries);
        let queue = |queue: usize| {
            let (passage, [tcp], [other, demand_bps]) =
                (&self.passages[queue], tcp[queue], others[queue]);
            let tcp_loss = -(-passage.tcp_hazard).exp_m1();
            let offered = tcp + other;
            QueueResult {
                demand_bps,
                offered_bps: offered,
                carried_bps: tcp * (-passage.tcp_hazard).exp() + other * crossings[queue].survival,
                loss: if offered > 0.0 {
                    (tcp * tcp_loss + other * crossings[queue].loss) / offered
                } else {
                    0.0
                },
                wait_ms: if offered > 0.0 {
                    1e3 * passage.wait
                } else {
                    0.0
                },
            }
        };
        let interface = |id: InterfaceId| {
            let (capacity, range) = (
                self.problem.network.interfaces()[id.index()].capacity.0,
                self.problem.layout.queues(id),
            );
            let mut queues =
                vec![QueueResult::default(); self.problem.network.policy_of(id).queues.len()];
            for number in range.clone() {
                queues[self.problem.layout.reference(number).queue as usize] = queue(number);
            }
            let sent: f64 = queues.iter().map(|queue| queue.carried_bps).sum();
            // A residual within the tolerance must not show as a link that carries more than it can.
            if sent > capacity && self.solved.unconverged.is_empty() {
                queues
                    .iter_mut()
                    .for_each(|queue| queue.carried_bps *= capacity / sent);
            }
            let carried_bps = if self.solved.unconverged.is_empty() {
                sent.min(capacity)
            } else {
                sent
            };
            InterfaceResult {
                demand_bps: others[range].iter().map(|[_, demand]| demand).sum(),
                carried_bps,
                utilization: carried_bps / capacity,
                queues,
            }
        };
        let outage = self.problem.routes.graph.outage();
        let ids = (0..self.problem.network.interfaces().len()).map(InterfaceId::new);
        ids.map(|id| (!outage.has_interface(id)).then(|| interface(id)))
            .collect()
    }
}
