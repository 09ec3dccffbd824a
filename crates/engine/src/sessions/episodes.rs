//! The episodes in which transfers congest a queue, and what those do to the packets in it.

use flowplan_queueing::flow_level::{QueueOutcome, SharedLink, SharedQueue};
use flowplan_queueing::refined::{Episodes, Lapses, Transfers};
use flowplan_topology::{FlowId, InterfaceId};

use super::transfer_paths::TransferRoute;
use crate::problem::Problem;
use crate::{Figure, Metric, Solution};

/// A lapse leaves a queue at least this part of its rate, which keeps its figures finite.
const MIN_SERVICE: f64 = 1e-3;

/// What the packet level needs to know of the transfers of an interface, for one of its queues.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Contention {
    pub(crate) own: Option<Transfers>,
    pub(crate) lapses: Lapses,
}

/// That of each queue of a link, given how its transfers fare and their mean round trips.
pub(super) fn contention(
    link: &SharedLink,
    outcomes: &[QueueOutcome],
    rtts: impl Iterator<Item = f64>,
) -> Vec<Contention> {
    let transfers: Vec<Option<Transfers>> = (link.queues.iter().zip(outcomes).zip(rtts))
        .map(|((queue, outcome), rtt)| transfers(queue, outcome, rtt))
        .collect();
    let surges: Vec<f64> = (transfers.iter())
        .map(|own| own.map_or(0.0, |own| own.surge()))
        .collect();
    let policed = policed(link, &transfers);
    let of_queue = |(queue, service): (usize, f64)| {
        let mut lapses = Lapses {
            depth: 1.0 - service.max(MIN_SERVICE),
            policed: policed[queue],
            ..Lapses::default()
        };
        let others = transfers.iter().enumerate().filter(|it| it.0 != queue);
        for other in others.filter_map(|(_, other)| other.as_ref()) {
            lapses.chance += other.congestion();
            lapses.length += other.congestion() * other.episode_length();
        }
        lapses.length /= lapses.chance.max(f64::MIN_POSITIVE);
        lapses.chance = lapses.chance.min(1.0);
        Contention {
            own: transfers[queue],
            lapses,
        }
    };
    let services = link.service_in_surges(&surges);
    services.into_iter().enumerate().map(of_queue).collect()
}

/// The part of each queue's traffic that its conditional policer drops while the `transfers` of the
/// other queues take back what it was lent.
fn policed(link: &SharedLink, transfers: &[Option<Transfers>]) -> Vec<f64> {
    let load = |queue: usize| transfers[queue].map_or(0.0, |own| own.load);
    let rigid = |queue: usize| link.queues[queue].streams + link.queues[queue].calls;
    let borrowed = |queue: usize| {
        let discipline = &link.queues[queue].discipline;
        let wanted = discipline.shaped(rigid(queue) + load(queue));
        (discipline.policer.filter(|it| it.conditional))
            .map_or(0.0, |it| (wanted - it.rate).max(0.0))
    };
    let queues = 0..link.queues.len();
    let lent: f64 = queues.clone().map(borrowed).sum();
    if lent <= 0.0 {
        return vec![0.0; queues.len()];
    }
    // The transfers of the queues that borrow nothing, on all that the policers must leave them.
    let (mut capacity, mut lending, mut peaks) = (link.capacity, 0.0, 0.0);
    for (queue, offered) in link.queues.iter().enumerate() {
        let cap = offered.discipline.cap();
        if borrowed(queue) > 0.0 {
            capacity -= cap;
            continue;
        }
        let lasting = cap.min(rigid(queue) + offered.long_lived.load());
        let load = load(queue).min(cap - lasting);
        capacity -= lasting;
        lending += load;
        peaks += load * transfers[queue].map_or(0.0, |own| own.peak);
    }
    if lending <= 0.0 || capacity <= lending {
        return vec![0.0; queues.len()];
    }
    let lenders = Transfers {
        load: lending,
        peak: peaks / lending,
        capacity,
        size: 0.0,
        rtt: 0.0,
    };
    // Both as parts of what is borrowed.
    let [at_mean, beyond] = [
        (lent + lending - capacity).max(0.0) / lent,
        lenders.encroachment(lent) / lent,
    ];
    let of_queue = |queue: usize| {
        let passed = rigid(queue) + load(queue) - at_mean * borrowed(queue);
        beyond * borrowed(queue) / passed.max(f64::MIN_POSITIVE)
    };
    queues.map(of_queue).collect()
}

fn transfers(queue: &SharedQueue, outcome: &QueueOutcome, rtt: f64) -> Option<Transfers> {
    let classes = &queue.transfers;
    let load: f64 = classes.iter().map(|class| class.load).sum();
    let capacity = match outcome {
        _ if load <= 0.0 => return None,
        QueueOutcome::Steady(slowness) => slowness.equivalent_capacity(classes),
        QueueOutcome::Overloaded { available, .. } => available.max(MIN_SERVICE * load),
        QueueOutcome::Unused | QueueOutcome::Undefined(_) => return None,
    };
    let (peak, size) = classes.iter().fold((0.0, 0.0), |(peak, size), class| {
        let share = class.load / load;
        (
            peak + share * class.rate.min(capacity),
            size + share * class.size,
        )
    });
    Some(Transfers {
        load,
        peak,
        size,
        rtt,
        capacity,
    })
}

/// Adds what transfers meet beyond other packets. They send again what they lose, so their
/// throughput stays, and the queue that dropped it is offered that much more.
pub(super) fn charge_transfers(
    problem: &Problem,
    routes: &[Vec<TransferRoute>],
    episodes: &[Option<Episodes>],
    loads: &[f64],
    solution: &mut Solution,
) {
    let of_queue = |queue: usize| {
        episodes[queue].map_or([0.0; 2], |it| {
            let loss = it.transfer_loss.max(it.overshoot_loss);
            [-(-loss).ln_1p(), it.transfer_wait]
        })
    };
    let met = problem.map_blocks(|block| {
        let (mut slots, mut met) = (Vec::new(), Vec::<(FlowId, [f64; 2])>::new());
        for TransferRoute { sink, senders, .. } in &routes[block] {
            let over = |id: InterfaceId| of_queue(sink.aggregate.queue(id));
            sink.graph().pull(&mut slots, over);
            met.extend(senders.iter().map(|it| (it.flow, slots[it.entry])));
        }
        met
    });
    for (flow, [loss, wait]) in met.into_iter().flatten() {
        let result = &mut solution.flows[flow.index()];
        let loss = result.loss() - (1.0 - result.loss()) * (-loss).exp_m1();
        result.set(Metric::Loss, Figure::Value(loss));
        if let Some(delay) = result.delay_ms().map(|delay| delay + 1e3 * wait) {
            result.set(Metric::Delay, Figure::Value(delay));
            if let Some(p99) = result.delay_p99_ms() {
                result.set(Metric::DelayP99, Figure::Value(p99.max(delay)));
            }
        }
    }
    for queue in (0..episodes.len()).filter(|&queue| of_queue(queue)[0] > 0.0) {
        let at = problem.layout.reference(queue);
        if let Some(interface) = &mut solution.interfaces[at.interface.index()] {
            let own = &mut interface.queues[at.queue as usize];
            let resent = loads[queue].min(own.carried_bps) * of_queue(queue)[0].exp_m1();
            own.loss = (own.loss * own.offered_bps + resent)
                / (own.offered_bps + resent).max(f64::MIN_POSITIVE);
            own.offered_bps += resent;
        }
    }
}
