//! The capacity, delay, length and metric of an edge, each way.

use flowplan_topology::BitRate;
use flowplan_topology::sheet::{Dimension, Term, Way, line_rate};

use super::{Attribute, Attributes, is_missing};
use crate::Options;
use crate::draft::{Amount, Edge, OwnUnit, round};
use crate::error::Fault;
use crate::heading::{self, Figure, Heading, Kind, Meaning};
use crate::limits::MAX_ATTRIBUTES;
use crate::quantity::{Measure, is_if_speed_ceiling, non_negative};
use crate::summary::{Section, Summary};

/// A figure from `from` to `to`, and back where that has its own.
#[derive(Clone, Copy, Default)]
struct Pair {
    forward: Option<Amount>,
    reverse: Option<Amount>,
}

/// One value of a figure, with what its heading says.
struct Candidate {
    heading: Heading,
    rank: u8,
    way: Option<Way>,
    amount: Amount,
    /// The cell, if the speed was picked from among its other words.
    prose: Option<String>,
}

impl Kind {
    fn measure(self) -> Option<Measure> {
        match self {
            Self::Capacity | Self::Committed => Some(Measure::Rate),
            Self::Delay => Some(Measure::Delay),
            Self::Length => Some(Measure::Length),
            Self::Metric => None,
        }
    }

    /// What `--column` calls it, and what the account does.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Capacity => ("capacity", "capacities"),
            Self::Committed => ("committed_rate", "committed rates"),
            Self::Delay => ("delay", "delays"),
            Self::Length => ("length", "lengths"),
            Self::Metric => ("metric", "IGP metrics"),
        }
    }
}

impl Attributes<'_> {
    pub(super) fn read_figures(
        &mut self,
        edge: &mut Edge,
        options: &Options,
        summary: &mut Summary,
    ) -> Result<(), Fault> {
        let mut capacity = self.pair(Kind::Capacity, options, summary)?;
        capacity.forward = self.labelled(capacity.forward, summary);
        self.resolve_shares(capacity)?;
        self.note_plain_delay(edge);
        let committed = self.pair(Kind::Committed, options, summary)?;
        let committed_back = committed.reverse.or(committed.forward);
        if capacity.forward.is_some() && committed_back.is_some() {
            let note = "links held to their committed rate, not their port's speed (--column 'HEADING=ignore')";
            summary.count(Section::Assumed, note, format_args!("line {}", self.line));
        }
        let capacity = Pair {
            forward: least(committed.forward, capacity.forward),
            reverse: least(committed_back, capacity.reverse.or(capacity.forward)),
        };
        let [delay, length, metric] =
            [Kind::Delay, Kind::Length, Kind::Metric].map(|kind| self.pair(kind, options, summary));
        let pairs = [capacity, delay?, length?, metric?];
        let fill = |edge: &mut Edge, [capacity, delay, length, metric]: [Option<Amount>; 4]| {
            (edge.capacity, edge.delay, edge.length) = (capacity, delay, length);
            edge.metric = metric.map(Amount::number);
        };
        let (forward, reverse) = (
            pairs.map(|pair| pair.forward),
            pairs.map(|pair| pair.reverse.or(pair.forward)),
        );
        if reverse != forward {
            let mut back = Edge {
                line: edge.line,
                from: edge.to,
                to: edge.from,
                ..Edge::default()
            };
            fill(&mut back, reverse);
            edge.back = Some(Box::new(back));
        }
        fill(edge, forward);
        self.unread
            .retain(|attribute| !matches!(attribute.heading.meaning(), Meaning::Unit(_)));
        Ok(())
    }

    /// The columns, not yet `known`, whose numbers take a unit from the table and not from a flag.
    pub(super) fn own_units(&self, known: &[OwnUnit]) -> Vec<OwnUnit> {
        let own = |Attribute { heading, text }: &Attribute| {
            let Meaning::Figure(Figure { kind, .. }) = heading.meaning() else {
                return None;
            };
            let figure = match kind {
                Kind::Capacity => Term::Capacity,
                Kind::Committed => Term::Committed,
                Kind::Delay => Term::Delay,
                Kind::Length => Term::Length,
                Kind::Metric => return None,
            };
            let is_new = known.len() < MAX_ATTRIBUTES
                && !known
                    .iter()
                    .any(|own| own.heading.written() == heading.written());
            let is_settled = heading.is_given() || heading.has_fixed_unit();
            (is_new
                && !is_settled
                && text.parse::<f64>().is_ok()
                && self.unit(kind, heading).is_some())
            .then(|| OwnUnit {
                heading: heading.clone(),
                figure,
                column: kind.names().0,
            })
        };
        self.unread.iter().filter_map(own).collect()
    }

    /// Makes a rate of each committed rate that is a percentage of the port's speed.
    fn resolve_shares(&mut self, port: Pair) -> Result<(), Fault> {
        for Attribute { heading, text } in &mut self.unread {
            let Meaning::Figure(Figure {
                kind: Kind::Committed,
                way,
                ..
            }) = heading.meaning()
            else {
                continue;
            };
            if is_missing(text) || heading.unit() != Some("%") && !text.ends_with('%') {
                continue;
            }
            let written = heading.written();
            let share =
                non_negative(written, text.trim_end_matches([' ', '%']), self.line)? / 100.0;
            let speed = match way {
                Some(Way::Reverse) => port.reverse.or(port.forward),
                Some(Way::Forward) => port.forward,
                _ => port
                    .forward
                    .filter(|_| port.reverse.is_none_or(|back| Some(back) == port.forward)),
            };
            let (Some(speed), true) = (speed, share <= 1.0) else {
                let cause = format!(
                    "`{written}` has `{text}`, which is no share of one port speed; give it as a rate, or give --column '{written}=ignore'"
                );
                return Err(Fault::at(self.line, cause));
            };
            *text = round(share * speed.number(), 15).to_string().into();
            *heading = heading.with_unit(if speed.bare().is_some() { "" } else { "bps" });
        }
        Ok(())
    }

    /// Whether a cell of its own, as under `Latency type`, says that the delay is a round trip.
    fn is_marked_round_trip(&self) -> bool {
        self.unread.iter().any(|Attribute { heading, text }| {
            let marks = [
                "rtt",
                "rtd",
                "round trip",
                "round-trip",
                "roundtrip",
                "round_trip",
            ];
            heading.meaning() == Meaning::Other
                && marks.iter().any(|mark| text.eq_ignore_ascii_case(mark))
        })
    }

    fn is_round_trip(&self, heading: &Heading) -> bool {
        let is_said = heading.has(Term::Rtt) || heading.has(Term::RoundTrip);
        match heading.meaning() {
            Meaning::Figure(Figure {
                kind: Kind::Length, ..
            }) => is_said,
            Meaning::Figure(Figure {
                kind: Kind::Delay, ..
            }) => {
                is_said
                    || !heading.has(Term::OneWay)
                        && !heading.is_given()
                        && self.is_marked_round_trip()
            }
            _ => false,
        }
    }

    /// Keeps the heading of a delay that does not say whether it is one way, for a footnote may.
    fn note_plain_delay(&self, edge: &mut Edge) {
        let mut delays = self.unread.iter().map(|attribute| &attribute.heading).filter(|heading| {
            matches!(heading.meaning(), Meaning::Figure(figure) if figure.kind == Kind::Delay)
        });
        let is_plain = |heading: &&Heading| {
            !heading.is_given() && !heading.has(Term::OneWay) && !self.is_round_trip(heading)
        };
        edge.plain_delay = delays
            .next()
            .filter(is_plain)
            .filter(|_| delays.next().is_none())
            .cloned();
    }

    /// The stated capacity, or else the speed that a label names.
    fn labelled(&mut self, stated: Option<Amount>, summary: &mut Summary) -> Option<Amount> {
        let found = heading::SPEED_LABEL.iter().find_map(|name| {
            let position = self.unread.iter().position(|a| a.heading.name() == *name)?;
            Some((position, line_rate(&self.unread[position].text)?.0))
        });
        match (stated, found) {
            (None, Some((position, rate))) => {
                let label = self.unread.remove(position).text;
                summary.list(
                    Section::Assumed,
                    "capacities are the line rates of the labels",
                    &label,
                );
                if is_prose(&label) {
                    summary.list(Section::Check, FROM_PROSE, &label);
                }
                return Some(Amount::Known(rate));
            }
            (Some(Amount::Known(own)), Some((position, rate)))
                if !(0.9..1.1).contains(&(own / rate)) =>
            {
                let note =
                    "labels that name another speed than the capacity, which is the one read";
                summary.list(Section::Check, note, &self.unread[position].text);
            }
            _ => {}
        }
        stated
    }

    fn pair(
        &mut self,
        kind: Kind,
        options: &Options,
        summary: &mut Summary,
    ) -> Result<Pair, Fault> {
        let candidates = self.candidates(kind, options)?;
        let best = |way| {
            self.best(
                kind,
                candidates.iter().filter(|candidate| candidate.way == way),
            )
        };
        let is_firm = |candidate: &Candidate| candidate.rank < Figure::GUESSED;
        let plain = best(None)?;
        let directed =
            |way| Ok::<_, Fault>(best(Some(way))?.filter(|own| is_firm(own) || plain.is_none()));
        let (forward, reverse) = (directed(Way::Forward)?, directed(Way::Reverse)?);
        let chosen = [
            forward.or(plain).or(reverse),
            reverse.or(plain.filter(|_| forward.is_some())),
        ];
        let (column, plural) = kind.names();
        for (candidate, way) in chosen.iter().zip(["", " back"]) {
            let Some(Candidate {
                heading,
                rank,
                prose,
                ..
            }) = candidate
            else {
                continue;
            };
            prose
                .iter()
                .for_each(|text| summary.list(Section::Check, FROM_PROSE, text));
            let halved = if self.is_round_trip(heading) {
                ", halved,"
            } else {
                ""
            };
            summary.list(
                Section::Read,
                &format!("{plural}{way}{halved} from"),
                heading.written(),
            );
            let is_unclear =
                *rank == Figure::GUESSED || heading.name() == "cost" && !heading.is_given();
            if is_unclear {
                let note = format!(
                    "read as the {column}, which it may not be (--column 'HEADING=ignore')"
                );
                summary.list(Section::Check, &note, heading.written());
            }
            self.unread
                .retain(|attribute| attribute.heading.written() != heading.written());
        }
        let mut amounts = chosen.map(|candidate| candidate.map(|candidate| candidate.amount));
        if let Some(first) = chosen[0].filter(|_| kind == Kind::Capacity) {
            note_slower(first, &candidates, summary);
            let members = self.members(&first.heading, summary)?;
            amounts = amounts.map(|amount| amount.map(|amount| amount.times(members)));
        }
        Ok(Pair {
            forward: amounts[0],
            reverse: amounts[1],
        })
    }

    /// The best ranked, passing over a speed at the ceiling of `ifSpeed` if there is another.
    fn best<'c>(
        &self,
        kind: Kind,
        candidates: impl Iterator<Item = &'c Candidate> + Clone,
    ) -> Result<Option<&'c Candidate>, Fault> {
        let rank = |candidate: &&Candidate| {
            (
                kind == Kind::Capacity && is_if_speed_ceiling(candidate.amount.number()),
                candidate.rank,
            )
        };
        let Some(best) = candidates.clone().min_by_key(rank) else {
            return Ok(None);
        };
        let mut rivals =
            candidates.filter(|other| other.rank == Figure::GUESSED && other.amount != best.amount);
        match rivals.next().filter(|_| best.rank == Figure::GUESSED) {
            None => Ok(Some(best)),
            Some(rival) => {
                let (one, other, column) = (
                    best.heading.written(),
                    rival.heading.written(),
                    kind.names().0,
                );
                let cause = format!(
                    "`{one}` or `{other}` could be the {column}; say which, as in --column '{one}={column}'"
                );
                Err(Fault::at(self.line, cause))
            }
        }
    }

    /// Every value that this edge has of a figure.
    fn candidates(&self, kind: Kind, options: &Options) -> Result<Vec<Candidate>, Fault> {
        let mut candidates = Vec::new();
        let has_currency = self
            .unread
            .iter()
            .any(|attribute| attribute.heading.name() == "currency");
        let figures =
            self.unread
                .iter()
                .filter_map(|attribute| match attribute.heading.meaning() {
                    Meaning::Figure(figure)
                        if figure.kind == kind && !is_missing(&attribute.text) =>
                    {
                        Some((attribute, figure))
                    }
                    _ => None,
                });
        let first_rank = figures.clone().map(|(_, figure)| figure.rank).min();
        // An `Uplink speed` with no downlink beside it is the link's.
        let has = |way| figures.clone().any(|(_, figure)| figure.way == Some(way));
        let is_lone = has(Way::Down) != has(Way::Up);
        for (attribute, Figure { way, rank, .. }) in figures {
            let way = way.filter(|way| !is_lone || !matches!(way, Way::Down | Way::Up));
            let Attribute { heading, text } = attribute;
            self.check_length(attribute)?;
            if has_currency && heading.name() == "cost" && !heading.is_given() {
                continue;
            }
            let unit = self.unit(kind, heading);
            let values = match (self.value(kind, heading, text, unit), text.split_once('/')) {
                // A `Clock rate` of 0.5 need not be in any unit of bits.
                (Ok(Amount::Bare(_)), _)
                    if rank == Figure::GUESSED && heading.name().contains("rate") =>
                {
                    continue;
                }
                (Ok(amount), _) => vec![(way, amount)],
                // `100/20 Mbps` is downstream, then upstream.
                (Err(fault), Some((down, up))) if kind.measure() == Some(Measure::Rate) => {
                    let shared = up.trim_start_matches(|c: char| !c.is_alphabetic());
                    let unit = Some(shared).filter(|unit| !unit.is_empty()).or(unit);
                    // `1/2 STM-1` is a fraction.
                    if down.trim().parse::<f64>().is_ok() && line_rate(shared).is_some() {
                        return Err(fault);
                    }
                    match [down, up].map(|half| self.value(kind, heading, half.trim(), unit)) {
                        [Ok(down), Ok(up)] if down == up => vec![(None, down)],
                        [Ok(down), Ok(up)] => vec![(Some(Way::Down), down), (Some(Way::Up), up)],
                        _ => return Err(fault),
                    }
                }
                // The Topology Zoo's `LinkSpeed` may be a range, and then says nothing.
                (Err(_), _)
                    if heading.name() == "linkspeed"
                        && self
                            .unread
                            .iter()
                            .any(|a| a.heading.name() == "linkspeedunits") =>
                {
                    continue;
                }
                (Err(_), _)
                    if rank == Figure::GUESSED && heading.unit().is_none()
                        || way.is_none() && Some(rank) != first_rank =>
                {
                    continue;
                }
                (Err(fault), _) => return Err(fault),
            };
            for (way, amount) in values {
                let way = self.resolve(way, kind, attribute, options)?;
                if kind != Kind::Committed || amount.number() > 0.0 {
                    candidates.push(Candidate {
                        heading: heading.clone(),
                        rank,
                        way,
                        amount,
                        prose: (kind.measure() == Some(Measure::Rate) && is_prose(text))
                            .then(|| text.to_string()),
                    });
                }
            }
        }
        Ok(candidates)
    }

    /// `Forward` or `Reverse`, for a heading that gives the way in other terms.
    fn resolve(
        &self,
        way: Option<Way>,
        kind: Kind,
        attribute: &Attribute,
        options: &Options,
    ) -> Result<Option<Way>, Fault> {
        let (heading, column) = (attribute.heading.written(), kind.names().0);
        let cause = match (way, options.downstream_is_forward) {
            (Some(Way::Both), _) if kind == Kind::Metric => return Ok(None),
            (Some(Way::Both), _) => format!(
                "`{heading}` could be of each direction, or the sum of both; if of each, give --column '{heading}={column}'"
            ),
            (Some(Way::Down | Way::Up), None) => format!(
                "`{heading}` has `{}`, and either end could be upstream; give --downstream forward if \
                 downstream runs from the first end to the second, and else --downstream reverse",
                attribute.text
            ),
            (Some(way @ (Way::Down | Way::Up)), Some(is_forward)) => {
                return Ok(Some(if (way == Way::Down) == is_forward {
                    Way::Forward
                } else {
                    Way::Reverse
                }));
            }
            _ => return Ok(way),
        };
        Err(Fault::at(self.line, cause))
    }

    /// The unit of a bare number: that of a column of units, else that of the heading.
    fn unit<'s>(&'s self, kind: Kind, heading: &'s Heading) -> Option<&'s str> {
        let measure = kind.measure()?;
        let column = |is_for: &dyn Fn(Option<Kind>, &str) -> bool| {
            self.unread
                .iter()
                .find_map(|attribute| match attribute.heading.meaning() {
                    Meaning::Unit(of)
                        if !is_missing(&attribute.text) && is_for(of, &attribute.text) =>
                    {
                        Some(&*attribute.text)
                    }
                    Meaning::Other
                        if Dimension::is_unmistakable(&attribute.text)
                            && is_for(None, &attribute.text) =>
                    {
                        Some(&*attribute.text)
                    }
                    _ => None,
                })
        };
        // A unit that is of no time and no length is taken for a rate's, and refused if it is none.
        let measured = |unit: &str| match Dimension::of(unit) {
            Some(Dimension::Time) => Measure::Delay,
            Some(Dimension::Length) => Measure::Length,
            _ => Measure::Rate,
        };
        let own = column(&|of, _| of == Some(kind));
        let shared = || column(&|of, unit| of.is_none() && measured(unit) == measure);
        let of_capacity = || column(&|of, _| kind == Kind::Committed && of == Some(Kind::Capacity));
        let in_column = own.or_else(shared).filter(|_| !heading.has_fixed_unit());
        in_column.or(heading.unit()).or_else(of_capacity)
    }

    fn value(
        &self,
        kind: Kind,
        heading: &Heading,
        text: &str,
        unit: Option<&str>,
    ) -> Result<Amount, Fault> {
        let written = heading.written();
        let amount = match kind.measure() {
            Some(measure) => measure.amount(written, text, unit, self.line),
            None => non_negative(written, text, self.line).map(Amount::Bare),
        };
        let amount = amount.map_err(|mut fault| {
            fault.cause += &format!(
                "; if it is not the {}, give --column '{written}=ignore'",
                kind.names().0
            );
            fault
        })?;
        Ok(amount.times(if self.is_round_trip(heading) {
            0.5
        } else {
            1.0
        }))
    }

    /// What to multiply a capacity by: a bundle's members, where it is the speed of one.
    fn members(&mut self, capacity: &Heading, summary: &mut Summary) -> Result<f64, Fault> {
        let Some(position) = self
            .unread
            .iter()
            .position(|a| a.heading.meaning() == Meaning::Members)
        else {
            return Ok(1.0);
        };
        let Attribute { heading, text } = &self.unread[position];
        let Some(members) = text
            .parse::<f64>()
            .ok()
            .filter(|members| members.fract() == 0.0 && *members > 1.0)
        else {
            return Ok(1.0);
        };
        let (counts, speed) = (heading.written(), capacity.written());
        if capacity.has(Term::Each) || capacity.has(Term::Port) {
            summary.list(Section::Read, "capacities multiplied by", counts);
            self.unread.remove(position);
            return Ok(members);
        }
        if !capacity.has(Term::Total) {
            let note = format!(
                "`{speed}` is read as that of all `{counts}` together (--column '{speed}=member speed')"
            );
            summary.note(Section::Check, note);
        }
        Ok(1.0)
    }
}

/// Tells of another column that gives the whole link less than the capacity that was read.
fn note_slower(read: &Candidate, candidates: &[Candidate], summary: &mut Summary) {
    let is_slower = |other: &&Candidate| {
        let is_comparable = other.amount.bare().is_some() == read.amount.bare().is_some();
        let is_of_a_member = other.heading.has(Term::Each) || other.heading.has(Term::Port);
        let speed = other.amount.number();
        is_comparable
            && !is_of_a_member
            && other.way == read.way
            && !is_if_speed_ceiling(speed)
            && 0.0 < speed
            && speed < 0.9 * read.amount.number()
    };
    for other in candidates
        .iter()
        .filter(is_slower)
        .filter(|_| !read.heading.is_given())
    {
        let note = format!(
            "slower than `{}`, which is the one read (--column 'HEADING=capacity')",
            read.heading.written()
        );
        summary.list(Section::Check, &note, other.heading.written());
    }
}

const FROM_PROSE: &str = "speeds that were picked from among other words";

/// Whether a text holds more than a speed.
fn is_prose(text: &str) -> bool {
    text.parse::<BitRate>().is_err() && line_rate(text).is_some()
}

/// A link carries no more than its committed rate, and no more than its port.
fn least(committed: Option<Amount>, port: Option<Amount>) -> Option<Amount> {
    match (committed, port) {
        (Some(Amount::Known(a)), Some(Amount::Known(b)))
            if 0.0 < b && b < a && !is_if_speed_ceiling(b) =>
        {
            port
        }
        _ => committed.or(port),
    }
}
