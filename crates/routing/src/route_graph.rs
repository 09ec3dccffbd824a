//! The hops towards one destination.

use flowplan_topology::{InterfaceId, NodeId, TunnelId};
use rustc_hash::FxHashMap;

use crate::Outage;

/// Where traffic for a destination enters the network.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Entry {
    /// At a router, to follow the shortest paths. A list of entries names each router once.
    Shortest(NodeId),
    /// On a pinned path, from its first router to the destination.
    Pinned(Box<[NodeId]>),
}

impl Entry {
    /// The router at which the traffic enters.
    #[inline]
    pub fn source(&self) -> NodeId {
        match self {
            Self::Shortest(node) => *node,
            Self::Pinned(path) => path[0],
        }
    }
}

/// Whether and how a flow gets through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reach {
    /// On its pinned path, or on tunnels or the shortest paths where it has none.
    Routed,
    /// Its pinned path is broken, so it takes the shortest paths.
    FellBack,
    /// Both its ends are up, and no path joins them.
    CutOff,
    /// One of its own ends is down.
    EndDown,
    /// During fast reroute: at least one of its paths meets a failure that no repair path avoids.
    Unprotected,
}

impl Reach {
    /// Whether some path carries the flow.
    #[inline]
    pub fn is_reachable(self) -> bool {
        matches!(self, Self::Routed | Self::FellBack)
    }
}

/// A step from one slot of a [`RouteGraph`] to another, over an interface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hop {
    pub(crate) from: u32,
    pub(crate) to: u32,
    /// The interface crossed.
    pub interface: InterfaceId,
    pub(crate) ways: u32,
    pub(crate) share: f64,
}

impl Hop {
    /// The slot that it leaves.
    #[inline]
    pub fn from(&self) -> usize {
        self.from as usize
    }

    /// The slot that it reaches.
    #[inline]
    pub fn to(&self) -> usize {
        self.to as usize
    }

    /// The number of hops that leave its slot.
    #[inline]
    pub fn ways(&self) -> usize {
        self.ways as usize
    }

    /// The part of its slot's traffic that it takes. The hops of a slot need not take equal parts.
    #[inline]
    pub fn share(&self) -> f64 {
        self.share
    }
}

/// The part of a slot's traffic that enters a tunnel there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TunnelUse {
    pub(crate) slot: u32,
    pub(crate) tunnel: TunnelId,
    pub(crate) share: f64,
}

/// The acyclic graph of hops that a list of entries takes to one destination.
///
/// Traffic stands in *slots*. Entry `i` has slot `i` whatever has failed, and the slots after the
/// entries' are transit points. Traffic in a slot that no hop leaves has arrived, unless the slot
/// is, or is reached only from, an entry that is not reachable.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RouteGraph {
    pub(crate) hops: Vec<Hop>,
    pub(crate) slot_count: usize,
    pub(crate) reach: Vec<Reach>,
    /// For each entry, a number that stands for its two ends whatever their ids.
    pub(crate) seeds: Vec<u32>,
    pub(crate) tunnels: Vec<TunnelUse>,
}

impl RouteGraph {
    /// The hops, nearest to the destination first. Those that leave one slot stand together.
    #[inline]
    pub fn hops(&self) -> &[Hop] {
        &self.hops
    }

    /// The hops that leave each slot, nearest to the destination first.
    #[inline]
    pub fn forks(&self) -> impl DoubleEndedIterator<Item = &[Hop]> {
        self.hops.chunk_by(|a, b| a.from == b.from)
    }

    /// The number of slots.
    #[inline]
    pub fn slot_count(&self) -> usize {
        self.slot_count
    }

    /// How an entry gets through.
    #[inline]
    pub fn reach(&self, entry: usize) -> Reach {
        self.reach[entry]
    }

    /// Whether any hop is down. If none is, the outage leaves the routes of other routers as they are.
    pub fn crosses(&self, outage: &Outage) -> bool {
        self.hops
            .iter()
            .any(|hop| outage.has_interface(hop.interface))
    }

    /// Sets each slot to the mean, over its paths, of the sum of `per_hop` along the path.
    #[inline]
    pub fn pull<const N: usize>(
        &self,
        slots: &mut Vec<[f64; N]>,
        per_hop: impl Fn(InterfaceId) -> [f64; N],
    ) {
        slots.clear();
        slots.resize(self.slot_count, [0.0; N]);
        for hop in &self.hops {
            let (own, beyond, share) = (per_hop(hop.interface), slots[hop.to()], hop.share());
            let sum = &mut slots[hop.from()];
            for i in 0..N {
                sum[i] += share * (own[i] + beyond[i]);
            }
        }
    }

    /// Sends the traffic in `slots` to the destination. `cross` gets what reaches an interface, and
    /// returns what leaves it.
    #[inline]
    pub fn push<const N: usize>(
        &self,
        slots: &mut [[f64; N]],
        mut cross: impl FnMut(InterfaceId, [f64; N]) -> [f64; N],
    ) {
        for hop in self.hops.iter().rev() {
            let share = hop.share();
            let passed = cross(hop.interface, slots[hop.from()].map(|load| load * share));
            let sum = &mut slots[hop.to()];
            for i in 0..N {
                sum[i] += passed[i];
            }
        }
    }

    /// What enters each tunnel, of the traffic that [`push`](Self::push) has left in `slots`.
    pub fn tunnel_loads<'a>(
        &'a self,
        slots: &'a [[f64; 1]],
    ) -> impl Iterator<Item = (TunnelId, f64)> + 'a {
        (self.tunnels.iter()).map(|used| (used.tunnel, used.share * slots[used.slot as usize][0]))
    }

    /// For each slot, whether the traffic of these entries passes it.
    pub(crate) fn reached_slots(&self, entries: impl Iterator<Item = usize>) -> Vec<bool> {
        let mut reached = vec![false; self.slot_count];
        entries.for_each(|entry| reached[entry] = true);
        for hop in self.hops.iter().rev() {
            reached[hop.to()] |= reached[hop.from()];
        }
        reached
    }

    /// The hops that the traffic of these entries takes, in the order of [`hops`](Self::hops).
    #[inline]
    pub fn hops_from(&self, entries: impl Iterator<Item = usize>) -> Vec<Hop> {
        let (reached, mut hops, mut count) = (self.reached_slots(entries), self.hops.clone(), 0);
        for hop in &self.hops {
            // A branch here would be taken at random.
            hops[count] = *hop;
            count += usize::from(reached[hop.from()]);
        }
        hops.truncate(count);
        hops
    }

    /// The number of paths from each slot, which can exceed every integer type.
    pub fn path_counts(&self) -> Vec<f64> {
        let mut counts = vec![1.0; self.slot_count];
        for fork in self.forks() {
            let paths: f64 = fork.iter().map(|hop| counts[hop.to()]).sum();
            counts[fork[0].from()] = paths.min(f64::MAX);
        }
        counts
    }

    /// Every interface that an entry's traffic crosses, in path order, with the part that does.
    pub fn shares(&self, entry: usize) -> Vec<(InterfaceId, f64)> {
        let mut slots = vec![[0.0]; self.slot_count];
        slots[entry] = [1.0];
        let (mut shares, mut places) = (Vec::new(), FxHashMap::default());
        self.push(&mut slots, |interface, [share]| {
            if share > 0.0 {
                let place = *places.entry(interface).or_insert(shares.len());
                shares.resize(shares.len().max(place + 1), (interface, 0.0));
                shares[place].1 += share;
            }
            [share]
        });
        shares
    }

    /// [`shares`](Self::shares) for every slot at once, each by rising interface.
    pub fn all_shares(&self) -> Vec<Vec<(InterfaceId, f64)>> {
        let mut rows: Vec<Vec<(InterfaceId, f64)>> = vec![Vec::new(); self.slot_count];
        for fork in self.forks() {
            let mut row = Vec::new();
            for hop in fork {
                let onward = rows[hop.to()].iter();
                row.extend(onward.map(|&(interface, share)| (interface, share * hop.share)));
                row.push((hop.interface, hop.share));
            }
            row.sort_by_key(|&(interface, _)| interface);
            row.dedup_by(|next, kept| {
                let is_repeat = next.0 == kept.0;
                kept.1 += if is_repeat { next.1 } else { 0.0 };
                is_repeat
            });
            rows[fork[0].from()] = row;
        }
        rows
    }

    /// The first `limit` paths of an entry, each with the part of its traffic that takes it.
    pub fn paths(&self, entry: usize, limit: usize) -> Vec<(Vec<InterfaceId>, f64)> {
        let mut fork_of: Vec<&[Hop]> = vec![&[]; self.slot_count];
        for fork in self.forks() {
            fork_of[fork[0].from()] = fork;
        }
        let mut paths = Vec::new();
        let mut open = Vec::from_iter(
            self.reach(entry)
                .is_reachable()
                .then(|| (entry, Vec::new(), 1.0)),
        );
        while let Some((slot, path, share)) = open.pop().filter(|_| paths.len() < limit) {
            for hop in fork_of[slot] {
                open.push((
                    hop.to(),
                    [&path[..], &[hop.interface]].concat(),
                    share * hop.share(),
                ));
            }
            if fork_of[slot].is_empty() {
                paths.push((path, share));
            }
        }
        paths
    }
}
