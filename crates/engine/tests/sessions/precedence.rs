//! Who gives way while transfers congest a link: conditional policers, and WRED's colours.

use super::*;

/// These flows on a link of 100 Mbit/s with these queues.
fn through(queues: &str, flows: &[&str]) -> Solution {
    let flows: String = (flows.iter())
        .map(|keys| format!("\n  - {{from: a, to: b, {keys}}}"))
        .collect();
    solve(&format!(
        "qos: {{p: {{queues: [{queues}]}}}}
links: [{{from: a, to: b, capacity: 100Mbps, buffer: 100ms, qos: p}}]
flows:{flows}"
    ))
}

/// The chance of each number of busy servers in M/M/k.
fn busy_servers(servers: u32, erlangs: f64) -> Vec<f64> {
    let mut chances = vec![1.0];
    for busy in 1..=servers {
        chances.push(chances[chances.len() - 1] * erlangs / f64::from(busy));
    }
    chances[servers as usize] /= 1.0 - erlangs / f64::from(servers);
    let all: f64 = chances.iter().sum();
    chances.iter().map(|chance| chance / all).collect()
}

const CONDITIONAL: &str =
    "{classes: [v], priority: 1, police: 20%, police_when: congested}, {weight: 1}";

/// The policer leaves transfers 80 Mbit/s. Voice gets its 20, and what they do not take of those.
#[test]
fn a_conditional_policer_drops_what_transfers_take_back() {
    let cases = [
        (50, 48, 1),
        (50, 48, 8),
        (50, 24, 4),
        (30, 60, 16),
        (50, 56, 8),
        (70, 20, 40),
    ];
    for (voice, load, servers) in cases {
        let peak = 80.0 / f64::from(servers);
        let flows = [
            &*format!("class: v, codec: g711, count: {}", voice * 25 / 2),
            &format!("type: transfers, rate: {load}Mbps, peak_rate: {peak}Mbps"),
        ];
        let chances = busy_servers(servers, f64::from(load) / peak);
        let lost = |(busy, chance): (usize, &f64)| {
            chance * (f64::from(voice) + busy as f64 * peak - 100.0).max(0.0)
        };
        let expected = chances.iter().enumerate().map(lost).sum::<f64>() / f64::from(voice);
        let solution = through(CONDITIONAL, &flows);
        assert_close(Some(solution.flows[0].loss()), expected, 0.2);
    }
}

#[test]
fn a_queue_within_its_conditional_policer_loses_nothing() {
    let flows = [
        "class: v, codec: g711, count: 200",
        "type: transfers, rate: 70Mbps",
    ];
    assert!(through(CONDITIONAL, &flows).flows[0].loss() < 1e-9);
}

const COLOURS: &str =
    "{name: d, wred: [{classes: [y], min: 5ms, max: 10ms}, {min: 60ms, max: 80ms}]}";

/// Transfers this large fill the queue to their own ramp whenever one is in progress, which under
/// processor sharing is for the part of the time that is their load.
#[test]
fn streams_of_a_lower_profile_are_shut_out_while_transfers_congest_the_queue() {
    let transfers = "type: transfers, rate: 60Mbps, mean_size: 1GB";
    let solution = through(
        COLOURS,
        &[transfers, "class: y, codec: g711", "codec: g711"],
    );
    let [lower, higher] = [1, 2].map(|flow| solution.flows[flow].loss());
    assert!((0.4..=0.6).contains(&lower), "{lower}");
    assert!(higher < 0.01, "{higher}");
}

#[test]
fn transfers_of_a_lower_profile_leave_streams_a_short_queue_and_no_loss() {
    let solution = through(
        COLOURS,
        &["class: y, type: transfers, rate: 85Mbps", "codec: g711"],
    );
    assert!(solution.flows[0].loss() > 1e-3 && solution.flows[1].loss() < 1e-9);
    assert!(solution.flows[1].delay_p99_ms().unwrap() < 15.0);
}

/// With preemptive priority in M/M/1, the first class has the rate `C (1 - r1)` and the second
/// `C (1 - r1) (1 - r1 - r2)`.
#[test]
fn drop_precedence_gives_large_transfers_the_rates_of_priority() {
    let flows = [
        "type: transfers, rate: 30Mbps, mean_size: 1GB",
        "class: y, type: transfers, rate: 50Mbps, mean_size: 1GB",
    ];
    let solution = through(COLOURS, &flows);
    assert_close(solution.flows[0].transfer_rate_bps(), 70e6, 0.1);
    assert_close(solution.flows[1].transfer_rate_bps(), 14e6, 0.1);
}

#[test]
fn equal_profiles_treat_their_classes_alike() {
    let queue = "{name: d, wred: [{classes: [y], min: 20ms, max: 40ms}, {min: 20ms, max: 40ms}]}";
    let flows = [
        "type: transfers, rate: 30Mbps",
        "class: y, type: transfers, rate: 50Mbps",
    ];
    let [one, other] = through(queue, &flows).flows[..] else {
        panic!("there are two flows");
    };
    assert!(one.loss() > 1e-4);
    assert_close(Some(other.loss()), one.loss(), 0.01);
    assert_close(
        other.transfer_rate_bps(),
        one.transfer_rate_bps().unwrap(),
        0.01,
    );
}

/// Streams that overload a link keep it busy, so they lose their excess and what transfers send.
fn assert_excess_is_lost(queue: &str, mbps: f64) {
    let flows = [
        &*format!("class: y, rate: {mbps}Mbps"),
        "type: transfers, rate: 1kbps, peak_rate: 1Mbps",
    ];
    let loss = through(queue, &flows).flows[0].loss();
    assert_close(Some(loss), 1.0 - 100.0 / mbps, 0.02);
}

#[test]
fn a_trickle_of_transfers_costs_streams_no_more_than_it_sends() {
    for (queue, mbps) in [(COLOURS, 110.0), ("{name: d}", 101.0), ("{name: d}", 110.0)] {
        assert_excess_is_lost(queue, mbps);
    }
}

/// They lose 1.26% for 0.99%, and 1.23% without the transfers.
#[test]
#[should_panic(expected = "is not within")]
fn expected_failure_streams_just_over_capacity_lose_only_their_excess_on_a_low_ramp() {
    assert_excess_is_lost(COLOURS, 101.0);
}

/// With preemptive priority in M/M/1, the first class has `C (1 - r1)` whatever the second offers.
fn assert_rate_is_kept(kind: &str, mbps: f64) {
    let flows = [
        "type: transfers, rate: 50Mbps, mean_size: 1GB",
        &format!("class: y, {kind}, rate: {mbps}Mbps"),
    ];
    let solution = through(COLOURS, &flows);
    assert_close(solution.flows[0].transfer_rate_bps(), 50e6, 0.1);
    assert!(mbps < 50.0 || solution.flows[1].transfer_rate_bps().is_none());
}

const LONG_TRANSFERS: &str = "type: transfers, mean_size: 1GB";

#[test]
fn protected_transfers_keep_their_rate_however_much_lower_colours_offer() {
    assert_rate_is_kept("type: udp", 49.0);
    for mbps in [49.9, 51.0, 200.0] {
        assert_rate_is_kept("type: udp", mbps);
        assert_rate_is_kept(LONG_TRANSFERS, mbps);
    }
}

/// They get 57 Mbit/s, which is more than the 50 that they would have alone.
#[test]
#[should_panic(expected = "is not within")]
fn expected_failure_protected_transfers_keep_their_rate_at_a_load_of_99_percent() {
    assert_rate_is_kept(LONG_TRANSFERS, 49.0);
}

/// The second class has `C (1 - r1) (1 - r1 - r2)`, whatever the third offers.
#[test]
fn a_middle_colour_waits_for_the_higher_one_alone() {
    let queue = "{name: d, wred: [{classes: [z], min: 5ms, max: 10ms}, {classes: [y], min: 25ms, max: 35ms}, {min: 60ms, max: 80ms}]}";
    let flows = [
        "type: transfers, rate: 30Mbps, mean_size: 1GB",
        "class: y, type: transfers, rate: 50Mbps, mean_size: 1GB",
        "class: z, rate: 60Mbps",
    ];
    let solution = through(queue, &flows);
    assert_close(solution.flows[0].transfer_rate_bps(), 70e6, 0.1);
    assert_close(solution.flows[1].transfer_rate_bps(), 14e6, 0.1);
}
