//! Past a limit, the refusal is clear.

use std::fs::File;

use flowplan_topology::{limits, load};

use crate::{LINE, assert_says, errors, load_csv};

#[test]
fn deep_nesting_is_refused_even_through_aliases() {
    assert_says(
        &errors(&format!("nodes: {}{}", "[".repeat(40), "]".repeat(40))),
        "levels of nesting than the limit of 32",
    );
    assert_says(
        &errors(&format!("nodes: {}", "[".repeat(100_000))),
        "levels of nesting than the limit of 32",
    );
    let chain: String = (1..40)
        .map(|n| format!("x-{n}: &a{n} {{<<: *a{}}}\n", n - 1))
        .collect();
    assert_says(
        &errors(&format!("x-0: &a0 {{}}\n{chain}")),
        "levels of nesting",
    );
}

#[test]
fn an_alias_bomb_is_refused() {
    let levels: String = (1..12)
        .map(|n| format!("x-{n}: &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(9)))
        .collect();
    assert_says(
        &errors(&format!("x-0: &a0 ha\n{levels}")),
        "with aliases expanded",
    );
}

#[test]
fn a_huge_file_is_refused_unread() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("huge.yaml");
    File::create(&path)
        .unwrap()
        .set_len(limits::NETWORK_FILE_BYTES + 1)
        .unwrap();
    assert_says(
        &load(path).unwrap_err().to_string(),
        "larger than the limit of 128 MB",
    );
}

#[test]
fn too_many_of_anything_is_one_error() {
    let rows: String = (0..2 * limits::CLASSES)
        .map(|class| format!("paris,lyon,1M,c{class}\n"))
        .collect();
    let error = load_csv(format!("from,to,rate,class\n{rows}")).unwrap_err();
    assert_says(
        &error.to_string(),
        "flows.csv:1002: there are more classes than the limit of 1000",
    );
    assert_eq!(error.errors.len(), 1);
    let long_row = format!("from,to,rate\nparis,lyon,{}", "9".repeat(2_100_000));
    assert_says(
        &load_csv(long_row).unwrap_err().to_string(),
        "flows.csv:2: the row is longer",
    );
    assert!(errors(&format!("{LINE}name: {}", "x".repeat(5000))).len() < 200);
}

#[test]
fn reading_stops_after_a_hundred_errors() {
    let error = load_csv(format!(
        "from,to,rate\n{}",
        "paris,rome,1M\n".repeat(50_000)
    ))
    .unwrap_err();
    assert!(error.truncated);
    assert!(
        error
            .errors
            .iter()
            .map(|error| error.line.unwrap())
            .eq(2..102)
    );
}

#[test]
fn a_file_of_several_megabytes_is_read_whole_and_in_order() {
    let bytes = (0..=250).collect::<Vec<u8>>().repeat(20_000);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &bytes).unwrap();
    let read = |limit| flowplan_topology::read_bytes(file.path(), limit);
    assert!(read(bytes.len() as u64).unwrap() == bytes);
    assert!(read(bytes.len() as u64 - 1).is_err());
}
