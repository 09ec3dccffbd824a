use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use flowplan::files::Outputs;
use flowplan::report::Rows;
use flowplan::{Network, Report};

use crate::args::one_of;
use crate::output::OutputArgs;
use crate::progress::Meter;
use crate::study::StudyArgs;
use crate::{Status, input};

/// Set QoS policies or network files side by side, and rank them; the first is the baseline
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  flowplan compare backbone.yaml --qos fifo --qos wfq --qos llq --failures links
  flowplan compare today.yaml planned.yaml --growth 1.3")]
pub(crate) struct Compare {
    /// One network file with --qos, or several
    #[arg(value_name = "NETWORK", required = true)]
    networks: Vec<PathBuf>,

    /// A side with this policy on every interface; may be repeated. A single one is set against
    /// the network as written
    #[arg(long, value_name = "POLICY")]
    qos: Vec<String>,

    #[command(flatten)]
    additions: input::Additions,

    /// Exit with status 1 unless every side has SLAs, and all are checked and met
    #[arg(long)]
    check_sla: bool,

    #[command(flatten)]
    study: StudyArgs,

    #[command(flatten)]
    output: OutputArgs,

    /// What each row of --format csv is [default: classes]
    #[arg(long, value_parser = one_of(Rows::OF_COMPARISON, Rows::name))]
    rows: Option<Rows>,
}

impl Compare {
    pub(crate) fn run(self) -> Result<Status> {
        let study = self.study.study()?;
        let mut outputs = Outputs::default();
        let planned = self.output.plan(self.rows, &mut outputs)?;
        let comparison = flowplan::compare(&self.sides(&mut outputs)?, &study, &Meter::new())?;
        planned.finish(&Report::from(&comparison), outputs, self.check_sla)
    }

    /// Each file under each policy, named by whichever of the two tells it from the others.
    fn sides(&self, outputs: &mut Outputs) -> Result<Vec<(String, Network)>> {
        let is_one_file = self.networks.len() == 1;
        if is_one_file && self.qos.is_empty() {
            bail!("there is nothing to compare; name another network file, or policies with --qos");
        }
        let mut sides = Vec::new();
        for file in &self.networks {
            let network = self.additions.load(file, outputs)?;
            let path = file.display();
            if self.qos.is_empty() || (is_one_file && self.qos.len() == 1) {
                sides.push((path.to_string(), network.clone()));
            }
            for policy in &self.qos {
                let name = if is_one_file {
                    policy.clone()
                } else {
                    format!("{path} with {policy}")
                };
                sides.push((
                    name,
                    input::with_policy(network.clone(), Some(policy))
                        .with_context(|| path.to_string())?,
                ));
            }
        }
        Ok(sides)
    }
}
