//! One state of a network, cut down to what fits a page.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use flowplan_engine::{InterfaceResult, TunnelRoute, Verdict};
use flowplan_planning::{Case, LinkFigure};
use flowplan_topology::{BitRate, FlowId, Interface, InterfaceId, Network, Policy};

use super::metrics::ShownFigures;
use super::paths::{Hops, Paths};
use super::{classes, loads};
use crate::bottlenecks::{self, Bottleneck};
use crate::figures::{FlowFigures, NEGLIGIBLE_LOSS, Source};
use crate::record::compact::{Encoded, Members, Rows};
use crate::record::{List, Object, Text};
use crate::solve::Solved;
use crate::summary::{self, rank};
use crate::{phrases, record, remedy};

/// No table is of use to a reader beyond these.
const MAX_WORST_FLOWS: usize = 10_000;
const MAX_BOTTLENECKS: usize = 200;
/// The flows whose paths are drawn before and after a failure.
const MAX_DISPLACED: usize = 10;
/// The figures of an interface whose scenarios a worst case names.
const CAUSES: [LinkFigure; 4] = [
    LinkFigure::Demand,
    LinkFigure::Utilization,
    LinkFigure::Loss,
    LinkFigure::Wait,
];

struct PolicyRow<'a>(&'a Policy);

record!(PolicyRow<'_>, |row| {
    name: row.0.name.as_str(),
    queues: List(row.0.queues.iter().map(|queue| queue.name.as_str())),
});

struct InterfaceRow<'a> {
    settings: &'a Interface,
    /// Under any parent shaper.
    rate: BitRate,
    load: Option<&'a InterfaceResult>,
    /// Demand over the capacity that it has then, which a bundle's failed member lowers.
    share: Option<f64>,
    name: Option<&'a str>,
    causes: Option<Vec<usize>>,
    /// Whether the network has long-lived TCP.
    has_tcp: bool,
}

record!(InterfaceRow<'_>, |row| {
    policy: row.settings.policy.index(),
    capacity_bps: row.rate.0,
    port_bps: Some(row.settings.capacity.0).filter(|&port| port > row.rate.0),
    propagation_ms: row.settings.delay.0 * 1e3,
    demand_bps: row.load.map(|load| load.demand_bps),
    load: row.share,
    interface: row.name,
    utilization: row.load.map(|load| load.utilization),
    max_loss: row.load.map(|load| LinkFigure::Loss.of(load)),
    max_wait_ms: row.load.map(|load| LinkFigure::Wait.of(load)),
    is_filled_by_tcp: row.has_tcp && row.load.is_some_and(|load| remedy::is_filled_by_tcp(load, row.rate)),
    causes: row.causes.clone().map(List),
});

struct QueuesRow<'a>(usize, &'a InterfaceResult);

record!(QueuesRow<'_>, |row| {
    interface: row.0,
    carried_bps: row.1.carried_bps,
    queues: List(row.1.queues.iter().copied().map(Object)),
});

struct LoadsRow<'a>(usize, &'a [loads::Load]);

record!(LoadsRow<'_>, |row| {
    interface: row.0,
    loads: List(row.1.iter().copied().map(Object)),
});

struct ScenarioRow<'a>(usize, Case<'a>);

record!(ScenarioRow<'_>, |row| {
    id: row.0,
    name: Text(row.1),
    down: List(row.1.links_down().into_iter().map(|link| link.index())),
});

struct BottleneckRow<'a>(&'a Bottleneck, String);

record!(BottleneckRow<'_>, |row| {
    name: row.1.as_str(),
    interface: row.0.interface().map(InterfaceId::index),
    load: row.0.load,
    lost_bps: row.0.lost_bps,
    flows: row.0.flows,
    missed: row.0.missed,
    scenario: row.0.scenario.as_deref(),
    worst: List(row.0.worst_flows.iter().map(|flow| flow.index())),
    remedy: row.0.remedy.as_str(),
});

struct Hop(InterfaceId, f64, usize);

record!(Hop, |row| { interface: row.0.index(), share: row.1, queue: row.2 });

struct TunnelHop(InterfaceId, f64);

record!(TunnelHop, |row| { interface: row.0.index(), share: row.1 });

/// The interfaces of a tunnel's listed paths, in order.
struct TunnelHops<'a>(&'a TunnelRoute);

record!(TunnelHops<'_>, |row| {
    hops: {
        let mut hops: Vec<TunnelHop> = Vec::new();
        for (path, share) in &row.0.paths {
            for &interface in path {
                match hops.iter_mut().find(|hop| hop.0 == interface && row.0.paths.len() > 1) {
                    Some(hop) => hop.1 += share,
                    None => hops.push(TunnelHop(interface, *share)),
                }
            }
        }
        List(hops.into_iter().map(Object))
    },
});

struct FlowRow<'a> {
    network: &'a Network,
    id: FlowId,
    figures: FlowFigures,
    missed: Vec<String>,
    detour: Option<&'static str>,
    scenario: Option<usize>,
    before: Hops,
    after: Option<Hops>,
}

impl FlowRow<'_> {
    fn flow(&self) -> &flowplan_topology::Flow {
        &self.network.flows()[self.id.index()]
    }

    fn hops(&self, hops: &[(InterfaceId, f64)]) -> List<Vec<Object<Hop>>> {
        let queue = |interface| {
            self.network
                .policy_of(interface)
                .queue_of(self.flow().class)
        };
        List(
            hops.iter()
                .map(|&(interface, share)| Object(Hop(interface, share, queue(interface))))
                .collect(),
        )
    }
}

record!(FlowRow<'_>, |row| {
    id: row.id.index(),
    name: Text(row.network.flow_name(row.id)),
    from: row.flow().from.index(),
    to: row.flow().to.index(),
    class: row.network.classes()[row.flow().class.index()].name.as_str(),
    type: row.flow().traffic.type_name(),
    verdict: row.figures.verdict.map(Verdict::name),
    missed: List(row.missed.iter().map(String::as_str)),
    demand_bps: row.figures.demand_bps,
    lost_bps: Some(row.figures.lost_bps).filter(|&lost| lost > NEGLIGIBLE_LOSS * row.figures.demand_bps),
    detour: row.detour,
    bottleneck: row.figures.held_at().map(|at| List([at.interface.index(), at.queue as usize])),
    scenario: row.scenario,
    before: row.hops(&row.before),
    after: row.after.as_deref().map(|hops| row.hops(hops)),
});

/// The flows that a view keeps.
struct KeptFlows<'a, S> {
    source: &'a S,
    solved: &'a Solved<'a>,
    paths: &'a Paths,
    ids: BTreeSet<FlowId>,
    rows: Rows,
}

impl<S: Source> KeptFlows<'_, S> {
    /// Keeps these flows while the rows take less than `bytes`, and says whether all are kept.
    fn keep(&mut self, flows: impl IntoIterator<Item = FlowId>, bytes: usize) -> bool {
        for id in flows {
            if self.ids.contains(&id) {
                continue;
            }
            if self.rows.bytes() >= bytes {
                return false;
            }
            self.ids.insert(id);
            let (network, figures) = (self.source.network(), self.source.flow(id));
            let scenario = self.source.worst_scenario(id).map(|worst| worst.0);
            let detour = match scenario {
                Some(_) => (!figures.reachable).then_some("cut off"),
                None => phrases::detour(self.solved.solution.flows[id.index()].reach()),
            };
            let missed = self
                .source
                .misses(id)
                .into_iter()
                .map(phrases::sla_miss)
                .collect();
            let (before, after) = self.paths.of(id, scenario);
            let row = FlowRow {
                network,
                id,
                figures,
                missed,
                detour,
                scenario,
                before,
                after,
            };
            self.rows.push(&(row, ShownFigures(figures.figures)));
        }
        true
    }
}

/// Adds a view's members to `view`, in about `bytes`. Every interface has a row; then come the
/// queues of the busiest, the worst flows, and the flows that load the busiest, while they fit.
pub(super) fn encode(
    view: Members,
    source: &impl Source,
    solved: &Solved,
    bytes: usize,
) -> io::Result<Encoded> {
    let network = source.network();
    let ids = (0..network.interfaces().len()).map(InterfaceId::new);
    let results: Vec<_> = ids
        .clone()
        .map(|interface| source.interface(interface))
        .collect();
    let causes = |interface| {
        CAUSES
            .iter()
            .map(move |&figure| source.cause(interface, figure))
    };
    let shares: BTreeMap<_, _> = source.loads().into_iter().collect();
    let has_tcp = remedy::has_tcp(network);
    let interfaces = Rows::of(ids.clone().map(|interface| InterfaceRow {
        settings: &network.interfaces()[interface.index()],
        rate: network.service_rate(interface),
        load: results[interface.index()].as_deref(),
        share: shares.get(&interface).copied(),
        name: network.interface_name(interface),
        causes: causes(interface).map(|cause| Some(cause?.0)).collect(),
        has_tcp,
    }));
    let classes = classes::rows(source);
    let mut room = bytes
        .saturating_sub(interfaces.bytes() + classes.bytes())
        .max(bytes / 10);

    let mut busiest = source.loads();
    busiest.sort_by_key(|&(_, load)| std::cmp::Reverse(rank(load)));
    let mut queues = Rows::new();
    for (interface, _) in &busiest {
        if let Some(load) = results[interface.index()]
            .as_deref()
            .filter(|_| queues.bytes() < room / 2)
        {
            queues.push(&QueuesRow(interface.index(), load));
        }
    }
    room = room.saturating_sub(queues.bytes());

    let places = bottlenecks::find(source);
    let shown = &places[..places.len().min(MAX_BOTTLENECKS)];
    let held: Vec<_> = shown
        .iter()
        .flat_map(|at| at.worst_flows.iter().copied())
        .collect();
    let worst = summary::worst_flows(source, MAX_WORST_FLOWS);
    let paths = Paths::new(solved, source, &[held.as_slice(), &worst].concat())?;
    let (displaced_count, displaced) = paths.displaced(solved, MAX_DISPLACED);
    let mut tunnels = Rows::new();
    for row in solved
        .tunnels_of(&paths.shown)
        .worst()
        .into_iter()
        .take(super::MAX_ROWS)
    {
        if tunnels.bytes() < room / 8 {
            tunnels.push(&(row, TunnelHops(&row.route)));
        }
    }
    room = room.saturating_sub(tunnels.bytes());
    let mut flows = KeptFlows {
        source,
        solved,
        paths: &paths,
        ids: BTreeSet::new(),
        rows: Rows::new(),
    };
    flows.keep(worst.iter().copied(), room / 3);
    let worst_kept = flows.ids.len();
    flows.keep(displaced.iter().chain(&held).copied(), room / 2);
    let heaviest = loads::heaviest(&paths.shown, solved.solution);
    let mut loads = Rows::new();
    for index in busiest.iter().map(|(interface, _)| interface.index()) {
        let ids = heaviest[index].iter().map(|load| load.flow);
        if loads.bytes() >= room / 4 || !flows.keep(ids, room.saturating_sub(loads.bytes())) {
            break;
        }
        loads.push(&LoadsRow(index, &heaviest[index]));
    }
    if worst.len() == network.flows().len() {
        flows.keep(worst, room.saturating_sub(loads.bytes()));
    }

    let of_flows = flows.ids.iter().map(|&flow| source.worst_scenario(flow));
    let mentioned: BTreeMap<_, _> = ids.flat_map(causes).chain(of_flows).flatten().collect();
    Ok(view
        .with(
            "failed_nodes",
            List(solved.scenario.failed_nodes.iter().map(|node| node.index())),
        )
        .with(
            "policies",
            Rows::of(network.policies().iter().map(PolicyRow)),
        )
        .with("flow_count", network.flows().len())
        .with("worst_kept", worst_kept)
        .with(
            "scenarios",
            Rows::of(
                mentioned
                    .into_iter()
                    .map(|(id, case)| ScenarioRow(id, case)),
            ),
        )
        .with("bottleneck_count", places.len())
        .with(
            "bottlenecks",
            Rows::of(shown.iter().map(|at| BottleneckRow(at, at.name(source)))),
        )
        .with("displaced_count", displaced_count)
        .with("displaced", List(displaced.iter().map(|flow| flow.index())))
        .with("tunnel_count", network.tunnels().len())
        .with("tunnels", tunnels)
        .with("classes", classes)
        .with("interfaces", interfaces)
        .with("queues", queues)
        .with("loads", loads)
        .with("flows", flows.rows)
        .end())
}
