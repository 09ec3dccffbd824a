//! Where flows suffer: they are grouped by their bottleneck, and the groups ranked by traffic lost.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use flowplan_engine::is_overload;
use flowplan_planning::LinkFigure;
use flowplan_topology::{FlowId, Interface, InterfaceId, Network, Traffic};

use crate::figures::{FlowFigures, NEGLIGIBLE_LOSS, Source};
use crate::record::{List, Text};
use crate::rows::{link_name, node_name};
use crate::summary::rank;
use crate::table::Column::{Left, Right};
use crate::table::Table;
use crate::units::{ABSENT, count, counted, optional, percent, rate};
use crate::{phrases, record, remedy};

/// A flow that loses this share of its demand suffers, whatever its SLA allows.
pub(crate) const HEAVY_LOSS: f64 = 0.01;
/// The flows that a group names.
const WORST_FLOWS: usize = 8;

/// What holds a group of flows back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    /// They are unreachable.
    NoPath,
    Interface(InterfaceId),
    /// They miss an SLA, and cross no queue that could be blamed.
    NoQueue,
}

/// The flows that suffer at one place.
#[derive(Clone, Debug)]
pub(crate) struct Bottleneck {
    pub place: Place,
    /// The interface's demand over its capacity.
    pub load: Option<f64>,
    pub flows: usize,
    pub missed: usize,
    /// Of several scenarios, in the one that loses most.
    pub lost_bps: f64,
    /// That scenario.
    pub scenario: Option<String>,
    /// Those that lose most.
    pub worst_flows: Vec<FlowId>,
    pub remedy: String,
}

/// Every place at which flows suffer, and every overloaded interface, the worst first.
pub(crate) fn find(source: &impl Source) -> Vec<Bottleneck> {
    let loads: BTreeMap<_, _> = source.loads().into_iter().collect();
    let overloaded = loads.iter().filter(|&(_, &load)| is_overload(load));
    let mut groups: BTreeMap<Place, Vec<FlowId>> = overloaded
        .map(|(&interface, _)| (Place::Interface(interface), Vec::new()))
        .collect();
    let mut has_tcp = vec![false; source.network().classes().len()];
    for (id, spec) in source.network().flow_ids().zip(source.network().flows()) {
        has_tcp[spec.class.index()] |= matches!(spec.traffic, Traffic::Tcp(_));
        let flow = source.flow(id);
        let interface = flow.bottleneck.map(|queue| queue.interface);
        let suffers = !flow.reachable
            || flow.misses_sla()
            || flow.figures.is_overloaded()
            || flow.lost_bps > HEAVY_LOSS * flow.demand_bps
            || (flow.lost_bps > NEGLIGIBLE_LOSS * flow.demand_bps
                && interface
                    .and_then(|at| loads.get(&at))
                    .is_some_and(|&load| is_overload(load)));
        let place = match interface {
            _ if !suffers => continue,
            _ if !flow.reachable => Place::NoPath,
            Some(interface) => Place::Interface(interface),
            None => Place::NoQueue,
        };
        groups.entry(place).or_default().push(id);
    }
    let describe = |(place, flows): (Place, Vec<FlowId>)| {
        let load = match place {
            Place::Interface(interface) => loads.get(&interface).copied(),
            Place::NoPath | Place::NoQueue => None,
        };
        Bottleneck::new(source, place, load, &flows, &has_tcp)
    };
    let mut all: Vec<_> = groups.into_iter().map(describe).collect();
    all.sort_by_key(|at| {
        Reverse((
            rank(at.lost_bps),
            at.missed,
            at.flows > 0,
            at.load.map(rank),
        ))
    });
    all
}

/// The order of flows within a group.
fn harm(flow: &FlowFigures) -> (u32, bool) {
    (rank(flow.lost_bps), flow.misses_sla())
}

impl Bottleneck {
    fn new(
        source: &impl Source,
        place: Place,
        load: Option<f64>,
        flows: &[FlowId],
        has_tcp: &[bool],
    ) -> Self {
        let (mut lost_in, mut missed) = (BTreeMap::new(), 0);
        for &id in flows {
            let (flow, scenario) = (source.flow(id), source.worst_scenario(id));
            lost_in
                .entry(scenario.map(|worst| worst.0))
                .or_insert((0.0, scenario))
                .0 += flow.lost_bps;
            missed += usize::from(flow.misses_sla());
        }
        let worst = lost_in
            .into_values()
            .rev()
            .max_by(|one, other| f64::total_cmp(&one.0, &other.0));
        // A flow counts only where it fares worst, but demand beyond a capacity is lost all the same.
        let excess = match place {
            Place::Interface(interface) if worst.is_none() || !source.is_one_scenario() => Some((
                source.excess_bps(interface),
                source.cause(interface, LinkFigure::Demand),
            )),
            _ => None,
        };
        let (lost_bps, scenario) = match (worst, excess) {
            (Some(worst), Some(excess)) if rank(excess.0) > rank(worst.0) => excess,
            _ => worst.or(excess).unwrap_or_default(),
        };
        // A flow that misses its SLA says most about what to mend.
        let telling = flows.iter().copied().max_by_key(|&id| {
            let flow = source.flow(id);
            (flow.misses_sla(), harm(&flow), Reverse(id))
        });
        Self {
            place,
            load,
            flows: flows.len(),
            missed,
            lost_bps,
            scenario: scenario.map(|(_, case)| case.to_string()),
            worst_flows: crate::summary::greatest(flows.iter().copied(), WORST_FLOWS, |&id| {
                harm(&source.flow(id))
            }),
            remedy: remedy::of(source, place, telling, has_tcp),
        }
    }

    pub fn interface(&self) -> Option<InterfaceId> {
        match self.place {
            Place::Interface(interface) => Some(interface),
            Place::NoPath | Place::NoQueue => None,
        }
    }

    /// The interface by its ends, and by its link among parallel ones; or why there is none.
    pub fn name(&self, source: &impl Source) -> String {
        match self.place {
            Place::Interface(interface) => {
                let network = source.network();
                let ends = |one: &Interface| (one.from, one.to);
                let own = ends(&network.interfaces()[interface.index()]);
                let direction = phrases::direction(network, interface);
                match network
                    .interfaces()
                    .iter()
                    .filter(|one| ends(one) == own)
                    .count()
                {
                    1 => direction,
                    _ => format!("{direction} ({})", link_name(network, interface)),
                }
            }
            Place::NoPath => "no path".to_owned(),
            Place::NoQueue => "no queue".to_owned(),
        }
    }
}

/// Where the worst of them is, how bad it is, and what would mend it.
pub(crate) fn findings(source: &impl Source, all: &[Bottleneck]) -> Vec<String> {
    let mut places = all.iter().filter_map(|at| Some((at, at.interface()?)));
    let Some((worst, interface)) = places.next() else {
        return Vec::new();
    };
    let network = source.network();
    let title = match places.count() {
        0 => "Bottleneck".to_owned(),
        others => format!("Worst of {} bottlenecks", count(others + 1)),
    };
    let when = worst
        .scenario
        .as_ref()
        .map(|scenario| format!(", in scenario {scenario}"));
    let whole = phrases::capacity(network, interface);
    let demand = source.interface(interface).map(|load| load.demand_bps);
    let capacity = match source.needed_bps(interface) > demand {
        true => format!("what its {whole} leave without a member"),
        false => format!("its {whole}"),
    };
    let held =
        (worst.flows > 0).then(|| format!("; it holds back {}", counted(worst.flows, "flow")));
    let place = format!(
        "{title}: {} (link {}), offered {} of {capacity}{}{}",
        phrases::direction(network, interface),
        link_name(network, interface),
        optional(worst.load, percent),
        held.unwrap_or_default(),
        when.unwrap_or_default(),
    );
    vec![place, format!("Remedy: {}", worst.remedy)]
}

/// The first few of them, for a terminal.
pub(crate) fn table(source: &impl Source, shown: &[Bottleneck]) -> Table {
    let figures = ["load", "lost", "flows", "SLAs missed"].map(Right);
    let columns = [Left("bottleneck")].into_iter().chain(figures);
    let mut table = Table::new(columns.chain(["worst scenario", "remedy"].map(Left)));
    for at in shown {
        // Without flows, it is an overloaded interface whose flows are counted where they fare worse.
        let if_any = |figure: String| {
            if at.flows > 0 {
                figure
            } else {
                ABSENT.to_owned()
            }
        };
        table.row([
            at.name(source),
            optional(at.load, percent),
            rate(at.lost_bps),
            if_any(count(at.flows)),
            if at.missed > 0 {
                count(at.missed)
            } else {
                ABSENT.to_owned()
            },
            at.scenario.clone().unwrap_or_default(),
            at.remedy.clone(),
        ]);
    }
    table.without_empty_columns()
}

pub(crate) struct BottleneckRow<'a>(pub &'a Network, pub &'a Bottleneck);

record!(BottleneckRow<'_>, |row| {
    link: row.1.interface().map(|at| link_name(row.0, at)),
    from: row.1.interface().map(|at| node_name(row.0, row.0.interfaces()[at.index()].from)),
    to: row.1.interface().map(|at| node_name(row.0, row.0.interfaces()[at.index()].to)),
    load: row.1.load,
    lost_bps: row.1.lost_bps,
    flows: row.1.flows,
    slas_missed: row.1.missed,
    scenario: row.1.scenario.as_deref(),
    worst_flows: List(row.1.worst_flows.iter().map(|&flow| Text(row.0.flow_name(flow)))),
    remedy: row.1.remedy.as_str(),
});
