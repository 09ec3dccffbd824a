//! The queues of one link, and the capacity that each leaves to its transfers.

use super::call_load::CallLoad;
use super::class_mix::{SessionClass, total_load};
use super::long_lived::{LongLived, Response};
use super::one_queue::{Calls, OneQueue, SharingModel, Undefined, is_stable};
use super::slowness::Slowness;
use super::{llq, pooling};
use crate::interface::{self, Discipline, Scheduling};

/// What one queue is offered.
#[derive(Clone, Debug, PartialEq)]
pub struct SharedQueue {
    /// How it is served.
    pub discipline: Discipline,
    /// The load that neither varies nor gives way.
    pub streams: f64,
    /// The mean rate of its calls, which is its part of [`SharedLink::calls`].
    pub calls: f64,
    /// Its long-lived connections.
    pub long_lived: LongLived,
    /// Its transfers, in rising order of peak rate.
    pub transfers: Vec<SessionClass>,
}

/// One direction of a link.
#[derive(Clone, Debug, PartialEq)]
pub struct SharedLink {
    /// Positive.
    pub capacity: f64,
    /// The calls of all its queues.
    pub calls: CallLoad,
    /// Its queues.
    pub queues: Vec<SharedQueue>,
}

/// How the transfers of one queue fare.
#[derive(Clone, Debug, PartialEq)]
pub enum QueueOutcome {
    /// It has none.
    Unused,
    /// They have a steady rate.
    Steady(Slowness),
    /// They pile up without end.
    Overloaded {
        /// Their load.
        offered: f64,
        /// The mean capacity left to them.
        available: f64,
    },
    /// They have a steady rate, which the model cannot give.
    Undefined(Undefined),
}

impl SharedLink {
    /// How the transfers of each queue fare.
    pub fn transfers(&self, model: SharingModel) -> Vec<QueueOutcome> {
        let mut scheduler = Scheduler::new(self);
        let mut outcomes = vec![QueueOutcome::Unused; self.queues.len()];
        let mut stable = Vec::new();
        for queue in
            (0..self.queues.len()).filter(|&queue| !self.queues[queue].transfers.is_empty())
        {
            let (offered, available) = (scheduler.load(queue), scheduler.mean_capacity(queue));
            if is_stable(offered, available) {
                scheduler.settle(queue, available - offered);
                stable.push(queue);
            } else {
                outcomes[queue] = QueueOutcome::Overloaded { offered, available };
            }
        }
        let slowness = match model {
            SharingModel::Llq => llq::slowness(&scheduler, &stable),
            SharingModel::LowerBound => scheduler.bounds(&stable, model, Claim::Backlogged),
            SharingModel::UpperBound => scheduler.bounds(&stable, model, Claim::NoTransfers),
            _ => pooling::slowness(&scheduler, &stable, model),
        };
        for (&queue, slowness) in stable.iter().zip(slowness) {
            outcomes[queue] = slowness.map_or_else(QueueOutcome::Undefined, |classes| {
                QueueOutcome::Steady(scheduler.describe(queue, &classes))
            });
        }
        outcomes
    }

    /// The part of its mean service that each queue keeps while the others ask for their `surges` more.
    pub fn service_in_surges(&self, surges: &[f64]) -> Vec<f64> {
        if self.queues.len() == 1 {
            return vec![1.0];
        }
        let mut busy = self.clone();
        (busy.queues.iter_mut().zip(surges)).for_each(|(queue, surge)| queue.streams += surge);
        let (usual, busy, calls) = (
            Scheduler::new(self),
            Scheduler::new(&busy),
            self.calls.mean(),
        );
        let kept = |queue: usize| {
            let [usual, busy] = [&usual, &busy].map(|scheduler| {
                let fixed = scheduler.fixed_load(queue, calls);
                scheduler.sum_studied(&scheduler.studying(&[queue]), calls, |spare| spare + fixed)
            });
            if busy < usual { busy / usual } else { 1.0 }
        };
        (0..self.queues.len()).map(kept).collect()
    }

    /// The part of each queue's calls and streams that is lost while more calls than usual are in
    /// progress, beyond what is lost at their mean. Those times are taken to outlast any buffer.
    pub fn overflows(&self) -> Vec<f64> {
        let (scheduler, mean) = (Scheduler::new(self), self.calls.mean());
        let overflow = |queue: usize| {
            let claims = scheduler.studying(&[queue]);
            let excess = |call_rate: f64| {
                scheduler.sum_studied(&claims, call_rate, |spare| (-spare).max(0.0))
            };
            let states = self.calls.states.iter();
            let lost: f64 = states
                .map(|state| state.probability * excess(state.rate))
                .sum();
            (lost - excess(mean)).max(0.0)
                / scheduler.fixed_load(queue, mean).max(f64::MIN_POSITIVE)
        };
        (0..self.queues.len()).map(overflow).collect()
    }
}

/// The slowness of each class of one queue.
pub(super) type ClassSlowness = Result<Vec<f64>, Undefined>;

/// What a queue asks of the link.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Claim {
    /// Its mean load.
    Mean,
    /// Its mean load without its transfers.
    NoTransfers,
    /// All that it can get.
    Backlogged,
    /// All that it can get, for the transfers under study.
    Studied,
}

/// Divides a link among its queues.
pub(super) struct Scheduler<'a> {
    pub link: &'a SharedLink,
    pub calls: Calls<'a>,
    /// The priority queues in the order served, then the weighted ones.
    pub order: Vec<usize>,
    loads: Vec<f64>,
    call_shares: Vec<f64>,
    responses: Vec<Response>,
    greedy: Vec<f64>,
}

impl<'a> Scheduler<'a> {
    fn new(link: &'a SharedLink) -> Self {
        let mut order: Vec<usize> = (0..link.queues.len()).collect();
        order.sort_by_key(|&queue| link.queues[queue].discipline.scheduling.tier());
        let all_calls = link.calls.mean().max(f64::MIN_POSITIVE);
        Self {
            link,
            calls: Calls::new(&link.calls),
            order,
            loads: link
                .queues
                .iter()
                .map(|queue| total_load(&queue.transfers))
                .collect(),
            call_shares: link
                .queues
                .iter()
                .map(|queue| queue.calls / all_calls)
                .collect(),
            responses: vec![Response::default(); link.queues.len()],
            greedy: vec![0.0; link.queues.len()],
        }
    }

    /// The load of a queue's transfers.
    pub fn load(&self, queue: usize) -> f64 {
        self.loads[queue]
    }

    /// A queue's transfers.
    pub fn classes(&self, queue: usize) -> &'a [SessionClass] {
        &self.link.queues[queue].transfers
    }

    /// The tier in which a queue is served.
    pub fn tier(&self, queue: usize) -> u64 {
        self.link.queues[queue].discipline.scheduling.tier()
    }

    /// A weighted queue's weight. Beside guarantees it is what the queue gets when all are full.
    pub fn weight(&self, queue: usize) -> Option<f64> {
        let SharedLink {
            capacity, queues, ..
        } = self.link;
        let own = &queues[queue].discipline;
        let Scheduling::Weight(weight) = own.scheduling else {
            return None;
        };
        if queues.iter().all(|queue| queue.discipline.is_plain()) {
            return Some(weight);
        }
        Some(
            own.grant(*capacity, *capacity, self.others(queue, |_| *capacity))
                .scheduled,
        )
    }

    /// The claims of all queues but one.
    fn others(
        &self,
        queue: usize,
        wanted: impl Fn(usize) -> f64 + Clone,
    ) -> impl Iterator<Item = interface::Claim<'a>> + Clone {
        let all = self.link.queues.iter().enumerate();
        all.filter(move |&(other, _)| other != queue)
            .map(move |(other, offered)| interface::Claim {
                discipline: &offered.discipline,
                wanted: wanted(other),
                kept: 1.0,
            })
    }

    /// The mean of all that a queue is offered.
    pub fn mean_demand(&self, queue: usize) -> f64 {
        self.demand(queue, Claim::Mean, self.link.calls.mean())
            .min(self.link.queues[queue].discipline.cap())
    }

    /// Claims that put `studied` under study, and leave the other queues at their mean.
    pub fn studying(&self, studied: &[usize]) -> Vec<Claim> {
        let mut claims = vec![Claim::Mean; self.order.len()];
        studied
            .iter()
            .for_each(|&queue| claims[queue] = Claim::Studied);
        claims
    }

    /// The transfers of `classes` on what the studied queues get; `None` where that overloads them.
    pub fn one_queue<'s>(
        &'s self,
        classes: &'s [SessionClass],
        claims: &'s [Claim],
    ) -> Option<OneQueue<'s, impl Fn(f64) -> f64 + 's>> {
        OneQueue::new(classes, &self.calls, |call_rate| {
            self.capacity(claims, call_rate)
        })
    }

    /// The slowness of `classes` on what the studied queues get.
    pub fn solve(
        &self,
        classes: &[SessionClass],
        claims: &[Claim],
        model: SharingModel,
    ) -> ClassSlowness {
        self.one_queue(classes, claims)
            .ok_or(Undefined::OverloadedAtTimes)?
            .slowness(model)
    }

    /// The slowness of a transfer without a peak rate in a queue, the others at their mean.
    pub fn greedy_slowness(&self, queue: usize) -> f64 {
        self.greedy[queue]
    }

    /// What the studied queues leave to their transfers while the link's calls take `call_rate`.
    pub fn capacity(&self, claims: &[Claim], call_rate: f64) -> f64 {
        self.sum_studied(claims, call_rate, |spare| spare.max(0.0))
    }

    /// The sum over the studied queues of a function of their service less the load that does not yield.
    fn sum_studied(&self, claims: &[Claim], call_rate: f64, term: impl Fn(f64) -> f64) -> f64 {
        let demand = |queue: usize| self.demand(queue, claims[queue], call_rate);
        let (mut left, mut sum) = (self.link.capacity, 0.0);
        for tier in self.order.chunk_by(|&a, &b| self.tier(a) == self.tier(b)) {
            let discipline = |queue: usize| &self.link.queues[queue].discipline;
            for &queue in tier
                .iter()
                .filter(|&&queue| claims[queue] == Claim::Studied)
            {
                let grant =
                    discipline(queue).grant(self.link.capacity, left, self.others(queue, demand));
                sum += term(
                    grant.policed
                        - self.fixed_load(queue, call_rate)
                        - self.responses[queue].rigid_load,
                );
            }
            let taken = tier
                .iter()
                .map(|&queue| demand(queue).min(discipline(queue).cap()));
            left = (left - taken.sum::<f64>()).max(0.0);
        }
        sum
    }

    /// Works out what the models share for a queue whose transfers leave some `headroom`.
    fn settle(&mut self, queue: usize, headroom: f64) {
        self.responses[queue] = self.link.queues[queue].long_lived.response(headroom);
        let claims = self.studying(&[queue]);
        let greedy = self
            .one_queue(self.classes(queue), &claims)
            .map(|alone| alone.greedy_slowness());
        self.greedy[queue] = greedy.unwrap_or(1.0 / headroom);
    }

    fn mean_capacity(&self, queue: usize) -> f64 {
        let claims = self.studying(&[queue]);
        self.calls
            .average(|call_rate| self.capacity(&claims, call_rate))
    }

    fn fixed_load(&self, queue: usize, call_rate: f64) -> f64 {
        self.link.queues[queue].streams + self.call_shares[queue] * call_rate
    }

    fn demand(&self, queue: usize, claim: Claim, call_rate: f64) -> f64 {
        let offered = &self.link.queues[queue];
        let lasting = self.fixed_load(queue, call_rate) + offered.long_lived.load();
        match claim {
            Claim::Mean => lasting + self.loads[queue],
            Claim::NoTransfers => lasting,
            Claim::Backlogged | Claim::Studied => self.link.capacity,
        }
    }

    /// Each queue by itself, with the transfers of the `others` at their best or worst.
    fn bounds(&self, queues: &[usize], model: SharingModel, others: Claim) -> Vec<ClassSlowness> {
        let bound = |&queue: &usize| {
            let mut claims = self.studying(&[queue]);
            (0..claims.len())
                .filter(|&other| other != queue && self.loads[other] > 0.0)
                .for_each(|other| claims[other] = others);
            self.solve(self.classes(queue), &claims, model)
        };
        queues.iter().map(bound).collect()
    }

    fn describe(&self, queue: usize, slowness: &[f64]) -> Slowness {
        Slowness {
            classes: (self.classes(queue).iter().zip(slowness))
                .map(|(class, &slowness)| (1.0 / class.rate, slowness))
                .collect(),
            greedy: self.greedy_slowness(queue),
            rivals: self.responses[queue].rivals,
            capacity: self.mean_capacity(queue),
            load: self.loads[queue],
        }
    }
}
