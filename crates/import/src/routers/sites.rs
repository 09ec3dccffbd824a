//! A CSV with a router and its coordinates in each row.

use flowplan_topology::sheet::{Numbers, Sheet, TOP_ROWS};

use crate::Options;
use crate::attributes::Attributes;
use crate::draft::Draft;
use crate::error::Fault;
use crate::heading::{Heading, LATITUDE, LONGITUDE};
use crate::limits::MAX_ATTRIBUTES;
use crate::summary::Section;

const ROUTER: [&str; 7] = [
    "router", "node", "hostname", "device", "name", "host", "site",
];

/// Nothing, unless a header names a router, a latitude and a longitude.
pub(super) fn read(text: &str, options: &Options) -> Result<Option<Draft>, Fault> {
    let sheet = Sheet::new(text);
    let header = sheet
        .rows()
        .map_while(Result::ok)
        .take(TOP_ROWS)
        .find_map(|row| {
            let headings: Vec<_> = row.cells().take(MAX_ATTRIBUTES).map(Heading::new).collect();
            let column = |names: &[&str]| {
                (names.iter()).find_map(|name| headings.iter().position(|it| it.name() == *name))
            };
            let columns = [column(&ROUTER)?, column(LATITUDE)?, column(LONGITUDE)?];
            Some((row, headings, columns))
        });
    let Some((header, headings, [router, lat, lon])) = header else {
        return Ok(None);
    };
    let body = sheet.below(&header);
    let numbers = Numbers::new(body, [lat, lon]);
    let mut draft = Draft::default();
    for row in body.rows() {
        let row = row?;
        let line = row.line as usize;
        let is_blank = [lat, lon].iter().any(|&column| row.cell(column).is_empty());
        if is_blank || row.cell(router).is_empty() || row.cell(lat) == header.cell(lat) {
            let note = "rows without a router and its coordinates";
            draft
                .summary
                .count(Section::LeftOut, note, format_args!("line {line}"));
            continue;
        }
        let mut attributes = Attributes::new(line);
        for column in [lat, lon] {
            let plain = numbers.plain(row.cell(column));
            attributes.push(
                headings[column].clone(),
                plain.map_err(|error| (row.line, error))?,
            );
        }
        attributes.add_node(row.cell(router).into(), options, &mut draft)?;
    }
    for (column, heading) in headings.iter().enumerate() {
        if ![router, lat, lon].contains(&column) && !heading.written().is_empty() {
            draft
                .summary
                .list(Section::LeftOut, "node attributes", heading.written());
        }
    }
    Ok(Some(draft))
}
