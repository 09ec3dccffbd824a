//! Time stamps as spreadsheets, Grafana and Prometheus write them.

use super::Heading;
use crate::Invalid;
use crate::text::quoted;

const DAY: f64 = 86_400.0;
/// The day of 1970-01-01 as spreadsheets number them.
const SPREADSHEET_EPOCH: f64 = 25_569.0;
const MONTHS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];
const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/// The column of a series' times, after that of its dates if they stand apart.
pub fn time_columns(headings: &[Heading]) -> Vec<usize> {
    let named = |names: &[&str]| headings.iter().position(|it| names.contains(&&*it.name));
    let whole = named(&[
        "timestamp",
        "time_stamp",
        "datetime",
        "date_time",
        "poll_time",
    ]);
    match (whole, named(&["time"])) {
        (Some(column), _) => vec![column],
        (None, Some(time)) => named(&["date", "day"]).into_iter().chain([time]).collect(),
        (None, None) => Vec::new(),
    }
}

/// What the stamps of one table mean.
#[derive(Clone, Debug)]
pub struct Times {
    /// For each stamp, since 1970. A stamp without a zone is taken as UTC.
    pub seconds: Vec<f64>,
    /// False where the stamps only count or name the samples, and `seconds` only orders them.
    pub has_clock: bool,
    /// What was assumed, if the stamps could have been read in another way.
    pub warning: Option<Invalid>,
}

impl Times {
    /// Reads stamps together, since one such as `13/02/2024` settles what `01/02/2024` is. An
    /// error comes with the position of its stamp.
    pub fn parse(stamps: &[&str]) -> Result<Self, (usize, Invalid)> {
        let read = |is_day_first| -> Result<Vec<f64>, usize> {
            let all = stamps.iter().enumerate();
            all.map(|(at, stamp)| parse_stamp(stamp, is_day_first).ok_or(at))
                .collect()
        };
        let span = |seconds: &[f64]| {
            let most = seconds.iter().copied().fold(f64::MIN, f64::max);
            most - seconds.iter().copied().fold(f64::MAX, f64::min)
        };
        let (seconds, warning) = match (read(true), read(false)) {
            (Ok(a), Ok(b)) if span(&a) != span(&b) => {
                let is_day_first = span(&a) < span(&b);
                let first = if is_day_first { "day" } else { "month" };
                let message = format!(
                    "dates such as {} are read with the {first} first, which puts them closer together",
                    quoted(stamps[0])
                );
                let warning = Invalid::new(message).hint("write 2024-03-02 to be sure");
                (if is_day_first { a } else { b }, Some(warning))
            }
            (Ok(seconds), _) | (_, Ok(seconds)) => (seconds, None),
            (Err(a), Err(b)) => {
                return Self::without_clock(stamps).ok_or_else(|| {
                    let invalid =
                        Invalid::new(format!("{} is not a time", quoted(stamps[a.max(b)])));
                    (
                        a.max(b),
                        invalid.hint("write it as 2024-03-02T14:05, or in seconds since 1970"),
                    )
                });
            }
        };
        Ok(Self {
            seconds,
            has_clock: true,
            warning,
        })
    }

    /// Small numbers are put in order, and names stay in the order given.
    fn without_clock(stamps: &[&str]) -> Option<Self> {
        let numbers = stamps
            .iter()
            .map(|it| it.parse().ok().filter(|it: &f64| it.is_finite()));
        let is_name = |stamp: &&str| {
            stamp.starts_with(char::is_alphabetic) && parse_stamp(stamp, true).is_none()
        };
        let positions = || (0..stamps.len()).map(|at| at as f64).collect();
        let seconds = numbers.collect::<Option<_>>();
        Some(Self {
            seconds: seconds.or_else(|| stamps.iter().all(is_name).then(positions))?,
            has_clock: false,
            warning: None,
        })
    }
}

/// One stamp, in seconds since 1970. `is_day_first` settles `01/02/2024`.
pub(crate) fn parse_stamp(stamp: &str, is_day_first: bool) -> Option<f64> {
    let stamp = stamp.trim().to_ascii_lowercase();
    if let Ok(number) = stamp.replace(',', ".").parse::<f64>() {
        return from_number(number);
    }
    let Some(colon) = stamp.find(':') else {
        return date(&stamp, is_day_first);
    };
    let before = stamp[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    let day = match before.trim_end_matches([' ', 't', ',', '_']) {
        "" => 0.0,
        day => date(day, is_day_first)?,
    };
    Some(day + time_of_day(&stamp[before.len()..])?)
}

/// A spreadsheet's day, a date of eight digits, or a Unix time in seconds or any finer unit.
fn from_number(number: f64) -> Option<f64> {
    let whole = number as i64;
    match number {
        30_000.0..80_000.0 => Some(((number - SPREADSHEET_EPOCH) * DAY).round()),
        19e6..22e6 => midnight(whole / 10_000, whole / 100 % 100, whole % 100),
        _ => ([1.0, 1e3, 1e6, 1e9].map(|unit| number / unit).into_iter())
            .find(|seconds| (3e8..8e9).contains(seconds)),
    }
}

fn date(text: &str, is_day_first: bool) -> Option<f64> {
    let starts = |word: &str, names: &[&str]| names.iter().position(|it| word.starts_with(it));
    let words = text.split([' ', '-', '/', '.', ',']);
    let words: Vec<_> = words
        .filter(|it| !it.is_empty() && starts(it, &WEEKDAYS).is_none())
        .collect();
    let named = |word| Some(starts(word, &MONTHS)? as i64 + 1);
    let number = |word: &str| word.parse::<u16>().ok().map(i64::from);
    let (year, month, day) = match *words {
        [year, month, day] if year.len() == 4 && number(year).is_some() => (year, month, day),
        [day, month, year] if named(month).is_some() => (year, month, day),
        [month, day, year] if named(month).is_some() => (year, month, day),
        [day, month, year] if is_day_first || text.contains('.') => (year, month, day),
        [month, day, year] => (year, month, day),
        _ => return None,
    };
    let year = number(year)? + if year.len() == 2 { 2000 } else { 0 };
    midnight(year, named(month).or(number(month))?, number(day)?)
}

fn midnight(year: i64, month: i64, day: i64) -> Option<f64> {
    // Counted from March, a year ends with its leap day.
    let days = |month: i64, day: i64| {
        let (year, month) = (
            year + (month - 3).div_euclid(12),
            (month - 3).rem_euclid(12),
        );
        365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day - 719_469
    };
    let exists = (1..=12).contains(&month) && day >= 1 && days(month, day) < days(month + 1, 1);
    exists.then(|| days(month, day) as f64 * DAY)
}

/// `14:05`, `2:05:30.5 pm`, `14:05:00z` or `14:05:00 +0100 cet`, in seconds after midnight UTC.
fn time_of_day(text: &str) -> Option<f64> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c));
    let (clock, rest) = text.split_at(end.unwrap_or(text.len()));
    let parts: Option<Vec<f64>> = clock
        .split(':')
        .map(|it| it.replace(',', ".").parse().ok())
        .collect();
    let (mut hour, minute, second) = match *parts? {
        [hour, minute] => (hour, minute, 0.0),
        [hour, minute, second] => (hour, minute, second),
        _ => return None,
    };
    let mut rest = rest.trim_start();
    for (word, added) in [("am", 0.0), ("pm", 12.0)] {
        if let Some(after) = rest.strip_prefix(word) {
            (hour, rest) = (hour % 12.0 + added, after);
        }
    }
    let zone = rest.trim_start_matches(|c: char| c == ' ' || c.is_ascii_alphabetic());
    let offset = match zone.split_at_checked(1) {
        None => 0,
        Some((sign @ ("+" | "-"), offset)) => {
            let digits = offset.split(' ').next()?.replace(':', "");
            let number = i32::from(digits.parse::<u16>().ok()?);
            let minutes = if digits.len() > 2 {
                number / 100 * 60 + number % 100
            } else {
                number * 60
            };
            if sign == "+" { minutes } else { -minutes }
        }
        Some(_) => return None,
    };
    (hour <= 24.0 && minute < 60.0 && second < 61.0)
        .then(|| 3600.0 * hour + 60.0 * (minute - f64::from(offset)) + second)
}
