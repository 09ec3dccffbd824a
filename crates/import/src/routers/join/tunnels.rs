//! The routers' RSVP-TE tunnels in the network.

use flowplan_topology::{ExplicitHops, Lsp, NetworkBuilder, NodeId, TunnelSpec};

use super::{Joined, Segment, unique};
use crate::settle::tidy;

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
                let what = "tunnels, placed by IGP metric on whole links: no source's reservable \
                            bandwidths, TE metrics or affinities are read";
                self.remarks.approximated(what, tunnel.place);
                let mut lsp = Lsp::default();
                lsp.bandwidth = Some(tunnel.bandwidth.unwrap_or_default());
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
