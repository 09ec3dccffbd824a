//! Calls on their way to each destination: what they offer each queue, and what gets through.
//!
//! Calls of one rate to one destination move down its route graph together, so no path is listed.

use flowplan_queueing::flow_level::{ClassMix, SessionClass};
use flowplan_topology::{FlowId, Traffic};

use crate::problem::{Problem, RoutedSink};

/// One flow of calls.
#[derive(Clone, Copy)]
pub(super) struct Caller {
    pub(super) flow: FlowId,
    pub(super) entry: usize,
    pub(super) offered: SessionClass,
    /// Its class among those of its sink.
    pub(super) class: usize,
}

/// The calls to one sink.
pub(super) struct CallRoute<'a> {
    pub(super) sink: RoutedSink<'a>,
    pub(super) callers: Vec<Caller>,
    mix: ClassMix,
}

/// The sinks of one block that have calls.
pub(super) fn call_routes<'a>(problem: &Problem<'a>, block: usize) -> Vec<CallRoute<'a>> {
    let route = |sink: RoutedSink<'a>| {
        let (mut callers, mut mix) = (Vec::new(), ClassMix::default());
        for member in &sink.sink.members {
            let flow = &problem.network.flows()[member.flow.index()];
            if let Traffic::Calls(calls) = flow.traffic {
                let rate = calls.rate.0;
                let load = problem.growth * f64::from(flow.count) * calls.erlangs * rate;
                let offered = SessionClass {
                    load,
                    rate,
                    size: rate * calls.holding_time.0,
                };
                mix.add(offered);
                callers.push(Caller {
                    flow: member.flow,
                    entry: member.entry as usize,
                    offered,
                    class: 0,
                });
            }
        }
        callers
            .iter_mut()
            .for_each(|caller| caller.class = mix.position(caller.offered.rate));
        (!callers.is_empty()).then_some(CallRoute { sink, callers, mix })
    };
    problem.block(block).filter_map(route).collect()
}

/// What becomes of calls from one slot of a route graph onwards.
#[derive(Clone, Copy, Default)]
pub(super) struct Onward {
    /// The part that some queue refuses.
    pub(super) refused: f64,
    /// The queue that refuses most, and the part that it refuses.
    pub(super) worst: Option<(usize, f64)>,
    /// The part of the calls that head for that queue.
    pub(super) via_worst: f64,
}

impl CallRoute<'_> {
    /// The classes of its calls, by rising rate.
    pub(super) fn classes(&self) -> &[SessionClass] {
        self.mix.classes()
    }

    /// What becomes of calls from each slot, if each queue refuses `blocking` of them.
    pub(super) fn onward(&self, slots: &mut Vec<Onward>, blocking: impl Fn(usize) -> f64) {
        self.onward_with(slots, blocking, |_, here, _| here);
    }

    /// The same, where `adds` gives the part of a queue's blocking that those beyond it do not share.
    pub(super) fn onward_with(
        &self,
        slots: &mut Vec<Onward>,
        blocking: impl Fn(usize) -> f64,
        adds: impl Fn(usize, f64, &Onward) -> f64,
    ) {
        slots.clear();
        slots.resize(self.sink.graph().slot_count(), Onward::default());
        for hop in self.sink.graph().hops() {
            let queue = self.sink.aggregate.queue(hop.interface);
            let (here, beyond) = (blocking(queue), slots[hop.to()]);
            let from = &mut slots[hop.from()];
            let added = adds(queue, here, &beyond);
            from.refused += hop.share() * (added + (1.0 - added) * beyond.refused);
            let further = beyond.worst.map(|worst| (worst, beyond.via_worst));
            for (candidate, part) in [((queue, here), 1.0)].into_iter().chain(further) {
                if from.worst == Some(candidate) {
                    from.via_worst += hop.share() * part;
                } else if candidate.1 > from.worst.map_or(0.0, |worst| worst.1) {
                    (from.worst, from.via_worst) = (Some(candidate), hop.share() * part);
                }
            }
        }
    }

    /// Fills `slots` with the `amount` of each caller of one class, at its entry.
    pub(super) fn enter<const N: usize>(
        &self,
        class: usize,
        slots: &mut Vec<[f64; N]>,
        amount: impl Fn(&Caller) -> [f64; N],
    ) {
        self.sink.clear(slots);
        for caller in self.callers.iter().filter(|caller| caller.class == class) {
            crate::problem::add(&mut slots[caller.entry], &amount(caller));
        }
    }

    /// Sends the load in `slots` on its way, and tells `visit` what each queue is offered: the load
    /// that no *other* queue refuses (Kelly's reduced load), and what lies beyond.
    pub(super) fn offer(
        &self,
        slots: &mut [[f64; 1]],
        onward: &[Onward],
        blocking: impl Fn(usize) -> f64,
        mut visit: impl FnMut(usize, f64, &Onward),
    ) {
        for hop in self.sink.graph().hops().iter().rev() {
            let load = slots[hop.from()][0] * hop.share();
            if load > 0.0 {
                let queue = self.sink.aggregate.queue(hop.interface);
                let beyond = &onward[hop.to()];
                visit(queue, load * (1.0 - beyond.refused).max(0.0), beyond);
                slots[hop.to()][0] += load * (1.0 - blocking(queue));
            }
        }
    }
}
