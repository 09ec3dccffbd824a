use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use flowplan::files::Outputs;

use crate::Status;

/// Print the JSON Schema of the network file, for editors
#[derive(Debug, Args)]
#[command(after_help = "\
Example:
  flowplan schema > flowplan.schema.json

Editors that use the YAML language server then complete and check a file that starts with
  # yaml-language-server: $schema=flowplan.schema.json")]
pub(crate) struct Schema {
    /// Write to this file, and not to stdout
    #[arg(short, long, value_name = "PATH")]
    out: Option<PathBuf>,
}

impl Schema {
    pub(crate) fn run(self) -> Result<Status> {
        let schema = flowplan::network::json_schema();
        Outputs::write_one(self.out.as_deref(), |out| {
            writeln!(out, "{}", schema.trim_end())
        })?;
        Ok(Status::Done)
    }
}
