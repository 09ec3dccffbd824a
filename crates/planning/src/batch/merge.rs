//! Joins the shards of a sweep.

use std::collections::BTreeMap;
use std::path::Path;

use super::identity::Identity;
use super::stored::{Kind, Stored, refused};
use crate::progress::go_on;
use crate::sweep::Tally;
use crate::{Error, Progress, Scenarios, Sweep};

/// How many missing shards a message lists.
const MISSING_LISTED: usize = 20;

/// The sweep that these shard files are the parts of, in any order.
///
/// It reads one at a time, and refuses one that is repeated, truncated or from another sweep.
/// With a `fingerprint`, they must be those of the [`Batch`](crate::Batch) that has it.
pub fn merge(
    files: &[impl AsRef<Path>],
    fingerprint: Option<&str>,
    progress: &dyn Progress,
) -> Result<Sweep, Error> {
    progress.begin("Merging", 0, files.len());
    let mut merger = None;
    for file in files.iter().map(AsRef::as_ref) {
        go_on(progress)?;
        let shard = Stored::read(file, Kind::Shard)?;
        if fingerprint.is_some_and(|expected| expected != shard.sweep.checksum()) {
            let cause = "the shard has another fingerprint: the network, its traffic or the options have changed; solve it again";
            return Err(refused(file, cause));
        }
        let merger = match &mut merger {
            Some(merger) => merger,
            None => merger.insert(Merger::new(file, &shard)?),
        };
        merger.add(file, shard)?;
        progress.step();
    }
    let nothing = || Error::MissingShards("there are no shards to merge".to_owned());
    merger.ok_or_else(nothing)?.finish()
}

struct Merger<'a> {
    /// The shard that the others must agree with.
    first: &'a Path,
    identity: Identity,
    count: u32,
    files: BTreeMap<u32, &'a Path>,
    sweep: Sweep,
}

impl<'a> Merger<'a> {
    fn new(file: &'a Path, shard: &Stored) -> Result<Self, Error> {
        let damaged = |cause: String| refused(file, format!("the shard is damaged: {cause}"));
        let network = shard.network.as_ref().ok_or("it has no network".to_owned());
        let network = network.and_then(|stored| stored.parse()).map_err(damaged)?;
        if !shard.sweep.is_of(&network) {
            log::warn!(
                "{}: its network is not the one that was solved",
                file.display()
            );
        }
        let study = shard.sweep.study();
        let study =
            study.ok_or_else(|| refused(file, "the shard has a model that this flowplan lacks"))?;
        let scenarios =
            Scenarios::new(&network, &study).map_err(|error| damaged(error.to_string()))?;
        Ok(Self {
            first: file,
            identity: shard.sweep.clone(),
            count: shard.shard.count(),
            files: BTreeMap::new(),
            sweep: Sweep {
                tally: Tally::new(&network),
                scenarios,
            },
        })
    }

    fn add(&mut self, file: &'a Path, shard: Stored) -> Result<(), Error> {
        let part = shard.shard;
        let other_count = (part.count() != self.count).then_some("another number of shards");
        if let Some(difference) = shard.sweep.difference(&self.identity).or(other_count) {
            let first = self.first.display();
            let cause =
                format!("the shard is not from the same sweep as {first}: it has {difference}");
            return Err(refused(file, cause));
        }
        if let Some(earlier) = self.files.insert(part.number(), file) {
            let cause = format!("shard {part} is repeated: it is also {}", earlier.display());
            return Err(refused(file, cause));
        }
        let tally = shard.into_tally(file, &self.sweep.scenarios)?;
        let (held, due) = (
            tally.outcomes.len(),
            part.share_of(self.sweep.scenarios.count()),
        );
        if held < due {
            let cause = format!("the shard is truncated: it has {held} of its {due} scenarios");
            return Err(refused(file, cause));
        }
        self.sweep.tally.absorb(tally);
        Ok(())
    }

    fn finish(self) -> Result<Sweep, Error> {
        let missing = self.count as usize - self.files.len();
        if missing == 0 {
            return Ok(self.sweep);
        }
        let numbers = (1..=self.count).filter(|number| !self.files.contains_key(number));
        let listed = numbers
            .take(MISSING_LISTED)
            .map(|number| format!("{number}/{}", self.count));
        let listed = listed.collect::<Vec<_>>().join(", ");
        Err(Error::MissingShards(match missing {
            1 => format!("shard {listed} is missing"),
            ..=MISSING_LISTED => format!("shards {listed} are missing"),
            _ => format!("{missing} shards are missing, starting with {listed}"),
        }))
    }
}
