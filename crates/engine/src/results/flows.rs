//! Each flow's figures, from the settled queues.

use flowplan_queueing::refined::Source;
use flowplan_topology::Traffic;
use rayon::prelude::*;

use super::Report;
use super::deliveries::Delivery;
use super::way::{Way, WayFinder};
use crate::model::{PacketModel, source};
use crate::problem::RoutedSink;
use crate::{Figure, FlowResult, Metric, Reach};

/// Buffers that serve one sink after another.
#[derive(Default)]
struct Scratch {
    ways: WayFinder,
    sources: Vec<Source>,
}

impl<M: PacketModel> Report<'_, M> {
    /// Every flow's packet-level figures.
    pub(super) fn flows(&self, crossings: &[Way], deliveries: &[Vec<Delivery>]) -> Vec<FlowResult> {
        let demand = self.problem.demand;
        let flows = (0..demand.sink_of.len())
            .into_par_iter()
            .with_min_len(1 << 16);
        let mut results: Vec<FlowResult> = flows.map(|_| FlowResult::new(Reach::CutOff)).collect();
        let mut of_sink: Vec<Vec<&mut FlowResult>> = demand
            .sinks
            .iter()
            .map(|sink| Vec::with_capacity(sink.members.len()))
            .collect();
        for (result, &sink) in results.iter_mut().zip(&demand.sink_of) {
            of_sink[sink as usize].push(result);
        }
        let mut of_sink = of_sink.into_iter();
        let of_block: Vec<Vec<_>> = demand
            .blocks
            .iter()
            .map(|block| of_sink.by_ref().take(block.len()).collect())
            .collect();
        of_block
            .into_par_iter()
            .enumerate()
            .with_max_len(1)
            .for_each(|(block, of_sink)| {
                let (mut scratch, mut deliveries) = (Scratch::default(), deliveries[block].iter());
                for (sink, mut results) in self
                    .problem
                    .block(block)
                    .zip(of_sink)
                    .filter(|(_, results)| !results.is_empty())
                {
                    scratch.ways.find(&sink, crossings);
                    self.sink_flows(&sink, &mut scratch, &mut deliveries, &mut results);
                }
            });
        results
    }

    #[inline(never)]
    fn sink_flows<'d>(
        &self,
        sink: &RoutedSink,
        Scratch { ways, sources }: &mut Scratch,
        deliveries: &mut impl Iterator<Item = &'d Delivery>,
        results: &mut [&mut FlowResult],
    ) {
        sources.clear();
        for ((member, steady), result) in sink
            .sink
            .members
            .iter()
            .zip(self.offer.steady(sink))
            .zip(&mut *results)
        {
            let (reach, way) = (
                sink.graph().reach(member.entry as usize),
                ways.from(member.entry as usize),
            );
            if let Some(steady) = steady.filter(|_| M::HAS_TAIL) {
                let gap = f64::from(steady.gap);
                let mut jitter = way.jitter.at(gap);
                if steady.paced {
                    jitter = jitter.min(way.jitter_bound(gap, steady.packet));
                }
                **result = self.flow(
                    reach,
                    way,
                    [self.offer.growth * steady.rate, steady.packet, jitter],
                    None,
                );
                continue;
            }
            let flow = &self.problem.network.flows()[member.flow.index()];
            let delivery = matches!(flow.traffic, Traffic::Tcp(_))
                .then(|| deliveries.next())
                .flatten();
            let (mut source, delivery) = (
                source(flow),
                delivery.filter(|delivery| delivery.delivered > 0.0),
            );
            if let Some(delivery) = delivery {
                source.rate = delivery.sent / delivery.connections;
            }
            let mut jitter = way.jitter.of(&source);
            if source.paced && source.on_off.is_none() {
                jitter = jitter.min(way.jitter_bound(source.gap(), source.packet));
            }
            let sent = [self.offer.rate(member.flow, flow), source.packet, jitter];
            **result = self.flow(reach, way, sent, delivery);
            sources.push(source);
        }
        self.model
            .path_jitter(sink, &self.solved.evaluation.queues, sources, results);
    }

    /// The figures of a flow from its rate, its packet size and its jitter, or from its delivery if it is TCP.
    #[inline(always)]
    fn flow(
        &self,
        reach: Reach,
        way: &Way,
        [offered, packet, jitter]: [f64; 3],
        delivery: Option<&Delivery>,
    ) -> FlowResult {
        let mut result = FlowResult::new(reach);
        if !reach.is_reachable() {
            return result;
        }
        let spread_delay = way.delay + way.per_bit * packet;
        let (throughput, loss, delay) = match delivery {
            Some(tcp) => (
                tcp.delivered,
                tcp.lost / tcp.sent,
                tcp.delay / tcp.delivered,
            ),
            None => (offered * way.survival, way.loss, spread_delay),
        };
        let with_tail = |seconds: f64| {
            if M::HAS_TAIL {
                Figure::Value(1e3 * seconds)
            } else {
                Figure::Undefined
            }
        };
        result.set(Metric::Throughput, Figure::Value(throughput));
        result.set(Metric::Loss, Figure::Value(loss.min(1.0)));
        result.set(Metric::Delay, Figure::Value(1e3 * delay));
        result.set(
            Metric::DelayP99,
            with_tail((spread_delay + way.reach()).max(delay)),
        );
        result.set(Metric::Jitter, with_tail(jitter));
        result.bottleneck = way
            .bottleneck()
            .map(|queue| self.problem.layout.reference(queue));
        result
    }
}
