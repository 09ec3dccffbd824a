//! The simulator's input, as `tools/ns3/scenario.h` reads it.

use flowplan_topology::{
    Arrivals, Buffer, ClassId, CongestionControl, Interface, Network, Queue, Service, Traffic,
};

use super::Simulation;
use super::bundles::Bundle;
use crate::paths::Path;

/// A policer's bucket holds this many seconds at its rate, and at least two full-size packets.
const POLICER_BURST_TIME: f64 = 0.1;
const POLICER_MIN_BURST: f64 = 3000.0;

pub(super) fn text(simulation: &Simulation) -> String {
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
        list(
            network
                .interfaces()
                .iter()
                .map(|each| interface(network, each))
        ),
        list(bundles.iter().map(|each| bundle(network, each))),
    )
}

fn list(items: impl ExactSizeIterator<Item = impl ToString>) -> String {
    let length = items.len().to_string();
    items.fold(length, |text, item| text + " " + &item.to_string())
}

fn interface(network: &Network, interface: &Interface) -> String {
    let policy = &network.policies()[interface.policy.index()];
    let classes = (0..network.classes().len()).map(ClassId::new);
    format!(
        "{} {} {} {} {} {}",
        interface.from.index(),
        interface.to.index(),
        interface.capacity.0,
        interface.delay.0,
        list(policy.queues.iter().map(|each| queue(interface, each))),
        list(classes.map(|class| policy.queue_of(class))),
    )
}

fn queue(interface: &Interface, queue: &Queue) -> String {
    let (priority, weight) = match queue.service {
        Service::Priority(level) => (level, 1.0),
        Service::Weight(weight) => (0, weight),
    };
    let bytes_per_second = interface.capacity.0 / 8.0;
    let (packets, bytes) = match queue.buffer.unwrap_or(interface.buffer) {
        Buffer::Packets(packets) => (packets, 0.0),
        Buffer::Size(size) => (0, size.0),
        Buffer::Time(time) => (0, time.0 * bytes_per_second),
        _ => (64, 0.05 * bytes_per_second),
    };
    let police = queue
        .police
        .map_or(0.0, |limit| limit.on(interface.capacity).0);
    let burst = (POLICER_BURST_TIME * police / 8.0).max(POLICER_MIN_BURST);
    format!("{priority} {weight} {packets} {bytes} {police} {burst}")
}

fn bundle(network: &Network, bundle: &Bundle) -> String {
    let hops = |path: &Path| list(path.interfaces.iter().map(|hop| hop.index()));
    format!(
        "{} {} {} {} {} {}",
        bundle.flow.index(),
        network.flows()[bundle.flow.index()].class.index(),
        bundle.count,
        hops(&bundle.path),
        bundle
            .ack_path
            .as_ref()
            .map_or_else(|| "0".to_owned(), hops),
        traffic(&bundle.traffic),
    )
}

fn traffic(traffic: &Traffic) -> String {
    match traffic {
        Traffic::Udp(stream) => {
            let kind = match stream.arrivals {
                Arrivals::Constant => "constant",
                _ => "poisson",
            };
            let (on, off) = stream
                .bursts
                .map_or((0.0, 0.0), |b| (b.on_time.0, b.off_time.0));
            format!(
                "{kind} {:.0} {} {on} {off}",
                stream.packet_size.0, stream.rate.0
            )
        }
        Traffic::Tcp(tcp) => {
            let kind = match tcp.congestion_control {
                CongestionControl::Reno => "reno",
                _ => "cubic",
            };
            format!(
                "{kind} {:.0} {} {}",
                tcp.packet_size.0, tcp.max_window.0, tcp.extra_rtt.0
            )
        }
        _ => unreachable!("no bundle holds sessions"),
    }
}
