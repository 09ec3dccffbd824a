//! A CSV with one flow a row, or one each way.

use std::sync::atomic::{AtomicBool, Ordering};

use super::BareUnit;
use super::column::{Column, UnitColumns};
use super::header::{self, Content};
use crate::read::fields::{FlowFields, FlowKey};
use crate::read::flows::{Batch, FlowReader};
use crate::read::log::{Log, Place};
use crate::read::value::FlowType;
use crate::sheet::{
    Heading, Numbers, Row, Status, StatusColumn, Term, Way, labels_statistic, labels_total,
    time_columns,
};
use crate::text::quoted;
use crate::{Invalid, check, limits};

pub(super) struct List {
    pub(super) columns: Vec<Column>,
    pub(super) header: Row,
    /// The columns of its times, if it is a series.
    pub(super) time: Vec<usize>,
    /// The columns such as `Active`, where a blank may mean no.
    ticks: Vec<usize>,
    /// Whether the rate is that of all `count` streams together.
    is_total: bool,
    has_both_ways: bool,
    /// The columns whose words may mark a row as a total or a statistic.
    pub(super) labels: Vec<usize>,
    /// Whether a row that was read has such a mark. Other files are spared a second pass.
    pub(super) has_aggregates: AtomicBool,
}

impl List {
    /// `units` is the row of units below the header, and `first` the first flow.
    pub(super) fn new(
        header: &Row,
        units: Option<&Row>,
        first: &Row,
        bare: &BareUnit,
        reader: FlowReader,
        log: &mut Log,
    ) -> Self {
        let place = reader.at(header.line);
        let mut list = Self {
            columns: Vec::new(),
            header: header.clone(),
            time: Vec::new(),
            ticks: Vec::new(),
            is_total: false,
            has_both_ways: false,
            labels: Vec::new(),
            has_aggregates: AtomicBool::new(false),
        };
        let width = header.filled().last().map_or(0, |(last, _)| last + 1);
        if log
            .take(place, check::room("columns", width, limits::COLUMNS))
            .is_none()
        {
            return list;
        }
        let headings = &header.headings()[..width];
        let contents = header::contents(headings, first);
        list.time = time_columns(headings);
        list.time
            .retain(|&column| contents[column].is_none() && !first.cell(column).is_empty());
        for (index, (heading, cell)) in headings.iter().zip(header.cells()).enumerate() {
            let content = match contents[index] {
                None if list.time.contains(&index) => Ok(Content::Ignored),
                // The first column of a data frame numbers its rows.
                None if cell.is_empty() && index == 0 => Ok(Content::Ignored),
                None if cell.is_empty() => Ok(Content::Blank),
                None => Err(header::unknown_column(cell, heading, &contents)),
                Some(content) => header::choose(index, content, headings, &contents, header),
            };
            let content = content.unwrap_or_else(|(invalid, is_error)| {
                if is_error {
                    log.error(place, invalid)
                } else {
                    log.warn(place, invalid)
                };
                Content::Ignored
            });
            let below = header::unit_in(units.map_or("", |row| row.cell(index)));
            let mut column = Column {
                content,
                heading: cell.into(),
                unit: if heading.unit.is_empty() {
                    below
                } else {
                    &heading.unit
                }
                .into(),
                unit_columns: unit_columns(index, content, headings, &contents),
            };
            if content.is_number() {
                let checked = header::check_meaning(heading, content)
                    .and_then(|()| column.check_unit(&column.unit));
                log.take(
                    place,
                    checked
                        .map_err(|invalid| invalid.about(&format!("the column {}", quoted(cell)))),
                );
            }
            let is_size = heading.has(Term::Size) && content.is_number();
            let figure = if is_size { Term::Size } else { Term::Traffic };
            let has_unit_column = contents.contains(&Some(Content::Unit));
            if (is_size || matches!(content, Content::RATE | Content::ReverseRate))
                && (has_unit_column || !column.unit.is_empty())
            {
                bare.check_beside(figure, &column.unit, reader, log);
            }
            if (content.is_rate() || is_size) && column.unit.is_empty() {
                let needs_unit =
                    first.cell(index).ends_with(|c: char| c.is_ascii_digit()) && !has_unit_column;
                column.unit = bare.take(figure, needs_unit, reader, log);
            }
            if content == Content::Status(StatusColumn::Flag(true)) {
                list.ticks.push(index);
            }
            if matches!(
                content,
                Content::Word(_) | Content::Direction | Content::Status(_) | Content::Ignored
            ) && !Content::ENDS.contains(&content)
                && !list.time.contains(&index)
            {
                list.labels.push(index);
            }
            list.columns.push(column);
        }
        for (end, default) in Content::ENDS
            .into_iter()
            .zip([reader.defaults.from, reader.defaults.to])
        {
            if default.is_none() && list.find(end).is_none() {
                let key = end.name().unwrap_or_default();
                log.error(
                    place,
                    Invalid::new(format!("the header has no column `{key}`")),
                );
            }
        }
        list.has_both_ways = list
            .find(Content::RATE)
            .and(list.find(Content::ReverseRate))
            .is_some();
        list.explain_rates(headings, place, log);
        let is_directed = list.has_both_ways || list.find(Content::Direction).is_some();
        match list.find(Content::RATE) {
            Some(rate) if !is_directed && headings[rate].way().is_none() => {
                let rate = quoted(header.cell(rate));
                let read = format!("{rate} is read as the traffic from `from` to `to`");
                let hint = "head it `Out` if it is, and `In` if it runs the other way";
                bare.check_way(&read, hint, reader, log);
            }
            None if !list.can_lack_rates(reader) => {
                log.take(place, header::check_rivals(header, headings, &contents));
            }
            _ => {}
        }
        log.note(place, list.reading());
        list
    }

    pub(super) fn find(&self, content: Content) -> Option<usize> {
        self.columns
            .iter()
            .position(|column| column.content == content)
    }

    /// Whether its flows may be of a kind that needs no rate, or have one from elsewhere.
    fn can_lack_rates(&self, reader: FlowReader) -> bool {
        let defaults = reader.defaults;
        let has = |key: FlowKey| self.find(Content::Word(key as usize)).is_some();
        has(FlowKey::Type)
            || has(FlowKey::Codec)
            || self.find(Content::ReverseRate).is_some()
            || defaults.rate.is_some()
            || defaults.codec.is_some()
            || defaults.kind.is_some()
    }

    /// Warns of each rate whose heading could have been read in another way.
    fn explain_rates(&mut self, headings: &[Heading], place: Place, log: &mut Log) {
        let count = self.find(Content::COUNT);
        for (column, heading) in self.columns.iter().zip(headings) {
            let is_plain = heading.key(["rate"]).is_some();
            let mut said = match column.content {
                Content::ReverseRate => vec!["the traffic from `to` to `from`".into()],
                Content::RATE if heading.way().is_some() => {
                    vec!["the traffic from `from` to `to`".into()]
                }
                Content::RATE if !is_plain => vec!["`rate`".into()],
                Content::RATE => Vec::new(),
                _ => continue,
            };
            if let Some(count) = count {
                let is_own_words =
                    headings[count].name == "count" && is_plain && !heading.has(Term::Traffic);
                let count = quoted(&self.columns[count].heading);
                if heading.has(Term::Total) {
                    self.is_total = true;
                    said.push(format!("the sum over {count}"));
                } else if !is_own_words && !heading.has(Term::Each) {
                    said.push(format!(
                        "the rate of each of {count} (head it `total rate` if it is their sum)"
                    ));
                }
            }
            if !said.is_empty() {
                let message = format!(
                    "the column {} is read as {}",
                    quoted(&column.heading),
                    said.join(", ")
                );
                log.warn(place, Invalid::new(message));
            }
        }
    }

    fn reading(&self) -> String {
        let columns = self.columns.iter().filter_map(|column| {
            let (heading, name) = (quoted(&column.heading), column.content.name()?);
            let unit = match &*column.unit {
                "" if column.content.is_rate() => " (bit/s where no unit is given)".into(),
                unit if unit.is_empty() || !column.content.is_number() => String::new(),
                unit => format!(" in {unit}"),
            };
            Some(if column.heading == name {
                format!("{heading}{unit}")
            } else {
                format!("{heading} as {name}{unit}")
            })
        });
        format!(
            "a list of flows: {}",
            columns.collect::<Vec<_>>().join(", ")
        )
    }

    pub(super) fn number_columns(&self) -> Vec<usize> {
        let is_number = |&index: &usize| self.columns[index].content.is_number();
        (0..self.columns.len()).filter(is_number).collect()
    }

    #[inline]
    pub(super) fn read<'a>(
        &self,
        row: &'a Row,
        numbers: &Numbers,
        reader: FlowReader<'a>,
        batch: &mut Batch,
        log: &mut Log,
    ) {
        let place = reader.at(row.line);
        if row.filled().eq(self.header.filled()) {
            let warning = Invalid::new("the header is repeated; the flows below it are added too");
            return log.warn(place, warning);
        }
        if let Some(&ticks) = self.ticks.iter().find(|&&ticks| row.cell(ticks).is_empty()) {
            let heading = quoted(self.header.cell(ticks));
            let warning = Invalid::new(format!("flows with nothing under {heading} are read too"));
            log.warn(place, warning.hint("write `no` to leave one out"));
        }
        let mut labels = self.labels.iter().map(|&column| row.cell(column));
        if labels.any(|cell| labels_total(cell) || labels_statistic(cell)) {
            self.has_aggregates.store(true, Ordering::Relaxed);
        }
        let (mut fields, mut back) = (FlowFields::default(), None);
        let mut way = Way::Forward;
        for (index, cell) in row.filled() {
            let column = self
                .columns
                .get(index)
                .filter(|column| column.content != Content::Blank);
            let Some(column) = column else {
                fields.origin.is_faulty = true;
                log.error(place, super::stray_cell(cell, index));
                continue;
            };
            let outcome = match column.content {
                Content::Status(kind) if kind.read(cell) == Some(Status::OutOfService) => {
                    let message = format!(
                        "flows whose {} is {} are left out",
                        quoted(&column.heading),
                        quoted(cell)
                    );
                    return log.warn(place, Invalid::new(message));
                }
                Content::Status(kind @ StatusColumn::Words(_))
                    if cell.parse::<u32>().is_ok() && kind.read(cell).is_none() =>
                {
                    let message = format!("{} may or may not be in service", quoted(cell));
                    Err(Invalid::new(message)
                        .hint("write `active` or `planned`, or remove the column"))
                }
                Content::Direction => way_of(cell, place, log).map(|own| way = own),
                Content::ReverseRate => {
                    let mut own = FlowFields::default();
                    (column.read(cell, row, numbers, reader, &mut own)).map(|()| back = own.rate)
                }
                _ => column.read(cell, row, numbers, reader, &mut fields),
            };
            let outcome = outcome.map_err(|invalid| invalid.about(&column.heading));
            fields.origin.is_faulty |= log.take(place, outcome).is_none();
        }
        if self.has_both_ways && fields.rate.is_none() != back.is_none() {
            log.warn(
                place,
                Invalid::new("a row has a rate only one way, so nothing is sent the other"),
            );
        }
        if way == Way::Forward && back.is_none() {
            return self.add(&mut fields, row.line, reader, batch, log);
        }
        let (there, back) = match way {
            Way::Reverse => (back, fields.rate),
            Way::Both => (fields.rate, back.or(fields.rate)),
            _ => (fields.rate, back),
        };
        // A flow with no rate of its own, such as TCP, follows its direction alone.
        let goes_there = there.is_some() || back.is_none() && way != Way::Reverse;
        let name = fields
            .name
            .filter(|_| goes_there)
            .map(|name| format!("{name} (back)"));
        let mut reverse = FlowFields {
            from: fields.to.or(reader.defaults.to),
            to: fields.from.or(reader.defaults.from),
            name: name.as_deref().or(fields.name),
            rate: back,
            ..fields.clone()
        };
        reverse.origin.given |= u32::from(back.is_some()) << FlowKey::Rate as u32;
        reverse.path.iter_mut().for_each(|path| path.0.reverse());
        if goes_there {
            fields.rate = there;
            self.add(&mut fields, row.line, reader, batch, log);
        }
        if back.is_some() || there.is_none() {
            self.add(&mut reverse, row.line, reader, batch, log);
        }
    }

    #[inline]
    fn add<'a>(
        &self,
        fields: &mut FlowFields<'a>,
        line: u32,
        reader: FlowReader<'a>,
        batch: &mut Batch,
        log: &mut Log,
    ) {
        if let Some(rate) = fields.rate.as_mut().filter(|_| self.is_total) {
            if fields.kind.or(reader.defaults.kind) == Some(FlowType::Calls) {
                let invalid =
                    Invalid::new("the rate of calls is that of one call, and this is a total");
                return log.error(reader.at(line), invalid);
            }
            rate.value.0 /= f64::from(fields.count.or(reader.defaults.count).unwrap_or(1));
        }
        reader.read(fields, Some(line), batch, log);
    }
}

/// What a cell of a column of directions says.
fn way_of(cell: &str, place: Place, log: &mut Log) -> Result<Way, Invalid> {
    let (way, reading) = match Heading::parse(cell).way() {
        Some(Way::Forward) => return Ok(Way::Forward),
        Some(Way::Reverse) => (Way::Reverse, "run from `to` to `from`"),
        Some(Way::Both) => (Way::Both, "are sent each way in full"),
        Some(Way::Down | Way::Up) => {
            let invalid = Invalid::new(format!(
                "{} does not say which end is upstream",
                quoted(cell)
            ));
            return Err(invalid
                .hint("write `out` for traffic from `from` to `to`, and `in` for the way back"));
        }
        None => (Way::Forward, "run from `from` to `to`"),
    };
    log.warn(
        place,
        Invalid::new(format!(
            "flows whose direction is {} {reading}",
            quoted(cell)
        )),
    );
    Ok(way)
}

fn unit_columns(
    index: usize,
    content: Content,
    headings: &[Heading],
    contents: &[Option<Content>],
) -> UnitColumns {
    let mut units: Vec<_> = (0..headings.len())
        .filter(|&column| content.is_number() && contents[column] == Some(Content::Unit))
        .map(|column| (column, header::unit_target(&headings[column])))
        .collect();
    // A unit follows its number.
    units.sort_by_key(|&(column, _)| (column < index, column.abs_diff(index)));
    let of = |target| units.iter().find(|(_, own)| *own == Some(Some(target)));
    match of(content).or(of(Content::RATE).filter(|_| content.is_rate())) {
        Some(&(column, _)) => UnitColumns::Own(column),
        None => UnitColumns::Shared(
            units
                .iter()
                .filter(|(_, own)| own.is_none())
                .map(|&(column, _)| column)
                .collect(),
        ),
    }
}
