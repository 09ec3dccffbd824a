//! Why capacity does not meet an SLA.

use std::collections::BTreeMap;

use flowplan_engine::{FlowResult, QueueRef, Reach, SlaMiss, SlaTerm, Solution};
use flowplan_topology::{BitRate, FlowId, InterfaceId, Limit, Network, Sla};

use super::ladder::with_capacities;
use crate::case_solver::CaseSolver;
use crate::progress::go_on;
use crate::{Error, Outcome, Progress, Sweep};

/// Far beyond any port: what is missed with this on every link is not for want of capacity.
const UNLIMITED: BitRate = BitRate(1e15);
/// An interface that is this full at [`UNLIMITED`] is full at any speed.
const FULL: f64 = 0.9;

/// What keeps a flow from its SLA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// The failure leaves it no path.
    Cut,
    /// Its path is too long for its limit on delay.
    Propagation,
    /// It needs a port faster than any listed.
    PortSpeed,
    /// A policer or an admission limit that is set as a rate, and so does not grow with the link.
    FixedLimit,
    /// Long-lived TCP fills its queue at any speed.
    TcpFillsQueue,
    /// Its own rate, window, peak rate or codec.
    OwnLimit,
}

impl Obstacle {
    /// Its word in JSON and CSV.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cut => "cut",
            Self::Propagation => "propagation",
            Self::PortSpeed => "port-speed",
            Self::FixedLimit => "fixed-limit",
            Self::TcpFillsQueue => "tcp-fills-queue",
            Self::OwnLimit => "own-limit",
        }
    }
}

/// A term of an SLA that is still missed after sizing. A flow that is cut off is listed even if it
/// has no SLA.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct UnmetSla {
    /// The flow.
    pub flow: FlowId,
    /// The scenario in which it is missed by most.
    pub scenario: usize,
    /// The term and its limit, with what the flow gets in the sized network.
    pub miss: SlaMiss,
    /// Why capacity does not help.
    pub obstacle: Obstacle,
    /// The interface at which the obstacle stands, if it has a place.
    pub interface: Option<InterfaceId>,
}

/// Explains each term that the sweep of the sized network misses. `fastest` is the network with
/// the fastest port on every link.
pub(super) fn unmet_slas(
    sweep: &Sweep,
    fastest: &Network,
    progress: &dyn Progress,
) -> Result<Vec<UnmetSla>, Error> {
    let mut unmet = worst_misses(sweep, progress)?;
    let mut unexplained: Vec<_> = unmet
        .iter_mut()
        .filter(|unmet| unmet.miss.term != SlaTerm::Reachable)
        .collect();
    if unexplained.is_empty() {
        return Ok(unmet);
    }
    let network = sweep.network();
    let unlimited = with_capacities(network, network.interfaces().iter().map(|_| UNLIMITED))?;
    let options = &sweep.scenarios().study().options;
    let [fastest, unlimited] =
        [fastest, &unlimited].map(|network| CaseSolver::new(network, options));
    unexplained.sort_by_key(|unmet| unmet.scenario);
    for together in unexplained.chunk_by_mut(|one, other| one.scenario == other.scenario) {
        let case = sweep.case(together[0].scenario);
        let evidence = Evidence {
            network,
            fastest: fastest.solve(case)?,
            unlimited: unlimited.solve(case)?,
        };
        for unmet in together {
            let (obstacle, queue) = evidence.explain(unmet.flow, unmet.miss.term);
            (unmet.obstacle, unmet.interface) = (obstacle, queue.map(|queue| queue.interface));
        }
    }
    Ok(unmet)
}

/// Each missed term at its worst, by flow, with a cut as the obstacle until there is a better one.
/// A flow's worst figures will not do, since they can come from a scenario that cuts it off.
fn worst_misses(sweep: &Sweep, progress: &dyn Progress) -> Result<Vec<UnmetSla>, Error> {
    let network = sweep.network();
    let troubled = |outcome: &&Outcome| outcome.sla_violations > 0 || outcome.unreachable_flows > 0;
    let scenarios: Vec<_> = sweep
        .outcomes()
        .iter()
        .filter(troubled)
        .map(Outcome::scenario)
        .collect();
    progress.begin("Explaining what is still missed", 0, scenarios.len());
    let solver = CaseSolver::new(network, &sweep.scenarios().study().options);
    let reachability = Sla::default();
    let mut worst = BTreeMap::new();
    for scenario in scenarios {
        go_on(progress)?;
        let solution = solver.solve(sweep.case(scenario))?;
        for (flow, result) in (0..).map(FlowId::new).zip(&solution.flows) {
            let sla = match result.reach() {
                Reach::EndDown => None,
                Reach::CutOff => Some(&reachability),
                _ => network
                    .flow_sla(flow)
                    .filter(|_| result.sla_met() == Some(false)),
            };
            for miss in sla.into_iter().flat_map(|sla| result.sla_misses(sla)) {
                let unmet = UnmetSla {
                    flow,
                    scenario,
                    miss,
                    obstacle: Obstacle::Cut,
                    interface: None,
                };
                let known = worst.entry((flow, miss.term)).or_insert(unmet);
                if miss.ratio() > known.miss.ratio() {
                    *known = unmet;
                }
            }
        }
        progress.step();
    }
    Ok(worst.into_values().collect())
}

/// One scenario with more capacity than the sized network has.
struct Evidence<'a> {
    network: &'a Network,
    fastest: Solution,
    unlimited: Solution,
}

impl Evidence<'_> {
    fn explain(&self, flow: FlowId, term: SlaTerm) -> (Obstacle, Option<QueueRef>) {
        let result = &self.unlimited.flows[flow.index()];
        let mut misses = self
            .network
            .flow_sla(flow)
            .into_iter()
            .flat_map(|sla| result.sla_misses(sla));
        match misses.find(|miss| miss.term == term) {
            None => (
                Obstacle::PortSpeed,
                self.fastest.flows[flow.index()].bottleneck(),
            ),
            Some(miss) => self.beyond_capacity(miss, result),
        }
    }

    fn beyond_capacity(&self, miss: SlaMiss, result: &FlowResult) -> (Obstacle, Option<QueueRef>) {
        let at = result.bottleneck();
        let link = at.and_then(|at| self.unlimited.interfaces[at.interface.index()].as_ref());
        let wait = link
            .zip(at)
            .map_or(0.0, |(link, at)| link.queues[at.queue as usize].wait_ms);
        let too_far = miss.value.is_some_and(|delay| delay - wait > miss.limit);
        match miss.term {
            SlaTerm::Delay | SlaTerm::DelayP99 if too_far => (Obstacle::Propagation, None),
            _ if link.is_some_and(|link| link.utilization > FULL) => (Obstacle::TcpFillsQueue, at),
            _ if at.is_some_and(|at| self.has_fixed_limit(at)) => (Obstacle::FixedLimit, at),
            _ => (Obstacle::OwnLimit, None),
        }
    }

    fn has_fixed_limit(&self, at: QueueRef) -> bool {
        let policy = self.network.policy_of(at.interface);
        let queue = &policy.queues[at.queue as usize];
        [
            queue.police,
            queue.admission_limit,
            queue.shape,
            policy.shape,
        ]
        .iter()
        .any(|limit| matches!(limit, Some(Limit::Rate(_))))
    }
}
