//! How TCP's loads answer the prices, to first order.

use wide::f64x4;

use crate::demand::Peer;
use crate::fixed_point::connections::{PathState, sum_returns};
use crate::fixed_point::jacobian::{Jacobian, Move};
use crate::model::PacketModel;
use crate::problem::{Problem, RoutedSink, add, scaled};

/// The change in the rates of data and of ACKs that each queue is offered. The latter is left at
/// nothing unless `with_acks`.
pub(super) fn of_loads<M: PacketModel>(
    jacobian: &Jacobian<M>,
    moves: &[Move],
    with_acks: bool,
) -> Vec<[f64; 2]> {
    let (problem, connections) = (jacobian.equations.problem, &jacobian.base.connections);
    let ack_prices: Vec<[f64; 2]> = moves.iter().map(|change| change.price.acks()).collect();
    let returns = M::HAS_ACKS.then(|| sum_returns(problem, &ack_prices));
    let (data, acks) = problem.sum_blocks(|block, sums: &mut [[f64; 1]]| {
        let mut pass = Pass {
            returns: returns.as_deref(),
            states: &connections.paths[block],
            with_acks,
            ..Pass::default()
        };
        for (lane, sinks) in problem.lanes(block, |sink| !sink.senders.is_empty()) {
            let hop = |queue: usize| Hop {
                change: moves[queue].price.data().into(),
                survival: connections.survivals[queue],
                offered: 0.0,
            };
            let mut hops: Vec<Hop> = lane.queues().map(hop).collect();
            sinks.iter().for_each(|sink| pass.send(sink, &mut hops));
            (lane.queues().zip(hops)).for_each(|(queue, hop)| sums[queue][0] += hop.offered);
        }
        pass.acks
    });
    let acks = match with_acks {
        true => send_acks(problem, &acks, &jacobian.base.inelastic.survivals),
        false => vec![[0.0]; data.len()],
    };
    (data.into_iter().zip(acks))
        .map(|([data], [acks])| [data, acks])
        .collect()
}

/// The queue that a lane takes on one interface.
struct Hop {
    /// The change in [`Price::data`](crate::model::Price::data).
    change: f64x4,
    survival: f64,
    /// The change in the rate of data that it is offered.
    offered: f64,
}

/// The data of one block.
#[derive(Default)]
struct Pass<'a> {
    /// The change in what the ACKs of each receiver meet.
    returns: Option<&'a [Vec<[f64; 2]>]>,
    /// The paths that are still to come.
    states: &'a [PathState],
    with_acks: bool,
    /// The change in each sender's rate of ACKs.
    acks: Vec<f64>,
    /// For each path of a tree: the change in its prices, and its rate with the change in that.
    changes: Vec<f64x4>,
    sent: Vec<[f64; 2]>,
    back: Vec<[f64; 2]>,
}

impl Pass<'_> {
    #[inline(never)]
    fn send(&mut self, sink: &RoutedSink, hops: &mut [Hop]) {
        let (branches, senders) = (sink.routes.tree.branches(), &sink.sink.senders);
        self.changes.resize(branches.len() + 1, f64x4::ZERO);
        self.sent.clear();
        self.sent.resize(branches.len() + 1, [0.0; 2]);
        let (changes, sent) = (&mut self.changes[..], &mut self.sent[..]);
        for (index, branch) in branches.iter().enumerate() {
            changes[index + 1] =
                hops[branch.interface.index()].change + changes[branch.rest as usize];
        }
        // These lie far apart in memory, and come fastest in a loop of their own.
        let back = |sender: &Peer| {
            let change = self.returns.map(|returns| sender.mirror.of(returns));
            change.unwrap_or_default()
        };
        self.back.clear();
        self.back.extend(senders.iter().map(back));
        let (first_sender, states) = (self.acks.len(), self.states);
        let (states, rest) = states.split_at(sink.routes.tcp.len());
        self.states = rest;
        if self.with_acks {
            self.acks.resize(first_sender + senders.len(), 0.0);
        }
        for state in states {
            let (path, sender) = (state.path as usize, state.sender as usize);
            let ([wait, loss], [per_wait, per_loss]) =
                (self.back[sender], state.ack_slopes.map(f64::from));
            let fall = (f64x4::from(state.data_slopes) * changes[path]).reduce_add()
                + (per_wait * wait + per_loss * loss);
            sent[path][0] += state.rate;
            sent[path][1] -= fall * state.rate;
            if self.with_acks {
                let lost = changes[path].as_array_ref()[0];
                self.acks[first_sender + sender] -= (fall + lost) * f64::from(state.acks);
            }
        }
        for (index, branch) in branches.iter().enumerate().rev() {
            let ([rate, change], hop) = (sent[index + 1], &mut hops[branch.interface.index()]);
            hop.offered += change;
            let passed = [rate, change - rate * hop.change.as_array_ref()[0]];
            let sum = &mut sent[branch.rest as usize];
            *sum = std::array::from_fn(|index| sum[index] + hop.survival * passed[index]);
        }
    }
}

/// What each queue is offered of these changes in the senders' rates of ACKs.
fn send_acks(problem: &Problem, acks: &[Vec<f64>], survivals: &[f64]) -> Vec<[f64; 1]> {
    let send = |block: usize, sums: &mut [[f64; 1]]| {
        let mut slots = Vec::new();
        for sink in (problem.block(block)).filter(|sink| !sink.sink.receivers.is_empty()) {
            sink.clear(&mut slots);
            for receiver in &sink.sink.receivers {
                add(
                    &mut slots[receiver.entry as usize],
                    &[receiver.mirror.of(acks)],
                );
            }
            sink.routes.returns.push(&mut slots, |interface, change| {
                let queue = sink.lane.queue(interface);
                add(&mut sums[queue], &change);
                scaled(&change, survivals[queue])
            });
        }
    };
    problem.sum_blocks(send).0
}
