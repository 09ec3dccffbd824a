//! Writes a network so that it works from its new folder.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use flowplan_topology::{Network, write_comment, write_flows_csv, write_yaml};

use crate::destination::{Destination, folder_of};
use crate::{Output, OutputError, Outputs};

/// More flows than this would bury the links, and go to a CSV beside the network file.
const MAX_INLINE_FLOWS: usize = 500;
/// A network file whose flows are in a CSV is far smaller than this.
const MAX_SIBLING_BYTES: u64 = 16 << 20;

/// Writes a network file, whole or not at all, and returns the path of its flow CSV if it has one;
/// see [`Outputs::write_network`].
pub fn save_network(
    network: &Network,
    path: impl AsRef<Path>,
) -> Result<Option<PathBuf>, OutputError> {
    let mut outputs = Outputs::default();
    let output = outputs.plan(Some(path.as_ref()))?;
    let flow_file = outputs.write_network(&output, network, "")?;
    outputs.commit().map(|()| flow_file)
}

impl Outputs {
    /// Writes a network file that opens with `comment`, and returns the path of its flow CSV if it
    /// has one.
    ///
    /// Over 500 flows, or a time series, go to `NAME.flows.csv` beside it. If that is an input, another output, or a
    /// file that is not the replaced network's alone, they get another name.
    pub fn write_network(
        &mut self,
        output: &Output,
        network: &Network,
        comment: &str,
    ) -> Result<Option<PathBuf>, OutputError> {
        // A pipe or a device has no place beside it, and YAML cannot name a file that is not text.
        let has_folder = matches!(output.destination, Destination::File(_));
        let needs_csv = network.flows().len() > MAX_INLINE_FLOWS || network.series().is_some();
        let name = output.path.file_name().and_then(|name| name.to_str());
        let flow_file = name.filter(|_| has_folder && needs_csv);
        let flow_file = flow_file
            .map(|name| self.plan_flow_file(&output.path, name))
            .transpose()?;
        if let Some((flows, _)) = &flow_file {
            self.write(flows, |out| write_flows_csv(network, out))?;
        }
        self.write(output, |out| {
            write_comment(comment, &mut *out)?;
            write_yaml(
                network,
                flow_file.as_ref().map(|(_, name)| name.as_str()),
                out,
            )
        })?;
        Ok(flow_file.map(|(flows, _)| flows.path))
    }

    fn plan_flow_file(
        &mut self,
        network: &Path,
        name: &str,
    ) -> Result<(Output, String), OutputError> {
        let stem = Path::new(name)
            .file_stem()
            .and_then(|stem| stem.to_str())
            .unwrap_or(name);
        let mut attempt = 0;
        loop {
            let name = match attempt {
                0 => format!("{stem}.flows.csv"),
                1 => format!("{name}.flows.csv"),
                _ => format!("{name}.{attempt}.flows.csv"),
            };
            attempt += 1;
            let path = network.with_file_name(&name);
            if path.symlink_metadata().is_ok() && !is_only_user(network, &name) {
                continue;
            }
            match self.plan(Some(&path)) {
                Err(error) if error.cause.kind() == ErrorKind::AlreadyExists => {}
                planned => return planned.map(|output| (output, name)),
            }
        }
    }
}

/// Whether this network file names the CSV, and no other beside it does, as a copy of it would.
fn is_only_user(network: &Path, csv: &str) -> bool {
    let uses = |file: &Path| fs::read_to_string(file).is_ok_and(|text| names_flow_file(&text, csv));
    let is_other_network = |file: &PathBuf| {
        let is_result = ["csv", "json", "html", "checkpoint"]
            .iter()
            .any(|&kind| file.extension() == Some(kind.as_ref()));
        let is_small = file
            .metadata()
            .is_ok_and(|found| found.is_file() && found.len() < MAX_SIBLING_BYTES);
        file.file_name() != network.file_name() && is_small && !is_result
    };
    let siblings = folder_of(network)
        .read_dir()
        .into_iter()
        .flatten()
        .flatten();
    uses(network)
        && !siblings
            .map(|entry| entry.path())
            .filter(is_other_network)
            .any(|file| uses(&file))
}

/// Whether a network file, as flowplan writes it, has this CSV as its only flow file.
fn names_flow_file(network: &str, csv: &str) -> bool {
    let mut listed = network
        .lines()
        .filter_map(|line| line.strip_prefix("flow_files:"));
    let spellings = [
        csv.to_owned(),
        format!("'{}'", csv.replace('\'', "''")),
        format!("\"{csv}\""),
    ];
    listed.any(|list| {
        spellings
            .iter()
            .any(|name| list.trim() == format!("[{name}]"))
    })
}
