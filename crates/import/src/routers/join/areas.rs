//! Areas and levels become one flat IGP. This finds where that changes a route.
//!
//! A router prefers a route inside its area, and reaches other areas only through the backbone
//! (RFC 2328, section 16). From level 1 it takes the nearest way out (RFC 1195, section 3.2).

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashMap;

use super::Joined;
use crate::routers::database::Area;
use crate::summary::Section;

pub(super) const TWO_METRICS: &str =
    "links with several metrics, given OSPF's before level 1's, and level 1's before level 2's";

/// Routes are compared from this many routers at most, evenly spread.
const MAX_SOURCES: usize = 500;

/// Each node's neighbours, with the metrics to them.
type Graph = FxHashMap<usize, Vec<(usize, u64)>>;
type Costs = FxHashMap<usize, u64>;

/// Dijkstra's algorithm, from several starts that each have a cost.
fn spread(graph: &Graph, starts: impl Iterator<Item = (usize, u64)>) -> Costs {
    let starts = starts.filter(|(node, _)| graph.contains_key(node));
    let mut heap: BinaryHeap<_> = starts.map(|(node, cost)| Reverse((cost, node))).collect();
    let mut costs = Costs::default();
    while let Some(Reverse((cost, node))) = heap.pop() {
        if *costs.entry(node).or_insert(u64::MAX) > cost {
            costs.insert(node, cost);
            heap.extend(
                graph[&node]
                    .iter()
                    .map(|&(next, metric)| Reverse((cost + metric, next))),
            );
        }
    }
    costs
}

fn least(all: impl Iterator<Item = Costs>) -> Costs {
    let mut least = Costs::default();
    for (node, cost) in all.flatten() {
        least
            .entry(node)
            .and_modify(|known| *known = cost.min(*known))
            .or_insert(cost);
    }
    least
}

impl Joined<'_> {
    pub(super) fn compare_areas(&mut self) {
        let (mut flat, mut areas) = (Graph::default(), BTreeMap::<Area, Graph>::new());
        for segment in &self.segments {
            let ends = segment.ends.iter();
            for (from, to) in ends
                .clone()
                .flat_map(|from| ends.clone().map(move |to| (from, to)))
            {
                let arc = (to.node, from.metric.max(1).into());
                flat.entry(from.node).or_default().push(arc);
                for &area in &segment.areas {
                    areas
                        .entry(area)
                        .or_default()
                        .entry(from.node)
                        .or_default()
                        .push(arc);
                }
            }
        }
        if areas.contains_key(&Area::NoIgp) {
            let note = "no router runs OSPF or IS-IS, so every shared subnet is a link of metric 1";
            self.summary.note(Section::Check, note);
        }
        if areas.len() < 2 {
            return;
        }
        let is_ospf = |area: &Area| matches!(area, Area::Ospf(_));
        if areas.keys().any(is_ospf) && !areas.keys().all(is_ospf) {
            let note = "OSPF and IS-IS are merged into one IGP, though routers do not add the \
                        metrics of one to those of the other";
            return self.summary.note(Section::Check, note);
        }
        let is_isis = areas.contains_key(&Area::Level1);
        let note = "all areas and levels are one flat IGP, which takes the shortest path";
        self.summary.note(Section::Assumed, note);
        let backbone =
            (areas.remove(&Area::Ospf(0)).or(areas.remove(&Area::Level2))).unwrap_or_default();
        let step = self.nodes.len().div_ceil(MAX_SOURCES);
        let note = match step {
            1 => "pairs of routers whose real route, through areas or levels, is longer or missing",
            _ => "pairs of routers, from a sample of 500, whose real route is longer or missing",
        };
        for source in (0..self.nodes.len()).step_by(step) {
            let from_source = |graph| spread(graph, [(source, 0)].into_iter());
            let inside = least(areas.values().map(from_source));
            let mut exits: Vec<_> = inside.iter().map(|(&node, &cost)| (node, cost)).collect();
            exits.retain(|(node, _)| backbone.contains_key(node));
            let nearest = exits.iter().map(|exit| exit.1).min();
            if backbone.contains_key(&source) {
                exits = vec![(source, 0)];
            } else if is_isis {
                exits.retain(|exit| Some(exit.1) == nearest);
            }
            let across = spread(&backbone, exits.into_iter());
            let entries = || across.iter().map(|(&node, &cost)| (node, cost));
            let beyond = least(areas.values().map(|area| spread(area, entries())));
            let shortest = from_source(&flat);
            for target in 0..self.nodes.len() {
                // An OSPF border router is in the backbone as much as in its other areas.
                let is_border = !is_isis && backbone.contains_key(&source);
                let in_backbone = across.get(&target).filter(|_| is_border);
                let own = inside.get(&target).into_iter().chain(in_backbone).min();
                let real = own.or(across.get(&target)).or(beyond.get(&target));
                if source != target && real != shortest.get(&target) {
                    let [from, to] = [source, target].map(|node| &self.nodes[node].name);
                    self.summary
                        .count(Section::Check, note, format_args!("{from} to {to}"));
                }
            }
        }
    }
}
