//! YAML as people type it.

use flowplan_topology::{Buffer, FlowId, Seconds, parse};

use crate::{LINE, assert_says, load_files, network, rates, utf16, warnings};

#[test]
fn encodings_and_line_ends_change_nothing() {
    let text = "links:\n  - from: Zürich\n    to: Genève\n    capacity: 1G\n";
    let marked = format!("\u{feff}{text}");
    let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let files = [
        marked.clone().into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.replace(' ', "\u{a0}").into_bytes(),
        format!("---\n{text}---\n").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        latin.clone(),
    ];
    for file in files {
        assert_eq!(load_files(file, "").unwrap().network, network(text));
    }
    assert_says(
        &warnings(&load_files(latin, "").unwrap()),
        "read as windows-1252",
    );
}

#[test]
fn json_loads_however_it_is_indented() {
    let json = "{\n\t\"links\":[\n\t\t{\"from\":\"a\",\"to\":\"b\",\"capacity\":1e9,\"delay\":null}\n\t]\n}";
    assert_eq!(
        network(json),
        network("links: [{from: a, to: b, capacity: 1Gbps}]")
    );
}

#[test]
fn names_are_text_whatever_they_look_like() {
    let network = network(
        "nodes: [NO, 1, 010, 10, 1.0, null, 1e3]\nlinks: [{from: 010, to: null, capacity: 1G}]",
    );
    let names: Vec<_> = network.nodes().iter().map(|node| &node.name).collect();
    assert_eq!(names, ["NO", "1", "010", "10", "1.0", "null", "1e3"]);
    assert_eq!(network.links()[0].name, "010-null");
}

#[test]
fn own_keys_win_over_merged_ones_and_earlier_merges_over_later() {
    let merged = "
x-slow: &slow {capacity: 1G, metric: 5}
x-far: &far {<<: *slow, delay: 9ms, metric: 7}
links:
  - {<<: *far, from: a, to: b, capacity: 2G}
  - {from: a, to: b, <<: [*slow, *far]}";
    let plain = "
links:
  - {from: a, to: b, capacity: 2G, delay: 9ms, metric: 7}
  - {from: a, to: b, capacity: 1G, delay: 9ms, metric: 5}";
    assert_eq!(network(merged), network(plain));
}

#[test]
fn what_a_link_says_wins_over_defaults() {
    let network = network(
        "
defaults: {link: {capacity: 1G, delay: 9ms, buffer: 10, reverse: {buffer: 20}}}
links: [{from: a, to: b, length: 200km}, {from: a, to: b, buffer: 30, reverse: {length: 400}}]",
    );
    let settings: Vec<_> = network
        .interfaces()
        .iter()
        .map(|one| (one.delay, one.buffer))
        .collect();
    let expected = [(0.001, 10), (0.001, 20), (0.009, 30), (0.002, 30)];
    assert_eq!(
        settings,
        expected.map(|(delay, packets)| (Seconds(delay), Buffer::Packets(packets)))
    );
}

#[test]
fn a_flow_picks_between_a_default_rate_and_a_default_codec() {
    let flows = "flows: [{}, {rate: 5M}, {codec: G.729}, {codec: g711, on_time: 1s, off_time: 3s}]";
    let with = |default| {
        rates(&network(&format!(
            "{LINE}defaults: {{flow: {{from: paris, to: nice, {default}}}}}\n{flows}"
        )))
    };
    assert_eq!(with("rate: 1M, erlangs: 3"), [1e6, 5e6, 24e3, 20e3]);
    assert_eq!(with("codec: opus"), [36e3, 5e6, 24e3, 20e3]);
}

#[test]
fn made_up_names_give_way_to_given_ones() {
    let network = network(
        "
defaults: {link: {capacity: 1G}, flow: {rate: 1M}}
links: [{from: a, to: b}, {name: a-b, from: a, to: 'b#2'}, {from: a, to: 'b#2'}]
flows: [{from: a, to: b}, {name: a->b, from: b, to: a}, {from: a, to: 'b#2'}]",
    );
    let links: Vec<_> = network.links().iter().map(|link| &link.name).collect();
    assert_eq!(links, ["a-b#2", "a-b", "a-b#2#2"]);
    let flows = [0, 1, 2].map(|flow| network.flow_name(FlowId::new(flow)).to_string());
    assert_eq!(flows, ["a->b#2", "a->b", "a->b#2#2"]);
}

#[test]
fn a_policy_needs_no_queue_for_the_rest_if_it_names_every_class_in_use() {
    let policy =
        "qos: {p: {queues: [{classes: gold, weight: 70%}, {classes: [tin], weight: 30%}]}}";
    let network = network(&format!(
        "{LINE}{policy}\nflows: [{{from: paris, to: nice, rate: 1M, class: gold}}]"
    ));
    assert_eq!(network.policies()[1].queue_of(network.flows()[0].class), 0);
}

#[test]
fn what_is_legal_but_doubtful_gets_a_warning() {
    let text = "
qos:
  p: {queues: [{classes: [voice], priority: 1, police: 30}, {weight: 1}]}
sla:
  video: {blocking: 1%}
links:
  - {from: paris, to: lyon, capacity: 100, delay: 5s, buffer: 64B}
  - {from: Lyon, to: nice, capacity: 1G}
flows:
  - {from: paris, to: lyon, rate: 30, class: vioce}
  - {from: paris, to: lyon, rate: 1M, class: Video, sla: {mos: 4}}";
    let said = warnings(&parse(text, "net.yaml").unwrap());
    let expected = [
        "3: `police` is only 30 bps; did you mean `30%`?",
        "3: no flow is in the class `voice`; did you mean `vioce`?",
        "3: no link names a policy",
        "5: `blocking` is not checked for the class `video`",
        "7: the capacity `100` has no unit",
        "7: a delay of 5 s is very long",
        "7: a buffer of 64 B holds less",
        "8: no links lead from `paris` to the node `Lyon` and 1 more",
        "8: `lyon` and `Lyon` are two different nodes",
        "10: the rate `30` has no unit",
        "10: no queue or SLA names the class `vioce`; did you mean `voice`?",
        "11: the class `Video` is read as `video`",
        "11: `mos` is not checked for this flow",
    ];
    expected
        .iter()
        .for_each(|part| assert_says(&said, &format!("net.yaml:{part}")));
    assert_eq!(said.lines().count(), expected.len());
    assert_says(
        &warnings(&parse(LINE, "net.yaml").unwrap()),
        "net.yaml: the network has no flows",
    );
}

#[test]
fn a_code_point_without_flows_gets_a_warning_only_if_it_has_an_sla() {
    let text = "
qos:
  p: {queues: [{weight: 1, wred: [{classes: [cs1, '9', af11], min: 5, max: 9, drop: 10%}]}]}
sla:
  ef: {loss: 1%}
links: [{from: a, to: b, capacity: 1G, qos: p}]
flows: [{from: a, to: b, rate: 1M, class: cs1}]";
    let said = warnings(&parse(text, "net.yaml").unwrap());
    assert_says(&said, "no flow is in the class `ef`");
    assert_eq!(said.lines().count(), 1, "{said}");
}
