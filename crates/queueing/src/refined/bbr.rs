//! BBR version 1, which answers delay and heavy loss, and not single losses.
//!
//! It paces at the best delivery rate that it has lately seen, and keeps at most twice that rate
//! times its least round trip in flight (Cardwell and others, *BBR: Congestion-Based Congestion
//! Control*, 2016). Both limits scale with its own rate, so they fix a share of the bottleneck.

use super::{Connection, PathPrice, Response, TcpMix, fitted};

/// The gain of its pacing while it probes for bandwidth.
const PROBE_GAIN: f64 = 1.25;
/// Its window, over its rate times its least round trip.
const WINDOW_GAIN: f64 = 2.0;
/// The packets that its window holds beyond its estimate, and at least.
const MIN_WINDOW: f64 = 4.0;
/// The loss that a probe can no longer make up for: `-ln(1 / 1.25)`.
const FATAL_LOSS: f64 = 0.223;
/// The limits on its rate combine in this norm.
const CORNER: i32 = 6;

/// The tightest queue on the path of a BBR connection.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bottleneck {
    /// The most that it can carry.
    pub rate: f32,
    /// The BBR connections that cross it; at least 1.
    pub connections: f32,
    /// The `-ln(1 - loss)` that the path's links cause whatever their load.
    pub link_loss: f32,
    /// The most that connections which back off at each loss can take of a queue on the path, as a
    /// part of its rate. They keep that queue long.
    pub rivals: f32,
}

/// One limit on its rate, and how fast the log of that falls with the price that sets it.
struct Limit {
    rate: f64,
    slope: f64,
}

impl Bottleneck {
    /// What its window allows where all drain the queue together, so that each sees its true least round
    /// trip. Its rate `x` then solves `x rtt = k x least + extra`, and a longer round trip wins (Hock,
    /// Bless and Zitterbart, *Experimental Evaluation of BBR Congestion Control*, 2017). The gain `k` falls
    /// with its share of the link, to that of its probes: alone, it drains what it has queued.
    fn window_among_its_kind(&self, packet: f64, price: &PathPrice) -> Limit {
        let (rate, least) = (f64::from(self.rate), price.base_rtt);
        let gain = PROBE_GAIN + fitted::BBR_CROWD_GAIN.get();
        let extra = fitted::BBR_EXTRA.get() * MIN_WINDOW * packet
            + fitted::BBR_UNDRAINED.get() * least * rate / f64::from(self.connections);
        let (square, linear) = ((gain - PROBE_GAIN) * least / rate, price.rtt - gain * least);
        let root = (linear * linear + 4.0 * square * extra).sqrt();
        Limit {
            rate: if linear > 0.0 {
                2.0 * extra / (root + linear)
            } else {
                0.5 * (root - linear) / square
            },
            slope: 1.0 / root,
        }
    }

    /// What its window allows beside other kinds (after Ware, Mukerjee, Seshan and Sherry, *Modeling BBR's Interactions
    /// with Loss-Based Congestion Control*, 2019).
    ///
    /// With a gain `k`, its window holds the round trip to `k` times the least. Where others keep the
    /// queue longer, the least that it sees is what they leave as it drains: `1 - share` of the round
    /// trip. Then `k (1 - share) = 1`, however many connections there are of each kind.
    fn window_beside_rivals(&self, packet: f64, price: &PathPrice) -> Limit {
        let connections = f64::from(self.connections);
        // Each sees a better rate while the others pause, so a crowd overestimates its rate.
        let crowd = 1.0 - 1.0 / connections;
        let target = PROBE_GAIN + fitted::BBR_QUEUE.get() * crowd;
        let (fair, steepness) = (
            f64::from(self.rate) / connections,
            fitted::BBR_STEEPNESS.get(),
        );
        let short = fair * (target * price.base_rtt / price.rtt).powf(steepness);
        let extra = fitted::BBR_EXTRA.get() * MIN_WINDOW * packet / price.rtt;
        let rate = fair * (1.0 - 1.0 / WINDOW_GAIN) * fitted::BBR_SHARE.get() + short + extra;
        Limit {
            rate,
            slope: (steepness * short + extra) / (rate * price.rtt),
        }
    }

    /// What its window allows. Rivals count as far as they can take the share `1 / k` that it leaves them.
    fn window(&self, packet: f64, price: &PathPrice) -> Limit {
        let weight = WINDOW_GAIN * f64::from(self.rivals);
        if weight >= 1.0 {
            return self.window_beside_rivals(packet, price);
        }
        let alone = self.window_among_its_kind(packet, price);
        if weight <= 0.0 {
            return alone;
        }
        let beside = self.window_beside_rivals(packet, price);
        Limit {
            rate: alone.rate.powf(1.0 - weight) * beside.rate.powf(weight),
            slope: alone.slope + weight * (beside.slope - alone.slope),
        }
    }

    /// What its pacing allows. A probe wins the more, the less of the link it has, and its estimate
    /// stands still where the loss takes that back: the loss rises towards 20% as its share falls.
    fn pacing(&self, packet: f64, price: &PathPrice) -> Limit {
        let link_loss = f64::from(self.link_loss);
        let scale = fitted::BBR_LOSS.get();
        let overflow = (price.loss - link_loss).max(0.0) / scale;
        let probed = f64::from(self.rate) * (-overflow * overflow.sqrt()).exp()
            / (1.0 + (link_loss / FATAL_LOSS).powi(8));
        // It never sends less than a packet for each timeout.
        let rate = probed + packet / (1.0 + price.base_rtt);
        Limit {
            rate,
            slope: 1.5 * overflow.sqrt() / scale * probed / rate,
        }
    }

    /// The response of a connection with this [exposure](Connection::respond).
    #[cold]
    pub(super) fn respond(&self, own: &Connection, price: &PathPrice, exposure: f64) -> Response {
        let window = self.window(own.packet, price);
        let pacing = self.pacing(own.packet, price);
        let limits = [
            window.rate,
            pacing.rate,
            own.max_window * own.packet / price.rtt,
        ];
        let least = limits.into_iter().fold(f64::INFINITY, f64::min);
        let terms = limits.map(|limit| (least / limit).powi(CORNER));
        let sum: f64 = terms.iter().sum();
        let rate = least * sum.powf(-1.0 / f64::from(CORNER));
        let [by_window, by_pacing, by_cap] = terms.map(|term| term / sum);
        // All drain the queue together to find the least round trip, so those swings add in phase.
        let swing_squared =
            by_window * fitted::BBR_DRAIN_SWING.get().powi(2) * f64::from(self.connections);
        Response {
            mix: TcpMix {
                rate,
                packets: rate / own.packet,
                second: rate * own.packet,
                stiffness: rate / price.rtt,
                rate_squared: rate * rate,
                swing_squared: rate * rate * swing_squared,
                exposure: rate * exposure,
                growth: rate * fitted::BBR_GROWTH.get(),
                bunching: 0.0,
            },
            slopes: PathPrice {
                loss: by_pacing * pacing.slope,
                rtt: by_window * window.slope + by_cap / price.rtt,
                ..PathPrice::default()
            },
        }
    }
}
