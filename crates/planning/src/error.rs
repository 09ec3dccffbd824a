//! Why a study cannot be made.

use std::io;
use std::path::PathBuf;

use flowplan_engine::ScenarioError;

use crate::MAX_SCENARIOS;

/// Why a sweep, a comparison or a sizing cannot be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option is out of range.
    #[error("{0}")]
    Invalid(String),
    /// The study has more than [`MAX_SCENARIOS`].
    #[error(
        "that makes {0} scenarios, and the limit is {MAX_SCENARIOS}; \
         choose fewer kinds of failure, fewer growth factors or a depth of 1"
    )]
    TooManyScenarios(u128),
    /// Its [`Progress`](crate::Progress) asked it to stop.
    #[error("cancelled")]
    Cancelled,
    /// The engine refused a scenario.
    #[error(transparent)]
    Scenario(#[from] ScenarioError),
    /// A shard or a checkpoint is truncated, damaged, repeated or from another sweep.
    #[error("{}: {cause}", file.display())]
    Refused {
        /// The shard or checkpoint.
        file: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// The shards do not make a whole sweep.
    #[error("{0}")]
    MissingShards(String),
    /// A shard or a checkpoint cannot be read or written.
    #[error("cannot {action} {}", file.display())]
    Io {
        /// `read`, `write` or `remove`.
        action: &'static str,
        /// The shard or checkpoint.
        file: PathBuf,
        /// What the system said.
        source: io::Error,
    },
}
