//! How congested a queue is.

/// The state of a queue.
///
/// As congestion rises, the load climbs to 1. Where TCP crosses the queue, a standing queue then
/// builds without loss. After that the queue drops what exceeds its rate.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Congestion {
    /// What arrives, over the queue's rate.
    pub load: f64,
    /// The part of its rate that it would use if it lost nothing by chance.
    pub utilization: f64,
    /// How much of its standing queue has built, from 0 to 1.
    pub fill: f64,
    /// `-ln(1 - overflow)`, exact where it is small.
    pub overload: f64,
    /// The fraction that it must drop, `1 - 1/load` in overload.
    pub overflow: f64,
}

impl Congestion {
    /// A queue whose `slack` is `-ln(utilization)`.
    #[inline]
    pub fn new(slack: f64, fill: f64, overload: f64) -> Self {
        let (utilization, excess) = ((-slack).exp(), overload.exp_m1());
        Self {
            load: utilization * (1.0 + excess),
            utilization,
            fill,
            overload,
            overflow: excess / (1.0 + excess),
        }
    }

    /// A queue has slack or a standing queue, but an interior-point method leaves a little of both.
    /// This takes out a fill that is not well above the slack.
    pub(crate) fn complementary(&self) -> Self {
        let (fill, slack) = (self.fill, 10.0 * (1.0 - self.utilization));
        Self {
            fill: fill.powi(3) / (fill * fill + slack * slack).max(f64::MIN_POSITIVE),
            ..*self
        }
    }

    /// A queue without a standing queue, at this load.
    #[inline]
    pub fn open_loop(load: f64) -> Self {
        let overloaded = load > 1.0;
        Self {
            load,
            utilization: load.min(1.0),
            fill: 0.0,
            overload: if overloaded { load.ln() } else { 0.0 },
            overflow: if overloaded { 1.0 - 1.0 / load } else { 0.0 },
        }
    }
}
