//! How far the traffic can grow under one failure.

use flowplan_engine::{FlowResult, QueueRef, Reach, SlaTerm, Solution};
use flowplan_topology::{FlowId, InterfaceId, Network};
use serde::{Deserialize, Serialize};

use super::capped::CappedQueue;
use super::outcome::busiest;
use crate::case_solver::CaseSolver;
use crate::terms::Terms;
use crate::{Case, Error};

/// An SLA that is missed with this little traffic is missed with any.
const MIN_GROWTH: f64 = 1.0 / 1024.0;
/// An SLA that is met with this much is never missed.
const MAX_GROWTH: f64 = 1024.0 * 1024.0;
/// The search ends when a factor that misses is within this ratio of one that does not.
const PRECISION: f64 = 1.001;

/// What ends the headroom of a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Criterion {
    /// The first SLA is missed; or, if some traffic has no limit on its loss, a link or a policer fills sooner.
    Sla,
    /// No flow has an SLA, so: the demand on some link or policer reaches its rate.
    Capacity,
}

impl Criterion {
    /// The one that holds for this network.
    pub fn of(network: &Network) -> Self {
        let mut flows = (0..network.flows().len()).map(FlowId::new);
        if flows.any(|flow| network.flow_sla(flow).is_some()) {
            Self::Sla
        } else {
            Self::Capacity
        }
    }
}

/// The growth at which something first gives way, under one failure or in the intact network.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Headroom {
    /// The factor on the file's traffic: below 1 if it has given way already, 0 if it does with
    /// any traffic, and `None` if nothing ever does. A missed SLA is located to within 0.1%.
    pub growth: Option<f64>,
    /// Whether the solves on both sides of that factor converged.
    pub converged: bool,
    flow: Option<(u32, Terms)>,
    interface: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    capped: Option<CappedQueue>,
}

impl Headroom {
    const UNLIMITED: Self = Self {
        growth: None,
        converged: true,
        flow: None,
        interface: None,
        capped: None,
    };

    /// The flow that misses its SLA by most, and the term; `None` where a link fills first.
    /// A flow that is cut off has [`SlaTerm::Reachable`], whether or not it has an SLA.
    pub fn sla(&self) -> Option<(FlowId, SlaTerm)> {
        let (flow, terms) = self.flow?;
        Some((FlowId::new(flow as usize), terms.iter().next()?))
    }

    /// That flow's bottleneck, or the interface that fills.
    pub fn interface(&self) -> Option<InterfaceId> {
        self.interface.map(|index| InterfaceId::new(index as usize))
    }

    /// The queue whose policer fills before its link does.
    pub fn capped_queue(&self) -> Option<QueueRef> {
        self.capped.map(|capped| capped.queue())
    }

    pub(crate) fn fits(&self, network: &Network) -> bool {
        self.capped.is_none_or(|capped| capped.fits(network))
            && (self.flow).is_none_or(|(flow, _)| (flow as usize) < network.flows().len())
            && (self.interface).is_none_or(|index| (index as usize) < network.interfaces().len())
    }

    /// A failure that cuts a flow off leaves no headroom.
    pub(crate) fn if_cut(solution: &Solution) -> Option<Self> {
        let is_cut_off = |flow: &FlowResult| !flow.reachable() && flow.reach() != Reach::EndDown;
        let flow = solution.flows.iter().position(is_cut_off)?;
        Some(Self {
            growth: Some(0.0),
            flow: Some((flow as u32, Terms::from_iter([SlaTerm::Reachable]))),
            ..Self::UNLIMITED
        })
    }

    /// The one that ends first.
    pub(crate) fn min(self, other: Self) -> Self {
        let end = |headroom: Self| headroom.growth.unwrap_or(f64::INFINITY);
        Self {
            converged: self.converged && other.converged,
            ..if end(other) < end(self) { other } else { self }
        }
    }

    /// Demand is proportional to growth, so one solution tells when the first link fills.
    pub(crate) fn until_full(network: &Network, growth: f64, solution: &Solution) -> Self {
        busiest(network, solution).map_or(Self::UNLIMITED, |(interface, load)| Self {
            growth: Some(growth / load).filter(|growth| growth.is_finite()),
            interface: Some(interface.index() as u32),
            ..Self::UNLIMITED
        })
    }

    /// The same for the first policer.
    pub(crate) fn until_capped(growth: f64, capped: CappedQueue) -> Self {
        Self {
            growth: Some(growth / capped.load()).filter(|growth| growth.is_finite()),
            interface: Some(capped.queue().interface.index() as u32),
            capped: Some(capped),
            ..Self::UNLIMITED
        }
    }

    /// Doubles or halves the traffic from the file's until the verdict turns, then bisects. It
    /// takes nothing from other failures, so that shards find what a whole sweep does.
    pub(crate) fn until_missed(
        network: &Network,
        solver: &CaseSolver,
        case: Case,
    ) -> Result<Self, Error> {
        let probe = |growth: f64| -> Result<Probe, Error> {
            let solution = solver.solve(case.at_growth(growth))?;
            Ok(Probe::new(network, growth, &solution))
        };
        let mut met = probe(1.0)?;
        let mut missed = met;
        if missed.miss.is_some() {
            let idle = probe(MIN_GROWTH)?;
            if idle.miss.is_some() {
                return Ok(idle.headroom(0.0, idle));
            }
            while met.miss.is_some() {
                (missed, met) = (met, probe(met.growth / 2.0)?);
            }
        }
        while missed.miss.is_none() {
            if missed.growth >= MAX_GROWTH {
                return Ok(Self::UNLIMITED);
            }
            (met, missed) = (missed, probe(missed.growth * 2.0)?);
        }
        while missed.growth > met.growth * PRECISION {
            let middle = probe(met.growth.midpoint(missed.growth))?;
            match middle.miss {
                Some(_) => missed = middle,
                None => met = middle,
            }
        }
        Ok(missed.headroom(missed.growth, met))
    }
}

/// The verdict at one growth factor.
#[derive(Clone, Copy)]
struct Probe {
    growth: f64,
    converged: bool,
    miss: Option<Miss>,
}

#[derive(Clone, Copy)]
struct Miss {
    flow: FlowId,
    term: SlaTerm,
    bottleneck: Option<InterfaceId>,
    excess: f64,
}

impl Probe {
    fn new(network: &Network, growth: f64, solution: &Solution) -> Self {
        let failing = (solution.flows.iter().enumerate()).filter(|(_, result)| {
            result.sla_met() == Some(false) && result.reach() != Reach::EndDown
        });
        let misses = failing.flat_map(|(flow, result)| misses(network, FlowId::new(flow), result));
        Self {
            growth,
            converged: solution.converged,
            miss: misses.reduce(|worst, miss| {
                if miss.excess > worst.excess {
                    miss
                } else {
                    worst
                }
            }),
        }
    }

    fn headroom(self, growth: f64, other_side: Self) -> Headroom {
        // With next to no traffic, no queue is to blame.
        let bottleneck = self
            .miss
            .and_then(|miss| miss.bottleneck)
            .filter(|_| growth > 0.0);
        Headroom {
            growth: Some(growth),
            converged: self.converged && other_side.converged,
            flow: (self.miss).map(|miss| (miss.flow.index() as u32, Terms::from_iter([miss.term]))),
            interface: bottleneck.map(|interface| interface.index() as u32),
            capped: None,
        }
    }
}

fn misses(network: &Network, flow: FlowId, result: &FlowResult) -> impl Iterator<Item = Miss> {
    let misses = network
        .flow_sla(flow)
        .into_iter()
        .flat_map(|sla| result.sla_misses(sla));
    misses.map(move |miss| Miss {
        flow,
        term: miss.term,
        bottleneck: result.bottleneck().map(|queue| queue.interface),
        excess: miss.ratio(),
    })
}
