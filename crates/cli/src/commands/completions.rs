use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_complete::Shell;
use flowplan::files::Outputs;

use crate::{Cli, Status};

/// Print a completion script for a shell
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  flowplan completions bash > ~/.local/share/bash-completion/completions/flowplan
  flowplan completions fish > ~/.config/fish/completions/flowplan.fish")]
pub(crate) struct Completions {
    /// The shell to complete for
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(self) -> Result<Status> {
        // The generator panics on a closed pipe, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "flowplan", &mut script);
        Outputs::write_one(None, |out| out.write_all(&script))?;
        Ok(Status::Done)
    }
}
