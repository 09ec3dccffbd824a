//! The result of one solve.

use flowplan_routing::Reach;
use flowplan_topology::metric::Scope;
use flowplan_topology::{FlowId, InterfaceId, Metric};

use crate::Verdict;
use crate::figure::{Figure, Status, Statuses};

/// How every flow and queue fares in one scenario.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Whether every queue's residual fell below the tolerance.
    pub converged: bool,
    /// The passes over the network that it took.
    pub iterations: usize,
    /// The largest relative error that is left in any queue's load, wait or loss.
    pub residual: f64,
    /// The queues whose residual stayed large, worst first.
    pub unsettled: Vec<QueueRef>,
    /// One for each flow, by [`FlowId`].
    pub flows: Vec<FlowResult>,
    /// One for each interface, by [`InterfaceId`]; `None` where it is down.
    pub interfaces: Vec<Option<InterfaceResult>>,
    /// What a reader of these figures should know.
    pub warnings: Vec<Warning>,
}

impl Solution {
    /// Whether every SLA is met. It is [`Verdict::Unchecked`] too where no flow has one, or
    /// it did not converge.
    pub fn verdict(&self) -> Verdict {
        Verdict::of_all(self.flows.iter().map(FlowResult::verdict)).if_converged(self.converged)
    }
}

/// One queue of one interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct QueueRef {
    /// The interface.
    pub interface: InterfaceId,
    /// The queue's position in the interface's policy.
    pub queue: u32,
}

/// How one flow fares. A figure that does not exist for it is `None`, and
/// [`figure`](Self::figure) says why.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FlowResult {
    values: [f64; Metric::COUNT],
    statuses: Statuses,
    pub(crate) bottleneck: Option<QueueRef>,
    pub(crate) reach: Reach,
    pub(crate) verdict: Option<Verdict>,
    /// Its throughput meets its SLA in proportion to a growth below 1.
    pub(crate) sends_too_little: bool,
}

impl FlowResult {
    /// A flow that delivers nothing, until its figures are set.
    #[inline]
    pub(crate) fn new(reach: Reach) -> Self {
        const NOTHING: ([f64; Metric::COUNT], Statuses) = {
            let (mut values, mut statuses) = ([0.0; Metric::COUNT], Statuses::VALUES);
            let mut index = 0;
            while index < Metric::COUNT {
                let (metric, info) = (Metric::ALL[index], Metric::ALL[index].info());
                match (info.scope, info.when_unreachable) {
                    (Scope::All, Some(value)) => values[index] = value,
                    (Scope::All, None) => statuses.set(metric, Status::Unreachable),
                    _ => statuses.set(metric, Status::NotApplicable),
                }
                index += 1;
            }
            (values, statuses)
        };
        Self {
            values: NOTHING.0,
            statuses: NOTHING.1,
            bottleneck: None,
            reach,
            verdict: None,
            sends_too_little: false,
        }
    }

    #[inline]
    pub(crate) fn set(&mut self, metric: Metric, figure: Figure) {
        let (status, value) = figure.split();
        self.statuses.set(metric, status);
        self.values[metric as usize] = value;
    }

    /// One of its figures, or the reason that it has none.
    #[inline]
    pub fn figure(&self, metric: Metric) -> Figure {
        Figure::join(self.statuses.get(metric), self.values[metric as usize])
    }

    /// Whether and how it gets through.
    #[inline]
    pub fn reach(&self) -> Reach {
        self.reach
    }

    /// Whether some path carries it.
    #[inline]
    pub fn reachable(&self) -> bool {
        self.reach.is_reachable()
    }

    /// The wire bits delivered each second, all its streams or connections together.
    #[inline]
    pub fn throughput_bps(&self) -> f64 {
        self.figure(Metric::Throughput).value().unwrap_or(0.0)
    }

    /// The fraction of its packets that are dropped.
    #[inline]
    pub fn loss(&self) -> f64 {
        self.figure(Metric::Loss).value().unwrap_or(1.0)
    }

    /// The mean one-way delay of its delivered packets.
    #[inline]
    pub fn delay_ms(&self) -> Option<f64> {
        self.figure(Metric::Delay).value()
    }

    /// The 99th percentile of the one-way delay. The classic model has none.
    #[inline]
    pub fn delay_p99_ms(&self) -> Option<f64> {
        self.figure(Metric::DelayP99).value()
    }

    /// The mean absolute difference between the delays of consecutive packets of one stream.
    #[inline]
    pub fn jitter_ms(&self) -> Option<f64> {
        self.figure(Metric::Jitter).value()
    }

    /// The fraction of calls refused.
    #[inline]
    pub fn blocking(&self) -> Option<f64> {
        self.figure(Metric::Blocking).value()
    }

    /// The mean size of a transfer over its mean duration.
    #[inline]
    pub fn transfer_rate_bps(&self) -> Option<f64> {
        self.figure(Metric::TransferRate).value()
    }

    /// The mean duration of a transfer.
    #[inline]
    pub fn transfer_duration_s(&self) -> Option<f64> {
        self.figure(Metric::TransferDuration).value()
    }

    /// The mean opinion score of a flow with a codec, from 1 to 4.5.
    #[inline]
    pub fn mos(&self) -> Option<f64> {
        self.figure(Metric::Mos).value()
    }

    /// The queue that holds it back most: the one that loses most of it, else that delays it most.
    #[inline]
    pub fn bottleneck(&self) -> Option<QueueRef> {
        self.bottleneck
    }

    /// What became of its SLA; `None` where it has none.
    #[inline]
    pub fn verdict(&self) -> Option<Verdict> {
        self.verdict
    }

    /// Whether it meets its SLA; `None` where it has none, or one that cannot be checked.
    #[inline]
    pub fn sla_met(&self) -> Option<bool> {
        self.verdict?.is_met()
    }
}

/// The load of one direction of a link.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct InterfaceResult {
    /// The fixed-rate and offered load routed over it before any loss; may exceed its capacity.
    pub demand_bps: f64,
    /// What it sends.
    pub carried_bps: f64,
    /// What it sends, over its capacity.
    pub utilization: f64,
    /// One for each queue of its policy, in the policy's order.
    pub queues: Vec<QueueResult>,
}

/// The state of one queue.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct QueueResult {
    /// The fixed-rate and offered load routed to it before any loss.
    pub demand_bps: f64,
    /// What arrives at it.
    pub offered_bps: f64,
    /// What it sends.
    pub carried_bps: f64,
    /// The fraction of the arriving traffic that it drops.
    pub loss: f64,
    /// The mean wait of a packet before its transmission starts.
    pub wait_ms: f64,
}

/// Something that a reader of the figures should know.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// A stable identifier, such as `heavy-tcp-loss`.
    pub code: &'static str,
    /// The cause and its consequence, in a sentence.
    pub message: String,
    /// The flows that it concerns, in rising order.
    pub flows: Vec<FlowId>,
}
