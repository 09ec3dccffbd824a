//! The parts of a network by the names that a user gives, with a suggestion for a wrong one.

use flowplan_engine::Scenario;
use flowplan_report::phrases;
use flowplan_topology::{FlowId, LinkId, Network, NodeId, PolicyId, SrlgId, suggest};

/// A name that the network lacks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the network has no {kind} `{name}`; {hint}")]
pub struct UnknownName {
    kind: &'static str,
    name: String,
    hint: String,
}

fn unknown<'a>(
    kind: &'static str,
    name: &str,
    names: impl ExactSizeIterator<Item = &'a str> + Clone,
) -> UnknownName {
    let hint = match suggest(name, names.clone()) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None if names.len() == 0 => "it has none".to_owned(),
        None => format!("it has {}", phrases::some_of(names)),
    };
    let name = name.to_owned();
    UnknownName { kind, name, hint }
}

/// The router of this name.
pub fn node(network: &Network, name: &str) -> Result<NodeId, UnknownName> {
    let names = network.nodes().iter().map(|node| &*node.name);
    (network.find_node(name)).ok_or_else(|| unknown("node", name, names))
}

/// The link of this name.
pub fn link(network: &Network, name: &str) -> Result<LinkId, UnknownName> {
    let names = network.links().iter().map(|link| &*link.name);
    (network.find_link(name)).ok_or_else(|| unknown("link", name, names))
}

/// The shared-risk group of this name.
pub fn srlg(network: &Network, name: &str) -> Result<SrlgId, UnknownName> {
    let names = network.srlgs().iter().map(|srlg| &*srlg.name);
    (network.find_srlg(name)).ok_or_else(|| unknown("SRLG", name, names))
}

/// The QoS policy of this name.
pub fn policy(network: &Network, name: &str) -> Result<PolicyId, UnknownName> {
    let names = network.policies().iter().map(|policy| &*policy.name);
    (network.find_policy(name)).ok_or_else(|| unknown("policy", name, names))
}

/// The flow of this name. It looks through every flow.
pub fn flow(network: &Network, name: &str) -> Result<FlowId, UnknownName> {
    network.find_flow(name).ok_or_else(|| {
        let names = Vec::from_iter(
            network
                .flow_ids()
                .map(|flow| network.flow_name(flow).to_string()),
        );
        unknown("flow", name, names.iter().map(String::as_str))
    })
}

/// The scenario in which these links, routers and shared-risk groups are down, at today's traffic.
pub fn scenario<Name: AsRef<str>>(
    network: &Network,
    links: &[Name],
    nodes: &[Name],
    srlgs: &[Name],
) -> Result<Scenario, UnknownName> {
    let mut scenario = Scenario::default();
    for name in links {
        scenario.failed_links.push(link(network, name.as_ref())?);
    }
    for name in srlgs {
        let group = &network.srlgs()[srlg(network, name.as_ref())?.index()];
        scenario.failed_links.extend(&group.links);
    }
    for name in nodes {
        scenario.failed_nodes.push(node(network, name.as_ref())?);
    }
    scenario.failed_links.sort_unstable();
    scenario.failed_links.dedup();
    scenario.failed_nodes.sort_unstable();
    scenario.failed_nodes.dedup();
    Ok(scenario)
}
