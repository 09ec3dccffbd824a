//! The congestion price of a queue.

use flowplan_queueing::interface::{ACK, FULL_PACKET, Loss};

/// ACKs wait less than other packets by this part of their compression: about 3% under two-way TCP. A round
/// trip has the waits of both directions, so nothing else would say which of two full ones holds the queue.
const ACK_MARGIN: f64 = 0.06;

/// What TCP data meets, or the slopes in it: see [`Price::data`].
pub(crate) type DataPrice = [f64; 4];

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
    /// Drops and marks that take its packets at random.
    pub(crate) random_events: f64,
    /// The loss of all other packets: see [`by_size`](Self::by_size).
    pub(crate) flat_loss: f64,
    pub(crate) linear_loss: f64,
    pub(crate) quadratic_loss: f64,
    /// Their wait.
    pub(crate) wait: f64,
    /// How far it bunches the ACKs that wait in it.
    pub(crate) ack_compression: f64,
    /// The loss of all its traffic beyond the overload. The scheduler lends that rate to others.
    pub(crate) chance_loss: f64,
}

impl Price {
    pub(crate) const FIELDS: usize = 10;

    /// The loss of the packets that are not TCP data.
    #[inline]
    pub(crate) fn by_size(&self) -> Loss {
        Loss {
            flat: self.flat_loss,
            linear: self.linear_loss,
            quadratic: self.quadratic_loss,
        }
    }

    /// That of a full packet.
    #[inline]
    pub(crate) fn loss(&self) -> f64 {
        self.by_size().of(FULL_PACKET)
    }

    /// A queue's price together with its link's loss.
    #[inline]
    pub(crate) fn with_link_loss(self, loss: f64) -> Self {
        Self {
            tcp_loss: self.tcp_loss + loss,
            random_events: self.random_events + loss,
            flat_loss: self.flat_loss + loss,
            ..self
        }
    }

    /// What TCP data meets, in the order of [`Reply::data_slopes`](super::Reply::data_slopes).
    #[inline]
    pub(crate) fn data(&self) -> DataPrice {
        [
            self.tcp_loss,
            self.loss_event_rate,
            self.tcp_wait,
            self.random_events,
        ]
    }

    /// What ACKs meet, in the order of [`Reply::ack_slopes`](super::Reply::ack_slopes).
    #[inline]
    pub(crate) fn acks(&self) -> [f64; 2] {
        [
            self.wait - ACK_MARGIN * self.ack_compression,
            self.by_size().of(ACK),
        ]
    }

    #[inline]
    pub(crate) fn to_array(self) -> [f64; Self::FIELDS] {
        [
            self.tcp_loss,
            self.loss_event_rate,
            self.tcp_wait,
            self.flat_loss,
            self.wait,
            self.ack_compression,
            self.chance_loss,
            self.random_events,
            self.linear_loss,
            self.quadratic_loss,
        ]
    }

    /// The price whose field at each position of [`to_array`](Self::to_array) is `field`.
    #[inline]
    pub(crate) fn from_fn(field: impl Fn(usize) -> f64) -> Self {
        Self {
            tcp_loss: field(0),
            loss_event_rate: field(1),
            tcp_wait: field(2),
            flat_loss: field(3),
            wait: field(4),
            ack_compression: field(5),
            chance_loss: field(6),
            random_events: field(7),
            linear_loss: field(8),
            quadratic_loss: field(9),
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
