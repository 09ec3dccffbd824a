//! Which sweep a file is part of: its input and its options.

use flowplan_engine::{Model, Options, TransferModel};
use flowplan_topology::Network;
use serde::{Deserialize, Serialize};

use crate::{FailureKind, Scenarios, Study};

/// Two files belong to one sweep if these are equal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Identity {
    /// The fingerprint leaves it out, but the merged result shows it.
    name: String,
    fingerprint: String,
    failures: Vec<FailureKind>,
    depth: u8,
    growth: Vec<f64>,
    headroom: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    fast_reroute: bool,
    model: String,
    transfer_model: String,
    #[serde(default = "default_tolerance")]
    tolerance: f64,
    #[serde(default = "default_max_iterations")]
    max_iterations: usize,
}

fn default_tolerance() -> f64 {
    Options::default().tolerance
}

fn default_max_iterations() -> usize {
    Options::default().max_iterations
}

impl Identity {
    pub(super) fn of(scenarios: &Scenarios) -> Self {
        let study = scenarios.study();
        Self {
            name: scenarios.network().name().to_owned(),
            fingerprint: format!("{:016x}", scenarios.network().fingerprint()),
            failures: study.failures.clone(),
            depth: study.depth,
            growth: study.growth.clone(),
            headroom: study.headroom,
            fast_reroute: study.fast_reroute,
            model: study.options.model.name().to_owned(),
            transfer_model: study.options.transfer_model.name().to_owned(),
            tolerance: study.options.tolerance,
            max_iterations: study.options.max_iterations,
        }
    }

    /// Sixteen hexadecimal digits that stand for all of it.
    pub(super) fn checksum(&self) -> String {
        let json = serde_json::to_vec(self).unwrap_or_default();
        format!("{:016x}", super::checksum::of(&json))
    }

    /// Whether this is the network that it was made from.
    pub(super) fn is_of(&self, network: &Network) -> bool {
        self.fingerprint == format!("{:016x}", network.fingerprint())
    }

    /// `None` for a model that this program lacks.
    pub(super) fn study(&self) -> Option<Study> {
        let mut study = Study::of_failures(self.failures.clone());
        study.depth = self.depth;
        study.growth.clone_from(&self.growth);
        study.headroom = self.headroom;
        study.fast_reroute = self.fast_reroute;
        study.options.model = Model::from_name(&self.model)?;
        study.options.transfer_model = TransferModel::from_name(&self.transfer_model)?;
        study.options.tolerance = self.tolerance;
        study.options.max_iterations = self.max_iterations;
        Some(study)
    }

    /// The first thing in which it is not `other`, as in "it has ...".
    pub(super) fn difference(&self, other: &Self) -> Option<&'static str> {
        let differences = [
            (
                self.fingerprint != other.fingerprint,
                "another network, traffic or QoS policy",
            ),
            (self.name != other.name, "a network of another name"),
            (self.failures != other.failures, "other failures"),
            (self.depth != other.depth, "another depth"),
            (self.growth != other.growth, "other growth factors"),
            (
                self.headroom != other.headroom,
                "another choice of headroom",
            ),
            (
                self.fast_reroute != other.fast_reroute,
                "another choice of fast reroute",
            ),
            (self.model != other.model, "another model"),
            (
                self.transfer_model != other.transfer_model,
                "another transfer model",
            ),
            (self.tolerance != other.tolerance, "another tolerance"),
            (
                self.max_iterations != other.max_iterations,
                "another iteration limit",
            ),
        ];
        (differences.into_iter()).find_map(|(differs, what)| differs.then_some(what))
    }
}
