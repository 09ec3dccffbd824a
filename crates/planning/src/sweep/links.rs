//! Each interface's and queue's worst figures so far.

use flowplan_engine::InterfaceResult;
use flowplan_topology::{InterfaceId, Network};

use super::peak::{Peak, Score, Worst};
use crate::{LinkFigure, QueueFigure};

type LinkPeaks = [Peak; LinkFigure::ALL.len()];
type QueuePeaks = [Peak; QueueFigure::ALL.len()];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LinkTally {
    pub(crate) interfaces: Vec<LinkPeaks>,
    /// Interface by interface.
    pub(crate) queues: Vec<QueuePeaks>,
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
        Self {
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

    fn peaks(&self) -> impl Iterator<Item = &Peak> {
        self.interfaces
            .iter()
            .flatten()
            .chain(self.queues.iter().flatten())
    }

    pub(crate) fn absorb(&mut self, other: &Self) {
        let ours = self
            .interfaces
            .iter_mut()
            .flatten()
            .chain(self.queues.iter_mut().flatten());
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
        )
    }
}

/// How one direction of a link fares, over the scenarios in which it is up.
#[derive(Clone, Copy, Debug)]
pub struct LinkWorst<'a>(&'a LinkPeaks, &'a [QueuePeaks]);

impl LinkWorst<'_> {
    /// A figure at its greatest.
    pub fn worst(&self, figure: LinkFigure) -> Worst {
        worst(self.0[figure as usize])
    }

    /// Its worst scenario overall: that of its greatest demand, or where it has none (it carries
    /// only long-lived TCP), that of its greatest utilization.
    pub fn scenario(&self) -> usize {
        let demand = self.worst(LinkFigure::Demand);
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
