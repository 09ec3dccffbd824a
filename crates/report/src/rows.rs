//! The columns of flow, link and queue rows, which `solve` and `sweep` share.
//!
//! A row is an identity followed by figures, such as `(FlowIdentity, FlowFigures)`.

use flowplan_engine::{FlowResult, InterfaceResult, QueueRef, QueueResult, Reach};
use flowplan_topology::{Flow, FlowId, Interface, InterfaceId, Network, NodeId};

use crate::record;
use crate::record::{List, Object, Text};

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

/// A flow's figures: those of one solve, or each at its worst. See [`FlowResult`] for each.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FlowFigures {
    /// Whether some path carries it.
    pub reachable: bool,
    /// Wire bits delivered.
    pub throughput_bps: f64,
    /// The fraction of packets dropped.
    pub loss: f64,
    /// The mean one-way delay.
    pub delay_ms: Option<f64>,
    /// The 99th percentile of the one-way delay.
    pub delay_p99_ms: Option<f64>,
    /// The mean delay difference of consecutive packets.
    pub jitter_ms: Option<f64>,
    /// The fraction of calls refused.
    pub blocking: Option<f64>,
    /// The mean opinion score.
    pub mos: Option<f64>,
    /// A transfer's mean size over its mean duration.
    pub transfer_rate_bps: Option<f64>,
    /// A transfer's mean duration.
    pub transfer_duration_s: Option<f64>,
    /// Whether it meets its SLA.
    pub sla_met: Option<bool>,
}

impl From<&FlowResult> for FlowFigures {
    #[inline]
    fn from(result: &FlowResult) -> Self {
        Self {
            reachable: result.reachable(),
            throughput_bps: result.throughput_bps(),
            loss: result.loss(),
            delay_ms: result.delay_ms(),
            delay_p99_ms: result.delay_p99_ms(),
            jitter_ms: result.jitter_ms(),
            blocking: result.blocking(),
            mos: result.mos(),
            transfer_rate_bps: result.transfer_rate_bps(),
            transfer_duration_s: result.transfer_duration_s(),
            sla_met: result.sla_met(),
        }
    }
}

record!(FlowFigures, |row| {
    reachable: row.reachable,
    throughput_bps: row.throughput_bps,
    loss: row.loss,
    delay_ms: row.delay_ms,
    delay_p99_ms: row.delay_p99_ms,
    jitter_ms: row.jitter_ms,
    blocking: row.blocking,
    mos: row.mos,
    transfer_rate_bps: row.transfer_rate_bps,
    transfer_duration_s: row.transfer_duration_s,
    sla_met: row.sla_met,
});

/// The queue that holds a flow back most.
#[derive(Clone, Copy, Debug)]
pub struct Bottleneck<'a>(pub &'a Network, pub Option<QueueRef>);

impl Bottleneck<'_> {
    #[inline]
    fn interface(&self) -> Option<&Interface> {
        (self.1).map(|queue| &self.0.interfaces()[queue.interface.index()])
    }
}

record!(Bottleneck<'_>, |row| {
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

/// The load of one direction of a link.
#[derive(Clone, Copy, Debug)]
pub struct LinkFigures<'a>(pub &'a InterfaceResult);

impl LinkFigures<'_> {
    /// The loss of the queue that loses most.
    pub fn max_loss(&self) -> f64 {
        self.greatest(|queue| queue.loss)
    }

    /// The mean wait of the slowest queue.
    pub fn max_wait_ms(&self) -> f64 {
        self.greatest(|queue| queue.wait_ms)
    }

    /// Over the queues that have traffic: an idle queue's figures are those of no packet.
    fn greatest(&self, figure: fn(&QueueResult) -> f64) -> f64 {
        let busy = self.0.queues.iter().filter(|queue| queue.offered_bps > 0.0);
        busy.map(figure).fold(0.0, f64::max)
    }
}

record!(LinkFigures<'_>, |row| {
    demand_bps: row.0.demand_bps,
    carried_bps: row.0.carried_bps,
    utilization: row.0.utilization,
    max_loss: row.max_loss(),
    max_wait_ms: row.max_wait_ms(),
});

record!(QueueResult, |row| {
    offered_bps: row.offered_bps,
    carried_bps: row.carried_bps,
    loss: row.loss,
    wait_ms: row.wait_ms,
});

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
