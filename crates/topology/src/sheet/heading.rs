//! Column headings.

use std::ops::Range;

use super::stated::{Found, find_units};
use super::terms::{Side, Term, joined, terms, words};
use crate::units::Dimension;

/// A key, and what other tools and people call it.
const SYNONYMS: &[(&str, &[&str])] = &[
    (
        "from",
        &["source", "src", "origin", "ingress", "node_a", "a_end"],
    ),
    (
        "to",
        &[
            "destination",
            "dst",
            "dest",
            "target",
            "egress",
            "sink",
            "node_b",
            "node_z",
            "b_end",
            "z_end",
        ],
    ),
    ("capacity", &["bandwidth", "bw", "speed", "rate"]),
    (
        "rate",
        &[
            "bandwidth",
            "bw",
            "demand",
            "traffic",
            "load",
            "bit_rate",
            "data_rate",
            "volume",
            "débit",
            "trafic",
            "verkehr",
            "bandbreite",
            "datenrate",
            "tráfico",
            "demanda",
            "tráfego",
            "traffico",
            "verkeer",
        ],
    ),
    ("delay", &["latency"]),
    ("metric", &["cost", "weight", "igp", "igp_metric"]),
    ("length", &["distance", "km"]),
    ("qos", &["policy", "policies"]),
    ("srlgs", &["srlg"]),
    ("lat", &["latitude"]),
    ("lon", &["longitude"]),
    ("type", &["protocol", "kind", "flow_type"]),
    (
        "class",
        &["traffic_class", "service_class", "qos_class", "cos"],
    ),
    ("count", &["streams", "connections"]),
    ("erlangs", &["erlang"]),
    ("path", &["route"]),
    ("nodes", &["routers"]),
    ("links", &["edges"]),
    ("flows", &["demands", "traffic"]),
    (
        "name",
        &[
            "id",
            "label",
            "flow",
            "flow_name",
            "flow_id",
            "link",
            "link_name",
            "link_id",
        ],
    ),
];

/// Whether two names have the same letters, wherever their underscores are.
fn is_alike(a: &str, b: &str) -> bool {
    a.bytes()
        .filter(|&byte| byte != b'_')
        .eq(b.bytes().filter(|&byte| byte != b'_'))
}

/// The one of `keys` that `word` is another name for.
pub(crate) fn key_for_synonym<'k>(
    word: &str,
    keys: impl Iterator<Item = &'k str> + Clone,
) -> Option<&'k str> {
    let meanings = SYNONYMS
        .iter()
        .filter(|(_, others)| others.iter().any(|other| is_alike(other, word)));
    meanings
        .into_iter()
        .find_map(|(meaning, _)| keys.clone().find(|key| key == meaning))
}

/// A heading, split into its name, its unit and the terms that say what it holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Heading {
    /// What stands before any bracket, without the unit: in small letters, with `_` between words.
    pub name: String,
    /// As written; empty where there is none. Brackets that are not understood are taken for a
    /// unit, so that no figure is read in spite of them.
    pub unit: String,
    /// Those of the name, then those of the remark in brackets.
    terms: Vec<Term>,
    name_terms: usize,
    /// Whether an `in` was taken for the preposition.
    has_preposition: bool,
}

/// The way that a figure runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// From `from` to `to`.
    Forward,
    /// From `to` to `from`.
    Reverse,
    /// Both ways together.
    Both,
    /// Towards the customer, who may be at either end.
    Down,
    /// Away from the customer.
    Up,
}

const OPENING: [char; 3] = ['(', '[', '\u{ff08}'];
const CLOSING: [char; 3] = [')', ']', '\u{ff09}'];

impl Heading {
    /// Reads `Rate (Mbps)`, `rate [Mbit/s]`, `rate_mbps`, `rateMbps`, `Rate in Mbps`, `Mbps` or
    /// `Latency (round trip, ms)`.
    pub fn parse(cell: &str) -> Self {
        const MAX_CHARACTERS: usize = 200;
        let cut = cell.char_indices().nth(MAX_CHARACTERS);
        let cell = cut.map_or(cell, |(end, _)| &cell[..end]);
        let (head, tail) = cell.split_once(OPENING).unwrap_or((cell, ""));
        let (mut unit, mut remark) = (String::new(), Vec::new());
        for part in tail.split(|c| OPENING.contains(&c) || CLOSING.contains(&c) || ",;".contains(c))
        {
            let part = part.trim();
            let whole = part.strip_prefix("in ").unwrap_or(part);
            let (rest, found) = match Dimension::of(whole) {
                _ if !unit.is_empty() => (part.into(), ""),
                Some(_) => (String::new(), whole),
                None => split_unit(if !whole.contains(' ') { part } else { whole }),
            };
            unit.push_str(found);
            remark.extend(terms(&rest));
        }
        let (name, in_name) = split_unit(head);
        // In `Delay min (ms)`, the name's last word is no unit.
        let (name, in_name) = if unit.is_empty() {
            (name, in_name)
        } else {
            (head.into(), "")
        };
        unit.push_str(in_name);
        let mut words = words(&name);
        let mut terms = terms(&name);
        // In `Rate in Mbps` and `Traffic in busy hour`, nothing is inbound.
        let is_before_unit = !in_name.is_empty() && head.trim_end().ends_with(in_name);
        let is_inside = words
            .iter()
            .rev()
            .skip(1)
            .take(words.len().saturating_sub(2))
            .any(|word| word == "in");
        let is_last = name
            .trim_end_matches(|c: char| !c.is_alphabetic())
            .to_lowercase()
            .ends_with("in");
        let preposition = (terms.iter().rposition(|term| *term == Term::In))
            .filter(|&at| at > 0 && (is_inside || is_last && is_before_unit));
        let has_preposition = preposition.map(|at| terms.remove(at)).is_some();
        words.pop_if(|word| has_preposition && word == "in");
        if remark.contains(&Term::Unknown) || remark.contains(&Term::Scale) {
            unit = tail.trim_end().trim_end_matches(CLOSING).trim().into();
        } else if terms.contains(&Term::Scale) && !unit.is_empty() {
            unit = cell.into();
        }
        let name_terms = terms.len();
        terms.extend(remark);
        Self {
            name: words.join("_"),
            unit,
            terms,
            name_terms,
            has_preposition,
        }
    }

    /// Reads the headings of one table. Beside `rate_out_mbps`, `rate_in_mbps` is inbound.
    pub fn parse_all<'c>(cells: impl IntoIterator<Item = &'c str>) -> Vec<Self> {
        let mut headings: Vec<_> = cells.into_iter().map(Self::parse).collect();
        if headings.iter().any(|heading| heading.has(Term::Out)) {
            for heading in headings
                .iter_mut()
                .filter(|heading| heading.has_preposition)
            {
                heading.name.push_str("_in");
                heading.terms.insert(heading.name_terms, Term::In);
                heading.name_terms += 1;
            }
        }
        headings
    }

    /// What its words mean, those in brackets last.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// What its words before any bracket mean.
    pub fn name_terms(&self) -> &[Term] {
        &self.terms[..self.name_terms]
    }

    /// What its words in brackets mean.
    pub fn remark(&self) -> &[Term] {
        &self.terms[self.name_terms..]
    }

    /// Whether any of its words means this.
    pub fn has(&self, term: Term) -> bool {
        self.terms.contains(&term)
    }

    /// What its unit measures.
    pub fn dimension(&self) -> Option<Dimension> {
        Dimension::of(&self.unit)
    }

    /// The one of `keys` that it names, outright or by one of the usual other names.
    pub fn key<'k>(
        &self,
        keys: impl IntoIterator<Item = &'k str, IntoIter: Clone>,
    ) -> Option<&'k str> {
        let mut keys = keys.into_iter();
        let name = match self.end().filter(|end| !end.is_weak) {
            Some(end) if end.side == Side::From => "from",
            Some(_) => "to",
            None if self.name.is_empty() && self.is_rate() => "rate",
            None if self.is_rate() && self.is_side() => return None,
            None => &self.name,
        };
        let others = keys.clone();
        (keys.find(|key| is_alike(key, name))).or_else(|| key_for_synonym(name, others))
    }

    fn is_side(&self) -> bool {
        matches!(
            self.name_terms(),
            [Term::Role(_) | Term::Ingress | Term::Egress]
        )
    }

    /// The way that it says its figure runs, as `In`, `tx`, `Z to A` and `upstream` do.
    pub fn way(&self) -> Option<Way> {
        let way = |term: &Term| match term {
            Term::Out | Term::Egress => Some(Way::Forward),
            Term::In | Term::Ingress => Some(Way::Reverse),
            Term::Both => Some(Way::Both),
            Term::Down => Some(Way::Down),
            Term::Up => Some(Way::Up),
            _ => None,
        };
        let mut ways = self.terms.iter().filter_map(way);
        if let Some(first) = ways.next() {
            return Some(if ways.all(|other| other == first) {
                first
            } else {
                Way::Both
            });
        }
        // The end that is named first sends, unless `to` stands before it. `Class A` names none.
        let side = |term: &Term| match *term {
            Term::Letter(side) | Term::Place(side) | Term::Role(side) => Some(side),
            _ => None,
        };
        let names_end = |term: &&Term| {
            side(term).is_some() || matches!(term, Term::Port | Term::End | Term::Node(_))
        };
        let ends: Vec<_> = self.terms.iter().filter(names_end).collect();
        let is_place = |term: &Term| matches!(term, Term::Place(_));
        if self.has(Term::Unknown) || ends.len() < 2 && !self.terms.iter().any(is_place) {
            return None;
        }
        let sends = match ends[..] {
            [Term::Role(Side::To), Term::Letter(side) | Term::Place(side)] => *side == Side::To,
            [
                Term::Role(Side::From),
                Term::Letter(side) | Term::Place(side),
                ..,
            ] => *side == Side::From,
            _ => ends.into_iter().find_map(side)? == Side::From,
        };
        Some(if sends { Way::Forward } else { Way::Reverse })
    }

    /// Where its column holds units, the heading of the figure that they are for: `length` of
    /// `length_unit`. That has no name where the column is headed `Unit` alone.
    pub fn unit_of(&self) -> Option<Self> {
        let mut figure = self.clone();
        let in_english = |word| {
            if terms(word) == [Term::Unit] {
                "unit"
            } else {
                word
            }
        };
        let name: Vec<_> = self.name.split('_').map(in_english).collect();
        let name = (name.join("_").replace("of_measurement", "")).replace("of_measure", "");
        let (before, after) = ["units", "unit", "uom"]
            .iter()
            .find_map(|word| name.split_once(word))?;
        figure.name = words(&format!("{before} {}", after.trim_start_matches("_of"))).join("_");
        figure.terms = terms(&figure.name);
        figure.name_terms = figure.terms.len();
        (self.name_terms().contains(&Term::Unit) && !self.has(Term::Price) && !self.has(Term::Cost))
            .then_some(figure)
    }

    /// Whether it names the time of a sample, as `Timestamp`, `poll_time` and `Hour` do.
    pub fn is_time(&self) -> bool {
        let is_period = self.terms == [Term::Period] || matches!(&*self.name, "quarter" | "minute");
        self.has(Term::Time) && !self.is_rate()
            || is_period
            || self.name.is_empty() && self.dimension() == Some(Dimension::Time)
    }

    /// Whether its unit is that of a rate.
    pub fn is_rate(&self) -> bool {
        self.unit.len() > 2 && self.dimension() == Some(Dimension::Rate)
    }
}

/// The text without its unit, and the unit: one of rate anywhere, or any other at the end.
fn split_unit(text: &str) -> (String, &str) {
    let text = text.trim();
    let is_its_unit = |found: &Found| {
        let (before, unit) = (&text[..found.span.start], &text[found.span.clone()]);
        let is_last = found.span.end == text.len();
        // One letter is more often part of a name, as in `node_b`.
        let is_clear = unit.len() > 1
            || matches!(unit, "%" | "s")
            || unit == "m" && terms(before).contains(&Term::Length);
        let is_minimum = unit.eq_ignore_ascii_case("min") && terms(before).contains(&Term::Delay);
        let is_rate =
            found.dimension == Dimension::Rate && unit.contains(['s', 'S']) && unit.len() > 2;
        is_rate || is_last && is_clear && !is_minimum && !unit.eq_ignore_ascii_case("bit")
    };
    let span = find_units(text)
        .into_iter()
        .rfind(is_its_unit)
        .map(|found| found.span);
    match span.or_else(|| joined_unit(text)) {
        Some(span) => (
            format!("{} {}", &text[..span.start], &text[span.end..]),
            &text[span],
        ),
        None => (text.into(), ""),
    }
}

/// The unit at the end of `capacitygbps`, `myDelayMs` or `speedMbit/s`.
fn joined_unit(text: &str) -> Option<Range<usize>> {
    let word = text
        .rsplit(|c: char| !c.is_alphanumeric() && c != '/')
        .next()?;
    let small = word.to_ascii_lowercase();
    if !word.is_ascii() || word.len() > 40 || joined(&small).is_some() {
        return None;
    }
    let is_split = |&at: &usize| {
        let (name, unit) = (&small[..at], &word[at..]);
        let is_hump =
            word[..at].ends_with(char::is_lowercase) && unit.starts_with(char::is_uppercase);
        match unit {
            "m" | "M" => joined(name).is_some_and(|terms| terms.contains(&Term::Length)),
            _ => {
                unit.len() > 1
                    && Dimension::of(unit).is_some()
                    && (is_hump || joined(name).is_some())
            }
        }
    };
    let at = (2..word.len()).find(is_split)?;
    Some(text.len() - word.len() + at..text.len())
}

/// Whether a cell is a date, a time of day or a Unix time.
pub fn looks_like_time(cell: &str) -> bool {
    const MAX_CHARACTERS: usize = 20;
    let shape = |c: char| if c.is_ascii_digit() { '9' } else { c };
    let shape: String = cell.chars().take(MAX_CHARACTERS).map(shape).collect();
    let starts = [
        "9999-99",
        "9999/9",
        "9:99",
        "99:99",
        "9/9/99",
        "9/99/99",
        "99/9/99",
        "99/99/99",
        "99.99.9999",
        "99-99-9999",
        "99999999-9999",
        "99999999T",
        "99h99",
    ];
    starts.iter().any(|start| shape.starts_with(start))
        || shape == "9999999999" && cell.starts_with('1')
}
