//! A running maximum that does not depend on the order of its scenarios.

use flowplan_engine::{Figure, Metric};
use serde::{Deserialize, Serialize};

/// How bad a figure is: higher is worse. [`Score::NONE`] is `null` in JSON.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(from = "Option<f64>")]
pub(crate) struct Score(pub(crate) f64);

impl Score {
    /// Below every figure: the figure does not exist, or no scenario has been seen.
    pub(crate) const NONE: Self = Self(f64::NEG_INFINITY);

    /// Above every value.
    const UNDEFINED: Self = Self(1e300);
    const OVERLOADED: Self = Self(1e301);

    /// Where less of a metric is worse, its score is its negative.
    #[inline]
    pub(crate) fn of(metric: Metric, figure: Figure) -> Self {
        match figure {
            Figure::Value(value) if metric.more_is_better() => Self(-value),
            Figure::Value(value) => Self(value),
            Figure::Undefined => Self::UNDEFINED,
            Figure::Overloaded => Self::OVERLOADED,
            Figure::NotApplicable | Figure::Unreachable => Self::NONE,
        }
    }

    /// The figure that it is the score of.
    #[inline]
    pub(crate) fn figure(self) -> Option<Figure> {
        match self {
            Self::NONE => None,
            Self::UNDEFINED => Some(Figure::Undefined),
            Self::OVERLOADED => Some(Figure::Overloaded),
            Self(score) => Some(Figure::Value(score.abs())),
        }
    }

    /// Rounded to 14 bits, which the solver's noise does not reach. Without that, any failure
    /// anywhere could be blamed for a figure that it does not touch.
    #[inline]
    pub(crate) fn grade(self) -> Self {
        const STEP: u64 = 1 << (52 - 14);
        Self(f64::from_bits(
            self.0.to_bits().wrapping_add(STEP / 2) & !(STEP - 1),
        ))
    }
}

impl From<Option<f64>> for Score {
    #[inline]
    fn from(score: Option<f64>) -> Self {
        score.map_or(Self::NONE, Self)
    }
}

/// The highest score so far, and the first scenario with a score of that [grade](Score::grade).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Peak(pub(crate) Score, pub(crate) u32);

impl Peak {
    pub(crate) const NONE: Self = Self(Score::NONE, 0);

    /// A tie goes to the lower number. That makes the maximum commutative and associative, so
    /// threads, shards and resumed runs all arrive at the same peak.
    #[inline]
    pub(crate) fn beats(self, other: Self) -> bool {
        self.0 > other.0 || (self.0 == other.0 && self.1 < other.1)
    }

    #[inline]
    pub(crate) fn raise(&mut self, other: Self) {
        if Self(other.0.grade(), other.1).beats(Self(self.0.grade(), self.1)) {
            self.1 = other.1;
        }
        if other.0 > self.0 {
            self.0 = other.0;
        }
    }
}

/// A figure at its worst.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Worst<T = f64> {
    /// The figure.
    pub value: T,
    /// The number of the first scenario in which it is that bad, to four digits.
    pub scenario: usize,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noise_raises_the_figure_and_takes_no_blame_in_any_order() {
        let scores = [0.9, 1.0 - 1e-7, 1.0 + 1e-6, 1.0];
        for first in 0..4 {
            for stride in [1, 3] {
                let mut peak = Peak::NONE;
                for scenario in (0..4).map(|step| (first + step * stride) % 4) {
                    peak.raise(Peak(Score(scores[scenario]), scenario as u32));
                }
                assert_eq!(peak, Peak(Score(1.0 + 1e-6), 1));
            }
        }
        assert_eq!(Score::NONE.grade(), Score::NONE);
        assert!(Score(-1.0).grade() > Score(-1.0001).grade());
    }
}
