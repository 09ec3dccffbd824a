//! Transfers in several queues of one link.
//!
//! Each queue is first solved with the others at their mean load, which misses their bursts. But
//! scheduling conserves work, so the backlog that one pooled queue would have beyond that must be
//! somewhere: it goes to the queues that the scheduler favours least.

use super::class_mix::SessionClass;
use super::link::{Claim, ClassSlowness, Scheduler};
use super::one_queue::{SharingModel, Undefined};

/// Weighted queues take the extra backlog in proportion to this power of load over weight. Fitted
/// on simulations of single links with two to four queues.
const BACKLOG_EXPONENT: i32 = 3;
/// An addition to a queue's slowness of less than this part is not worth bounding.
const NEGLIGIBLE_ADDITION: f64 = 1e-3;

/// The slowness of each class in each of `queues`, none of which is overloaded.
pub(super) fn slowness(
    scheduler: &Scheduler,
    queues: &[usize],
    model: SharingModel,
) -> Vec<ClassSlowness> {
    let mut pool = Pool {
        scheduler,
        model,
        above: Vec::new(),
    };
    let in_order: Vec<usize> = scheduler
        .order
        .iter()
        .copied()
        .filter(|queue| queues.contains(queue))
        .collect();
    let mut results = vec![Err(Undefined::OverloadedAtTimes); scheduler.order.len()];
    for tier in in_order.chunk_by(|&a, &b| scheduler.tier(a) == scheduler.tier(b)) {
        match pool.tier(tier, &scheduler.studying(&[])) {
            Ok(solved) => {
                solved
                    .iter()
                    .for_each(|(queue, slowness)| results[*queue] = Ok(slowness.clone()));
                pool.above.extend(solved);
            }
            Err(why) => tier.iter().for_each(|&queue| results[queue] = Err(why)),
        }
    }
    queues.iter().map(|&queue| results[queue].clone()).collect()
}

/// A queue, and the slowness of each of its classes.
type Solved = (usize, Vec<f64>);

struct Pool<'a> {
    scheduler: &'a Scheduler<'a>,
    model: SharingModel,
    /// The queues of higher priority than the tier in hand.
    above: Vec<Solved>,
}

impl Pool<'_> {
    /// Solves the queues of one tier together, beside queues that make `claims`.
    fn tier(&self, tier: &[usize], claims: &[Claim]) -> Result<Vec<Solved>, Undefined> {
        let mut solved = Vec::new();
        for &queue in tier {
            let mut claims = claims.to_vec();
            claims[queue] = Claim::Studied;
            solved.push((
                queue,
                self.scheduler
                    .solve(self.scheduler.classes(queue), &claims, self.model)?,
            ));
        }
        if tier.len() + self.above.len() == 1 {
            return Ok(solved);
        }
        let pressures = self.pressures(tier);
        let extra = self.extra_backlog(&solved, claims)?;
        let mut additions: Vec<f64> = (tier.iter().zip(&pressures))
            .map(|(&queue, pressure)| quotient(extra * pressure, self.backlog_rate(queue)))
            .collect();
        self.protect(&solved, &pressures, claims, &mut additions);
        for ((queue, slowness), addition) in solved.iter_mut().zip(additions) {
            let addition = addition.min(self.served_last(*queue, tier));
            slowness
                .iter_mut()
                .for_each(|slowness| *slowness += addition);
        }
        Ok(solved)
    }

    /// The bits that wait in one pooled queue, beyond those accounted for in `solved` and above it.
    fn extra_backlog(&self, solved: &[Solved], claims: &[Claim]) -> Result<f64, Undefined> {
        let mut claims = claims.to_vec();
        solved
            .iter()
            .for_each(|&(queue, _)| claims[queue] = Claim::Studied);
        self.above
            .iter()
            .for_each(|&(queue, _)| claims[queue] = Claim::NoTransfers);
        let members = || self.above.iter().chain(solved);
        let classes: Vec<SessionClass> = members()
            .flat_map(|(queue, _)| self.scheduler.classes(*queue))
            .copied()
            .collect();
        // A policer can leave the pool less than its load, and then nothing is shared.
        let Some(pooled) = self.scheduler.one_queue(&classes, &claims) else {
            return Ok(0.0);
        };
        let apart = members().flat_map(|(_, slowness)| slowness);
        let extra: f64 = (classes.iter().zip(pooled.slowness(self.model)?).zip(apart))
            .map(|((class, pooled), apart)| class.load * class.size * (pooled - apart))
            .sum();
        Ok(extra.max(0.0))
    }

    /// Each queue's part of the extra backlog.
    fn pressures(&self, tier: &[usize]) -> Vec<f64> {
        let strain = |&queue: &usize| {
            self.scheduler.mean_demand(queue) / self.scheduler.weight(queue).unwrap_or(1.0)
        };
        let greatest = tier.iter().map(strain).fold(f64::MIN_POSITIVE, f64::max);
        let elastic = |&queue: &usize| {
            quotient(
                self.scheduler.load(queue),
                self.scheduler.mean_demand(queue),
            )
        };
        let powers = tier
            .iter()
            .map(|queue| elastic(queue) * (strain(queue) / greatest).powi(BACKLOG_EXPONENT));
        let total = powers.clone().sum::<f64>();
        powers.map(|power| quotient(power, total)).collect()
    }

    /// The bits that wait in a queue for each unit of slowness.
    fn backlog_rate(&self, queue: usize) -> f64 {
        self.scheduler
            .classes(queue)
            .iter()
            .map(|class| class.load * class.size)
            .sum()
    }

    /// No queue fares worse than if the most pressed one were never empty. Without this, the backlog
    /// of a nearly full link would spill into queues that their weights protect.
    fn protect(
        &self,
        solved: &[Solved],
        pressures: &[f64],
        claims: &[Claim],
        additions: &mut [f64],
    ) {
        let pressed = (0..solved.len()).fold(0, |most, i| {
            if pressures[i] > pressures[most] {
                i
            } else {
                most
            }
        });
        let others = || (0..solved.len()).filter(move |&i| i != pressed);
        let matters = |i: usize| {
            solved[i]
                .1
                .iter()
                .any(|slowness| additions[i] > NEGLIGIBLE_ADDITION * slowness)
        };
        if !others().any(matters) {
            return;
        }
        let mut claims = claims.to_vec();
        claims[solved[pressed].0] = Claim::Backlogged;
        let rest: Vec<usize> = others().map(|i| solved[i].0).collect();
        let Ok(bounds) = self.tier(&rest, &claims) else {
            return;
        };
        for (i, (queue, bound)) in others().zip(bounds) {
            let room = bound
                .iter()
                .zip(&solved[i].1)
                .map(|(bound, alone)| bound - alone)
                .fold(0.0, f64::max);
            let spilt = (additions[i] - room).max(0.0);
            additions[i] -= spilt;
            additions[pressed] += quotient(
                spilt * self.backlog_rate(queue),
                self.backlog_rate(solved[pressed].0),
            );
        }
    }

    /// What the other queues would add to a queue's slowness if it were served last and no transfer
    /// had a peak rate, as in the preemptive M/M/1 queue. It cannot fare worse than that.
    fn served_last(&self, queue: usize, tier: &[usize]) -> f64 {
        let others = self
            .above
            .iter()
            .map(|(other, _)| other)
            .chain(tier)
            .filter(|&&other| other != queue);
        let backlog_above: f64 = others
            .map(|&other| self.backlog_rate(other) * self.scheduler.greedy_slowness(other))
            .sum();
        let size = quotient(self.backlog_rate(queue), self.scheduler.load(queue));
        quotient(backlog_above * self.scheduler.greedy_slowness(queue), size)
    }
}

/// 0 where a queue without load makes the divisor 0.
fn quotient(amount: f64, divisor: f64) -> f64 {
    if divisor > 0.0 { amount / divisor } else { 0.0 }
}
