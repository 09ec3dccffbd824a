//! Small files of every format, imported through the public API.

mod asides;
mod demands;
mod graphs;
mod inventories;
mod meanings;
mod refusals;
mod routers;
mod tables;
mod text_formats;

use flowplan_import::{Demands, Imported, Options, Source, import};
use flowplan_topology::{BitRate, FlowId, NodeId, Traffic};

fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn source(bytes: impl Into<Vec<u8>>) -> Source {
    Source::new("file", bytes).unwrap()
}

/// With 1 Gbps for links that have no capacity.
fn options() -> Options {
    let mut options = Options::default();
    options.default_capacity = Some(BitRate(1e9));
    options
}

/// Every import must also read back, from the file that it writes, as the same network.
#[track_caller]
fn read_with(bytes: impl Into<Vec<u8>>, demands: &Demands, options: &Options) -> Imported {
    let imported = import(&source(bytes), demands, options).unwrap();
    let mut yaml = Vec::new();
    imported.write_yaml(None, &mut yaml).unwrap();
    let again = flowplan_topology::parse(str::from_utf8(&yaml).unwrap(), "again").unwrap();
    assert_eq!(again.network, imported.network);
    imported
}

#[track_caller]
fn read(bytes: impl Into<Vec<u8>>) -> Imported {
    read_with(bytes, &Demands::Included, &options())
}

#[track_caller]
fn refusal(text: &str, demands: &Demands) -> String {
    import(&source(text), demands, &Options::default())
        .unwrap_err()
        .to_string()
}

#[track_caller]
fn assert_says(text: impl ToString, expected: &str) {
    let text = text.to_string();
    assert!(text.contains(expected), "no {expected:?} in\n{text}");
}

fn name(imported: &Imported, node: NodeId) -> &str {
    &imported.network.nodes()[node.index()].name
}

/// Each direction of each link, as `from>to capacity delay metric`.
fn interfaces(imported: &Imported) -> Vec<String> {
    let interfaces = imported.network.interfaces().iter();
    interfaces
        .map(|i| {
            let (from, to) = (name(imported, i.from), name(imported, i.to));
            format!("{from}>{to} {} {} {}", i.capacity, i.delay, i.metric)
        })
        .collect()
}

/// The same for links that must be alike both ways.
#[track_caller]
fn links(imported: &Imported) -> Vec<String> {
    for both in imported.network.interfaces().chunks(2) {
        let [forward, back] = [&both[0], &both[1]].map(|i| (i.capacity, i.delay, i.metric));
        assert_eq!(forward, back);
    }
    interfaces(imported).into_iter().step_by(2).collect()
}

/// Each flow, as `name from>to bit/s`.
fn flows(imported: &Imported) -> Vec<String> {
    let flows = imported.network.flows().iter().enumerate();
    flows
        .map(|(index, flow)| {
            let Traffic::Udp(stream) = flow.traffic else {
                panic!("{flow:?}")
            };
            let (from, to) = (name(imported, flow.from), name(imported, flow.to));
            format!(
                "{} {from}>{to} {}",
                imported.network.flow_name(FlowId::new(index)),
                stream.rate.0
            )
        })
        .collect()
}
