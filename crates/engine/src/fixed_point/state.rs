//! The unknowns of the fixed point.

use std::sync::Arc;

use super::barrier::Point;
use super::preconditioner::Overlaps;
use crate::model::Price;
use crate::sessions::ResendLimits;

/// Where the iteration stands. A solved one starts the solve of a similar scenario.
#[derive(Clone, Debug)]
pub(crate) struct State {
    /// By queue; `None` where no traffic answers congestion, so that the load alone gives it.
    pub(super) points: Vec<Option<Point>>,
    /// The prices that the traffic meets.
    pub(super) prices: Vec<Price>,
    pub(super) resend_limits: ResendLimits,
    /// The queues that tied with others in the last step, in rising order.
    pub(super) ties: Vec<usize>,
    /// What the preconditioner has learnt of the routes, if it still serves.
    pub(super) overlaps: Option<Arc<Overlaps>>,
}

impl State {
    /// Every queue empty.
    pub(super) fn empty(queue_count: usize) -> Self {
        Self {
            points: vec![None; queue_count],
            prices: vec![Price::default(); queue_count],
            resend_limits: ResendLimits::default(),
            ties: Vec::new(),
            overlaps: None,
        }
    }

    /// Whether every queue lets all inelastic traffic through.
    pub(crate) fn is_lossless(&self) -> bool {
        self.prices.iter().all(|price| price.loss() == 0.0)
    }
}
