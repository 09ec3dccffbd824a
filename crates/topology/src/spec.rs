//! Links and flows as they are handed to a [`NetworkBuilder`](crate::NetworkBuilder).

use crate::{
    BitRate, Buffer, Bundle, Bytes, Flow, NodeId, PacketMix, PolicyId, Seconds, Sla, TeSettings,
};

/// A link to add.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LinkSpec {
    /// Without one it is called `from-to`, or `from-to#2` and so on.
    pub name: Option<String>,
    /// One end.
    pub from: NodeId,
    /// The other end.
    pub to: NodeId,
    /// The settings from `from` to `to`.
    pub forward: Direction,
    /// The settings of the way back, where they differ.
    pub reverse: Option<Direction>,
    /// The names of its shared-risk groups.
    pub srlgs: Vec<String>,
    /// The administrative groups that tunnels can ask for or avoid.
    pub affinities: Vec<String>,
    /// What `from` and `to` call their interfaces.
    pub interface_names: [Option<String>; 2],
    /// Its members, if it is a bundle.
    pub bundle: Option<Bundle>,
}

impl LinkSpec {
    /// A symmetric link with default settings.
    pub fn new(from: NodeId, to: NodeId, capacity: BitRate) -> Self {
        Self {
            name: None,
            from,
            to,
            forward: Direction::new(capacity),
            reverse: None,
            srlgs: Vec::new(),
            affinities: Vec::new(),
            interface_names: [None, None],
            bundle: None,
        }
    }
}

/// The settings of one direction of a link.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Direction {
    /// Positive.
    pub capacity: BitRate,
    /// One-way propagation. Without it, the nodes' coordinates give it, or else it is 0.
    pub delay: Option<Seconds>,
    /// The buffer of each queue that sets none of its own.
    pub buffer: Buffer,
    /// The IGP cost, at least 1.
    pub metric: u32,
    /// Its queues.
    pub policy: PolicyId,
    /// What tunnels and fast reroute need to know of it.
    pub te: TeSettings,
    /// What each packet takes of the capacity beyond its size, such as Ethernet's framing.
    pub overhead: Bytes,
    /// The fraction of packets that the link itself loses, whatever its load; under 1.
    pub loss: f64,
}

impl Direction {
    /// A FIFO interface of metric 1 with the default buffer.
    pub fn new(capacity: BitRate) -> Self {
        Self {
            capacity,
            delay: None,
            buffer: Buffer::Default,
            metric: 1,
            policy: PolicyId::FIFO,
            te: TeSettings::default(),
            overhead: Bytes(0.0),
            loss: 0.0,
        }
    }
}

impl Seconds {
    /// The propagation delay of this much fibre, at 5 µs/km.
    pub fn of_fibre(kilometres: f64) -> Self {
        Self(kilometres / 200_000.0)
    }
}

/// A flow to add. A plain [`Flow`] converts into one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FlowSpec<'a> {
    /// Its ends and traffic.
    pub flow: Flow,
    /// Without one it is called `from->to`, or `from->to#2` and so on.
    pub name: Option<&'a str>,
    /// The nodes that it is pinned to, ends included.
    pub path: Option<&'a [NodeId]>,
    /// Figures that override those of its class.
    pub sla: Option<&'a Sla>,
    /// The sizes of a stream's packets. Their mean takes the place of its `packet_size`.
    pub packet_mix: Option<&'a PacketMix>,
}

impl From<Flow> for FlowSpec<'_> {
    fn from(flow: Flow) -> Self {
        Self {
            flow,
            name: None,
            path: None,
            sla: None,
            packet_mix: None,
        }
    }
}
