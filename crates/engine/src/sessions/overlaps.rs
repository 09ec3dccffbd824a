//! Queues in a row that refuse the same calls at the same times.
//!
//! Each queue on a call's way is paired with the one beyond it that refuses most, and the pair is
//! solved exactly.

use std::collections::BTreeMap;

use flowplan_queueing::flow_level::Tandem;
use rayon::prelude::*;

use super::admission::Trunks;
use super::call_routes::{CallRoute, Onward};
use crate::problem::add;

/// Queues that refuse less than this are taken as independent.
const MIN_BLOCKING: f64 = 1e-7;

/// The [`Tandem::overlap`] of each pair.
pub(super) struct Overlaps<'a> {
    trunks: &'a Trunks,
    pairs: BTreeMap<(usize, usize), f64>,
}

/// The load that crosses both of a pair and that no third queue refuses; that times the rate of a
/// call; and what of it each of the two is offered.
type Through = BTreeMap<(usize, usize), [f64; 4]>;

impl<'a> Overlaps<'a> {
    pub(super) fn new(trunks: &'a Trunks, routes: &[Vec<CallRoute>]) -> Self {
        let blocks: Vec<Through> = (routes.par_iter()).map(|it| through(trunks, it)).collect();
        let mut all = Through::new();
        for (pair, sums) in blocks.into_iter().flatten() {
            add(all.entry(pair).or_default(), &sums);
        }
        let overlap = |(pair, [load, squares, first, second]): ((usize, usize), [f64; 4])| {
            let (rate, ends) = (squares / load, [(pair.0, first), (pair.1, second)]);
            let tandem = Tandem {
                through: load / rate,
                own: ends
                    .map(|(queue, part)| (trunks.load_and_limit(queue).0 - part).max(0.0) / rate),
                circuits: ends.map(|(queue, _)| trunks.load_and_limit(queue).1 / rate),
            };
            (pair, tandem.overlap())
        };
        let pairs = all.into_par_iter().map(overlap).collect();
        Self { trunks, pairs }
    }

    /// What a queue that refuses the part `here` adds to the blocking `beyond` it.
    pub(super) fn added(&self, queue: usize, here: f64, beyond: &Onward) -> f64 {
        let pair = (beyond.worst).and_then(|(worst, there)| {
            Some((self.pairs.get(&key(self.trunks, queue, worst))?, there))
        });
        let Some((overlap, there)) = pair.filter(|_| here < 1.0) else {
            return here;
        };
        let [own, other] = [here, there].map(|blocking| -(-blocking).ln_1p());
        let shared = ((1.0 - overlap) * (own + other)).min(own.min(other));
        -(beyond.via_worst * shared - own).exp_m1()
    }
}

fn key(trunks: &Trunks, first: usize, second: usize) -> (usize, usize) {
    (trunks.first_colour(first), trunks.first_colour(second))
}

fn through(trunks: &Trunks, routes: &[CallRoute]) -> Through {
    let (mut pairs, mut slots, mut onward) = (Through::new(), Vec::new(), Vec::new());
    let matters = |blocking: f64| (MIN_BLOCKING..1.0).contains(&blocking);
    for route in routes {
        for (position, class) in route.classes().iter().enumerate() {
            let blocking = |queue: usize| trunks.blocking(queue, class.rate);
            route.onward(&mut onward, blocking);
            route.enter(position, &mut slots, |caller| [caller.offered.load]);
            route.offer(&mut slots, &onward, blocking, |queue, offered, beyond| {
                let (here, offered) = (blocking(queue), offered * beyond.via_worst);
                if let Some((worst, there)) = beyond.worst
                    && matters(here)
                    && matters(there)
                    && offered > 0.0
                {
                    let load = offered / (1.0 - there);
                    let sums = [load, load * class.rate, offered, load * (1.0 - here)];
                    add(pairs.entry(key(trunks, queue, worst)).or_default(), &sums);
                }
            });
        }
    }
    pairs
}
