//! Loss that calls and streams meet at busy moments, which the packet level's means leave out.

use flowplan_topology::{FlowId, Traffic};

use crate::demand::Member;
use crate::model::source;
use crate::problem::{Problem, RoutedSink, add};
use crate::{Figure, Metric, Solution};

/// Below this loss, a flow's bottleneck stays the queue that delays it most.
const NOTICEABLE_LOSS: f64 = 1e-6;

/// What the losses do to one flow.
pub(super) struct Hit {
    pub(super) flow: FlowId,
    loss: f64,
    /// The queue on its paths that loses most.
    pub(super) queue: usize,
}

/// Takes the `loss` of each queue, for packets of a size, out of the calls and streams that cross it,
/// and out of the queues from there on.
pub(super) fn charge(
    problem: &Problem,
    loss: impl Fn(usize, f64) -> f64 + Sync,
    solution: &mut Solution,
) -> Vec<Hit> {
    let (missing, hits) = problem.sum_blocks(|block, missing| {
        let mut hits = Vec::new();
        for sink in problem.block(block) {
            for alike in streams_by_size(problem, &sink).chunk_by(|a, b| a.0 == b.0) {
                let members = alike.iter().map(|&(_, member)| member);
                let loss = |queue: usize| loss(queue, alike[0].0);
                hits.extend(charge_sink(&sink, members, loss, solution, missing));
            }
        }
        hits
    });
    let hits: Vec<Hit> = hits.into_iter().flatten().collect();
    for &Hit { flow, loss, queue } in &hits {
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
        let capacity = problem.interface_of(queue).capacity.0;
        let queue = &mut interface.queues[at.queue as usize];
        let (lost, after) = (queue.loss * queue.offered_bps, after.min(queue.carried_bps));
        queue.offered_bps -= before;
        queue.carried_bps -= after;
        queue.loss =
            ((lost + after - before) / queue.offered_bps.max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        interface.carried_bps -= after;
        interface.utilization = interface.carried_bps / capacity;
    }
    hits
}

/// The calls and streams of a sink, in the order of their packets' sizes.
fn streams_by_size(problem: &Problem, sink: &RoutedSink) -> Vec<(f64, Member)> {
    let sized = |&member: &Member| {
        let flow = &problem.network.flows()[member.flow.index()];
        matches!(flow.traffic, Traffic::Udp(_) | Traffic::Calls(_))
            .then(|| (source(flow).packet, member))
    };
    let mut streams: Vec<_> = sink.sink.members.iter().filter_map(sized).collect();
    streams.sort_by(|a, b| a.0.total_cmp(&b.0));
    streams
}

/// Those of some `members` of a sink that lose anything. It adds to `missing`, for each queue, the
/// traffic that no longer arrives and that which no longer leaves.
fn charge_sink(
    sink: &RoutedSink,
    members: impl Iterator<Item = Member>,
    losses: impl Fn(usize) -> f64,
    solution: &Solution,
    missing: &mut [[f64; 2]],
) -> Vec<Hit> {
    // For each slot: the loss from there on, and the queue that loses most.
    let mut ahead = vec![(0.0, None::<usize>); sink.graph().slot_count()];
    for hop in sink.graph().hops() {
        let (queue, (beyond, worst)) = (sink.aggregate.queue(hop.interface), ahead[hop.to()]);
        let slot = &mut ahead[hop.from()];
        slot.0 += hop.share() * (losses(queue) + beyond * (1.0 - losses(queue)));
        let candidates = [slot.1, worst, Some(queue)].into_iter().flatten();
        slot.1 = candidates.max_by(|&a, &b| losses(a).total_cmp(&losses(b)));
    }
    let (mut hits, mut slots) = (Vec::new(), Vec::new());
    sink.clear(&mut slots);
    for member in members {
        let (flow, entry) = (member.flow, member.entry as usize);
        let result = &solution.flows[flow.index()];
        match ahead[entry] {
            (loss, Some(queue)) if loss > 0.0 && result.reachable() => {
                slots[entry][0] += result.throughput_bps();
                hits.push(Hit { flow, loss, queue });
            }
            _ => {}
        }
    }
    sink.graph().push(&mut slots, |interface, [left, gone]| {
        let queue = sink.aggregate.queue(interface);
        let dropped = left * losses(queue);
        add(&mut missing[queue], &[gone, gone + dropped]);
        [left - dropped, gone + dropped]
    });
    hits
}
