use std::num::NonZeroUsize;

use anyhow::{Result, bail};
use clap::Args;
use flowplan::files::Outputs;
use flowplan::network::FlowId;
use flowplan::report::{Format, Rows};
use flowplan::{Network, Report, Routing, find};

use crate::Status;
use crate::args::one_of;
use crate::input::{FailureArgs, NetworkArgs};
use crate::output::OutputArgs;

/// Show the paths that flows and tunnels take, and how they split
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  flowplan routes backbone.yaml --from lisbon
  flowplan routes backbone.yaml --flow calls-rome --fail-link zurich-milan")]
#[command(mut_arg("top", |top| top.default_value("100").help("The flows in --format table")))]
pub(crate) struct Routes {
    #[command(flatten)]
    input: NetworkArgs,

    /// Only this flow; may be repeated
    #[arg(long, value_name = "NAME")]
    flow: Vec<String>,

    /// Only the flows from this router
    #[arg(long, value_name = "NODE")]
    from: Option<String>,

    /// Only the flows to this router
    #[arg(long, value_name = "NODE")]
    to: Option<String>,

    /// The most paths to list for one flow
    #[arg(long, value_name = "N", default_value = "16")]
    max_paths: NonZeroUsize,

    #[command(flatten)]
    failures: FailureArgs,

    #[command(flatten)]
    output: OutputArgs,

    /// What each row of --format csv is [default: paths]
    #[arg(long, value_parser = one_of(Rows::OF_ROUTES, Rows::name))]
    rows: Option<Rows>,
}

impl Routes {
    pub(crate) fn run(self) -> Result<Status> {
        if self.output.format() == Format::Html {
            bail!("routes has no HTML; `solve --format html` draws each flow's paths");
        }
        let mut outputs = Outputs::default();
        let planned = self.output.plan(self.rows, &mut outputs)?;
        let network = self.input.load(&mut outputs)?;
        let flows = self.chosen_flows(&network)?;
        let routing = Routing::new(&network, &self.failures.scenario(&network)?)?;
        let report = Report::of_routes(&network, &routing, &flows, self.max_paths.get());
        planned.finish(&report, outputs, false)
    }

    fn chosen_flows(&self, network: &Network) -> Result<Vec<FlowId>> {
        let end = |name: &Option<String>| name.as_ref().map(|name| find::node(network, name));
        let (from, to) = (end(&self.from).transpose()?, end(&self.to).transpose()?);
        let mut flows: Vec<_> = match self.flow.as_slice() {
            [] => network.flow_ids().collect(),
            names => {
                (names.iter().map(|name| find::flow(network, name))).collect::<Result<_, _>>()?
            }
        };
        flows.retain(|id| {
            let flow = &network.flows()[id.index()];
            from.is_none_or(|from| flow.from == from) && to.is_none_or(|to| flow.to == to)
        });
        Ok(flows)
    }
}
