//! The validated network.

use std::fmt;
use std::sync::Arc;

use crate::flow_table::FlowTable;
use crate::tunnel::TunnelTable;
use crate::{
    BitRate, Buffer, Bytes, Flow, FlowId, InterfaceId, LinkId, NodeId, PacketMix, Policy, PolicyId,
    Seconds, Series, Sla, SrlgId, TeSettings, Topology,
};

/// Routers, links, policies and flows that are consistent with each other.
///
/// Every id in it is in range and every quantity is finite and within the [`limits`](crate::limits).
/// No name is empty or holds a control character. A clone shares the graph and the flows.
#[derive(Clone, Debug)]
pub struct Network {
    pub(crate) name: String,
    pub(crate) graph: Arc<Topology>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) links: Vec<Link>,
    pub(crate) interfaces: Vec<Interface>,
    pub(crate) policies: Vec<Policy>,
    pub(crate) classes: Vec<Class>,
    pub(crate) srlgs: Vec<Srlg>,
    pub(crate) tunnels: Arc<TunnelTable>,
    pub(crate) flows: Arc<FlowTable>,
    pub(crate) series: Option<Arc<Series>>,
}

/// A router.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// Unique among the nodes.
    pub name: String,
    /// Where it stands.
    pub coordinates: Option<Coordinates>,
    /// Whether computed paths may only start or end at it, as under IS-IS's overload bit.
    pub overload: bool,
}

impl Node {
    /// What an import calls the switch that stands for a LAN, before its number.
    #[doc(hidden)]
    pub const LAN: &str = "lan-";

    /// Whether it is named as such a switch, which has no traffic of its own to be estimated.
    #[doc(hidden)]
    pub fn is_lan(&self) -> bool {
        (self.name.strip_prefix(Self::LAN)).is_some_and(|number| number.parse::<u32>().is_ok())
    }
}

/// A place on Earth, in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coordinates {
    /// North is positive.
    pub lat: f64,
    /// East is positive.
    pub lon: f64,
}

impl Coordinates {
    /// The great-circle distance in kilometres, by the haversine formula.
    pub fn kilometres_to(self, other: Self) -> f64 {
        const EARTH_RADIUS_KM: f64 = 6371.0;
        // libm gives the same bits on every platform, which the fingerprint relies on.
        let haversine = |degrees: f64| (libm::sin(degrees.to_radians() / 2.0)).powi(2);
        let cosines = libm::cos(self.lat.to_radians()) * libm::cos(other.lat.to_radians());
        let arc = haversine(other.lat - self.lat) + cosines * haversine(other.lon - self.lon);
        2.0 * EARTH_RADIUS_KM * libm::asin(arc.clamp(0.0, 1.0).sqrt())
    }
}

/// A full-duplex link between two different routers; its settings are on its two [`Interface`]s.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// Unique among the links.
    pub name: String,
    /// The administrative groups that tunnels can ask for or avoid, in rising order.
    pub affinities: Vec<String>,
    /// What the routers call its interfaces, in the order of [`LinkId::interfaces`].
    pub interface_names: [Option<String>; 2],
    /// Its members, if it is a bundle.
    pub bundle: Option<Bundle>,
}

/// Equal ports that act as one link (a LAG). The link's capacity is that of all together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bundle {
    /// At least 1.
    pub members: u32,
    /// With fewer up, the whole link is down. From 1 to `members`.
    pub min_members: u32,
}

impl Bundle {
    /// A bundle of this many members, of which so many must be up.
    pub fn new(members: u32, min_members: u32) -> Self {
        Self {
            members,
            min_members,
        }
    }

    /// The share of the capacity that is left when so many members fail; nothing if it is down.
    pub fn share_left(self, failed: u32) -> Option<f64> {
        let left = self
            .members
            .checked_sub(failed)
            .filter(|&left| left >= self.min_members)?;
        Some(f64::from(left) / f64::from(self.members))
    }
}

/// One direction of a link.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Interface {
    /// The router that sends.
    pub from: NodeId,
    /// The router that receives.
    pub to: NodeId,
    /// Positive.
    pub capacity: BitRate,
    /// One-way propagation.
    pub delay: Seconds,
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

/// A traffic class.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Class {
    /// Unique among the classes.
    pub name: String,
    /// What its flows were promised.
    pub sla: Option<Sla>,
}

/// Links that fail together.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Srlg {
    /// Unique among the groups.
    pub name: String,
    /// At least one, in rising order.
    pub links: Vec<LinkId>,
}

impl Network {
    /// The name that the file gives it, else the file's own.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The routers, by [`NodeId`].
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The links, by [`LinkId`].
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// Both directions of every link, by [`InterfaceId`].
    pub fn interfaces(&self) -> &[Interface] {
        &self.interfaces
    }

    /// The policies, used or not and `fifo` among them, by [`PolicyId`].
    pub fn policies(&self) -> &[Policy] {
        &self.policies
    }

    /// The classes, by [`ClassId`](crate::ClassId).
    pub fn classes(&self) -> &[Class] {
        &self.classes
    }

    /// The shared-risk groups, by [`SrlgId`].
    pub fn srlgs(&self) -> &[Srlg] {
        &self.srlgs
    }

    /// The flows, by [`FlowId`].
    #[inline]
    pub fn flows(&self) -> &[Flow] {
        &self.flows.flows
    }

    /// The id of each of [`flows`](Self::flows), in order.
    pub fn flow_ids(&self) -> impl ExactSizeIterator<Item = FlowId> + Clone + use<> {
        (0..self.flows().len()).map(FlowId::new)
    }

    /// A flow's unique name.
    pub fn flow_name(&self, flow: FlowId) -> impl fmt::Display + '_ {
        self.flows.name(flow, &self.nodes)
    }

    /// The nodes that a flow is pinned to, ends included. Each is linked to the next, and none
    /// repeats.
    #[inline]
    pub fn flow_path(&self, flow: FlowId) -> Option<&[NodeId]> {
        self.flows.path(flow)
    }

    /// What a flow was promised: its class's SLA, with its own figures over it.
    #[inline]
    pub fn flow_sla(&self, flow: FlowId) -> Option<&Sla> {
        let class = &self.classes[self.flows()[flow.index()].class.index()];
        self.flows.sla(flow).or(class.sla.as_ref())
    }

    /// The sizes of a stream's packets, if they differ. An edit of its `packet_size` ends the mix.
    #[inline]
    pub fn flow_packet_mix(&self, flow: FlowId) -> Option<&PacketMix> {
        self.flows.packet_mix(flow)
    }

    /// The rate that the queues of an interface share: its capacity, under any parent shaper.
    #[inline]
    pub fn service_rate(&self, interface: InterfaceId) -> BitRate {
        (self.policy_of(interface)).rate(self.interfaces[interface.index()].capacity)
    }

    /// The [`service_rate`](Self::service_rate) of each interface.
    pub fn service_rates(&self) -> impl Iterator<Item = BitRate> {
        (0..self.interfaces.len()).map(|index| self.service_rate(InterfaceId::new(index)))
    }

    /// What the router that sends on an interface calls it.
    pub fn interface_name(&self, interface: InterfaceId) -> Option<&str> {
        let side = usize::from(interface != interface.link().interfaces()[0]);
        self.links[interface.link().index()].interface_names[side].as_deref()
    }

    /// The policy of an interface.
    #[inline]
    pub fn policy_of(&self, interface: InterfaceId) -> &Policy {
        &self.policies[self.interfaces[interface.index()].policy.index()]
    }

    /// The router of this name.
    pub fn find_node(&self, name: &str) -> Option<NodeId> {
        (self.nodes.iter().position(|node| node.name == name)).map(NodeId::new)
    }

    /// The link of this name.
    pub fn find_link(&self, name: &str) -> Option<LinkId> {
        (self.links.iter().position(|link| link.name == name)).map(LinkId::new)
    }

    /// The flow of this name. It looks through every flow.
    pub fn find_flow(&self, name: &str) -> Option<FlowId> {
        use fmt::Write;
        let mut written = String::new();
        self.flow_ids().find(|&flow| {
            written.clear();
            write!(written, "{}", self.flow_name(flow)).is_ok() && written == name
        })
    }

    /// The shared-risk group of this name.
    pub fn find_srlg(&self, name: &str) -> Option<SrlgId> {
        (self.srlgs.iter().position(|srlg| srlg.name == name)).map(SrlgId::new)
    }

    /// The policy of this name.
    pub fn find_policy(&self, name: &str) -> Option<PolicyId> {
        (self.policies.iter().position(|policy| policy.name == name)).map(PolicyId::new)
    }
}

/// Networks are equal when their accessors agree, however the flows are stored.
impl PartialEq for Network {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
            && self.nodes == other.nodes
            && self.links == other.links
            && self.interfaces == other.interfaces
            && self.policies == other.policies
            && self.classes == other.classes
            && self.srlgs == other.srlgs
            && self.tunnels == other.tunnels
            && self.series == other.series
            && self.flows() == other.flows()
            && (0..self.flows().len()).map(FlowId::new).all(|flow| {
                self.flow_path(flow) == other.flow_path(flow)
                    && self.flow_sla(flow) == other.flow_sla(flow)
                    && self.flow_packet_mix(flow) == other.flow_packet_mix(flow)
                    && self.flow_name(flow).to_string() == other.flow_name(flow).to_string()
            })
    }
}
