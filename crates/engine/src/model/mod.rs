//! What the fixed point asks of a packet-level model.

mod bands;
mod classic;
mod price;
mod refined;
mod share;

use flowplan_queueing::Congestion;
use flowplan_queueing::interface::{Link, Loss};
pub(crate) use flowplan_queueing::refined::AckMix as Acks;
use flowplan_queueing::refined::{
    Arrivals, Episodes, JitterCurve, Source, StreamMix, TailSum, TcpMix,
};
use flowplan_topology::{self as topology, Bytes, Flow, FlowId, Network, Traffic};

use crate::FlowResult;
use crate::problem::{RoutedSink, add, scaled};
use crate::routes::TcpPath;
use crate::sessions::Contention;

pub(crate) use bands::{Bands, MAX_BANDS};
pub(crate) use classic::Classic;
pub(crate) use price::{DataPrice, Price};
pub(crate) use refined::Refined;
pub(crate) use share::{Share, link};

/// A [`StreamMix`] as plain sums, for the graphs to add up. The first is the rate.
pub(crate) type Shape = [f64; StreamMix::LEN];

/// All that one queue is offered, with its link's overhead.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Load {
    pub(crate) streams: StreamMix,
    /// The part of their rate in each of the model's [`Bands`].
    pub(crate) sizes: [f64; MAX_BANDS],
    pub(crate) tcp: TcpMix,
    pub(crate) acks: Acks,
    /// How fast `tcp.rate` falls with each element of this queue's [`Price::data`].
    pub(crate) tcp_slopes: DataPrice,
    /// `tcp.rate` times the number of queues that it has come through.
    pub(crate) tcp_hops: f64,
    /// See [`tandem::positions`](crate::tandem::positions).
    pub(crate) tandem: u32,
    /// The parts of its streams that the links into its router bring, added in quadrature. Each is less
    /// as far as its link is the faster.
    pub(crate) serialised: f64,
}

impl Load {
    /// What the colours of one queue are offered together.
    pub(crate) fn merged(colours: &[Self]) -> Self {
        let rate: f64 = colours.iter().map(|own| own.streams.rate).sum();
        let (mut all, mut streams, mut tcp, mut acks) = (
            Self::default(),
            Shape::default(),
            [0.0; TcpMix::LEN],
            [0.0; Acks::LEN],
        );
        for own in colours {
            let part = if rate > 0.0 {
                own.streams.rate / rate
            } else {
                0.0
            };
            add(&mut streams, &own.streams.into());
            add(&mut tcp, &own.tcp.into());
            add(&mut acks, &own.acks.into());
            add(&mut all.sizes, &scaled(&own.sizes, part));
            all.tcp_hops += own.tcp_hops;
            all.serialised += part * own.serialised;
        }
        Self {
            streams: streams.into(),
            tcp: tcp.into(),
            acks: acks.into(),
            tandem: colours.iter().map(|own| own.tandem).min().unwrap_or(0),
            ..all
        }
    }

    /// As the refined model takes it.
    #[inline]
    pub(crate) fn arrivals(&self) -> Arrivals {
        Arrivals {
            streams: self.streams,
            sizes: std::array::from_fn(|band| self.sizes[band]),
            tcp: self.tcp,
            acks: self.acks,
        }
    }

    /// Adds a link's overhead to each packet.
    pub(crate) fn frame(&mut self, link: Link, bands: &Bands) {
        let (streams, tcp) = (link.frame_streams(&self.streams), link.frame_tcp(&self.tcp));
        if self.tcp.rate > 0.0 {
            let factor = tcp.rate / self.tcp.rate;
            self.tcp_slopes = self.tcp_slopes.map(|slope| factor * slope);
            self.tcp_hops *= factor;
        }
        (self.sizes.iter_mut().zip(&bands.sizes))
            .for_each(|(part, &size)| *part *= link.inflation(size));
        let all = self.sizes.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        self.sizes = self.sizes.map(|part| part / all);
        (self.streams, self.tcp, self.acks) = (streams, tcp, link.frame_acks(&self.acks));
    }

    /// The rate that takes the streams' loss.
    #[inline]
    pub(crate) fn inelastic(&self) -> f64 {
        self.streams.rate + self.acks.rate
    }

    /// Whether any of it answers congestion.
    #[inline]
    pub(crate) fn is_elastic(&self) -> bool {
        self.tcp.rate + self.acks.rate > 0.0
    }

    #[inline]
    pub(crate) fn total(&self) -> f64 {
        self.inelastic() + self.tcp.rate
    }
}

/// What one connection sends, and how fast the log of that rate falls with each sum of prices.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reply {
    pub(crate) mix: TcpMix,
    pub(crate) data_slopes: DataPrice,
    pub(crate) ack_slopes: [f64; 2],
}

/// The log of a queue's offered load, and its slopes in the rates offered.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LogLoad {
    pub(crate) value: f64,
    pub(crate) per_tcp: f64,
    pub(crate) per_inelastic: f64,
}

impl LogLoad {
    /// The plain load of a queue of this rate.
    #[inline]
    pub(crate) fn plain(load: &Load, rate: f64) -> Self {
        let offered = load.total().max(rate * 1e-12);
        Self {
            value: (offered / rate).ln(),
            per_tcp: 1.0 / offered,
            per_inelastic: 1.0 / offered,
        }
    }
}

/// How packets fare in a settled queue.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Passage {
    /// `-ln(1 - loss)` of TCP data.
    pub(crate) tcp_loss: f64,
    /// The part of that which takes packets at random.
    pub(crate) random_loss: f64,
    /// That of other packets.
    pub(crate) loss: Loss,
    /// The mean wait before transmission.
    pub(crate) wait: f64,
    /// A packet of `s` bits stays for `sojourn + s * per_bit`.
    pub(crate) sojourn: f64,
    pub(crate) per_bit: f64,
    pub(crate) tail: TailSum,
    pub(crate) jitter: JitterCurve,
    /// The rate that its connections lose while it runs empty, over the rate they keep.
    pub(crate) idling: f64,
}

impl Passage {
    /// The same with what transfers add. Their loss is charged to the flows afterwards.
    pub(crate) fn with(self, episodes: &Episodes) -> Self {
        Self {
            tcp_loss: self.tcp_loss + episodes.tcp_loss,
            wait: self.wait + episodes.wait,
            sojourn: self.sojourn + episodes.wait,
            tail: episodes.tail,
            jitter: episodes.jitter,
            idling: self.idling + episodes.idling,
            ..self
        }
    }
}

/// A packet-level model: the queue and the TCP connection that the fixed point couples.
pub(crate) trait PacketModel: Sync + Send {
    /// One queue with its traffic and service.
    type Queue: Clone + Default + Send + Sync;

    /// Whether ACKs are load, and delay their connections.
    const HAS_ACKS: bool;
    /// Whether it has a 99th percentile.
    const HAS_TAIL: bool;
    /// Whether a solve first tries the paper's adaptive step.
    const ADAPTIVE_STEP: bool;
    /// The power of its loss with which a connection's rate falls, if that is all its loss does to it.
    const LOSS_EXPONENT: Option<f64>;

    /// The packet sizes that it tells apart.
    fn bands(&self) -> &Bands;

    /// The shape of one stream or call of a flow, or of its transfers.
    fn shape(&self, flow: &Flow) -> StreamMix;

    /// One connection's answer to the sums of the prices on its path and on its ACKs' way back.
    fn reply(&self, path: &TcpPath, data: DataPrice, acks: [f64; 2]) -> Reply;

    /// The same for `count` connections, which a model may work out faster together.
    #[inline(always)]
    fn replies<'a>(
        &self,
        count: usize,
        ask: impl Fn(usize) -> (&'a TcpPath, DataPrice, [f64; 2]),
        mut take: impl FnMut(usize, Reply),
    ) {
        for index in 0..count {
            let (path, data, acks) = ask(index);
            take(index, self.reply(path, data, acks));
        }
    }

    /// Sets the queues of one interface, which share this `capacity`.
    fn queues(&self, capacity: f64, shares: &[Share], loads: &[Load], queues: &mut [Self::Queue]);

    /// The load that a queue's congestion must match, if it can carry `rate`.
    fn log_load(&self, queue: &Self::Queue, load: &Load, rate: f64) -> LogLoad;

    fn price(&self, queue: &Self::Queue, state: &Congestion) -> Price;

    /// The price that the traffic meets after a step, given the queue's `own` under the traffic before
    /// it, and that `foreseen` for the traffic after it.
    fn meets(_own: Price, foreseen: Price) -> Price {
        foreseen
    }

    fn passage(&self, queue: &Self::Queue, state: &Congestion, capacity: f64) -> Passage;

    /// What the transfers of its interface add to a queue's passage, if the model has that. The queue
    /// is one of these colours.
    fn episodes(
        &self,
        _: &Self::Queue,
        _: &[Self::Queue],
        _: &Congestion,
        _: &Contention,
    ) -> Option<Episodes> {
        None
    }

    /// The jitter of a flow's packets, if [`Passage::jitter`] does not hold it.
    fn path_jitter(
        &self,
        _sink: &RoutedSink,
        _queues: &[Self::Queue],
        _sources: &[Source],
        _results: &mut [&mut FlowResult],
    ) {
    }
}

/// The packets of one stream or call of a flow. Connections and transfers have no rate of their own.
#[inline]
pub(crate) fn source(flow: &Flow) -> Source {
    let steady = |rate: f64, packet: Bytes, paced| Source {
        rate,
        packet: packet.bits(),
        paced,
        on_off: None,
    };
    match flow.traffic {
        Traffic::Udp(stream) => Source {
            on_off: stream
                .bursts
                .map(|bursts| (bursts.on_time.0, bursts.off_time.0)),
            ..steady(
                stream.rate.0,
                stream.packet_size,
                stream.arrivals == topology::Arrivals::Constant,
            )
        },
        Traffic::Calls(calls) => steady(calls.rate.0, calls.packet_size, true),
        Traffic::Tcp(tcp) => steady(0.0, tcp.packet_size, false),
        Traffic::Transfers(transfers) => steady(
            transfers.peak_rate.unwrap_or(transfers.rate).0,
            TRANSFER_PACKET,
            false,
        ),
        _ => steady(0.0, TRANSFER_PACKET, false),
    }
}

/// The sizes of a flow's packets, whose mean is `packet`, each with its part of the rate.
#[inline]
pub(crate) fn sizes_of(
    network: &Network,
    flow: FlowId,
    packet: f64,
) -> impl Iterator<Item = (f64, f64)> {
    let mix = network
        .flow_packet_mix(flow)
        .map_or(&[][..], |mix| mix.sizes());
    let bits: f64 = mix.iter().map(|(size, share)| size.bits() * share).sum();
    let mixed = (mix.iter()).map(move |(size, share)| (size.bits(), size.bits() * share / bits));
    mixed.chain(mix.is_empty().then_some((packet, 1.0)))
}

/// The packet size that transfers are taken to use.
pub(crate) const TRANSFER_PACKET: Bytes = Bytes(1500.0);

/// The round trip of a connection that crosses no link and has no `extra_rtt`.
pub(crate) const MIN_RTT: f64 = 1e-6;
