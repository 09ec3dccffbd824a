//! What tunnels and fast reroute add to a solution.

use flowplan_routing::{Reach, TunnelStatus};
use flowplan_topology::{FlowId, TunnelId};

use crate::problem::Problem;
use crate::{FlowResult, Solution, Warning};

/// How many tunnels a warning names.
const MAX_NAMED: usize = 3;

/// Reports the tunnels that are down, and the flows that fast reroute does not protect.
pub(crate) fn report(problem: &Problem, solution: &mut Solution) {
    if problem.routes.graph.is_plain() {
        return;
    }
    for (status, code, cause) in [
        (
            TunnelStatus::NoBandwidth,
            "tunnel-no-bandwidth",
            "no path with enough bandwidth left",
        ),
        (
            TunnelStatus::NoPath,
            "tunnel-no-path",
            "no path that meets the constraints",
        ),
    ] {
        solution.warnings.extend(down(problem, status, code, cause));
    }
    for (sink, routes) in problem.demand.sinks.iter().zip(&problem.routes.sinks) {
        // A connection stalls without its ACKs.
        for acks in &sink.receivers {
            let result = &mut solution.flows[acks.flow.index()];
            let back = routes.graph.reach(acks.entry as usize);
            if result.reachable() && !back.is_reachable() {
                *result = FlowResult::new(back);
            }
        }
    }
    let is_unprotected = |flow: &FlowId| solution.flows[flow.index()].reach() == Reach::Unprotected;
    let flows: Vec<FlowId> = problem.network.flow_ids().filter(is_unprotected).collect();
    if !flows.is_empty() {
        solution.warnings.push(Warning {
            code: "unprotected",
            message: "no repair path takes the flow round the failure on at least one of its paths, so it counts as lost until the network converges".into(),
            flows,
        });
    }
}

fn down(
    problem: &Problem,
    status: TunnelStatus,
    code: &'static str,
    cause: &str,
) -> Option<Warning> {
    let (network, forwarding) = (problem.network, &problem.routes.graph);
    let tunnels: Vec<_> = (network.tunnels().iter().enumerate())
        .filter(|&(index, _)| forwarding.signalled(TunnelId::new(index)).0 == status)
        .map(|(_, tunnel)| tunnel)
        .collect();
    let names: Vec<&str> = tunnels
        .iter()
        .take(MAX_NAMED)
        .map(|tunnel| &*tunnel.name)
        .collect();
    let subject = match tunnels.len() {
        0 => return None,
        1 => format!("the tunnel {} finds", names[0]),
        2..=MAX_NAMED => format!("the tunnels {} find", names.join(", ")),
        count => format!(
            "the tunnels {} and {} more find",
            names.join(", "),
            count - MAX_NAMED
        ),
    };
    let mut by_ends: Vec<_> = tunnels
        .iter()
        .map(|tunnel| ((tunnel.from, tunnel.to), &tunnel.spec.classes))
        .collect();
    by_ends.sort_unstable();
    let is_affected = |id: &FlowId| {
        let flow = &network.flows()[id.index()];
        let first = by_ends.partition_point(|(ends, _)| *ends < (flow.from, flow.to));
        let mut own = by_ends[first..]
            .iter()
            .take_while(|(ends, _)| *ends == (flow.from, flow.to));
        network.flow_path(*id).is_none()
            && own.any(|(_, classes)| classes.is_empty() || classes.contains(&flow.class))
    };
    Some(Warning {
        code,
        message: format!("{subject} {cause}; the traffic takes parallel tunnels, or else the IGP"),
        flows: network.flow_ids().filter(is_affected).collect(),
    })
}
