//! Traffic matrices from counters.

use flowplan::estimate::{self, Counters};
use pyo3::prelude::*;

use crate::columns::{Columns, of_csv};
use crate::error::in_files;
use crate::job::run;
use crate::network::{Input, Network, written};

/// The flows, the residuals, the summary, and the warnings.
type Estimated = (Columns, Columns, String, Vec<String>);

#[pyfunction]
pub(crate) fn estimate_traffic(
    py: Python,
    network: Network,
    links: Input,
    edge: Option<Input>,
) -> PyResult<Estimated> {
    run(py, move || {
        let files = Vec::from_iter(
            [&links]
                .into_iter()
                .chain(&edge)
                .map(|(name, _)| name.clone()),
        );
        let located = |error| in_files(error, &files);
        let mut counters = Counters::new(&network.0);
        match &links {
            (name, Some(text)) => counters.add_links(name, text),
            (path, None) => counters.read_links(path),
        }
        .and_then(|()| match &edge {
            Some((name, Some(text))) => counters.add_edge(name, text),
            Some((path, None)) => counters.read_edge(path),
            None => Ok(()),
        })
        .map_err(located)?;
        let found = estimate::estimate(&counters).map_err(located)?;
        let (flows, residuals) = (
            written(|out| found.write_flows(out))?,
            written(|out| found.write_residuals(out))?,
        );
        Ok((
            of_csv(&flows)?,
            of_csv(&residuals)?,
            found.to_string(),
            found.warnings().to_vec(),
        ))
    })
}
