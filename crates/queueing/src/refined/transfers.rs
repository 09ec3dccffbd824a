//! What finite transfers do to the packets beside them.
//!
//! Their mean load is part of the queue's. Whenever their peak rates add up to more than the queue
//! has left, a backlog builds as in a fluid queue. If the *episode* lasts, the buffer fills, and the
//! transfers lose packets as long-lived connections would.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_SQRT_PI, PI};

use super::filling::{Filling, Pipe};
use super::spread::{Spread, TAIL};
use super::{JitterCurve, Outcome, Queue, TailSum, fitted};
use crate::Congestion;
use crate::interface::{FULL_PACKET as PACKET, Loss};

/// Transfers count as at no more than this load, at which a buffer is as good as always full.
const MAX_LOAD: f64 = 0.995;
/// Timeouts keep the loss of any number of connections under about this.
pub(super) const MAX_LOSS: f64 = 0.25;
/// No class loses more than this in episodes, so that its figures stay finite.
const SHUT_OUT: f64 = 0.99;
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
    /// The part of its traffic that its conditional policer drops, beyond what it does at mean rates.
    pub policed: f64,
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
    /// The part by which drop precedence lengthens the time that its transfers wait for others. It
    /// is negative for the colours that are dropped last.
    pub precedence: f64,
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

    /// The part of their packets that meet an episode. It has the whole capacity, and so more than
    /// its share of them.
    pub(super) fn met(&self) -> f64 {
        (self.congestion() / self.utilization()).min(1.0)
    }

    /// The time that a bit waits for other transfers, as in M/M/k.
    pub(super) fn waiting(&self) -> f64 {
        let utilization = self.utilization();
        erlang_c(self.servers(), utilization) / (self.capacity * (1.0 - utilization))
    }

    /// The mean of the rate that they take of the last `part` of their capacity, less what their mean
    /// load takes of it. As in M/M/k, they have it all with Erlang's chance, and are otherwise Poisson in number.
    pub fn encroachment(&self, part: f64) -> f64 {
        let level = (self.capacity - part).max(0.0);
        let load = self.utilization() * self.capacity;
        let peak = self.capacity / self.servers();
        let full = erlang_c(self.servers(), self.utilization());
        let calm = poisson_mean(load / peak, self.servers(), |busy| {
            (busy * peak - level).max(0.0)
        });
        let taken = full * (self.capacity - level) + (1.0 - full) * calm;
        (taken - (load - level).max(0.0)).max(0.0)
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
    pub(super) fn backlog(&self) -> f64 {
        fitted::TRANSFER_BACKLOG.get() * self.size / (1.0 - self.utilization())
    }

    /// The mean and the variance of their number in an episode, as in M/M/k.
    pub(super) fn in_progress(&self) -> (f64, f64) {
        let excess = self.utilization() / (1.0 - self.utilization());
        (self.servers() + excess, excess * (1.0 + excess))
    }

    /// Their loss in a full queue, when their windows share a `pipe` of this many bits: that of the
    /// square-root law, and what each one's slow start overshoots.
    pub(super) fn loss(&self, pipe: f64) -> f64 {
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

impl Queue {
    /// What its `own` transfers, and the `lapses` that others cause, add to its outcome. Under
    /// WRED it is one of these `colours`.
    pub fn episodes(
        &self,
        colours: &[Self],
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
            let met = (own, lapses, colours);
            self.add_transfers(state, met, &outcome, &mut wait, &mut episodes);
        }
        if lapses.policed > 0.0 {
            let loss = self.policed_by_size(-(-lapses.policed.min(SHUT_OUT)).ln_1p());
            episodes.stream_loss = episodes.stream_loss.plus(loss, 1.0);
            episodes.transfer_loss = episodes.transfer_loss.max(lapses.policed.min(MAX_LOSS));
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
        (own, lapses, colours): (&Transfers, &Lapses, &[Self]),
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
        let path = rate * own.rtt;
        let filling = Filling::on_ramps(self, colours, own, path, bucket)
            .unwrap_or_else(|| Filling::at_tail(self, own, Pipe { path, buffer }, bucket));
        let backlog = filling.backlog;
        let added = (backlog.mean / rate - outcome.wait).max(0.0);
        let bursts = self.behind_batches(
            (own.load, fitted::TRANSFER_BURST.get() * PACKET),
            (buffer + bucket).min(self.waiting(state).buffer),
            outcome.wait,
        );
        let longest = filling.longest / slowest;
        let mean = wait.mean + chance * added + (1.0 - chance) * bursts.mean;
        *wait = Spread {
            mean,
            variance: wait.variance
                + bursts.variance
                + chance * (backlog.square - chance * backlog.mean.powi(2)).max(0.0)
                    / (rate * rate),
            p99: (wait.p99.hypot(bursts.p99)).max(longest).max(mean),
        };
        episodes.transfer_wait = (own.met() - chance) * (added - bursts.mean).max(0.0);
        let beyond = |loss: f64| (loss + (-outcome.loss.of(PACKET)).exp_m1()).max(0.0);
        let stream_loss = beyond(filling.stream_loss).min(SHUT_OUT);
        episodes.stream_loss = self.overflow_by_size(-(-stream_loss).ln_1p());
        episodes.precedence = filling.precedence;
        episodes.transfer_loss = if self.marks() {
            0.0
        } else {
            beyond(filling.transfer_loss)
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

/// The mean `value` of a Poisson number that is under a real `limit`, which is above its `mean`.
fn poisson_mean(mean: f64, limit: f64, value: impl Fn(f64) -> f64) -> f64 {
    // Eight deviations each way, at about eight points in each.
    let stride = (mean.sqrt() / 8.0).ceil().max(1.0);
    let (mut sum, mut all) = (0.0, 0.0);
    for number in (-64..=64).map(|step| mean.floor() + stride * f64::from(step)) {
        if (0.0..limit).contains(&number) {
            // Stirling's form keeps the logarithm exact for large means.
            let log_chance = match number {
                0.0 => -mean,
                _ => {
                    number * ((mean - number) / number).ln_1p() + (number - mean)
                        - 0.5 * (2.0 * PI * number).ln()
                        - 1.0 / (12.0 * number)
                }
            };
            let weight = log_chance.exp() * ((limit - number) / stride).min(1.0);
            (sum, all) = (sum + weight * value(number), all + weight);
        }
    }
    sum / all.max(f64::MIN_POSITIVE)
}
