//! Counters as monitoring systems export them.

mod columns;
mod form;
mod names;
mod rates;

use std::collections::BTreeMap;
use std::path::Path;

use flowplan_topology::limits::{FLOW_FILE_BYTES, TIMES};
use flowplan_topology::sheet::{Numbers, Row, Sheet, TOP_ROWS, with_line_feeds};
use flowplan_topology::{BitRate, Bytes, Network, decode, is_name, read_bytes};
use rustc_hash::FxHashMap;

use self::columns::{Columns, Way};
use self::form::{Form, Kind};
use self::names::Names;
pub(crate) use self::rates::Rates;
use crate::{EstimateError, MAX_READINGS, Measured};

/// What an export writes where a poll failed.
const MISSING: [&str; 9] = [
    "",
    "-",
    "nan",
    "null",
    "none",
    "n/a",
    "na",
    "u",
    "undefined",
];

/// The readings of a network's counters, from any number of files.
#[derive(Debug)]
pub struct Counters<'n> {
    pub(crate) network: &'n Network,
    names: Names<'n>,
    files: Vec<String>,
    /// Each time as written, with its position and the file and line where it first stands.
    stamps: FxHashMap<String, (u32, usize, u32)>,
    /// A link's direction may be counted where it is sent, and again where it is received.
    streams: BTreeMap<(Measured, Way), Stream>,
    readings: usize,
    warnings: Vec<String>,
}

/// One counter's readings.
#[derive(Debug)]
struct Stream {
    kind: Kind,
    file: usize,
    readings: Vec<Reading>,
}

#[derive(Clone, Copy, Debug)]
struct Reading {
    /// The position of its stamp, if its file has times.
    stamp: Option<u32>,
    line: u32,
    /// In bit/s, or in octets so far.
    value: f64,
}

impl<'n> Counters<'n> {
    /// None yet. The network's own flows are traffic that is known already.
    pub fn new(network: &'n Network) -> Self {
        Self {
            network,
            names: Names::new(network),
            files: Vec::new(),
            stamps: FxHashMap::default(),
            streams: BTreeMap::new(),
            readings: 0,
            warnings: Vec::new(),
        }
    }

    /// Reads a CSV of what links carry.
    pub fn read_links(&mut self, path: impl AsRef<Path>) -> Result<(), EstimateError> {
        let path = path.as_ref();
        self.add_links(&path.display().to_string(), &read_text(path)?)
    }

    /// Reads a CSV of what enters and leaves the network at each router.
    pub fn read_edge(&mut self, path: impl AsRef<Path>) -> Result<(), EstimateError> {
        let path = path.as_ref();
        self.add_edge(&path.display().to_string(), &read_text(path)?)
    }

    /// As [`read_links`](Self::read_links), for text. `origin` is its name in messages.
    pub fn add_links(&mut self, origin: &str, text: &str) -> Result<(), EstimateError> {
        self.add(origin, text, false)
    }

    /// As [`read_edge`](Self::read_edge), for text.
    pub fn add_edge(&mut self, origin: &str, text: &str) -> Result<(), EstimateError> {
        self.add(origin, text, true)
    }

    fn add(&mut self, origin: &str, text: &str, is_edge: bool) -> Result<(), EstimateError> {
        let at = |line: u32, cause: String| EstimateError::new(format!("{origin}:{line}: {cause}"));
        self.files.push(origin.into());
        let text = with_line_feeds(text.trim_start_matches('\u{feff}'));
        let sheet = Sheet::new(&text);
        let top: Vec<_> = sheet.rows().map_while(Result::ok).take(TOP_ROWS).collect();
        let Some((header, columns)) = top
            .iter()
            .find_map(|row| Some((row, Columns::of(row, is_edge)?)))
        else {
            let wanted = match is_edge {
                true => "`node,ingress,egress`",
                false => "`from,to,rate` or `router,interface,in,out`",
            };
            return Err(at(1, format!("the file needs a header such as {wanted}")));
        };
        let mut columns = columns.map_err(|cause| at(header.line, cause))?;
        columns.take_title_unit(top.iter().take_while(|row| row.line < header.line));
        let mut body = sheet.below(header);
        if let Some(Ok(row)) = body
            .rows()
            .next()
            .filter(|row| row.as_ref().is_ok_and(|it| columns.take_units(it)))
        {
            body = body.below(&row);
        }
        for &column in &columns.unread {
            let heading = header.cell(column);
            self.warnings.push(format!(
                "{origin}:{}: the column `{heading}` is not read",
                header.line
            ));
        }
        let numbers = Numbers::new(body, columns.figures.iter().map(|figure| figure.column));
        let (mut rows, mut row) = (body.rows(), Row::default());
        let (before, mut unmatched) = (self.readings, BTreeMap::new());
        while rows
            .read(&mut row)
            .map_err(|(line, invalid)| at(line, invalid.to_string()))?
        {
            let is_header = row.filled().eq(header.filled());
            if is_header || row.is_remark() && self.names.node(row.cell(columns.router)).is_none() {
                continue;
            }
            if row.filled().last().map(|it| it.0) > header.filled().last().map(|it| it.0) {
                return Err(at(
                    row.line,
                    "the row has more cells than the header".into(),
                ));
            }
            match self
                .names
                .measured(&columns, &row, is_edge)
                .map_err(|cause| at(row.line, cause))?
            {
                Ok(measured) => {
                    self.add_row(&columns, &row, &numbers, measured)
                        .map_err(|cause| at(row.line, cause))?;
                }
                Err(name) => drop(unmatched.entry(name).or_insert(row.line)),
            }
        }
        if let Some((name, line)) = unmatched.iter().min_by_key(|(_, line)| **line) {
            let cause = format!(
                "{} of the names are not in the network, the first being {name}",
                unmatched.len()
            );
            if self.readings == before {
                return Err(at(*line, cause));
            }
            self.warnings
                .push(format!("{origin}:{line}: {cause}; their rows are left out"));
        }
        if self.readings == before {
            return Err(at(header.line, "the file has no readings".into()));
        }
        if numbers.has_assumed_point() {
            self.warnings.push(format!(
                "{origin}: the point in numbers such as `1.234` was read as a decimal point"
            ));
        }
        Ok(())
    }

    /// `measured` is what the row's router sends, and what it receives.
    fn add_row(
        &mut self,
        columns: &Columns,
        row: &Row,
        numbers: &Numbers,
        measured: [Measured; 2],
    ) -> Result<(), String> {
        let file = self.files.len() - 1;
        let stamp = columns.stamp(row);
        let stamp = match stamp
            .as_deref()
            .map(|stamp| (stamp, self.stamps.get(stamp)))
        {
            None => None,
            Some((_, Some(known))) => Some(known.0),
            Some(("", None)) => return Err("the row has no time".into()),
            Some((stamp, None)) if !is_name(stamp) => {
                return Err("the time is too long, or holds a control character".into());
            }
            Some((stamp, None)) => {
                let position = self.stamps.len() as u32;
                self.stamps.insert(stamp.into(), (position, file, row.line));
                Some(position)
            }
        };
        if self.readings >= MAX_READINGS || self.stamps.len() > 20 * TIMES {
            return Err(format!(
                "the files are over the limit of {MAX_READINGS} readings or {} times",
                20 * TIMES
            ));
        }
        for figure in &columns.figures {
            let cell = row.cell(figure.column);
            // A spreadsheet's errors, such as `#DIV/0!`, are where it could not work a rate out.
            if cell.starts_with('#') || MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word)) {
                continue;
            }
            let form = columns.form(figure, row)?;
            let value = value(cell, &form, numbers)?;
            let way = columns.way(figure, row)?;
            let stream = self
                .streams
                .entry((measured[way as usize], way))
                .or_insert(Stream {
                    kind: form.kind,
                    file,
                    readings: Vec::new(),
                });
            let has_times = stream.readings.first().map(|first| first.stamp.is_some());
            if stream.kind != form.kind || has_times.is_some_and(|it| it != stamp.is_some()) {
                return Err(format!(
                    "{} gives this counter in another form",
                    self.files[stream.file]
                ));
            }
            stream.readings.push(Reading {
                stamp,
                line: row.line,
                value,
            });
            self.readings += 1;
        }
        Ok(())
    }
}

fn value(cell: &str, form: &Form, numbers: &Numbers) -> Result<f64, String> {
    let plain = numbers.plain(cell).map_err(|invalid| invalid.to_string())?;
    let value = match (form.kind, plain.parse::<f64>(), &*form.unit) {
        (Kind::Octets { .. }, Err(_), _) => {
            return Err(format!("`{cell}` is not a count of octets"));
        }
        (Kind::Octets { .. }, Ok(octets), "") => octets,
        (Kind::Octets { .. }, Ok(count), unit) => {
            // `Mb` and `mb` may be bits.
            let one = format!("1 {unit}").parse::<Bytes>().ok();
            let one = one.filter(|_| !unit.ends_with('b'));
            count
                * one
                    .ok_or_else(|| format!("`{unit}` is not a unit of a count of octets"))?
                    .0
        }
        (Kind::Rate, Ok(bps), "") => bps,
        (Kind::Rate, number, unit) => {
            let text = if number.is_ok() {
                format!("{plain} {unit}")
            } else {
                plain.into()
            };
            text.parse::<BitRate>()
                .map_err(|invalid| invalid.to_string())?
                .0
        }
    };
    let most = if form.is_count() { 2e19 } else { 1e16 };
    match (0.0..=most).contains(&value) {
        true => Ok(value),
        false => Err(format!("`{cell}` is negative or too large for a counter")),
    }
}

fn read_text(path: &Path) -> Result<String, EstimateError> {
    let fail = |cause: String| EstimateError::new(format!("{}: {cause}", path.display()));
    let bytes = read_bytes(path, FLOW_FILE_BYTES)
        .map_err(|error| fail(format!("cannot read it: {error}")))?;
    Ok(decode(bytes)
        .map_err(|invalid| fail(invalid.to_string()))?
        .text)
}
