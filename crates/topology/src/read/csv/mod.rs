//! Flow CSVs: a list with one flow a row, or a matrix with node names on both edges.

mod axes;
mod bare_unit;
mod cells;
mod column;
mod header;
mod list;
mod matrix;
mod samples;

use rayon::prelude::*;

use self::bare_unit::BareUnit;
use self::list::List;
use self::matrix::Matrix;
use super::Reader;
use super::fields::FlowFields;
use super::files::Parts;
use super::flows::{Batch, FlowReader};
use super::log::{Log, Place};
use super::names::Lookup;
use super::series::Stamps;
use crate::flow_table::FlowTable;
use crate::sheet::{Numbers, Row, Sheet, TOP_ROWS, is_total, looks_like_time, with_line_feeds};
use crate::text::quoted;
use crate::{Invalid, check, limits};

/// Small enough that a chunk's flows are still in the cache when they are merged.
const CHUNK_BYTES: usize = 64 * 1024;
const CHUNKS_PER_THREAD: usize = 8;

enum Layout {
    List(List),
    Matrix(Matrix),
}

/// A flow CSV whose header is understood.
struct Table<'a> {
    layout: Layout,
    body: Sheet<'a>,
    numbers: Numbers<'a>,
}

impl Reader {
    /// `unit` is that of the bare rates in a file that gives none.
    pub(super) fn read_csv(
        &mut self,
        text: &str,
        unit: &str,
        file: Place,
        defaults: &FlowFields,
        log: &mut Log,
    ) {
        self.read_csv_in_parts(text, None, unit, file, defaults, log);
    }

    /// Only a series may have `more` parts after its first.
    pub(super) fn read_csv_in_parts(
        &mut self,
        text: &str,
        more: Option<&mut Parts>,
        unit: &str,
        file: Place,
        defaults: &FlowFields,
        log: &mut Log,
    ) {
        let text = with_line_feeds(text.trim_start_matches('\u{feff}'));
        let lookup = Lookup::new(&self.builder, self.named_classes, true);
        let reader = FlowReader {
            builder: &self.builder,
            lookup: &lookup,
            defaults,
            file,
        };
        let Some(table) = Table::find(Sheet::new(&text), unit, reader, log) else {
            return;
        };
        if more.is_some() && table.time().is_empty() {
            return log.error(file, Parts::too_large());
        }
        let rows = if table.time().is_empty() {
            table.body.max_rows()
        } else {
            0
        };
        let before = self.builder.flows.flows.len();
        // The count takes in a last empty line and any comments, so a close call is left to the merge.
        let fits = check::room(
            "flows",
            (before + rows).saturating_sub(TOP_ROWS),
            limits::FLOWS,
        );
        let fits = fits.and_then(|()| check::memory_for(rows));
        self.is_over_limit |= log.take(file, fits).is_none();
        if self.is_over_limit {
            return;
        }
        self.builder.flows.flows.reserve_exact(rows);
        let mut flows = std::mem::take(&mut self.builder.flows);
        let mut added = self.read_rows(
            (&table, table.body),
            &lookup,
            defaults,
            file,
            &mut flows,
            log,
        );
        for part in more.into_iter().flatten() {
            if added.is_err() || log.is_full() {
                break;
            }
            added = part
                .map_err(|invalid| (file, invalid))
                .and_then(|(text, line)| {
                    let body = table.body.continued(&text, line);
                    self.read_rows((&table, body), &lookup, defaults, file, &mut flows, log)
                });
        }
        self.builder.flows = flows;
        self.stop_at_limit(added, log);
        if self.is_over_limit || log.is_full() {
            return;
        }
        if let Layout::List(list) = &table.layout {
            let reader = FlowReader {
                builder: &self.builder,
                lookup: &lookup,
                defaults,
                file,
            };
            samples::check_aggregates(list, table.body, reader, log);
        }
        if self.builder.flows.flows.len() == before && table.time().is_empty() {
            log.warn(file, Invalid::new("the file has no flows"));
        }
        if table.numbers.has_assumed_point() {
            log.warn(
                file,
                Invalid::new("the point in numbers such as `1.234` was read as a decimal point"),
            );
        }
        let fix = "give the unit in the header, as in `rate (Mbps)`, or in each cell";
        std::mem::take(&mut self.flows.bare_rates).warn(file, "rate", fix, log);
    }

    /// Reads a wave of chunks in parallel, while the wave before it joins `flows`.
    fn read_rows(
        &mut self,
        (table, body): (&Table, Sheet),
        lookup: &Lookup,
        defaults: &FlowFields,
        file: Place,
        flows: &mut FlowTable,
        log: &mut Log,
    ) -> Result<(), (Place, Invalid)> {
        let mut chunks = body.chunks(CHUNK_BYTES).peekable();
        let mut wave: Vec<_> = chunks.next().into_iter().collect();
        let mut pending = Vec::new();
        let (places, samples) = (&mut self.flows, &mut self.samples);
        let mut append = |(batch, stamps): (Batch, Stamps)| match table.time() {
            [] => places.append(batch, file, flows),
            _ => samples.append((batch, stamps), file, places, flows),
        };
        while !wave.is_empty() && !log.is_full() {
            let reader = FlowReader {
                builder: &self.builder,
                lookup,
                defaults,
                file,
            };
            let read = |&chunk: &Sheet| table.read(chunk, reader);
            let batches = if pending.is_empty() && chunks.peek().is_none() {
                // A small file is read without starting the thread pool.
                wave.drain(..).map(|chunk| read(&chunk)).collect()
            } else {
                let look_ahead = || {
                    (pending.drain(..)).try_for_each(&mut append)?;
                    let size = CHUNKS_PER_THREAD * rayon::current_num_threads();
                    Ok(chunks.by_ref().take(size).collect())
                };
                let (next, batches): (_, Vec<_>) =
                    rayon::join(look_ahead, || wave.par_iter().map(read).collect());
                wave = next?;
                batches
            };
            for (batch, stamps, problems) in batches {
                log.append(problems);
                pending.push((batch.add_classes(file, &mut self.builder)?, stamps));
            }
        }
        (pending.into_iter()).try_for_each(&mut append)
    }
}

impl<'a> Table<'a> {
    fn find(sheet: Sheet<'a>, unit: &str, reader: FlowReader, log: &mut Log) -> Option<Self> {
        let mut top = Vec::new();
        let mut rows = sheet.rows().take(TOP_ROWS);
        let mut found = None;
        while found.is_none() {
            let row = rows
                .next()
                .transpose()
                .map_err(|(line, invalid)| log.error(reader.at(line), invalid))
                .ok()?;
            if let Some(row) = &row {
                let limit = limits::COLUMNS + reader.builder.nodes.len();
                log.take(
                    reader.at(row.line),
                    check::room("columns", row.filled().count(), limit),
                )?;
            }
            if let Some(header) = top.last() {
                let is_matrix = Matrix::starts_at(header, row.as_ref(), reader);
                found = (is_matrix || header::is_header(header, reader))
                    .then_some((top.len() - 1, is_matrix));
            }
            if let (None, [.., header, units]) = (found, &top[..])
                && header::is_units(units, reader)
                && Matrix::starts_at(header, row.as_ref(), reader)
            {
                found = Some((top.len() - 2, true));
            }
            let Some(row) = row else { break };
            top.push(row);
        }
        let is_broken_matrix = top
            .first()
            .is_some_and(|row| Matrix::could_start_at(row, reader));
        let as_list =
            header::likeliest_header(&top).filter(|_| found.is_none() && !is_broken_matrix);
        let Some((header, is_matrix)) = found.or(as_list.map(|header| (header, false))) else {
            log.error(
                reader.at(top.first().map_or(0, |row| row.line)),
                no_header(top.is_empty()),
            );
            return None;
        };
        let (above, below, header) = (&top[..header], &top[header + 1..], &top[header]);
        for row in above.iter().filter(|row| {
            row.cells()
                .filter(|cell| reader.node(cell).is_some())
                .count()
                > 1
        }) {
            log.warn(
                reader.at(row.line),
                Invalid::new("the row stands above the header, so it is not read"),
            );
        }
        let failures = log.failures();
        let units = below.first().filter(|row| header::is_units(row, reader));
        let body = sheet.below(units.unwrap_or(header));
        let bare = BareUnit::new(above.iter().chain(&body.remarks()), unit);
        let (layout, columns) = if is_matrix {
            let matrix = Matrix::new(above, header, units, below.last()?, &bare, reader, log);
            samples::check_matrix(matrix.labels, body, reader, log);
            let columns = matrix.number_columns();
            (Layout::Matrix(matrix), columns)
        } else {
            let first = body
                .rows()
                .map_while(Result::ok)
                .find(|row| !row.is_remark());
            let first = first.unwrap_or_default();
            let list = List::new(header, units, &first, &bare, reader, log);
            samples::check_list(&list, &first, body, reader, log);
            let columns = list.number_columns();
            (Layout::List(list), columns)
        };
        (log.failures() == failures).then(|| Self {
            layout,
            body,
            numbers: Numbers::new(body, columns),
        })
    }

    /// The columns of its times, if it is a series.
    fn time(&self) -> &[usize] {
        match &self.layout {
            Layout::List(list) => &list.time,
            Layout::Matrix(_) => &[],
        }
    }

    fn read(&self, chunk: Sheet, reader: FlowReader) -> (Batch, Stamps, Log) {
        let mut stamps = Stamps::new();
        let (mut batch, mut log) = (Batch::with_capacity(chunk.max_rows()), Log::default());
        let (mut rows, mut row) = (chunk.rows(), Row::default());
        while !log.is_full() {
            match rows.read(&mut row) {
                Err((line, invalid)) => log.error(reader.at(line), invalid),
                Ok(false) => break,
                Ok(true) if is_aside(&row, reader, &mut log) => {}
                Ok(true) => match &self.layout {
                    Layout::List(list) => {
                        list.read(&row, &self.numbers, reader, &mut batch, &mut log)
                    }
                    Layout::Matrix(matrix) => {
                        matrix.read(&row, &self.numbers, reader, &mut batch, &mut log)
                    }
                },
            }
            let (read, stamped) = (batch.lines.len(), stamps.last().map_or(0, |last| last.1));
            if !self.time().is_empty() && read > stamped {
                let stamp = row.joined(self.time());
                match stamps.last_mut().filter(|last| last.0 == stamp) {
                    Some(last) => last.1 = read,
                    None => stamps.push((stamp.into(), read)),
                }
            }
        }
        (batch, stamps, log)
    }
}

fn no_header(is_empty: bool) -> Invalid {
    if is_empty {
        return Invalid::new("the file is empty");
    }
    Invalid::new("the file has no header")
        .hint("a list needs one such as `from,to,rate`, and a matrix needs nodes in its first row, after a corner cell, and in its first column")
}

/// Whether the row is a comment or a row of totals.
#[inline]
fn is_aside(row: &Row, reader: FlowReader, log: &mut Log) -> bool {
    let mut filled = row.filled().map(|(_, cell)| cell);
    let first = filled.next().unwrap_or_default();
    let names_no_node = || row.cells().all(|cell| reader.node(cell).is_none());
    if first.starts_with('#') {
        // A row that starts with `#N/A` and goes on with a rate is a broken flow, not a comment.
        let has_number = filled.any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()));
        if first.split_whitespace().any(looks_like_time) {
            let warning = Invalid::new(
                "a comment among the flows gives a time, and the rows around it are added up",
            );
            log.warn(
                reader.at(row.line),
                warning.hint("give samples a column `time`"),
            );
        }
        return names_no_node() && (first.starts_with("# ") || !has_number);
    }
    let is_totals = is_total(first) && names_no_node();
    if is_totals {
        log.warn(
            reader.at(row.line),
            Invalid::new("the row of totals is not read as a flow"),
        );
    }
    let is_footnote = row.filled().nth(2).is_none() && row.is_remark() && names_no_node();
    if is_footnote {
        log.warn(
            reader.at(row.line),
            Invalid::new("the remark is not read as a flow"),
        );
    }
    is_totals || is_footnote
}

#[cold]
fn stray_cell(cell: &str, index: usize) -> Invalid {
    Invalid::new(format!(
        "{} stands in column {}, which has no heading",
        quoted(cell),
        index + 1
    ))
    .hint("a cell that holds the separator needs quotes")
}
