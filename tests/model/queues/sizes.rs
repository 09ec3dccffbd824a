//! Loss by packet size, and mixes of sizes.

use flowplan_engine::Model;
use flowplan_testbed::dice::Dice;

use crate::support::{BOTH_MODELS, Solved, assert_close, one_link};

const CAPACITY: f64 = 10e6;

/// Simulates Poisson streams of these sizes and loads before some room that is freed at the link's
/// rate: a bit at a time for tokens, and a packet at a time for a buffer. Returns their losses.
fn simulate(streams: [(f64, f64); 2], room: f64, is_bucket: bool) -> [f64; 2] {
    let arrivals = streams.map(|(size, load)| load / size);
    let (mut dice, mut counts) = (Dice::new(1), [[0.0; 2]; 2]);
    // Times are in bytes at the link's rate.
    let (mut now, mut done, mut held) = (0.0, 0.0_f64, 0.0);
    let mut waiting = std::collections::VecDeque::new();
    for _ in 0..400_000 {
        now -= (1.0 - dice.uniform(0.0, 1.0)).ln() / (arrivals[0] + arrivals[1]);
        let stream = usize::from(dice.chance(arrivals[1] / (arrivals[0] + arrivals[1])));
        while let Some(&(_, size)) = waiting.front().filter(|&&(start, _)| start <= now) {
            held -= size;
            waiting.pop_front();
        }
        let (size, used) = (
            streams[stream].0,
            if is_bucket {
                (done - now).max(0.0)
            } else {
                held
            },
        );
        counts[stream][0] += 1.0;
        if used + size > room {
            counts[stream][1] += 1.0;
        } else {
            waiting.push_back((done.max(now), size));
            (done, held) = (done.max(now) + size, held + size);
        }
    }
    counts.map(|[sent, lost]| lost / sent)
}

#[test]
fn small_packets_get_in_where_large_ones_do_not_as_in_simulation() {
    for streams in [
        [(200.0, 0.1), (1500.0, 1.0)],
        [(200.0, 0.6), (1500.0, 0.5)],
        [(576.0, 0.3), (1500.0, 1.2)],
    ] {
        let flows =
            streams.map(|(size, load)| format!("rate: {}, packet_size: {size}", load * CAPACITY));
        let buffer = one_link("capacity: 10Mbps, buffer: 100kB", &[], &flows);
        let policer = one_link("capacity: 1Gbps", &["police: 10Mbps, burst: 100kB"], &flows);
        for (text, is_bucket) in [(buffer, false), (policer, true)] {
            let solved = Solved::new(&text, Model::Refined).solution;
            let [small, large] = simulate(streams, 1e5, is_bucket);
            // The factor that the manual gives for the loss of small packets.
            let factor = solved.flows[0].loss() / small;
            assert!((0.5..2.0).contains(&factor), "{factor} on\n{text}");
            assert_close(solved.flows[1].loss(), large, 0.1, &text);
            let carried: f64 = solved.flows.iter().map(|flow| flow.throughput_bps()).sum();
            assert_close(carried, CAPACITY, 1e-3, &text);
        }
    }
}

#[test]
fn a_buffer_that_counts_packets_drops_all_sizes_alike() {
    let flows = [
        "rate: 1Mbps, packet_size: 200",
        "rate: 19Mbps, packet_size: 1500",
    ];
    let solved = Solved::new(
        &one_link("capacity: 10Mbps, buffer: 100", &[], &flows),
        Model::Refined,
    );
    for flow in &solved.solution.flows {
        assert_close(flow.loss(), 0.5, 1e-6, "loss");
    }
}

#[test]
fn the_next_link_is_offered_the_small_packets_that_got_through() {
    let text = "
defaults: {link: {buffer: 50ms}}
links: [{from: a, to: b, capacity: 100Mbps}, {from: b, to: c, capacity: 5Mbps}]
flows: [{name: small, from: a, to: c, rate: 8Mbps, packet_size: 200}, {from: a, to: b, rate: 200Mbps, packet_size: 1500}]";
    assert_close(
        Solved::new(text, Model::Refined)
            .flow("small")
            .throughput_bps(),
        5e6,
        1e-3,
        "throughput",
    );
}

#[test]
fn imix_waits_as_pollaczek_and_khinchine_say() {
    let sizes: [(f64, f64); 3] = [(64.0, 7.0), (576.0, 4.0), (1500.0, 1.0)];
    let moment = |power: i32| {
        sizes
            .iter()
            .map(|(size, share)| share / 12.0 * (size * 8e3 / CAPACITY).powi(power))
            .sum::<f64>()
    };
    let text = |rate| {
        one_link(
            "capacity: 10Mbps, buffer: 9999",
            &[],
            &[format!("name: f, rate: {rate}, packet_size: imix")],
        )
    };
    for model in BOTH_MODELS {
        let delay = Solved::new(&text("8Mbps"), model)
            .flow("f")
            .delay_ms()
            .unwrap();
        assert_close(
            delay,
            moment(1) + 0.8 / 0.2 * moment(2) / (2.0 * moment(1)),
            0.01,
            "delay",
        );
    }
    // On an idle link only the time to send differs from one packet to the next.
    let idle = Solved::new(&text("1kbps"), Model::Refined);
    let bytes = 2.0 * (28.0 * 512.0 + 7.0 * 1436.0 + 4.0 * 924.0) / 144.0;
    assert_close(
        idle.flow("f").jitter_ms().unwrap(),
        bytes * 8e3 / CAPACITY,
        0.01,
        "jitter",
    );
    assert_close(idle.flow("f").delay_p99_ms().unwrap(), 1.2, 0.01, "p99");
}
