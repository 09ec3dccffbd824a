//! The command line of flowplan: arguments, exit statuses and logging, with no logic of its own.
//! It depends on the public API alone.
//!
//! This crate is internal and may change in any release; the supported API is the `flowplan` crate.
//!
//! Each file of `commands` is one command: its arguments, and a `run` that returns a
//! [`Status`]. An error from it is printed, and ends the process with [`Status::BadInput`].

extern crate flowplan_api as flowplan;

mod args;
mod commands;
mod console;
mod input;
mod output;
mod progress;
mod signals;
mod status;
mod study;

use std::ffi::OsString;
use std::num::NonZeroU16;

use anyhow::Context;
use clap::{ArgAction, Parser};

pub use commands::Examples;
pub use status::Status;

const GLOBAL: &str = "Global options";

/// Loss, delay, jitter and throughput for every flow of a large IP network
#[derive(Debug, Parser)]
#[command(
    name = "flowplan",
    version,
    after_help = "\
Example:
  flowplan example > backbone.yaml
  flowplan solve backbone.yaml

Exit status:
  0 done; 1 an SLA is missed or not checked, under --check-sla; 2 bad input or usage; 3 no convergence"
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,

    /// Threads to use; the result is the same on any number [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = thread_count, help_heading = GLOBAL)]
    threads: Option<NonZeroU16>,

    /// Log the steps and iterations to stderr; twice for more
    #[arg(short, long, global = true, action = ArgAction::Count, help_heading = GLOBAL)]
    verbose: u8,

    /// Print no warnings or progress
    #[arg(short, long, global = true, conflicts_with = "verbose", help_heading = GLOBAL)]
    quiet: bool,
}

fn thread_count(text: &str) -> Result<NonZeroU16, &'static str> {
    let count = text.parse().ok().filter(|n: &NonZeroU16| n.get() <= 1024);
    count.ok_or("expected a whole number from 1 to 1024")
}

/// Runs the command that these arguments name, and returns the exit status.
pub fn run(arguments: impl IntoIterator<Item: Into<OsString> + Clone>, examples: Examples) -> u8 {
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(usage) => {
            let _closed_pipe = usage.print();
            return if usage.use_stderr() {
                Status::BadInput
            } else {
                Status::Done
            } as u8;
        }
    };
    console::start_logging(cli.verbose, cli.quiet);
    signals::watch();
    let outcome = start_threads(cli.threads).and_then(|()| cli.command.run(examples));
    let status = outcome.unwrap_or_else(|error| {
        log::error!("{error:#}");
        Status::BadInput
    });
    status as u8
}

/// The main thread joins the pool, so that `--threads 1` means one thread.
fn start_threads(threads: Option<NonZeroU16>) -> anyhow::Result<()> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads.map_or(0, |count| count.get().into()))
        .use_current_thread()
        .build_global()
        .context("cannot start the threads; try a smaller --threads")
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn every_command_is_well_formed_and_has_an_example() {
        Cli::command().debug_assert();
        for command in Cli::command().get_subcommands() {
            let help = command.clone().render_long_help().to_string();
            let example = format!("  flowplan {}", command.get_name());
            assert!(
                help.contains("Example") && help.contains(&example),
                "{help}"
            );
        }
    }
}
