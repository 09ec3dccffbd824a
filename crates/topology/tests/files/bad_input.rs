//! Each error names the file, the line and the cause.

use flowplan_topology::load;

use crate::{LINE, assert_says, errors, load_files};

#[test]
fn all_errors_come_at_once_and_none_follows_from_another() {
    let text = "qos:
  core: {queues: [{name: all, wieght: 1}, {classes: [voice], priority: 0}]}
nodes: [paris, {name: lyon, lat: 145, lon: 4}, nice]
links:
  - {from: paris, to: lyon, capcity: 1Gbps, qos: core}
  - from: lyon
    to: ncie
    capacity: 1Gpbs
    delay: 5
    qos: croe
flows:
  - {from: paris, to: lyon, rate: 1M, path: [paris, lyon]}
  - {from: Paris, to: lyon, type: tpc}";
    let expected = "\
net.yaml:2: unknown key `wieght`; did you mean `weight`?
net.yaml:2: priority: `0` is not a whole number from 1 to 4294967295
net.yaml:3: `lat` must be at most 90, not 145
net.yaml:5: unknown key `capcity`; did you mean `capacity`?
net.yaml:7: unknown node `ncie`; did you mean `nice`?
net.yaml:8: capacity: unknown unit `Gpbs` in `1Gpbs`; did you mean `Gbps`?
net.yaml:9: delay: the time `5` needs a unit; write `5ms` or another of us, ms, s, min
net.yaml:10: unknown policy `croe`; did you mean `core`?
net.yaml:13: type: unknown value `tpc`; did you mean `tcp`?
net.yaml:13: unknown node `Paris`; did you mean `paris`?";
    assert_eq!(errors(text), expected);
}

#[test]
fn bad_files_are_refused() {
    let cases = [
        ("", "net.yaml: the file is empty"),
        ("from,to,rate", "net.yaml:1: this is not a network file"),
        ("name: x", "net.yaml:1: the network has no `links`"),
        (
            "links:\n\t- {from: a}",
            "net.yaml:2: the line is indented with a tab",
        ),
        (
            "links:\n  - from: a\n\tto: b",
            "net.yaml:3: the line is indented with a tab",
        ),
        (
            "nodes: [a]\n\nnodes: [b]",
            "net.yaml:3: the key `nodes` is repeated; it is first given on line 1",
        ),
        (
            "nodes: [a]\n---\nnodes: [b]",
            "net.yaml:3: a second YAML document",
        ),
        (
            "links:\n  - {from: a, to: b\n  - {from: b, to: c}",
            "the `{` on line 2",
        ),
        ("nodes: &all [a, *all]", "inside its own anchor"),
        ("nodes: [a, a]", "two nodes are named `a`"),
        ("nodes: [{name: a, lat: 4}]", "the node has no `lon`"),
        (
            "nodes: [\"a\\e[31m\"]",
            "the name `a\\u{1b}[31m` holds a control character",
        ),
        (
            "links: {from: a}",
            "links: expected a list, found a mapping",
        ),
    ];
    for (text, cause) in cases {
        assert_says(&errors(text), cause);
    }
    assert_eq!(errors("wormholes: 3\nversion: 2").lines().count(), 1);
    assert_says(
        &errors("wormholes: 3\nversion: 2"),
        "net.yaml:2: the file has version 2",
    );
}

#[test]
fn bad_links_are_refused() {
    let cases = [
        ("to: b", "the link has no `capacity`"),
        ("to: a, capacity: 1G", "joins `a` to itself"),
        ("to: , capacity: 1G", "`to` has no value"),
        (
            "to: b, capacity: 0",
            "`capacity` must be at least 1 bps, not 0 bps",
        ),
        ("to: b, capacity: 1e300", "`capacity` must be at most"),
        ("to: b, capacity: .inf", "not a number"),
        ("to: b, capacity: 1,000Mbps", "a comma ends a value here"),
        ("to: b, bandwidth: 1G", "did you mean `capacity`?"),
        ("to: b, capacity:1G", "put a space after the colon"),
        (
            "to: b, capacity: 1G, delay: -1ms",
            "`delay` must be at least 0",
        ),
        ("to: b, capacity: 1G, delay: ", "`delay` has no value"),
        ("to: b, capacity: 1G, metric: 1.5", "not a whole number"),
        (
            "to: b, capacity: 1G, buffer: 0.05",
            "not a number of packets",
        ),
        (
            "to: b, capacity: 1G, reverse: {capacity: -1}",
            "`capacity` must be at least",
        ),
    ];
    for (fields, cause) in cases {
        assert_says(&errors(&format!("links: [{{from: a, {fields}}}]")), cause);
    }
}

#[test]
fn bad_flows_are_refused() {
    let cases = [
        ("count: 2", "the flow has no `rate` or `codec`"),
        ("rate: -1M", "`rate` must be at least 0 bps"),
        (
            "type: tcp, rate: 1M",
            "`rate` does not apply to a flow of type tcp",
        ),
        ("codec: g711, erlangs: 5", "set `type` to calls"),
        (
            "type: tcp, packet_size: 40",
            "`packet_size` must be at least 41 B",
        ),
        (
            "codec: g711, rate: 64k",
            "`rate` disagrees with the `codec`",
        ),
        ("rate: 1M, on_time: 1s", "go together"),
        ("type: calls, codec: opus", "the flow has no `erlangs`"),
        ("rate: 1M, sla: {mos: 6}", "`mos` must be at most 5"),
        ("rate: 1M, path: [paris, nice]", "which no link joins"),
        ("rate: 1M, path: [lyon, nice]", "must start at `paris`"),
        ("rate: 1M, path: []", "must start at `paris`"),
        (
            "rate: 1M, path: [paris, lyon, paris, lyon, nice]",
            "crosses `paris` twice",
        ),
    ];
    for (fields, cause) in cases {
        let said = errors(&format!(
            "{LINE}flows: [{{from: paris, to: nice, {fields}}}]"
        ));
        assert_says(&said, "net.yaml:3: ");
        assert_says(&said, cause);
    }
}

#[test]
fn bad_policies_are_refused() {
    let cases = [
        ("", "has no queues"),
        (
            "{weight: 1}, {name: b, weight: 1}",
            "both have no `classes`",
        ),
        ("{burst: 10ms}", "only to a queue with `police`"),
        ("{police_when: congested}", "only to a queue with `police`"),
        (
            "{priority: 1, guarantee: 10%}",
            "only to a queue with `weight`",
        ),
        ("{ecn: true}", "only to a queue with `wred`"),
        ("{shape: 0}", "`shape` must be at least"),
        ("{wred: [{min: 20}]}", "has no `max`"),
        ("{wred: [{min: 20, max: 10}]}", "at least `min`"),
        ("{wred: [{min: 20, max: 40ms}]}", "both be packets"),
        (
            "{wred: [{min: 2, max: 4, drop: 0}]}",
            "`drop` must be at least",
        ),
        (
            "{wred: [{min: 2, max: 4}, {min: 3, max: 4}]}",
            "have no `classes`",
        ),
        (
            "{classes: [a], weight: 1}, {weight: 1, wred: [{classes: [a], min: 2, max: 4}]}",
            "which that queue does not take",
        ),
        (
            "{classes: [a], weight: 1}, {classes: [b, a], weight: 1}",
            "both take the class `a`",
        ),
        ("{priority: 1, weight: 1}", "both `priority` and `weight`"),
        (
            "{classes: [a]}, {weight: 1}",
            "has no `priority` or `weight`",
        ),
        ("{weight: 0}", "`weight` must be at least"),
        ("{police: 130%}", "between 0 and 100%"),
        (
            "{classes: [voice]}",
            "net.yaml:4: no queue of the policy `p` takes the class `vioce`; did you mean `voice`?",
        ),
    ];
    for (queues, cause) in cases {
        let flows = "flows: [{from: paris, to: nice, rate: 1M, class: vioce}]";
        assert_says(
            &errors(&format!(
                "{LINE}qos: {{p: {{queues: [{queues}]}}}}\n{flows}"
            )),
            cause,
        );
    }
}

#[test]
fn a_fault_in_a_default_is_reported_once_at_the_default() {
    let said = errors(&format!("{LINE}defaults: {{link: {{qos: gold}}}}"));
    assert_eq!(
        said,
        "net.yaml:3: unknown policy `gold`; expected one of: fifo"
    );
}

#[test]
fn a_repeated_flow_name_points_at_both_files() {
    let yaml = format!(
        "{LINE}flows: [{{name: f, from: paris, to: nice, rate: 1M}}]\nflow_files: flows.csv"
    );
    let said = load_files(yaml, "name,from,to,rate\nf,lyon,nice,1M")
        .unwrap_err()
        .to_string();
    assert_says(
        &said,
        "flows.csv:2: two flows are named `f`; the first is at ",
    );
    assert!(said.ends_with("net.yaml:3"));
}

#[test]
fn a_missing_file_is_reported_where_it_is_named() {
    assert_says(
        &load("absent.yaml").unwrap_err().to_string(),
        "absent.yaml: cannot read the file",
    );
    assert_says(
        &errors(&format!("{LINE}flow_files: [absent.csv]")),
        "net.yaml:3: cannot read `absent.csv`",
    );
}
