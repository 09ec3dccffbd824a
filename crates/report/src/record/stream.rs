//! Whole files of rows, formatted in parallel and written in order, in bounded memory.

use std::io::{self, Write};

use rayon::prelude::*;

use super::encoder::Syntax;
use super::{Encoder, Field, Record, columns_of};
use crate::columns::Table;

/// The version of the JSON documents; it rises only if a field changes its meaning.
const SCHEMA: usize = 1;

/// Few enough that a chunk is still in the cache when it is written.
const ROWS_PER_CHUNK: usize = 512;
const CHUNKS_PER_THREAD: usize = 8;

/// Enough that joining the parts of a table costs little beside making them.
const ROWS_PER_PART: usize = 16_384;

/// Where the rows of one table go.
pub enum Sink<'a> {
    /// A header, then a line for each row.
    Csv(&'a mut dyn Write),
    /// Typed columns.
    Columns(&'a mut Table),
}

impl Sink<'_> {
    /// Takes `row(0)` to `row(count - 1)`.
    pub fn rows<R: Record>(self, count: usize, row: impl Fn(usize) -> R + Sync) -> io::Result<()> {
        self.groups(count, |index| [row(index)])
    }

    /// As [`rows`](Self::rows), where each index gives any number of rows.
    pub fn groups<R: Record, G: IntoIterator<Item = R>>(
        self,
        count: usize,
        group: impl Fn(usize) -> G + Sync,
    ) -> io::Result<()> {
        let empty = || Table {
            columns: columns_of::<R>(),
        };
        match self {
            Self::Csv(out) => {
                let names: Vec<_> = empty().columns.iter().map(|column| column.name).collect();
                writeln!(out, "{}", names.join(","))?;
                stream(out, Syntax::Csv, count, &|index, encoder| {
                    for row in group(index) {
                        encoder.record(&row);
                        encoder.text.push('\n');
                    }
                })
            }
            Self::Columns(table) => {
                let part = |first: usize| {
                    let mut part = empty();
                    let rows = (first..count.min(first + ROWS_PER_PART)).flat_map(&group);
                    rows.for_each(|row| row.write(&mut part.columns.iter_mut()));
                    part
                };
                let parts: Vec<_> = (0..count)
                    .into_par_iter()
                    .step_by(ROWS_PER_PART)
                    .map(part)
                    .collect();
                *table = empty();
                parts.into_iter().for_each(|part| table.append(part));
                Ok(())
            }
        }
    }
}

/// A JSON object that starts with its `schema`, and has one line for each member and row.
pub struct JsonDocument<'a> {
    out: &'a mut dyn Write,
}

impl<'a> JsonDocument<'a> {
    /// Opens the object.
    pub fn begin(out: &'a mut dyn Write) -> io::Result<Self> {
        write!(out, "{{\"schema\":{SCHEMA}")?;
        Ok(Self { out })
    }

    /// Adds a member.
    pub fn field(&mut self, key: &'static str, value: impl Field) -> io::Result<()> {
        let mut encoder = Encoder::new(Syntax::Json);
        value.encode(&mut encoder);
        write!(self.out, ",\n\"{key}\":{}", encoder.text)
    }

    /// Adds an array of `row(0)` to `row(count - 1)`.
    pub fn rows<R: Record>(
        &mut self,
        key: &'static str,
        count: usize,
        row: impl Fn(usize) -> R + Sync,
    ) -> io::Result<()> {
        write!(self.out, ",\n\"{key}\":[")?;
        stream(self.out, Syntax::Json, count, &|index, encoder| {
            encoder.text.push_str(if index == 0 { "\n" } else { ",\n" });
            encoder.record(&row(index));
        })?;
        self.out.write_all(b"]")
    }

    /// Closes the object.
    pub fn end(self) -> io::Result<()> {
        self.out.write_all(b"}\n")
    }
}

/// Formats one batch of chunks while the batch before it is written.
fn stream(
    out: &mut dyn Write,
    syntax: Syntax,
    count: usize,
    encode: &(dyn Fn(usize, &mut Encoder) + Sync),
) -> io::Result<()> {
    let fill = |chunk: &mut Encoder, first: usize| {
        chunk.text.clear();
        (first..count.min(first + ROWS_PER_CHUNK)).for_each(|index| encode(index, chunk));
    };
    let mut flush = |batch: &[Encoder]| {
        (batch.iter()).try_for_each(|chunk| out.write_all(chunk.text.as_bytes()))
    };
    let chunks = (CHUNKS_PER_THREAD * rayon::current_num_threads())
        .min(count.div_ceil(ROWS_PER_CHUNK))
        .max(1);
    let batch = || (0..chunks).map(|_| Encoder::new(syntax)).collect();
    let (mut ready, mut next): (Vec<_>, Vec<_>) = (batch(), batch());
    for first in (0..count).step_by(chunks * ROWS_PER_CHUNK) {
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| {
                (next.par_iter_mut().enumerate().with_max_len(1))
                    .for_each(|(position, chunk)| fill(chunk, first + position * ROWS_PER_CHUNK));
            });
            flush(&ready)
        })?;
        std::mem::swap(&mut ready, &mut next);
    }
    flush(&ready)
}
