//! Flows, from a file's demands or from the gravity model.

use flowplan_topology::sheet::labels_total;
use flowplan_topology::{
    BitRate, Flow, FlowSpec, Network, NetworkBuilder, NodeId, Stream, Traffic,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::nodes::tidy;
use crate::draft::{Demand, Draft, Node, round};
use crate::error::Fault;
use crate::limits::MAX_DEMANDS;
use crate::summary::{Section, Summary};
use crate::{ImportError, Source};

fn stream(from: usize, to: usize, rate: f64) -> Flow {
    let traffic = Traffic::Udp(Stream::new(BitRate(rate)));
    Flow::new(NodeId::new(from), NodeId::new(to), traffic)
}

pub(super) fn add_demands(
    builder: &mut NetworkBuilder,
    demands: &[Demand],
    unit: Option<f64>,
    summary: &mut Summary,
) -> Result<(), Fault> {
    let mut uses = FxHashMap::<&str, usize>::default();
    for name in demands.iter().filter_map(|demand| demand.name.as_deref()) {
        *uses.entry(name).or_default() += 1;
    }
    refuse_totals(demands)?;
    let mut pairs = FxHashSet::default();
    for demand in demands {
        if !pairs.insert((demand.from, demand.to)) {
            let note = "demands between the same nodes as an earlier one, added to it";
            summary.count(Section::Assumed, note, format_args!("line {}", demand.line));
        }
        let mut flow = FlowSpec::from(stream(demand.from, demand.to, demand.rate.with_unit(unit)));
        flow.name = demand.name.as_deref().filter(|name| !name.is_empty());
        if let Some(name) = flow
            .name
            .take_if(|name| uses[name] > 1 || tidy(name) != *name)
        {
            summary.count(
                Section::LeftOut,
                "demand names that repeat or are not plain text",
                name,
            );
        }
        builder
            .add_flow(flow)
            .map_err(|error| Fault::at(demand.line, error.to_string()))?;
    }
    if !demands.is_empty() {
        summary.note(
            Section::Assumed,
            "each demand is a Poisson stream of 1000 B packets",
        );
    }
    Ok(())
}

/// Refuses a total beside the demands that it sums up.
fn refuse_totals(demands: &[Demand]) -> Result<(), Fault> {
    let is_total = |demand: &&Demand| demand.name.as_deref().is_some_and(labels_total);
    let totals: FxHashMap<_, _> = (demands.iter().filter(is_total))
        .map(|total| ((total.from, total.to), total.line))
        .collect();
    for part in demands.iter().filter(|demand| !is_total(demand)) {
        if let Some(&line) = totals.get(&(part.from, part.to)) {
            let cause = format!(
                "by its name, this may be a total that includes line {}; remove it or rename it",
                part.line
            );
            return Err(Fault::at(line, cause));
        }
    }
    Ok(())
}

/// A flow CSV is read as `solve` would read it, but with `unit` for its bare rates.
pub(super) fn add_flow_csv(
    builder: &mut NetworkBuilder,
    source: &Source,
    unit: Option<BitRate>,
    summary: &mut Summary,
) -> Result<(), ImportError> {
    let unit = unit.filter(|unit| unit.0 != 1.0);
    let written = unit.map(|unit| unit.to_string());
    let name = written
        .as_deref()
        .map(|one| one.strip_prefix("1 ").unwrap_or(one));
    let outcome = builder.read_flow_csv(&source.text, &source.origin, name);
    let (readings, warnings) = outcome.map_err(ImportError::new)?;
    for reading in readings {
        summary.note(
            Section::Read,
            format!("{} as {}", source.origin, reading.cause),
        );
    }
    let name = name.unwrap_or("bps");
    let note = format!("any rate that the CSV gives no unit for is in {name} (--demand-unit)");
    summary.note(Section::Assumed, note);
    for warning in warnings {
        summary.note(Section::Check, warning.to_string());
    }
    Ok(())
}

/// Points the demands of a file of their own at the topology's nodes, by name or else by id.
pub(super) fn match_by_name(
    demands: &mut Draft,
    topology: &Draft,
    names: &[String],
) -> Result<(), Fault> {
    let by_name: FxHashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
    redirect(demands, |node, line| {
        let name = tidy(node.label());
        let by_id = || {
            topology
                .find_node(&node.id)
                .filter(|_| node.label.is_none())
        };
        (by_name.get(name.as_str()).copied().or_else(by_id))
            .ok_or_else(|| Fault::unknown_node(line, &name, names.iter().map(String::as_str)))
    })
}

/// The same for REPETITA, which counts the nodes from 0.
pub(super) fn match_by_position(demands: &mut Draft, nodes: usize) -> Result<(), Fault> {
    redirect(demands, |Node { id, .. }, line| {
        (id.parse().ok().filter(|&position| position < nodes)).ok_or_else(|| {
            Fault::at(
                line,
                format!("there is no node `{id}`: the topology has {nodes}, counted from 0"),
            )
        })
    })
}

fn redirect(
    draft: &mut Draft,
    find: impl Fn(&Node, usize) -> Result<usize, Fault>,
) -> Result<(), Fault> {
    let mut found = vec![None; draft.nodes.len()];
    for demand in &mut draft.demands {
        for end in [&mut demand.from, &mut demand.to] {
            let node = found[*end].map_or_else(|| find(&draft.nodes[*end], demand.line), Ok)?;
            found[*end] = Some(node);
            *end = node;
        }
    }
    Ok(())
}

/// The nodes of each connected part of a network.
pub(super) fn parts(network: &Network) -> Vec<Vec<usize>> {
    let indices = |part: &Vec<NodeId>| part.iter().map(|node| node.index()).collect();
    network.components().iter().map(indices).collect()
}

/// Shares `total` among the ordered pairs of connected nodes, in proportion to the product of
/// their masses. A node's mass is the capacity that leaves it.
pub(super) fn add_gravity(
    builder: &mut NetworkBuilder,
    topology: &Network,
    nodes: &[Node],
    total: BitRate,
    summary: &mut Summary,
) -> Result<(), Fault> {
    let mut mass = vec![0.0; nodes.len()];
    for interface in topology.interfaces() {
        mass[interface.from.index()] += interface.capacity.0;
    }
    for (node, _) in topology
        .nodes()
        .iter()
        .zip(nodes)
        .filter(|(_, read)| read.junction)
    {
        summary.count(
            Section::Assumed,
            "junctions, which get no traffic of their own",
            &node.name,
        );
    }
    let mut parts = parts(topology);
    parts
        .iter_mut()
        .for_each(|part| part.retain(|&node| !nodes[node].junction));
    let count: usize = parts
        .iter()
        .map(|part| part.len() * part.len().saturating_sub(1))
        .sum();
    if !(1..=MAX_DEMANDS).contains(&count) {
        return Err(Fault::new(format!(
            "--gravity would make {count} flows, one for each pair of connected nodes; \
             the limit is from 1 to {MAX_DEMANDS}"
        )));
    }
    let pairs = || {
        let from = parts
            .iter()
            .flat_map(|part| part.iter().map(move |&from| (from, part)));
        let all = from.flat_map(|(from, part)| part.iter().map(move |&to| (from, to)));
        all.filter(|(from, to)| from != to)
    };
    let sum: f64 = pairs().map(|(from, to)| mass[from] * mass[to]).sum();
    for (from, to) in pairs() {
        let share = mass[from] * mass[to] / sum;
        builder.add_flow(stream(from, to, round(total.0 * share, 10)))?;
    }
    let note = format!(
        "the traffic is synthetic: {total} of Poisson streams between connected nodes, \
         in proportion to the capacity at each end"
    );
    summary.note(Section::Assumed, note);
    Ok(())
}
