//! Saves a sweep as it goes, so that it can resume after it is killed.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::time::Duration;

use flowplan_output::Draft;

use super::Part;
use super::identity::Identity;
use super::stored::{self, Kind, Stored, io_error, refused};
use crate::sweep::Tally;
use crate::{Error, Scenarios};

/// Short, so that little is lost; a network whose checkpoint is slow to write saves less often.
const MIN_INTERVAL: Duration = Duration::from_secs(1);
/// The time spent solving for each unit of time spent saving.
const WORK_PER_SAVE: u32 = 20;

/// A file that holds what a sweep has finished.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checkpoint {
    /// The file. If it exists, the sweep resumes from it.
    pub file: PathBuf,
    /// The time between saves. By default it is a second, or more where saving would take over
    /// 5% of the time.
    pub interval: Option<Duration>,
}

impl Checkpoint {
    /// One in this file, saved at the default interval.
    pub fn new(file: impl Into<PathBuf>) -> Self {
        Self {
            file: file.into(),
            interval: None,
        }
    }

    /// Deletes the file. Call it once the result is safely written, and not before.
    pub fn remove(&self) -> Result<(), Error> {
        match fs::remove_file(&self.file) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            removed => removed.map_err(io_error("remove", &self.file)),
        }
    }

    pub(super) fn interval_after(&self, last_save: Duration) -> Duration {
        (self.interval).unwrap_or_else(|| MIN_INTERVAL.max(last_save * WORK_PER_SAVE))
    }

    /// What an earlier run of the same part of the same sweep had finished, if there was one.
    pub(super) fn load(
        &self,
        part: Part,
        sweep: &Identity,
        scenarios: &Scenarios,
    ) -> Result<Option<Tally>, Error> {
        if !self.file.exists() {
            return Ok(None);
        }
        let stored = Stored::read(&self.file, Kind::Checkpoint)?;
        let other_part = (stored.shard != part).then_some("another shard number");
        if let Some(difference) = stored.sweep.difference(sweep).or(other_part) {
            let cause = format!(
                "the checkpoint is from another sweep, with {difference}; delete it to start afresh"
            );
            return Err(refused(&self.file, cause));
        }
        stored.into_tally(&self.file, scenarios).map(Some)
    }

    /// Replaces the file whole or not at all.
    pub(super) fn save(
        &self,
        part: Part,
        sweep: &Identity,
        scenarios: &Scenarios,
        tally: &Tally,
    ) -> Result<(), Error> {
        let save = || -> io::Result<()> {
            let draft = Draft::new(&self.file)?;
            draft.write(|out| {
                stored::write(Kind::Checkpoint, (part, sweep), scenarios, tally, out)
            })?;
            draft.commit_durably()
        };
        save().map_err(io_error("write", &self.file))
    }
}
