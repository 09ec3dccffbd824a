//! Differentiated services code points, as names of classes.

use std::fmt;

/// A code point (RFC 2474). Classes whose names are one code point, such as `ef` and `46`, share
/// a queue and an SLA unless each has its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dscp(u8);

impl Dscp {
    /// All 64, in rising order.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..64).map(Self)
    }

    /// From a number, or from a name such as `ef`, `AF41`, `cs6`, `be` or `default`.
    pub fn parse(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        match *name.strip_prefix("dscp").unwrap_or(&name).as_bytes() {
            [b'b', b'e'] | [b'd', b'f'] | [b'd', b'e', b'f', b'a', b'u', b'l', b't'] => Some(0),
            // RFC 3246, RFC 2474 and RFC 2597.
            [b'e', b'f'] => Some(46),
            [b'c', b's', class @ b'0'..=b'7'] => Some(8 * (class - b'0')),
            [b'a', b'f', class @ b'1'..=b'4', drop @ b'1'..=b'3'] => {
                Some(8 * (class - b'0') + 2 * (drop - b'0'))
            }
            [units @ b'0'..=b'9'] => Some(units - b'0'),
            [tens @ b'1'..=b'6', units @ b'0'..=b'9'] => Some(10 * (tens - b'0') + units - b'0'),
            _ => None,
        }
        .filter(|&value| value < 64)
        .map(Self)
    }

    /// From 0 to 63.
    pub fn value(self) -> u8 {
        self.0
    }
}

/// Its standard name, or else its number.
impl fmt::Display for Dscp {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.0 / 8, self.0 % 8) {
            (0, 0) => f.write_str("default"),
            (5, 6) => f.write_str("ef"),
            (class, 0) => write!(f, "cs{class}"),
            (class @ 1..=4, drop @ (2 | 4 | 6)) => write!(f, "af{class}{}", drop / 2),
            _ => write!(f, "{}", self.0),
        }
    }
}
