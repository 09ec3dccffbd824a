//! The default model, from [`flowplan_queueing::refined`].

use std::cmp::Ordering;

use flowplan_queueing::Congestion;
use flowplan_queueing::interface::{DropPolicy, SIZE_BANDS};
use flowplan_queueing::refined::{
    Arrivals, CrossTraffic, Episodes, Neighbour, PathPrice, Queue, Rank, Response, Source,
    StreamMix, TcpMix, respond_together,
};
use flowplan_topology::{Flow, Traffic};

use super::{
    Bands, DataPrice, Load, LogLoad, MIN_RTT, PacketModel, Passage, Price, Reply, Share, source,
};
use crate::problem::scaled;
use crate::routes::TcpPath;
use crate::sessions::Contention;

/// The refined model of one network.
#[derive(Debug)]
pub(crate) struct Refined {
    bands: Bands,
}

impl Refined {
    pub(crate) fn new() -> Self {
        Self {
            bands: Bands {
                sizes: SIZE_BANDS.into(),
                keeps_packets: false,
            },
        }
    }
}

/// A queue's TCP at the rate that the queue's congestion implies.
///
/// The fixed point is the same, but the queue's price does not swing with the residual.
#[inline]
fn implied_tcp(share: &Share, load: &Load, tcp: &TcpMix) -> TcpMix {
    let Some(arriving) = share.arriving else {
        return *tcp;
    };
    let factor = arriving / load.total();
    TcpMix {
        rate_squared: tcp.rate_squared * factor * factor,
        swing_squared: tcp.swing_squared * factor * factor,
        ..scaled(&(*tcp).into(), factor).into()
    }
}

#[inline(always)]
fn path_price(
    path: &TcpPath,
    [loss, loss_events, wait, random_events]: DataPrice,
    [ack_delay, ack_loss]: [f64; 2],
) -> PathPrice {
    let rtt =
        (path.propagation + path.transmission + path.extra_rtt + wait + ack_delay).max(MIN_RTT);
    // A finite difference can take a price of about nothing below zero.
    PathPrice {
        loss: loss.max(0.0),
        loss_events: loss_events.max(0.0),
        random_events: random_events.max(0.0),
        rtt,
        base_rtt: (2.0 * path.propagation + path.transmission + path.extra_rtt).max(MIN_RTT),
        ack_loss,
    }
}

#[inline(always)]
fn reply(Response { mix, slopes }: Response) -> Reply {
    Reply {
        mix,
        data_slopes: [
            slopes.loss,
            slopes.loss_events,
            slopes.rtt,
            slopes.random_events,
        ],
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
    /// Between Reno's 1/2 and CUBIC's 3/4.
    const LOSS_EXPONENT: Option<f64> = Some(0.6);

    fn bands(&self) -> &Bands {
        &self.bands
    }

    fn shape(&self, flow: &Flow) -> StreamMix {
        let source = source(flow);
        let Traffic::Transfers(transfers) = flow.traffic else {
            return StreamMix::stream(&source);
        };
        StreamMix::transfers(&Source {
            rate: transfers.rate.0,
            ..source
        })
    }

    fn reply(&self, path: &TcpPath, data: DataPrice, acks: [f64; 2]) -> Reply {
        reply(path.connection.respond(&path_price(path, data, acks)))
    }

    #[inline(always)]
    fn replies<'a>(
        &self,
        count: usize,
        ask: impl Fn(usize) -> (&'a TcpPath, DataPrice, [f64; 2]),
        mut take: impl FnMut(usize, Reply),
    ) {
        respond_together(
            count,
            #[inline(always)]
            |index| {
                let (path, data, acks) = ask(index);
                (path.connection, path_price(path, data, acks))
            },
            #[inline(always)]
            |index, response| take(index, reply(response)),
        );
    }

    fn queues(&self, capacity: f64, shares: &[Share], loads: &[Load], queues: &mut [Queue]) {
        // The colours of a queue each see all its traffic.
        let colours = |own: usize| {
            let first = (0..=own)
                .rfind(|&place| !shares[place].follows)
                .unwrap_or(0);
            first
                ..own
                    + 1
                    + shares[own + 1..]
                        .iter()
                        .take_while(|share| share.follows)
                        .count()
        };
        for (own, (queue, (share, load))) in
            queues.iter_mut().zip(shares.iter().zip(loads)).enumerate()
        {
            let build = |all: &Load| {
                let arrivals = Arrivals {
                    tcp: implied_tcp(share, load, &all.tcp),
                    ..all.arrivals()
                };
                let mut queue = Queue::new(&arrivals, share.link, |packet| share.room(packet));
                queue.feed(all.serialised, capacity);
                queue
            };
            match share.drop_policy {
                DropPolicy::TailDrop => *queue = build(load),
                DropPolicy::Wred(early) => {
                    *queue = build(&Load::merged(&loads[colours(own)]));
                    queue.colour(
                        &Arrivals {
                            tcp: implied_tcp(share, load, &load.tcp),
                            ..load.arrivals()
                        },
                        early,
                    );
                }
            }
        }
        if let ([queue], [share]) = (&mut *queues, shares) {
            return queue.serve(
                share.grant,
                share.discipline.policer,
                CrossTraffic::default(),
            );
        }
        let neighbours: Vec<Neighbour> = (queues.iter().zip(shares))
            .map(|(queue, share)| queue.as_neighbour(share.carried, share.grant.policed))
            .collect();
        for (own, (queue, share)) in queues.iter_mut().zip(shares).enumerate() {
            let first = colours(own).start;
            let others =
                (0..shares.len()).filter(|&other| other != first && !shares[other].follows);
            let ranked = others.map(|other| (rank(share, &shares[other]), &neighbours[other]));
            let most = share.discipline.cap().max(share.grant.policed);
            let cross_traffic = CrossTraffic::new(
                capacity,
                share.grant.scheduled,
                queue.offered().min(most),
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
            tcp_loss: price.tcp_loss,
            random_events: price.random_events,
            loss_event_rate: price.loss_events,
            tcp_wait: price.wait,
            flat_loss: price.loss.flat,
            linear_loss: price.loss.linear,
            quadratic_loss: price.loss.quadratic,
            wait: price.wait,
            ack_compression: queue.bunching(price.wait),
            chance_loss: price.chance_loss,
        }
        .with_link_loss(queue.link().loss)
    }

    fn episodes(
        &self,
        queue: &Queue,
        colours: &[Queue],
        state: &Congestion,
        met: &Contention,
    ) -> Option<Episodes> {
        Some(queue.episodes(colours, state, met.own.as_ref(), &met.lapses))
    }

    fn passage(&self, queue: &Queue, state: &Congestion, capacity: f64) -> Passage {
        let outcome = queue.outcome(state);
        Passage {
            tcp_loss: outcome.tcp_loss,
            random_loss: outcome.random_loss,
            loss: outcome.loss,
            wait: outcome.wait,
            sojourn: outcome.wait - outcome.wait_per_bit * outcome.mean_packet,
            per_bit: 1.0 / capacity + outcome.wait_per_bit,
            tail: outcome.tail,
            jitter: outcome.jitter,
            idling: outcome.idling,
        }
    }
}
