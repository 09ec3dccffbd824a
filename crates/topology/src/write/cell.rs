//! Values as they are written.

use std::fmt::{self, Display};

use serde::{Serialize, Serializer};

use crate::units::exact_fraction;
use crate::{BitRate, Buffer, Burst, Bytes, Limit, PacketMix, Seconds};

pub(super) type Entry<'a> = (&'static str, Cell<'a>);

/// A value of a network file. It displays as a cell of a flow CSV.
pub(super) enum Cell<'a> {
    Name(&'a str),
    Names(Vec<&'a str>),
    Flag(bool),
    Number(f64),
    Fraction(f64),
    Rate(BitRate),
    Time(Seconds),
    Size(Bytes),
    Mix(&'a PacketMix),
    Mapping(Vec<(&'a str, Cell<'a>)>),
    List(Vec<Cell<'a>>),
}

impl Cell<'_> {
    /// Whether it is a list or a mapping with nothing in it.
    pub(super) fn is_empty(&self) -> bool {
        match self {
            Self::Names(names) => names.is_empty(),
            Self::List(items) => items.is_empty(),
            Self::Mapping(entries) => entries.is_empty(),
            _ => false,
        }
    }
}

macro_rules! cell_from {
    ($($type:ty => $convert:expr,)*) => {$(
        impl From<$type> for Cell<'_> {
            fn from(value: $type) -> Self {
                ($convert)(value)
            }
        }
    )*};
}

cell_from! {
    u32 => |count: u32| Self::Number(count.into()),
    bool => Self::Flag,
    BitRate => Self::Rate,
    Seconds => Self::Time,
    Bytes => Self::Size,
    Limit => |limit| match limit {
        Limit::Rate(rate) => Self::Rate(rate),
        Limit::Share(share) => Self::Fraction(share),
    },
    Burst => |burst| match burst {
        Burst::Size(size) => Self::Size(size),
        Burst::Time(time) => Self::Time(time),
    },
    Buffer => |buffer| match buffer {
        Buffer::Default => Self::Name("default"),
        Buffer::Packets(packets) => Self::Number(packets as f64),
        Buffer::Size(size) => Self::Size(size),
        Buffer::Time(time) => Self::Time(time),
    },
}

impl Serialize for Cell<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Name(name) => serializer.serialize_str(name),
            Self::Names(names) => names.serialize(serializer),
            Self::Flag(flag) => serializer.serialize_bool(*flag),
            &Self::Number(number) if number as i64 as f64 == number => {
                serializer.serialize_i64(number as i64)
            }
            Self::Number(number) => serializer.serialize_f64(*number),
            Self::Fraction(_) | Self::Rate(_) | Self::Time(_) | Self::Size(_) => {
                serializer.serialize_str(&self.to_string())
            }
            Self::Mix(mix) if mix.is_imix() => serializer.serialize_str("imix"),
            Self::Mix(mix) => serializer.collect_seq(mix.sizes().iter().map(|&(size, share)| {
                Cell::Mapping(vec![("size", size.into()), ("share", Cell::Number(share))])
            })),
            Self::List(items) => items.serialize(serializer),
            Self::Mapping(entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (key, value)))
            }
        }
    }
}

impl Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => f.write_str(name),
            Self::Names(names) => write!(f, "[{}]", names.join(", ")),
            Self::Flag(flag) => write!(f, "{flag}"),
            Self::Number(number) => write!(f, "{number}"),
            Self::Fraction(fraction) => f.write_str(&exact_fraction(*fraction)),
            Self::Rate(rate) => f.write_str(&rate.exact()),
            Self::Time(time) => f.write_str(&time.exact()),
            Self::Size(size) => f.write_str(&size.exact()),
            Self::Mix(mix) if mix.is_imix() => f.write_str("imix"),
            Self::Mix(mix) => {
                let pairs =
                    (mix.sizes().iter()).map(|(size, share)| format!("{}:{share}", size.exact()));
                f.write_str(&pairs.collect::<Vec<_>>().join(" "))
            }
            Self::List(items) => {
                let items: Vec<String> = items.iter().map(Self::to_string).collect();
                write!(f, "[{}]", items.join(", "))
            }
            Self::Mapping(entries) => {
                let pairs = entries.iter().map(|(key, value)| format!("{key}: {value}"));
                write!(f, "{{{}}}", pairs.collect::<Vec<_>>().join(", "))
            }
        }
    }
}
