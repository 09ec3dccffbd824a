use std::fs;

use anyhow::{Context, Result, bail};
use clap::Args;
use flowplan_engine::Model;
use flowplan_queueing::refined::{CONSTANTS, Constant};
use flowplan_testbed::accuracy::{Case, References, documented_table, fitting_residuals};
use flowplan_testbed::least_squares::minimise;
use flowplan_testbed::{in_repository, write_file};

const SOURCE: &str = "crates/queueing/src/refined/fitted.rs";

/// Fit the refined model's constants on the stored measurements that are not held out
#[derive(Args)]
pub struct Fit {
    /// The constants to fit, by name or the start of it [default: all]
    names: Vec<String>,

    /// The most steps to take
    #[arg(long, default_value_t = 12)]
    steps: usize,

    /// Write the values into crates/queueing/src/refined/fitted.rs
    #[arg(long)]
    write: bool,
}

impl Fit {
    pub fn run(self) -> Result<String> {
        let constants = self.chosen()?;
        // From the source, so that one fit can follow another without a build between them.
        let mut source = fs::read_to_string(in_repository(SOURCE))?;
        for (name, constant) in CONSTANTS {
            constant.set(value_in(&source, name)?);
        }
        let mut sets = References::load()?.for_fitting();
        for (_, cases) in &mut sets {
            keep_sensitive(cases, &constants)?;
        }
        let start: Vec<f64> = constants.iter().map(|(_, it)| it.get().ln()).collect();
        // In logarithms, which keep the constants positive and their steps relative.
        let residuals = |logs: &[f64]| {
            for ((_, constant), log) in constants.iter().zip(logs) {
                constant.set(log.exp());
            }
            let of_set = |(weight, cases): &(f64, Vec<Case>)| {
                fitting_residuals(cases, Model::Refined, *weight)
            };
            Ok(sets
                .iter()
                .map(of_set)
                .collect::<Result<Vec<_>>>()?
                .concat())
        };
        let fitted = minimise(residuals, &start, self.steps, |cost| {
            eprintln!("cost {cost:.4}");
        })?;
        let mut text = String::new();
        for ((name, constant), (before, after)) in constants.iter().zip(start.iter().zip(fitted)) {
            let value = three_digits(after.exp());
            text += &format!("{name}: {:?} -> {value:?}\n", three_digits(before.exp()));
            source = with_value(&source, name, value);
            constant.set(value);
        }
        if self.write {
            write_file(&in_repository(SOURCE), &source)?;
        }
        Ok(format!("{text}\n{}", documented_table()?))
    }

    fn chosen(&self) -> Result<Vec<(&'static str, Constant)>> {
        let names_one = |start: &String| CONSTANTS.iter().any(|it| it.0.starts_with(start));
        if let Some(name) = self.names.iter().find(|name| !names_one(name)) {
            bail!("{SOURCE} has no constant {name}");
        }
        let is_chosen = |(name, _): &(&str, Constant)| {
            self.names.is_empty() || self.names.iter().any(|start| name.starts_with(start))
        };
        Ok(CONSTANTS.iter().copied().filter(is_chosen).collect())
    }
}

/// Leaves out the cases on which the constants have no effect.
fn keep_sensitive(cases: &mut Vec<Case>, constants: &[(&str, Constant)]) -> Result<()> {
    let estimates = |factor: f64| {
        (constants.iter()).for_each(|(_, constant)| constant.set(factor * constant.get()));
        let estimate = |case: &Case| case.estimate(Model::Refined);
        cases.iter().map(estimate).collect::<Result<Vec<_>>>()
    };
    let (moved, before) = (estimates(2.0)?, estimates(0.5)?);
    let mut differs = moved.iter().zip(&before).map(|(a, b)| a != b);
    cases.retain(|_| differs.next().unwrap_or(true));
    Ok(())
}

fn three_digits(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}

fn value_in(source: &str, name: &str) -> Result<f64> {
    let start = format!("    {name} = ");
    let value = |line: &str| line.strip_prefix(&start)?.strip_suffix(';')?.parse().ok();
    (source.lines().find_map(value)).with_context(|| format!("{SOURCE} has no value of {name}"))
}

fn with_value(source: &str, name: &str, value: f64) -> String {
    let start = format!("    {name} = ");
    let line = |line: &str| match line.starts_with(&start) {
        true => format!("{start}{value:?};\n"),
        false => format!("{line}\n"),
    };
    source.lines().map(line).collect()
}
