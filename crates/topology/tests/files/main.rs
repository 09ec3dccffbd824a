//! Network files and flow CSVs, through the public API.

mod bad_input;
mod builder;
mod code_pages;
mod editing;
mod graph;
mod limits;
mod meanings;
mod queues;
mod round_trip;
mod routers;
mod schema;
mod series;
mod spreadsheets;
mod tunnels;
mod typing;
mod units;
mod version_1;

use std::fs;

use flowplan_topology::{LoadError, Loaded, Network, Traffic, load, parse};

/// Two lines that give three routers in a row.
const LINE: &str = "nodes: [paris, lyon, nice]
links: [{from: paris, to: lyon, capacity: 1Gbps}, {from: lyon, to: nice, capacity: 1Gbps}]
";

fn network(text: &str) -> Network {
    parse(text, "net.yaml").unwrap().network
}

fn errors(text: &str) -> String {
    parse(text, "net.yaml").unwrap_err().to_string()
}

fn warnings(loaded: &Loaded) -> String {
    let lines: Vec<_> = loaded.warnings.iter().map(ToString::to_string).collect();
    lines.join("\n")
}

/// Loads `net.yaml` from a folder that also holds `flows.csv`.
fn load_files(yaml: impl AsRef<[u8]>, csv: impl AsRef<[u8]>) -> Result<Loaded, LoadError> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("net.yaml"), yaml).unwrap();
    fs::write(folder.path().join("flows.csv"), csv).unwrap();
    load(folder.path().join("net.yaml"))
}

fn load_csv(csv: impl AsRef<[u8]>) -> Result<Loaded, LoadError> {
    load_files(format!("{LINE}flow_files: [flows.csv]"), csv)
}

fn rates(network: &Network) -> Vec<f64> {
    let rate = |traffic| match traffic {
        Traffic::Udp(stream) => stream.rate.0,
        other => panic!("{other:?} is no stream"),
    };
    network
        .flows()
        .iter()
        .map(|flow| rate(flow.traffic))
        .collect()
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[track_caller]
fn assert_says(message: &str, part: &str) {
    assert!(message.contains(part), "expected {part:?} in:\n{message}");
}
