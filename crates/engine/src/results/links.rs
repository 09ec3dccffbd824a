//! Each interface's figures, from the settled queues.

use std::ops::Range;

use flowplan_queueing::interface::{ACK, FULL_PACKET};
use flowplan_topology::InterfaceId;

use super::Report;
use super::deliveries::Delivery;
use crate::model::{Load, PacketModel, Passage, link};
use crate::problem::{add, scaled};
use crate::{InterfaceResult, QueueResult};

/// What a queue is offered besides TCP data, with its link's overhead.
#[derive(Clone, Copy)]
struct Inelastic {
    offered: f64,
    /// The parts of that which it drops and sends. Each is exact when small.
    dropped: f64,
    sent: f64,
    /// Before any loss.
    demand: f64,
}

impl<M: PacketModel> Report<'_, M> {
    fn inelastic(&self, deliveries: &[Vec<Delivery>]) -> Vec<Inelastic> {
        let loads = &self.solved.evaluation.loads;
        let lossless = (self.passages.iter()).all(|passage| passage.loss.of(FULL_PACKET) < 1e-16)
            && self.solved.state.is_lossless();
        if lossless && !self.problem.demand.has_tcp && !self.offer.injection.has_calls() {
            let of = |(queue, load): (usize, &Load)| {
                let added: f64 = self.added(queue).map(|(_, rate)| rate).sum();
                Inelastic {
                    offered: load.streams.rate,
                    dropped: 0.0,
                    sent: load.streams.rate,
                    demand: (load.streams.rate - added).max(0.0),
                }
            };
            return loads.iter().enumerate().map(of).collect();
        }
        // For packets of a size: the parts that each queue drops and sends, and what crosses its link.
        let fates = |size: f64| -> Vec<[f64; 3]> {
            let fate = |(queue, passage): (usize, &Passage)| {
                let loss = passage.loss.of(size);
                [
                    -(-loss).exp_m1(),
                    (-loss).exp(),
                    (-loss - self.link_loss(queue)).exp(),
                ]
            };
            self.passages.iter().enumerate().map(fate).collect()
        };
        let sizes = self.offer.injection.sizes;
        let (of_bands, of_acks) = (
            sizes.map(|size| size.map(fates).unwrap_or_default()),
            fates(ACK),
        );
        let links: Vec<_> = (0..loads.len())
            .map(|queue| link(self.problem.interface_of(queue)))
            .collect();
        let send = |block, sums: &mut [[f64; 4]]| {
            let mut slots: Vec<[f64; 2]> = Vec::new();
            for sink in self.problem.block(block) {
                let mut push = |slots: &mut [[f64; 2]],
                                fates: &[[f64; 3]],
                                inflation: &dyn Fn(usize) -> f64| {
                    sink.graph().push(slots, |interface, [rate, demand]| {
                        let queue = sink.aggregate.queue(interface);
                        let [dropped, sent, crossed] = fates[queue];
                        let factor = if links[queue].overhead > 0.0 {
                            inflation(queue)
                        } else {
                            1.0
                        };
                        add(
                            &mut sums[queue],
                            &scaled(&[rate, rate * dropped, rate * sent, demand], factor),
                        );
                        [rate * crossed, demand]
                    });
                };
                for band in self.offer.bands(&sink) {
                    self.offer.rates(&sink, band, &mut slots);
                    slots.iter_mut().for_each(|slot| slot[1] = slot[0]);
                    (self.offer).add_refused(self.problem.network, band, &mut slots, 1);
                    let size = sizes[band.index].unwrap_or(FULL_PACKET);
                    push(&mut slots, &of_bands[band.index], &|queue| {
                        self.inflation(queue, size)
                    });
                }
                if !sink.sink.receivers.is_empty() {
                    sink.clear(&mut slots);
                    for receiver in &sink.sink.receivers {
                        slots[receiver.entry as usize][0] += receiver.mirror.of(deliveries).acks;
                    }
                    push(&mut slots, &of_acks, &|queue| links[queue].inflation(ACK));
                }
            }
        };
        let sums = self.problem.sum_blocks(send).0.into_iter().enumerate();
        let with_the_rest = |(queue, [even, dropped, sent, demand]): (usize, [f64; 4])| {
            let offered = (even + self.offer.admission.uneven_load(queue)).max(0.0);
            let factor = if even > 0.0 { offered / even } else { 0.0 };
            let mut all = Inelastic {
                offered,
                dropped: factor * dropped,
                sent: factor * sent,
                demand,
            };
            for (size, rate) in self.added(queue) {
                let loss = self.passages[queue].loss.of(size);
                all.offered += rate;
                all.dropped -= rate * (-loss).exp_m1();
                all.sent += rate * (-loss).exp();
            }
            all
        };
        sums.map(with_the_rest).collect()
    }

    /// What transfers add to a queue, band by band: the size, and the rate with the link's overhead.
    fn added(&self, queue: usize) -> impl Iterator<Item = (f64, f64)> {
        self.solved
            .evaluation
            .feedback
            .added
            .by_band(queue)
            .map(move |(band, rate)| {
                let size = self.model.bands().sizes[band];
                match link(self.problem.interface_of(queue)).overhead {
                    0.0 => (size, rate),
                    _ => (size, rate * self.inflation(queue, size)),
                }
            })
    }

    /// What the streams of one band take of a queue's link, over their rate. Sizes between the bands
    /// have less overhead than their two parts, so all are scaled to what the queue was offered.
    fn inflation(&self, queue: usize, size: f64) -> f64 {
        let (link, load) = (
            link(self.problem.interface_of(queue)),
            &self.solved.evaluation.loads[queue],
        );
        let bands = load.sizes.iter().zip(&self.model.bands().sizes);
        let payload: f64 = bands.map(|(part, &size)| part / link.inflation(size)).sum();
        let exact = link.inflation_of_framed(load.streams.rate, load.streams.packets);
        link.inflation(size) * if payload > 0.0 { exact * payload } else { 1.0 }
    }

    /// Every interface's figures; `None` where it is down.
    pub(super) fn interfaces(
        &self,
        tcp: &[[f64; 1]],
        deliveries: &[Vec<Delivery>],
    ) -> Vec<Option<InterfaceResult>> {
        let others = self.inelastic(deliveries);
        let queue = |colours: Range<usize>| {
            let (mut all, mut waited) = (QueueResult::default(), 0.0);
            for queue in colours {
                let (passage, other, mix) = (
                    &self.passages[queue],
                    others[queue],
                    &self.solved.evaluation.loads[queue].tcp,
                );
                let link = link(self.problem.interface_of(queue));
                let tcp = tcp[queue][0] * link.inflation_of_framed(mix.rate, mix.packets);
                let carried = tcp * (-passage.tcp_loss).exp() + other.sent;
                all.demand_bps += other.demand;
                all.offered_bps += tcp + other.offered;
                all.carried_bps += carried;
                all.loss += other.dropped - tcp * (-passage.tcp_loss).exp_m1();
                waited += carried * passage.wait;
            }
            if all.carried_bps > 0.0 {
                all.wait_ms = 1e3 * waited / all.carried_bps;
            }
            if all.offered_bps > 0.0 {
                all.loss /= all.offered_bps;
            }
            all
        };
        let interface = |id: InterfaceId| {
            let (capacity, range) = (
                self.problem.network.interfaces()[id.index()].capacity.0,
                self.problem.layout.queues(id),
            );
            let mut queues =
                vec![QueueResult::default(); self.problem.network.policy_of(id).queues.len()];
            for colours in self.problem.layout.colours(id) {
                queues[self.problem.layout.reference(colours.start).queue as usize] =
                    queue(colours.clone());
            }
            let most = self.problem.network.service_rate(id).0;
            let sent: f64 = queues.iter().map(|queue| queue.carried_bps).sum();
            // A residual within the tolerance must not show as a link that carries more than it can.
            if sent > most && self.solved.unconverged.is_empty() {
                queues
                    .iter_mut()
                    .for_each(|queue| queue.carried_bps *= most / sent);
            }
            let carried_bps = if self.solved.unconverged.is_empty() {
                sent.min(most)
            } else {
                sent
            };
            InterfaceResult {
                demand_bps: others[range].iter().map(|other| other.demand).sum(),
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
