//! A CSV with one link, or one direction of a link, in each row.

use flowplan_topology::sheet::{
    self, Numbers, Row, Sheet, StatedUnits, Status, TOP_ROWS, Term, find_ends,
};

use super::spellings::Spellings;
use crate::attributes::Attributes;
use crate::draft::Draft;
use crate::error::Fault;
use crate::heading::{Heading, Headings};
use crate::limits::{MAX_ATTRIBUTES, MAX_CELLS};
use crate::summary::Section;

struct Columns {
    headings: Vec<Heading>,
    ends: [usize; 2],
}

pub(super) fn read(text: &str, headings: &mut Headings) -> Result<Draft, Fault> {
    let sheet = Sheet::new(text);
    let mut draft = Draft::default();
    let (titles, header, mut columns) = find_header(sheet, headings)?;
    titles.iter().for_each(|row| leave_out(row, &mut draft));
    let mut body = sheet.below(&header);
    if let Some(Ok(row)) = body.rows().next()
        && columns.take_units(&row)
    {
        body = body.below(&row);
    }
    if let Some(Ok(row)) = body.rows().next()
        && columns.is_matrix(&header, &row)
    {
        let cause = "this is a matrix; give it as --demands, and import a list of links";
        return Err(Fault::at(header.line as usize, cause));
    }
    let [from, to] = columns.ends.map(|end| header.cell(end));
    draft
        .summary
        .note(Section::Read, format!("the ends from: {from}, {to}"));
    draft.stated = StatedUnits::of(titles.iter().chain(&body.remarks()));
    let figures =
        (0..columns.headings.len()).filter(|&column| columns.headings[column].is_figure());
    let numbers = Numbers::new(body, figures);
    check_size(body)?;
    let mut spellings = Spellings::new(body, columns.ends);
    // A title is that of the first section only where others follow.
    let has_sections = || {
        let mut rows = body.rows().map_while(Result::ok);
        rows.any(|row| section_title(&row).and_then(Status::of).is_some())
    };
    let mut section = titles
        .last()
        .and_then(idle_section)
        .filter(|_| has_sections());
    let (mut rows, mut row) = (body.rows(), Row::default());
    while rows.read(&mut row)? {
        if columns.is_link(&row, &header) {
            let mut attributes = columns.attributes(&row, &numbers)?;
            if let Some(title) = &section {
                attributes.push(Heading::of_section(), title.as_str());
            }
            let ends = columns
                .ends
                .map(|end| spellings.node(row.cell(end), row.line as usize, &mut draft));
            let [from, to] = ends;
            attributes.add_edge([from?, to?], false, headings.options, &mut draft)?;
            continue;
        }
        leave_out(&row, &mut draft);
        if section_title(&row).is_some() {
            section = idle_section(&row);
        } else if row.cells().any(Status::is_hinted_at) {
            let note = "remarks among the links that may say that some are not in service";
            (draft.summary).count(Section::Check, note, format_args!("line {}", row.line));
        }
    }
    // Codes of places, such as `VAN` and `TO`, may be words for the ends too.
    let is_doubtful = !columns.has_known_heading() || has_number(&header);
    if is_doubtful && [from, to].iter().any(|end| draft.find_node(end).is_some()) {
        return Err(no_header(&header));
    }
    super::note_decimal_point(&numbers, &mut draft);
    Ok(draft)
}

/// A pass that is quick beside the reading of the links.
fn check_size(body: Sheet) -> Result<(), Fault> {
    let (mut rows, mut row, mut cells) = (body.rows(), Row::default(), 0);
    while rows.read(&mut row)? {
        cells += row.filled().count();
        if cells > MAX_CELLS {
            return Err(Fault::at(
                row.line as usize,
                format!("the file is over the limit of {MAX_CELLS} cells"),
            ));
        }
    }
    Ok(())
}

/// The words of a row that heads a section, such as `Planned links` or `# Core`.
fn section_title(row: &Row) -> Option<&str> {
    const MAX_WORDS: usize = 4;
    let mut cells = row.filled().map(|(_, cell)| cell);
    let title = cells.next().filter(|_| cells.next().is_none())?;
    let title = title.trim_matches(|c: char| !c.is_alphanumeric());
    (title.split_whitespace().nth(MAX_WORDS).is_none() && !title.is_empty()).then_some(title)
}

/// The title of a section whose links are not in service.
fn idle_section(row: &Row) -> Option<String> {
    let title = section_title(row).filter(|title| Status::of(title) == Some(Status::OutOfService));
    title.map(str::to_owned)
}

fn leave_out(row: &Row, draft: &mut Draft) {
    let note = "rows that are not links";
    draft
        .summary
        .count(Section::LeftOut, note, format_args!("line {}", row.line));
}

const NAME_THE_ENDS: &str =
    "needs a header such as `from,to,capacity`, or --column 'HEADING=from' --column 'HEADING=to'";

fn has_number(row: &Row) -> bool {
    (row.filled()).any(|(_, cell)| cell.starts_with(|c: char| c.is_ascii_digit()))
}

fn no_header(row: &Row) -> Fault {
    Fault::at(
        row.line as usize,
        format!("this row is a link and no header; a list of links {NAME_THE_ENDS}"),
    )
}

/// The rows above the header, the header, and its columns.
fn find_header(sheet: Sheet, headings: &mut Headings) -> Result<(Vec<Row>, Row, Columns), Fault> {
    let mut titles = Vec::<Row>::new();
    for row in sheet.rows().take(TOP_ROWS) {
        let row = row?;
        match Columns::of(&row, headings) {
            // Nodes such as `Site A` and `Site B` make a link look like a header.
            Some(columns)
                if !columns.has_known_heading()
                    && titles.last().is_some_and(|above| {
                        columns.ends.iter().all(|&end| !above.cell(end).is_empty())
                    }) =>
            {
                return Err(no_header(&row));
            }
            Some(columns) => return Ok((titles, row, columns)),
            None => titles.push(row),
        }
    }
    Err(Fault::new(format!(
        "the format is not recognised: it is not a router's configuration or database, GraphML, \
         GML, node-link JSON, REPETITA, pyNTM or SNDlib, and a CSV list of links {NAME_THE_ENDS}"
    )))
}

impl Columns {
    fn of(row: &Row, known: &mut Headings) -> Option<Self> {
        let cells = row.cells().take(MAX_ATTRIBUTES);
        let headings = cells.clone().zip(row.headings()).map(|(cell, parsed)| {
            known.read(
                cell,
                if parsed.name == "id" {
                    sheet::Heading::parse("link id")
                } else {
                    parsed
                },
            )
        });
        let headings: Vec<_> = headings.collect();
        let parsed = |is_given: bool| -> Vec<_> {
            let parsed = |heading: &Heading| {
                Some(heading.parsed().clone()).filter(|_| heading.is_given() || !is_given)
            };
            headings
                .iter()
                .map(|heading| parsed(heading).unwrap_or_default())
                .collect()
        };
        let ends = find_ends(&parsed(true)).or_else(|| find_ends(&parsed(false)))?;
        let columns = Self { headings, ends };
        // A first row such as `A,B,10G` is a link of a file that has no header.
        (!has_number(row) || columns.has_known_heading()).then_some(columns)
    }

    /// Whether a heading shows that the row is a header, which the name of a node would not.
    fn has_known_heading(&self) -> bool {
        let is_role = |term: &Term| term.role().is_some();
        let is_clear = |heading: &Heading| {
            heading.is_known()
                && !heading.written().ends_with(|c: char| c.is_ascii_digit())
                && !heading.written().starts_with(|c: char| c.is_ascii_digit())
        };
        let has_roles = self
            .ends
            .iter()
            .all(|&end| self.headings[end].parsed().terms().iter().any(is_role));
        has_roles || self.headings.iter().any(is_clear)
    }

    /// Adds a row of units to the headings above it, if that is what the row is.
    fn take_units(&mut self, row: &Row) -> bool {
        let unit = |column| row.cell(column).trim_matches(['(', ')', '[', ']', '-']);
        let is_units = self.ends.iter().all(|&end| unit(end).is_empty())
            && !row
                .cells()
                .any(|cell| cell.contains(|c: char| c.is_ascii_digit()));
        for (column, heading) in self.headings.iter_mut().enumerate() {
            if is_units && heading.unit().is_none() && !unit(column).is_empty() {
                *heading = heading.with_unit(unit(column).trim_start_matches("in "));
            }
        }
        is_units
    }

    /// Nodes named `A` and `B` make the top of a matrix look like a header.
    fn is_matrix(&self, header: &Row, row: &Row) -> bool {
        !self.ends.contains(&0) && self.ends.iter().any(|&end| header.cell(end) == row.cell(0))
    }

    /// False for a comment, a footnote, a row of totals or the header again.
    fn is_link(&self, row: &Row, header: &Row) -> bool {
        let ends = self.ends.map(|end| row.cell(end));
        let mut filled = row.cells().filter(|cell| !cell.is_empty());
        let first = filled.next().unwrap_or_default().to_lowercase();
        let is_remark =
            first.starts_with('#') || first.contains("total") || filled.next().is_none();
        let is_remark = is_remark || row.is_remark();
        let is_aside = first.starts_with("# ") || is_remark && ends.contains(&"");
        !is_aside && !row.filled().eq(header.filled())
    }

    fn attributes<'r>(&self, row: &'r Row, numbers: &Numbers) -> Result<Attributes<'r>, Fault> {
        let line = row.line as usize;
        let mut attributes = Attributes::new(line);
        for (column, cell) in row.cells().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            // The first column of a data frame has no heading, and numbers its rows.
            match self
                .headings
                .get(column)
                .filter(|heading| !heading.written().is_empty())
            {
                _ if self.ends.contains(&column) => {}
                Some(heading) if heading.is_figure() => {
                    let plain = numbers.plain(cell).map_err(|error| (row.line, error))?;
                    attributes.push(heading.clone(), plain);
                }
                Some(heading) => attributes.push(heading.clone(), cell),
                None if column == 0 => {}
                None => {
                    let cause = format!(
                        "`{cell}` stands in a column without a heading; \
                         a cell that holds the separator needs quotes"
                    );
                    return Err(Fault::at(line, cause));
                }
            }
        }
        Ok(attributes)
    }
}
