//! Quantities as people write them.

use std::str::FromStr;

use super::speed::named_rate;
use crate::text::quoted;
use crate::{BitRate, Buffer, Bytes, Invalid, Limit, Seconds, suggest};

/// A decimal number and the unit after it.
///
/// The digits are kept until the unit is known, so that `28.1kbps` is exactly 28,100 bit/s.
#[derive(Clone, Copy)]
pub(crate) struct Quantity<'a> {
    text: &'a str,
    /// With its sign and point.
    digits: &'a str,
    /// The digits without their point, and the places after it; absent if an `f64` cannot hold them.
    short: Option<(f64, i32)>,
    exponent: i32,
    pub(crate) unit: &'a str,
}

/// A unit, as a power of ten times a factor.
pub(super) type Scale = (i32, f64);

impl<'a> Quantity<'a> {
    #[inline(always)]
    pub(crate) fn split(text: &'a str) -> Result<Self, Invalid> {
        let text = text.trim_ascii();
        let bytes = text.as_bytes();
        let mut end = usize::from(matches!(bytes.first(), Some(b'-' | b'+')));
        let (mut whole, mut count, mut point) = (0_u64, 0_i32, None);
        while let Some(&byte) = bytes.get(end) {
            match byte {
                b'0'..=b'9' => {
                    whole = whole.wrapping_mul(10).wrapping_add(u64::from(byte - b'0'));
                    count = count.saturating_add(1);
                }
                b'.' if point.is_none() => point = Some(count),
                b'_' if count > 0 => {}
                _ => break,
            }
            end += 1;
        }
        let (digits, rest) = text.split_at(end);
        let (exponent, unit) = match rest.as_bytes() {
            [] | [b'A'..=b'D' | b'F'..=b'Z' | b'a'..=b'd' | b'f'..=b'z', ..] if count > 0 => {
                (0, rest)
            }
            _ => split_exponent(rest)
                .filter(|_| count > 0)
                .ok_or_else(|| not_a_number(text))?,
        };
        let sign = if digits.starts_with('-') && whole > 0 {
            -1.0
        } else {
            1.0
        };
        let short = (count <= 15).then(|| (sign * whole as f64, count - point.unwrap_or(count)));
        Ok(Self {
            text,
            digits,
            short,
            exponent,
            unit,
        })
    }

    /// The same number, in `unit` if it has none of its own.
    #[inline]
    pub(crate) fn or_unit(self, unit: &'a str) -> Self {
        if self.unit.is_empty() {
            Self { unit, ..self }
        } else {
            self
        }
    }

    #[inline]
    fn scaled(&self, (power, factor): Scale) -> Result<f64, Invalid> {
        const POWERS: [f64; 19] = [
            1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
            1e16, 1e17, 1e18,
        ];
        let power = power + self.exponent;
        // One operation on two exact values rounds correctly (Clinger's fast path).
        let quick = self.short.and_then(|(whole, places)| {
            let shift = POWERS.get((power - places).unsigned_abs() as usize)?;
            Some(if power < places {
                whole / shift
            } else {
                whole * shift
            })
        });
        match quick {
            Some(value) => Ok(value * factor),
            None => self.scaled_slowly(power, factor),
        }
    }

    #[cold]
    fn scaled_slowly(&self, power: i32, factor: f64) -> Result<f64, Invalid> {
        let value = format!("{}e{power}", self.digits.replace('_', "")).parse::<f64>();
        (value
            .ok()
            .map(|value| value * factor + 0.0)
            .filter(|value| value.is_finite()))
        .ok_or_else(|| Invalid::new(format!("{} is too large", quoted(self.text))))
    }

    #[cold]
    fn unknown_unit(&self, units: &[&str]) -> Invalid {
        let place = if self.text.ends_with(self.unit) {
            format!(" in {}", quoted(self.text))
        } else {
            String::new()
        };
        let invalid = Invalid::new(format!("unknown unit {}{place}", quoted(self.unit)));
        // Of equally near units, the one with the same prefix is the one that was meant.
        let initial = |unit: &str| unit.chars().next().map(|c| c.to_ascii_lowercase());
        let mut alike = units.to_vec();
        alike.sort_by_key(|unit| initial(unit) != initial(self.unit));
        match suggest(self.unit, alike) {
            None if units.is_empty() => invalid.hint("write a plain number"),
            None => invalid.hint(format!("use one of: {}", units.join(", "))),
            nearest => invalid.did_you_mean(nearest),
        }
    }

    #[inline]
    fn in_units(&self, scale: Option<Scale>, units: &[&str]) -> Result<f64, Invalid> {
        self.scaled(scale.ok_or_else(|| self.unknown_unit(units))?)
    }

    #[inline]
    pub(crate) fn number(&self) -> Result<f64, Invalid> {
        self.in_units(self.unit.is_empty().then_some((0, 1.0)), &[])
    }

    #[inline]
    pub(crate) fn rate(&self) -> Result<BitRate, Invalid> {
        let is_unclear = |end| {
            self.unit
                .strip_suffix(end)
                .is_some_and(|prefix: &str| !prefix.ends_with('i'))
        };
        if is_unclear("Bps") || is_unclear("B/s") || is_unclear("B/sec") {
            let message = format!("{} could be bytes or bits per second", quoted(self.unit));
            return Err(Invalid::new(message).hint("spell it out, as in `Mbit/s` or `Mbyte/s`"));
        }
        self.in_units(
            rate_scale(self.unit),
            &["bps", "kbps", "Mbps", "Gbps", "Tbps"],
        )
        .map(BitRate)
    }

    pub(crate) fn time(&self) -> Result<Seconds, Invalid> {
        if !self.unit.is_empty() {
            return self
                .in_units(time_scale(self.unit), &["ms", "us", "s", "min"])
                .map(Seconds);
        }
        if self.number()? == 0.0 {
            return Ok(Seconds(0.0));
        }
        let invalid = Invalid::new(format!("the time {} needs a unit", quoted(self.text)));
        Err(invalid.hint(format!(
            "write {} or another of us, ms, s, min",
            quoted(&format!("{}ms", self.text))
        )))
    }

    pub(crate) fn size(&self) -> Result<Bytes, Invalid> {
        if matches!(self.unit, "Kb" | "Mb" | "Gb") {
            let message = format!("{} could be bits or bytes", quoted(self.unit));
            return Err(Invalid::new(message).hint("write it in bytes: kB, MB or GB"));
        }
        self.in_units(
            size_scale(self.unit),
            &["B", "kB", "MB", "GB", "KiB", "MiB"],
        )
        .map(Bytes)
    }

    pub(crate) fn fraction(&self) -> Result<f64, Invalid> {
        let scale = match self.unit {
            "" => Some((0, 1.0)),
            "%" => Some((-2, 1.0)),
            _ => None,
        };
        let value = self.in_units(scale, &["%"])?;
        if (0.0..=1.0).contains(&value) {
            return Ok(value);
        }
        let message = format!("{} is not between 0 and 100%", quoted(self.text));
        Err(Invalid::new(message).hint("write a fraction as `0.1%` or `0.001`"))
    }
}

#[cold]
fn not_a_number(text: &str) -> Invalid {
    let invalid = Invalid::new(format!("{} is not a number", quoted(text)));
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        invalid.hint("write it with a decimal point and no thousands separators")
    } else {
        invalid
    }
}

/// The exponent and the unit in what follows the digits; nothing, if more of a number follows.
fn split_exponent(text: &str) -> Option<(i32, &str)> {
    let with_exponent = text.strip_prefix(['e', 'E']).and_then(|rest| {
        let digits = rest.strip_prefix(['+', '-']).unwrap_or(rest);
        let unit = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        Some((rest[..rest.len() - unit.len()].parse::<i16>().ok()?, unit))
    });
    let (exponent, unit) = with_exponent.unwrap_or((0, text));
    let unit = unit.trim();
    (!unit.starts_with(|c: char| c.is_ascii_digit() || ".,'".contains(c)))
        .then_some((exponent.into(), unit))
}

#[inline]
fn is_any(unit: &str, spellings: &[&str]) -> bool {
    spellings
        .iter()
        .any(|spelling| spelling.eq_ignore_ascii_case(unit))
}

/// How many thousands a leading k, M, G, T or P stands for, and the rest of the unit.
#[inline]
fn split_prefix(unit: &str) -> (i32, &str) {
    let thousands = match unit.as_bytes().first().map(u8::to_ascii_lowercase) {
        Some(b'k') => 1,
        Some(b'm') => 2,
        Some(b'g') => 3,
        Some(b't') => 4,
        Some(b'p') if unit.len() > 1 => 5,
        _ => return (0, unit),
    };
    (thousands, &unit[1..])
}

#[inline]
pub(super) fn rate_scale(unit: &str) -> Option<Scale> {
    let (thousands, rest) = split_prefix(unit);
    let spellings = [
        "", "bps", "bit/s", "b/s", "bit", "bits", "bits/s", "bit/sec", "bits/sec",
    ];
    (is_any(rest, &spellings).then_some((3 * thousands, 1.0))).or_else(|| spelt_rate_scale(unit))
}

/// `megabits per second`, `kbyte/s`, `octets_per_sec` or `MiB/s`.
#[cold]
fn spelt_rate_scale(unit: &str) -> Option<Scale> {
    const PREFIXES: [(&str, Scale); 13] = [
        ("", (0, 1.0)),
        ("k", (3, 1.0)),
        ("kilo", (3, 1.0)),
        ("m", (6, 1.0)),
        ("mega", (6, 1.0)),
        ("g", (9, 1.0)),
        ("giga", (9, 1.0)),
        ("t", (12, 1.0)),
        ("tera", (12, 1.0)),
        ("ki", (0, 1024.0)),
        ("mi", (0, 1_048_576.0)),
        ("gi", (0, 1_073_741_824.0)),
        ("ti", (0, 1_099_511_627_776.0)),
    ];
    let small = unit.to_ascii_lowercase();
    let time = ["second", "sec", "s"]
        .iter()
        .find_map(|time| small.strip_suffix(time))?;
    let gaps = [' ', '_', '-', '/'];
    let amount = time.trim_end_matches(gaps);
    let amount = amount
        .strip_suffix("per")
        .unwrap_or(amount)
        .trim_end_matches(gaps);
    // Without a word or a mark for "per", the `s` of `bytes` is a plural.
    if amount.len() == time.len() {
        return None;
    }
    let is_bytes = unit.get(..amount.len())?.ends_with('B');
    let amounts = [
        ("bits", 1.0),
        ("bit", 1.0),
        ("bytes", 8.0),
        ("byte", 8.0),
        ("octets", 8.0),
        ("b", if is_bytes { 8.0 } else { 1.0 }),
    ];
    // The French octet, as in `Mo/s`.
    let octets = small.strip_suffix("o/s").map(|prefix| (prefix, 8.0));
    let (prefix, bits) = (amounts.iter())
        .find_map(|&(name, bits)| Some((amount.strip_suffix(name)?, bits)))
        .or(octets)?;
    let (_, (power, factor)) = PREFIXES.iter().find(|(known, _)| *known == prefix)?;
    Some((*power, factor * bits))
}

pub(super) fn time_scale(unit: &str) -> Option<Scale> {
    const UNITS: [(&[&str], Scale); 6] = [
        (
            &["ms", "msec", "msecs", "millisecond", "milliseconds"],
            (-3, 1.0),
        ),
        (&["s", "sec", "secs", "second", "seconds"], (0, 1.0)),
        // The micro sign, the Greek letter, and what either becomes in capitals.
        (
            &[
                "us",
                "usec",
                "usecs",
                "microsecond",
                "microseconds",
                "microsecondes",
                "mikrosekunden",
                "microsegundos",
                "microsecondi",
                "microseconden",
                "\u{b5}sec",
                "\u{b5}s",
                "\u{3bc}s",
                "\u{39c}S",
            ],
            (-6, 1.0),
        ),
        (&["ns", "nsec", "nanoseconds"], (-9, 1.0)),
        (&["min", "minute", "minutes"], (0, 60.0)),
        (&["h"], (0, 3600.0)),
    ];
    UNITS
        .iter()
        .find(|(spellings, _)| is_any(unit, spellings))
        .map(|&(_, scale)| scale)
}

pub(super) fn size_scale(unit: &str) -> Option<Scale> {
    match split_prefix(unit) {
        (0, "") => Some((0, 1.0)),
        (thousands, rest) if is_any(rest, &["B", "byte", "bytes", "octets"]) => {
            Some((3 * thousands, 1.0))
        }
        (thousands @ 1.., rest)
            if is_any(rest, &["ilobytes", "egabytes", "igabytes", "erabytes"]) =>
        {
            Some((3 * thousands, 1.0))
        }
        (thousands @ 1.., rest) if is_any(rest, &["iB"]) => Some((0, 1024_f64.powi(thousands))),
        _ => None,
    }
}

/// In kilometres.
pub(super) fn length_scale(unit: &str) -> Option<Scale> {
    const UNITS: [(&[&str], Scale); 5] = [
        (
            &[
                "km",
                "kms",
                "kilometres",
                "kilometers",
                "kilometre",
                "kilometer",
            ],
            (0, 1.0),
        ),
        (
            &[
                "metres", "meters", "metre", "meter", "mètres", "metern", "metros", "metri",
            ],
            (-3, 1.0),
        ),
        (&["mi", "mile", "miles", "statute miles"], (0, 1.609344)),
        (&["nmi", "nautical miles"], (0, 1.852)),
        (&["ft", "feet", "foot"], (-3, 0.3048)),
    ];
    let listed = UNITS.iter().find(|(spellings, _)| is_any(unit, spellings));
    listed
        .map(|&(_, scale)| scale)
        .or((unit == "m").then_some((-3, 1.0)))
}

impl FromStr for BitRate {
    type Err = Invalid;

    /// Reads `10Gbps`, `10 Gbit/s`, `10G` or `1e10`, and carriers' names such as `OC-192`, `E1`
    /// and `2x10GE`.
    fn from_str(text: &str) -> Result<Self, Invalid> {
        (not_negative(text).and_then(|quantity| quantity.rate()))
            .or_else(|invalid| named_rate(text).ok_or(invalid))
    }
}

impl FromStr for Seconds {
    type Err = Invalid;

    /// Reads `2.3ms` or `3 min`. Only 0 may go without a unit.
    fn from_str(text: &str) -> Result<Self, Invalid> {
        not_negative(text)?.time()
    }
}

impl FromStr for Bytes {
    type Err = Invalid;

    /// Reads `1500`, `64kB` or `4 MiB`.
    fn from_str(text: &str) -> Result<Self, Invalid> {
        not_negative(text)?.size()
    }
}

fn not_negative(text: &str) -> Result<Quantity<'_>, Invalid> {
    let quantity = Quantity::split(text)?;
    if quantity.scaled((0, 1.0))? < 0.0 {
        return Err(Invalid::new(format!("{} is negative", quoted(text))));
    }
    Ok(quantity)
}

/// Reads a fraction from 0 to 1, written as `0.1%` or `0.001`.
pub fn parse_fraction(text: &str) -> Result<f64, Invalid> {
    Quantity::split(text)?.fraction()
}

#[inline]
pub(crate) fn parse_number(text: &str) -> Result<f64, Invalid> {
    Quantity::split(text)?.number()
}

pub(crate) fn parse_kilometres(quantity: Quantity) -> Result<f64, Invalid> {
    let scale = match quantity.unit {
        "" => Some((0, 1.0)),
        "M" => length_scale("m"),
        unit => length_scale(unit),
    };
    quantity.in_units(scale, &["km", "m", "mi", "ft"])
}

/// Reads a length in kilometres from `12km`, `300 m` or `7 miles`.
pub fn parse_length(text: &str) -> Result<f64, Invalid> {
    parse_kilometres(not_negative(text)?)
}

pub(crate) fn parse_buffer(text: &str) -> Result<Buffer, Invalid> {
    if text == "default" {
        return Ok(Buffer::Default);
    }
    let quantity = Quantity::split(text)?;
    if is_any(
        quantity.unit,
        &["", "p", "pkt", "pkts", "packet", "packets"],
    ) {
        let packets = quantity.scaled((0, 1.0))?;
        if packets < 0.0 || packets.fract() != 0.0 {
            let message = format!("{} is not a number of packets", quoted(quantity.text));
            return Err(Invalid::new(message).hint("a size or a time needs its unit"));
        }
        Ok(Buffer::Packets(packets as u64))
    } else if time_scale(quantity.unit).is_some() {
        quantity.time().map(Buffer::Time)
    } else if size_scale(quantity.unit).is_some() {
        quantity.size().map(Buffer::Size)
    } else {
        Err(quantity.unknown_unit(&["packets", "ms", "us", "s", "B", "kB", "MB", "KiB", "MiB"]))
    }
}

/// A time, or else a size.
pub(crate) fn parse_burst(quantity: Quantity) -> Result<crate::Burst, Invalid> {
    if !quantity.unit.is_empty() && time_scale(quantity.unit).is_some() {
        quantity.time().map(crate::Burst::Time)
    } else {
        quantity.size().map(crate::Burst::Size)
    }
}

/// A bare number is a share up to 1, and bit/s above it.
pub(crate) fn parse_limit(quantity: Quantity) -> Result<Limit, Invalid> {
    if quantity.unit == "%" || quantity.unit.is_empty() && quantity.number()? <= 1.0 {
        quantity.fraction().map(Limit::Share)
    } else {
        quantity.rate().map(Limit::Rate)
    }
}
