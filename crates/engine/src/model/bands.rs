//! The packet sizes by which inelastic traffic is told apart on its way.

/// The most bands that a model can have.
pub(crate) const MAX_BANDS: usize = 12;

/// A flow whose size is that of no band is split between the two next to it.
#[derive(Debug)]
pub(crate) struct Bands {
    /// In bits, rising.
    pub(crate) sizes: Vec<f64>,
    /// Whether the split keeps the number of a flow's packets, or else the mean size of its bits' packets.
    pub(crate) keeps_packets: bool,
}

impl Bands {
    /// The bands of packets of this size, each with its part of their rate. The greater part is first.
    #[inline]
    pub(crate) fn of(&self, packet: f64) -> impl Iterator<Item = (usize, f64)> + use<> {
        let above = self.sizes.partition_point(|&size| size < packet);
        let (below, above) = (
            above.saturating_sub(1),
            above.min(self.sizes.len().saturating_sub(1)),
        );
        let mut larger = 1.0;
        if below < above {
            let (small, large) = (self.sizes[below], self.sizes[above]);
            larger = (packet - small) / (large - small)
                * if self.keeps_packets {
                    large / packet
                } else {
                    1.0
                };
        }
        let mut parts = [(above, larger), (below, 1.0 - larger)];
        if larger < 0.5 {
            parts.reverse();
        }
        parts.into_iter().filter(|&(_, part)| part > 0.0)
    }
}
