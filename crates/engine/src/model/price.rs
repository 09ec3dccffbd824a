//! The congestion price of a queue.

/// What a queue does to the traffic that meets it. Losses are negative log survivals,
/// `-ln(1 - loss)`, so that they add up along a path as waits do.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Price {
    /// The loss of TCP data.
    pub(crate) tcp_loss: f64,
    /// Loss events for each packet. The classic model has the queue's weight as the lossiest here.
    pub(crate) loss_event_rate: f64,
    /// What it adds to a connection's round trip; in the classic model, times that weight.
    pub(crate) tcp_wait: f64,
    /// The loss of all other packets.
    pub(crate) loss: f64,
    /// Their wait.
    pub(crate) wait: f64,
    /// How far it bunches the ACKs that wait in it.
    pub(crate) ack_compression: f64,
    /// The loss of all its traffic beyond the overload. The scheduler lends that rate to others.
    pub(crate) chance_loss: f64,
}

impl Price {
    pub(crate) const FIELDS: usize = 7;

    /// What TCP data meets, in the order of [`Reply::data_slopes`](super::Reply::data_slopes).
    #[inline]
    pub(crate) fn data(&self) -> [f64; 3] {
        [self.tcp_loss, self.loss_event_rate, self.tcp_wait]
    }

    /// What ACKs meet, in the order of [`Reply::ack_slopes`](super::Reply::ack_slopes).
    #[inline]
    pub(crate) fn acks(&self) -> [f64; 2] {
        [self.wait, self.loss]
    }

    #[inline]
    pub(crate) fn to_array(self) -> [f64; Self::FIELDS] {
        [
            self.tcp_loss,
            self.loss_event_rate,
            self.tcp_wait,
            self.loss,
            self.wait,
            self.ack_compression,
            self.chance_loss,
        ]
    }

    /// The price whose field at each position of [`to_array`](Self::to_array) is `field`.
    #[inline]
    pub(crate) fn from_fn(field: impl Fn(usize) -> f64) -> Self {
        Self {
            tcp_loss: field(0),
            loss_event_rate: field(1),
            tcp_wait: field(2),
            loss: field(3),
            wait: field(4),
            ack_compression: field(5),
            chance_loss: field(6),
        }
    }

    /// Combines two prices field by field.
    #[inline]
    pub(crate) fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        let (own, other) = (self.to_array(), other.to_array());
        Self::from_fn(|field| combine(own[field], other[field]))
    }

    /// `self + factor * other`.
    #[inline]
    pub(crate) fn plus(self, other: Self, factor: f64) -> Self {
        self.zip(other, |own, other| own + factor * other)
    }
}
