//! What to change, what for, and for how long.

use std::time::Duration;

use flowplan_planning::Error;
use flowplan_topology::{Network, printable, suggest};

/// The settings that may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tuning {
    /// The IGP metric of each direction of each link.
    Metrics,
    /// Segment-routing policies, which are added beside the tunnels that there are.
    Segments,
    /// The weights, policers and buffers of the queues in use.
    Queues,
}

impl Tuning {
    /// Every one.
    pub const ALL: &'static [Self] = &[Self::Metrics, Self::Segments, Self::Queues];

    /// Its word on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Metrics => "metrics",
            Self::Segments => "segments",
            Self::Queues => "queues",
        }
    }
}

/// What makes one network better than another, over all the scenarios.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// A lower greatest demand over capacity, with no more SLAs missed than before.
    Utilization,
    /// Fewer SLAs missed, and missed by less; once none is, more room for the traffic to grow.
    Sla,
}

impl Objective {
    /// Every one.
    pub const ALL: &'static [Self] = &[Self::Utilization, Self::Sla];

    /// Its word on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Utilization => "utilization",
            Self::Sla => "sla",
        }
    }
}

/// What [`optimize`](crate::optimize) may do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Goal {
    /// The settings that may change.
    pub tuning: Tuning,
    /// Without one, the SLAs if any flow has one, else the utilisation.
    pub objective: Option<Objective>,
    /// The most metrics, policies or settings of queues that may change.
    pub max_changes: Option<usize>,
    /// The most segments in a list, not counting the tail.
    pub max_segments: usize,
    /// The names of what must not change. For metrics: links, and nodes with their links. For
    /// segments: head ends and classes. For queues: policies, queues, `policy/queue`, and the words
    /// `weights`, `policers` and `buffers`.
    pub frozen: Vec<String>,
    /// Picks the sequence of moves.
    pub seed: u64,
    /// The most moves to try.
    pub steps: Option<u64>,
    /// How long to search; the sweeps that verify the result come on top. With neither this nor
    /// `steps`, [`DEFAULT_TIME_LIMIT`](Self::DEFAULT_TIME_LIMIT).
    pub time_limit: Option<Duration>,
}

impl Goal {
    /// How long a search without any limit lasts.
    pub const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(30);

    /// Any number of changes to these settings, in lists of up to two segments.
    pub fn new(tuning: Tuning) -> Self {
        Self {
            tuning,
            objective: None,
            max_changes: None,
            max_segments: 2,
            frozen: Vec::new(),
            seed: 1,
            steps: None,
            time_limit: None,
        }
    }

    pub(crate) fn objective_for(&self, network: &Network) -> Result<Objective, Error> {
        let has_slas = network
            .flow_ids()
            .any(|flow| network.flow_sla(flow).is_some());
        let usual = if has_slas || self.tuning == Tuning::Queues {
            Objective::Sla
        } else {
            Objective::Utilization
        };
        let fault = match self.objective.unwrap_or(usual) {
            Objective::Sla if !has_slas => {
                "no flow has an SLA, so there is none to meet; add `sla` to the network"
            }
            Objective::Utilization if self.tuning == Tuning::Queues => {
                "queues do not move traffic, so they cannot lower the utilization; choose the objective `sla`"
            }
            Objective::Utilization if network.flows().iter().all(|flow| flow.demand().0 == 0.0) => {
                "no flow offers a load, so the utilization is 0; long-lived TCP is not counted, since it fills whatever it is given"
            }
            objective => return Ok(objective),
        };
        Err(Error::Invalid(fault.into()))
    }

    pub(crate) fn freezes(&self, name: &str) -> bool {
        self.frozen.iter().any(|frozen| frozen == name)
    }

    /// The error for a frozen name that is none of the `known` ones, which are of these `kinds`.
    pub(crate) fn check_frozen<'a>(
        &self,
        kinds: &str,
        known: impl Iterator<Item = &'a str> + Clone,
    ) -> Result<(), Error> {
        let Some(name) = self
            .frozen
            .iter()
            .find(|name| !known.clone().any(|known| known == *name))
        else {
            return Ok(());
        };
        let hint = suggest(name, known).map_or_else(String::new, |nearest| {
            format!("; did you mean `{nearest}`?")
        });
        Err(Error::Invalid(format!(
            "cannot freeze `{}`, which is no {kinds}{hint}",
            printable(name)
        )))
    }
}
