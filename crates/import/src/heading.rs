//! What the attributes and columns of other tools' files mean.

use std::rc::Rc;

use flowplan_topology::sheet::{self, Dimension, Side, StatusColumn, Term, Way};
use rustc_hash::FxHashMap;

use crate::Options;
use crate::error::Fault;

// The earlier name in a list wins.
pub(crate) const LABEL: &[&str] = &["label", "name", "hostname"];
pub(crate) const LATITUDE: &[&str] = &["latitude", "lat"];
pub(crate) const LONGITUDE: &[&str] = &["longitude", "lon", "lng", "long"];
pub(crate) const POSITION: &[&str] = &["pos"];
pub(crate) const JUNCTION: &[&str] = &["hyperedge"];
pub(crate) const LINK_NAME: &[&str] = &["name", "linkname", "link", "linkid"];
pub(crate) const CIRCUIT: &[&str] = &["circuitid", "circuit", "circuitname", "cid", "cktid"];
pub(crate) const SPEED_LABEL: &[&str] = &[
    "linklabel",
    "linktype",
    "label",
    "type",
    "circuittype",
    "porttype",
    "interfacetype",
    "service",
    "servicetype",
    "product",
    "technology",
    "media",
    "description",
];
pub(crate) const SRLGS: &[&str] = &[
    "srlgs",
    "srlg",
    "srlgid",
    "srlgids",
    "riskgroup",
    "riskgroups",
    "sharedriskgroup",
    "sharedriskgroups",
    "sharedrisklinkgroup",
    "sharedrisklinkgroups",
];

const NAMES: [&[&str]; 9] = [
    LABEL,
    LATITUDE,
    LONGITUDE,
    POSITION,
    JUNCTION,
    LINK_NAME,
    CIRCUIT,
    SPEED_LABEL,
    SRLGS,
];

/// The Topology Zoo's raw speed, and the speeds of RFC 2863, whose units go without saying.
const FIXED_UNITS: [(&str, &str); 3] = [
    ("linkspeedraw", "bps"),
    ("ifhighspeed", "Mbps"),
    ("ifspeed", "bps"),
];

/// A figure of a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Capacity,
    Committed,
    Delay,
    Length,
    Metric,
}

/// What a heading says of the figure under it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Figure {
    pub kind: Kind,
    pub way: Option<Way>,
    /// Of several for one link, the lowest is read.
    pub rank: u8,
}

impl Figure {
    /// That of a heading that `--column` explains.
    const GIVEN: u8 = 0;
    /// That of a heading with words that are not understood.
    pub const GUESSED: u8 = 10;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Meaning {
    Figure(Figure),
    /// The unit of this figure, or of whichever it fits.
    Unit(Option<Kind>),
    Status(StatusColumn),
    Port(Side),
    /// Which way each row runs.
    Direction,
    /// The time of a sample.
    Time,
    /// The number of a bundle's members.
    Members,
    /// A price or the like, under a name that a figure could have.
    OtherFigure,
    /// Left out at the user's word.
    Ignored,
    /// Told by its name, if at all.
    Other,
}

/// The name of an attribute or a column, such as `Capacity (Gbps)`. It is cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Heading(Rc<Parts>);

#[derive(Debug)]
struct Parts {
    written: String,
    name: String,
    parsed: sheet::Heading,
    meaning: Meaning,
    /// Whether `--column` gave its meaning.
    is_given: bool,
}

impl Heading {
    pub fn new(written: &str) -> Self {
        Self::of(written, sheet::Heading::parse(written), false)
    }

    fn of(written: &str, mut parsed: sheet::Heading, is_given: bool) -> Self {
        const MAX_CHARACTERS: usize = 100;
        let name = parsed.name.replace('_', "");
        let fixed = FIXED_UNITS.iter().find(|(known, _)| *known == name);
        if let Some((_, unit)) = fixed.filter(|_| parsed.unit.is_empty()) {
            parsed.unit = (*unit).into();
        }
        let meaning = match meaning(&name, &parsed) {
            _ if is_given && name == "ignore" => Meaning::Ignored,
            Meaning::Figure(figure) if is_given => Meaning::Figure(Figure {
                rank: Figure::GIVEN,
                ..figure
            }),
            meaning => meaning,
        };
        let written = written.chars().take(MAX_CHARACTERS).collect();
        Self(Rc::new(Parts {
            written,
            name,
            parsed,
            meaning,
            is_given,
        }))
    }

    /// What a row such as `Planned links` is to the rows below it.
    pub fn of_section() -> Self {
        Self::of(
            "the rows that head sections",
            sheet::Heading::parse("status"),
            false,
        )
    }

    /// The same heading, over numbers in this unit.
    pub fn with_unit(&self, unit: &str) -> Self {
        let mut parsed = self.0.parsed.clone();
        parsed.unit = unit.into();
        Self::of(self.written(), parsed, self.0.is_given)
    }

    pub fn written(&self) -> &str {
        &self.0.written
    }

    /// In small letters and digits alone.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub fn parsed(&self) -> &sheet::Heading {
        &self.0.parsed
    }

    pub fn meaning(&self) -> Meaning {
        self.0.meaning
    }

    pub fn is_given(&self) -> bool {
        self.0.is_given
    }

    pub fn has(&self, term: Term) -> bool {
        self.0.parsed.has(term)
    }

    pub fn unit(&self) -> Option<&str> {
        Some(self.0.parsed.unit.as_str()).filter(|unit| !unit.is_empty())
    }

    /// Whether no other column can change its unit.
    pub fn has_fixed_unit(&self) -> bool {
        FIXED_UNITS.iter().any(|(name, _)| *name == self.name())
    }

    pub fn is_figure(&self) -> bool {
        matches!(self.meaning(), Meaning::Figure(_))
            || LATITUDE.contains(&self.name())
            || LONGITUDE.contains(&self.name())
    }

    pub fn is_known(&self) -> bool {
        self.meaning() != Meaning::Other || NAMES.iter().any(|names| names.contains(&self.name()))
    }
}

fn meaning(name: &str, heading: &sheet::Heading) -> Meaning {
    if let Some(figure) = heading.unit_of() {
        return match kind(&figure) {
            None if !figure.name.is_empty() && !figure.has(Term::Link) => Meaning::Other,
            kind => Meaning::Unit(kind),
        };
    }
    if let Some(kind) = kind(heading) {
        return figure(kind, name, heading);
    }
    let all = |is: fn(&Term) -> bool| !heading.terms().is_empty() && heading.terms().iter().all(is);
    if let Some(status) = heading.status() {
        Meaning::Status(status)
    } else if heading.has(Term::Direction) && !heading.has(Term::Unknown) {
        Meaning::Direction
    } else if let Some(side) = heading.port() {
        Meaning::Port(side)
    } else if heading.is_time() && all(|term| matches!(term, Term::Time | Term::Start)) {
        Meaning::Time
    } else if heading.has(Term::Count)
        && name != "number"
        && !name.ends_with("number")
        && all(|term| {
            matches!(
                term,
                Term::Count | Term::Each | Term::Link | Term::Neutral | Term::Current
            )
        })
        || [
            "links",
            "circuits",
            "numlinks",
            "numberoflinks",
            "lagmembers",
            "bundlesize",
        ]
        .contains(&name)
    {
        Meaning::Members
    } else {
        Meaning::Other
    }
}

/// The figure that a heading's words name, or else its unit.
fn kind(heading: &sheet::Heading) -> Option<Kind> {
    let named = heading.name_terms().iter().filter_map(|term| match term {
        Term::Committed => Some(Kind::Committed),
        Term::Capacity | Term::Rate => Some(Kind::Capacity),
        Term::Delay | Term::Rtt => Some(Kind::Delay),
        Term::Length => Some(Kind::Length),
        Term::Metric | Term::Cost => Some(Kind::Metric),
        _ => None,
    });
    let by_unit = || match heading.dimension() {
        _ if heading.is_rate() => Some(Kind::Capacity),
        Some(Dimension::Time)
            if heading.name.is_empty()
                || heading.has(Term::RoundTrip)
                || heading.has(Term::OneWay) =>
        {
            Some(Kind::Delay)
        }
        Some(Dimension::Length) if !heading.has(Term::Unknown) => Some(Kind::Length),
        _ if ["downstream", "upstream", "download", "upload"].contains(&&*heading.name) => {
            Some(Kind::Capacity)
        }
        _ => None,
    };
    match named.clone().next_back().or_else(by_unit)? {
        Kind::Capacity if heading.has(Term::Committed) => Some(Kind::Committed),
        _ if named.clone().any(|kind| kind == Kind::Metric) => Some(Kind::Metric),
        kind => Some(kind),
    }
}

/// Every other word of the heading must agree that it is this figure of a link.
fn figure(kind: Kind, name: &str, heading: &sheet::Heading) -> Meaning {
    let is_rate = matches!(kind, Kind::Capacity | Kind::Committed);
    let is_other = |term: &Term| match term {
        Term::Price | Term::OtherFigure | Term::Traffic | Term::Status | Term::Id | Term::Name => {
            true
        }
        Term::Period | Term::Future => true,
        // A mean or a percentile of a rate is that of its traffic.
        Term::Mean => is_rate,
        Term::Committed => !is_rate,
        Term::Time => kind != Kind::Delay || !heading.name.contains("time"),
        Term::Each | Term::Total | Term::Capacity | Term::Rate => kind == Kind::Metric,
        _ => false,
    };
    let has_foreign_unit = match (kind, heading.dimension()) {
        (Kind::Metric, _) => !heading.unit.is_empty(),
        (Kind::Committed, _) => false,
        (_, Some(Dimension::Other)) => heading.unit == "%",
        _ => false,
    };
    if heading.unit.is_empty() && ["contract", "ospf", "isis"].contains(&name) {
        return Meaning::Other;
    }
    if has_foreign_unit || heading.terms().iter().any(is_other) {
        return Meaning::OtherFigure;
    }
    let is_named = heading.name.is_empty()
        || heading.name_terms().iter().any(|term| {
            matches!(
                term,
                Term::Capacity
                    | Term::Rate
                    | Term::Committed
                    | Term::Delay
                    | Term::Rtt
                    | Term::RoundTrip
                    | Term::OneWay
                    | Term::Length
                    | Term::Metric
                    | Term::Cost
            )
        });
    let is_clear = !heading.name_terms().contains(&Term::Unknown);
    let rank = match kind {
        _ if !is_clear && (kind == Kind::Metric || !is_rate && heading.unit.is_empty()) => {
            return Meaning::Other;
        }
        _ if !is_clear || !is_named && heading.way().is_none() => Figure::GUESSED,
        // Such as `In (Mbps)`, which is more often traffic.
        _ if !is_named
            && !matches!(heading.way(), Some(Way::Down | Way::Up))
            && heading.terms().iter().any(|term| {
                matches!(term, Term::In | Term::Out | Term::Ingress | Term::Egress)
            }) =>
        {
            Figure::GUESSED
        }
        Kind::Capacity
            if name.contains("peak")
                || heading.remark().contains(&Term::Max) && !heading.has(Term::Capacity) =>
        {
            Figure::GUESSED
        }
        Kind::Capacity
            if heading.has(Term::Current)
                && !heading.has(Term::Each)
                && !heading.has(Term::Port)
                && heading.has(Term::Capacity) =>
        {
            1
        }
        Kind::Capacity if name == "capacity" || heading.has(Term::Total) => 2,
        Kind::Capacity if ["linkspeedraw", "ifhighspeed"].contains(&name) => 3,
        Kind::Capacity
            if heading.has(Term::Port) || heading.has(Term::Each) || heading.has(Term::Min) =>
        {
            8
        }
        Kind::Capacity if name.contains("capacity") => 4,
        Kind::Capacity if name.contains("bandwidth") || name.contains("bw") => 5,
        Kind::Capacity => 6 + u8::from(!name.contains("speed")),
        // The least of the measured delays is the nearest to propagation alone.
        Kind::Delay | Kind::Length => {
            let is_round_trip = heading.has(Term::Rtt) || heading.has(Term::RoundTrip);
            2 + 3 * u8::from(is_round_trip) + 2 * u8::from(heading.has(Term::Max))
                - u8::from(heading.has(Term::Min))
        }
        Kind::Metric if heading.has(Term::Metric) => 1 + u8::from(name != "metric"),
        Kind::Metric => 3 + u8::from(name.contains("weight")),
        Kind::Committed => 1 + u8::from(heading.unit == "%"),
    };
    Meaning::Figure(Figure {
        kind,
        way: heading.way(),
        rank,
    })
}

/// The headings of one file, each read once and as `--column` says.
pub(crate) struct Headings<'o> {
    pub options: &'o Options,
    known: FxHashMap<String, Heading>,
    used: Vec<bool>,
}

impl<'o> Headings<'o> {
    pub fn new(options: &'o Options) -> Self {
        Self {
            options,
            known: FxHashMap::default(),
            used: vec![false; options.columns.len()],
        }
    }

    pub fn get(&mut self, written: &str) -> Heading {
        const MAX_REMEMBERED: usize = 10_000;
        if let Some(heading) = self.known.get(written) {
            return heading.clone();
        }
        let heading = self.read(written, sheet::Heading::parse(written));
        if self.known.len() < MAX_REMEMBERED {
            self.known.insert(written.into(), heading.clone());
        }
        heading
    }

    pub fn read(&mut self, written: &str, parsed: sheet::Heading) -> Heading {
        let mut columns = self.options.columns.iter().zip(&mut self.used);
        let Some(((_, meaning), used)) = columns
            .find(|((heading, _), _)| heading.trim().to_lowercase() == written.to_lowercase())
        else {
            return Heading::of(written, parsed, false);
        };
        *used = true;
        let mut given = sheet::Heading::parse(meaning);
        if given.unit.is_empty() && parsed.dimension().is_some() {
            given.unit = parsed.unit;
        }
        Heading::of(written, given, true)
    }

    /// Refuses a `--column` that gives no known meaning.
    pub fn check_meanings(&self) -> Result<(), Fault> {
        for (_, meaning) in &self.options.columns {
            let heading = Heading::of(meaning, sheet::Heading::parse(meaning), true);
            if heading.meaning() == Meaning::OtherFigure
                || !heading.is_known() && heading.parsed().end().is_none()
            {
                return Err(Fault::new(format!(
                    "--column: `{meaning}` is none of from, to, name, capacity, reverse_capacity, \
                     committed_rate, delay, rtt, length, metric, srlgs, status and ignore"
                )));
            }
        }
        Ok(())
    }

    /// Refuses a `--column` for a heading that the file lacks.
    pub fn check_used(&self) -> Result<(), Fault> {
        match self
            .options
            .columns
            .iter()
            .zip(&self.used)
            .find(|(_, used)| !**used)
        {
            Some(((heading, _), _)) => Err(Fault::new(format!(
                "--column: there is no column or attribute `{heading}`"
            ))),
            None => Ok(()),
        }
    }
}
