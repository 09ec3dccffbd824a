//! End-to-end jitter of a periodic stream, after Brun, Bockstal and Garcia (2006).
//!
//! At each hop the difference between the waits of two packets is taken as 0, or with probability
//! `phi` as a two-sided exponential of rate `eta`. Jitter is the mean absolute sum of those
//! differences, less a correction for packets so close together that they meet the same queue.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_6};

use nalgebra::Complex;

use super::PacketStream;

/// How many times larger than their sum the closed form's terms may be before it has lost too
/// many digits.
const MAX_CANCELLATION: f64 = 1e7;

/// The quadrature's step, and its reach beyond the hops' own scales, in natural logarithms.
const STEP: f64 = 0.18;
const REACH: f64 = 8.0;

/// What one queue does to the jitter of any stream that crosses it. The default adds none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct JitterHop {
    /// The rate, per second, at which the tail of the wait decays: `eta`.
    decay: f64,
    /// The probability that at least one of two packets waits: `phi`.
    disturbed: f64,
}

impl JitterHop {
    /// Describes a queue that is offered `streams`.
    ///
    /// The formula holds below a load of 1 and overestimates near it, so the load is taken as at
    /// most `load_cap`, which must be under 1.
    pub fn new(streams: &[PacketStream], load_cap: f64) -> Self {
        let moment = |order: i32| -> f64 {
            let term = |s: &PacketStream| s.packets_per_second * s.service_time.powi(order);
            streams.iter().map(term).sum()
        };
        let (first, second, third) = (moment(1), moment(2), moment(3));
        let load = first.min(load_cap);
        // The paper's `star`, in raw moments: `2 v3 / (3 (1 + cs2)^2) - 1`.
        let skew = 2.0 / 3.0 * (third / second) * (first / second) - 1.0;
        let correction = skew_correction((1.0 - load) * skew);
        let waits = load * correction;
        let hop = Self {
            decay: 2.0 * (1.0 - load) * (first / second) * correction,
            disturbed: waits * (2.0 - waits),
        };
        let loaded = hop.decay.is_normal() && hop.decay > 0.0 && hop.disturbed > 0.0;
        if loaded { hop } else { Self::default() }
    }

    /// The jitter of this hop alone: `J_j`.
    fn alone(&self, gap: f64) -> f64 {
        let apart = (self.decay * gap).min(1e3);
        self.disturbed / self.decay * (1.0 - (1.0 + apart) * libm::exp(-apart) / 2.0)
    }
}

/// The published `1 - x` turns negative where a few packets are far larger than the rest. Past
/// one half it is continued by the hyperbola that touches it there.
fn skew_correction(x: f64) -> f64 {
    if x <= 0.5 { 1.0 - x } else { 0.25 / x }
}

/// The mean absolute difference, in seconds, between the delays of a stream's consecutive packets.
///
/// Each hop comes with the stream's packet gap less its service time there; a negative one counts
/// as 0. The published sum has a limit at hops of equal `eta` only if they share that gap, so the
/// path takes one gap: the hops' mean, weighted by the jitter each can cause.
pub fn path_jitter(hops: &[(JitterHop, f64)]) -> f64 {
    let loaded = hops.iter().filter(|(hop, _)| hop.disturbed > 0.0);
    let (mut weights, mut weighted_gaps) = (0.0, 0.0);
    for (hop, gap) in loaded.clone() {
        let weight = hop.disturbed / hop.decay;
        weights += weight;
        weighted_gaps += weight * gap.clamp(0.0, 1e100);
    }
    if weights == 0.0 {
        return 0.0;
    }
    let gap = weighted_gaps / weights;
    let hops = loaded.map(|(hop, _)| hop);
    by_residues(hops.clone(), gap).unwrap_or_else(|| by_quadrature(hops, gap))
}

/// The published sum, unless hops of nearly equal `eta` make it cancel.
fn by_residues<'a>(hops: impl Iterator<Item = &'a JitterHop> + Clone, gap: f64) -> Option<f64> {
    let (mut sum, mut magnitude) = (0.0, 0.0);
    for (index, hop) in hops.clone().enumerate() {
        let others = hops.clone().enumerate().filter(|(i, _)| *i != index);
        let factors = others.map(|(_, other)| {
            let separation = (hop.decay - other.decay) * (hop.decay + other.decay);
            1.0 - other.disturbed * hop.decay * hop.decay / separation
        });
        let term = hop.alone(gap) * factors.product::<f64>();
        sum += term;
        magnitude += term.abs();
    }
    (magnitude.is_finite() && magnitude <= MAX_CANCELLATION * sum).then_some(sum)
}

/// The integral whose residues the published sum adds up, which is regular at equal `eta`:
///
/// `J = 2/pi Re integral (1 - F(w)) / w^2 * (1 - (1 - i w t) e^(i w t) / 2) dw`
///
/// where `F(w) = product(1 - phi w^2 / (eta^2 + w^2))` is the characteristic function of the
/// summed differences. Along a ray tilted off the real axis the oscillation dies away, and the
/// trapezoidal rule in `ln |w|` converges geometrically.
fn by_quadrature<'a>(hops: impl Iterator<Item = &'a JitterHop> + Clone, gap: f64) -> f64 {
    let decays = hops.clone().map(|hop| hop.decay);
    let slowest = decays.clone().fold(f64::INFINITY, f64::min);
    let fastest = decays.fold(0.0, f64::max);
    let nodes = ((libm::log(fastest / slowest) + 2.0 * REACH) / STEP) as usize;
    let ratio = libm::exp(STEP);

    let mut frequency = polar(slowest * libm::exp(-REACH), FRAC_PI_6);
    let mut smooth = one_minus_characteristic(hops.clone(), frequency) / frequency;
    // Below the first node `smooth` is proportional to the frequency.
    let mut sum = 0.0;
    for below in 1..=(2.0 * REACH / STEP) as i32 {
        let scale = ratio.powi(-below);
        sum += (smooth * scale * closeness(frequency * scale, gap)).re;
    }
    // Above the last it is inversely proportional.
    for node in 0..nodes + (3.0 * REACH / STEP) as usize {
        sum += (smooth * closeness(frequency, gap)).re;
        frequency *= ratio;
        smooth = if node < nodes {
            one_minus_characteristic(hops.clone(), frequency) / frequency
        } else {
            smooth / ratio
        };
    }
    FRAC_2_PI * STEP * sum
}

/// `1 - F(w)`, accumulated so that it keeps its digits where it is small.
fn one_minus_characteristic<'a>(
    hops: impl Iterator<Item = &'a JitterHop>,
    frequency: Complex<f64>,
) -> Complex<f64> {
    let square = frequency * frequency;
    hops.fold(Complex::new(0.0, 0.0), |so_far, hop| {
        let own = square * hop.disturbed / (square + hop.decay * hop.decay);
        so_far + own - so_far * own
    })
}

/// `1 - (1 - i w t) e^(i w t) / 2`.
fn closeness(frequency: Complex<f64>, gap: f64) -> Complex<f64> {
    let exponent = Complex::new(-frequency.im, frequency.re) * gap;
    if exponent.re < -40.0 {
        return Complex::new(1.0, 0.0);
    }
    1.0 - (1.0 - exponent) * polar(libm::exp(exponent.re), exponent.im) / 2.0
}

fn polar(length: f64, angle: f64) -> Complex<f64> {
    let (sine, cosine) = libm::sincos(angle);
    Complex::new(length * cosine, length * sine)
}
