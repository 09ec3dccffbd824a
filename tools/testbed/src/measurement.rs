//! What a packet simulation found, in the form that `tests/reference` stores.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// One run of the simulator.
#[derive(Clone, Debug, Deserialize)]
pub struct Measurement {
    /// The simulator and its version.
    pub simulator: String,
    /// The simulated seconds that were measured, after the warm-up.
    pub measured_s: f64,
    /// How late events were on average, if it ran in real time.
    pub mean_lateness_ms: Option<f64>,
    /// The flows that delivered packets or tried to.
    pub flows: Vec<MeasuredFlow>,
    /// The queues that sent packets.
    #[serde(default)]
    pub queues: Vec<MeasuredQueue>,
}

/// The figures of a flow, as `flowplan solve` defines them.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[expect(missing_docs, reason = "docs/output.md defines them")]
pub struct Figures {
    pub throughput_bps: f64,
    pub loss: f64,
    pub delay_ms: f64,
    pub delay_p99_ms: f64,
    pub jitter_ms: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transfer_rate_bps: Option<f64>,
}

/// How one flow fared.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct MeasuredFlow {
    /// Its name in the network file.
    pub name: String,
    /// `udp`, `tcp` or `transfers`.
    #[serde(rename = "type")]
    pub kind: String,
    /// The part of its delay that is propagation, averaged over its paths.
    pub propagation_ms: f64,
    /// Over the whole measured time.
    #[serde(flatten)]
    pub figures: Figures,
    /// Half the difference between the two halves of the measured time.
    pub noise: Figures,
}

/// How one queue fared.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct MeasuredQueue {
    /// The router that sends.
    pub from: String,
    /// The router that receives.
    pub to: String,
    /// The queue's name in its policy.
    pub queue: String,
    /// What it sent.
    pub carried_bps: f64,
    /// The fraction of packets that it or its policer dropped.
    pub loss: f64,
    /// The mean wait before transmission.
    pub wait_ms: f64,
}

impl Measurement {
    /// JSON with a line for each flow and queue.
    pub fn to_json(&self) -> Result<String> {
        let lateness = (self.mean_lateness_ms).map(|ms| format!(" \"mean_lateness_ms\": {ms},"));
        Ok(format!(
            "{{\"simulator\": {}, \"measured_s\": {},{}\n\"flows\": [\n  {}\n],\n\"queues\": [\n  {}\n]}}\n",
            serde_json::to_string(&self.simulator)?,
            self.measured_s,
            lateness.unwrap_or_default(),
            json_lines(&self.flows)?,
            json_lines(&self.queues)?,
        ))
    }
}

fn json_lines(rows: &[impl Serialize]) -> Result<String> {
    let lines: Result<Vec<_>, _> = rows.iter().map(serde_json::to_string).collect();
    Ok(lines?.join(",\n  "))
}

/// Reads a stored measurement.
pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let read = || -> Result<T> { Ok(serde_json::from_str(&fs::read_to_string(path)?)?) };
    read().with_context(|| format!("cannot read {}", path.display()))
}
