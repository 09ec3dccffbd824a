//! The queue that TCP keeps standing, and how it swings.
//!
//! Windows that exceed the path's capacity wait in the queue. Once it drops packets, its top touches
//! the end of the buffer, and its mean lies below that by the swing of the windows and of the streams.

use super::TcpMix;
use super::fitted;
use super::jitter::JitterCurve;
use super::spread::{NORMAL_P99, Spread};
use super::variability::Variability;
use crate::Congestion;

/// Beyond the packet simulations, which reach 500 connections in a queue.
const CROWD: f64 = 2000.0;

/// A backlog, in seconds, that is uniform over `centre ± gap`. Below zero the link idles.
#[derive(Clone, Copy, Debug)]
struct Range {
    centre: f64,
    gap: f64,
}

impl Range {
    fn top(&self) -> f64 {
        (self.centre + self.gap).max(0.0)
    }

    /// The mean of the part above zero.
    #[inline]
    fn mean(&self) -> f64 {
        if self.centre >= self.gap {
            self.centre
        } else {
            self.top().powi(2) / (4.0 * self.gap)
        }
    }

    fn spread(&self) -> Spread {
        if self.centre >= self.gap {
            Spread {
                mean: self.centre,
                variance: self.gap * self.gap / 3.0,
                p99: self.centre + 0.98 * self.gap,
            }
        } else {
            Spread::sometimes_uniform(self.top() / (2.0 * self.gap), self.top())
        }
    }
}

/// A queue under TCP.
#[derive(Clone, Copy, Debug)]
pub(super) struct Standing {
    /// While TCP does not quite fill the link, and only the streams move the queue.
    slack: Range,
    /// While it drops packets.
    full: Range,
    fill: f64,
    /// The time by which the windows could grow before they fill the link.
    spare: f64,
    /// The time in which self-clocking undoes a disturbance.
    relaxation: f64,
    /// The packets dropped for each back-off.
    drops: f64,
}

impl Standing {
    /// `depth` is the buffer in seconds, `stiffness` that of the data and the ACKs together, and
    /// `noise` the traffic that does not follow TCP's clock.
    #[inline]
    pub(super) fn new(
        rate: f64,
        depth: f64,
        mean_packet: f64,
        tcp: &TcpMix,
        stiffness: f64,
        noise: &Variability,
        state: &Congestion,
    ) -> Self {
        let relaxation = rate / stiffness;
        let noise_gap = fitted::NOISE_GAP.get() * noise.over(relaxation).sqrt() / rate;
        let connections = if tcp.rate_squared > 0.0 {
            (tcp.rate * tcp.rate / tcp.rate_squared).max(1.0)
        } else {
            1.0
        };
        // Connections back off at their own times, so their sawteeth add in quadrature.
        let sawtooth_gap = tcp.swing_squared.sqrt() / stiffness;
        let packet = mean_packet / rate;
        let packet_gap = (fitted::PACKET_GAP.get() * packet)
            .min(0.5 * depth)
            .max(packet);
        // Many connections interleave their ACKs, which breaks up the bunches.
        let bunch_gap = fitted::BUNCH_GAP.get() * tcp.bunching / (rate * connections);
        let gap =
            (noise_gap.powi(2) + sawtooth_gap.powi(2) + packet_gap.powi(2) + bunch_gap.powi(2))
                .sqrt();
        let part = |gap: f64| gap / (depth + 0.5 * gap).max(f64::MIN_POSITIVE);
        let burst_gap = noise.bursts_over(relaxation).sqrt() / rate;
        // A window grows on for the round trip that the news of a drop takes, and that is lost too.
        // In a crowd, the packets that one overflow drops are of different connections.
        let growth = tcp.growth / tcp.rate.max(f64::MIN_POSITIVE);
        let extra = fitted::GROWTH_DROPS.get() * growth;
        let drops = (1.0 + extra / (1.0 + connections / CROWD))
            * (1.0
                + fitted::BURST_DROPS.get() * part(burst_gap).powi(2)
                + fitted::BUNCH_DROPS.get() * part(bunch_gap));
        let centre = (state.load.min(1.0) - 1.0) * relaxation;
        let noise_gap = noise_gap.max(1e-9 * gap);
        Self {
            slack: Range {
                centre: centre.min(depth - gap),
                gap: noise_gap,
            },
            full: Range {
                centre: depth - gap,
                gap,
            },
            fill: state.fill,
            spare: -centre,
            relaxation,
            drops,
        }
    }

    /// The mean wait before the queue has started to build, and once it has.
    #[inline]
    pub(super) fn waits(&self) -> [f64; 2] {
        [self.slack.mean(), self.full.mean()]
    }

    /// How far the mean of the full queue lies below its top.
    #[inline]
    pub(super) fn gap(&self) -> f64 {
        self.full.gap
    }

    /// The mean wait.
    #[inline]
    pub(super) fn wait(&self) -> f64 {
        self.slack.mean() + self.fill * (self.full.mean() - self.slack.mean())
    }

    /// The packets dropped for each back-off. Windows that idle the link are smaller, which takes more loss.
    #[inline]
    pub(super) fn drops(&self) -> f64 {
        self.drops * (1.0 + (self.full.mean() - self.full.centre) / self.relaxation).powi(2)
    }

    /// By how long the windows fall short of the load, on average. Their sawtooth ends at the buffer
    /// once the queue stands, or as far as its chance loss is what `limits` them.
    pub(super) fn shortfall(&self, limits: f64) -> f64 {
        let full = self.full.mean() - self.full.centre;
        (self.fill * full).max(limits * (full - self.spare))
    }

    pub(super) fn spread(&self) -> Spread {
        // The sawtooth grows with the queue, so its deviation does, not its variance.
        let (slack, full) = (self.slack.spread(), self.full.spread());
        let deviation =
            slack.variance.sqrt() + self.fill * (full.variance.sqrt() - slack.variance.sqrt());
        let mean = self.wait();
        let noise = (self.slack.gap * self.slack.gap / 3.0)
            .min(full.variance)
            .min(mean * mean / 3.0);
        let blend = slack.towards(&full, self.fill);
        Spread {
            mean,
            variance: (deviation * deviation).max(noise),
            p99: blend
                .p99
                .max(mean + NORMAL_P99 * noise.sqrt() * (1.0 - self.fill)),
        }
    }

    /// Every window grows in each round trip, and a back-off takes twice one connection's swing.
    fn sawtooth_jitter(&self, rate: f64, tcp: &TcpMix) -> JitterCurve {
        if tcp.rate_squared <= 0.0 {
            return JitterCurve::NONE;
        }
        let connections = (tcp.rate * tcp.rate / tcp.rate_squared).max(1.0);
        // Growth beyond a packet is a probe, which the next round trip undoes.
        let each = (tcp.growth / tcp.rate).min(1.0);
        let growth = each * connections * tcp.stiffness / tcp.packets;
        let step = 2.0 * (tcp.swing_squared / connections).sqrt() * self.relaxation;
        JitterCurve::sawtooth(growth / rate, step / rate)
            .scaled(self.fill * fitted::SAWTOOTH_JITTER.get())
    }

    pub(super) fn jitter(&self, rate: f64, noise: &Variability, tcp: &TcpMix) -> JitterCurve {
        let mut work = *noise;
        work.poisson += fitted::TCP_JITTER.get() * tcp.second;
        let spread = self.spread();
        // The part of the time for which a wait that is uniform or zero is not zero.
        let busy =
            (4.0 / 3.0 * spread.mean.powi(2) / (spread.variance + spread.mean.powi(2))).min(1.0);
        let of_packets =
            JitterCurve::of_work(&work, rate, true).scaled(fitted::STANDING_JITTER.get());
        (of_packets.plus(&self.sawtooth_jitter(rate, tcp)))
            .scaled(busy.max(0.0).sqrt())
            .limited(fitted::STANDING_JITTER.get() * 1.15 * spread.variance.sqrt())
    }
}
