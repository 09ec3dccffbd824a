//! The result of one solve, in every format.

mod convergence;
mod data;
mod findings;
mod text;

use std::borrow::Cow;
use std::io::{self, Write};

use flowplan_engine::{InterfaceResult, Options, Routing, Scenario, SlaMiss, Solution, Verdict};
use flowplan_planning::lost_bps;
use flowplan_topology::{FlowId, InterfaceId, Network};

use crate::figures::{Figures, FlowFigures, Source};
use crate::record::Sink;
use crate::report::{Document, Rows};
use crate::summary::{self, Summary, rank};
use crate::tunnels::Tunnels;
use crate::{bottlenecks, html};

/// A solution, with what it is the solution of.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Solved<'a> {
    pub network: &'a Network,
    pub scenario: &'a Scenario,
    pub options: &'a Options,
    pub solution: &'a Solution,
}

impl Solved<'_> {
    #[inline]
    fn sla_misses(&self, flow: FlowId) -> impl Iterator<Item = SlaMiss> + use<> {
        let result = &self.solution.flows[flow.index()];
        let missed = result.verdict() == Some(Verdict::Missed);
        let sla = missed.then(|| self.network.flow_sla(flow)).flatten();
        // Boxed, so that the million flows that miss nothing carry no large iterator about.
        sla.map(|sla| Box::new(result.sla_misses(sla)))
            .into_iter()
            .flatten()
    }

    fn tunnels(&self) -> Tunnels<'_> {
        // The scenario has been solved, so it can be routed.
        let routing = (!self.network.tunnels().is_empty())
            .then(|| Routing::new(self.network, self.scenario).ok());
        routing.flatten().map_or_else(
            || Tunnels::none(self.network),
            |routing| self.tunnels_of(&routing),
        )
    }

    pub(crate) fn tunnels_of(&self, routing: &Routing) -> Tunnels<'_> {
        Tunnels::new(
            self.network,
            routing,
            Some(self.solution),
            Tunnels::MAX_PATHS,
            |_| true,
        )
    }

    /// The interfaces that are up.
    fn interfaces(&self) -> impl Iterator<Item = (InterfaceId, &InterfaceResult)> {
        let results = self.solution.interfaces.iter().enumerate();
        results.filter_map(|(index, result)| Some((InterfaceId::new(index), result.as_ref()?)))
    }

    /// The interfaces with the greatest demand over capacity, then the fullest.
    fn busiest(&self, limit: usize) -> Vec<(InterfaceId, &InterfaceResult)> {
        let up: Vec<_> = self.interfaces().collect();
        let busiest = summary::greatest(0..up.len(), limit, |&index| {
            let (interface, result) = up[index];
            (rank(self.load(interface)), rank(result.utilization))
        });
        busiest.into_iter().map(|index| up[index]).collect()
    }
}

impl Source for Solved<'_> {
    fn network(&self) -> &Network {
        self.network
    }

    #[inline]
    fn flow(&self, id: FlowId) -> FlowFigures {
        let (flow, result) = (
            &self.network.flows()[id.index()],
            &self.solution.flows[id.index()],
        );
        FlowFigures {
            reachable: result.reachable(),
            figures: Figures::new(|metric| result.figure(metric)),
            verdict: result.verdict(),
            bottleneck: result.bottleneck(),
            demand_bps: self.scenario.growth * flow.demand().0,
            lost_bps: lost_bps(flow, self.scenario.growth, result),
        }
    }

    fn misses(&self, flow: FlowId) -> Vec<SlaMiss> {
        self.sla_misses(flow).collect()
    }

    fn interface(&self, interface: InterfaceId) -> Option<Cow<'_, InterfaceResult>> {
        self.solution.interfaces[interface.index()]
            .as_ref()
            .map(Cow::Borrowed)
    }

    fn loads(&self) -> Vec<(InterfaceId, f64)> {
        self.solution.loads(self.network).collect()
    }
}

impl Document for Solved<'_> {
    fn tables(&self) -> &'static [Rows] {
        Rows::OF_SOLUTION
    }

    fn rows(&self, rows: Rows, sink: Sink) -> io::Result<()> {
        self.write_rows(rows, sink)
    }

    fn text(&self, out: &mut dyn Write, limit: usize) -> io::Result<()> {
        self.write_text(out, limit)
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_json(out)
    }

    fn html(&self, out: &mut dyn Write) -> io::Result<()> {
        html::write_solve(out, self)
    }

    fn findings(&self) -> Vec<String> {
        self.answer(&Summary::new(self).all, &bottlenecks::find(self))
    }

    fn warnings(&self) -> Vec<String> {
        self.caveats()
    }

    fn converged(&self) -> bool {
        self.solution.converged
    }

    fn verdict(&self) -> Verdict {
        self.solution.verdict()
    }
}
