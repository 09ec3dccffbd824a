//! Whole files of rows, formatted in parallel and written in order, in bounded memory.

use std::io::{self, Write};
use std::sync::mpsc;

use rayon::prelude::*;

use super::encoder::Syntax;
use super::{Encoder, Field, Record, columns_of};
use crate::columns::Table;

/// The version of the JSON documents; it rises only if a field changes its meaning.
const SCHEMA: usize = 1;

/// Few enough that a chunk is still in the cache when it is written.
const ROWS_PER_CHUNK: usize = 512;
const CHUNKS_PER_THREAD: usize = 8;

/// Enough that a part costs little beside its rows, and few enough that it stays in the cache.
const ROWS_PER_PART: usize = 8_192;

/// Where the rows of one table go.
pub enum Sink<'a> {
    /// A header, then a line for each row.
    Csv(&'a mut dyn Write),
    /// Typed columns, in at least one part. Each goes with its number to the thread that made it.
    Columns(&'a (dyn Fn(usize, Table) + Sync)),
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
            Self::Columns(take) => {
                let parts = count.div_ceil(ROWS_PER_PART).max(1);
                (0..parts).into_par_iter().for_each(|number| {
                    let (first, mut part) = (number * ROWS_PER_PART, empty());
                    let rows = (first..count.min(first + ROWS_PER_PART)).flat_map(&group);
                    rows.for_each(|row| row.write(&mut part.columns.iter_mut()));
                    take(number, part);
                });
                Ok(())
            }
        }
    }
}

/// What `convert` makes of each part of the table that `write` gives to its sink, in order.
pub(crate) fn parts<T: Send>(
    write: impl FnOnce(Sink) -> io::Result<()>,
    convert: impl Fn(Table) -> T + Sync,
) -> io::Result<Vec<T>> {
    let (sender, receiver) = mpsc::channel();
    write(Sink::Columns(&|number, part| {
        drop(sender.send((number, convert(part))))
    }))?;
    let mut parts: Vec<_> = receiver.try_iter().collect();
    parts.sort_unstable_by_key(|part| part.0);
    Ok(parts.into_iter().map(|part| part.1).collect())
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
