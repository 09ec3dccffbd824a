//! A solution in a few sentences.

use std::collections::BTreeMap;

use flowplan_engine::{InterfaceResult, Reach, SlaMiss, SlaTerm};
use flowplan_topology::{FlowId, InterfaceId};

use super::Solved;
use crate::phrases;
use crate::rows::link_name;
use crate::units::{self, counted};

/// The most kinds of missed SLA that get a sentence of their own.
const MAX_MISSES: usize = 6;
/// A gap between demand and utilization that needs explaining, as a share of the capacity.
const NOTABLE_SHARE: f64 = 0.05;

impl Solved<'_> {
    /// What a reader must know before trusting the figures, one sentence each.
    pub fn warnings(&self) -> Vec<String> {
        let Self {
            network, solution, ..
        } = *self;
        let unsettled = (!solution.converged).then(|| {
            let queues = solution.unsettled.iter();
            format!(
                "no convergence after {}, so the figures are approximate; unsettled queues: {}",
                counted(solution.iterations, "iteration"),
                phrases::some_of(queues.map(|&queue| phrases::queue(network, queue)))
            )
        });
        let warnings = solution.warnings.iter();
        (unsettled.into_iter())
            .chain(warnings.map(|warning| phrases::warning(network, warning)))
            .collect()
    }

    /// What was solved, and how it went.
    pub(crate) fn description(&self) -> String {
        let outcome = match self.solution.converged {
            true => "converged in",
            false => "NOT CONVERGED after",
        };
        format!(
            "{}; {} model, {outcome} {}",
            phrases::size_and_policy(self.network),
            self.options.model.name(),
            counted(self.solution.iterations, "iteration")
        )
    }

    /// The scenario, which SLAs are missed, the bottleneck, and the flows that lost their route.
    pub(crate) fn findings(&self) -> Vec<String> {
        let scenario = phrases::scenario(self.network, self.scenario);
        let reached = |(reach, what)| {
            let flows = self.solution.flows.iter();
            let flows = flows.filter(|flow| flow.reach() == reach).count();
            (flows > 0).then(|| format!("{what}: {}", counted(flows, "flow")))
        };
        let detours = [
            (Reach::CutOff, "Unreachable, with no path"),
            (Reach::EndDown, "Unreachable, with an end down"),
            (
                Reach::FellBack,
                "Fell back from a broken pinned path to the IGP",
            ),
        ];
        (scenario
            .map(|scenario| format!("Scenario: {scenario}"))
            .into_iter())
        .chain(self.missed_terms())
        .chain(self.overloads())
        .chain(self.bottleneck().or_else(|| self.fullest()))
        .chain(detours.into_iter().filter_map(reached))
        .collect()
    }

    /// A sentence for each class and term that is missed, the most common first.
    fn missed_terms(&self) -> Vec<String> {
        let mut kinds: BTreeMap<_, (usize, SlaMiss)> = BTreeMap::new();
        for (index, flow) in self.network.flows().iter().enumerate() {
            for miss in self.sla_misses(FlowId::new(index)) {
                let (flows, worst) = kinds.entry((flow.class, miss.term)).or_insert((0, miss));
                *flows += 1;
                if excess(miss) > excess(*worst) {
                    *worst = miss;
                }
            }
        }
        let mut kinds: Vec<_> = kinds.into_iter().collect();
        kinds.sort_by_key(|(_, (flows, _))| std::cmp::Reverse(*flows));
        let rest = kinds.len().saturating_sub(MAX_MISSES);
        let sentences = kinds
            .iter()
            .take(MAX_MISSES)
            .map(|&((class, _), (flows, worst))| {
                let class = &self.network.classes()[class.index()].name;
                let at_worst =
                    if flows > 1 && worst.value.is_some() && worst.term != SlaTerm::Reachable {
                        "at worst "
                    } else {
                        ""
                    };
                let (flows, worst) = (counted(flows, "flow"), phrases::sla_miss(worst));
                format!("Missed in class {class}: {flows}, {at_worst}{worst}")
            });
        let rest = (rest > 0).then(|| format!("Missed elsewhere: {}", counted(rest, "more term")));
        sentences.chain(rest).collect()
    }

    fn bottleneck(&self) -> Option<String> {
        let missing = (self.solution.flows.iter()).filter(|flow| flow.sla_met() == Some(false));
        phrases::bottleneck(self.network, missing.map(|flow| flow.bottleneck()))
    }

    fn demand_share(&self, interface: InterfaceId, load: &InterfaceResult) -> f64 {
        load.demand_bps / self.network.interfaces()[interface.index()].capacity.0
    }

    pub(crate) fn overloads(&self) -> Option<String> {
        let over = self
            .interfaces()
            .filter(|&(at, load)| self.demand_share(at, load) > 1.0)
            .count();
        (over > 0).then(|| format!("Demand exceeds capacity on {}", counted(over, "interface")))
    }

    fn fullest(&self) -> Option<String> {
        let (interface, load) = self
            .busiest(1)
            .pop()
            .filter(|(_, load)| load.utilization > 0.0)?;
        let demand = self.demand_share(interface, load);
        let explained = match demand - load.utilization {
            gap if gap < -NOTABLE_SHARE => {
                format!("; {} without long-lived TCP", units::percent(demand))
            }
            gap if gap > NOTABLE_SHARE => {
                format!("; demand is {} of its capacity", units::percent(demand))
            }
            _ => String::new(),
        };
        Some(format!(
            "Busiest: {} (link {}), {} full{explained}",
            phrases::direction(self.network, interface),
            link_name(self.network, interface),
            units::percent(load.utilization)
        ))
    }
}

/// How many times over its limit a figure is.
fn excess(miss: SlaMiss) -> f64 {
    let limit = miss.limit.max(1e-12);
    match miss.value {
        Some(value) if miss.term.is_minimum() => limit / value,
        Some(value) => value / limit,
        None => f64::INFINITY,
    }
}
