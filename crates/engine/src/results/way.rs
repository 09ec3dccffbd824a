//! What a packet meets from each slot of a route graph to the destination.

use flowplan_queueing::refined::{JitterCurve, TailSum};
use flowplan_routing::Hop;

use crate::problem::RoutedSink;

const NO_QUEUE: u32 = u32::MAX;

/// The way from one point to another: over one queue and its link, or on to the destination.
///
/// Where it has several paths, its figures are means over the packets that are delivered.
#[derive(Clone, Copy, Debug)]
pub(super) struct Way {
    pub(super) loss: f64,
    /// The part that is delivered, kept beside `loss` so that both are exact when small.
    pub(super) survival: f64,
    /// A packet of `s` bits takes `delay + s * per_bit`.
    pub(super) delay: f64,
    pub(super) per_bit: f64,
    /// The time that its last link takes for a bit, or the least of those of its paths.
    pub(super) last_per_bit: f64,
    /// How much later than the mean the slowest paths bring the 99th percentile, beyond `tail`.
    pub(super) detour: f64,
    pub(super) tail: TailSum,
    pub(super) jitter: JitterCurve,
    /// The queue that does most harm, and how much.
    pub(super) bottleneck: u32,
    pub(super) harm: f32,
}

impl Way {
    pub(super) const ARRIVED: Self = Self {
        loss: 0.0,
        survival: 1.0,
        delay: 0.0,
        per_bit: 0.0,
        last_per_bit: f64::INFINITY,
        detour: 0.0,
        tail: TailSum([0.0; 3]),
        jitter: JitterCurve::NONE,
        bottleneck: NO_QUEUE,
        harm: -1.0,
    };

    pub(super) fn bottleneck(&self) -> Option<usize> {
        (self.bottleneck != NO_QUEUE).then_some(self.bottleneck as usize)
    }

    /// How far the 99th percentile of the delay is above its mean.
    #[inline]
    pub(super) fn reach(&self) -> f64 {
        (self.detour + self.tail.reach()).max(0.0)
    }

    /// The most jitter that a constant stream with this gap between its packets can have. They arrive
    /// no closer than the last link sends them, which bounds each fall in their delay, and the rises
    /// add up to the falls.
    #[inline]
    pub(super) fn jitter_bound(&self, gap: f64, packet: f64) -> f64 {
        2.0 * (gap / self.survival - self.last_per_bit * packet).max(0.0)
    }

    #[inline(always)]
    fn then(&self, rest: &Self) -> Self {
        let worst = if self.harm >= rest.harm { self } else { rest };
        Self {
            loss: self.loss + self.survival * rest.loss,
            survival: self.survival * rest.survival,
            delay: self.delay + rest.delay,
            per_bit: self.per_bit + rest.per_bit,
            last_per_bit: if rest.last_per_bit.is_finite() {
                rest.last_per_bit
            } else {
                self.last_per_bit
            },
            detour: rest.detour,
            tail: self.tail.plus(rest.tail),
            jitter: self.jitter.plus(&rest.jitter),
            bottleneck: worst.bottleneck,
            harm: worst.harm,
        }
    }

    /// Traffic split over these ways, one for each hop of a fork.
    fn either(ways: &[Self], fork: &[Hop]) -> Self {
        let shared = || ways.iter().zip(fork.iter().map(Hop::share));
        let delivered: f64 = shared().map(|(way, share)| share * way.survival).sum();
        let weight = |way: &Self, share: f64| {
            if delivered > 0.0 {
                share * way.survival / delivered
            } else {
                share
            }
        };
        let mut mixed = Self {
            survival: delivered,
            ..Self::ARRIVED
        };
        let (mut latest, mut decay) = (f64::MIN, 0.0_f64);
        for (way, share) in shared() {
            mixed.loss += share * way.loss;
            mixed.delay += weight(way, share) * way.delay;
            mixed.per_bit += weight(way, share) * way.per_bit;
            mixed.last_per_bit = mixed.last_per_bit.min(way.last_per_bit);
            mixed.jitter.add_share(&way.jitter, weight(way, share));
            if way.harm > mixed.harm {
                (mixed.bottleneck, mixed.harm) = (way.bottleneck, way.harm);
            }
            latest = latest.max(way.delay + way.reach());
            decay = decay.max(way.tail.decay_length());
        }
        // Each way's tail is taken as exponential near its own percentile, so that the tails add.
        let mut beyond = 0.0;
        for (way, share) in shared() {
            let part =
                weight(way, share) * ((way.delay + way.reach() - latest) / decay.max(1e-15)).exp();
            mixed.tail = mixed.tail.plus(TailSum(way.tail.0.map(|term| term * part)));
            beyond += part;
        }
        let beyond = beyond.max(f64::MIN_POSITIVE);
        mixed.tail = TailSum(mixed.tail.0.map(|term| term / beyond));
        mixed.detour = latest + decay * beyond.ln() - mixed.delay - mixed.tail.reach();
        mixed
    }
}

/// Finds the ways of one sink after another, reusing its buffers.
#[derive(Default)]
pub(super) struct WayFinder {
    slots: Vec<Way>,
    /// Whether any hop leaves each slot. Traffic in the others has arrived.
    left: Vec<bool>,
    branches: Vec<Way>,
}

impl WayFinder {
    /// Finds the way from each slot of a sink, given the way over each queue.
    pub(super) fn find(&mut self, sink: &RoutedSink, crossings: &[Way]) {
        let count = sink.graph().slot_count();
        self.slots.resize(count.max(self.slots.len()), Way::ARRIVED);
        self.left.clear();
        self.left.resize(count, false);
        for fork in sink.graph().forks() {
            let over = |hop: &Hop| {
                crossings[sink.aggregate.queue(hop.interface)].then(if self.left[hop.to()] {
                    &self.slots[hop.to()]
                } else {
                    &Way::ARRIVED
                })
            };
            self.slots[fork[0].from()] = if let [hop] = fork {
                over(hop)
            } else {
                self.branches.clear();
                self.branches.extend(fork.iter().map(over));
                Way::either(&self.branches, fork)
            };
            self.left[fork[0].from()] = true;
        }
    }

    /// The way from a slot of the last sink.
    #[inline]
    pub(super) fn from(&self, slot: usize) -> &Way {
        if self.left[slot] {
            &self.slots[slot]
        } else {
            &Way::ARRIVED
        }
    }
}
