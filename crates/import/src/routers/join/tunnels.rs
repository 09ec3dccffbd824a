//! The routers' RSVP-TE tunnels in the network.

use flowplan_topology::{ExplicitHops, Lsp, NetworkBuilder, NodeId, TunnelSpec};

use super::{End, Joined, Segment, unique};
use crate::settle::tidy;
use crate::summary::Section;

impl Joined<'_> {
    pub(super) fn add_tunnels(&mut self, builder: &mut NetworkBuilder, segments: &[Segment]) {
        let nodes = self.nodes.iter().zip(0..).flat_map(|(node, at)| {
            let configured = node
                .router
                .into_iter()
                .flat_map(|router| router.addresses());
            configured
                .chain(node.addresses.iter().copied())
                .map(move |it| (it, at))
        });
        let ends = segments.iter().flat_map(|segment| &segment.ends);
        let owners = unique(nodes.chain(ends.filter_map(|end| Some((end.local?, end.node)))));
        let is_unstated = |end: &&End| {
            end.te.bandwidth.is_none() && end.te.share.is_none() && end.te.is_enabled.is_none()
        };
        let has_tunnels = self
            .nodes
            .iter()
            .filter_map(|node| node.router)
            .any(|it| !it.tunnels.is_empty());
        for end in segments
            .iter()
            .flat_map(|segment| &segment.ends)
            .filter(is_unstated)
            .filter(|_| has_tunnels)
        {
            let what = "interfaces of which no file says whether RSVP runs: LSPs may reserve all";
            self.remarks.add(
                Section::Assumed,
                what,
                end.interface.map_or(end.place, |it| it.place),
            );
        }
        let owner = |address| owners.get(address).copied().map(NodeId::new);
        for (at, node) in self.nodes.iter().enumerate() {
            let from = NodeId::new(at);
            let tunnels = node.router.into_iter().flat_map(|router| &router.tunnels);
            for tunnel in tunnels.filter(|tunnel| !tunnel.is_shut_down) {
                let hops: Option<Vec<_>> = tunnel.hops.iter().map(owner).collect();
                let Some((to, mut hops)) = tunnel.destination.as_ref().and_then(owner).zip(hops)
                else {
                    let what = "tunnels to or through an address that no router has";
                    self.remarks.left_out(what, tunnel.place);
                    continue;
                };
                hops.retain(|&hop| hop != from && hop != to);
                hops.dedup();
                let mut lsp = Lsp::default();
                lsp.bandwidth =
                    Some(tunnel.bandwidth.unwrap_or_default()).filter(|_| !tunnel.is_automatic);
                if tunnel.is_automatic {
                    let what = "auto-bandwidth, without its least and greatest rates";
                    self.remarks.approximated(what, tunnel.place);
                }
                if let Some(priorities) = tunnel.priorities {
                    (lsp.setup_priority, lsp.hold_priority) = priorities;
                }
                if !hops.is_empty() {
                    self.remarks
                        .approximated("explicit hops, as loose ones", tunnel.place);
                    lsp.hops = ExplicitHops::Loose(hops);
                }
                let mut spec = TunnelSpec::lsp(from, to, lsp);
                spec.name = Some(tidy(&format!("{}:{}", node.name, tunnel.name)));
                spec.shortcut = tunnel.is_shortcut;
                spec.metric_type = tunnel.metric_type.unwrap_or(spec.metric_type);
                if let Some((router, asked)) = node.router.zip(tunnel.constraints.as_ref()) {
                    spec.affinities = self.affinities_asked(router, asked);
                }
                if !tunnel.carries_traffic {
                    let what = "tunnels that the IGP sends nothing into";
                    self.remarks.left_out(what, tunnel.place);
                } else if builder.add_tunnel(spec).is_err() {
                    self.remarks
                        .left_out("tunnels whose settings are not valid", tunnel.place);
                }
            }
        }
    }
}
