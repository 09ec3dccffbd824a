//! Tunnels in the network file.

use flowplan_topology::{BitRate, LinkId, NodeId, Segment, parse, write_yaml};

use crate::{LINE, errors, network, warnings};

const STORED: &str = include_str!("data/tunnels.yaml");

#[test]
fn the_stored_file_keeps_its_meaning_and_is_written_as_it_was() {
    let network = network(STORED);
    let names: Vec<&str> = network
        .tunnels()
        .iter()
        .map(|tunnel| &*tunnel.name)
        .collect();
    assert_eq!(
        names[..6],
        [
            "east",
            "east#2",
            "rsvp:a->d",
            "rsvp:a->b",
            "rsvp:a->c",
            "rsvp:a->d#2"
        ]
    );
    assert_eq!(
        names[15..],
        ["fast:c->a", "fast:a->c", "sr:b->c", "sr:b->d"]
    );
    let east = network.tunnels()[1].spec.as_lsp().unwrap();
    assert_eq!(
        (east.bandwidth, east.setup_priority, east.hold_priority),
        (Some(BitRate(1e8)), 3, 0)
    );
    let segments = [
        Segment::Node(NodeId::new(0)),
        Segment::Adjacency(LinkId::new(2)),
    ];
    assert_eq!(
        network.tunnels()[17].spec.segment_lists()[0].segments,
        segments
    );
    let reservable = network
        .interfaces()
        .iter()
        .map(|one| one.te.reservable_on(one.capacity).0);
    assert_eq!(
        reservable.take(5).collect::<Vec<_>>(),
        [8e8, 0.0, 1e9, 1e9, 0.0]
    );

    let mut written = Vec::new();
    write_yaml(&network, None, &mut written).unwrap();
    let listed = STORED.replace(
        "nodes: [a, b, c, {name: d, overload: true}]",
        "nodes:\n  - a\n  - b\n  - c\n  - {name: d, overload: true}",
    );
    assert_eq!(String::from_utf8(written).unwrap(), listed);
    assert_eq!(network.to_builder().build().unwrap(), network);
}

#[test]
fn every_setting_is_in_the_fingerprint() {
    let original = network(STORED);
    for (old, new) in [
        ("overload: true", "overload: false"),
        ("te_metric: 5", "te_metric: 6"),
        ("80%", "70%"),
        ("rsvp: false", "rsvp: true"),
        ("ti_lfa: node", "ti_lfa: srlg"),
        ("affinities: [sea]", "affinities: [sea, deep]"),
        ("hold_priority: 0", "hold_priority: 1"),
        ("weight: 3", "weight: 2"),
        ("mesh: all", "mesh: [a, b]"),
    ] {
        let changed = network(&STORED.replace(old, new));
        assert_ne!(changed.fingerprint(), original.fingerprint(), "{new}");
        assert_ne!(changed, original, "{new}");
    }
}

#[test]
fn a_bad_tunnel_is_refused_at_its_line() {
    for (fields, cause) in [
        ("from: paris", "has no `to`"),
        ("from: paris, to: paris", "names `paris` twice"),
        ("from: paris, to: nise", "did you mean `nice`"),
        ("from: paris, mesh: all", "both `mesh` and"),
        ("mesh: [paris]", "two nodes or more"),
        ("mesh: all, via: [lyon]", "a mesh cannot have `via`"),
        ("mesh: all, count: 65", "at most 64"),
        ("mesh: all, setup_priority: 8", "from 0 to 7"),
        (
            "mesh: all, setup_priority: 2, hold_priority: 3",
            "weaker than",
        ),
        ("mesh: all, shortcut: maybe", "true"),
        ("mesh: all, classes: []", "is empty"),
        (
            "from: paris, to: nice, path: [paris, nice]",
            "which no link joins",
        ),
        ("from: paris, to: nice, via: [nice]", "names `nice` twice"),
        (
            "from: paris, to: nice, segments: [lyon], bandwidth: 1Gbps",
            "the type rsvp has `bandwidth`",
        ),
        (
            "from: paris, to: nice, type: rsvp, segments: [lyon]",
            "the type sr has `segments`",
        ),
        (
            "from: paris, to: nice, segments: [{link: lyon-nice}]",
            "the list is at `paris`",
        ),
        (
            "from: paris, to: nice, segments: [{link: lyon-nise}]",
            "did you mean `lyon-nice`",
        ),
        (
            "from: paris, to: nice, segments: [lyon], metric_type: delay",
            "this one is given",
        ),
        (
            "from: paris, to: nice, segment_lists: [{weight: 0}]",
            "`weight` must be",
        ),
        ("from: paris, to: nice, segment_lists: []", "is empty"),
    ] {
        let said = errors(&format!("{LINE}tunnels: [{{{fields}}}]"));
        assert!(
            said.starts_with("net.yaml:3: ") && said.contains(cause),
            "{fields}: {said}"
        );
    }
}

#[test]
fn a_likely_slip_is_warned_of() {
    let text = STORED
        .replace("exclude: [sea]", "exclude: [see]")
        .replace("100Mbps", "100000");
    let said = warnings(&parse(&text, "net.yaml").unwrap());
    assert!(
        said.contains("no link has the affinity `see`") && said.contains("is in bit/s"),
        "{said}"
    );
}
