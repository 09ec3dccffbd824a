//! The default model, from [`flowplan_queueing::refined`].

use std::cmp::Ordering;

use flowplan_queueing::Congestion;
use flowplan_queueing::refined::{
    Connection, CrossTraffic, Neighbour, PathPrice, Queue, Rank, Response, SIMD_WIDTH, Source,
    StreamMix, TcpMix,
};
use flowplan_topology::{Flow, Network, Traffic};

use super::{Load, LogLoad, MIN_RTT, PacketModel, Passage, Price, Reply, Shape, Share, source};
use crate::problem::scaled;
use crate::routes::TcpPath;

/// The refined model of one network.
#[derive(Debug)]
pub(crate) struct Refined {
    /// The capacity of each router's fastest link, which no transfer there can exceed.
    fastest_link: Vec<f64>,
}

impl Refined {
    pub(crate) fn new(network: &Network) -> Self {
        let mut fastest_link = vec![0.0_f64; network.nodes().len()];
        for interface in network.interfaces() {
            for end in [interface.from, interface.to] {
                fastest_link[end.index()] = fastest_link[end.index()].max(interface.capacity.0);
            }
        }
        Self { fastest_link }
    }
}

/// A queue's TCP at the rate that the queue's congestion implies.
///
/// The fixed point is the same, but the queue's price does not swing with the residual.
#[inline]
fn implied_tcp(share: &Share, load: &Load) -> TcpMix {
    let Some(arriving) = share.arriving else {
        return load.tcp;
    };
    let factor = arriving / load.total();
    TcpMix {
        rate_squared: load.tcp.rate_squared * factor * factor,
        swing_squared: load.tcp.swing_squared * factor * factor,
        ..scaled(&load.tcp.into(), factor).into()
    }
}

#[inline(always)]
fn path_price(
    path: &TcpPath,
    [loss, loss_events, wait]: [f64; 3],
    [ack_delay, ack_loss]: [f64; 2],
) -> PathPrice {
    let rtt =
        (path.propagation + path.transmission + path.extra_rtt + wait + ack_delay).max(MIN_RTT);
    // A finite difference can take a price of about nothing below zero.
    PathPrice {
        loss: loss.max(0.0),
        loss_events: loss_events.max(0.0),
        rtt,
        ack_loss,
    }
}

#[inline(always)]
fn reply(Response { mix, slopes }: Response) -> Reply {
    Reply {
        mix,
        data_slopes: [slopes.loss, slopes.loss_events, slopes.rtt],
        ack_slopes: [slopes.rtt, slopes.ack_loss],
    }
}

/// Where `other` stands, seen from `own`.
fn rank(own: &Share, other: &Share) -> Rank {
    let [own_place, other_place] = [own, other].map(|share| share.discipline.scheduling);
    match other_place.tier().cmp(&own_place.tier()) {
        Ordering::Less => Rank::Above,
        Ordering::Greater => Rank::Below,
        Ordering::Equal if own.discipline.is_plain() && other.discipline.is_plain() => {
            Rank::Beside(other_place.weight() / own_place.weight())
        }
        // Guarantees and priorities in the excess act as weights in proportion to what they give.
        Ordering::Equal => Rank::Beside(other.grant.scheduled / own.grant.scheduled),
    }
}

impl PacketModel for Refined {
    type Queue = Queue;

    const HAS_ACKS: bool = true;
    const HAS_TAIL: bool = true;
    const ADAPTIVE_STEP: bool = false;

    fn shape(&self, flow: &Flow) -> Shape {
        let source = source(flow);
        let Traffic::Transfers(transfers) = flow.traffic else {
            return StreamMix::stream(&source).into();
        };
        let fastest = self.fastest_link[flow.from.index()].min(self.fastest_link[flow.to.index()]);
        let peak = transfers
            .peak_rate
            .map_or(fastest, |peak| peak.0.min(fastest));
        StreamMix::transfers(
            &Source {
                rate: transfers.rate.0,
                ..source
            },
            peak,
            transfers.mean_size.bits(),
        )
        .into()
    }

    fn reply(&self, path: &TcpPath, data: [f64; 3], acks: [f64; 2]) -> Reply {
        reply(path.connection.respond(&path_price(path, data, acks)))
    }

    #[inline(always)]
    fn replies(&self, asked: [(&TcpPath, [f64; 3], [f64; 2]); SIMD_WIDTH]) -> [Reply; SIMD_WIDTH] {
        let connections = asked.map(|(path, ..)| path.connection);
        Connection::respond_together(
            &connections,
            &asked.map(|(path, data, acks)| path_price(path, data, acks)),
        )
        .map(reply)
    }

    fn queues(&self, capacity: f64, shares: &[Share], loads: &[Load], queues: &mut [Queue]) {
        for (queue, (share, load)) in queues.iter_mut().zip(shares.iter().zip(loads)) {
            *queue = Queue::new(
                load.streams.into(),
                implied_tcp(share, load),
                [load.acks.rate, load.acks.stiffness],
                |packet| share.places(packet),
            );
            queue.feed(load.serialised, capacity);
        }
        if let ([queue], [share]) = (&mut *queues, shares) {
            return queue.serve(
                share.grant,
                share.discipline.policer,
                CrossTraffic::default(),
            );
        }
        let neighbours: Vec<Neighbour> = queues
            .iter()
            .zip(shares)
            .map(|(queue, share)| queue.as_neighbour(share.carried, share.rate()))
            .collect();
        for (own, (queue, share)) in queues.iter_mut().zip(shares).enumerate() {
            let others = (0..shares.len()).filter(|&other| other != own);
            let ranked = others.map(|other| (rank(share, &shares[other]), &neighbours[other]));
            let cross_traffic = CrossTraffic::new(
                capacity,
                share.grant.scheduled,
                queue
                    .offered()
                    .min(share.discipline.cap().max(share.rate())),
                ranked,
            );
            queue.serve(share.grant, share.discipline.policer, cross_traffic);
        }
    }

    #[inline]
    fn log_load(&self, _: &Queue, load: &Load, rate: f64) -> LogLoad {
        LogLoad::plain(load, rate)
    }

    #[inline]
    fn price(&self, queue: &Queue, state: &Congestion) -> Price {
        let price = queue.price(state);
        Price {
            tcp_loss: price.tcp_hazard,
            loss_event_rate: price.loss_events,
            tcp_wait: price.wait,
            loss: price.hazard,
            wait: price.wait,
            ack_compression: queue.bunching(price.wait),
            chance_loss: queue.chance_loss(&price, state),
        }
    }

    fn passage(&self, queue: &Queue, state: &Congestion, capacity: f64) -> Passage {
        let outcome = queue.outcome(state);
        Passage {
            tcp_hazard: outcome.tcp_hazard,
            hazard: outcome.hazard,
            wait: outcome.wait,
            sojourn: outcome.wait - outcome.wait_per_bit * outcome.mean_packet,
            per_bit: 1.0 / capacity + outcome.wait_per_bit,
            tail: outcome.tail,
            jitter: outcome.jitter,
            idling: outcome.idling,
        }
    }
}
