//! The settings of a flow that are one quantity with a default, each declared once. The reader, the
//! checks, the writer and the fingerprint all follow this table.

use std::ops::RangeInclusive;

use crate::check::{DELAY, DURATION, PACKET, SIZE};
use crate::{BitRate, Bytes, Calls, Seconds, Tcp, Traffic, Transfers};

const TCP_PACKET: RangeInclusive<f64> = Tcp::HEADER.0 + 1.0..=*PACKET.end();

/// Hands the table to a macro: the kind of traffic, the key as the reader names it, the field,
/// its type, and its range.
macro_rules! flow_settings {
    ($declare:ident) => {
        $declare! {
            Tcp PacketSize packet_size: Bytes in TCP_PACKET,
            Tcp MaxWindow max_window: Bytes in SIZE,
            Tcp ExtraRtt extra_rtt: Seconds in DELAY,
            Calls HoldingTime holding_time: Seconds in DURATION,
            Transfers MeanSize mean_size: Bytes in SIZE,
        }
    };
}
pub(crate) use flow_settings;

/// One setting of one flow.
pub(crate) struct Setting {
    pub(crate) key: &'static str,
    pub(crate) value: Quantity,
    pub(crate) is_default: bool,
    pub(crate) range: RangeInclusive<f64>,
}

#[derive(Clone, Copy)]
pub(crate) enum Quantity {
    Bytes(Bytes),
    Seconds(Seconds),
}

/// A kind of traffic with every setting at its default.
trait Usual {
    fn usual() -> Self;
}

impl Usual for Tcp {
    fn usual() -> Self {
        Self::default()
    }
}

impl Usual for Calls {
    fn usual() -> Self {
        Self::new(0.0, BitRate(0.0))
    }
}

impl Usual for Transfers {
    fn usual() -> Self {
        Self::new(BitRate(0.0))
    }
}

macro_rules! declare {
    ($($kind:ident $key:ident $field:ident: $type:ident in $range:ident,)+) => {
        impl Traffic {
            /// Calls `visit` with each of its settings.
            #[inline]
            pub(crate) fn for_each_setting(&self, mut visit: impl FnMut(Setting)) {
                $(if let Self::$kind(traffic) = self {
                    visit(Setting {
                        key: stringify!($field),
                        value: Quantity::$type(traffic.$field),
                        is_default: traffic.$field == $kind::usual().$field,
                        range: $range,
                    });
                })+
            }
        }
    };
}
flow_settings!(declare);
