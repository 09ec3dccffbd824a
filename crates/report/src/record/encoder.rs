//! The bytes of JSON and CSV values.

use std::fmt::Write;

use super::{Cells, Field, Record};
use crate::safe;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Syntax {
    Json,
    Csv,
    /// JSON for the inside of a page: rows are arrays, numbers are short, and `<` is escaped.
    Compact,
}

/// A buffer that rows are written to, in JSON or CSV.
#[derive(Debug)]
pub struct Encoder {
    pub(super) syntax: Syntax,
    pub(super) text: String,
}

/// The bytes that need no escape or quote in either syntax.
const PLAIN: [bool; 256] = {
    let mut plain = [false; 256];
    let mut byte = b' ';
    while byte <= b'~' {
        plain[byte as usize] = !matches!(byte, b'"' | b'\\' | b',' | b';' | b'<');
        byte += 1;
    }
    plain
};

impl Encoder {
    pub(super) fn new(syntax: Syntax) -> Self {
        Self {
            syntax,
            text: String::new(),
        }
    }

    #[inline(always)]
    pub(super) fn json_only(&mut self, text: &'static str) {
        if self.syntax != Syntax::Csv {
            self.text.push_str(text);
        }
    }

    #[inline]
    pub(super) fn record(&mut self, record: &impl Record) {
        let compact = self.syntax == Syntax::Compact;
        self.json_only(if compact { "[" } else { "{" });
        record.write(self);
        self.text.pop(); // The last column's comma.
        self.json_only(if compact { "]" } else { "}" });
    }

    /// Writes a string that `write` appends raw. Nearly every name is plain, and stays in place.
    #[inline]
    pub(super) fn string(&mut self, write: impl FnOnce(&mut String)) {
        self.json_only("\"");
        let start = self.text.len();
        write(&mut self.text);
        let raw = &self.text.as_bytes()[start..];
        let plain = raw.iter().fold(true, |all, &b| all & PLAIN[usize::from(b)]);
        if !plain || matches!(raw, [b'=' | b'+' | b'-' | b'@' | b' ', ..]) {
            self.escape_from(start);
        }
        self.json_only("\"");
    }

    fn escape_from(&mut self, start: usize) {
        let raw = &self.text[start..];
        let special = |c| matches!(c, '"' | '\\' | ',' | ';' | '<') || safe::is_active(c);
        if !raw.contains(special) && !safe::is_formula(raw) {
            return;
        }
        let raw = self.text.split_off(start);
        match self.syntax {
            Syntax::Json | Syntax::Compact => escape_json(&raw, &mut self.text),
            Syntax::Csv => quote_csv(&raw, &mut self.text),
        }
    }
}

impl Cells for Encoder {
    #[inline(always)]
    fn cell(&mut self, name: &'static str, value: impl Field) {
        if self.syntax == Syntax::Json {
            self.text.push('"');
            self.text.push_str(name);
            self.text.push_str("\":");
        }
        value.encode(self);
        self.text.push(',');
    }
}

/// RFC 8259, section 7. Without a `<`, no name can end the script element that holds it.
fn escape_json(raw: &str, out: &mut String) {
    for character in raw.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            _ if character == '<' || safe::is_active(character) => {
                let _infallible = write!(out, "\\u{:04x}", u32::from(character));
            }
            _ => out.push(character),
        }
    }
}

/// RFC 4180, section 2. The apostrophe makes a spreadsheet read a formula as text.
fn quote_csv(raw: &str, out: &mut String) {
    out.push('"');
    if safe::is_formula(raw) {
        out.push('\'');
    }
    out.push_str(&safe::line(raw).replace('"', "\"\""));
    out.push('"');
}
