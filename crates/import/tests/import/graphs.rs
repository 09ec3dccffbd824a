//! GraphML, GML and node-link JSON.

use flowplan_import::Length;
use flowplan_topology::Seconds;

use super::*;

fn json(directed: bool, edges: &str) -> String {
    format!(
        r#"{{"directed": {directed}, "nodes": [{{"id": "a"}}, {{"id": "b"}}], "links": [{edges}]}}"#
    )
}

#[test]
fn the_quirks_of_the_topology_zoo() {
    for file in ["zoo.graphml", "zoo.gml"] {
        let zoo = read(sample(file));
        assert_eq!(zoo.network.name(), "Alpine");
        // Three degrees of a meridian are 333.6 km.
        let expected = [
            "Zürich>Genoa-1 2.5 Gbps 1.668 ms 1",
            "Zürich>Genoa-1 2.488 Gbps 1.668 ms 1",
            "Genoa-1>Genoa-2 155 Mbps 0 ms 1",
            "Genoa-2>R&D 1 Gbps 0 ms 1",
        ];
        assert_eq!(links(&zoo), expected);
        assert_says(
            &zoo.summary,
            "without a capacity, given 1 Gbps: 1 (Genoa-2-R&D)",
        );
        assert_says(&zoo.summary, "line rates of the labels: OC-48c");
        assert_says(&zoo.summary, "links from a node to itself: 1 (R&D)");
        assert_says(&zoo.summary, "node attributes: Country");
        assert_says(
            &zoo.summary,
            "or coordinates, given 0 ms (--default-delay): 1",
        );
    }
}

#[test]
fn a_default_delay_goes_only_where_nothing_else_gives_one() {
    let mut options = options();
    options.default_delay = Some(Seconds(0.004));
    let links = links(&read_with(sample("zoo.gml"), &Demands::Included, &options));
    assert_eq!(
        links[2..],
        [
            "Genoa-1>Genoa-2 155 Mbps 0 ms 1",
            "Genoa-2>R&D 1 Gbps 4 ms 1"
        ]
    );
}

#[test]
fn a_drawing_from_yed_with_groups_and_defaults() {
    let yed = read(sample("yed.graphml"));
    assert_eq!(
        links(&yed),
        [
            "core one>edge<1> 10 Gbps 2 ms 1",
            "edge<1>>n1::n1 100 Mbps 500 us 1"
        ]
    );
    assert_eq!(yed.network.nodes().len(), 3);
    assert_says(
        &yed.summary,
        "one-way edges, given the same settings back: 2",
    );
}

#[test]
fn xml_is_read_in_the_encoding_that_it_declares() {
    let text = sample("zoo.graphml")
        .replace("utf-8", "ISO-8859-2")
        .replace("Zürich", "Łódź");
    let (bytes, ..) = encoding_rs::ISO_8859_2.encode(&text);
    assert_eq!(read(bytes).network.nodes()[0].name, "Łódź");
    let utf16 = text.encode_utf16().flat_map(u16::to_le_bytes);
    assert_eq!(
        read(utf16.collect::<Vec<_>>()).network.nodes()[0].name,
        "Łódź"
    );
}

#[test]
fn topohub_gives_lengths_places_and_demands_both_ways() {
    let hub = read(sample("topohub.json"));
    assert_eq!(
        links(&hub),
        ["Porto>Vigo 1 Gbps 600 us 1", "Vigo>Gijón 2.5 Gbps 1.5 ms 1"]
    );
    let porto = hub.network.nodes()[0].coordinates.unwrap();
    assert_eq!((porto.lat, porto.lon), (41.15, -8.61));
    assert_eq!(
        flows(&hub),
        [
            "Porto->Gijón Porto>Gijón 40500000",
            "Gijón->Porto Gijón>Porto 40500000"
        ]
    );
}

#[test]
fn flags_set_the_units_of_bare_numbers_only() {
    let mut options = options();
    (options.rate_unit, options.length_unit) = (Some(BitRate(1e9)), Some(Length(1e-3)));
    let edges = r#"{"source": "a", "target": "b", "bw": 40, "length": 2000},
        {"source": "a", "target": "b", "bw": "40 Mbps", "length": "2000 km"}"#;
    let imported = read_with(json(false, edges), &Demands::Included, &options);
    assert_eq!(
        links(&imported),
        ["a>b 40 Gbps 10 us 1", "a>b 40 Mbps 10 ms 1"]
    );
    assert_says(&imported.summary, "capacities without a unit are in Gbps");
}

#[test]
fn a_directed_graph_becomes_asymmetric_links() {
    let edges = r#"{"source": "a", "target": "b", "capacity": 1e10, "weight": 3},
        {"source": "b", "target": "a", "capacity": 2e9, "weight": 4}"#;
    let imported = read(json(true, edges));
    assert_eq!(
        interfaces(&imported),
        ["a>b 10 Gbps 0 ms 3", "b>a 2 Gbps 0 ms 4"]
    );
    assert_says(refusal(&json(false, edges), &Demands::Included), "--edges");
}

#[test]
fn fractional_weights_keep_their_ratios() {
    let edges = r#"{"source": "a", "target": "b", "weight": 0.25}, {"source": "a", "target": "b", "weight": 1.1}"#;
    let imported = read(json(false, edges));
    assert_eq!(
        links(&imported),
        ["a>b 1 Gbps 0 ms 25", "a>b 1 Gbps 0 ms 110"]
    );
    assert_says(&imported.summary, "multiplied by 100");
}

#[test]
fn pythons_nan_is_a_missing_number() {
    let edges = r#"{"source": "a", "target": "b", "capacity": NaN, "name": "NaN \" NaN"}"#;
    let imported = read(json(false, edges));
    assert_eq!(links(&imported), ["a>b 1 Gbps 0 ms 1"]);
    assert_eq!(imported.network.links()[0].name, "NaN \" NaN");
}

#[test]
fn ends_may_be_positions_and_ids_may_be_tuples() {
    assert_eq!(
        links(&read(json(false, r#"{"source": 1, "target": 0}"#))),
        ["b>a 1 Gbps 0 ms 1"]
    );
    let grid = r#"{"nodes": [{"id": [0, 0]}, {"id": [0, 1]}], "edges": [{"source": [0, 1], "target": [0, 0]}]}"#;
    assert_eq!(links(&read(grid)), ["0,1>0,0 1 Gbps 0 ms 1"]);
}

#[test]
fn a_layout_is_not_taken_for_places() {
    for (a, b) in [("0.1, -0.9", "0.7, 0.2"), ("10, 20", "400, 30")] {
        let imported = read(format!(
            r#"{{"nodes": [{{"id": 0, "pos": [{a}]}}, {{"id": 1, "pos": [{b}]}}],
                "edges": [{{"source": 0, "target": 1}}]}}"#
        ));
        assert_eq!(links(&imported), ["0>1 1 Gbps 0 ms 1"]);
        assert_says(&imported.summary, "a drawing's");
    }
}

#[test]
fn a_made_name_never_takes_another_nodes_label() {
    let gml = r#"graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] node [ id 3 label "x-1" ]
        edge [ source 1 target 3 srlgs "east" srlgs "west" ] ]"#;
    let imported = read(gml);
    assert_eq!(links(&imported), ["x-1-0>x-1 1 Gbps 0 ms 1"]);
    assert_eq!(imported.network.srlgs().len(), 2);
}

#[test]
fn a_slow_zoo_link_is_in_bits_per_second_and_gml_names_its_letters() {
    let gml = r#"graph [ node [ id 0 label "K&ouml;ln" ] node [ id 1 label "&Aring;re &amp; &yuml;" ]
        edge [ source 0 target 1 LinkSpeedRaw 56000.0 ] ]"#;
    assert_eq!(links(&read(gml)), ["Köln>Åre & ÿ 56 kbps 0 ms 1"]);
}
