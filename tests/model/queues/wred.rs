//! WRED, drop precedence and ECN.

use flowplan_engine::Model;

use crate::support::{Solved, assert_close, one_link};

const LINK: &str = "capacity: 1Gbps, buffer: 100ms";
const PROFILES: &str = "wred: [{classes: [yellow], min: 10ms, max: 30ms, drop: 50%}, {min: 20ms, max: 60ms, drop: 20%}]";

fn solve(link: &str, queue: &str, flows: &[&str]) -> Solved {
    Solved::new(&one_link(link, &[queue], flows), Model::Refined)
}

#[test]
fn an_overload_holds_the_queue_where_the_profiles_drop_the_excess() {
    // At 24 ms the profiles drop 35% and 2%, which leaves 510 + 490 Mbit/s.
    let solved = solve(
        LINK,
        PROFILES,
        &[
            "name: y, class: yellow, rate: 784.615Mbps",
            "name: g, rate: 500Mbps",
        ],
    );
    for (flow, loss) in [("y", 0.35), ("g", 0.02)] {
        assert_close(solved.flow(flow).loss(), loss, 0.01, flow);
        assert_close(solved.flow(flow).delay_ms().unwrap(), 24.0, 0.02, flow);
    }
}

#[test]
fn a_colour_is_shut_out_before_a_better_one_loses_anything() {
    let queue = "wred: [{classes: [yellow], min: 10ms, max: 20ms}, {min: 40ms, max: 60ms}]";
    let solved = solve(
        LINK,
        queue,
        &[
            "name: y, class: yellow, rate: 1Gbps",
            "name: g, rate: 800Mbps",
        ],
    );
    assert_close(solved.flow("y").throughput_bps(), 2e8, 1e-3, "yellow");
    assert!(solved.flow("g").loss() < 1e-9);
    assert_close(solved.flow("g").delay_ms().unwrap(), 20.0, 0.03, "delay");
}

/// The backlog in ms at which Reno connections of these round trips and profiles fill the link, and
/// what each group then gets: the square-root law, solved by bisection (Firoiu and Borden 2000).
fn balance<const N: usize>(groups: [(f64, f64, [f64; 3]); N]) -> (f64, [f64; N]) {
    let rates = |wait: f64| {
        groups.map(|(count, rtt, [min, max, drop])| {
            let loss = drop * ((wait - min) / (max - min)).max(1e-12);
            count * 12_000.0 * (1.5 / loss).sqrt() / (1e-3 * (rtt + wait)) * (1.0 - loss)
        })
    };
    let (mut low, mut high) = (0.0, 100.0);
    for _ in 0..50 {
        let middle = 0.5 * (low + high);
        if rates(middle).iter().sum::<f64>() > 1e9 {
            low = middle
        } else {
            high = middle
        }
    }
    (high, rates(high))
}

#[test]
fn connections_share_a_queue_by_their_round_trips_and_their_profiles() {
    let queue = "wred: [{classes: [yellow], min: 10ms, max: 60ms, drop: 1%}, {min: 20ms, max: 80ms, drop: 0.5%}]";
    let tcp = "type: tcp, congestion_control: reno, count: 150";
    let flows = [
        format!("class: yellow, extra_rtt: 100ms, {tcp}"),
        format!("extra_rtt: 50ms, {tcp}"),
        format!("extra_rtt: 300ms, {tcp}"),
    ];
    let solved = solve(LINK, queue, &flows.each_ref().map(String::as_str));
    let (yellow, green) = ([10.0, 60.0, 0.01], [20.0, 80.0, 0.005]);
    let (wait, rates) = balance([
        (150.0, 100.0, yellow),
        (150.0, 50.0, green),
        (150.0, 300.0, green),
    ]);
    for (flow, rate) in solved.solution.flows.iter().zip(rates) {
        assert_close(flow.throughput_bps(), rate, 0.05, "throughput");
        assert_close(flow.delay_ms().unwrap(), wait, 0.05, "delay");
    }
}

#[test]
fn ecn_slows_tcp_without_loss_and_still_drops_streams() {
    let flows = [
        "name: tcp, type: tcp, congestion_control: reno, count: 400, extra_rtt: 60ms",
        "name: udp, rate: 10kbps",
    ];
    let solved = solve(
        LINK,
        "ecn: true, wred: [{min: 20ms, max: 80ms, drop: 1%}]",
        &flows,
    );
    let (wait, _) = balance([(400.0, 60.0, [20.0, 80.0, 0.01])]);
    assert_eq!(solved.flow("tcp").loss(), 0.0);
    assert_close(solved.flow("tcp").throughput_bps(), 1e9, 2e-3, "throughput");
    assert_close(solved.flow("tcp").delay_ms().unwrap(), wait, 0.05, "delay");
    assert_close(
        solved.flow("udp").loss(),
        0.01 * (wait - 20.0) / 60.0,
        0.1,
        "loss",
    );
}

#[test]
fn colours_with_one_profile_fare_as_one() {
    let flows = [
        "class: yellow, type: tcp, count: 30, extra_rtt: 20ms",
        "type: tcp, count: 90, extra_rtt: 50ms",
        "class: red, rate: 100Mbps",
    ];
    let ramp = "min: 10ms, max: 40ms";
    let one = solve(LINK, &format!("wred: [{{{ramp}}}]"), &flows);
    let three =
        format!("wred: [{{{ramp}}}, {{classes: [yellow], {ramp}}}, {{classes: [red], {ramp}}}]");
    for (one, three) in one
        .solution
        .flows
        .iter()
        .zip(&solve(LINK, &three, &flows).solution.flows)
    {
        let (gap, figure) = crate::support::difference(one, three);
        assert!(gap < 0.01, "{figure}");
    }
}

#[test]
fn a_policer_that_binds_leaves_wred_nothing_to_tell_apart() {
    let flows = ["class: yellow, rate: 100Mbps", "rate: 100Mbps"];
    for flow in &solve(LINK, &format!("police: 10%, {PROFILES}"), &flows)
        .solution
        .flows
    {
        assert_close(flow.loss(), 0.5, 1e-3, "loss");
    }
}
