//! The repair paths that routers hold ready: TI-LFA (RFC 9855) and bypass tunnels (RFC 4090).

use std::sync::OnceLock;

use flowplan_topology::{
    ExplicitHops, InterfaceId, LinkId, MetricType, Network, NodeId, Protection,
};
use rustc_hash::FxHashMap;

use crate::tunnels::Constraints;
use crate::{Forwarding, Graph, Outage, ShortestPaths};

/// An outage that only the routers next to it know of.
#[derive(Debug)]
pub(crate) struct FastReroute {
    pub(crate) outage: Outage,
    /// The connected component of each router.
    pub(crate) components: Vec<u32>,
    /// For each interface that is down, and each kind of protection, the topology that its router
    /// assumes: it cannot tell a failed link from a failed neighbour.
    assumed: FxHashMap<InterfaceId, [OnceLock<Graph>; 4]>,
}

impl FastReroute {
    pub(crate) fn new(network: &Network, outage: Outage) -> Self {
        let down = (0..network.interfaces().len())
            .map(InterfaceId::new)
            .filter(|&id| outage.has_interface(id));
        Self {
            assumed: down.map(|id| (id, Default::default())).collect(),
            components: outage.components(network),
            outage,
        }
    }
}

/// What a protection falls back on where it finds no path.
fn attempts(protection: Protection) -> impl Iterator<Item = Protection> {
    let wider =
        Some(protection).filter(|wanted| !matches!(wanted, Protection::None | Protection::Link));
    wider
        .into_iter()
        .chain((protection != Protection::None).then_some(Protection::Link))
}

fn protected(network: &Network, interface: InterfaceId, protection: Protection) -> Outage {
    let mut links: Vec<LinkId> = vec![interface.link()];
    let mut nodes = Vec::new();
    match protection {
        Protection::Node => nodes.push(network.interfaces()[interface.index()].to),
        Protection::Srlg => {
            let shared = network
                .srlgs()
                .iter()
                .filter(|srlg| srlg.links.contains(&interface.link()));
            links.extend(shared.flat_map(|srlg| &srlg.links));
        }
        _ => {}
    }
    Outage::new(network, &links, &nodes)
}

impl Forwarding {
    fn assumed(
        &self,
        network: &Network,
        failed: InterfaceId,
        protection: Protection,
    ) -> Option<&Graph> {
        let graph = &self.fast_reroute.as_ref()?.assumed.get(&failed)?[protection as usize];
        Some(graph.get_or_init(|| {
            self.igp
                .graph
                .under(network, protected(network, failed, protection))
        }))
    }

    /// The paths that TI-LFA repairs a failed interface over: those that its router would take
    /// after convergence, if what it protects were all that had failed.
    pub(crate) fn post_convergence(
        &self,
        network: &Network,
        failed: InterfaceId,
        before: &ShortestPaths,
    ) -> Option<ShortestPaths> {
        let interface = &network.interfaces()[failed.index()];
        attempts(interface.te.ti_lfa).find_map(|protection| {
            let mut paths = ShortestPaths::default();
            paths.repair(self.assumed(network, failed, protection)?, before);
            paths.reaches(interface.from).then_some(paths)
        })
    }

    /// The bypass for the first hop of `rest`, which is what is left of an LSP's path, with the
    /// number of hops that it passes by. It reserves nothing (RFC 4090, section 3.2).
    pub(crate) fn bypass(
        &self,
        network: &Network,
        rest: &[InterfaceId],
        protection: Protection,
    ) -> Option<(Vec<InterfaceId>, usize)> {
        let interfaces = network.interfaces();
        attempts(protection).find_map(|protection| {
            let passed = if protection == Protection::Node { 2 } else { 1 };
            let merge_point: NodeId = interfaces[rest.get(passed - 1)?.index()].to;
            let avoided = self.assumed(network, rest[0], protection)?.outage();
            let constraints = Constraints {
                metric_type: MetricType::Te,
                hops: &ExplicitHops::None,
                admits: &|hop| interfaces[hop.index()].te.rsvp && !avoided.has_interface(hop),
                fill: &|_| 0.0,
            };
            let ends = (interfaces[rest[0].index()].from, merge_point);
            Some((self.index.cspf.path(network, ends, &constraints)?, passed))
        })
    }
}
