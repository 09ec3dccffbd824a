//! The parts of an interface, in the order in which a packet meets them.
//!
//! | part | what it does |
//! |---|---|
//! | [`Policer`] | drops what exceeds a token bucket |
//! | [`DropPolicy`] | drops at the tail of the buffer, or early by WRED |
//! | [`Shaper`] | holds a queue to a rate |
//! | [`scheduler`] | divides the interface's rate among its queues |
//! | [`Link`] | adds its overhead to each packet, and loses some |
//!
//! The packet-level and the flow-level models share them. Rates are in bit/s and sizes in bits.

mod drop_policy;
mod link;
mod loss;
mod policer;
pub mod scheduler;
mod shaper;
mod water_filling;
mod wred;

pub use drop_policy::{Allotment, Colour, DropPolicy, EarlyDrop, Variation, WredQueue};
pub use link::Link;
pub(crate) use loss::Sizes;
pub use loss::{ACK, FULL_PACKET, Loss, MAX_LOSS, PACKETS_PER_ACK, SIZE_BANDS};
pub use policer::Policer;
pub use scheduler::{Claim, Scheduling};
pub use shaper::Shaper;
pub use water_filling::WaterFilling;
pub use wred::Profile;
pub(crate) use wred::{Ramp, mean_above_zero};

/// What decides the rate of one queue.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Discipline {
    /// Its place in the scheduler.
    pub scheduling: Scheduling,
    /// What a weighted queue is given before the weights divide the excess.
    pub guarantee: f64,
    /// The weighted queues with the least are the first to share the excess.
    pub excess_priority: u32,
    /// Its policer.
    pub policer: Option<Policer>,
    /// Its shaper.
    pub shaper: Option<Shaper>,
}

/// What a queue would get if it wanted everything, after each part in turn.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Grant {
    /// From the scheduler.
    pub scheduled: f64,
    /// Under its shaper too: the rate at which its buffer drains.
    pub shaped: f64,
    /// Under its policer too: its *equivalent rate*, at which it can be solved alone.
    pub policed: f64,
    /// The part of `policed` that a conditional policer lends it only while nothing waits.
    pub lent: f64,
}

/// A policer this close to the scheduler's rate lets part of the queue build.
const POLICER_MARGIN: f64 = 0.05;

impl Grant {
    /// The part of the queue's limit that is the policer's, which drops packets without delaying them.
    #[inline]
    pub fn policing(&self) -> f64 {
        ((self.shaped / (self.policed - self.lent) - 1.0) / POLICER_MARGIN).clamp(0.0, 1.0)
    }
}

impl Discipline {
    /// A queue with nothing but its place in the scheduler.
    pub fn new(scheduling: Scheduling) -> Self {
        Self {
            scheduling,
            guarantee: 0.0,
            excess_priority: u32::MAX,
            policer: None,
            shaper: None,
        }
    }

    /// Whether its priority or its weight is all that the scheduler knows of it.
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.guarantee == 0.0 && self.excess_priority == u32::MAX
    }

    /// The most that it can take from the other queues.
    #[inline]
    pub fn cap(&self) -> f64 {
        let policed = self.policer.map_or(f64::INFINITY, |policer| policer.rate);
        self.shaped(policed)
    }

    /// What its shaper lets through of this rate.
    #[inline]
    pub fn shaped(&self, rate: f64) -> f64 {
        self.shaper.map_or(rate, |shaper| shaper.pass(rate))
    }

    /// Its rates on an interface of this `capacity`, of which higher priorities have left `left`.
    /// `others` are all the other queues.
    #[inline]
    pub fn grant<'a>(
        &self,
        capacity: f64,
        left: f64,
        others: impl Iterator<Item = Claim<'a>> + Clone,
    ) -> Grant {
        let scheduled = scheduler::share_of(left, self, others.clone());
        self.grant_of(scheduled, capacity, others)
    }

    /// The same, once it is known what the scheduler would give it.
    #[inline]
    pub fn grant_of<'a>(
        &self,
        scheduled: f64,
        capacity: f64,
        others: impl Iterator<Item = Claim<'a>> + Clone,
    ) -> Grant {
        let shaped = self.shaped(scheduled);
        let policed = (self.policer).map_or(shaped, |policer| {
            policer.allowance(capacity, others).min(shaped)
        });
        Grant {
            scheduled,
            shaped,
            policed,
            lent: (self.policer).map_or(0.0, |policer| (policed - policer.rate).max(0.0)),
        }
    }
}
