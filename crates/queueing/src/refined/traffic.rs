//! All that a queue is offered, whatever its kind.

use super::variability::Variability;
use super::{StreamMix, TcpMix};

/// The time after which the pattern of ACKs is taken to repeat.
const ACK_PATTERN: f64 = 0.05;
/// The packet size of a queue that nothing crosses.
const IDLE_PACKET: f64 = 8000.0;

/// All that a queue is offered.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Traffic {
    pub(super) offered: f64,
    pub(super) mean_packet: f64,
    pub(super) work: Variability,
    /// The part of `work` that is TCP and its ACKs.
    pub(super) elastic_work: Variability,
}

impl Traffic {
    #[inline]
    pub(super) fn new(streams: &StreamMix, tcp: &TcpMix, acks: f64, ack: f64) -> Self {
        let offered = streams.rate + tcp.rate + acks;
        let packets = streams.packets + tcp.packets + acks / ack;
        let mut work = Variability::default();
        if tcp.rate > 0.0 {
            // A window's packets come back in the same pattern each round trip.
            work.add(
                &Variability::of_paced(tcp.rate, tcp.second / tcp.rate, tcp.rate / tcp.stiffness),
                1.0,
                0.0,
            );
        }
        if acks > 0.0 {
            work.add(&Variability::of_paced(acks, ack, ACK_PATTERN), 1.0, 0.0);
        }
        let elastic_work = work;
        work.add(&Variability::of_streams(streams), 1.0, 1.0);
        Self {
            elastic_work,
            offered,
            mean_packet: if packets > 0.0 {
                offered / packets
            } else {
                IDLE_PACKET
            },
            work,
        }
    }
}
