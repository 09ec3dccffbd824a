//! What finite transfers do to the packets beside them.
//!
//! Their mean load is part of the queue's. Whenever their peak rates add up to more than the queue
//! has left, a backlog builds as in a fluid queue. If the *episode* lasts, the buffer fills, and the
//! transfers lose packets as long-lived connections would.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_SQRT_PI, PI};

use super::spread::{Spread, TAIL};
use super::{JitterCurve, Outcome, Queue, TailSum, fitted};
use crate::Congestion;
use crate::interface::{FULL_PACKET as PACKET, Loss};

/// Transfers count as at no more than this load, at which a buffer is as good as always full.
const MAX_LOAD: f64 = 0.995;
/// Timeouts keep the loss of any number of connections under about this.
const MAX_LOSS: f64 = 0.25;
/// In a queue whose mean is this part of its buffer, every slow start reaches the end.
const NEARLY_FULL: f64 = 0.75;

/// The transfers of one queue. Means are weighted by load.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transfers {
    /// Positive.
    pub load: f64,
    /// The mean rate of one that has its path to itself.
    pub peak: f64,
    /// The mean size.
    pub size: f64,
    /// The mean round trip, without the wait that they cause.
    pub rtt: f64,
    /// The steady capacity on which they would fare as they do; positive.
    pub capacity: f64,
}

/// The times at which transfers in other queues of an interface slow a queue's service.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Lapses {
    /// The part of the time.
    pub chance: f64,
    /// How long one lasts.
    pub length: f64,
    /// The part of its mean rate that the queue loses meanwhile.
    pub depth: f64,
}

/// What transfers add to a queue's [`Outcome`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Episodes {
    /// To the mean wait.
    pub wait: f64,
    /// The tail of the whole wait, in place of the outcome's.
    pub tail: TailSum,
    /// The whole jitter, in place of the outcome's.
    pub jitter: JitterCurve,
    /// To the loss of streams.
    pub stream_loss: Loss,
    /// To the loss of the transfers, which send most while the queue is congested.
    pub transfer_loss: f64,
    /// The least that is added to it, beside long-lived connections. Their equal shares allow for it.
    pub overshoot_loss: f64,
    /// To their mean wait, on top of `wait`.
    pub transfer_wait: f64,
    /// To the `-ln(1 - loss)` of long-lived connections.
    pub tcp_loss: f64,
    /// To their [idling](Outcome::idling).
    pub idling: f64,
}

impl Transfers {
    fn utilization(&self) -> f64 {
        (self.load / self.capacity).min(MAX_LOAD)
    }

    /// How many fit at their peak rate.
    fn servers(&self) -> f64 {
        (self.capacity / self.peak).max(1.0)
    }

    /// The part of the time for which they keep a backlog. An arrival waits with Erlang's chance `C`,
    /// and they ask for more than the capacity with the chance `C` times the load: it lies between.
    pub fn congestion(&self) -> f64 {
        let utilization = self.utilization();
        erlang_c(self.servers(), utilization) * utilization.sqrt()
    }

    /// The length of an episode: the busy period of processor sharing.
    pub fn episode_length(&self) -> f64 {
        self.size / (self.capacity * (1.0 - self.utilization()))
    }

    /// What they ask for at a busy moment, beyond their mean: their demand is shot noise.
    pub fn surge(&self) -> f64 {
        fitted::TRANSFER_SURGE.get() * (self.load * self.peak).sqrt()
    }

    /// The mean backlog of an episode, were the buffer endless. The tail of the M/G/infinity fluid
    /// queue falls on the scale `size / (1 - load)` (Kosten 1974).
    fn backlog(&self) -> f64 {
        fitted::TRANSFER_BACKLOG.get() * self.size / (1.0 - self.utilization())
    }

    /// The mean and the variance of their number in an episode, as in M/M/k.
    fn in_progress(&self) -> (f64, f64) {
        let excess = self.utilization() / (1.0 - self.utilization());
        (self.servers() + excess, excess * (1.0 + excess))
    }

    /// Their loss in a full queue, when their windows share a `pipe` of this many bits: that of the
    /// square-root law, and what each one's slow start overshoots.
    fn loss(&self, pipe: f64) -> f64 {
        let (count, variance) = self.in_progress();
        let steady = (count * count + variance) * (PACKET / pipe).powi(2);
        let loss = fitted::TRANSFER_LOSS.get() * steady + self.overshoot(pipe / count);
        loss / (1.0 + loss / MAX_LOSS)
    }

    /// The part of a transfer that its slow start loses in a full queue, which leaves it this window.
    fn overshoot(&self, window: f64) -> f64 {
        fitted::TRANSFER_OVERSHOOT.get() * (window * PACKET).sqrt() / (self.size + window)
    }
}

/// A buffer in an episode. Its backlog is exponential, and cut off at the sawtooth of a full queue.
struct Backlog {
    mean: f64,
    square: f64,
    /// The chance that it is full.
    full: f64,
}

impl Backlog {
    fn new(scale: f64, top: f64) -> Self {
        let (filling, full) = (-(-top / scale).exp_m1(), (-top / scale).exp());
        Self {
            mean: scale * filling,
            square: (2.0 * scale * (scale * filling - top * full)).clamp(0.0, top * top),
            full,
        }
    }
}

impl Queue {
    /// What its `own` transfers, and the `lapses` that others cause, add to its outcome.
    pub fn episodes(
        &self,
        state: &Congestion,
        own: Option<&Transfers>,
        lapses: &Lapses,
    ) -> Episodes {
        let outcome = self.outcome(state);
        let mut wait = Spread {
            mean: outcome.wait,
            variance: outcome.tail.0[0],
            p99: outcome.wait + outcome.tail.reach(),
        };
        let mut episodes = Episodes {
            jitter: outcome.jitter,
            ..Episodes::default()
        };
        let buffer = self.waiting(state).buffer * (1.0 - self.policing());
        self.add_lapses(state, lapses, buffer, &mut wait, &mut episodes);
        if let Some(own) = own {
            self.add_transfers(state, (own, lapses), &outcome, &mut wait, &mut episodes);
        }
        Episodes {
            wait: wait.mean - outcome.wait,
            tail: wait.tail(),
            ..episodes
        }
    }

    fn add_transfers(
        &self,
        state: &Congestion,
        (own, lapses): (&Transfers, &Lapses),
        outcome: &Outcome,
        wait: &mut Spread,
        episodes: &mut Episodes,
    ) {
        let (chance, queued) = (own.congestion(), 1.0 - self.policing());
        let buffer = self.waiting(state).buffer * queued;
        let bucket = (self.bucket(state)).map_or(0.0, |bucket| self.policing() * bucket.buffer);
        // The other queues tend to be busy at the same times.
        let slowest = self.rate * (1.0 - lapses.depth);
        let rate = 1.0
            / lerp(
                1.0 / self.rate,
                1.0 / slowest,
                fitted::TRANSFER_TOGETHER.get(),
            );
        let pipe = (rate * own.rtt + buffer).max(PACKET);
        let sawtooth = fitted::TRANSFER_SAWTOOTH.get() * pipe / own.in_progress().0.sqrt();
        let backlog = Backlog::new(own.backlog(), buffer * buffer / (buffer + sawtooth));
        let loss = backlog.full * (-bucket / own.backlog()).exp() * own.loss(pipe);
        // An episode has the whole capacity, and so more than its share of their packets.
        let met = (chance / own.utilization()).min(1.0);
        let added = (backlog.mean / rate - outcome.wait).max(0.0);
        let bursts = self.behind_batches(
            (own.load, fitted::TRANSFER_BURST.get() * PACKET),
            (buffer + bucket).min(self.waiting(state).buffer),
            outcome.wait,
        );
        let longest = buffer.min(own.backlog() * (chance / TAIL).max(1.0).ln()) / slowest;
        let mean = wait.mean + chance * added + (1.0 - chance) * bursts.mean;
        *wait = Spread {
            mean,
            variance: wait.variance
                + bursts.variance
                + chance * (backlog.square - chance * backlog.mean.powi(2)).max(0.0)
                    / (rate * rate),
            p99: (wait.p99.hypot(bursts.p99)).max(longest).max(mean),
        };
        episodes.transfer_wait = (met - chance) * (added - bursts.mean).max(0.0);
        let beyond = |loss: f64| (loss + (-outcome.loss.of(PACKET)).exp_m1()).max(0.0);
        let stream_loss = beyond(fitted::TRANSFER_STREAM_LOSS.get() * chance * loss);
        episodes.stream_loss = self.overflow_by_size(stream_loss);
        episodes.transfer_loss = if self.marks() {
            0.0
        } else {
            beyond(met * loss)
        };
        let fullness = outcome.wait * self.scheduled / buffer.max(PACKET);
        episodes.overshoot_loss = self.overshoot_beside_connections(own, state.fill * fullness);
        // Until it is full, a backlog drifts, and moves by chance with every packet.
        let drift = (1.0 - backlog.full) * (own.load * own.peak.min(rate)).sqrt() / rate;
        let diffusion = (1.0 - backlog.full) * PACKET / rate;
        let moving = JitterCurve::moving(diffusion, fitted::TRANSFER_DRIFT.get() * drift)
            .limited(FRAC_2_SQRT_PI * buffer.min(own.backlog()) / rate)
            .scaled(chance * fitted::TRANSFER_JITTER.get());
        let calm = fitted::TRANSFER_CALM_JITTER.get() * (1.0 - chance) * bursts.mean;
        // The outcome's jitter is that of the times between episodes, unless a queue stands for good.
        let between = lerp(
            1.0 - chance,
            1.0,
            state
                .fill
                .max(1.0 - own.load / self.traffic.offered)
                .clamp(0.0, 1.0),
        );
        // That of a standing queue already has their packets in it.
        let added = moving.plus(&JitterCurve::forgetting(calm, bursts.mean));
        episodes.jitter =
            (outcome.jitter.scaled(between)).plus(&added.scaled(1.0 - self.tcp_say() * state.fill));
    }

    /// Where long-lived connections keep the queue at this part of its buffer, slow starts overshoot.
    fn overshoot_beside_connections(&self, own: &Transfers, fullness: f64) -> f64 {
        if self.tcp.rate <= 0.0 || self.marks() {
            return 0.0;
        }
        let window = own.peak.min(self.tcp.rate_squared / self.tcp.rate) * own.rtt;
        let reached = (fullness / NEARLY_FULL).powi(2).min(1.0);
        self.tcp_say() * reached * own.overshoot(window).min(MAX_LOSS)
    }

    /// While the service lapses a standing queue takes longer to drain, and streams may build one.
    fn add_lapses(
        &self,
        state: &Congestion,
        lapses: &Lapses,
        buffer: f64,
        wait: &mut Spread,
        episodes: &mut Episodes,
    ) {
        let slowest = self.rate * (1.0 - lapses.depth);
        let longest = lapses.length * (lapses.chance / TAIL).max(1.0).ln();
        let standing = self.tcp_say() * state.fill;
        let slowed = (wait.p99 * lapses.depth / (1.0 - lapses.depth)).min(longest);
        wait.p99 += standing * slowed;
        wait.variance += standing * (slowed / 4.0).powi(2);
        if self.tcp.rate > 0.0 {
            // Windows are slow to take up what comes back, unless the buffer has stored it.
            let rtt = self.tcp.rate / self.tcp.stiffness;
            let unbuffered = (1.0 - wait.mean / rtt).max(0.0).powi(2);
            let connections = (self.tcp.rate.powi(2) / self.tcp.rate_squared).max(1.0);
            let felt = standing * lapses.depth * slowed / (slowed + rtt);
            episodes.idling = fitted::LAPSE_IDLING.get() * felt * unbuffered / connections.sqrt();
            episodes.tcp_loss = fitted::LAPSE_LOSS.get() * felt;
        }
        let streams = self.streams.rate - self.streams.transfers;
        if streams > slowest {
            let room = (buffer / slowest).min(lapses.length * (1.0 - slowest / streams));
            let backlog = Spread::sometimes_uniform(lapses.chance, (room - wait.mean).max(0.0));
            wait.p99 = wait.p99.max(wait.mean + backlog.p99.max(backlog.mean));
            wait.mean += backlog.mean;
            wait.variance += backlog.variance;
        }
    }
}

fn lerp(from: f64, to: f64, part: f64) -> f64 {
    from + part * (to - from)
}

/// Erlang's C formula for a real number of servers, in Halfin and Whitt's form.
pub(super) fn erlang_c(servers: f64, utilization: f64) -> f64 {
    let margin = (2.0 * servers * (utilization - 1.0 - utilization.ln()))
        .max(0.0)
        .sqrt();
    if margin > 30.0 {
        return 0.0;
    }
    let below = 0.5 * libm::erfc(-margin * FRAC_1_SQRT_2);
    let density = (-0.5 * margin * margin).exp() / (2.0 * PI).sqrt();
    density / (density + (1.0 - utilization) * servers.sqrt() * below)
}
