//! Turns the simulator's raw counts into a measurement.

use anyhow::{Context, Result};
use flowplan_topology::Network;
use serde::Deserialize;

use super::bundles::Bundle;
use super::{Judge, Simulation};
use crate::measurement::{Figures, MeasuredFlow, MeasuredQueue, Measurement};

#[derive(Deserialize)]
struct Counts {
    /// The mean lateness of events, in a run in real time.
    lateness: Option<f64>,
    /// By flow: the first half of the measured time, the second, and the whole.
    flows: Vec<[FlowCounts; 3]>,
    interfaces: Vec<Vec<QueueCounts>>,
}

#[derive(Deserialize)]
struct FlowCounts {
    sent: f64,
    dropped: f64,
    bytes: f64,
    delivered: f64,
    delay_sum: f64,
    delay_p99: f64,
    jitter_sum: f64,
    jitter_pairs: f64,
    #[serde(default)]
    transfer_bytes: f64,
    #[serde(default)]
    transfer_time: f64,
}

#[derive(Deserialize)]
struct QueueCounts {
    arrived: f64,
    dropped: f64,
    sent: f64,
    bytes: f64,
    wait_sum: f64,
}

pub(super) fn measurement(simulation: &Simulation, output: &[u8]) -> Result<Measurement> {
    let counts: Counts =
        serde_json::from_slice(output).context("the simulator's output is malformed")?;
    let by_flow = simulation.bundles.chunk_by(|a, b| a.flow == b.flow);
    Ok(Measurement {
        simulator: match simulation.judge {
            Judge::Ns3 => "ns-3.37".to_owned(),
            Judge::Linux => linux_version(),
        },
        mean_lateness_ms: counts.lateness.map(|seconds| rounded(seconds * 1e3)),
        measured_s: simulation.duration,
        flows: by_flow
            .map(|bundles| flow(simulation, bundles, &counts))
            .collect(),
        queues: queues(simulation.network, &counts, simulation.duration),
    })
}

fn linux_version() -> String {
    let release = std::fs::read_to_string("/proc/sys/kernel/osrelease").unwrap_or_default();
    let numbers: Vec<&str> = release.trim().split('.').take(2).collect();
    format!("Linux {}", numbers.join("."))
}

fn flow(simulation: &Simulation, bundles: &[Bundle], counts: &Counts) -> MeasuredFlow {
    let (network, id) = (simulation.network, bundles[0].flow);
    let [first, second, whole] = &counts.flows[id.index()];
    let [first, second] = [first, second].map(|half| half.figures(simulation.duration / 2.0));
    let senders: u32 = bundles.iter().map(|bundle| bundle.count).sum();
    let propagation = |bundle: &Bundle| f64::from(bundle.count) * bundle.path.propagation(network);
    MeasuredFlow {
        name: network.flow_name(id).to_string(),
        kind: bundles[0].traffic.type_name().to_owned(),
        propagation_ms: rounded(
            bundles.iter().map(propagation).sum::<f64>() / f64::from(senders) * 1e3,
        ),
        figures: named(whole.figures(simulation.duration)),
        noise: named(std::array::from_fn(|i| (first[i] - second[i]).abs() / 2.0)),
    }
}

impl FlowCounts {
    /// In the order of the fields of [`Figures`].
    fn figures(&self, seconds: f64) -> [f64; 6] {
        [
            self.bytes * 8.0 / seconds,
            self.dropped / self.sent.max(1.0),
            self.delay_sum / self.delivered.max(1.0) * 1e3,
            self.delay_p99 * 1e3,
            self.jitter_sum / self.jitter_pairs.max(1.0) * 1e3,
            self.transfer_bytes * 8.0 / self.transfer_time,
        ]
    }
}

fn named(figures: [f64; 6]) -> Figures {
    let [
        throughput_bps,
        loss,
        delay_ms,
        delay_p99_ms,
        jitter_ms,
        transfer_rate,
    ] = figures.map(rounded);
    Figures {
        throughput_bps,
        loss,
        delay_ms,
        delay_p99_ms,
        jitter_ms: Some(jitter_ms),
        transfer_rate_bps: transfer_rate.is_finite().then_some(transfer_rate),
    }
}

fn queues(network: &Network, counts: &Counts, seconds: f64) -> Vec<MeasuredQueue> {
    let mut measured = Vec::new();
    for (interface, counts) in network.interfaces().iter().zip(&counts.interfaces) {
        let queues = &network.policies()[interface.policy.index()].queues;
        for (queue, counts) in queues
            .iter()
            .zip(counts)
            .filter(|(_, counts)| counts.sent > 0.0)
        {
            measured.push(MeasuredQueue {
                from: network.nodes()[interface.from.index()].name.clone(),
                to: network.nodes()[interface.to.index()].name.clone(),
                queue: queue.name.clone(),
                carried_bps: rounded(counts.bytes * 8.0 / seconds),
                loss: rounded(counts.dropped / counts.arrived.max(1.0)),
                wait_ms: rounded(counts.wait_sum / counts.sent * 1e3),
            });
        }
    }
    measured
}

/// To six digits, which is more than any run resolves.
fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}
