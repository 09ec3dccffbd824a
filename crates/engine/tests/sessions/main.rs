//! Calls and transfers in whole networks.

mod accuracy;
mod bbr;
mod calls;
mod episodes;
mod feedback;
mod lines;
mod precedence;
mod random;
mod simulator;
mod transfers;

use flowplan_engine::{Options, Scenario, Solution, TransferModel};
use flowplan_topology::Network;

/// Routers `a` to `d`, and these keys.
fn network(keys: &str) -> Network {
    let text = format!("version: 1\nnodes: [a, b, c, d]\n{keys}");
    flowplan_topology::parse(&text, "test")
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
        .network
}

fn solve_with(network: &Network, transfer_model: TransferModel) -> Solution {
    let mut options = Options::default();
    options.transfer_model = transfer_model;
    flowplan_engine::solve(network, &Scenario::default(), &options).unwrap()
}

fn solve(keys: &str) -> Solution {
    let solution = solve_with(&network(keys), TransferModel::Auto);
    assert!(solution.converged);
    solution
}

#[track_caller]
fn assert_close(got: Option<f64>, expected: f64, tolerance: f64) {
    let close = got.is_some_and(|got| (got - expected).abs() <= tolerance * expected.abs());
    assert!(close, "{got:?} is not within {tolerance} of {expected}");
}
