//! The packet-scale queue: arrivals at a steady mean rate into a finite buffer.
//!
//! With Poisson arrivals and a large buffer its mean wait is Pollaczek-Khinchine's. Paced streams
//! count for less the longer the queue remembers, which gives the N*D/D/1 queue.

use super::fitted;
use super::truncated;
use super::variability::Variability;

/// The `memory` that gives N*D/D/1 its mean wait: at a load of 1, that of a Brownian bridge, and where
/// the slack is many times the streams' variation.
const PACING_MEMORY: [f64; 2] = [4.0 / std::f64::consts::PI, 2.0];

/// A load this near 1 is an exact fit, to within rounding.
const EXACT_FIT: f64 = 1e-9;
/// Poisson arrivals never take a backlog beyond this many times its mean.
const POISSON_REACH: f64 = 40.0;

/// A queue with steady arrivals.
#[derive(Clone, Copy, Debug)]
pub(super) struct PacketQueue<'a> {
    pub(super) rate: f64,
    /// What arrives, over `rate`.
    pub(super) load: f64,
    pub(super) buffer: f64,
    pub(super) mean_packet: f64,
    pub(super) work: &'a Variability,
    /// The variance of a second's work, were its packets to arrive independently.
    pub(super) second: f64,
    /// The variance of a second's work that can wait, but does not overflow.
    pub(super) clocked: &'a Variability,
}

/// A backlog that is zero with probability `1 - busy`, and otherwise truncated exponential.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Backlog {
    pub(super) busy: f64,
    /// The decay over the whole buffer.
    pub(super) decay: f64,
}

impl Backlog {
    /// The mean and the mean square, in buffers.
    #[inline]
    pub(super) fn moments(&self) -> (f64, f64) {
        let (mean, variance) = truncated::moments(self.decay);
        (self.busy * mean, self.busy * (variance + mean * mean))
    }

    /// The mean difference between two independent backlogs, in buffers.
    pub(super) fn mean_difference(&self) -> f64 {
        let (mean, variance) = truncated::moments(self.decay);
        // One standard deviation for an exponential, and 1.15 for a uniform.
        let both_busy = (1.0 + 0.3 * mean.min(1.0 - mean)) * variance.sqrt();
        self.busy * (2.0 * (1.0 - self.busy) * mean + self.busy * both_busy)
    }

    pub(super) fn beyond(&self, level: f64) -> f64 {
        self.busy * truncated::beyond(self.decay, level)
    }
}

impl PacketQueue<'_> {
    fn slack(&self) -> f64 {
        let spare = 1.0 - self.load;
        self.rate
            * if spare.abs() < EXACT_FIT {
                EXACT_FIT
            } else {
                spare
            }
    }

    /// The same queue with only as much buffer as its backlog can reach. Constant streams that fit
    /// never queue more than one packet of each (Cruz 1991).
    #[inline]
    pub(super) fn within_reach(self) -> Self {
        let (work, slack) = (self.work.without_wander(), self.slack());
        if slack <= 0.0 || work.burst > 0.0 || work.paced <= 0.0 {
            return self;
        }
        let reach = work.paced_gap * self.second / work.third
            + POISSON_REACH * work.poisson / (2.0 * slack);
        Self {
            buffer: self.buffer.min(reach),
            ..self
        }
    }

    /// The backlog that admitted packets find, accurate in its mean.
    #[inline]
    pub(super) fn backlog(&self) -> Backlog {
        self.backlog_at(1.0)
    }

    /// The same, accurate in its tail, where pacing has had longer to act.
    pub(super) fn tail_backlog(&self) -> Backlog {
        self.backlog_at(2.0)
    }

    #[inline]
    fn backlog_at(&self, pacing: f64) -> Backlog {
        let (work, slack) = (self.work, self.slack());
        let variance = self.effective_variance(pacing) * self.convexity() / self.load.max(1.0);
        if variance <= 0.0 {
            return Backlog::default();
        }
        // The first two moments of the M/G/1 wait give the chance and the scale of an exponential.
        let residual = 2.0 / 3.0 * slack.max(0.0) * work.third / self.second;
        let shrink = variance * self.load.max(1.0) / self.second;
        let scale = variance + residual * shrink.sqrt();
        Backlog {
            busy: variance / scale,
            decay: 2.0 * slack * self.buffer / scale,
        }
    }

    /// What bursts that fit the queue multiply its wait by. More packets come while the load `r` is high,
    /// and the wait is convex in it: to second order, `1 + variance / (r (1 - r))^2`.
    #[inline]
    fn convexity(&self) -> f64 {
        let (burst, slack) = (self.work.burst, self.slack());
        if burst <= 0.0 || self.second <= 0.0 {
            return 1.0;
        }
        // A burst that is over before a backlog has built does not count, so this fades at full load.
        let settling = self.second / (2.0 * self.work.correlation_time());
        let spare = slack.max(0.0).powi(2);
        let lasting = spare / (spare + settling);
        let (arriving, onset) = (
            self.second * self.second / self.work.third,
            burst / fitted::BURST_ONSET.get(),
        );
        1.0 + lasting * burst * (slack + arriving).powi(2)
            / ((arriving * arriving + onset) * (spare + onset))
    }

    /// The variance of a second's work at the time scale that makes the backlog:
    /// `v = poisson + paced / (1 + (pacing memory t + 2 packet / slack) / gap)` with
    /// `t = v / (2 slack^2)`. That is Eckberg's mean wait of N*D/D/1 (1979) to first order in `1 / N`.
    #[inline]
    fn effective_variance(&self, pacing: f64) -> f64 {
        let work = self.work.without_wander();
        if work.paced <= 0.0 {
            return work.poisson;
        }
        let (slack, gap) = (self.slack().abs(), work.gap());
        let [full, light] = PACING_MEMORY;
        let deviations = slack * (gap / work.second()).sqrt();
        let memory = pacing * (full + (light - full) * deviations / (1.0 + deviations));
        let brief = 1.0 + 2.0 * work.third / (self.second * slack * gap);
        let paced = work.paced / brief;
        let knee = 2.0 * slack * slack * gap * brief / memory;
        let linear = knee - work.poisson;
        let root = (linear * linear + 4.0 * knee * (work.poisson + paced)).sqrt();
        if linear > 0.0 {
            2.0 * knee * (work.poisson + paced) / (root + linear)
        } else {
            0.5 * (root - linear)
        }
    }

    /// The fraction dropped: `(1 - load) q / (1 - load q)` with `q` the chance that an endless
    /// buffer would be past this one's end, which is exact for M/G/1/K (Tijms).
    #[inline]
    pub(super) fn loss(&self) -> f64 {
        let (work, load) = (self.work.without_wander(), self.load);
        if load <= 0.0 || work.second() <= 0.0 {
            return (1.0 - 1.0 / load).max(0.0);
        }
        let time_to_fill =
            fitted::PACING_LOSS.get() * self.buffer / self.slack().abs().max(f64::MIN_POSITIVE);
        let spare = if (1.0 - load).abs() < EXACT_FIT {
            EXACT_FIT
        } else {
            -load.ln()
        };
        let arriving = load * self.rate;
        let time = time_to_fill.min(1e30);
        let clocked = 1.0 / (1.0 + fitted::UNCLOCKED.get());
        let variance = work.packet_scale(time) - clocked * self.clocked.packet_scale(time);
        let per_spare =
            2.0 * arriving * self.buffer / variance.max((1.0 - clocked) * work.packet_scale(time));
        let bend = self.curvature(arriving) * spare;
        let exponent = 2.0
            + if spare > 0.0 {
                per_spare / (1.0 + bend)
            } else {
                per_spare * (1.0 - bend)
            };
        let total = exponent * spare;
        if total.abs() < 1e-9 {
            1.0 / exponent
        } else if total > 700.0 {
            0.0
        } else {
            spare.exp_m1() / total.exp_m1()
        }
    }

    /// The second-order term of the decay per packet in `ln(load)`: 1/6 for equal packets, 0 for
    /// exponential ones.
    #[inline]
    fn curvature(&self, arriving: f64) -> f64 {
        let second = (self.second / (arriving * self.mean_packet)).max(1.0);
        let third = self.work.third / (arriving * self.mean_packet * self.mean_packet);
        (1.0 / second - 1.5 + 2.0 * third.max(second * second) / (3.0 * second * second))
            .clamp(0.0, 0.5)
    }
}
