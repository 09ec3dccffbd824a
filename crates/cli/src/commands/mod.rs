//! One file for each command.

mod check;
mod compare;
mod completions;
mod estimate;
mod example;
mod import;
mod merge;
mod optimize;
mod routes;
mod schema;
mod size;
mod solve;
mod sweep;

use anyhow::Result;
use clap::Subcommand;

use crate::Status;
pub use example::Examples;

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    Solve(solve::Solve),
    Sweep(sweep::Sweep),
    Compare(compare::Compare),
    Size(size::Size),
    Optimize(optimize::Optimize),
    Merge(merge::Merge),
    Routes(routes::Routes),
    Check(check::Check),
    Import(import::Import),
    Estimate(estimate::Estimate),
    Example(example::Example),
    Schema(schema::Schema),
    Completions(completions::Completions),
}

impl Command {
    pub(crate) fn run(self, examples: Examples) -> Result<Status> {
        match self {
            Self::Solve(command) => command.run(),
            Self::Sweep(command) => command.run(),
            Self::Compare(command) => command.run(),
            Self::Size(command) => command.run(),
            Self::Optimize(command) => command.run(),
            Self::Merge(command) => command.run(),
            Self::Routes(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Import(command) => command.run(),
            Self::Estimate(command) => command.run(),
            Self::Example(command) => command.run(examples),
            Self::Schema(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
