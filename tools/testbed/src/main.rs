//! The `testbed` command.

mod commands;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use flowplan_testbed::simulation::Judge;

/// Checks flowplan against evidence that does not come from its engine
#[derive(Parser)]
#[command(name = "testbed")]
enum Command {
    /// Simulate a small network in ns-3, and print the result beside flowplan's
    Ns3(commands::Measure),
    /// Run a small network with Linux's own TCP (as root), and print the result beside flowplan's
    Linux(commands::Measure),
    #[cfg(feature = "fit")]
    Fit(commands::Fit),
    Accuracy(commands::Accuracy),
    Random(commands::Random),
    Generate(commands::Generate),
    Converge(commands::Converge),
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}

fn run() -> Result<()> {
    let text = match Command::parse() {
        Command::Ns3(command) => command.run(Judge::Ns3),
        Command::Linux(command) => command.run(Judge::Linux),
        #[cfg(feature = "fit")]
        Command::Fit(command) => command.run(),
        Command::Accuracy(command) => command.run(),
        Command::Random(command) => command.run(),
        Command::Generate(command) => command.run(),
        Command::Converge(command) => command.run(),
    }?;
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
