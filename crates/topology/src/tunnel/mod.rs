//! RSVP-TE LSPs and segment-routing policies, and the settings of links that they depend on.

mod table;

use std::sync::Arc;

pub(crate) use table::TunnelTable;

use crate::{BitRate, ClassId, Limit, LinkId, NodeId};

/// One tunnel of a network. A [`TunnelSpec`] with a mesh or a count stands for many.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tunnel {
    /// Unique among the tunnels.
    pub name: String,
    /// The head end.
    pub from: NodeId,
    /// The tail end, which is another router.
    pub to: NodeId,
    /// Its settings.
    pub spec: Arc<TunnelSpec>,
}

/// Tunnels to add, as one row of a file gives them.
///
/// A tunnel takes the flows that enter the network at its head and leave it at its tail, unless
/// they are pinned.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TunnelSpec {
    /// Without one, names are made from the ends.
    pub name: Option<String>,
    /// Where they start and end.
    pub ends: Ends,
    /// The classes that they take; empty for every class.
    pub classes: Vec<ClassId>,
    /// Whether the head end also uses it as an IGP shortcut (RFC 3906), for all the traffic whose
    /// shortest path leads through its tail.
    pub shortcut: bool,
    /// What it costs beside other tunnels. Without one, the IGP's cost between its ends.
    pub metric: Option<u32>,
    /// Whether the routers before a shortcut count its metric too, in choosing among their
    /// equal-cost paths. pyNTM's do; real ones know only their own shortcuts.
    pub advertise_metric: bool,
    /// What a computed path minimises.
    pub metric_type: MetricType,
    /// The links that a computed path may take.
    pub affinities: Affinities,
    /// How it is set up.
    pub kind: TunnelKind,
}

impl TunnelSpec {
    /// Tunnels for every class, with no constraints.
    pub fn new(ends: Ends, kind: TunnelKind) -> Self {
        Self {
            name: None,
            ends,
            classes: Vec::new(),
            shortcut: false,
            metric: None,
            advertise_metric: false,
            metric_type: MetricType::Te,
            affinities: Affinities::default(),
            kind,
        }
    }

    /// An RSVP-TE LSP between two routers.
    pub fn lsp(from: NodeId, to: NodeId, lsp: Lsp) -> Self {
        Self::new(Ends::Pair(from, to), TunnelKind::Rsvp(lsp))
    }

    /// A segment-routing policy between two routers.
    pub fn sr_policy(from: NodeId, to: NodeId, lists: Vec<SegmentList>) -> Self {
        Self::new(Ends::Pair(from, to), TunnelKind::SegmentRouting(lists))
    }

    /// Its RSVP-TE settings, if it is an LSP.
    #[inline]
    pub fn as_lsp(&self) -> Option<&Lsp> {
        match &self.kind {
            TunnelKind::Rsvp(lsp) => Some(lsp),
            TunnelKind::SegmentRouting(_) => None,
        }
    }

    /// Its segment lists; none if its path is computed.
    #[inline]
    pub fn segment_lists(&self) -> &[SegmentList] {
        match &self.kind {
            TunnelKind::Rsvp(_) => &[],
            TunnelKind::SegmentRouting(lists) => lists,
        }
    }

    /// The `type` that the file gives it.
    pub fn type_name(&self) -> &'static str {
        match self.kind {
            TunnelKind::Rsvp(_) => "rsvp",
            TunnelKind::SegmentRouting(_) => "sr",
        }
    }
}

/// The ends of some tunnels.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ends {
    /// From a head end to a tail end.
    Pair(NodeId, NodeId),
    /// From each of these routers to each other one.
    Mesh(Vec<NodeId>),
}

/// How a tunnel is set up.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum TunnelKind {
    /// An LSP that reserves bandwidth along one path (RFC 3209).
    Rsvp(Lsp),
    /// A policy of weighted segment lists (RFC 9256). With none, its path is computed.
    SegmentRouting(Vec<SegmentList>),
}

/// The settings of an RSVP-TE LSP.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lsp {
    /// What it reserves. Without it, its share of the demand between its ends (auto-bandwidth).
    pub bandwidth: Option<BitRate>,
    /// How many there are in parallel, at least 1.
    pub count: u32,
    /// From 0, the strongest, to 7. It preempts the LSPs whose hold priority is weaker.
    pub setup_priority: u8,
    /// No weaker than its setup priority.
    pub hold_priority: u8,
    /// The routers that it must cross.
    pub hops: ExplicitHops,
    /// What its bypass tunnels avoid (RFC 4090).
    pub protection: Protection,
    /// Whether it is placed anew after every failure, and not only after one that breaks it.
    pub reoptimize: bool,
}

impl Lsp {
    /// The weakest priority, which is the default.
    pub const WEAKEST_PRIORITY: u8 = 7;
}

impl Default for Lsp {
    /// One unprotected LSP of the weakest priority, with auto-bandwidth.
    fn default() -> Self {
        Self {
            bandwidth: None,
            count: 1,
            setup_priority: Self::WEAKEST_PRIORITY,
            hold_priority: Self::WEAKEST_PRIORITY,
            hops: ExplicitHops::None,
            protection: Protection::None,
            reoptimize: false,
        }
    }
}

/// The routers that an LSP must cross.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExplicitHops {
    /// Any.
    None,
    /// These alone, ends included.
    Strict(Vec<NodeId>),
    /// These in order, ends not included, with constrained shortest paths between them.
    Loose(Vec<NodeId>),
}

/// One way of a segment-routing policy. After its last segment, traffic goes to the tail.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SegmentList {
    /// In order.
    pub segments: Vec<Segment>,
    /// Its positive, relative share of the policy's traffic.
    pub weight: f64,
}

impl SegmentList {
    /// A list of weight 1.
    pub fn new(segments: Vec<Segment>) -> Self {
        Self {
            segments,
            weight: 1.0,
        }
    }
}

/// An instruction of segment routing (RFC 8402).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Segment {
    /// To a router by the IGP's shortest paths, with ECMP.
    Node(NodeId),
    /// Over a link, from the end of it at which the segment before ends.
    Adjacency(LinkId),
}

/// What a computed path minimises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MetricType {
    /// The TE metric, or the IGP's where a link has none.
    Te,
    /// The IGP's metric.
    Igp,
    /// The propagation delay.
    Delay,
}

/// Conditions on the affinities of a link (RFC 3209, section 4.7.2). An empty list allows any.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Affinities {
    /// It has at least one of these.
    pub include_any: Vec<String>,
    /// It has all of these.
    pub include_all: Vec<String>,
    /// It has none of these.
    pub exclude: Vec<String>,
}

impl Affinities {
    /// Whether a link with these affinities may be taken.
    pub fn admit(&self, of_link: &[String]) -> bool {
        let has = |name: &String| of_link.contains(name);
        (self.include_any.is_empty() || self.include_any.iter().any(has))
            && self.include_all.iter().all(has)
            && !self.exclude.iter().any(has)
    }

    /// Each list with its key in the file.
    pub(crate) fn lists(&self) -> [(&'static str, &[String]); 3] {
        [
            ("include_any", &self.include_any),
            ("include_all", &self.include_all),
            ("exclude", &self.exclude),
        ]
    }
}

/// What a repair path avoids. Where it cannot avoid that much, it avoids the link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Protection {
    /// There is no repair path.
    None,
    /// The link.
    Link,
    /// The router at the far end of the link.
    Node,
    /// Every link that shares a risk with the link.
    Srlg,
}

/// What traffic engineering needs to know of one direction of a link.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TeSettings {
    /// The TE metric, at least 1. Without one, the IGP's.
    pub metric: Option<u32>,
    /// What LSPs may reserve. A rate above the capacity overbooks the link.
    pub reservable: Limit,
    /// Whether LSPs may cross it.
    pub rsvp: bool,
    /// What TI-LFA protects the traffic that is sent over it against (RFC 9855).
    pub ti_lfa: Protection,
}

impl Default for TeSettings {
    /// LSPs may reserve all of it, and TI-LFA protects the link.
    fn default() -> Self {
        Self {
            metric: None,
            reservable: Limit::Share(1.0),
            rsvp: true,
            ti_lfa: Protection::Link,
        }
    }
}

impl TeSettings {
    /// What LSPs may reserve of this capacity.
    pub fn reservable_on(&self, capacity: BitRate) -> BitRate {
        match self.reservable {
            _ if !self.rsvp => BitRate(0.0),
            Limit::Rate(rate) => rate,
            Limit::Share(share) => BitRate(share * capacity.0),
        }
    }
}
