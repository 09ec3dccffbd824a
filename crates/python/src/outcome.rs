//! A result of any kind, which is written and tabulated through its [`Report`].

use std::path::PathBuf;
use std::sync::Arc;

use flowplan::network::FlowId;
use flowplan::planning::{Comparison, Sizing, Sweep};
use flowplan::report::{Format, Rows};
use flowplan::tuning::Optimization;
use flowplan::{Options, Report, Routing, Scenario, Solution};
use pyo3::prelude::*;

use crate::columns::{self, Columns};
use crate::error::{choice, invalid};
use crate::job::run;
use crate::network::{Network, save, written};

/// What a report borrows from.
pub(crate) trait Reported: Send + Sync + 'static {
    fn report(&self) -> Report<'_>;
}

pub(crate) struct Solved(pub Network, pub Scenario, pub Options, pub Solution);

impl Reported for Solved {
    fn report(&self) -> Report<'_> {
        Report::of_solution(&self.0.0, &self.1, &self.2, &self.3)
    }
}

pub(crate) struct Routed {
    pub network: Network,
    pub routing: Routing,
    pub flows: Vec<FlowId>,
    pub max_paths: usize,
}

impl Reported for Routed {
    fn report(&self) -> Report<'_> {
        Report::of_routes(&self.network.0, &self.routing, &self.flows, self.max_paths)
    }
}

macro_rules! reported {
    ($($type:ty),*) => {$(
        impl Reported for $type {
            fn report(&self) -> Report<'_> {
                self.into()
            }
        }
    )*};
}

reported!(Sweep, Comparison, Sizing, Optimization);

#[pyclass(frozen, module = "flowplan._native")]
pub(crate) struct Outcome {
    result: Arc<dyn Reported>,
    #[pyo3(get)]
    warnings: Vec<String>,
    #[pyo3(get)]
    converged: bool,
    #[pyo3(get)]
    tables: Vec<&'static str>,
}

impl Outcome {
    pub(crate) fn of(result: impl Reported) -> Self {
        let report = result.report();
        let (warnings, converged) = (report.warnings(), report.converged());
        let tables = report.tables().iter().map(|rows| rows.name()).collect();
        drop(report);
        Self {
            result: Arc::new(result),
            warnings,
            converged,
            tables,
        }
    }

    fn run<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(Report) -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        let result = Arc::clone(&self.result);
        run(py, move || work(result.report()))
    }
}

fn format(name: &str) -> PyResult<Format> {
    choice("the format", name, Format::ALL, Format::name)
}

#[pymethods]
impl Outcome {
    fn findings(&self, py: Python) -> PyResult<Vec<String>> {
        self.run(py, |report| Ok(report.findings()))
    }

    fn verdict(&self, py: Python) -> PyResult<&'static str> {
        self.run(py, |report| Ok(report.verdict().name()))
    }

    /// Why the SLAs are not known to be met, if they are not.
    fn failure(&self, py: Python) -> PyResult<Option<String>> {
        self.run(py, |report| Ok(report.check().err()))
    }

    fn table(&self, py: Python, name: String) -> PyResult<Vec<Columns>> {
        self.run(py, move |report| {
            let rows = choice("the table", &name, report.tables(), Rows::name)?;
            (report.table_in_parts(rows, columns::of_parts()))
                .ok_or_else(|| invalid(format!("there is no table of {name}")))
        })
    }

    fn write(&self, py: Python, name: &str) -> PyResult<String> {
        let format = format(name)?;
        self.run(py, move |report| written(|out| report.write(format, out)))
    }

    fn save(
        &self,
        py: Python,
        path: PathBuf,
        rows: Option<String>,
        inputs: Vec<PathBuf>,
    ) -> PyResult<()> {
        self.run(py, move |report| {
            if path
                .extension()
                .is_some_and(|end| end == "yaml" || end == "yml")
            {
                return Err(invalid(
                    "a result is no network file; end the path in .json, .csv, .html or .txt",
                ));
            }
            let format = Format::of_path(&path).unwrap_or(Format::Table);
            let rows = rows
                .map(|name| choice("rows", &name, report.tables(), Rows::name))
                .transpose()?;
            if rows.is_some() && format != Format::Csv {
                return Err(invalid(
                    "`rows` picks the table of a CSV, and the path does not end in .csv",
                ));
            }
            save(&path, &inputs, |outputs, output| {
                outputs.write(output, |out| match rows {
                    Some(rows) => report.write_csv(rows, out),
                    None => report.write(format, out),
                })
            })
        })
    }
}
