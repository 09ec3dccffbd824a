//! Queues whose cap drops traffic that no SLA would miss.

use flowplan_engine::{QueueRef, Solution};
use flowplan_topology::{ClassId, InterfaceId, Network};
use serde::{Deserialize, Serialize};

/// The demand on a policed or shaped queue, in one scenario.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CappedQueue {
    interface: u32,
    queue: u32,
    /// The fixed-rate and offered load routed to it before any loss, in bit/s.
    pub demand_bps: f64,
    /// The rate of its cap, in bit/s.
    pub cap_bps: f64,
}

impl CappedQueue {
    /// The one with the most demand for its cap, of those that take any of these classes.
    pub(crate) fn busiest(
        network: &Network,
        classes: &[ClassId],
        solution: &Solution,
    ) -> Option<Self> {
        let up = (0..)
            .zip(&solution.interfaces)
            .filter_map(|(index, result)| Some((index, result.as_ref()?)));
        let capped = up.flat_map(|(interface, result)| {
            let id = InterfaceId::new(interface as usize);
            let (policy, capacity) = (network.policy_of(id), network.service_rate(id));
            let queues = (0..).zip(policy.queues.iter().zip(&result.queues));
            queues.filter_map(move |(queue, (settings, result))| {
                let cap_bps = settings.cap(capacity)?.0;
                let takes_one = || {
                    classes
                        .iter()
                        .any(|&class| policy.queue_of(class) == queue as usize)
                };
                (result.demand_bps > 0.0 && takes_one()).then_some(Self {
                    interface,
                    queue,
                    demand_bps: result.demand_bps,
                    cap_bps,
                })
            })
        });
        capped.reduce(|busiest, other| {
            if other.load() > busiest.load() {
                other
            } else {
                busiest
            }
        })
    }

    /// Which queue it is.
    pub fn queue(&self) -> QueueRef {
        QueueRef {
            interface: InterfaceId::new(self.interface as usize),
            queue: self.queue,
        }
    }

    /// Its demand over its cap.
    pub fn load(&self) -> f64 {
        self.demand_bps / self.cap_bps
    }

    /// Whether one read from a file points at a queue that exists.
    pub(crate) fn fits(&self, network: &Network) -> bool {
        let QueueRef { interface, queue } = self.queue();
        interface.index() < network.interfaces().len()
            && (queue as usize) < network.policy_of(interface).queues.len()
    }
}
