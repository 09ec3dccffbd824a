//! How much the work that arrives in a time varies (after Whitt and You's variance-time curve).

use super::StreamMix;
use super::serialisation::Smoothing;

/// Real clocks wander, so a little of a paced stream's variance never cancels.
const CLOCK_WANDER: f64 = 0.01;

/// Keeps the smoothest traffic from having no variance at all.
const MIN_VARIANCE: f64 = 1e-4;

/// The variance-time curve of some traffic. Its fields add up over independent sources.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Variability {
    /// The variance of a second's work that grows with time at every scale.
    pub(super) poisson: f64,
    /// The part of `poisson` that is only the wander of streams' clocks, which builds no backlog.
    pub(super) wander: f64,
    /// The variance of a second's work that stops growing after a packet gap.
    pub(super) paced: f64,
    pub(super) paced_gap: f64,
    /// The third moment of a second's work.
    pub(super) third: f64,
    pub(super) burst: f64,
    pub(super) burst_time: f64,
    pub(super) burst_peak: f64,
    pub(super) burst_duty: f64,
}

impl Variability {
    pub(super) fn of_streams(mix: &StreamMix) -> Self {
        let kept = 1.0 - CLOCK_WANDER;
        Self {
            poisson: (mix.second - kept * mix.paced).max(0.0),
            wander: CLOCK_WANDER * mix.paced,
            paced: kept * mix.paced,
            paced_gap: kept * mix.paced_gap,
            third: mix.third,
            burst: mix.burst,
            burst_time: mix.burst_time,
            burst_peak: mix.burst_peak,
            burst_duty: mix.burst_duty,
        }
    }

    /// Traffic whose packets of this size repeat their pattern after `gap`.
    pub(super) fn of_paced(rate: f64, packet: f64, gap: f64) -> Self {
        let second = rate * packet;
        let paced = (1.0 - CLOCK_WANDER) * second;
        Self {
            poisson: second - paced,
            paced,
            paced_gap: paced * gap,
            third: second * packet,
            ..Self::default()
        }
    }

    /// The same streams as they meet each other: a paced one never waits for itself, and packets
    /// that have come in single file over one link have done their waiting.
    #[inline]
    pub(super) fn colliding(&self, smoothing: Smoothing) -> Self {
        let paced = self.paced / (1.0 - CLOCK_WANDER);
        let mut own = 0.0;
        if paced > 0.0 {
            let (packet, share) = (self.third / self.second(), paced / self.second());
            let streams = self.paced_gap / ((1.0 - CLOCK_WANDER) * packet * packet);
            own = (share / streams).min(1.0) * share;
        }
        let left = |gone: f64| (1.0 - gone).max(MIN_VARIANCE);
        let mut colliding = Self::default();
        let packets = Self {
            poisson: (self.poisson - CLOCK_WANDER * paced).max(0.0)
                + CLOCK_WANDER * paced * left(own),
            wander: CLOCK_WANDER * paced * left(own),
            paced: self.paced * left(own),
            paced_gap: self.paced_gap * left(own),
            ..*self
        };
        colliding.add(&packets, left(smoothing.packets), left(smoothing.bursts));
        Self {
            third: self.third,
            ..colliding
        }
    }

    /// Adds the part `share` of other traffic, whose bursts count `bursts` times.
    #[inline]
    pub(super) fn add(&mut self, other: &Self, share: f64, bursts: f64) {
        self.poisson += share * other.poisson;
        self.wander += share * other.wander;
        self.paced += share * other.paced;
        self.paced_gap += share * other.paced_gap;
        self.third += share * other.third;
        self.burst += bursts * other.burst;
        self.burst_time += bursts * other.burst_time;
        self.burst_peak += bursts * other.burst_peak;
        self.burst_duty += bursts * other.burst_duty;
    }

    /// The same traffic as a queue feels it that bears the part `factor` of each change.
    pub(super) fn attenuated(&self, factor: f64) -> Self {
        let mut felt = Self::default();
        felt.add(self, factor * factor, factor * factor);
        felt.third *= factor;
        felt.burst_peak *= factor;
        felt
    }

    /// The variance of a second's work over times shorter than any packet gap.
    #[inline]
    pub(super) fn second(&self) -> f64 {
        self.poisson + self.paced
    }

    /// The same traffic with exact clocks.
    #[inline]
    pub(super) fn without_wander(&self) -> Self {
        Self {
            poisson: (self.poisson - self.wander).max(0.0),
            wander: 0.0,
            ..*self
        }
    }

    /// The mean gap of the paced packets.
    #[inline]
    pub(super) fn gap(&self) -> f64 {
        if self.paced > 0.0 {
            self.paced_gap / self.paced
        } else {
            1.0
        }
    }

    /// The correlation time of the bursts.
    #[inline]
    pub(super) fn correlation_time(&self) -> f64 {
        if self.burst > 0.0 {
            self.burst_time / self.burst
        } else {
            1.0
        }
    }

    /// The variance, bursts aside, of the work that arrives in `time`, over `time`.
    #[inline]
    pub(super) fn packet_scale(&self, time: f64) -> f64 {
        self.poisson + self.paced / (1.0 + time / self.gap())
    }

    /// The variance of the work that arrives in `time`.
    #[inline]
    pub(super) fn over(&self, time: f64) -> f64 {
        time * self.packet_scale(time) + self.bursts_over(time)
    }

    /// The bursts' part of that variance.
    #[inline]
    pub(super) fn bursts_over(&self, time: f64) -> f64 {
        self.burst * time * time / (1.0 + 0.5 * time / self.correlation_time())
    }
}
