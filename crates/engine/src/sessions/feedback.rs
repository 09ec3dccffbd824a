//! The load that transfers add to their own: the packets that they send again, and their ACKs.
//!
//! It depends on the queues' loss, and that on the load. So it is part of each evaluation of the
//! fixed point's equations.

use std::ops::Range;

use flowplan_queueing::interface::ACK;
use flowplan_queueing::refined::{Source, StreamMix};
use flowplan_topology::InterfaceId;

use super::transfer_paths::{Senders, senders};
use crate::fixed_point::Evaluation;
use crate::model::{Load, MAX_BANDS, PacketModel, Price, Shape, TRANSFER_PACKET, link};
use crate::problem::{Problem, add, scaled};
use crate::{Figure, Metric, Solution};

/// The size of a packet that is sent again, and of an ACK.
const SIZES: [f64; 2] = [8.0 * TRANSFER_PACKET.0, ACK];
/// One ACK returns for every second packet.
const ACKS_PER_BIT: f64 = ACK / (2.0 * SIZES[0]);

/// What transfers add to each queue's load, without its link's overhead.
#[derive(Debug, Default)]
pub(crate) struct AddedLoad {
    /// By queue, the rate in each of the [`SIZES`]. It is empty without transfers.
    rates: Vec<[f64; 2]>,
    /// The part of each of those sizes in each band.
    bands: [[f64; MAX_BANDS]; 2],
}

impl AddedLoad {
    /// Adds it to the streams of every queue.
    pub(crate) fn add_to(&self, loads: &mut [Load]) {
        let source = |rate: f64, packet: f64| Source {
            rate,
            packet,
            paced: false,
            on_off: None,
        };
        let resent: Shape = StreamMix::transfers(&source(1.0, SIZES[0])).into();
        let acks: Shape = StreamMix::stream(&source(1.0, SIZES[1])).into();
        for (load, rates) in loads.iter_mut().zip(&self.rates) {
            if *rates == [0.0; 2] {
                continue;
            }
            let mut streams: Shape = load.streams.into();
            let total = load.streams.rate + rates[0] + rates[1];
            load.sizes = scaled(&load.sizes, load.streams.rate / total);
            for ((shape, bands), rate) in [resent, acks].iter().zip(&self.bands).zip(rates) {
                add(&mut streams, &scaled(shape, *rate));
                add(&mut load.sizes, &scaled(bands, rate / total));
            }
            load.streams = streams.into();
        }
    }

    /// The rate of a queue's ACKs.
    pub(crate) fn acks(&self, queue: usize) -> f64 {
        self.rates.get(queue).map_or(0.0, |rates| rates[1])
    }

    /// The bands in which a queue has any, each with its rate.
    pub(crate) fn by_band(&self, queue: usize) -> impl Iterator<Item = (usize, f64)> {
        let rates = self.rates.get(queue).into_iter().flatten();
        (rates.zip(&self.bands))
            .flat_map(|(&rate, bands)| bands.iter().map(move |part| part * rate).enumerate())
            .filter(|&(_, rate)| rate > 0.0)
    }
}

/// What a queue and its link do to the packets of transfers.
#[derive(Clone, Copy)]
struct Fate {
    /// The part that gets through both.
    survival: f64,
    /// The part of their load that gets through in the end: 1 unless they overload the queue.
    delivered: f64,
    /// How often a packet arrives at the queue, for each time that it leaves it.
    queue_tries: f64,
    /// The same for the link.
    link_tries: f64,
}

/// The transfers of one scenario.
#[derive(Default)]
pub(crate) struct Transfers<'a> {
    /// Block by block; empty if there are none.
    pub(super) senders: Vec<Vec<Senders<'a>>>,
    /// See [`AddedLoad::bands`].
    bands: [[f64; MAX_BANDS]; 2],
    has_acks: bool,
}

/// What they do under some prices.
#[derive(Debug, Default)]
pub(crate) struct Feedback {
    pub(crate) added: AddedLoad,
    /// By queue: what it must send of the transfers, for all that reach it to be delivered.
    pub(super) loads: Vec<f64>,
    /// Block by block, the part of each sender's load that is delivered.
    delivered: Vec<Vec<f64>>,
}

/// By queue, the most `-ln(1 - loss)` that its transfers make up for. It lags one iteration behind.
#[derive(Clone, Debug, Default)]
pub(crate) struct ResendLimits(Vec<f64>);

impl ResendLimits {
    /// Those of these queues.
    pub(crate) fn new<Q>(problem: &Problem, solved: &Evaluation<Q>) -> Self {
        let (feedback, mut limits) = (&solved.feedback, Vec::new());
        if !feedback.loads.is_empty() {
            let interfaces = (0..problem.network.interfaces().len()).map(InterfaceId::new);
            for colours in interfaces.flat_map(|id| problem.layout.colours(id)) {
                limits.resize(colours.end, feedback.most_resent(problem, solved, colours));
            }
        }
        Self(limits)
    }

    /// The `-ln(1 - loss)` of a queue with this price, and the part of it that is made up for.
    fn split(&self, problem: &Problem, queue: usize, price: &Price) -> [f64; 2] {
        let loss = (price.loss() - link_loss(problem, queue)).max(0.0);
        [loss, loss.min(self.0.get(queue).copied().unwrap_or(0.0))]
    }

    /// The part by which a queue's load would change under the `next` limits.
    pub(crate) fn error<Q>(
        &self,
        next: &Self,
        problem: &Problem,
        solved: &Evaluation<Q>,
        queue: usize,
    ) -> f64 {
        let load = &solved.loads[queue];
        if load.streams.transfers <= 0.0 {
            return 0.0;
        }
        let [now, next] =
            [self, next].map(|it| it.split(problem, queue, &solved.states[queue].price)[1]);
        (next - now).abs() * load.streams.transfers / load.total()
    }
}

impl Feedback {
    /// The most `-ln(1 - loss)` of a queue that its transfers make up for. Their windows keep them
    /// from sending more than the traffic that does not yield leaves of it.
    fn most_resent<Q>(
        &self,
        problem: &Problem,
        solved: &Evaluation<Q>,
        colours: Range<usize>,
    ) -> f64 {
        let inflation = link(problem.interface_of(colours.start)).inflation(SIZES[0]);
        let (mut left, mut needed) = (0.0, 0.0);
        for queue in colours {
            let load = &solved.loads[queue];
            left += (solved.states[queue].rate - load.inelastic()) / inflation;
            left += load.streams.transfers;
            needed += self.loads[queue];
        }
        if left > needed {
            (left / needed).ln()
        } else {
            0.0
        }
    }

    /// Gives each flow of transfers its throughput.
    pub(super) fn report(&self, transfers: &Transfers, solution: &mut Solution) {
        let senders = transfers
            .senders
            .iter()
            .flatten()
            .flat_map(|it| &it.senders);
        for (sender, part) in senders.zip(self.delivered.iter().flatten()) {
            let throughput = Figure::Value(sender.offered.load * part.min(1.0));
            solution.flows[sender.flow.index()].set(Metric::Throughput, throughput);
        }
    }
}

impl<'a> Transfers<'a> {
    pub(super) fn new<M: PacketModel>(problem: &Problem<'a>, model: &M) -> Self {
        Self {
            bands: SIZES.map(|size| {
                let mut parts = [0.0; MAX_BANDS];
                (model.bands().of(size)).for_each(|(band, part)| parts[band] = part);
                parts
            }),
            senders: problem.map_blocks(|block| {
                let sinks = problem.block(block);
                sinks.filter_map(|sink| senders(problem, sink)).collect()
            }),
            has_acks: M::HAS_ACKS,
        }
    }

    /// Sends them through queues with these prices.
    pub(crate) fn send(
        &self,
        problem: &Problem,
        prices: &[Price],
        limits: &ResendLimits,
    ) -> Feedback {
        if self.senders.is_empty() {
            return Feedback::default();
        }
        let fate = |(queue, price)| Fate::new(problem, queue, limits.split(problem, queue, price));
        let fates: Vec<Fate> = prices.iter().enumerate().map(fate).collect();
        let send = |block: usize, sums: &mut [[f64; 3]]| {
            let (mut ahead, mut slots, mut delivered) = (Vec::new(), Vec::new(), Vec::new());
            for Senders { sink, senders } in &self.senders[block] {
                // From each slot on: how often a packet is sent, and the part that is delivered.
                // A slot that no hop leaves is the destination, and stays at zero.
                sink.clear(&mut ahead);
                let from = |ahead: &[[f64; 2]], slot: usize| match ahead[slot] {
                    [0.0, _] => [1.0; 2],
                    known => known,
                };
                for hop in sink.graph().hops() {
                    let fate = &fates[sink.aggregate.queue(hop.interface)];
                    let [tries, part] = from(&ahead, hop.to());
                    let own = [
                        fate.queue_tries * fate.link_tries * tries,
                        fate.delivered * part,
                    ];
                    add(&mut ahead[hop.from()], &scaled(&own, hop.share()));
                }
                // The load that is left to deliver, and what is left of its first sending.
                sink.clear(&mut slots);
                for sender in senders {
                    add(&mut slots[sender.entry], &[sender.offered.load; 2]);
                    delivered.push(from(&ahead, sender.entry)[1]);
                }
                for hop in sink.graph().hops().iter().rev() {
                    let queue = sink.aggregate.queue(hop.interface);
                    let (fate, [tries, part]) = (&fates[queue], from(&ahead, hop.to()));
                    let [load, first] = scaled(&slots[hop.from()], hop.share());
                    let leaving = load * fate.link_tries * tries;
                    sums[queue][0] += (leaving * fate.queue_tries - first).max(0.0);
                    sums[queue][2] += leaving;
                    let passed = [load * fate.delivered, first * fate.survival];
                    // ACKs are taken to come back over the same links.
                    sums[sink.aggregate.queue(hop.interface.reverse())][1] += passed[0] * part;
                    add(&mut slots[hop.to()], &passed);
                }
            }
            delivered
        };
        let (sums, delivered) = problem.sum_blocks(send);
        let acks_per_bit = if self.has_acks { ACKS_PER_BIT } else { 0.0 };
        let added = |(queue, &[resent, acknowledged, _]): (usize, &[f64; 3])| {
            let data = problem.layout.reference(queue).interface.reverse();
            let most = problem.network.service_rate(data).0;
            [resent, acks_per_bit * acknowledged.min(most)]
        };
        Feedback {
            added: AddedLoad {
                rates: sums.iter().enumerate().map(added).collect(),
                bands: self.bands,
            },
            loads: sums.iter().map(|sums| sums[2]).collect(),
            delivered,
        }
    }
}

impl Fate {
    /// In a queue of this `-ln(1 - loss)`, of which transfers make up for the part `resent`.
    fn new(problem: &Problem, queue: usize, [loss, resent]: [f64; 2]) -> Self {
        let link = link_loss(problem, queue);
        Self {
            survival: (-loss - link).exp(),
            delivered: (resent - loss).exp(),
            queue_tries: resent.exp(),
            link_tries: link.exp(),
        }
    }
}

fn link_loss(problem: &Problem, queue: usize) -> f64 {
    link(problem.interface_of(queue)).loss
}
