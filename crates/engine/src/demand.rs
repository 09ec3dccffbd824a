//! The flows, grouped by where they go. Nothing here depends on what has failed.

use std::ops::Range;

use flowplan_routing::Entry;
use flowplan_topology::{ClassId, Flow, FlowId, Network, NodeId, Traffic};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::layout::Layout;

/// A TCP flow is worked on in every iteration, and counts as this many flows more.
const TCP_WORK: usize = 4;
const MAX_BLOCKS: usize = 64;
/// A block has sums of its own for every queue, which must cost little beside its flows.
const FLOWS_PER_BLOCK_AND_QUEUE: usize = 8;
const MIN_FLOWS_PER_BLOCK: usize = 4096;
const SORTING_TASKS: usize = 8;

/// All the traffic of one aggregate to one destination, the ACKs that return there included.
#[derive(Debug)]
pub(crate) struct Sink {
    pub(crate) destination: NodeId,
    pub(crate) aggregate: u32,
    /// One of its classes, which are all routed alike.
    pub(crate) class: ClassId,
    pub(crate) entries: Vec<Entry>,
    /// Its flows, in rising order.
    pub(crate) members: Vec<Member>,
    /// Its long-lived TCP flows, in rising order.
    pub(crate) senders: Vec<Peer>,
    /// The ACKs of the TCP flows that start at its destination.
    pub(crate) receivers: Vec<Peer>,
}

/// A flow, and the entry of its sink at which it starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub(crate) flow: FlowId,
    pub(crate) entry: u32,
}

/// One direction of a TCP flow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Peer {
    pub(crate) flow: FlowId,
    pub(crate) entry: u32,
    /// The other direction, among the receivers or the senders of its block.
    pub(crate) mirror: Place,
}

/// A position in lists that are kept block by block.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    block: u32,
    index: u32,
}

impl Place {
    /// Its block, and its position there.
    #[inline]
    pub(crate) fn position(self) -> (usize, usize) {
        (self.block as usize, self.index as usize)
    }

    #[inline]
    pub(crate) fn of<T: Copy>(self, blocks: &[Vec<T>]) -> T {
        blocks[self.block as usize][self.index as usize]
    }
}

/// The sinks, by aggregate and then by destination, so that one aggregate's queues stay in the cache.
///
/// They are worked on in *blocks* that depend on the network alone, so that sums are taken in the
/// same order on any number of threads.
#[derive(Debug)]
pub(crate) struct Demand {
    pub(crate) sinks: Vec<Sink>,
    pub(crate) blocks: Vec<Range<usize>>,
    /// The sinks in the order in which they share the search for shortest paths.
    pub(crate) by_destination: Vec<u32>,
    /// The sink of each flow.
    pub(crate) sink_of: Vec<u32>,

    pub(crate) has_tcp: bool,
}

/// A flow or its ACKs, before it has an entry.
#[derive(Clone, Copy)]
struct Arrival {
    flow: FlowId,
    source: NodeId,
    aggregate: u32,
    role: Role,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Inelastic,
    Data,
    Acks,
}

/// What arrives at each router of some flows, whose first has the number `first`.
fn arrivals(network: &Network, layout: &Layout, first: usize, flows: &[Flow]) -> Vec<Vec<Arrival>> {
    let mut arrivals = vec![Vec::new(); network.nodes().len()];
    for (index, flow) in (first..).zip(flows) {
        let arrival = Arrival {
            flow: FlowId::new(index),
            source: flow.from,
            aggregate: layout.aggregate_of(flow.class),
            role: Role::Inelastic,
        };
        if matches!(flow.traffic, Traffic::Tcp(_)) {
            arrivals[flow.to.index()].push(Arrival {
                role: Role::Data,
                ..arrival
            });
            arrivals[flow.from.index()].push(Arrival {
                role: Role::Acks,
                source: flow.to,
                ..arrival
            });
        } else {
            arrivals[flow.to.index()].push(arrival);
        }
    }
    arrivals
}

impl Demand {
    pub(crate) fn new(network: &Network, layout: &Layout) -> Self {
        let flows = network.flows();
        let part = flows.len().div_ceil(SORTING_TASKS).max(MIN_FLOWS_PER_BLOCK);
        let parts: Vec<_> = flows
            .par_chunks(part)
            .enumerate()
            .map(|(index, flows)| arrivals(network, layout, index * part, flows))
            .collect();
        let mut sinks: Vec<Sink> = ((0..network.nodes().len()).into_par_iter().with_min_len(32))
            .flat_map_iter(|node| {
                let mut arrivals: Vec<Arrival> =
                    parts.iter().flat_map(|part| &part[node]).copied().collect();
                arrivals.sort_by_key(|arrival| arrival.aggregate);
                let aggregates = arrivals.chunk_by(|a, b| a.aggregate == b.aggregate);
                aggregates
                    .map(|aggregate| Sink::new(network, NodeId::new(node), aggregate))
                    .collect::<Vec<_>>()
            })
            .collect();
        drop(parts);
        sinks.sort_by_key(|sink| sink.aggregate);
        let mut by_destination: Vec<u32> = (0..sinks.len() as u32).collect();
        by_destination.sort_by_key(|&sink| sinks[sink as usize].destination);
        let blocks = blocks(&sinks, layout.queue_count());
        let has_tcp = sinks.iter().any(|sink| !sink.senders.is_empty());
        if has_tcp {
            pair_directions(&mut sinks, &blocks, network.flows().len());
        }
        let mut sink_of = vec![0; network.flows().len()];
        for (index, sink) in (0..).zip(&sinks) {
            for member in &sink.members {
                sink_of[member.flow.index()] = index;
            }
        }
        Self {
            has_tcp,
            by_destination,
            sinks,
            blocks,
            sink_of,
        }
    }

    /// The sink and the entry of a flow.
    pub(crate) fn locate(&self, flow: FlowId) -> Option<(usize, usize)> {
        let sink = *self.sink_of.get(flow.index())? as usize;
        let members = &self.sinks[sink].members;
        let position = members
            .binary_search_by_key(&flow, |member| member.flow)
            .ok()?;
        Some((sink, members[position].entry as usize))
    }
}

impl Sink {
    fn new(network: &Network, destination: NodeId, arrivals: &[Arrival]) -> Self {
        let mut sink = Self {
            destination,
            aggregate: arrivals[0].aggregate,
            class: network.flows()[arrivals[0].flow.index()].class,
            entries: Vec::with_capacity(arrivals.len()),
            members: Vec::with_capacity(arrivals.len()),
            senders: Vec::new(),
            receivers: Vec::new(),
        };
        let mut known = FxHashMap::with_capacity_and_hasher(arrivals.len(), Default::default());
        for &Arrival {
            flow, source, role, ..
        } in arrivals
        {
            let entry = match network.flow_path(flow) {
                None => Entry::Shortest(source),
                Some(path) if role == Role::Acks => {
                    Entry::Pinned(path.iter().rev().copied().collect())
                }
                Some(path) => Entry::Pinned(path.into()),
            };
            let entry = *known.entry(entry).or_insert_with_key(|entry| {
                sink.entries.push(entry.clone());
                sink.entries.len() as u32 - 1
            });
            let peer = Peer {
                flow,
                entry,
                mirror: Place::default(),
            };
            match role {
                Role::Inelastic => {}
                Role::Data => sink.senders.push(peer),
                Role::Acks => sink.receivers.push(peer),
            }
            if role != Role::Acks {
                sink.members.push(Member { flow, entry });
            }
        }
        sink
    }
}

/// Cuts the sinks into runs of about equal work.
fn blocks(sinks: &[Sink], queue_count: usize) -> Vec<Range<usize>> {
    let work =
        |sink: &Sink| sink.members.len() + sink.receivers.len() + TCP_WORK * sink.senders.len();
    let total: usize = sinks.iter().map(work).sum();
    let least = (queue_count * FLOWS_PER_BLOCK_AND_QUEUE).max(MIN_FLOWS_PER_BLOCK);
    let least = least.min((total / 4).max(MIN_FLOWS_PER_BLOCK));
    // A power of two divides evenly among the usual numbers of cores.
    let count = 1 << (total / least).clamp(1, MAX_BLOCKS).ilog2();
    let (mut blocks, mut first, mut done) = (Vec::new(), 0, 0);
    for (index, sink) in sinks.iter().enumerate() {
        done += work(sink);

        if done * count >= total * (blocks.len() + 1) {
            blocks.push(first..index + 1);
            first = index + 1;
        }
    }
    blocks
}

/// Tells each direction of every TCP flow where the other one is.
fn pair_directions(sinks: &mut [Sink], blocks: &[Range<usize>], flow_count: usize) {
    let places = |side: fn(&Sink) -> &[Peer]| {
        let mut places = vec![Place::default(); flow_count];
        for (block, range) in (0..).zip(blocks) {
            for (index, peer) in (0..).zip(sinks[range.clone()].iter().flat_map(side)) {
                places[peer.flow.index()] = Place { block, index };
            }
        }
        places
    };
    let (senders, receivers) = rayon::join(
        || places(|sink| &sink.senders),
        || places(|sink| &sink.receivers),
    );
    sinks.par_iter_mut().with_min_len(64).for_each(|sink| {
        sink.senders
            .iter_mut()
            .for_each(|peer| peer.mirror = receivers[peer.flow.index()]);
        sink.receivers
            .iter_mut()
            .for_each(|peer| peer.mirror = senders[peer.flow.index()]);
    });
}
