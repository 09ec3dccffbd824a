//! The words that both simulators read alike.

use flowplan_topology::{
    Algorithm, Arrivals, BitRate, Buffer, Burst, ClassId, Network, Queue, Service, Stream, Tcp,
};

use super::bundles::Bundle;
use crate::paths::Path;

/// A policer's bucket holds at least two full-size packets.
const MIN_BURST: f64 = 3000.0;

/// Its length, then its items.
pub(super) fn list(items: impl ExactSizeIterator<Item = impl ToString>) -> String {
    let length = items.len().to_string();
    items.fold(length, |text, item| text + " " + &item.to_string())
}

pub(super) fn classes(network: &Network) -> impl ExactSizeIterator<Item = ClassId> + use<> {
    (0..network.classes().len()).map(ClassId::new)
}

/// Packets and bytes, of which a queue may hold either.
pub(super) fn depth(buffer: Buffer, rate: BitRate) -> String {
    let (packets, bytes) = match buffer {
        Buffer::Packets(packets) => (packets, 0.0),
        Buffer::Size(size) => (0, size.0),
        Buffer::Time(time) => (0, time.0 * rate.0 / 8.0),
        _ => (64, Buffer::DEFAULT_TIME.0 * rate.0 / 8.0),
    };
    format!("{packets} {bytes}")
}

/// Its priority, weight, buffer and policer, on an interface of this buffer and rate.
pub(super) fn queue(queue: &Queue, buffer: Buffer, rate: BitRate) -> String {
    let (priority, weight) = match queue.service {
        Service::Priority(level) => (level, 1.0),
        Service::Weight(weight) => (0, weight),
    };
    let police = queue.police.map_or(BitRate(0.0), |limit| limit.on(rate));
    format!(
        "{priority} {weight} {} {} {}",
        depth(queue.buffer.unwrap_or(buffer), rate),
        police.0,
        (queue.burst.unwrap_or(Burst::DEFAULT).at(police).0).max(MIN_BURST),
    )
}

/// Its flow, class, count and paths.
pub(super) fn senders(network: &Network, bundle: &Bundle) -> String {
    let hops = |path: &Path| list(path.interfaces.iter().map(|hop| hop.index()));
    format!(
        "{} {} {} {} {}",
        bundle.flow.index(),
        network.flows()[bundle.flow.index()].class.index(),
        bundle.count,
        hops(&bundle.path),
        (bundle.ack_path.as_ref()).map_or_else(|| "0".to_owned(), hops),
    )
}

pub(super) fn stream(stream: &Stream) -> String {
    let kind = match stream.arrivals {
        Arrivals::Constant => "constant",
        _ => "poisson",
    };
    let (on, off) = (stream.bursts).map_or((0.0, 0.0), |it| (it.on_time.0, it.off_time.0));
    format!(
        "{kind} {:.0} {} {on} {off}",
        stream.packet_size.0, stream.rate.0
    )
}

pub(super) fn tcp(tcp: &Tcp) -> String {
    let kind = match Algorithm::from(tcp.congestion_control) {
        Algorithm::Cubic => "cubic",
        Algorithm::Reno => "reno",
        Algorithm::Bbr => "bbr",
    };
    format!(
        "{kind} {:.0} {} {}",
        tcp.packet_size.0, tcp.max_window.0, tcp.extra_rtt.0
    )
}
