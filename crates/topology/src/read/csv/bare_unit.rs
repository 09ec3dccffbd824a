//! The unit of rates and sizes whose cell and heading give none.

use crate::Invalid;
use crate::read::fields::{FlowFields, FlowKey};
use crate::read::flows::FlowReader;
use crate::read::log::Log;
use crate::read::record::Record;
use crate::sheet::{Row, StatedUnits, Statement, Term};

/// What the titles and footnotes state, else what the caller gives.
#[derive(Clone)]
pub(super) struct BareUnit<'a> {
    stated: StatedUnits,
    otherwise: &'a str,
}

impl<'a> BareUnit<'a> {
    pub(super) fn new<'r>(remarks: impl IntoIterator<Item = &'r Row>, otherwise: &'a str) -> Self {
        Self {
            stated: StatedUnits::of(remarks),
            otherwise,
        }
    }

    /// The same with what the corner of a matrix states.
    pub(super) fn and_corner(&self, header: &Row, labels: usize) -> Self {
        let mut all = self.clone();
        all.stated.add(header.line, header.cell(labels));
        all
    }

    /// Warns of a title or a footnote that gives rates another direction than the one `read`.
    pub(super) fn check_way(&self, read: &str, hint: &str, reader: FlowReader, log: &mut Log) {
        let is_each_way = self.stated.line_of(Statement::OneWay).is_some();
        let both = self
            .stated
            .line_of(Statement::BothWays)
            .filter(|_| !is_each_way);
        let said = match (both, self.stated.line_of(Statement::Inbound)) {
            (Some(line), _) => Some((line, "both directions", "give each direction its own rate")),
            (None, line) => line.map(|line| (line, "inbound or received traffic", hint)),
        };
        if let Some((line, what, hint)) = said {
            let warning = Invalid::new(format!("this line speaks of {what}, and {read}"));
            log.warn(reader.at(line), warning.hint(hint));
        }
    }

    /// Refuses a title or a footnote that scales or contradicts the `unit` of a heading.
    pub(super) fn check_beside(&self, figure: Term, unit: &str, reader: FlowReader, log: &mut Log) {
        if let Err((line, invalid)) = self.stated.check_beside(figure, unit) {
            let hint = "give the whole unit in the heading or the corner, and remove this line";
            log.error(reader.at(line), invalid.hint(hint));
        }
    }

    /// The unit of `Traffic` or of a `Size`. One that cannot be used is an error here if the first row `is_bare`, and else at
    /// any later cell that is.
    pub(super) fn take(
        &self,
        figure: Term,
        is_bare: bool,
        reader: FlowReader,
        log: &mut Log,
    ) -> String {
        let (field, noun, otherwise, example) = match figure {
            Term::Size => (FlowKey::MeanSize, "sizes", "", "`B` or `kB`"),
            _ => (
                FlowKey::Rate,
                "rates",
                self.otherwise,
                "`Mbit/s` or `Mbyte/s`",
            ),
        };
        let usable = self.stated.unit(figure).and_then(|stated| {
            let Some(stated) = stated else {
                return Ok(None);
            };
            let tried = FlowFields::default().set_number(field as usize, "1", &stated.unit);
            tried
                .map(|()| Some(stated))
                .map_err(|invalid| (stated.line, invalid))
        });
        match usable {
            Ok(None) => otherwise.into(),
            Ok(Some(stated)) => {
                if is_bare {
                    let message =
                        format!("bare {noun} are read in {}, as this line says", stated.unit);
                    log.warn(reader.at(stated.line), Invalid::new(message));
                }
                stated.unit.clone()
            }
            Err((line, invalid)) => {
                if is_bare {
                    let hint = format!("give the unit in the heading or the corner, as {example}");
                    log.error(reader.at(line), invalid.hint(hint));
                }
                format!("(see line {line})")
            }
        }
    }
}
