//! Numbers as other tools write them.

use std::str::FromStr;

use flowplan_topology::sheet::{line_rate, parse_length};
use flowplan_topology::{BitRate, Seconds, printable};

use crate::draft::Amount;
use crate::error::{Fault, ImportError};

/// What a number measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Rate,
    Delay,
    Length,
}

impl Measure {
    /// A number and its unit, in bit/s, seconds or km.
    pub fn parse(self, text: &str) -> Result<f64, String> {
        match self {
            Self::Rate => match text.parse::<BitRate>() {
                Ok(rate) => Ok(rate.0),
                Err(error) => line_rate(text)
                    .map(|rate| rate.0)
                    .ok_or_else(|| error.to_string()),
            },
            Self::Delay => (text.parse().map(|Seconds(time)| time)).map_err(|e| e.to_string()),
            Self::Length => (text.parse().map(|Length(km)| km)).map_err(|e| e.to_string()),
        }
    }

    /// A value that may carry its unit, or take the one that stands beside it.
    pub fn amount(
        self,
        what: &str,
        text: &str,
        unit: Option<&str>,
        line: usize,
    ) -> Result<Amount, Fault> {
        let with_unit = match (text.parse::<f64>(), unit) {
            (Ok(_), None) => return non_negative(what, text, line).map(Amount::Bare),
            (Ok(_), Some(unit)) => self.parse(&format!("{text} {unit}")),
            // `2x10` takes the unit too.
            (Err(_), Some(unit)) => (self.parse(text))
                .or_else(|cause| self.parse(&format!("{text} {unit}")).or(Err(cause))),
            (Err(_), None) => self.parse(text),
        };
        (with_unit.map(Amount::Known)).map_err(|cause| Fault::at(line, format!("{what}: {cause}")))
    }
}

pub(crate) fn number(what: &str, text: &str, line: usize) -> Result<f64, Fault> {
    (text.parse().ok().filter(|number: &f64| number.is_finite()))
        .ok_or_else(|| Fault::at(line, format!("{what}: `{text}` is not a number")))
}

/// A coordinate, as `-9.14`, `9.14 W` or `9°08'24"W`, or negative as accounts write it: `(9.14)` or
/// `9.14-`. `hemispheres` are the letters of its positive and its negative side.
pub(crate) fn degrees(
    what: &str,
    text: &str,
    hemispheres: [char; 2],
    line: usize,
) -> Result<f64, Fault> {
    let plain = text
        .replace('\u{2212}', "-")
        .replace(',', ".")
        .to_uppercase();
    let without = |mark: char| plain.strip_prefix(mark).or(plain.strip_suffix(mark));
    let bracketed = plain
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    let (sign, size) = match bracketed.or(without('-')).or(without(hemispheres[1])) {
        Some(size) => (-1.0, size),
        None => (1.0, without(hemispheres[0]).unwrap_or(&plain)),
    };
    let size = size
        .trim()
        .trim_end_matches(['°', 'º', '\'', '′', '"', '″']);
    let parts = size
        .split(['°', 'º', '\'', '′'])
        .enumerate()
        .map(|(place, part)| {
            let most = [f64::INFINITY, 60.0, 60.0].into_iter().nth(place)?;
            let value = part
                .trim()
                .parse()
                .ok()
                .filter(|value| (0.0..most).contains(value))?;
            Some(value / 60_f64.powi(place as i32))
        });
    let size: Option<f64> = parts.sum();
    (size.map(|size| sign * size))
        .ok_or_else(|| Fault::at(line, format!("{what}: `{text}` is not a number of degrees")))
}

pub(crate) fn non_negative(what: &str, text: &str, line: usize) -> Result<f64, Fault> {
    match number(what, text, line)? {
        number if number < 0.0 => Err(Fault::at(line, format!("{what}: `{text}` is negative"))),
        number => Ok(number.abs()),
    }
}

/// Reads a rate that a user gives, such as a default capacity. A bare number would be bit/s, which
/// nobody means unless it is large.
pub fn parse_rate(text: &str) -> Result<BitRate, ImportError> {
    let rate = text
        .parse::<BitRate>()
        .map_err(|error| ImportError::new(error.to_string()))?;
    let cause = match text.trim().parse::<f64>() {
        _ if rate.0 <= 0.0 => "it must be more than 0".into(),
        Ok(bare) if bare < 1e4 => format!("give it a unit, as in {bare}Mbps or {bare}Gbps"),
        _ => return Ok(rate),
    };
    Err(ImportError::new(cause))
}

/// A length in km.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Length(pub f64);

impl FromStr for Length {
    type Err = ImportError;

    /// Reads `12km`, `300 m` or `7 mi`.
    fn from_str(text: &str) -> Result<Self, ImportError> {
        let cause = || format!("`{}` is not a length in km, m, mi or ft", printable(text));
        let length = parse_length(text)
            .ok()
            .filter(|_| text.ends_with(char::is_alphabetic));
        length.map(Self).ok_or_else(|| ImportError::new(cause()))
    }
}

/// Whether a speed is the ceiling of SNMP's `ifSpeed`, even under the wrong prefix.
pub(crate) fn is_if_speed_ceiling(rate: f64) -> bool {
    let has_its_digits = |scale: f64| (4.294_967e9..=4.294_968e9).contains(&(rate * scale));
    BitRate(rate).is_if_speed_ceiling()
        || [1e-6, 1e-3, 1e3, 1e6, 1e9].into_iter().any(has_its_digits)
}
