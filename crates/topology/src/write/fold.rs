//! Folds the block style that serde_yaml writes into one line for each link, flow or queue.
//!
//! serde_yaml has no flow style, and follows YAML 1.2, under which a router called `NO` needs no
//! quotes. Readers of YAML 1.1, such as PyYAML, take that for `false`, so it gets them here.

use std::borrow::Cow;
use std::io::{self, Write};
use std::iter::Peekable;

const LINE_WIDTH: usize = 100;

/// A line, or the mark `-` or `:` that starts one, with everything indented under it.
struct Block<'a> {
    text: &'a str,
    children: Vec<Block<'a>>,
}

/// Writes a document that serde_yaml wrote.
pub(super) fn fold(yaml: &str, out: &mut impl Write) -> io::Result<()> {
    let mut lines = yaml.lines().flat_map(split_marks).peekable();
    (blocks(&mut lines, 0).iter()).try_for_each(|block| write_block(block, 0, out))
}

/// The parts of a line with their columns. A list may stand in its key's column, so `-` counts as
/// one column further in.
fn split_marks(line: &str) -> Vec<(usize, &str)> {
    let (mut parts, mut rest) = (Vec::new(), line.trim_start_matches(' '));
    loop {
        let column = line.len() - rest.len();
        let Some((mark @ ("-" | ":"), after)) = rest.split_once(' ') else {
            parts.push((column, rest));
            return parts;
        };
        parts.push((column + usize::from(mark == "-"), mark));
        rest = after;
    }
}

fn blocks<'a>(
    lines: &mut Peekable<impl Iterator<Item = (usize, &'a str)>>,
    from_column: usize,
) -> Vec<Block<'a>> {
    let mut found = Vec::new();
    while let Some((column, text)) = lines.next_if(|(column, _)| *column >= from_column) {
        let children = blocks(lines, column + 1);
        found.push(Block { text, children });
    }
    found
}

fn write_block(block: &Block, depth: usize, out: &mut impl Write) -> io::Result<()> {
    let (indent, children) = ("  ".repeat(depth), &block.children[..]);
    if block.text == "-" {
        return writeln!(out, "{indent}- {}", one_line(children));
    }
    let Some(key) = block.text.strip_suffix(':') else {
        return writeln!(out, "{indent}{}", entry(block));
    };
    let key = if key.is_empty() {
        key.into()
    } else {
        scalar(key)
    };
    let is_item = |child: &Block| child.text == "-";
    let is_name = |child: &Block| is_item(child) && is_scalar(&child.children);
    if children.iter().all(is_name) {
        let line = one_line(children);
        if line.len() < LINE_WIDTH {
            return writeln!(out, "{indent}{key}: {line}");
        }
    } else if depth > 0 && children.iter().all(|child| child.children.is_empty()) {
        return writeln!(out, "{indent}{key}: {}", one_line(children));
    }
    writeln!(out, "{indent}{key}:")?;
    (children.iter()).try_for_each(|child| write_block(child, depth + 1, out))
}

fn is_scalar(blocks: &[Block]) -> bool {
    matches!(blocks, [only] if only.children.is_empty() && pair(only.text).is_none())
}

/// The key and value of a line. Only a key that is a field's name has its value on the same line.
fn pair(text: &str) -> Option<(&str, &str)> {
    (text.split_once(": ")).filter(|_| text.starts_with(char::is_alphabetic))
}

fn one_line(blocks: &[Block]) -> String {
    let joined =
        |each: fn(&Block) -> String| blocks.iter().map(each).collect::<Vec<_>>().join(", ");
    match blocks {
        [only] if is_scalar(blocks) => scalar(only.text).into(),
        [Block { text: "-", .. }, ..] => format!("[{}]", joined(|item| one_line(&item.children))),
        _ => format!("{{{}}}", joined(entry)),
    }
}

fn entry(block: &Block) -> String {
    // A very long key stands after `?` on a line of its own.
    match (block.text.strip_prefix("? "), pair(block.text)) {
        (Some(key), _) => format!("? {}", scalar(key)),
        (_, Some((key, value))) => format!("{key}: {}", scalar(value)),
        _ => format!("{} {}", block.text, one_line(&block.children)),
    }
}

/// A scalar as it can stand between brackets.
fn scalar(written: &str) -> Cow<'_, str> {
    let single_quoted = written
        .strip_prefix('\'')
        .and_then(|rest| rest.strip_suffix('\''));
    let quoted = match single_quoted {
        Some(text) => serde_json::Value::from(text.replace("''", "'")).to_string(),
        None if written.starts_with('"') => written.into(),
        None if is_plain(written) => return written.into(),
        None => serde_json::Value::from(written).to_string(),
    };
    // The reader takes a bare no-break space for a plain one that was copied from a web page.
    quoted.replace('\u{a0}', "\\u00a0").into()
}

/// Whether every YAML reader takes it between brackets for what serde_yaml meant.
fn is_plain(text: &str) -> bool {
    const BOOLEANS_OF_YAML_1_1: [&str; 6] = ["yes", "no", "on", "off", "y", "n"];
    let holds_only = |marks: &str| {
        text.chars()
            .all(|c| c.is_alphanumeric() || marks.contains(c))
    };
    if text.starts_with(char::is_alphabetic) {
        holds_only(" _-./>()#+")
            && !text.contains(" -")
            && !(BOOLEANS_OF_YAML_1_1.iter()).any(|word| word.eq_ignore_ascii_case(text))
    } else {
        let is_quantity = text.starts_with(|c: char| c.is_ascii_digit())
            && text.ends_with(|c: char| c.is_alphabetic() || c == '%')
            && holds_only(".-%");
        is_quantity || text.parse::<f64>().is_ok() || matches!(text, "[]" | "{}")
    }
}
