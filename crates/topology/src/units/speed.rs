//! Speeds as carriers and inventories write them.

use std::ops::RangeInclusive;

use super::Quantity;
use crate::BitRate;

/// One STS-1 of SONET, which `OC-n` multiplies (ANSI T1.105). `STM-n` is three times that (ITU-T G.707).
const STS_1: f64 = 51.84e6;

/// The line rates of ITU-T G.702 and G.709, and of Ethernet.
const NAMES: [(&str, f64); 18] = [
    ("ds0", 64e3),
    ("t1 ds1 j1", 1.544e6),
    ("t2 ds2", 6.312e6),
    ("t3 ds3", 44.736e6),
    ("t4 ds4", 274.176e6),
    ("e1", 2.048e6),
    ("e2", 8.448e6),
    ("e3", 34.368e6),
    ("e4", 139.264e6),
    // An OTN signal counts for the client that it carries.
    ("odu0", 1e9),
    ("otu1 odu1", 48.0 * STS_1),
    ("otu2 odu2 otu2e odu2e", 10e9),
    ("otu3 odu3", 40e9),
    ("otu4 odu4", 100e9),
    ("fe faste fastethernet", 100e6),
    ("ge gbe gige gigabit gigabitethernet", 1e9),
    ("tenge tengige tengig tengigabit tengigabitethernet", 10e9),
    ("hundredge hundredgige hundredgig", 100e9),
];

/// Where `ifSpeed` stops, 2³² − 1 bit/s (RFC 2863, section 6), however many digits were kept.
const IF_SPEED_CEILING: [RangeInclusive<f64>; 2] = [4.294e9..=4.295e9, 4.29e9..=4.29e9];

impl BitRate {
    /// Whether it is what SNMP reports for any port faster than 4.29 Gbit/s.
    #[doc(hidden)]
    pub fn is_if_speed_ceiling(self) -> bool {
        IF_SPEED_CEILING.iter().any(|range| range.contains(&self.0))
    }
}

/// A speed in a text.
#[derive(Clone, Copy)]
struct Speed {
    rate: f64,
    /// Of one member, where it is a product.
    member: f64,
    /// A name is exact, where a number beside it is rounded.
    is_named: bool,
}

/// The speeds in a text, and whether it holds other words too.
struct Reading {
    speeds: Vec<Speed>,
    has_other_words: bool,
}

/// The rate of a text that is a speed and nothing else: `OC-192c`, `DS3`, `10GE` or `2x10G`.
pub(crate) fn named_rate(text: &str) -> Option<BitRate> {
    let reading = read(text).filter(|reading| !reading.has_other_words)?;
    agreed(&reading.speeds)
}

/// The one speed that a label gives, such as `OC192/STM64`, `45 Mbps DS-3` or `leased 4xE1`.
/// A range, a bound, a part, or two speeds that differ give none.
pub fn line_rate(label: &str) -> Option<BitRate> {
    agreed(&read(&with_decimal_point(label))?.speeds)
}

fn agreed(speeds: &[Speed]) -> Option<BitRate> {
    /// `1.5 Mbps` is 3% under a T1.
    const ROUNDING: f64 = 0.05;
    let best = speeds
        .iter()
        .max_by_key(|speed| (speed.rate != speed.member, speed.is_named))?;
    let is_near = |a: f64, b: f64| (a - b).abs() <= ROUNDING * b;
    let agrees = |speed: &Speed| is_near(speed.rate, best.rate) || is_near(speed.rate, best.member);
    (speeds.iter().all(agrees) && best.rate > 0.0 && best.rate.is_finite())
        .then_some(BitRate(best.rate))
}

/// Numbers, words, and single marks.
fn tokens(text: &str) -> Vec<&str> {
    let kind = |c: char| match c {
        '0'..='9' | '.' => 1,
        _ if c.is_alphabetic() => 2,
        _ => 0,
    };
    let (mut tokens, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let end = match kind(first) {
            0 => first.len_utf8(),
            same => rest.find(|c| kind(c) != same).unwrap_or(rest.len()),
        };
        // The `x` of `4xE1` is no part of the name.
        let is_times = matches!(first, 'x' | 'X')
            && tokens
                .iter()
                .rfind(|token| **token != " ")
                .is_some_and(|last: &&str| number(last).is_some());
        let (token, after) = rest.split_at(if is_times { 1 } else { end });
        tokens.push(if first.is_whitespace() { " " } else { token });
        rest = after;
    }
    tokens
}

/// `2,5 Gbps` with a point. Before three digits a comma could as well part thousands, and stays.
fn with_decimal_point(text: &str) -> String {
    let is_decimal = |at: usize| {
        let places = text[at + 1..]
            .bytes()
            .take_while(u8::is_ascii_digit)
            .count();
        text[..at].ends_with(|c: char| c.is_ascii_digit()) && (1..3).contains(&places)
    };
    let marks = text
        .char_indices()
        .map(|(at, c)| if c == ',' && is_decimal(at) { '.' } else { c });
    marks.collect()
}

fn number(token: &str) -> Option<f64> {
    token
        .starts_with(|c: char| c.is_ascii_digit())
        .then(|| token.parse().ok())?
}

fn multiple(token: &str) -> Option<f64> {
    match &*token.to_lowercase() {
        "quarter" => Some(0.25),
        "half" => Some(0.5),
        "two" | "dual" | "double" | "twin" => Some(2.0),
        "three" | "triple" => Some(3.0),
        "four" | "quad" => Some(4.0),
        _ => None,
    }
}

fn is_times(token: &str) -> bool {
    ["x", "X", "×", "*"].contains(&token)
}

fn read(text: &str) -> Option<Reading> {
    const MAX_BYTES: usize = 200;
    const BOUNDS: [&str; 20] = [
        "<",
        ">",
        "≤",
        "≥",
        "upto",
        "under",
        "over",
        "less",
        "more",
        "least",
        "or",
        "n",
        "nx",
        "fractional",
        "frac",
        "partial",
        "sub",
        "subrate",
        "%",
        "½",
    ];
    let is_bound = |token: &&str| BOUNDS.iter().any(|bound| bound.eq_ignore_ascii_case(token));
    if text.len() > MAX_BYTES || text.to_lowercase().contains("up to") {
        return None;
    }
    let tokens = tokens(text.trim());
    // As in `100G (2 of 4 lit)` and `one third of a DS3`.
    let is_part = |run: &[&str]| matches!(run, [count, " ", "of"] if number(count).is_some() || ["third", "part", "share"].contains(count));
    if tokens.iter().any(is_bound) || tokens.windows(3).any(is_part) || tokens.first() == Some(&"-")
    {
        return None;
    }
    let mut reading = Reading {
        speeds: Vec::new(),
        has_other_words: false,
    };
    let (mut at, mut is_sum) = (0, false);
    while at < tokens.len() {
        // The `10G` of `ae10G` is part of a name.
        let starts_word = at == 0 || !tokens[at - 1].ends_with(char::is_alphanumeric);
        // In a label, `4G` is a generation of mobile networks.
        let is_speed = |&(_, length): &(Speed, usize)| {
            starts_word
                && (is_sum || !matches!(tokens[at..at + length], ["3" | "4" | "5", "G" | "g"]))
        };
        if let Some((speed, length)) = product(&tokens[at..]).filter(is_speed) {
            let mut before = tokens[..at].iter().rev().filter(|token| **token != " ");
            // `1-10 Gbps`, `100/20M` and `2,500M` hold more than the speed at their end.
            if let (Some(&("-" | "–" | "/" | "," | "to" | "+")), Some(first)) =
                (before.next(), before.next())
                && number(first).is_some()
                && reading.speeds.is_empty()
                && !speed.is_named
            {
                return None;
            }
            // `1/2 STM-1` is a part of one.
            if matches!(tokens[..at], ["1" | "2" | "3", "/", _, " "]) {
                return None;
            }
            match reading.speeds.last_mut().filter(|_| is_sum) {
                Some(last) => last.rate += speed.rate,
                None => reading.speeds.push(speed),
            }
            (at, is_sum) = (at + length, false);
        } else if is_times(tokens[at]) || multiple(tokens[at]).is_some() {
            return None;
        } else {
            is_sum = tokens[at] == "+" || is_sum && tokens[at] == " ";
            reading.has_other_words |= ![" ", "+", "(", ")"].contains(&tokens[at]);
            at += 1;
        }
    }
    Some(reading)
}

/// `10G`, `2 x 10G` or `10G x 2` at the start of the tokens, and how many it takes.
fn product(tokens: &[&str]) -> Option<(Speed, usize)> {
    let next = |at: usize| {
        at + tokens
            .iter()
            .skip(at)
            .take_while(|token| **token == " ")
            .count()
    };
    let count = |at: usize| number(tokens.get(at)?).filter(|count| count.fract() == 0.0);
    let times = |at: usize| {
        tokens
            .get(next(at))
            .filter(|token| is_times(token))
            .map(|_| next(next(at) + 1))
    };
    let spelt = || Some((multiple(tokens.first()?)?, next(1)));
    let (members, (speed, end)) = match count(0).zip(times(1)).or_else(spelt) {
        Some((members, start)) => {
            let (speed, length) = single(&tokens[start..])?;
            (members, (speed, start + length))
        }
        None => {
            let (speed, length) = single(tokens)?;
            match times(length).and_then(|at| Some((count(at)?, at + 1))) {
                Some((members, end)) => (members, (speed, end)),
                None => (1.0, (speed, length)),
            }
        }
    };
    Some((
        Speed {
            rate: members * speed.rate,
            ..speed
        },
        end,
    ))
}

/// The longest run of tokens at the start that is one speed, and ends where a word does.
fn single(tokens: &[&str]) -> Option<(Speed, usize)> {
    const MAX_TOKENS: usize = 7;
    (1..=tokens.len().min(MAX_TOKENS)).rev().find_map(|length| {
        let (run, rest) = tokens.split_at(length);
        let goes_on = match rest {
            [next, ..] if is_times(next) => false,
            // `10G/month` is no rate, and `GE0/1` and `E1/2` are ports.
            ["/", next, ..] => {
                !next.starts_with(char::is_alphabetic) && number(run[0]).is_none()
                    || ["d", "h", "day", "hour", "mo", "month", "year"].contains(next)
            }
            [next, ..] => next.starts_with(char::is_alphanumeric),
            [] => false,
        };
        let is_trimmed = [run[0], run[length - 1]]
            .iter()
            .all(|token| token.starts_with(char::is_alphanumeric));
        if goes_on || !is_trimmed {
            return None;
        }
        let (rate, is_named) = match number(run[0]) {
            Some(_) => (
                counted(run[0], run[1..].concat().trim_start_matches([' ', '-']))?,
                false,
            ),
            None => (named(&run.concat())?, true),
        };
        Some((
            Speed {
                rate,
                member: rate,
                is_named,
            },
            length,
        ))
    })
}

/// `OC-48c`, `STM 16`, `DS-3` or `GigE`.
fn named(text: &str) -> Option<f64> {
    let name = text.replace([' ', '-'], "").to_lowercase();
    let level = |prefix: &str| {
        name.strip_prefix(prefix)?
            .trim_end_matches('c')
            .parse::<u16>()
            .ok()
            .map(f64::from)
    };
    let listed = NAMES
        .iter()
        .find(|(names, _)| names.split(' ').any(|known| known == name));
    // In small letters, `e1` is more often the name of an edge.
    let is_plausible = name.len() > 2 || text.starts_with(char::is_uppercase);
    (level("oc").or(level("sts")).map(|level| level * STS_1))
        .or(level("stm").map(|level| (3.0 * level).max(1.0) * STS_1))
        .or(listed.filter(|_| is_plausible).map(|&(_, rate)| rate))
}

/// A number and `Gbps`, `G`, `GbE`, `Gig`, `Meg` or the `BASE` or `ZR` of an Ethernet PHY.
fn counted(digits: &str, unit: &str) -> Option<f64> {
    let unit = match unit.replace(' ', "").to_lowercase().as_str() {
        "ge" | "gbe" | "gige" | "gig" | "gigs" | "gigabit" | "gbase" | "zr" => "G",
        "meg" | "megs" | "megabit" | "base" | "baset" | "basetx" | "basefx" | "basesx"
        | "baselx" => "M",
        // Metres.
        _ if unit == "m" => return None,
        _ if matches!(unit, "Gb" | "Mb" | "Kb" | "kb") => &unit[..1],
        "" => return None,
        _ => unit,
    };
    Some(Quantity::split(digits).ok()?.or_unit(unit).rate().ok()?.0)
}
