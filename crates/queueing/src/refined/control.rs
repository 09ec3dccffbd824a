//! The congestion controls that a connection can have.

use super::fitted;

/// RFC 9438 section 5.1: the mean window is `1.054 (RTT / p)^0.75` packets.
const CUBIC_LAW: f64 = 1.054;

/// A congestion control. Every match on it is exhaustive, so a new one cannot pass for another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// RFC 9438.
    Cubic,
    /// RFC 5681.
    Reno,
}

impl Control {
    /// One over the square of `c`, where its window is at least `c (RTT / p)^0.75` as well as Reno's.
    /// It is infinite for a control that has only Reno's.
    #[inline]
    pub(super) fn inverse_cubic_law(self) -> f64 {
        match self {
            Self::Cubic => 1.0 / (CUBIC_LAW * CUBIC_LAW),
            Self::Reno => f64::INFINITY,
        }
    }

    /// How far its rate rises above its mean before a loss event.
    #[inline]
    pub(super) fn swing(self) -> f64 {
        match self {
            Self::Cubic => fitted::CUBIC_SWING.get(),
            Self::Reno => fitted::RENO_SWING.get(),
        }
    }
}
