//! Where flows go with nothing down, and where a failure sends them.

use std::collections::BTreeMap;
use std::io;

use flowplan_engine::{Routing, Scenario};
use flowplan_topology::{FlowId, InterfaceId, Network};
use rayon::prelude::*;

use crate::figures::Source;
use crate::solve::Solved;
use crate::summary::{self, rank};

/// The flows that are routed again for one view, which bounds the scenarios that it can trace.
const MAX_FLOWS_ROUTED: usize = 500_000;

/// Each interface that a flow crosses, with the share of it that does.
pub(super) type Hops = Vec<(InterfaceId, f64)>;

/// The routings that one view draws on.
pub(super) struct Paths {
    /// That of the view's own scenario; of a worst case, with nothing down.
    pub shown: Routing,
    /// With nothing down, where that differs.
    intact: Option<Routing>,
    /// For a worst case: by the number of a scenario.
    failures: BTreeMap<usize, Routing>,
}

impl Paths {
    /// `worst` are the flows whose worst scenarios are worth tracing, the most important first.
    pub fn new(solved: &Solved, source: &impl Source, worst: &[FlowId]) -> io::Result<Self> {
        let Solved {
            network, scenario, ..
        } = *solved;
        let route = |scenario: &Scenario| Routing::new(network, scenario).map_err(io::Error::other);
        let mut intact = Scenario::default();
        intact.growth = scenario.growth;
        let room = (MAX_FLOWS_ROUTED / network.flows().len().max(1)).clamp(2, 200);
        let mut failures = BTreeMap::new();
        for (number, case) in worst.iter().filter_map(|&flow| source.worst_scenario(flow)) {
            if failures.len() < room
                && !failures.contains_key(&number)
                && case.failed().next().is_some()
            {
                let routing = Routing::new(&case.network(), &case.scenario());
                failures.insert(number, routing.map_err(io::Error::other)?);
            }
        }
        Ok(Self {
            shown: route(scenario)?,
            intact: (intact != *scenario).then(|| route(&intact)).transpose()?,
            failures,
        })
    }

    /// A flow's hops with nothing down, and those under the failure if they are known to differ.
    pub fn of(&self, flow: FlowId, worst_scenario: Option<usize>) -> (Hops, Option<Hops>) {
        let (before, after) = match &self.intact {
            Some(intact) => (intact, Some(&self.shown)),
            None => (
                &self.shown,
                worst_scenario.and_then(|number| self.failures.get(&number)),
            ),
        };
        let before = before.hops(flow);
        let after = after
            .map(|routing| routing.hops(flow))
            .filter(|after| *after != before);
        (before, after)
    }

    /// The flows that crossed what is down: how many, and the `limit` largest.
    pub fn displaced(&self, solved: &Solved, limit: usize) -> (usize, Vec<FlowId>) {
        let Some(intact) = &self.intact else {
            return (0, Vec::new());
        };
        let is_down =
            |hop: &(InterfaceId, f64)| solved.solution.interfaces[hop.0.index()].is_none();
        let flows = (0..solved.network.flows().len())
            .into_par_iter()
            .map(FlowId::new);
        let displaced: Vec<_> = flows
            .filter(|&flow| intact.hops(flow).iter().any(is_down))
            .collect();
        let size = |&flow: &FlowId| rank(demand(solved.network, flow));
        (
            displaced.len(),
            summary::greatest(displaced.iter().copied(), limit, size),
        )
    }
}

fn demand(network: &Network, flow: FlowId) -> f64 {
    network.flows()[flow.index()].demand().0
}
