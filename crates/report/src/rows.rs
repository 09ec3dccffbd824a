//! The columns of flow, link and queue rows, which `solve` and `sweep` share.
//!
//! A row is an identity followed by figures, such as `(LinkIdentity, LinkFigures)`.

use flowplan_engine::{InterfaceResult, Metric, QueueRef, QueueResult, Reach, Verdict};
use flowplan_planning::{LinkFigure, QueueFigure};
use flowplan_topology::{Flow, FlowId, Interface, InterfaceId, Network, NodeId};

use crate::figures::{Figures, FlowFigures};
use crate::record;
use crate::record::{List, Object, Record, Text};

/// The name of a router.
#[inline]
pub fn node_name(network: &Network, node: NodeId) -> &str {
    &network.nodes()[node.index()].name
}

/// The name of the link that an interface is a direction of.
#[inline]
pub fn link_name(network: &Network, interface: InterfaceId) -> &str {
    &network.links()[interface.link().index()].name
}

/// The name of a queue.
#[inline]
pub fn queue_name(network: &Network, queue: QueueRef) -> &str {
    &network.policy_of(queue.interface).queues[queue.queue as usize].name
}

/// The word for a [`Reach`] in JSON and CSV.
#[inline]
pub fn reach_name(reach: Reach) -> &'static str {
    match reach {
        Reach::Routed => "routed",
        Reach::FellBack => "fell-back",
        Reach::EndDown => "end-down",
        Reach::Unprotected => "unprotected",
        _ => "cut-off",
    }
}

/// Which flow a row is about.
#[derive(Clone, Copy, Debug)]
pub struct FlowIdentity<'a>(pub &'a Network, pub FlowId);

impl FlowIdentity<'_> {
    #[inline]
    fn flow(&self) -> &Flow {
        &self.0.flows()[self.1.index()]
    }
}

record!(FlowIdentity<'_>, |row| {
    name: Text(row.0.flow_name(row.1)),
    from: node_name(row.0, row.flow().from),
    to: node_name(row.0, row.flow().to),
    class: row.0.classes()[row.flow().class.index()].name.as_str(),
    type: row.flow().traffic.type_name(),
});

record!(Figures, |row| for metric in Metric::ALL => metric.column(), row.value(*metric));

struct Reachable(bool);

record!(Reachable, |row| { reachable: row.0 });

struct SlaMet(Option<bool>);

record!(SlaMet, |row| { sla_met: row.0 });

struct Status(Option<Verdict>, bool, f64);

record!(Status, |row| { sla_verdict: row.0.map(Verdict::name), overloaded: row.1, lost_bps: row.2 });

/// The row of a flow, with the `notes` of one kind of result. New columns go last, so that those
/// of a CSV keep their places.
#[inline]
pub(crate) fn flow_row<N: Record>(flow: FlowFigures, notes: N) -> impl Record + use<N> {
    let sla_met = SlaMet(flow.verdict.and_then(Verdict::is_met));
    let status = Status(flow.verdict, flow.figures.is_overloaded(), flow.lost_bps);
    (
        ((Reachable(flow.reachable), flow.figures), sla_met),
        (notes, status),
    )
}

/// The queue that holds a flow back most.
#[derive(Clone, Copy, Debug)]
pub struct HeldAt<'a>(pub &'a Network, pub Option<QueueRef>);

impl HeldAt<'_> {
    #[inline]
    fn interface(&self) -> Option<&Interface> {
        (self.1).map(|queue| &self.0.interfaces()[queue.interface.index()])
    }
}

record!(HeldAt<'_>, |row| {
    bottleneck_link: row.1.map(|queue| link_name(row.0, queue.interface)),
    bottleneck_from: row.interface().map(|interface| node_name(row.0, interface.from)),
    bottleneck_to: row.interface().map(|interface| node_name(row.0, interface.to)),
    bottleneck_queue: row.1.map(|queue| queue_name(row.0, queue)),
});

/// Which direction of which link a row is about.
#[derive(Clone, Copy, Debug)]
pub struct LinkIdentity<'a>(pub &'a Network, pub InterfaceId);

impl LinkIdentity<'_> {
    fn interface(&self) -> &Interface {
        &self.0.interfaces()[self.1.index()]
    }
}

record!(LinkIdentity<'_>, |row| {
    name: link_name(row.0, row.1),
    from: node_name(row.0, row.interface().from),
    to: node_name(row.0, row.interface().to),
    qos: row.0.policy_of(row.1).name.as_str(),
    capacity_bps: row.interface().capacity.0,
});

/// What the sending router calls one direction of a link.
#[derive(Clone, Copy, Debug)]
pub struct Port<'a>(pub &'a Network, pub InterfaceId);

record!(Port<'_>, |row| { interface: row.0.interface_name(row.1) });

/// The load of one direction of a link.
#[derive(Clone, Copy, Debug)]
pub struct LinkFigures<'a>(pub &'a InterfaceResult);

record!(LinkFigures<'_>, |row| for figure in LinkFigure::ALL => figure.column(), figure.of(row.0));

record!(QueueResult, |row| for figure in QueueFigure::ALL => figure.column(), figure.of(row));

/// The `queues` of a link's JSON row.
#[derive(Clone, Copy, Debug)]
pub struct Queues<'a>(pub LinkIdentity<'a>, pub &'a [QueueResult]);

struct Named<'a>(&'a str);

record!(Named<'_>, |row| { name: row.0 });

record!(Queues<'_>, |row| {
    queues: {
        let LinkIdentity(network, interface) = row.0;
        let queues = network.policy_of(interface).queues.iter().zip(row.1);
        List(queues.map(|(queue, &result)| Object((Named(&queue.name), result))))
    },
});

/// Which queue a row is about.
#[derive(Clone, Copy, Debug)]
pub struct QueueIdentity<'a>(pub &'a Network, pub QueueRef);

record!(QueueIdentity<'_>, |row| {
    link: link_name(row.0, row.1.interface),
    from: node_name(row.0, LinkIdentity(row.0, row.1.interface).interface().from),
    to: node_name(row.0, LinkIdentity(row.0, row.1.interface).interface().to),
    queue: queue_name(row.0, row.1),
});
