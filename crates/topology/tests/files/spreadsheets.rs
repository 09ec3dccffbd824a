//! Flow CSVs as people save them.

use std::fmt::Write;

use flowplan_topology::{FlowId, NetworkBuilder};

use crate::{assert_says, load_csv, rates, utf16, warnings};

const CLEAN: &str = "from,to,rate\nparis,lyon,1234.5Mbps\nlyon,nice,2Mbps\n";

#[test]
fn each_dialect_reads_as_the_clean_file() {
    let clean = load_csv(CLEAN).unwrap().network;
    let files = [
        "\u{feff}from,to,rate\r\nparis,lyon,1234.5Mbps\r\nlyon,nice,2Mbps",
        "```csv\nfrom,to,rate\nparis,lyon,1234.5Mbps\nlyon,nice,2Mbps\n```\n",
        "from,to,rate (Mbps)\nparis,lyon,１２３４．５\nlyon,nice,２",
        "from,to,rate\rparis,lyon,1234.5Mbps\rlyon,nice,2Mbps\r",
        "Source;Destination;Bandwidth (Mbps)\nparis;lyon;1.234,5\nlyon;nice;2",
        "src\tdst\tRate [Mbit/s]\nparis\tlyon\t1\u{a0}234,5\nlyon\tnice\t2,000",
        "from,to,rate_mbps\nparis,lyon,\"1,234.5\"\nlyon,nice,2.000",
        "from|to|Rate in kbps\nparis|lyon|1'234'500.0\nlyon|nice|2,000",
        "from;to;kbps\nparis;lyon;1.234.500\nlyon;nice;2.000",
        " FROM , To , RATE \n PARIS , Lyon , 1234.5 MBPS \nlyon, \"nice\", 2e6",
        "Traffic, spring;;\nDraft, 2;;\n;;\nfrom;to;rate;;\nparis;lyon;1234,5M;;\n;;\n\nlyon;nice;2M\n;;\n",
        "sep=;\n# Exported\nrate;to;from\n1234.5M;lyon;paris\n# paused;nothing\n2M;nice;lyon",
        "from,to,rate,count\n,,Mbps,-\nparis,lyon,1234.5,1.0\nlyon,nice,2,-",
        ",from,to,rate (Gbps)\n0,paris,lyon,1.2345\n1,lyon,nice,2Mbps",
        "From Site,To Site,Bandwidth,Unit\nparis,lyon,1.2345,Gbps\nlyon,nice,2000,kbit/s",
        "dst \\ src,paris,lyon\nlyon,1234.5M,\nnice,,2M",
        ",paris,lyon,nice\nparis,,1234.5M,0\nlyon,0,-,2M\nnice,0,0,0",
        "Matrix;;;\nfrom \\ to (Mbps);nice;Lyon;Total\nparis;;1234,5;1234,5\nlyon;2;x;2",
    ];
    for file in files {
        let loaded = load_csv(file).unwrap_or_else(|error| panic!("{file:?}: {error}"));
        assert_eq!(loaded.network, clean, "{file:?}");
        assert_eq!(warnings(&loaded), "", "{file:?}");
    }
    let unicode_text = utf16(
        &format!("\u{feff}{}", CLEAN.replace(',', "\t")),
        u16::to_le_bytes,
    );
    assert_eq!(load_csv(unicode_text).unwrap().network, clean);
}

#[test]
fn whatever_is_left_out_or_assumed_is_said() {
    let cases = [
        (
            "from,to,rate,Date\nparis,lyon,2M,May",
            "1: the column `Date` is no field",
            2e6,
        ),
        (
            "from,to,rate,loss\nparis,lyon,2M,1%",
            "did you mean `sla_loss`?",
            2e6,
        ),
        (
            "from,to,rate\nparis,lyon,2M\nTotal,,2M",
            "3: the row of totals",
            2e6,
        ),
        (
            "lyon,nice,1M\nfrom,to,rate\nparis,lyon,2M",
            "1: the row stands above the header",
            2e6,
        ),
        (
            "from,to,rate\nparis,lyon,250",
            "2: the rate `250` has no unit",
            250.0,
        ),
        (
            "from\tto\trate\nparis\tlyon\t1.234M",
            "read as a decimal point",
            1.234e6,
        ),
        (
            "from,to,Busy hour (Mbps)\nparis,lyon,2",
            "is read as `rate`",
            2e6,
        ),
        (
            "from,to,rate\nparis,lyon,2M\nfrom,to,rate",
            "3: the header is repeated",
            2e6,
        ),
        (
            ",paris,lyon,Remarks\nparis,,2M,checked",
            "`Remarks` is no node",
            2e6,
        ),
        (
            "Peak hour (Gbps)\n,lyon\nparis,2",
            "1: bare rates are read in Gbps",
            2e9,
        ),
    ];
    for (file, warning, rate) in cases {
        let loaded = load_csv(file).unwrap();
        assert_says(&warnings(&loaded), warning);
        assert_eq!(rates(&loaded.network), [rate]);
    }
}

#[test]
fn what_cannot_be_read_safely_is_refused() {
    let cases = [
        ("", "flows.csv: the file is empty"),
        ("PK\u{3}\u{4}", "save the sheet as CSV"),
        ("paris,lyon,1M\nlyon,nice,1M", "1: the file has no header"),
        (
            "form,to,rate\nparis,lyon,1M",
            "1: unknown column `form`; did you mean `from`?",
        ),
        ("from,to,rate,bandwidth\n", "give the same field"),
        (
            "from,to,rate (furlongs)\n",
            "1: the column `rate (furlongs)`: unknown unit",
        ),
        (
            "from;to;rate\nparis;lyon;1,234",
            "2: rate: `1,234` is ambiguous",
        ),
        ("from;to;rate\nparis;lyon;1.234", "write `1234` or `1.2340`"),
        (
            "from;to;rate\nparis;lyon;1,234\nparis;lyon;1,5\nparis;lyon;1.5",
            "both decimal points and decimal commas",
        ),
        ("from;to;rate\nparis;lyon;12,34,5", "not a number"),
        (
            "from,to,rate\nparis,lyon,1,5",
            "2: `5` stands in column 4, which has no heading",
        ),
        (
            "from,to,rate\r\n\r\nparis,lyno,1M\r\n",
            "3: unknown node `lyno`; did you mean `lyon`?",
        ),
        (
            "from,to,rate\nparis,lyon,#DIV/0!",
            "2: rate: `#DIV/0!` is not a number",
        ),
        ("from,to,rate\n#N/A,#N/A,5M", "2: unknown node `#N/A`"),
        ("from,to,rate\nparis,lyon,", "2: the flow has no `rate`"),
        (
            "from,to,rate,note\nparis,lyon,1M,\"old\nlyon,nice,1M,\n",
            "2: a quote is never closed",
        ),
        ("paris,lyon,Mbps\n0,1,rome", "1: the file has no header"),
        (",paris,lyno,nice\nparis,0,1M,1M", "1: unknown node `lyno`"),
        (
            ",paris,lyon\nparis,0,many",
            "2: the rate to `lyon`: `many` is not a number",
        ),
    ];
    for (file, cause) in cases {
        assert_says(&load_csv(file).unwrap_err().to_string(), cause);
    }
}

#[test]
fn a_path_has_many_spellings() {
    let paths = [
        "paris lyon nice",
        "paris->lyon->nice",
        "Paris; Lyon; Nice",
        "[paris, lyon, nice]",
        "['paris', 'lyon', 'nice']",
    ];
    for path in paths {
        let network = load_csv(format!("from,to,rate,path\nparis,nice,1M,\"{path}\""))
            .unwrap()
            .network;
        assert_eq!(
            network.flow_path(FlowId::new(0)).unwrap().len(),
            3,
            "{path}"
        );
    }
}

/// Long enough to be read in many chunks, with quotes and line breaks where it could be cut.
#[test]
fn a_long_file_keeps_its_order_and_its_line_numbers() {
    const ROWS: usize = 20_000;
    let mut file = String::from("from,to,rate,class,note\n");
    for row in 0..ROWS {
        let note = if row % 2 == 0 {
            "\"a \"\"b\"\"\nlyon,nice,1M,c0,\""
        } else {
            "19\" rack"
        };
        writeln!(file, "paris,lyon,{row}k,c{},{note}", row / 3000).unwrap();
    }
    let network = load_csv(&file).unwrap().network;
    assert!(
        rates(&network)
            .into_iter()
            .eq((0..ROWS).map(|row| row as f64 * 1e3))
    );
    for (row, flow) in network.flows().iter().enumerate() {
        assert_eq!(
            network.classes()[flow.class.index()].name,
            format!("c{}", row / 3000)
        );
    }
    assert_eq!(
        network.flow_name(FlowId::new(ROWS - 1)).to_string(),
        "paris->lyon#20000"
    );
    let said = load_csv(file + "paris,rome,1M").unwrap_err().to_string();
    assert_says(
        &said,
        &format!("flows.csv:{}: unknown node", 2 + ROWS * 3 / 2),
    );
}

#[test]
fn a_builder_takes_a_matrix_of_numbered_nodes_in_a_given_unit() {
    let mut builder = NetworkBuilder::new("numbered");
    for name in ["1", "2"] {
        builder.add_node(name, None).unwrap();
    }
    assert!(
        builder
            .add_flows_from_csv("1,2,1\n2,1,2", "list.csv", None)
            .is_err()
    );
    assert_eq!(
        builder.add_flows_from_csv(",1,2\n1,0,2\n2,1,0", "matrix.csv", Some("Gbps")),
        Ok(vec![])
    );
    assert_eq!(rates(&builder.build().unwrap()), [2e9, 1e9]);
}
