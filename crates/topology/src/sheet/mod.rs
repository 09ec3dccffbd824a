//! Tables as spreadsheets save them: any separator, any decimal mark, headings with units.
//!
//! This is shared with the importers, and is no part of the supported API.

mod aggregates;
mod ends;
mod heading;
mod numbers;
mod rows;
mod stated;
mod status;
mod terms;
mod times;

use std::borrow::Cow;

pub use self::aggregates::labels_total;
pub(crate) use self::aggregates::{is_total, labels_statistic};
pub use self::ends::{End, find_ends};
pub(crate) use self::heading::key_for_synonym;
pub use self::heading::{Heading, Way, looks_like_time};
pub use self::numbers::Numbers;
pub use self::rows::{Row, Rows, protect};
pub use self::stated::{Stated, StatedUnits, Statement};
pub use self::status::{Codes, Status, StatusColumn, is_tick, truth};
pub use self::terms::{Side, Term};
pub(crate) use self::times::parse_stamp;
pub use self::times::{Times, time_columns};
use crate::limits;
pub use crate::units::{Dimension, line_rate, parse_length};

/// How many rows may stand above the header.
pub const TOP_ROWS: usize = 50;

/// A run of whole rows, and their separator.
#[derive(Clone, Copy, Debug)]
pub struct Sheet<'a> {
    text: &'a str,
    first_line: u32,
    separator: u8,
}

/// The text with line feeds, where old Mac software ended its lines with carriage returns alone.
pub fn with_line_feeds(text: &str) -> Cow<'_, str> {
    if text.contains('\n') {
        text.into()
    } else {
        text.replace('\r', "\n").into()
    }
}

impl<'a> Sheet<'a> {
    /// Finds the separator: the one that a `sep=` line names, else the one that gives a header with
    /// `from` and `to`, else the one that splits the first rows most evenly.
    pub fn new(text: &'a str) -> Self {
        let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
        if let [b's', b'e', b'p', b'=', separator] = *first.trim_matches(['"', '\r']).as_bytes() {
            return Self {
                text: rest,
                first_line: 2,
                separator,
            };
        }
        let sheet = |separator| Self {
            text,
            first_line: 1,
            separator,
        };
        // The last of equals wins, and a comma is the likeliest to be part of a number or a title.
        let used = b",|;\t".iter().filter(|separator| {
            text.as_bytes()
                .iter()
                .take(1 << 16)
                .any(|byte| byte == *separator)
        });
        used.map(|&separator| sheet(separator))
            .max_by_key(|sheet| sheet.fitness())
            .unwrap_or(sheet(b','))
    }

    fn fitness(self) -> (bool, usize, usize) {
        let (mut has_header, mut widths) = (false, Vec::new());
        for row in self.rows().map_while(Result::ok).take(TOP_ROWS) {
            has_header = has_header || row.names_both_ends();
            widths.extend(Some(row.width).filter(|&width| width > 1));
        }
        let rows_of = |width| widths.iter().filter(|&other| other == width).count();
        (
            has_header,
            widths.iter().map(rows_of).max().unwrap_or(0),
            widths.len(),
        )
    }

    /// The rows that hold anything.
    pub fn rows(self) -> Rows<'a> {
        Rows::new(self)
    }

    /// What follows one of its rows.
    pub fn below(self, row: &Row) -> Self {
        Self {
            text: self.text.get(row.end.0..).unwrap_or_default(),
            first_line: row.end.1,
            ..self
        }
    }

    /// The comments and lone cells among its first and last rows, where footnotes stand.
    pub fn remarks(self) -> Vec<Row> {
        const LINES: usize = 10;
        let mut ends = memchr::memrchr_iter(b'\n', self.text.trim_end().as_bytes());
        let start = ends.nth(LINES).map_or(0, |end| end + 1);
        let (head, text) = self.text.split_at(start);
        let first_line = self.first_line + count(b'\n', head) as u32;
        let last = Self {
            text,
            first_line,
            ..self
        }
        .rows();
        let first = Self { text: head, ..self }.rows().take(LINES);
        let rows = first
            .map_while(Result::ok)
            .chain(last.map_while(Result::ok));
        rows.filter(Row::is_remark).collect()
    }

    /// More rows of the same file, which start at this line.
    pub(crate) fn continued<'b>(self, text: &'b str, first_line: u32) -> Sheet<'b> {
        Sheet {
            text,
            first_line,
            separator: self.separator,
        }
    }

    /// The same rows in runs of about `bytes`, to be read in parallel.
    pub(crate) fn chunks(mut self, bytes: usize) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let (text, rest) = self.text.split_at(self.row_boundary(bytes));
            let chunk = Self { text, ..self };
            self.text = rest;
            self.first_line += count(b'\n', text) as u32;
            (!text.is_empty()).then_some(chunk)
        })
    }

    /// The start of a row at or after this offset.
    fn row_boundary(self, offset: usize) -> usize {
        let bytes = self.text.as_bytes();
        let line_end = |from: usize| {
            let found = bytes
                .get(from..)
                .and_then(|rest| memchr::memchr(b'\n', rest));
            found.map_or(bytes.len(), |at| from + at + 1)
        };
        // A line feed ends a row unless it is inside quotes. As in the CSV reader, a quote opens
        // only at the start of a cell, or at once after a closing one.
        let (mut end, mut at, mut closed_at) = (line_end(offset), 0, None);
        while let Some(found) = memchr::memchr(b'"', &bytes[at..end]) {
            let quote = at + found;
            at = quote + 1;
            if quote == 0
                || [self.separator, b'\n', b'\r'].contains(&bytes[quote - 1])
                || closed_at == Some(quote - 1)
            {
                let Some(length) = memchr::memchr(b'"', &bytes[at..]) else {
                    return bytes.len();
                };
                closed_at = Some(at + length);
                at += length + 1;
                if at >= end {
                    end = line_end(at);
                }
            }
        }
        end
    }

    /// An upper bound on its rows, close unless cells hold line breaks.
    pub(crate) fn max_rows(self) -> usize {
        match count(b'\n', self.text) + 1 {
            lines @ ..=limits::FLOWS => lines,
            _ => self
                .text
                .lines()
                .filter(|line| line.contains(char::is_alphanumeric))
                .count(),
        }
    }
}

fn count(byte: u8, text: &str) -> usize {
    memchr::memchr_iter(byte, text.as_bytes()).count()
}
