//! A figure of a flow, or the reason that it has none.

/// What a flow gets in one [`Metric`](flowplan_topology::Metric).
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
