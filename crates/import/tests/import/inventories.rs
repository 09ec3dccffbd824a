//! Files as inventories, monitoring systems and people of other languages write them.

use super::*;

fn groups(imported: &Imported) -> Vec<(&str, usize)> {
    let groups = imported.network.srlgs().iter();
    groups
        .map(|group| (&*group.name, group.links.len()))
        .collect()
}

#[test]
fn headings_are_read_in_six_more_languages() {
    // 400 km of fibre takes 2 ms, and 250 MB/s is 2 Gbit/s.
    for file in [
        "Standort A;Standort B;Bandbreite (Mbit/s);Länge (km);Kosten\na;b;2000;400;900",
        "Van;Naar;Capaciteit (Gbps);Vertraging (ms)\na;b;2;2",
        "De;Vers;Débit (Mo/s);Latence aller-retour (ms)\na;b;250;4",
        "Nodo de destino;Nodo de origen;Capacidad;Retardo (ida y vuelta, ms)\nb;a;2G;4",
        "Origem;Destino;Velocidade (Gbps);Distância (km)\na;b;2;400",
        "Nodo di origine;Nodo di destinazione;Capacità (Gbps);Latenza (ms)\na;b;2;2",
        "Von;Nach;Bandbreite;Freie Kapazität (Gbps);Latenz;Einheit\na;b;2G;1;2000;us",
        "Longueurs en mètres\nDe;Vers;Capacité;Longueur\na;b;2G;400000",
        "From,To,Capacity,Latency there and back (ms)\na,b,2G,4",
    ] {
        assert_eq!(links(&read(file)), ["a>b 2 Gbps 2 ms 1"], "{file}");
    }
    assert_says(
        refusal("VAN,TO,10G\nTO,MTL,1G", &Demands::Included),
        "is a link and no header",
    );
}

#[test]
fn units_under_an_unknown_heading_are_pointed_out() {
    let file = "from,to,length,Enhet\na,b,300,m";
    assert_says(read(file).summary, "(--column 'HEADING=unit'): Enhet");
    let mut options = options();
    options.columns.push(("Enhet".into(), "unit".into()));
    assert_eq!(
        links(&read_with(file, &Demands::Included, &options)),
        ["a>b 1 Gbps 1.5 us 1"]
    );
}

#[test]
fn a_link_that_is_yet_to_be_ready_is_left_out() {
    for (heading, now, later) in [
        ("Ready for service", "2019", "Q3 2131"),
        ("Status", "In bedrijf", "Gepland"),
    ] {
        let file = format!("from,to,{heading}\na,b,{now}\nb,c,{later}");
        assert_eq!(links(&read(file)), ["a>b 1 Gbps 0 ms 1"]);
    }
}

#[test]
fn miles_of_land_and_sea_and_coherent_optics_have_their_values() {
    for (unit, km) in [("statute miles", 1.609344), ("nautical miles", 1.852)] {
        let imported = read(format!(
            "from,to,Bandwidth,Distance ({unit})\na,b,400ZR,1000"
        ));
        let interface = &imported.network.interfaces()[0];
        assert_eq!(interface.capacity, BitRate(400e9));
        assert!(
            (interface.delay.0 / (km * 5e-3) - 1.0).abs() < 1e-3,
            "{unit}"
        );
    }
}

#[test]
fn a_device_wins_over_its_termination() {
    for headings in [
        "termination_a__device,termination_a__name,termination_b__device,termination_b__name",
        "Device A,Termination A,Device B,Termination B",
    ] {
        let file = format!("{headings}\na,xe-0/0/0,b,xe-0/0/1");
        assert_eq!(links(&read(file)), ["a>b 1 Gbps 0 ms 1"]);
    }
    assert_says(
        read("from,to\nGi0/1,Te0/2").summary,
        "nodes with the name of a port",
    );
}

#[test]
fn a_table_of_neighbours_may_spell_routers_and_ports_in_two_ways() {
    let header = "hostname,interface,neighbor,neighbor_interface";
    for rows in [
        "a,Te0/1,b,TenGigE0/2\nb,Te0/2,a,TenGigE0/1",
        "a,et-0/0/0,b.example.net,et-0/0/1\nb,et-0/0/1,A.example.net,et-0/0/0.0",
    ] {
        assert_eq!(
            links(&read(format!("{header}\n{rows}"))),
            ["a>b 1 Gbps 0 ms 1"]
        );
    }
    let apart = read("from,to\ncr1,cr1.lax.example.net\ncr1.sfo.example.net,lon\nlon,lon.cr1");
    assert_eq!(apart.network.nodes().len(), 5);
}

#[test]
fn an_edge_that_repeats_with_its_id_is_one_link_in_every_format() {
    let twice = |edge: &str, between| [edge, edge].join(between);
    for file in [
        format!("circuit_id,from,to\n{}", twice("C1,a,b", "\n")),
        format!(
            r#"graph [ multigraph 1 node [ id "a" ] node [ id "b" ] {} ]"#,
            twice(r#"edge [ source "a" target "b" key 0 ]"#, " ")
        ),
        format!(
            r#"<graphml><graph><node id="a"/><node id="b"/>{}</graph></graphml>"#,
            twice(r#"<edge id="e7" source="a" target="b"/>"#, "")
        ),
        format!(
            r#"{{"nodes": ["a", "b"], "links": [{}]}}"#,
            twice(r#"{"source": "a", "target": "b", "key": 0}"#, ",")
        ),
        format!(
            "NODES (\na\nb\n)\nLINKS (\n{}\n)",
            twice("L (a b) 1000 0 0 0 ()", "\n")
        ),
    ] {
        let imported = read(&*file);
        assert_eq!(links(&imported), ["a>b 1 Gbps 0 ms 1"], "{file}");
        assert_says(imported.summary, "repeats, with the same id");
    }
    let members = read("circuit,from,to,port\nC1,a,b,e0\nC1,a,b,e1");
    assert_eq!(members.network.links().len(), 2);
    let unnamed = read("from,to\na,b\nb,c\na,b");
    assert_eq!(unnamed.network.links().len(), 3);
    assert_says(unnamed.summary, "read as parallel links: 1 (a-b on line 4)");
}

#[test]
fn shared_risks_are_read_from_sets_several_columns_and_several_rows() {
    for file in [
        "from,to,srlgs\na,b,\"{'x1', 'x2'}\"\nb,c,\"('x2',)\"\nc,d,set()",
        "from,to,SRLG 1,SRLG 2\na,b,x1,x2\nb,c,x2,",
        "circuit,from,to,Shared risk group\nC1,a,b,x1\nC1,a,b,x2\nC2,b,c,x2",
    ] {
        assert_eq!(groups(&read(file)), [("x1", 1), ("x2", 2)], "{file}");
    }
    let ticks = refusal("from,to,SRLG 1,SRLG 2\na,b,1,0", &Demands::Included);
    assert_says(ticks, "--column 'SRLG 1=srlgs'");
}

#[test]
fn coordinates_are_read_as_maps_and_spreadsheets_write_them() {
    let graph = |lon: &str| {
        format!(
            r#"graph [ node [ id 0 lat "38°45′N" lon "{lon}" ] node [ id 1 ] edge [ source 0 target 1 bw 1 ] ]"#
        )
    };
    for lon in ["-9.25", "(9.25)", "9,25-", "9.25° W", "w9.25", "9°15′00″W"] {
        let place = read(graph(lon)).network.nodes()[0].coordinates.unwrap();
        assert_eq!((place.lat, place.lon), (38.75, -9.25), "{lon}");
    }
    for lon in ["9.25 S", "-9.25 W", "9°75′W", "inf"] {
        assert_says(
            refusal(&graph(lon), &Demands::Included),
            "not a number of degrees",
        );
    }
}

#[test]
fn comments_last_commas_and_spaces_in_names_are_read() {
    for file in [
        "// in Gbit/s\n{\"nodes\": [\"a\", \"b\",], // all\n\"links\": [{\"source\": \"a\", \"target\": \"b\", \"url\": \"x://,]\", \"bw\": 2,}],\n}",
        "NODES 2 # routers\na 0 0\nb 0 0\nEDGES 1\ne#1 0 1 1 2000000 0\t# core",
    ] {
        assert_eq!(links(&read(file)), ["a>b 2 Gbps 0 ms 1"], "{file}");
    }
    let model = "INTERFACES_TABLE\nnode_object_name\tremote_node_object_name\tname\tcost\tcapacity\n\
                 New York\tSan Jose\tto the west\t4\t100";
    assert_eq!(links(&read(model)), ["New York>San Jose 100 Mbps 0 ms 4"]);
}

#[test]
fn traffic_in_json_that_is_not_read_is_named() {
    let json = r#"{"nodes": ["a", "b"], "links": [{"source": "a", "target": "b"}], "demands": [{"source": "a"}]}"#;
    assert_says(read(json).summary, "`demands`; give such traffic as a CSV");
}
