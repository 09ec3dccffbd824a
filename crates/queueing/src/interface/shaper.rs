//! A cap that delays.

/// Sends a queue's packets no faster than its rate, so that the excess waits in the queue's buffer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shaper {
    /// Positive.
    pub rate: f64,
}

impl Shaper {
    /// What it lets through of this rate.
    #[inline]
    pub(super) fn pass(self, rate: f64) -> f64 {
        rate.min(self.rate)
    }
}
