//! How much of the traffic is lost, and whether the SLAs would notice.

use flowplan_engine::FlowResult;
use flowplan_topology::{ClassId, Flow, Network, Sla, Traffic};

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

/// The classes of the flows that have a demand, and no SLA term that limits what they lose. An
/// overloaded link or policer can drop their traffic with no SLA missed.
pub(crate) fn classes_without_loss_limit(network: &Network) -> Vec<ClassId> {
    let limits = |sla: &Sla, traffic: &Traffic| match traffic {
        Traffic::Calls(_) => sla.blocking.is_some(),
        Traffic::Transfers(_) => sla.loss.is_some() || sla.transfer_rate.is_some(),
        _ => sla.loss.is_some(),
    };
    let mut is_unlimited = vec![false; network.classes().len()];
    for (id, flow) in network.flow_ids().zip(network.flows()) {
        let is_limited = network
            .flow_sla(id)
            .is_some_and(|sla| limits(sla, &flow.traffic));
        is_unlimited[flow.class.index()] |= flow.demand().0 > 0.0 && !is_limited;
    }
    let classes = (0..is_unlimited.len()).filter(|&class| is_unlimited[class]);
    classes.map(ClassId::new).collect()
}
