//! The keys of a network that a model has no equations for. They are refused, never ignored.

use flowplan_topology::{CongestionControl, Network, Policy, Queue, Traffic};

use crate::{Model, Options, ScenarioError};

/// A key, the models that refuse it, and whether a network uses it.
type Gap = (&'static str, &'static [Model], fn(&Network) -> bool);

const GAPS: &[Gap] = &[
    ("congestion_control: bbr", &[Model::Classic], |network| {
        network.flows().iter().any(|flow| {
            matches!(flow.traffic, Traffic::Tcp(tcp) if tcp.congestion_control == CongestionControl::Bbr)
        })
    }),
    ("overhead", &[Model::Classic], |network| {
        network.interfaces().iter().any(|it| it.overhead.0 > 0.0)
    }),
    // It treats a policer as a shaper.
    ("burst", &[Model::Classic], |network| {
        queues(network).any(|it| it.burst.is_some())
    }),
    ("wred", &[Model::Classic], |network| {
        queues(network).any(|it| !it.wred.is_empty())
    }),
];

/// The policies that are on some interface.
fn policies(network: &Network) -> impl Iterator<Item = &Policy> {
    let mut is_used = vec![false; network.policies().len()];
    for interface in network.interfaces() {
        is_used[interface.policy.index()] = true;
    }
    (network.policies().iter().zip(is_used))
        .filter_map(|(policy, is_used)| is_used.then_some(policy))
}

fn queues(network: &Network) -> impl Iterator<Item = &Queue> {
    policies(network).flat_map(|policy| &policy.queues)
}

impl Options {
    /// Whether its models have equations for all that a network uses. A solve makes this check too.
    pub fn check(&self, network: &Network) -> Result<(), ScenarioError> {
        let model = self.model;
        let mut gaps = GAPS.iter().filter(|(_, models, _)| models.contains(&model));
        match gaps.find(|(.., is_used)| is_used(network)) {
            Some(&(key, ..)) => Err(ScenarioError::NotModelled { key, model }),
            None => Ok(()),
        }
    }
}
