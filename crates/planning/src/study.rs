//! What to try.

use flowplan_engine::Options;
use serde::{Deserialize, Serialize};

use crate::Error;

/// A kind of thing that fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FailureKind {
    /// A link, in both directions.
    Links,
    /// A router, with its links.
    Nodes,
    /// All the links of a shared-risk group.
    Srlgs,
    /// One member of a bundle.
    Members,
}

impl FailureKind {
    /// Its word on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Links => "links",
            Self::Nodes => "nodes",
            Self::Srlgs => "srlgs",
            Self::Members => "members",
        }
    }
}

/// The scenarios to solve, and the models to solve them with.
///
/// The default is the intact network with today's traffic. The intact network is always among the
/// scenarios.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Study {
    /// What fails.
    pub failures: Vec<FailureKind>,
    /// 1 for single failures; 2 for every pair of them as well.
    pub depth: u8,
    /// The factors on the traffic; every failure is solved at each.
    pub growth: Vec<f64>,
    /// Whether a sweep also finds the [`Headroom`](crate::Headroom) under each failure.
    pub headroom: bool,
    /// Whether every failure is solved during fast reroute too, beside the state after convergence.
    pub fast_reroute: bool,
    /// The models.
    pub options: Options,
}

impl Default for Study {
    fn default() -> Self {
        Self {
            failures: Vec::new(),
            depth: 1,
            growth: vec![1.0],
            headroom: false,
            fast_reroute: false,
            options: Options::default(),
        }
    }
}

impl Study {
    /// Every single failure of these kinds, with today's traffic.
    pub fn of_failures(failures: impl IntoIterator<Item = FailureKind>) -> Self {
        Self {
            failures: failures.into_iter().collect(),
            ..Self::default()
        }
    }

    /// The same study with its lists sorted and without repeats, so that equal studies compare
    /// equal however they were typed.
    pub(crate) fn checked(&self) -> Result<Self, Error> {
        if !matches!(self.depth, 1 | 2) {
            return Err(Error::Invalid("the depth must be 1 or 2".to_owned()));
        }
        // The engine would refuse such a factor too, but only once the sweep had come to it.
        let in_range = |factor: &f64| (1e-9..=1e9).contains(factor);
        if self.growth.is_empty() || !self.growth.iter().all(in_range) {
            let cause = "the growth must be one or more factors between 1e-9 and 1e9";
            return Err(Error::Invalid(cause.to_owned()));
        }
        let mut study = self.clone();
        study.failures.sort_unstable();
        study.failures.dedup();
        study.growth.sort_unstable_by(f64::total_cmp);
        study.growth.dedup();
        Ok(study)
    }
}
