//! Where a result goes, in what form, and the exit status that it leads to.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use flowplan::Report;
use flowplan::files::{Output, Outputs};
use flowplan::report::{Format, Rows};

use crate::args::one_of;
use crate::{Status, console};

/// `--format`, `--out`, `--top` and `--all`.
#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct OutputArgs {
    /// What to write: a summary for people, everything for programs, one table for spreadsheets, or
    /// a page with a map [default: by the extension of --out, else table]
    #[arg(short, long, value_parser = one_of(Format::ALL, Format::name))]
    format: Option<Format>,

    /// Write to this file, whole or not at all, and not to stdout
    #[arg(short, long, value_name = "PATH")]
    out: Option<PathBuf>,

    /// The rows in each table of --format table
    #[arg(long, value_name = "N", default_value_t = Report::DEFAULT_TOP)]
    top: usize,

    /// Every row in each table of --format table
    #[arg(long, conflicts_with = "top")]
    all: bool,
}

impl OutputArgs {
    /// The format asked for, else the one that the file's extension names, else a table.
    pub(crate) fn format(&self) -> Format {
        let by_extension = || Format::of_path(self.path()?);
        self.format.or_else(by_extension).unwrap_or(Format::Table)
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.out.as_deref()
    }

    /// Sets the result's place aside, before the long work. `rows` is the command's `--rows`.
    pub(crate) fn plan(&self, rows: Option<Rows>, outputs: &mut Outputs) -> Result<PlannedReport> {
        let format = self.format();
        ensure!(
            rows.is_none() || format == Format::Csv,
            "--rows picks the table of a CSV file; add --format csv"
        );
        let output = outputs.plan(self.path())?;
        let extension = self.path().and_then(Path::extension);
        ensure!(
            self.format.is_some() || !extension.is_some_and(|end| end == "yaml" || end == "yml"),
            "the result's path names a network file, perhaps an input; end it in .txt, .json, .csv or .html"
        );
        Ok(PlannedReport {
            output,
            format,
            rows,
            top: if self.all { usize::MAX } else { self.top },
        })
    }
}

/// Sets a network file's place aside, unless its name promises a report.
pub(crate) fn plan_network(path: &Path, outputs: &mut Outputs) -> Result<Output> {
    let output = outputs.plan(Some(path))?;
    ensure!(
        !matches!(Format::of_path(path), Some(Format::Html | Format::Csv)),
        "--out is for the new network file here, so end it in .yaml; --report takes a report"
    );
    Ok(output)
}

/// A report that is still to be written.
pub(crate) struct PlannedReport {
    output: Output,
    format: Format,
    rows: Option<Rows>,
    top: usize,
}

impl PlannedReport {
    /// Writes it, puts every output of the run in its place, and prints the warnings. It says why a
    /// check fails, since the result may have gone to a file.
    pub(crate) fn finish(
        self,
        report: &Report,
        mut outputs: Outputs,
        check_sla: bool,
    ) -> Result<Status> {
        outputs.write(&self.output, |out| match (self.format, self.rows) {
            (Format::Table, _) => report.write_text(self.top, out),
            (_, Some(rows)) => report.write_csv(rows, out),
            (format, None) => report.write(format, out),
        })?;
        outputs.commit()?;
        log::debug!("wrote the result");
        console::warn_all(&report.warnings());
        let failure = check_sla.then(|| report.check().err()).flatten();
        if let Some(reason) = &failure {
            log::error!("--check-sla: {reason}");
        }
        Ok(Status::of_result(report.converged(), failure.is_some()))
    }
}
