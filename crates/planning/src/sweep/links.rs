//! Each interface's and queue's worst figures so far.

use flowplan_engine::InterfaceResult;
use flowplan_topology::{InterfaceId, Network};

use super::peak::{Peak, Score, Worst};
use crate::{Case, LinkFigure, QueueFigure};

type LinkPeaks = [Peak; LinkFigure::ALL.len()];
type QueuePeaks = [Peak; QueueFigure::ALL.len()];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LinkTally {
    pub(crate) interfaces: Vec<LinkPeaks>,
    /// Interface by interface.
    pub(crate) queues: Vec<QueuePeaks>,
    /// For each interface, while its bundle lacks a member: the greatest demand that would load
    /// the whole bundle as much. It is empty in a network without bundles.
    pub(crate) degraded: Vec<Peak>,
    /// Where each interface's queues start, and where the last one's end.
    starts: Vec<usize>,
}

impl LinkTally {
    pub(crate) fn new(network: &Network) -> Self {
        let mut starts = vec![0];
        for interface in 0..network.interfaces().len() {
            starts.push(
                starts[interface] + network.policy_of(InterfaceId::new(interface)).queues.len(),
            );
        }
        let has_bundles = network.links().iter().any(|link| link.bundle.is_some());
        Self {
            degraded: vec![Peak::NONE; if has_bundles { starts.len() - 1 } else { 0 }],
            interfaces: vec![[Peak::NONE; LinkFigure::ALL.len()]; starts.len() - 1],
            queues: vec![[Peak::NONE; QueueFigure::ALL.len()]; starts[starts.len() - 1]],
            starts,
        }
    }

    pub(crate) fn add(&mut self, scenario: u32, results: &[Option<InterfaceResult>]) {
        // Adding 0 makes -0 the same as 0, whichever of them comes first.
        let peak = |value: f64| Peak(Score(value + 0.0), scenario);
        for (interface, result) in results.iter().enumerate() {
            let Some(result) = result else { continue };
            for &figure in LinkFigure::ALL {
                self.interfaces[interface][figure as usize].raise(peak(figure.of(result)));
            }
            for (peaks, queue) in self.queues[self.starts[interface]..]
                .iter_mut()
                .zip(&result.queues)
            {
                for &figure in QueueFigure::ALL {
                    peaks[figure as usize].raise(peak(figure.of(queue)));
                }
            }
        }
    }

    pub(crate) fn add_degraded(
        &mut self,
        scenario: u32,
        case: Case,
        results: &[Option<InterfaceResult>],
    ) {
        for (link, share) in case.degraded_links() {
            for interface in link.interfaces().map(InterfaceId::index) {
                if let Some(result) = &results[interface] {
                    self.degraded[interface]
                        .raise(Peak(Score(result.demand_bps / share + 0.0), scenario));
                }
            }
        }
    }

    fn peaks(&self) -> impl Iterator<Item = &Peak> {
        self.interfaces
            .iter()
            .flatten()
            .chain(self.queues.iter().flatten())
            .chain(&self.degraded)
    }

    pub(crate) fn absorb(&mut self, other: &Self) {
        let ours = self
            .interfaces
            .iter_mut()
            .flatten()
            .chain(self.queues.iter_mut().flatten())
            .chain(&mut self.degraded);
        ours.zip(other.peaks())
            .for_each(|(peak, &theirs)| peak.raise(theirs));
    }

    /// Whether a tally read from a file has only scenarios that exist.
    pub(crate) fn fits(&self, scenarios: usize) -> bool {
        self.peaks().all(|peak| (peak.1 as usize) < scenarios)
    }

    pub(crate) fn get(&self, interface: InterfaceId) -> LinkWorst<'_> {
        let index = interface.index();
        LinkWorst(
            &self.interfaces[index],
            &self.queues[self.starts[index]..self.starts[index + 1]],
            self.degraded.get(index).copied().unwrap_or(Peak::NONE),
        )
    }
}

/// How one direction of a link fares, over the scenarios in which it is up.
#[derive(Clone, Copy, Debug)]
pub struct LinkWorst<'a>(&'a LinkPeaks, &'a [QueuePeaks], Peak);

impl LinkWorst<'_> {
    /// A figure at its greatest.
    pub fn worst(&self, figure: LinkFigure) -> Worst {
        worst(self.0[figure as usize])
    }

    /// The least capacity that its demand never exceeds. That is its greatest demand, or more
    /// where a member of its bundle fails.
    pub fn needed_bps(&self) -> Worst {
        let mut needed = self.0[LinkFigure::Demand as usize];
        needed.raise(self.2);
        worst(needed)
    }

    /// Its worst scenario overall: that of its greatest load, or where it has none (it carries
    /// only long-lived TCP), that of its greatest utilization.
    pub fn scenario(&self) -> usize {
        let demand = self.needed_bps();
        let decisive = if demand.value > 0.0 {
            demand
        } else {
            self.worst(LinkFigure::Utilization)
        };
        decisive.scenario
    }

    /// A figure of one of its queues at its greatest.
    ///
    /// # Panics
    /// If the interface's policy has no queue at this position.
    pub fn queue(&self, queue: usize, figure: QueueFigure) -> Worst {
        worst(self.1[queue][figure as usize])
    }
}

fn worst(Peak(Score(value), scenario): Peak) -> Worst {
    let scenario = scenario as usize;
    Worst { value, scenario }
}
