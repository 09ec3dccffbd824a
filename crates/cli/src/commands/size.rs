use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use flowplan::Report;
use flowplan::files::Outputs;
use flowplan::network::parse_fraction;
use flowplan::planning::{PortSpeeds, SizingGoal};
use flowplan::report::Rows;

use crate::Status;
use crate::args::one_of;
use crate::input::{self, NetworkArgs};
use crate::output::{OutputArgs, plan_network};
use crate::progress::Meter;
use crate::study::StudyArgs;

/// Find the link upgrades that meet every SLA, and write the upgraded network
#[derive(Debug, Args)]
#[command(mut_arg("out", |out| out.long("report").short(None).help("Write the report to this file, and not to stdout")))]
#[command(mut_arg("format", |format| format.help("The report's format [default: by the extension of --report, else table]")))]
#[command(after_help = "\
Examples:
  flowplan size backbone.yaml --failures links --out sized.yaml
  flowplan size backbone.yaml --growth 1.5 --max-load 80% --speeds 40G=2,100G=4,400G=12")]
pub(crate) struct Size {
    #[command(flatten)]
    input: NetworkArgs,

    /// Write the upgraded network to this file
    #[arg(short = 'o', long = "out", value_name = "NETWORK")]
    sized: Option<PathBuf>,

    /// The port speeds on offer, with or without prices: 40G,100G or 40G=2,100G=4 [default:
    /// 10M, 100M, 1G, 10G, 25G, 40G, 100G, then doubling to 12.8T]
    #[arg(long, value_name = "LIST")]
    speeds: Option<PortSpeeds>,

    /// The greatest demand over capacity on any link, such as 80% [default: 100%, unless every
    /// flow's SLA limits its loss]
    #[arg(long, value_name = "FRACTION", value_parser = parse_fraction)]
    max_load: Option<f64>,

    /// The same as --max-load
    #[arg(long, value_name = "FRACTION", value_parser = parse_fraction, conflicts_with = "max_load")]
    max_utilization: Option<f64>,

    /// Use this QoS policy on every interface
    #[arg(long, value_name = "POLICY")]
    qos: Option<String>,

    /// Exit with status 1 if the upgrades leave anything unmet or unchecked
    #[arg(long)]
    check_sla: bool,

    #[command(flatten)]
    study: StudyArgs,

    #[command(flatten)]
    report: OutputArgs,

    /// What each row of --format csv is [default: upgrades]
    #[arg(long, value_parser = one_of(Rows::OF_SIZING, Rows::name))]
    rows: Option<Rows>,
}

impl Size {
    pub(crate) fn run(self) -> Result<Status> {
        let study = self.study.study()?;
        let mut outputs = Outputs::default();
        let sized = self
            .sized
            .as_deref()
            .map(|file| plan_network(file, &mut outputs))
            .transpose()?;
        let planned = self.report.plan(self.rows, &mut outputs)?;
        let network = input::with_policy(self.input.load(&mut outputs)?, self.qos.as_deref())?;
        let mut goal = SizingGoal::default();
        goal.speeds = self.speeds.unwrap_or_default();
        goal.max_load = self.max_load.or(self.max_utilization);
        let sizing = flowplan::size(&network, &study, &goal, &Meter::new())?;
        let flow_file = sized
            .map(|sized| outputs.write_network(&sized, sizing.network(), ""))
            .transpose()?;
        let status = planned.finish(&Report::from(&sizing), outputs, self.check_sla)?;
        match (self.sized, flow_file.flatten()) {
            (Some(file), Some(flows)) => {
                log::info!("Wrote {} and {}", file.display(), flows.display())
            }
            (Some(file), None) => log::info!("Wrote {}", file.display()),
            (None, _) => {}
        }
        Ok(status)
    }
}
