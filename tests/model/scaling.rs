//! TCP from 100 Mbit/s to 400 Gbit/s, against published results.

use flowplan_engine::{Model, Solution};

use crate::support::solve;

const SPEEDS: [f64; 4] = [100e6, 1e9, 10e9, 400e9];

/// Flows with these fields on one link with a round trip of 100 ms.
fn on_link(bps: f64, link: &str, flows: &[&str]) -> Solution {
    let mut text =
        format!("links: [{{from: a, to: b, capacity: {bps}, delay: 50ms, {link}}}]\nflows:\n");
    for flow in flows {
        text += &format!("  - {{from: a, to: b, type: tcp, max_window: 100GB, {flow}}}\n");
    }
    let network = flowplan_topology::parse(&text, "test").unwrap().network;
    let solution = solve(&network, Model::Refined);
    assert!(solution.converged, "{text}");
    solution
}

fn used(bps: f64, buffer_ms: f64, count: f64, control: &str) -> f64 {
    let flow = format!("count: {count}, congestion_control: {control}");
    on_link(bps, &format!("buffer: {buffer_ms}ms"), &[&flow]).flows[0].throughput_bps() / bps
}

/// Villamizar and Song 1994. Without a buffer, the sawtooth from a half to a whole uses 75%.
#[test]
fn one_reno_connection_needs_a_buffer_of_its_round_trip() {
    for bps in SPEEDS {
        assert!(used(bps, 100.0, 1.0, "reno") > 0.98, "{bps}");
    }
    [100e6, 1e9, 10e9, 100e9]
        .into_iter()
        .for_each(assert_sawtooth);
}

fn assert_sawtooth(bps: f64) {
    let without = used(bps, 1.0, 1.0, "reno");
    assert!((0.68..0.82).contains(&without), "{bps}: uses {without}");
}

/// It needs a loss of 1e-13, which is less than the solver's barrier leaves in a queue with room.
#[test]
#[should_panic(expected = "uses 0.8")]
fn expected_failure_one_reno_connection_without_a_buffer_at_400_gbps() {
    assert_sawtooth(400e9);
}

/// Appenzeller, Keslassy and McKeown, *Sizing Router Buffers*, 2004.
#[test]
fn many_connections_need_only_the_round_trip_over_the_root_of_their_number() {
    for bps in SPEEDS {
        let count = bps / 2e6;
        let rule = 100.0 / count.sqrt();
        let [enough, less] = [rule, rule / 10.0].map(|buffer| used(bps, buffer, count, "reno"));
        assert!(enough > 0.98 && less < enough, "{bps}: {enough}, {less}");
    }
}

/// Morris, *Scalable TCP Congestion Control*, 2000: loss goes as the square of the connections, and
/// depends on the link only through what each one gets.
#[test]
fn loss_depends_on_the_window_and_not_on_the_link() {
    let flow = |bps: f64, each: f64| {
        let flow = format!("count: {}, congestion_control: reno", bps / each);
        on_link(bps, "buffer: 50ms", &[&flow]).flows[0]
    };
    let loss = |bps: f64, each: f64| flow(bps, each).loss();
    for bps in SPEEDS {
        // Between one drop for each back-off and two, at a window of about 60 packets.
        let rtt = 0.05 + flow(bps, 5e6).delay_ms().unwrap() / 1e3;
        let drops = loss(bps, 5e6) * (5e6 * rtt / 12e3).powi(2) / 1.5;
        assert!((0.9..2.4).contains(&drops), "{bps}: {drops}");
        let growth = loss(bps, 2.5e6) / loss(bps, 5e6);
        assert!((3.2..4.4).contains(&growth), "{bps}: {growth}");
    }
}

/// Ware and others 2019: BBR keeps about 40% of a deep queue, however many CUBIC connections share it.
#[test]
fn bbr_keeps_its_share_of_a_deep_buffer_and_takes_a_shallow_one() {
    for bps in SPEEDS {
        let share = |buffer: &str, rivals: f64| {
            let cubic = format!("count: {}", rivals * bps / 100e6);
            on_link(bps, buffer, &["congestion_control: bbr", &cubic]).flows[0].throughput_bps()
                / bps
        };
        for rivals in [4.0, 16.0] {
            let deep = share("buffer: 800ms", rivals);
            assert!((0.3..0.55).contains(&deep), "{bps}: {deep}");
        }
        assert!(share("buffer: 10ms", 4.0) > 0.75, "{bps}");
    }
}

/// Cardwell and others 2016, figures 5 and 8.
#[test]
fn bbr_alone_keeps_the_queue_short_and_ignores_random_loss() {
    for bps in SPEEDS {
        let alone = |link: &str| on_link(bps, link, &["congestion_control: bbr"]).flows[0];
        let deep = alone("buffer: 1s");
        assert!(deep.throughput_bps() > 0.9 * bps && deep.delay_ms().unwrap() < 50.0 + 100.0);
        assert!(alone("loss: 5%").throughput_bps() > 0.85 * bps);
        assert!(alone("loss: 30%").throughput_bps() < 0.1 * bps);
    }
}
