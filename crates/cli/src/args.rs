//! Groups of arguments that several commands share.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use flowplan_engine::{Model, Options, TransferModel};

use crate::output;

/// `--model` and `--transfer-model`.
#[derive(Debug, Args)]
#[command(next_help_heading = "Models")]
pub struct ModelArgs {
    /// The packet-level model
    #[arg(long, default_value = Model::default().name(), value_parser = one_of(Model::ALL, Model::name))]
    model: Model,

    /// The model for the rate of finite transfers
    #[arg(long, value_name = "NAME", default_value = TransferModel::default().name())]
    #[arg(value_parser = one_of(TransferModel::ALL, TransferModel::name))]
    transfer_model: TransferModel,
}

impl ModelArgs {
    /// The engine's options.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.model = self.model;
        options.transfer_model = self.transfer_model;
        options
    }
}

/// Parses one of the library's choices by its name, and lists the names in the help.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let named = move |word: String| choices.iter().copied().find(|&choice| name(choice) == word);
    PossibleValuesParser::new(choices.iter().map(|&choice| name(choice)))
        .try_map(move |word| named(word).ok_or("no such choice"))
}

/// What a result is written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// A summary for people, worst first
    Table,
    /// Everything, for programs
    Json,
    /// One table, for spreadsheets
    Csv,
    /// A self-contained page with a map
    Html,
}

/// `--format`, `--out`, `--top` and `--all`.
#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// What to write [default: by the extension of --out, else table]
    #[arg(short, long, value_enum)]
    format: Option<Format>,

    /// Write to this file, whole or not at all, and not to stdout
    #[arg(short, long, value_name = "PATH")]
    out: Option<PathBuf>,

    /// The rows in each table of --format table
    #[arg(long, value_name = "N", default_value_t = 10)]
    top: usize,

    /// Every row in each table of --format table
    #[arg(long, conflicts_with = "top")]
    all: bool,
}

impl OutputArgs {
    /// The format asked for, else the one that the file's extension names, else a table.
    pub fn format(&self) -> Format {
        let by_extension = || Format::from_str(self.path()?.extension()?.to_str()?, true).ok();
        self.format.or_else(by_extension).unwrap_or(Format::Table)
    }

    /// Refuses a `--rows` that would be ignored.
    pub fn check_rows(&self, has_rows: bool) -> Result<()> {
        let is_used = !has_rows || self.format() == Format::Csv;
        anyhow::ensure!(
            is_used,
            "--rows picks the table of a CSV file; add --format csv"
        );
        Ok(())
    }

    /// The file to write, if any.
    pub fn path(&self) -> Option<&Path> {
        self.out.as_deref()
    }

    /// The most rows that a text table shows.
    pub fn row_limit(&self) -> usize {
        if self.all { usize::MAX } else { self.top }
    }

    /// Writes the result; see [`output::write`].
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        output::write(self.path(), content)
    }
}

/// Parses a `--growth` factor.
pub fn growth_factor(text: &str) -> Result<f64, &'static str> {
    let factor = text.trim().parse().ok();
    (factor.filter(|factor: &f64| factor.is_finite() && *factor > 0.0))
        .ok_or("expected a positive factor, such as 1.2 for 20% more traffic")
}
