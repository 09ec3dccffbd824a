//! A column of a list: its unit, and the reading of its cells.

use super::cells::{read_path, read_sla};
use super::header::Content;
use crate::Invalid;
use crate::read::fields::{FlowFields, FlowKey, SlaFields};
use crate::read::flows::FlowReader;
use crate::read::record::Record;
use crate::read::value::{Field, Shape};
use crate::sheet::{Dimension, Numbers, Row};

pub(super) struct Column {
    pub(super) content: Content,
    /// As written.
    pub(super) heading: String,
    /// That of its bare numbers.
    pub(super) unit: String,
    /// The columns that give its unit row by row, which wins.
    pub(super) unit_columns: UnitColumns,
}

pub(super) enum UnitColumns {
    /// One that is headed for it, such as `rate_unit`.
    Own(usize),
    /// Those headed `Unit` alone, nearest first. The first whose cell fits is meant.
    Shared(Vec<usize>),
}

impl Column {
    /// Whether its numbers can be in this unit.
    pub(super) fn check_unit(&self, unit: &str) -> Result<(), Invalid> {
        let is_count = |field: Field| matches!(field.shape, Shape::Integer | Shape::Number);
        match self.content {
            _ if unit.is_empty() => Ok(()),
            Content::Number(field)
                if is_count(FlowFields::FIELDS[field])
                    && !unit.to_lowercase().starts_with("erl") =>
            {
                Err(Invalid::new("it takes no unit"))
            }
            Content::Number(field) => FlowFields::default().set_number(field, "1", unit),
            Content::ReverseRate => {
                FlowFields::default().set_number(FlowKey::Rate as usize, "1", unit)
            }
            Content::SlaFigure(field) => SlaFields::default().set_number(field, "1", unit),
            _ => Ok(()),
        }
    }

    #[inline]
    fn unit<'r>(&'r self, row: &'r Row) -> &'r str {
        // A rate takes any unit that no other field could, so that a wrong one is reported.
        let fits = |unit: &&str| match Dimension::of(unit) {
            _ if self.check_unit(unit).is_ok() => !unit.is_empty(),
            Some(Dimension::Time) => false,
            _ => self.content.is_rate(),
        };
        let own = match &self.unit_columns {
            UnitColumns::Own(column) => Some(row.cell(*column)),
            UnitColumns::Shared(columns) => {
                columns.iter().map(|&column| row.cell(column)).find(fits)
            }
        };
        own.filter(|unit| !unit.is_empty()).unwrap_or(&self.unit)
    }

    #[inline]
    pub(super) fn read<'a>(
        &self,
        cell: &'a str,
        row: &Row,
        numbers: &Numbers,
        reader: FlowReader<'a>,
        fields: &mut FlowFields<'a>,
    ) -> Result<(), Invalid> {
        match self.content {
            Content::Word(field) => fields.set_text(field, cell),
            // A dash is how people leave a number out.
            _ if cell == "-" && self.content.is_number() => Ok(()),
            Content::Number(field)
                if field == FlowKey::PacketSize as usize && cell.contains(':') =>
            {
                fields.set_number(field, cell, self.unit(row))
            }
            Content::Number(field) => {
                fields.set_number(field, &numbers.plain(cell)?, self.unit(row))
            }
            Content::ReverseRate => fields.set_number(
                FlowKey::Rate as usize,
                &numbers.plain(cell)?,
                self.unit(row),
            ),
            Content::SlaFigure(field) => {
                let sla = fields.sla.get_or_insert_default();
                sla.set_number(field, &numbers.plain(cell)?, self.unit(row))
            }
            Content::Sla => read_sla(cell, fields.sla.get_or_insert_default()),
            Content::Path => read_path(cell, reader).map(|path| fields.path = Some(path)),
            Content::Unit
            | Content::Direction
            | Content::Status(_)
            | Content::Ignored
            | Content::Blank => Ok(()),
        }
    }
}
