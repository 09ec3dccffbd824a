//! Sweeps that are cut into shards, or that must survive being killed.

mod checkpoint;
mod checksum;
mod identity;
mod merge;
mod network;
mod part;
mod results;
mod stored;
mod version_1;

use std::io::{self, Write};
use std::time::Instant;

use flowplan_engine::Verdict;
use flowplan_topology::Network;

pub use self::checkpoint::Checkpoint;
use self::identity::Identity;
pub use self::merge::merge;
pub use self::part::Part;
use self::stored::Kind;
use crate::sweep::{Runner, Tally};
use crate::{Error, Outcome, Progress, Scenarios, Study, Sweep};

const STAGE: &str = "Sweeping";

/// A sweep that is about to be run, whole or in part.
#[derive(Clone, Debug)]
pub struct Batch {
    scenarios: Scenarios,
    checkpoint: Option<Checkpoint>,
}

impl Batch {
    /// With a checkpoint, it resumes from the file if there is one, and saves to it as it goes.
    pub fn new(
        network: &Network,
        study: &Study,
        checkpoint: Option<Checkpoint>,
    ) -> Result<Self, Error> {
        Ok(Self {
            scenarios: Scenarios::new(network, study)?,
            checkpoint,
        })
    }

    /// A checksum of all that its result depends on: the network, its traffic and the study.
    pub fn fingerprint(&self) -> String {
        Identity::of(&self.scenarios).checksum()
    }

    /// Solves every scenario, with the result of [`sweep`](crate::sweep()).
    pub fn sweep(self, progress: &dyn Progress) -> Result<Sweep, Error> {
        Ok(Sweep {
            tally: self.run(Part::WHOLE, progress)?,
            scenarios: self.scenarios,
        })
    }

    /// Solves one part of the scenarios.
    pub fn shard(self, part: Part, progress: &dyn Progress) -> Result<Shard, Error> {
        Ok(Shard {
            tally: self.run(part, progress)?,
            scenarios: self.scenarios,
            part,
        })
    }

    fn run(&self, part: Part, progress: &dyn Progress) -> Result<Tally, Error> {
        let total = part.share_of(self.scenarios.count());
        let Some(checkpoint) = &self.checkpoint else {
            progress.begin(STAGE, 0, total);
            return Runner::new(&self.scenarios, part).finish(progress);
        };
        let identity = Identity::of(&self.scenarios);
        let resumed = checkpoint.load(part, &identity, &self.scenarios)?;
        let mut tally = resumed.unwrap_or_else(|| Tally::new(self.scenarios.network()));
        progress.begin(STAGE, tally.outcomes.len(), total);
        let runner = Runner::new(&self.scenarios, part);
        // The first save comes before any work, so that a file that cannot be written fails at once.
        loop {
            let start = Instant::now();
            checkpoint.save(part, &identity, &self.scenarios, &tally)?;
            if tally.outcomes.len() == total {
                return Ok(tally);
            }
            let deadline = Instant::now().checked_add(checkpoint.interval_after(start.elapsed()));
            runner.advance(&mut tally, deadline, progress)?;
        }
    }
}

/// One solved part of a sweep, for [`merge`].
#[derive(Clone, Debug)]
pub struct Shard {
    scenarios: Scenarios,
    part: Part,
    tally: Tally,
}

impl Shard {
    /// The scenarios of the whole sweep.
    pub fn scenarios(&self) -> &Scenarios {
        &self.scenarios
    }

    /// The outcomes of its own scenarios.
    pub fn outcomes(&self) -> &[Outcome] {
        &self.tally.outcomes
    }

    /// Whether every SLA is met in its own scenarios. One that has none misses nothing.
    pub fn verdict(&self) -> Verdict {
        match self.outcomes() {
            [] => Verdict::Met,
            _ => self.tally.verdict(self.scenarios.network()),
        }
    }

    /// Writes it as JSON, with the network, so that merging needs nothing else.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let identity = Identity::of(&self.scenarios);
        stored::write(
            Kind::Shard,
            (self.part, &identity),
            &self.scenarios,
            &self.tally,
            out,
        )
    }
}
