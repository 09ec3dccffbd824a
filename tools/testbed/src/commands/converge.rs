use std::fmt::Write;

use anyhow::{Context, Result, ensure};
use clap::Args;
use flowplan_engine::{Options, Scenario, Solution, solve};
use flowplan_testbed::random::RandomNetwork;
use rayon::prelude::*;

use super::ModelArg;

/// Solve random networks, and fail unless all converge to finite figures
#[derive(Args)]
pub struct Converge {
    /// How many networks
    #[arg(default_value_t = 20_000)]
    count: u64,

    /// The first seed; those of the property tests are below 1,000
    #[arg(long, default_value_t = 1000)]
    first: u64,

    /// Make some of the flows calls and transfers
    #[arg(long)]
    sessions: bool,

    /// Add shapers, guarantees, WRED, lossy links and mixes of packet sizes
    #[arg(long)]
    mechanisms: bool,

    #[command(flatten)]
    model: ModelArg,
}

fn is_finite(solution: &Solution) -> bool {
    solution.flows.iter().all(|flow| {
        let times = [flow.delay_ms(), flow.delay_p99_ms(), flow.jitter_ms()];
        (times.into_iter().flatten())
            .chain([flow.throughput_bps(), flow.loss()])
            .all(f64::is_finite)
    })
}

impl Converge {
    pub fn run(self) -> Result<String> {
        let mut options = Options::default();
        options.model = self.model.model();
        let one = |seed: u64| -> Result<(Option<usize>, u64)> {
            let drawn = if self.sessions {
                RandomNetwork::with_sessions(seed)
            } else {
                RandomNetwork::new(seed)
            };
            let drawn = if self.mechanisms {
                drawn.with_mechanisms()
            } else {
                drawn
            };
            let network = flowplan_topology::parse(&drawn.to_string(), "random.yaml")?.network;
            let solution = solve(&network, &Scenario::default(), &options)?;
            let sound = solution.converged && is_finite(&solution);
            Ok((sound.then_some(solution.iterations), seed))
        };
        let seeds = self.first..self.first.saturating_add(self.count);
        let mut results = seeds.into_par_iter().map(one).collect::<Result<Vec<_>>>()?;
        results.sort_unstable();
        let (failed, solved) =
            results.split_at(results.partition_point(|result| result.0.is_none()));
        let mut text = format!(
            "{} of {} converge; iterations:",
            solved.len(),
            results.len()
        );
        for (name, part) in [("median", 0.5), ("90%", 0.9), ("99%", 0.99), ("most", 1.0)] {
            let rank = (part * solved.len().saturating_sub(1) as f64) as usize;
            let iterations = solved
                .get(rank)
                .and_then(|result| result.0)
                .context("none converges")?;
            write!(text, " {name} {iterations}")?;
        }
        let seeds: Vec<u64> = failed.iter().map(|result| result.1).take(12).collect();
        ensure!(
            failed.is_empty(),
            "{text}; among the seeds that fail: {seeds:?}"
        );
        Ok(text + "\n")
    }
}
