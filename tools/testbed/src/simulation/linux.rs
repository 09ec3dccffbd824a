//! The emulator's input, as `tools/emulator/scenario.h` reads it.

use anyhow::{Result, ensure};
use flowplan_topology::{BitRate, Interface, Network, PoliceWhen, Policy, Tcp, Traffic};

use super::Simulation;
use super::bundles::Bundle;
use super::words::{self, list};
use crate::measurement::Measurement;

/// A run whose events were later than this on average is not kept.
const MAX_LATENESS_MS: f64 = 1.5;
/// The least segment that Linux sends, with its headers, and the MTU of the hosts.
const TCP_PACKETS: std::ops::RangeInclusive<f64> = 128.0..=1500.0;

/// Refuses what the emulator lacks.
pub(super) fn check(network: &Network, bundles: &[Bundle]) -> Result<()> {
    for bundle in bundles {
        if let Traffic::Tcp(tcp) = bundle.traffic {
            ensure!(
                TCP_PACKETS.contains(&tcp.packet_size.0),
                "{}: the emulator's TCP has packets of {} to {} B",
                network.flow_name(bundle.flow),
                TCP_PACKETS.start(),
                TCP_PACKETS.end()
            );
        }
    }
    Ok(())
}

pub(super) fn check_lateness(measurement: &Measurement) -> Result<()> {
    let lateness = measurement.mean_lateness_ms.unwrap_or(0.0);
    ensure!(
        lateness <= MAX_LATENESS_MS,
        "the emulator ran {lateness:.2} ms behind the clock, so the run is not kept; \
         try a quieter machine, or slower links"
    );
    Ok(())
}

pub(super) fn scenario(simulation: &Simulation) -> String {
    let Simulation {
        network,
        bundles,
        seed,
        warmup,
        duration,
        ..
    } = simulation;
    format!(
        "{seed} {warmup} {duration} {}\n{}\n{}\n",
        network.flows().len(),
        list(network.interfaces().iter().map(|it| interface(network, it))),
        list(bundles.iter().map(|it| bundle(network, it))),
    )
}

fn interface(network: &Network, interface: &Interface) -> String {
    let policy = &network.policies()[interface.policy.index()];
    let rate = policy.rate(interface.capacity);
    let queue = |position: usize| {
        let queue = &policy.queues[position];
        format!(
            "{} {} {} {} {}",
            words::queue(queue, interface.buffer, rate),
            u8::from(queue.police_when == PoliceWhen::Congested),
            queue.shape.map_or(0.0, |limit| limit.on(rate).0),
            u8::from(queue.ecn),
            drop_profiles(network, policy, position, rate),
        )
    };
    format!(
        "{} {} {} {} {} {} {}",
        interface.capacity.0,
        interface.delay.0,
        policy.shape.map_or(0.0, |_| rate.0),
        interface.overhead.0,
        interface.loss,
        list((0..policy.queues.len()).map(queue)),
        list(words::classes(network).map(|class| policy.queue_of(class))),
    )
}

/// The profile of each class in one queue.
fn drop_profiles(network: &Network, policy: &Policy, queue: usize, rate: BitRate) -> String {
    list(
        words::classes(network).map(|class| match policy.drop_profile_of(class) {
            Some(profile) if policy.queue_of(class) == queue => {
                let profile = &policy.queues[queue].wred[profile];
                let [min, max] = [profile.min, profile.max].map(|it| words::depth(it, rate));
                format!("{min} {max} {}", profile.drop)
            }
            _ => "0 0 0 0 0".to_owned(),
        }),
    )
}

fn bundle(network: &Network, bundle: &Bundle) -> String {
    let traffic = match &bundle.traffic {
        Traffic::Udp(stream) => words::stream(stream),
        Traffic::Tcp(tcp) => words::tcp(tcp),
        Traffic::Transfers(transfers) => format!(
            "{} {} {} {}",
            words::tcp(&Tcp::default()),
            transfers.rate.0,
            transfers.peak_rate.map_or(0.0, |peak| peak.0),
            transfers.mean_size.0
        ),
        _ => unreachable!("no bundle holds calls"),
    };
    let senders = words::senders(network, bundle);
    format!("{senders} {} {traffic}", bundle.traffic.type_name())
}
