//! The paths of the transfers, and the peak rate that each path allows.
//!
//! One transfer keeps to one path, and is held back by that path's slowest queue, so sums over a
//! route graph will not do.

use flowplan_queueing::flow_level::SessionClass;
use flowplan_queueing::refined::{Connection, Control, rate_with_slow_start};
use flowplan_routing::PathTree;
use flowplan_topology::{FlowId, InterfaceId, Tcp, Traffic};

use crate::demand::Member;
use crate::fixed_point::FixedPoint;
use crate::model::{PacketModel, Price, TRANSFER_PACKET};
use crate::problem::{Problem, RoutedSink};
use crate::routes::TcpPath;

/// The peak rate on a path that loses everything, which must still be divided by.
const MIN_PEAK: f64 = 1e-3;

/// A transfer is a CUBIC connection with a window of 4 MB, as a `tcp` flow is by default.
const CONNECTION: Connection = Connection {
    packet: 8.0 * TRANSFER_PACKET.0,
    max_window: 4e6 / (TRANSFER_PACKET.0 - Tcp::HEADER.0),
    control: Control::Cubic,
};

/// One reachable flow of transfers.
pub(super) struct Sender {
    pub(super) flow: FlowId,
    pub(super) entry: usize,
    /// Its rate is the flow's own peak rate, or infinite.
    pub(super) offered: SessionClass,
}

/// The flows of transfers that reach one sink.
pub(super) struct Senders<'a> {
    pub(super) sink: RoutedSink<'a>,
    pub(super) senders: Vec<Sender>,
}

/// The transfers of one flow that take one path.
#[derive(Clone, Copy)]
pub(super) struct TransferPath {
    pub(super) sender: u32,
    /// Its number in the sink's tree; 0 crosses no link.
    pub(super) path: u32,
    pub(super) share: f64,
    /// The least of the flow's peak rate, the path's capacities, and what TCP can do on it,
    /// less what slow start costs.
    pub(super) peak: f64,
    /// Its round trip, without the wait that transfers cause.
    pub(super) rtt: f64,
}

/// The transfers to one sink.
pub(super) struct TransferRoute<'a> {
    pub(super) sink: RoutedSink<'a>,
    pub(super) senders: &'a [Sender],
    /// Sender by sender.
    pub(super) paths: Vec<TransferPath>,
    pub(super) tree: PathTree,
}

impl TransferRoute<'_> {
    /// The queues of a path, in order.
    #[inline]
    pub(super) fn queues(&self, path: &TransferPath) -> impl Iterator<Item = usize> {
        self.tree
            .interfaces(path.path)
            .map(|interface| self.sink.aggregate.queue(interface))
    }

    /// What a path is offered.
    #[inline]
    pub(super) fn class(&self, path: &TransferPath) -> SessionClass {
        let offered = self.senders[path.sender as usize].offered;
        SessionClass {
            load: offered.load * path.share,
            rate: path.peak,
            ..offered
        }
    }
}

/// The sinks that have transfers, block by block.
pub(super) fn list<'a, M: PacketModel>(
    problem: &Problem<'a>,
    model: &M,
    senders: &'a [Vec<Senders>],
    solved: &FixedPoint<M::Queue>,
) -> Vec<Vec<TransferRoute<'a>>> {
    let limit = PathTree::MAX_PATHS;
    let prices = prices(solved);
    problem.map_blocks(|block| {
        let route = |&Senders { sink, ref senders }: &'a Senders| {
            let entries: Vec<usize> = senders.iter().map(|sender| sender.entry).collect();
            let tree = PathTree::new(sink.graph(), &entries, limit);
            let ceilings = Ceilings::new(problem, &sink, &tree, &prices);
            let mut paths = Vec::with_capacity(senders.len());
            for (position, sender) in senders.iter().enumerate() {
                paths.extend(tree.paths(position).iter().map(|end| {
                    let peak = sender.offered.rate.min(ceilings.of(end.path, model));
                    let rtt = ceilings.rtts[end.path as usize][0];
                    TransferPath {
                        sender: position as u32,
                        path: end.path,
                        share: end.share,
                        peak: rate_with_slow_start(peak, sender.offered.size, rtt),
                        rtt,
                    }
                }));
            }
            TransferRoute {
                sink,
                senders,
                paths,
                tree,
            }
        };
        senders
            .get(block)
            .into_iter()
            .flatten()
            .map(route)
            .collect()
    })
}

/// Those of a sink, if it has any.
pub(super) fn senders<'a>(problem: &Problem, sink: RoutedSink<'a>) -> Option<Senders<'a>> {
    let sender = |member: &Member| {
        let (flow, entry) = (
            &problem.network.flows()[member.flow.index()],
            member.entry as usize,
        );
        let Traffic::Transfers(transfers) = flow.traffic else {
            return None;
        };
        let offered = SessionClass {
            load: problem.growth * f64::from(flow.count) * transfers.rate.0,
            rate: transfers.peak_rate.map_or(f64::INFINITY, |peak| peak.0),
            size: transfers.mean_size.bits(),
        };
        sink.graph().reach(entry).is_reachable().then_some(Sender {
            flow: member.flow,
            entry,
            offered,
        })
    };
    let senders: Vec<Sender> = sink.sink.members.iter().filter_map(sender).collect();
    (!senders.is_empty()).then_some(Senders { sink, senders })
}

/// What a queue does to a transfer, apart from the congestion that transfers cause themselves.
struct QueuePrice {
    /// What long-lived connections react to, where the queue has any.
    price: Price,
    /// The wait that they keep up.
    standing: f64,
    /// The `-ln(1 - loss)` of a queue without them, where the streams' bursts drop packets one at a time.
    random_loss: f64,
}

fn prices<Q>(solved: &FixedPoint<Q>) -> Vec<QueuePrice> {
    (solved
        .evaluation
        .states
        .iter()
        .zip(&solved.evaluation.loads))
    .map(|(state, load)| QueuePrice {
        price: state.price,
        standing: if load.tcp.rate > 0.0 {
            state.price.wait
        } else {
            0.0
        },
        random_loss: if load.tcp.rate > 0.0 {
            0.0
        } else {
            state.price.loss()
        },
    })
    .collect()
}

/// What limits one transfer on each path of a tree, before it shares anything with other transfers.
struct Ceilings {
    /// Propagation, time per bit, wait and random loss.
    outward: Vec<[f64; 4]>,
    data: Vec<crate::model::DataPrice>,
    /// The delay and the `-ln(1 - loss)` of ACKs, which are taken to come back over the same links.
    back: Vec<[f64; 2]>,
    narrowest: Vec<f64>,
    /// Propagation and standing queues, out and back.
    rtts: Vec<[f64; 1]>,
}

impl Ceilings {
    fn new(problem: &Problem, sink: &RoutedSink, tree: &PathTree, prices: &[QueuePrice]) -> Self {
        let interface = |id: InterfaceId| &problem.network.interfaces()[id.index()];
        let of_queue = |id: InterfaceId| &prices[sink.aggregate.queue(id)];
        let (mut outward, mut data, mut back) = (Vec::new(), Vec::new(), Vec::new());
        tree.pull(&mut outward, |id| {
            [
                interface(id).delay.0,
                1.0 / interface(id).capacity.0,
                of_queue(id).price.wait,
                of_queue(id).random_loss,
            ]
        });
        tree.pull(&mut data, |id| of_queue(id).price.data());
        tree.pull(&mut back, |id| {
            let [wait, loss] = of_queue(id.reverse()).price.acks();
            [interface(id.reverse()).delay.0 + wait, loss]
        });
        let (mut rtts, steady) = (Vec::new(), |id| {
            interface(id).delay.0 + of_queue(id).standing
        });
        tree.pull(&mut rtts, |id| [steady(id) + steady(id.reverse())]);
        let mut narrowest = vec![f64::INFINITY];
        for branch in tree.branches() {
            narrowest.push(
                interface(branch.interface)
                    .capacity
                    .0
                    .min(narrowest[branch.rest as usize]),
            );
        }
        Self {
            outward,
            data,
            back,
            narrowest,
            rtts,
        }
    }

    fn of(&self, path: u32, model: &impl PacketModel) -> f64 {
        if path == 0 {
            return f64::INFINITY;
        }
        let at = path as usize;
        let ([propagation, per_bit, wait, loss], [ack_delay, _]) =
            (self.outward[at], self.back[at]);
        let transmission = per_bit * CONNECTION.packet;
        let alone = TcpPath {
            path,
            sender: 0,
            count: 1.0,
            connection: CONNECTION,
            propagation,
            transmission,
            extra_rtt: 0.0,
        };
        let mut rate = model.reply(&alone, self.data[at], self.back[at]).mix.rate;
        if loss > 0.0 {
            let rtt = propagation + transmission + wait + ack_delay;
            rate = rate.min(CONNECTION.rate_at_random_loss(loss, rtt));
        }
        rate.max(MIN_PEAK).min(self.narrowest[at])
    }
}
