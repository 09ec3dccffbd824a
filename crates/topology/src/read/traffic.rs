//! From the fields of a flow to its [`Traffic`].

use super::fields::{FlowFields, FlowKey};
use super::packet_size::{AsSetting, PacketSize};
use super::record::{Record, missing};
use super::value::{FlowType, Word};
use crate::{Bursts, Bytes, Calls, Codec, Invalid, PacketMix, Stream, Tcp, Traffic, Transfers};

const fn bits(keys: &[FlowKey]) -> u32 {
    match keys {
        [] => 0,
        [first, rest @ ..] => 1 << *first as u32 | bits(rest),
    }
}

macro_rules! read_settings {
    ($($kind:ident $key:ident $field:ident: $type:ident in $range:ident,)+) => {
        /// A bit for each setting that flows of this type have.
        #[inline]
        fn setting_keys(kind: FlowType) -> u32 {
            0 $(| if kind == FlowType::$kind { bits(&[FlowKey::$key]) } else { 0 })+
        }

        #[inline]
        fn apply_settings(fields: &FlowFields, traffic: &mut Traffic) {
            $(if let (Traffic::$kind(traffic), Some(value)) = (&mut *traffic, &fields.$field) {
                traffic.$field = AsSetting::<crate::$type>::as_setting(value).unwrap_or(traffic.$field);
            })+
        }
    };
}
crate::settings::flow_settings!(read_settings);

impl FlowType {
    const ALL: [Self; 4] = [Self::Udp, Self::Tcp, Self::Calls, Self::Transfers];

    /// A bit for each field that flows of this type have.
    fn keys(self) -> u32 {
        use FlowKey::*;
        let own = match self {
            Self::Udp => const { bits(&[Rate, Codec, PacketSize, Arrivals, OnTime, OffTime]) },
            Self::Tcp => const { bits(&[CongestionControl]) },
            Self::Calls => const { bits(&[Erlangs, Rate, Codec]) },
            Self::Transfers => const { bits(&[Rate, PeakRate]) },
        };
        own | setting_keys(self) | const { bits(&[Name, From, To, Type, Class, Count, Path, Sla]) }
    }
}

impl FlowFields<'_> {
    /// The traffic of a flow whose defaults are filled in. A default that does not apply to it is
    /// passed over; a field of its own that does not is an error.
    #[inline]
    pub(super) fn traffic(&self) -> Result<Traffic, Invalid> {
        let kind = self.kind.unwrap_or(FlowType::Udp);
        match self.origin.given & !kind.keys() {
            0 => {}
            stray => return Err(does_not_apply(stray.trailing_zeros(), kind)),
        }
        let mut traffic = match kind {
            FlowType::Udp => Traffic::Udp(self.stream()?),
            FlowType::Tcp => Traffic::Tcp(self.tcp()),
            FlowType::Calls => Traffic::Calls(self.calls()?),
            FlowType::Transfers => Traffic::Transfers(self.transfers()?),
        };
        apply_settings(self, &mut traffic);
        Ok(traffic)
    }

    /// The mix of a flow with this traffic. A default one is passed over where it cannot apply.
    #[inline]
    pub(super) fn packet_mix(&self, traffic: &Traffic) -> Option<&PacketMix> {
        let Some(PacketSize::Mix(mix)) = &self.packet_size else {
            return None;
        };
        let applies = matches!(traffic, Traffic::Udp(stream) if stream.codec.is_none());
        (applies || self.gives(FlowKey::PacketSize)).then_some(mix)
    }

    #[inline]
    fn one_size(&self) -> Option<Bytes> {
        self.packet_size.as_ref()?.as_setting()
    }

    pub(super) fn gives(&self, key: FlowKey) -> bool {
        self.origin.given & bits(&[key]) != 0
    }

    /// A flow's own rate wins over a default codec.
    fn chosen_codec(&self) -> Option<Codec> {
        self.codec
            .filter(|_| self.gives(FlowKey::Codec) || !self.gives(FlowKey::Rate))
    }

    /// A field that the codec sets may be given as well only if it says the same.
    fn agrees<T: PartialEq>(
        &self,
        key: FlowKey,
        given: Option<T>,
        of_codec: T,
    ) -> Result<(), Invalid> {
        if !self.gives(key) || given == Some(of_codec) {
            return Ok(());
        }
        let key = Self::FIELDS[key as usize].key;
        let message = format!("`{key}` disagrees with the `codec`, which sets it");
        Err(Invalid::new(message)
            .hint("leave one of them out")
            .at_key(key))
    }

    #[inline]
    fn stream(&self) -> Result<Stream, Invalid> {
        let rate = self.rate.map(|rate| rate.value);
        if let Some(codec) = self.chosen_codec() {
            // A flow's own codec stands in for default bursts too.
            let has_bursts = !self.gives(FlowKey::Codec)
                || self.gives(FlowKey::OnTime)
                || self.gives(FlowKey::OffTime);
            let stream = Stream::of_codec(codec, if has_bursts { self.bursts()? } else { None });
            self.agrees(FlowKey::Rate, rate, stream.rate)?;
            self.agrees(FlowKey::PacketSize, self.one_size(), stream.packet_size)?;
            self.agrees(FlowKey::Arrivals, self.arrivals, stream.arrivals)?;
            return Ok(stream);
        }
        let usual = Stream::new(rate.ok_or_else(|| missing("flow", "rate` or `codec"))?);
        Ok(Stream {
            packet_size: self.one_size().unwrap_or(usual.packet_size),
            arrivals: self.arrivals.unwrap_or(usual.arrivals),
            bursts: self.bursts()?,
            ..usual
        })
    }

    fn bursts(&self) -> Result<Option<Bursts>, Invalid> {
        match (self.on_time, self.off_time) {
            (None, None) => Ok(None),
            // Bursts with no pause between them are a steady stream.
            (Some(on), Some(off)) if on.0 > 0.0 && off.0 == 0.0 => Ok(None),
            (Some(on), Some(off)) => Ok(Some(Bursts::new(on, off))),
            _ => {
                Err(Invalid::new("`on_time` and `off_time` go together")
                    .hint("give both or neither"))
            }
        }
    }

    fn tcp(&self) -> Tcp {
        let usual = Tcp::default();
        Tcp {
            congestion_control: self.congestion_control.unwrap_or(usual.congestion_control),
            ..usual
        }
    }

    fn calls(&self) -> Result<Calls, Invalid> {
        let erlangs = self.erlangs.ok_or_else(|| missing("flow", "erlangs"))?;
        let rate = self.rate.map(|rate| rate.value);
        Ok(match self.chosen_codec() {
            Some(codec) => {
                self.agrees(FlowKey::Rate, rate, codec.rate())?;
                Calls::of_codec(erlangs, codec)
            }
            None => Calls::new(
                erlangs,
                rate.ok_or_else(|| missing("flow", "rate` or `codec"))?,
            ),
        })
    }

    fn transfers(&self) -> Result<Transfers, Invalid> {
        let usual = Transfers::new(self.rate.ok_or_else(|| missing("flow", "rate"))?.value);
        Ok(Transfers {
            peak_rate: self.peak_rate.map(|rate| rate.value),
            ..usual
        })
    }
}

#[cold]
fn does_not_apply(field: u32, kind: FlowType) -> Invalid {
    let key = FlowFields::FIELDS[field as usize].key;
    let owners = FlowType::ALL
        .into_iter()
        .filter(|other| other.keys() & 1 << field != 0);
    let owners: Vec<_> = owners.map(Word::word).collect();
    Invalid::new(format!(
        "`{key}` does not apply to a flow of type {}",
        kind.word()
    ))
    .hint(format!(
        "leave it out, or set `type` to {}",
        owners.join(" or ")
    ))
    .at_key(key)
}
