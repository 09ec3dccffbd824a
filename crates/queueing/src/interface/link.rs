//! What the link itself does to the packets that the queues send.

use super::ACK;
use crate::refined::{AckMix, StreamMix, TcpMix};

/// One direction of a link.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Link {
    /// The bits that each packet takes beyond its size.
    pub overhead: f64,
    /// `-ln(1 - loss)` of the packets that it loses at random.
    pub loss: f64,
}

impl Link {
    /// What a packet of this size takes of the link, over that size.
    #[inline]
    pub fn inflation(&self, packet: f64) -> f64 {
        1.0 + self.overhead / packet
    }

    /// The same for traffic of this many packets a second, whose `rate` includes the overhead.
    pub fn inflation_of_framed(&self, rate: f64, packets: f64) -> f64 {
        if rate > 0.0 {
            rate / (rate - self.overhead * packets)
        } else {
            1.0
        }
    }

    /// Streams with the overhead on each packet. The moments of their sizes are exact.
    pub fn frame_streams(&self, mix: &StreamMix) -> StreamMix {
        if mix.packets <= 0.0 {
            return *mix;
        }
        let (more, mean) = (self.overhead, mix.rate / mix.packets);
        let factor = self.inflation(mean);
        let second = mix.second + more * (2.0 * mix.rate + more * mix.packets);
        let squared = factor * factor;
        StreamMix {
            rate: factor * mix.rate,
            second,
            third: mix.third
                + more * (3.0 * mix.second + more * (3.0 * mix.rate + more * mix.packets)),
            paced: mix.paced * second / mix.second,
            paced_gap: mix.paced_gap * second / mix.second,
            burst: squared * mix.burst,
            burst_time: squared * mix.burst_time,
            burst_peak: squared * factor * mix.burst_peak,
            burst_duty: squared * mix.burst_duty,
            ..*mix
        }
    }

    /// The same for connections.
    pub fn frame_tcp(&self, mix: &TcpMix) -> TcpMix {
        if mix.packets <= 0.0 {
            return *mix;
        }
        let factor = self.inflation(mix.rate / mix.packets);
        let scaled = TcpMix::from(<[f64; TcpMix::LEN]>::from(*mix).map(|sum| factor * sum));
        TcpMix {
            packets: mix.packets,
            second: factor * scaled.second,
            rate_squared: factor * scaled.rate_squared,
            swing_squared: factor * scaled.swing_squared,
            ..scaled
        }
    }

    /// The same for ACKs.
    pub fn frame_acks(&self, mix: &AckMix) -> AckMix {
        let factor = self.inflation(ACK);
        AckMix {
            rate: factor * mix.rate,
            stiffness: factor * mix.stiffness,
        }
    }
}
