//! Signals LSPs one after another against the bandwidth that is left, and validates policies.

use std::collections::VecDeque;
use std::sync::Arc;

use flowplan_topology::{ExplicitHops, InterfaceId, Lsp, Network, TunnelId};

use super::{Constraints, Group, TunnelIndex, is_valid};
use crate::Outage;
use crate::spf::Igp;

const PRIORITIES: usize = Lsp::WEAKEST_PRIORITY as usize + 1;

/// Whether a tunnel carries traffic, or why not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TunnelStatus {
    /// It is set up.
    Up,
    /// During fast reroute: its path is broken, and a repair path carries it round.
    Repaired,
    /// During fast reroute: its path is broken, and its traffic is dropped there.
    Unprotected,
    /// One of its own ends is down.
    EndDown,
    /// No path meets its constraints, or none of its segment lists is valid.
    NoPath,
    /// No path that meets its constraints has its bandwidth left.
    NoBandwidth,
}

impl TunnelStatus {
    /// Its word in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Up => "up",
            Self::Repaired => "repaired",
            Self::Unprotected => "unprotected",
            Self::EndDown => "end-down",
            Self::NoPath => "no-path",
            Self::NoBandwidth => "no-bandwidth",
        }
    }
}

/// The state of one tunnel.
#[derive(Clone, Debug)]
pub(crate) struct Placed {
    pub(crate) status: TunnelStatus,
    /// Empty where it is down or has segment lists.
    pub(crate) path: Arc<[InterfaceId]>,
    /// What it reserves, or would if it were up. In whole bit/s, so that sums are exact.
    pub(crate) bandwidth: f64,
}

/// Where every tunnel lies in one scenario.
#[derive(Debug)]
pub(crate) struct Placement {
    pub(crate) tunnels: Vec<Placed>,
    /// For each interface and priority, what LSPs hold at that priority or a stronger one.
    held: Vec<[f64; PRIORITIES]>,
}

impl Placement {
    /// Places the tunnels. LSPs keep the path that they had `before`, unless it is broken or they
    /// reoptimise.
    pub(crate) fn new(
        network: &Network,
        index: &TunnelIndex,
        igp: &Igp,
        growth: f64,
        before: Option<&Self>,
    ) -> Self {
        let down = Placed {
            status: TunnelStatus::NoPath,
            path: Arc::default(),
            bandwidth: 0.0,
        };
        let interfaces = network.interfaces();
        let mut signaller = Signaller {
            network,
            index,
            igp,
            outage: igp.graph.outage(),
            reservable: interfaces
                .iter()
                .map(|one| one.te.reservable_on(one.capacity).0.round())
                .collect(),
            holders: vec![Vec::new(); interfaces.len()],
            preempted: VecDeque::new(),
            placement: Self {
                tunnels: vec![down; network.tunnels().len()],
                held: vec![[0.0; PRIORITIES]; interfaces.len()],
            },
        };
        if let Some(before) = before {
            signaller.keep_unbroken(before);
        }
        index
            .in_order()
            .for_each(|group| signaller.place_group(group, growth));
        // This ends, since an LSP preempts only those of a weaker setup priority than its own.
        while let Some(id) = signaller.preempted.pop_front() {
            signaller.place(id, signaller.placement.tunnels[id.index()].bandwidth);
        }
        signaller.placement
    }

    #[inline]
    pub(crate) fn is_up(&self, tunnel: TunnelId) -> bool {
        self.tunnels[tunnel.index()].status == TunnelStatus::Up
    }

    pub(crate) fn reserved(&self, interface: InterfaceId) -> f64 {
        self.held[interface.index()][PRIORITIES - 1]
    }
}

struct Signaller<'a> {
    network: &'a Network,
    index: &'a TunnelIndex,
    igp: &'a Igp,
    outage: &'a Outage,
    reservable: Vec<f64>,
    /// The LSPs with a reservation on each interface, oldest first.
    holders: Vec<Vec<TunnelId>>,
    preempted: VecDeque<TunnelId>,
    placement: Placement,
}

impl<'a> Signaller<'a> {
    fn lsp(&self, id: TunnelId) -> Option<&'a Lsp> {
        self.network.tunnels()[id.index()].spec.as_lsp()
    }

    fn keep_unbroken(&mut self, before: &Placement) {
        for &id in self.index.in_order().flat_map(|group| &group.members) {
            let Placed {
                path, bandwidth, ..
            } = &before.tunnels[id.index()];
            if before.is_up(id)
                && self.lsp(id).is_some_and(|lsp| !lsp.reoptimize)
                && !path.iter().any(|&hop| self.outage.has_interface(hop))
            {
                self.reserve(id, Arc::clone(path), *bandwidth);
            }
        }
    }

    /// Parallel LSPs with auto-bandwidth ask for equal shares of the demand. Where some find no
    /// room, the others then ask for more, and keep what they have if they cannot get it.
    fn place_group(&mut self, group: &Group, growth: f64) {
        let share = |among: usize| (growth * group.demand / among as f64).floor();
        for &id in &group.members {
            let wanted = |lsp: &Lsp| {
                lsp.bandwidth
                    .map_or(share(group.members.len()), |fixed| fixed.0.floor())
            };
            self.place(id, self.lsp(id).map_or(0.0, wanted));
        }
        let up = group
            .members
            .iter()
            .filter(|&&id| self.placement.is_up(id))
            .count();
        for &id in &group.members {
            if self.placement.is_up(id)
                && self.lsp(id).is_some_and(|lsp| lsp.bandwidth.is_none())
                && self.placement.tunnels[id.index()].bandwidth != share(up)
            {
                // Make before break: it may reuse its own reservation (RFC 3209, section 2.5).
                let old = self.release(id);
                match self.search(id, share(up)) {
                    Some(path) => self.reserve(id, path.into(), share(up)),
                    None => self.reserve(id, old.path, old.bandwidth),
                }
            }
        }
    }

    /// Sets a tunnel up if it is down.
    fn place(&mut self, id: TunnelId, bandwidth: f64) {
        if self.placement.is_up(id) {
            return;
        }
        let tunnel = &self.network.tunnels()[id.index()];
        let (ends, lists) = ((tunnel.from, tunnel.to), tunnel.spec.segment_lists());
        let is_valid = |list| is_valid(self.network, self.igp, ends, list);
        let status = if self.outage.has_node(tunnel.from) || self.outage.has_node(tunnel.to) {
            TunnelStatus::EndDown
        } else if lists.iter().any(is_valid) {
            TunnelStatus::Up
        } else if !lists.is_empty() {
            TunnelStatus::NoPath
        } else if let Some(path) = self.search(id, bandwidth) {
            return self.reserve(id, path.into(), bandwidth);
        } else if self.search(id, 0.0).is_some() {
            TunnelStatus::NoBandwidth
        } else {
            TunnelStatus::NoPath
        };
        let placed = &mut self.placement.tunnels[id.index()];
        (placed.status, placed.bandwidth) = (status, bandwidth);
    }

    fn search(&self, id: TunnelId, bandwidth: f64) -> Option<Vec<InterfaceId>> {
        let (tunnel, lsp) = (&self.network.tunnels()[id.index()], self.lsp(id));
        let has_room = |hop: InterfaceId, lsp: &Lsp| {
            let held = self.placement.held[hop.index()][usize::from(lsp.setup_priority)];
            self.network.interfaces()[hop.index()].te.rsvp
                && held + bandwidth <= self.reservable[hop.index()]
        };
        let admits = |hop: InterfaceId| {
            !self.outage.has_interface(hop)
                && self.index.admits(id, hop)
                && lsp.is_none_or(|lsp| has_room(hop, lsp))
        };
        // Segment routing knows nothing of reservations.
        let fill = |hop: InterfaceId| match lsp {
            Some(_) => self.placement.reserved(hop) / self.reservable[hop.index()].max(1.0),
            None => 0.0,
        };
        let constraints = Constraints {
            metric_type: tunnel.spec.metric_type,
            hops: lsp.map_or(&ExplicitHops::None, |lsp| &lsp.hops),
            admits: &admits,
            fill: &fill,
        };
        self.index
            .cspf
            .path(self.network, (tunnel.from, tunnel.to), &constraints)
    }

    fn reserve(&mut self, id: TunnelId, path: Arc<[InterfaceId]>, bandwidth: f64) {
        if let Some(lsp) = self.lsp(id).filter(|_| bandwidth > 0.0) {
            for &hop in path.iter() {
                self.make_room(hop, bandwidth, lsp.setup_priority);
                self.hold(hop, lsp, bandwidth);
                self.holders[hop.index()].push(id);
            }
        }
        let status = TunnelStatus::Up;
        self.placement.tunnels[id.index()] = Placed {
            status,
            path,
            bandwidth,
        };
    }

    /// Preempts the weakest LSPs, and of those the newest, until there is room.
    fn make_room(&mut self, hop: InterfaceId, bandwidth: f64, setup_priority: u8) {
        while self.placement.reserved(hop) + bandwidth > self.reservable[hop.index()] {
            let hold = |id: TunnelId| self.lsp(id).map_or(0, |lsp| lsp.hold_priority);
            let weakest = self.holders[hop.index()]
                .iter()
                .copied()
                .max_by_key(|&id| hold(id));
            let Some(victim) = weakest.filter(|&id| hold(id) > setup_priority) else {
                return;
            };
            self.release(victim);
            self.preempted.push_back(victim);
        }
    }

    /// Takes an LSP down, and returns how it was.
    fn release(&mut self, id: TunnelId) -> Placed {
        let placed = &mut self.placement.tunnels[id.index()];
        let old = placed.clone();
        (placed.status, placed.path) = (TunnelStatus::NoBandwidth, Arc::default());
        if let Some(lsp) = self.lsp(id) {
            for &hop in old.path.iter() {
                self.hold(hop, lsp, -old.bandwidth);
                self.holders[hop.index()].retain(|&holder| holder != id);
            }
        }
        old
    }

    fn hold(&mut self, hop: InterfaceId, lsp: &Lsp, bandwidth: f64) {
        let held = &mut self.placement.held[hop.index()][usize::from(lsp.hold_priority)..];
        held.iter_mut().for_each(|held| *held += bandwidth);
    }
}
