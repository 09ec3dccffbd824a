//! Every key of the network file. The comments here are the descriptions in the JSON Schema.

use super::log::Log;
use super::packet_size::PacketSize;
use super::record::{List, Named, Origin, Record, record};
use super::tunnels::TunnelFields;
use super::value::{
    Field, FlowType, Fraction, Kilometres, Names, Rate, Shape, TeMetric, Value, Weight,
};
use super::yaml::Node;
use crate::{
    Arrivals, Buffer, Burst, Bytes, Codec, CongestionControl, Invalid, Limit, PoliceWhen,
    Protection, Seconds, Sla,
};

record! {
    /// The file as a whole.
    FileFields, FileKey {
        /// The version of the file format: 1.
        Version "version" version: u32,
        /// The name of the network. Default: the file's.
        Name "name" name: &'a str,
        /// Settings for the links and flows that do not give their own.
        Defaults "defaults" defaults: DefaultsFields<'a>,
        /// Queueing policies, by name.
        Qos "qos" qos: Named<'a, PolicyFields<'a>>,
        /// What was promised to the flows of each class.
        Sla "sla" sla: Named<'a, SlaFields<'a>>,
        /// The routers. Default: the ends of the links.
        Nodes "nodes" nodes: List<'a, NodeEntry<'a>>,
        /// Full-duplex links.
        Links "links" links: List<'a, LinkFields<'a>>,
        /// RSVP-TE LSPs and segment-routing policies.
        Tunnels "tunnels" tunnels: List<'a, TunnelFields<'a>>,
        /// The traffic.
        Flows "flows" flows: List<'a, FlowFields<'a>>,
        /// What the Poisson streams stand for; `internet` reads them as transfers. Default: poisson.
        Matrix "matrix" matrix: crate::matrix::Matrix,
        /// CSV files of more flows, relative to this file.
        FlowFiles "flow_files" flow_files: Names<'a>,
    }
}

record! {
    /// `defaults`.
    DefaultsFields, DefaultsKey {
        /// Any field of a link.
        Link "link" link: LinkFields<'a>,
        /// Any field of a flow. Each applies to the types of flow that have it.
        Flow "flow" flow: FlowFields<'a>,
    }
}

record! {
    /// A policy under `qos`.
    PolicyFields, PolicyKey {
        /// A parent shaper: the rate that the queues share, or a share of the link.
        Shape "shape" shape: Limit,
        /// The queues of an interface.
        Queues "queues" queues: List<'a, QueueFields<'a>>,
    }
}

record! {
    /// A queue of a policy.
    QueueFields, QueueKey {
        /// Unique in the policy. Default: its first class, or `default`.
        Name "name" name: &'a str,
        /// The classes that it takes. Default: every class that no other queue names.
        Classes "classes" classes: Names<'a>,
        /// Strict priority; 1 is served first.
        Priority "priority" priority: u32,
        /// Its relative share of what the priority queues and the guarantees leave.
        Weight "weight" weight: Weight,
        /// What it is given before the weights divide the excess: a rate, or a share of the link.
        Guarantee "guarantee" guarantee: Limit,
        /// The weighted queues of level 1 are the first to share the excess. Default: the last.
        ExcessPriority "excess_priority" excess_priority: u32,
        /// Packets, a size or a time. Default: the link's.
        Buffer "buffer" buffer: Buffer,
        /// A cap that drops: a rate, or a share of the link.
        Police "police" police: Limit,
        /// The policer's token bucket: a size, or a time at its rate. Default: 100ms.
        Burst "burst" burst: Burst,
        /// When the policer acts. Default: always.
        PoliceWhen "police_when" police_when: PoliceWhen,
        /// A cap that delays: a rate, or a share of the link.
        Shape "shape" shape: Limit,
        /// Profiles of early drops. Default: tail drop.
        Wred "wred" wred: List<'a, DropProfileFields<'a>>,
        /// Whether `wred` marks TCP's packets where it would drop them early. Default: false.
        Ecn "ecn" ecn: bool,
        /// A cap on the calls admitted. Default: the lower of `police` and `shape`, else the capacity.
        AdmissionLimit "admission_limit" admission_limit: Limit,
    }
}

record! {
    /// A profile under `wred`.
    DropProfileFields, DropProfileKey {
        /// The classes that it takes. Default: the queue's others.
        Classes "classes" classes: Names<'a>,
        /// The backlog at which drops begin: packets, a size or a time.
        Min "min" min: Buffer,
        /// The backlog beyond which all is dropped.
        Max "max" max: Buffer,
        /// The fraction dropped at `max`. Default: 10%.
        Drop "drop" drop: Fraction,
    }
}

record! {
    /// A size in a mix of packets.
    SizeFields, SizeKey {
        /// On the wire.
        Size "size" size: Bytes,
        /// Its relative share of the packets. Default: 1.
        Share "share" share: Weight,
    }
}

macro_rules! sla_fields {
    ($(#[doc = $help:literal] $term:ident $key:literal $field:ident: $type:ty as $read:ty,)+) => {
        record! {
            /// The SLA of a class or a flow.
            SlaFields, SlaKey { $(#[doc = $help] $term $key $field: $read,)+ }
        }

        impl SlaFields<'_> {
            pub(super) fn to_sla(&self) -> Sla {
                Sla { $($field: self.$field.map(Into::into),)+ }
            }
        }
    };
}
crate::sla::sla_terms!(sla_fields);

record! {
    /// A node written as a mapping.
    NodeFields, NodeKey {
        /// Unique among the nodes.
        Name "name" name: &'a str,
        /// Degrees north.
        Lat "lat" lat: f64,
        /// Degrees east.
        Lon "lon" lon: f64,
        /// Whether it carries no transit traffic. Default: false.
        Overload "overload" overload: bool,
    }
}

record! {
    /// A link.
    LinkFields, LinkKey {
        /// Unique among the links. Default: made from the ends.
        Name "name" name: &'a str,
        /// The node at one end.
        From "from" from: &'a str,
        /// The node at the other end.
        To "to" to: &'a str,
        /// What `from` calls its interface.
        FromInterface "from_interface" from_interface: &'a str,
        /// What `to` calls its interface.
        ToInterface "to_interface" to_interface: &'a str,
        /// The rate of each direction.
        Capacity "capacity" capacity: Rate,
        /// One-way propagation. Default: from the length or the coordinates, else 0.
        Delay "delay" delay: Seconds,
        /// Kilometres of fibre, which give the delay at 5 us/km.
        Length "length" length: Kilometres,
        /// Per queue: packets, a size or a time. Default: 50ms, at least 64 packets.
        Buffer "buffer" buffer: Buffer,
        /// What each packet takes of the capacity beyond its size. Default: 0.
        Overhead "overhead" overhead: Bytes,
        /// The fraction of packets that the link itself loses. Default: 0.
        Loss "loss" loss: Fraction,
        /// The IGP cost. Default: 1.
        Metric "metric" metric: u32,
        /// The name of a policy. Default: fifo.
        Qos "qos" qos: &'a str,
        /// The shared-risk groups that it belongs to.
        Srlgs "srlgs" srlgs: Names<'a>,
        /// How many equal ports it bundles. The capacity is that of all together.
        Members "members" members: u32,
        /// How many members must be up, or the whole bundle is down. Default: 1.
        MinMembers "min_members" min_members: u32,
        /// The cost for tunnels. Default: the metric.
        TeMetric "te_metric" te_metric: TeMetric,
        /// What LSPs may reserve: a rate, or a share of the link. Default: 100%.
        Reservable "reservable" reservable: Limit,
        /// Whether LSPs may cross it. Default: true.
        Rsvp "rsvp" rsvp: bool,
        /// What TI-LFA protects its traffic against. Default: link.
        TiLfa "ti_lfa" ti_lfa: Protection,
        /// The administrative groups that tunnels can ask for or avoid.
        Affinities "affinities" affinities: Names<'a>,
        /// What differs in the direction from `to` to `from`.
        Reverse "reverse" reverse: ReverseFields<'a>,
    }
}

record! {
    /// The `reverse` of a link.
    ReverseFields, ReverseKey {
        /// The rate of the way back.
        Capacity "capacity" capacity: Rate,
        /// The propagation of the way back.
        Delay "delay" delay: Seconds,
        /// The kilometres of the way back.
        Length "length" length: Kilometres,
        /// The buffer of the way back.
        Buffer "buffer" buffer: Buffer,
        /// The overhead of the way back.
        Overhead "overhead" overhead: Bytes,
        /// The loss of the way back.
        Loss "loss" loss: Fraction,
        /// The IGP cost of the way back.
        Metric "metric" metric: u32,
        /// The policy of the way back.
        Qos "qos" qos: &'a str,
        /// The cost of the way back for tunnels.
        TeMetric "te_metric" te_metric: TeMetric,
        /// What LSPs may reserve of the way back.
        Reservable "reservable" reservable: Limit,
        /// Whether LSPs may take the way back.
        Rsvp "rsvp" rsvp: bool,
        /// What TI-LFA protects the way back against.
        TiLfa "ti_lfa" ti_lfa: Protection,
    }
}

record! {
    /// A flow, in YAML or as a row of a CSV.
    FlowFields, FlowKey {
        /// Unique among the flows. Default: made from the ends.
        Name "name" name: &'a str,
        /// The node where it enters.
        From "from" from: &'a str,
        /// The node where it leaves.
        To "to" to: &'a str,
        /// The kind of traffic. Default: udp.
        Type "type" kind: FlowType,
        /// The class that picks its queue and SLA. Default: default.
        Class "class" class: &'a str,
        /// How many streams or connections it holds. Default: 1.
        Count "count" count: u32,
        /// udp: the mean of each stream. calls: of one call. transfers: the offered load.
        Rate "rate" rate: Rate,
        /// udp, calls: sets the rate, packet size and arrivals.
        Codec "codec" codec: Codec,
        /// udp, tcp: on the wire; for udp also `imix`, or a list of sizes. Default: 1000 for udp, 1500 for tcp.
        PacketSize "packet_size" packet_size: PacketSize,
        /// udp: the spacing of packets. Default: poisson.
        Arrivals "arrivals" arrivals: Arrivals,
        /// udp: the mean length of a burst.
        OnTime "on_time" on_time: Seconds,
        /// udp: the mean length of a pause.
        OffTime "off_time" off_time: Seconds,
        /// tcp: how it answers loss. Default: cubic.
        CongestionControl "congestion_control" congestion_control: CongestionControl,
        /// tcp: the most payload in flight. Default: 4MB.
        MaxWindow "max_window" max_window: Bytes,
        /// tcp: the round trip outside this network. Default: 0.
        ExtraRtt "extra_rtt" extra_rtt: Seconds,
        /// calls: the offered load.
        Erlangs "erlangs" erlangs: f64,
        /// calls: the mean length of a call. Default: 180s.
        HoldingTime "holding_time" holding_time: Seconds,
        /// transfers: the most that one transfer can take. Default: no limit.
        PeakRate "peak_rate" peak_rate: Rate,
        /// transfers: the mean size of one. Default: 1MB.
        MeanSize "mean_size" mean_size: Bytes,
        /// The nodes that it is pinned to, ends included. Default: the shortest paths.
        Path "path" path: Names<'a>,
        /// Figures that override those of its class.
        Sla "sla" sla: Box<SlaFields<'a>>,
    }
}

impl From<Fraction> for f64 {
    fn from(fraction: Fraction) -> Self {
        fraction.0
    }
}

impl From<Rate> for crate::BitRate {
    fn from(rate: Rate) -> Self {
        rate.value
    }
}

/// An item of `nodes`: a mapping, or only a name.
#[derive(Clone)]
pub(super) struct NodeEntry<'a>(pub(super) NodeFields<'a>);

impl<'a> Value<'a> for NodeEntry<'a> {
    const SHAPE: Shape = Shape::NameOr(NodeFields::FIELDS);

    fn from_node(node: Node<'a>, key: &str, log: &mut Log) -> Option<Self> {
        if node.text().is_none() {
            return Value::from_node(node, key, log).map(Self);
        }
        let name = Some(Value::from_node(node, key, log)?);
        let origin = Origin {
            node: Some(node),
            ..Origin::default()
        };
        Some(Self(NodeFields {
            name,
            origin,
            ..NodeFields::default()
        }))
    }
}

/// The keys of a flow, in the order that they are written in.
pub(crate) fn flow_keys() -> impl Iterator<Item = &'static str> + Clone {
    FlowFields::FIELDS.iter().map(|field| field.key)
}
