//! A CSV with a row for each source and a column for each destination.

use rustc_hash::FxHashSet;

use super::BareUnit;
use super::axes::{STROKES, side_of_rows};
use super::header::unit_in;
use crate::read::fields::{FlowFields, FlowKey};
use crate::read::flows::{Batch, FlowReader, unknown_node};
use crate::read::log::Log;
use crate::read::record::Record;
use crate::sheet::{Heading, Numbers, Row, Side, Term, Way, is_total};
use crate::text::quoted;
use crate::{Invalid, NodeId};

pub(super) struct Matrix {
    /// The column of the sources.
    pub(super) labels: usize,
    /// By column.
    columns: Vec<Column>,
    unit: String,
    /// The row that gives each column's unit; empty where there is none.
    column_units: Row,
    /// The column that gives each row's unit.
    units: Option<usize>,
    /// Whether the rows are the destinations.
    is_transposed: bool,
}

#[derive(Clone, Copy)]
enum Column {
    To(NodeId),
    /// The sources, totals or remarks.
    Ignored,
    Blank,
}

/// The column of the rows' names: the first, unless only another holds a node.
fn labels_of(row: &Row, reader: FlowReader) -> usize {
    let first = row.filled().next().map_or(0, |(column, _)| column);
    let mut nodes = row.filled().filter(|(_, cell)| reader.node(cell).is_some());
    nodes
        .next()
        .filter(|_| nodes.next().is_none())
        .filter(|(_, cell)| cell.starts_with(char::is_alphabetic))
        .map_or(first, |(column, _)| column)
}

fn is_remark(cell: &str) -> bool {
    cell.len() > 3 && cell.starts_with(char::is_alphabetic)
}

fn is_units(cell: &str) -> bool {
    Heading::parse(cell).unit_of().is_some()
}

impl Matrix {
    /// Whether all but one of the row's cells are nodes, as in the header of a matrix.
    pub(super) fn could_start_at(row: &Row, reader: FlowReader) -> bool {
        let others = row.filled().filter(|(_, cell)| reader.node(cell).is_none());
        row.filled().count() > 2 && others.count() <= 1
    }

    /// Whether `header` is a corner and then mostly nodes, and `next` is a node and then rates.
    pub(super) fn starts_at(header: &Row, next: Option<&Row>, reader: FlowReader) -> bool {
        let Some(next) = next else { return false };
        let labels = labels_of(next, reader);
        let is_node = |cell: &str| reader.node(cell).is_some();
        let others = header
            .cells()
            .enumerate()
            .filter(|&(index, _)| index != labels);
        let headings = others.map(|(_, cell)| cell).filter(|cell| {
            !cell.is_empty() && !is_total(cell) && (is_node(cell) || !is_units(cell))
        });
        let (known, all) = (
            headings.clone().filter(|cell| is_node(cell)).count(),
            headings.count(),
        );
        // A few unknown names are slips to report, unless the row is the header of a list.
        let mostly_nodes =
            2 * known >= all && is_node(next.cell(labels)) && !header.names_both_ends();
        known > 0
            && (known == all || mostly_nodes)
            && !is_node(header.cell(labels))
            && next
                .cells()
                .skip(labels + 1)
                .all(|cell| !cell.starts_with(char::is_alphabetic) || !is_node(cell))
    }

    pub(super) fn new(
        above: &[Row],
        header: &Row,
        column_units: Option<&Row>,
        next: &Row,
        bare: &BareUnit,
        reader: FlowReader,
        log: &mut Log,
    ) -> Self {
        let (labels, place) = (labels_of(next, reader), reader.at(header.line));
        let mut seen = FxHashSet::default();
        let mut columns = Vec::new();
        for (index, cell) in header.cells().enumerate() {
            columns.push(match reader.node(cell) {
                _ if index == labels => Column::Ignored,
                Some(node) if seen.insert(node) => Column::To(node),
                None if cell.is_empty() => Column::Blank,
                None if is_total(cell) || is_units(cell) => Column::Ignored,
                None if is_remark(next.cell(index)) => {
                    let warning =
                        format!("the column {} is no node, so it is not read", quoted(cell));
                    log.warn(place, Invalid::new(warning));
                    Column::Ignored
                }
                found => {
                    let repeated =
                        || Invalid::new(format!("the node {} heads two columns", quoted(cell)));
                    log.error(
                        place,
                        found.map_or_else(
                            || unknown_node(reader.builder, "to", cell),
                            |_| repeated(),
                        ),
                    );
                    Column::Ignored
                }
            });
            if log.is_full() {
                break;
            }
        }
        let units = (header.filled()).find(|&(index, cell)| {
            index != labels && reader.node(cell).is_none() && is_units(cell)
        });
        let corner = Heading::parse(header.cell(labels));
        let of_columns = column_units.into_iter().flat_map(Row::cells).map(unit_in);
        let own = (corner.is_rate().then_some(&*corner.unit).into_iter())
            .chain(of_columns)
            .find(|unit| !unit.is_empty());
        if own.is_some() || units.is_some() {
            bare.check_beside(Term::Traffic, own.unwrap_or_default(), reader, log);
        }
        let unit = if corner.is_rate() {
            let usable =
                FlowFields::default().set_number(FlowKey::Rate as usize, "1", &corner.unit);
            log.take(place, usable.map_err(|invalid| invalid.about("the corner")));
            corner.unit.clone()
        } else {
            let mut cells = next
                .filled()
                .filter(|&(index, cell)| index != labels && cell != "0");
            let needs_unit = units.is_none()
                && cells.any(|(_, cell)| cell.ends_with(|c: char| c.is_ascii_digit()));
            bare.and_corner(header, labels)
                .take(Term::Traffic, needs_unit, reader, log)
        };
        let side = side_of_rows(above, header, labels);
        if side.is_none()
            && corner.way().is_some_and(|way| way != Way::Forward)
            && !corner.name.is_empty()
            && corner.name != "in"
        {
            let invalid = Invalid::new(format!(
                "the corner {} leaves the direction unclear",
                quoted(header.cell(labels))
            ));
            log.error(
                place,
                invalid
                    .hint("write `from \\ to` if the rows send, and `to \\ from` if they receive"),
            );
        }
        if side.is_none() {
            let hint = "if they receive, write `to \\ from` in the corner";
            if header.cell(labels).contains(STROKES) && corner.has(Term::Unknown) {
                let warning = "the corner is not understood, and the rows are read as the sources";
                log.warn(place, Invalid::new(warning).hint(hint));
            }
            bare.check_way("the rows are read as the sources", hint, reader, log);
        }
        let is_transposed = side == Some(Side::To);
        if is_transposed && !header.cell(labels).contains(STROKES) {
            let warning = Invalid::new(
                "the rows are read as the destinations, and the columns as the sources",
            );
            log.warn(
                place,
                warning.hint("if the rows send, write `from \\ to` in the corner"),
            );
        }
        let (rows, shown) = (
            if is_transposed {
                "destinations"
            } else {
                "sources"
            },
            if unit.is_empty() { "bit/s" } else { &unit },
        );
        log.note(
            place,
            format!("a matrix whose rows are the {rows}, in {shown} where no unit is given"),
        );
        Self {
            labels,
            columns,
            unit,
            column_units: column_units.cloned().unwrap_or_default(),
            units: units.map(|(index, _)| index),
            is_transposed,
        }
    }

    pub(super) fn number_columns(&self) -> Vec<usize> {
        (0..self.columns.len())
            .filter(|&index| matches!(self.columns[index], Column::To(_)))
            .collect()
    }

    /// A cell that is empty, a dash or 0 makes no flow.
    pub(super) fn read(
        &self,
        row: &Row,
        numbers: &Numbers,
        reader: FlowReader,
        batch: &mut Batch,
        log: &mut Log,
    ) {
        let place = reader.at(row.line);
        let Some(from) = log.take(place, reader.find_node("from", row.cell(self.labels))) else {
            return;
        };
        let unit = self
            .units
            .map(|column| row.cell(column))
            .filter(|unit| !unit.is_empty());
        let name = |node: NodeId| &*reader.builder.nodes[node.index()].name;
        for (index, cell) in row
            .filled()
            .filter(|(_, cell)| !matches!(*cell, "-" | "\u{2013}"))
        {
            let to = match self.columns.get(index) {
                _ if log.is_full() => return,
                Some(Column::To(to)) => *to,
                Some(Column::Ignored) => continue,
                Some(Column::Blank) | None => {
                    return log.error(place, super::stray_cell(cell, index));
                }
            };
            let (from, to) = if self.is_transposed {
                (to, from)
            } else {
                (from, to)
            };
            let mut fields = FlowFields {
                from: Some(name(from)),
                to: Some(name(to)),
                ..FlowFields::default()
            };
            let of_column = Some(unit_in(self.column_units.cell(index)));
            let unit = (unit.or(of_column.filter(|unit| !unit.is_empty()))).unwrap_or(&self.unit);
            let rate = numbers
                .plain(cell)
                .and_then(|rate| fields.set_number(FlowKey::Rate as usize, &rate, unit));
            match rate {
                Ok(()) if fields.rate.is_some_and(|rate| rate.value.0 == 0.0) => {}
                Ok(()) => reader.read(&mut fields, Some(row.line), batch, log),
                Err(_) if from == to && cell.eq_ignore_ascii_case("x") => {}
                Err(invalid) => log.error(
                    place,
                    invalid.about(&format!("the rate to {}", quoted(name(to)))),
                ),
            }
        }
    }
}
