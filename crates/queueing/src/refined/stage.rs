//! A queue's buffer, or its policer's bucket, in one state of congestion.

use super::open_loop::OpenLoop;
use super::packets::PacketQueue;
use super::standing::Standing;
use super::variability::Variability;
use super::{Queue, fitted};
use crate::Congestion;

/// What a saturated link sends just fits an equal one, and stays this far from filling its buffer.
const FILE_MARGIN: f64 = 1e-3;

/// A buffer in front of a fixed rate: the queue itself, or its policer's bucket.
pub(super) struct Stage<'a> {
    queue: &'a Queue,
    pub(super) rate: f64,
    pub(super) buffer: f64,
    /// The backlog that the top of a standing queue reaches.
    pub(super) top: f64,
    work: Variability,
    /// The variance of a second's work, were its packets to arrive independently.
    second: f64,
    /// The part of `work` that is TCP and its ACKs.
    clocked: Variability,
    /// The part of `work` that does not follow TCP's clock.
    pub(super) noise: Variability,
    /// The part of the variance that is the queue's own arrivals.
    own: f64,
    own_bursts: f64,
    /// The load of the streams, and of TCP with its ACKs.
    rigid: f64,
    elastic: f64,
    pub(super) state: Congestion,
}

impl Queue {
    /// The part `passed` of its traffic, before a buffer that is served at `rate` with these lapses.
    #[inline]
    pub(super) fn stage(
        &self,
        rate: f64,
        buffer: f64,
        interference: &Variability,
        passed: f64,
        state: Congestion,
    ) -> Stage<'_> {
        let (stream_scale, elastic_scale) = self.scales(&state);
        let (stream_scale, elastic_scale) = (passed * stream_scale, passed * elastic_scale);
        let (rigid, elastic) = (
            stream_scale * self.streams.rate / rate,
            elastic_scale * (self.tcp.rate + self.acks) / rate,
        );
        let independent = Variability::of_streams(&self.streams);
        let smoothing = self.smoothing(rate, rigid + elastic);
        let streams = independent.colliding(smoothing);
        let mut clocked = Variability::default();
        let (mut work, mut noise) = (*interference, *interference);
        work.add(&streams, stream_scale, stream_scale);
        if self.stiffness > 0.0 {
            clocked.add(&self.traffic.elastic_work, elastic_scale, 0.0);
            work.add(&clocked, 1.0, 0.0);
            let kept = stream_scale / (rigid + elastic).max(1.0);
            noise.add(&streams, kept, kept);
        }
        let state = Congestion {
            load: passed * state.load * self.rate / rate,
            ..state
        };
        let part = |external: f64, all: f64| if all > 0.0 { 1.0 - external / all } else { 1.0 };
        let second = interference.second() + stream_scale * independent.second() + clocked.second();
        let (own, own_bursts) = (
            part(interference.second(), second),
            part(interference.burst, work.burst),
        );
        Stage {
            queue: self,
            rate,
            buffer,
            top: buffer,
            work,
            second,
            clocked,
            noise,
            own,
            own_bursts,
            rigid: rigid * (1.0 - FILE_MARGIN * smoothing.alike),
            elastic,
            state,
        }
    }

    /// The factors on the streams and on TCP that give the load of this state. Both are 1 at the fixed point.
    #[inline]
    fn scales(&self, state: &Congestion) -> (f64, f64) {
        let (arriving, elastic) = (state.load * self.rate, self.tcp.rate + self.acks);
        let over = |part: f64, whole: f64| if whole > 0.0 { part / whole } else { 0.0 };
        let streams = if elastic > 0.0 {
            self.streams.rate.min(arriving)
        } else {
            arriving
        };
        (
            over(streams, self.streams.rate),
            over(arriving - streams, elastic),
        )
    }
}

impl Stage<'_> {
    /// The part of a burst's loss that TCP escapes, by sending little while the burst lasts.
    #[inline]
    pub(super) fn dodging(&self) -> f64 {
        let tcp = &self.queue.tcp;
        if self.work.burst <= 0.0 || tcp.rate <= 0.0 {
            return 0.0;
        }
        let rtts = self.work.correlation_time() * tcp.stiffness / (fitted::DODGE.get() * tcp.rate);
        1.0 - 1.0 / (1.0 + rtts * rtts)
    }

    /// The part of TCP's load that queues as a stream's would. A backlog that fills the buffer
    /// lengthens the round trip, and so slows every window.
    #[inline]
    fn rigid_tcp(&self) -> f64 {
        if self.elastic <= 0.0 {
            return 1.0;
        }
        let rtt = (self.queue.tcp.rate + self.queue.acks) / self.queue.stiffness;
        let lengthening = fitted::SELF_CLOCKING.get() * self.buffer / (self.rate * rtt);
        let rigid = 1.0 / (1.0 + fitted::ELASTICITY.get() + lengthening);
        if self.work.burst <= 0.0 {
            return rigid;
        }
        let in_burst =
            (1.0 - self.dodging()) * rtt / (rtt + fitted::YIELD.get() * self.buffer / self.rate);
        let burstiness =
            self.work.burst / (self.work.burst + (fitted::BURSTY.get() * self.rate).powi(2));
        rigid * (1.0 - burstiness * (1.0 - in_burst))
    }

    /// The queue as if its traffic ignored it. Connections do yield, so only part of their load counts.
    #[inline]
    pub(super) fn open_loop(&self) -> OpenLoop<'_> {
        let queue = self.queue;
        let tcp = self.rigid_tcp() * self.elastic.min((1.0 - self.rigid).max(0.0));
        // While the service lapses only the queue's own arrivals fill its buffer, so it lasts longer.
        let lasting = 1.0
            + (1.0 - self.own.min(self.own_bursts))
                * (1.0 / (self.rigid + self.elastic).clamp(1e-3, 1.0) - 1.0);
        let packets = PacketQueue {
            rate: self.rate,
            load: self.rigid + tcp,
            buffer: self.buffer * lasting,
            mean_packet: queue.traffic.mean_packet,
            work: &self.work,
            second: self.second,
            clocked: &self.clocked,
        };
        OpenLoop::new(packets, self.own_bursts)
    }

    #[inline]
    pub(super) fn standing(&self) -> Option<Standing> {
        let queue = self.queue;
        (queue.stiffness > 0.0).then(|| {
            Standing::new(
                self.rate,
                self.top / self.rate,
                queue.traffic.mean_packet,
                &queue.tcp,
                queue.stiffness,
                &self.noise,
                &self.state,
            )
        })
    }
}
