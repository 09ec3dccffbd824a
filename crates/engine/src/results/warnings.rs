//! Says where the figures lie outside what the model was validated on.

use flowplan_routing::Reach;
use flowplan_topology::{FlowId, InterfaceId, Traffic};

use super::Report;
use crate::model::{Load, PacketModel, Passage, Share};
use crate::{FlowResult, Warning};

/// The packet simulations reach about this loss for TCP.
const HEAVY_TCP_LOSS: f64 = 0.15;
/// Beyond this loss of its ACKs, what a connection does depends on its timers.
pub(super) const HEAVY_ACK_LOSS: f64 = 0.3;
/// A queue that the others leave less than this part of its link is starved.
const STARVED: f64 = 0.01;
/// The packet simulations with TCP have at least this many packets of buffer.
const TINY_BUFFER: f64 = 8.0;
const OVERFILLED: f64 = 1.05;
/// Where two steady states were found, the direction without the wait had at least this load.
const NEARLY_FULL: f64 = 0.75;
/// A queue stands from this fill on.
const STANDING: f64 = 0.01;

impl<M: PacketModel> Report<'_, M> {
    pub(super) fn warnings(&self, results: &[FlowResult]) -> Vec<Warning> {
        let flows = self.problem.network.flows();
        let (mut fell_back, mut heavy_loss) = (Vec::new(), Vec::new());
        for (index, result) in results.iter().enumerate() {
            if result.reach == Reach::FellBack {
                fell_back.push(FlowId::new(index));
            }
            if result.loss() > HEAVY_TCP_LOSS
                && result.reachable()
                && matches!(flows[index].traffic, Traffic::Tcp(_))
            {
                heavy_loss.push(FlowId::new(index));
            }
        }
        let all = [
            (
                "pinned-path-broken",
                "the pinned path is broken, so the flow takes the shortest paths",
                fell_back,
            ),
            (
                "heavy-tcp-loss",
                "TCP loses over 15% of its packets, more than the model was validated for: timeouts rule, and its throughput is a rough figure",
                heavy_loss,
            ),
            (
                "heavy-ack-loss",
                "TCP loses over 30% of its ACKs on the way back, more than the model was validated for: its throughput may be far lower",
                self.losing_acks(),
            ),
            (
                "heavy-ack-loss",
                "the ACKs of transfers overload a queue on the way back, or over 30% of them are lost there: the transfers' throughput and rate may be far lower",
                self.transfers_losing_acks(),
            ),
            (
                "ack-path-assumed",
                "the ACKs of transfers are put on the links of their data, but a metric there differs by direction: if routing takes them another way, their load is on the wrong links, and the transfer rate is wrong",
                self.transfers_on_asymmetric_links(),
            ),
            (
                "starved-queue",
                "other queues, by their priority, guarantee or weight, leave the flow's queue under 1% of the link: its delay and throughput are rough figures",
                self.starved(),
            ),
            (
                "tcp-tiny-buffer",
                "TCP fills a queue of under 8 packets, fewer than the model was validated for: its throughput may be far lower",
                self.cramped(),
            ),
            (
                "tcp-split-by-ecmp",
                "ECMP splits a connection over several paths, and gives it more than one of them can carry: a real connection keeps to one, so pin it with `path` or raise `count`",
                self.split(),
            ),
            (
                "tcp-queue-either-way",
                "TCP all but fills weighted queues in both directions of a link, and the wait may stand in the other direction than is shown: one-way delays, and the shares of those queues, are rough figures",
                self.in_two_way_queues(),
            ),
            (
                "tcp-without-path",
                "TCP crosses no link and has no extra_rtt, so nothing limits its throughput: it is given for a round trip of 1 µs",
                self.unlimited(),
            ),
            (
                "poisson-assumed",
                "the SLA is judged with the traffic matrix as Poisson packets; as Internet traffic it would fill a queue on the path at times, so check with `--matrix internet`",
                self.relying_on_poisson(),
            ),
            (
                "heavy-transfer-load",
                "transfers take over 95% of what their queue can get, more than the model was validated for: a little more load changes every figure greatly",
                self.beside_heavy_transfers(),
            ),
            (
                "tcp-over-conditional-policer",
                "TCP is shown above the rate of a policer that acts under congestion: its own bursts can set the policer off, and hold it to that rate",
                self.over_conditional_policers(),
            ),
            (
                "policer-burst-raised",
                "a policer's burst is under two packets, and is solved as two: the loss may be far higher, and a real policer drops every packet that is larger than its burst",
                self.under_raised_bursts(),
            ),
            (
                "unmeasured-mix",
                "a congested queue on the path holds a mix that was never measured (transfers under WRED or beside policed TCP, or BBR anywhere but in one plain bottleneck): its figures are rough",
                self.in_unmeasured_queues(),
            ),
        ];
        let fast = self.beyond_measured_speed().map(|flows| (
            "beyond-measured-speed",
            "some links are faster than any that the model was validated on (10 Gbit/s; 100 Mbit/s for transfers, BBR and WRED): their queues are scaled by theory",
            flows,
        ));
        let present = all.into_iter().filter(|(.., flows)| !flows.is_empty());
        present
            .chain(fast)
            .map(|(code, message, flows)| Warning {
                code,
                message: message.to_owned(),
                flows,
            })
            .collect()
    }

    /// The flows for which the sum of `per_queue` over their way, or their ACKs', exceeds `limit`.
    pub(super) fn crossing(&self, per_queue: &[f64], limit: f64, acks: bool) -> Vec<FlowId> {
        if per_queue.iter().sum::<f64>() <= limit {
            return Vec::new();
        }
        let blocks = self.problem.map_blocks(|block| {
            let (mut slots, mut flows) = (Vec::new(), Vec::new());
            for sink in self
                .problem
                .block(block)
                .filter(|sink| !acks || !sink.sink.receivers.is_empty())
            {
                sink.graph().pull(&mut slots, |interface| {
                    [per_queue[sink.aggregate.queue(interface)]]
                });
                let mut check = |flow: FlowId, entry: u32| {
                    flows.extend((slots[entry as usize][0] > limit).then_some(flow))
                };
                if acks {
                    sink.sink
                        .receivers
                        .iter()
                        .for_each(|receiver| check(receiver.flow, receiver.entry));
                } else {
                    sink.sink
                        .members
                        .iter()
                        .for_each(|member| check(member.flow, member.entry));
                }
            }
            flows
        });
        // They are often most of the flows, which marks put in order faster than a sort.
        let mut is_listed = vec![false; self.problem.network.flows().len()];
        (blocks.iter().flatten()).for_each(|flow| is_listed[flow.index()] = true);
        let flows = self.problem.network.flow_ids();
        flows.filter(|flow| is_listed[flow.index()]).collect()
    }

    fn losing_acks(&self) -> Vec<FlowId> {
        let queues = self.passages.iter().zip(&self.solved.evaluation.loads);
        let losses: Vec<f64> = queues
            .map(|(passage, load)| {
                if load.acks.rate > 0.0 {
                    passage.loss.of(flowplan_queueing::interface::ACK)
                } else {
                    0.0
                }
            })
            .collect();
        self.crossing(&losses, -(-HEAVY_ACK_LOSS).ln_1p(), true)
    }

    fn starved(&self) -> Vec<FlowId> {
        let starved: Vec<f64> = (self.solved.evaluation.states.iter())
            .map(|state| f64::from(u8::from(state.left < STARVED)))
            .collect();
        self.crossing(&starved, 0.0, false)
    }

    /// The flows in a queue that could trade places with its twin in the other direction. Each one's
    /// ACKs wait in the other, so either state can be steady (Heusse and others, *Two-way TCP
    /// Connections: Old Problem, New Insight*, 2011).
    fn in_two_way_queues(&self) -> Vec<FlowId> {
        let (layout, solved) = (self.problem.layout, &self.solved.evaluation);
        let has_tcp = |queue: &usize| solved.loads[*queue].tcp.rate > 0.0;
        let is_nearly_full = |queue: usize| {
            let beside = layout.queues(layout.reference(queue).interface);
            has_tcp(&queue)
                && solved.loads[queue].total() > NEARLY_FULL * solved.states[queue].rate
                && beside.filter(has_tcp).count() > 1
        };
        let stands = |queue: usize| solved.states[queue].congestion.fill > STANDING;
        self.crossing_any(|queue| {
            let own = layout.reference(queue);
            let mut twins = (layout.queues(own.interface.reverse()))
                .filter(|&twin| layout.reference(twin).queue == own.queue);
            M::HAS_ACKS
                && is_nearly_full(queue)
                && twins.any(|twin| is_nearly_full(twin) && stands(twin) != stands(queue))
        })
    }

    /// The TCP flows that lose packets in a queue with next to no buffer.
    fn cramped(&self) -> Vec<FlowId> {
        let network = self.problem.network;
        let is_cramped = |(number, (passage, load)): (usize, (&Passage, &Load))| {
            if load.tcp.packets <= 0.0 || passage.tcp_loss < 1e-9 {
                return 0.0;
            }
            let places = Share::new(self.problem, number).places(load.tcp.rate / load.tcp.packets);
            f64::from(u8::from(places < TINY_BUFFER))
        };
        let cramped: Vec<f64> = self
            .passages
            .iter()
            .zip(&self.solved.evaluation.loads)
            .enumerate()
            .map(is_cramped)
            .collect();
        let mut flows = self.crossing(&cramped, 0.0, false);
        flows.retain(|flow| matches!(network.flows()[flow.index()].traffic, Traffic::Tcp(_)));
        flows
    }

    /// The flows with a fraction of a connection on a path that a whole one, at that rate, would overfill.
    fn split(&self) -> Vec<FlowId> {
        let interfaces = self.problem.network.interfaces();
        let blocks = self.problem.map_blocks(|block| {
            let (mut states, mut flows) = (
                self.solved.evaluation.connections.paths[block].iter(),
                Vec::new(),
            );
            for sink in self.problem.block(block) {
                for (path, state) in sink.routes.tcp.iter().zip(&mut states) {
                    let rate = state.rate / (self.problem.growth * path.count);
                    let overfills = |interface: InterfaceId| {
                        rate > OVERFILLED * interfaces[interface.index()].capacity.0
                    };
                    // The transmission time sums over the path, so this first test spares nearly all the walks.
                    if path.count < 1.0
                        && rate * path.transmission > path.connection.packet
                        && sink.routes.tree.interfaces(path.path).any(overfills)
                    {
                        flows.push(sink.sink.senders[path.sender as usize].flow);
                    }
                }
            }
            flows
        });
        let mut flows = blocks.concat();
        flows.sort_unstable();
        flows.dedup();
        flows
    }

    fn unlimited(&self) -> Vec<FlowId> {
        let sinks =
            (0..self.problem.demand.blocks.len()).flat_map(|block| self.problem.block(block));
        let mut flows: Vec<FlowId> = sinks
            .flat_map(|sink| {
                let local = sink
                    .routes
                    .tcp
                    .iter()
                    .filter(|path| path.path == 0 && path.extra_rtt <= 0.0);
                local.map(move |path| sink.sink.senders[path.sender as usize].flow)
            })
            .collect();
        flows.sort_unstable();
        flows
    }
}
