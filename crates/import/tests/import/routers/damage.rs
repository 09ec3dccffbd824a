//! The samples' lines are dropped, cut short, and given extreme numbers, one at a time.

use super::*;

fn damaged(line: &str) -> Vec<String> {
    let cuts = line.match_indices(' ').map(|(end, _)| &line[..end]);
    let cuts = cuts.filter(|cut| !cut.ends_with(' ')).map(String::from);
    let with = |number: &str| {
        let is_number = |word: &str| word.trim_end_matches(';').parse::<f64>().is_ok();
        let end = |word: &str| if word.ends_with(';') { ";" } else { "" };
        let word = |word: &str| {
            if is_number(word) {
                format!("{number}{}", end(word))
            } else {
                word.into()
            }
        };
        line.split(' ').map(word).collect::<Vec<String>>().join(" ")
    };
    let extremes = ["0", "4294967295", "1e-300", "nan", "\u{e9}"].map(with);
    let changed = extremes.into_iter().filter(|changed| changed != line);
    cuts.chain(changed).chain([String::new()]).collect()
}

#[test]
fn no_damage_causes_a_panic_a_leak_or_a_file_that_does_not_load() {
    let mut imported = 0;
    for name in [
        "ios.cfg",
        "ios-xr.cfg",
        "junos.conf",
        "frr.conf",
        "isis.txt",
        "ospf.txt",
    ] {
        let text = file(name).1;
        let others = VENDORS.into_iter().filter(|other| *other != name).map(file);
        let others: Vec<_> = others.take(1).collect();
        let lines: Vec<_> = text.lines().collect();
        // Without its opening line, a banner's text is a statement like any other.
        for at in (0..lines.len()).filter(|&at| !lines[at].starts_with("banner")) {
            // A third of the ways for each line, and another third for the next, keeps it quick.
            for line in damaged(lines[at]).into_iter().skip(at % 3).step_by(3) {
                let text = [&lines[..at], &[&*line], &lines[at + 1..]]
                    .concat()
                    .join("\n");
                let files = [&others[..], &[(name.into(), text)]].concat();
                match try_import(&files) {
                    Ok(read) => imported += checked(read).network.nodes().len().min(1),
                    Err(error) => assert!(!error.contains("SECRET"), "{error}"),
                }
            }
        }
    }
    assert!(imported > 200, "{imported}");
}
