//! Units, directions, statuses and headings mean the same in every format.

use super::*;

/// The links of a list with these further headings, and these cells for a link from `a` to `b`.
#[track_caller]
fn link(headings: &str, cells: &str) -> String {
    links(&read(format!("from,to,{headings}\na,b,{cells}\n"))).join(", ")
}

#[track_caller]
fn assert_refused(text: &str, expected: &str) {
    assert_says(refusal(text, &Demands::Included), expected);
}

fn with(text: &str, change: impl FnOnce(&mut Options)) -> Imported {
    let mut options = options();
    change(&mut options);
    read_with(text, &Demands::Included, &options)
}

/// The same edges among `a`, `b` and `c` as a CSV, GML, GraphML and node-link JSON, each with
/// one attribute. Only the GraphML says whether it is directed, which it must.
fn in_each_format(key: &str, edges: &[(&str, &str, &str)]) -> [String; 4] {
    let all = |one: &dyn Fn(&str, &str, &str) -> String, between| {
        let edges: Vec<_> = edges
            .iter()
            .map(|(from, to, value)| one(from, to, value))
            .collect();
        edges.join(between)
    };
    [
        format!(
            "from,to,{key}\n{}",
            all(&|from, to, value| format!("{from},{to},{value}"), "\n")
        ),
        format!(
            r#"graph [ node [ id "a" ] node [ id "b" ] node [ id "c" ] {} ]"#,
            all(
                &|from, to, value| format!(
                    r#"edge [ source "{from}" target "{to}" {key} "{value}" ]"#
                ),
                "\n"
            )
        ),
        format!(
            r#"{{"nodes": [{{"id": "a"}}, {{"id": "b"}}, {{"id": "c"}}], "links": [{}]}}"#,
            all(
                &|from, to, value| format!(
                    r#"{{"source": "{from}", "target": "{to}", "{key}": "{value}"}}"#
                ),
                ","
            )
        ),
        format!(
            r#"<graphml><key id="k" attr.name="{key}"/><graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c"/>{}</graph></graphml>"#,
            all(
                &|from, to, value| format!(
                    r#"<edge source="{from}" target="{to}"><data key="k">{value}</data></edge>"#
                ),
                ""
            )
        ),
    ]
}

#[test]
fn a_unit_counts_wherever_it_is_stated() {
    // 300 m of fibre takes 1.5 us.
    let cases = [
        ("capacity,length,length_unit", "2G,300,m"),
        ("capacity,Unit,distance,Unit", "2,Gbps,300,m"),
        ("capacity,delay,Delay UoM", "2G,1.5,us"),
        ("capacitygbps,lengthm", "2,300"),
        ("bandwidthMbps,latencyUs", "2000,1.5"),
        ("capacity (Mbyte/s),length_m", "250,300"),
    ];
    for (headings, cells) in cases {
        assert_eq!(link(headings, cells), "a>b 2 Gbps 1.5 us 1", "{headings}");
    }
    let files = [
        "\"Capacities in Gbit/s, distances in metres\"\nfrom,to,capacity,length\na,b,2,300",
        "from,to,capacity,delay\na,b,2,1.5\nNote: speeds in Gbps and delays in microseconds",
        "# bandwidth in Gbps\ngraph [ delay_unit \"us\" node [ id \"a\" ] node [ id \"b\" ] edge [ source \"a\" target \"b\" bw 2 delay 1.5 ] ]",
        r#"{"graph": {"units": {"capacity": "Gbps", "length": "m"}}, "nodes": [{"id": "a"}, {"id": "b"}],
            "links": [{"source": "a", "target": "b", "capacity": 2, "length": 300}]}"#,
        r#"<graphml><key id="u" for="graph" attr.name="capacity_unit"/><key id="capacity"/><key id="delay"><desc>us</desc></key>
            <graph><data key="u">Gbps</data><node id="a"/><node id="b"/>
            <edge source="a" target="b"><data key="capacity">2</data><data key="delay">1.5</data></edge></graph></graphml>"#,
        "NODES 2\nlabel x y\na 0 0\nb 0 0\nEDGES 1\nlabel src dest weight bw(Gbps) delay\ne 0 1 1 2 1.5",
    ];
    for file in files {
        assert_eq!(links(&read(file)), ["a>b 2 Gbps 1.5 us 1"], "{file}");
    }
}

#[test]
fn a_unit_that_cannot_be_used_is_refused_until_a_flag_gives_one() {
    let sndlib = "META (\nunit = ERLANG\n)\nNODES (\na\nb\n)\nLINKS (\nL (a b) 40 0 0 0 ()\n)";
    for file in ["Capacities in TB/month\nfrom,to,capacity\na,b,40", sndlib] {
        assert_refused(file, "--rate-unit");
        let flagged = with(file, |options| options.rate_unit = Some(BitRate(1e6)));
        assert_eq!(links(&flagged), ["a>b 40 Mbps 0 ms 1"]);
    }
    assert_refused(
        "from,to,capacity,length,length_unit\na,b,1G,3,leagues",
        "leagues",
    );
}

#[test]
fn edges_that_all_have_one_back_are_directions_in_every_format() {
    let edges = [
        ("a", "b", "1G"),
        ("b", "a", "1G"),
        ("b", "c", "2G"),
        ("c", "b", "2G"),
    ];
    let expected = ["a>b 1 Gbps 0 ms 1", "b>c 2 Gbps 0 ms 1"];
    let [csv, gml, json, undirected] = in_each_format("capacity", &edges);
    let sndlib = "NODES (\na\nb\nc\n)\nLINKS (\nL1 (a b) 1000 0 0 0 ()\nL2 (b a) 1000 0 0 0 ()\nL3 (b c) 2000 0 0 0 ()\nL4 (c b) 2000 0 0 0 ()\n)";
    for file in [&csv, &gml, &json, sndlib] {
        assert_eq!(links(&read(file)), expected, "{file}");
        assert_says(read(file).summary, "--edges");
    }
    assert_refused(&undirected, "says that it is undirected; give --edges");
    assert_eq!(
        links(&with(&undirected, |options| options.directed = Some(true))),
        expected
    );
    for file in &in_each_format("capacity", &edges[..3])[..3] {
        assert_refused(
            file,
            "listed from both ends, though not every link is; give --edges",
        );
    }
}

#[test]
fn ports_and_circuits_tell_which_rows_are_one_link() {
    let neighbours = "Device,Interface,Neighbor,Neighbor Interface\na,e0,b,e1\nb,e1,a,e0\nb,e2,a,e3\nb,e2,a,e3\nb,e4,c,e0";
    assert_eq!(read(neighbours).network.links().len(), 3);
    let circuits = "Circuit ID,from,to\nC1,a,b\nC1,b,a\nC2,b,a\nC3,b,c";
    assert_eq!(read(circuits).network.links().len(), 3);
    assert_refused("Circuit ID,from,to\nC1,a,b\nC2,b,a", "different circuits");
    assert_refused(
        "Time,from,to,speed\n10:00,a,b,1G\n10:05,a,b,1G",
        "3: a-b repeats line 2 at another `Time`",
    );
}

#[test]
fn a_simple_graph_has_one_link_between_two_nodes() {
    let json = r#"{"directed": false, "multigraph": false, "nodes": [{"id": "a"}, {"id": "b"}], "links": [
        {"source": "a", "target": "b", "bw": 1}, {"source": "a", "target": "b", "bw": 5}, {"source": "b", "target": "a", "bw": 5}]}"#;
    assert_eq!(links(&read(json)), ["a>b 5 Mbps 0 ms 1"]);
}

#[test]
fn pyntm_counts_a_repeated_row_once() {
    let rows = "A\tB\tA-B\t4\t100\nB\tA\tB-A\t4\t100\n".repeat(2);
    let model = read(format!(
        "INTERFACES_TABLE\nnode_object_name\tremote_node_object_name\tname\tcost\tcapacity\n{rows}\n\
         DEMANDS_TABLE\nsource\tdest\ttraffic\tname\nA\tB\t80\tweb\nA\tB\t80\tweb\n"
    ));
    assert_eq!(links(&model), ["A>B 100 Mbps 0 ms 4"]);
    assert_eq!(flows(&model), ["web A>B 80000000"]);
}

#[test]
fn a_link_that_is_not_in_service_is_left_out_in_every_format() {
    let cases = [
        ("Status", "Active", "Decommissioned"),
        ("oper_state", "up/up", "up/down"),
        ("ifOperStatus", "1", "2"),
        ("lifecycle", "In service", "Not in service"),
        ("LinkStatus", "Live", "Under construction"),
        ("enabled", "true", "false"),
        ("isPlanned", "0", "1"),
        ("LinkType", "Fibre", "Planned"),
    ];
    for (key, working, idle) in cases {
        for file in in_each_format(key, &[("a", "b", working), ("b", "c", idle)]) {
            let imported = read(file.as_str());
            assert_eq!(links(&imported), ["a>b 1 Gbps 0 ms 1"], "{file}");
            assert_says(
                &imported.summary,
                "not in service (--in-service keeps them): 1 (b-c is ",
            );
            assert_eq!(
                with(&file, |options| options.in_service = vec![idle.into()])
                    .network
                    .links()
                    .len(),
                2
            );
        }
    }
    let one_way_down = "from,to,status\na,b,up\nb,a,up\nb,c,up\nc,b,down";
    assert_eq!(links(&read(one_way_down)), ["a>b 1 Gbps 0 ms 1"]);
    let node = r#"graph [ node [ id 1 state "NO" ] node [ id 2 ] node [ id 3 status "retired" ] edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]"#;
    assert_eq!(links(&read(node)), ["1>2 1 Gbps 0 ms 1"]);
}

#[test]
fn a_status_that_is_not_understood_is_refused_or_told() {
    let file = "from,to,capacity,Status\na,b,1G,Active\nb,c,1G,Pending disconnect";
    assert_refused(
        file,
        "--in-service 'Pending disconnect' or --out-of-service",
    );
    let flagged = with(file, |options| {
        options.out_of_service = vec!["pending disconnect".into()]
    });
    assert_eq!(flagged.network.links().len(), 1);
    assert_says(
        read("from,to,Notes\na,b,to be retired in May").summary,
        "a remark may say otherwise",
    );
}

#[test]
fn the_whole_heading_says_which_figure_it_is() {
    let cases = [
        ("Latency (round trip)", "24 ms"),
        ("RTT (ms)", "24"),
        ("rtt_ms", "24"),
        ("\"Delay (round-trip, ms)\"", "24"),
        ("Round trip time (ms)", "24"),
        ("Latency (ms) two-way", "24"),
        ("RTT,One-way delay", "30,12"),
        ("delay_max,delay_min", "40,12"),
        ("delay,Cost (EUR/month)", "12,4200"),
        ("delay,Cost ($)", "12,4200"),
        ("delay,Cost,Currency", "12,4200,EUR"),
        ("delay,Weight (kg)", "12,40"),
        ("delay,Cost per Mbps", "12,4"),
        ("delay,Bandwidth (used),Available Mbps", "12,40M,960"),
        ("Length (months),Latency (jitter),delay", "36,2,12"),
    ];
    for (headings, cells) in cases {
        assert_eq!(link(headings, cells), "a>b 1 Gbps 12 ms 1", "{headings}");
    }
    assert_says(
        read("from,to,Cost\na,b,40").summary,
        "read as the metric, which it may not be",
    );
    assert_refused("from,to,Capacity (both directions)\na,b,2G", "--column");
    assert_refused(
        "from,to,Old (Mbps),New (Mbps)\na,b,1,2",
        "--column 'Old (Mbps)=capacity'",
    );
}

#[test]
fn a_flag_gives_a_column_its_meaning() {
    let columns = [
        ("Von", "from"),
        ("Nach", "to"),
        ("Neu (Mbps)", "capacity"),
        ("Latency", "rtt (us)"),
        ("cost", "ignore"),
    ];
    let imported = with(
        "Von,Nach,capacity,Neu (Mbps),Latency,Cost\na,b,1G,20,300,7",
        |options| {
            options.columns = columns
                .map(|(heading, meaning)| (heading.into(), meaning.into()))
                .into();
        },
    );
    assert_eq!(links(&imported), ["a>b 20 Mbps 150 us 1"]);
    for (column, cause) in [
        (("speed", "capacity"), "no column or attribute `speed`"),
        (("to", "colour"), "is none of"),
    ] {
        let mut options = options();
        options.columns = vec![(column.0.into(), column.1.into())];
        assert_says(
            import(&source("from,to\na,b"), &Demands::Included, &options).unwrap_err(),
            cause,
        );
    }
}

#[test]
fn the_ceiling_of_if_speed_is_no_capacity() {
    for (heading, cell) in [
        ("speed (bps)", "4294967295"),
        ("speed", "4294967"),
        ("Mbps", "4295"),
        ("capacity", "4.29G"),
    ] {
        let file = format!("from,to,{heading}\na,b,{cell}");
        assert_refused(&file, "ifSpeed");
        let flagged = with(&file, |options| {
            options.default_capacity = Some(BitRate(1e10))
        });
        assert_eq!(links(&flagged), ["a>b 10 Gbps 0 ms 1"]);
        assert_says(flagged.summary, "ifSpeed");
    }
    assert_eq!(
        link("ifSpeed,ifHighSpeed", "4294967295,100000"),
        "a>b 100 Gbps 0 ms 1"
    );
}

#[test]
fn speeds_are_read_as_carriers_write_them() {
    // The line rates of ITU-T G.702 and G.707.
    let speeds = [
        ("T1", 1.544e6),
        ("E3", 34.368e6),
        ("45 Mbps DS-3", 44.736e6),
        ("leased 4xE1", 8.192e6),
        ("OC192/STM64", 9953.28e6),
        ("STM-1 (155M)", 155.52e6),
        ("OC-48c POS", 2488.32e6),
        ("2x10Gb/s", 20e9),
        ("10G x 4", 40e9),
        ("20G LAG (2 × 10GE)", 20e9),
        ("10G + 1G", 11e9),
        ("100GBASE-LR4", 100e9),
        ("1000BASE-T", 1e9),
        ("Fast Ethernet", 100e6),
        ("10 Gig wave", 10e9),
        ("Dark fibre lit at 2.5 Gbps", 2.5e9),
    ];
    for (speed, rate) in speeds {
        for file in ["capacity", "LinkLabel"]
            .iter()
            .flat_map(|key| in_each_format(key, &[("a", "b", speed)]))
        {
            let imported = read_with(file.as_str(), &Demands::Included, &Options::default());
            assert_eq!(imported.network.interfaces()[0].capacity.0, rate, "{file}");
        }
    }
    for label in [
        "Dark Fibre",
        "10",
        "e1",
        "1-10 Gbps",
        "1-10GE",
        "<10 Gbps",
        "up to 10G",
        "1G or 10G",
        "NxE1",
        "GE0/1",
        "5m",
        "1G backup for 10G",
    ] {
        assert_refused(&format!("from,to,label\na,b,{label}"), "no capacity");
    }
}

#[test]
fn inventories_name_their_ends_in_many_ways() {
    let headers = [
        "Side A,Side Z",
        "A-End Site,B-End Site",
        "A Location,Z Location",
        "Termination A,Termination Z",
        "aEnd,zEnd",
        "local_device,remote_device",
        "Hostname,Peer",
        "Near End,Far End",
        "Start Node,End Node",
        "Endpoint 1,Endpoint 2",
        "Node (A),Node (B)",
        "A,B",
        "u,v",
    ];
    for header in headers {
        let imported = read(format!("{header},Ordered (Mbps)\nx,y,200"));
        assert_eq!(links(&imported), ["x>y 200 Mbps 0 ms 1"], "{header}");
    }
    let both =
        read("Site A,Device A,Port A,Site B,Device B,Port B\nnorth,Router A,e0,south,Router B,e0");
    assert_eq!(links(&both), ["Router A>Router B 1 Gbps 0 ms 1"]);
    assert_eq!(links(&read("A,B,capacity\nA,B,2G")), ["A>B 2 Gbps 0 ms 1"]);
    assert_refused(
        "Eins,Zwei\nRouter A,Router B\nRouter B,Router C",
        "2: this row is a link and no header",
    );
    assert_refused(
        "Site A,Site B\nSite B,Site C",
        "1: this row is a link and no header",
    );
}

#[test]
fn a_link_may_have_a_rate_each_way_and_a_committed_one() {
    let both = ["a>b 100 Mbps 0 ms 1", "b>a 20 Mbps 0 ms 1"];
    let files = [
        "from,to,capacity,reverse_capacity\na,b,100M,20M",
        "Site A,Site Z,Z to A (Mbps),A to Z (Mbps)\na,b,20,100",
        "from,to,Port speed,CIR out (Mbps),CIR in (Mbps)\na,b,1G,100,20",
    ];
    for file in files {
        assert_eq!(interfaces(&read(file)), both, "{file}");
    }
    for file in [
        "from,to,Downstream (Mbps),Upstream (Mbps)\na,b,100,20",
        "from,to,speed\na,b,100/20 Mbps",
    ] {
        assert_refused(file, "--downstream");
        assert_eq!(
            interfaces(&with(file, |options| options.downstream_is_forward = Some(true))),
            both
        );
    }
    let committed = read("from,to,Port speed,Commit Rate (kbps)\na,b,1G,200000\nb,c,1G,");
    assert_eq!(
        links(&committed),
        ["a>b 200 Mbps 0 ms 1", "b>c 1 Gbps 0 ms 1"]
    );
    assert_eq!(link("Members,Member speed", "4,10G"), "a>b 40 Gbps 0 ms 1");
}

#[test]
fn another_tools_file_is_refused_for_what_it_is() {
    let cases = [
        (
            r#"<network><node id="0" xCoord="1"/><layer><link originNodeId="0"/></layer></network>"#,
            "Net2Plan",
        ),
        (
            r#"<network><nodes><node id="1"/></nodes><links><link from="1" to="2"/></links></network>"#,
            "neither GraphML nor SNDlib's",
        ),
        ("<gexf><graph/></gexf>", "GEXF"),
        ("graph {\n graph [rankdir=LR]\n a -- b\n}", "Graphviz"),
        (r#"{"elements": {"nodes": [], "edges": []}}"#, "Cytoscape"),
        (
            "name: lab\ntopology:\n  links:\n    - endpoints: [a, b]",
            "this is YAML",
        ),
        (
            "network: x\nlinks:\n  - {source: a, target: b}",
            "this is YAML",
        ),
        (
            r#"{"links": [{"from": "a", "to": "b", "capacity": "1G"}]}"#,
            "needs no import",
        ),
    ];
    for (file, cause) in cases {
        assert_refused(file, cause);
    }
    let vis = r#"{"nodes": [{"id": 1, "label": "a"}, {"id": 2, "label": "b"}], "edges": [{"from": 1, "to": 2}]}"#;
    assert_eq!(links(&read(vis)), ["a>b 1 Gbps 0 ms 1"]);
}

#[test]
fn lists_entities_ids_and_comments_are_read_as_their_writers_mean() {
    let gml = read(
        r#"graph [ node [ id 1 label "R&D Z&#252;rich" ] node [ id 2 label "Gen&egrave;ve&nbsp;2" ]
        edge [ source 1 target 2 srlg "duct" capacity 1000 srlg "bridge" ] edge [ source 1 target 2 srlgs "[]" ] ]"#,
    );
    assert_eq!(links(&gml)[0], "R&D Zürich>Genève 2 1 Gbps 0 ms 1");
    let groups: Vec<_> = gml
        .network
        .srlgs()
        .iter()
        .map(|group| &group.name)
        .collect();
    assert_eq!(groups, ["duct", "bridge"]);

    let graphml = r#"<graphml><graph><node id="a"/><node id="b"/><edge id="north" source="a" target="b"/></graph></graphml>"#;
    assert_says(read(graphml).summary, "link attributes: id");
    let named = with(graphml, |options| {
        options.columns = vec![("id".into(), "name".into())]
    });
    assert_eq!(named.network.links()[0].name, "north");

    let sndlib = "NODES (# routers\na\nb\n)\nLINKS (\t# links\nL#1 (a b) 40 0 0 0 ()\n)";
    assert_eq!(read(sndlib).network.links()[0].name, "L#1");
}

#[test]
fn cells_can_tell_what_their_heading_does_not() {
    assert_eq!(link("capacity,measure", "2,Gbit/s"), "a>b 2 Gbps 0 ms 1");
    assert_eq!(link("capacity", "Dual 10GE"), "a>b 20 Gbps 0 ms 1");
    assert_says(
        read("from,to,Tilstand\na,b,Inactive").summary,
        "`Inactive` on line 2",
    );
    for back in ["a,b,2G,reverse", "b,a,2G,reverse"] {
        let file = format!("from,to,capacity,direction\na,b,1G,forward\n{back}");
        assert_eq!(
            interfaces(&read(file)),
            ["a>b 1 Gbps 0 ms 1", "b>a 2 Gbps 0 ms 1"]
        );
    }
    assert_eq!(
        links(&read("A-End Data Centre,B-End Data Centre\nOslo,b\nc,OSLO"))[1],
        "c>Oslo 1 Gbps 0 ms 1"
    );
    let nested = r#"{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b", "properties": {"speed": "2G"}}]}"#;
    assert_eq!(links(&read(nested)), ["a>b 2 Gbps 0 ms 1"]);
    assert_refused("{\"source\": 1}\n{\"source\": 2}", "JSON Lines");
}

#[test]
fn a_word_that_several_figures_share_is_told_by_its_company() {
    let cases = [
        (
            "Contract bandwidth (Mbps),Contract,Contract length",
            "200,4711,36",
        ),
        (
            "Uplink speed,Bandwidth (95th percentile),OSPF",
            "200M,80M,yes",
        ),
        ("label,Error rate,Clock rate", "\"0,2 Gbps wave\",0.01,0.5"),
    ];
    for (headings, cells) in cases {
        assert_eq!(link(headings, cells), "a>b 200 Mbps 0 ms 1", "{headings}");
    }
    assert_refused(
        "from,to,status\na,b,Amber\nb,c,Retired\nc,d,Teal",
        "has `Amber`, `Teal`, which may or may not be in service (known not to be: `Retired`)",
    );
}

fn with_column(text: &str, heading: &str, meaning: &str) -> Vec<String> {
    links(&with(text, |options| {
        options.columns = vec![(heading.into(), meaning.into())]
    }))
}

#[test]
fn a_title_is_held_against_the_unit_of_a_heading() {
    for title in ["Capacities in thousands", "Capacities in Gbps"] {
        let file = format!("{title}\nfrom,to,Speed (Mbps)\na,b,10");
        assert_refused(&file, "--column 'Speed (Mbps)=capacity (UNIT)'");
        assert_eq!(
            with_column(&file, "Speed (Mbps)", "capacity (Gbps)"),
            ["a>b 10 Gbps 0 ms 1"]
        );
    }
    let [_, gml, ..] = in_each_format("capacity_mbps", &[("a", "b", "10")]);
    assert_refused(&format!("# in thousands\n{gml}"), "`thousands`");
    assert_refused(
        "Delays in microseconds\nfrom,to,bw,delay_ms\na,b,1G,5",
        "the heading says `ms`",
    );
    let priced = read("Costs in thousands\nfrom,to,Speed (Mbps)\na,b,10");
    assert_eq!(links(&priced), ["a>b 10 Mbps 0 ms 1"]);
}

#[test]
fn rows_with_the_same_ports_are_merged_only_if_they_are_alike() {
    let file = |rows| format!("from,to,A Port,Z Port,capacity,Member\n{rows}");
    assert_refused(
        &file("a,b,Te0/0,Te0/0,10G\na,b,Te0/0,Te0/0,100G"),
        "other figures",
    );
    for port in ["SFP+", "QSFP28", "10GE", "ae1"] {
        let rows = format!("a,b,{port},{port},10G\n").repeat(2);
        assert_refused(
            &format!("from,to,A Port,Z Port,capacity\n{rows}"),
            "need not be a single port",
        );
    }
    for members in [
        &*file("a,b,1/1,1/1,10G,C21\na,b,1/1,1/1,10G,C22"),
        "circuit,from,to,capacity,Member\nC1,a,b,10G,C21\nC1,a,b,10G,C22",
    ] {
        assert_refused(members, "--column 'Member=name'");
        assert_eq!(
            with_column(members, "Member", "name"),
            ["a>b 10 Gbps 0 ms 1"; 2]
        );
        assert_eq!(
            with_column(members, "Member", "ignore"),
            ["a>b 10 Gbps 0 ms 1"]
        );
    }
}

#[test]
fn a_total_is_not_added_to_its_parts() {
    for file in in_each_format("carrier", &[("a", "b", "x"), ("a", "b", "Subtotal")]) {
        assert_refused(&file, "a-b as a total");
        assert_eq!(with_column(&file, "carrier", "ignore").len(), 2);
    }
    assert_refused(
        "INTERFACES_TABLE\nnode_object_name\tremote_node_object_name\tname\tcost\tcapacity\nA\tB\tA-B\t4\t100\n\n\
         DEMANDS_TABLE\nsource\tdest\ttraffic\tname\nA\tB\t80\tweb\nA\tB\t80\tTotal\n",
        "may be a total",
    );
}

#[test]
fn a_numbered_phase_is_refused_until_flags_say_which_are_in_service() {
    for key in ["Phase", "Stage", "Status"] {
        for file in in_each_format(key, &[("a", "b", "1"), ("b", "c", "2")]) {
            assert_refused(&file, "may or may not be in service");
        }
    }
    let first = with("from,to,metric,Phase\na,b,2,1\nb,c,1,2", |options| {
        options.in_service = vec!["1".into()];
        options.out_of_service = vec!["2".into()];
    });
    assert_eq!(links(&first), ["a>b 1 Gbps 0 ms 2"]);
}
