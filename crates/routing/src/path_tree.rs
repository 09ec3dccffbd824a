//! Explicit paths to one destination, with their common ends stored once.

use std::ops::Range;

use flowplan_topology::InterfaceId;
use rustc_hash::FxHashMap;

use crate::tie_break::hash;
use crate::{Hop, RouteGraph};

/// A path: an interface, then a shorter path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Branch {
    /// The first interface.
    pub interface: InterfaceId,
    /// The number of the rest of the path.
    pub rest: u32,
}

/// One path of an entry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PathEnd {
    /// The path's number in its tree.
    pub path: u32,
    /// The part of the entry's traffic that takes it.
    pub share: f64,
}

/// The paths of some entries of a [`RouteGraph`].
///
/// Path 0 is empty, and path `i + 1` is branch `i`, whose rest has a lower number.
///
/// An entry with at most `limit` paths gets all of them. One with more gets at most `limit`, chosen
/// so that each interface still takes its share, exactly while the limit allows. An entry's paths
/// do not depend on the other entries.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PathTree {
    branches: Vec<Branch>,
    ends: Vec<PathEnd>,
    of_entry: Vec<Range<u32>>,
}

impl PathTree {
    /// The usual limit: the paths between two pods of a fat tree of 16-port switches.
    pub const MAX_PATHS: usize = 64;

    /// Lists the paths of these entries.
    pub fn new(graph: &RouteGraph, entries: &[usize], limit: usize) -> Self {
        let limits: Vec<_> = entries.iter().map(|&entry| (entry, limit)).collect();
        Self::with_limits(graph, &limits)
    }

    /// Lists the paths of these entries, each under a limit of its own.
    pub fn with_limits(graph: &RouteGraph, entries: &[(usize, usize)]) -> Self {
        let counts = graph.path_counts();
        let fits = |entry: usize, limit: usize| counts[entry] <= limit as f64;
        let mut tree = Self::default();
        let fitting = entries.iter().filter(|&&(entry, limit)| fits(entry, limit));
        let of_slot = tree.list_all(graph, fitting.map(|&(entry, _)| entry));
        let mut known = FxHashMap::default();
        for &(entry, limit) in entries {
            let paths = if !graph.reach(entry).is_reachable() {
                0..0
            } else if fits(entry, limit) {
                of_slot[entry].clone()
            } else {
                tree.sample(graph, entry, limit, &mut known)
            };
            tree.of_entry.push(paths);
        }
        tree
    }

    /// Every path but the empty one.
    #[inline]
    pub fn branches(&self) -> &[Branch] {
        &self.branches
    }

    /// The paths of the `position`th entry that was asked for; none if it is not reachable.
    #[inline]
    pub fn paths(&self, position: usize) -> &[PathEnd] {
        let range = &self.of_entry[position];
        &self.ends[range.start as usize..range.end as usize]
    }

    /// The same tree in less memory, which no longer knows the [`paths`](Self::paths) of its entries.
    pub fn without_entries(mut self) -> Self {
        self.branches.shrink_to_fit();
        Self {
            branches: self.branches,
            ..Self::default()
        }
    }

    /// The interfaces of a path, in order.
    pub fn interfaces(&self, path: u32) -> impl Iterator<Item = InterfaceId> {
        let branch = |path: u32| {
            path.checked_sub(1)
                .map(|index| self.branches[index as usize])
        };
        std::iter::successors(branch(path), move |last| branch(last.rest)).map(|b| b.interface)
    }

    /// Sets each path's element of `sums` to the sum of `per_hop` along it.
    #[inline]
    pub fn pull<const N: usize>(
        &self,
        sums: &mut Vec<[f64; N]>,
        per_hop: impl Fn(InterfaceId) -> [f64; N],
    ) {
        sums.resize(self.branches.len() + 1, [0.0; N]);
        sums[0] = [0.0; N];
        for (index, branch) in self.branches.iter().enumerate() {
            let (own, rest) = (per_hop(branch.interface), sums[branch.rest as usize]);
            sums[index + 1] = std::array::from_fn(|i| own[i] + rest[i]);
        }
    }

    /// Sends each path's element of `loads` to the destination, as [`RouteGraph::push`] does.
    #[inline]
    pub fn push<const N: usize>(
        &self,
        loads: &mut [[f64; N]],
        mut cross: impl FnMut(InterfaceId, [f64; N]) -> [f64; N],
    ) {
        for (index, branch) in self.branches.iter().enumerate().rev() {
            let passed = cross(branch.interface, loads[index + 1]);
            let sum = &mut loads[branch.rest as usize];
            for i in 0..N {
                sum[i] += passed[i];
            }
        }
    }

    fn add(&mut self, branch: Branch) -> u32 {
        self.branches.push(branch);
        self.branches.len() as u32
    }

    /// Lists every path of these entries and of the slots that they pass.
    fn list_all(
        &mut self,
        graph: &RouteGraph,
        entries: impl Iterator<Item = usize>,
    ) -> Vec<Range<u32>> {
        let wanted = graph.reached_slots(entries);
        self.ends.push(PathEnd {
            path: 0,
            share: 1.0,
        });
        let mut of_slot = vec![0..1; graph.slot_count()];
        for fork in graph.forks().filter(|fork| wanted[fork[0].from()]) {
            let first = self.ends.len() as u32;
            for hop in fork {
                for index in of_slot[hop.to()].clone() {
                    let rest = self.ends[index as usize];
                    let path = self.add(Branch {
                        interface: hop.interface,
                        rest: rest.path,
                    });
                    self.ends.push(PathEnd {
                        path,
                        share: rest.share * hop.share(),
                    });
                }
            }
            of_slot[fork[0].from()] = first..self.ends.len() as u32;
        }
        of_slot
    }

    /// Lists at most `limit` paths of an entry, by a decomposition of its flow.
    fn sample(
        &mut self,
        graph: &RouteGraph,
        entry: usize,
        limit: usize,
        known: &mut FxHashMap<Branch, u32>,
    ) -> Range<u32> {
        let whole = Piece {
            step: 0,
            share: 1.0,
            key: graph.seeds[entry].into(),
        };
        let mut decomposition = Decomposition {
            trail: Vec::new(),
            held: FxHashMap::from_iter([(entry, vec![whole])]),
            min_share: 1.0 / limit as f64,
        };
        graph
            .forks()
            .rev()
            .for_each(|fork| decomposition.split(fork));
        let mut pieces: Vec<Piece> = decomposition.held.into_values().flatten().collect();
        pieces.sort_unstable_by_key(|piece| piece.key);
        let first = self.ends.len() as u32;
        for Piece {
            mut step, share, ..
        } in pieces
        {
            let mut path = 0;
            while let Some(index) = step.checked_sub(1) {
                let Branch { interface, rest } = decomposition.trail[index as usize];
                let branch = Branch {
                    interface,
                    rest: path,
                };
                path = *known.entry(branch).or_insert_with(|| self.add(branch));
                step = rest;
            }
            self.ends.push(PathEnd { path, share });
        }
        first..self.ends.len() as u32
    }
}

/// Follows pieces of one entry's traffic from fork to fork.
struct Decomposition {
    /// The steps taken so far; here `rest` points to the step before.
    trail: Vec<Branch>,
    held: FxHashMap<usize, Vec<Piece>>,
    /// No piece is cut to less than this, which bounds their number.
    min_share: f64,
}

#[derive(Clone, Copy)]
struct Piece {
    /// Its last step in the trail.
    step: u32,
    share: f64,
    /// A hash of the choices that it has made, which orders the pieces whatever the ids.
    key: u64,
}

impl Decomposition {
    /// Gives each hop of a fork its part of the pieces in its slot, cutting as few as it can.
    fn split(&mut self, fork: &[Hop]) {
        let Some(mut pieces) = self.held.remove(&fork[0].from()) else {
            return;
        };
        pieces.sort_unstable_by_key(|piece| piece.key);
        let total: f64 = pieces.iter().map(|piece| piece.share).sum();
        let mut owed: Vec<f64> = fork.iter().map(|hop| total * hop.share()).collect();
        // Entries start at different hops, so that what the limit leaves out evens out among them.
        let start = hash(pieces[0].key) as usize % fork.len();
        for Piece {
            step,
            mut share,
            key,
        } in pieces
        {
            while share > 0.0 {
                let ways = (0..fork.len()).map(|way| (start + way) % fork.len());
                let way = ways
                    .max_by(|&a, &b| owed[a].total_cmp(&owed[b]))
                    .unwrap_or(0);
                let wanted = owed[way].max(self.min_share);
                let can_cut = share - wanted >= (1.0 - 1e-9) * self.min_share;
                let given = if can_cut { wanted } else { share };
                self.trail.push(Branch {
                    interface: fork[way].interface,
                    rest: step,
                });
                self.held.entry(fork[way].to()).or_default().push(Piece {
                    step: self.trail.len() as u32,
                    share: given,
                    key: hash((key, way, share.to_bits())),
                });
                owed[way] -= given;
                share -= given;
            }
        }
    }
}
