//! The columns that hold the two ends of a link or a flow.

use super::Heading;
use super::terms::{Side, Term};

/// What a heading says of an end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct End {
    /// Which end it is.
    pub side: Side,
    /// Of several columns for one end, the lowest names the node: a router before its site.
    pub rank: u8,
    /// Whether it could as well be something else, as `A` and `start` could.
    pub is_weak: bool,
}

fn side_of(term: Term) -> Option<Side> {
    match term {
        Term::Place(side) | Term::Letter(side) => Some(side),
        Term::Start => Some(Side::From),
        _ => term.role(),
    }
}

fn is_about_nodes(term: Term) -> bool {
    matches!(
        term,
        Term::Node(_) | Term::End | Term::Name | Term::Id | Term::Link
    )
}

/// The one side that the terms name, if they name nothing but it and `also`.
fn only_side(terms: &[Term], also: impl Fn(Term) -> bool) -> Option<Option<Side>> {
    let mut sides = terms.iter().filter_map(|&term| side_of(term));
    let side = sides.next();
    let is_all = terms
        .iter()
        .all(|&term| side_of(term).is_some() || also(term));
    (is_all && sides.all(|other| Some(other) == side)).then_some(side)
}

fn rank(terms: &[Term]) -> u8 {
    let kinds = terms.iter().map(|term| match term {
        Term::Node(kind) => *kind,
        _ => 0,
    });
    let has_role = (terms.iter()).any(|term| term.role().is_some());
    let kind = match kinds.max().unwrap_or(0) {
        // Beside `Device A`, `Termination A` and `Side A name` are its port.
        kind @ (0 | 1) if !has_role => 1 - kind,
        kind => kind,
    };
    let is_id = terms.contains(&Term::Id) || terms.contains(&Term::Link);
    kind + 4 * u8::from(is_id) + 8 * u8::from(!has_role)
}

impl Heading {
    /// The end that it names, as `Source Router`, `Side Z`, `node1` and `remote_host` do.
    pub fn end(&self) -> Option<End> {
        if self.is_rate() {
            return None;
        }
        let mut terms = self.name_terms().to_vec();
        if self.is_seen_from_other_end() {
            terms.remove(0);
        }
        // `A-End` is an end whatever follows, as in `A-End Data Centre`, but the last choice.
        let is_loose = matches!(
            terms[..],
            [Term::Letter(_), Term::End | Term::Node(0), ..]
                | [Term::End | Term::Node(0), Term::Letter(_), ..]
        ) && terms.contains(&Term::Unknown);
        terms.retain(|term| {
            !is_loose || !matches!(term, Term::Unknown | Term::Neutral | Term::Current)
        });
        if only_side(&terms, is_about_nodes)?.is_none() {
            terms.extend(self.remark());
            // In `Site (B)` the letter is no unit of bytes.
            terms.extend((self.unit == "B").then_some(Term::Letter(Side::To)));
        }
        let last = terms.contains(&Term::End).then_some(Side::To);
        let is_vague =
            |term: &Term| matches!(term, Term::Letter(_) | Term::Start | Term::Link | Term::Id);
        Some(End {
            side: only_side(&terms, is_about_nodes)?.or(last)?,
            rank: rank(&terms) + 16 * u8::from(is_loose),
            is_weak: terms.iter().all(is_vague) || terms == [Term::End],
        })
    }

    /// Whether it names an end as `Received from` and `Sent to` do.
    fn is_seen_from_other_end(&self) -> bool {
        matches!(
            self.name_terms(),
            [Term::In, Term::Role(Side::From), ..] | [Term::Out, Term::Role(Side::To), ..]
        )
    }

    /// The end whose interface it names, as `Port A` and `remote_interface` do.
    pub fn port(&self) -> Option<Side> {
        let side = only_side(self.terms(), |term| {
            term == Term::Port || is_about_nodes(term)
        })?;
        (self.has(Term::Port) && self.unit.is_empty()).then(|| side.unwrap_or(Side::From))
    }
}

/// The columns of `from` and `to`. A node with no side is the near end where the other is remote,
/// as in `Device, Neighbor`, and the receiver in `Site, Received from`.
pub fn find_ends(headings: &[Heading]) -> Option<[usize; 2]> {
    let best = |side| {
        let ends = headings.iter().enumerate().filter_map(|(column, heading)| {
            let end = heading.end().filter(|end| end.side == side)?;
            Some((end.is_weak, end.rank, column))
        });
        ends.min().map(|(.., column)| column)
    };
    let unmarked = |other: usize| {
        let nodes = headings.iter().enumerate().filter(|(_, heading)| {
            let terms = heading.terms();
            terms.iter().any(|term| matches!(term, Term::Node(_)))
                && only_side(terms, is_about_nodes) == Some(None)
                && heading.end().is_none()
        });
        let nearest = nodes.min_by_key(|(_, heading)| rank(heading.terms()));
        // An `In` or an `Out` beside `Received from` could be seen from either end.
        let has_no_way = |heading: &Heading| heading.end().is_some() || heading.way().is_none();
        let is_implied = headings[other].has(Term::Place(Side::To))
            || headings[other].is_seen_from_other_end() && headings.iter().all(has_no_way);
        nearest.map(|(column, _)| column).filter(|_| is_implied)
    };
    Some(match (best(Side::From), best(Side::To)) {
        (Some(from), Some(to)) => [from, to],
        (None, Some(to)) => [unmarked(to)?, to],
        (Some(from), None) => [from, unmarked(from)?],
        (None, None) => return None,
    })
}
