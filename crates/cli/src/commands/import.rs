use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use flowplan::Totals;
use flowplan::files::Outputs;
use flowplan::import::{Demands, Imported, Length, Options, Source, import_all};
use flowplan::network::{BitRate, Seconds};
use flowplan::report::units::counted;

use crate::Status;

const ASSUMPTIONS: &str = "Where the file does not say";

/// Make a network file from routers' configurations, a link-state database or another tool's file
///
/// The format is recognised by content: Cisco IOS, IOS-XE or IOS-XR, Junos or FRR; their OSPF or
/// IS-IS databases; GraphML, GML, NetworkX node-link JSON, REPETITA, pyNTM, SNDlib (native or XML),
/// or a CSV list of links. The import ends with what it read, assumed and left out.
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  flowplan import configs/ isis-database.txt fibre.csv --out network.yaml
  flowplan import links.csv --demands matrix.csv --out network.yaml
  flowplan import Geant2012.graphml --default-capacity 10Gbps --gravity 50Gbps --out geant.yaml
  flowplan import model.csv --rate-unit Gbps --out model.yaml")]
pub(crate) struct Import {
    /// The topology; or routers' files and folders of them, with CSVs of lengths and sites
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Take the traffic from this file: a flow CSV, a matrix, or REPETITA or SNDlib demands
    #[arg(long, value_name = "FILE")]
    demands: Option<PathBuf>,

    /// Make synthetic traffic of this total rate, in proportion to the capacity at each node
    #[arg(long, value_name = "TOTAL", value_parser = flowplan::import::parse_rate, conflicts_with = "demands")]
    gravity: Option<BitRate>,

    /// The network file to write; over 500 flows go to NAME.flows.csv beside it [default: stdout]
    #[arg(short, long, value_name = "NETWORK")]
    out: Option<PathBuf>,

    /// The capacity of links that have none
    #[arg(long, value_name = "RATE", value_parser = flowplan::import::parse_rate, help_heading = ASSUMPTIONS)]
    default_capacity: Option<BitRate>,

    /// The delay of links that have no delay, length or coordinates [default: 0]
    #[arg(long, value_name = "TIME", help_heading = ASSUMPTIONS)]
    default_delay: Option<Seconds>,

    /// The unit of bare capacities and demands [default: kbps in REPETITA; else Mbps, or bps if
    /// they reach a million]
    #[arg(long, visible_alias = "capacity-unit", value_name = "UNIT", value_parser = rate_unit, help_heading = ASSUMPTIONS)]
    rate_unit: Option<BitRate>,

    /// The unit of bare demands, where it differs
    #[arg(long, value_name = "UNIT", value_parser = rate_unit, help_heading = ASSUMPTIONS)]
    demand_unit: Option<BitRate>,

    /// The unit of bare delays [default: us in REPETITA; else ms]
    #[arg(long, value_name = "UNIT", value_parser = time_unit, help_heading = ASSUMPTIONS)]
    delay_unit: Option<Seconds>,

    /// The unit of bare lengths [default: km]
    #[arg(long, value_name = "UNIT", value_parser = length_unit, help_heading = ASSUMPTIONS)]
    length_unit: Option<Length>,

    /// What one edge or row is [default: as the file declares; else a direction if every edge has
    /// an edge back]
    #[arg(long, value_name = "KIND", help_heading = ASSUMPTIONS)]
    edges: Option<Edges>,

    /// Read a column or an attribute as from, to, name, capacity, reverse_capacity, committed_rate,
    /// delay, rtt, length, metric, srlgs or status, or ignore it; may be repeated
    #[arg(long, value_name = "HEADING=MEANING", value_parser = column, help_heading = ASSUMPTIONS)]
    column: Vec<(String, String)>,

    /// The way that a downstream rate runs, where links have one and an upstream rate
    #[arg(long, value_name = "WAY", help_heading = ASSUMPTIONS)]
    downstream: Option<Downstream>,

    /// Keep the links of this status, such as planned; may be repeated
    #[arg(long, value_name = "STATUS", help_heading = ASSUMPTIONS)]
    in_service: Vec<String>,

    /// Leave out the links of this status, such as standby; may be repeated
    #[arg(long, value_name = "STATUS", help_heading = ASSUMPTIONS)]
    out_of_service: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Edges {
    /// A full-duplex link
    Links,
    /// One direction of a link
    Directions,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Downstream {
    /// From a link's first end to its second
    Forward,
    /// From its second end to its first
    Reverse,
}

fn column(text: &str) -> Result<(String, String)> {
    let (heading, meaning) =
        (text.rsplit_once('=')).context("expected a form such as 'Speed=capacity (Gbps)'")?;
    Ok((heading.into(), meaning.into()))
}

fn rate_unit(unit: &str) -> Result<BitRate> {
    one(unit).context("expected a unit such as bps, kbps, Mbps or Gbps")
}

fn time_unit(unit: &str) -> Result<Seconds> {
    one(unit).context("expected a unit such as us, ms or s")
}

fn length_unit(unit: &str) -> Result<Length> {
    one(unit).context("expected km, m, mi or ft")
}

fn one<T: std::str::FromStr>(unit: &str) -> Option<T> {
    (unit.starts_with(char::is_alphabetic)).then(|| format!("1 {unit}").parse().ok())?
}

impl Import {
    pub(crate) fn run(self) -> Result<Status> {
        let out = self.out.as_deref();
        let mut outputs = Outputs::default();
        outputs.protect(self.inputs())?;
        let planned = outputs.plan(out)?;
        let mut sources = Vec::new();
        for path in &self.files {
            sources.extend(Source::read_all(path)?);
        }
        // An earlier result in one of the folders may be replaced, and nothing else there.
        let inputs = sources.iter().map(|source| Path::new(source.origin()));
        outputs.protect(inputs.filter(|path| path.extension().is_none_or(|it| it != "yaml")))?;
        let demands = match (&self.demands, self.gravity) {
            (Some(path), _) => Demands::File(Source::read(path)?),
            (None, Some(total)) => Demands::Gravity(total),
            (None, None) => Demands::Included,
        };
        let imported = import_all(&sources, &demands, &self.options())?;
        let totals = Totals::of(&imported.network);
        let account = format!("{:#}{totals}", imported.summary);
        let flow_file = outputs.write_network(&planned, &imported.network, &account)?;
        outputs.commit()?;
        report(&imported, &totals, out, flow_file.as_deref());
        Ok(Status::Done)
    }

    fn inputs(&self) -> impl Iterator<Item = &Path> {
        (self.files.iter().map(PathBuf::as_path)).chain(self.demands.as_deref())
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        options.default_capacity = self.default_capacity;
        options.default_delay = self.default_delay;
        options.rate_unit = self.rate_unit;
        options.demand_unit = self.demand_unit;
        options.delay_unit = self.delay_unit;
        options.length_unit = self.length_unit;
        options.directed = self.edges.map(|edges| edges == Edges::Directions);
        options.downstream_is_forward = self.downstream.map(|way| way == Downstream::Forward);
        options.columns.clone_from(&self.column);
        options.in_service.clone_from(&self.in_service);
        options.out_of_service.clone_from(&self.out_of_service);
        options
    }
}

fn report(imported: &Imported, totals: &Totals, out: Option<&Path>, flow_file: Option<&Path>) {
    let network = &imported.network;
    let place = flow_file.map(|path| format!(" (in {})", path.display()));
    log::info!(
        "{}{totals}Wrote {}: {}, {}, {}{}",
        imported.summary,
        out.unwrap_or("the network".as_ref()).display(),
        counted(network.nodes().len(), "node"),
        counted(network.links().len(), "link"),
        counted(network.flows().len(), "flow"),
        place.unwrap_or_default(),
    );
}
