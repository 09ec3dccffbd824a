//! From the loads to each queue's price: the work on the links, which runs in parallel over them.

use flowplan_queueing::Congestion;
use flowplan_topology::InterfaceId;
use rayon::prelude::*;

use super::State;
use super::barrier::MAX_OVERLOAD;
use super::colours::Colours;
use super::schedule::{Demand, schedule};
use crate::model::{Load, LogLoad, PacketModel, Price, Share, link};
use crate::problem::Problem;

const INTERFACES_PER_TASK: usize = 64;

/// One queue under its load.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct QueueState {
    /// Its equivalent rate, under its policer.
    pub(crate) rate: f64,
    /// The part of the link that higher priorities leave to it.
    pub(crate) left: f64,
    pub(crate) congestion: Congestion,
    /// The price that its load and its congestion give.
    pub(crate) price: Price,
    pub(super) log_load: LogLoad,
}

/// The queues of one interface as its scheduler sees them.
#[derive(Default)]
pub(super) struct Scheduled {
    pub(super) capacity: f64,
    pub(super) shares: Vec<Share>,
    pub(super) demands: Vec<Demand>,
    /// Its queues with WRED.
    wred: Vec<Colours>,
}

impl Scheduled {
    /// Takes the queues of an interface, and divides its capacity.
    pub(super) fn set(
        &mut self,
        problem: &Problem,
        state: &State,
        loads: &[Load],
        id: InterfaceId,
    ) {
        self.capacity = problem.network.service_rate(id).0;
        self.shares.clear();
        self.demands.clear();
        for queue in problem.layout.queues(id) {
            self.shares.push(Share::new(problem, queue));
            let (point, price) = (state.points[queue], &state.prices[queue]);
            self.demands.push(Demand::new(&loads[queue], point, price));
        }
        self.wred.clear();
        let first = problem.layout.queues(id).start;
        for numbers in problem.layout.colours(id) {
            if !problem.queue(numbers.start).wred.is_empty() {
                let share = &self.shares[numbers.start - first];
                self.wred
                    .push(Colours::new(problem, numbers, first, loads, share));
            }
        }
        self.divide();
    }

    pub(super) fn divide(&mut self) {
        if self.wred.is_empty() {
            return schedule(self.capacity, &mut self.shares, &self.demands);
        }
        let mut merged = self.demands.clone();
        self.wred.iter().for_each(|queue| queue.merge(&mut merged));
        schedule(self.capacity, &mut self.shares, &merged);
        for queue in &mut self.wred {
            queue.allot(&mut self.shares, &self.demands);
        }
    }
}

/// Adds each link's overhead to the loads of its queues.
pub(super) fn frame(problem: &Problem, model: &impl PacketModel, loads: &mut [Load]) {
    let interfaces = problem.network.interfaces().iter().enumerate();
    for (index, interface) in interfaces.filter(|(_, interface)| interface.overhead.0 > 0.0) {
        for load in &mut loads[problem.layout.queues(InterfaceId::new(index))] {
            load.frame(link(interface), model.bands());
        }
    }
}

/// Solves every queue under these loads.
pub(super) fn solve<M: PacketModel>(
    problem: &Problem,
    model: &M,
    state: &State,
    loads: &[Load],
    (mut states, mut queues): (&mut [QueueState], &mut [M::Queue]),
) {
    let count = problem.network.interfaces().len();
    let numbers = |interface: usize| problem.layout.queues(InterfaceId::new(interface));
    let mut tasks = Vec::new();
    for first in (0..count).step_by(INTERFACES_PER_TASK) {
        let interfaces = first..count.min(first + INTERFACES_PER_TASK);
        let length = numbers(interfaces.end - 1).end - numbers(first).start;
        let (own_states, own_queues);
        (own_states, states) = states.split_at_mut(length);
        (own_queues, queues) = queues.split_at_mut(length);
        tasks.push((interfaces, own_states, own_queues));
    }
    tasks
        .into_par_iter()
        .for_each(|(interfaces, states, queues)| {
            let (offset, mut scheduled) = (numbers(interfaces.start).start, Scheduled::default());
            for interface in interfaces {
                let own = numbers(interface);
                let places = own.start - offset..own.end - offset;
                scheduled.set(problem, state, loads, InterfaceId::new(interface));
                let (states, queues) = (&mut states[places.clone()], &mut queues[places]);
                solve_interface(model, &mut scheduled, &loads[own], states, queues);
            }
        });
}

fn solve_interface<M: PacketModel>(
    model: &M,
    scheduled: &mut Scheduled,
    loads: &[Load],
    states: &mut [QueueState],
    queues: &mut [M::Queue],
) {
    let Scheduled {
        capacity,
        shares,
        demands,
        wred,
    } = scheduled;
    for (position, (share, demand)) in shares.iter_mut().zip(&*demands).enumerate() {
        if let Some(point) = demand.point {
            states[position].congestion = point.congestion();
            let arriving = states[position].congestion.load * demand.usable * share.rate();
            share.arriving = (loads[position].tcp.rate > 0.0).then_some(arriving);
        }
    }
    model.queues(*capacity, shares, loads, queues);
    for (position, state) in states.iter_mut().enumerate() {
        let (share, demand, queue) = (&shares[position], &demands[position], &queues[position]);
        let log_load = model.log_load(queue, &loads[position], demand.usable * share.rate());
        let colour = wred.iter().find(|queue| queue.places.contains(&position));
        let congestion = match (demand.point, colour) {
            (Some(_), _) => state.congestion,
            (None, Some(queue)) => queue.congestions[position - queue.places.start],
            (None, None) => Congestion::open_loop(log_load.value.min(MAX_OVERLOAD).exp()),
        };
        *state = QueueState {
            rate: share.rate(),
            left: share.left,
            congestion,
            price: model.price(queue, &congestion),
            log_load,
        };
    }
}
