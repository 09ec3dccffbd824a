use serde_json::{Value, json};

use super::*;

struct Sample<'a> {
    name: &'a str,
    loss: f64,
}

record!(Sample<'_>, |row| {
    name: row.name,
    loss: row.loss,
    tags: List([row.name, "b"]),
});

fn csv_of(count: usize, row: impl Fn(usize) -> Sample<'static> + Sync) -> String {
    let mut out = Vec::new();
    Sink::Csv(&mut out).rows(count, row).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn json_keeps_any_name_and_holds_no_nan() {
    let names = ["plain", "a\"b\\c", "\x1b[2J\u{9b}\n", "=1", "Zürich"];
    let mut out = Vec::new();
    let mut document = JsonDocument::begin(&mut out).unwrap();
    let sample = |index: usize| Sample {
        name: names[index],
        loss: f64::NAN,
    };
    document.rows("rows", names.len(), sample).unwrap();
    document.rows("none", 0, sample).unwrap();
    document.end().unwrap();

    let rows = names.map(|name| json!({"name": name, "loss": null, "tags": [name, "b"]}));
    let parsed: Value = serde_json::from_slice(&out).unwrap();
    assert_eq!(parsed, json!({"schema": 1, "rows": rows, "none": []}));
    assert!(!String::from_utf8(out).unwrap().contains(['\x1b', '\u{9b}']));
}

#[test]
fn csv_quotes_separators_and_disarms_formulas() {
    let name = "=A1,\"x\"";
    assert_eq!(
        csv_of(1, |_| Sample { name, loss: 0.5 }),
        "name,loss,tags\n\"'=A1,\"\"x\"\"\",0.5,\"'=A1,\"\"x\"\";b\"\n"
    );
    assert_eq!(csv_of(0, |_| unreachable!()), "name,loss,tags\n");
}

#[test]
fn rows_stay_in_order_on_any_number_of_threads() {
    const ROWS: usize = 30_001;
    let expected: String = (0..ROWS).map(|n| format!("a,{n}.0,\"a;b\"\n")).collect();
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        let sample = |index| Sample {
            name: "a",
            loss: index as f64,
        };
        let csv = pool.build().unwrap().install(|| csv_of(ROWS, sample));
        assert!(csv.strip_prefix("name,loss,tags\n") == Some(&expected));
    }
}

#[test]
fn an_item_that_holds_the_separator_is_quoted() {
    let csv = csv_of(1, |_| Sample {
        name: "b;c",
        loss: 0.0,
    });
    assert_eq!(csv, "name,loss,tags\n\"b;c\",0.0,\"\"\"b;c\"\";b\"\n");
}

#[test]
fn columns_hold_every_row_and_have_their_types_without_any() {
    use crate::columns::{Table, Values};

    for count in [0, 40_000] {
        let names = ["even", "ödd"];
        let sample = |index: usize| Sample {
            name: names[index % 2],
            loss: if index == 1 { f64::NAN } else { index as f64 },
        };
        let parts = parts(|sink| sink.rows(count, sample), |part| part).unwrap();
        let table = parts.into_iter().reduce(Table::joined).unwrap();
        let columns = ["name", "loss", "tags"].map(|name| table.column(name).unwrap());
        let [
            Values::Texts(texts),
            Values::Numbers(numbers),
            Values::Lists(lists),
        ] = columns
        else {
            panic!("{columns:?}");
        };
        assert!(
            texts
                .iter()
                .eq((0..count).map(|index| Some(names[index % 2])))
        );
        assert!(
            (numbers.iter().copied())
                .eq((0..count).map(|index| (index != 1).then_some(index as f64)))
        );
        assert!(
            lists
                .iter()
                .map(Vec::from_iter)
                .eq((0..count).map(|index| vec![names[index % 2], "b"]))
        );
    }
}
