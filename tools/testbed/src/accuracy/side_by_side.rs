//! One case's measurement beside the engine's result.

use anyhow::Result;
use flowplan_engine::Model;
use flowplan_report::table::Column::{Left, Right};
use flowplan_report::table::Table;

use super::{Case, Metric};

/// A table with a row for each figure of each flow.
pub fn side_by_side(case: &Case, model: Model) -> Result<Table> {
    let mut table = Table::new([
        Left("flow"),
        Left("figure"),
        Right("flowplan"),
        Right("measured"),
        Right("its noise"),
        Right("error"),
    ]);
    for (flow, result) in case.measurement.flows.iter().zip(case.estimate(model)?) {
        let mut name = flow.name.as_str();
        for metric in Metric::ALL {
            let (estimate, measured) = (metric.estimated(&result), metric.measured(&flow.figures));
            if measured.is_none() {
                continue;
            }
            let error = estimate.and_then(|value| metric.error(&case.measurement, flow, value));
            table.row([
                std::mem::take(&mut name),
                figure_name(metric),
                &metric.display(estimate),
                &metric.display(measured),
                &metric.display(metric.measured(&flow.noise)),
                &error
                    .map(|error| format!("{:+.1}%", error * 100.0))
                    .unwrap_or_default(),
            ]);
        }
    }
    Ok(table)
}

fn figure_name(metric: Metric) -> &'static str {
    match metric {
        Metric::Throughput => "throughput",
        Metric::Delay => "delay",
        Metric::Jitter => "jitter",
        Metric::TransferRate | Metric::DelayP99 | Metric::Loss => metric.heading(),
    }
}
