//! The routes of TCP's data and ACKs in flat lists, which a solve reads some hundred times.

use std::ops::Range;

use flowplan_topology::InterfaceId;
use rayon::prelude::*;

use crate::demand::{Demand, Place, Sink};
use crate::layout::Layout;
use crate::problem::add;
use crate::routes::{Routes, SinkRoutes};

/// A path: a queue, then a shorter path. As in a [`PathTree`](flowplan_routing::PathTree), path 0 is empty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch {
    pub(crate) queue: u32,
    pub(crate) rest: u32,
}

/// The connections of one flow on one path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct End {
    pub(crate) path: u32,
    /// Its flow's position among the block's senders.
    pub(crate) sender: u32,
}

/// A [`Hop`](flowplan_routing::Hop) that ACKs take.
#[derive(Clone, Copy, Debug)]
struct Return {
    from: u32,
    to: u32,
    queue: u32,
    share: f32,
}

/// The paths of the data to one sink.
pub(crate) struct Tree<'a> {
    pub(crate) sink: usize,
    pub(crate) branches: &'a [Branch],
    /// In the order of its [`tcp`](SinkRoutes::tcp).
    pub(crate) ends: &'a [End],
}

impl Tree<'_> {
    /// Sets each path's element of `sums` to the sum of `per_queue` along it.
    #[inline(never)]
    pub(crate) fn pull<const N: usize>(&self, per_queue: &[[f64; N]], sums: &mut Vec<[f64; N]>) {
        sums.resize(self.branches.len() + 1, [0.0; N]);
        sums[0] = [0.0; N];
        for (index, branch) in self.branches.iter().enumerate() {
            let mut sum = per_queue[branch.queue as usize];
            add(&mut sum, &sums[branch.rest as usize]);
            sums[index + 1] = sum;
        }
    }

    /// The queues of a path, in order.
    #[inline]
    pub(crate) fn queues(&self, path: u32) -> impl Iterator<Item = usize> {
        let branch = |path: u32| self.branches.get((path as usize).checked_sub(1)?);
        std::iter::successors(branch(path), move |last| branch(last.rest))
            .map(|it| it.queue as usize)
    }
}

/// The ACKs to one sink.
#[derive(Debug)]
struct Graph {
    slot_count: usize,
    returns: Range<usize>,
    receivers: Range<usize>,
}

/// Those of one block. It numbers the queues that it uses, so that its tables are dense.
#[derive(Debug, Default)]
pub(crate) struct TcpRoutes {
    queues: Vec<u32>,
    /// Each sink with senders, its branches and its ends.
    trees: Vec<(usize, Range<usize>, Range<usize>)>,
    branches: Vec<Branch>,
    ends: Vec<End>,
    /// The receiver of each sender.
    senders: Vec<Place>,
    graphs: Vec<Graph>,
    returns: Vec<Return>,
    /// The slot of each receiver, and its sender.
    slots: Vec<u32>,
    receivers: Vec<Place>,
}

impl TcpRoutes {
    /// Those of every block.
    pub(crate) fn of_blocks(layout: &Layout, demand: &Demand, routes: &Routes) -> Vec<Self> {
        let of_block = |block: &Range<usize>| {
            let (mut own, mut numbers, mut queues) = (Self::default(), Vec::new(), Vec::new());
            for index in block.clone() {
                let (sink, routes) = (&demand.sinks[index], &*routes.sinks[index]);
                let aggregate = layout.aggregate(sink.aggregate);
                numbers.resize(
                    if demand.has_tcp {
                        layout.queue_count()
                    } else {
                        0
                    },
                    None,
                );
                let mut number = |interface: InterfaceId| {
                    let queue = aggregate.queue(interface);
                    *numbers[queue].get_or_insert_with(|| {
                        queues.push(queue as u32);
                        queues.len() as u32 - 1
                    })
                };
                own.add_data(index, sink, routes, &mut number);
                own.add_acks(sink, routes, &mut number);
            }
            Self { queues, ..own }
        };
        (demand.blocks.par_iter().with_max_len(1))
            .map(of_block)
            .collect()
    }

    fn add_data(
        &mut self,
        index: usize,
        sink: &Sink,
        routes: &SinkRoutes,
        mut number: impl FnMut(InterfaceId) -> u32,
    ) {
        if sink.senders.is_empty() {
            return;
        }
        let branches = routes.tree.branches().iter().map(|branch| Branch {
            queue: number(branch.interface),
            rest: branch.rest,
        });
        let ends = routes.tcp.iter().map(|path| End {
            path: path.path,
            sender: self.senders.len() as u32 + path.sender,
        });
        let ranges = (
            append(&mut self.branches, branches),
            append(&mut self.ends, ends),
        );
        self.trees.push((index, ranges.0, ranges.1));
        (self.senders).extend(sink.senders.iter().map(|sender| sender.mirror));
    }

    fn add_acks(
        &mut self,
        sink: &Sink,
        routes: &SinkRoutes,
        mut number: impl FnMut(InterfaceId) -> u32,
    ) {
        if sink.receivers.is_empty() {
            return;
        }
        let slots = sink.receivers.iter().map(|receiver| receiver.entry);
        let hops = (routes.graph).hops_from(slots.clone().map(|slot| slot as usize));
        let returns = hops.iter().map(|hop| Return {
            from: hop.from() as u32,
            to: hop.to() as u32,
            queue: number(hop.interface),
            share: hop.share() as f32,
        });
        self.graphs.push(Graph {
            slot_count: routes.graph.slot_count(),
            returns: append(&mut self.returns, returns),
            receivers: append(&mut self.slots, slots),
        });
        (self.receivers).extend(sink.receivers.iter().map(|receiver| receiver.mirror));
    }

    /// The queue that each of its numbers stands for.
    #[inline]
    pub(crate) fn queues(&self) -> impl ExactSizeIterator<Item = usize> {
        self.queues.iter().map(|&queue| queue as usize)
    }

    #[inline]
    pub(crate) fn trees(&self) -> impl Iterator<Item = Tree<'_>> {
        self.trees.iter().map(|(sink, branches, ends)| Tree {
            sink: *sink,
            branches: &self.branches[branches.clone()],
            ends: &self.ends[ends.clone()],
        })
    }

    pub(crate) fn path_count(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn sender_count(&self) -> usize {
        self.senders.len()
    }

    #[inline]
    pub(crate) fn receiver(&self, sender: u32) -> Place {
        self.senders[sender as usize]
    }

    /// For each sender, what its receiver has. Those lie far apart, and come fastest in a loop of their own.
    #[inline]
    pub(crate) fn fetch<T: Copy>(&self, of_receivers: &[Vec<T>]) -> Vec<T> {
        (self.senders.iter().map(|place| place.of(of_receivers))).collect()
    }

    /// For each receiver, the mean over its ACKs' paths of the sum of `per_queue`.
    #[inline(never)]
    pub(crate) fn sum_returns<const N: usize>(&self, per_queue: &[[f64; N]]) -> Vec<[f64; N]> {
        let table: Vec<[f64; N]> = self.queues().map(|queue| per_queue[queue]).collect();
        let (mut slots, mut sums) = (Vec::new(), Vec::with_capacity(self.slots.len()));
        for graph in &self.graphs {
            slots.clear();
            slots.resize(graph.slot_count, [0.0; N]);
            for hop in &self.returns[graph.returns.clone()] {
                let (mut way, own) = (slots[hop.to as usize], table[hop.queue as usize]);
                let sum = &mut slots[hop.from as usize];
                for i in 0..N {
                    way[i] += own[i];
                    sum[i] += f64::from(hop.share) * way[i];
                }
            }
            let own = self.slots[graph.receivers.clone()].iter();
            sums.extend(own.map(|&slot| slots[slot as usize]));
        }
        sums
    }

    /// What each of its queues is offered of the senders' ACKs, given the part that each lets through.
    #[inline(never)]
    pub(crate) fn send_acks<const N: usize>(
        &self,
        of_senders: &[Vec<[f64; N]>],
        survival: impl Fn(usize) -> f64,
    ) -> Vec<[f64; N]> {
        let sent: Vec<[f64; N]> =
            (self.receivers.iter().map(|place| place.of(of_senders))).collect();
        let survivals: Vec<f64> = self.queues().map(survival).collect();
        let (mut slots, mut offered) = (Vec::new(), vec![[0.0; N]; survivals.len()]);
        for graph in &self.graphs {
            slots.clear();
            slots.resize(graph.slot_count, [0.0; N]);
            for receiver in graph.receivers.clone() {
                let sum = &mut slots[self.slots[receiver] as usize];
                (0..N).for_each(|i| sum[i] += sent[receiver][i]);
            }
            for hop in self.returns[graph.returns.clone()].iter().rev() {
                let load = slots[hop.from as usize].map(|load| f64::from(hop.share) * load);
                let (queue, onward) = (hop.queue as usize, &mut slots[hop.to as usize]);
                for i in 0..N {
                    offered[queue][i] += load[i];
                    onward[i] += survivals[queue] * load[i];
                }
            }
        }
        offered
    }
}

/// Adds to a list, and says where.
fn append<T>(list: &mut Vec<T>, items: impl Iterator<Item = T>) -> Range<usize> {
    let first = list.len();
    list.extend(items);
    first..list.len()
}
