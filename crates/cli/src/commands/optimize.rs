use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::Args;
use flowplan::Report;
use flowplan::files::Outputs;
use flowplan::network::Seconds;
use flowplan::report::Rows;
use flowplan::tuning::{Goal, Objective, Tuning};

use crate::args::one_of;
use crate::input::{self, NetworkArgs};
use crate::output::{OutputArgs, plan_network};
use crate::progress::Meter;
use crate::study::StudyArgs;
use crate::{Status, signals};

/// Tune metrics, segment lists or queues, and write the better network
#[derive(Debug, Args)]
#[command(mut_arg("out", |out| out.long("report").short(None).help("Write the report to this file, and not to stdout")))]
#[command(mut_arg("format", |format| format.help("The report's format [default: by the extension of --report, else table]")))]
#[command(after_help = "\
Ctrl-C ends the search and keeps its best result.

Examples:
  flowplan optimize backbone.yaml --change metrics --objective utilization --max-changes 5 --out tuned.yaml
  flowplan optimize backbone.yaml --change segments --failures links --time-limit 2min --out tuned.yaml
  flowplan optimize backbone.yaml --change queues --freeze realtime --steps 2000 --out tuned.yaml")]
pub(crate) struct Optimize {
    #[command(flatten)]
    input: NetworkArgs,

    /// The settings that may change: IGP metrics, added segment-routing policies, or the weights,
    /// policers and buffers of queues
    #[arg(long, value_name = "WHAT", value_parser = one_of(Tuning::ALL, Tuning::name))]
    change: Tuning,

    /// The greatest demand over capacity, or the SLAs and the growth that they leave room for
    /// [default: sla if any flow has one]
    #[arg(long, value_parser = one_of(Objective::ALL, Objective::name))]
    objective: Option<Objective>,

    /// Write the tuned network to this file
    #[arg(short = 'o', long = "out", value_name = "NETWORK")]
    tuned: Option<PathBuf>,

    /// The most metrics, policies or settings that may change
    #[arg(long, value_name = "N")]
    max_changes: Option<usize>,

    /// The most segments in a list, not counting the tail
    #[arg(long, value_name = "N", default_value_t = Goal::new(Tuning::Segments).max_segments)]
    max_segments: usize,

    /// What must not change; may be repeated. Metrics: a link or a node. Segments: a head end or a
    /// class. Queues: a policy, a queue, POLICY/QUEUE, weights, policers or buffers
    #[arg(long, value_name = "NAME")]
    freeze: Vec<String>,

    /// How long to search, such as 20s or 5min [default: 30s, unless --steps is given]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,

    /// The most moves to try; with the same --seed the result is the same each time
    #[arg(long, value_name = "N")]
    steps: Option<u64>,

    /// Picks the sequence of moves
    #[arg(long, value_name = "N", default_value_t = Goal::new(Tuning::Segments).seed)]
    seed: u64,

    /// Use this QoS policy on every interface
    #[arg(long, value_name = "POLICY")]
    qos: Option<String>,

    /// Exit with status 1 unless the tuned network has SLAs, and all are checked and met
    #[arg(long)]
    check_sla: bool,

    #[command(flatten)]
    study: StudyArgs,

    #[command(flatten)]
    report: OutputArgs,

    /// What each row of --format csv is [default: changes]
    #[arg(long, value_parser = one_of(Rows::OF_OPTIMIZATION, Rows::name))]
    rows: Option<Rows>,
}

fn duration(text: &str) -> Result<Duration, String> {
    let time = text.parse::<Seconds>().map_err(|error| error.to_string())?;
    Duration::try_from_secs_f64(time.0).map_err(|_| "expected a time, such as 20s".to_owned())
}

impl Optimize {
    pub(crate) fn run(self) -> Result<Status> {
        let study = self.study.study()?;
        let mut outputs = Outputs::default();
        let tuned = (self
            .tuned
            .as_deref()
            .map(|file| plan_network(file, &mut outputs)))
        .transpose()?;
        let planned = self.report.plan(self.rows, &mut outputs)?;
        let network = input::with_policy(self.input.load(&mut outputs)?, self.qos.as_deref())?;
        let mut goal = Goal::new(self.change);
        (goal.objective, goal.frozen) = (self.objective, self.freeze);
        (goal.max_changes, goal.max_segments) = (self.max_changes, self.max_segments);
        (goal.seed, goal.steps, goal.time_limit) = (self.seed, self.steps, self.time_limit);
        signals::catch_one_interrupt();
        let result = flowplan::optimize(&network, &study, &goal, &Meter::new())?;
        let flow_file =
            (tuned.map(|tuned| outputs.write_network(&tuned, result.network(), ""))).transpose()?;
        let status = planned.finish(&Report::from(&result), outputs, self.check_sla)?;
        match (self.tuned, flow_file.flatten()) {
            (Some(file), Some(flows)) => {
                log::info!("Wrote {} and {}", file.display(), flows.display())
            }
            (Some(file), None) => log::info!("Wrote {}", file.display()),
            (None, _) => {}
        }
        Ok(status)
    }
}
