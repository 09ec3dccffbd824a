//! The wait of streams that are not plain Poisson traffic, against closed forms.

use flowplan_engine::Model;

use crate::support::{Solved, assert_close, one_link};

/// The wait of streams that share this load, on a link that sends one of their packets in 1 ms.
fn wait_ms(count: u32, load: f64, fields: &str) -> f64 {
    let rate = 8e6 * load / f64::from(count);
    let flow = format!("name: all, count: {count}, rate: {rate}, packet_size: 1000, {fields}");
    let text = one_link("capacity: 8Mbps, buffer: 100000", &[], &[flow]);
    let solved = Solved::new(&text, Model::Refined);
    solved.flow("all").delay_ms().unwrap() - 1.0
}

/// Eckberg, *The Single Server Queue with Periodic Arrival Process and Deterministic Service Times*, 1979.
#[test]
fn constant_streams_wait_as_in_n_d_d_1() {
    for (count, tolerance) in [(2, 0.25), (5, 0.12), (27, 0.05), (300, 0.02)] {
        for load in [0.3, 0.7, 0.9] {
            let (mut term, mut wait) = (0.5, 0.0);
            for others in (1..count).rev() {
                term *= f64::from(others) * load / f64::from(count);
                wait += term;
            }
            let found = wait_ms(count, load, "arrivals: constant");
            assert_close(found, wait, tolerance, &format!("{count} at {load}"));
        }
    }
}

/// Bursts of a thousand packet times leave M/D/1 at each number of active sources, which is binomial.
#[test]
fn long_bursts_that_fit_wait_as_at_each_of_their_loads() {
    for (count, load) in [(4, 0.2), (10, 0.3), (10, 0.4)] {
        let (mut chance, mut wait) = (0.5_f64.powf(f64::from(count)), 0.0);
        for active in 1..=count {
            chance *= f64::from(count - active + 1) / f64::from(active);
            let then = 2.0 * load * f64::from(active) / f64::from(count);
            wait += chance * then / load * then / (2.0 * (1.0 - then));
        }
        let found = wait_ms(count, load, "on_time: 1s, off_time: 1s");
        assert_close(found, wait, 0.1, &format!("{count} at {load}"));
    }
}

/// At light load, a small packet waits at the second link only if it came within a large one's time
/// on the first, or soon after. A large packet never does.
#[test]
fn small_packets_catch_up_with_large_ones_on_equal_links() {
    let text = "links:
  - {from: a, to: b, capacity: 8Mbps, buffer: 1000}
  - {from: b, to: c, capacity: 8Mbps, buffer: 1000}
flows:
  - {name: small, from: a, to: c, rate: 16kbps, packet_size: 200}
  - {name: large, from: a, to: c, rate: 120kbps, packet_size: 1500}";
    // In ms; each flow sends a hundredth of a packet in one.
    let (small, large, each) = (0.2, 1.5, 0.01);
    let first = each * (small * small + large * large) / (2.0 * (1.0 - each * (small + large)));
    let behind = each * (large - small) * (large + 0.5 * (large - small));
    let solved = Solved::new(text, Model::Refined);
    let wait = |name: &str, size: f64| solved.flow(name).delay_ms().unwrap() - 2.0 * size;
    assert_close(wait("small", small) - first, behind, 0.1, "small");
    assert_close(wait("large", large), first, 0.01, "large");
}
