//! An edited network equals the file with the same edit, and is checked as the file is.

use flowplan_topology::{BitRate, FlowId, InterfaceId, PolicyId, Service, Stream, Traffic};

use crate::network;

const FILE: &str = "
qos: {core: {queues: [{classes: [gold], weight: 3}, {weight: 1}]}}
links: [{from: a, to: b, capacity: 1Gbps, qos: core, reverse: {metric: 2}}]
flows: [{from: a, to: b, rate: 5Mbps}, {from: b, to: a, rate: 1Mbps, class: gold}]";

fn stream(rate: f64) -> Traffic {
    Traffic::Udp(Stream::new(BitRate(rate)))
}

#[test]
fn an_edit_equals_the_edited_file() {
    let original = network(FILE);
    let core = original.find_policy("core").unwrap();
    let mut queues = original.policies()[core.index()].queues.clone();
    queues[0].service = Service::Priority(1);
    for (edited, old, new) in [
        (
            original.with_metrics(&[(InterfaceId::new(1), 7)]),
            "metric: 2",
            "metric: 7",
        ),
        (
            original.with_queues(core, queues),
            "weight: 3",
            "priority: 1",
        ),
        (
            original.with_traffic(&[(FlowId::new(0), stream(9e6))]),
            "5Mbps",
            "9Mbps",
        ),
    ] {
        assert_eq!(edited.unwrap(), network(&FILE.replace(old, new)));
    }
    assert_eq!(original, network(FILE));
}

#[test]
fn a_bad_edit_is_refused() {
    let original = network(FILE);
    let core = original.find_policy("core").unwrap();
    let gold_alone = original.policies()[core.index()].queues[..1].to_vec();
    for (edited, cause) in [
        (
            original.with_metrics(&[(InterfaceId::new(0), 0)]),
            "at least 1",
        ),
        (
            original.with_metrics(&[(InterfaceId::new(2), 1)]),
            "no interface number 2",
        ),
        (
            original.with_queues(core, gold_alone.clone()),
            "takes the class `default`",
        ),
        (original.with_queues(PolicyId::FIFO, gold_alone), "built in"),
        (
            original.with_traffic(&[(FlowId::new(0), stream(f64::NAN))]),
            "`rate` must be",
        ),
        (
            original.with_traffic(&[(FlowId::new(2), stream(1.0))]),
            "no flow number 2",
        ),
    ] {
        let error = edited.unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
