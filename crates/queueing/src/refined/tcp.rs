//! The rate of a long-lived connection under a given loss and round trip.

use super::control::BackOff;
use super::{Control, TcpMix, fitted};

/// The square of the mean window times the loss, for Reno and for CUBIC's Reno-friendly region.
pub(super) const SQUARE_ROOT_LAW: f64 = 1.5;
/// A connection's loss shows no more than this many times its queues' mean exposure.
const MAX_EXPOSURE: f64 = 3.0;
/// Marks alone leave a window at least this many packets (RFC 5681's least threshold).
const MIN_WINDOW: f64 = 2.0;
/// Linux's least retransmission timeout.
const MIN_TIMEOUT: f64 = 0.2;

/// A timeout lasts this many round trips beyond the least: the smoothed one, and its variation.
const TIMEOUT_RTTS: f64 = 2.0;

/// One connection.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Connection {
    /// The size of its packets.
    pub packet: f64,
    /// Its largest window, in packets.
    pub max_window: f64,
    /// How it answers loss.
    pub control: Control,
}

/// What a connection meets on its way out and back.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PathPrice {
    /// The sum of `-ln(1 - loss)` over its queues.
    pub loss: f64,
    /// The sum of their [`Price::loss_events`](super::Price::loss_events).
    pub loss_events: f64,
    /// The sum of their [`Price::random_events`](super::Price::random_events), and of the links' loss.
    pub random_events: f64,
    /// The round trip.
    pub rtt: f64,
    /// The round trip while every queue is empty, which is no price and has no slope.
    pub base_rtt: f64,
    /// The sum of `-ln(1 - loss)` over the queues of its ACKs.
    pub ack_loss: f64,
}

/// What a connection sends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Response {
    /// Its terms in a queue's traffic.
    pub mix: TcpMix,
    /// How fast the log of its rate falls with each field of the price.
    pub slopes: PathPrice,
}

/// A connection's own `-ln(1 - loss)`, from that of its queues and the same weighed by its exposure.
#[inline]
pub fn own_loss(shared: f64, exposed: f64) -> f64 {
    let separate = 1.0 / (1.0 + (shared / fitted::STEADY_LOSS.get()).powi(2));
    shared + separate * fitted::LOSS_BIAS.get() * (exposed.min(MAX_EXPOSURE * shared) - shared)
}

/// `x^(4/3)` for a positive `x`, to within 0.003%, and continuous.
#[inline(always)]
fn four_thirds_power(x: f64) -> f64 {
    // A third of the exponent gives `x^(-1/3)` to within 4%. Vectors cannot divide integers, so it is
    // a sum of shifts (Warren, *Hacker's Delight*, section 10-18). Newton's method needs no division.
    let mut third = (x.to_bits() >> 2) + (x.to_bits() >> 4);
    for shift in [4, 8, 16, 32] {
        third += third >> shift;
    }
    let mut root = f64::from_bits(0x553e_f0ff_289d_d796_u64.wrapping_sub(third));
    for _ in 0..2 {
        root *= 4.0 / 3.0 - x * (1.0 / 3.0) * root * (root * root);
    }
    (x * root) * (x * root)
}

/// The time between a connection's packets, and its slopes.
struct Gap {
    time: f64,
    per_loss_event: f64,
    per_mark: f64,
    per_rtt: f64,
    /// How far loss, and not its largest window, limits it: from 0 to 1.
    limited: f64,
    /// The square of its window times the back-offs for each packet.
    law: f64,
}

/// A connection that backs off at each loss. Its methods call nothing, so loops over them vectorise.
#[derive(Clone, Copy)]
pub(super) struct LossBased {
    pub(super) packet: f64,
    pub(super) max_window: f64,
    pub(super) back_off: BackOff,
}

impl LossBased {
    /// The response function, for this many back-offs a packet from drops, and from marks, which
    /// cause no timeouts.
    #[inline(always)]
    fn gap(&self, rtt: f64, drops: f64, marks: f64) -> Gap {
        let (loss_events, per_rtt, per_window) = (drops + marks, 1.0 / rtt, 1.0 / self.max_window);
        let cubic_law = ((loss_events + f64::MIN_POSITIVE) * per_rtt).sqrt()
            * per_rtt
            * self.back_off.inverse_cubic_law;
        let is_cubic = cubic_law < 1.0 / SQUARE_ROOT_LAW;
        let law = if is_cubic {
            cubic_law
        } else {
            1.0 / SQUARE_ROOT_LAW
        };
        let bend = if is_cubic { 0.5 } else { 0.0 };
        // One over the square of the window that the back-offs allow, and of the largest.
        let (inverse, cap) = (loss_events * law, per_window * per_window);
        let both = (inverse * (inverse + fitted::WINDOW_KNEE.get() * cap) + cap * cap).sqrt();
        let (per_both, rounds_per_packet) = (1.0 / both, both.sqrt());
        let limited = inverse * per_both;
        let per_inverse = 0.5
            * rtt
            * rounds_per_packet
            * (limited + 0.5 * fitted::WINDOW_KNEE.get() * cap * per_both)
            * per_both;
        let doubling = fitted::TIMEOUT_DOUBLING.get() * drops;
        let (single, timeout) = (
            fitted::TIMEOUTS.get() * drops.sqrt(),
            MIN_TIMEOUT + TIMEOUT_RTTS * rtt,
        );
        let timeouts = single * (1.0 + doubling);
        let by_window = per_inverse * (3.0 * bend) * inverse * per_rtt;
        let per_mark = per_inverse * (1.0 + bend) * law;
        Gap {
            per_mark,
            time: rtt * rounds_per_packet + drops * timeouts * timeout,
            per_loss_event: per_mark + single * (1.5 + 2.5 * doubling) * timeout,
            per_rtt: rounds_per_packet - by_window + drops * timeouts * TIMEOUT_RTTS,
            limited,
            law: loss_events * per_both,
        }
    }

    /// The two terms of its exposure's square: while loss limits it, and while its largest window does.
    #[inline(always)]
    fn exposure(&self, price: &PathPrice) -> [f64; 2] {
        [
            price.loss_events * price.rtt * price.rtt * (1.0 / SQUARE_ROOT_LAW),
            four_thirds_power(price.rtt * (1.0 / self.max_window)),
        ]
    }

    /// See [`Connection::respond`].
    #[inline(always)]
    pub(super) fn respond(&self, price: &PathPrice) -> Response {
        let PathPrice {
            loss,
            loss_events,
            random_events: events,
            rtt,
            ack_loss,
            ..
        } = *price;
        // Random events beyond the loss are marks. Several in a round trip count as one (RFC 3168).
        let random = if events < loss { events } else { loss };
        let is_marked = loss * (1.0 + 1e-9) < events;
        let heeded = 1.0 / (1.0 + (events - random) * (MIN_WINDOW * MIN_WINDOW / SQUARE_ROOT_LAW));
        let [free, capped] = self.exposure(price);
        let exposure = (free + capped).sqrt();
        let per_steady = 1.0 / (fitted::STEADY_LOSS.get() * fitted::STEADY_LOSS.get());
        let separate = 1.0 / (1.0 + loss * loss * per_steady);
        // A back-off takes a lost packet, however exposed the connection is.
        let (unbounded, most) = (loss_events * exposure, fitted::MAX_LOSS_EVENTS.get());
        let (exposed, bend, per_bound) = match most * loss < unbounded {
            true => (most * loss, 0.0, separate * most),
            false => (unbounded, separate / exposure, 0.0),
        };
        let per_drop = 1.0 / fitted::STEADY_DROPS.get();
        let even = (loss - random) * per_drop;
        let lost = ack_loss / (1.0 + ack_loss);
        let unheard = fitted::LOST_ACKS.get() * lost * lost * lost;
        let gap = self.gap(
            rtt,
            separate * exposed + (1.0 - separate) * even + random + unheard * ack_loss,
            (events - random) * heeded,
        );
        let (packets, per_rtt) = (1.0 / gap.time, 1.0 / rtt);
        let fall = gap.per_loss_event * packets;
        let (per_mark, steady) = (
            gap.per_mark * packets * heeded * heeded,
            (1.0 - separate) * per_drop,
        );
        let (per_random, per_loss) = match is_marked {
            true => (per_mark, fall - per_mark),
            false => (fall * (1.0 - steady), fall * steady),
        };
        let rate = packets * self.packet;
        let swing = rate * gap.limited * self.back_off.swing;
        Response {
            mix: TcpMix {
                rate,
                packets,
                second: rate * self.packet,
                stiffness: rate * per_rtt,
                rate_squared: rate * rate,
                swing_squared: swing * swing,
                exposure: rate * exposure,
                growth: rate * gap.law * self.back_off.regained,
                bunching: 0.0,
            },
            slopes: PathPrice {
                loss: per_loss
                    + fall
                        * (per_bound
                            + 2.0 * loss * per_steady * separate * separate * (even - exposed)),
                loss_events: fall * bend * (1.5 * free + capped),
                random_events: per_random,
                rtt: gap.per_rtt * packets
                    + fall * bend * loss_events * (free + 2.0 / 3.0 * capped) * per_rtt,
                base_rtt: 0.0,
                ack_loss: fall * unheard * (4.0 - 3.0 * lost),
            },
        }
    }
}

impl Connection {
    /// Its response to a price, whose round trip is positive.
    ///
    /// An overflow hits most connections once, however fast they send, so a slow one backs off more
    /// often for each packet. That *exposure* goes as the gap between its packets to the power 2/3,
    /// which the square-root law turns into a closed form. Steady overflow treats all packets alike.
    pub fn respond(&self, price: &PathPrice) -> Response {
        let loss_based = self.loss_based();
        match self.control.own_law() {
            None => loss_based.respond(price),
            Some(law) => {
                let [free, capped] = loss_based.exposure(price);
                law.respond(self, price, (free + capped).sqrt())
            }
        }
    }

    /// Its rate where it backs off for every packet that it loses, as when loss is random.
    pub fn rate_at_random_loss(&self, loss: f64, rtt: f64) -> f64 {
        self.packet / self.loss_based().gap(rtt, loss, 0.0).time
    }

    #[inline(always)]
    pub(super) fn loss_based(&self) -> LossBased {
        LossBased {
            packet: self.packet,
            max_window: self.max_window,
            back_off: self.control.back_off(),
        }
    }
}
