//! Streams whose packets have several sizes.

use std::sync::Arc;

use crate::{Bytes, Invalid, check, limits};

/// The sizes of a stream's packets, each drawn independently of the last.
#[derive(Clone, Debug, PartialEq)]
pub struct PacketMix(Arc<[(Bytes, f64)]>);

impl PacketMix {
    const IMIX: [(Bytes, f64); 3] = [
        (Bytes(64.0), 7.0),
        (Bytes(576.0), 4.0),
        (Bytes(1500.0), 1.0),
    ];

    /// Sizes on the wire, each with its relative share of the packets.
    pub fn new(sizes: &[(Bytes, f64)]) -> Result<Self, Invalid> {
        if sizes.is_empty() {
            return Err(Invalid::new("the mix has no sizes"));
        }
        check::room("sizes in a mix", sizes.len(), limits::PACKET_SIZES)?;
        for &(size, share) in sizes {
            check::within("size", size.0, check::PACKET, Bytes)?;
            check::within("share", share, check::WEIGHT, |share| share)?;
        }
        Ok(Self(sizes.into()))
    }

    /// The simple Internet mix: seven packets of 64 B, four of 576 B and one of 1,500 B.
    pub fn imix() -> Self {
        Self(Self::IMIX.into())
    }

    pub(crate) fn is_imix(&self) -> bool {
        *self.0 == Self::IMIX
    }

    /// Each size, and its relative share of the packets.
    pub fn sizes(&self) -> &[(Bytes, f64)] {
        &self.0
    }

    /// The mean size of a packet.
    pub fn mean(&self) -> Bytes {
        Bytes(
            self.mean_of(|size| size.0)
                .clamp(*check::PACKET.start(), *check::PACKET.end()),
        )
    }

    /// The mean, over the packets, of a function of their size.
    pub fn mean_of(&self, value: impl Fn(Bytes) -> f64) -> f64 {
        let sum: f64 = self
            .0
            .iter()
            .map(|&(size, share)| share * value(size))
            .sum();
        sum / self.0.iter().map(|&(_, share)| share).sum::<f64>()
    }
}
