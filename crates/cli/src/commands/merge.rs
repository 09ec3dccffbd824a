use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use flowplan::files::Outputs;
use flowplan::report::Rows;
use flowplan::{Report, planning};

use super::sweep::SweepReport;
use crate::Status;
use crate::progress::Meter;

/// Join the shards of a sweep into the result of the whole sweep
#[derive(Debug, Args)]
#[command(after_help = "\
Example:
  flowplan sweep backbone.yaml --shard 1/2 --out shard-1.json
  flowplan sweep backbone.yaml --shard 2/2 --out shard-2.json
  flowplan merge shard-1.json shard-2.json --format json --check-sla")]
pub(crate) struct Merge {
    /// Every file that `sweep --shard` wrote, in any order
    #[arg(value_name = "SHARD", required = true)]
    shards: Vec<PathBuf>,

    /// Refuse shards of other inputs or options than those that `sweep --fingerprint` printed this for
    #[arg(long, value_name = "CHECKSUM")]
    fingerprint: Option<String>,

    #[command(flatten)]
    report: SweepReport,
}

impl Merge {
    pub(crate) fn run(self) -> Result<Status> {
        let mut outputs = Outputs::default();
        outputs.protect(&self.shards)?;
        let planned = self.report.output.plan(self.report.rows, &mut outputs)?;
        let sweep = planning::merge(&self.shards, self.fingerprint.as_deref(), &Meter::new())?;
        if self.report.rows == Some(Rows::Headroom) && !sweep.scenarios().study().headroom {
            bail!("--rows headroom needs shards that were swept with --headroom");
        }
        planned.finish(&Report::from(&sweep), outputs, self.report.check_sla)
    }
}
