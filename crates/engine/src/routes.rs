//! The routes of every sink in one scenario.

use std::sync::Arc;

use flowplan_queueing::refined::{Connection, Control};
use flowplan_routing::{Forwarding, PathTree, RouteGraph, Router, ShortestPaths};
use flowplan_topology::{Algorithm, Network, Tcp, Traffic};
use rayon::prelude::*;

use crate::bbr;
use crate::demand::{Demand, Peer, Sink};

/// A flow of many connections may have a path for each, up to this many.
const MAX_PATHS_OF_BUNDLE: usize = 1024;

const TASKS: usize = 64;
const MIN_TASK: usize = 64;

/// The routes of one sink.
#[derive(Debug)]
pub(crate) struct SinkRoutes {
    pub(crate) graph: RouteGraph,
    pub(crate) tree: PathTree,
    /// The paths of its senders, sender by sender.
    pub(crate) tcp: Vec<TcpPath>,
    /// Whether some are of BBR, and so depend on the routes of other sinks.
    pub(crate) has_bbr: bool,
}

/// The connections of one TCP flow that take one path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TcpPath {
    /// Its number in the sink's tree.
    pub(crate) path: u32,
    /// Its flow's position among the sink's senders.
    pub(crate) sender: u32,
    /// How many, before growth; ECMP can make it a fraction.
    pub(crate) count: f64,
    pub(crate) connection: Connection,
    pub(crate) propagation: f64,
    pub(crate) transmission: f64,
    pub(crate) extra_rtt: f64,
}

/// The routes of all sinks. Those that a failure leaves alone are shared with the intact network.
#[derive(Debug)]
pub(crate) struct Routes {
    pub(crate) graph: Forwarding,
    pub(crate) sinks: Vec<Arc<SinkRoutes>>,
}

impl Routes {
    /// Routes every sink, or takes its routes from `kept`. `before` has the intact network's paths to
    /// each router, or is empty.
    pub(crate) fn new(
        network: &Network,
        demand: &Demand,
        (graph, growth): (Forwarding, f64),
        before: &[ShortestPaths],
        kept: impl Fn(usize) -> Option<Arc<SinkRoutes>> + Sync,
    ) -> Self {
        let task = (demand.sinks.len() / TASKS).max(MIN_TASK);
        let mut sinks: Vec<(u32, Arc<SinkRoutes>)> = (demand.by_destination.par_chunks(task))
            .flat_map_iter(|indices| {
                let (mut router, kept) = (Router::new(graph.known_topology()), &kept);
                let forwarding = &graph;
                indices.iter().map(move |&index| {
                    let sink = &demand.sinks[index as usize];
                    let mut route = || {
                        if !forwarding.is_plain() {
                            let steered = forwarding.steer(
                                network,
                                sink.destination,
                                sink.class,
                                &sink.entries,
                            );
                            return SinkRoutes::new(network, sink, steered);
                        }
                        if let Some(before) = before.get(sink.destination.index()) {
                            router.repair(sink.destination, before);
                        }
                        SinkRoutes::new(
                            network,
                            sink,
                            router.route(sink.destination, &sink.entries),
                        )
                    };
                    (
                        index,
                        kept(index as usize)
                            .filter(|routes| !routes.has_bbr)
                            .unwrap_or_else(|| Arc::new(route())),
                    )
                })
            })
            .collect();
        sinks.sort_unstable_by_key(|&(index, _)| index);
        let mut sinks: Vec<_> = sinks.into_iter().map(|(_, routes)| routes).collect();
        bbr::find_bottlenecks(network, demand, growth, &mut sinks);
        Self { sinks, graph }
    }
}

impl SinkRoutes {
    fn new(network: &Network, sink: &Sink, graph: RouteGraph) -> Self {
        if sink.senders.is_empty() {
            return Self {
                graph,
                tree: PathTree::default(),
                tcp: Vec::new(),
                has_bbr: false,
            };
        }
        let limited = |sender: &Peer| {
            let count = network.flows()[sender.flow.index()].count as usize;
            let limit = count.clamp(PathTree::MAX_PATHS, MAX_PATHS_OF_BUNDLE);
            (sender.entry as usize, limit)
        };
        let entries: Vec<(usize, usize)> = sink.senders.iter().map(limited).collect();
        let tree = PathTree::with_limits(&graph, &entries);
        let mut sums = Vec::new();
        tree.pull(&mut sums, |id| {
            let interface = &network.interfaces()[id.index()];
            [interface.delay.0, 1.0 / interface.capacity.0]
        });
        let mut paths = Vec::with_capacity(
            (0..entries.len())
                .map(|sender| tree.paths(sender).len())
                .sum(),
        );
        for (sender, peer) in sink.senders.iter().enumerate() {
            let flow = &network.flows()[peer.flow.index()];
            let Traffic::Tcp(tcp) = flow.traffic else {
                continue;
            };
            let connection = connection(&tcp);
            paths.extend(tree.paths(sender).iter().map(|end| {
                let [propagation, per_bit] = sums[end.path as usize];
                TcpPath {
                    path: end.path,
                    sender: sender as u32,
                    count: f64::from(flow.count) * end.share,
                    connection,
                    propagation,
                    transmission: per_bit * connection.packet,
                    extra_rtt: tcp.extra_rtt.0,
                }
            }));
        }
        Self {
            graph,
            tree: tree.without_entries(),
            has_bbr: paths.iter().any(bbr::is_bbr),
            tcp: paths,
        }
    }
}

fn connection(tcp: &Tcp) -> Connection {
    Connection {
        packet: tcp.packet_size.bits(),
        max_window: tcp.max_window.0 / (tcp.packet_size.0 - Tcp::HEADER.0),
        control: match Algorithm::from(tcp.congestion_control) {
            Algorithm::Cubic => Control::Cubic,
            Algorithm::Bbr => Control::Bbr(bbr::NO_BOTTLENECK),
            Algorithm::Reno => Control::Reno,
        },
    }
}
