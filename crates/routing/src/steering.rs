//! Routes traffic to one destination through tunnels, IGP shortcuts and repair paths.

use flowplan_topology::{
    ClassId, InterfaceId, Network, NodeId, Segment, SegmentList, Tunnel, TunnelId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::assembly::{Assembly, Slot, Way};
use crate::fast_reroute::FastReroute;
use crate::tunnels::{adjacency, is_valid, steps};
use crate::{Entry, Forwarding, Reach, RouteGraph, ShortestPaths, TunnelStatus};

impl Forwarding {
    /// Whether all traffic follows the IGP or its pinned path, so that a [`Router`](crate::Router)
    /// gives the same routes as [`steer`](Self::steer), and sooner.
    pub fn is_plain(&self) -> bool {
        self.placement.tunnels.is_empty() && self.fast_reroute.is_none()
    }

    /// Routes these entries of one class.
    pub fn steer(
        &self,
        network: &Network,
        destination: NodeId,
        class: ClassId,
        entries: &[Entry],
    ) -> RouteGraph {
        let paths = ShortestPaths::new(&self.igp.graph, destination);
        let mut steering = Steering::new(network, self);
        let tables = steering.forwarding_tables(&paths, class);
        let mut enter = |entry: &Entry| {
            let source = entry.source();
            if let Some(reach) = self.unreachable(&paths, source, destination) {
                return (Slot::DROPPED, reach);
            }
            let reach = match entry {
                Entry::Shortest(_) => Reach::Routed,
                Entry::Pinned(path) => match steering.pinned(path) {
                    Some(slot) => return (slot, Reach::Routed),
                    None => Reach::FellBack,
                },
            };
            let slot = match steering.choose((source, destination), class, &paths, false) {
                Some((_, tunnels)) => {
                    let ways: Vec<Way> = tunnels
                        .iter()
                        .map(|&id| steering.tunnel(id, Slot::ARRIVED))
                        .collect();
                    steering.assembly.split(&ways)
                }
                None => tables[source.index()],
            };
            (slot, reach)
        };
        let slots: Vec<(Slot, Reach)> = entries.iter().map(&mut enter).collect();
        steering
            .assembly
            .finish(&slots, self.igp.graph.seeds(destination, entries))
    }

    /// A tunnel's status, and its route as a graph of one entry.
    pub fn tunnel_route(&self, network: &Network, id: TunnelId) -> (TunnelStatus, RouteGraph) {
        let tunnel = &network.tunnels()[id.index()];
        let mut steering = Steering::new(network, self);
        let end_down = self.outage().has_node(tunnel.from) || self.outage().has_node(tunnel.to);
        let signalled = if end_down {
            TunnelStatus::EndDown
        } else {
            self.signalled(id).0
        };
        let entry = match signalled {
            TunnelStatus::Up => (steering.tunnel(id, Slot::ARRIVED).slot, Reach::Routed),
            _ => (Slot::DROPPED, Reach::CutOff),
        };
        let graph = steering.assembly.finish(&[entry], vec![0]);
        let status = match graph.reach(0) {
            Reach::Unprotected => TunnelStatus::Unprotected,
            Reach::Routed if steering.met_failure => TunnelStatus::Repaired,
            _ => signalled,
        };
        (status, graph)
    }

    fn unreachable(&self, paths: &ShortestPaths, from: NodeId, to: NodeId) -> Option<Reach> {
        let is_apart =
            |state: &FastReroute| state.components[from.index()] != state.components[to.index()];
        let is_cut_off = !paths.reaches(from) || self.fast_reroute.as_ref().is_some_and(is_apart);
        if self.outage().has_node(from) || self.outage().has_node(to) {
            Some(Reach::EndDown)
        } else {
            is_cut_off.then_some(Reach::CutOff)
        }
    }
}

/// The slots of the routers on some shortest paths, by router.
type Slots = FxHashMap<NodeId, Slot>;

type NextHop = (NodeId, InterfaceId);

/// A metric, and the parallel tunnels that have it.
type Choice = (u64, Vec<TunnelId>);

struct Steering<'a> {
    network: &'a Network,
    forwarding: &'a Forwarding,
    assembly: Assembly,
    /// The slots on the way to the end of a node segment, by that end and what follows it.
    segments: FxHashMap<(NodeId, Slot), Slots>,
    /// Whether a route has come upon a failure that the IGP does not know of.
    met_failure: bool,
}

impl<'a> Steering<'a> {
    fn new(network: &'a Network, forwarding: &'a Forwarding) -> Self {
        Self {
            network,
            forwarding,
            assembly: Assembly::new(),
            segments: FxHashMap::default(),
            met_failure: false,
        }
    }

    fn cross(&mut self, interface: InterfaceId, to: Slot) -> Slot {
        if self.forwarding.outage().has_interface(interface) {
            self.met_failure = true;
            return Slot::DROPPED;
        }
        self.assembly.cross(interface, to)
    }

    /// The slot of each router for the traffic that it forwards to the destination of `paths`.
    fn forwarding_tables(&mut self, paths: &ShortestPaths, class: ClassId) -> Vec<Slot> {
        let mut slots = vec![Slot::DROPPED; self.network.nodes().len()];
        let Some((destination, others)) = paths.order.split_first() else {
            return slots;
        };
        slots[destination.index()] = Slot::ARRIVED;
        let mut costs = vec![0; slots.len()];
        for &node in others {
            let (mut native, shortcuts) = self.next_hops(node, paths, class);
            let tunnels;
            (costs[node.index()], tunnels) = self.cheapest(&mut native, shortcuts, paths, &costs);
            let mut ways: Vec<Way> = Vec::with_capacity(native.len() + tunnels.len());
            for &(next, hop) in &native {
                ways.push(self.cross(hop, slots[next.index()]).into());
            }
            for id in tunnels {
                ways.push(self.tunnel(id, slots[self.network.tunnels()[id.index()].to.index()]));
            }
            slots[node.index()] = match (self.assembly.split(&ways), native.first()) {
                (Slot::DROPPED, Some(&(_, failed))) => self.ti_lfa(failed, paths, Slot::ARRIVED),
                (slot, _) => slot,
            };
        }
        slots
    }

    /// Keeps a router's cheapest next hops, and returns its cheapest shortcuts. With them comes its
    /// cost as the routers before it see it, which `costs` holds for those after it.
    fn cheapest(
        &self,
        native: &mut Vec<NextHop>,
        shortcuts: Vec<Choice>,
        paths: &ShortestPaths,
        costs: &[u64],
    ) -> (u64, Vec<TunnelId>) {
        let (interfaces, tunnels) = (self.network.interfaces(), self.network.tunnels());
        let by_link = |&(next, hop): &NextHop| {
            u64::from(interfaces[hop.index()].metric) + costs[next.index()]
        };
        let by_shortcut =
            |(metric, ids): &Choice| metric + costs[tunnels[ids[0].index()].to.index()];
        let least = native
            .iter()
            .map(by_link)
            .chain(shortcuts.iter().map(by_shortcut))
            .min();
        native.retain(|hop| Some(by_link(hop)) == least);
        let used = shortcuts
            .into_iter()
            .filter(|choice| Some(by_shortcut(choice)) == least);
        let used: Vec<TunnelId> = used.flat_map(|(_, ids)| ids).collect();
        let as_seen = |id: &TunnelId| {
            let Tunnel { from, to, spec, .. } = &tunnels[id.index()];
            if spec.advertise_metric {
                return least;
            }
            Some(paths.cost(*from)? - paths.cost(*to)? + costs[to.index()])
        };
        let seen = used
            .iter()
            .filter_map(as_seen)
            .chain(native.first().map(by_link));
        (seen.min().unwrap_or_default(), used)
    }

    /// A router's next hops and shortcuts. Each shortest path gives the shortcut to the last tail on
    /// it, or its own first hop if it passes none (RFC 3906).
    fn next_hops(
        &self,
        node: NodeId,
        paths: &ShortestPaths,
        class: ClassId,
    ) -> (Vec<NextHop>, Vec<Choice>) {
        let mut native = paths.next_hops(node).to_vec();
        if !self.forwarding.index.has_shortcuts(node) {
            return (native, Vec::new());
        }
        let destination = paths.order[0];
        if let Some(direct) = self.choose((node, destination), class, paths, true) {
            return (Vec::new(), vec![direct]);
        }
        // The routers with a path to the destination that passes no tail.
        let mut clear = FxHashSet::from_iter([destination]);
        let mut shortcuts = Vec::new();
        for at in beyond(paths, node, |at| at == destination) {
            if at != node
                && paths
                    .next_hops(at)
                    .iter()
                    .any(|(next, _)| clear.contains(next))
            {
                match self.choose((node, at), class, paths, true) {
                    Some(choice) => {
                        shortcuts.push((self.forwarding.igp.graph.tie_break.node(at), choice))
                    }
                    None => drop(clear.insert(at)),
                }
            }
        }
        native.retain(|(next, _)| clear.contains(next));
        shortcuts.sort_unstable();
        (
            native,
            shortcuts.into_iter().map(|(_, choice)| choice).collect(),
        )
    }

    /// The tunnels between two routers that a class takes, with their metric. The second router lies
    /// on the first one's `paths`.
    fn choose(
        &self,
        (from, to): (NodeId, NodeId),
        class: ClassId,
        paths: &ShortestPaths,
        as_shortcut: bool,
    ) -> Option<Choice> {
        let spec = |id: TunnelId| &self.network.tunnels()[id.index()].spec;
        let igp_cost = paths.cost(from)? - paths.cost(to)?;
        let metric = |id: TunnelId| spec(id).metric.map_or(igp_cost, u64::from);
        let mut groups = self
            .forwarding
            .index
            .between(from, to)
            .filter(|group| group.takes(class));
        groups.find_map(|group| {
            let usable = (group.members.iter().copied()).filter(|&id| {
                self.forwarding.placement.is_up(id) && (spec(id).shortcut || !as_shortcut)
            });
            let least = usable.clone().map(metric).min()?;
            Some((least, usable.filter(|&id| metric(id) == least).collect()))
        })
    }

    /// The way through a tunnel that is up, and on from `then` at its tail.
    fn tunnel(&mut self, id: TunnelId, then: Slot) -> Way {
        let (network, forwarding) = (self.network, self.forwarding);
        let (tunnel, placement) = (&network.tunnels()[id.index()], &forwarding.placement);
        let (ends, path) = (
            (tunnel.from, tunnel.to),
            &placement.tunnels[id.index()].path,
        );
        let slot = if let Some(lsp) = tunnel.spec.as_lsp() {
            // From the tail backwards.
            let mut slots = vec![then];
            for place in (0..path.len()).rev() {
                let mut slot = self.cross(path[place], slots[slots.len() - 1]);
                if slot == Slot::DROPPED
                    && let Some((bypass, passed)) =
                        forwarding.bypass(network, &path[place..], lsp.protection)
                {
                    slot = bypass
                        .iter()
                        .rfold(slots[slots.len() - passed], |to, &hop| self.cross(hop, to));
                }
                slots.push(slot);
            }
            slots[path.len()]
        } else if !path.is_empty() {
            path.iter()
                .rfold(then, |to, &hop| self.adjacency_segment(hop, to))
        } else {
            let lists = tunnel.spec.segment_lists().iter();
            let valid = lists.filter(|list| is_valid(network, &forwarding.igp, ends, list));
            let way = |list: &SegmentList| Way {
                weight: list.weight,
                ..self.segment_list(list, ends, then).into()
            };
            let ways: Vec<Way> = valid.map(way).collect();
            self.assembly.split(&ways)
        };
        Way {
            tunnel: Some(id),
            ..slot.into()
        }
    }

    fn segment_list(&mut self, list: &SegmentList, ends: (NodeId, NodeId), then: Slot) -> Slot {
        let steps: Vec<_> = steps(self.network, ends, list).collect();
        steps
            .into_iter()
            .rfold(then, |then, (at, segment)| match segment {
                Segment::Node(end) => {
                    let slots = self.segments.remove(&(end, then));
                    let mut slots = slots.unwrap_or_else(|| Slots::from_iter([(end, then)]));
                    let slot = self.follow(self.forwarding.igp.paths_to(end), at, &mut slots, true);
                    self.segments.insert((end, then), slots);
                    slot
                }
                Segment::Adjacency(link) => {
                    self.adjacency_segment(adjacency(self.network, link, at), then)
                }
            })
    }

    /// A failed adjacency is repaired as far as its other end (RFC 9855).
    fn adjacency_segment(&mut self, hop: InterfaceId, then: Slot) -> Slot {
        match self.cross(hop, then) {
            Slot::DROPPED => {
                let far_end = self.network.interfaces()[hop.index()].to;
                self.ti_lfa(hop, self.forwarding.igp.paths_to(far_end), then)
            }
            slot => slot,
        }
    }

    /// The slot at `from` on the way along `paths`. `slots` holds at least their end.
    fn follow(
        &mut self,
        paths: &ShortestPaths,
        from: NodeId,
        slots: &mut Slots,
        is_protected: bool,
    ) -> Slot {
        for node in beyond(paths, from, |node| slots.contains_key(&node)) {
            let next_hops = paths.next_hops(node);
            let ways: Vec<Way> = next_hops
                .iter()
                .map(|(next, hop)| self.cross(*hop, slots[next]).into())
                .collect();
            let slot = match self.assembly.split(&ways) {
                Slot::DROPPED if is_protected => {
                    self.ti_lfa(next_hops[0].1, paths, slots[&paths.order[0]])
                }
                slot => slot,
            };
            slots.insert(node, slot);
        }
        slots[&from]
    }

    /// The repair of a failed interface on the way along `paths`. A repair path is not repaired again.
    fn ti_lfa(&mut self, failed: InterfaceId, paths: &ShortestPaths, then: Slot) -> Slot {
        let Some(repair) = self
            .forwarding
            .post_convergence(self.network, failed, paths)
        else {
            return Slot::DROPPED;
        };
        let from = self.network.interfaces()[failed.index()].from;
        self.follow(
            &repair,
            from,
            &mut Slots::from_iter([(paths.order[0], then)]),
            false,
        )
    }

    /// The start of a pinned path, unless the IGP knows that it is broken.
    fn pinned(&mut self, path: &[NodeId]) -> Option<Slot> {
        path.windows(2).try_rfold(Slot::ARRIVED, |then, pair| {
            let links = self.forwarding.igp.graph.best_links(pair[0], pair[1]);
            let ways: Vec<Way> = links.map(|hop| self.cross(hop, then).into()).collect();
            (!ways.is_empty()).then(|| self.assembly.split(&ways))
        })
    }
}

/// A router and those on its shortest paths, short of any that `is_known`, each after its next hops.
fn beyond(paths: &ShortestPaths, from: NodeId, is_known: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
    let mut found = Vec::from_iter(Some(from).filter(|&node| !is_known(node)));
    let (mut seen, mut place) = (FxHashSet::default(), 0);
    while let Some(&node) = found.get(place) {
        let next = paths.next_hops(node).iter().map(|&(next, _)| next);
        found.extend(next.filter(|&next| !is_known(next) && seen.insert(next)));
        place += 1;
    }
    found.sort_by_key(|&node| paths.cost(node));
    found
}
