//! Each model against values found another way.

mod calls;
mod mixed;
mod transfers;
mod voice;

use super::*;
use crate::interface::{Discipline, Scheduling, Shaper};

const MBPS: f64 = 1e6;

fn calls(erlangs: f64, rate: f64, holding_time: f64) -> SessionClass {
    SessionClass {
        load: erlangs * rate,
        rate,
        size: rate * holding_time,
    }
}

/// Transfers with their load, peak rate and size in Mbit/s and Mbit.
fn transfers(load: f64, peak: f64, size: f64) -> SessionClass {
    SessionClass {
        load: load * MBPS,
        rate: peak * MBPS,
        size: size * MBPS,
    }
}

fn queue(scheduling: Scheduling, transfers: &[SessionClass]) -> SharedQueue {
    SharedQueue {
        discipline: Discipline::new(scheduling),
        streams: 0.0,
        calls: 0.0,
        long_lived: LongLived::default(),
        transfers: transfers.to_vec(),
    }
}

/// A link of `mbps` whose last queue, served first, holds the calls.
fn link(mbps: f64, calls: CallLoad, mut queues: Vec<SharedQueue>) -> SharedLink {
    queues.push(SharedQueue {
        calls: calls.mean(),
        ..queue(Scheduling::Priority(0), &[])
    });
    SharedLink {
        capacity: mbps * MBPS,
        calls,
        queues,
    }
}

fn one_queue(mbps: f64, calls: CallLoad, transfers: &[SessionClass]) -> SharedLink {
    link(mbps, calls, vec![queue(Scheduling::Weight(1.0), transfers)])
}

/// The rate in Mbit/s of every class of every queue that has a steady one.
fn rates(link: &SharedLink, model: SharingModel) -> Vec<f64> {
    let mut rates = Vec::new();
    for (queue, outcome) in link.queues.iter().zip(link.transfers(model)) {
        if let QueueOutcome::Steady(slowness) = outcome {
            rates.extend(
                queue
                    .transfers
                    .iter()
                    .map(|class| 1.0 / slowness.at(class.rate).total / MBPS),
            );
        }
    }
    rates
}

#[track_caller]
fn assert_close(got: &[f64], expected: &[f64], tolerance: f64) {
    let close =
        |(got, expected): (&f64, &f64)| (got - expected).abs() <= tolerance * expected.abs();
    assert!(
        got.len() == expected.len() && got.iter().zip(expected).all(close),
        "{got:?} is not within {tolerance} of {expected:?}"
    );
}
