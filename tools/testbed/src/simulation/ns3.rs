//! The simulator's input, as `tools/ns3/scenario.h` reads it.

use anyhow::{Result, bail, ensure};
use flowplan_topology::{CongestionControl, Interface, Network, PoliceWhen, Queue, Traffic};

use super::Simulation;
use super::bundles::Bundle;
use super::words::{self, list};

/// The simulator's PPP, IP and transport headers, and a byte of payload.
const SMALLEST_STREAM_PACKET: f64 = 31.0;
const SMALLEST_TCP_PACKET: f64 = 43.0;

/// Refuses what the simulator lacks.
pub(super) fn check(network: &Network, bundles: &[Bundle]) -> Result<()> {
    for bundle in bundles {
        let name = network.flow_name(bundle.flow);
        let (packet_size, smallest) = match bundle.traffic {
            Traffic::Udp(stream) => (stream.packet_size, SMALLEST_STREAM_PACKET),
            Traffic::Tcp(tcp) if tcp.congestion_control != CongestionControl::Bbr => {
                (tcp.packet_size, SMALLEST_TCP_PACKET)
            }
            _ => bail!("{name}: the simulator has no transfers and no BBR; try `testbed linux`"),
        };
        ensure!(
            packet_size.0 >= smallest,
            "{name}: the simulator's smallest packet is {smallest} B"
        );
    }
    let is_plain = |queue: &Queue| {
        queue.shape.is_none() && queue.wred.is_empty() && queue.police_when == PoliceWhen::Always
    };
    for interface in network.interfaces() {
        let policy = &network.policies()[interface.policy.index()];
        ensure!(
            policy.shape.is_none()
                && policy.queues.iter().all(is_plain)
                && interface.overhead.0 + interface.loss == 0.0,
            "the simulator has no shapers, WRED, conditional policers, overhead or lossy links; \
             try `testbed linux`"
        );
    }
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
        "{seed} {warmup} {duration} {} {}\n{}\n{}\n",
        network.nodes().len(),
        network.flows().len(),
        list(network.interfaces().iter().map(|it| interface(network, it))),
        list(bundles.iter().map(|it| bundle(network, it))),
    )
}

fn interface(network: &Network, interface: &Interface) -> String {
    let policy = &network.policies()[interface.policy.index()];
    let queue = |queue| words::queue(queue, interface.buffer, interface.capacity);
    format!(
        "{} {} {} {} {} {}",
        interface.from.index(),
        interface.to.index(),
        interface.capacity.0,
        interface.delay.0,
        list(policy.queues.iter().map(queue)),
        list(words::classes(network).map(|class| policy.queue_of(class))),
    )
}

fn bundle(network: &Network, bundle: &Bundle) -> String {
    let traffic = match &bundle.traffic {
        Traffic::Udp(stream) => words::stream(stream),
        Traffic::Tcp(tcp) => words::tcp(tcp),
        _ => unreachable!("`check` refuses sessions"),
    };
    format!("{} {traffic}", words::senders(network, bundle))
}
