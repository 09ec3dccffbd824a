//! Loss as a function of a packet's size.
//!
//! A buffer that counts bytes drops a packet that is larger than its free room, and a policer one
//! that is larger than its tokens. So small packets get in where large ones do not.

/// Sizes are taken over that of a full Ethernet packet.
pub const FULL_PACKET: f64 = 12_000.0;
/// The size of an ACK.
pub const ACK: f64 = 320.0;
/// A receiver acknowledges every second packet (RFC 5681 section 4.2).
pub const PACKETS_PER_ACK: f64 = 2.0;
/// The sizes by which streams are told apart. Any other is a mix of its two neighbours.
pub const SIZE_BANDS: [f64; 7] = [512.0, 1600.0, 4608.0, 8000.0, 9600.0, FULL_PACKET, 72_000.0];
/// Keeps every survival, and so every rate behind a queue, above zero.
pub const MAX_LOSS: f64 = 60.0;

/// A voice packet over a full one: the size at which a policer's curve is matched.
const VOICE: f64 = 1600.0 / FULL_PACKET;

/// `-ln(1 - loss)`, which adds up along a path, as a polynomial in a packet's size.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Loss {
    /// What packets of all sizes meet.
    pub flat: f64,
    /// What a full packet meets of the part that grows with size.
    pub linear: f64,
    /// The same for the part that grows with its square.
    pub quadratic: f64,
}

impl Loss {
    /// The same for all sizes.
    #[inline]
    pub fn flat(flat: f64) -> Self {
        Self {
            flat,
            ..Self::default()
        }
    }

    /// The form that it has in a buffer that counts bytes, whose free room is about exponential.
    pub(crate) const OF_BYTES: Self = Self {
        flat: 0.0,
        linear: 1.0,
        quadratic: 0.0,
    };

    /// The form that it has at a policer, whose tokens never stay near zero as they keep coming. By
    /// level crossing, the chance of fewer than `s` goes as `s^2 / 2m` up to the mean packet `m`,
    /// and as `s - m / 2` beyond.
    #[inline]
    pub(crate) fn of_tokens(mean_packet: f64) -> Self {
        let mean = mean_packet / FULL_PACKET;
        let chance = |size: f64| {
            if size < mean {
                0.5 * size * size / mean
            } else {
                size - 0.5 * mean
            }
        };
        let linear = ((chance(VOICE) / chance(1.0) / VOICE - VOICE) / (1.0 - VOICE)).max(0.0);
        Self {
            flat: 0.0,
            linear,
            quadratic: 1.0 - linear,
        }
    }

    /// That of a packet of this many bits.
    #[inline]
    pub fn of(&self, packet: f64) -> f64 {
        self.unbounded(packet).min(MAX_LOSS)
    }

    #[inline]
    fn unbounded(&self, packet: f64) -> f64 {
        let size = packet * (1.0 / FULL_PACKET);
        self.flat + size * (self.linear + size * self.quadratic)
    }

    /// Whether packets of all sizes meet the same.
    #[inline]
    pub fn is_flat(&self) -> bool {
        self.linear == 0.0 && self.quadratic == 0.0
    }

    /// `self + factor * other`.
    #[inline]
    pub fn plus(self, other: Self, factor: f64) -> Self {
        Self {
            flat: self.flat + factor * other.flat,
            linear: self.linear + factor * other.linear,
            quadratic: self.quadratic + factor * other.quadratic,
        }
    }
}

/// The sizes of a queue's packets.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sizes {
    /// The rate of its streams in each of the [`SIZE_BANDS`].
    pub(crate) streams: [f64; SIZE_BANDS.len()],
    pub(crate) acks: f64,
    pub(crate) tcp: f64,
    pub(crate) tcp_packet: f64,
}

impl Sizes {
    /// Each part of its traffic: the rate, the size, and which of the two losses it meets.
    #[inline]
    fn parts(&self, [inelastic, tcp]: [f64; 2]) -> impl Iterator<Item = (f64, f64, f64)> + Clone {
        let others = self
            .streams
            .into_iter()
            .zip(SIZE_BANDS)
            .chain([(self.acks, ACK)]);
        (others.map(move |(rate, size)| (rate, size, inelastic)))
            .chain([(self.tcp, self.tcp_packet, tcp)])
            .filter(|&(rate, ..)| rate > 0.0)
    }

    /// The part of its traffic that is TCP data.
    #[inline]
    pub(crate) fn tcp_share(&self) -> f64 {
        let all = self.streams.iter().sum::<f64>() + self.acks + self.tcp;
        self.tcp / all.max(f64::MIN_POSITIVE)
    }

    /// A form of loss, scaled to a mean of 1 over its traffic.
    #[inline]
    pub(crate) fn normalised(&self, form: Loss) -> Loss {
        let (rate, sum) = self
            .parts([0.0; 2])
            .fold((0.0, 0.0), |(all, sum), (rate, size, _)| {
                (all + rate, sum + rate * form.unbounded(size))
            });
        if sum > 0.0 {
            Loss::default().plus(form, rate / sum)
        } else {
            Loss::flat(1.0)
        }
    }

    /// Gives this `form` to the losses of the inelastic traffic and of TCP, so that as many bits
    /// get through as without it.
    pub(crate) fn spread(&self, form: Loss, losses: [f64; 2]) -> (Loss, f64) {
        let parts = self.parts(losses);
        let total: f64 = parts.clone().map(|(rate, ..)| rate).sum();
        // The `-ln` of the part that gets through, and its slope in `scale`.
        let overall = |form: Loss, scale: f64| {
            let (mut lost, mut passed, mut slope) = (0.0, 0.0, 0.0);
            for (rate, size, loss) in parts.clone() {
                let own = loss * form.unbounded(size);
                let dropped = -(-scale * own).exp_m1();
                let kept = if dropped < 0.5 {
                    1.0 - dropped
                } else {
                    (-scale * own).exp()
                };
                lost += rate * dropped;
                passed += rate * kept;
                slope += rate * kept * own;
            }
            let value = if lost < passed {
                -(-lost / total).ln_1p()
            } else {
                (total / passed).ln()
            };
            (value, slope / passed)
        };
        let mut scale = 1.0;
        if !form.is_flat() && total > 0.0 && losses[0] > 1e-12 {
            // Newton's method on a concave function.
            let target = overall(Loss::flat(1.0), 1.0).0;
            for _ in 0..30 {
                let (value, slope) = overall(form, scale);
                let step = (target - value) / slope;
                if !step.is_finite() {
                    break;
                }
                scale = (scale + step).max(0.1 * scale);
                if step.abs() < 1e-7 * scale {
                    break;
                }
            }
        }
        let tcp = Loss::default()
            .plus(form, scale * losses[1])
            .of(self.tcp_packet);
        (Loss::default().plus(form, scale * losses[0]), tcp)
    }
}
