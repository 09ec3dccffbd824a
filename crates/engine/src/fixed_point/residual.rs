//! The equations of the fixed point, and how far a state is from meeting them.
//!
//! Each queue has two kinds. Its *balance*: the load that the traffic brings is the load that its
//! congestion implies. And for each field of its price: what the traffic met is what the queue gives.

use super::State;
use super::connections::Connections;
use super::inelastic::Inelastic;
use super::interfaces::{self, QueueState};
use crate::injection::Offer;
use crate::model::{Load, PacketModel, Price};
use crate::problem::Problem;
use crate::sessions::Feedback;

/// The equations, and so the unknowns, of one queue: its balance, then its price.
pub(super) const PER_QUEUE: usize = 1 + Price::FIELDS;

/// A queue that gets this part of its streams over one link ties with that link while it overflows.
/// The preconditioner leaves out the streams, and so misses such ties.
const TIED_STREAMS: f64 = 0.95;

/// One scenario under one model.
pub(crate) struct Equations<'a, M> {
    pub(crate) problem: &'a Problem<'a>,
    pub(crate) model: &'a M,
    pub(crate) offer: &'a Offer<'a>,
}

/// The traffic under the prices of a state, and the queues under that traffic.
pub(crate) struct Evaluation<Q> {
    pub(crate) connections: Connections,
    pub(super) inelastic: Inelastic,
    pub(crate) feedback: Feedback,
    pub(crate) loads: Vec<Load>,
    pub(crate) states: Vec<QueueState>,
    /// The model's own view of each queue.
    pub(crate) queues: Vec<Q>,
}

impl<Q: Clone + Default> Evaluation<Q> {
    pub(super) fn new(count: usize) -> Self {
        Self {
            connections: Connections::default(),
            inelastic: Inelastic::default(),
            feedback: Feedback::default(),
            loads: vec![Load::default(); count],
            states: vec![QueueState::default(); count],
            queues: vec![Q::default(); count],
        }
    }
}

impl<Q> Evaluation<Q> {
    /// The prices that the queues give.
    pub(super) fn prices(&self) -> Vec<Price> {
        self.states.iter().map(|state| state.price).collect()
    }

    /// About how far a queue's balance moves as its price changes tenfold, and at most 1. Where TCP
    /// is a small part of the load, or another queue can take the price over, a small residual is a
    /// large error in its wait and its loss.
    pub(super) fn sensitivity(&self, state: &State, queue: usize) -> f64 {
        let load = &self.loads[queue];
        let elastic = (load.tcp.rate + load.acks.rate) / load.total().max(f64::MIN_POSITIVE);
        let is_tied = state.ties.binary_search(&queue).is_ok() || load.serialised > TIED_STREAMS;
        let elastic = if is_tied { 0.0 } else { elastic };
        let own = state.points[queue].map_or(1.0, |point| point.slack + point.overload);
        (10.0 * (elastic + own)).min(1.0)
    }

    /// The residuals of one queue. Each is about the relative change in some load that it would take
    /// to remove it, given the `weights` of [`weights`].
    pub(super) fn residuals(
        &self,
        state: &State,
        queue: usize,
        weights: &Price,
    ) -> [f64; PER_QUEUE] {
        let own = &self.states[queue];
        let [met, given, weights] = [state.prices[queue], own.price, *weights].map(Price::to_array);
        let mut residuals = [0.0; PER_QUEUE];
        residuals[0] =
            state.points[queue].map_or(0.0, |point| point.log_load() - own.log_load.value);
        for (field, residual) in residuals[1..].iter_mut().enumerate() {
            let excess = weights[field] * (met[field] - given[field]);
            if excess != 0.0 {
                *residual = (excess / (1.0 + weights[field] * given[field]))
                    .max(-1.0 + 1e-15)
                    .ln_1p();
            }
        }
        residuals
    }
}

/// The relative change in a queue's traffic for each unit of each field of its price.
pub(super) fn weights(load: &Load) -> Price {
    let over = |sum: f64, rate: f64| if rate > 0.0 { sum.abs() / rate } else { 0.0 };
    let [tcp_loss, loss_event_rate, tcp_wait, random_events] =
        load.tcp_slopes.map(|sum| over(sum, load.tcp.rate));
    let wait = over(load.acks.stiffness, load.acks.rate);
    Price {
        tcp_loss: tcp_loss + over(load.tcp.rate, load.tcp.rate),
        loss_event_rate,
        tcp_wait,
        random_events,
        flat_loss: 1.0,
        linear_loss: 1.0,
        quadratic_loss: 1.0,
        wait,
        ack_compression: wait,
        chance_loss: 1.0,
    }
}

impl<M: PacketModel> Equations<'_, M> {
    /// Sends all traffic through the queues at a state's prices. See [`Inelastic::send`] for `error`.
    pub(super) fn send(&self, state: &State, error: f64, into: &mut Evaluation<M::Queue>) {
        let Evaluation {
            connections,
            inelastic,
            feedback,
            loads,
            ..
        } = into;
        let prices = &state.prices;
        connections.send(self.problem, self.model, prices, loads);
        inelastic.send(self.problem, self.offer, prices, error, loads);
        *feedback = (self.offer.transfers).send(self.problem, prices, &state.resend_limits);
        feedback.added.add_to(loads);
        interfaces::frame(self.problem, self.model, loads);
    }

    /// Solves every queue under the traffic that was last sent.
    pub(super) fn solve_queues(&self, state: &State, into: &mut Evaluation<M::Queue>) {
        let results = (&mut into.states[..], &mut into.queues[..]);
        interfaces::solve(self.problem, self.model, state, &into.loads, results);
    }

    pub(super) fn evaluate(&self, state: &State, error: f64, into: &mut Evaluation<M::Queue>) {
        self.send(state, error, into);
        self.solve_queues(state, into);
    }
}
