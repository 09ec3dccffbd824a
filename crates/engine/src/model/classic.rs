//! The published method: Hassan, Brun, Garcia and Gauchard, *Integration of Streaming and Elastic
//! Traffic: A Fixed Point Approach*.

use flowplan_queueing::Congestion;
use flowplan_queueing::classic::{FiniteQueue, JitterHop, PacketStream, finite_queue, path_jitter};
use flowplan_queueing::interface::Loss;
use flowplan_queueing::refined::{Source, StreamMix, TcpMix};
use flowplan_routing::PathTree;
use flowplan_topology::{Flow, Network, Traffic};
use rustc_hash::FxHashMap;

use super::{
    Bands, DataPrice, Load, LogLoad, MAX_BANDS, MIN_RTT, PacketModel, Passage, Price, Reply, Share,
    sizes_of, source,
};
use crate::FlowResult;
use crate::problem::RoutedSink;
use crate::routes::TcpPath;
use crate::{Figure, Metric};

/// The paper's `c`: the square of the window times the loss.
const SQUARE_ROOT_LAW: f64 = 2.0;
/// The paper's `beta`: the part of the lossiest queue's buffer that a round trip includes.
const BUFFER_IN_RTT: f64 = 0.9;
/// The loss that a queue counts as having once it has filled, so that its term fades in.
const LOSS_WHEN_FULL: f64 = 1e-9;
/// A queue that has filled counts as this much lossier than one with room.
const FILL_WEIGHT: f64 = 100.0;
/// The lossiest queue is picked by weights of this power of the loss, or the iteration would flip.
const SHARPNESS: i32 = 4;
/// The jitter formula needs a load below 1, and overestimates near it.
const JITTER_LOAD_WITH_TCP: f64 = 0.9;
const JITTER_LOAD: f64 = 0.97;
/// The iteration leaves a full queue within this part of its load, which counts from this fill on.
const SETTLING: f64 = 0.005;
const SETTLED_FILL: f64 = 0.01;
/// Beside less TCP than this part of a queue's rate, the time that it idles is rounding noise.
const MIN_TCP: f64 = 1e-6;
/// The paths over which the jitter of a flow is averaged.
const JITTER_PATHS: usize = 16;

/// The classic model of one network.
#[derive(Debug)]
pub(crate) struct Classic {
    bands: Bands,
}

/// An M^N/D^N/1/K queue at its equivalent rate.
#[derive(Clone, Debug, Default)]
pub(crate) struct Queue {
    packets: Vec<PacketStream>,
    rate: f64,
    places: f64,
    link_loss: f64,
    solved: FiniteQueue,
    /// `beta K` service times of a TCP packet; 0 without TCP.
    tcp_delay: f64,
    /// The load of the streams alone.
    stream_load: f64,
    jitter: JitterHop,
}

impl Classic {
    /// Keeps the smallest and the largest size, and those with the most traffic.
    pub(crate) fn new(network: &Network) -> Self {
        let mut rates: FxHashMap<u64, f64> = FxHashMap::default();
        for (id, flow) in network.flow_ids().zip(network.flows()) {
            if matches!(flow.traffic, Traffic::Tcp(_)) {
                continue;
            }
            let source = source(flow);
            for (size, part) in sizes_of(network, id, source.packet) {
                *rates.entry(size.to_bits()).or_default() +=
                    part * f64::from(flow.count) * source.rate;
            }
        }
        let (smallest, largest) = (rates.keys().min().copied(), rates.keys().max().copied());
        for size in smallest.into_iter().chain(largest) {
            rates.insert(size, f64::INFINITY);
        }
        let mut ranked: Vec<(u64, f64)> = rates.into_iter().collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        let mut sizes: Vec<f64> = ranked
            .iter()
            .take(MAX_BANDS)
            .map(|&(size, _)| f64::from_bits(size))
            .collect();
        sizes.sort_by(f64::total_cmp);
        Self {
            bands: Bands {
                sizes,
                keeps_packets: true,
            },
        }
    }

    fn packet_streams(&self, load: &Load, rate: f64) -> Vec<PacketStream> {
        let tcp = (load.tcp.packets, load.tcp.rate / load.tcp.packets);
        let streams = (load.sizes.iter().zip(&self.bands.sizes))
            .map(|(part, &size)| (part * load.streams.rate / size, size));
        let all = streams.chain([tcp]);
        let present = all.filter(|&(packets, _)| packets > 0.0);
        present
            .map(|(packets_per_second, size)| PacketStream {
                packets_per_second,
                service_time: size / rate,
            })
            .collect()
    }
}

/// A queue's weight in the choice of the lossiest, from 1 for a queue that has not started to fill.
fn weight(state: &Congestion) -> f64 {
    (1.0 + FILL_WEIGHT * (state.fill + state.overflow / LOSS_WHEN_FULL)).powi(SHARPNESS)
}

impl Queue {
    /// The same queue with all its arrivals scaled to this load.
    fn at_load(&self, load: f64) -> FiniteQueue {
        let factor = load / self.load();
        let scaled = |stream: &PacketStream| PacketStream {
            packets_per_second: factor * stream.packets_per_second,
            ..*stream
        };
        finite_queue(
            &self.packets.iter().map(scaled).collect::<Vec<_>>(),
            self.places,
        )
    }

    /// The queue at exactly the load that TCP's loss implies. The iteration only comes near that load,
    /// and the wait in a large buffer turns on its last digits.
    fn settled(&self, state: &Congestion) -> FiniteQueue {
        let actual = self.load();
        if self.tcp_delay <= 0.0 || state.fill <= 0.0 {
            return self.solved;
        }
        let carried = |load: f64| {
            (load - self.stream_load) / state.load
                + self.stream_load * (1.0 - self.at_load(load).loss)
        };
        let (mut low, mut high) = (
            (actual * (1.0 - SETTLING)).max(self.stream_load),
            actual * (1.0 + SETTLING),
        );
        for _ in 0..30 {
            let middle = 0.5 * (low + high);
            if carried(middle) < 1.0 {
                low = middle
            } else {
                high = middle
            }
        }
        self.at_load(actual + (state.fill / SETTLED_FILL).min(1.0) * (high - actual))
    }

    fn load(&self) -> f64 {
        self.packets
            .iter()
            .map(|stream| stream.packets_per_second * stream.service_time)
            .sum()
    }

    /// The streams' `-ln(1 - loss)`, which in deep overload only the load gives exactly.
    fn log_loss(solved: &FiniteQueue, load: f64) -> f64 {
        (-(-solved.loss.min(1.0 - 1e-9)).ln_1p()).max(load.ln())
    }
}

impl PacketModel for Classic {
    type Queue = Queue;

    const HAS_ACKS: bool = false;
    const HAS_TAIL: bool = false;
    const ADAPTIVE_STEP: bool = true;
    /// Loss also picks the queue whose wait counts in the round trip.
    const LOSS_EXPONENT: Option<f64> = None;

    fn bands(&self) -> &Bands {
        &self.bands
    }

    fn shape(&self, flow: &Flow) -> StreamMix {
        let mut source = Source {
            paced: false,
            on_off: None,
            ..source(flow)
        };
        if let Traffic::Transfers(transfers) = flow.traffic {
            source.rate = transfers.rate.0;
        }
        StreamMix::stream(&source)
    }

    fn reply(
        &self,
        path: &TcpPath,
        [log_loss, weights, weighted_delay, _]: DataPrice,
        _: [f64; 2],
    ) -> Reply {
        let connection = &path.connection;
        let (queueing, per_weight) = if weights > 0.0 {
            (weighted_delay / weights, 1.0 / weights)
        } else {
            (0.0, 0.0)
        };
        let rtt = (2.0 * path.propagation + path.extra_rtt)
            .max(path.transmission)
            .max(MIN_RTT)
            + queueing;
        let loss = (-(-log_loss).exp_m1()).max(f64::MIN_POSITIVE);
        let window = (SQUARE_ROOT_LAW / loss).sqrt().min(connection.max_window);
        let rate = connection.packet * window / rtt;
        let per_loss = if window < connection.max_window {
            0.5 * (1.0 - loss) / loss
        } else {
            0.0
        };
        Reply {
            mix: TcpMix {
                rate,
                packets: rate / connection.packet,
                stiffness: rate / rtt,
                exposure: rate,
                ..TcpMix::default()
            },
            data_slopes: [
                per_loss,
                -queueing * per_weight / rtt,
                per_weight / rtt,
                0.0,
            ],
            ack_slopes: [0.0; 2],
        }
    }

    fn queues(&self, _: f64, shares: &[Share], loads: &[Load], queues: &mut [Queue]) {
        for (queue, (share, load)) in queues.iter_mut().zip(shares.iter().zip(loads)) {
            let rate = share.rate();
            let packets = self.packet_streams(load, rate);
            let arrivals: f64 = packets.iter().map(|stream| stream.packets_per_second).sum();
            let places = 1.0
                + if arrivals > 0.0 {
                    share.places(load.total() / arrivals)
                } else {
                    0.0
                };
            let has_tcp = load.tcp.packets > 0.0;
            *queue = Queue {
                rate,
                places,
                link_loss: share.link.loss,
                solved: finite_queue(&packets, places),
                stream_load: load.streams.rate / rate,
                tcp_delay: if has_tcp {
                    BUFFER_IN_RTT * places * load.tcp.rate / load.tcp.packets / rate
                } else {
                    0.0
                },
                jitter: JitterHop::new(
                    &packets,
                    if has_tcp {
                        JITTER_LOAD_WITH_TCP
                    } else {
                        JITTER_LOAD
                    },
                ),
                packets,
            };
        }
    }

    /// TCP's loss `p` makes `tcp (1 - p) + streams (1 - P_K)` the queue's rate, so
    /// `1 - p = 1 - P_K + idle * rate / tcp`.
    fn log_load(&self, queue: &Queue, load: &Load, rate: f64) -> LogLoad {
        let (tcp, streams) = (load.tcp.rate, load.inelastic());
        if tcp <= 0.0 || streams <= 0.0 {
            return LogLoad::plain(load, rate);
        }
        let of = |tcp: f64, streams: f64| {
            let load = (tcp + streams) / rate;
            let passed = (-Queue::log_loss(&queue.at_load(load), load)).exp();
            -(passed + (1.0 - load * passed).max(0.0) * rate / (tcp + MIN_TCP * rate)).ln()
        };
        let (log_load, step) = (of(tcp, streams), 1e-6);
        LogLoad {
            value: log_load,
            per_tcp: (of(tcp * (1.0 + step), streams) - log_load) / (tcp * step),
            per_inelastic: (of(tcp, streams + step * (tcp + streams)) - log_load)
                / (step * (tcp + streams)),
        }
    }

    fn price(&self, queue: &Queue, state: &Congestion) -> Price {
        if queue.packets.is_empty() {
            return Price::default().with_link_loss(queue.link_loss);
        }
        let load = queue.load();
        let loss = Queue::log_loss(&queue.solved, load);
        if queue.tcp_delay <= 0.0 {
            return Price {
                flat_loss: loss,
                chance_loss: loss - load.ln().max(0.0),
                ..Price::default()
            }
            .with_link_loss(queue.link_loss);
        }
        // The load that its congestion implies: see `log_load`. It is the same at the solution, but
        // in a large buffer the streams' loss would swing with every residual of the load itself.
        let left = (1.0 - queue.stream_load * (-loss).exp()).max(0.0);
        let implied = queue.stream_load + state.load * left;
        let weight = weight(state);
        Price {
            tcp_loss: state.overload,
            loss_event_rate: weight,
            tcp_wait: weight * state.fill * queue.tcp_delay,
            flat_loss: Queue::log_loss(&queue.at_load(implied), implied),
            ..Price::default()
        }
        .with_link_loss(queue.link_loss)
    }

    /// The weights follow from the congestion alone, and an error in them picks another queue.
    fn meets(own: Price, foreseen: Price) -> Price {
        Price {
            loss_event_rate: own.loss_event_rate,
            tcp_wait: own.tcp_wait,
            ..foreseen
        }
    }

    fn passage(&self, queue: &Queue, state: &Congestion, _: f64) -> Passage {
        if queue.packets.is_empty() {
            return Passage {
                per_bit: 1.0 / queue.rate,
                ..Passage::default()
            };
        }
        let settled = queue.settled(state);
        Passage {
            tcp_loss: state.overload,
            loss: Loss::flat(Queue::log_loss(&queue.solved, queue.load())),
            wait: settled.wait,
            sojourn: settled.sojourn,
            ..Passage::default()
        }
    }

    /// The formula of Brun, Bockstal and Garcia does not add up over hops, so it needs the paths.
    fn path_jitter(
        &self,
        sink: &RoutedSink,
        queues: &[Queue],
        sources: &[Source],
        results: &mut [&mut FlowResult],
    ) {
        let entries: Vec<usize> = sink
            .sink
            .members
            .iter()
            .map(|member| member.entry as usize)
            .collect();
        let tree = PathTree::new(sink.graph(), &entries, JITTER_PATHS);
        let mut hops = Vec::new();
        for (position, (source, result)) in sources
            .iter()
            .zip(results)
            .enumerate()
            .filter(|(_, (_, result))| result.reachable())
        {
            let gap = (source.packet / source.rate).min(1e9);
            let mut jitter = 0.0;
            for end in tree.paths(position) {
                hops.clear();
                let crossed = tree
                    .interfaces(end.path)
                    .map(|interface| &queues[sink.aggregate.queue(interface)]);
                hops.extend(
                    crossed
                        .map(|queue| (queue.jitter, (gap - source.packet / queue.rate).max(0.0))),
                );
                jitter += end.share * path_jitter(&hops);
            }
            result.set(Metric::Jitter, Figure::Value(1e3 * jitter));
        }
    }
}
