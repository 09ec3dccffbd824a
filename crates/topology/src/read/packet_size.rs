//! A flow's `packet_size`: one size, or a mix.

use super::fields::SizeFields;
use super::log::Log;
use super::record::{List, missing};
use super::value::{Shape, Value, Weight};
use super::yaml::{Kind, Node};
use crate::text::quoted;
use crate::{Bytes, Invalid, PacketMix, limits};

#[derive(Clone)]
pub(super) enum PacketSize {
    One(Bytes),
    Mix(PacketMix),
}

/// What a field of the table of [settings](crate::settings) gives its setting.
pub(super) trait AsSetting<T> {
    fn as_setting(&self) -> Option<T>;
}

impl<T: Copy> AsSetting<T> for T {
    fn as_setting(&self) -> Option<T> {
        Some(*self)
    }
}

impl AsSetting<Bytes> for PacketSize {
    fn as_setting(&self) -> Option<Bytes> {
        match self {
            Self::One(size) => Some(*size),
            Self::Mix(_) => None,
        }
    }
}

impl<'a> Value<'a> for PacketSize {
    const SHAPE: Shape = Shape::QuantityOr("1500", &<List<SizeFields>>::SHAPE);

    /// A CSV has a mix as `64:7 576:4 1500:1`.
    #[inline]
    fn parse(text: &str, unit: &str) -> Result<Self, Invalid> {
        if text.eq_ignore_ascii_case("imix") {
            return Ok(Self::Mix(PacketMix::imix()));
        }
        if !text.contains(':') {
            return Bytes::parse(text, unit).map(Self::One);
        }
        let pair = |pair: &str| {
            let (size, share) = pair.split_once(':').ok_or_else(|| {
                Invalid::new(format!("{} is no size and share", quoted(pair)))
                    .hint("write a mix as `64:7 576:4 1500:1`")
            })?;
            Ok((Bytes::parse(size, unit)?, Weight::parse(share, "")?.0))
        };
        let pairs = text.split([' ', ';']).filter(|pair| !pair.is_empty());
        let sizes: Result<Vec<_>, Invalid> =
            pairs.take(limits::PACKET_SIZES + 1).map(pair).collect();
        PacketMix::new(&sizes?).map(Self::Mix)
    }

    fn from_node(node: Node<'a>, key: &str, log: &mut Log) -> Option<Self> {
        if node.kind() != Kind::List {
            let text = node.text().ok_or_else(|| Self::SHAPE.mismatch(node));
            let size = text.and_then(Self::from_text);
            return log.take(node.line, size.map_err(|invalid| invalid.about(key)));
        }
        let (mut sizes, failures) = (Vec::new(), log.failures());
        <List<SizeFields>>::from_node(node, key, log)?.for_each(key, log, |item, log| {
            match item.size {
                Some(size) => sizes.push((size, item.share.map_or(1.0, |share| share.0))),
                None if item.origin.is_faulty => {}
                None => log.error(item.origin.line(), missing("item of the mix", "size")),
            }
        });
        if log.failures() > failures {
            return None;
        }
        let mix = PacketMix::new(&sizes).map_err(|invalid| invalid.about(key));
        log.take(node.line, mix).map(Self::Mix)
    }
}
