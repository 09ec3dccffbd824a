use anyhow::Result;
use clap::Args;
use flowplan::Totals;
use flowplan::files::Outputs;
use flowplan::report::{describe, printable};

use crate::Status;
use crate::input::NetworkArgs;

/// Validate a network file without solving it, and give its totals
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  flowplan check backbone.yaml
  flowplan check backbone.yaml --flows matrix.csv")]
pub(crate) struct Check {
    #[command(flatten)]
    input: NetworkArgs,
}

impl Check {
    pub(crate) fn run(self) -> Result<Status> {
        let (network, account) = self.input.load_with_account()?;
        let totals = Totals::of(&network);
        let path = self.input.network.display();
        let verdict = format!("{path} is valid: {}", describe(&network));
        Outputs::write_one(None, |out| {
            write!(out, "{}\n{account}{totals}", printable(&verdict))
        })?;
        Ok(Status::Done)
    }
}
