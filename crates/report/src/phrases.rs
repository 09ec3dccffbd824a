//! The words for interfaces, scenarios, models and missed SLAs, the same in every format.

use std::collections::BTreeMap;

use flowplan_engine::{QueueRef, Reach, Scenario, SlaMiss, SlaTerm, Warning};
use flowplan_topology::{InterfaceId, Network};

use crate::rows::{link_name, node_name, queue_name};
use crate::units;

/// How many names a sentence lists before it counts the rest.
const NAMES_LISTED: usize = 3;

/// An interface by its ends, such as `paris -> lyon`.
pub fn direction(network: &Network, interface: InterfaceId) -> String {
    let ends = &network.interfaces()[interface.index()];
    let (from, to) = (node_name(network, ends.from), node_name(network, ends.to));
    format!("{from} -> {to}")
}

/// A queue in full, such as `paris -> lyon (link a6, queue video)`.
pub fn queue(network: &Network, queue: QueueRef) -> String {
    format!(
        "{} (link {}, queue {})",
        direction(network, queue.interface),
        link_name(network, queue.interface),
        queue_name(network, queue)
    )
}

/// The first few names, such as `a, b, c and 12 more`.
pub fn some_of(names: impl ExactSizeIterator<Item = impl ToString>) -> String {
    let rest = names.len().saturating_sub(NAMES_LISTED);
    let listed: Vec<_> = names.take(NAMES_LISTED).map(|n| n.to_string()).collect();
    match rest {
        0 => listed.join(", "),
        _ => format!("{} and {} more", listed.join(", "), units::count(rest)),
    }
}

/// The size of a network, such as `26 routers, 41 links, 1 flow`.
pub fn size(network: &Network) -> String {
    format!(
        "{}, {}, {}",
        units::counted(network.nodes().len(), "router"),
        units::counted(network.links().len(), "link"),
        units::counted(network.flows().len(), "flow")
    )
}

/// The [`size`], and the QoS policy where every interface has the same.
pub fn size_and_policy(network: &Network) -> String {
    let mut policies = network
        .interfaces()
        .iter()
        .map(|interface| interface.policy);
    match policies
        .next()
        .filter(|&first| policies.all(|other| other == first))
    {
        Some(only) => format!(
            "{}; QoS {}",
            size(network),
            network.policies()[only.index()].name
        ),
        None => size(network),
    }
}

/// Names the most common among the bottlenecks of the flows that miss their SLA.
pub fn bottleneck(
    network: &Network,
    bottlenecks: impl Iterator<Item = Option<QueueRef>>,
) -> Option<String> {
    let mut held_back: BTreeMap<QueueRef, usize> = BTreeMap::new();
    for queue in bottlenecks.flatten() {
        *held_back.entry(queue).or_default() += 1;
    }
    let (&worst, &flows) = held_back.iter().rev().max_by_key(|held| held.1)?;
    let others = match held_back.len() - 1 {
        0 => String::new(),
        queues => format!(
            "; {} for {} more",
            units::counted(queues, "other queue"),
            units::count(held_back.values().sum::<usize>() - flows)
        ),
    };
    let (worst, flows) = (queue(network, worst), units::counted(flows, "flow"));
    Some(format!("Bottleneck: {worst}, for {flows}{others}"))
}

/// What is down and how traffic has grown; `None` for the intact network today.
pub fn scenario(network: &Network, scenario: &Scenario) -> Option<String> {
    let links = scenario.failed_links.iter();
    let nodes = scenario.failed_nodes.iter();
    let mut parts: Vec<_> = links
        .map(|link| format!("link {} down", network.links()[link.index()].name))
        .chain(nodes.map(|&node| format!("router {} down", node_name(network, node))))
        .collect();
    if scenario.growth != 1.0 {
        parts.push(format!("traffic x{}", scenario.growth));
    }
    (!parts.is_empty()).then(|| parts.join(", "))
}

/// A warning with the flows that it concerns.
pub fn warning(network: &Network, warning: &Warning) -> String {
    if warning.flows.is_empty() {
        return warning.message.clone();
    }
    let flows = some_of(warning.flows.iter().map(|&flow| network.flow_name(flow)));
    format!("{} (flows: {flows})", warning.message)
}

/// A broken promise, such as `loss 2.00% > 1.00%`.
pub fn sla_miss(miss: SlaMiss) -> String {
    let format = match miss.term {
        SlaTerm::Reachable => return "unreachable".to_owned(),
        SlaTerm::Loss | SlaTerm::Blocking => units::percent,
        SlaTerm::Delay | SlaTerm::DelayP99 | SlaTerm::Jitter => units::millis,
        SlaTerm::Throughput | SlaTerm::TransferRate => units::rate,
        _ => units::number,
    };
    let (term, limit) = (miss.term.name(), format(miss.limit));
    match miss.value {
        Some(value) if miss.term.is_minimum() => format!("{term} {} < {limit}", format(value)),
        Some(value) => format!("{term} {} > {limit}", format(value)),
        None => format!("{term}: overloaded"),
    }
}

/// Why a flow is not on the route that it was meant to take, if it is not.
pub fn detour(reach: Reach) -> Option<&'static str> {
    match reach {
        Reach::Routed => None,
        Reach::FellBack => Some("fell back to the IGP"),
        Reach::Unprotected => Some("unprotected: lost until the network converges"),
        Reach::EndDown => Some("unreachable: an end is down"),
        _ => Some("unreachable: no path"),
    }
}
