//! From the queues' prices to the TCP data and the ACKs that they are offered.

use flowplan_queueing::interface::{ACK, PACKETS_PER_ACK};
use flowplan_queueing::refined::TcpMix;
use flowplan_queueing::vectorised;
use flowplan_topology::Tcp;
use rayon::prelude::*;

use super::survivals;
use crate::model::{Acks, DataPrice, Load, PacketModel, Price, Reply};
use crate::problem::{Problem, add, scaled};
use crate::routes::TcpPath;
use crate::tcp_routes::{TcpRoutes, Tree};

/// What the connections on one path send.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PathState {
    pub(crate) rate: f64,
    pub(crate) exposure: f32,
}

/// How that answers their prices.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PathSlopes {
    pub(super) data: DataPrice,
    pub(super) acks: [f32; 2],
    /// The rates of their data and of their ACKs.
    pub(super) rate: f32,
    pub(super) ack_rate: f32,
}

/// The long-lived connections under some prices. Its lists are kept block by block.
#[derive(Debug, Default)]
pub(crate) struct Connections {
    pub(crate) paths: Vec<Vec<PathState>>,
    pub(super) slopes: Vec<Vec<PathSlopes>>,
    /// The part of the data, and of the ACKs, that each queue lets through.
    pub(super) survivals: Vec<f64>,
    pub(super) ack_survivals: Vec<f64>,
    /// See [`Load::tandem`].
    tandem: Vec<u32>,
}

/// The rate of the ACKs that one bit a second of delivered data causes.
#[inline]
pub(crate) fn acks_per_bit(path: &TcpPath) -> f64 {
    Tcp::HEADER.bits() / (PACKETS_PER_ACK * path.connection.packet)
}

impl Connections {
    pub(super) fn path_count(&self) -> usize {
        self.paths.iter().map(Vec::len).sum()
    }

    /// Lets every connection answer its prices, and sets the TCP and the ACKs of `loads`.
    pub(super) fn send<M: PacketModel>(
        &mut self,
        problem: &Problem,
        model: &M,
        prices: &[Price],
        loads: &mut [Load],
    ) {
        let blocks = problem.tcp;
        self.paths.resize_with(blocks.len(), Vec::new);
        self.slopes.resize_with(blocks.len(), Vec::new);
        let (mut data, mut acks) = (Vec::new(), vec![[0.0; Acks::LEN]; loads.len()]);
        if problem.demand.has_tcp {
            if self.tandem.is_empty() {
                self.tandem = crate::tandem::positions(problem);
            }
            self.survivals = (prices.iter())
                .map(|price| (-price.tcp_loss).exp())
                .collect();
            self.ack_survivals = survivals::of_size(prices, ACK);
            let back = ack_prices::<M>(problem, prices);
            let pass = DataPass {
                problem,
                model,
                returns: &problem.map_blocks(|block| blocks[block].sum_returns(&back)),
                prices,
                survivals: &self.survivals,
            };
            let lists = (blocks, &mut self.paths, &mut self.slopes).into_par_iter();
            let (sent, acked): (Vec<_>, Vec<_>) = (lists.with_max_len(1))
                .map(|(routes, paths, slopes)| pass.send(routes, paths, slopes))
                .unzip();
            let survival = |queue: usize| self.ack_survivals[queue];
            let returned = problem.map_blocks(|block| blocks[block].send_acks(&acked, survival));
            data.resize(loads.len(), Sent::default());
            for ((routes, sent), returned) in blocks.iter().zip(&sent).zip(&returned) {
                for ((queue, sent), returned) in routes.queues().zip(sent).zip(returned) {
                    add(&mut data[queue], sent);
                    add(&mut acks[queue], returned);
                }
            }
        }
        for (queue, load) in loads.iter_mut().enumerate() {
            unpack(data.get(queue).copied().unwrap_or_default(), load);
            load.tandem = self.tandem.get(queue).copied().unwrap_or(0);
            load.acks = acks[queue].into();
        }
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
    returns: &'a [Vec<[f64; 3]>],
    prices: &'a [Price],
    /// The part of the data that each queue lets through.
    survivals: &'a [f64],
}

impl<M: PacketModel> DataPass<'_, M> {
    /// Sets the states and the slopes of a block. Returns what each of its queues is offered, and each
    /// sender's ACKs.
    #[inline(never)]
    fn send(
        &self,
        routes: &TcpRoutes,
        states: &mut Vec<PathState>,
        slopes: &mut Vec<PathSlopes>,
    ) -> (Vec<Sent>, Vec<[f64; Acks::LEN]>) {
        let prices: Vec<DataPrice> = (routes.queues().map(|it| self.prices[it].data())).collect();
        let survivals: Vec<f64> = routes.queues().map(|queue| self.survivals[queue]).collect();
        let back = routes.fetch(self.returns);
        let mut offered = vec![Sent::default(); prices.len()];
        let mut acks = vec![[0.0; Acks::LEN]; back.len()];
        states.resize(routes.path_count(), PathState::default());
        slopes.resize(routes.path_count(), PathSlopes::default());
        let (mut met, mut sent, mut first) = (Vec::new(), Vec::new(), 0);
        for tree in routes.trees() {
            tree.pull(&prices, &mut met);
            // `push` has left all but the empty path at nothing.
            sent.resize(met.len().max(sent.len()), Sent::default());
            let paths = &self.problem.routes.sinks[tree.sink].tcp[..];
            let places = |index: usize| {
                let end = tree.ends[index];
                (end.path as usize, end.sender as usize)
            };
            let ask = |index: usize| {
                let (path, sender) = places(index);
                let [ack_delay, ack_loss, _] = back[sender];
                (&paths[index], met[path], [ack_delay, ack_loss])
            };
            self.model.replies(
                paths.len(),
                ask,
                #[inline(always)]
                |index, reply| {
                    let (path, sender) = places(index);
                    (states[first + index], slopes[first + index]) = self.record(
                        (&paths[index], &reply),
                        [met[path][0], back[sender][2]],
                        &mut sent[path],
                        &mut acks[sender],
                    );
                },
            );
            first += paths.len();
            push(&tree, &survivals, &mut sent, &mut offered);
        }
        (offered, acks)
    }

    /// Adds what the connections of a path send to `sent`, and their ACKs to `acks`.
    #[inline(always)]
    fn record(
        &self,
        (path, reply): (&TcpPath, &Reply),
        [loss, bunching]: [f64; 2],
        sent: &mut Sent,
        acks: &mut [f64; Acks::LEN],
    ) -> (PathState, PathSlopes) {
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
        let own = Acks {
            rate: acked * reply.mix.rate,
            stiffness: acked * reply.mix.stiffness,
        };
        add(acks, &own.into());
        let slopes = PathSlopes {
            data: reply.data_slopes,
            acks: reply.ack_slopes.map(|slope| slope as f32),
            rate: rate as f32,
            ack_rate: own.rate as f32,
        };
        let exposure = (reply.mix.exposure / reply.mix.rate) as f32;
        (PathState { rate, exposure }, slopes)
    }
}

/// Takes what each path has `sent` to the sink, and adds it to what its queues are `offered`.
#[inline(never)]
fn push(tree: &Tree, survivals: &[f64], sent: &mut [Sent], offered: &mut [Sent]) {
    vectorised(
        #[inline(always)]
        || {
            for (index, branch) in tree.branches.iter().enumerate().rev() {
                let (queue, mut load) =
                    (branch.queue as usize, std::mem::take(&mut sent[index + 1]));
                add(&mut offered[queue], &load);
                count_hop(&mut load);
                add(
                    &mut sent[branch.rest as usize],
                    &scaled(&load, survivals[queue]),
                );
            }
        },
    );
}

/// `exp(-loss)` to within `loss^4 / 24`, which is close enough for the load of ACKs.
#[inline]
fn survival(loss: f64) -> f64 {
    1.0 / (1.0 + loss * (1.0 + loss * (0.5 + loss * (1.0 / 6.0))))
}

/// Each queue's whole delay for an ACK, its loss, and its compression of ACKs.
fn ack_prices<M: PacketModel>(problem: &Problem, prices: &[Price]) -> Vec<[f64; 3]> {
    let of_queue = |(queue, price): (usize, &Price)| {
        let link = problem.interface_of(queue);
        let [wait, loss] = price.acks();
        let delay = wait + link.delay.0 + Tcp::HEADER.bits() / link.capacity.0;
        [delay, loss, price.ack_compression].map(|term| if M::HAS_ACKS { term } else { 0.0 })
    };
    prices.iter().enumerate().map(of_queue).collect()
}
