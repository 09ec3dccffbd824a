use anyhow::Result;
use clap::Args;
use flowplan::Report;
use flowplan::files::Outputs;
use flowplan::report::{Rows, units};

use crate::Status;
use crate::args::{ModelArgs, growth_factor, one_of};
use crate::input::{self, FailureArgs, NetworkArgs};
use crate::output::OutputArgs;

/// Work out each flow's loss, delay, jitter and throughput
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  flowplan solve backbone.yaml
  flowplan solve backbone.yaml --fail-link paris-lyon --growth 1.3 --check-sla
  flowplan solve backbone.yaml --format csv --rows links --out links.csv
  flowplan solve backbone.yaml --out report.html")]
pub(crate) struct Solve {
    #[command(flatten)]
    input: NetworkArgs,

    /// Exit with status 1 unless there are SLAs, and all are checked and met
    #[arg(long)]
    check_sla: bool,

    #[command(flatten)]
    failures: FailureArgs,

    /// Multiply all traffic by this factor
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = growth_factor)]
    #[arg(allow_negative_numbers = true)]
    growth: f64,

    /// Use this QoS policy on every interface
    #[arg(long, value_name = "POLICY")]
    qos: Option<String>,

    #[command(flatten)]
    models: ModelArgs,

    #[command(flatten)]
    output: OutputArgs,

    /// What each row of --format csv is [default: flows]
    #[arg(long, value_parser = one_of(Rows::OF_SOLUTION, Rows::name))]
    rows: Option<Rows>,
}

impl Solve {
    pub(crate) fn run(self) -> Result<Status> {
        let mut outputs = Outputs::default();
        let planned = self.output.plan(self.rows, &mut outputs)?;
        let network = input::with_policy(self.input.load(&mut outputs)?, self.qos.as_deref())?;
        let mut scenario = self.failures.scenario(&network)?;
        scenario.growth = self.growth;
        let options = self.models.options();
        let solution = flowplan::solve(&network, &scenario, &options)?;
        log::debug!(
            "solved in {}",
            units::counted(solution.iterations, "iteration")
        );
        let report = Report::of_solution(&network, &scenario, &options, &solution);
        planned.finish(&report, outputs, self.check_sla)
    }
}
