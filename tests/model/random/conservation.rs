//! Traffic is neither made nor lost uncounted, and no figure is physically impossible.

use flowplan_engine::{FlowResult, Model, Scenario};
use flowplan_testbed::paths::Paths;
use flowplan_topology::{Flow, InterfaceId, PoliceWhen, Tcp, Traffic};

use super::{Sample, assert_every_sample, require};
use crate::support::{figures, flow_ids};

/// Sums are exact but for the solver's tolerance.
const TOLERANCE: f64 = 1e-3;

/// No interface carries more than its capacity, and no queue more than its policer's or its shaper's rate.
pub(super) fn within_limits(
    Sample {
        network, solution, ..
    }: &Sample,
) -> Result<(), String> {
    for (index, result) in solution.interfaces.iter().enumerate() {
        let result = result.as_ref().unwrap();
        let rate = network.service_rate(InterfaceId::new(index));
        let (carried, capacity) = (result.carried_bps, rate.0);
        require(carried <= capacity * (1.0 + 1e-9), || {
            format!("interface {index} carries {carried} of {capacity}")
        })?;
        for (queue, result) in network
            .policy_of(InterfaceId::new(index))
            .queues
            .iter()
            .zip(&result.queues)
        {
            let police = queue
                .police
                .filter(|_| queue.police_when == PoliceWhen::Always);
            let caps = police.into_iter().chain(queue.shape);
            let most = caps.map(|limit| limit.on(rate).0).fold(capacity, f64::min);
            let within = result.carried_bps <= most * (1.0 + TOLERANCE);
            require(within, || {
                format!("interface {index} is policed to {most}: {result:?}")
            })?;
        }
    }
    Ok(())
}

#[test]
fn no_link_or_policer_passes_more_than_its_rate() {
    assert_every_sample(within_limits);
}

#[test]
fn every_queue_sends_what_it_does_not_drop() {
    assert_every_sample(|sample| {
        for interface in sample.solution.interfaces.iter().flatten() {
            for queue in &interface.queues {
                let unexplained = queue.offered_bps * (1.0 - queue.loss) - queue.carried_bps;
                require(unexplained.abs() <= TOLERANCE * queue.offered_bps, || {
                    format!("{queue:?}")
                })?;
            }
            let sum: f64 = interface.queues.iter().map(|queue| queue.carried_bps).sum();
            require(
                (sum - interface.carried_bps).abs() <= TOLERANCE * sum,
                || format!("{interface:?}"),
            )?;
        }
        Ok(())
    });
}

#[test]
fn every_stream_is_delivered_or_counted_as_lost() {
    assert_every_sample(|sample| {
        for (flow, result) in sample.network.flows().iter().zip(&sample.solution.flows) {
            if let (Traffic::Udp(_), Some(sent)) = (flow.traffic, sent(flow, result)) {
                let unexplained = sent * (1.0 - result.loss()) - result.throughput_bps();
                require(unexplained.abs() <= 1e-9 * sent, || {
                    format!("{sent} is sent: {result:?}")
                })?;
            }
        }
        Ok(())
    });
}

/// What a flow puts into the network. For TCP that loses nearly all, the results do not tell.
fn sent(flow: &Flow, result: &FlowResult) -> Option<f64> {
    match flow.traffic {
        Traffic::Udp(stream) => Some(stream.rate.0 * f64::from(flow.count)),
        _ => (result.loss() < 0.999).then(|| result.throughput_bps() / (1.0 - result.loss())),
    }
}

/// What enters and leaves one router.
#[derive(Clone, Debug, Default)]
struct Balance {
    entering: f64,
    leaving: f64,
    /// The most that the results leave unsaid: ACKs that start or end here.
    slack: f64,
}

#[test]
fn what_enters_a_router_leaves_it() {
    assert_every_sample(
        |Sample {
             network,
             solution,
             model,
             ..
         }| {
            let mut routers = vec![Balance::default(); network.nodes().len()];
            for (interface, result) in network
                .interfaces()
                .iter()
                .zip(solution.interfaces.iter().flatten())
            {
                routers[interface.from.index()].leaving += result
                    .queues
                    .iter()
                    .map(|queue| queue.offered_bps)
                    .sum::<f64>();
                routers[interface.to.index()].entering += result.carried_bps;
            }
            for (flow, result) in network.flows().iter().zip(&solution.flows) {
                if !result.reachable() || flow.from == flow.to {
                    continue;
                }
                match sent(flow, result) {
                    Some(sent) => routers[flow.from.index()].entering += sent,
                    None => routers[flow.from.index()].slack = f64::INFINITY,
                }
                routers[flow.to.index()].leaving += result.throughput_bps();
                if let (Traffic::Tcp(tcp), Model::Refined) = (flow.traffic, model) {
                    for end in [flow.from, flow.to] {
                        routers[end.index()].slack +=
                            result.throughput_bps() * Tcp::HEADER.0 / tcp.packet_size.0;
                    }
                }
            }
            routers
                .iter()
                .zip(network.nodes())
                .try_for_each(|(balance, node)| {
                    let allowed = balance.slack + TOLERANCE * balance.entering + 1.0;
                    require(
                        (balance.entering - balance.leaving).abs() <= allowed,
                        || format!("{}: {balance:?}", node.name),
                    )
                })
        },
    );
}

#[test]
fn every_figure_is_possible() {
    assert_every_sample(
        |Sample {
             network, solution, ..
         }| {
            let intact = Scenario::default();
            let routing = Paths::new(network, &intact);
            for (id, result) in flow_ids(network).zip(&solution.flows) {
                let fault = |what: &str| format!("{} {what}: {result:?}", network.flow_name(id));
                let in_range = figures(result)
                    .iter()
                    .all(|figure| figure.1.is_finite() && figure.1 >= 0.0);
                require(in_range && result.loss() <= 1.0, || {
                    fault("is out of range")
                })?;
                let light = routing
                    .of(id)
                    .into_iter()
                    .map(|path| path.propagation(network) * 1e3)
                    .reduce(f64::min);
                let Some(light) = light else {
                    require(
                        result.loss() == 1.0 && result.throughput_bps() == 0.0,
                        || fault("has no path"),
                    )?;
                    continue;
                };
                require(result.delay_ms().is_some() || result.loss() > 0.999, || {
                    fault("has no delay")
                })?;
                let mut delays = [result.delay_ms(), result.delay_p99_ms()]
                    .into_iter()
                    .flatten();
                require(delays.all(|delay| delay >= light * (1.0 - 1e-6)), || {
                    fault("is faster than light")
                })?;
            }
            Ok(())
        },
    );
}
