//! The congestion controls that a connection can have.

use super::{Bottleneck, fitted};

/// RFC 9438 section 5.1: the mean window is `1.054 (RTT / p)^0.75` packets.
const CUBIC_LAW: f64 = 1.054;

/// A congestion control. Every match on it is exhaustive, so a new one cannot pass for another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Control {
    /// RFC 9438.
    Cubic,
    /// RFC 5681.
    Reno,
    /// BBR version 1.
    Bbr(Bottleneck),
}

/// What tells apart the controls that back off at each loss.
#[derive(Clone, Copy)]
pub(super) struct BackOff {
    /// One over the square of `c`, where the window is at least `c (RTT / p)^0.75` as well as Reno's.
    pub(super) inverse_cubic_law: f64,
    /// The part of its mean that a window wins back between two back-offs.
    pub(super) regained: f64,
    /// How far the rate rises above its mean before a back-off.
    pub(super) swing: f64,
}

impl Control {
    /// How it backs off. One with a [law of its own](Self::own_law) counts as Reno here.
    #[inline(always)]
    pub(super) fn back_off(&self) -> BackOff {
        // A back-off leaves the part `beta` of the window.
        let regained = |beta: f64| 2.0 * (1.0 - beta) / (1.0 + beta);
        match self {
            Self::Cubic => BackOff {
                inverse_cubic_law: 1.0 / (CUBIC_LAW * CUBIC_LAW),
                regained: regained(0.7),
                swing: fitted::CUBIC_SWING.get(),
            },
            Self::Reno | Self::Bbr(_) => BackOff {
                inverse_cubic_law: f64::INFINITY,
                regained: regained(0.5),
                swing: fitted::RENO_SWING.get(),
            },
        }
    }

    /// What gives the response of a control whose window is no power of the loss.
    #[inline(always)]
    pub(super) fn own_law(&self) -> Option<&Bottleneck> {
        match self {
            Self::Cubic | Self::Reno => None,
            Self::Bbr(bottleneck) => Some(bottleneck),
        }
    }
}
