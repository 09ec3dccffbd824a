//! What would relieve a bottleneck, as far as its own figures tell. `size` searches for the proof.

use flowplan_engine::{InterfaceResult, Metric, SlaTerm, is_overload};
use flowplan_planning::PortSpeeds;
use flowplan_topology::{BitRate, FlowId, InterfaceId, Limit, Network, Traffic};

use crate::bottlenecks::Place;
use crate::figures::{NEGLIGIBLE_LOSS, Source};
use crate::units::{millis, rate};

/// A link or a policer that passes this share of its rate is full.
const FULL: f64 = 0.95;
/// What a link carries beyond its demand, as a share of its capacity, if long-lived TCP fills it.
const TCP_SHARE: f64 = 0.05;
/// A bottleneck whose wait is under this share of the excess delay is not what makes a flow late.
const MINOR_WAIT: f64 = 0.1;

/// Whether any flow is long-lived TCP.
pub(crate) fn has_tcp(network: &Network) -> bool {
    let mut flows = network.flows().iter();
    flows.any(|flow| matches!(flow.traffic, Traffic::Tcp(_)))
}

/// Whether long-lived TCP takes what the demand leaves of an interface's rate, as it would of any.
/// Ask only of a network that [has some](has_tcp): what transfers resend, and their ACKs, look the same.
pub(crate) fn is_filled_by_tcp(load: &InterfaceResult, rate: BitRate) -> bool {
    load.carried_bps >= FULL * rate.0 && load.carried_bps - load.demand_bps > TCP_SHARE * rate.0
}

/// The slowest standard port that has room for this demand.
pub(crate) fn port_for(demand_bps: f64) -> Option<BitRate> {
    let speeds = PortSpeeds::default();
    speeds
        .iter()
        .map(|(speed, _)| speed)
        .find(|speed| speed.0 * FULL >= demand_bps)
}

/// The remedy for a place, judged by one of the flows that suffer there.
/// `has_tcp` says of each class whether long-lived TCP is in it.
pub(crate) fn of(
    source: &impl Source,
    place: Place,
    flow: Option<FlowId>,
    has_tcp: &[bool],
) -> String {
    match place {
        Place::NoPath => "add a path that avoids what is down".to_owned(),
        Place::NoQueue => "change the flow or its SLA; no queue holds it back".to_owned(),
        Place::Interface(interface) => {
            at_interface(source, interface, flow, has_tcp).unwrap_or_default()
        }
    }
}

fn at_interface(
    source: &impl Source,
    interface: InterfaceId,
    flow: Option<FlowId>,
    has_tcp: &[bool],
) -> Option<String> {
    let (network, load) = (source.network(), source.interface(interface)?);
    let (port, capacity) = (
        network.interfaces()[interface.index()].capacity,
        network.service_rate(interface),
    );
    let needed = source.needed_bps(interface).unwrap_or(load.demand_bps);
    let demand = rate(load.demand_bps);
    if capacity < port && is_overload(load.demand_bps / capacity.0) {
        let policy = &network.policy_of(interface).name;
        let also = if is_overload(needed / port.0) {
            " and add capacity"
        } else {
            ""
        };
        return Some(format!(
            "raise the shaper of policy {policy}{also}, for a demand of {demand}"
        ));
    }
    if is_overload(source.load(interface)) {
        if needed > load.demand_bps {
            return Some("add a member, so that the bundle can lose one".into());
        }
        return Some(match port_for(load.demand_bps) {
            Some(speed) => format!("upgrade to {speed}, for a demand of {demand}"),
            None => format!("add capacity for a demand of {demand}"),
        });
    }
    let (id, flow) = flow.map(|id| (id, source.flow(id)))?;
    let misses = source.misses(id);
    if matches!(misses[..], [miss] if miss.term == SlaTerm::Throughput)
        && flow.lost_bps < NEGLIGIBLE_LOSS * flow.demand_bps
    {
        return Some("change the flow or its SLA; it offers less than it is promised".to_owned());
    }
    let position = flow.bottleneck?.queue as usize;
    let (queue, result) = (
        &network.policy_of(interface).queues[position],
        &load.queues[position],
    );
    let (name, on_link) = (&queue.name, |limit: Limit| limit.on(capacity).0);
    let refuses = flow.figures.value(Metric::Blocking) > flow.figures.value(Metric::Loss);
    if let Some(limit) =
        (queue.admission_limit.or(queue.police).or(queue.shape)).filter(|_| refuses)
    {
        return Some(format!(
            "admit more than {} of calls to queue {name}",
            rate(on_link(limit))
        ));
    }
    for (what, cap) in [("policer", queue.police), ("shaper", queue.shape)] {
        if let Some(cap) = cap
            .map(on_link)
            .filter(|&cap| result.offered_bps >= FULL * cap)
        {
            return Some(format!(
                "raise the {what} of queue {name} above {}",
                rate(cap)
            ));
        }
    }
    let is_too_far = |miss: &flowplan_engine::SlaMiss| {
        matches!(miss.term, SlaTerm::Delay | SlaTerm::DelayP99)
            && flow
                .figures
                .value(Metric::Delay)
                .is_some_and(|delay| result.wait_ms < MINOR_WAIT * (delay - miss.limit))
    };
    let is_about_time = |miss: &flowplan_engine::SlaMiss| {
        matches!(
            miss.term,
            SlaTerm::Delay | SlaTerm::DelayP99 | SlaTerm::Jitter
        )
    };
    if misses.is_empty() || !misses.iter().all(is_about_time) {
        if network.interfaces()[interface.index()].loss > result.loss {
            return Some("repair or avoid the link; the loss is its own".to_owned());
        }
        // Where the link has room for all that a policer passes, it is the bucket that drops.
        let room = capacity.0 - (load.carried_bps - result.carried_bps);
        if result.loss > 0.0 && queue.police.is_some_and(|cap| on_link(cap) <= room) {
            return Some(format!(
                "raise the burst or the rate of the policer of queue {name}"
            ));
        }
    }
    let class = network.flows()[id.index()].class.index();
    let (shares_with_tcp, class) = (has_tcp[class], &network.classes()[class].name);
    Some(if !misses.is_empty() && misses.iter().all(is_too_far) {
        format!(
            "find a shorter path; this queue adds only {}",
            millis(result.wait_ms)
        )
    } else if flow.demand_bps > 0.0 && has_tcp.contains(&true) && is_filled_by_tcp(&load, capacity)
    {
        match shares_with_tcp {
            true => format!(
                "queue long-lived TCP apart from the rest of class {class}; it fills the link"
            ),
            false => {
                format!("give class {class} priority or more weight; long-lived TCP fills the link")
            }
        }
    } else if load.queues.len() > 1 {
        format!("give queue {name} a greater share, or add capacity")
    } else {
        "add capacity".to_owned()
    })
}
