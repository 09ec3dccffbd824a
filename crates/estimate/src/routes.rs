//! The share of each flow that each counter sees.

use flowplan_engine::{Routing, Scenario};
use flowplan_topology::{BitRate, Flow, InterfaceId, Network, NodeId, Stream, Traffic};
use rustc_hash::FxHashMap;

use crate::fit::Shares;
use crate::{EstimateError, Measured};

/// The position of each counter.
pub(crate) type Rows = FxHashMap<Measured, u32>;

/// The routes of one network, as its counters see them.
pub(crate) struct Routes {
    /// The pairs that are sought and have a route.
    pub pairs: Vec<(NodeId, NodeId)>,
    pub of_pairs: Shares,
    /// Of the network's own flows.
    pub of_known: Shares,
}

impl Routes {
    /// The rates of the `sought` pairs matter only to LSPs with auto-bandwidth.
    pub fn new(
        network: &Network,
        sought: &[(NodeId, NodeId)],
        rate: impl Fn((NodeId, NodeId)) -> f64,
        rows: &Rows,
    ) -> Result<Self, EstimateError> {
        let invalid = |invalid: flowplan_topology::Invalid| EstimateError::new(invalid.to_string());
        let mut builder = network.at_time(0).to_builder();
        for &(from, to) in sought {
            let stream = Stream::new(BitRate(rate((from, to)).clamp(1.0, 1e15)));
            builder
                .add_flow(Flow::new(from, to, Traffic::Udp(stream)))
                .map_err(invalid)?;
        }
        let whole = builder.build().map_err(invalid)?;
        let routing = Routing::new(&whole, &Scenario::default());
        let matrix = routing
            .map_err(|error| EstimateError::new(error.to_string()))?
            .matrix();
        let seen = |(flow, links): (&Flow, Vec<(InterfaceId, f64)>)| {
            let ends =
                [Measured::Ingress(flow.from), Measured::Egress(flow.to)].map(|end| (end, 1.0));
            let all = links
                .iter()
                .map(|&(link, share)| (Measured::Link(link), share))
                .chain(ends);
            let counted = all.filter_map(|(counter, share)| Some((*rows.get(&counter)?, share)));
            (!links.is_empty()).then(|| counted.collect::<Vec<_>>())
        };
        let mut seen = whole.flows().iter().zip(matrix).map(seen);
        let known = seen.by_ref().take(network.flows().len());
        let of_known = Shares::new(rows.len(), known.map(Option::unwrap_or_default).collect());
        let (pairs, shares) = (sought.iter().zip(seen))
            .filter_map(|(&pair, shares)| Some((pair, shares?)))
            .unzip();
        Ok(Self {
            pairs,
            of_pairs: Shares::new(rows.len(), shares),
            of_known,
        })
    }
}
