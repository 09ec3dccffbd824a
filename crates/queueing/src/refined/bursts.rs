//! The burst-scale queue: on/off sources as a fluid that is either over or under the queue's rate.
//!
//! The two states keep the true chance and mean size of an overload, and the backlog keeps the decay
//! rate of Anick, Mitra and Sondhi's solution. For one source that is their solution.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::fitted;
use super::variability::Variability;

/// Beyond this many standard deviations an overload never happens.
const NEVER: f64 = 9.0;

/// Where the fluid's backlog stands, as parts of the time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fluid {
    pub(super) empty: f64,
    pub(super) between: f64,
    pub(super) full: f64,
    /// Of the backlog between the two ends, over the whole buffer.
    pub(super) decay: f64,
    /// The part of the time in overload.
    pub(super) overloaded: f64,
    /// The mean excess rate in overload.
    pub(super) excess: f64,
    /// The mean spare rate otherwise.
    pub(super) spare: f64,
}

/// The rarer side of the queue's rate.
struct Excursion {
    chance: f64,
    /// The mean of the distance beyond the rate, zero included.
    area: f64,
    /// The variance of the sources when together they send at the queue's rate.
    local_variance: f64,
    deviations: f64,
}

impl Fluid {
    /// `None` where the bursts never take the arrivals across the queue's rate.
    #[inline]
    pub(super) fn new(work: &Variability, slack: f64, buffer: f64, packet: f64) -> Option<Self> {
        if work.burst <= 1e-18 * slack * slack || work.burst_time <= 0.0 {
            return None;
        }
        let distance = slack.abs(); // Packets come whole, so the last one's room is lost to the fluid.
        let buffer = shortened(buffer, packet);
        let duty = work.burst_duty / work.burst;
        let rare = excursion(work, distance, if slack < 0.0 { 1.0 - duty } else { duty })?;
        let common_area = rare.area + distance;

        // The slowest mode overstates the short excursions, which are all that a small buffer sees.
        let many = 1.0 - 1.0 / sources(work).max(1.0);
        let shortening = 1.0 + many * fitted::BURST_DECAY.get() * rare.deviations;
        let variance = rare.local_variance * work.correlation_time() / shortening
            + 0.5
                * (work.poisson
                    + fitted::BURST_PACED.get() * work.paced
                        / (1.0 + work.correlation_time() / work.gap()));
        let jumps = buffer * common_area / variance;
        let imbalance = distance / common_area;
        let decay = imbalance * jumps;
        // An M/M/1 dam whose jumps are the excursions.
        let within = if decay < 1e-9 {
            jumps
        } else {
            -(-decay).exp_m1() / imbalance
        };
        let near = (1.0 - rare.chance) / (1.0 + (1.0 - imbalance) * within);
        let far = rare.chance * (-decay).exp() / (1.0 + (1.0 - imbalance) * within);
        let between = (1.0 - near - far).max(0.0);
        let (beyond, short) = (rare.area / rare.chance, common_area / (1.0 - rare.chance));
        Some(if slack < 0.0 {
            Self {
                empty: far,
                between,
                full: near,
                decay: -decay,
                overloaded: 1.0 - rare.chance,
                excess: short,
                spare: beyond,
            }
        } else {
            Self {
                empty: near,
                between,
                full: far,
                decay,
                overloaded: rare.chance,
                excess: beyond,
                spare: short,
            }
        })
    }
}

/// A buffer less about `margin`, but never less than nothing.
#[inline]
pub(super) fn shortened(buffer: f64, margin: f64) -> f64 {
    if buffer > 0.0 {
        buffer / (1.0 + margin / buffer)
    } else {
        0.0
    }
}

/// How many equal sources have the same variance, peak and duty.
#[inline]
fn sources(work: &Variability) -> f64 {
    let (peak, duty) = (work.burst_peak / work.burst, work.burst_duty / work.burst);
    work.burst / (peak * peak * duty * (1.0 - duty))
}

/// How often and how far equal sources, each active with chance `duty`, exceed their mean by `distance`.
#[inline]
fn excursion(work: &Variability, distance: f64, duty: f64) -> Option<Excursion> {
    let duty = duty.clamp(1e-9, 1.0 - 1e-9);
    let count = sources(work).clamp(1.0, 1e12);
    let deviation = work.burst.sqrt();
    let span = deviation * (count / (duty * (1.0 - duty))).sqrt();
    let step = distance / span;
    let active = duty + step;
    if active >= 1.0 {
        return None;
    }
    // The binomial tail is the normal one at the root of twice its Chernoff exponent (Zubkov and Serov).
    let plain = distance / deviation;
    let divergence =
        active * (step / duty).ln_1p() + (1.0 - active) * (-step / (1.0 - duty)).ln_1p();
    let deviations = if step < 1e-6 * duty.min(1.0 - duty) {
        plain
    } else {
        (2.0 * count * divergence).max(0.0).sqrt()
    };
    if deviations > NEVER {
        return None;
    }
    let smooth_chance = 0.5 * libm::erfc(deviations * FRAC_1_SQRT_2);
    let density = (-0.5 * deviations * deviations).exp() / (2.0 * PI).sqrt();
    let unit = if deviations > 1e-9 {
        distance / deviations
    } else {
        deviation
    };
    let smooth_area =
        (unit * (density - deviations * smooth_chance)).min(smooth_chance * span * (1.0 - active));
    // One source has two states exactly.
    let high = deviation * ((1.0 - duty) / duty).sqrt();
    let lone = 1.0 / (count * count);
    let lone_excess = (high - distance).max(0.0);
    // A chance fades with its area, so that nothing jumps where the peak equals the queue's rate.
    let fade = |room: f64| (20.0 * room).min(1.0);
    let chance = lone * duty * fade(lone_excess / high)
        + (1.0 - lone) * smooth_chance * fade((1.0 - active) / (1.0 - duty));
    let area = lone * duty * lone_excess + (1.0 - lone) * smooth_area;
    let local_variance = span * span * active * (1.0 - active) / count;
    (chance > 0.0).then_some(Excursion {
        chance,
        area,
        local_variance,
        deviations,
    })
}
