//! The figures of a flow, each declared once. SLAs, sweeps, shards, comparisons and every report
//! are driven by this table.

use crate::Traffic;

/// What a metric is measured in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A rate in bit/s.
    Rate,
    /// From 0 to 1.
    Fraction,
    /// A time in milliseconds.
    Milliseconds,
    /// A time in seconds.
    Seconds,
    /// A mean opinion score, from 1 to 5.
    Score,
}

/// Which flows have a metric.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Every flow.
    All,
    /// Flows of type `calls`.
    Calls,
    /// Flows of type `transfers`.
    Transfers,
    /// Streams and calls with a codec.
    Voice,
}

impl Scope {
    /// Whether a flow with this traffic has the metric.
    #[inline]
    pub fn includes(self, traffic: &Traffic) -> bool {
        match self {
            Self::All => true,
            Self::Calls => matches!(traffic, Traffic::Calls(_)),
            Self::Transfers => matches!(traffic, Traffic::Transfers(_)),
            Self::Voice => match traffic {
                Traffic::Udp(stream) => stream.codec.is_some(),
                Traffic::Calls(calls) => calls.codec.is_some(),
                Traffic::Tcp(_) | Traffic::Transfers(_) => false,
            },
        }
    }

    /// Those flows, as a message names them.
    pub fn flows(self) -> &'static str {
        match self {
            Self::All => "flows",
            Self::Calls => "calls",
            Self::Transfers => "transfers",
            Self::Voice => "flows with a codec",
        }
    }
}

/// How the figures of several flows become that of their class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aggregation {
    /// They add up.
    Sum,
    /// The worst flow's stands for all.
    Worst,
}

/// One row of the table.
#[derive(Debug)]
pub struct MetricInfo {
    /// Without its unit, such as `delay`.
    pub name: &'static str,
    /// Its column in JSON, CSV and shards, such as `delay_ms`.
    pub column: &'static str,
    /// The column of the scenario in which it is worst, such as `delay_scenario`.
    pub scenario_column: &'static str,
    /// Its heading in a table for people.
    pub heading: &'static str,
    /// What it is measured in.
    pub unit: Unit,
    /// Whether its worst is its least.
    pub more_is_better: bool,
    /// Which flows have it.
    pub scope: Scope,
    /// How it is given for a class.
    pub aggregation: Aggregation,
    /// The least that a user would notice. A comparison adds it before it takes a ratio, so that a
    /// loss of 1e-9 against one of 1e-12 is no large change.
    pub noticeable: f64,
    /// Its value for a flow without a path, if it then has one.
    pub when_unreachable: Option<f64>,
}

macro_rules! metrics {
    ($($(#[$doc:meta])* $variant:ident $name:literal $suffix:literal $heading:literal,
        $unit:ident, $direction:tt, $scope:ident, $aggregation:ident, $noticeable:literal, $unreachable:expr;)+) => {
        /// A figure of a flow.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Metric {
            $($(#[$doc])* $variant,)+
        }

        impl Metric {
            /// Every metric, in the order of the columns.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];
        }

        const TABLE: &[MetricInfo] = &[$(MetricInfo {
            name: $name,
            column: concat!($name, $suffix),
            scenario_column: concat!($name, "_scenario"),
            heading: $heading,
            unit: Unit::$unit,
            more_is_better: 1 $direction 0,
            scope: Scope::$scope,
            aggregation: Aggregation::$aggregation,
            noticeable: $noticeable,
            when_unreachable: $unreachable,
        }),+];
    };
}

// Name, the column's suffix, heading; unit; `>` if more is better; scope; aggregation; what is
// noticeable; the value without a path. Those of every flow come first.
metrics! {
    /// The wire bits delivered each second, all its streams or connections together.
    Throughput "throughput" "_bps" "throughput", Rate, >, All, Sum, 1e3, Some(0.0);
    /// The fraction of its packets that are dropped.
    Loss "loss" "" "loss", Fraction, <, All, Worst, 0.01, Some(1.0);
    /// The mean one-way delay of its delivered packets, in milliseconds.
    Delay "delay" "_ms" "delay", Milliseconds, <, All, Worst, 1.0, None;
    /// The 99th percentile of the one-way delay, in milliseconds.
    DelayP99 "delay_p99" "_ms" "p99", Milliseconds, <, All, Worst, 5.0, None;
    /// The mean absolute difference between the delays of consecutive packets, in milliseconds.
    Jitter "jitter" "_ms" "jitter", Milliseconds, <, All, Worst, 5.0, None;
    /// The fraction of calls refused.
    Blocking "blocking" "" "blocking", Fraction, <, Calls, Worst, 0.01, Some(1.0);
    /// The mean opinion score, from 1 to 4.5.
    Mos "mos" "" "MOS", Score, >, Voice, Worst, 1.0, None;
    /// The mean size of a transfer over its mean duration, in bit/s.
    TransferRate "transfer_rate" "_bps" "transfer", Rate, >, Transfers, Worst, 1e3, None;
    /// The mean duration of a transfer, in seconds.
    TransferDuration "transfer_duration" "_s" "duration", Seconds, <, Transfers, Worst, 1.0, None;
}

impl Metric {
    /// How many there are.
    #[doc(hidden)]
    pub const COUNT: usize = Self::ALL.len();

    /// Its row of the table.
    #[doc(hidden)]
    #[inline]
    pub const fn info(self) -> &'static MetricInfo {
        &TABLE[self as usize]
    }

    /// Its column in JSON and CSV, such as `delay_ms`.
    pub const fn column(self) -> &'static str {
        self.info().column
    }

    /// Whether more of it is better, so that its worst is its least.
    #[inline]
    pub const fn more_is_better(self) -> bool {
        self.info().more_is_better
    }

    /// The metric with this [`column`](Self::column).
    pub fn from_column(column: &str) -> Option<Self> {
        (Self::ALL.iter().copied()).find(|metric| metric.column() == column)
    }
}
