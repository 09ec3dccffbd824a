//! The figures of links and queues whose worst a sweep keeps. Those of flows are
//! [`Metric`](flowplan_topology::Metric)s.

use flowplan_engine::{InterfaceResult, QueueResult};

macro_rules! figures {
    ($(#[$doc:meta])* $name:ident of $source:ty {
        $($(#[$about:meta])* $variant:ident $column:literal $value:expr;)+
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$about])* $variant,)+
        }

        impl $name {
            /// Every figure.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// Its column in JSON, CSV and shards.
            pub fn column(self) -> &'static str {
                match self {
                    $(Self::$variant => $column,)+
                }
            }

            /// Its value in one solution.
            #[inline]
            pub fn of(self, result: &$source) -> f64 {
                let value: fn(&$source) -> f64 = match self {
                    $(Self::$variant => $value,)+
                };
                value(result)
            }
        }
    };
}

figures! {
    /// A figure of one direction of a link; its worst is its greatest.
    LinkFigure of InterfaceResult {
        /// The load routed over it before any loss, in bit/s.
        Demand "demand_bps" |link| link.demand_bps;
        /// What it sends, in bit/s.
        Carried "carried_bps" |link| link.carried_bps;
        /// What it sends, over its capacity.
        Utilization "utilization" |link| link.utilization;
        /// The loss of the queue that loses most.
        Loss "max_loss" |link| greatest(link, QueueFigure::Loss);
        /// The mean wait of the slowest queue, in milliseconds.
        Wait "max_wait_ms" |link| greatest(link, QueueFigure::Wait);
    }
}

figures! {
    /// A figure of a queue; its worst is its greatest.
    QueueFigure of QueueResult {
        /// What arrives, in bit/s.
        Offered "offered_bps" |queue| queue.offered_bps;
        /// What it sends, in bit/s.
        Carried "carried_bps" |queue| queue.carried_bps;
        /// The fraction that it drops.
        Loss "loss" |queue| queue.loss;
        /// The mean wait, in milliseconds.
        Wait "wait_ms" |queue| queue.wait_ms;
    }
}

/// An idle queue's figures are those of no packet, and left out.
fn greatest(link: &InterfaceResult, figure: QueueFigure) -> f64 {
    let busy = link.queues.iter().filter(|queue| queue.offered_bps > 0.0);
    busy.map(|queue| figure.of(queue)).fold(0.0, f64::max)
}
