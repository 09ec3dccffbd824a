//! Shapers, policers, WRED, guarantees, lossy links and mixes of packets, as a file gives them.

use flowplan_topology::{
    BitRate, Burst, Bytes, FlowId, InterfaceId, Network, Traffic, parse, write_flows_csv,
    write_yaml,
};

const FILE: &str = include_str!("data/queues.yaml");

fn read(text: &str) -> Network {
    parse(text, "queues.yaml").unwrap().network
}

#[test]
fn each_key_means_what_the_manual_says() {
    let loaded = parse(FILE, "queues.yaml").unwrap();
    assert_eq!(loaded.warnings, []);
    let (network, out) = (loaded.network, InterfaceId::new(0));
    assert_eq!(network.service_rate(out), BitRate(55e6));
    let ways = network
        .interfaces()
        .iter()
        .map(|it| (it.overhead.0, it.loss));
    assert_eq!(Vec::from_iter(ways), [(24.0, 0.001), (38.0, 0.0)]);
    let policy = network.policy_of(out);
    assert_eq!(policy.queues[1].burst, Some(Burst::Size(Bytes(15e3))));
    // DSCP 14 is af13.
    let profiles = (network.flows().iter()).map(|flow| policy.drop_profile_of(flow.class));
    assert_eq!(
        Vec::from_iter(profiles),
        [Some(1), None, None, None, Some(0)]
    );
    let sizes = network.flows().iter().map(|flow| match flow.traffic {
        Traffic::Udp(stream) => stream.packet_size.0,
        Traffic::Tcp(tcp) => tcp.packet_size.0,
        _ => unreachable!(),
    });
    assert_eq!(
        Vec::from_iter(sizes),
        [4252.0 / 12.0, 375.0, 200.0, 200.0, 1500.0]
    );
    assert_eq!(network.flow_packet_mix(FlowId::new(2)), None);
}

#[test]
fn they_are_written_and_read_back() {
    let network = read(FILE);
    let (mut whole, mut bare, mut csv) = (Vec::new(), Vec::new(), Vec::new());
    write_yaml(&network, None, &mut whole).unwrap();
    assert_eq!(read(str::from_utf8(&whole).unwrap()), network);
    let mut builder = network.to_builder();
    builder.clear_flows();
    write_yaml(&builder.build().unwrap(), None, &mut bare).unwrap();
    write_flows_csv(&network, &mut csv).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let flows = folder.path().join("flows.csv");
    std::fs::write(&flows, csv).unwrap();
    std::fs::write(folder.path().join("net.yaml"), bare).unwrap();
    let loaded = flowplan_topology::load_with_flows(folder.path().join("net.yaml"), &[flows]);
    assert_eq!(loaded.unwrap().network, network);
}

#[test]
fn each_counts_in_the_fingerprint() {
    let changes = [
        ("24B", "25B"),
        ("55Mbps", "56Mbps"),
        ("200ms", "201ms"),
        ("15kB", "16kB"),
        ("congested", "always"),
        ("guarantee: 10M", "guarantee: 11M"),
        ("excess_priority: 1", "excess_priority: 2"),
        ("40%", "41%"),
        ("ecn: true", "ecn: false"),
        ("min: 10ms", "min: 11ms"),
        ("max: 64", "max: 65"),
        ("drop: 5%", "drop: 6%"),
        ("loss: 0.1%", "loss: 0.2%"),
        ("[{size: 100, share: 3}, {size: 1.2kB}]", "375"),
        ("bbr", "reno"),
    ];
    for (old, new) in changes {
        let changed = read(&FILE.replace(old, new));
        assert_ne!(changed.fingerprint(), read(FILE).fingerprint(), "{old}");
    }
}

#[test]
fn a_mix_is_refused_where_it_cannot_apply() {
    for (flow, said) in [
        ("type: tcp, packet_size: imix", "only a flow of type udp"),
        (
            "codec: g711, packet_size: imix",
            "disagrees with the `codec`",
        ),
        ("rate: 1M, packet_size: []", "has no sizes"),
        ("rate: 1M, packet_size: [{share: 2}]", "has no `size`"),
        (
            "rate: 1M, packet_size: [{size: 64, share: 0}]",
            "`share` must be",
        ),
    ] {
        let text = format!("nodes: [a]\nflows: [{{from: a, to: a, {flow}}}]");
        let error = parse(&text, "net.yaml").unwrap_err().to_string();
        assert!(error.contains(said), "{error}");
    }
}

#[test]
fn a_stored_internet_matrix_is_transfers_of_the_same_load() {
    let read = crate::network(include_str!("data/matrix.yaml"));
    let traffic = read.flows()[0].traffic;
    assert!(matches!(traffic, flowplan_topology::Traffic::Transfers(it) if it.rate.0 == 3e8));
}
