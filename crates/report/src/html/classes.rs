//! Each class's totals, and the spread of its flows' delay and loss beside its SLA.

use flowplan_engine::Metric;
use flowplan_topology::{Class, ClassId, Policy};

use super::metrics::ShownFigures;
use crate::figures::Source;
use crate::record;
use crate::record::compact::Rows;
use crate::record::{List, Record};
use crate::summary::{Summary, Totals, class_rows};

/// The most dots on one row of a chart.
const DOTS: usize = 101;

struct TotalsRow(Totals);

record!(TotalsRow, |row| {
    flows: row.0.flows,
    with_sla: row.0.with_sla(),
    met: row.0.sla_met,
    missed: row.0.sla_missed,
    unchecked: row.0.sla_unchecked,
    unreachable: row.0.unreachable,
    lossy: row.0.lossy,
    demand_bps: row.0.demand_bps,
    lost_bps: row.0.lost_bps.map(|_| row.0.notable_loss().map_or(0.0, |(lost, _)| lost)),
});

pub(super) fn totals_row(totals: Totals) -> impl Record {
    (TotalsRow(totals), ShownFigures(totals.figures))
}

struct ClassRow<'a> {
    class: &'a Class,
    /// Its queue under each policy.
    queues: Vec<usize>,
    delays: Vec<f64>,
    losses: Vec<f64>,
}

record!(ClassRow<'_>, |row| {
    name: row.class.name.as_str(),
    limits: List(Metric::ALL.iter().map(|metric| row.class.sla?.limit(metric.term()?))),
    queues: List(row.queues.iter().copied()),
    delays: List(row.delays.iter().copied()),
    losses: List(row.losses.iter().copied()),
});

pub(super) fn rows(source: &impl Source) -> Rows {
    let network = source.network();
    let summary = Summary::new(source);
    let rows = class_rows(network);
    let mut samples = vec![(Vec::new(), Vec::new()); network.classes().len()];
    for (id, flow) in network.flow_ids().zip(network.flows()) {
        let figures = source.flow(id).figures;
        let (delays, losses) = &mut samples[rows[flow.class.index()].index()];
        delays.extend(figures.value(Metric::Delay));
        losses.extend(figures.value(Metric::Loss));
    }
    let classes = network.classes().iter().zip(&summary.classes).zip(samples);
    let used = classes
        .enumerate()
        .filter(|(_, ((_, totals), _))| totals.flows > 0);
    Rows::of(used.map(|(index, ((class, totals), (delays, losses)))| {
        let queue = |policy: &Policy| policy.queue_of(ClassId::new(index));
        let (delays, losses) = (quantiles(delays), quantiles(losses));
        (
            ClassRow {
                class,
                queues: network.policies().iter().map(queue).collect(),
                delays,
                losses,
            },
            totals_row(*totals),
        )
    }))
}

/// All the values if they are few, else their percentiles from the least to the greatest.
fn quantiles(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_unstable_by(f64::total_cmp);
    if values.len() <= DOTS {
        return values;
    }
    let at = |dot| values[dot * (values.len() - 1) / (DOTS - 1)];
    (0..DOTS).map(at).collect()
}
