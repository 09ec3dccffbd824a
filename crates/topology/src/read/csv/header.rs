//! What the headings of a list mean.

use crate::read::fields::{FlowFields, FlowKey, SlaFields, flow_keys};
use crate::read::flows::FlowReader;
use crate::read::record::Record;
use crate::read::value::Shape;
use crate::sheet::{Dimension, Heading, Row, StatusColumn, Term, Way, find_ends};
use crate::text::quoted;
use crate::{Invalid, suggest};

/// What the cells of a column hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    /// A name or a keyword, for the field at this place of a flow.
    Word(usize),
    Number(usize),
    /// The rate from `to` to `from`.
    ReverseRate,
    /// The figure at this place of an SLA.
    SlaFigure(usize),
    Path,
    Sla,
    /// The unit of one or more of the row's numbers.
    Unit,
    /// The way that the row's traffic runs.
    Direction,
    Status(StatusColumn),
    Ignored,
    /// Nothing, since there is no heading.
    Blank,
}

impl Content {
    pub(super) const RATE: Self = Self::Number(FlowKey::Rate as usize);
    pub(super) const COUNT: Self = Self::Number(FlowKey::Count as usize);
    pub(super) const ENDS: [Self; 2] = [
        Self::Word(FlowKey::From as usize),
        Self::Word(FlowKey::To as usize),
    ];

    pub(super) fn is_rate(self) -> bool {
        [
            Self::RATE,
            Self::ReverseRate,
            Self::Number(FlowKey::PeakRate as usize),
        ]
        .contains(&self)
    }

    pub(super) fn is_number(self) -> bool {
        matches!(
            self,
            Self::Number(_) | Self::ReverseRate | Self::SlaFigure(_)
        )
    }

    /// What an account calls it.
    pub(super) fn name(self) -> Option<String> {
        Some(match self {
            Self::Word(field) | Self::Number(field) => FlowFields::FIELDS[field].key.into(),
            Self::SlaFigure(field) => format!("sla_{}", SlaFields::FIELDS[field].key),
            Self::ReverseRate => "the rate back".into(),
            Self::Path => "path".into(),
            Self::Sla => "sla".into(),
            Self::Unit => "units".into(),
            Self::Direction => "direction".into(),
            Self::Status(_) => "status".into(),
            Self::Ignored | Self::Blank => return None,
        })
    }
}

/// What each column holds, where its heading, its place among the others or its `first` cell tells.
pub(super) fn contents(headings: &[Heading], first: &Row) -> Vec<Option<Content>> {
    let mut contents: Vec<_> = headings.iter().map(content_of).collect();
    for (column, end) in find_ends(headings).into_iter().flatten().zip(Content::ENDS) {
        contents[column] = Some(end);
    }
    for (column, cell) in first
        .filled()
        .filter(|&(column, _)| column < headings.len())
    {
        if contents[column].is_none() && Dimension::is_unmistakable(cell) {
            contents[column] = Some(Content::Unit);
        }
    }
    // With no heading that names the rate, the only one in a unit of rate does, each way.
    let only = |way| {
        let is_candidate = |&column: &usize| {
            contents[column].is_none()
                && could_be_rate(&headings[column])
                && headings[column]
                    .way()
                    .filter(|own| [Way::Forward, Way::Reverse].contains(own))
                    == way
        };
        let mut rates = (0..headings.len()).filter(is_candidate);
        rates.next().filter(|_| rates.next().is_none())
    };
    let (out, back, any) = (
        only(Some(Way::Forward)),
        only(Some(Way::Reverse)),
        only(None),
    );
    let is_rate_back = |&column: &usize| {
        let heading = &headings[column];
        !heading.has(Term::Unknown) && !heading.has(Term::Capacity)
    };
    // Beside a rate, a pair of `In` and `Out` is a rival to report.
    let (out, back) = if contents.contains(&Some(Content::RATE)) {
        (out.filter(|_| back.is_some()), back.filter(is_rate_back))
    } else {
        (out.or(any), back)
    };
    for (column, content) in [(out, Content::RATE), (back, Content::ReverseRate)] {
        column
            .into_iter()
            .for_each(|column| contents[column] = Some(content));
    }
    contents
}

fn could_be_rate(heading: &Heading) -> bool {
    let is_other = [Term::Price, Term::Cost, Term::OtherFigure]
        .iter()
        .any(|&term| heading.has(term));
    // `Daily Mbit` is a volume.
    let is_volume = heading.has(Term::Period) && !Dimension::is_unmistakable(&heading.unit);
    let names_traffic = |term: &Term| matches!(term, Term::Traffic | Term::Rate);
    let is_bare_rate = heading.unit.is_empty()
        && !heading.has(Term::Unknown)
        && !heading.has(Term::Port)
        && (heading.terms().iter().any(names_traffic)
            && (heading.way().is_some() || heading.has(Term::Total))
            || matches!(heading.terms(), [Term::In | Term::Out]));
    !is_other && !is_volume && (heading.is_rate() || is_bare_rate)
}

/// Refuses a list with no `rate` and several columns that could be it.
pub(super) fn check_rivals(
    header: &Row,
    headings: &[Heading],
    contents: &[Option<Content>],
) -> Result<(), Invalid> {
    let rivals: Vec<_> = (0..headings.len())
        .filter(|&column| contents[column].is_none() && could_be_rate(&headings[column]))
        .map(|column| quoted(header.cell(column)))
        .collect();
    if rivals.len() < 2 {
        return Ok(());
    }
    let invalid = Invalid::new(format!("{} could be the `rate`", rivals.join(" or ")));
    Err(invalid.hint("head the one to plan with `rate`, as in `rate (Mbps)`"))
}

fn directed(heading: &Heading) -> Content {
    match heading.way() {
        Some(Way::Reverse) => Content::ReverseRate,
        _ => Content::RATE,
    }
}

fn content_of(heading: &Heading) -> Option<Content> {
    if heading.unit_of().is_some() {
        return Some(Content::Unit);
    }
    if let Some(figure) = heading.name.strip_prefix("sla_") {
        let mut keys = SlaFields::FIELDS.iter().map(|field| field.key);
        let key = Heading::parse(figure).key(keys.clone())?;
        return keys.position(|known| known == key).map(Content::SlaFigure);
    }
    let Some(key) = heading.key(flow_keys()) else {
        let is_direction =
            heading.has(Term::Direction) && heading.terms().len() <= 2 && heading.unit.is_empty();
        return (is_direction.then_some(Content::Direction))
            .or_else(|| heading.status().map(Content::Status))
            // Traffic is often planned for a day to come.
            .filter(|content| !matches!(content, Content::Status(StatusColumn::Date(_))));
    };
    let place = flow_keys().position(|known| known == key)?;
    Some(match FlowFields::FIELDS[place].shape {
        _ if place == FlowKey::Rate as usize => directed(heading),
        Shape::Names => Content::Path,
        Shape::Record(_) => Content::Sla,
        Shape::Name | Shape::Choice(_) => Content::Word(place),
        _ => Content::Number(place),
    })
}

/// The field whose unit a column of units gives; nothing if its heading does not say.
pub(super) fn unit_target(heading: &Heading) -> Option<Option<Content>> {
    let figure = heading.unit_of().filter(|figure| !figure.name.is_empty())?;
    let is_rate = |term: &Term| matches!(term, Term::Rate | Term::Traffic | Term::Capacity);
    Some(content_of(&figure).or(figure.terms().iter().any(is_rate).then_some(Content::RATE)))
}

/// Refuses a heading whose other words say that its figure is not the field that it names.
pub(super) fn check_meaning(heading: &Heading, content: Content) -> Result<(), Invalid> {
    let is_load = matches!(content, Content::RATE | Content::ReverseRate);
    match heading.way().filter(|_| is_load) {
        Some(Way::Both) => {
            let invalid = Invalid::new("it holds both directions together");
            return Err(invalid.hint("give each its own column, headed `In` and `Out`"));
        }
        Some(Way::Down | Way::Up) => {
            let invalid = Invalid::new("either end could be the upstream one");
            return Err(invalid.hint("head it `Out` if it runs from `from` to `to`, and else `In`"));
        }
        _ => {}
    }
    let is_rtt = content == Content::Number(FlowKey::ExtraRtt as usize);
    let fits = |term: &Term| match term {
        // The check of the unit reports these.
        Term::Unknown | Term::Scale => true,
        Term::Neutral | Term::Current | Term::Future => true,
        Term::Mean | Term::Max | Term::Min | Term::Count => true,
        Term::OneWay => !is_rtt,
        Term::RoundTrip | Term::Rtt => is_rtt,
        Term::Price | Term::Cost | Term::OtherFigure | Term::Time | Term::Period => false,
        _ => is_load,
    };
    if heading.remark().iter().all(fits) {
        return Ok(());
    }
    let message = format!(
        "its brackets say that it is not the `{}` of a flow",
        content.name().unwrap_or_default()
    );
    Err(Invalid::new(message).hint("convert it, or give it a heading that names no field"))
}

/// The row that names the most fields, if any names one.
pub(super) fn likeliest_header(rows: &[Row]) -> Option<usize> {
    let best = rows
        .iter()
        .map(fields_named)
        .enumerate()
        .rev()
        .max_by_key(|&(_, known)| known);
    best.filter(|&(_, known)| known > 0).map(|(place, _)| place)
}

fn fields_named(row: &Row) -> usize {
    let is_field = |content: &Content| !matches!(content, Content::Status(_));
    row.headings()
        .iter()
        .filter_map(content_of)
        .filter(is_field)
        .count()
}

/// Whether it is the header of a list, and not a flow between nodes such as `Site A` and `Site B`.
pub(super) fn is_header(row: &Row, reader: FlowReader) -> bool {
    let nodes = || {
        row.filled()
            .filter(|(_, cell)| reader.node(cell).is_some())
            .count()
    };
    let has_figure = || {
        row.cells()
            .any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))
    };
    row.names_both_ends() && !(nodes() >= 2 && has_figure())
}

pub(super) fn unit_in(cell: &str) -> &str {
    let cell = cell.trim_matches(['(', ')', '[', ']', '-']);
    cell.strip_prefix("in ").unwrap_or(cell)
}

/// Whether the row holds only units, for the headings above it.
pub(super) fn is_units(row: &Row, reader: FlowReader) -> bool {
    row.cells().all(|cell| {
        unit_in(cell).is_empty()
            || Dimension::of(unit_in(cell)).is_some() && reader.node(cell).is_none()
    })
}

/// A fault in a heading, and whether it is an error or only a warning.
type Fault = (Invalid, bool);

/// A near miss of a field that no other column gives is an error. Anything else is the user's own.
pub(super) fn unknown_column(cell: &str, heading: &Heading, contents: &[Option<Content>]) -> Fault {
    let figures = SlaFields::FIELDS
        .iter()
        .map(|field| format!("sla_{}", field.key));
    let others = ["source", "destination", "bandwidth"];
    let names: Vec<_> = flow_keys()
        .chain(others)
        .map(String::from)
        .chain(figures)
        .collect();
    let is_absent = |name: &&str| !contents.contains(&content_of(&Heading::parse(name)));
    let nearest = suggest(
        &heading.name,
        names.iter().map(String::as_str).filter(is_absent),
    );
    if let Some(nearest) = nearest.filter(|_| heading.has(Term::Unknown)) {
        return (
            Invalid::new(format!("unknown column {}", quoted(cell))).did_you_mean(Some(nearest)),
            true,
        );
    }
    let figure = format!("sla_{}", heading.name);
    let ignored = Invalid::new(format!(
        "the column {} is no field of a flow, so it is not read",
        quoted(cell)
    ));
    (
        ignored.did_you_mean(names.contains(&figure).then_some(&figure)),
        false,
    )
}

/// Two columns for one field are an error, but `name` wins over `id` or `label`, and a router over
/// its site.
pub(super) fn choose(
    index: usize,
    content: Content,
    headings: &[Heading],
    contents: &[Option<Content>],
    header: &Row,
) -> Result<Content, Fault> {
    let rank = |column: usize| match headings[column].end() {
        Some(end) => end.rank,
        None => u8::from(headings[column].name != "name"),
    };
    let rivals = (0..contents.len()).filter(|&other| contents[other] == Some(content));
    let winner = rivals.min_by_key(|&other| rank(other)).unwrap_or(index);
    if winner == index || matches!(content, Content::Unit | Content::Status(_)) {
        return Ok(content);
    }
    let (this, other) = (quoted(header.cell(index)), quoted(header.cell(winner)));
    Err(if rank(winner) < rank(index) {
        let field = content.name().unwrap_or_default();
        (
            Invalid::new(format!(
                "the column {this} is not read, since {other} gives `{field}`"
            )),
            false,
        )
    } else {
        let message = format!("the columns {other} and {this} give the same field");
        (Invalid::new(message).hint("keep one"), true)
    })
}
