//! A figure of a flow, or the reason that it has none.

use flowplan_topology::Metric;

/// What a flow gets in one [`Metric`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Figure {
    /// The figure, finite and in the metric's unit.
    Value(f64),
    /// Flows of its kind have no such figure, as a stream has no blocking.
    NotApplicable,
    /// The chosen model does not give it, so a limit on it cannot be checked.
    Undefined,
    /// The flow fares too badly to have it: its transfers pile up without end, or none of its
    /// packets or calls get through. It misses any limit.
    Overloaded,
    /// The flow has no path.
    Unreachable,
}

impl Figure {
    /// The value, if there is one.
    #[inline]
    pub fn value(self) -> Option<f64> {
        match self {
            Self::Value(value) => Some(value),
            _ => None,
        }
    }
}

/// The kind of a [`Figure`]. A million results hold it apart from the value, in half the room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Value,
    NotApplicable,
    Undefined,
    Overloaded,
    Unreachable,
}

/// A [`Status`] for each metric, in one word, so that a result is put together in registers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Statuses(u64);

impl Statuses {
    pub(crate) const VALUES: Self = Self(0);
    const BITS: usize = 3;
    const MASK: u64 = (1 << Self::BITS) - 1;

    #[inline]
    pub(crate) const fn set(&mut self, metric: Metric, status: Status) {
        const { assert!(Metric::COUNT * Self::BITS <= u64::BITS as usize) };
        let shift = metric as usize * Self::BITS;
        self.0 = self.0 & !(Self::MASK << shift) | (status as u64) << shift;
    }

    #[inline]
    pub(crate) fn get(self, metric: Metric) -> Status {
        match self.0 >> (metric as usize * Self::BITS) & Self::MASK {
            0 => Status::Value,
            1 => Status::NotApplicable,
            2 => Status::Undefined,
            3 => Status::Overloaded,
            _ => Status::Unreachable,
        }
    }
}

impl std::fmt::Debug for Statuses {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_list()
            .entries(Metric::ALL.iter().map(|&metric| self.get(metric)))
            .finish()
    }
}

impl Figure {
    #[inline]
    pub(crate) fn split(self) -> (Status, f64) {
        match self {
            Self::Value(value) if value.is_finite() => (Status::Value, value),
            // A mean over no delivered packets, or a wait without end.
            Self::Value(_) | Self::Overloaded => (Status::Overloaded, 0.0),
            Self::NotApplicable => (Status::NotApplicable, 0.0),
            Self::Undefined => (Status::Undefined, 0.0),
            Self::Unreachable => (Status::Unreachable, 0.0),
        }
    }

    #[inline]
    pub(crate) fn join(status: Status, value: f64) -> Self {
        match status {
            Status::Value => Self::Value(value),
            Status::NotApplicable => Self::NotApplicable,
            Status::Undefined => Self::Undefined,
            Status::Overloaded => Self::Overloaded,
            Status::Unreachable => Self::Unreachable,
        }
    }
}
