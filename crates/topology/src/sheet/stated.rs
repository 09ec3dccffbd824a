//! The units and directions that titles, corners and footnotes state.

use std::ops::Range;

use super::Row;
use super::terms::{Term, terms, words};
use crate::Invalid;
use crate::text::quoted;
use crate::units::Dimension;

/// A unit in a text.
pub(super) struct Found {
    pub(super) span: Range<usize>,
    pub(super) dimension: Dimension,
}

/// Every word, or run of words such as `bits per second`, that could be a unit.
pub(super) fn find_units(text: &str) -> Vec<Found> {
    const MAX_WORDS: usize = 3;
    let is_letter = |c: char| c.is_alphanumeric() || "/%".contains(c);
    let (mut words, mut start) = (Vec::new(), None);
    for (at, c) in text.char_indices().chain([(text.len(), ' ')]) {
        match (start, is_letter(c)) {
            (None, true) => start = Some(at),
            (Some(_), false) => words.extend(start.take().map(|start| start..at)),
            _ => {}
        }
    }
    let (mut found, mut next) = (Vec::new(), 0);
    while let Some(first) = words.get(next) {
        let mut runs = words[next..].iter().take(MAX_WORDS).enumerate().rev();
        let longest = runs.find_map(|(more, last)| {
            let span = first.start..last.end;
            Some((
                more,
                Found {
                    dimension: Dimension::of(&text[span.clone()])?,
                    span,
                },
            ))
        });
        next += 1 + longest.as_ref().map_or(0, |(more, _)| *more);
        found.extend(longest.map(|(_, unit)| unit));
    }
    found
}

/// A unit that a file states outside its headings.
#[derive(Clone, Debug)]
pub struct Stated {
    /// Where it stands.
    pub line: u32,
    /// As written.
    pub unit: String,
    dimension: Dimension,
    /// The figures that its clause names.
    subjects: Vec<Term>,
}

/// What the text around a table says: its units, its directions, and factors such as `thousands`.
#[derive(Clone, Debug, Default)]
pub struct StatedUnits(Vec<Stated>, Vec<(Statement, u32)>, Vec<Stated>);

/// What prose says of the way that figures run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statement {
    /// Delays are there and back.
    RoundTrip,
    /// Figures are of one direction.
    OneWay,
    /// Figures are of both directions together.
    BothWays,
    /// Traffic is seen from where it arrives.
    Inbound,
}

impl Statement {
    fn all_in(text: &str) -> impl Iterator<Item = Self> {
        let text = format!(" {} ", words(text).join(" "));
        let phrases = [
            (
                Self::RoundTrip,
                "round trip|roundtrip|rtt |rtd |ping |two way delay|two way latenc|there and back|aller retour|ida y vuelta",
            ),
            (
                Self::OneWay,
                "one way|oneway|each way|each direction|per direction|full duplex",
            ),
            (
                Self::BothWays,
                "both directions|both ways|bidirectional|in out |in and out |tx rx |rx tx ",
            ),
            (
                Self::Inbound,
                "receiv|inbound|incoming|ingress traffic|rx |by destination|transposed",
            ),
        ];
        phrases.into_iter().filter_map(move |(statement, phrases)| {
            let mut phrases = phrases.split('|');
            (phrases.any(|phrase| text.contains(&format!(" {phrase}")))).then_some(statement)
        })
    }
}

/// What traffic is also counted in, and no rate can be made of.
const COUNTS: [&str; 7] = [
    "packets", "pkts", "frames", "erlang", "erlangs", "erl", "percent",
];

/// What stands for a unit such as `100 kbps`.
const MULTIPLE: &str = "units of a multiple";

impl Stated {
    /// Whether its clause names this figure.
    fn names(&self, figure: Term) -> bool {
        self.subjects.contains(&figure)
            || figure == Term::Delay && self.subjects.contains(&Term::Rtt)
    }

    fn unusable(&self, dimension: Dimension) -> (u32, Invalid) {
        let message = format!(
            "the figures are said to be in {}, which is no unit of {}",
            quoted(&self.unit),
            dimension.noun()
        );
        (self.line, Invalid::new(message))
    }
}

fn dimension_of(figure: Term) -> Dimension {
    match figure {
        Term::Delay => Dimension::Time,
        Term::Length => Dimension::Length,
        Term::Size => Dimension::Size,
        _ => Dimension::Rate,
    }
}

/// The figures that a clause names.
fn subjects(clause: &str) -> Vec<Term> {
    let mut subjects = terms(clause);
    subjects.retain(|term| {
        matches!(
            term,
            Term::Capacity
                | Term::Traffic
                | Term::Delay
                | Term::Rtt
                | Term::Length
                | Term::Price
                | Term::Size
        )
    });
    subjects
}

impl StatedUnits {
    /// Those of titles, comments and footnotes.
    pub fn of<'r>(rows: impl IntoIterator<Item = &'r Row>) -> Self {
        let mut stated = Self::default();
        for row in rows {
            let cells: Vec<_> = row.filled().map(|(_, cell)| cut(cell)).take(20).collect();
            stated.add(row.line, &cells.join(", "));
        }
        stated
    }

    /// Adds those of one line of prose, such as `Capacities in Gbit/s, distances in miles`.
    pub fn add(&mut self, line: u32, text: &str) {
        let text = cut(text);
        (self.1).extend(Statement::all_in(text).map(|statement| (statement, line)));
        let mut clause_start = 0;
        for Found { span, dimension } in find_units(text) {
            let clause = &text[clause_start..span.start];
            let Some(unit) = declared(&text[..span.start], &text[span.clone()], dimension) else {
                continue;
            };
            if unit == MULTIPLE {
                self.add_factor(line, unit, clause);
            }
            let (unit, dimension) = (unit.to_owned(), Dimension::of(unit));
            self.push(line, unit, dimension.unwrap_or(Dimension::Other), clause);
            clause_start = span.end;
        }
        let mut before = "";
        for word in text
            .split(|c: char| !c.is_alphanumeric() && c != '×')
            .filter(|word| !word.is_empty())
        {
            let is_count = COUNTS.iter().any(|count| count.eq_ignore_ascii_case(word));
            let digits = word.trim_start_matches(['x', 'X', '×']);
            let is_marked =
                digits != word || ["in", "x", "×"].contains(&before) || word.ends_with('s');
            let is_scale = is_marked && terms(digits) == [Term::Scale];
            // `in 10 cities` is a count.
            if is_scale && !(before == "in" && ["10", "100"].contains(&word)) {
                let mut clauses = text.split([',', ';', '.']);
                let clause = clauses.find(|clause| clause.contains(word));
                self.add_factor(line, word, clause.unwrap_or(text));
            }
            if is_scale {
                // A factor spoils every unit on its line.
                let units = self.0.iter_mut().filter(|stated| stated.line == line);
                units.for_each(|stated| stated.dimension = Dimension::Other);
                self.0.insert(
                    0,
                    Stated {
                        line,
                        unit: word.into(),
                        dimension: Dimension::Other,
                        subjects: Vec::new(),
                    },
                );
            } else if is_count && !before.starts_with(|c: char| c.is_ascii_digit()) {
                self.push(line, word.into(), Dimension::Other, "");
            }
            before = word;
        }
    }

    /// The first line that says this.
    pub fn line_of(&self, statement: Statement) -> Option<u32> {
        let found = self.1.iter().find(|(said, _)| *said == statement);
        found.map(|&(_, line)| line)
    }

    /// Adds a unit that a file gives outright, for the figure of this name or, without one, for any.
    pub fn declare(&mut self, line: u32, figure: &str, unit: &str) {
        if !unit.is_empty() {
            self.push(
                line,
                unit.into(),
                Dimension::of(unit).unwrap_or(Dimension::Other),
                figure,
            );
        }
    }

    fn push(&mut self, line: u32, unit: String, dimension: Dimension, clause: &str) {
        self.0.push(Stated {
            line,
            unit,
            dimension,
            subjects: subjects(clause),
        });
    }

    fn add_factor(&mut self, line: u32, factor: &str, clause: &str) {
        let mut subjects = subjects(clause);
        let is_money = |word: &String| ["cost", "costs"].contains(&&**word);
        subjects.extend(words(clause).iter().any(is_money).then_some(Term::Price));
        self.2.push(Stated {
            line,
            unit: factor.into(),
            dimension: Dimension::Other,
            subjects,
        });
    }

    /// A factor that names no figure is taken to be on the rates.
    fn refuse_factor(&self, figure: Term) -> Result<(), (u32, Invalid)> {
        let dimension = dimension_of(figure);
        let applies = |factor: &&Stated| {
            factor.names(figure) || factor.subjects.is_empty() && dimension == Dimension::Rate
        };
        let factor = self.2.iter().find(applies);
        factor.map_or(Ok(()), |factor| Err(factor.unusable(dimension)))
    }

    /// For a figure that has a unit of its own: an error if the text puts a factor on it, or gives
    /// it another than the `unit` of its heading, which may be empty.
    pub fn check_beside(&self, figure: Term, unit: &str) -> Result<(), (u32, Invalid)> {
        self.refuse_factor(figure)?;
        let mut rivals = self.0.iter().filter(|stated| {
            stated.dimension == dimension_of(figure)
                && (stated.names(figure) || stated.subjects.is_empty() && figure != Term::Size)
        });
        let size = Dimension::size_of(unit);
        let agrees = size.is_none()
            || rivals
                .clone()
                .any(|stated| Dimension::size_of(&stated.unit) == size);
        match rivals.next().filter(|_| !agrees) {
            None => Ok(()),
            Some(stated) => {
                let (said, headed) = (quoted(&stated.unit), quoted(unit));
                let message = format!("this line says {said}, and the heading says {headed}");
                Err((stated.line, Invalid::new(message)))
            }
        }
    }

    /// The unit of the bare numbers of a figure, which is `Capacity`, `Traffic`, `Delay`, `Size` or
    /// `Length`. It is an error, with its line, if the text gives two, or one that will not do.
    pub fn unit(&self, figure: Term) -> Result<Option<&Stated>, (u32, Invalid)> {
        self.refuse_factor(figure)?;
        let dimension = dimension_of(figure);
        let is_named = |stated: &&Stated| stated.names(figure);
        let fitting = self.0.iter().filter(|stated| stated.dimension == dimension);
        let mut units: Vec<_> = fitting
            .clone()
            .filter(|stated| is_named(stated) || stated.subjects.is_empty() && figure != Term::Size)
            .collect();
        if units.is_empty() && figure != Term::Size {
            let is_of_rates = |stated: &&Stated| {
                !stated
                    .subjects
                    .iter()
                    .any(|term| matches!(term, Term::Price | Term::Size))
            };
            units.extend(fitting.filter(is_of_rates));
        }
        if let Some(first) = units.first() {
            let size = |stated: &Stated| Dimension::size_of(&stated.unit);
            return match units.iter().find(|other| size(other) != size(first)) {
                None => Ok(Some(first)),
                Some(other) => {
                    let [a, b] = [first, other].map(|stated| quoted(&stated.unit));
                    Err((
                        other.line,
                        Invalid::new(format!("the file states both {a} and {b} as units")),
                    ))
                }
            };
        }
        let is_unusable = |stated: &&Stated| {
            stated.subjects == [figure]
                || matches!(stated.dimension, Dimension::Size | Dimension::Other)
                    && (is_named(stated)
                        || stated.subjects.is_empty() && dimension == Dimension::Rate)
        };
        match self.0.iter().find(is_unusable) {
            None => Ok(None),
            Some(stated) => Err(stated.unusable(dimension)),
        }
    }
}

/// As much of a text as is read.
fn cut(text: &str) -> &str {
    const MAX_CHARACTERS: usize = 500;
    let cut = text.char_indices().nth(MAX_CHARACTERS);
    cut.map_or(text, |(end, _)| &text[..end])
}

/// The unit that prose declares with these words; nothing for a quantity (`10 Gbps ring`) or a
/// word that only looks like a unit (`second quarter`, `US`).
fn declared<'t>(before: &str, unit: &'t str, dimension: Dimension) -> Option<&'t str> {
    let before = before.trim_end().to_lowercase();
    let mut words = before
        .rsplit(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty());
    let (last, earlier) = (
        words.next().unwrap_or_default(),
        words.next().unwrap_or_default(),
    );
    let is_introduced =
        ["in", "en", "em", "unit", "units"].contains(&last) || before.ends_with(['(', '[']);
    if before.ends_with(|c: char| c.is_ascii_digit()) {
        // `in units of 100 kbps` is a factor, where `March 2026 Mbps` is none.
        let is_year = last.len() == 4 && (last.starts_with("19") || last.starts_with("20"));
        return match earlier {
            "of" | "in" if before.contains("unit") => Some(MULTIPLE),
            "10" if before.contains("10^") => Some(MULTIPLE),
            _ => (is_year && dimension == Dimension::Rate && unit.len() > 2).then_some(unit),
        };
    }
    let is_distinct = match dimension {
        Dimension::Rate => unit.len() > 2 && !unit.eq_ignore_ascii_case("bit"),
        Dimension::Size => unit.len() > 3 || before.is_empty() && unit.len() > 1,
        Dimension::Other => unit != "%" || before.is_empty(),
        Dimension::Time | Dimension::Length => {
            unit.len() > 6 || ["ms", "km", "miles", "µs"].contains(&unit)
        }
    };
    let is_place = ["US", "MS", "MI"].contains(&unit)
        && !terms(&before)
            .iter()
            .any(|term| matches!(term, Term::Delay | Term::Length));
    ((is_distinct || is_introduced) && !is_place).then_some(unit)
}
