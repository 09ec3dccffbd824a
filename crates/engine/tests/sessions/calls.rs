use super::*;

fn erlang_b(erlangs: f64, circuits: u32) -> f64 {
    (1..=circuits).fold(1.0, |lost, n| {
        erlangs * lost / (f64::from(n) + erlangs * lost)
    })
}

const CALLS: &str = "defaults: {flow: {type: calls}}\n";

#[test]
fn the_limit_is_the_admission_limit_else_the_policer_else_the_capacity() {
    for (settings, circuits) in [
        ("admission_limit: 25%, police: 50%", 25),
        ("police: 4Mbps", 50),
        ("buffer: 500", 100),
    ] {
        let solution = solve(&format!(
            "{CALLS}qos: {{p: {{queues: [{{name: all, priority: 1, {settings}}}]}}}}
links: [{{from: a, to: b, capacity: 8Mbps, qos: p}}]
flows: [{{from: a, to: b, codec: g711, erlangs: 40, count: 2}}]"
        ));
        let lost = erlang_b(80.0, circuits);
        assert_close(solution.flows[0].blocking(), lost, 1e-9);
        assert_close(
            Some(solution.flows[0].throughput_bps()),
            80.0 * 80e3 * (1.0 - lost),
            0.01,
        );
    }
}

#[test]
fn calls_under_two_drop_profiles_share_the_limit_of_their_queue() {
    let solution = solve(&format!(
        "{CALLS}qos:
  p:
    queues:
      - name: all
        admission_limit: 2Mbps
        wred: [{{min: 30ms, max: 50ms, drop: 10%}}, {{classes: [af42], min: 10ms, max: 30ms, drop: 10%}}]
links: [{{from: a, to: b, capacity: 8Mbps, qos: p}}]
flows:
  - {{from: a, to: b, codec: g711, erlangs: 20, class: af41}}
  - {{from: a, to: b, codec: g711, erlangs: 10, class: af42}}"
    ));
    let lost = erlang_b(30.0, 25);
    for (flow, erlangs) in solution.flows.iter().zip([20.0, 10.0]) {
        assert_close(flow.blocking(), lost, 1e-9);
        assert_close(
            Some(flow.throughput_bps()),
            erlangs * 80e3 * (1.0 - lost),
            1e-3,
        );
    }
}

#[test]
fn two_links_give_through_calls_the_blocking_of_the_product_form() {
    let solution = solve(&format!(
        "{CALLS}links: [{{from: a, to: b, capacity: 20Mbps}}, {{from: b, to: c, capacity: 20Mbps}}]
flows:
  - {{from: a, to: c, rate: 1Mbps, erlangs: 12}}
  - {{from: a, to: b, rate: 1Mbps, erlangs: 9}}
  - {{from: b, to: c, rate: 1Mbps, erlangs: 9}}"
    ));
    let lost = (0..100).fold(0.0, |lost, _| erlang_b(9.0 + 12.0 * (1.0 - lost), 20));
    assert_close(solution.flows[1].blocking(), lost, 1e-4);
    let poisson = |load: f64, calls: u32| (1..=calls).map(|n| load / f64::from(n)).product::<f64>();
    let up_to = |calls: u32| (0..=calls).map(|n| poisson(9.0, n)).sum::<f64>();
    let states = |room: u32| {
        (0..=room)
            .map(|n| poisson(12.0, n) * up_to(room - n).powi(2))
            .sum::<f64>()
    };
    assert_close(
        solution.flows[0].blocking(),
        1.0 - states(19) / states(20),
        1e-3,
    );
}

#[test]
fn equal_links_with_the_same_calls_refuse_them_once() {
    for (circuits, erlangs) in [(20, 10.0), (20, 15.0), (20, 30.0), (5000, 4900.0)] {
        for (middle, tolerance) in [(100 * circuits, 0.03), (circuits, 0.15)] {
            let solution = solve(&format!(
                "{CALLS}links: [{{from: a, to: b, capacity: {circuits}Mbps}}, {{from: b, to: c, capacity: {middle}Mbps}}, {{from: c, to: d, capacity: {circuits}Mbps}}]
flows: [{{from: a, to: d, rate: 1Mbps, erlangs: {erlangs}}}]"
            ));
            assert_close(
                solution.flows[0].blocking(),
                erlang_b(erlangs, circuits),
                tolerance,
            );
        }
    }
}

#[test]
fn full_trunks_in_a_row_carry_what_the_narrowest_can() {
    let solution = solve(&format!(
        "{CALLS}links: [{{from: a, to: b, capacity: 1001Mbps}}, {{from: b, to: c, capacity: 1000Mbps}}, {{from: c, to: d, capacity: 1002Mbps}}]
flows: [{{from: a, to: d, codec: g729, erlangs: 400000}}]"
    ));
    assert_close(solution.flows[0].blocking(), 1.0 - 1e9 / 9.6e9, 1e-4);
    assert_eq!(
        solution.flows[0]
            .bottleneck()
            .map(|at| at.interface.link().index()),
        Some(1)
    );
}

#[test]
fn unequal_parallel_links_each_carry_the_calls_that_they_admit() {
    let solution = solve(&format!(
        "{CALLS}qos: {{p: {{queues: [{{name: all, priority: 1, admission_limit: 50%}}]}}}}
links: [{{from: a, to: b, capacity: 20Mbps, qos: p}}, {{from: a, to: b, capacity: 200Mbps, qos: p}}]
flows: [{{from: a, to: b, rate: 1Mbps, erlangs: 100}}]"
    ));
    assert_close(
        solution.flows[0].blocking(),
        (erlang_b(50.0, 10) + erlang_b(50.0, 100)) / 2.0,
        1e-9,
    );
    assert!(solution.flows[0].loss() < 1e-6);
    let carried = solution.interfaces[0].as_ref().map(|link| link.carried_bps);
    assert_close(carried, 50e6 * (1.0 - erlang_b(50.0, 10)), 1e-6);
}

#[test]
fn a_queue_that_busy_moments_overflow_is_named_with_its_loss() {
    let warnings = |limit: &str| {
        let solution = solve(&format!(
            "qos: {{p: {{queues: [{{name: all, weight: 1, admission_limit: {limit}}}]}}}}
links: [{{from: a, to: b, capacity: 2.5Mbps, qos: p}}]
flows: [{{from: a, to: b, type: calls, rate: 1Mbps, erlangs: 1}}, {{from: a, to: b, rate: 1Mbps}}]"
        ));
        solution.warnings
    };
    // Two calls are up a fifth of the time, when 0.5 Mbit/s is lost, of 1.8 on average.
    let overflow = &warnings("2Mbps")[0];
    assert_eq!((overflow.code, overflow.flows.len()), ("calls-overflow", 2));
    assert!(overflow.message.contains("about 5.6%"), "{overflow:?}");
    assert_eq!(warnings("1Mbps"), []);
}

#[test]
fn calls_that_cannot_fit_or_get_through_are_all_refused() {
    let solution = solve(&format!(
        "{CALLS}links: [{{from: a, to: b, capacity: 1Mbps}}]
flows:
  - {{from: a, to: b, rate: 2Mbps, erlangs: 1}}
  - {{from: a, to: c, codec: g711, erlangs: 1}}
  - {{from: a, to: a, codec: g711, erlangs: 1}}"
    ));
    let blocking: Vec<_> = solution.flows.iter().map(|flow| flow.blocking()).collect();
    assert_eq!(blocking, [Some(1.0), Some(1.0), Some(0.0)]);
    assert_eq!(
        (solution.flows[0].throughput_bps(), solution.flows[1].mos()),
        (0.0, None)
    );
}

#[test]
fn every_flow_with_a_codec_is_scored_and_delay_and_loss_lower_the_score() {
    let solution = solve(
        "links: [{from: a, to: b, capacity: 1Gbps}, {from: a, to: c, capacity: 1Gbps, delay: 260ms}, {from: a, to: d, capacity: 7.2Mbps, buffer: 10ms}]
flows:
  - {from: a, to: b, codec: g711}
  - {from: a, to: b, type: calls, codec: g729, erlangs: 10}
  - {from: a, to: c, codec: g711}
  - {from: a, to: d, codec: g711, count: 100}
  - {from: a, to: b, rate: 80kbps}",
    );
    // The ratings are 92, 81, 72.6 (300 ms from mouth to ear) and 65 (10% lost).
    for (flow, mos) in solution.flows.iter().zip([4.38, 4.06, 3.72, 3.35]) {
        assert_close(flow.mos(), mos, 0.02);
    }
    assert_eq!(solution.flows[4].mos(), None);
}
