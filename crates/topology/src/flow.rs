//! Flows, and the kinds of traffic.

use crate::{BitRate, Bytes, ClassId, NodeId, Seconds};

/// Traffic from one router to another. Its name, path and SLA come from the [`Network`](crate::Network).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flow {
    /// Where it enters.
    pub from: NodeId,
    /// Where it leaves; may equal `from`.
    pub to: NodeId,
    /// The class that picks its queue at each hop.
    pub class: ClassId,
    /// How many streams or connections it holds, at least 1. It multiplies the offered load of
    /// calls and transfers.
    pub count: u32,
    /// What each of them sends.
    pub traffic: Traffic,
}

impl Flow {
    /// A flow of count 1 in the class `default`.
    pub fn new(from: NodeId, to: NodeId, traffic: Traffic) -> Self {
        Self {
            from,
            to,
            class: ClassId::DEFAULT,
            count: 1,
            traffic,
        }
    }

    /// The load that it offers before any loss or blocking. TCP takes what it gets, and offers none.
    #[inline]
    pub fn demand(&self) -> BitRate {
        let each = match &self.traffic {
            Traffic::Udp(stream) => stream.rate.0,
            Traffic::Calls(calls) => calls.erlangs * calls.rate.0,
            Traffic::Transfers(transfers) => transfers.rate.0,
            Traffic::Tcp(_) => 0.0,
        };
        BitRate(f64::from(self.count) * each)
    }
}

/// The four kinds of traffic.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Traffic {
    /// A stream that ignores congestion.
    Udp(Stream),
    /// A long-lived connection.
    Tcp(Tcp),
    /// Fixed-rate sessions that come and go, under admission control.
    Calls(Calls),
    /// Finite TCP transfers that come and go.
    Transfers(Transfers),
}

impl Traffic {
    /// The `type` that the file gives it.
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Udp(_) => "udp",
            Self::Tcp(_) => "tcp",
            Self::Calls(_) => "calls",
            Self::Transfers(_) => "transfers",
        }
    }
}

/// A stream that ignores congestion.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stream {
    /// The mean rate on the wire; may be 0.
    pub rate: BitRate,
    /// On the wire; the mean, for a flow with a [mix](crate::Network::flow_packet_mix).
    pub packet_size: Bytes,
    /// The spacing of its packets while it sends.
    pub arrivals: Arrivals,
    /// Set where it sends in bursts.
    pub bursts: Option<Bursts>,
    /// The codec that set its rate, size and spacing.
    pub codec: Option<Codec>,
}

impl Stream {
    /// Poisson packets of 1,000 B at this rate.
    pub fn new(rate: BitRate) -> Self {
        Self {
            rate,
            packet_size: Bytes(1000.0),
            arrivals: Arrivals::Poisson,
            bursts: None,
            codec: None,
        }
    }

    /// A voice stream. With `bursts` it is silent in the pauses, which lowers its mean rate.
    pub fn of_codec(codec: Codec, bursts: Option<Bursts>) -> Self {
        let active = bursts.map_or(1.0, |b| b.on_time.0 / (b.on_time.0 + b.off_time.0));
        Self {
            rate: BitRate(codec.rate().0 * active),
            packet_size: codec.packet_size(),
            arrivals: Arrivals::Constant,
            bursts,
            codec: Some(codec),
        }
    }
}

/// The spacing of a stream's packets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arrivals {
    /// Exponential gaps.
    Poisson,
    /// Equal gaps.
    Constant,
}

/// Exponential bursts and pauses.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bursts {
    /// The mean length of a burst; positive.
    pub on_time: Seconds,
    /// The mean length of a pause; positive.
    pub off_time: Seconds,
}

impl Bursts {
    /// Bursts and pauses of these mean lengths.
    pub fn new(on_time: Seconds, off_time: Seconds) -> Self {
        Self { on_time, off_time }
    }
}

/// A voice codec, which sends a packet every 20 ms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Codec {
    /// G.711: 200 B packets.
    G711,
    /// G.729: 60 B packets.
    G729,
    /// Opus: 90 B packets.
    Opus,
}

impl Codec {
    /// The time between packets.
    pub const PACKET_GAP: Seconds = Seconds(0.02);

    /// The size of a packet on the wire.
    pub fn packet_size(self) -> Bytes {
        Bytes(match self {
            Self::G711 => 200.0,
            Self::G729 => 60.0,
            Self::Opus => 90.0,
        })
    }

    /// The rate on the wire.
    pub fn rate(self) -> BitRate {
        BitRate(self.packet_size().bits() / Self::PACKET_GAP.0)
    }
}

/// A long-lived TCP connection.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tcp {
    /// On the wire; larger than [`Tcp::HEADER`].
    pub packet_size: Bytes,
    /// How it answers loss.
    pub congestion_control: CongestionControl,
    /// The most payload that it keeps in flight; positive.
    pub max_window: Bytes,
    /// Its round trip outside this network.
    pub extra_rtt: Seconds,
}

impl Tcp {
    /// The headers of a packet, and the size of an ACK.
    pub const HEADER: Bytes = Bytes(40.0);
}

impl Default for Tcp {
    /// CUBIC with 1,500 B packets and a 4 MB window.
    fn default() -> Self {
        Self {
            packet_size: Bytes(1500.0),
            congestion_control: CongestionControl::Cubic,
            max_window: Bytes(4e6),
            extra_rtt: Seconds(0.0),
        }
    }
}

/// A TCP congestion control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CongestionControl {
    /// RFC 9438.
    Cubic,
    /// RFC 5681.
    Reno,
    /// BBR version 1 (Cardwell and others, 2016).
    Bbr,
}

/// A [`CongestionControl`] for the engine, which must match on every one. The public type may grow.
#[derive(Clone, Copy, Debug)]
pub enum Algorithm {
    /// RFC 9438.
    Cubic,
    /// RFC 5681.
    Reno,
    /// BBR version 1.
    Bbr,
}

impl From<CongestionControl> for Algorithm {
    fn from(control: CongestionControl) -> Self {
        match control {
            CongestionControl::Cubic => Self::Cubic,
            CongestionControl::Reno => Self::Reno,
            CongestionControl::Bbr => Self::Bbr,
        }
    }
}

/// Fixed-rate sessions that come and go.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Calls {
    /// The offered load; may be 0.
    pub erlangs: f64,
    /// The rate of one call on the wire; positive.
    pub rate: BitRate,
    /// On the wire: the codec's, else 20 ms of the rate, kept between 60 and 1,200 B.
    pub packet_size: Bytes,
    /// The mean length of a call; positive.
    pub holding_time: Seconds,
    /// The codec that set its rate and size.
    pub codec: Option<Codec>,
}

impl Calls {
    /// Calls of this rate that last 180 s.
    pub fn new(erlangs: f64, rate: BitRate) -> Self {
        Self {
            erlangs,
            rate,
            packet_size: Bytes((rate.0 * Codec::PACKET_GAP.0 / 8.0).clamp(60.0, 1200.0)),
            holding_time: Seconds(180.0),
            codec: None,
        }
    }

    /// Voice calls that last 180 s.
    pub fn of_codec(erlangs: f64, codec: Codec) -> Self {
        Self {
            packet_size: codec.packet_size(),
            codec: Some(codec),
            ..Self::new(erlangs, codec.rate())
        }
    }
}

/// Finite TCP transfers that come and go.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transfers {
    /// The offered load; may be 0.
    pub rate: BitRate,
    /// The most that one transfer can take; without it only the network limits it.
    pub peak_rate: Option<BitRate>,
    /// The mean size of a transfer; positive.
    pub mean_size: Bytes,
}

impl Transfers {
    /// Transfers of 1 MB that offer this load and have no peak rate.
    pub fn new(rate: BitRate) -> Self {
        Self {
            rate,
            peak_rate: None,
            mean_size: Bytes(1e6),
        }
    }
}
