//! What to solve, and with which models.

use flowplan_routing::Outage;
use flowplan_topology::{LinkId, Network, NodeId, named_enum};

named_enum! {
    /// The packet-level model.
    #[derive(Default)]
    Model {
        /// The model that is validated against packet simulation.
        #[default]
        Refined = "refined",
        /// The method of Hassan, Brun, Garcia and Gauchard, as published.
        Classic = "classic",
    }
}

named_enum! {
    /// How the rate of finite transfers is worked out.
    #[derive(Default)]
    TransferModel {
        /// Exact without calls; with them, a small chain that spans all time scales.
        #[default]
        Auto = "auto",
        /// Calls last much longer than transfers.
        QuasiStationary = "quasi-stationary",
        /// Calls come and go much faster than transfers.
        ReducedRate = "reduced-rate",
        /// The reduced rate, corrected for the variance of the calls.
        SecondOrder = "second-order",
        /// The weighted-queue rule of Boussada, Garcia and Frikha.
        Llq = "llq",
        /// A lower bound on the rate that holds at every time scale.
        LowerBound = "lower-bound",
        /// An upper bound on the rate that holds at every time scale.
        UpperBound = "upper-bound",
    }
}

/// The models to solve with, and how closely.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The packet-level model.
    pub model: Model,
    /// The model for finite transfers.
    pub transfer_model: TransferModel,
    /// A solve has converged once its [residual](crate::Solution::residual) is at most this.
    pub tolerance: f64,
    /// A solve that has not converged stops after this many iterations.
    pub max_iterations: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            model: Model::default(),
            transfer_model: TransferModel::default(),
            tolerance: 1e-3,
            max_iterations: 1000,
        }
    }
}

/// What is down, and how much the traffic has grown. The default is the intact network today.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scenario {
    /// Links that are down in both directions.
    pub failed_links: Vec<LinkId>,
    /// Routers that are down, with their links.
    pub failed_nodes: Vec<NodeId>,
    /// A positive factor on the number of streams and connections, on erlangs and on offered load.
    pub growth: f64,
    /// Whether it is the moments after the failure, when traffic is on its repair paths and the
    /// network has not yet converged.
    pub fast_reroute: bool,
}

impl Default for Scenario {
    fn default() -> Self {
        Self {
            failed_links: Vec::new(),
            failed_nodes: Vec::new(),
            growth: 1.0,
            fast_reroute: false,
        }
    }
}

/// Far beyond any plan, and small enough that every sum stays finite.
const MAX_GROWTH: f64 = 1e9;

impl Scenario {
    /// What is down, if the scenario fits the network.
    pub(crate) fn outage(&self, network: &Network) -> Result<Outage, ScenarioError> {
        if network.series().is_some() {
            return Err(ScenarioError::Series);
        }
        if !(1.0 / MAX_GROWTH..=MAX_GROWTH).contains(&self.growth) {
            return Err(ScenarioError::Growth(self.growth));
        }
        if let Some(&link) = self
            .failed_links
            .iter()
            .find(|link| link.index() >= network.links().len())
        {
            return Err(ScenarioError::UnknownLink(link));
        }
        if let Some(&node) = self
            .failed_nodes
            .iter()
            .find(|node| node.index() >= network.nodes().len())
        {
            return Err(ScenarioError::UnknownNode(node));
        }
        Ok(Outage::new(network, &self.failed_links, &self.failed_nodes))
    }
}

/// A scenario that does not fit its network.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ScenarioError {
    /// The growth is not between 1e-9 and 1e9.
    #[error("the growth must be a factor between 1e-9 and 1e9, not {0:?}")]
    Growth(f64),
    /// A failed link belongs to another network.
    #[error("the network has no link number {}", .0.index())]
    UnknownLink(LinkId),
    /// A failed router belongs to another network.
    #[error("the network has no node number {}", .0.index())]
    UnknownNode(NodeId),
    /// The network's traffic is a series, of which no time has been chosen.
    #[error(
        "the traffic is a series of samples, which are not added up; choose with --time a time, busy-hour, peak or p95"
    )]
    Series,
    /// The network uses a key that the chosen model has no equations for.
    #[error("the {} model does not take `{key}`", .model.name())]
    NotModelled {
        /// As a network file spells it.
        key: &'static str,
        /// The model that was asked for.
        model: Model,
    },
}
