//! The figures of links and queues whose worst a sweep keeps. Those of flows are
//! [`Metric`](flowplan_topology::Metric)s.

use flowplan_engine::{InterfaceResult, QueueResult};
use flowplan_topology::named_enum;

named_enum! {
    /// A figure of one direction of a link; its worst is its greatest.
    LinkFigure {
        /// The load routed over it before any loss, in bit/s.
        Demand = "demand_bps",
        /// What it sends, in bit/s.
        Carried = "carried_bps",
        /// What it sends, over its capacity.
        Utilization = "utilization",
        /// The loss of the queue that loses most.
        Loss = "max_loss",
        /// The mean wait of the slowest queue, in milliseconds.
        Wait = "max_wait_ms",
    }
    /// Its column in JSON, CSV and shards.
    fn column
}

impl LinkFigure {
    /// Its value in one solution.
    #[inline]
    pub fn of(self, link: &InterfaceResult) -> f64 {
        match self {
            Self::Demand => link.demand_bps,
            Self::Carried => link.carried_bps,
            Self::Utilization => link.utilization,
            Self::Loss => greatest(link, QueueFigure::Loss),
            Self::Wait => greatest(link, QueueFigure::Wait),
        }
    }
}

named_enum! {
    /// A figure of a queue; its worst is its greatest.
    QueueFigure {
        /// What arrives, in bit/s.
        Offered = "offered_bps",
        /// What it sends, in bit/s.
        Carried = "carried_bps",
        /// The fraction that it drops.
        Loss = "loss",
        /// The mean wait, in milliseconds.
        Wait = "wait_ms",
    }
    /// Its column in JSON, CSV and shards.
    fn column
}

impl QueueFigure {
    /// Its value in one solution.
    #[inline]
    pub fn of(self, queue: &QueueResult) -> f64 {
        match self {
            Self::Offered => queue.offered_bps,
            Self::Carried => queue.carried_bps,
            Self::Loss => queue.loss,
            Self::Wait => queue.wait_ms,
        }
    }
}

/// An idle queue's figures are those of no packet, and left out.
fn greatest(link: &InterfaceResult, figure: QueueFigure) -> f64 {
    let busy = link.queues.iter().filter(|queue| queue.offered_bps > 0.0);
    busy.map(|queue| figure.of(queue)).fold(0.0, f64::max)
}
