//! Hundreds of equally full links in a row.

use flowplan_engine::{Model, Scenario, solve};

use crate::support::{network, options};

#[test]
fn tcp_round_a_ring_of_1000_routers_converges() {
    let mut text = "defaults: {link: {capacity: 10Gbps, delay: 100us}}\nlinks:\n".to_owned();
    text.extend((0..1000).map(|at| format!("  - {{from: n{at}, to: n{}}}\n", (at + 1) % 1000)));
    text += "flows:\n";
    let flow = |index: usize| {
        let from = index * 137 % 1000;
        let to = (from + [310, 620, 455, 780][index % 4]) % 1000;
        format!("  - {{from: n{from}, to: n{to}, type: tcp, count: 500}}\n")
    };
    text.extend((0..8).map(flow));
    let solution = solve(
        &network(&text),
        &Scenario::default(),
        &options(Model::Refined),
    )
    .unwrap();
    assert!(solution.converged);
}

/// A link that is fed by one as fast as itself cannot build a queue, however far its traffic has come.
#[test]
fn only_the_first_link_after_a_distant_merge_has_a_queue() {
    let mut text =
        "defaults: {link: {capacity: 1Gbps, delay: 100us, buffer: 50ms}}\nlinks:\n".to_owned();
    text.extend((0..80).map(|at| format!("  - {{from: n{at}, to: n{}}}\n", at + 1)));
    text += "  - {from: side, to: n40, delay: 4ms}\nflows:\n";
    for from in ["n0", "side"] {
        text += &format!("  - {{from: {from}, to: n80, type: tcp, count: 50}}\n");
    }
    text += "  - {from: n40, to: n41, rate: 1bps}\n";
    let solution = solve(
        &network(&text),
        &Scenario::default(),
        &options(Model::Refined),
    )
    .unwrap();
    let [all, _, first] = [0, 1, 2].map(|flow| solution.flows[flow].delay_ms().unwrap());
    let elsewhere = all - first - 79.0 * 0.112;
    assert!(first > 35.0, "{first} ms at the merge");
    assert!(
        elsewhere < 0.05 * first,
        "{elsewhere} ms on the 79 other links"
    );
}
