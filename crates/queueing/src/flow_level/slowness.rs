//! The slowness of one queue, for a transfer of any peak rate.

use std::f64::consts::{SQRT_2, TAU};

use super::class_mix::SessionClass;
use super::fair_sharing::FairSharing;

/// How one queue slows the transfers in it.
#[derive(Clone, Debug, PartialEq)]
pub struct Slowness {
    /// Each class's reciprocal peak rate and its slowness, by rising peak rate; at least one.
    pub(super) classes: Vec<(f64, f64)>,
    /// The slowness of a transfer without a peak rate, were there no rivals.
    pub(super) greedy: f64,
    /// The long-lived connections that take an equal share.
    pub(super) rivals: f64,
    /// The mean capacity left to the transfers and their rivals.
    pub(super) capacity: f64,
    /// The load of the transfers.
    pub(super) load: f64,
}

/// The mean duration per bit of a transfer that crosses one queue and nothing else.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HopSlowness {
    /// All of it.
    pub total: f64,
    /// The part that comes and goes with other sessions.
    pub contention: f64,
}

impl Slowness {
    /// The slowness at a peak rate: exact at those of the queue's classes, and interpolated between.
    #[inline]
    pub fn at(&self, peak: f64) -> HopSlowness {
        let alone = 1.0 / peak;
        let among_sessions = self.among_sessions(alone);
        HopSlowness {
            total: self.among_rivals(among_sessions),
            contention: (among_sessions - alone.max(1.0 / self.capacity)).max(0.0),
        }
    }

    /// The load of the queue's transfers.
    pub fn load(&self) -> f64 {
        self.load
    }

    /// The mean capacity that they leave.
    #[inline]
    pub fn headroom(&self) -> f64 {
        self.capacity - self.load
    }

    /// The steady capacity on which the queue's `classes` would be as slow as they are, calls and
    /// the transfers of other queues included.
    pub fn equivalent_capacity(&self, classes: &[SessionClass]) -> f64 {
        let in_progress = |slowness: &dyn Fn(f64) -> f64| -> f64 {
            let of_class = |class: &SessionClass| class.load * slowness(class.rate);
            classes.iter().map(of_class).sum()
        };
        // The margin keeps rounding from choosing the capacity where nothing waits.
        let actual = in_progress(&|peak| self.among_sessions(1.0 / peak)) * (1.0 - 1e-5);
        let (mut low, mut high) = (self.load, self.capacity);
        let sharing = FairSharing::new(classes, low..=high);
        let is_slower =
            |capacity: f64| in_progress(&|peak| sharing.slowness(peak, capacity)) > actual;
        if is_slower(high) {
            return high;
        }
        while high - low > 1e-6 * (high - self.load) + 1e-14 * high {
            let middle = 0.5 * (low + high);
            if is_slower(middle) {
                low = middle;
            } else {
                high = middle;
            }
        }
        high
    }

    /// The contention that its fastest class meets, as a part of that class's time at its peak rate.
    #[inline]
    pub fn greatest_contention(&self) -> f64 {
        self.classes
            .last()
            .map_or(0.0, |(alone, slowness)| slowness / alone - 1.0)
    }

    #[inline]
    fn among_sessions(&self, alone: f64) -> f64 {
        let next = self.classes.partition_point(|&(other, _)| other > alone);
        let slower = self.classes[next.saturating_sub(1)];
        let faster = self.classes[next.min(self.classes.len() - 1)];
        if slower.0 > faster.0 {
            faster.1 + (slower.1 - faster.1) * (alone - faster.0) / (slower.0 - faster.0)
        } else {
            (slower.1 + alone - slower.0).max(slower.1.min(self.greedy))
        }
    }

    /// Beside `n` permanent customers, processor sharing is exactly `n + 1` times slower. A transfer
    /// goes at the lesser of that share and its own pace, and the share varies with the number of
    /// transfers, which is taken as normal.
    #[inline]
    fn among_rivals(&self, own_pace: f64) -> f64 {
        let greedy = self.greedy.min(own_pace);
        let gap = (self.rivals + 1.0) * greedy - own_pace;
        // A transfer that is held back by sharing alone already has its variation in `own_pace`.
        let limited = 1.0 - greedy / own_pace;
        let spread = greedy * (self.rivals * limited * self.load / self.capacity).sqrt();
        if gap.abs() >= 5.0 * spread {
            return own_pace + gap.max(0.0);
        }
        let z = gap / spread;
        own_pace
            + spread * (z * libm::erfc(-z / SQRT_2) / 2.0 + libm::exp(-z * z / 2.0) / TAU.sqrt())
    }
}
