//! Segment lists.

use flowplan_topology::{InterfaceId, LinkId, Network, NodeId, Segment, SegmentList};

use crate::spf::Igp;

/// The direction of a link that leaves one of its ends.
pub(crate) fn adjacency(network: &Network, link: LinkId, from: NodeId) -> InterfaceId {
    let [forward, reverse] = link.interfaces();
    if network.interfaces()[forward.index()].from == from {
        forward
    } else {
        reverse
    }
}

/// The segments of a list and the one to the tail, each with the router at which it starts.
pub(crate) fn steps(
    network: &Network,
    (from, to): (NodeId, NodeId),
    list: &SegmentList,
) -> impl Iterator<Item = (NodeId, Segment)> {
    let segments = list.segments.iter().copied().chain([Segment::Node(to)]);
    segments.scan(from, |at, segment| {
        let end = match segment {
            Segment::Node(node) => node,
            Segment::Adjacency(link) => {
                network.interfaces()[adjacency(network, link, *at).index()].to
            }
        };
        Some((std::mem::replace(at, end), segment))
    })
}

/// Whether every segment of a list can be followed (RFC 9256, section 5.1).
pub(crate) fn is_valid(
    network: &Network,
    igp: &Igp,
    ends: (NodeId, NodeId),
    list: &SegmentList,
) -> bool {
    steps(network, ends, list).all(|(at, segment)| match segment {
        Segment::Node(node) => igp.paths_to(node).reaches(at),
        Segment::Adjacency(link) => !igp.graph.outage().has_interface(link.interfaces()[0]),
    })
}
