//! From the queues' prices to the TCP data that they are offered.

use flowplan_queueing::refined::{SIMD_WIDTH, TcpMix};
use flowplan_topology::Tcp;
use rayon::prelude::*;

use crate::layout::Lane;
use crate::model::{Acks, DataPrice, Load, PacketModel, Price, Reply};
use crate::problem::{Problem, add, scaled};
use crate::routes::TcpPath;

/// A receiver acknowledges every second packet.
const PACKETS_PER_ACK: f64 = 2.0;

const QUEUES_PER_TASK: usize = 1024;

/// What the connections on one path send, and how that answers their prices.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PathState {
    pub(crate) rate: f64,
    pub(crate) exposure: f32,
    /// The rate of their ACKs.
    pub(super) acks: f32,
    /// The classic model's need the range of double precision.
    pub(super) data_slopes: DataPrice,
    pub(super) ack_slopes: [f32; 2],
    /// As in its [`TcpPath`], so that a pass over the states need not read that.
    pub(super) path: u32,
    pub(super) sender: u32,
}

/// The long-lived connections under some prices. Its lists are kept block by block.
#[derive(Debug, Default)]
pub(crate) struct Connections {
    pub(crate) paths: Vec<Vec<PathState>>,
    /// The ACKs of each sender.
    pub(super) acks: Vec<Vec<Acks>>,
    /// The part of the data that each queue lets through.
    pub(super) survivals: Vec<f64>,
}

/// The rate of the ACKs that one bit a second of delivered data causes.
#[inline]
pub(crate) fn acks_per_bit(path: &TcpPath) -> f64 {
    Tcp::HEADER.bits() / (PACKETS_PER_ACK * path.connection.packet)
}

/// For each receiver, the mean over its ACKs' paths of the sum of `per_queue`.
pub(super) fn sum_returns<const N: usize>(
    problem: &Problem,
    per_queue: &[[f64; N]],
) -> Vec<Vec<[f64; N]>> {
    problem.map_blocks(|block| {
        let (mut slots, mut returns) = (Vec::new(), Vec::new());
        for (lane, sinks) in problem.lanes(block, |sink| !sink.receivers.is_empty()) {
            let table: Vec<[f64; N]> = lane.queues().map(|queue| per_queue[queue]).collect();
            returns.reserve(sinks.iter().map(|sink| sink.sink.receivers.len()).sum());
            for sink in sinks {
                sink.routes
                    .returns
                    .pull(&mut slots, |interface| table[interface.index()]);
                returns.extend(
                    sink.sink
                        .receivers
                        .iter()
                        .map(|receiver| slots[receiver.entry as usize]),
                );
            }
        }
        returns
    })
}

impl Connections {
    pub(super) fn path_count(&self) -> usize {
        self.paths.iter().map(Vec::len).sum()
    }

    /// Lets every connection answer its prices, and sets the TCP part of `loads`.
    pub(super) fn send<M: PacketModel>(
        &mut self,
        problem: &Problem,
        model: &M,
        prices: &[Price],
        loads: &mut [Load],
    ) {
        let blocks = problem.demand.blocks.len();
        self.paths.resize_with(blocks, Vec::new);
        self.acks.resize_with(blocks, Vec::new);
        if !problem.demand.has_tcp {
            return;
        }
        let returns = M::HAS_ACKS.then(|| sum_returns(problem, &ack_prices(problem, prices)));
        self.survivals = (prices.iter())
            .map(|price| (-price.tcp_loss).exp())
            .collect();
        let pass = DataPass {
            problem,
            model,
            returns: returns.as_deref(),
            prices,
            survivals: &self.survivals,
        };
        let blocks = (&mut self.paths, &mut self.acks)
            .into_par_iter()
            .enumerate()
            .with_max_len(1);
        let lanes: Vec<_> = blocks
            .flat_map_iter(|(block, (paths, acks))| pass.send(block, paths, acks))
            .collect();
        let tasks = loads.par_chunks_mut(QUEUES_PER_TASK).enumerate();
        tasks.for_each(|(task, loads)| {
            for (queue, load) in (task * QUEUES_PER_TASK..).zip(loads) {
                let interface = problem.layout.reference(queue).interface;
                let mut sum = Sent::default();
                for (_, sums) in lanes
                    .iter()
                    .filter(|(lane, _)| lane.queue(interface) == queue)
                {
                    add(&mut sum, &sums[interface.index()]);
                }
                unpack(sum, load);
            }
        });
    }
}

/// The TCP part of a [`Load`] as plain sums, for the trees to add up.
type Sent = [f64; TcpMix::LEN + SLOPES + 1];
pub(super) const SLOPES: usize = size_of::<DataPrice>() / size_of::<f64>();

#[inline(always)]
fn pack(mix: TcpMix, slopes: DataPrice) -> Sent {
    let mut sent = Sent::default();
    sent[..TcpMix::LEN].copy_from_slice(&<[f64; TcpMix::LEN]>::from(mix));
    sent[TcpMix::LEN..][..SLOPES].copy_from_slice(&slopes);
    sent
}

#[inline(always)]
fn count_hop([rate, .., hops]: &mut Sent) {
    *hops += *rate;
}

fn unpack([mix @ .., by_loss, by_events, by_wait, by_random, hops]: Sent, load: &mut Load) {
    load.tcp = mix.into();
    load.tcp_slopes = [by_loss, by_events, by_wait, by_random];
    load.tcp_hops = hops;
}

/// What TCP data meets in one pass.
struct DataPass<'a, M> {
    problem: &'a Problem<'a>,
    model: &'a M,
    /// What the ACKs of each receiver meet.
    returns: Option<&'a [Vec<[f64; 3]>]>,
    prices: &'a [Price],
    /// The part of the data that each queue lets through.
    survivals: &'a [f64],
}

impl<'a, M: PacketModel> DataPass<'a, M> {
    /// Sets the states and the ACKs of a block, and returns what each lane sends to each interface.
    #[inline(never)]
    fn send(
        &self,
        block: usize,
        states: &mut Vec<PathState>,
        acks: &mut Vec<Acks>,
    ) -> Vec<(Lane<'a>, Vec<Sent>)> {
        let (mut path_prices, mut sent, mut back, mut lanes) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        states.clear();
        states.reserve(
            self.problem
                .block(block)
                .map(|sink| sink.routes.tcp.len())
                .sum(),
        );
        acks.clear();
        for (lane, sinks) in self.problem.lanes(block, |sink| !sink.senders.is_empty()) {
            let prices: Vec<DataPrice> = (lane.queues())
                .map(|queue| self.prices[queue].data())
                .collect();
            let survivals: Vec<f64> = lane.queues().map(|queue| self.survivals[queue]).collect();
            let mut sums = vec![Sent::default(); prices.len()];
            for sink in sinks {
                let (tree, first_sender) = (&sink.routes.tree, acks.len());
                tree.pull(&mut path_prices, |interface| prices[interface.index()]);
                sent.clear();
                sent.resize(path_prices.len(), Sent::default());
                // These lie far apart in memory, and come fastest in a loop of their own.
                back.clear();
                back.extend(sink.sink.senders.iter().map(|sender| {
                    self.returns
                        .map_or([0.0; 3], |returns| sender.mirror.of(returns))
                }));
                acks.resize(first_sender + back.len(), Acks::default());
                self.answer(
                    &sink.routes.tcp,
                    &path_prices,
                    &back,
                    &mut sent,
                    &mut acks[first_sender..],
                    states,
                );
                tree.push(&mut sent, |interface, mut load| {
                    add(&mut sums[interface.index()], &load);
                    count_hop(&mut load);
                    scaled(&load, survivals[interface.index()])
                });
            }
            lanes.push((lane, sums));
        }
        lanes
    }

    /// Adds what the connections of each path send to `sent`, and their ACKs to `acks`.
    #[inline(never)]
    fn answer(
        &self,
        paths: &[TcpPath],
        path_prices: &[DataPrice],
        back: &[[f64; 3]],
        sent: &mut [Sent],
        acks: &mut [Acks],
        states: &mut Vec<PathState>,
    ) {
        for paths in paths.chunks(SIMD_WIDTH) {
            let replies = self.model.replies(std::array::from_fn(|lane| {
                let path = &paths[lane.min(paths.len() - 1)];
                let [ack_delay, ack_loss, _] = back[path.sender as usize];
                (path, path_prices[path.path as usize], [ack_delay, ack_loss])
            }));
            for (path, reply) in paths.iter().zip(&replies) {
                let (at, sender) = (path.path as usize, path.sender as usize);
                states.push(self.record(
                    path,
                    reply,
                    [path_prices[at][0], back[sender][2]],
                    &mut sent[at],
                    &mut acks[sender],
                ));
            }
        }
    }

    #[inline(always)]
    fn record(
        &self,
        path: &TcpPath,
        reply: &Reply,
        [loss, bunching]: [f64; 2],
        sent: &mut Sent,
        acks: &mut Acks,
    ) -> PathState {
        let count = self.problem.growth * path.count;
        let rate = count * reply.mix.rate;
        let mix = TcpMix {
            bunching: rate * bunching,
            ..scaled(&reply.mix.into(), count).into()
        };
        add(sent, &pack(mix, scaled(&reply.data_slopes, rate)));
        let acked = if M::HAS_ACKS {
            count * survival(loss) * acks_per_bit(path)
        } else {
            0.0
        };
        acks.rate += acked * reply.mix.rate;
        acks.stiffness += acked * reply.mix.stiffness;
        PathState {
            rate,
            exposure: (reply.mix.exposure / reply.mix.rate) as f32,
            acks: (acked * reply.mix.rate) as f32,
            data_slopes: reply.data_slopes,
            path: path.path,
            sender: path.sender,
            ack_slopes: reply.ack_slopes.map(|slope| slope as f32),
        }
    }
}

/// `exp(-loss)` to within `loss^4 / 24`, which is close enough for the load of ACKs.
#[inline]
fn survival(loss: f64) -> f64 {
    1.0 / (1.0 + loss * (1.0 + loss * (0.5 + loss / 6.0)))
}

/// Each queue's whole delay for an ACK, its loss, and its compression of ACKs.
fn ack_prices(problem: &Problem, prices: &[Price]) -> Vec<[f64; 3]> {
    let of_queue = |(queue, price): (usize, &Price)| {
        let link = problem.interface_of(queue);
        let [wait, loss] = price.acks();
        let delay = wait + link.delay.0 + Tcp::HEADER.bits() / link.capacity.0;
        [delay, loss, price.ack_compression]
    };
    prices.iter().enumerate().map(of_queue).collect()
}
