//! Limits that theory gives, at rates far outside the measured cases.

use flowplan_engine::Model;

use crate::support::{BOTH_MODELS, Solved, assert_close, difference, figures, one_link};

const CAPACITIES: [f64; 4] = [64e3, 10e6, 1e9, 400e9];

/// Classes with their shares of the load and their packet sizes in bytes.
const MIX: [(&str, f64, f64); 3] = [
    ("high", 0.2, 200.0),
    ("middle", 0.3, 576.0),
    ("low", 0.5, 1500.0),
];

fn poisson_mix(capacity: f64, load: f64) -> [String; 3] {
    MIX.map(|(class, share, size)| {
        format!(
            "name: {class}, class: {class}, rate: {}, packet_size: {size}",
            capacity * load * share
        )
    })
}

fn sending_ms(bytes: f64, capacity: f64) -> f64 {
    bytes * 8.0 / capacity * 1e3
}

/// The mean work left in the packet being sent, as an arrival finds it.
fn residual_ms(capacity: f64, load: f64) -> f64 {
    MIX.iter()
        .map(|&(_, share, size)| load * share * sending_ms(size, capacity) / 2.0)
        .sum()
}

fn each_capacity_with<const N: usize>(values: [f64; N]) -> impl Iterator<Item = (f64, f64)> {
    CAPACITIES
        .into_iter()
        .flat_map(move |capacity| values.map(|value| (capacity, value)))
}

#[test]
fn poisson_streams_wait_as_pollaczek_and_khinchine_say() {
    for (capacity, load) in each_capacity_with([0.05, 0.5, 0.8, 0.95]) {
        let text = one_link(
            &format!("capacity: {capacity}, buffer: 100000"),
            &[],
            &poisson_mix(capacity, load),
        );
        let wait = residual_ms(capacity, load) / (1.0 - load);
        for model in BOTH_MODELS {
            let solved = Solved::new(&text, model);
            let queue = solved.solution.interfaces[0].as_ref().unwrap().queues[0];
            assert_close(queue.wait_ms, wait, 0.01, &format!("{model:?} on\n{text}"));
            assert!(
                queue.loss < 1e-12,
                "{model:?} loses {} on\n{text}",
                queue.loss
            );
        }
        let solved = Solved::new(&text, Model::Refined);
        for (name, _, size) in MIX {
            assert_close(
                solved.flow(name).delay_ms().unwrap(),
                wait + sending_ms(size, capacity),
                0.01,
                &text,
            );
        }
    }
}

#[test]
fn priority_classes_wait_as_cobham_says() {
    let queues = [
        "name: high, classes: [high], priority: 1",
        "name: middle, classes: [middle], priority: 2",
        "name: low, priority: 3",
    ];
    for (capacity, load) in each_capacity_with([0.05, 0.5, 0.8, 0.95]) {
        let text = one_link(
            &format!("capacity: {capacity}, buffer: 100000"),
            &queues,
            &poisson_mix(capacity, load),
        );
        let solved = Solved::new(&text, Model::Refined);
        let mut above = 0.0;
        for (name, share, size) in MIX {
            let with_own = above + load * share;
            let wait = residual_ms(capacity, load) / ((1.0 - above) * (1.0 - with_own));
            let found = solved.flow(name).delay_ms().unwrap() - sending_ms(size, capacity);
            assert_close(found, wait, 0.02, &format!("{name} on\n{text}"));
            above = with_own;
        }
    }
}

#[test]
fn deep_overload_drops_the_excess_and_fills_the_buffer() {
    for (capacity, load) in each_capacity_with([1.5, 3.0, 100.0]) {
        let flow = format!("name: flood, rate: {}", capacity * load);
        let text = one_link(&format!("capacity: {capacity}, buffer: 1000"), &[], &[flow]);
        for model in BOTH_MODELS {
            let solved = Solved::new(&text, model);
            let (flood, what) = (solved.flow("flood"), format!("{model:?} on\n{text}"));
            assert_close(flood.loss(), 1.0 - 1.0 / load, 0.001, &what);
            assert_close(flood.throughput_bps(), capacity, 0.001, &what);
            assert_close(
                flood.delay_ms().unwrap(),
                1000.0 * sending_ms(1000.0, capacity),
                0.01,
                &what,
            );
        }
    }
}

/// Enough connections to fill the link, and few enough that each has a window.
fn greedy_connections(capacity: f64) -> String {
    format!("type: tcp, count: {}", (capacity / 20e6).max(4.0))
}

#[test]
fn a_saturated_weighted_link_divides_by_weight_and_lends_what_is_unused() {
    let queues = [
        "name: gold, classes: [gold], weight: 50",
        "name: silver, classes: [silver], weight: 30",
        "name: default, weight: 20",
    ];
    for (capacity, gold_load) in each_capacity_with([2.0, 0.2]) {
        for greedy in [
            format!("rate: {}", 2.0 * capacity),
            greedy_connections(capacity),
        ] {
            let flows = [
                format!("name: gold, class: gold, rate: {}", gold_load * capacity),
                format!("name: silver, class: silver, {greedy}"),
                format!("name: bronze, {greedy}"),
            ];
            let text = one_link(
                &format!("capacity: {capacity}, delay: 5ms"),
                &queues,
                &flows,
            );
            let gold = gold_load.min(0.5);
            let shares = [
                ("gold", gold),
                ("silver", 0.6 * (1.0 - gold)),
                ("bronze", 0.4 * (1.0 - gold)),
            ];
            for model in BOTH_MODELS {
                let solved = Solved::new(&text, model);
                for (name, share) in shares {
                    let what = format!("{name}, {model:?} on\n{text}");
                    assert_close(
                        solved.flow(name).throughput_bps(),
                        share * capacity,
                        0.01,
                        &what,
                    );
                }
            }
        }
    }
}

#[test]
fn a_policer_caps_at_its_rate() {
    let queues = [
        "name: capped, classes: [capped], priority: 1, police: 30%",
        "name: default, weight: 1",
    ];
    for capacity in CAPACITIES {
        // TCP backs off below a policer's rate for part of the time.
        for (greedy, least) in [
            (format!("rate: {capacity}"), 0.99),
            (greedy_connections(capacity), 0.85),
        ] {
            let flows = [
                format!("name: capped, class: capped, {greedy}"),
                format!("name: rest, rate: {capacity}"),
            ];
            let text = one_link(
                &format!("capacity: {capacity}, delay: 5ms"),
                &queues,
                &flows,
            );
            for model in BOTH_MODELS {
                let solved = Solved::new(&text, model);
                let [capped, rest] =
                    ["capped", "rest"].map(|name| solved.flow(name).throughput_bps());
                let (used, what) = (capped / (0.3 * capacity), format!("{model:?} on\n{text}"));
                assert!(
                    (least..=1.001).contains(&used),
                    "{used} of the policer's rate: {what}"
                );
                assert_close(capped + rest, capacity, 0.01, &what);
            }
        }
    }
}

#[test]
fn a_window_limited_connection_gets_its_window_each_round_trip() {
    for (capacity, window) in [(1e9, 64e3), (10e9, 4e6), (400e9, 16e3), (400e9, 256e6)] {
        for control in ["reno", "cubic"] {
            let flow = format!(
                "name: tcp, type: tcp, congestion_control: {control}, max_window: {window}, extra_rtt: 30ms"
            );
            let text = one_link(&format!("capacity: {capacity}, delay: 10ms"), &[], &[flow]);
            let on_the_wire = window * 8.0 * 1500.0 / 1460.0;
            for model in BOTH_MODELS {
                let solved = Solved::new(&text, model);
                let (tcp, what) = (solved.flow("tcp"), format!("{model:?} on\n{text}"));
                assert_close(tcp.throughput_bps(), on_the_wire / 0.05, 0.01, &what);
                assert!(tcp.loss() < 1e-9, "loss {}: {what}", tcp.loss());
            }
        }
    }
}

/// The mean window in packets that RFC 9438 section 5.1 gives Reno, and CUBIC where it is larger.
fn response_window(control: &str, loss: f64, round_trip: f64) -> f64 {
    let reno = (1.5 / loss).sqrt();
    if control == "reno" {
        reno
    } else {
        reno.max(1.054 * (round_trip / loss).powf(0.75))
    }
}

/// One connection's window in packets, over what its response function gives at its loss.
fn window_over_response(solved: &Solved, control: &str, count: f64, delay: f64) -> f64 {
    let tcp = solved.flow("tcp");
    let round_trip = tcp.delay_ms().unwrap() / 1e3 + delay;
    let window = tcp.throughput_bps() / count * round_trip / (1500.0 * 8.0);
    window / response_window(control, tcp.loss(), round_trip)
}

#[test]
fn one_cubic_connection_under_a_given_loss_follows_rfc_9438() {
    // A stream that overloads a far faster link sets the loss, whatever the connection does.
    for (delay, loss) in [(0.05, 1e-5), (0.15, 1e-5), (0.15, 1e-4)] {
        let flows = [
            "name: tcp, type: tcp, max_window: 1GB".to_owned(),
            format!("rate: {}, packet_size: 1500", 100e12 / (1.0 - loss)),
        ];
        let text = one_link(
            &format!("capacity: 100Tbps, delay: {delay}s, buffer: 1ms"),
            &[],
            &flows,
        );
        let solved = Solved::new(&text, Model::Refined);
        assert_close(solved.flow("tcp").loss(), loss, 0.25, &text);
        assert_close(
            window_over_response(&solved, "cubic", 1.0, delay),
            1.0,
            0.1,
            &text,
        );
    }
}

#[test]
fn ten_thousand_connections_fill_400_gbps_at_the_loss_of_their_response_function() {
    for (control, delay) in [
        ("reno", 0.005),
        ("reno", 0.05),
        ("cubic", 0.005),
        ("cubic", 0.05),
    ] {
        let flow = format!("name: tcp, type: tcp, count: 10000, congestion_control: {control}");
        let text = one_link(&format!("capacity: 400Gbps, delay: {delay}s"), &[], &[flow]);
        let solved = Solved::new(&text, Model::Refined);
        assert_close(solved.flow("tcp").throughput_bps(), 400e9, 0.01, &text);
        // The function counts back-offs. Drop-tail can lose two packets in each, and delayed ACKs
        // can halve the growth between them; either moves the window by the root of 2.
        let ratio = window_over_response(&solved, control, 1e4, delay);
        assert!(
            (0.7..1.5).contains(&ratio),
            "{ratio} times the response function on\n{text}"
        );
    }
}

#[test]
fn one_flow_of_ten_equals_ten_flows_of_one() {
    let kinds = [
        "rate: 900kbps",
        "codec: g711",
        "rate: 600kbps, arrivals: constant, on_time: 100ms, off_time: 200ms",
        "type: tcp, extra_rtt: 30ms",
        "type: tcp, congestion_control: reno, max_window: 16kB",
    ];
    for kind in kinds {
        for other in [
            "name: other, rate: 3Mbps",
            "name: other, type: tcp, count: 2",
        ] {
            let together = vec![format!("name: f0, count: 10, {kind}")];
            let apart = (0..10)
                .map(|index| format!("name: f{index}, {kind}"))
                .collect();
            let texts = [together, apart].map(|mut flows| {
                flows.push(other.to_owned());
                one_link("capacity: 10Mbps, delay: 5ms", &[], &flows)
            });
            for model in BOTH_MODELS {
                let [together, apart] = texts.each_ref().map(|text| Solved::new(text, model));
                let what = format!("{model:?} on\n{}", texts[0]);
                let (gap, figure) = difference(together.flow("other"), apart.flow("other"));
                assert!(gap < 1e-3, "{figure}: {what}");
                let [ten, one] = [&together, &apart].map(|solved| solved.flow("f0"));
                assert_close(
                    ten.throughput_bps(),
                    10.0 * one.throughput_bps(),
                    1e-3,
                    &what,
                );
                for (ten, one) in figures(ten).into_iter().zip(figures(one)).skip(1) {
                    assert_close(ten.1, one.1, 1e-3, &format!("{}: {what}", ten.0));
                }
            }
        }
    }
}

/// Three streams at random phases wait for at most two packets. Simulated, their mean delay is 9.6 ms.
#[test]
fn constant_streams_that_fit_exactly_queue_at_most_a_packet_of_each() {
    let calls = ["name: calls, count: 3, rate: 24kbps, packet_size: 60, arrivals: constant"];
    let solved = Solved::new(&one_link("capacity: 72kbps", &[], &calls), Model::Refined);
    let flow = solved.flow("calls");
    assert_close(flow.delay_ms().unwrap(), 9.6, 0.2, "delay");
    assert!(
        flow.delay_p99_ms().unwrap() <= 20.0 && flow.loss() < 1e-9,
        "{flow:?}"
    );
    let policer = ["name: voice, priority: 1, police: 72kbps"];
    let solved = Solved::new(
        &one_link("capacity: 2Mbps", &policer, &calls),
        Model::Refined,
    );
    assert!(solved.flow("calls").loss() < 1e-9);
}

/// Its delay falls by at most 20 - 7.5 ms a packet, and rises as much as it falls.
#[test]
fn jitter_is_at_most_twice_what_the_delay_can_fall_in_a_gap() {
    let queues = [
        "name: voice, classes: [voice], priority: 1",
        "name: default, weight: 1",
    ];
    let flows = [
        "name: call, class: voice, rate: 24kbps, packet_size: 60, arrivals: constant",
        "rate: 64kbps, packet_size: 1500",
    ];
    let solved = Solved::new(
        &one_link("capacity: 64kbps", &queues, &flows),
        Model::Refined,
    );
    let jitter = solved.flow("call").jitter_ms().unwrap();
    assert!((20.0..=25.001).contains(&jitter), "{jitter} ms");
}
