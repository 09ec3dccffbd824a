//! Which calls the network admits: the reduced-load fixed point (Kelly 1986).
//!
//! Queues are taken to refuse calls independently. Each is offered what the others on a call's way
//! let through, and its blocking is solved under that load until nothing moves. [`Overlaps`] then
//! takes out what queues with the same calls refuse together.

use std::ops::Range;

use flowplan_queueing::flow_level::{CallLoad, ClassMix, SessionClass, blocking};
use flowplan_topology::{BitRate, Calls, FlowId, InterfaceId};
use rayon::prelude::*;

use super::call_routes::{CallRoute, call_routes};
use super::overlaps::Overlaps;
use super::substitution::Substitution;
use crate::model::link;
use crate::problem::{Problem, add};
use crate::{Figure, Metric};
use crate::{Solution, Warning};

/// The change in a price, as a part of itself, at which it has converged...
const TOLERANCE: f64 = 1e-5;
/// ...or outright.
const MIN_CHANGE: f64 = 1e-11;
/// The relative precision of a queue's blocking.
const BLOCKING_NOISE: f64 = 1e-9;
const MAX_ITERATIONS: usize = 2000;
/// The price of a class that is always refused.
const ALWAYS_REFUSED: f64 = 40.0;

/// The calls that the network admits.
#[derive(Debug, Default)]
pub(crate) struct Admission {
    /// By flow; empty in a network without calls, like the other lists.
    carried: Vec<f64>,
    verdicts: Vec<Verdict>,
    trunks: Trunks,
    /// By queue.
    uneven_load: Vec<f64>,
    unconverged: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
struct Verdict {
    flow: FlowId,
    blocking: f64,
    carried: f64,
    worst_queue: Option<usize>,
}

impl Admission {
    /// Solves the blocking of every flow of calls.
    pub(super) fn new(problem: &Problem) -> Self {
        let routes = problem.map_blocks(|block| call_routes(problem, block));
        let mut trunks = Trunks::new(problem, &routes);
        let unconverged = trunks.solve(&routes);
        let overlaps = Overlaps::new(&trunks, &routes);
        let (uneven_load, verdicts) = problem.sum_blocks(|block, sums| {
            (routes[block].iter())
                .flat_map(|route| trunks.verdicts(route, &overlaps, sums))
                .collect::<Vec<_>>()
        });
        let (verdicts, mut carried) = (verdicts.concat(), vec![0.0; problem.network.flows().len()]);
        verdicts
            .iter()
            .for_each(|verdict| carried[verdict.flow.index()] = verdict.carried);
        Self {
            carried,
            verdicts,
            trunks,
            uneven_load: uneven_load.into_flattened(),
            unconverged,
        }
    }

    /// The mean number of a flow's calls in progress.
    #[inline]
    pub(crate) fn carried_calls(&self, flow: FlowId) -> f64 {
        self.carried[flow.index()]
    }

    /// The rate of calls that a queue carries beyond what an equal split of the admitted calls at
    /// every fork would bring it. It is negative on a branch that refuses more than its siblings.
    #[inline]
    pub(crate) fn uneven_load(&self, queue: usize) -> f64 {
        self.uneven_load.get(queue).copied().unwrap_or(0.0)
    }

    /// How far the rate of one queue's calls can rise above its mean, but for the rarest moments.
    pub(super) fn swing(&self, queue: usize) -> f64 {
        let offered = &self.trunks.offered[self.trunks.range(queue)];
        let variance: f64 = offered.iter().map(|class| class.load * class.rate).sum();
        4.0 * variance.sqrt() + offered.last().map_or(0.0, |widest| 3.0 * widest.rate)
    }

    /// The calls that one queue carries.
    pub(super) fn call_load(&self, queue: usize) -> CallLoad {
        (self.trunks.limits.get(queue)).map_or_else(CallLoad::default, |&limit| {
            CallLoad::admitted(&self.trunks.offered[self.trunks.range(queue)], limit)
        })
    }

    /// Writes each flow's blocking, and says where it did not converge.
    pub(super) fn report(&self, problem: &Problem, solution: &mut Solution) {
        for verdict in &self.verdicts {
            let result = &mut solution.flows[verdict.flow.index()];
            result.set(Metric::Blocking, Figure::Value(verdict.blocking));
            if let Some(queue) = verdict
                .worst_queue
                .filter(|_| verdict.blocking > result.loss().max(1e-6))
            {
                result.bottleneck = Some(problem.layout.reference(queue));
            }
        }
        if !self.unconverged.is_empty() {
            solution.converged = false;
            solution.unsettled.extend(
                self.unconverged
                    .iter()
                    .map(|&queue| problem.layout.reference(queue)),
            );
            let through = |verdict: &&Verdict| {
                verdict
                    .worst_queue
                    .is_some_and(|queue| self.unconverged.contains(&queue))
            };
            let mut flows: Vec<FlowId> = self
                .verdicts
                .iter()
                .filter(through)
                .map(|verdict| verdict.flow)
                .collect();
            flows.sort_unstable();
            let message =
                "the blocking of calls did not settle, so it is a rough figure".to_owned();
            solution.warnings.push(Warning {
                code: "blocking-unsettled",
                message,
                flows,
            });
        }
    }
}

/// The classes of calls in every queue. The lists by class run queue by queue.
#[derive(Debug, Default)]
pub(super) struct Trunks {
    /// By queue. The colours of a queue share its limit, so the first holds the calls of all.
    first_colour: Vec<usize>,
    mixes: Vec<ClassMix>,
    limits: Vec<f64>,
    first_class: Vec<usize>,
    /// By class.
    offered: Vec<SessionClass>,
    /// `-ln(1 - blocking)`, which adds up along a path.
    prices: Vec<f64>,
}

impl Trunks {
    /// The queues under all that is offered, none of which is refused yet.
    fn new(problem: &Problem, routes: &[Vec<CallRoute>]) -> Self {
        let interfaces = (0..problem.network.interfaces().len()).map(InterfaceId::new);
        let first_colour: Vec<usize> = (interfaces.flat_map(|id| problem.layout.colours(id)))
            .flat_map(|colours| std::iter::repeat_n(colours.start, colours.len()))
            .collect();
        let mixes = super::gather_mixes(problem, |block, mixes| {
            let mut slots = Vec::new();
            for route in &routes[block] {
                for (class, &SessionClass { rate, .. }) in route.classes().iter().enumerate() {
                    route.enter(class, &mut slots, |caller| {
                        [
                            1.0,
                            caller.offered.load,
                            caller.offered.load * caller.offered.size,
                        ]
                    });
                    route.sink.graph().push(
                        &mut slots,
                        |interface, sums @ [callers, load, volume]| {
                            if callers > 0.0 {
                                let size = if load > 0.0 { volume / load } else { rate };
                                let queue = first_colour[route.sink.aggregate.queue(interface)];
                                mixes[queue].add(SessionClass { load, rate, size });
                            }
                            sums
                        },
                    );
                }
            }
        });
        let mut trunks = Self {
            first_class: vec![0],
            ..Self::default()
        };
        for (queue, mix) in mixes.iter().enumerate() {
            let limit = admission_limit(problem, queue, mix.classes());
            trunks.limits.push(limit);
            trunks.offered.extend(mix.classes());
            trunks.prices.extend(mix.classes().iter().map(|class| {
                if class.rate > limit {
                    ALWAYS_REFUSED
                } else {
                    0.0
                }
            }));
            trunks.first_class.push(trunks.offered.len());
        }
        Self {
            first_colour,
            mixes,
            ..trunks
        }
    }

    /// The colour that holds the calls of this one.
    pub(super) fn first_colour(&self, queue: usize) -> usize {
        self.first_colour[queue]
    }

    /// The load that a queue is offered, and the most that it admits.
    pub(super) fn load_and_limit(&self, queue: usize) -> (f64, f64) {
        let classes = self.offered[self.range(queue)].iter();
        (classes.map(|class| class.load).sum(), self.limits[queue])
    }

    fn range(&self, queue: usize) -> Range<usize> {
        self.first_class[queue]..self.first_class[queue + 1]
    }

    /// The class of a queue that holds calls of this rate, if the queue has any calls.
    #[inline]
    fn class(&self, queue: usize, rate: f64) -> Option<usize> {
        let queue = self.first_colour[queue];
        let range = self.range(queue);
        (!range.is_empty()).then(|| range.start + self.mixes[queue].position(rate))
    }

    /// The part of the calls of this rate that a queue refuses.
    #[inline]
    pub(super) fn blocking(&self, queue: usize, rate: f64) -> f64 {
        match self.class(queue, rate) {
            Some(class) if self.prices[class] > 0.0 => {
                -(-self.prices[class] * rate / self.offered[class].rate).exp_m1()
            }
            _ => 0.0,
        }
    }

    /// Iterates to the fixed point, and returns the queues that did not reach it.
    fn solve(&mut self, routes: &[Vec<CallRoute>]) -> Vec<usize> {
        let (mut substitution, mut unconverged) = (Substitution::new(), Vec::new());
        for iteration in 1..=MAX_ITERATIONS {
            if self.prices.iter().any(|&price| price > 0.0) {
                self.reduce_loads(routes);
            }
            let mut solved = self.solve_queues();
            // The price of a class that is nearly always refused is noise, which must not steer.
            for (new, &old) in solved.iter_mut().zip(&self.prices) {
                if (*new - old).abs() < BLOCKING_NOISE * old.min(*new).exp_m1() {
                    *new = old;
                }
            }
            let moves = |class: usize| {
                let (old, new) = (self.prices[class], solved[class]);
                (new - old).abs() > TOLERANCE * new + MIN_CHANGE
            };
            unconverged = (0..self.limits.len())
                .filter(|&queue| self.range(queue).any(moves))
                .collect();
            log::debug!(
                "admission {iteration}: {} queues unconverged",
                unconverged.len()
            );
            if unconverged.is_empty() {
                self.prices = solved;
                break;
            }
            self.prices = substitution.advance(&self.prices, &solved, ALWAYS_REFUSED);
        }
        unconverged
    }

    /// Each class's price under the loads now offered.
    fn solve_queues(&self) -> Vec<f64> {
        let queues = (0..self.limits.len()).into_par_iter().with_min_len(64);
        queues
            .flat_map_iter(|queue| blocking(&self.offered[self.range(queue)], self.limits[queue]))
            .map(|refused| (-(-refused).ln_1p()).min(ALWAYS_REFUSED))
            .collect()
    }

    /// Offers each queue what the other queues now let through.
    fn reduce_loads(&mut self, routes: &[Vec<CallRoute>]) {
        let of_block = |routes: &Vec<CallRoute>| {
            let mut loads = vec![0.0; self.offered.len()];
            let (mut slots, mut onward) = (Vec::new(), Vec::new());
            for route in routes {
                for (class, &SessionClass { rate, .. }) in route.classes().iter().enumerate() {
                    route.onward(&mut onward, |queue| self.blocking(queue, rate));
                    route.enter(class, &mut slots, |caller| [caller.offered.load]);
                    route.offer(
                        &mut slots,
                        &onward,
                        |queue| self.blocking(queue, rate),
                        |queue, load, _| {
                            self.class(queue, rate)
                                .into_iter()
                                .for_each(|class| loads[class] += load);
                        },
                    );
                }
            }
            loads
        };
        let blocks: Vec<Vec<f64>> = routes.par_iter().map(of_block).collect();
        for (class, offered) in self.offered.iter_mut().enumerate() {
            offered.load = blocks.iter().map(|loads| loads[class]).sum();
        }
    }

    /// What becomes of the calls to one sink. Adds to each queue's [`Admission::uneven_load`].
    fn verdicts(
        &self,
        route: &CallRoute,
        overlaps: &Overlaps,
        uneven_load: &mut [[f64; 1]],
    ) -> Vec<Verdict> {
        let (mut slots, mut onward, mut verdicts) = (
            Vec::new(),
            Vec::new(),
            Vec::with_capacity(route.callers.len()),
        );
        for (class, &SessionClass { rate, .. }) in route.classes().iter().enumerate() {
            let blocking = |queue: usize| self.blocking(queue, rate);
            route.onward_with(&mut onward, blocking, |queue, here, beyond| {
                overlaps.added(queue, here, beyond)
            });
            verdicts.extend(
                route
                    .callers
                    .iter()
                    .filter(|caller| caller.class == class)
                    .map(|caller| {
                        let way = onward[caller.entry];
                        let reachable = route.sink.graph().reach(caller.entry).is_reachable();
                        let blocking = if reachable { way.refused.min(1.0) } else { 1.0 };
                        let carried = caller.offered.load / caller.offered.rate * (1.0 - blocking);
                        Verdict {
                            flow: caller.flow,
                            blocking,
                            carried,
                            worst_queue: way.worst.map(|worst| worst.0),
                        }
                    }),
            );
            if route
                .sink
                .graph()
                .hops()
                .iter()
                .any(|hop| hop.ways() > 1 && onward[hop.from()].refused > 0.0)
            {
                route.onward(&mut onward, blocking);
                route.enter(class, &mut slots, |caller| [caller.offered.load]);
                route.offer(&mut slots, &onward, blocking, |queue, load, _| {
                    uneven_load[queue][0] += load * (1.0 - blocking(queue))
                });
                route.enter(class, &mut slots, |caller| {
                    [-caller.offered.load * (1.0 - onward[caller.entry].refused)]
                });
                route.sink.graph().push(&mut slots, |interface, load| {
                    add(
                        &mut uneven_load[route.sink.aggregate.queue(interface)],
                        &load,
                    );
                    load
                });
            }
        }
        verdicts
    }
}

/// The rate of these calls that a queue admits. Its limit counts the link's overhead too.
fn admission_limit(problem: &Problem, queue: usize, calls: &[SessionClass]) -> f64 {
    let limit = problem.queue(queue).call_limit(problem.service_rate(queue));
    let link = link(problem.interface_of(queue));
    let (load, framed) = calls.iter().fold((0.0, 0.0), |(load, framed), class| {
        let packet = Calls::new(0.0, BitRate(class.rate)).packet_size;
        (
            load + class.load,
            framed + class.load * link.inflation(packet.bits()),
        )
    });
    if framed > load {
        limit.0 * load / framed
    } else {
        limit.0
    }
}
