//! Bad and hostile files.

use super::*;

#[track_caller]
fn assert_refused(text: &str, expected: &str) {
    assert_says(refusal(text, &Demands::Included), expected);
}

#[test]
fn a_missing_capacity_names_the_flag() {
    assert_refused(
        &sample("zoo.graphml"),
        "file:22: no capacity for 1 of 4 links",
    );
    assert_refused(&sample("sndlib.txt"), "--default-capacity");
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let cases = [
        ("", "file: the file is empty"),
        ("nodes: [a, b]", "the format is not recognised"),
        ("A,B,10G\nB,C,10G", "needs a header"),
        (",A,B\nA,0,5\nB,5,0", "this is a matrix"),
        (
            "version: 1\nlinks: [{from: a, to: b, capacity: 1G}]",
            "needs no import",
        ),
        ("<svg/>", "neither GraphML"),
        (
            "from,to,capacity\na,b,-5",
            "file:2: capacity: `-5` is negative",
        ),
        ("from,to,capacity\na,b,inf", "file:2: capacity:"),
        ("from,to,capacity\na,,5", "file:2: a node's name is empty"),
        (
            "from,to,capacity\na,b,2,5",
            "file:2: `5` stands in a column without a heading",
        ),
        (
            "from;to;capacity\na;b;1,234",
            "file:2: `1,234` is ambiguous",
        ),
        (
            "from,to,capacity,metric\na,b,5,1e12",
            "file:2: the metric is above",
        ),
        (
            "graph [\nnode [ id 1 ]\nnode [ id 1 ] ]",
            "file:3: the node `1` is listed twice",
        ),
        (
            "graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]",
            "file:2: there is no node `2`",
        ),
        (
            "{\"nodes\": [{\"id\": 1}], \"edges\": [\n{\"source\": 1}]}",
            "file:2: this entry has no `target`",
        ),
        (
            "NODES 2\nlabel x y\na 0 0\n",
            "file:1: NODES announces 2 rows, but 1 follow",
        ),
    ];
    for (text, expected) in cases {
        assert_refused(text, expected);
    }
}

#[test]
fn a_file_cut_short_is_never_read_as_a_smaller_network() {
    for name in ["zoo.graphml", "zoo.gml", "topohub.json", "sndlib.xml"] {
        let text = sample(name);
        for (cut, _) in text.trim_end().char_indices() {
            let outcome = import(&source(&text[..cut]), &Demands::Included, &options());
            assert!(outcome.is_err(), "{name} cut at {cut}");
        }
    }
}

#[test]
fn entities_neither_fetch_nor_expand() {
    let declarations = [
        r#"SYSTEM "Cargo.toml""#,
        r#""&b;&b;&b;&b;"><!ENTITY b "&a;&a;""#,
    ];
    for declaration in declarations {
        for graph in ["<graph>&a;</graph>", r#"<graph id="&a;"/>"#] {
            let text =
                format!("<!DOCTYPE graphml [<!ENTITY a {declaration}>]><graphml>{graph}</graphml>");
            assert_refused(&text, "entity");
        }
    }
    let with_dtd =
        sample("zoo.graphml").replace("?>", r#"?><!DOCTYPE graphml SYSTEM "absent.dtd">"#);
    assert_eq!(read(with_dtd).network.links().len(), 4);
}

#[test]
fn deep_nesting_is_refused() {
    for (start, level) in [("", "<a>"), ("{\"a\":", "["), ("graph [", "a [")] {
        assert_refused(
            &(start.to_owned() + &level.repeat(100_000)),
            "limit of 64 levels",
        );
    }
}

#[test]
fn gravity_refuses_too_many_pairs_before_making_them() {
    let chain: String = (0..2000)
        .map(|node| format!("n{node},n{},1G\n", node + 1))
        .collect();
    let gravity = Demands::Gravity(BitRate(1e9));
    assert_says(
        refusal(&format!("from,to,capacity\n{chain}"), &gravity),
        "4002000 flows",
    );
}

#[test]
fn escape_sequences_reach_neither_names_nor_messages() {
    let imported = read("from,to,\u{1b}[31mnote\n\u{1b}[2Ja,b\u{202e}c,x\n");
    assert_eq!(links(&imported), ["[2Ja>b c 1 Gbps 0 ms 1"]);
    assert!(!imported.summary.to_string().contains('\u{1b}'));
    assert!(!refusal("from,to,capacity\na,b,\u{1b}[2J", &Demands::Included).contains('\u{1b}'));
}
