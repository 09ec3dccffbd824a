//! The pieces of the refined model against closed forms. The engine's tests cover whole queues.

use super::spread::Spread;
use super::transfers::erlang_c;
use super::{Bottleneck, Connection, Control, PathPrice, rate_with_slow_start, truncated};

const SHARED: Bottleneck = Bottleneck {
    rivals: 1.0,
    rate: 50e6,
    connections: 4.0,
    link_loss: 0.0,
};

const AMONG_BBR: Bottleneck = Bottleneck {
    rivals: 0.0,
    ..SHARED
};

fn assert_close(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance * expected.abs(),
        "{value} is not {expected}"
    );
}

/// The price at which a lone connection backs off for this part of its packets.
fn price_of(connection: &Connection, loss_events: f64, rtt: f64) -> PathPrice {
    let mut price = PathPrice {
        loss: loss_events,
        loss_events,
        rtt,
        ..PathPrice::default()
    };
    for _ in 0..100 {
        let mix = connection.respond(&price).mix;
        price.loss_events = loss_events * mix.rate / mix.exposure;
    }
    price
}

#[test]
fn windows_follow_the_tables_of_rfc_9438() {
    // Table 1: the loss, and the mean windows of Reno and CUBIC at a round trip of 0.1 s.
    for (loss, reno, cubic) in [
        (1e-4, 120.0, 187.0),
        (1e-5, 379.0, 1054.0),
        (1e-6, 1200.0, 5926.0),
    ] {
        for (control, window) in [(Control::Reno, reno), (Control::Cubic, cubic)] {
            let connection = Connection {
                packet: 12_000.0,
                max_window: 1e7,
                control,
            };
            let mix = connection.respond(&price_of(&connection, loss, 0.1)).mix;
            assert_close(mix.packets * 0.1, window, 0.03);
            assert_close(connection.rate_at_random_loss(loss, 0.1), mix.rate, 0.01);
        }
    }
}

#[test]
fn slopes_are_those_of_the_rate() {
    let fields: [fn(&mut PathPrice) -> &mut f64; 5] = [
        |price| &mut price.random_events,
        |price| &mut price.loss,
        |price| &mut price.loss_events,
        |price| &mut price.rtt,
        |price| &mut price.ack_loss,
    ];
    for (control, max_window, loss) in [
        (Control::Reno, 40.0, 1e-3),
        (Control::Cubic, 3000.0, 1e-4),
        (Control::Cubic, 700.0, 0.05),
        (Control::Bbr(SHARED), 3000.0, 0.08),
        (Control::Bbr(SHARED), 30.0, 0.02),
        (Control::Bbr(AMONG_BBR), 3000.0, 0.02),
    ] {
        let connection = Connection {
            packet: 12_000.0,
            max_window,
            control,
        };
        let price = PathPrice {
            loss,
            loss_events: 20.0 * loss,
            random_events: 0.3 * loss,
            rtt: 0.08,
            base_rtt: 0.03,
            ack_loss: 0.2,
        };
        let response = connection.respond(&price);
        for field in fields {
            let (mut moved, mut slopes) = (price, response.slopes);
            let step = 1e-6 * *field(&mut moved);
            *field(&mut moved) += step;
            let fall = (response.mix.rate / connection.respond(&moved).mix.rate).ln();
            assert_close(*field(&mut slopes), fall / step, 0.01);
        }
    }
}

#[test]
fn the_truncated_exponential_agrees_with_integration() {
    const STEPS: u32 = 20_000;
    for decay in [-30.0, -2.0, -0.005, 0.0, 0.02, 1.0, 50.0] {
        let points = (0..STEPS).map(|step| (f64::from(step) + 0.5) / f64::from(STEPS));
        let sum = |of: &dyn Fn(f64) -> f64| {
            points
                .clone()
                .map(|x| of(x) * (-decay * x).exp())
                .sum::<f64>()
        };
        let mean = sum(&|x| x) / sum(&|_| 1.0);
        let moments = truncated::moments(decay);
        assert_close(moments.0, mean, 1e-4);
        assert_close(
            moments.1,
            sum(&|x| (x - mean).powi(2)) / sum(&|_| 1.0),
            1e-4,
        );
        let tail = truncated::beyond(decay, 0.1);
        assert_close(
            tail,
            sum(&|x| f64::from(u8::from(x > 0.1))) / sum(&|_| 1.0),
            1e-4,
        );
        assert_close(
            truncated::beyond(decay, truncated::exceeded_with(decay, 0.01)),
            0.01,
            1e-6,
        );
    }
}

#[test]
fn the_tail_of_exponential_waits_is_near_the_gamma_distributions() {
    let wait = Spread {
        mean: 1.0,
        variance: 1.0,
        p99: 100_f64.ln(),
    };
    // Half the 99th percentile of chi-squared with twice as many degrees of freedom as hops.
    for (hops, p99) in [(1, 4.605), (2, 6.638), (5, 11.605)] {
        let tail = (1..hops).fold(wait.tail(), |sum, _| sum.plus(wait.tail()));
        assert_close(f64::from(hops) + tail.reach(), p99, 0.13);
    }
}

#[test]
fn the_chance_of_congestion_is_near_erlangs() {
    for (servers, utilization) in [(2, 0.7), (10, 0.8), (100, 0.8), (1000, 0.95)] {
        let load = f64::from(servers) * utilization;
        let blocking = (1..=servers).fold(1.0, |b, n| load * b / (f64::from(n) + load * b));
        let exact = blocking / (1.0 - utilization * (1.0 - blocking));
        assert_close(erlang_c(f64::from(servers), utilization), exact, 0.1);
    }
}

#[test]
fn slow_start_takes_a_round_trip_for_each_doubling_and_never_helps() {
    let duration = |peak: f64, size: f64| size / rate_with_slow_start(peak, size, 0.1);
    assert_close(duration(1e15, 16e9) - duration(1e15, 8e9), 0.1, 0.25);
    assert_close(duration(1e6, 8e9), 8e3, 1e-3);
    let durations = (0..60).map(|step| duration(1e5 * 1.3_f64.powi(step), 4e6));
    assert!(durations.is_sorted_by(|slower, faster| faster <= &(slower * (1.0 + 1e-12))));
}
