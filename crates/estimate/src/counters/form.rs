//! Whether a figure is a rate or a running count, and its unit, as a heading or a metric says.

use flowplan_topology::sheet::{Dimension, Heading, Term};

const BYTES: &str = "bytes";
/// Remarks in brackets that say nothing of a count's unit.
const COUNTER_TYPES: &str = "counter counter32 counter64 32bit 64bit cumulative total";
const PER_SECOND: &str = "s sec second persec persecond rate";
const SPELT_PREFIXES: &str = "kilo mega giga tera kibi mebi gibi tebi";
const PREFIXES: &str = "k m g t ki mi gi ti";
const WAYS: &str = "in out rx tx sent recv input output";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Rate,
    /// A count that rises. SNMP's older ones, without `HC` in their names, wrap at 32 bits.
    Octets {
        may_be_narrow: bool,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Form {
    pub kind: Kind,
    /// Empty for a bare rate, which is in bit/s, and for a count of single octets.
    pub unit: String,
}

impl Form {
    pub fn of(cell: &str, heading: &Heading) -> Self {
        let lower = cell.to_ascii_lowercase();
        let says = |words: &[&str]| words.iter().any(|word| lower.contains(word));
        let amount = lower.find(BYTES).or(lower.find("octets"));
        let form = |kind, unit: &str| Self {
            kind,
            unit: unit.into(),
        };
        if amount.is_none() && heading.dimension() != Some(Dimension::Size) {
            return form(Kind::Rate, &heading.unit);
        }
        let prefix = amount.map_or("", |at| prefix(&cell[..at]));
        let stated = heading.unit.to_ascii_lowercase();
        let letters = stated.replace([' ', '-', '/'], "");
        let is_per_second = is_among(&letters, PER_SECOND);
        let unit = if stated.is_empty() && heading.has(Term::Scale) {
            // No unit, so that it is refused.
            cell.into()
        } else if stated.is_empty() || is_per_second || is_among(&letters, COUNTER_TYPES) {
            format!("{prefix}{BYTES}")
        } else if stated.starts_with(BYTES) || stated.starts_with("octets") {
            format!("{prefix}{stated}")
        } else {
            heading.unit.clone()
        };
        if heading.is_rate() {
            form(Kind::Rate, &unit)
        } else if is_per_second || says(&["/s", "per s", "per_s", "persec", "rate"]) {
            form(Kind::Rate, &format!("{unit}/s"))
        } else {
            let may_be_narrow = says(&["octets"]) && !says(&["hc", "64"]);
            form(Kind::Octets { may_be_narrow }, "").in_unit(&unit)
        }
    }

    /// With a unit that is stated apart from the heading.
    pub fn in_unit(&self, unit: &str) -> Self {
        let (kind, unit) = match self.kind {
            Kind::Rate => (Kind::Rate, unit),
            count if unit == "B" || is_among(unit, "bytes byte octets") => (count, ""),
            _ if unit.len() > 2 && unit.contains(['/', 'p', 'P']) && is_rate(unit) => {
                (Kind::Rate, unit)
            }
            _ => {
                let may_be_narrow = false;
                (Kind::Octets { may_be_narrow }, unit)
            }
        };
        let unit = unit.into();
        Self { kind, unit }
    }

    pub fn is_count(&self) -> bool {
        self.kind != Kind::Rate
    }

    /// Whether it says nothing of itself.
    pub fn is_bare(&self) -> bool {
        !self.is_count() && self.unit.is_empty()
    }
}

fn is_rate(unit: &str) -> bool {
    Dimension::of(unit) == Some(Dimension::Rate)
}

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|it| it.eq_ignore_ascii_case(word))
}

/// The unit's prefix at the end of what stands before `bytes`: the `k` of `out_k`, `outk` or
/// `TotalK`, but not that of `network`.
fn prefix(before: &str) -> &str {
    let before = before.trim_end_matches([' ', '_', '-']);
    let word = before.rsplit(|c: char| !c.is_ascii_alphabetic()).next();
    let word = word.unwrap_or_default();
    let is_prefix = |&(rest, end): &(&str, &str)| {
        let is_hump = rest.ends_with(char::is_lowercase) && end.starts_with(char::is_uppercase);
        is_among(end, SPELT_PREFIXES)
            || is_among(end, PREFIXES) && (rest.is_empty() || is_hump || is_among(rest, WAYS))
    };
    let mut splits = (0..word.len()).map(|at| word.split_at(at));
    splits.find(is_prefix).map_or("", |(_, end)| end)
}
