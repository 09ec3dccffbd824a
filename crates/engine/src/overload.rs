//! Interfaces that are offered more than they can send, whether or not an SLA notices.

use flowplan_topology::{InterfaceId, Network};

use crate::{Solution, Warning};

/// A load within this fraction of the capacity fills it exactly: the rest is rounding.
const ROUNDING: f64 = 1e-9;

/// Whether a demand of this many times the capacity is an overload.
pub fn is_overload(load: f64) -> bool {
    load > 1.0 + ROUNDING
}

impl Solution {
    /// Each interface that is up, with its demand over its capacity, or over the rate of its parent
    /// shaper. `network` is the one solved.
    pub fn loads<'a>(&'a self, network: &'a Network) -> impl Iterator<Item = (InterfaceId, f64)> {
        let interfaces = self
            .interfaces
            .iter()
            .zip(network.service_rates())
            .enumerate();
        interfaces.filter_map(|(index, (result, rate))| {
            let load = result.as_ref()?.demand_bps / rate.0;
            Some((InterfaceId::new(index), load))
        })
    }
}

/// Names the most overloaded interface, and the flows that lose traffic at any overloaded one.
pub(crate) fn warning(network: &Network, solution: &Solution) -> Option<Warning> {
    let overloaded: Vec<_> = solution
        .loads(network)
        .filter(|at| is_overload(at.1))
        .collect();
    let &(worst, load) = overloaded.iter().rev().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let interface = &network.interfaces()[worst.index()];
    let others = match overloaded.len() {
        1 => String::new(),
        count => format!(", the worst of {count} overloaded interfaces"),
    };
    let message = format!(
        "link {} from {} to {} is offered {:.1}% of its {}{others}",
        network.links()[worst.link().index()].name,
        network.nodes()[interface.from.index()].name,
        network.nodes()[interface.to.index()].name,
        100.0 * load,
        network.service_rate(worst),
    );
    let is_overloaded = |interface| {
        overloaded
            .binary_search_by_key(&interface, |at| at.0)
            .is_ok()
    };
    let flows = network
        .flow_ids()
        .zip(&solution.flows)
        .filter_map(|(id, flow)| {
            let loses = flow.loss().max(flow.blocking().unwrap_or(0.0)) > ROUNDING;
            (loses && is_overloaded(flow.bottleneck()?.interface)).then_some(id)
        });
    Some(Warning {
        code: "link-overloaded",
        message,
        flows: flows.collect(),
    })
}
