//! Upstream serialisation: packets come in single file over links that are no faster than their queue.

use super::Queue;
use crate::interface::SIZE_BANDS;

/// Single file counts as at this load, at most; nearer 1 the smallest other input would undo it.
const FILE_LOAD: f64 = 0.95;

/// The parts of its streams' variation that single file takes out of a queue.
#[derive(Clone, Copy, Default)]
pub(super) struct Smoothing {
    /// Were the packets all of one size.
    pub(super) alike: f64,
    /// As they are. Sizes that differ widely make it negative.
    pub(super) packets: f64,
    pub(super) bursts: f64,
}

impl Queue {
    /// That of a buffer with this `rate` and `load`. In a tree of equal links, the wait that equal
    /// packets have had upstream comes off their wait here.
    #[inline]
    pub(super) fn smoothing(&self, rate: f64, load: f64) -> Smoothing {
        let (share, capped) = (self.serialised * rate, load.min(FILE_LOAD));
        if share <= 0.0 {
            return Smoothing::default();
        }
        let waited = |share: f64| share * share * (1.0 - capped) / (1.0 - share * capped);
        let alike = waited(share);
        Smoothing {
            alike,
            packets: alike - self.catching_up() * share * share * (1.0 - load).max(0.0),
            // A link passes on unchanged the bursts that fit it, so their share counts squared.
            bursts: waited(share * share),
        }
    }

    /// The wait of packets that catch up with larger ones, over that of independent arrivals. At light
    /// load it is `E[(s' - s)+ (3 s' - s)] / E[s^2]` for a size `s` behind `s'`; here for normal sizes.
    #[inline]
    fn catching_up(&self) -> f64 {
        let streams = &self.streams;
        let variation =
            (streams.second / streams.rate * streams.packets / streams.rate - 1.0).max(0.0);
        (std::f64::consts::FRAC_2_SQRT_PI * variation.sqrt() + 2.0 * variation) / (1.0 + variation)
    }

    /// How much less of a mean `wait` a packet has for each bit of its size. The largest never catches up.
    pub(super) fn catching_up_per_bit(&self, wait: f64) -> f64 {
        if self.serialised <= 0.0 {
            return 0.0;
        }
        let bands = self.sizes.streams.iter().zip(SIZE_BANDS);
        let tcp = if self.tcp.rate > 0.0 {
            self.sizes.tcp_packet
        } else {
            0.0
        };
        let used = bands.filter(|(rate, _)| **rate > 0.0);
        let largest = used.map(|(_, size)| size).fold(tcp, f64::max) + self.link.overhead;
        let caught = 0.5 * self.catching_up() * self.serialised.powi(2) * self.streams.second;
        let mean = self.traffic.mean_packet;
        // Rounding leaves a little variation among sizes that are all alike.
        caught.min(wait) / (largest - mean).max(0.1 * mean)
    }
}
