//! Quantities with units.

mod dimension;
mod format;
mod parse;
mod speed;

pub use dimension::Dimension;
pub(crate) use format::exact_fraction;
pub(crate) use parse::{
    Quantity, parse_buffer, parse_burst, parse_kilometres, parse_limit, parse_number,
};
pub use parse::{parse_fraction, parse_length};
pub use speed::line_rate;
pub(crate) use speed::named_rate;

/// A rate in bit/s.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct BitRate(pub f64);

/// A time in seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Seconds(pub f64);

/// A size in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Bytes(pub f64);

impl Bytes {
    /// The same size in bits.
    #[inline]
    pub fn bits(self) -> f64 {
        self.0 * 8.0
    }
}
