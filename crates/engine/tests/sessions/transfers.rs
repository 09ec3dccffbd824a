use flowplan_topology::FlowId;

use super::*;

const ONE_LINK: &str = "links: [{from: a, to: b, capacity: 100Mbps}]\n";

fn first_rate(keys: &str) -> Option<f64> {
    solve(keys).flows[0].transfer_rate_bps()
}

#[test]
fn one_link_is_processor_sharing_of_what_streams_leave() {
    let solution = solve(&format!(
        "{ONE_LINK}flows: [{{from: a, to: b, type: transfers, rate: 45Mbps, mean_size: 5MB}}, {{from: a, to: b, rate: 30Mbps}}]"
    ));
    assert_close(solution.flows[0].transfer_rate_bps(), 25e6, 1e-9);
    assert_close(solution.flows[0].transfer_duration_s(), 40.0 / 25.0, 1e-9);
}

#[test]
fn links_in_a_row_with_the_same_transfers_are_one_link() {
    let rate = first_rate(
        "links: [{from: a, to: b, capacity: 100Mbps}, {from: b, to: c, capacity: 10Gbps}, {from: c, to: d, capacity: 100Mbps}]
flows: [{from: a, to: d, type: transfers, rate: 50Mbps}, {from: a, to: d, type: transfers, rate: 30Mbps}]",
    );
    assert_close(rate, 20e6, 1e-6);
}

#[test]
fn the_bounds_of_a_line_are_the_bottleneck_and_store_and_forward() {
    let line = network(
        "links: [{from: a, to: b, capacity: 10Mbps}, {from: b, to: c, capacity: 10Mbps}]
flows:
  - {from: a, to: c, type: transfers, rate: 3Mbps}
  - {from: a, to: b, type: transfers, rate: 4Mbps}
  - {from: b, to: c, type: transfers, rate: 2Mbps}",
    );
    let rate = |model| solve_with(&line, model).flows[0].transfer_rate_bps();
    assert_close(rate(TransferModel::UpperBound), 3e6, 1e-9);
    assert_close(
        rate(TransferModel::LowerBound),
        1e6 / (0.1 + 7.0 / 30.0 + 5.0 / 50.0),
        1e-9,
    );
    assert!(
        rate(TransferModel::LowerBound) < rate(TransferModel::Auto)
            && rate(TransferModel::Auto) < Some(3e6)
    );
}

#[test]
fn equal_cost_paths_average_the_durations() {
    let rate = first_rate(
        "links: [{from: a, to: b, capacity: 30Mbps}, {from: a, to: b, capacity: 60Mbps}]
flows: [{from: a, to: b, type: transfers, rate: 40Mbps}]",
    );
    assert_close(rate, 2.0 / (1.0 / 10e6 + 1.0 / 40e6), 1e-9);
}

#[test]
fn a_transfer_gets_one_more_share_than_there_are_long_lived_connections() {
    for count in [1, 5, 40] {
        let solution = solve(&format!(
            "{ONE_LINK}flows: [{{from: a, to: b, type: transfers, rate: 40Mbps, mean_size: 1GB}}, {{from: a, to: b, type: tcp, count: {count}}}]"
        ));
        assert_close(
            solution.flows[0].transfer_rate_bps(),
            60e6 / f64::from(count + 1),
            0.1,
        );
        assert_close(Some(solution.flows[1].throughput_bps()), 60e6, 0.05);
    }
}

#[test]
fn the_window_over_the_round_trip_caps_the_peak_rate() {
    let rate = first_rate(
        "links: [{from: a, to: b, capacity: 100Gbps, delay: 100ms}]
flows: [{from: a, to: b, type: transfers, rate: 1Gbps, peak_rate: 10Gbps, mean_size: 1000GB}]",
    );
    assert_close(rate, 8.0 * 4e6 * (1500.0 / 1460.0) / 0.2, 1e-3);
}

#[test]
fn loss_holds_a_transfer_to_the_square_root_law() {
    // Bursts overflow the buffer, though they leave most of the link idle.
    let solution = solve(
        "links: [{from: a, to: b, capacity: 100Mbps, delay: 40ms, buffer: 50}]
flows:
  - {from: a, to: b, type: transfers, rate: 1Mbps, mean_size: 100MB}
  - {from: a, to: b, rate: 10Mbps, count: 3, on_time: 10ms, off_time: 50ms}",
    );
    let (loss, rtt) = (solution.flows[0].loss(), 0.08);
    assert!((0.001..0.1).contains(&loss), "{loss}");
    let without_timeouts = 12e3 / rtt * (1.5 / loss).sqrt();
    let part = solution.flows[0].transfer_rate_bps().unwrap() / without_timeouts;
    assert!((0.6..1.0).contains(&part), "{part} at a loss of {loss}");
}

#[test]
fn transfers_delay_the_streams_beside_them_more_than_smooth_traffic_does() {
    let wait = |kind: &str| {
        let solution = solve(&format!(
            "{ONE_LINK}flows: [{{from: a, to: b, codec: g711}}, {{from: a, to: b, type: {kind}, rate: 60Mbps}}]"
        ));
        solution.flows[0].delay_ms().unwrap()
    };
    assert!(wait("transfers") > 5.0 * wait("udp"));
}

#[test]
fn overload_has_no_rate_and_is_reported_with_its_size() {
    let solution = solve(&format!(
        "{ONE_LINK}flows: [{{from: a, to: b, type: transfers, rate: 96Mbps, sla: {{transfer_rate: 1kbps}}}}, {{from: a, to: b, rate: 20Mbps}}]"
    ));
    assert_eq!(
        (
            solution.flows[0].transfer_rate_bps(),
            solution.flows[0].sla_met()
        ),
        (None, Some(false))
    );
    let warning = solution
        .warnings
        .iter()
        .find(|warning| warning.code == "transfers-overloaded")
        .unwrap();
    assert!(
        warning
            .message
            .contains("link a-b from a to b is overloaded by 20.0%"),
        "{}",
        warning.message
    );
    assert_eq!(warning.flows, [FlowId::new(0)]);
}

#[test]
fn an_undefined_model_gives_no_rate_and_no_verdict_and_says_why() {
    let network = network(&format!(
        "{ONE_LINK}flows:
  - {{from: a, to: b, type: transfers, rate: 50Mbps, sla: {{transfer_rate: 1kbps}}}}
  - {{from: a, to: b, type: calls, rate: 10Mbps, erlangs: 2}}"
    ));
    let solution = solve_with(&network, TransferModel::QuasiStationary);
    assert_eq!(
        (
            solution.flows[0].transfer_rate_bps(),
            solution.flows[0].sla_met()
        ),
        (None, None)
    );
    let codes: Vec<_> = solution
        .warnings
        .iter()
        .map(|warning| warning.code)
        .collect();
    assert_eq!(codes, ["transfer-model-undefined", "sla-unchecked"]);
    assert_eq!(
        solve_with(&network, TransferModel::Auto).flows[0].sla_met(),
        Some(true)
    );
}

#[test]
fn a_flow_without_load_or_without_a_link_still_has_its_rate() {
    let solution = solve(&format!(
        "{ONE_LINK}flows:
  - {{from: a, to: b, type: transfers, rate: 0}}
  - {{from: a, to: a, type: transfers, rate: 1Mbps, peak_rate: 5Mbps}}
  - {{from: a, to: a, type: transfers, rate: 1Mbps}}
  - {{from: a, to: b, rate: 25Mbps}}"
    ));
    assert_close(solution.flows[0].transfer_rate_bps(), 75e6, 1e-9);
    assert_close(solution.flows[1].transfer_rate_bps(), 5e6, 1e-9);
    assert_eq!(solution.flows[2].transfer_rate_bps(), None);
    assert_eq!(solution.warnings[0].code, "transfers-without-path");
}
