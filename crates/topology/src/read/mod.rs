//! Reading network files and flow CSVs.
//!
//! `yaml` makes a tree of raw text, `fields` declares the keys, and the modules named for the
//! sections of the file hand what they read to a [`NetworkBuilder`]. An error goes to the `log` and
//! reading goes on, so that one run reports them all.

mod csv;
mod deserialize;
mod fields;
mod files;
mod flows;
mod links;
mod log;
mod names;
mod packet_size;
mod qos;
mod record;
mod schema;
mod series;
mod traffic;
mod tunnels;
mod value;
mod warnings;
mod yaml;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub(crate) use self::fields::flow_keys;
use self::fields::{FileFields, FlowFields};
use self::files::{listed_files, name_of_file, read_text};
use self::flows::{BareRates, Batch, FlowPlaces, FlowReader};
use self::log::{Log, Place};
use self::names::Lookup;
use self::record::List;
pub use self::schema::json_schema;
use self::series::Samples;
use self::value::Value;
pub(crate) use self::value::Word;
use self::yaml::{Document, Kind, Node};
use crate::matrix::Matrix;
use crate::{ClassId, Diagnostic, Invalid, LoadError, Network, NetworkBuilder, check, limits};

/// The newest version of the file format.
pub(crate) const VERSION: u32 = 1;

/// A network, and what is legal in its files but probably wrong.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The network.
    pub network: Network,
    /// By file and line.
    pub warnings: Vec<Diagnostic>,
    /// The flow CSVs that were read.
    pub flow_files: Vec<PathBuf>,
    /// How the columns of each were read, at the line of its header.
    readings: Vec<Diagnostic>,
    defaults: serde_json::Value,
}

impl Loaded {
    /// The file's `defaults` as JSON, for links and flows that are added later; `null` without any.
    #[doc(hidden)]
    pub fn defaults_json(&self) -> String {
        self.defaults.to_string()
    }

    /// How each flow CSV was read, as indented lines; empty if there is none.
    pub fn account(&self) -> String {
        let lines = self.readings.iter().map(|reading| format!("  {reading}\n"));
        let title = if self.readings.is_empty() {
            ""
        } else {
            "Read\n"
        };
        title.to_owned() + &lines.collect::<String>()
    }
}

/// Reads a network file and the flow CSVs that it names.
pub fn load(path: impl AsRef<Path>) -> Result<Loaded, LoadError> {
    load_with_flows(path, &[])
}

/// Reads a network file, and adds the flows of more CSVs to its own.
pub fn load_with_flows(
    path: impl AsRef<Path>,
    flow_files: &[PathBuf],
) -> Result<Loaded, LoadError> {
    let path = path.as_ref();
    let mut log = Log::default();
    let file = log.open(path.display().to_string());
    let text = read_text(path, limits::NETWORK_FILE_BYTES, file, file, &[], &mut log);
    let document = text.and_then(|text| compose(&text, &mut log));
    finish(document, path, MoreFlows::Files(flow_files), log)
}

/// Reads the text of a network file. `origin` is the file's name in messages, and its `flow_files`
/// are relative to it.
pub fn parse(text: &str, origin: &str) -> Result<Loaded, LoadError> {
    parse_text(text, origin, MoreFlows::Files(&[]))
}

/// Reads the text of a network file, with the text of one flow CSV in place of its `flow_files`.
/// No file is opened.
pub fn parse_with_flows(text: &str, flows_csv: &str, origin: &str) -> Result<Loaded, LoadError> {
    parse_text(text, origin, MoreFlows::Text(flows_csv))
}

/// The flows from outside the network file.
#[derive(Clone, Copy)]
enum MoreFlows<'a> {
    /// After its `flow_files`.
    Files(&'a [PathBuf]),
    /// In place of them.
    Text(&'a str),
}

fn parse_text(text: &str, origin: &str, more_flows: MoreFlows) -> Result<Loaded, LoadError> {
    let mut log = Log::default();
    log.open(origin.into());
    let fits = check::room("bytes", text.len(), limits::NETWORK_FILE_BYTES as usize);
    let document = log.take(0, fits).and_then(|()| compose(text, &mut log));
    finish(document, Path::new(origin), more_flows, log)
}

fn compose(text: &str, log: &mut Log) -> Option<Document> {
    let document = Document::parse(text);
    document
        .map_err(|(line, invalid)| log.error(line, invalid))
        .ok()
}

fn finish(
    document: Option<Document>,
    path: &Path,
    more_flows: MoreFlows,
    mut log: Log,
) -> Result<Loaded, LoadError> {
    let reader =
        (document.as_ref()).and_then(|document| Reader::read(document, path, more_flows, &mut log));
    match reader.filter(|_| log.failures() == 0) {
        Some(mut reader) => {
            let flow_files = std::mem::take(&mut reader.flow_files);
            let defaults =
                document.and_then(|document| Some(document.root()?.get("defaults")?.to_json()));
            let matrix = reader.matrix;
            let network = match (reader.finish(&mut log), matrix) {
                (network, Matrix::Poisson) => network,
                (network, Matrix::Internet) => {
                    if let Some(warning) = network.internet_traffic_warning() {
                        log.warn(0, Invalid::new(warning));
                    }
                    network.with_internet_traffic()
                }
            };
            Ok(Loaded {
                network,
                warnings: log.to_warnings(),
                flow_files,
                readings: log.to_readings(),
                defaults: defaults.unwrap_or_default(),
            })
        }
        None => Err(log.to_error()),
    }
}

/// Where things are declared in the network file.
#[derive(Default)]
struct Lines {
    qos: u32,
    nodes: Vec<u32>,
    links: Vec<u32>,
    /// The classes that a queue or an SLA names.
    classes: BTreeMap<ClassId, u32>,
}

/// A network part-way through its file.
struct Reader {
    builder: NetworkBuilder,
    lines: Lines,
    flows: FlowPlaces,
    samples: Samples,
    flow_files: Vec<PathBuf>,
    bare_capacities: BareRates,
    matrix: Matrix,
    /// How many classes there were before the flows added theirs.
    named_classes: usize,
    /// Without a list, the links make the nodes.
    has_node_list: bool,
    /// Once a limit is passed, whatever follows would only be more errors.
    is_over_limit: bool,
}

impl NetworkBuilder {
    /// Adds the flows of a CSV, a list or a matrix, and returns the warnings.
    ///
    /// `origin` is the file's name in messages. `unit` is that of bare rates where the file gives
    /// none, such as `Mbps`; without one they are bit/s. After an error some flows may be missing.
    #[doc(hidden)]
    pub fn add_flows_from_csv(
        &mut self,
        text: &str,
        origin: &str,
        unit: Option<&str>,
    ) -> Result<Vec<Diagnostic>, LoadError> {
        self.read_flow_csv(text, origin, unit)
            .map(|(_, warnings)| warnings)
    }

    /// The same, with how its columns were read before the warnings.
    #[doc(hidden)]
    pub fn read_flow_csv(
        &mut self,
        text: &str,
        origin: &str,
        unit: Option<&str>,
    ) -> Result<(Vec<Diagnostic>, Vec<Diagnostic>), LoadError> {
        let mut log = Log::default();
        let file = log.open(origin.into());
        let mut reader = Reader::new(std::mem::replace(self, Self::new("")));
        reader.read_csv(
            text,
            unit.unwrap_or_default(),
            file,
            &FlowFields::default(),
            &mut log,
        );
        reader.finish_series(&mut log);
        *self = reader.builder;
        if log.failures() == 0 {
            Ok((log.to_readings(), log.to_warnings()))
        } else {
            Err(log.to_error())
        }
    }
}

impl Reader {
    fn new(builder: NetworkBuilder) -> Self {
        Self {
            named_classes: builder.classes.len(),
            builder,
            lines: Lines::default(),
            flows: FlowPlaces::default(),
            samples: Samples::default(),
            flow_files: Vec::new(),
            bare_capacities: BareRates::default(),
            matrix: Matrix::Poisson,
            has_node_list: false,
            is_over_limit: false,
        }
    }

    fn read(
        document: &Document,
        path: &Path,
        more_flows: MoreFlows,
        log: &mut Log,
    ) -> Option<Self> {
        let root = log.take(
            0,
            document
                .root()
                .ok_or_else(|| Invalid::new("the file is empty")),
        )?;
        log.take(root.get("version").unwrap_or(root).line, check_format(root))?;
        let file = FileFields::from_node(root, "the file", log)?;
        let name = file.name.map_or_else(|| name_of_file(path), String::from);
        let mut reader = Self::new(NetworkBuilder::new(name));
        reader.lines.qos = root.get("qos").map_or(0, |node| node.line);
        reader.matrix = file.matrix.unwrap_or(Matrix::Poisson);
        reader.read_topology(&file, log);
        if reader.builder.nodes.is_empty() {
            if log.failures() == 0 {
                log.error(root.line, Invalid::new("the network has no `links`"));
            }
            return None;
        }
        let defaults = file
            .defaults
            .as_ref()
            .and_then(|defaults| defaults.flow.clone())
            .unwrap_or_default();
        if let Some(flows) = &file.flows {
            reader.read_flows(flows, &defaults, log);
        }
        match more_flows {
            MoreFlows::Text(text) => reader.read_csv(
                text,
                "",
                log.open(format!("{} (flows)", path.display())),
                &defaults,
                log,
            ),
            MoreFlows::Files(more) => {
                let more = more.iter().map(|path| (path.clone(), None));
                reader.read_flow_files(
                    listed_files(&file, path)
                        .chain(more)
                        .take(limits::FLOW_FILES + 1)
                        .collect(),
                    &defaults,
                    log,
                );
            }
        }
        reader.finish_series(log);
        reader.flows.check(&reader.builder, log);
        Some(reader)
    }

    fn finish_series(&mut self, log: &mut Log) {
        if log.failures() == 0 {
            let series = std::mem::take(&mut self.samples).finish(&mut self.builder.flows, log);
            self.builder.series = series.map(Into::into).or(self.builder.series.take());
        }
    }

    fn read_topology(&mut self, file: &FileFields, log: &mut Log) {
        if let Some(policies) = &file.qos {
            policies.for_each(log, |name, line, policy, log| {
                self.read_policy(name, line, policy, log)
            });
        }
        if let Some(slas) = &file.sla {
            slas.for_each(log, |class, line, sla, log| {
                self.read_sla(class, line, sla, log)
            });
        }
        if let Some(nodes) = &file.nodes {
            nodes.for_each("node", log, |node, log| {
                if !self.is_over_limit {
                    self.read_node(&node.0, log);
                }
            });
        }
        self.has_node_list = !self.builder.nodes.is_empty();
        let defaults = file
            .defaults
            .as_ref()
            .and_then(|defaults| defaults.link.clone())
            .unwrap_or_default();
        if let Some(links) = &file.links {
            links.for_each("link", log, |link, log| {
                if !self.is_over_limit {
                    self.read_link(link, &defaults, log);
                }
            });
        }
        if let Some(tunnels) = &file.tunnels {
            self.read_tunnels(tunnels, log);
        }
        self.named_classes = self.builder.classes.len();
        self.bare_capacities.warn(
            Place::default(),
            "capacity",
            "write a unit, as in `100Mbps`",
            log,
        );
    }

    fn read_flows<'a>(
        &mut self,
        flows: &List<'a, FlowFields<'a>>,
        defaults: &FlowFields<'a>,
        log: &mut Log,
    ) {
        if self.is_over_limit {
            return;
        }
        let file = Place::default();
        let lookup = Lookup::new(&self.builder, self.named_classes, false);
        let reader = FlowReader {
            builder: &self.builder,
            lookup: &lookup,
            defaults,
            file,
        };
        let mut batch = Batch::default();
        flows.for_each("flow", log, |fields, log| {
            reader.read(&mut { fields }, None, &mut batch, log)
        });
        let added = (batch.add_classes(file, &mut self.builder))
            .and_then(|batch| self.flows.append(batch, file, &mut self.builder.flows));
        self.stop_at_limit(added, log);
        std::mem::take(&mut self.flows.bare_rates).warn(
            file,
            "rate",
            "write a unit, as in `100Mbps`",
            log,
        );
    }

    fn stop_at_limit(&mut self, outcome: Result<(), (Place, Invalid)>, log: &mut Log) {
        if let Err((place, invalid)) = outcome {
            self.is_over_limit = true;
            log.error(place, invalid);
        }
    }
}

/// Refuses at once what would otherwise give an error for every key.
fn check_format(root: Node) -> Result<(), Invalid> {
    if root.kind() != Kind::Map {
        let invalid = Invalid::new(
            "this is not a network file, which is a YAML mapping with `links` and `flows`",
        );
        return Err(invalid.hint("`flowplan import` converts other formats"));
    }
    let version = root.get("version").and_then(Node::text);
    match version.and_then(|text| u32::from_text(text).ok()) {
        Some(version) if version > VERSION => {
            let message = format!(
                "the file has version {version}, and this flowplan reads version {VERSION}"
            );
            Err(Invalid::new(message).hint("upgrade flowplan"))
        }
        _ => Ok(()),
    }
}
