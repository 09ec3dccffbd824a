//! REPETITA and SNDlib.

use super::*;

#[test]
fn repetita_pairs_parallel_arcs_by_their_settings() {
    let demands = Demands::File(source(sample("repetita.demands")));
    let imported = read_with(sample("repetita.graph"), &demands, &Options::default());
    let expected = [
        "Bergen,+Norway>Oslo 1 Gbps 1.513 ms 10",
        "Oslo>Bergen,+Norway 1 Gbps 1.513 ms 10",
        "Bergen,+Norway>Oslo 2.4 Gbps 1.513 ms 20",
        "Oslo>Bergen,+Norway 2.4 Gbps 1.513 ms 20",
        "Oslo>IX 100 Mbps 10 us 5",
        "IX>Oslo 50 Mbps 10 us 7",
    ];
    assert_eq!(interfaces(&imported), expected);
    let expected = [
        "demand_0 Bergen,+Norway>IX 120482000",
        "demand_1 IX>Bergen,+Norway 15000",
        "demand_2 Oslo>Oslo 7000",
    ];
    assert_eq!(flows(&imported), expected);
    assert_eq!(imported.network.nodes()[2].coordinates, None);
    assert_says(&imported.summary, "demands without a unit are in kbps");
}

#[test]
fn delays_too_short_to_be_true_are_pointed_out() {
    let summary = read(sample("repetita.graph").replace("1513", "3")).summary;
    assert_says(
        &summary,
        "less than light takes between their coordinates: 2",
    );
    assert_says(&summary, "the longest delay is only 10 us");
}

#[test]
fn both_forms_of_sndlib_give_the_same_network() {
    let native = read(sample("sndlib.txt"));
    assert_eq!(native.network, read(sample("sndlib.xml")).network);
    let capacities = native.network.interfaces().iter().map(|i| i.capacity.0);
    assert_eq!(capacities.collect::<Vec<_>>(), [622e6, 622e6, 1e9, 1e9]);
    assert_eq!(native.network.links()[1].name, "L2");
    assert_eq!(native.network.nodes()[0].coordinates.unwrap().lat, 48.4);
    assert_eq!(
        flows(&native),
        ["D1 Ulm>Kiel 34500000", "D2 Kiel>Jena 16000000"]
    );
    assert_says(&native.summary, "admissible paths");
}

#[test]
fn a_demand_matrix_replaces_the_networks_own_demands() {
    let native = "?SNDlib native format; type: network; version: 1.0
        META (\n unit = KBITPERSEC\n)
        NODES (\n Kiel\n Ulm\n)
        LINKS (\n)
        DEMANDS (\n night ( Kiel Ulm ) 1 2.5 UNLIMITED\n)";
    let xml = r#"<network><meta><unit>KBITPERSEC</unit></meta><demands><demand id="night">
        <source>Kiel</source><target>Ulm</target><demandValue>2.5</demandValue>
        </demand></demands></network>"#;
    for matrix in [native, xml] {
        let imported = read_with(
            sample("sndlib.txt"),
            &Demands::File(source(matrix)),
            &options(),
        );
        assert_eq!(flows(&imported), ["night Kiel>Ulm 2500"]);
        assert_says(&imported.summary, "the 2 demands in file");
        assert_says(refusal(matrix, &Demands::Included), "--demands");
    }
}

#[test]
fn the_modules_of_an_sndlib_link_may_take_more_lines_but_hide_no_link() {
    let file = |end| {
        format!(
            "NODES (\na\nb\n)\nLINKS (\nL1 (a b) 40 0 1 0 (\n40 1\n{end}\nL2 (a b) 10 0 1 0 ()\n)"
        )
    };
    assert_eq!(
        links(&read(file(")"))),
        ["a>b 40 Mbps 0 ms 1", "a>b 10 Mbps 0 ms 1"]
    );
    assert_says(refusal(&file(""), &Demands::Included), "not closed");
}

#[test]
fn colours_and_a_markdown_fence_change_nothing() {
    for name in [
        "repetita.graph",
        "sndlib.txt",
        "zoo.gml",
        "topohub.json",
        "pyntm.csv",
    ] {
        let text = sample(name);
        let coloured = text
            .lines()
            .map(|line| format!("\u{1b}[1;32m{line}\u{1b}[0m\n"));
        for variant in [coloured.collect(), format!("```text\n{text}```\n")] {
            assert_eq!(read(variant).network, read(&*text).network, "{name}");
        }
    }
}
