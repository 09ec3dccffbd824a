//! Builds route graphs from shortest paths and pinned paths.

use flowplan_topology::NodeId;

use crate::spf::ShortestPaths;
use crate::{Entry, Graph, Hop, Reach, RouteGraph};

const NO_SLOT: u32 = u32::MAX;

/// Routes traffic to one destination after another, reusing its buffers.
#[derive(Debug)]
pub struct Router<'g> {
    graph: &'g Graph,
    destination: Option<NodeId>,
    paths: ShortestPaths,
    slot_of: Vec<u32>,
    hops: Vec<Hop>,
    slot_count: u32,
}

impl<'g> Router<'g> {
    /// A router for this topology.
    pub fn new(graph: &'g Graph) -> Self {
        Self {
            graph,
            destination: None,
            paths: ShortestPaths::default(),
            slot_of: Vec::new(),
            hops: Vec::new(),
            slot_count: 0,
        }
    }

    /// Finds the paths to a destination from those before the outage, which is faster than a search.
    pub fn repair(&mut self, destination: NodeId, before: &ShortestPaths) {
        if self.destination != Some(destination) {
            self.paths.repair(self.graph, before);
            self.destination = Some(destination);
        }
    }

    /// Routes these entries. Consecutive calls for one destination share one search.
    pub fn route(&mut self, destination: NodeId, entries: &[Entry]) -> RouteGraph {
        if self.destination != Some(destination) {
            self.paths.search(self.graph, destination);
            self.destination = Some(destination);
        }
        self.slot_of.clear();
        self.slot_of.resize(self.graph.node_count(), NO_SLOT);
        self.slot_count = entries.len() as u32;
        self.hops.clear();
        let reach: Vec<Reach> = entries
            .iter()
            .map(|entry| self.reach(destination, entry))
            .collect();
        for (slot, entry) in (0..).zip(entries) {
            if let Entry::Shortest(node) = entry {
                self.slot_of[node.index()] = slot;
            }
        }
        for ((slot, entry), reach) in (0..).zip(entries).zip(&reach) {
            match (entry, reach) {
                (Entry::Pinned(path), Reach::Routed) => self.follow(slot, path),
                (Entry::Pinned(path), Reach::FellBack) => self.fork(slot, path[0]),
                _ => {}
            }
        }
        for rank in (0..self.paths.order.len()).rev() {
            let node = self.paths.order[rank];
            if self.slot_of[node.index()] != NO_SLOT {
                self.fork(self.slot_of[node.index()], node);
            }
        }
        RouteGraph {
            seeds: self.graph.seeds(destination, entries),
            tunnels: Vec::new(),
            hops: self.hops.iter().rev().copied().collect(),
            slot_count: self.slot_count as usize,
            reach,
        }
    }

    fn reach(&self, destination: NodeId, entry: &Entry) -> Reach {
        let path = match entry {
            Entry::Shortest(node) => std::slice::from_ref(node),
            Entry::Pinned(path) => path,
        };
        let source = path.first().copied().unwrap_or(destination);
        let broken = |pair: &[NodeId]| self.graph.best_links(pair[0], pair[1]).next().is_none();
        if !self.paths.reaches(source) {
            let outage = self.graph.outage();
            let end_down = outage.has_node(source) || outage.has_node(destination);
            if end_down {
                Reach::EndDown
            } else {
                Reach::CutOff
            }
        } else if path.windows(2).any(broken) {
            Reach::FellBack
        } else {
            Reach::Routed
        }
    }

    /// Adds the shortest-path hops of a router.
    #[inline]
    fn fork(&mut self, from: u32, node: NodeId) {
        let next_hops = self.paths.next_hops(node);
        let share = 1.0 / next_hops.len() as f64;
        for &(neighbour, interface) in next_hops {
            let to = &mut self.slot_of[neighbour.index()];
            if *to == NO_SLOT {
                *to = self.slot_count;
                self.slot_count += 1;
            }
            self.hops.push(Hop {
                from,
                to: *to,
                interface,
                ways: next_hops.len() as u32,
                share,
            });
        }
    }

    /// Adds the hops of a pinned path, split over the parallel links of least metric.
    fn follow(&mut self, mut from: u32, path: &[NodeId]) {
        for pair in path.windows(2) {
            let to = self.slot_count;
            self.slot_count += 1;
            let links = self.graph.best_links(pair[0], pair[1]);
            let ways = links.clone().count() as u32;
            self.hops.extend(links.map(|interface| Hop {
                from,
                to,
                interface,
                ways,
                share: 1.0 / f64::from(ways),
            }));
            from = to;
        }
    }
}
