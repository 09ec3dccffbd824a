//! SNDlib's native format: sections in parentheses, with an entry on each line.

use super::{Entry, Instance};
use crate::draft::{Draft, Node};
use crate::error::Fault;
use crate::formats::content_lines;
use crate::quantity::number;
use crate::summary::Section;

/// More than any entry needs to have read; a link's modules may go on after them.
const TOKENS_READ: usize = 16;

pub(crate) fn recognises(text: &str) -> bool {
    content_lines(text).next().is_some_and(|(_, line)| {
        line.to_lowercase().starts_with("?sndlib")
            || matches!(
                tokens(without_comment(line))[..],
                ["META" | "NODES" | "DEMANDS", "("]
            )
    })
}

fn without_comment(line: &str) -> &str {
    let is_comment = |&(at, _): &(usize, &str)| {
        line[..at].ends_with(|c: char| c.is_whitespace() || "()".contains(c))
    };
    line.match_indices('#')
        .find(is_comment)
        .map_or(line, |(at, _)| &line[..at])
}

/// Words, and each parenthesis alone.
fn tokens(line: &str) -> Vec<&str> {
    let pieces = line
        .split_whitespace()
        .flat_map(|word| word.split_inclusive(['(', ')']));
    let tokens = pieces.flat_map(|piece| {
        let (word, parenthesis) = piece.split_at(piece.trim_end_matches(['(', ')']).len());
        [word, parenthesis]
    });
    tokens
        .filter(|token| !token.is_empty())
        .take(TOKENS_READ)
        .collect()
}

pub(crate) fn read(text: &str) -> Result<Draft, Fault> {
    let mut instance = Instance::default();
    let mut lines = content_lines(text)
        .filter(|(_, line)| !line.starts_with('?'))
        .map(|(number, line)| (number, without_comment(line)));
    while let Some((start, title)) = lines.next() {
        let section = match tokens(title)[..] {
            [_, "(", ")"] => continue,
            [section, "("] => section.to_uppercase(),
            _ => {
                return Err(Fault::at(
                    start,
                    "expected a section of a network, such as `NODES (`",
                ));
            }
        };
        let mut depth = 1;
        loop {
            let (line, entry) = lines.next().ok_or_else(|| {
                Fault::at(
                    start,
                    format!("{section} is never closed; is the file cut short?"),
                )
            })?;
            if depth == 1 && entry.trim() == ")" {
                break;
            }
            // Deeper lines go on with a link's modules or a demand's paths.
            if depth == 1 {
                read_entry(&mut instance, &section, entry, line)?;
            }
            depth += entry.matches('(').count();
            depth = depth.saturating_sub(entry.matches(')').count());
            if depth > 1
                && ["NODES", "LINKS", "DEMANDS"].contains(&&*section)
                && is_entry(lines.clone().next())
            {
                return Err(Fault::at(line, "a `(` is not closed"));
            }
            if depth == 0 {
                break;
            }
        }
    }
    Ok(instance.draft)
}

/// Whether a line opens a list, which the lines that go on with a link's modules do not.
fn is_entry(line: Option<(usize, &str)>) -> bool {
    line.is_some_and(|(_, text)| text.contains('('))
}

fn read_entry(
    instance: &mut Instance,
    section: &str,
    text: &str,
    line: usize,
) -> Result<(), Fault> {
    let entry = |id: &str, source, target| Entry {
        line,
        id: Some(id.to_owned()),
        source,
        target,
    };
    let expected = |form: &str| {
        Err(Fault::at(
            line,
            format!("an entry of {section} is `{form}`"),
        ))
    };
    match (section, &tokens(text)[..]) {
        ("META", _) => {
            if let Some((key, unit)) = text.split_once('=')
                && key.trim().eq_ignore_ascii_case("unit")
                && !unit.trim().is_empty()
            {
                instance.set_unit(unit.trim(), line);
            }
        }
        ("NODES", &[id] | &[id, "(", ")", ..]) => {
            instance.draft.add_node(Node::new(id), line)?;
        }
        ("NODES", &[id, "(", x, y, ")", ..]) => {
            let position = Some((number("longitude", x, line)?, number("latitude", y, line)?));
            instance.draft.add_node(
                Node {
                    position,
                    ..Node::new(id)
                },
                line,
            )?;
        }
        ("NODES", _) => return expected("id ( longitude latitude )"),
        ("LINKS", &[id, "(", source, target, ")", installed, ..]) => {
            instance.add_link(entry(id, source, target), Some(installed))?;
        }
        ("LINKS", _) => {
            return expected("id ( source target ) capacity cost cost cost ( modules )");
        }
        ("DEMANDS", &[id, "(", source, target, ")", routing_unit, value, hops, ..]) => {
            instance.add_demand(entry(id, source, target), routing_unit, value)?;
            if !hops.eq_ignore_ascii_case("UNLIMITED") {
                instance.leave_out_routing_rules();
            }
        }
        ("DEMANDS", _) => {
            return expected("id ( source target ) routing_unit value max_path_length");
        }
        ("ADMISSIBLE_PATHS", _) => instance.leave_out_routing_rules(),
        _ => instance
            .draft
            .summary
            .list(Section::LeftOut, "sections", section),
    }
    Ok(())
}
