//! The rate of a long-lived connection under a given loss and round trip.

use wide::{CmpLt, f64x4};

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

/// The connections that are worked out together, one in each lane of a vector.
pub const SIMD_WIDTH: usize = 4;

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
fn four_thirds_power(x: f64x4) -> f64x4 {
    // A third of the exponent gives `x^(-1/3)` to within 4%, and Newton's method needs no division.
    let mut root = f64x4::new(
        x.to_array()
            .map(|x| f64::from_bits(0x553e_f0ff_289d_d796 - x.to_bits() / 3)),
    );
    for _ in 0..2 {
        root *= 4.0 / 3.0 - x * (1.0 / 3.0) * root * (root * root);
    }
    (x * root) * (x * root)
}

/// The time between a connection's packets, and its slopes.
struct Gap {
    time: f64x4,
    per_loss_event: f64x4,
    per_mark: f64x4,
    per_rtt: f64x4,
    /// How far loss, and not its largest window, limits it: from 0 to 1.
    limited: f64x4,
    /// The square of its window times the back-offs for each packet.
    law: f64x4,
}

/// Connections side by side.
struct Lanes {
    rtt: f64x4,
    per_rtt: f64x4,
    /// One over the largest window.
    per_window: f64x4,
    /// See [`BackOff::inverse_cubic_law`](super::control::BackOff::inverse_cubic_law).
    cubic: f64x4,
}

impl Lanes {
    #[inline(always)]
    fn new(connections: &[Connection; SIMD_WIDTH], rtt: f64x4) -> Self {
        let own = |field: fn(&Connection) -> f64| f64x4::new(connections.each_ref().map(field));
        Self {
            rtt,
            per_rtt: 1.0 / rtt,
            per_window: 1.0 / own(|own| own.max_window),
            cubic: own(|own| own.control.back_off().inverse_cubic_law),
        }
    }

    /// The response function, for this many back-offs a packet from drops, and from marks, which
    /// cause no timeouts.
    #[inline(always)]
    fn gap(&self, drops: f64x4, marks: f64x4) -> Gap {
        let loss_events = drops + marks;
        let Self {
            rtt,
            per_rtt,
            per_window,
            cubic,
        } = *self;
        let (reno_law, cubic_law) = (
            f64x4::splat(1.0 / SQUARE_ROOT_LAW),
            ((loss_events + f64::MIN_POSITIVE) * per_rtt).sqrt() * per_rtt * cubic,
        );
        let is_cubic = cubic_law.cmp_lt(reno_law);
        let (law, bend) = (
            is_cubic.blend(cubic_law, reno_law),
            is_cubic.blend(f64x4::splat(0.5), f64x4::ZERO),
        );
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
        let by_window = is_cubic.blend(per_inverse * (1.0 + bend) * inverse * per_rtt, f64x4::ZERO);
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
}

impl Connection {
    /// Its response to a price, whose round trip is positive.
    ///
    /// An overflow hits most connections once, however fast they send, so a slow one backs off more
    /// often for each packet. That *exposure* goes as the gap between its packets to the power 2/3,
    /// which the square-root law turns into a closed form. Steady overflow treats all packets alike.
    pub fn respond(&self, price: &PathPrice) -> Response {
        Self::respond_together(&[*self; SIMD_WIDTH], &[*price; SIMD_WIDTH])[0]
    }

    /// Its rate where it backs off for every packet that it loses, as when loss is random.
    pub fn rate_at_random_loss(&self, loss: f64, rtt: f64) -> f64 {
        let lanes = Lanes::new(&[*self; SIMD_WIDTH], f64x4::splat(rtt));
        self.packet / lanes.gap(f64x4::splat(loss), f64x4::ZERO).time.to_array()[0]
    }

    /// The responses of several connections, each to its own price, in the time of about one.
    #[inline(always)]
    pub fn respond_together(
        connections: &[Self; SIMD_WIDTH],
        prices: &[PathPrice; SIMD_WIDTH],
    ) -> [Response; SIMD_WIDTH] {
        let own = |field: fn(&Self) -> f64| f64x4::new(connections.each_ref().map(field));
        let price = |field: fn(&PathPrice) -> f64| f64x4::new(prices.each_ref().map(field));
        let (loss, loss_events, rtt, ack_loss) = (
            price(|price| price.loss),
            price(|price| price.loss_events),
            price(|price| price.rtt),
            price(|price| price.ack_loss),
        );
        // Random events beyond the loss are marks. Several in a round trip count as one (RFC 3168).
        let events = price(|price| price.random_events);
        let (random, is_marked) = (events.min(loss), (loss * (1.0 + 1e-9)).cmp_lt(events));
        let heeded = 1.0 / (1.0 + (events - random) * (MIN_WINDOW * MIN_WINDOW / SQUARE_ROOT_LAW));
        let lanes = Lanes::new(connections, rtt);
        let (free, capped) = (
            loss_events * rtt * rtt * (1.0 / SQUARE_ROOT_LAW),
            four_thirds_power(rtt * lanes.per_window),
        );
        let exposure = (free + capped).sqrt();
        let per_steady = 1.0 / (fitted::STEADY_LOSS.get() * fitted::STEADY_LOSS.get());
        let separate = 1.0 / (1.0 + loss * loss * per_steady);
        // A back-off takes a lost packet, however exposed the connection is.
        let (unbounded, most) = (loss_events * exposure, fitted::MAX_LOSS_EVENTS.get());
        let is_bounded = (most * loss).cmp_lt(unbounded);
        let per_drop = 1.0 / fitted::STEADY_DROPS.get();
        let (exposed, even) = (
            is_bounded.blend(most * loss, unbounded),
            (loss - random) * per_drop,
        );
        let lost = ack_loss / (1.0 + ack_loss);
        let unheard = fitted::LOST_ACKS.get() * lost * lost * lost;
        let gap = lanes.gap(
            separate * exposed + (1.0 - separate) * even + random + unheard * ack_loss,
            (events - random) * heeded,
        );
        let packets = 1.0 / gap.time;
        let fall = gap.per_loss_event * packets;
        let bend = is_bounded.blend(f64x4::ZERO, separate / exposure);
        let per_mark = gap.per_mark * packets * heeded * heeded;
        let [per_random, per_loss, per_loss_event, per_rtt, per_ack_loss] = [
            is_marked.blend(per_mark, fall * (1.0 - (1.0 - separate) * per_drop)),
            is_marked.blend(fall - per_mark, fall * (1.0 - separate) * per_drop)
                + fall
                    * (is_bounded.blend(separate * most, f64x4::ZERO)
                        + 2.0 * loss * per_steady * separate * separate * (even - exposed)),
            fall * bend * (1.5 * free + capped),
            gap.per_rtt * packets
                + fall * bend * loss_events * (free + 2.0 / 3.0 * capped) * lanes.per_rtt,
            fall * unheard * (4.0 - 3.0 * lost),
        ]
        .map(f64x4::to_array);
        let packet = own(|own| own.packet);
        let rate = packets * packet;
        let swing = rate * gap.limited * own(|own| own.control.back_off().swing);
        // Between two back-offs a window wins back the part `2 (1 - beta) / (1 + beta)` of its mean.
        let beta = own(|own| own.control.back_off().beta);
        let growth = gap.law * 2.0 * (1.0 - beta) / (1.0 + beta);
        let mix = [
            rate,
            packets,
            rate * packet,
            rate * lanes.per_rtt,
            rate * rate,
            swing * swing,
            rate * exposure,
            rate * growth,
            f64x4::ZERO,
        ]
        .map(f64x4::to_array);
        let backing_off = |lane: usize| Response {
            mix: TcpMix::from(mix.map(|sums| sums[lane])),
            slopes: PathPrice {
                loss: per_loss[lane],
                loss_events: per_loss_event[lane],
                random_events: per_random[lane],
                rtt: per_rtt[lane],
                base_rtt: 0.0,
                ack_loss: per_ack_loss[lane],
            },
        };
        std::array::from_fn(|lane| {
            let (own, exposure) = (&connections[lane], exposure.to_array()[lane]);
            (own.control.own_response(own, &prices[lane], exposure))
                .unwrap_or_else(|| backing_off(lane))
        })
    }
}
