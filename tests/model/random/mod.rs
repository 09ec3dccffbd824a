//! What must be true of any network, on 1,000 seeded random ones.
//!
//! `cargo run -p flowplan-testbed -- random SEED` prints the network that a fault names.

mod conservation;
mod invariance;

use std::sync::LazyLock;

use flowplan_engine::{Model, Solution};
use flowplan_testbed::random::{RandomNetwork, SEEDS};
use flowplan_topology::Network;
use rayon::prelude::*;

use crate::support::{BOTH_MODELS, assert_none, network, solve};

/// The networks, by seed.
pub static NETWORKS: LazyLock<Vec<Network>> = LazyLock::new(|| {
    SEEDS
        .map(|seed| network(&RandomNetwork::new(seed).to_string()))
        .collect()
});

/// One network under one model.
struct Sample<'a> {
    seed: u64,
    model: Model,
    network: &'a Network,
    solution: Solution,
}

/// The samples that are known not to converge. The lossiest queue of their TCP keeps changing.
const UNCONVERGED: [(u64, Model); 1] = [(456, Model::Classic)];

static SAMPLES: LazyLock<Vec<Sample<'static>>> = LazyLock::new(|| {
    let networks = SEEDS.zip(&*NETWORKS);
    let jobs: Vec<_> = networks
        .flat_map(|network| BOTH_MODELS.map(|model| (network, model)))
        .filter(|&((seed, _), model)| !UNCONVERGED.contains(&(seed, model)))
        .collect();
    let sample = |((seed, network), model)| Sample {
        seed,
        model,
        network,
        solution: solve(network, model),
    };
    jobs.into_par_iter().map(sample).collect()
});

/// Fails if `check` finds a fault in any sample.
#[track_caller]
fn assert_every_sample(check: impl Fn(&Sample) -> Result<(), String>) {
    let fault = |sample: &Sample| {
        Some(format!(
            "seed {}, {:?}: {}",
            sample.seed,
            sample.model,
            check(sample).err()?
        ))
    };
    assert_none(SAMPLES.iter().filter_map(fault));
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}

#[test]
fn all_converge() {
    assert_every_sample(|Sample { solution, .. }| {
        require(solution.converged, || {
            format!("{} queues are unsettled", solution.unsettled.len())
        })
    });
}

#[test]
#[should_panic(expected = "known failure")]
fn expected_failure_the_classic_model_converges_where_its_lossiest_queue_keeps_changing() {
    let converged =
        UNCONVERGED.map(|(seed, model)| solve(&NETWORKS[seed as usize], model).converged);
    assert!(converged.contains(&true), "known failure");
}

#[test]
fn the_median_takes_few_iterations() {
    for (model, most) in [(Model::Refined, 30), (Model::Classic, 99)] {
        let samples = SAMPLES.iter().filter(|sample| sample.model == model);
        let mut iterations: Vec<_> = samples.map(|sample| sample.solution.iterations).collect();
        iterations.sort_unstable();
        let median = iterations[iterations.len() / 2];
        assert!(median <= most, "{model:?} takes a median of {median}");
    }
}

#[test]
fn those_with_calls_and_transfers_converge() {
    assert_none(SEEDS.take(200).filter_map(|seed| {
        let network = network(&RandomNetwork::with_sessions(seed).to_string());
        let sample = Sample {
            seed,
            model: Model::Refined,
            solution: solve(&network, Model::Refined),
            network: &network,
        };
        let converged = require(sample.solution.converged, || {
            "it does not converge".to_owned()
        });
        let fault = converged
            .and_then(|()| conservation::within_limits(&sample))
            .err()?;
        Some(format!("seed {seed} with --sessions: {fault}"))
    }));
}

#[test]
fn those_with_shapers_wred_and_lossy_links_converge() {
    let fault = |seed: u64| {
        let network = network(&RandomNetwork::new(seed).with_mechanisms().to_string());
        let sample = Sample {
            seed,
            model: Model::Refined,
            solution: solve(&network, Model::Refined),
            network: &network,
        };
        let converged = require(sample.solution.converged, || {
            "it does not converge".to_owned()
        });
        let fault = converged
            .and_then(|()| conservation::within_limits(&sample))
            .err()?;
        Some(format!("seed {seed} with --mechanisms: {fault}"))
    };
    assert_none(
        (0..200)
            .into_par_iter()
            .filter_map(fault)
            .collect::<Vec<_>>(),
    );
}
