//! How much of the traffic is lost, and whether the SLAs would notice.

use flowplan_engine::FlowResult;
use flowplan_topology::{Flow, Network, Sla, Traffic};

/// The part of a flow's demand that is dropped, refused or left without a path, in bit/s.
/// Long-lived TCP has no demand, and sends again what it loses.
#[inline]
pub fn lost_bps(flow: &Flow, growth: f64, result: &FlowResult) -> f64 {
    growth * flow.demand().0 * lost_share(result.loss(), result.blocking())
}

/// The share of a flow's demand that is refused, or admitted and dropped.
#[inline]
pub(crate) fn lost_share(loss: f64, blocking: Option<f64>) -> f64 {
    loss + blocking.unwrap_or(0.0) * (1.0 - loss)
}

/// Whether an overloaded link must make some flow miss its SLA: every flow with a demand has a
/// term that limits what it loses. Otherwise overload has to be looked for apart from the SLAs.
pub(crate) fn slas_limit_overload(network: &Network) -> bool {
    let limits = |sla: &Sla, traffic: &Traffic| match traffic {
        Traffic::Calls(_) => sla.blocking.is_some(),
        Traffic::Transfers(_) => sla.loss.is_some() || sla.transfer_rate.is_some(),
        _ => sla.loss.is_some(),
    };
    let mut flows = network.flow_ids().zip(network.flows());
    flows.all(|(id, flow)| {
        flow.demand().0 == 0.0
            || network
                .flow_sla(id)
                .is_some_and(|sla| limits(sla, &flow.traffic))
    })
}
