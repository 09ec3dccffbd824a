//! Runs the stages of a solve, and keeps what the next scenario can use again.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use flowplan_routing::{Forwarding, Outage, ShortestPaths};
use flowplan_topology::{FlowId, InterfaceId, Network, NodeId};
use rayon::prelude::*;

use crate::demand::Demand;
use crate::fixed_point::{self, Equations, State};
use crate::injection::{Injection, Offer};
use crate::layout::Layout;
use crate::model::{Classic, PacketModel, Refined};
use crate::problem::Problem;
use crate::routes::Routes;
use crate::sessions::Sessions;
use crate::tcp_routes::TcpRoutes;
use crate::{Model, Options, Scenario, ScenarioError, Solution, Warning, results, sla};

/// A [`Solver`] keeps the shortest paths between up to this many pairs of routers, at about 30 B each.
const MAX_KEPT_PAIRS: usize = 2_000_000;

/// Solves one scenario. It runs on rayon's current pool, with the same result on any number of threads.
pub fn solve(
    network: &Network,
    scenario: &Scenario,
    options: &Options,
) -> Result<Solution, ScenarioError> {
    options.check(network)?;
    let graph = scenario.forwarding(network)?;
    let prepared = Prepared::new(Cow::Borrowed(network), options);
    let routes = Routes::new(
        network,
        &prepared.demand,
        (graph, scenario.growth),
        &[],
        |_| None,
    );
    Ok(prepared.solve(&routes, scenario.growth, None).0)
}

/// Solves many scenarios of one network.
///
/// It reroutes only the destinations that used what failed, and starts from the intact solution. A
/// result depends on its scenario alone, and equals that of [`solve`] to within the tolerance.
pub struct Solver<'n> {
    prepared: Prepared<'n>,
    options: Options,
    routes: Routes,
    /// The shortest paths to each router, unless there are too many.
    paths: Vec<ShortestPaths>,
    state: State,
    intact: Solution,
    /// What [`Options::check`] says of the network.
    coverage: Result<(), ScenarioError>,
}

impl Solver<'static> {
    /// Solves the intact network, and keeps it, so that the solver can outlive its caller.
    pub fn owning(network: Network, options: &Options) -> Self {
        Self::start(Cow::Owned(network), options, None)
    }
}

impl<'n> Solver<'n> {
    /// Solves the intact network.
    pub fn new(network: &'n Network, options: &Options) -> Self {
        Self::start(Cow::Borrowed(network), options, None)
    }

    /// A solver for an edited copy of this one's network, with the same options.
    ///
    /// Where the traffic takes the same queues as before, it starts from this one's intact solution.
    pub fn edited(&self, network: Network) -> Solver<'static> {
        Solver::start(Cow::Owned(network), &self.options, Some(self))
    }

    fn start(network: Cow<'n, Network>, options: &Options, before: Option<&Solver>) -> Self {
        let prepared = Prepared::new(network, options);
        let alike = before.filter(|before| before.prepared.layout.numbers_like(&prepared.layout));
        let warm = alike.map(|before| &before.state);
        let network = &*prepared.network;
        let (graph, nodes) = (Forwarding::intact(network, 1.0), network.nodes().len());
        let destinations = if graph.is_plain() && nodes * nodes <= MAX_KEPT_PAIRS {
            nodes
        } else {
            0
        };
        let paths: Vec<_> = (0..destinations)
            .into_par_iter()
            .map(|node| ShortestPaths::new(graph.known_topology(), NodeId::new(node)))
            .collect();
        let routes = Routes::new(network, &prepared.demand, (graph, 1.0), &paths, |_| None);
        let (mut intact, state) = prepared.solve(&routes, 1.0, warm);
        let coverage = options.check(network);
        if let Err(gap) = coverage {
            intact.converged = false;
            intact.warnings.push(Warning {
                code: "not-modelled",
                message: gap.to_string(),
                flows: Vec::new(),
            });
        }
        Self {
            coverage,
            prepared,
            options: *options,
            routes,
            paths,
            state,
            intact,
        }
    }

    /// The network that it solves.
    pub fn network(&self) -> &Network {
        &self.prepared.network
    }

    /// The solution with nothing down and no growth.
    ///
    /// Where [`Options::check`] refuses the network, it has not converged, and a warning says why.
    pub fn intact(&self) -> &Solution {
        &self.intact
    }

    /// Solves a scenario.
    pub fn solve(&self, scenario: &Scenario) -> Result<Solution, ScenarioError> {
        self.coverage?;
        let outage = scenario.outage(self.network())?;
        if *scenario == Scenario::default() {
            return Ok(self.intact.clone());
        }
        let routes = self.reroute(scenario, &outage);
        let mut sinks = routes.sinks.iter().zip(&self.routes.sinks);
        if scenario.growth == 1.0
            && routes.graph.is_plain()
            && sinks.all(|(now, before)| Arc::ptr_eq(now, before))
        {
            // No traffic used what failed.
            let mut solution = self.intact.clone();
            for (index, result) in solution.interfaces.iter_mut().enumerate() {
                result.take_if(|_| outage.has_interface(InterfaceId::new(index)));
            }
            return Ok(solution);
        }
        let warm = Some(&self.state);
        Ok(self.prepared.solve(&routes, scenario.growth, warm).0)
    }

    fn reroute(&self, scenario: &Scenario, outage: &Outage) -> Routes {
        // A failed router can change how a flow is reported even where it has no route, and an LSP
        // can be moved by a failure that is not on its path.
        let can_keep = scenario.failed_nodes.is_empty() && self.routes.graph.is_plain();
        let kept = |sink: usize| {
            Some(&self.routes.sinks[sink])
                .filter(|routes| can_keep && !routes.graph.crosses(outage))
                .map(Arc::clone)
        };
        Routes::new(
            self.network(),
            &self.prepared.demand,
            (
                scenario.applied_to(&self.routes.graph, self.network(), outage.clone()),
                scenario.growth,
            ),
            &self.paths,
            kept,
        )
    }
}

impl fmt::Debug for Solver<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Solver")
            .field("network", &self.prepared.network.name())
            .finish_non_exhaustive()
    }
}

/// What every scenario of a network shares.
struct Prepared<'n> {
    network: Cow<'n, Network>,
    options: Options,
    sessions: Sessions,
    layout: Layout,
    demand: Demand,
    model: Chosen,
    injection: Injection,
    /// Whether any flow has an SLA.
    has_slas: bool,
}

enum Chosen {
    Refined(Refined),
    Classic(Classic),
}

impl<'n> Prepared<'n> {
    fn new(held: Cow<'n, Network>, options: &Options) -> Self {
        let network = &*held;
        let layout = Layout::new(network);
        let demand = Demand::new(network, &layout);
        let model = match options.model {
            Model::Refined => Chosen::Refined(Refined::new()),
            Model::Classic => Chosen::Classic(Classic::new(network)),
        };
        let injection = match &model {
            Chosen::Refined(model) => Injection::new(network, &demand, model),
            Chosen::Classic(model) => Injection::new(network, &demand, model),
        };
        let has_slas =
            (0..network.flows().len()).any(|flow| network.flow_sla(FlowId::new(flow)).is_some());
        Self {
            options: *options,
            sessions: Sessions::new(network, options),
            network: held,
            layout,
            demand,
            model,
            injection,
            has_slas,
        }
    }

    fn solve(&self, routes: &Routes, growth: f64, warm: Option<&State>) -> (Solution, State) {
        let problem = Problem {
            network: &self.network,
            layout: &self.layout,
            demand: &self.demand,
            routes,
            tcp: &TcpRoutes::of_blocks(&self.layout, &self.demand, routes),
            growth,
            has_slas: self.has_slas,
        };
        match &self.model {
            Chosen::Refined(model) => self.solve_with(&problem, model, warm),
            Chosen::Classic(model) => self.solve_with(&problem, model, warm),
        }
    }

    fn solve_with<M: PacketModel>(
        &self,
        problem: &Problem,
        model: &M,
        warm: Option<&State>,
    ) -> (Solution, State) {
        let admission = self.sessions.admit(problem);
        let transfers = self.sessions.transfers(problem, model);
        let offer = Offer {
            injection: &self.injection,
            admission: &admission,
            transfers: &transfers,
            growth: problem.growth,
        };
        let equations = Equations {
            problem,
            model,
            offer: &offer,
        };
        let solved = fixed_point::solve(&equations, &self.options, warm);
        let shared = (self.sessions).share(problem, model, &admission, &transfers, &solved);
        let mut solution = results::solution(problem, model, &offer, &solved, &shared);
        let sent = (&transfers, &solved.evaluation.feedback);
        (self.sessions).complete(problem, &admission, sent, &shared, &mut solution);
        crate::tunnels::report(problem, &mut solution);
        if self.has_slas {
            sla::judge(&self.network, problem.growth, &mut solution);
        }
        let overload = crate::overload::warning(&self.network, &solution);
        solution.warnings.extend(overload);
        (solution, solved.state)
    }
}

/// Calls `work` with the equations of the intact network under the refined model.
#[cfg(test)]
pub(crate) fn with_equations(network: &Network, work: impl FnOnce(&Equations<Refined>)) {
    let Solver {
        prepared, routes, ..
    } = Solver::new(network, &Options::default());
    let problem = Problem {
        network,
        layout: &prepared.layout,
        demand: &prepared.demand,
        routes: &routes,
        tcp: &TcpRoutes::of_blocks(&prepared.layout, &prepared.demand, &routes),
        growth: 1.0,
        has_slas: false,
    };
    let offer = Offer {
        injection: &prepared.injection,
        admission: &prepared.sessions.admit(&problem),
        transfers: &Default::default(),
        growth: 1.0,
    };
    work(&Equations {
        problem: &problem,
        model: &Refined::new(),
        offer: &offer,
    });
}
