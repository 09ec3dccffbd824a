//! The table of metrics, and figures by it, as a page's scripts read them.

use flowplan_engine::{Figure, Metric};
use flowplan_topology::metric::Aggregation;

use crate::figures::Figures;
use crate::record::compact::Rows;
use crate::record::{Encoder, Field, Text};
use crate::{record, units};

struct MetricRow(Metric);

record!(MetricRow, |row| {
    key: row.0.column(),
    name: row.0.info().name,
    heading: row.0.info().heading,
    unit: Text(format!("{:?}", row.0.info().unit)),
    more_is_better: row.0.more_is_better(),
    is_summed: row.0.info().aggregation == Aggregation::Sum,
    is_limited: row.0.term().is_some(),
    noticeable: row.0.info().noticeable,
});

pub(super) fn rows() -> Rows {
    Rows::of(Metric::ALL.iter().map(|&metric| MetricRow(metric)))
}

/// A number; the word for why there is none; or null where there never is one.
pub(super) struct Shown(pub Metric, pub Figure);

impl Field for Shown {
    fn encode(self, encoder: &mut Encoder) {
        match self.1 {
            Figure::Value(_) | Figure::NotApplicable => self.1.value().encode(encoder),
            absent => units::figure(self.0, absent).as_str().encode(encoder),
        }
    }
}

/// A column for each metric.
pub(super) struct ShownFigures(pub Figures);

record!(ShownFigures, |row| for metric in Metric::ALL => metric.column(), Shown(*metric, row.0.get(*metric)));
