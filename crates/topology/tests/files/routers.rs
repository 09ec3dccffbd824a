//! What the network file takes from routers: bundles, interface names and DSCP classes.

use flowplan_topology::{Dscp, FlowId, InterfaceId, Network, interface_key, parse, write_yaml};

fn network(text: &str) -> Network {
    parse(text, "net.yaml").unwrap().network
}

#[test]
fn a_bundle_keeps_its_members_and_names() {
    let read = network(include_str!("data/bundles.yaml"));
    let names = [0, 1].map(|id| read.interface_name(InterfaceId::new(id)));
    assert_eq!(names, [Some("Bundle-Ether1"), Some("ae0.0")]);
    let bundle = read.links()[0].bundle.unwrap();
    assert_eq!(
        [0, 1, 2].map(|failed| bundle.share_left(failed)),
        [Some(1.0), Some(0.75), None]
    );
    let mut written = Vec::new();
    write_yaml(&read, None, &mut written).unwrap();
    assert_eq!(network(str::from_utf8(&written).unwrap()), read);
    let error = parse(
        "links: [{from: a, to: b, capacity: 1G, members: 2, min_members: 3}]",
        "n",
    );
    assert!(
        error
            .unwrap_err()
            .to_string()
            .contains("`min_members` must be at most 2")
    );
}

#[test]
fn code_points_have_the_values_of_their_rfcs() {
    let named = [
        ("ef", 46),
        ("AF41", 34),
        ("af13", 14),
        ("cs6", 48),
        ("be", 0),
        ("63", 63),
    ];
    for (name, value) in named {
        assert_eq!(Dscp::parse(name).unwrap().value(), value);
    }
    assert!(
        ["64", "af51", "cs8", "046", "voice"]
            .iter()
            .all(|it| Dscp::parse(it).is_none())
    );
    assert!(Dscp::all().all(|dscp| Dscp::parse(&dscp.to_string()) == Some(dscp)));
}

#[test]
fn a_class_takes_the_queue_and_the_sla_of_its_code_point() {
    let text = "
qos: {p: {queues: [{classes: [ef], priority: 1}, {classes: [be], weight: 1}, {weight: 9}]}}
sla: {ef: {loss: 1%}}
links: [{from: a, to: b, capacity: 1G, qos: p}]
flows: [{from: a, to: b, rate: 1M, class: 46}, {from: a, to: b, rate: 1M, class: 0}, {from: a, to: b, rate: 1M}]";
    let read = network(text);
    let policy = read.policy_of(InterfaceId::new(0));
    let queues: Vec<_> = read
        .flows()
        .iter()
        .map(|flow| policy.queue_of(flow.class))
        .collect();
    assert_eq!(queues, [0, 1, 2]);
    assert_eq!(read.flow_sla(FlowId::new(0)).unwrap().loss, Some(0.01));
}

#[test]
fn an_interface_is_known_by_any_of_its_names() {
    for (short, long) in [
        ("Gi0/1", "GigabitEthernet 0/1"),
        ("Te0/0/0/1.20", "TenGigE0/0/0/1.20"),
        ("BE7", "Bundle-Ether7"),
        ("Po1", "port-channel1"),
        ("ae0", "ae0.0"),
    ] {
        assert_eq!(interface_key(short), interface_key(long));
    }
    assert_ne!(interface_key("Gi0/1"), interface_key("Te0/1"));
    assert_ne!(interface_key("Fo0/1"), interface_key("FourHundredGigE0/1"));
}
