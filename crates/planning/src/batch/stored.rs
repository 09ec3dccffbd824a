//! The file that holds a shard or a checkpoint. `docs/output.md` describes it.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::identity::Identity;
use super::network::StoredNetwork;
use super::results::Results;
use super::{Part, checksum, version_1};
use crate::sweep::Tally;
use crate::{Error, Scenarios};

/// It rises when the layout or the numbering of the scenarios changes, and not with the program.
const VERSION: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Shard,
    Checkpoint,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::Shard => "shard",
            Self::Checkpoint => "checkpoint",
        }
    }

    fn format(self) -> String {
        format!("flowplan-{}", self.name())
    }
}

/// What every version starts with.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: u32,
}

/// A file, with the results `T` of its version.
#[derive(Serialize, Deserialize)]
pub(super) struct Stored<T = AnyResults> {
    format: String,
    version: u32,
    program: String,
    pub(super) shard: Part,
    pub(super) sweep: Identity,
    /// A checkpoint has none: the run that resumes has read the network itself.
    pub(super) network: Option<StoredNetwork>,
    results: T,
}

pub(super) struct AnyResults(Versioned);

enum Versioned {
    Current(Results),
    First(version_1::Results),
}

/// Writes the tally of one part of a sweep.
pub(super) fn write(
    kind: Kind,
    (shard, sweep): (Part, &Identity),
    scenarios: &Scenarios,
    tally: &Tally,
    out: &mut dyn Write,
) -> io::Result<()> {
    let network = scenarios.network();
    let stored = Stored {
        format: kind.format(),
        version: VERSION,
        program: env!("CARGO_PKG_VERSION").to_owned(),
        shard,
        sweep: sweep.clone(),
        network: (kind == Kind::Shard)
            .then(|| StoredNetwork::of(network))
            .transpose()?,
        results: Results::of(tally, network),
    };
    checksum::write(&stored, out)
}

impl<T> Stored<T> {
    fn versioned(self, version: fn(T) -> Versioned) -> Stored {
        Stored {
            format: self.format,
            version: self.version,
            program: self.program,
            shard: self.shard,
            sweep: self.sweep,
            network: self.network,
            results: AnyResults(version(self.results)),
        }
    }
}

impl Stored {
    pub(super) fn read(file: &Path, kind: Kind) -> Result<Self, Error> {
        let name = kind.name();
        let bytes = fs::read(file).map_err(io_error("read", file))?;
        let version = match serde_json::from_slice::<Header>(&bytes) {
            Ok(header) if header.format == kind.format() => header.version,
            Err(error) if error.is_eof() => {
                return Err(refused(file, format!("the {name} is truncated")));
            }
            _ => {
                return Err(refused(
                    file,
                    format!("it is not a {name} of a sweep, or is damaged"),
                ));
            }
        };
        let stored = match version {
            1 => serde_json::from_slice(&bytes).map(|old| Stored::versioned(old, Versioned::First)),
            VERSION if checksum::holds(&bytes) => {
                serde_json::from_slice(&bytes).map(|new| Stored::versioned(new, Versioned::Current))
            }
            VERSION => {
                let cause =
                    format!("the {name} is damaged: its checksum does not match; solve it again");
                return Err(refused(file, cause));
            }
            _ => {
                let cause = format!(
                    "the {name} has format version {version}, and this flowplan reads versions 1 to {VERSION}"
                );
                return Err(refused(file, cause));
            }
        };
        let stored =
            stored.map_err(|error| refused(file, format!("the {name} is damaged: {error}")))?;
        let (file, program) = (file.display(), &stored.program);
        if version < VERSION {
            log::warn!(
                "{file} has no checksum, and is from an earlier flowplan, whose figures may differ"
            );
        } else if program != env!("CARGO_PKG_VERSION") {
            log::warn!("{file} was written by flowplan {program}, whose figures may differ");
        }
        Ok(stored)
    }

    /// The results, if they are those of the part's first so many scenarios, and point only at
    /// things that exist.
    pub(super) fn into_tally(self, file: &Path, scenarios: &Scenarios) -> Result<Tally, Error> {
        let tally = match self.results.0 {
            Versioned::Current(results) => results.into_tally(scenarios.network()),
            Versioned::First(results) => results.into_tally(scenarios.network()),
        };
        let fits = |tally: &Tally| {
            let in_order = (tally.outcomes.iter().enumerate())
                .all(|(position, outcome)| outcome.scenario() == self.shard.scenario(position));
            let in_range = tally.outcomes.len() <= self.shard.share_of(scenarios.count());
            in_order && in_range && tally.fits(scenarios)
        };
        let cause = "it is damaged, or from a later flowplan: its results do not fit its network and options";
        tally.filter(fits).ok_or_else(|| refused(file, cause))
    }
}

pub(super) fn refused(file: &Path, cause: impl Into<String>) -> Error {
    Error::Refused {
        file: file.to_owned(),
        cause: cause.into(),
    }
}

pub(super) fn io_error(action: &'static str, file: &Path) -> impl FnOnce(io::Error) -> Error {
    move |source| Error::Io {
        action,
        file: file.to_owned(),
        source,
    }
}
