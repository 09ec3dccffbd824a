//! The rows of a sheet.

use std::borrow::Cow;
use std::io::{Read, Take};

use super::{Heading, Sheet, find_ends};
use crate::{Bytes, Invalid, limits};

/// A row of a sheet.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// Where it starts, counted from 1.
    pub line: u32,
    record: csv::StringRecord,
    /// The cells that hold anything, from left to right.
    filled: Vec<Span>,
    /// How many cells it has, empty ones too.
    pub(super) width: usize,
    /// The offset and the line of what follows it.
    pub(super) end: (usize, u32),
}

/// A cell's column, and its place in the text of its row.
#[derive(Clone, Copy, Debug, Default)]
struct Span {
    column: u32,
    start: u32,
    end: u32,
}

impl Row {
    /// Its cells, trimmed.
    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.width).map(|column| self.cell(column))
    }

    /// The cell in this column, trimmed; empty past the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        let found = self
            .filled
            .binary_search_by_key(&column, |span| span.column as usize);
        found.map_or("", |place| self.text_of(self.filled[place]))
    }

    /// The cells of these columns, with a space between them.
    pub fn joined(&self, columns: &[usize]) -> Cow<'_, str> {
        match *columns {
            [only] => self.cell(only).into(),
            _ => {
                let cells: Vec<_> = columns.iter().map(|&column| self.cell(column)).collect();
                cells.join(" ").trim().to_owned().into()
            }
        }
    }

    /// The cells that hold anything, with their columns.
    #[inline]
    pub fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        self.filled
            .iter()
            .map(|&span| (span.column as usize, self.text_of(span)))
    }

    #[inline]
    fn text_of(&self, span: Span) -> &str {
        &self.record.as_slice()[span.start as usize..span.end as usize]
    }

    /// Its cells as headings, as far as a list may have columns.
    pub fn headings(&self) -> Vec<Heading> {
        Heading::parse_all(self.cells().take(limits::COLUMNS))
    }

    /// Whether it is a header with a column for each end of a flow or a link.
    pub fn names_both_ends(&self) -> bool {
        let headings = self.headings();
        let is_clear = |column: usize| headings[column].end().is_none_or(|end| !end.is_weak);
        find_ends(&headings).is_some_and(|ends| ends.into_iter().all(is_clear))
    }

    /// Whether it is a comment, or prose in its first cells with no figure beside it.
    pub fn is_remark(&self) -> bool {
        let mut cells = self.filled().map(|(_, cell)| cell);
        let first = cells.next().unwrap_or_default();
        let is_prose = |cell: &str| cell.split_whitespace().count() > 2 || cell.contains(':');
        first.starts_with("# ")
            || (first.starts_with('#') || is_prose(first)) && cells.all(is_prose)
    }

    /// Finds the cells of a record that has just been read.
    #[inline]
    fn index(&mut self) {
        self.filled.clear();
        self.width = self.record.len();
        let text = self.record.as_slice().as_ptr().addr();
        for (column, cell) in (0..).zip(self.record.iter().map(clean)) {
            if !cell.is_empty() {
                let start = (cell.as_ptr().addr() - text) as u32;
                let end = start + cell.len() as u32;
                self.filled.push(Span { column, start, end });
            }
        }
    }
}

/// What a spreadsheet takes for a formula, and `#`, which starts a comment.
fn needs_protection(text: &str) -> bool {
    text.trim_start_matches('\'')
        .starts_with(['=', '+', '-', '@', '#'])
}

/// The cell that reads back as this text, and that a spreadsheet leaves as text.
pub fn protect(text: &str) -> Cow<'_, str> {
    if needs_protection(text) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

#[inline]
fn clean(cell: &str) -> &str {
    match cell.as_bytes() {
        [] | [b'0'..=b'z'] | [b'0'..=b'z', .., b'0'..=b'z'] => cell,
        _ => {
            let text = cell.trim();
            // The CSV reader sees no quotes in a cell that starts with a space.
            let inner = text
                .strip_prefix('"')
                .and_then(|text| text.strip_suffix('"'));
            let text = inner
                .filter(|_| cell.starts_with(' '))
                .map_or(text, str::trim);
            text.strip_prefix('\'')
                .filter(|rest| needs_protection(rest))
                .unwrap_or(text)
        }
    }
}

/// The rows of a sheet. An error comes with its line, and nothing follows it.
#[derive(Debug)]
pub struct Rows<'a> {
    sheet: Sheet<'a>,
    /// The offset and the line of the next row.
    next: (usize, u32),
    reader: csv::Reader<Take<&'a [u8]>>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(sheet: Sheet<'a>) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder
            .delimiter(sheet.separator)
            .has_headers(false)
            .flexible(true);
        Self {
            sheet,
            next: (0, sheet.first_line),
            reader: builder.from_reader(sheet.text.as_bytes().take(0)),
        }
    }

    /// Reads the next row into `row`, whose memory is used again; false at the end.
    #[inline]
    pub fn read(&mut self, row: &mut Row) -> Result<bool, (u32, Invalid)> {
        while self.next.0 < self.sheet.text.len() {
            if let Err(invalid) = self.read_record(row) {
                self.next.0 = self.sheet.text.len();
                *row = Row {
                    line: row.line,
                    ..Row::default()
                };
                return Err((row.line, invalid));
            }
            if !row.filled.is_empty() {
                row.end = self.next;
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline]
    fn read_record(&mut self, row: &mut Row) -> Result<(), Invalid> {
        let text = self.sheet.text.as_bytes();
        self.reader.get_mut().set_limit(limits::ROW_BYTES);
        let found = self.reader.read_record(&mut row.record);
        let position = self.reader.position();
        let raw = text
            .get(self.next.0..position.byte() as usize)
            .unwrap_or_default();
        let blank = raw.iter().take_while(|byte| matches!(byte, b'\r' | b'\n'));
        row.line = self.next.1 + blank.filter(|&&byte| byte == b'\n').count() as u32;
        if self.reader.get_ref().limit() == 0 {
            return Err(Invalid::new(format!(
                "the row is longer than the limit of {}",
                Bytes(limits::ROW_BYTES as f64)
            )));
        }
        let found = found.map_err(|error| Invalid::new(error.to_string()))?;
        let end = if found {
            self.next.0 + raw.len()
        } else {
            text.len()
        };
        let swallows_lines = |last: &str| last.trim_end().contains('\n');
        if end == text.len()
            && row.record.iter().next_back().is_some_and(swallows_lines)
            && memchr::memchr_iter(b'"', raw).count() % 2 == 1
        {
            return Err(Invalid::new("a quote is never closed"));
        }
        row.index();
        self.next = (end, self.sheet.first_line + position.line() as u32 - 1);
        Ok(())
    }
}

impl Iterator for Rows<'_> {
    type Item = Result<Row, (u32, Invalid)>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut row = Row::default();
        self.read(&mut row)
            .map(|found| found.then_some(row))
            .transpose()
    }
}
