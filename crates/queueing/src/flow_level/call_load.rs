//! The rate that admitted calls take from a link, as it varies.

use super::blocking::{CALL_RARITY, blocking};
use super::class_mix::{SessionClass, total_load};
use super::lattice::{
    Lattice, common_unit, least_rate, tail_bound, tilt_to, tilted, variance, whole_units,
};

/// States rarer than this are left out.
const MIN_PROBABILITY: f64 = 1e-12;
/// The most states that the chain of calls and transfers tells apart.
const BINS: usize = 32;

/// A total rate of calls, and how often it holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct CallState {
    pub probability: f64,
    pub rate: f64,
}

/// The distribution of the total rate of admitted calls. The default is a link without calls.
#[derive(Clone, Debug, PartialEq)]
pub struct CallLoad {
    /// In rising order of rate.
    pub(super) states: Vec<CallState>,
    /// The calls that are admitted.
    pub(super) carried: Vec<SessionClass>,
    /// The greatest rate that can occur, however seldom.
    pub(super) highest: f64,
    /// The integral of the rate's autocovariance.
    covariance_area: f64,
}

impl Default for CallLoad {
    fn default() -> Self {
        Self {
            states: vec![CallState {
                probability: 1.0,
                rate: 0.0,
            }],
            carried: Vec::new(),
            highest: 0.0,
            covariance_area: 0.0,
        }
    }
}

impl CallLoad {
    /// The calls that one queue admits under its `limit`.
    pub fn admitted(offered: &[SessionClass], limit: f64) -> Self {
        let present =
            |class: &&SessionClass| class.load > 0.0 && whole_units(limit, class.rate) > 0;
        let offered: Vec<SessionClass> = offered.iter().filter(present).copied().collect();
        let carried: Vec<SessionClass> = (offered.iter().zip(blocking(&offered, limit)))
            .map(|(class, refused)| SessionClass {
                load: class.load * (1.0 - refused),
                ..*class
            })
            .collect();
        if total_load(&carried) <= 0.0 {
            return Self::default();
        }
        let unit = common_unit(&offered);
        let limit = whole_units(limit, unit) as f64 * unit;
        let (mut states, highest) = distribution(&offered, limit);
        // A coarse table misplaces the mean a little, and blocking gives it exactly.
        let shift = total_load(&carried) - mean(&states);
        states.iter_mut().for_each(|state| state.rate += shift);

        // Admission narrows the distribution, and shortens its memory in proportion.
        let narrowing = state_variance(&states) / variance(&carried);
        let free_area: f64 = carried.iter().map(|class| class.load * class.size).sum();
        Self {
            states,
            carried,
            highest,
            covariance_area: narrowing * narrowing * free_area,
        }
    }

    /// The calls of two queues together.
    pub fn with(mut self, other: Self) -> Self {
        if self.carried.is_empty() {
            return other;
        } else if other.carried.is_empty() {
            return self;
        }
        let (ours, theirs) = (self.bins(), other.bins());
        self.states = (ours.iter())
            .flat_map(|a| {
                theirs.iter().map(move |b| CallState {
                    probability: a.probability * b.probability,
                    rate: a.rate + b.rate,
                })
            })
            .filter(|state| state.probability > MIN_PROBABILITY)
            .collect();
        self.states.sort_by(|a, b| a.rate.total_cmp(&b.rate));
        self.carried.extend(other.carried);
        self.highest += other.highest;
        self.covariance_area += other.covariance_area;
        self
    }

    /// The mean rate.
    pub fn mean(&self) -> f64 {
        total_load(&self.carried)
    }

    /// How long the rate takes to forget its value.
    pub(super) fn correlation_time(&self) -> f64 {
        let variance = state_variance(&self.states);
        if variance > 0.0 {
            self.covariance_area / variance
        } else {
            0.0
        }
    }

    /// The states merged into at most [`BINS`] of equal width, with distinct rates.
    pub(super) fn bins(&self) -> Vec<CallState> {
        let lowest = self.states[0].rate;
        let span = self.states[self.states.len() - 1].rate - lowest;
        let bin = |state: &CallState| {
            (((state.rate - lowest) / span * BINS as f64) as usize).min(BINS - 1)
        };
        let few = self.states.len() <= BINS;
        let alike = |a: &CallState, b: &CallState| {
            if few {
                b.rate - a.rate <= 1e-9 * span
            } else {
                bin(a) == bin(b)
            }
        };
        self.states.chunk_by(alike).map(merged).collect()
    }
}

/// The states that are not negligible, and the greatest rate that can occur.
fn distribution(offered: &[SessionClass], limit: f64) -> (Vec<CallState>, f64) {
    let top = tail_bound(offered, CALL_RARITY).min(limit);
    // A coarse table is only right near its mean, so an overloaded queue's is centred on the limit.
    let tilt = if total_load(offered) > limit {
        tilt_to(offered, limit)
    } else {
        0.0
    };
    let mut table = Lattice::up_to(&tilted(offered, tilt), top);
    let last = table
        .weights
        .iter()
        .rposition(|&weight| weight > 0.0)
        .unwrap_or(0);
    if tilt < 0.0 {
        let (step, mut factor) = (libm::exp(tilt * table.unit), 1.0);
        for weight in table.weights[..=last].iter_mut().rev() {
            *weight *= factor;
            factor *= step;
        }
    }
    let total: f64 = table.weights.iter().sum();
    let least = total * MIN_PROBABILITY * (table.unit / least_rate(offered)).clamp(1.0, 1e3);
    let states = (table.weights.iter().enumerate())
        .filter(|&(_, &weight)| weight > least)
        .map(|(cell, weight)| CallState {
            probability: weight / total,
            rate: table.rate(cell),
        })
        .collect();
    (states, if top < limit { limit } else { table.rate(last) })
}

/// One state with the probability and the mean of them all.
pub(super) fn merged(states: &[CallState]) -> CallState {
    let probability: f64 = states.iter().map(|state| state.probability).sum();
    let sum: f64 = states
        .iter()
        .map(|state| state.probability * state.rate)
        .sum();
    CallState {
        probability,
        rate: sum / probability,
    }
}

fn mean(states: &[CallState]) -> f64 {
    merged(states).rate
}

fn state_variance(states: &[CallState]) -> f64 {
    let mean = mean(states);
    (states.iter())
        .map(|state| state.probability * (state.rate - mean).powi(2))
        .sum()
}
