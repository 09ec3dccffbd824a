//! What a unit measures, however it is spelt.

use super::parse::{Scale, length_scale, rate_scale, size_scale, time_scale};

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    /// Bits or bytes a second.
    Rate,
    /// Time.
    Time,
    /// Distance.
    Length,
    /// Bytes.
    Size,
    /// A share, a packet rate, or a volume over a longer time than a second.
    Other,
}

impl Dimension {
    /// What this unit measures, if it is one. `m` is a length, and `M` a rate.
    pub fn of(unit: &str) -> Option<Self> {
        const MAX_BYTES: usize = 30;
        if unit.is_empty() || unit.len() > MAX_BYTES {
            return None;
        }
        let is_other = || {
            let small = unit
                .to_lowercase()
                .replace(['_', '-'], " ")
                .replace(" per ", "/");
            let is_amount = |amount: &str| {
                let packets = ["packets", "pkts", "pkt", "frames"].contains(&amount);
                packets || amount.len() > 1 && size_scale(amount).or(rate_scale(amount)).is_some()
            };
            let is_period = |period: &str| {
                let period = period.trim_start_matches(|c: char| c.is_ascii_digit());
                time_scale(period).is_some()
                    || ["hour", "hr", "d", "day", "week", "month", "mo", "year"].contains(&period)
            };
            ["%", "pps", "kpps", "mpps"].contains(&&*small)
                || (small.split_once('/')).is_some_and(|(amount, period)| {
                    is_amount(amount.trim()) && is_period(period.trim())
                })
        };
        [
            (Self::Length, length_scale as fn(&str) -> Option<Scale>),
            (Self::Rate, rate_scale),
            (Self::Time, time_scale),
            (Self::Size, size_scale),
        ]
        .into_iter()
        .find_map(|(dimension, scale)| scale(unit).map(|_| dimension))
        .or_else(|| is_other().then_some(Self::Other))
    }

    /// Whether a cell is a unit of traffic and could be nothing else, as `Gbit/s` and `GB/day` are.
    pub fn is_unmistakable(cell: &str) -> bool {
        (cell.contains('/') || cell.to_ascii_lowercase().ends_with("ps"))
            && matches!(Self::of(cell), Some(Self::Rate | Self::Other))
    }

    /// By which two spellings of one unit can be told from two units.
    pub(crate) fn size_of(unit: &str) -> Option<Scale> {
        length_scale(unit).or(rate_scale(unit)).or(time_scale(unit))
    }

    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Rate => "rate",
            Self::Time => "time",
            Self::Length => "length",
            Self::Size => "size",
            Self::Other => "measure",
        }
    }
}
