//! Gives each node a unique name, and coordinates where it has a place on Earth.

use std::borrow::Cow;

use flowplan_topology::{Coordinates, printable};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use crate::draft::{Draft, Node};
use crate::summary::{Section, Summary};

/// The text on one line, without control characters, and with its accents composed.
pub(crate) fn tidy(text: &str) -> String {
    let is_unprintable = |c: char| matches!(printable(c.encode_utf8(&mut [0; 4])), Cow::Owned(_));
    let words = text.split(|c: char| c.is_whitespace() || is_unprintable(c));
    words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
        .nfc()
        .collect()
}

/// Labels, with the id added to every one that repeats, so that none of them is picked by chance.
pub(super) fn names(nodes: &[Node], summary: &mut Summary) -> Vec<String> {
    let labels: Vec<String> = nodes.iter().map(|node| tidy(node.label())).collect();
    let mut uses = FxHashMap::<&str, usize>::default();
    for label in &labels {
        *uses.entry(label).or_default() += 1;
    }
    let mut made = FxHashSet::default();
    let mut name_of = |(index, (node, label)): (usize, (&Node, &String))| {
        if uses[label.as_str()] == 1 && !label.is_empty() {
            return label.clone();
        }
        let label = if label.is_empty() { "node" } else { label };
        let mut name = format!("{label}-{}", tidy(&node.id));
        while uses.contains_key(name.as_str()) || !made.insert(name.clone()) {
            name = format!("{name}-{index}");
        }
        summary.count(
            Section::Assumed,
            "nodes that share a label, named with their id too",
            &name,
        );
        name
    };
    nodes
        .iter()
        .zip(&labels)
        .enumerate()
        .map(&mut name_of)
        .collect()
}

pub(crate) fn coordinates(draft: &mut Draft) -> Vec<Option<Coordinates>> {
    let on_earth = |(lon, lat): (f64, f64)| lon.abs() <= 180.0 && lat.abs() <= 90.0;
    // Layout algorithms draw in the unit square.
    let in_unit_square = |(x, y): (f64, f64)| x.abs() <= 1.0 && y.abs() <= 1.0;
    let positions = || draft.nodes.iter().filter_map(|node| node.position);
    let drawing =
        !draft.in_degrees && (!positions().all(on_earth) || positions().all(in_unit_square));
    let place = |node: &Node| {
        let (lon, lat) = node.position?;
        if drawing {
            draft.summary.note(
                Section::LeftOut,
                "positions, which are a drawing's and not degrees",
            );
        } else if !on_earth((lon, lat)) {
            draft
                .summary
                .count(Section::LeftOut, "coordinates out of range", node.label());
        } else {
            return Some(Coordinates { lat, lon });
        }
        None
    };
    draft.nodes.iter().map(place).collect()
}
