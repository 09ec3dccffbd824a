//! Hundreds of equally full links in a row.

use flowplan_engine::{Model, Scenario, solve};

use crate::support::{network, options};

/// The margin that gives the queue to the first of equal links fades with the hops behind it, so
/// where long paths merge, all the links after that tie.
#[test]
#[should_panic(expected = "known failure")]
fn expected_failure_tcp_round_a_ring_of_1000_routers_converges_in_60_iterations() {
    let mut text = "defaults: {link: {capacity: 10Gbps, delay: 100us}}\nlinks:\n".to_owned();
    text.extend((0..1000).map(|at| format!("  - {{from: n{at}, to: n{}}}\n", (at + 1) % 1000)));
    text += "flows:\n";
    let flow = |index: usize| {
        let from = index * 137 % 1000;
        let to = (from + [310, 620, 455, 780][index % 4]) % 1000;
        format!("  - {{from: n{from}, to: n{to}, type: tcp, count: 500}}\n")
    };
    text.extend((0..8).map(flow));
    let mut options = options(Model::Refined);
    options.max_iterations = 60;
    let solution = solve(&network(&text), &Scenario::default(), &options).unwrap();
    assert!(solution.converged, "known failure");
}
