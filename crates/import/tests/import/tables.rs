//! pyNTM models and CSV lists of links.

use super::*;

#[test]
fn pyntm_pairs_interfaces_by_circuit() {
    let model = read(sample("pyntm.csv"));
    let expected = [
        "east>west 100 Mbps 0 ms 10",
        "west>east 100 Mbps 0 ms 20",
        "east>west 400 Mbps 0 ms 20",
        "west>east 400 Mbps 0 ms 10",
    ];
    assert_eq!(interfaces(&model), expected);
    assert_eq!(
        flows(&model),
        ["backup east>west 12500000", "west->east west>east 30000000"]
    );
    assert_says(&model.summary, "capacities without a unit are in Mbps");
    assert_says(&model.summary, "1 RSVP LSP");
    assert_says(&model.summary, "1 node with spare");
}

#[test]
fn pyntm_lsps_come_with_their_settings() {
    let text = sample("pyntm.csv")
        .replace(
            "rsvp_enabled\n",
            "rsvp_enabled\tpercent_reservable_bandwidth\n",
        )
        .replacen("100\t1\tTrue", "100\t1\tFalse", 1)
        .replacen("400\t2\tTrue", "400\t2\tTrue\t150", 1)
        .replace(
            "lat\neast\t40\t0",
            "lat\tigp_shortcuts_enabled\neast\t40\t0\tTrue",
        )
        .replace(
            "dest\tname\n",
            "dest\tname\tconfigured_setup_bw\tmanual_metric\nwest\teast\tback\t25\t4\n",
        );
    let mut yaml = Vec::new();
    read(text).write_yaml(None, &mut yaml).unwrap();
    let yaml = String::from_utf8(yaml).unwrap();
    for row in [
        "rsvp: false, reverse: {metric: 20, rsvp: true}",
        "reservable: 600Mbps, reverse: {metric: 10, reservable: 100%}",
        "{name: back, from: west, to: east, bandwidth: 25Mbps, reoptimize: true, metric: 4}",
        "{name: gold, from: east, to: west, bandwidth: auto, reoptimize: true, shortcut: true}",
    ] {
        assert!(yaml.contains(row), "{row} is not in\n{yaml}");
    }
}

#[test]
fn pyntm_as_editors_and_spreadsheets_save_it() {
    let text = sample("pyntm.csv");
    let saved = [
        format!("\u{feff}{}", text.replace('\n', "\r\n")),
        text.replace('\t', "  "),
        text.replace("\tcircuit_id", " circuit_id")
            .replace("00\t", "00 10"),
        text.replace('\t', ",").replace('\n', ",,\n"),
        text.replace('\t', ";").replace("12.5", "12,5"),
    ];
    for variant in saved {
        assert_eq!(
            read(variant.as_str()).network,
            read(text.as_str()).network,
            "{variant}"
        );
    }
}

#[test]
fn a_list_of_links() {
    let list = read(sample("links.csv"));
    let expected = [
        "Málaga>Córdoba 2.5 Gbps 800 us 10",
        "Córdoba>Jaén 10 Gbps 1.25 ms 20",
        "Málaga>Jaén 155.5 Mbps 2 ms 100",
    ];
    assert_eq!(links(&list), expected);
    assert_eq!(list.network.links()[2].name, "coast");
    assert_eq!(list.network.srlgs()[0].links.len(), 2);
}

#[test]
fn a_list_of_links_from_a_spreadsheet() {
    let saved = "Links, March;;;\r\n;;;\r\n\
        Link; SOURCE ;Destination;Bandwidth;Latency [us];IGP cost;SRLG;\r\n\
        ;;;Mbit/s;;;;\r\n\
        north;Málaga;Córdoba;2.500;800;10;duct-1;\r\n\
        east;Córdoba;Jaén;10 Gbps;1.250;20;duct-1;\r\n\
        coast;Málaga;Jaén;155,52;2.000;100;;\r\n\
        Total;;;12.655,52;;;;\r\n";
    let (bytes, ..) = encoding_rs::WINDOWS_1252.encode(saved);
    let list = read(bytes);
    assert_eq!(list.network, read(sample("links.csv")).network);
    assert_says(&list.summary, "rows that are not links: 2 (line 1, line 8)");
    assert_says(&list.summary, "windows-1252");
}

#[test]
fn rows_are_directions_only_if_every_one_has_a_row_back() {
    let mirrored = "from,to,capacity\na,b,1G\nb,a,2G\n";
    assert_eq!(
        interfaces(&read(mirrored)),
        ["a>b 1 Gbps 0 ms 1", "b>a 2 Gbps 0 ms 1"]
    );
    let mut options = options();
    options.directed = Some(false);
    assert_eq!(
        read_with(mirrored, &Demands::Included, &options)
            .network
            .links()
            .len(),
        2
    );

    let mixed = read("from,to,name\na,b,north\nb,a,south\nb,c,east\n");
    assert_eq!(mixed.network.links().len(), 3);
    assert_says(&mixed.summary, "read as parallel links");
}

#[test]
fn units_may_end_a_heading_or_have_a_column() {
    let lists = [
        "From Site,To Site,capacity_gbps,length_km\na,b,10,300\n",
        "from,to,Bandwidth,Unit,km\na,b,10,Gbps,300\n",
    ];
    for list in lists {
        assert_eq!(links(&read(list)), ["a>b 10 Gbps 1.5 ms 1"]);
    }
}

#[test]
fn bare_rates_in_a_flow_csv_have_the_unit_of_bare_capacities() {
    let demands = Demands::File(source("from,to,rate\na,b,250\n"));
    let with_capacity = |capacity| {
        read_with(
            format!("from,to,capacity\na,b,{capacity}"),
            &demands,
            &options(),
        )
    };
    assert_eq!(flows(&with_capacity("1000")), ["a->b a>b 250000000"]);
    assert_eq!(flows(&with_capacity("1Gbps")), ["a->b a>b 250"]);
    assert_says(with_capacity("1Gbps").summary, "are the units right?");
}

#[test]
fn an_accent_may_follow_its_letter() {
    let list = read("from,to\nJaén,a\nJae\u{301}n,b\n");
    assert_eq!(list.network.nodes().len(), 3);
}

#[test]
fn the_unit_in_the_title_of_a_matrix_wins_over_that_of_the_capacities() {
    let demands = Demands::File(source("Busy hour (Gbps)\n,b\na,2\n"));
    let imported = read_with("from,to,capacity\na,b,10000", &demands, &options());
    assert_eq!(flows(&imported), ["a->b a>b 2000000000"]);
}

#[test]
fn a_byte_order_mark_inside_a_heading_stays_out_of_the_network_file() {
    let list = read("from,to,re\u{feff}mark\na,b,x\n");
    assert_eq!(links(&list), ["a>b 1 Gbps 0 ms 1"]);
}
