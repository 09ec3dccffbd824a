//! What a search found.

use flowplan_planning::Sweep;
use flowplan_topology::Network;

use crate::{Objective, Stopped, Tuning};

/// A tuned network, its changes, and the figures before and after.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimization {
    /// The settings that could change.
    pub tuning: Tuning,
    /// What they were changed for.
    pub objective: Objective,
    /// What changed; nothing if no better network was found.
    pub edits: Vec<Edit>,
    /// The network as it was given.
    pub before: Figures,
    /// The tuned network.
    pub after: Figures,
    /// For the utilisation: a [`max_load`](Figures::max_load) that no routing can go below.
    pub lower_bound: Option<f64>,
    /// The goal's seed.
    pub seed: u64,
    /// The moves that were tried.
    pub steps: u64,
    /// Why the search ended.
    pub stopped: Stopped,
}

impl Optimization {
    /// The tuned network.
    pub fn network(&self) -> &Network {
        self.after.sweep.network()
    }
}

/// One changed setting, in the words of a network file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// Whose it is, such as `paris-lyon from paris`, `sr:paris->nice` or `core/video`.
    pub subject: String,
    /// `metric`, `segments`, `weight`, `police` or `buffer`.
    pub setting: &'static str,
    /// What it was.
    pub before: String,
    /// What it is.
    pub after: String,
}

/// How a network fares over all the scenarios.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Figures {
    /// The greatest demand over capacity.
    pub max_load: f64,
    /// The SLAs missed, added up over the scenarios.
    pub sla_violations: u64,
    /// For the SLAs, where none is missed: the factor by which the traffic can grow until one is.
    /// Flows that a failure cuts off are left out, since no setting can help them.
    pub headroom: Option<f64>,
    /// The sweep that gave the first two.
    pub sweep: Sweep,
}

impl Figures {
    pub(crate) fn of(sweep: Sweep, headroom: Option<f64>) -> Self {
        let outcomes = sweep.outcomes().iter();
        Self {
            max_load: outcomes
                .clone()
                .map(|outcome| outcome.max_load)
                .fold(0.0, f64::max),
            sla_violations: outcomes
                .map(|outcome| u64::from(outcome.sla_violations))
                .sum(),
            headroom,
            sweep,
        }
    }

    pub(crate) fn is_worse_than(&self, other: &Self, objective: Objective) -> bool {
        self.sla_violations > other.sla_violations
            || (objective == Objective::Utilization && self.max_load > other.max_load)
            || (other.sweep.converged() && !self.sweep.converged())
    }
}
