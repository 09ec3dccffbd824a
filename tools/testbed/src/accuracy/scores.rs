//! Errors of single flows, and their quantiles over many cases.

use std::collections::BTreeMap;

use anyhow::Result;
use flowplan_engine::Model;
use rayon::prelude::*;

use super::metric::MIN_LOSS;
use super::{Case, Metric};
use crate::least_squares::Residual;

/// How far one figure of one flow is from its measurement.
#[derive(Clone, Debug)]
pub struct Miss<'a> {
    /// The flow's case.
    pub case: &'a Case,
    /// The flow's position in the measurement.
    pub flow: usize,
    /// Which figure.
    pub metric: Metric,
    /// Infinite where the model gives none.
    pub estimate: f64,
    /// The difference, as a fraction of the measurement.
    pub error: f64,
}

/// Two quantiles of the error, in percent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Score {
    /// Half of the flows are nearer than this.
    pub median: f64,
    /// Nine in ten are.
    pub p90: f64,
}

/// A score in each of [`Metric::ALL`] that has one.
pub type Scores = [Option<Score>; Metric::ALL.len()];

/// The errors of a model on every scored figure of these cases.
pub fn misses(cases: &[Case], model: Model) -> Result<Vec<Miss<'_>>> {
    let mut misses = Vec::new();
    for case in cases {
        let results = case.estimate(model)?;
        let estimate = |flow: usize, metric: Metric| metric.estimated(&results[flow]);
        misses.extend(case_misses(case, |flow, metric| {
            estimate(flow, metric).unwrap_or(f64::INFINITY)
        }));
    }
    Ok(misses)
}

/// The errors of a model as a fit weighs them, with this weight for each figure of a case.
pub fn fitting_residuals(cases: &[Case], model: Model, weight: f64) -> Result<Vec<Residual>> {
    let of_case = |case: &Case| {
        let (run, results) = (&case.measurement, case.estimate(model)?);
        let mut residuals = Vec::new();
        for metric in Metric::ALL {
            let error = |(flow, result)| {
                let (measured, scale) = metric.truth(run, flow)?;
                let error = (metric.estimated(result).unwrap_or(0.0) - measured) / scale;
                // In logarithms, so that too little is as bad as too much.
                Some(error.max(-0.95).ln_1p() / metric.outlier())
            };
            let errors: Vec<f64> = run.flows.iter().zip(&results).filter_map(error).collect();
            let weight = weight / errors.len() as f64;
            residuals.extend(errors.into_iter().map(|error| Residual { error, weight }));
        }
        Ok(residuals)
    };
    let residuals: Result<Vec<_>> = cases.par_iter().map(of_case).collect();
    Ok(residuals?.concat())
}

/// The factor that nine in ten of the voice streams' losses are within, of their measurement.
pub fn voice_loss_factor(cases: &[Case], model: Model) -> Result<f64> {
    let mut factors = Vec::new();
    for case in cases {
        let flows = case.measurement.flows.iter().zip(case.estimate(model)?);
        for (flow, (measured, result)) in flows.enumerate() {
            let ratio = result.loss().max(MIN_LOSS) / measured.figures.loss.max(MIN_LOSS);
            factors.extend(measured.name.starts_with("voice").then_some(Miss {
                case,
                flow,
                metric: Metric::Loss,
                estimate: result.loss(),
                error: ratio.max(1.0 / ratio),
            }));
        }
    }
    factors.sort_by(|a, b| a.error.total_cmp(&b.error));
    let percent = quantile(&Vec::from_iter(&factors), 0.9);
    Ok(percent.map_or(1.0, |percent| percent / 100.0))
}

/// The errors of any estimate, given by a flow's position and a metric.
pub(super) fn case_misses(case: &Case, estimate: impl Fn(usize, Metric) -> f64) -> Vec<Miss<'_>> {
    let mut misses = Vec::new();
    for (flow, measured) in case.measurement.flows.iter().enumerate() {
        for metric in Metric::ALL {
            let estimate = estimate(flow, metric);
            if let Some(error) = metric.error(&case.measurement, measured, estimate) {
                let error = error.abs();
                misses.push(Miss {
                    case,
                    flow,
                    metric,
                    estimate,
                    error,
                });
            }
        }
    }
    misses
}

/// The score in each of [`Metric::ALL`] that has one. Every case weighs the same, however many
/// flows it has.
pub fn scores<'a>(misses: impl Iterator<Item = &'a Miss<'a>> + Clone) -> Scores {
    Metric::ALL.map(|metric| {
        let mut misses: Vec<_> = misses
            .clone()
            .filter(|miss| miss.metric == metric)
            .collect();
        misses.sort_by(|a, b| a.error.total_cmp(&b.error));
        let score = Score {
            median: quantile(&misses, 0.5)?,
            p90: quantile(&misses, 0.9)?,
        };
        score.median.is_finite().then_some(score)
    })
}

fn quantile(rising: &[&Miss], fraction: f64) -> Option<f64> {
    let mut flows_in = BTreeMap::<&str, f64>::new();
    for miss in rising {
        *flows_in.entry(&miss.case.name).or_default() += 1.0;
    }
    let mut seen = 0.0;
    let reached = rising.iter().find(|miss| {
        seen += 1.0 / flows_in[miss.case.name.as_str()];
        seen >= fraction * flows_in.len() as f64 - 1e-9
    });
    reached.map(|miss| miss.error * 100.0)
}
