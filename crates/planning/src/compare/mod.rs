//! Several networks, or one under several policies, side by side.

mod change;
mod severity;

use std::collections::HashMap;

use flowplan_engine::{Figure, Metric, Verdict};
use flowplan_topology::{FlowId, Network, NodeId};

pub use self::change::Change;
use self::severity::Harm;
use crate::progress::Muted;
use crate::sweep::{falling, sweep_as};
use crate::{Error, Progress, Scenarios, Study, Sweep};

/// Sweeps each named network with the same study, and sets the others against the first.
///
/// A flow is the same on two sides if it has the same name and the same ends.
pub fn compare(
    networks: &[(String, Network)],
    study: &Study,
    progress: &dyn Progress,
) -> Result<Comparison, Error> {
    if networks.len() < 2 {
        return Err(Error::Invalid(
            "a comparison needs two sides or more".to_owned(),
        ));
    }
    // A side that is too large is refused before any other is solved.
    for (_, network) in networks {
        Scenarios::new(network, study)?;
    }
    let mut without_failures = study.clone();
    without_failures.failures.clear();
    let mut sides: Vec<Side> = Vec::new();
    for (name, network) in networks {
        let sweep = sweep_as(&format!("Solving {name}"), network, study, progress)?;
        let has_failures = !study.failures.is_empty();
        let intact =
            has_failures.then(|| sweep_as(name, network, &without_failures, &Muted(progress)));
        sides.push(Side {
            name: name.clone(),
            flows: (sides.first()).map_or_else(Vec::new, |first| changes(&first.sweep, &sweep)),
            intact: intact.transpose()?,
            severity: 0.0,
            rank: 1,
            sweep,
        });
    }
    let harms: Vec<_> = sides.iter().map(|side| Harm::of(&side.sweep)).collect();
    for (side, &harm) in sides.iter_mut().zip(&harms) {
        side.severity = harm.severity;
        side.rank += harms
            .iter()
            .filter(|other| other.is_less_than(harm))
            .count();
    }
    Ok(Comparison { sides })
}

/// The sweeps of several networks, and what each flow gains or loses against the first.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// Two or more, the baseline first.
    pub sides: Vec<Side>,
}

impl Comparison {
    /// Whether every scenario of every side converged.
    pub fn converged(&self) -> bool {
        self.sides.iter().all(|side| side.sweep.converged())
    }

    /// The worst of its sides' verdicts.
    pub fn verdict(&self) -> Verdict {
        Verdict::of_all(self.sides.iter().map(|side| Some(side.sweep.verdict())))
    }
}

/// One network of a comparison.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Side {
    /// The policy's name, or the file's.
    pub name: String,
    /// Its worst figures over all the study's scenarios, and its network.
    pub sweep: Sweep,
    /// The same without the failures, where the study has any.
    pub intact: Option<Sweep>,
    /// How badly it misses its SLAs: 1 for each flow that misses any term, plus for each such term
    /// the logarithm of the ratio between the worst figure and the limit.
    pub severity: f64,
    /// 1 for the best. Sides are ranked by severity, then by traffic lost, and share a rank if both
    /// are within 1%.
    pub rank: usize,
    /// Its flows in order, then those that only the first side has. Empty for the first side.
    pub flows: Vec<FlowChange>,
}

impl Side {
    /// The flows with this change; of those that gain or lose, the ones that do most come first.
    pub fn flows_that_are(&self, change: Change) -> Vec<&FlowChange> {
        let flows = self.flows.iter().filter(|flow| flow.change == change);
        falling(flows.map(|flow| (flow, flow.gain.abs())))
    }
}

/// One flow on one side, against the first side.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FlowChange {
    /// Its id on the first side, if it is there.
    pub before: Option<FlowId>,
    /// Its id on this side, if it is here.
    pub after: Option<FlowId>,
    /// Whether it gains or loses. A turn in its reachability or its SLA verdict decides, and else
    /// the figure that moves by the greatest ratio.
    pub change: Change,
    /// The figure that turns the verdict, else the one that moves most in that direction.
    pub figure: Option<Metric>,
    /// That figure at its worst on the first side, and on this one. A flow that some failure cuts
    /// off on both is judged by the scenarios that leave it a path.
    pub values: [Figure; 2],
    gain: f64,
}

fn changes(first: &Sweep, other: &Sweep) -> Vec<FlowChange> {
    let mut unmatched: HashMap<_, _> = (first.flows())
        .map(|(flow, _)| (key(first.network(), flow), flow))
        .collect();
    let one_sided = |before, after, change| FlowChange {
        before,
        after,
        change,
        figure: None,
        values: [Figure::NotApplicable; 2],
        gain: 0.0,
    };
    let against_first = |(after, worst)| {
        let Some(before) = unmatched.remove(&key(other.network(), after)) else {
            return one_sided(None, Some(after), Change::Added);
        };
        let (gain, shown) = change::gain(first.flow(before), worst);
        let (figure, values) = shown.unzip();
        let change = match gain {
            0.0 => Change::Same,
            0.0.. => Change::Better,
            _ => Change::Worse,
        };
        FlowChange {
            before: Some(before),
            after: Some(after),
            change,
            figure,
            values: values.unwrap_or([Figure::NotApplicable; 2]),
            gain,
        }
    };
    let mut changes: Vec<_> = other.flows().map(against_first).collect();
    let mut removed: Vec<_> = unmatched.into_values().collect();
    removed.sort_unstable();
    changes.extend((removed.into_iter()).map(|flow| one_sided(Some(flow), None, Change::Removed)));
    changes
}

fn key(network: &Network, id: FlowId) -> (String, [&str; 2]) {
    let flow = &network.flows()[id.index()];
    let name = |node: NodeId| network.nodes()[node.index()].name.as_str();
    (
        network.flow_name(id).to_string(),
        [flow.from, flow.to].map(name),
    )
}
