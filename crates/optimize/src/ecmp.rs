//! Loads under the IGP, one destination at a time.

use flowplan_engine::Scenario;
use flowplan_routing::{Graph, Outage, ShortestPaths};
use flowplan_topology::{FlowId, InterfaceId, Network, NodeId};

/// Interfaces, each with a rate or a share. One may be listed twice.
pub(crate) type Loads = Vec<(InterfaceId, f64)>;

/// The demand to one destination.
pub(crate) struct Commodity {
    pub(crate) destination: NodeId,
    pub(crate) sources: Vec<(NodeId, f64)>,
}

/// The demand of the flows that `counts`, by destination.
pub(crate) fn commodities(network: &Network, counts: impl Fn(FlowId) -> bool) -> Vec<Commodity> {
    let mut sources = vec![Vec::new(); network.nodes().len()];
    for (id, flow) in network.flow_ids().zip(network.flows()) {
        if flow.demand().0 > 0.0 && flow.from != flow.to && counts(id) {
            sources[flow.to.index()].push((flow.from, flow.demand().0));
        }
    }
    let commodity = |(node, sources)| Commodity {
        destination: NodeId::new(node),
        sources,
    };
    let all = sources.into_iter().enumerate().map(commodity);
    all.filter(|commodity| !commodity.sources.is_empty())
        .collect()
}

pub(crate) fn graph_under(network: &Network, scenario: &Scenario) -> Graph {
    Graph::new(
        network,
        Outage::new(network, &scenario.failed_links, &scenario.failed_nodes),
    )
}

impl Commodity {
    /// Calls `add` with its load on each interface that it crosses. `waiting` has a place for each
    /// router.
    #[inline]
    pub(crate) fn spread(
        &self,
        paths: &ShortestPaths,
        waiting: &mut [f64],
        mut add: impl FnMut(InterfaceId, f64),
    ) {
        waiting.fill(0.0);
        for &(source, rate) in &self.sources {
            waiting[source.index()] += rate;
        }
        for &node in paths.nearest_first().iter().rev() {
            let next_hops = paths.next_hops(node);
            if waiting[node.index()] > 0.0 && !next_hops.is_empty() {
                let part = waiting[node.index()] / next_hops.len() as f64;
                for &(next, interface) in next_hops {
                    waiting[next.index()] += part;
                    add(interface, part);
                }
            }
        }
    }
}

/// Adds what `rate` from one router puts on each interface. False if no path leads from there.
pub(crate) fn follow(paths: &ShortestPaths, from: NodeId, rate: f64, loads: &mut Loads) -> bool {
    let Some(cost) = paths.cost(from) else {
        return false;
    };
    // By rising cost, so that a router is left only once all its traffic has come.
    let mut open = vec![((cost, from), rate)];
    while let Some(((_, node), rate)) = open.pop() {
        let next_hops = paths.next_hops(node);
        for &(next, interface) in next_hops {
            let (key, part) = (
                (paths.cost(next).unwrap_or_default(), next),
                rate / next_hops.len() as f64,
            );
            loads.push((interface, part));
            match open.binary_search_by_key(&key, |&(key, _)| key) {
                Ok(place) => open[place].1 += part,
                Err(place) => open.insert(place, (key, part)),
            }
        }
    }
    true
}
