//! Jitter as a function of the gap between a stream's packets.

use std::f32::consts::FRAC_2_PI;

use super::Source;
use super::fitted;
use super::variability::Variability;

const POINTS: usize = 16;
/// The shortest gap tabulated, `2^-26` s; each next one is four times as long.
const FIRST_EXPONENT: i32 = -26;
const GAPS: [f32; POINTS] = {
    let mut gaps = [1.0 / (1 << -FIRST_EXPONENT) as f32; POINTS];
    let mut point = 1;
    while point < POINTS {
        gaps[point] = 4.0 * gaps[point - 1];
        point += 1;
    }
    gaps
};
/// Keeps the square of any jitter inside the range of `f32`.
const LARGEST: f64 = 1e15;

/// The square of the jitter at each of some packet gaps. Hops add in quadrature, so curves add.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct JitterCurve([f32; POINTS]);

impl JitterCurve {
    /// No jitter at any gap.
    pub const NONE: Self = Self([0.0; POINTS]);

    #[inline]
    fn from_fn(square: impl Fn(usize) -> f32) -> Self {
        Self(std::array::from_fn(square))
    }

    /// The jitter of a queue of this rate that is never empty or full: a normal difference.
    #[inline]
    pub(super) fn of_work(work: &Variability, rate: f64, with_bursts: bool) -> Self {
        let in_time = |variance: f64| (variance / (rate * rate)).min(LARGEST) as f32;
        let (poisson, paced) = (in_time(work.poisson), in_time(work.paced));
        let burst = if with_bursts {
            in_time(work.burst)
        } else {
            0.0
        };
        let per_gap = (1.0 / (fitted::PACED_MEMORY.get() * work.gap())).min(LARGEST) as f32;
        let per_burst = (0.5 / work.correlation_time()).min(LARGEST) as f32;
        Self::from_fn(|point| {
            let gap = GAPS[point];
            FRAC_2_PI
                * gap
                * (poisson + paced / (1.0 + gap * per_gap) + burst * gap / (1.0 + gap * per_burst))
        })
    }

    /// The jitter of a wait that gains this variance in a second, and drifts at this mean speed.
    pub(super) fn moving(diffusion: f64, drift: f64) -> Self {
        let (diffusion, drift) = (diffusion.min(LARGEST) as f32, drift.min(1e6) as f32);
        Self::from_fn(|point| GAPS[point] * (diffusion + drift * drift * GAPS[point]))
    }

    /// The jitter of a wait that rises at `speed`, and falls by `step` at random times. It moves by
    /// twice its rise while falls are rare, and diffuses once they are many.
    #[inline]
    pub(super) fn sawtooth(speed: f64, step: f64) -> Self {
        let (speed, step) = (speed.min(1e6) as f32, step.clamp(1e-15, 1e6) as f32);
        Self::from_fn(|point| {
            let rise = speed * GAPS[point];
            4.0 * rise * rise / (1.0 + 4.0 * rise / (FRAC_2_PI * step))
        })
    }

    /// A jitter that grows to `limit`, as the wait forgets its past over `memory`.
    #[inline]
    pub(super) fn forgetting(limit: f64, memory: f64) -> Self {
        let (square, memory) = (
            limit.min(LARGEST).powi(2) as f32,
            memory.min(LARGEST) as f32,
        );
        Self::from_fn(|point| square * (GAPS[point] / (GAPS[point] + memory)))
    }

    #[inline]
    pub(super) fn scaled(&self, factor: f64) -> Self {
        Self::from_fn(|point| self.0[point] * (factor * factor) as f32)
    }

    /// The same at short gaps, and `limit` at long ones.
    #[inline]
    pub(super) fn limited(&self, limit: f64) -> Self {
        let ceiling = (limit.min(LARGEST).powi(2) as f32).max(f32::MIN_POSITIVE);
        Self::from_fn(|point| {
            let ratio = (self.0[point] / ceiling).min(1e9);
            ceiling * ratio / (1.0 + ratio)
        })
    }

    /// The jitter of a queue that is in each of these states for this part of the packets.
    #[inline]
    pub(super) fn mixture(states: &[(f64, Self)]) -> Self {
        let mut jitter = [0.0; POINTS];
        for (weight, curve) in states {
            for (sum, square) in jitter.iter_mut().zip(curve.0) {
                *sum += *weight as f32 * square.sqrt();
            }
        }
        Self(jitter.map(|value| value * value))
    }

    /// The jitter of this and another hop in a row.
    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        Self::from_fn(|point| self.0[point] + other.0[point])
    }

    /// Adds the part `share` of another curve, to average over paths.
    #[inline]
    pub fn add_share(&mut self, other: &Self, share: f64) {
        *self = Self::from_fn(|point| self.0[point] + share as f32 * other.0[point]);
    }

    /// The jitter of packets that are `gap` apart.
    #[inline]
    pub fn at(&self, gap: f64) -> f64 {
        let gap = (gap as f32).min(GAPS[POINTS - 1]);
        if gap <= GAPS[0] {
            return f64::from((self.0[0] * (gap / GAPS[0])).sqrt());
        }
        let exponent = (gap.to_bits() >> 23) as i32 - 127;
        let point = (((exponent - FIRST_EXPONENT) / 2) as usize).min(POINTS - 2);
        // Harmonic in both, which is exact for a jitter that diffuses up to a limit.
        let weight = f64::from((1.0 - GAPS[point] / gap) * (4.0 / 3.0));
        let (low, high) = (f64::from(self.0[point]), f64::from(self.0[point + 1]));
        if low <= 0.0 {
            0.0
        } else {
            (low * high / (high + weight * (low - high))).sqrt()
        }
    }

    /// The gap that gives the jitter of a stream while it sends.
    #[inline]
    pub fn typical_gap(source: &Source) -> f64 {
        let gap = if source.rate > 0.0 {
            source.gap()
        } else {
            f64::MAX
        };
        if source.paced {
            gap
        } else {
            fitted::POISSON_GAP.get() * gap
        }
    }

    /// The jitter of a stream, whose gaps vary if it is Poisson or pauses.
    #[inline]
    pub fn of(&self, source: &Source) -> f64 {
        let typical = Self::typical_gap(source);
        let Some((on, off)) = source.on_off else {
            return self.at(typical);
        };
        let pauses = source.gap().min(f64::MAX) / on;
        let across_pause = 1.0 - 1.0 / (1.0 + pauses * (1.0 + 0.5 * pauses));
        let paused = if across_pause > 0.0 {
            off * pauses / across_pause
        } else {
            off
        };
        (1.0 - across_pause) * self.at(typical)
            + across_pause * self.at(typical + fitted::POISSON_GAP.get() * paused)
    }
}
