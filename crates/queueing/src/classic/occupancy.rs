//! The number of packets that a departing packet leaves behind.
//!
//! The unnormalised probabilities `q_j` do not depend on the buffer, which only says where they
//! stop. They turn geometric after a few times the most arrivals that one service brings, so the
//! first are computed and the rest are summed in closed form.

use super::arrivals::{Arrivals, Tails};
use super::exponential::{ln_exprel, ln_exprel_slope};

/// The most terms computed one by one. It binds only where packet sizes differ more than a
/// hundredfold.
const MAX_TERMS: usize = 1024;

/// The terms count as geometric once this many ratios in a row are within the tolerance.
const SETTLED_RATIOS: usize = 3;
const RATIO_TOLERANCE: f64 = 1e-8;

/// A term, relative to the empty queue's, after which the shape of the tail does not matter.
const NEGLIGIBLE_TERM: f64 = 1e-18;

/// Means over departures, for a whole number of places.
pub(super) struct Departures {
    /// Packets dropped for each packet sent: `rho + q_0 - 1`.
    pub dropped: f64,
    /// Packets left behind, other than the one whose turn has come.
    pub waiting: f64,
}

/// The terms `q_j`: the first ones, and the growth of the rest.
pub(super) struct Occupancy {
    load: f64,
    tails: Tails,
    head: Vec<f64>,
    log_growth: f64,
}

impl Occupancy {
    /// Prepares for any number of places up to `most_places`.
    pub fn new(arrivals: &Arrivals, load: f64, most_places: f64) -> Self {
        let most_terms = (most_places as usize).min(MAX_TERMS);
        let tails = arrivals.tails(most_terms);
        let log_growth = arrivals.log_growth();
        let (none, growth) = (arrivals.none(), libm::exp(log_growth));
        let mut head = Vec::with_capacity(64);
        head.push(1.0);
        let (mut previous, mut settled) = (1.0, 0);
        while head.len() < most_terms && settled < SETTLED_RATIOS {
            // Level crossing: the chain steps down past a level as often as it jumps over it.
            let term = jumps_over(&head, &tails.more_than) / none;
            let geometric = (term - previous * growth).abs() <= RATIO_TOLERANCE * term;
            settled = if geometric || term < NEGLIGIBLE_TERM {
                settled + 1
            } else {
                0
            };
            head.push(term);
            previous = term;
        }
        Self {
            load,
            tails,
            head,
            log_growth,
        }
    }

    pub fn departures(&self, places: f64) -> Departures {
        let head = &self.head[..self.head.len().min(places as usize)];
        let head_mass: f64 = head.iter().sum();
        let head_waiting: f64 = (head.iter().skip(1).enumerate())
            .map(|(waiting, term)| waiting as f64 * term)
            .sum();

        let rest = places - head.len() as f64;
        let (rest_mass, rest_position) = self.geometric_rest(head[head.len() - 1], rest);
        let head_share = 1.0 / (1.0 + rest_mass / head_mass);
        let rest_share = 1.0 / (1.0 + head_mass / rest_mass);
        let empty = head_share / head_mass;

        let dropped = if self.load >= 1.0 {
            self.load - 1.0 + empty
        } else {
            // The same quantity as a sum of positive terms, since here the difference cancels.
            empty * jumps_over(head, &self.overflows()) * libm::exp(rest * self.log_growth)
        };
        let rest_waiting = head.len() as f64 - 1.0 + rest_position;
        Departures {
            dropped,
            waiting: empty * head_waiting + rest_share * rest_waiting,
        }
    }

    /// The sum of the `count` terms after `last`, which may be infinite, and their mean position
    /// counted from 0.
    fn geometric_rest(&self, last: f64, count: f64) -> (f64, f64) {
        let (step, span) = (self.log_growth, count * self.log_growth);
        let sum = last * count * libm::exp(step + ln_exprel(span) - ln_exprel(step));
        (sum, count * ln_exprel_slope(span) - ln_exprel_slope(step))
    }

    /// For each amount of room, the mean number of one service's arrivals that do not fit in it.
    fn overflows(&self) -> Vec<f64> {
        let mut overflows = self.tails.more_than.clone();
        let mut sum = self.tails.remainder;
        for entry in overflows.iter_mut().rev() {
            sum += *entry;
            *entry = sum;
        }
        overflows
    }
}

/// `q_0 f_(j-1) + sum(q_i f_(j-i))` over `0 < i < j`, where `j` is the number of terms. An empty
/// queue starts its next service with one packet, so it counts as state 1.
fn jumps_over(terms: &[f64], by_distance: &[f64]) -> f64 {
    let from_empty = by_distance.get(terms.len() - 1).copied().unwrap_or(0.0);
    let nearest_first = terms[1..].iter().rev();
    let products = nearest_first.zip(by_distance.iter().skip(1));
    from_empty + products.map(|(term, jump)| term * jump).sum::<f64>()
}
