//! Reads networks, and finds in them what the command line names.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use flowplan::files::Outputs;
use flowplan::network::When;
use flowplan::{Network, Scenario, find, report};

/// `NETWORK`, and what is added to it.
#[derive(Debug, Args)]
pub struct NetworkArgs {
    /// The network file, in YAML or JSON; - for stdin
    #[arg(value_name = "NETWORK")]
    pub network: PathBuf,

    #[command(flatten)]
    pub additions: Additions,
}

/// `--flows`, `--matrix`, `--time` and `--policies`.
#[derive(Debug, Args)]
pub struct Additions {
    /// Add the flows of this CSV file; may be repeated
    #[arg(long, value_name = "CSV")]
    pub flows: Vec<PathBuf>,

    /// Read the traffic matrix as Internet traffic (TCP transfers), and not as Poisson packets
    #[arg(long, value_name = "KIND", value_parser = ["internet"])]
    matrix: Option<String>,

    /// Of a series, take only this traffic: a time, busy-hour, peak, or a percentile such as p95
    #[arg(long, value_name = "WHEN")]
    time: Option<When>,

    /// Add the QoS policies of this network file, for --qos to name; may be repeated
    #[arg(long, value_name = "NETWORK")]
    policies: Vec<PathBuf>,
}

impl NetworkArgs {
    /// Reads the files; see [`Additions::load`].
    pub fn load(&self, outputs: &mut Outputs) -> Result<Network> {
        self.additions.load(&self.network, outputs)
    }

    /// The same for a network that is expected to have no flows yet.
    pub fn load_topology(&self, outputs: &mut Outputs) -> Result<Network> {
        Ok(self.additions.load_with(&self.network, false, outputs)?.0)
    }

    /// The network, and how its flow CSVs were read.
    pub fn load_with_account(&self) -> Result<(Network, String)> {
        (self.additions).load_with(&self.network, true, &mut Outputs::default())
    }
}

impl Additions {
    /// Reads a network and adds these to it, prints the warnings, and keeps the `outputs` away
    /// from every file that was read.
    pub fn load(&self, path: &Path, outputs: &mut Outputs) -> Result<Network> {
        Ok(self.load_with(path, true, outputs)?.0)
    }

    fn load_with(
        &self,
        path: &Path,
        needs_flows: bool,
        outputs: &mut Outputs,
    ) -> Result<(Network, String)> {
        let named = self.flows.iter().chain(&self.policies);
        outputs.protect(named.map(PathBuf::as_path).chain([path]))?;
        let is_stdin = cfg!(unix) && path == "-";
        let path = if is_stdin {
            "/dev/stdin".as_ref()
        } else {
            path
        };
        let loaded = flowplan::load_with_flows(path, &self.flows)?;
        outputs.protect(&loaded.flow_files)?;
        let account = loaded.account();
        let mut network = loaded.network;
        // Having no flows is the one warning that is about no line of any file.
        let is_expected = !needs_flows && network.flows().is_empty();
        for warning in loaded
            .warnings
            .iter()
            .filter(|it| !is_expected || it.line.is_some())
        {
            log::warn!("{warning}");
        }
        for file in &self.policies {
            let added = network.with_policies_of(&flowplan::load(file)?.network);
            network = added.with_context(|| file.display().to_string())?;
        }
        if self.matrix.is_some() {
            if let Some(warning) = network.internet_traffic_warning() {
                log::warn!("{warning}");
            }
            network = network.with_internet_traffic();
        }
        if let Some(when) = &self.time {
            let snapshot = network.at(when).context("--time")?;
            log::info!("The traffic is that of {snapshot}");
            network = snapshot.network;
        }
        log::debug!("read {}: {}", path.display(), report::describe(&network));
        Ok((network, account))
    }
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
