//! What a queue is offered, as sums over its flows.

/// One stream that ignores congestion.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Source {
    /// Its mean rate.
    pub rate: f64,
    /// The size of its packets.
    pub packet: f64,
    /// Whether it spaces its packets evenly while it sends.
    pub paced: bool,
    /// The mean lengths of its bursts and of its pauses.
    pub on_off: Option<(f64, f64)>,
}

impl Source {
    /// The part of the time in which it sends.
    fn duty(&self) -> f64 {
        self.on_off.map_or(1.0, |(on, off)| on / (on + off))
    }

    /// The mean time between its packets while it sends.
    pub fn gap(&self) -> f64 {
        self.packet * self.duty() / self.rate
    }
}

macro_rules! additive {
    ($(#[$doc:meta])* $name:ident, $len:literal, { $($(#[$field_doc:meta])* $field:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: f64,)*
        }

        impl $name {
            /// How many sums it has.
            pub const LEN: usize = $len;
        }

        impl From<[f64; $len]> for $name {
            #[inline]
            fn from([$($field),*]: [f64; $len]) -> Self {
                Self { $($field),* }
            }
        }

        impl From<$name> for [f64; $len] {
            #[inline]
            fn from(mix: $name) -> Self {
                [$(mix.$field),*]
            }
        }
    };
}

additive!(
    /// Sums over the traffic whose mean rate does not depend on congestion.
    StreamMix, 11, {
        /// The mean rate.
        rate,
        /// Packets a second.
        packets,
        /// Rate times packet size: the variance of a second's work, were arrivals Poisson.
        second,
        /// Rate times packet size squared.
        third,
        /// The part of `second` that is paced.
        paced,
        /// `paced` times the packet gap.
        paced_gap,
        /// The variance of the rate of on/off sources.
        burst,
        /// `burst` times the correlation time.
        burst_time,
        /// `burst` times the peak rate.
        burst_peak,
        /// `burst` times the part of the time that is spent sending.
        burst_duty,
        /// The part of `rate` that is finite transfers.
        transfers,
    }
);

additive!(
    /// Sums over long-lived connections.
    TcpMix, 9, {
        /// The rate.
        rate,
        /// Packets a second.
        packets,
        /// Rate times packet size.
        second,
        /// Rate over round trip: the rate that a second more of waiting takes away.
        stiffness,
        /// Each connection's rate, squared.
        rate_squared,
        /// The square of how far each one's rate rises above its mean before a back-off.
        swing_squared,
        /// Rate times [exposure](super::Connection::respond) to overflow.
        exposure,
        /// Rate times the packets by which a window grows in a round trip.
        growth,
        /// Rate times the [bunching](super::Queue::bunching) of the queues that its ACKs cross.
        bunching,
    }
);

additive!(
    /// Sums over the ACKs of long-lived connections.
    AckMix, 2, {
        /// The rate.
        rate,
        /// That rate over their connections' round trips.
        stiffness,
    }
);

impl StreamMix {
    /// The same stream with sizes that vary independently about their mean: these are the means of
    /// their squares and their cubes. Pacing does not smooth that variation out.
    pub fn with_sizes(self, square: f64, cube: f64) -> Self {
        Self {
            second: self.packets * square,
            third: self.packets * cube,
            ..self
        }
    }

    /// One stream.
    pub fn stream(source: &Source) -> Self {
        let Source { rate, packet, .. } = *source;
        if rate <= 0.0 {
            return Self::default();
        }
        let second = rate * packet;
        let paced = if source.paced { second } else { 0.0 };
        let (duty, peak) = (source.duty(), rate / source.duty());
        let burst = peak * peak * duty * (1.0 - duty);
        Self {
            rate,
            packets: rate / packet,
            second,
            third: second * packet,
            paced,
            paced_gap: paced * source.gap(),
            burst,
            burst_time: source.on_off.map_or(0.0, |(_, off)| burst * off * duty),
            burst_peak: burst * peak,
            burst_duty: burst * duty,
            ..Self::default()
        }
    }

    /// Finite transfers, whose packets together are `source`.
    pub fn transfers(source: &Source) -> Self {
        Self {
            transfers: source.rate,
            ..Self::stream(source)
        }
    }
}
