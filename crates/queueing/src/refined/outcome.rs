//! How packets fare in a settled queue: the spread of their wait, and their jitter.

use super::spread::{NORMAL_P99, Spread, TAIL};
use super::stage::Stage;
use super::tcp::SQUARE_ROOT_LAW;
use super::traffic::Traffic;
use super::{JitterCurve, Queue, TailSum, fitted};
use crate::Congestion;
use crate::interface::Loss;

/// The mean difference of two normal draws, in standard deviations.
const NORMAL_DIFFERENCE: f64 = std::f64::consts::FRAC_2_SQRT_PI;

/// How packets fare in a queue.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Outcome {
    /// The loss of streams and ACKs.
    pub loss: Loss,
    /// The same for TCP.
    pub tcp_loss: f64,
    /// The part of that which takes packets at random.
    pub random_loss: f64,
    /// The mean wait of a packet of the mean size.
    pub wait: f64,
    /// The part of `wait` that is proportional to a packet's size, for each bit. It is negative where
    /// small packets catch up with large ones.
    pub wait_per_bit: f64,
    /// The mean size of its packets.
    pub mean_packet: f64,
    /// Its terms in the 99th percentile of a path.
    pub tail: TailSum,
    /// Its term in the jitter of a path.
    pub jitter: JitterCurve,
    /// The rate that its connections lose to the times at which it runs empty, over the rate they keep.
    pub idling: f64,
}

/// The jitter of a wait that is zero or uniform up to `longest`, and forgets its past over `memory`.
fn uniform_jitter(wait: &Spread, longest: f64, memory: f64) -> JitterCurve {
    let limit = if longest > 0.0 {
        2.0 * wait.mean * (1.0 - 4.0 / 3.0 * wait.mean / longest)
    } else {
        0.0
    };
    JitterCurve::forgetting(limit, memory)
}

impl Queue {
    /// How packets fare in this state.
    pub fn outcome(&self, state: &Congestion) -> Outcome {
        let state = &state.complementary();
        let stage = self.waiting(state);
        let open = stage.open_loop();
        let (spread, jitter) = self.with_standing(&stage, open.spread(), open.jitter());
        let sampling = self.sampling_variance(&stage, spread.mean);
        let batches = self.behind_policed_tcp(&stage, state, spread.mean);
        let reach = ((spread.p99 - spread.mean).max(0.0))
            .hypot((batches.p99 - batches.mean).max(0.0))
            .hypot(NORMAL_P99 * sampling.sqrt());
        let spread = Spread {
            mean: spread.mean + batches.mean,
            p99: spread.mean + batches.mean + reach,
            variance: spread.variance + sampling + batches.variance,
        };
        let around = &self.cross_traffic;
        let block = Spread::sometimes_uniform(around.blocked, around.longest_block);
        let jitter = jitter
            .plus(&JitterCurve::forgetting(
                batches.variance.sqrt(),
                batches.mean,
            ))
            .plus(&JitterCurve::forgetting(
                NORMAL_DIFFERENCE * (sampling / fitted::FULL_VARIANCE.get()).sqrt(),
                spread.mean,
            ))
            .plus(&uniform_jitter(
                &block,
                around.longest_block,
                0.1 * around.longest_block,
            ));
        let price = self.price(state);
        Outcome {
            loss: price.loss,
            random_loss: price.random_loss,
            tcp_loss: price.tcp_loss,
            wait: spread.mean + self.scheduling_wait(),
            // No packet's wait falls below zero.
            wait_per_bit: around
                .stretch
                .min((spread.mean + self.scheduling_wait()) / self.traffic.mean_packet)
                - self.catching_up_per_bit(spread.mean),
            mean_packet: self.traffic.mean_packet,
            tail: spread.tail().plus(block.tail()),
            jitter,
            idling: self.idling(&stage, state, price.tcp_loss - price.random_loss),
        }
    }

    /// The open-loop wait and jitter, giving way to those of TCP's standing queue as that grows longer.
    fn with_standing(
        &self,
        stage: &Stage,
        open: Spread,
        jitter: JitterCurve,
    ) -> (Spread, JitterCurve) {
        let Some(standing) = stage.standing().filter(|standing| standing.wait() > 0.0) else {
            return (open, jitter);
        };
        let wait = self.tcp_say() * standing.wait();
        // A shorter one has no effect on the fixed point, which therefore leaves its length open.
        let weight = 1.0 - (open.mean / wait.max(f64::MIN_POSITIVE)).min(1.0).powi(4);
        let (mean, blend) = (
            open.mean.max(wait),
            open.towards(&standing.spread(), weight),
        );
        let standing_jitter = standing.jitter(stage.rate, &stage.noise, &self.tcp);
        (
            Spread {
                mean,
                p99: blend.p99.max(mean),
                ..blend
            },
            JitterCurve::mixture(&[(1.0 - weight, jitter), (weight, standing_jitter)]),
        )
    }

    /// What TCP at this `rate` adds to a `wait` by sending a `batch` of bits back to back, as in a
    /// queue with batch arrivals.
    pub(super) fn behind_batches(
        &self,
        (rate, batch): (f64, f64),
        buffer: f64,
        wait: f64,
    ) -> Spread {
        let load = (rate / self.scheduled).min(1.0);
        // Its ACKs space the batches out, so that the wait stays finite at full load.
        let backlog = batch / (2.0 * (1.0 - 0.8 * load));
        let room = (buffer / self.scheduled - wait).max(0.0);
        let scale = (backlog / self.scheduled).min(0.5 * room);
        Spread {
            mean: load * scale,
            variance: load * (2.0 - load) * scale * scale,
            p99: (scale * (load / TAIL).max(1.0).ln()).min(room),
        }
    }

    /// A policer does not space packets out as a queue does, so ACKs release them in batches.
    fn behind_policed_tcp(&self, stage: &Stage, state: &Congestion, wait: f64) -> Spread {
        let rate = self.policing() * state.fill * self.tcp.rate.min(self.rate);
        if rate <= 0.0 {
            return Spread::default();
        }
        let batch = fitted::POLICED_BURST.get() * self.tcp.second / self.tcp.rate;
        self.behind_batches((rate, batch), stage.buffer, wait)
    }

    fn idling(&self, stage: &Stage, state: &Congestion, overflow: f64) -> f64 {
        if self.tcp.rate <= 0.0 {
            return 0.0;
        }
        // The part of their back-offs that this queue causes, by the square-root law.
        let window = self.tcp.rate_squared / self.tcp.stiffness * self.tcp.rate / self.tcp.second;
        let limits = (overflow * window * window / SQUARE_ROOT_LAW).min(1.0);
        let shortfall = |stage: &Stage| stage.standing().map_or(0.0, |it| it.shortfall(limits));
        let policed = self.bucket(state).as_ref().map_or(0.0, shortfall);
        self.tcp_say() * (shortfall(stage) + self.policing() * policed) * self.stiffness
            / (self.tcp.rate + self.acks)
    }

    /// The variance of the wait behind a given number of packets: their sizes differ, and the
    /// service lapses. It shows where the buffer, not the load, sets that number.
    fn sampling_variance(&self, stage: &Stage, wait: f64) -> f64 {
        let Traffic {
            offered,
            mean_packet,
            work,
            ..
        } = &self.traffic;
        if *offered <= 0.0 || stage.buffer <= 0.0 {
            return 0.0;
        }
        // A buffer that counts bytes holds the same work whatever the sizes.
        let sizes = (1.0 - self.buffer.by_size)
            * (work.second() / offered - mean_packet).max(0.0)
            * wait
            * stage.rate;
        let fullness =
            (2.0 * wait * stage.rate / stage.buffer).min(1.0) * stage.state.load.min(1.0);
        fitted::FULL_VARIANCE.get()
            * fullness
            * (sizes + self.cross_traffic.interference.over(wait))
            / (stage.rate * stage.rate)
    }
}
