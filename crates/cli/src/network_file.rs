//! Writes a network so that it works from its new folder.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use flowplan_topology::{Network, write_flows_csv};

use crate::output;

/// More flows than this would bury the links, and go to a CSV beside the network file.
const MOST_INLINE_FLOWS: usize = 500;

/// Writes a network to `path` with `write_yaml`, which is told the name of the flow CSV if there is
/// one. Returns that CSV's path. None of the `inputs` is overwritten.
pub(crate) fn save<'a>(
    network: &Network,
    path: Option<&Path>,
    inputs: impl IntoIterator<Item = &'a Path>,
    write_yaml: impl FnOnce(Option<&str>, &mut dyn Write) -> io::Result<()>,
) -> Result<Option<PathBuf>> {
    let is_large = network.flows().len() > MOST_INLINE_FLOWS || network.series().is_some();
    let flow_file = path.filter(|_| is_large).and_then(flow_file);
    if let Some(flow_file) = flow_file.as_deref() {
        output::check(Some(flow_file), inputs)?;
        output::write(Some(flow_file), |out| write_flows_csv(network, out))?;
    }
    let name = flow_file
        .as_deref()
        .and_then(|path| path.file_name()?.to_str());
    output::write(path, |out| write_yaml(name, out))?;
    Ok(flow_file)
}

/// The CSV beside a network file. A pipe or a device has no place beside it.
fn flow_file(network: &Path) -> Option<PathBuf> {
    let is_stream = network == "-"
        || network.starts_with("/dev/stdout")
        || network.starts_with("/dev/fd")
        || network.metadata().is_ok_and(|found| !found.is_file());
    let path = network.with_extension("flows.csv");
    (!is_stream && path.file_name()?.to_str().is_some()).then_some(path)
}
