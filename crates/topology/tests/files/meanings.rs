//! What the headings, titles and remarks of a flow CSV say is obeyed, or the file is refused.

use flowplan_topology::{BitRate, Traffic, parse};

use crate::{LINE, assert_says, errors, load_csv, network, warnings};

/// Each flow as `from>to Mbit/s`, all of its streams together.
#[track_caller]
fn flows(csv: &str) -> String {
    let loaded = load_csv(csv).unwrap_or_else(|error| panic!("{csv:?}: {error}"));
    let nodes = loaded.network.nodes();
    let flows = loaded.network.flows().iter().map(|flow| {
        let Traffic::Udp(stream) = flow.traffic else {
            panic!("{flow:?}")
        };
        let total = stream.rate.0 * f64::from(flow.count) / 1e6;
        format!(
            "{}>{} {total}",
            nodes[flow.from.index()].name,
            nodes[flow.to.index()].name
        )
    });
    flows.collect::<Vec<_>>().join(", ")
}

#[track_caller]
fn assert_all_read(files: &[&str], expected: &str) {
    for file in files {
        assert_eq!(flows(file), expected, "{file:?}");
    }
}

#[track_caller]
fn assert_all_refused(cases: &[(&str, &str)]) {
    for (file, cause) in cases {
        let Err(error) = load_csv(file) else {
            panic!("{file:?} is read as {}", flows(file))
        };
        assert_says(&error.to_string(), cause);
    }
}

#[test]
fn a_unit_counts_wherever_it_is_stated() {
    let files = [
        "Busy-hour traffic in kbps\nfrom,to,rate\nparis,lyon,400000",
        "Traffic in Mbit/s, March\nfrom,to,rate\nparis,lyon,400",
        "# unit: Gbps\nfrom,to,rate\nparis,lyon,0.4",
        "Unit,kbit/s\nfrom,to,rate\nparis,lyon,400000",
        "Demands of the 10 Gbps ring (megabits per second)\nfrom,to,rate\nparis,lyon,400",
        "Capacities in Gbps and traffic in Mbps\nfrom,to,rate\nparis,lyon,400",
        "from,to,rate\nparis,lyon,400\nAll figures are in Mbps",
        "from,to,rate\n# in Mbps\nparis,lyon,400",
        "from,to,rate (bytes/s)\nparis,lyon,50000000",
        "from,to,rate_bytes_per_second\nparis,lyon,50000000",
        "from,to,ratembps\nparis,lyon,400",
        "from,to,\"Rate (Mbps, busy hour)\"\nparis,lyon,400",
        "from,to,rate,UoM\nparis,lyon,50,Mbyte/s",
        "from,to,rate,Unit of measure\nparis,lyon,400,Mbps",
        "from,to,rate,unit,packet_size,unit\nparis,lyon,400,Mbps,1,kB",
        "Traffic in GB/day\nfrom,to,rate\nparis,lyon,400Mbps",
        "Second quarter in the US, 5 min averages, +20%\nfrom,to,rate\nparis,lyon,400000000",
        "bytes/s,paris,lyon\nparis,,50000000",
        "Octets per second\n,paris,lyon\nparis,,50000000",
        "Mbps from/to,paris,lyon\nparis,,400",
        "Matrix in kbit/s for March\n,paris,lyon\nparis,,400000",
        "from,to,rate,measure\nparis,lyon,0.4,Gbit/s",
        "paris,lyon,Mbps\n,400,paris",
        ",paris,lyon,Unit\nparis,,0.4,Gbps",
    ];
    assert_all_read(&files, "paris>lyon 400");
    let sized =
        load_csv("from,to,rate,packet_size,packet_size_unit\nparis,lyon,1M,1.5,kB").unwrap();
    let Traffic::Udp(stream) = sized.network.flows()[0].traffic else {
        panic!()
    };
    assert_eq!(stream.packet_size.0, 1500.0);
}

#[test]
fn a_unit_that_cannot_be_used_is_not_passed_over() {
    assert_all_refused(&[
        ("MB/s,paris,lyon\nparis,,50", "bytes or bits"),
        ("GB/day,paris,lyon\nparis,,50", "`GB/day`"),
        ("pps,paris,lyon\nparis,,50", "`pps`"),
        ("Erlangs,paris,lyon\nparis,,50", "`Erlangs`"),
        ("Bytes,paris,lyon\nparis,,50", "`Bytes`"),
        ("Monthly volume (TB)\nfrom,to,volume\nparis,lyon,50", "`TB`"),
        (
            "Traffic in kB/s\nfrom,to,rate\nparis,lyon,50",
            "bytes or bits",
        ),
        (
            "In thousands of bit/s\nfrom,to,rate\nparis,lyon,50",
            "`thousands`",
        ),
        (
            "In units of 100 kbps\nfrom,to,rate\nparis,lyon,50",
            "no unit of rate",
        ),
        (
            "Traffic in Mbps\n# unit: kbps\nfrom,to,traffic\nparis,lyon,50",
            "both",
        ),
        ("from,to,rate (Mbps x 1000)\nparis,lyon,50", "unknown unit"),
        ("from,to,rate,unit\nparis,lyon,50,pps", "`pps`"),
        (
            "Traffic in pps\nfrom,to,rate\nparis,lyon,1M\nlyon,nice,5",
            "see line 1",
        ),
    ]);
}

#[test]
fn samples_are_never_added_up() {
    assert_all_refused(&[
        (
            "Date,from,to,rate\nMon,paris,lyon,4M\nTue,paris,lyon,5M",
            "3: the row repeats the flow of line 2",
        ),
        (
            "from,to,rate,Hour\nparis,lyon,4M,1\nlyon,nice,1M,1\nparis,lyon,5M,2",
            "`Hour`",
        ),
        (
            "Zeit,from,to,rate\n10:00,paris,lyon,4M\n10:05,paris,lyon,5M",
            "`Zeit`",
        ),
        (
            ",from,to,rate\n2026-03-02,paris,lyon,4M\n2026-03-03,paris,lyon,5M",
            "the first column",
        ),
        (
            "Mbps,paris,lyon\nparis,,4\nlyon,1,\nparis,,5\nlyon,2,",
            "4: `paris` already heads the row on line 2",
        ),
    ]);
    let one_time = [
        "Time,from,to,rate\n10:00,paris,lyon,4M\n10:00,lyon,nice,1M",
        "Date,from,to,rate\nMon,paris,lyon,4M\nTue,lyon,nice,1M",
    ];
    assert_all_read(&one_time, "paris>lyon 4, lyon>nice 1");
    let unclear = load_csv("Run,from,to,rate\nfirst,paris,lyon,4M\nsecond,paris,lyon,5M").unwrap();
    assert_says(&warnings(&unclear), "such rows are added up");
}

#[test]
fn a_matrix_may_have_its_destinations_on_the_left() {
    let files = [
        "Sum of Rate (Mbps),Source,\nDestination,paris,lyon\nlyon,700,",
        "To (Mbps),paris,lyon\nlyon,700,",
        ",From,\nMbps,paris,lyon\nlyon,700,",
        "Destination/Source,paris,lyon\nlyon,700M,",
        "egress \\ ingress,paris,lyon\nlyon,700M,",
        "Receiving site / Sending site,paris,lyon\nlyon,700M,",
        "From → To ↓,paris,lyon\nlyon,700M,",
        "Rows are destinations and columns sources\n,paris,lyon\nlyon,700M,",
        "Traffic from column to row\n,paris,lyon\nlyon,700M,",
        "Rows are sources\n,paris,lyon\nparis,,700M",
        "From → To,paris,lyon\nparis,,700M",
        ",Destination,\nSource,paris,lyon\nparis,,700M",
    ];
    assert_all_read(&files, "paris>lyon 700");
}

#[test]
fn inbound_traffic_runs_the_other_way() {
    let both = [
        "from,to,In (Mbps),Out (Mbps)\nparis,lyon,810,120",
        "from,to,In (Mbps),Out (Mbps),Total (Mbps)\nparis,lyon,810,120,930",
        "from,to,traffic_in_mbps,traffic_out_mbps\nparis,lyon,810,120",
        "local_node,remote_node,rxMbps,txMbps\nparis,lyon,810,120",
        "Site A,Site Z,Z to A (Mbps),A to Z (Mbps)\nparis,lyon,810,120",
        "from,to,Ingress (Mbps),Egress (Mbps),name\nparis,lyon,810,120,web",
        "from,to,rate,reverse_rate\nparis,lyon,120M,810M",
        "from,to,rate,Direction\nparis,lyon,120M,out\nparis,lyon,810M,in",
    ];
    assert_all_read(&both, "paris>lyon 120, lyon>paris 810");
    let inbound = [
        "from,to,Received (Mbps)\nparis,lyon,810",
        "from,to,\"Rate (inbound, Mbps)\"\nparis,lyon,810",
    ];
    assert_all_read(&inbound, "lyon>paris 810");
    assert_says(
        &warnings(&load_csv(both[0]).unwrap()),
        "`In (Mbps)` is read as the traffic from `to` to `from`",
    );
    assert_all_refused(&[
        (
            "from,to,In+Out (Mbps)\nparis,lyon,930",
            "both directions together",
        ),
        ("from,to,Download (Mbps)\nparis,lyon,930", "upstream"),
        (
            "from,to,In,Out\nparis,lyon,8M,1M\nlyon,paris,1M,8M",
            "would count twice",
        ),
        (
            "from,to,Bandwidth,In,Out\nparis,lyon,1G,8M,1M",
            "give the same field",
        ),
    ]);
}

#[test]
fn the_whole_heading_says_which_figure_it_is() {
    let files = [
        "from,to,Connections,Total Mbps\nparis,lyon,3,270",
        "from,to,count,rate (aggregate)\nparis,lyon,3,270M",
        "from,to,count,total_rate\nparis,lyon,3,270M",
        "from,to,count,Mbps per stream\nparis,lyon,3,90",
        "from,to,rate,Status\nparis,lyon,270M,active\nlyon,nice,1M,planned",
        "Source Site,Source Router,Destination Router,rate\nnorth,paris,lyon,270M",
    ];
    assert_all_read(&files, "paris>lyon 270");
    let unclear = load_csv("from,to,Streams,Traffic\nparis,lyon,3,90M").unwrap();
    assert_says(&warnings(&unclear), "the rate of each of `Streams`");
    assert_all_refused(&[
        ("from,to,Rate (EUR)\nparis,lyon,3", "not the `rate`"),
        ("from,to,Dropped (Mbps)\nparis,lyon,3", "no `rate`"),
        (
            "from,to,rate,sla_delay (round trip)\nparis,lyon,3M,9ms",
            "not the `sla_delay`",
        ),
    ]);
}

#[test]
fn the_reading_of_each_column_is_told() {
    let loaded = load_csv("Source,to,Demand (Mbps)\nparis,lyon,4").unwrap();
    assert_says(
        &loaded.account(),
        "`Source` as from, `to`, `Demand (Mbps)` as rate in Mbps",
    );
}

#[test]
fn carriers_names_are_rates() {
    // ITU-T G.702 and G.707.
    let names = [
        ("T1", 1.544e6),
        ("DS-3", 44.736e6),
        ("4xE1", 8.192e6),
        ("STM-64", 9953.28e6),
        ("2 x 10GE", 20e9),
    ];
    for (name, rate) in names {
        assert_eq!(name.parse(), Ok(BitRate(rate)));
        let network = network(&format!("links: [{{from: a, to: b, capacity: {name}}}]"));
        assert_eq!(network.interfaces()[0].capacity.0, rate);
    }
    assert!("10Mbps each".parse::<BitRate>().is_err());
}

#[test]
fn a_network_file_is_warned_of_doubled_links_and_of_the_ceiling_of_if_speed() {
    let said = |links| warnings(&parse(&format!("links: [{links}]"), "net.yaml").unwrap());
    let each_way = "{from: a, to: b, capacity: 1G}, {from: b, to: a, capacity: 1G}";
    assert_says(&said(each_way), "each already carries both directions");
    assert!(
        !said("{from: a, to: b, capacity: 1G}, {from: a, to: b, capacity: 1G}")
            .contains("direction")
    );
    assert_says(&said("{from: a, to: b, capacity: 4294967295}"), "ifSpeed");
}

#[test]
fn null_is_no_shared_risk_group() {
    let file = |groups| format!("links: [{{from: a, to: b, capacity: 1G, srlgs: {groups}}}]");
    assert_says(&errors(&file("[null]")), "srlgs: `null` is no name");
    assert_eq!(network(&file("['null']")).srlgs()[0].name, "null");
    assert!(
        network(&format!("{LINE}flow_files: null"))
            .flows()
            .is_empty()
    );
}

#[test]
fn samples_are_known_in_spite_of_ids_letter_case_and_comments() {
    assert_all_refused(&[
        (
            "id,Hour,from,to,rate\n1,9,paris,lyon,4M\n2,10,Paris,Lyon,5M",
            "repeats the flow of line 2",
        ),
        (
            "time,from,to,In,Out\n9:00,paris,lyon,8M,1M\n9:00,lyon,paris,1M,8M",
            "would count twice",
        ),
    ]);
    let stacked = load_csv("from,to,rate\nparis,lyon,4M\n# at 10:05\nparis,lyon,5M").unwrap();
    assert_says(
        &warnings(&stacked),
        "3: a comment among the flows gives a time",
    );
}

#[test]
fn a_word_that_several_figures_share_is_told_by_its_company() {
    let files = [
        "from,to,Traffic in busy hour (Mbps)\nparis,lyon,400",
        "from,to,Traffic in Mbps at noon\nparis,lyon,400",
        "from,to,Planned next year (Mbps)\nparis,lyon,400",
        "Traffic in Mbps for March,paris,lyon\nparis,,400",
    ];
    assert_all_read(&files, "paris>lyon 400");
    assert_eq!(
        flows("from,to,Avg In Rate,Avg Out Rate\nparis,lyon,8M,1M"),
        "paris>lyon 1, lyon>paris 8"
    );
    let sized =
        load_csv("Rates in Mbps and sizes in kB\nfrom,to,rate,packet_size\nparis,lyon,1,1.5")
            .unwrap();
    let Traffic::Udp(stream) = sized.network.flows()[0].traffic else {
        panic!()
    };
    assert_eq!((stream.rate.0, stream.packet_size.0), (1e6, 1500.0));
    assert_all_refused(&[
        (
            "Packet sizes in bits\nfrom,to,rate,packet_size\nparis,lyon,1M,8000",
            "no unit of size",
        ),
        ("from,to,Daily Mbit\nparis,lyon,400", "no `rate`"),
    ]);
}

#[test]
fn a_direction_in_a_title_or_a_blank_tick_is_told() {
    for (file, warning) in [
        (
            "Inbound traffic, Mbps\nfrom,to,rate\nparis,lyon,400",
            "speaks of inbound",
        ),
        (
            "from,to,Mbps\nparis,lyon,400\nRates are the sum of both directions",
            "speaks of both",
        ),
        (
            "In + out, in Mbps\n,paris,lyon\nparis,,400",
            "speaks of both",
        ),
        (
            "from,to,Mbps,Active\nparis,lyon,400,",
            "nothing under `Active`",
        ),
    ] {
        assert_says(&warnings(&load_csv(file).unwrap()), warning);
    }
}

#[test]
fn two_columns_that_could_be_the_rate_are_both_named() {
    let file = "from,to,Avg (Mbps),Peak (Mbps)\nparis,lyon,400,700";
    assert_all_refused(&[(file, "`Avg (Mbps)` or `Peak (Mbps)` could be the `rate`")]);
}

#[test]
fn a_title_may_say_which_axis_sends() {
    let titles = ["Each column sends to each row", "Rows receive from columns"];
    for title in titles {
        assert_eq!(
            flows(&format!("{title}\n,paris,lyon\nlyon,400M,")),
            "paris>lyon 400"
        );
    }
}

#[test]
fn ends_directions_and_units_are_read_in_other_languages() {
    let files = [
        "origine;destination;débit (ko/s)\nparis;lyon;50000",
        "Quelle;Ziel;Verkehr\nparis;lyon;400M",
        "Origen;Destino;Tráfico entrante (Mbps)\nlyon;paris;400",
        "Destino \\ Origen (Mbps);paris;lyon\nlyon;400;",
        "Quelle;Ziel;Verkehr (Mbit/s);Richtung\nlyon;paris;400;eingehend",
        "Para \\ De (Mbps);paris;lyon\nlyon;400;",
        "nach/von (Mbit/s);paris;lyon\nlyon;400;",
        "De \\ Vers (Mbps);paris;lyon\nparis;;400",
        "Matrice de trafic : les colonnes sont les sources\nMbps;paris;lyon\nlyon;400;",
    ];
    assert_all_read(&files, "paris>lyon 400");
}

#[test]
fn a_corner_that_is_not_understood_is_not_passed_over() {
    let swedish = load_csv("Till \\ Från (Mbps),paris,lyon\nlyon,400,").unwrap();
    assert_says(&warnings(&swedish), "the corner is not understood");
    assert_all_refused(&[(
        "from \\ to [10^6 bit/s],paris,lyon\nparis,,400",
        "no unit of rate",
    )]);
}

#[test]
fn an_end_may_be_named_as_the_other_sees_it() {
    let files = [
        "Site,Received from,Rate (Mbps)\nlyon,paris,400",
        "Router,Sent to,Rate (Mbps)\nparis,lyon,400",
    ];
    assert_all_read(&files, "paris>lyon 400");
    assert_all_refused(&[(
        "Site,Received from,In (Mbps)\nlyon,paris,400",
        "no column `to`",
    )]);
}

#[test]
fn periods_and_scenarios_are_not_added_up() {
    let file = |heading: &str, first: &str, second: &str| {
        format!("{heading},from,to,rate\n{first},paris,lyon,1M\n{second},paris,lyon,2M")
    };
    for (heading, first, second) in [
        ("Monat", "Januar", "Februar"),
        ("Forecast", "2026", "2027"),
        ("Scenario", "low", "high"),
        ("Daypart", "morning", "evening"),
        ("Plan", "FY25", "FY26"),
        ("As of", "Q1 2026", "Q2 2026"),
        ("Report", "Jan-26", "Feb-26"),
    ] {
        assert_all_refused(&[(&file(heading, first, second), "samples are not added up")]);
    }
    assert_all_read(&[&file("Queue", "Q1", "Q2")], "paris>lyon 1, paris>lyon 2");
}

#[test]
fn a_matrix_may_have_a_row_of_units_or_dashes() {
    let files = [
        "Mbps,paris,lyon\n,-,-\nparis,,400",
        ",paris,lyon\n,Mbps,Gbps\nparis,,0.4",
    ];
    assert_all_read(&files, "paris>lyon 400");
}

#[test]
fn a_node_is_known_in_colour_and_in_full_width() {
    let file = "from,to,rate\n\u{1b}[32mparis\u{1b}[0m,ｌｙｏｎ,400M";
    assert_all_read(&[file], "paris>lyon 400");
}

#[test]
fn a_total_is_not_added_to_its_parts() {
    let written = load_csv("name,from,to,rate\nweb,paris,lyon,1Mbps\ntotal,paris,lyon,2Mbps");
    assert_says(&warnings(&written.unwrap()), "may mark a total");
    for heading in ["class", "name", "Application"] {
        let file = |rows: &str| format!("from,to,Mbps,{heading}\n{rows}");
        for total in ["Total", "Subtotal", "All", "paris total"] {
            let (part, sum) = ("paris,lyon,1,voice", format!("paris,lyon,3,{total}"));
            assert_all_refused(&[
                (
                    &file(&format!("{part}\n{sum}")),
                    "total that includes the flow of line 2",
                ),
                (
                    &file(&format!("{sum}\n{part}")),
                    "total that includes the flow of line 3",
                ),
            ]);
        }
        assert_all_read(
            &[&file("paris,lyon,3,All\nlyon,nice,1,voice")],
            "paris>lyon 3, lyon>nice 1",
        );
    }
    assert_all_read(&["from,to,Mbps\nparis,lyon,3\nSubtotal,,3"], "paris>lyon 3");
}

#[test]
fn statistics_of_one_flow_are_not_added_up() {
    for (heading, first, second) in [
        ("Statistic", "a", "b"),
        ("Value", "avg", "p95"),
        ("name", "Mean", "95th percentile"),
        ("Shift", "day", "night"),
    ] {
        let file = format!("from,to,Mbps,{heading}\nparis,lyon,1,{first}\nparis,lyon,9,{second}");
        assert_all_refused(&[(&file, "samples are not added up")]);
    }
    let two_flows = "from,to,Mbps,class,Value\nparis,lyon,1,voice,max\nparis,lyon,2,data,avg";
    assert_all_read(&[two_flows], "paris>lyon 1, paris>lyon 2");
}

#[test]
fn a_title_is_held_against_the_unit_of_a_heading() {
    for table in [
        "from,to,Rate (kbps)\nparis,lyon,1000",
        "kbps,paris,lyon\nparis,,1000",
        ",paris,lyon\n,kbps,kbps\nparis,,1000",
    ] {
        let file = |title| format!("{title}\n{table}");
        assert_all_refused(&[
            (&file("Figures in thousands"), "`thousands`"),
            (&file("Traffic in units of 100 kbps"), "no unit of rate"),
            (&file("Traffic in Gbps"), "the heading says `kbps`"),
        ]);
        for title in ["Traffic in kbit/s", "Capacities in Gbps"] {
            assert_all_read(&[&file(title)], "paris>lyon 1");
        }
    }
    assert_all_read(
        &["Prices in thousands\nfrom,to,Mbps\nparis,lyon,1"],
        "paris>lyon 1",
    );
    assert_all_refused(&[
        (
            "In thousands\nfrom,to,rate,unit\nparis,lyon,1,kbps",
            "`thousands`",
        ),
        (
            "Traffic in kbps\nIn thousands\nfrom,to,rate\nparis,lyon,1",
            "`thousands`",
        ),
    ]);
}

#[test]
fn a_numbered_phase_is_no_status_of_a_flow() {
    assert_all_refused(&[
        (
            "from,to,Mbps,Phase\nparis,lyon,1,2",
            "may or may not be in service",
        ),
        (
            "from,to,Mbps,Status\nparis,lyon,1,2",
            "may or may not be in service",
        ),
    ]);
}

#[test]
fn a_class_may_take_the_default_drop_profile() {
    let warned = |class: &str| {
        let text = format!(
            "qos: {{p: {{queues: [{{name: d, wred: [{{classes: [af13], min: 10ms, max: 20ms}}, {{min: 30ms, max: 45ms}}]}}]}}}}
links: [{{from: a, to: b, capacity: 1Gbps, qos: p}}]
flows: [{{from: a, to: b, class: {class}, rate: 1Mbps}}]"
        );
        warnings(&parse(&text, "net.yaml").unwrap())
    };
    assert_eq!(warned("af11"), "");
    assert_says(&warned("fa13"), "did you mean `af13`?");
}
