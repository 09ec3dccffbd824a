use super::*;

fn without_calls(mbps: f64, classes: &[SessionClass]) -> Vec<f64> {
    rates(
        &one_queue(mbps, CallLoad::default(), classes),
        SharingModel::Auto,
    )
}

/// The rate of transfers of `load` whose number is a birth-death process with this total service.
fn birth_death_rate(load: f64, service: impl Fn(f64) -> f64) -> f64 {
    let (mut weight, mut total, mut in_progress) = (1.0, 1.0, 0.0);
    for count in (1..200_000).map(f64::from) {
        weight *= load / service(count);
        total += weight;
        in_progress += count * weight;
        (weight, in_progress, total) = (weight / total, in_progress / total, 1.0);
        if weight < 1e-30 {
            break;
        }
    }
    load / in_progress
}

/// The rates of two classes, from the balance function over every state.
fn enumerated_rates(capacity: f64, loads: [f64; 2], peaks: [f64; 2]) -> [f64; 2] {
    const STATES: usize = 400;
    let mut weights = vec![[0.0; STATES]; STATES];
    let (mut total, mut in_progress) = (0.0, [0.0; 2]);
    for (i, j) in (0..STATES).flat_map(|i| (0..STATES).map(move |j| (i, j))) {
        let first = if i > 0 {
            loads[0] * weights[i - 1][j]
        } else {
            0.0
        };
        let second = if j > 0 {
            loads[1] * weights[i][j - 1]
        } else {
            0.0
        };
        let service = capacity.min(i as f64 * peaks[0] + j as f64 * peaks[1]);
        weights[i][j] = if i + j == 0 {
            1.0
        } else {
            (first + second) / service
        };
        total += weights[i][j];
        in_progress = [
            in_progress[0] + i as f64 * weights[i][j],
            in_progress[1] + j as f64 * weights[i][j],
        ];
    }
    [0, 1].map(|class| loads[class] * total / in_progress[class])
}

#[test]
fn without_a_peak_rate_it_is_processor_sharing() {
    assert_close(
        &without_calls(100.0, &[transfers(73.0, 100.0, 8.0)]),
        &[27.0],
        1e-12,
    );
}

#[test]
fn one_peak_rate_gives_the_birth_death_process_at_any_size() {
    for (capacity, load, peak) in [
        (10.0, 6.0, 3.5),
        (30.0, 24.0, 3.0),
        (2040.0, 2030.0, 1.0),
        (4e5, 3.998e5, 5.0),
    ] {
        let expected = birth_death_rate(load, |count| (count * peak).min(capacity));
        assert_close(
            &without_calls(capacity, &[transfers(load, peak, 8.0)]),
            &[expected],
            1e-4,
        );
    }
}

#[test]
fn two_peak_rates_match_state_enumeration() {
    // The last pair has no common unit, so its table is the coarse one.
    for (peaks, tolerance) in [
        ([1.0, 4.0], 1e-7),
        ([1.5, 12.0], 1e-7),
        ([0.712_347, 3.333_331], 2e-4),
    ] {
        let classes = [
            transfers(3.0, peaks[0], 1.0),
            transfers(5.0, peaks[1], 20.0),
        ];
        assert_close(
            &without_calls(10.0, &classes),
            &enumerated_rates(10.0, [3.0, 5.0], peaks),
            tolerance,
        );
    }
}

#[test]
fn the_exact_and_the_coarse_table_agree_where_they_switch() {
    let classes = [
        transfers(900.0, 1.0, 8.0),
        transfers(600.0, 50.0, 8.0),
        transfers(400.0, 512.0, 8.0),
    ];
    assert_close(
        &without_calls(2048.001, &classes),
        &without_calls(2048.0, &classes),
        1e-4,
    );
}

#[test]
fn an_overloaded_queue_reports_its_load_and_what_is_left_to_it() {
    let mut link = one_queue(100.0, CallLoad::default(), &[transfers(80.0, 10.0, 8.0)]);
    link.queues[0].streams = 30e6;
    let expected = QueueOutcome::Overloaded {
        offered: 80e6,
        available: 70e6,
    };
    assert_eq!(link.transfers(SharingModel::Auto)[0], expected);
}

#[test]
fn a_cap_is_the_capacity_of_its_queue() {
    let mut link = one_queue(100.0, CallLoad::default(), &[transfers(12.0, 100.0, 8.0)]);
    link.queues[0].discipline.shaper = Some(Shaper { rate: 20e6 });
    assert_close(&rates(&link, SharingModel::Auto), &[8.0], 1e-9);
}

#[test]
fn priority_queues_give_the_preemptive_formula() {
    let queues = vec![
        queue(Scheduling::Priority(1), &[transfers(30.0, 100.0, 16.0)]),
        queue(Scheduling::Priority(2), &[transfers(40.0, 100.0, 8.0)]),
    ];
    let low_duration = 8.0 / 30.0 + 30.0 * 16.0 / (70.0 * 30.0);
    let got = rates(
        &link(100.0, CallLoad::default(), queues),
        SharingModel::Auto,
    );
    assert_close(&got, &[70.0, 8.0 / low_duration], 1e-9);
}

#[test]
fn a_weight_protects_a_queue_as_its_neighbour_fills_the_link_and_overloads() {
    for neighbour in [79.9, 79.999, 80.0, 500.0] {
        let queues = [20.0, neighbour]
            .map(|load| queue(Scheduling::Weight(1.0), &[transfers(load, 100.0, 8.0)]));
        let got = rates(
            &link(100.0, CallLoad::default(), queues.to_vec()),
            SharingModel::Auto,
        );
        assert_close(&got[..1], &[50.0 - 20.0], 0.01);
    }
}

#[test]
fn long_lived_connections_are_permanent_customers() {
    for connections in [1.0, 4.0, 30.0] {
        for load in [20.0, 50.0, 80.0] {
            let share = (100.0 - load) / (connections + 1.0);
            for (peak, tolerance) in [
                (0.3 * share, 0.04),
                (share, 0.1),
                (3.0 * share, 0.06),
                (100.0, 1e-9),
            ] {
                let mut link = one_queue(100.0, CallLoad::default(), &[transfers(load, peak, 8.0)]);
                link.queues[0].long_lived =
                    LongLived::of(connections, (100.0 - load) * MBPS / connections);
                let expected = birth_death_rate(load, |count| {
                    count * peak.min(100.0 / (count + connections))
                });
                assert_close(&rates(&link, SharingModel::Auto), &[expected], tolerance);
            }
        }
    }
}

#[test]
fn slow_long_lived_connections_take_capacity_as_streams_do() {
    let mut link = one_queue(100.0, CallLoad::default(), &[transfers(20.0, 100.0, 8.0)]);
    link.queues[0].long_lived = LongLived::of(500.0, 0.1 * MBPS);
    assert_close(&rates(&link, SharingModel::Auto), &[30.0], 1e-4);
}
