//! From untrusted text to the terminal.

use std::borrow::Cow;
use std::io::{self, Write};

use unicode_normalization::UnicodeNormalization;

/// Control characters, line separators, and the overrides that reverse the direction of text.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with its control characters spelt out, so that a terminal does not act on them.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let mut shown = String::new();
    for c in text.chars() {
        if is_unprintable(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown.into()
}

/// Writes any text as comment lines of a network file.
pub fn write_comment(comment: &str, mut out: impl Write) -> io::Result<()> {
    // A comment may quote another file, and YAML forbids these even there.
    let comment = comment.replace(['\u{feff}', '\u{fffe}', '\u{ffff}'], "");
    (comment.lines()).try_for_each(|line| writeln!(out, "# {}", printable(line)))
}

/// The text in backticks for a message, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("`{}...`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

/// What is equal for the ways in which people type one name: in any letter case, spacing or width.
#[doc(hidden)]
pub fn folded(name: &str) -> String {
    let words: Vec<_> = name.split_whitespace().collect();
    match words.join(" ") {
        ascii if ascii.is_ascii() => ascii.to_ascii_lowercase(),
        other => other.nfkc().collect::<String>().to_lowercase(),
    }
}
