use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail};
use clap::Args;
use flowplan::Report;
use flowplan::files::Outputs;
use flowplan::network::Seconds;
use flowplan::planning::{Batch, Checkpoint, Part};
use flowplan::report::{Format, Rows};

use crate::Status;
use crate::args::one_of;
use crate::input::{self, NetworkArgs};
use crate::output::OutputArgs;
use crate::progress::Meter;
use crate::study::StudyArgs;

/// Solve every failure, and report the worst that happens to each flow and link
#[derive(Debug, Args)]
#[command(mut_arg("failures", |failures| failures.default_value("all")))]
#[command(after_help = "\
Examples:
  flowplan sweep backbone.yaml --failures links --headroom
  flowplan sweep backbone.yaml --failures links,srlgs --growth 1,1.2,1.5 --check-sla
  flowplan sweep backbone.yaml --depth 2 --checkpoint night.checkpoint --out night.json
  flowplan sweep backbone.yaml --depth 2 --shard 3/16 --out shard-3.json")]
pub(crate) struct Sweep {
    #[command(flatten)]
    input: NetworkArgs,

    /// Find the growth at which the first SLA is missed, or the first link fills
    #[arg(long)]
    headroom: bool,

    /// Use this QoS policy on every interface
    #[arg(long, value_name = "POLICY")]
    qos: Option<String>,

    #[command(flatten)]
    study: StudyArgs,

    #[command(flatten)]
    report: SweepReport,

    /// Solve part I of N, counting from 1, and write it as a JSON shard for `merge`
    #[arg(long, value_name = "I/N", conflicts_with = "rows", help_heading = BATCHES)]
    shard: Option<Part>,

    /// Save the progress to this file, and resume from it if it exists; it is deleted at the end
    #[arg(long, value_name = "FILE", help_heading = BATCHES)]
    checkpoint: Option<PathBuf>,

    /// The time between saves [default: 1s, or more where saving is slow]
    #[arg(long, value_name = "TIME", requires = "checkpoint", value_parser = duration, help_heading = BATCHES)]
    checkpoint_every: Option<Duration>,

    /// Solve nothing, and print a checksum of the inputs and options for `merge --fingerprint`
    #[arg(long, help_heading = BATCHES)]
    #[arg(conflicts_with_all = ["shard", "checkpoint", "check_sla", "format", "out", "rows", "top", "all"])]
    fingerprint: bool,
}

const BATCHES: &str = "Batches";

fn duration(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse::<Seconds>()?.0)?)
}

impl Sweep {
    pub(crate) fn run(self) -> Result<Status> {
        let mut study = self.study.study()?;
        study.headroom = self.headroom;
        self.check_usage()?;
        let mut outputs = Outputs::default();
        let planned = self.report.output.plan(self.report.rows, &mut outputs)?;
        if let Some(file) = &self.checkpoint {
            outputs.plan(Some(file))?;
        }
        let network = input::with_policy(self.input.load(&mut outputs)?, self.qos.as_deref())?;
        let checkpoint = self.checkpoint.as_ref().map(|file| {
            let mut checkpoint = Checkpoint::new(file);
            checkpoint.interval = self.checkpoint_every;
            checkpoint
        });
        let batch = Batch::new(&network, &study, checkpoint.clone())?;
        if self.fingerprint {
            Outputs::write_one(None, |out| writeln!(out, "{}", batch.fingerprint()))?;
            return Ok(Status::Done);
        }
        let check_sla = self.report.check_sla;
        let status = match self.shard {
            Some(part) => {
                let shard = batch.shard(part, &Meter::new())?;
                planned.finish(&Report::from(&shard), outputs, check_sla)?
            }
            None => {
                let sweep = batch.sweep(&Meter::new())?;
                planned.finish(&Report::from(&sweep), outputs, check_sla)?
            }
        };
        checkpoint.as_ref().map(Checkpoint::remove).transpose()?;
        Ok(status)
    }

    fn check_usage(&self) -> Result<()> {
        let output = &self.report.output;
        if self.shard.is_some() && matches!(output.format(), Format::Csv | Format::Html) {
            bail!("a shard is always JSON; choose the format when you merge the shards");
        }
        if self.report.rows == Some(Rows::Headroom) && !self.headroom {
            bail!("--rows headroom needs --headroom");
        }
        Ok(())
    }
}

/// What `sweep` and `merge` do with a sweep.
#[derive(Debug, Args)]
pub(super) struct SweepReport {
    #[command(flatten)]
    pub output: OutputArgs,

    /// What each row of --format csv is [default: flows]
    #[arg(long, value_parser = one_of(Rows::OF_SWEEP, Rows::name))]
    pub rows: Option<Rows>,

    /// Exit with status 1 unless there are SLAs, and all are checked and met in every scenario
    #[arg(long)]
    pub check_sla: bool,
}
