//! The bottleneck of each BBR connection, whose rate is a share of it.

use std::sync::Arc;

use flowplan_queueing::refined::{Bottleneck, Control};
use flowplan_topology::{ClassId, InterfaceId, Network};
use rustc_hash::FxHashMap;

use crate::demand::Demand;
use crate::model::link;
use crate::routes::{SinkRoutes, TcpPath};

/// That of a connection which crosses no link.
pub(crate) const NO_BOTTLENECK: Bottleneck = Bottleneck {
    rate: 1e30,
    connections: 1.0,
    link_loss: 0.0,
    rivals: 0.0,
};

pub(crate) fn is_bbr(path: &TcpPath) -> bool {
    matches!(path.connection.control, Control::Bbr(_))
}

/// Gives each BBR path the queue on it that has least for each of its BBR connections.
pub(crate) fn find_bottlenecks(
    network: &Network,
    demand: &Demand,
    growth: f64,
    sinks: &mut [Arc<SinkRoutes>],
) {
    let queue = |id: InterfaceId, class: ClassId| (id, network.policy_of(id).queue_of(class));
    let mut counts = FxHashMap::<_, f64>::default();
    let with_bbr = sinks.iter().zip(&demand.sinks).filter(|it| it.0.has_bbr);
    for (routes, sink) in with_bbr {
        for path in routes.tcp.iter().filter(|path| is_bbr(path)) {
            for id in routes.tree.interfaces(path.path) {
                *counts.entry(queue(id, sink.class)).or_default() += growth * path.count;
            }
        }
    }
    if counts.is_empty() {
        return;
    }
    let mut rivalled = FxHashMap::<_, f64>::default();
    for (routes, sink) in sinks.iter().zip(&demand.sinks) {
        for path in routes.tcp.iter().filter(|path| !is_bbr(path)) {
            let crossed = || {
                routes
                    .tree
                    .interfaces(path.path)
                    .map(|id| queue(id, sink.class))
            };
            let rtt = 2.0 * path.propagation + path.transmission + path.extra_rtt;
            let windows = growth * path.count * path.connection.max_window * path.connection.packet;
            let most = crossed()
                .map(|own| most_of(network, own))
                .fold(windows / rtt, f64::min);
            crossed().for_each(|own| *rivalled.entry(own).or_default() += most);
        }
    }
    let with_bbr = sinks
        .iter_mut()
        .zip(&demand.sinks)
        .filter(|it| it.0.has_bbr);
    // Routes with BBR are never kept from another scenario, so none is shared.
    for (routes, sink) in with_bbr.filter_map(|(it, sink)| Some((Arc::get_mut(it)?, sink))) {
        for path in routes.tcp.iter_mut().filter(|path| is_bbr(path)) {
            let mut tightest = NO_BOTTLENECK;
            for id in routes.tree.interfaces(path.path) {
                let own = queue(id, sink.class);
                let (rate, connections) =
                    (most_of(network, own) as f32, counts[&own].max(1.0) as f32);
                if rate / connections < tightest.rate / tightest.connections {
                    (tightest.rate, tightest.connections) = (rate, connections);
                }
                let rivals = rivalled.get(&own).map_or(0.0, |&most| most as f32 / rate);
                tightest.rivals = tightest.rivals.max(rivals);
                tightest.link_loss += link(&network.interfaces()[id.index()]).loss as f32;
            }
            path.connection.control = Control::Bbr(tightest);
        }
    }
}

/// The most that a queue can carry.
fn most_of(network: &Network, (id, queue): (InterfaceId, usize)) -> f64 {
    let (rate, queue) = (
        network.service_rate(id),
        &network.policy_of(id).queues[queue],
    );
    let caps = [queue.shape, queue.police].into_iter().flatten();
    caps.map(|cap| cap.on(rate).0).fold(rate.0, f64::min)
}
