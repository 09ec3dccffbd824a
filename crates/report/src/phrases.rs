//! The words for interfaces, scenarios, models and missed SLAs, the same in every format.

use flowplan_engine::{QueueRef, Reach, Scenario, SlaMiss, Warning};
use flowplan_topology::{InterfaceId, Network};

use crate::rows::{link_name, node_name, queue_name};
use crate::units;

/// How many names a sentence lists before it counts the rest.
const NAMES_LISTED: usize = 3;

/// An interface by its ends, such as `paris -> lyon`.
pub fn direction(network: &Network, interface: InterfaceId) -> String {
    let ends = &network.interfaces()[interface.index()];
    let (from, to) = (node_name(network, ends.from), node_name(network, ends.to));
    match network.interface_name(interface) {
        Some(port) => format!("{from} {port} -> {to}"),
        None => format!("{from} -> {to}"),
    }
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

/// What is down and how traffic has grown; `None` for the intact network today.
pub fn scenario(network: &Network, scenario: &Scenario) -> Option<String> {
    let links = scenario.failed_links.iter();
    let nodes = scenario.failed_nodes.iter();
    let mut parts: Vec<_> = links
        .map(|link| format!("link {} down", network.links()[link.index()].name))
        .chain(nodes.map(|&node| format!("router {} down", node_name(network, node))))
        .collect();
    if scenario.fast_reroute {
        parts.push("during fast reroute".to_owned());
    }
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
    let Some(metric) = miss.term.metric() else {
        return "unreachable".to_owned();
    };
    let format = |value| units::value(metric, value);
    let (term, limit) = (miss.term.name(), format(miss.limit));
    match miss.value {
        Some(value) if miss.term.is_minimum() => format!("{term} {} < {limit}", format(value)),
        Some(value) => format!("{term} {} > {limit}", format(value)),
        None => format!("{term} overloaded (limit {limit})"),
    }
}

/// Why a flow is not on the route that it was meant to take, if it is not.
pub fn detour(reach: Reach) -> Option<&'static str> {
    match reach {
        Reach::Routed => None,
        Reach::FellBack => Some("fell back to the IGP"),
        Reach::Unprotected => Some("unprotected: lost until the network converges"),
        Reach::EndDown => Some("unreachable: its source or destination is down"),
        _ => Some("unreachable: no path"),
    }
}

/// An interface's capacity, and what a parent shaper leaves of it: `55 Mbps (shaped from 1 Gbps)`.
pub(crate) fn capacity(network: &Network, interface: InterfaceId) -> String {
    let port = network.interfaces()[interface.index()].capacity;
    match network.service_rate(interface) {
        shaped if shaped < port => format!("{shaped} (shaped from {port})"),
        _ => port.to_string(),
    }
}
