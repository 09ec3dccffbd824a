use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use flowplan::estimate::{Counters, estimate};
use flowplan::files::Outputs;

use crate::Status;
use crate::input::NetworkArgs;

/// Estimate the traffic between routers from link counters
///
/// The network's own flows, and those of --flows, are known traffic: they are taken off the
/// counters, and are not written again. Counters with times give a matrix for each time.
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  flowplan estimate network.yaml --counters counters.csv --out flows.csv
  flowplan estimate network.yaml --counters core.csv --edge edge.csv --residuals fit.csv --out flows.csv")]
pub(crate) struct Estimate {
    #[command(flatten)]
    input: NetworkArgs,

    /// What links carry: `from,to,rate` or `router,interface,in,out`, as rates or counts of
    /// octets, with or without `time`; may be repeated
    #[arg(long, value_name = "CSV", required = true)]
    counters: Vec<PathBuf>,

    /// What enters and leaves the network at routers: `node,ingress,egress`; may be repeated
    #[arg(long, value_name = "CSV")]
    edge: Vec<PathBuf>,

    /// The flow CSV to write [default: stdout]
    #[arg(short, long, value_name = "FLOWS")]
    out: Option<PathBuf>,

    /// Also write each counter beside the load that the estimate puts on it
    #[arg(long, value_name = "CSV")]
    residuals: Option<PathBuf>,
}

impl Estimate {
    pub(crate) fn run(self) -> Result<Status> {
        let mut outputs = Outputs::default();
        outputs.protect(self.counters.iter().chain(&self.edge))?;
        let flows = outputs.plan(self.out.as_deref())?;
        let residuals = self
            .residuals
            .as_deref()
            .map(|path| outputs.plan(Some(path)));
        let residuals = residuals.transpose()?;
        let network = self.input.load_topology(&mut outputs)?;
        let mut counters = Counters::new(&network);
        self.counters
            .iter()
            .try_for_each(|path| counters.read_links(path))?;
        self.edge
            .iter()
            .try_for_each(|path| counters.read_edge(path))?;
        let found = estimate(&counters)?;
        for warning in found.warnings() {
            log::warn!("{warning}");
        }
        outputs.write(&flows, |out| found.write_flows(out))?;
        if let Some(residuals) = &residuals {
            outputs.write(residuals, |out| found.write_residuals(out))?;
        }
        outputs.commit()?;
        log::info!("{found}");
        Ok(Status::Done)
    }
}
