//! What is known of a network's tunnels whatever fails.

use std::cmp::Reverse;
use std::sync::Arc;

use flowplan_topology::{Affinities, ClassId, InterfaceId, Network, NodeId, TunnelId};
use rustc_hash::FxHashMap;

use super::cspf::Cspf;
use crate::tie_break::TieBreak;

/// Parallel tunnels: those of one type, for the same classes, between the same ends.
#[derive(Debug)]
pub(crate) struct Group {
    pub(crate) ends: (NodeId, NodeId),
    is_rsvp: bool,
    /// In rising order; empty for every class.
    classes: Vec<ClassId>,
    pub(crate) members: Vec<TunnelId>,
    /// What the flows between its ends offer it before growth, in whole bit/s, so that the order of
    /// the flows cannot round it differently.
    pub(crate) demand: f64,
}

impl Group {
    pub(crate) fn takes(&self, class: ClassId) -> bool {
        self.classes.is_empty() || self.classes.contains(&class)
    }
}

#[derive(Debug)]
pub(crate) struct TunnelIndex {
    groups: Vec<Group>,
    /// The groups in the order in which they are placed.
    order: Vec<usize>,
    /// The groups between two routers, the preferred one first.
    by_ends: FxHashMap<(NodeId, NodeId), Vec<usize>>,
    /// For each router, whether it is the head of an IGP shortcut.
    has_shortcuts: Vec<bool>,
    /// For each tunnel with affinities, whether it may take each link.
    admitted: Vec<Option<Arc<[bool]>>>,
    pub(crate) cspf: Cspf,
}

impl TunnelIndex {
    pub(crate) fn new(network: &Network, tie_break: &Arc<TieBreak>) -> Self {
        let mut index = Self {
            groups: Vec::new(),
            order: Vec::new(),
            by_ends: FxHashMap::default(),
            has_shortcuts: vec![false; network.nodes().len()],
            admitted: admitted_links(network),
            cspf: Cspf::new(network, Arc::clone(tie_break)),
        };
        (0..network.tunnels().len()).for_each(|tunnel| index.add(network, TunnelId::new(tunnel)));
        let Self {
            groups,
            by_ends,
            order,
            ..
        } = &mut index;
        for between in by_ends.values_mut() {
            between.sort_by_key(|&group| (groups[group].classes.is_empty(), groups[group].is_rsvp));
        }
        for (id, flow) in network.flow_ids().zip(network.flows()) {
            let mut between = by_ends.get(&(flow.from, flow.to)).into_iter().flatten();
            if let Some(&group) = between.find(|&&group| groups[group].takes(flow.class))
                && network.flow_path(id).is_none()
            {
                groups[group].demand += flow.demand().0.round();
            }
        }
        // A mesh has no order of its own, and the largest LSPs are the hardest to fit.
        *order = (0..groups.len()).collect();
        let spec = |group: usize| &network.tunnels()[groups[group].members[0].index()].spec;
        for row in order.chunk_by_mut(|&one, &other| Arc::ptr_eq(spec(one), spec(other))) {
            row.sort_by_key(|&group| {
                let Group { ends, demand, .. } = groups[group];
                (
                    Reverse(demand as u128),
                    tie_break.node(ends.0),
                    tie_break.node(ends.1),
                )
            });
        }
        index
    }

    fn add(&mut self, network: &Network, id: TunnelId) {
        let tunnel = &network.tunnels()[id.index()];
        let (ends, is_rsvp) = ((tunnel.from, tunnel.to), tunnel.spec.as_lsp().is_some());
        let mut classes = tunnel.spec.classes.clone();
        classes.sort_unstable();
        classes.dedup();
        self.has_shortcuts[tunnel.from.index()] |= tunnel.spec.shortcut;
        let (between, groups) = (self.by_ends.entry(ends).or_default(), &mut self.groups);
        let is_alike = |group: &Group| group.is_rsvp == is_rsvp && group.classes == classes;
        match between.iter().find(|&&group| is_alike(&groups[group])) {
            Some(&group) => groups[group].members.push(id),
            None => {
                between.push(groups.len());
                groups.push(Group {
                    ends,
                    is_rsvp,
                    classes,
                    members: vec![id],
                    demand: 0.0,
                });
            }
        }
    }

    /// The groups in the order in which they are placed.
    pub(crate) fn in_order(&self) -> impl Iterator<Item = &Group> {
        self.order.iter().map(|&group| &self.groups[group])
    }

    /// The groups between two routers: those for named classes first, and then policies before LSPs.
    pub(crate) fn between(&self, from: NodeId, to: NodeId) -> impl Iterator<Item = &Group> {
        let between = self.by_ends.get(&(from, to)).into_iter().flatten();
        between.map(|&group| &self.groups[group])
    }

    pub(crate) fn has_shortcuts(&self, node: NodeId) -> bool {
        self.has_shortcuts[node.index()]
    }

    /// Whether a tunnel's affinities allow an interface.
    #[inline]
    pub(crate) fn admits(&self, tunnel: TunnelId, interface: InterfaceId) -> bool {
        (self.admitted[tunnel.index()].as_ref()).is_none_or(|links| links[interface.link().index()])
    }
}

fn admitted_links(network: &Network) -> Vec<Option<Arc<[bool]>>> {
    let any = Affinities::default();
    let mut known: FxHashMap<&Affinities, Arc<[bool]>> = FxHashMap::default();
    let mut admitted = Vec::with_capacity(network.tunnels().len());
    for tunnel in network.tunnels() {
        let wanted = &tunnel.spec.affinities;
        let links = || {
            network
                .links()
                .iter()
                .map(|link| wanted.admit(&link.affinities))
                .collect()
        };
        admitted
            .push((*wanted != any).then(|| Arc::clone(known.entry(wanted).or_insert_with(links))));
    }
    admitted
}
