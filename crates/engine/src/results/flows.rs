//! Each flow's figures, from the settled queues.

use flowplan_queueing::refined::Source;
use flowplan_topology::{FlowId, PacketMix, Traffic};
use rayon::prelude::*;

use super::Report;
use super::deliveries::Delivery;
use super::way::{Way, WayFinder};
use crate::model::{MAX_BANDS, PacketModel, sizes_of, source};
use crate::problem::RoutedSink;
use crate::{Figure, FlowResult, Metric, Reach};

/// Buffers that serve one sink after another.
#[derive(Default)]
struct Scratch {
    ways: Ways,
    sources: Vec<Source>,
}

/// The ways to one sink, for each band that has been asked for.
#[derive(Default)]
struct Ways {
    finders: [WayFinder; MAX_BANDS],
    is_found: [bool; MAX_BANDS],
}

impl<M: PacketModel> Report<'_, M> {
    /// Every flow's packet-level figures.
    pub(super) fn flows(&self, deliveries: &[Vec<Delivery>]) -> Vec<FlowResult> {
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
                    scratch.ways.is_found = Default::default();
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
            let entry = member.entry as usize;
            let (reach, mut mixed) = (sink.graph().reach(entry), None);
            if let Some(steady) = steady.filter(|_| M::HAS_TAIL) {
                let way = self.way(sink, ways, entry, steady.packet, &mut mixed);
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
            let mix = self.problem.network.flow_packet_mix(member.flow);
            let way = match mix {
                Some(mix) => mixed.insert(self.way_of_mix(sink, ways, entry, member.flow, mix)),
                None => self.way(sink, ways, entry, source.packet, &mut mixed),
            };
            let mut jitter = way.jitter.of(&source);
            if let Some(mix) = mix {
                let difference =
                    mix.mean_of(|one| mix.mean_of(|next| (next.bits() - one.bits()).abs()));
                jitter = jitter.hypot(way.per_bit * difference);
            } else if source.paced && source.on_off.is_none() {
                jitter = jitter.min(way.jitter_bound(source.gap(), source.packet));
            }
            let sent = [self.offer.rate(member.flow, flow), source.packet, jitter];
            **result = self.flow(reach, way, sent, delivery);
            sources.push(source);
        }
        self.model
            .path_jitter(sink, &self.solved.evaluation.queues, sources, results);
    }

    /// The way of packets of one size from an entry. `mixed` is room for one between two bands.
    #[inline(always)]
    fn way<'w>(
        &self,
        sink: &RoutedSink,
        ways: &'w mut Ways,
        entry: usize,
        packet: f64,
        mixed: &'w mut Option<Way>,
    ) -> &'w Way {
        let mut find = |band: usize| {
            if !std::mem::replace(&mut ways.is_found[band], true) {
                ways.finders[band].find(sink, self.crossings(band));
            }
            band
        };
        if self.is_flat {
            find(0);
            return ways.finders[0].from(entry);
        }
        let mut bands = self
            .model
            .bands()
            .of(packet)
            .map(|(band, part)| (find(band), part));
        let (main, other) = (bands.next().map_or(0, |(band, _)| band), bands.next());
        let way = ways.finders[main].from(entry);
        let Some((band, part)) = other else {
            return way;
        };
        let other = ways.finders[band].from(entry);
        mixed.insert(Way {
            loss: way.loss + part * (other.loss - way.loss),
            survival: way.survival + part * (other.survival - way.survival),
            ..*way
        })
    }

    /// The way of a mix of sizes. Its loss is that of its packets, and its survival that of its bits.
    fn way_of_mix(
        &self,
        sink: &RoutedSink,
        ways: &mut Ways,
        entry: usize,
        flow: FlowId,
        mix: &PacketMix,
    ) -> Way {
        let mean = mix.mean().bits();
        let mut way = Way {
            loss: 0.0,
            survival: 0.0,
            ..*self.way(sink, ways, entry, mean, &mut None)
        };
        for (size, part) in sizes_of(self.problem.network, flow, mean) {
            let Way { loss, survival, .. } = *self.way(sink, ways, entry, size, &mut None);
            way.loss += part * mean / size * loss;
            way.survival += part * survival;
        }
        // The largest packets that are over a hundredth of all take longest to send.
        let is_common = |&size: &f64| mix.mean_of(|other| f64::from(other.bits() >= size)) > 0.01;
        let large = (mix
            .sizes()
            .iter()
            .map(|(size, _)| size.bits())
            .filter(is_common))
        .fold(mean, f64::max);
        way.detour += way.reach().hypot(way.per_bit * (large - mean)) - way.reach();
        way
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
