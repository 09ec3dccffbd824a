//! Queues that overflow while more calls than usual are in progress.
//!
//! The packet level takes calls at their mean number, so that loss is added to its figures here.

use flowplan_queueing::flow_level::SharedLink;
use flowplan_topology::{FlowId, InterfaceId, Traffic};
use rayon::prelude::*;

use super::Admission;
use super::warnings::queue_name;
use crate::fixed_point::FixedPoint;
use crate::problem::{Problem, RoutedSink, add};
use crate::{Figure, Metric, Solution, Warning};

/// The loss from which a queue is worth a warning.
const NOTABLE_LOSS: f64 = 1e-3;
/// Below this loss, a flow's bottleneck stays the queue that delays it most.
const NOTICEABLE_LOSS: f64 = 1e-6;

/// The interfaces on which the calls could use up what some queue has to spare.
pub(super) fn tight_interfaces<Q>(
    problem: &Problem,
    admission: &Admission,
    solved: &FixedPoint<Q>,
) -> Vec<InterfaceId> {
    let is_tight = |&id: &InterfaceId| {
        let mut queues = problem.layout.queues(id);
        let swing: f64 = queues.clone().map(|queue| admission.swing(queue)).sum();
        swing > 0.0
            && queues.any(|queue| {
                let load = solved.evaluation.loads[queue].inelastic();
                load > 0.0 && load + swing > solved.evaluation.states[queue].rate
            })
    };
    (0..problem.network.interfaces().len())
        .map(InterfaceId::new)
        .filter(is_tight)
        .collect()
}

/// Each queue of the `tight` interfaces that overflows, with the part of its calls and streams
/// that is lost so.
pub(super) fn overflows(
    problem: &Problem,
    tight: &[InterfaceId],
    link: impl Fn(InterfaceId) -> SharedLink + Sync,
) -> Vec<(usize, f64)> {
    (tight.par_iter())
        .flat_map_iter(|&id| {
            let queues = problem.layout.colours(id).zip(link(id).overflows());
            queues.flat_map(|(colours, loss)| colours.map(move |colour| (colour, loss)))
        })
        .filter(|&(_, loss)| loss > 0.0)
        .collect()
}

/// What the overflows do to one flow.
struct Hit {
    flow: FlowId,
    loss: f64,
    /// The queue on its paths that overflows most.
    queue: usize,
}

/// Takes what overflows out of the calls and streams that cross those queues, and out of the
/// queues from there on.
pub(super) fn charge(problem: &Problem, overflows: &[(usize, f64)], solution: &mut Solution) {
    if overflows.is_empty() {
        return;
    }
    let mut losses = vec![0.0; problem.layout.queue_count()];
    overflows
        .iter()
        .for_each(|&(queue, loss)| losses[queue] = loss.min(1.0));
    let (missing, hits) = problem.sum_blocks(|block, missing| {
        let of_sink = |sink| charge_sink(problem, &sink, &losses, solution, missing);
        problem.block(block).flat_map(of_sink).collect::<Vec<_>>()
    });
    let mut notable = Vec::new();
    for Hit { flow, loss, queue } in hits.into_iter().flatten() {
        let result = &mut solution.flows[flow.index()];
        let (throughput, steady_loss) = (result.throughput_bps(), result.loss());
        result.set(Metric::Throughput, Figure::Value(throughput * (1.0 - loss)));
        result.set(
            Metric::Loss,
            Figure::Value(steady_loss + loss * (1.0 - steady_loss)),
        );
        if loss
            > steady_loss
                .max(result.blocking().unwrap_or(0.0))
                .max(NOTICEABLE_LOSS)
        {
            result.bottleneck = Some(problem.layout.reference(queue));
        }
        notable.extend((losses[queue] > NOTABLE_LOSS).then_some(flow));
    }
    for (queue, [before, after]) in missing
        .into_iter()
        .enumerate()
        .filter(|(_, at)| at[1] > 0.0)
    {
        let at = problem.layout.reference(queue);
        let Some(interface) = &mut solution.interfaces[at.interface.index()] else {
            continue;
        };
        let queue = &mut interface.queues[at.queue as usize];
        let (lost, after) = (queue.loss * queue.offered_bps, after.min(queue.carried_bps));
        queue.offered_bps -= before;
        queue.carried_bps -= after;
        queue.loss =
            ((lost + after - before) / queue.offered_bps.max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        interface.carried_bps -= after;
        interface.utilization = interface.carried_bps
            / problem.network.interfaces()[at.interface.index()]
                .capacity
                .0;
    }
    solution
        .warnings
        .extend(warning(problem, overflows, notable));
}

/// The flows of one sink that lose by the overflows. It adds to `missing`, for each queue, the
/// traffic that no longer arrives and that which no longer leaves.
fn charge_sink(
    problem: &Problem,
    sink: &RoutedSink,
    losses: &[f64],
    solution: &Solution,
    missing: &mut [[f64; 2]],
) -> Vec<Hit> {
    // For each slot: the loss from there on, and the queue that overflows most.
    let mut ahead = vec![(0.0, None::<usize>); sink.graph().slot_count()];
    for hop in sink.graph().hops() {
        let (queue, (beyond, worst)) = (sink.lane.queue(hop.interface), ahead[hop.to()]);
        let slot = &mut ahead[hop.from()];
        slot.0 += hop.share() * (losses[queue] + beyond * (1.0 - losses[queue]));
        let candidates = [slot.1, worst, Some(queue)].into_iter().flatten();
        slot.1 = candidates.max_by(|&a, &b| losses[a].total_cmp(&losses[b]));
    }
    let (mut hits, mut slots) = (Vec::new(), Vec::new());
    sink.clear(&mut slots);
    for member in &sink.sink.members {
        let (flow, entry) = (member.flow, member.entry as usize);
        let traffic = &problem.network.flows()[flow.index()].traffic;
        let result = &solution.flows[flow.index()];
        let is_inelastic = matches!(traffic, Traffic::Udp(_) | Traffic::Calls(_));
        match ahead[entry] {
            (loss, Some(queue)) if loss > 0.0 && is_inelastic && result.reachable() => {
                slots[entry][0] += result.throughput_bps();
                hits.push(Hit { flow, loss, queue });
            }
            _ => {}
        }
    }
    sink.graph().push(&mut slots, |interface, [left, gone]| {
        let queue = sink.lane.queue(interface);
        let dropped = left * losses[queue];
        add(&mut missing[queue], &[gone, gone + dropped]);
        [left - dropped, gone + dropped]
    });
    hits
}

/// Names the worst queue that overflows, since an admission limit would prevent it.
fn warning(
    problem: &Problem,
    overflows: &[(usize, f64)],
    mut flows: Vec<FlowId>,
) -> Option<Warning> {
    let notable = || overflows.iter().filter(|&&(_, loss)| loss > NOTABLE_LOSS);
    let &(worst, loss) = notable().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let others = match notable().count() {
        1 => String::new(),
        count => format!(" (the worst of {count})"),
    };
    let message = format!(
        "{}{others} overflows while more calls than usual are in progress, and loses about {:.1}% so; the loss and MOS include it, and a lower admission_limit prevents it",
        queue_name(problem, worst),
        100.0 * loss,
    );
    flows.sort_unstable();
    (!flows.is_empty()).then_some(Warning {
        code: "calls-overflow",
        message,
        flows,
    })
}
