//! What transfers do to packets, and what round trips do to transfers.

use super::*;

/// Voice beside transfers at this load, on one link of these Mbit/s.
fn beside_transfers(mbps: f64, load: f64, buffer: &str, scale: f64) -> Solution {
    with_delay(10.0, mbps, load, buffer, scale)
}

fn with_delay(ms: f64, mbps: f64, load: f64, buffer: &str, scale: f64) -> Solution {
    solve(&format!(
        "links: [{{from: a, to: b, capacity: {mbps}Mbps, delay: {ms}ms, buffer: {buffer}}}]
flows:
  - {{from: a, to: b, codec: g711}}
  - {{from: a, to: b, type: transfers, rate: {}Mbps, peak_rate: {}Mbps, mean_size: {}kB}}",
        load * mbps,
        10.0 * scale,
        400.0 * scale,
    ))
}

fn wait(solution: &Solution, flow: usize) -> f64 {
    solution.flows[flow].delay_ms().unwrap() - 10.0
}

fn codes(solution: &Solution) -> Vec<&str> {
    solution.warnings.iter().map(|it| it.code).collect()
}

#[test]
fn wait_and_loss_rise_with_the_load_until_the_buffer_is_full() {
    let at = |percent: u32| beside_transfers(100.0, f64::from(percent) / 100.0, "50ms", 1.0);
    let solutions: Vec<Solution> = (10..=110).map(at).collect();
    for pair in solutions.windows(2) {
        assert!(wait(&pair[1], 0) >= wait(&pair[0], 0));
        assert!(pair[1].flows[1].loss() >= 0.99 * pair[0].flows[1].loss());
        assert!(pair[1].flows[0].delay_p99_ms().unwrap() < 10.0 + 52.0);
    }
    assert!(wait(&solutions[100], 0) > 40.0);
}

#[test]
fn transfers_send_again_what_they_lose_and_voice_loses_less() {
    let solution = beside_transfers(100.0, 0.9, "10ms", 1.0);
    let [voice, transfers] = [0, 1].map(|flow| solution.flows[flow].loss());
    assert!(transfers > 0.005 && voice > 0.0 && voice < transfers / 5.0);
    assert_close(Some(solution.flows[1].throughput_bps()), 90e6, 1e-4);
    assert!(wait(&solution, 1) > wait(&solution, 0));
    let queue = &solution.interfaces[0].as_ref().unwrap().queues[0];
    assert_close(
        Some(queue.offered_bps * (1.0 - queue.loss)),
        queue.carried_bps,
        1e-9,
    );
    assert_close(Some(queue.loss), transfers, 0.01);
}

/// Rates and sizes that grow together leave every time of the fluid as it was. The first window
/// does not grow with them, so the path has no delay for slow start to matter on.
#[test]
fn the_wait_stays_where_transfers_grow_with_the_link() {
    let at = |scale: f64| {
        with_delay(0.0, 100.0 * scale, 0.85, "50ms", scale).flows[0]
            .delay_ms()
            .unwrap()
    };
    for scale in [10.0, 100.0, 4000.0] {
        assert_close(Some(at(scale)), at(1.0), 0.1);
    }
}

/// Halfin and Whitt: the spare capacity for a given congestion grows as the root of the link.
#[test]
fn faster_links_can_run_fuller_by_the_square_root_rule() {
    let at = |mbps: f64| {
        let load = 1.0 - 1.0 / (mbps / 10.0).sqrt();
        wait(&beside_transfers(mbps, load, "0.1ms", 1.0), 0)
    };
    // One standard deviation to spare leaves a chance of 0.223, in a buffer that fills at once.
    for mbps in [40e3, 100e3, 400e3] {
        assert!((0.005..0.03).contains(&at(mbps)), "{mbps}: {}", at(mbps));
    }
    let at_80 = |mbps: f64| wait(&beside_transfers(mbps, 0.8, "50ms", 1.0), 0);
    assert!(at_80(100.0) > 5.0 && at_80(1e3) < 1.0 && at_80(10e3) < 0.05);
}

#[test]
fn results_beyond_the_measurements_say_so() {
    assert_eq!(codes(&beside_transfers(100.0, 0.8, "50ms", 1.0)), [""; 0]);
    assert_eq!(
        codes(&beside_transfers(100.0, 0.97, "50ms", 1.0)),
        ["heavy-transfer-load"]
    );
    assert_eq!(
        codes(&beside_transfers(1e3, 0.8, "50ms", 1.0)),
        ["beyond-measured-speed"]
    );
    let on = |capacity: &str, flows: &str| {
        solve(&format!(
            "links: [{{from: a, to: b, capacity: {capacity}, delay: 5ms}}]\nflows: [{flows}]"
        ))
    };
    assert_eq!(
        codes(&on("10Gbps", "{from: a, to: b, rate: 5Gbps}")),
        [""; 0]
    );
    assert_eq!(
        codes(&on("400Gbps", "{from: a, to: b, rate: 5Gbps}")),
        ["beyond-measured-speed"]
    );
    let mixed = "{from: a, to: b, type: tcp}, {from: a, to: b, type: transfers, rate: 5Mbps}";
    assert_eq!(codes(&on("50Mbps", mixed)), [""; 0]);
    let with_bbr = mixed.replace("tcp}", "tcp, count: 4, congestion_control: bbr}");
    assert_eq!(
        codes(&on("50Mbps, buffer: 10ms", &with_bbr)),
        ["unmeasured-mix"]
    );
}

#[test]
fn a_matrix_that_meets_its_sla_only_as_poisson_traffic_is_warned_of() {
    let text = |mbps: u32| {
        format!(
            "links: [{{from: a, to: b, capacity: 1Gbps, delay: 1ms}}]
flows: [{{from: a, to: b, rate: {mbps}Mbps, sla: {{delay: 5ms}}}}]"
        )
    };
    assert_eq!(codes(&solve(&text(300))), [""; 0]);
    let poisson = solve(&text(980));
    assert_eq!(poisson.flows[0].sla_met(), Some(true));
    assert_eq!(codes(&poisson), ["poisson-assumed"]);
    let internet = network(&format!("matrix: internet\n{}", text(980)));
    assert_eq!(internet, network(&text(980)).with_internet_traffic());
    let internet = solve_with(&internet, TransferModel::Auto);
    assert_eq!(internet.flows[0].sla_met(), Some(false));
    assert!(!codes(&internet).contains(&"poisson-assumed"));
}

/// Whether these flows get a warning, on a link of 100 Mbit/s with these queues and further keys.
fn warns(code: &str, queues: &str, link: &str, flows: &[&str]) -> bool {
    let flows: String = (flows.iter())
        .map(|keys| format!("\n  - {{from: a, to: b, {keys}}}"))
        .collect();
    let solution = solve(&format!(
        "qos: {{p: {{queues: [{queues}]}}}}
links: [{{from: a, to: b, capacity: 100Mbps, delay: 10ms, qos: p{link}}}]
flows:{flows}"
    ));
    codes(&solution).contains(&code)
}

#[test]
fn a_burst_under_two_packets_is_warned_of() {
    let with = |burst: &str| {
        let queue = format!("{{name: d, police: 1Mbps, burst: {burst}}}");
        warns(
            "policer-burst-raised",
            &queue,
            "",
            &["rate: 100kbps, packet_size: 1500"],
        )
    };
    assert!(with("5ms"));
    assert!(!with("3000"));
}

#[test]
fn poisson_traffic_in_another_queue_is_warned_of_unless_it_yields() {
    let with = |first: &str| {
        let queues = format!("{{classes: [{first}], priority: 1}}, {{weight: 1}}");
        let flows = [
            "class: x, rate: 80Mbps",
            "class: v, codec: g711, sla: {delay: 15ms}",
        ];
        warns("poisson-assumed", &queues, "", &flows)
    };
    assert!(with("x"));
    assert!(!with("v"));
}

#[test]
fn a_packet_size_that_internet_traffic_drops_is_warned_of() {
    let with = |keys: &str| {
        let text = format!(
            "version: 1\nmatrix: internet\nlinks: [{{from: a, to: b, capacity: 100Mbps}}]
flows: [{{from: a, to: b, rate: 80Mbps{keys}}}]"
        );
        let warnings = flowplan_topology::parse(&text, "test").unwrap().warnings;
        (warnings.iter()).any(|it| it.to_string().contains("`packet_size` is ignored"))
    };
    assert!(with(", packet_size: 64"));
    assert!(!with(""));
}
