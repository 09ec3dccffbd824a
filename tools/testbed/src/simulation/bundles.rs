//! Deals each flow's streams and connections onto its paths, since each keeps to one path.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};
use flowplan_engine::Scenario;
use flowplan_topology::{Arrivals, FlowId, Network, Queue, Stream, Tcp, Traffic};

use crate::paths::{Path, Paths};

/// The simulator numbers bundles in 16 bits, and has fewer source ports than that on a router.
const MAX_SENDERS: u64 = 16_000;

/// The streams or connections of one flow that take the same path.
pub(super) struct Bundle {
    pub flow: FlowId,
    pub count: u32,
    pub traffic: Traffic,
    pub path: Path,
    /// Only for TCP and transfers.
    pub ack_path: Option<Path>,
}

pub(super) fn deal(network: &Network, notes: &mut Vec<String>) -> Result<Vec<Bundle>> {
    let senders: u64 = network
        .flows()
        .iter()
        .map(|flow| u64::from(flow.count))
        .sum();
    ensure!(
        senders <= MAX_SENDERS,
        "{senders} streams and connections are too many to simulate; the most is {MAX_SENDERS}"
    );
    let is_weighted = |queue: &Queue| queue.guarantee.is_none() && queue.excess_priority.is_none();
    ensure!(
        (network.interfaces().iter()).all(|it| network.policies()[it.policy.index()]
            .queues
            .iter()
            .all(is_weighted)),
        "`guarantee` and `excess_priority` are not simulated"
    );
    let intact = Scenario::default();
    let routing = Paths::new(network, &intact);
    let mut bundles = Vec::new();
    for (index, flow) in network.flows().iter().enumerate() {
        let id = FlowId::new(index);
        let name = network.flow_name(id);
        let silent = match flow.traffic {
            Traffic::Udp(stream) => stream.rate.0 == 0.0,
            Traffic::Transfers(transfers) => transfers.rate.0 == 0.0,
            Traffic::Tcp(_) => false,
            other => bail!(
                "{name} is of type {}, which is not simulated",
                other.type_name()
            ),
        };
        ensure!(
            network.flow_packet_mix(id).is_none(),
            "{name}: mixes of packet sizes are not simulated"
        );
        let paths = routing.of(id);
        if silent || paths.is_empty() || flow.from == flow.to {
            notes.push(format!("{name} is left out: it puts nothing on any link"));
            continue;
        }
        let even = paths
            .iter()
            .all(|path| is_whole(path.share * f64::from(flow.count)));
        match flow.traffic {
            Traffic::Udp(stream) if !even && is_plain_poisson(&stream) => {
                bundles.extend(
                    paths
                        .into_iter()
                        .map(|path| thinned(id, flow.count, stream, path)),
                );
                continue;
            }
            Traffic::Transfers(transfers) => {
                let ack_paths = routing.of_acks(id);
                for (path, ack_path) in paths
                    .iter()
                    .flat_map(|path| ack_paths.iter().map(move |back| (path, back)))
                {
                    let mut part = transfers;
                    part.rate.0 *= path.share * ack_path.share;
                    bundles.push(Bundle {
                        flow: id,
                        count: flow.count,
                        traffic: Traffic::Transfers(part),
                        path: path.clone(),
                        ack_path: Some(ack_path.clone()),
                    });
                }
                continue;
            }
            _ if even => {}
            _ => notes.push(format!(
                "{name}: a count of {} does not divide over its {} paths as flowplan splits it",
                flow.count,
                paths.len()
            )),
        }
        let is_tcp = matches!(flow.traffic, Traffic::Tcp(_));
        let ack_paths = if is_tcp {
            routing.of_acks(id)
        } else {
            Vec::new()
        };
        for ((path, ack_path), count) in pair_up(flow.count, &paths, &ack_paths) {
            bundles.push(Bundle {
                flow: id,
                count,
                traffic: flow.traffic,
                path: paths[path].clone(),
                ack_path: ack_paths.get(ack_path).cloned(),
            });
        }
    }
    ensure!(
        bundles.len() as u64 <= MAX_SENDERS,
        "the flows take too many paths to simulate"
    );
    Ok(bundles)
}

fn is_whole(value: f64) -> bool {
    (value - value.round()).abs() < 1e-9
}

fn is_plain_poisson(stream: &Stream) -> bool {
    stream.arrivals == Arrivals::Poisson && stream.bursts.is_none()
}

/// A share of Poisson traffic is Poisson, so a traffic-matrix entry can be split exactly.
fn thinned(flow: FlowId, count: u32, mut stream: Stream, path: Path) -> Bundle {
    let exact = path.share * f64::from(count);
    stream.rate.0 *= exact / exact.ceil();
    Bundle {
        flow,
        count: exact.ceil() as u32,
        traffic: Traffic::Udp(stream),
        path,
        ack_path: None,
    }
}

/// How many senders take each pair of a path and an ACK path. Both are dealt as evenly as their
/// shares allow, and the two deals are mixed, as two unrelated hashes would mix them.
fn pair_up(count: u32, paths: &[Path], ack_paths: &[Path]) -> BTreeMap<(usize, usize), u32> {
    let holding = |paths: &[Path], sender: u32| {
        let mut position = (f64::from(sender) + 0.5) / f64::from(count);
        let holds = |path: &Path| {
            position -= path.share;
            position < 0.0
        };
        paths.iter().position(holds).unwrap_or(0)
    };
    let mut mixed: Vec<u32> = (0..count).collect();
    mixed.sort_by_key(|sender| sender.reverse_bits());
    let mut pairs = BTreeMap::new();
    for (sender, acker) in (0..count).zip(mixed) {
        *pairs
            .entry((holding(paths, sender), holding(ack_paths, acker)))
            .or_default() += 1;
    }
    pairs
}

/// About how many packets all interfaces send each second, if TCP fills every one it crosses.
pub(super) fn packets_per_second(network: &Network, bundles: &[Bundle]) -> f64 {
    /// A data packet also crosses its sender's line, and brings half an ACK.
    const TRANSMISSIONS_PER_SEGMENT: f64 = 2.5;
    let mut streams = 0.0;
    let mut segments = vec![0.0; network.interfaces().len()];
    for bundle in bundles {
        let hops = bundle.path.interfaces.iter().map(|hop| hop.index());
        if let Traffic::Udp(stream) = bundle.traffic {
            let each = stream.rate.0 / stream.packet_size.bits();
            streams += f64::from(bundle.count) * each * hops.len() as f64;
        } else if let Traffic::Transfers(transfers) = bundle.traffic {
            let each = transfers.rate.0 / Tcp::default().packet_size.bits();
            streams +=
                TRANSMISSIONS_PER_SEGMENT * f64::from(bundle.count) * each * hops.len() as f64;
        } else if let Traffic::Tcp(tcp) = bundle.traffic {
            for hop in hops {
                segments[hop] = network.interfaces()[hop].capacity.0 / tcp.packet_size.bits();
            }
        }
    }
    streams + TRANSMISSIONS_PER_SEGMENT * segments.iter().sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn dealt(flow: &str) -> (Vec<Bundle>, Vec<String>) {
        let text = format!(
            "defaults: {{link: {{capacity: 10Mbps}}}}
links: [{{from: a, to: b}}, {{from: a, to: b}}]
flows: [{{from: a, to: b, {flow}}}]"
        );
        let network = flowplan_topology::parse(&text, "test").unwrap().network;
        let mut notes = Vec::new();
        (deal(&network, &mut notes).unwrap(), notes)
    }

    #[test]
    fn connections_take_every_pair_of_a_path_and_an_ack_path() {
        let (bundles, notes) = dealt("type: tcp, count: 8");
        assert_eq!(
            bundles
                .iter()
                .map(|bundle| bundle.count)
                .collect::<Vec<_>>(),
            [2; 4]
        );
        assert!(notes.is_empty());
    }

    #[test]
    fn a_traffic_matrix_entry_is_split_exactly() {
        let (bundles, notes) = dealt("rate: 6Mbps");
        let half = Traffic::Udp(Stream::new(flowplan_topology::BitRate(3e6)));
        assert_eq!(
            bundles
                .iter()
                .map(|bundle| bundle.traffic)
                .collect::<Vec<_>>(),
            [half; 2]
        );
        assert!(notes.is_empty());
    }

    #[test]
    fn an_uneven_deal_keeps_every_stream_and_is_noted() {
        let (bundles, notes) = dealt("codec: g711, count: 3");
        assert_eq!(bundles.iter().map(|bundle| bundle.count).sum::<u32>(), 3);
        assert!(notes[0].contains("does not divide over its 2 paths"));
    }
}
