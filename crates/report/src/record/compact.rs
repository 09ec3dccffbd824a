//! The JSON inside an HTML page, where every byte counts.

use super::encoder::Syntax;
use super::{Encoder, Field, Record};

/// Six digits: twice what a page shows.
pub(super) fn number(value: f64, out: &mut String) {
    let rounded = format!("{value:.5e}");
    match rounded.parse::<f64>() {
        Ok(short) if short.is_finite() => {
            let plain = short.to_string();
            out.push_str(std::cmp::min_by_key(&plain, &format!("{short:e}"), |s| {
                s.len()
            }));
        }
        _ => out.push_str("null"),
    }
}

/// JSON that is encoded already.
#[derive(Clone, Debug)]
pub(crate) struct Encoded(pub String);

impl Field for &Encoded {
    fn encode(self, encoder: &mut Encoder) {
        encoder.text.push_str(&self.0);
    }
}

/// An object, built one member at a time.
#[derive(Debug)]
pub(crate) struct Members(Encoder);

impl Members {
    pub fn new() -> Self {
        Self(Encoder::new(Syntax::Compact))
    }

    pub fn with(mut self, key: &'static str, value: impl Field) -> Self {
        let separator = if self.0.text.is_empty() { "" } else { "," };
        self.0.text.extend([separator, "\"", key, "\":"]);
        value.encode(&mut self.0);
        self
    }

    pub fn end(self) -> Encoded {
        Encoded(format!("{{{}}}", self.0.text))
    }
}

/// Rows of one kind, with their column names written once; the page's script expands them.
#[derive(Debug)]
pub(crate) struct Rows {
    columns: Vec<&'static str>,
    rows: Encoder,
}

impl Rows {
    pub fn new() -> Self {
        Self {
            columns: Vec::new(),
            rows: Encoder::new(Syntax::Compact),
        }
    }

    pub fn of<R: Record>(rows: impl IntoIterator<Item = R>) -> Self {
        let mut all = Self::new();
        rows.into_iter().for_each(|row| all.push(&row));
        all
    }

    pub fn push<R: Record>(&mut self, row: &R) {
        if self.columns.is_empty() {
            self.columns
                .extend(super::columns_of::<R>().iter().map(|column| column.name));
        } else {
            self.rows.text.push(',');
        }
        self.rows.record(row);
    }

    pub fn bytes(&self) -> usize {
        self.rows.text.len()
    }
}

impl Field for Rows {
    fn encode(self, encoder: &mut Encoder) {
        encoder.text.push_str("{\"columns\":");
        super::List(self.columns).encode(encoder);
        (encoder.text).extend([",\"rows\":[", &self.rows.text, "]}"]);
    }
}
