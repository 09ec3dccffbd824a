//! The units that a file declares for all of its numbers.

use flowplan_topology::sheet::{Heading, StatedUnits, TOP_ROWS, Term};

use crate::syntax::Element;

const PROSE: [&str; 6] = [
    "comment",
    "comments",
    "desc",
    "description",
    "note",
    "notes",
];

/// Adds what an attribute of the whole graph says, such as `capacity_unit` or a description.
pub(super) fn add(stated: &mut StatedUnits, name: &str, value: &Element) {
    let heading = Heading::parse(name);
    match heading.unit_of() {
        Some(figure) if !value.text.trim().is_empty() => {
            stated.declare(value.line as u32, &figure.name, value.text.trim())
        }
        Some(_) => {
            for item in &value.children {
                stated.declare(item.line as u32, &item.name, item.text.trim());
            }
        }
        None if PROSE.contains(&&*heading.name) => stated.add(value.line as u32, &value.text),
        // Such as `latency_type: rtt`.
        None if heading.has(Term::Delay) => stated.add(value.line as u32, &value.text),
        None => {}
    }
}

/// The same for every key of a GML or JSON element but its lists of nodes and edges.
pub(super) fn add_all(stated: &mut StatedUnits, graph: &Element) {
    let is_member = |name: &str| {
        ["node", "edge"]
            .iter()
            .any(|member| member.eq_ignore_ascii_case(name))
    };
    for child in graph
        .children
        .iter()
        .filter(|child| !is_member(&child.name))
        .take(TOP_ROWS)
    {
        add(stated, &child.name, child);
    }
}

/// Adds what the comments at the top of a file say.
pub(super) fn add_comments(stated: &mut StatedUnits, text: &str) {
    for (line, text) in (1..).zip(text.lines().map(str::trim)).take(TOP_ROWS) {
        if ["#", "<!--", "//"]
            .iter()
            .any(|mark| text.starts_with(mark))
        {
            stated.add(line, text);
        }
    }
}
