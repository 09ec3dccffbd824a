//! Why some transfers have no rate.

use std::collections::BTreeMap;

use flowplan_queueing::flow_level::{QueueOutcome, Undefined};
use flowplan_topology::{BitRate, FlowId};

use super::transfer_rates::{FlowPace, Pace};
use crate::Warning;
use crate::problem::Problem;

/// The overloaded queues that get a warning each; the rest share one.
const NAMED_OVERLOADS: usize = 10;

/// The warnings about overloaded queues, worst first, and then those about undefined models.
pub(super) fn of_transfers(
    problem: &Problem,
    paces: &[FlowPace],
    outcomes: &[QueueOutcome],
) -> Vec<Warning> {
    let mut overloaded: BTreeMap<usize, (f64, Vec<FlowId>)> = BTreeMap::new();
    let mut undefined: BTreeMap<Undefined, Vec<FlowId>> = BTreeMap::new();
    let mut unlimited = Vec::new();
    for &FlowPace { flow, pace } in paces {
        match pace {
            Pace::Steady(..) => {}
            Pace::Unlimited => unlimited.push(flow),
            Pace::Undefined(why) => undefined.entry(why).or_default().push(flow),
            Pace::Overloaded(queue, ratio) => overloaded
                .entry(queue)
                .or_insert((ratio, Vec::new()))
                .1
                .push(flow),
        }
    }
    let mut overloaded: Vec<_> = overloaded.into_iter().collect();
    overloaded.sort_by(|(_, a), (_, b)| b.0.total_cmp(&a.0));
    let unnamed = overloaded.split_off(overloaded.len().min(NAMED_OVERLOADS));

    let mut warnings = Vec::new();
    let mut warn = |code: &'static str, message: String, mut flows: Vec<FlowId>| {
        flows.sort_unstable();
        warnings.extend((!flows.is_empty()).then_some(Warning {
            code,
            message,
            flows,
        }));
    };
    for (queue, (_, flows)) in overloaded {
        if let QueueOutcome::Overloaded { offered, available } = outcomes[queue] {
            warn(
                "transfers-overloaded",
                overload(problem, queue, offered, available),
                flows,
            );
        }
    }
    if let Some(&(_, (ratio, _))) = unnamed.first() {
        let message = format!(
            "transfers overload {} more queues, the worst of them {}, so they have no steady rate; each flow's bottleneck is its most overloaded queue",
            unnamed.len(),
            how_far(ratio),
        );
        warn(
            "transfers-overloaded",
            message,
            unnamed
                .into_iter()
                .flat_map(|(_, (_, flows))| flows)
                .collect(),
        );
    }
    for (why, flows) in undefined {
        let message = format!(
            "the chosen transfer model is undefined here, and gives no rate: {}; the auto model has no such limit",
            reason(why)
        );
        warn("transfer-model-undefined", message, flows);
    }
    let message = "transfers that cross no link and have no peak_rate have no limit on their rate, so none is given";
    warn("transfers-without-path", message.to_owned(), unlimited);
    warnings
}

/// A queue as a warning names it.
pub(super) fn queue_name(problem: &Problem, queue: usize) -> String {
    let (network, at) = (problem.network, problem.layout.reference(queue));
    let interface = problem.interface_of(queue);
    format!(
        "queue {} of link {} from {} to {}",
        problem.queue(queue).name,
        network.links()[at.interface.link().index()].name,
        network.nodes()[interface.from.index()].name,
        network.nodes()[interface.to.index()].name,
    )
}

fn overload(problem: &Problem, queue: usize, offered: f64, available: f64) -> String {
    format!(
        "{} is overloaded {}: its transfers offer {} and are left {}, so they pile up and have no steady rate",
        queue_name(problem, queue),
        how_far(offered / available),
        BitRate(offered),
        BitRate(available),
    )
}

fn how_far(load_over_capacity: f64) -> String {
    if load_over_capacity < 100.0 {
        format!("by {:.1}%", 100.0 * (load_over_capacity - 1.0).max(0.0))
    } else {
        "more than a hundredfold".to_owned()
    }
}

fn reason(why: Undefined) -> &'static str {
    match why {
        Undefined::OverloadedAtTimes => {
            "it needs a queue's transfers to fit at every moment, and at times calls or other queues leave them less than their load"
        }
        Undefined::PeakRates => {
            "it holds only for transfers that no peak rate, narrower link or round trip holds under their queue's capacity"
        }
        Undefined::PriorityQueues => {
            "it holds only for transfers in weighted queues, and some are in a priority queue"
        }
    }
}
