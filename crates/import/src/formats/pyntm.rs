//! pyNTM model files: titled tables of interfaces, nodes, demands and LSPs.

use std::borrow::Cow;

use flowplan_topology::sheet::{Numbers, Row, Sheet, TOP_ROWS};
use rustc_hash::FxHashSet;

use crate::Options;
use crate::attributes::Attributes;
use crate::draft::{Amount, Demand, Draft, Edge, Lsp};
use crate::error::Fault;
use crate::heading::{Heading, Headings, Meaning};
use crate::limits::MAX_ATTRIBUTES;
use crate::quantity::{Measure, non_negative, number};
use crate::summary::Section;

struct Table {
    title: &'static str,
    /// In pyNTM's order, which holds where the header has other names.
    columns: &'static [&'static str],
    /// The other columns that are read, which only a header can place.
    optional: &'static [&'static str],
    /// How many of the columns a row must have.
    required: usize,
    /// The columns by which pyNTM knows a row again, and disregards it.
    key: &'static [&'static str],
    read: fn(&Record, &mut Draft) -> Result<(), Fault>,
}

const TABLES: [Table; 4] = [
    Table {
        title: "interfacestable",
        columns: &[
            "nodeobjectname",
            "remotenodeobjectname",
            "name",
            "cost",
            "capacity",
        ],
        optional: &["circuitid", "rsvpenabled", "percentreservablebandwidth"],
        required: 5,
        key: &[
            "nodeobjectname",
            "remotenodeobjectname",
            "name",
            "circuitid",
        ],
        read: read_interface,
    },
    Table {
        title: "nodestable",
        columns: &["name", "lon", "lat"],
        optional: &["igpshortcutsenabled"],
        required: 1,
        key: &[],
        read: read_node,
    },
    Table {
        title: "demandstable",
        columns: &["source", "dest", "traffic", "name"],
        optional: &[],
        required: 3,
        key: &["source", "dest", "name"],
        read: read_demand,
    },
    Table {
        title: "rsvplsptable",
        columns: &[
            "source",
            "dest",
            "name",
            "configuredsetupbw",
            "manualmetric",
        ],
        optional: &[],
        required: 2,
        key: &["source", "dest", "name"],
        read: read_lsp,
    },
];

/// One row, under its table's header.
struct Record<'a> {
    line: usize,
    table: &'a Table,
    header: &'a [Heading],
    cells: Vec<&'a str>,
    numbers: &'a Numbers<'a>,
    options: &'a Options,
}

pub(super) fn recognises(text: &str) -> bool {
    let mut top = Sheet::new(text).rows().map_while(Result::ok).take(TOP_ROWS);
    text.trim_start().starts_with("INTERFACES_TABLE") || top.any(|row| table_of(&row).is_some())
}

fn table_of(row: &Row) -> Option<&'static Table> {
    let mut filled = row.cells().filter(|cell| !cell.is_empty());
    let first = filled.next()?;
    let title = filled.next().is_none().then(|| Heading::new(first))?;
    TABLES.iter().find(|table| table.title == title.name())
}

/// pyNTM splits at any white space, so its files mix spaces with their tabs. A spreadsheet's cells
/// may hold spaces, so a row is split at them only where its cells are too few.
fn cells<'a>(row: &'a Row, table: &Table, header: &[Heading]) -> Vec<&'a str> {
    let cells = row.cells().take(MAX_ATTRIBUTES);
    let filled = cells.clone().filter(|cell| !cell.is_empty()).count();
    let words = cells.clone().flat_map(str::split_whitespace);
    let words: Vec<_> = words.take(MAX_ATTRIBUTES).collect();
    let lacks_required = filled < table.required.max(2) && words.len() >= table.required.max(3);
    let fills_header = cells.clone().count() < header.len() && words.len() == header.len();
    let joins_headings = header.is_empty()
        && (cells.clone()).any(|cell| {
            cell.contains(' ')
                && ["circuit_id", "configured_setup_bw", "igp_shortcuts_enabled"]
                    .iter()
                    .any(|name| cell.contains(name))
        });
    if lacks_required || fills_header || joins_headings {
        words
    } else {
        cells.collect()
    }
}

/// A spreadsheet that opens the file as CSV keeps each line in one cell, and may save more columns
/// after it. The first title shows how many.
fn without_added_columns(text: &str) -> Cow<'_, str> {
    let title = text.lines().find(|line| line.contains("_TABLE"));
    let added = title.map_or(0, |title| title.matches(',').count());
    if added == 0 || !text.contains('\t') {
        return text.into();
    }
    let lines = text
        .lines()
        .filter_map(|line| line.rsplitn(added + 1, ',').last());
    lines.collect::<Vec<_>>().join("\n").into()
}

pub(super) fn read(text: &str, headings: &mut Headings) -> Result<Draft, Fault> {
    let text = without_added_columns(text);
    let sheet = Sheet::new(&text);
    let numbers = Numbers::new(sheet, 1..5);
    let mut draft = Draft::default();
    let (mut table, mut header) = (None, Vec::new());
    let mut seen = FxHashSet::default();
    for row in sheet.rows() {
        let row = row?;
        let line = row.line as usize;
        if let Some(next) = table_of(&row) {
            (table, header) = (Some(next), Vec::new());
            continue;
        }
        let Some(table) = table.filter(|_| !row.cell(0).starts_with('#')) else {
            draft
                .summary
                .count(Section::LeftOut, "remarks", format_args!("line {line}"));
            if line <= TOP_ROWS {
                draft
                    .stated
                    .add(row.line, &row.cells().collect::<Vec<_>>().join(" "));
            }
            continue;
        };
        let cells = cells(&row, table, &header);
        if header.is_empty() && cells.iter().all(|cell| cell.parse::<f64>().is_err()) {
            header = cells.into_iter().map(|cell| headings.get(cell)).collect();
            note_unread(&header, table, &mut draft);
        } else {
            let record = Record {
                line,
                table,
                header: &header,
                cells,
                numbers: &numbers,
                options: headings.options,
            };
            let key: Option<Vec<_>> = (table.key.iter())
                .map(|name| {
                    record
                        .get(name)
                        .or((*name == "circuitid").then_some(""))
                        .map(str::to_owned)
                })
                .collect();
            if key.is_some_and(|key| !key.is_empty() && !seen.insert((table.title, key))) {
                let note = "rows that repeat an earlier one's ends and name, as in pyNTM";
                draft
                    .summary
                    .count(Section::LeftOut, note, format_args!("line {line}"));
            } else {
                (table.read)(&record, &mut draft)?;
            }
        }
    }
    super::note_decimal_point(&numbers, &mut draft);
    leave_out_grid(&mut draft);
    Ok(draft)
}

fn note_unread(header: &[Heading], table: &Table, draft: &mut Draft) {
    for heading in header.iter().skip(table.columns.len()) {
        let name = heading.name();
        let is_status = matches!(heading.meaning(), Meaning::Status(_) | Meaning::Unit(_));
        if !name.is_empty()
            && !is_status
            && !table.optional.contains(&name)
            && !table.columns.contains(&name)
        {
            draft
                .summary
                .list(Section::LeftOut, "columns", heading.written());
        }
    }
}

/// pyNTM allows `lon` and `lat` to be any whole numbers on a grid, which would give false delays.
fn leave_out_grid(draft: &mut Draft) {
    let mut positions = draft
        .nodes
        .iter()
        .filter_map(|node| node.position)
        .peekable();
    if positions.peek().is_some() && positions.all(|(x, y)| x.fract() == 0.0 && y.fract() == 0.0) {
        let note = "`lon` and `lat`, which are whole numbers and so a drawing's grid";
        draft.summary.note(Section::LeftOut, note);
        draft.nodes.iter_mut().for_each(|node| node.position = None);
    }
}

impl Record<'_> {
    fn column(&self, name: &str) -> Option<usize> {
        let named = self
            .header
            .iter()
            .position(|heading| heading.name() == name);
        named.or_else(|| self.table.columns.iter().position(|column| *column == name))
    }

    fn get(&self, name: &str) -> Option<&str> {
        let cell = *self.cells.get(self.column(name)?)?;
        Some(cell).filter(|cell| !["", "''", "\"\""].contains(cell))
    }

    fn require(&self, name: &str) -> Result<&str, Fault> {
        self.get(name).ok_or_else(|| {
            let heading = self.column(name).and_then(|column| self.header.get(column));
            let name = heading.map_or(name, Heading::written);
            Fault::at(self.line, format!("this row has no `{name}`"))
        })
    }

    fn figure(&self, name: &str) -> Result<Cow<'_, str>, Fault> {
        (self.numbers.plain(self.require(name)?))
            .map_err(|error| Fault::at(self.line, error.to_string()))
    }

    fn flag(&self, name: &str) -> Result<Option<bool>, Fault> {
        match self.get(name).map(str::to_lowercase).as_deref() {
            None => Ok(None),
            Some("true" | "t" | "yes" | "1") => Ok(Some(true)),
            Some("false" | "f" | "no" | "0") => Ok(Some(false)),
            Some(other) => Err(Fault::at(
                self.line,
                format!("`{other}` is neither True nor False"),
            )),
        }
    }

    fn optional_number(&self, name: &str, what: &str) -> Result<Option<f64>, Fault> {
        let number = |_| non_negative(what, &self.figure(name)?, self.line);
        self.get(name).map(number).transpose()
    }

    /// The columns that pyNTM does not have, with their cells.
    fn others(&self) -> impl Iterator<Item = (&Heading, &str)> {
        let is_own = |heading: &Heading| {
            self.table
                .columns
                .iter()
                .chain(self.table.optional)
                .any(|name| *name == heading.name())
        };
        let all = self.header.iter().zip(self.cells.iter().copied());
        all.skip(self.table.required)
            .filter(move |(heading, cell)| !is_own(heading) && !cell.is_empty())
    }

    fn unit_cell(&self) -> Option<&str> {
        let is_unit = |heading: &Heading| {
            matches!(heading.meaning(), Meaning::Unit(_)) || heading.name() == "trafficunit"
        };
        self.others()
            .find(|(heading, _)| is_unit(heading))
            .map(|(_, cell)| cell)
    }

    fn out_of_service(&self, is_link: bool, draft: &mut Draft) -> Result<Option<String>, Fault> {
        let mut attributes = Attributes::new(self.line);
        self.others()
            .for_each(|(heading, cell)| attributes.push(heading.clone(), cell));
        attributes.out_of_service(is_link, self.options, draft)
    }

    fn rate(&self, name: &str) -> Result<Amount, Fault> {
        let heading = self.column(name).and_then(|column| self.header.get(column));
        Measure::Rate.amount(
            name,
            &self.figure(name)?,
            self.unit_cell().or(heading.and_then(Heading::unit)),
            self.line,
        )
    }
}

fn read_interface(record: &Record, draft: &mut Draft) -> Result<(), Fault> {
    let line = record.line;
    let edge = Edge {
        line,
        from: draft.named_node(record.require("nodeobjectname")?, line)?,
        to: draft.named_node(record.require("remotenodeobjectname")?, line)?,
        directed: true,
        circuit: record.get("circuitid").map(str::to_owned),
        capacity: record
            .get("capacity")
            .map(|_| record.rate("capacity"))
            .transpose()?,
        metric: Some(non_negative("cost", &record.figure("cost")?, line)?),
        refuses_rsvp: record.flag("rsvpenabled")? == Some(false),
        reservable: (record
            .optional_number("percentreservablebandwidth", "reservable percentage")?)
        .map(|percent| percent / 100.0),
        out_of_service: record.out_of_service(true, draft)?,
        ..Edge::default()
    };
    draft.summary.note(
        Section::LeftOut,
        "interface names, since each names one direction only",
    );
    draft.add_edge(edge)
}

fn read_node(record: &Record, draft: &mut Draft) -> Result<(), Fault> {
    let node = draft.named_node(record.require("name")?, record.line)?;
    draft.nodes[node].has_shortcuts = record.flag("igpshortcutsenabled")? == Some(true);
    draft.nodes[node].out_of_service = record.out_of_service(false, draft)?;
    if record.get("lon").or(record.get("lat")).is_some() {
        let axis = |name| number(name, &record.figure(name)?, record.line);
        draft.nodes[node].position = super::unless_origin((axis("lon")?, axis("lat")?));
    }
    Ok(())
}

fn read_demand(record: &Record, draft: &mut Draft) -> Result<(), Fault> {
    let line = record.line;
    let demand = Demand {
        line,
        from: super::demand_end(draft, record.require("source")?, line)?,
        to: super::demand_end(draft, record.require("dest")?, line)?,
        name: record.get("name").map(str::to_owned),
        rate: record.rate("traffic")?,
    };
    draft.add_demand(demand)
}

fn read_lsp(record: &Record, draft: &mut Draft) -> Result<(), Fault> {
    const BANDWIDTH: &str = "configuredsetupbw";
    let line = record.line;
    let lsp = Lsp {
        line,
        from: draft.listed_node(record.require("source")?, line)?,
        to: draft.listed_node(record.require("dest")?, line)?,
        name: record.get("name").map(str::to_owned),
        bandwidth: record
            .get(BANDWIDTH)
            .map(|_| record.rate(BANDWIDTH))
            .transpose()?,
        metric: record.optional_number("manualmetric", "metric")?,
    };
    draft.add_lsp(lsp)
}
