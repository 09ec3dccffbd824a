//! The `testbed` command.

mod commands;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

/// Checks flowplan against evidence that does not come from its engine
#[derive(Parser)]
#[command(name = "testbed")]
enum Command {
    Ns3(commands::Ns3),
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
        Command::Ns3(command) => command.run(),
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
