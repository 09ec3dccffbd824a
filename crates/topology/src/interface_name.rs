//! What routers call their interfaces, in full and for short.

use crate::BitRate;

/// A kind of interface: its full name, which may be cut short, any other short name, and its
/// speed in Mbit/s if the name tells it. Where a short name fits two, the first is meant.
const KINDS: [(&str, &str, Option<f64>); 23] = [
    ("gigabitethernet", "gige", Some(1e3)),
    ("tengigabitethernet", "tengige", Some(10e3)),
    ("fastethernet", "", Some(100.0)),
    ("ethernet", "", Some(10.0)),
    ("twogigabitethernet", "", Some(2.5e3)),
    ("fivegigabitethernet", "", Some(5e3)),
    ("twentyfivegige", "tf", Some(25e3)),
    ("fortygigabitethernet", "fortygige", Some(40e3)),
    ("fiftygige", "", Some(50e3)),
    ("hundredgigabitethernet", "hundredgige", Some(100e3)),
    ("twohundredgige", "th", Some(200e3)),
    ("fourhundredgige", "fh", Some(400e3)),
    ("eighthundredgige", "eh", Some(800e3)),
    ("serial", "", Some(1.544)),
    ("port-channel", "", None),
    ("bundle-ether", "be", None),
    ("loopback", "", None),
    ("vlan", "", None),
    ("tunnel", "", None),
    ("fe-", "", Some(100.0)),
    ("ge-", "", Some(1e3)),
    ("xe-", "", Some(10e3)),
    ("xle-", "", Some(40e3)),
];

/// The kind of an interface, and the numbers that follow it.
fn split(name: &str) -> Option<(&'static str, Option<f64>, &str)> {
    let (kind, numbers) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let kind = Some(kind.trim().to_ascii_lowercase()).filter(|kind| !kind.is_empty())?;
    let fits = |name: &str| name.starts_with(&kind);
    let found = KINDS
        .iter()
        .find(|(full, short, _)| fits(full) || fits(short))?;
    Some((found.0, found.2, numbers))
}

/// What is equal for all spellings of one interface: `Gi0/1` and `GigabitEthernet 0/1`, or `ae0`
/// and `ae0.0`.
#[doc(hidden)]
pub fn interface_key(name: &str) -> String {
    let name = name.strip_suffix(".0").unwrap_or(name);
    match split(name) {
        Some((kind, _, numbers)) => format!("{kind}{}", numbers.to_lowercase()),
        None => name.to_lowercase(),
    }
}

/// The speed that the name of a Cisco or Juniper port implies.
#[doc(hidden)]
pub fn nominal_speed(name: &str) -> Option<BitRate> {
    let (kind, mbps, numbers) = split(name)?;
    // Other systems call a port of any speed `eth0` or `Ethernet1`.
    let is_ambiguous = kind == "ethernet" && !numbers.contains('/');
    Some(BitRate((mbps.filter(|_| !is_ambiguous)? * 1e6).round()))
}
