//! Reads networks, and finds in them what the command line names.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use flowplan::files::Outputs;
use flowplan::{Network, Scenario, find, report};

/// `NETWORK` and `--flows`.
#[derive(Debug, Args)]
pub struct NetworkArgs {
    /// The network file, in YAML or JSON; - for stdin
    #[arg(value_name = "NETWORK")]
    pub network: PathBuf,

    /// Add the flows of this CSV file; may be repeated
    #[arg(long, value_name = "CSV")]
    pub flows: Vec<PathBuf>,
}

impl NetworkArgs {
    /// Reads the files; see [`load`].
    pub fn load(&self, outputs: &mut Outputs) -> Result<Network> {
        load(&self.network, &self.flows, outputs)
    }
}

/// Reads a network and more flows for it, prints the warnings, and keeps the `outputs` away from
/// every file that was read.
pub fn load(path: &Path, flows: &[PathBuf], outputs: &mut Outputs) -> Result<Network> {
    outputs.protect(flows.iter().map(PathBuf::as_path).chain([path]))?;
    let is_stdin = cfg!(unix) && path == "-";
    let path = if is_stdin {
        "/dev/stdin".as_ref()
    } else {
        path
    };
    let loaded = flowplan::load_with_flows(path, flows)?;
    outputs.protect(&loaded.flow_files)?;
    for warning in &loaded.warnings {
        log::warn!("{warning}");
    }
    log::debug!(
        "read {}: {}",
        path.display(),
        report::describe(&loaded.network)
    );
    Ok(loaded.network)
}

/// The network with the policy that `--qos` names, if any, on every interface.
pub fn with_policy(network: Network, name: Option<&str>) -> Result<Network> {
    let policy = name.map(|name| find::policy(&network, name)).transpose()?;
    Ok(policy.map_or_else(|| network.clone(), |policy| network.with_policy(policy)))
}

/// `--fail-link`, `--fail-node` and `--fail-srlg`.
#[derive(Debug, Args)]
#[command(next_help_heading = "Scenario")]
pub struct FailureArgs {
    /// Take this link down, in both directions; may be repeated
    #[arg(long, value_name = "NAME")]
    fail_link: Vec<String>,

    /// Take this router down, with its links; may be repeated
    #[arg(long, value_name = "NAME")]
    fail_node: Vec<String>,

    /// Take the links of this shared-risk group down; may be repeated
    #[arg(long, value_name = "NAME")]
    fail_srlg: Vec<String>,

    /// The moments after the failure, with traffic on its repair paths, and not the converged state
    #[arg(long)]
    fast_reroute: bool,
}

impl FailureArgs {
    /// The scenario with these failures, at today's traffic.
    pub fn scenario(&self, network: &Network) -> Result<Scenario> {
        let mut scenario =
            find::scenario(network, &self.fail_link, &self.fail_node, &self.fail_srlg)?;
        if self.fast_reroute && scenario == Scenario::default() {
            anyhow::bail!(
                "--fast-reroute follows a failure, and there is none; add --fail-link, --fail-node or --fail-srlg"
            );
        }
        scenario.fast_reroute = self.fast_reroute;
        Ok(scenario)
    }
}
