//! Puts a route graph together from the destination backwards, out of weighted forks.

use std::ops::Range;

use flowplan_topology::{InterfaceId, TunnelId};
use rustc_hash::FxHashMap;

use crate::route_graph::TunnelUse;
use crate::{Hop, Reach, RouteGraph};

/// A point from which the rest of the way is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Slot(u32);

impl Slot {
    pub(crate) const ARRIVED: Self = Self(0);
    pub(crate) const DROPPED: Self = Self(1);
}

/// One of the ways out of a fork: going on as the traffic in another slot of the same router does.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    pub(crate) slot: Slot,
    pub(crate) weight: f64,
    /// The tunnel that it enters.
    pub(crate) tunnel: Option<TunnelId>,
}

impl From<Slot> for Way {
    fn from(slot: Slot) -> Self {
        Self {
            slot,
            weight: 1.0,
            tunnel: None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Exit {
    interface: InterfaceId,
    to: Slot,
    share: f64,
}

#[derive(Clone, Debug, Default)]
struct Fork {
    exits: Range<usize>,
    uses: Range<usize>,
    /// Whether any of its traffic is dropped on the way.
    is_lossy: bool,
}

/// The forks made so far. Each leads only to earlier ones, so there is no cycle.
#[derive(Debug)]
pub(crate) struct Assembly {
    forks: Vec<Fork>,
    exits: Vec<Exit>,
    uses: Vec<(TunnelId, f64)>,
    /// Paths with a common end share its slots.
    crossings: FxHashMap<(InterfaceId, Slot), Slot>,
}

impl Assembly {
    pub(crate) fn new() -> Self {
        let dropped = Fork {
            is_lossy: true,
            ..Fork::default()
        };
        Self {
            forks: vec![Fork::default(), dropped],
            exits: Vec::new(),
            uses: Vec::new(),
            crossings: FxHashMap::default(),
        }
    }

    /// The slot whose traffic all crosses an interface to another slot.
    pub(crate) fn cross(&mut self, interface: InterfaceId, to: Slot) -> Slot {
        *self.crossings.entry((interface, to)).or_insert_with(|| {
            self.exits.push(Exit {
                interface,
                to,
                share: 1.0,
            });
            self.forks.push(Fork {
                exits: self.exits.len() - 1..self.exits.len(),
                uses: 0..0,
                is_lossy: self.forks[to.0 as usize].is_lossy,
            });
            Slot(self.forks.len() as u32 - 1)
        })
    }

    /// The slot whose traffic is split by weight. A router sends nothing where it would drop it itself.
    pub(crate) fn split(&mut self, ways: &[Way]) -> Slot {
        let open = || ways.iter().filter(|way| way.slot != Slot::DROPPED);
        match (open().next(), open().count()) {
            (None, _) => return Slot::DROPPED,
            (Some(only), 1) if only.tunnel.is_none() => return only.slot,
            _ => {}
        }
        let total: f64 = open().map(|way| way.weight).sum();
        let (first_exit, first_use, mut is_lossy) = (self.exits.len(), self.uses.len(), false);
        for way in open() {
            let (fork, share) = (self.forks[way.slot.0 as usize].clone(), way.weight / total);
            is_lossy |= fork.is_lossy;
            self.uses.extend(way.tunnel.map(|tunnel| (tunnel, share)));
            for index in fork.uses {
                let (tunnel, part) = self.uses[index];
                self.uses.push((tunnel, share * part));
            }
            for index in fork.exits {
                let exit = self.exits[index];
                let is_same =
                    |own: &&mut Exit| (own.interface, own.to) == (exit.interface, exit.to);
                match self.exits[first_exit..].iter_mut().find(is_same) {
                    Some(own) => own.share += share * exit.share,
                    None => self.exits.push(Exit {
                        share: share * exit.share,
                        ..exit
                    }),
                }
            }
        }
        self.forks.push(Fork {
            exits: first_exit..self.exits.len(),
            uses: first_use..self.uses.len(),
            is_lossy,
        });
        Slot(self.forks.len() as u32 - 1)
    }

    /// The graph of what these entries reach, each given as its slot and how it gets through.
    pub(crate) fn finish(&self, entries: &[(Slot, Reach)], seeds: Vec<u32>) -> RouteGraph {
        let exits = |slot: usize| &self.exits[self.forks[slot].exits.clone()];
        let mut is_reached = vec![false; self.forks.len()];
        for exit in entries.iter().flat_map(|(slot, _)| exits(slot.0 as usize)) {
            is_reached[exit.to.0 as usize] = true;
        }
        let mut numbers = vec![0; self.forks.len()];
        let mut slot_count = entries.len() as u32;
        for slot in (0..self.forks.len()).rev() {
            if is_reached[slot] {
                exits(slot)
                    .iter()
                    .for_each(|exit| is_reached[exit.to.0 as usize] = true);
                numbers[slot] = slot_count;
                slot_count += 1;
            }
        }
        let reach = |&(slot, reach): &(Slot, Reach)| {
            let is_lossy = reach.is_reachable() && self.forks[slot.0 as usize].is_lossy;
            if is_lossy { Reach::Unprotected } else { reach }
        };
        let mut graph = RouteGraph {
            slot_count: slot_count as usize,
            reach: entries.iter().map(reach).collect(),
            seeds,
            ..RouteGraph::default()
        };
        let transit = (0..self.forks.len())
            .filter(|&slot| is_reached[slot])
            .map(|slot| (numbers[slot], slot));
        for (from, slot) in
            transit.chain((0..).zip(entries.iter().map(|(slot, _)| slot.0 as usize)))
        {
            graph.hops.extend(exits(slot).iter().map(|exit| Hop {
                from,
                to: numbers[exit.to.0 as usize],
                interface: exit.interface,
                ways: exits(slot).len() as u32,
                share: exit.share,
            }));
            let uses = self.uses[self.forks[slot].uses.clone()].iter();
            graph.tunnels.extend(uses.map(|&(tunnel, share)| TunnelUse {
                slot: from,
                tunnel,
                share,
            }));
        }
        graph
    }
}
