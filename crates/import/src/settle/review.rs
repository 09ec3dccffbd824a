//! What is legal in an imported network, but may not be what its owner expects.

use flowplan_topology::{BitRate, Network, Traffic, nominal_speed};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::traffic;
use crate::summary::{Section, Summary, counted};

pub(super) fn review(network: &Network, summary: &mut Summary) {
    let name = |node: usize| &network.nodes()[node].name;
    let mut parts = traffic::parts(network);
    parts.sort_by_key(|part| std::cmp::Reverse(part.len()));
    for part in parts.iter().skip(1) {
        let example = format_args!("{} with {}", counted(part.len(), "node"), name(part[0]));
        summary.count(
            Section::Check,
            "parts that no link joins to the largest",
            example,
        );
    }
    let mut spellings = FxHashMap::default();
    for node in network.nodes() {
        let plain = node
            .name
            .nfkc()
            .flat_map(char::to_lowercase)
            .collect::<String>();
        let plain = plain
            .trim_end_matches(['.', ',', ';'])
            .replace([' ', '_'], "-");
        if let Some(other) = spellings.insert(plain, &node.name) {
            let example = format_args!("{other} and {}", node.name);
            summary.count(
                Section::Check,
                "nodes whose names differ only in case or punctuation",
                example,
            );
        }
    }
    for node in network.nodes() {
        let host = node
            .name
            .split_once('.')
            .filter(|(_, domain)| domain.contains(char::is_alphabetic));
        if let Some(other) = host.and_then(|(host, _)| spellings.get(&host.to_lowercase())) {
            let example = format_args!("{other} and {}", node.name);
            summary.count(
                Section::Check,
                "nodes whose names differ only in a domain",
                example,
            );
        }
    }
    for node in network.nodes() {
        if node.name.contains('/') && nominal_speed(&node.name).is_some() {
            let note = "nodes with the name of a port (--column 'HEADING=from' and 'HEADING=to')";
            summary.count(Section::Check, note, &node.name);
        }
    }
    for flow in network.flows().iter().filter(|flow| flow.from == flow.to) {
        let note = "demands from a node to itself, kept as flows that cross no link";
        summary.count(Section::Read, note, name(flow.from.index()));
    }
    compare_traffic_with_capacity(network, summary);
    if network.flows().is_empty() {
        summary.note(
            Section::Check,
            "there is no traffic; add it with --demands FILE or --gravity TOTAL",
        );
    }
}

/// A wrong unit puts the traffic out by a factor of a thousand or more.
fn compare_traffic_with_capacity(network: &Network, summary: &mut Summary) {
    const PLAUSIBLE_SHARE: std::ops::Range<f64> = 1e-5..10.0;
    let rates = network.flows().iter().map(|flow| match flow.traffic {
        Traffic::Udp(stream) if flow.from != flow.to => stream.rate.0 * f64::from(flow.count),
        _ => 0.0,
    });
    let traffic = BitRate(rates.sum());
    let capacity = BitRate(network.interfaces().iter().map(|one| one.capacity.0).sum());
    if traffic.0 > 0.0 && !PLAUSIBLE_SHARE.contains(&(traffic.0 / capacity.0)) {
        let note = format!(
            "the traffic totals {traffic} and the capacity {capacity}; are the units right?"
        );
        summary.note(Section::Check, note);
    }
}
