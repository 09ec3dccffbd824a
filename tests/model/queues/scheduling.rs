//! Shapers, guarantees, equal priorities and policers.

use flowplan_engine::{Model, Scenario, ScenarioError};

use crate::support::{BOTH_MODELS, Solved, assert_close, network, one_link, options};

/// Queues `q0`, `q1`, ... with these settings, each with a class of its name.
fn link_of(link: &str, queues: &[&str], flows: &[String]) -> String {
    let queues: Vec<String> = (queues.iter().enumerate())
        .map(|(index, queue)| format!("classes: [q{index}], {queue}"))
        .collect();
    let flows: Vec<String> = (flows.iter().enumerate())
        .map(|(index, flow)| format!("name: q{index}, class: q{index}, {flow}"))
        .collect();
    one_link(
        link,
        &Vec::from_iter(queues.iter().map(String::as_str)),
        &flows,
    )
}

/// Offers each queue of a 1 Gbit/s link so many Mbit/s, and expects so many to arrive.
#[track_caller]
fn assert_divides(queues: &[&str], offered: &[f64], expected: &[f64]) {
    let flows: Vec<String> = offered
        .iter()
        .map(|rate| format!("rate: {rate}Mbps"))
        .collect();
    let text = link_of("capacity: 1Gbps", queues, &flows);
    for model in BOTH_MODELS {
        let solved = Solved::new(&text, model);
        for (flow, expected) in solved.solution.flows.iter().zip(expected) {
            let what = format!("{model:?} on\n{text}");
            assert_close(flow.throughput_bps(), expected * 1e6, 2e-3, &what);
        }
    }
}

/// "Excess Bandwidth Sharing Examples" in the Junos class-of-service guide.
#[test]
fn high_excess_priority_takes_all_spare_capacity_as_in_junipers_example() {
    assert_divides(
        &[
            "guarantee: 20%, weight: 20, excess_priority: 1",
            "guarantee: 10%, weight: 10, excess_priority: 1",
            "guarantee: 10%, weight: 10",
            "guarantee: 5%, weight: 5",
        ],
        &[600.0, 500.0, 500.0, 500.0],
        &[566.67, 283.33, 100.0, 50.0],
    );
}

#[test]
fn the_excess_is_shared_apart_from_the_guarantees() {
    // IOS XE gives each class an equal part of it.
    let queues = ["guarantee: 20%", "guarantee: 30%", "weight: 1"];
    assert_divides(&queues, &[900.0; 3], &[366.67, 466.67, 166.67]);
    assert_divides(&queues, &[100.0, 900.0, 900.0], &[100.0, 600.0, 300.0]);
}

#[test]
fn guarantees_shrink_in_proportion_below_a_busy_priority_queue() {
    let queues = ["priority: 1", "guarantee: 20%", "guarantee: 60%"];
    assert_divides(&queues, &[600.0, 900.0, 900.0], &[600.0, 100.0, 300.0]);
}

#[test]
fn queues_at_one_priority_share_it_equally() {
    let queues = ["priority: 1", "priority: 2", "priority: 2", "priority: 2"];
    assert_divides(
        &queues,
        &[200.0, 100.0, 500.0, 900.0],
        &[200.0, 100.0, 350.0, 350.0],
    );
}

#[test]
fn a_conditional_policer_drops_only_what_the_others_need() {
    let queues = [
        "priority: 1, police: 30%, police_when: congested",
        "weight: 1",
    ];
    assert_divides(&queues, &[600.0, 200.0], &[600.0, 200.0]);
    assert_divides(&queues, &[600.0, 550.0], &[450.0, 550.0]);
    assert_divides(&queues, &[600.0, 900.0], &[300.0, 700.0]);
}

/// With Linux's TCP, `tests/reference/linux/conditional-62` waits 0.5 ms of its 50.
#[test]
fn tcp_builds_no_queue_behind_a_conditional_policer_and_is_warned_of() {
    let text = link_of(
        "capacity: 50Mbps, delay: 10ms, buffer: 50ms",
        &["priority: 1, police: 50%, police_when: congested"],
        &["type: tcp, count: 13".to_owned()],
    );
    let solution = crate::support::solve(&crate::support::network(&text), Model::Refined);
    assert!(solution.flows[0].delay_ms().unwrap() < 10.0 + 5.0);
    let codes: Vec<_> = solution.warnings.iter().map(|it| it.code).collect();
    assert_eq!(codes, ["tcp-over-conditional-policer"]);
}

#[test]
fn a_shaper_lends_what_it_holds_back_and_fills_its_buffer() {
    let queues = ["weight: 9, shape: 20%, buffer: 10ms", "weight: 1"];
    assert_divides(&queues, &[400.0, 900.0], &[200.0, 800.0]);
    let text = link_of("capacity: 1Gbps", &queues[..1], &["rate: 400Mbps".into()]);
    for model in BOTH_MODELS {
        // 10 ms of the link drain at a fifth of its rate.
        assert_close(
            Solved::new(&text, model).flow("q0").delay_ms().unwrap(),
            50.0,
            0.01,
            "delay",
        );
    }
}

fn under_parent(rate: &str, text: &str) -> String {
    text.replace(
        "policy: {queues",
        &format!("policy: {{shape: {rate}, queues"),
    )
}

#[test]
fn shapers_make_packets_wait_at_their_rate_and_send_them_at_the_links() {
    let flows = ["rate: 8Mbps, packet_size: 1250".to_owned()];
    let own = link_of(
        "capacity: 1Gbps",
        &["weight: 1, shape: 10Mbps, buffer: 9999"],
        &flows,
    );
    let parent = under_parent(
        "1%",
        &link_of("capacity: 1Gbps", &["weight: 1, buffer: 9999"], &flows),
    );
    for text in [own, parent] {
        // M/D/1 at a load of 0.8 waits for two services of 1 ms.
        let delay = Solved::new(&text, Model::Refined).flow("q0").delay_ms();
        assert_close(delay.unwrap(), 2.0 + 0.01, 0.002, &text);
    }
}

#[test]
fn the_queues_under_a_parent_shaper_fare_as_on_a_link_of_its_rate() {
    let queues = [
        "priority: 1, police: 20%",
        "guarantee: 30%",
        "weight: 2, buffer: 20ms",
    ];
    let flows = [
        "type: calls, codec: g711, erlangs: 130",
        "type: transfers, rate: 10Mbps, peak_rate: 20Mbps",
        "type: tcp, count: 8",
    ]
    .map(String::from);
    let slow = Solved::new(
        &link_of("capacity: 55Mbps, delay: 10ms", &queues, &flows),
        Model::Refined,
    );
    let shaped = under_parent(
        "55Mbps",
        &link_of("capacity: 1Gbps, delay: 10ms", &queues, &flows),
    );
    let shaped = Solved::new(&shaped, Model::Refined);
    let figures = |solved: &Solved| {
        [
            solved.flow("q0").blocking().unwrap(),
            solved.flow("q1").transfer_rate_bps().unwrap(),
            solved.flow("q2").throughput_bps(),
            solved.flow("q2").delay_ms().unwrap(),
        ]
    };
    for (shaped, slow) in figures(&shaped).into_iter().zip(figures(&slow)) {
        assert_close(shaped, slow, 0.02, "under the shaper");
    }
}

#[test]
fn transfers_get_what_their_guarantee_and_weight_give() {
    // Beside a full queue they have 40 + 60 / 3 Mbit/s, and processor sharing leaves each the spare part.
    let flows = ["type: transfers, rate: 30Mbps", "rate: 200Mbps"].map(String::from);
    let text = link_of(
        "capacity: 100Mbps",
        &["guarantee: 40%", "weight: 2"],
        &flows,
    );
    let rate = Solved::new(&text, Model::Refined)
        .flow("q0")
        .transfer_rate_bps();
    assert_close(rate.unwrap(), 30e6, 0.05, "transfer rate");
}

/// Berger (1991): a token bucket loses what a queue does whose buffer is the bucket. For one on/off
/// source that loss is Anick, Mitra and Sondhi's.
#[test]
fn a_policers_burst_absorbs_bursts_as_a_buffer_would() {
    let (peak, rate, on, off): (f64, f64, f64, f64) = (40e6, 20e6, 0.05, 0.15);
    let flow = [
        "rate: 10Mbps, packet_size: 200, arrivals: constant, on_time: 50ms, off_time: 150ms"
            .to_owned(),
    ];
    for (burst, bits) in [("20ms", 4e5), ("250kB", 2e6)] {
        let decay = 1.0 / (on * (peak - rate)) - 1.0 / (off * rate);
        let ratio = on * (peak - rate) / (off * rate);
        let beyond = (-decay * bits).exp();
        let loss = (peak - rate) / peak * (1.0 - ratio) * beyond / (1.0 - ratio * beyond);
        let text = link_of(
            "capacity: 1Gbps",
            &[&format!("weight: 1, police: 20Mbps, burst: {burst}")],
            &flow,
        );
        assert_close(
            Solved::new(&text, Model::Refined).flow("q0").loss(),
            loss,
            0.05,
            &text,
        );
        let classic = flowplan_engine::solve(
            &network(&text),
            &Scenario::default(),
            &options(Model::Classic),
        );
        assert!(matches!(
            classic,
            Err(ScenarioError::NotModelled { key: "burst", .. })
        ));
    }
}
