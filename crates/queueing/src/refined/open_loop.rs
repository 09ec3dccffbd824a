//! A queue whose arrivals ignore its state: the burst scale and the packet scale together.
//!
//! While the fluid of the bursts is empty or full, packets queue at the mean rate of that state.

use super::bursts::Fluid;

use super::jitter::JitterCurve;
use super::packets::{Backlog, PacketQueue};
use super::spread::{Spread, TAIL};
use super::truncated;

/// The queue while its bursts leave it empty, in between, or full.
#[derive(Clone, Copy, Debug)]
pub(super) struct OpenLoop<'a> {
    /// With no bursts to speak of, this is the whole queue.
    calm: PacketQueue<'a>,
    burst: Option<Burst<'a>>,
    pub(super) loss: f64,
    /// The part of `loss` that is due to bursts.
    pub(super) burst_loss: f64,
}

#[derive(Clone, Copy, Debug)]
struct Burst<'a> {
    /// The parts of the admitted packets that find the fluid empty, in between and full.
    weights: [f64; 3],
    between: Backlog,
    full: PacketQueue<'a>,
}

impl<'a> OpenLoop<'a> {
    /// `own` is the part of the bursts that are this queue's arrivals, not lapses in its service.
    #[inline]
    pub(super) fn new(queue: PacketQueue<'a>, own: f64) -> Self {
        let Some(fluid) = Fluid::new(
            queue.work,
            queue.rate * (1.0 - queue.load),
            queue.buffer,
            queue.work.third / queue.second.max(f64::MIN_POSITIVE),
        ) else {
            return Self {
                calm: queue.within_reach(),
                burst: None,
                loss: queue.loss(),
                burst_loss: 0.0,
            };
        };
        let calm = PacketQueue {
            load: (1.0 - fluid.spare / queue.rate).max(0.0),
            ..queue
        };
        let full = PacketQueue {
            load: 1.0 + fluid.excess / queue.rate,
            ..queue
        };
        let seen = |state: &PacketQueue| own * state.load / queue.load + (1.0 - own);
        // What a lapse in the service costs is borne by the queue's own arrivals alone.
        let borne = (full.load / (queue.load * seen(&full))).max(1.0);
        let (calm_loss, full_loss) = (calm.loss(), (borne * full.loss()).min(1.0));
        let (calm_arrivals, full_arrivals) = (fluid.empty * seen(&calm), fluid.full * seen(&full));
        let loss = calm_arrivals * calm_loss + full_arrivals * full_loss;
        let overloaded_between = fluid.overloaded - fluid.full;
        let between =
            overloaded_between * seen(&full) + (fluid.between - overloaded_between) * seen(&calm);
        let weights = [
            calm_arrivals * (1.0 - calm_loss),
            between.max(0.0),
            full_arrivals * (1.0 - full_loss),
        ];
        let admitted: f64 = weights.iter().sum();
        // The states' parts are approximate, and can add up to more than all that arrives.
        let arrivals = (admitted + loss).max(1.0);
        let burst = Burst {
            weights: weights.map(|weight| weight / admitted),
            between: Backlog {
                busy: 1.0,
                decay: fluid.decay,
            },
            full,
        };
        Self {
            calm,
            burst: Some(burst),
            loss: (loss / arrivals).max(0.0),
            burst_loss: full_arrivals * full_loss / arrivals,
        }
    }

    /// The time in which the queue would empty its whole buffer.
    #[inline]
    fn depth(&self) -> f64 {
        self.calm.buffer / self.calm.rate
    }

    #[inline]
    fn states(&self, backlog: impl Fn(&PacketQueue<'a>) -> Backlog) -> [(f64, Backlog); 3] {
        let none = (
            0.0,
            Backlog {
                busy: 0.0,
                decay: f64::INFINITY,
            },
        );
        match &self.burst {
            None => [(1.0, backlog(&self.calm)), none, none],
            Some(Burst {
                weights,
                between,
                full,
            }) => [
                (weights[0], backlog(&self.calm)),
                (weights[1], *between),
                (weights[2], backlog(full)),
            ],
        }
    }

    /// The mean wait.
    #[inline]
    pub(super) fn wait(&self) -> f64 {
        let states = self.states(PacketQueue::backlog);
        self.depth()
            * states
                .iter()
                .map(|(weight, state)| weight * state.moments().0)
                .sum::<f64>()
    }

    pub(super) fn spread(&self) -> Spread {
        let (mut mean, mut square) = (0.0, 0.0);
        for (weight, state) in self.states(PacketQueue::backlog) {
            let moments = state.moments();
            mean += weight * moments.0;
            square += weight * moments.1;
        }
        let depth = self.depth();
        Spread {
            mean: depth * mean,
            variance: depth * depth * (square - mean * mean).max(0.0),
            p99: depth * self.tail(),
        }
    }

    /// The 99th percentile, in buffers.
    fn tail(&self) -> f64 {
        let states = self.states(PacketQueue::tail_backlog);
        let alone = |(weight, state): &(f64, Backlog), chance: f64| {
            truncated::exceeded_with(state.decay, chance / (weight * state.busy))
        };
        if self.burst.is_none() {
            return alone(&states[0], TAIL);
        }
        let bound = |chance: f64| {
            states
                .iter()
                .map(|state| alone(state, chance))
                .fold(0.0, f64::max)
        };
        let (mut low, mut high) = (bound(TAIL), bound(TAIL / 3.0));
        for _ in 0..20 {
            let middle = 0.5 * (low + high);
            let beyond: f64 = states
                .iter()
                .map(|(weight, state)| weight * state.beyond(middle))
                .sum();
            if beyond > TAIL {
                low = middle
            } else {
                high = middle
            }
        }
        0.5 * (low + high)
    }

    /// A packet's wait differs from the last one's by the work that came between them, and by no
    /// more than two independent waits would.
    pub(super) fn jitter(&self) -> JitterCurve {
        let (work, depth) = (self.calm.work, self.depth());
        let drift = JitterCurve::of_work(work, self.calm.rate, false);
        let packet_scale = |state: &Backlog| drift.limited(state.mean_difference() * depth);
        let [
            (calm_weight, calm),
            (between_weight, between),
            (full_weight, full),
        ] = self.states(PacketQueue::backlog);
        if self.burst.is_none() {
            return packet_scale(&calm);
        }
        let mean = between_weight * between.moments().0 + full_weight * full.moments().0;
        let spread = self.spread_of_bursts(mean);
        let bursts = JitterCurve::of_work(work, self.calm.rate, true)
            .scaled(between_weight)
            .limited(spread * depth);
        JitterCurve::mixture(&[
            (calm_weight, packet_scale(&calm)),
            (1.0, bursts),
            (full_weight, packet_scale(&full)),
        ])
    }

    /// The mean difference between two independent backlogs of the fluid, in buffers.
    fn spread_of_bursts(&self, mean: f64) -> f64 {
        let Some(Burst {
            weights: [_, between, _],
            between: backlog,
            ..
        }) = &self.burst
        else {
            return 0.0;
        };
        let inside = truncated::moments(backlog.decay);
        let [empty, _, full] = self.burst.map_or([0.0; 3], |burst| burst.weights);
        2.0 * (empty * mean + between * full * (1.0 - inside.0))
            + 1.1 * between * between * inside.1.sqrt()
    }
}
