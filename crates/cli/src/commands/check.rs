use anyhow::Result;
use clap::Args;
use flowplan::files::Outputs;
use flowplan::report::{describe, printable};

use crate::Status;
use crate::input::NetworkArgs;

/// Validate a network file without solving it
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
        let network = self.input.load(&mut Outputs::default())?;
        let path = self.input.network.display();
        let verdict = format!("{path} is valid: {}", describe(&network));
        Outputs::write_one(None, |out| writeln!(out, "{}", printable(&verdict)))?;
        Ok(Status::Done)
    }
}
