//! The packets that transfers send again, and their ACKs.

use flowplan_engine::QueueResult;

use super::*;

/// The first queue of an interface. A link's two directions have the numbers `2n` and `2n + 1`.
fn queue(solution: &Solution, interface: usize) -> &QueueResult {
    &solution.interfaces[interface].as_ref().unwrap().queues[0]
}

fn over_lossy_links(mbps: u32) -> Solution {
    solve(&format!(
        "links:
  - {{from: a, to: b, capacity: 100Mbps, buffer: 100ms}}
  - {{from: b, to: c, capacity: 1Gbps, loss: 10%}}
  - {{from: c, to: d, capacity: 1Gbps, loss: 20%}}
flows: [{{from: a, to: d, type: transfers, rate: {mbps}Mbps, peak_rate: 1Mbps}}]"
    ))
}

/// The sendings of a packet are geometric in number.
#[test]
fn links_carry_what_the_links_after_them_lose() {
    let solution = over_lossy_links(36);
    assert_close(Some(solution.flows[0].throughput_bps()), 36e6, 1e-9);
    assert_close(Some(solution.flows[0].loss()), 0.28, 1e-6);
    for (interface, carried) in [(0, 50e6), (2, 50e6), (4, 45e6)] {
        assert_close(Some(queue(&solution, interface).carried_bps), carried, 1e-6);
        assert_close(Some(queue(&solution, interface).demand_bps), 36e6, 1e-9);
    }
}

#[test]
fn resent_packets_can_overload_a_link() {
    let solution = over_lossy_links(80);
    assert_close(Some(solution.flows[0].throughput_bps()), 72e6, 1e-3);
    assert_eq!(solution.flows[0].transfer_rate_bps(), None);
}

#[test]
fn transfers_get_their_load_through_a_policer_that_drops_by_chance() {
    let with = |mbps: f64| {
        solve(&format!(
            "qos: {{p: {{queues: [{{name: d, police: 20Mbps, burst: 3000}}]}}}}
links: [{{from: a, to: b, capacity: 100Mbps}}, {{from: b, to: c, capacity: 100Mbps, qos: p}}]
flows: [{{from: a, to: c, type: transfers, rate: {mbps}Mbps}}]"
        ))
    };
    let solution = with(12.0);
    let policed = queue(&solution, 2);
    assert!(policed.loss > 0.02);
    assert_close(Some(solution.flows[0].throughput_bps()), 12e6, 1e-9);
    assert_close(Some(policed.carried_bps), 12e6, 1e-6);
    assert!(queue(&solution, 0).carried_bps > 1.02 * 12e6);
    // A bucket of two packets cannot pass nearly its rate, however often they are sent.
    let solution = with(19.5);
    assert!(solution.flows[0].throughput_bps() < 19e6);
    assert_eq!(solution.flows[0].transfer_rate_bps(), None);
}

#[test]
fn long_lived_connections_get_what_transfers_leave() {
    let solution = solve(
        "links: [{from: a, to: b, capacity: 20Mbps, delay: 5ms, buffer: 25ms}]
flows: [{from: a, to: b, type: transfers, rate: 12Mbps}, {from: a, to: b, type: tcp, count: 20}]",
    );
    assert!(solution.flows[0].loss() > 0.02);
    assert_close(Some(solution.flows[0].throughput_bps()), 12e6, 1e-9);
    assert_close(Some(solution.flows[1].throughput_bps()), 8e6, 0.01);
}

#[test]
fn acks_load_the_way_back_as_far_as_data_is_delivered() {
    let with = |mbps: u32| {
        solve(&format!(
            "links: [{{from: a, to: b, capacity: 150Mbps, reverse: {{capacity: 4Mbps}}, buffer: 200ms}}]
flows: [{{from: a, to: b, type: transfers, rate: {mbps}Mbps}}, {{from: b, to: a, rate: 1Mbps, packet_size: 40}}]"
        ))
    };
    for (mbps, acks) in [(75, 1e6), (15_000, 2e6)] {
        let solution = with(mbps);
        let back = queue(&solution, 1);
        assert_close(Some(back.carried_bps), 1e6 + acks, 1e-3);
        assert_close(Some(back.demand_bps), 1e6, 1e-6);
        // Pollaczek-Khinchine, for packets that take 0.08 ms.
        let load = (1e6 + acks) / 4e6;
        assert_close(Some(back.wait_ms), 0.04 * load / (1.0 - load), 0.01);
    }
}

/// Whether 75 Mbit/s of transfers, and so 1 Mbit/s of ACKs, get a warning with this way back.
fn warns(code: &str, reverse: &str) -> bool {
    let solution = solve(&format!(
        "links: [{{from: a, to: b, capacity: 100Mbps, metric: 1, reverse: {{{reverse}}}}}]
flows: [{{from: a, to: b, type: transfers, rate: 75Mbps}}]"
    ));
    solution.warnings.iter().any(|warning| warning.code == code)
}

#[test]
fn acks_that_overload_the_way_back_are_warned_of() {
    assert!(warns("heavy-ack-loss", "capacity: 64kbps"));
    assert!(warns("heavy-ack-loss", "capacity: 950kbps"));
    assert!(!warns("heavy-ack-loss", "capacity: 1050kbps"));
}

#[test]
fn acks_that_routing_may_take_another_way_are_warned_of() {
    assert!(warns("ack-path-assumed", "metric: 100"));
    assert!(!warns("ack-path-assumed", "capacity: 10Mbps"));
}
