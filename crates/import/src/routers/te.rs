//! What RSVP-TE knows of a link and asks of a path, in no vendor's terms.

use std::collections::BTreeMap;

use flowplan_topology::{BitRate, Limit};

/// An administrative group (RFC 3630, section 2.5.9), as a configuration or a database names it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Group {
    Bit(u32),
    Named(String),
}

/// The bit of each group that a router has a name for.
pub(super) type GroupNames = BTreeMap<String, u32>;

impl Group {
    /// Those of a mask such as `0x5`, which Junos may print in decimal.
    pub fn of_mask(word: &str) -> Option<Vec<Self>> {
        Some(Self::of_bits(mask(word)?))
    }

    pub fn of_bits(mask: u32) -> Vec<Self> {
        let bits = (0..u32::BITS).filter(|bit| mask >> bit & 1 == 1);
        bits.map(Self::Bit).collect()
    }

    pub fn named(names: &[&str]) -> Vec<Self> {
        names.iter().map(|&name| Self::Named(name.into())).collect()
    }

    /// By its bit where the router gives one, since routers may call one bit by different names.
    pub fn resolved(&self, names: &GroupNames) -> Self {
        match self {
            Self::Named(name) => names.get(name).map_or(self.clone(), |&bit| Self::Bit(bit)),
            Self::Bit(_) => self.clone(),
        }
    }
}

pub(super) fn mask(word: &str) -> Option<u32> {
    match word.to_ascii_lowercase().strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => word.parse().ok(),
    }
}

/// A rate that may be 0, of which 1 stands for `unit` bit/s.
pub(super) fn reservable(word: &str, unit: f64) -> Option<BitRate> {
    super::router::rate(word, unit).or((word.parse() == Ok(0.0)).then_some(BitRate(0.0)))
}

/// A percentage, which may overbook.
pub(super) fn percent(word: &str) -> Option<f64> {
    let percent = word.parse::<f64>().ok()?;
    (0.0..=65_000.0)
        .contains(&percent)
        .then_some(percent / 100.0)
}

/// One direction of a link. What is absent was not said.
#[derive(Clone, Debug, Default)]
pub(super) struct LinkTe {
    /// Whether TE runs on it.
    pub is_enabled: Option<bool>,
    pub metric: Option<u32>,
    /// LSPs may reserve `share` of this, or else of the link's capacity.
    pub bandwidth: Option<BitRate>,
    pub share: Option<f64>,
    pub groups: Option<Vec<Group>>,
}

impl LinkTe {
    /// With what another source adds.
    pub fn or(self, other: &Self) -> Self {
        let has_own = self.bandwidth.is_some() || self.share.is_some();
        let (bandwidth, share) = match has_own {
            true => (self.bandwidth, self.share),
            false => (other.bandwidth, other.share),
        };
        Self {
            is_enabled: self.is_enabled.or(other.is_enabled),
            metric: self.metric.or(other.metric),
            bandwidth,
            share,
            groups: self.groups.or_else(|| other.groups.clone()),
        }
    }

    pub fn add_groups(&mut self, groups: Vec<Group>) {
        self.groups.get_or_insert_default().extend(groups);
    }

    pub fn reservable(&self, capacity: BitRate) -> Option<Limit> {
        let share = self.share.unwrap_or(1.0);
        match self.bandwidth.filter(|&own| own != capacity) {
            None if share <= 1.0 => self.share.or(self.bandwidth.map(|_| 1.0)).map(Limit::Share),
            own => Some(Limit::Rate(BitRate(
                (share * own.unwrap_or(capacity).0).min(1e15),
            ))),
        }
    }
}

/// The groups that a tunnel asks of each link.
#[derive(Clone, Debug, Default)]
pub(super) struct Constraints {
    pub include_any: Vec<Group>,
    pub include_all: Vec<Group>,
    pub exclude: Vec<Group>,
    /// Whether a link may have no group but those of `include_all`.
    pub is_strict: bool,
}

impl Constraints {
    /// The bits that a Cisco tunnel compares, unless it says otherwise.
    pub const CISCO_MASK: u32 = 0xffff;

    /// Cisco's form: a link's bits must equal `value` wherever `mask` has a 1.
    pub fn of_mask(value: u32, mask: u32) -> Self {
        Self {
            include_all: Group::of_bits(value & mask),
            exclude: Group::of_bits(!value & mask),
            ..Self::default()
        }
    }

    /// From the words after Cisco's `affinity`: `0x1` or `0x1 mask 0x3`.
    pub fn parse(words: &[&str]) -> Option<Self> {
        match *words {
            [value] => Some(Self::of_mask(mask(value)?, Self::CISCO_MASK)),
            [value, "mask", bits] => Some(Self::of_mask(mask(value)?, mask(bits)?)),
            _ => None,
        }
    }
}
