//! Link-state databases as routers print them, in one form for OSPF and IS-IS.

mod isis;
mod names;
mod ospf;

use std::collections::BTreeMap;
use std::net::IpAddr;

use flowplan_topology::{BitRate, Seconds};

pub(super) use self::names::{Names, is_routers_own};
use super::remarks::{Place, Remarks};
use super::router::{Address, number, rate};
use super::te::{Group, LinkTe, reservable};
use crate::error::Fault;
use crate::limits::MAX_EDGES;

/// Where an advertisement is flooded. Where a link is in several, the first decides its metric.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Area {
    Ospf(u32),
    Level1,
    Level2,
    /// For links that are joined by their subnet alone.
    NoIgp,
}

/// A router's LSA, or one fragment of its LSP.
#[derive(Clone, Debug)]
pub(super) struct Advertisement {
    pub area: Area,
    /// As the database prints it: a router ID, a system ID or a host name, perhaps cut short.
    pub origin: String,
    /// Tells it from the origin's other advertisements in the area.
    pub part: String,
    pub sequence: i64,
    pub hostname: Option<String>,
    /// Its router ID, and its other addresses.
    pub addresses: Vec<IpAddr>,
    pub is_overloaded: bool,
    /// Whether it is being withdrawn.
    pub is_flushed: bool,
    pub neighbours: Vec<Neighbour>,
    /// Settings of links that are advertised apart from the links themselves.
    pub extras: Vec<Neighbour>,
    /// With their metrics.
    pub prefixes: Vec<(Address, u32)>,
    /// Of a LAN's own advertisement, whose `part` is the LAN: the routers on it.
    pub attached: Vec<String>,
}

/// One end of an adjacency.
#[derive(Clone, Debug, Default)]
pub(super) struct Neighbour {
    pub place: Place,
    /// A router, or a LAN.
    pub id: String,
    pub is_lan: bool,
    pub metric: u32,
    /// A router may list a neighbour in several forms. Only those of the highest rank count.
    pub rank: u8,
    pub local: Option<IpAddr>,
    pub remote: Option<IpAddr>,
    pub bandwidth: Option<BitRate>,
    pub delay: Option<Seconds>,
    pub srlgs: Vec<String>,
    pub te: LinkTe,
}

impl Advertisement {
    fn new(area: Area) -> Self {
        Self {
            area,
            origin: String::new(),
            part: String::new(),
            sequence: 0,
            hostname: None,
            addresses: Vec::new(),
            is_overloaded: false,
            is_flushed: false,
            neighbours: Vec::new(),
            extras: Vec::new(),
            prefixes: Vec::new(),
            attached: Vec::new(),
        }
    }
}

/// The advertisements of any number of files.
#[derive(Default)]
pub(super) struct Database {
    advertisements: Vec<Advertisement>,
    /// System IDs with their host names, from `show isis hostname`.
    hostnames: Vec<(String, String)>,
    entries: usize,
}

/// A line's words without their punctuation, as written and in small letters.
struct Line<'a> {
    place: Place,
    text: &'a str,
    indent: usize,
    written: Vec<&'a str>,
    lower: Vec<&'a str>,
}

impl Line<'_> {
    fn address(&self) -> Option<IpAddr> {
        self.written.iter().find_map(|word| word.parse().ok())
    }

    fn has(&self, word: &str) -> bool {
        self.lower.contains(&word)
    }

    fn after(&self, word: &str) -> Option<&str> {
        let mut words = self.lower.iter().skip_while(|other| **other != word);
        words.nth(1).copied()
    }

    /// Takes one of a link's TE settings (RFC 3630, 5305, 7471 and 8570), in any vendor's words.
    fn read_setting(&self, link: &mut Neighbour) {
        match self.lower[..] {
            ["physical", "bw", kbps, ..] => link.bandwidth = rate(kbps, 1e3),
            // What FRR 8 advertises where no bandwidth is set, whatever the port's speed.
            ["maximum", "bandwidth", "1.76258e+08", ..]
            | ["maximum", "reservable", "bandwidth", "1.76258e+08", ..] => {}
            ["reservable", "global", "pool", "bw", kbps, ..] => {
                link.set_reservable(reservable(kbps, 1e3))
            }
            ["maximum", "reservable", "bandwidth", "global", value, ..]
            | ["maximum", "reservable", "bandwidth", value, ..] => {
                link.set_reservable(reservable_bandwidth(value))
            }
            ["admin." | "admin", "weight" | "metric", metric]
            | ["te", "metric", metric]
            | ["traffic", "engineering", "metric", metric] => {
                link.te.metric = link.te.metric.or(metric.parse().ok())
            }
            ["affinity", "bit", mask]
            | ["affinity", mask]
            | ["admin" | "administrative", "group" | "groups", mask, ..]
            | ["resource", "class/color", mask] => link.set_groups(mask),
            ["maximum", "bandwidth", value, ..] => link.bandwidth = bandwidth(value),
            _ if self.has("delay") && !self.has("variation") && !self.has("min/max") => {
                let is_mean = ["average", "avg.", "unidirectional"]
                    .iter()
                    .any(|it| self.has(it));
                let micros = self.after("value").or(self.after("delay")).and_then(number);
                if let Some(micros) = micros.filter(|&micros| is_mean && micros < 1e8) {
                    link.delay = Some(Seconds(micros / 1e6));
                }
            }
            _ => {}
        }
    }
}

/// The first of each setting is RSVP-TE's. Any later one is for another application (RFC 8919).
impl Neighbour {
    fn set_reservable(&mut self, rate: Option<BitRate>) {
        self.te.bandwidth = self.te.bandwidth.or(rate);
        self.te.is_enabled = self.te.bandwidth.map(|_| true);
    }

    fn set_groups(&mut self, mask: &str) {
        self.te.groups = self.te.groups.take().or_else(|| Group::of_mask(mask));
    }
}

fn reservable_bandwidth(word: &str) -> Option<BitRate> {
    bandwidth(word).or_else(|| reservable(word.trim_end_matches("bps"), 1.0))
}

/// With a unit such as `Mbps`, or else in bytes a second as the protocols carry it.
fn bandwidth(word: &str) -> Option<BitRate> {
    let bps = word
        .strip_suffix("bps")
        .map_or_else(|| rate(word, 8.0), |bits| rate(bits, 1.0))?;
    // The protocols carry single precision, which makes 10 Gbps a little more or less.
    Some(BitRate(crate::draft::round(bps.0, 6)))
}

fn each_line(file: usize, text: &str, mut read: impl FnMut(&Line)) {
    const MAX_WORDS: usize = 256;
    fn words(line: &str) -> Vec<&str> {
        let words = line.split(|c: char| c.is_whitespace() || ",()<>*".contains(c));
        // An IPv6 address keeps its colons.
        let words = words.flat_map(|word| {
            let is_address = word.matches(':').count() > 1;
            word.split(move |c| c == ':' && !is_address)
        });
        words
            .filter(|word| !word.is_empty())
            .take(MAX_WORDS)
            .collect()
    }
    for (line, text) in (1..).zip(text.lines()) {
        read(&Line {
            place: Place { file, line },
            text,
            indent: text.chars().take_while(|c| c.is_whitespace()).count(),
            written: words(text),
            lower: words(&text.to_ascii_lowercase()),
        });
    }
}

/// The protocols whose databases a text holds.
pub(super) fn protocols(text: &str) -> Vec<&'static str> {
    let found = [("OSPF", ospf::is_in(text)), ("IS-IS", isis::is_in(text))];
    (found
        .into_iter()
        .filter_map(|(name, is_in)| is_in.then_some(name)))
    .collect()
}

impl Database {
    pub fn is_empty(&self) -> bool {
        self.advertisements.is_empty()
    }

    pub fn read(&mut self, file: usize, text: &str, remarks: &mut Remarks) -> Result<(), Fault> {
        let (mut ospf, mut isis) = (ospf::Reader::default(), isis::Reader::default());
        let limit = 4 * MAX_EDGES;
        each_line(file, text, |line| {
            if self.entries + ospf.entries + isis.entries < limit {
                ospf.read(line);
                isis.read(line);
            }
        });
        self.entries += ospf.entries + isis.entries;
        if self.entries >= limit {
            let cause = format!("the databases are over the limit of {limit} entries");
            return Err(Fault::new(cause));
        }
        for &place in &isis.other_instances {
            remarks.left_out("IS-IS instances after a listing's first", place);
        }
        for &place in &isis.expired {
            remarks.left_out("LSPs that have expired", place);
        }
        self.hostnames.append(&mut isis.hostnames);
        self.advertisements
            .extend(ospf.finish().chain(isis.finish()));
        Ok(())
    }

    /// The newest copy of each advertisement that is in force (RFC 2328, section 13.1). Of equal
    /// ones it is the fullest, since a log may have a summary too.
    pub fn current(&self) -> Vec<&Advertisement> {
        let mut newest = BTreeMap::<_, &Advertisement>::new();
        let rank = |it: &Advertisement| {
            let links = it.neighbours.iter().filter(|link| link.local.is_some());
            (
                it.sequence,
                it.is_flushed,
                it.neighbours.len() + it.extras.len() + it.attached.len(),
                links.count(),
            )
        };
        for new in &self.advertisements {
            let origin = new.hostname.as_ref().unwrap_or(&new.origin);
            let known = newest.entry((new.area, origin, &new.part)).or_insert(new);
            if rank(new) > rank(known) {
                *known = new;
            }
        }
        // A router's LSPs count only while its first does (ISO 10589, section 7.2.5).
        let first = String::from("00");
        let in_force = newest.iter().filter(|&(&(area, origin, part), it)| {
            let first = newest
                .get(&(area, origin, &first))
                .filter(|_| part.len() == first.len());
            !it.is_flushed && first.is_none_or(|first| !first.is_flushed)
        });
        in_force.map(|(_, &it)| it).collect()
    }
}
