//! The values in a policy's statements: code points, rates, bursts and depths.

use flowplan_topology::{Buffer, Burst, Bytes, Dscp, Limit, Seconds};

use super::Platform;
use crate::routers::qos::{CodePoints, Depth, of_precedence};
use crate::routers::router::{number, rate};

/// What IOS-XR counts a packet as, in a queue's limit.
const XR_PACKET: f64 = 256.0;

/// Of values and ranges such as `10-14`.
pub(super) fn union(values: &[&str], of: fn(&str) -> Option<CodePoints>) -> Option<CodePoints> {
    let values = values
        .iter()
        .filter(|word| !["ipv4", "topmost"].contains(word));
    values
        .flat_map(|word| word.split(','))
        .try_fold(0, |set, value| {
            let range = || {
                let (first, last) = value.split_once('-')?;
                let from_first = CodePoints::MAX << of(first)?.trailing_zeros();
                Some(from_first & CodePoints::MAX >> of(last)?.leading_zeros())
            };
            Some(set | of(value).or_else(range)?)
        })
}

pub(super) fn dscp(word: &str) -> Option<CodePoints> {
    Some(1 << Dscp::parse(word)?.value())
}

pub(super) fn precedence(word: &str) -> Option<CodePoints> {
    // RFC 791, section 3.1.
    let names = "routine priority immediate flash flash-override critical internet network";
    let named = || Some(names.split(' ').position(|name| name == word)? as u8);
    of_precedence(word.parse().ok().or_else(named)?)
}

/// A rate or a percentage, and the words after it. A bare 1 stands for `unit` bit/s.
pub(super) fn limit<'w, 'a>(words: &'w [&'a str], unit: f64) -> Option<(Limit, &'w [&'a str])> {
    let share = |parts, whole: f64| {
        let share = number(parts)? / whole;
        (1e-9..=1.0).contains(&share).then_some(Limit::Share(share))
    };
    let rate = |word, unit| rate(word, unit).map(Limit::Rate);
    let (limit, length) = match *words {
        ["percent", parts, ..] => (share(parts, 1e2), 2),
        ["per-thousand", parts, ..] => (share(parts, 1e3), 2),
        ["per-million", parts, ..] => (share(parts, 1e6), 2),
        [word, "bps", ..] => (rate(word, 1.0), 2),
        [word, "kbps", ..] => (rate(word, 1e3), 2),
        [word, "mbps", ..] => (rate(word, 1e6), 2),
        [word, "gbps", ..] => (rate(word, 1e9), 2),
        [_, "pps", ..] | [] => return None,
        [word, ..] if word.ends_with(char::is_alphabetic) => (rate(word, 1.0), 1),
        [word, ..] => (rate(word, unit), 1),
    };
    Some((limit?, &words[length..]))
}

/// The depth of a token bucket, which is in bytes unless it has a unit, and the words after it.
pub(super) fn burst<'w, 'a>(words: &'w [&'a str]) -> Option<(Burst, &'w [&'a str])> {
    let (depth, rest) = depth(words, Platform::Xr)?;
    let burst = match depth {
        _ if rest.len() + 1 == words.len() => Burst::Size(Bytes(number(words[0])?.max(1.0))),
        Depth::AtOwnRate(time) => Burst::Time(Seconds(time.0.max(1e-6))),
        Depth::Fixed(Buffer::Size(size)) => Burst::Size(Bytes(size.0.max(1.0))),
        Depth::Fixed(_) => return None,
    };
    Some((burst, rest))
}

/// A queue's depth, and the words after it.
pub(super) fn depth<'w, 'a>(
    words: &'w [&'a str],
    platform: Platform,
) -> Option<(Depth, &'w [&'a str])> {
    let count = number(words.first()?).filter(|&count| count < 1e9)?;
    let size = |bytes: f64| Depth::Fixed(Buffer::Size(Bytes(count * bytes)));
    let time = |per_second: f64| Depth::AtOwnRate(Seconds((count / per_second).min(100.0)));
    let packets = match platform {
        Platform::Xr => size(XR_PACKET),
        Platform::Classic | Platform::Xe => Depth::Fixed(Buffer::Packets(count as u64)),
    };
    let depth = match words.get(1).copied() {
        Some("bytes") => size(1.0),
        Some("kbytes") => size(1e3),
        Some("mbytes") => size(1e6),
        Some("ms" | "msec") => time(1e3),
        Some("us") => time(1e6),
        Some("packets") => packets,
        _ => return Some((packets, &words[1..])),
    };
    Some((depth, &words[2..]))
}
