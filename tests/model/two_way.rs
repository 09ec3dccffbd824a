//! TCP in both directions of a link.

use flowplan_engine::{Model, Scenario, solve};

use crate::support::{network, options};

/// Whether it warns of another steady state, when five connections send against forty.
fn warns(window_back: &str) -> bool {
    let mut text = "
qos: {two: {queues: [{name: gold, classes: [gold], weight: 3}, {name: rest, weight: 2}]}}
links: [{from: a, to: b, capacity: 100Mbps, delay: 10ms, buffer: 10ms, qos: two}]
flows:
"
    .to_owned();
    for (class, count) in [("gold", 3), ("default", 2)] {
        text += &format!("  - {{from: a, to: b, type: tcp, class: {class}, count: 20}}\n");
        text += &format!(
            "  - {{from: b, to: a, type: tcp, class: {class}, count: {count}, max_window: {window_back}}}\n"
        );
    }
    let solution = solve(
        &network(&text),
        &Scenario::default(),
        &options(Model::Refined),
    )
    .unwrap();
    (solution.warnings.iter()).any(|warning| warning.code == "tcp-queue-either-way")
}

/// A round trip is about 35 ms, so five windows of 85 kB send about 95 Mbit/s, and of 20 kB a quarter.
#[test]
fn it_warns_where_the_other_direction_is_nearly_full() {
    assert!(warns("85kB"));
    assert!(!warns("20kB"));
}
