//! The columns that a sweep adds to those of a solve.

use flowplan_engine::{Metric, QueueRef};
use flowplan_planning::{
    Case, Element, FlowWorst, Headroom, LinkFigure, Outcome, QueueFigure, Sweep, SweepWarning,
};
use flowplan_topology::{FlowId, Interface, InterfaceId, Network};

use crate::figures::limited_metrics;
use crate::record;
use crate::record::{List, Object, Text};
use crate::rows::{link_name, node_name, queue_name};

fn ends(network: &Network, interface: Option<InterfaceId>) -> Option<&Interface> {
    interface.map(|interface| &network.interfaces()[interface.index()])
}

/// Which scenario a row is about.
pub(super) struct ScenarioIdentity<'a>(pub &'a Network, pub Case<'a>);

impl<'a> ScenarioIdentity<'a> {
    fn failed(&self, is_kind: fn(&Element) -> bool) -> impl Iterator<Item = &'a str> {
        let case = self.1;
        case.failed()
            .filter(is_kind)
            .map(move |element| case.name_of(element))
    }
}

record!(ScenarioIdentity<'_>, |row| {
    name: Text(row.1),
    failed_links: List(row.1.links_down().into_iter().map(|link| row.0.links()[link.index()].name.as_str())),
    failed_nodes: List(row.failed(|element| matches!(element, Element::Node(_)))),
    failed_srlgs: List(row.failed(|element| matches!(element, Element::Srlg(_)))),
    growth: row.1.growth(),
});

/// What only some studies have: a time, and bundles that lack a member.
pub(super) struct ScenarioExtras<'a>(pub ScenarioIdentity<'a>);

record!(ScenarioExtras<'_>, |row| {
    time: row.0.1.time_name(),
    failed_members: List(row.0.failed(|element| matches!(element, Element::Member(_)))),
});

pub(super) struct ScenarioFigures<'a>(pub &'a Network, pub &'a Outcome);

record!(ScenarioFigures<'_>, |row| {
    converged: row.1.converged,
    max_utilization: row.1.max_utilization,
    max_load: row.1.max_load,
    busiest_link: row.1.busiest().map(|interface| link_name(row.0, interface)),
    busiest_from: ends(row.0, row.1.busiest()).map(|ends| node_name(row.0, ends.from)),
    busiest_to: ends(row.0, row.1.busiest()).map(|ends| node_name(row.0, ends.to)),
    unreachable_flows: row.1.unreachable_flows as usize,
    end_down_flows: row.1.end_down_flows as usize,
    sla_violations: row.1.sla_violations as usize,
    lost_bps: row.1.lost_bps,
});

pub(super) struct FastReroute<'a>(pub &'a Sweep, pub usize);

record!(FastReroute<'_>, |row| {
    fast_reroute: row.0.case(row.1).is_fast_reroute(),
    unprotected_flows: row.0.unprotected_flows(row.1) as usize,
});

/// The headroom under one failure.
#[derive(Clone, Copy)]
pub(super) struct HeadroomRow<'a>(pub &'a Network, pub Case<'a>, pub &'a Headroom);

record!(HeadroomRow<'_>, |row| {
    scenario: Text(row.1),
    growth: row.2.growth,
    converged: row.2.converged,
    flow: row.2.sla().map(|(flow, _)| Text(row.0.flow_name(flow))),
    term: row.2.sla().map(|(_, term)| term.name()),
    link: row.2.interface().map(|interface| link_name(row.0, interface)),
    from: ends(row.0, row.2.interface()).map(|ends| node_name(row.0, ends.from)),
    to: ends(row.0, row.2.interface()).map(|ends| node_name(row.0, ends.to)),
    policed_queue: row.2.capped_queue().map(|at| row.0.policy_of(at.interface).queues[at.queue as usize].name.as_str()),
});

pub(super) struct WarningRow<'a>(pub &'a Sweep, pub &'a SweepWarning);

record!(WarningRow<'_>, |row| {
    code: row.1.code.as_str(),
    message: row.1.message.as_str(),
    scenario: Text(row.0.case(row.1.scenario)),
    scenarios: row.1.scenarios,
    first_flow: row.1.first_flow().map(|flow| Text(row.0.network().flow_name(flow))),
});

/// In which scenarios a flow suffers.
pub(super) struct FlowCauses<'a>(pub &'a Sweep, pub FlowId);

record!(FlowCauses<'_>, |row| {
    sla_missed: List(row.0.flow(row.1).missed_terms().map(|term| term.name())),
    scenario: Text(row.0.case(row.0.flow(row.1).scenario())),
    sla_missed_scenarios: row.0.flow(row.1).sla_missed_scenarios(),
    cut_off_scenarios: row.0.flow(row.1).cut_off_scenarios(),
    end_down_scenarios: row.0.flow(row.1).end_down_scenarios(),
});

/// The scenario behind each of a flow's worst figures.
pub(super) struct FigureCauses<'a>(pub &'a Sweep, pub FlowId);

record!(FigureCauses<'_>, |row| for metric in limited_metrics() => metric.info().scenario_column,
    row.0.flow(row.1).worst(metric).map(|worst| Text(row.0.case(worst.scenario))));

/// The figures that one cut hides, over the scenarios that leave the flow a path.
pub(crate) struct Connected<'a>(pub FlowWorst<'a>);

record!(Connected<'_>, |row| {
    connected_throughput_bps: row.0.connected().value(Metric::Throughput),
    connected_loss: row.0.connected().value(Metric::Loss),
});

/// An interface's worst figures, and the scenarios behind them.
#[derive(Clone, Copy)]
pub(super) struct LinkWorsts<'a>(pub &'a Sweep, pub InterfaceId);

impl LinkWorsts<'_> {
    fn value(&self, figure: LinkFigure) -> f64 {
        self.0.link(self.1).worst(figure).value
    }

    fn cause(&self, figure: LinkFigure) -> Text<Case<'_>> {
        Text(self.0.case(self.0.link(self.1).worst(figure).scenario))
    }
}

record!(LinkWorsts<'_>, |row| {
    demand_bps: row.value(LinkFigure::Demand),
    carried_bps: row.value(LinkFigure::Carried),
    utilization: row.value(LinkFigure::Utilization),
    load: row.0.load(row.1).value,
    max_loss: row.value(LinkFigure::Loss),
    max_wait_ms: row.value(LinkFigure::Wait),
    scenario: Text(row.0.case(row.0.link(row.1).scenario())),
    demand_scenario: row.cause(LinkFigure::Demand),
    utilization_scenario: row.cause(LinkFigure::Utilization),
    max_loss_scenario: row.cause(LinkFigure::Loss),
    max_wait_scenario: row.cause(LinkFigure::Wait),
});

/// A queue's worst figures, and the scenarios behind them.
pub(super) struct QueueWorsts<'a>(pub &'a Sweep, pub QueueRef);

impl<'a> QueueWorsts<'a> {
    /// Those of each queue of an interface.
    pub(super) fn of(sweep: &'a Sweep, interface: InterfaceId) -> impl Iterator<Item = Self> {
        let queues = (0..).take(sweep.network().policy_of(interface).queues.len());
        queues.map(move |queue| Self(sweep, QueueRef { interface, queue }))
    }

    fn worst(&self, figure: QueueFigure) -> flowplan_planning::Worst {
        self.0
            .link(self.1.interface)
            .queue(self.1.queue as usize, figure)
    }

    fn cause(&self, figure: QueueFigure) -> Text<Case<'_>> {
        Text(self.0.case(self.worst(figure).scenario))
    }
}

record!(QueueWorsts<'_>, |row| {
    offered_bps: row.worst(QueueFigure::Offered).value,
    carried_bps: row.worst(QueueFigure::Carried).value,
    loss: row.worst(QueueFigure::Loss).value,
    wait_ms: row.worst(QueueFigure::Wait).value,
    offered_scenario: row.cause(QueueFigure::Offered),
    carried_scenario: row.cause(QueueFigure::Carried),
    loss_scenario: row.cause(QueueFigure::Loss),
    wait_scenario: row.cause(QueueFigure::Wait),
});

struct QueueName<'a>(&'a Network, QueueRef);

record!(QueueName<'_>, |row| { name: queue_name(row.0, row.1) });

/// The `queues` of a link's JSON row.
pub(super) struct QueueList<'a>(pub &'a Sweep, pub InterfaceId);

record!(QueueList<'_>, |row| {
    queues: {
        let queues = QueueWorsts::of(row.0, row.1);
        List(queues.map(|queue| Object((QueueName(row.0.network(), queue.1), queue))))
    },
});
