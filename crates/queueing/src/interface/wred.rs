//! One WRED profile (Floyd and Jacobson 1993), as a relation between the backlog and the loss.
//!
//! TCP swings the backlog evenly over a range. A *level* is the top of that range, and the loss at
//! a level is the mean of the profile over the range.

/// The ramp ends at this chance of a drop, so that `-ln(1 - loss)` stays finite on it.
const STEEPEST: f64 = 0.9;
/// A class whose profile has ended has this `-ln(1 - loss)` by the time that the queue is full.
const SHUT_OUT: f64 = 20.0;

/// Drops rise from 0 at a backlog of `min` to `drop` at `max`, and are total beyond.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Profile {
    /// In bits; infinite for tail drop.
    pub min: f64,
    /// At least `min`.
    pub max: f64,
    /// Positive.
    pub drop: f64,
}

impl Profile {
    /// That of a class which is dropped only when the buffer is full.
    pub const TAIL_DROP: Self = Self {
        min: f64::INFINITY,
        max: f64::INFINITY,
        drop: 1.0,
    };
}

/// A profile in its queue.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ramp {
    /// The backlog at which drops begin.
    pub(crate) onset: f64,
    /// The backlog at which the ramp or the buffer ends.
    pub(crate) limit: f64,
    /// The rise in the chance of a drop for each bit.
    pub(super) slope: f64,
    /// Whether it is the buffer that ends.
    pub(crate) ends_at_tail: bool,
    /// Half the range of the backlog.
    pub(crate) swing: f64,
    /// The most that the queue ever holds.
    pub(crate) ceiling: f64,
}

impl Ramp {
    /// In a buffer of this `depth`.
    pub(super) fn new(profile: &Profile, depth: f64, swing: f64, ceiling: f64) -> Self {
        let onset = profile.min.min(depth);
        let slope = if onset < profile.max.min(depth) {
            profile.drop / (profile.max - profile.min)
        } else {
            f64::INFINITY
        };
        let limit = (onset + swing + STEEPEST / slope)
            .min(profile.max)
            .min(depth);
        Self {
            onset,
            limit: if slope.is_finite() { limit } else { onset },
            slope,
            ends_at_tail: profile.max >= depth,
            swing,
            ceiling,
        }
    }

    /// The same on its way to a plain tail drop at the ceiling, which it is at a `part` of 1.
    pub(super) fn faded(self, part: f64) -> Self {
        let onset = self.onset + part * (self.ceiling - self.onset);
        Self {
            onset,
            limit: onset + (1.0 - part) * (self.limit - self.onset),
            ..self
        }
    }

    /// The same where the backlog has another swing.
    pub(crate) fn with_swing(self, swing: f64) -> Self {
        Self { swing, ..self }
    }

    /// Whether it drops only what finds the buffer full.
    pub(crate) fn is_tail_drop(&self) -> bool {
        self.ends_at_tail && self.onset >= self.limit
    }

    /// The backlog at which a step would drop as much of a rising backlog.
    pub(crate) fn middle(&self) -> f64 {
        match self.limit - self.onset {
            0.0 => self.limit,
            rise => self.limit - 0.5 * (self.slope * rise).min(1.0) * rise,
        }
    }

    /// The chance of a drop at a level, under this swing. Beyond its limit that is the part of the
    /// swing which lies there.
    pub(crate) fn chance_at(&self, level: f64, swing: f64) -> f64 {
        self.with_swing(swing).loss_at(level).min(1.0)
    }

    /// The `-ln(1 - loss)` of the ramp at a level this far above its onset.
    fn early(&self, rise: f64) -> f64 {
        if rise > 0.0 {
            -(-self.slope * mean_above_zero(rise, self.swing)).ln_1p()
        } else {
            0.0
        }
    }

    /// The most `-ln(1 - loss)` that it causes at random. More than that is forced.
    pub(crate) fn most_early(&self) -> f64 {
        self.early(self.limit - self.onset)
    }

    /// Past its limit the level is `a p + b p^2` higher at a forced loss `p`. The first term is
    /// the part of the swing that lies beyond, and the second lets any level be reached.
    fn beyond(&self) -> [f64; 2] {
        [2.0 * self.swing, self.ceiling / (SHUT_OUT * SHUT_OUT)]
    }

    /// `-ln(1 - loss)` at a level.
    pub(super) fn loss_at(&self, level: f64) -> f64 {
        if level <= self.limit {
            return self.early(level - self.onset);
        }
        let ([a, b], excess) = (self.beyond(), level - self.limit);
        self.most_early() + 2.0 * excess / (a + (a * a + 4.0 * b * excess).sqrt())
    }

    /// The level at which it has this `-ln(1 - loss)`.
    pub(crate) fn level_at(&self, loss: f64) -> f64 {
        let ([a, b], forced) = (self.beyond(), loss - self.most_early());
        if forced >= 0.0 {
            self.limit + forced * (a + b * forced)
        } else {
            self.onset + top_for_mean(-(-loss.max(0.0)).exp_m1() / self.slope, self.swing)
        }
    }
}

/// The mean of the positive part of a backlog that is uniform from `top - 2 swing` to `top`.
pub(crate) fn mean_above_zero(top: f64, swing: f64) -> f64 {
    if top >= 2.0 * swing {
        top - swing
    } else {
        top * top / (4.0 * swing)
    }
}

/// The inverse of [`mean_above_zero`].
pub(super) fn top_for_mean(mean: f64, swing: f64) -> f64 {
    if mean >= swing {
        mean + swing
    } else {
        (4.0 * swing * mean).sqrt()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_loss_is_the_mean_of_the_profile_over_the_swing() {
        let profile = Profile {
            min: 100.0,
            max: 300.0,
            drop: 0.1,
        };
        let ramp = Ramp::new(&profile, 400.0, 20.0, 300.0);
        for level in [110.0, 140.0, 250.0] {
            let backlogs = (0..4000).map(|step| level - 0.01 * (f64::from(step) + 0.5));
            let chance: f64 = backlogs
                .map(|bits| 0.1 * (bits - 100.0).max(0.0) / 200.0 / 4000.0)
                .sum();
            assert!((ramp.loss_at(level) + (-chance).ln_1p()).abs() < 1e-9);
        }
        for level in [110.0, 250.0, 320.0] {
            assert!((ramp.level_at(ramp.loss_at(level)) - level).abs() < 1e-9);
        }
    }
}
