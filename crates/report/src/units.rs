//! Figures as people read them: three significant digits and a unit.

use flowplan_engine::{Figure, Metric};
use flowplan_topology::metric::Unit;

/// What stands in a table for a figure that does not exist.
pub const ABSENT: &str = "-";

/// A figure in one of these formats, or [`ABSENT`].
pub fn optional(value: Option<f64>, format: fn(f64) -> String) -> String {
    value.map_or_else(|| ABSENT.to_owned(), format)
}

/// A value of a metric, in its unit.
pub fn value(metric: Metric, value: f64) -> String {
    match metric.info().unit {
        Unit::Rate => rate(value),
        Unit::Fraction => percent(value),
        Unit::Milliseconds => millis(value),
        Unit::Seconds => millis(1e3 * value),
        Unit::Score => number(value),
    }
}

/// A figure of a flow, or the reason that it has none.
pub fn figure(metric: Metric, figure: Figure) -> String {
    match figure {
        Figure::Value(number) => value(metric, number),
        Figure::NotApplicable => ABSENT.to_owned(),
        Figure::Undefined => "undefined".to_owned(),
        Figure::Overloaded => "overloaded".to_owned(),
        Figure::Unreachable => "unreachable".to_owned(),
    }
}

/// A plain number, such as `4.41`.
pub fn number(value: f64) -> String {
    let decimals = match value.abs() {
        0.0 | 99.95.. => 0,
        9.995.. => 1,
        0.9995.. => 2,
        small => (2.0 - small.log10().floor()).min(6.0) as usize,
    };
    format!("{value:.decimals$}")
}

/// A rate in bit/s, such as `1.25 Gbps`.
pub fn rate(bps: f64) -> String {
    if bps.abs() < 0.5 {
        return "0 bps".to_owned();
    }
    scaled(bps, &["bps", "kbps", "Mbps", "Gbps", "Tbps", "Pbps"])
}

/// A time in milliseconds, such as `2.31 ms` or `12.0 µs`.
pub fn millis(ms: f64) -> String {
    match ms.abs() {
        0.0 => "0 ms".to_owned(),
        ..1e-5 => "<0.01 µs".to_owned(),
        _ => scaled(ms * 1e3, &["µs", "ms", "s"]),
    }
}

/// A fraction as a percentage, such as `0.125%`. Only an exact zero reads as `0%`.
pub fn percent(fraction: f64) -> String {
    if fraction > 0.0 && fraction < 1e-6 {
        return "<0.0001%".to_owned();
    }
    format!("{}%", number(fraction * 100.0))
}

/// A whole number with its thousands marked, such as `96,057`.
pub fn count(value: usize) -> String {
    match value {
        0..1000 => value.to_string(),
        _ => format!("{},{:03}", count(value / 1000), value % 1000),
    }
}

/// A count with its noun, such as `1 flow` or `2 flows`.
pub fn counted(value: usize, noun: &str) -> String {
    let plural = if value == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", count(value))
}

/// Each unit is a thousand of the one before.
fn scaled(mut value: f64, units: &[&str]) -> String {
    let mut unit = 0;
    while value.abs() >= 999.5 && unit + 1 < units.len() {
        value /= 1000.0;
        unit += 1;
    }
    format!("{} {}", number(value), units[unit])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_three_digits_across_unit_boundaries() {
        assert_eq!(rate(1.254e9), "1.25 Gbps");
        assert_eq!(rate(999.7e6), "1.00 Gbps");
        assert_eq!(rate(64e3), "64.0 kbps");
        assert_eq!(millis(0.012), "12.0 µs");
        assert_eq!(millis(1500.0), "1.50 s");
        assert_eq!(percent(0.00125), "0.125%");
        assert_eq!(percent(1.0), "100%");
    }

    #[test]
    fn a_small_loss_is_not_shown_as_none() {
        assert_eq!(percent(0.0), "0%");
        assert_eq!(percent(1e-12), "<0.0001%");
    }

    #[test]
    fn counts_are_grouped() {
        assert_eq!(counted(1_002_003, "flow"), "1,002,003 flows");
        assert_eq!(counted(1, "link"), "1 link");
    }
}
