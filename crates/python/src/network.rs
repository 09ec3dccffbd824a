//! Networks: reading, importing, listing and writing them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use flowplan::files::{Output, OutputError, Outputs};
use flowplan::import::{self, Demands, Source};
use flowplan::network::{BitRate, Interface, write_flows_csv, write_yaml};
use flowplan::{Loaded, Totals, find};
use flowplan_topology::sheet::Heading;
use pyo3::prelude::*;

use crate::columns::{self, Array, Columns};
use crate::error::{in_files, in_load, in_output, invalid};
use crate::job::run;

/// A network, how its files were read, the warnings, its `defaults` as JSON, and its flow CSVs.
type Read = (Network, String, Vec<String>, String, Vec<PathBuf>);

/// The name of a file and, for one that is only in memory, its text.
pub(crate) type Input = (String, Option<String>);

#[pyclass(frozen, from_py_object, module = "flowplan._native")]
#[derive(Clone)]
pub(crate) struct Network(pub(crate) Arc<flowplan::Network>);

impl From<flowplan::Network> for Network {
    fn from(network: flowplan::Network) -> Self {
        Self(Arc::new(network))
    }
}

fn texts(items: &[impl ToString]) -> Vec<String> {
    items.iter().map(ToString::to_string).collect()
}

fn read(loaded: Loaded) -> Read {
    let (readings, warnings) = (loaded.account(), texts(&loaded.warnings));
    let defaults = loaded.defaults_json();
    (
        loaded.network.into(),
        readings,
        warnings,
        defaults,
        loaded.flow_files,
    )
}

pub(crate) fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> PyResult<String> {
    let mut bytes = Vec::new();
    write(&mut bytes).map_err(invalid)?;
    String::from_utf8(bytes).map_err(invalid)
}

/// Writes whole or not at all, and over none of the `inputs`.
pub(crate) fn save(
    path: &Path,
    inputs: &[PathBuf],
    write: impl FnOnce(&mut Outputs, &Output) -> Result<(), OutputError>,
) -> PyResult<()> {
    let mut outputs = Outputs::default();
    outputs.protect(inputs).map_err(in_output)?;
    let output = outputs.plan(Some(path)).map_err(in_output)?;
    write(&mut outputs, &output).map_err(in_output)?;
    outputs.commit().map_err(in_output)
}

#[pyfunction]
pub(crate) fn load(py: Python, path: PathBuf, flow_files: Vec<PathBuf>) -> PyResult<Read> {
    run(py, move || {
        flowplan::load_with_flows(path, &flow_files)
            .map(read)
            .map_err(in_load)
    })
}

/// `flows` is the text of a flow CSV, which takes the place of any `flow_files`.
#[pyfunction]
pub(crate) fn parse(
    py: Python,
    text: String,
    origin: String,
    flows: Option<String>,
) -> PyResult<Read> {
    run(py, move || {
        let loaded = match flows {
            Some(flows) => flowplan_topology::parse_with_flows(&text, &flows, &origin),
            None => flowplan::parse(&text, &origin),
        };
        loaded.map(read).map_err(in_load)
    })
}

/// The one of `keys` that a heading names outright, and its unit.
#[pyfunction]
pub(crate) fn split_heading(heading: &str, keys: Vec<String>) -> Option<(String, String)> {
    let heading = Heading::parse(heading);
    let key = heading.key(keys.iter().map(String::as_str))?;
    heading
        .remark()
        .is_empty()
        .then(|| (key.into(), heading.unit.clone()))
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct ImportOptions {
    demands: Option<Input>,
    gravity: Option<String>,
    default_capacity: Option<String>,
    default_delay: Option<String>,
    rate_unit: Option<String>,
    demand_unit: Option<String>,
    delay_unit: Option<String>,
    length_unit: Option<String>,
    directed: Option<bool>,
    downstream_is_forward: Option<bool>,
    columns: Vec<(String, String)>,
    in_service: Vec<String>,
    out_of_service: Vec<String>,
}

pub(crate) fn quantity<T: std::str::FromStr<Err: ToString>>(
    name: &str,
    text: Option<&str>,
) -> PyResult<Option<T>> {
    let parse = |text: &str| {
        text.parse()
            .map_err(|error: T::Err| invalid(format!("{name}: {}", error.to_string())))
    };
    text.map(parse).transpose()
}

fn rate(name: &str, text: &Option<String>) -> PyResult<Option<BitRate>> {
    let rate = text.as_deref().map(import::parse_rate).transpose();
    rate.map_err(|error| invalid(format!("{name}: {error}")))
}

fn unit<T: std::str::FromStr<Err: ToString>>(
    name: &str,
    unit: &Option<String>,
) -> PyResult<Option<T>> {
    quantity(
        name,
        unit.as_ref().map(|unit| format!("1 {unit}")).as_deref(),
    )
}

impl ImportOptions {
    fn options(&self) -> PyResult<import::Options> {
        let mut options = import::Options::default();
        options.default_capacity = rate("default_capacity", &self.default_capacity)?;
        options.default_delay = quantity("default_delay", self.default_delay.as_deref())?;
        options.rate_unit = unit("rate_unit", &self.rate_unit)?;
        options.demand_unit = unit("demand_unit", &self.demand_unit)?;
        options.delay_unit = unit("delay_unit", &self.delay_unit)?;
        options.length_unit = unit("length_unit", &self.length_unit)?;
        options.directed = self.directed;
        options.downstream_is_forward = self.downstream_is_forward;
        options.columns.clone_from(&self.columns);
        options.in_service.clone_from(&self.in_service);
        options.out_of_service.clone_from(&self.out_of_service);
        Ok(options)
    }
}

#[pyfunction]
pub(crate) fn import_sources(
    py: Python,
    inputs: Vec<Input>,
    options: ImportOptions,
) -> PyResult<(Network, String, Vec<String>)> {
    run(py, move || {
        let mut files = Vec::from_iter(
            inputs
                .iter()
                .chain(&options.demands)
                .map(|(name, _)| name.clone()),
        );
        let mut sources = Vec::new();
        for (name, text) in inputs {
            let read = match text {
                Some(text) => Source::new(name, text).map(|source| vec![source]),
                None => Source::read_all(name),
            };
            sources.extend(read.map_err(|error| in_files(error, &files))?);
        }
        files.extend(sources.iter().map(|source| source.origin().to_owned()));
        let located = |error| in_files(error, &files);
        let demands = match (&options.demands, rate("gravity", &options.gravity)?) {
            (Some(_), Some(_)) => return Err(invalid("give `demands` or `gravity`, not both")),
            (Some((name, Some(text))), _) => {
                Demands::File(Source::new(name, text.as_str()).map_err(located)?)
            }
            (Some((name, None)), _) => Demands::File(Source::read(name).map_err(located)?),
            (None, Some(total)) => Demands::Gravity(total),
            (None, None) => Demands::Included,
        };
        let imported =
            import::import_all(&sources, &demands, &options.options()?).map_err(located)?;
        Ok((imported.network.into(), imported.summary.to_string(), files))
    })
}

impl Network {
    /// Runs work on the network without the GIL.
    fn run<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&flowplan::Network) -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        let network = Arc::clone(&self.0);
        run(py, move || work(&network))
    }
}

#[pymethods]
impl Network {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn describe(&self) -> String {
        flowplan::report::describe(&self.0)
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    fn totals(&self, py: Python) -> PyResult<String> {
        self.run(py, |network| Ok(Totals::of(network).to_string()))
    }

    fn times(&self) -> Vec<String> {
        self.0
            .series()
            .map(|series| series.times().to_vec())
            .unwrap_or_default()
    }

    /// The network at one time of its series.
    fn at(&self, py: Python, time: String) -> PyResult<Self> {
        self.run(py, move |network| {
            Ok(network
                .at(&time.parse().map_err(invalid)?)
                .map_err(invalid)?
                .network
                .into())
        })
    }

    /// The network file without its flows, as JSON.
    fn topology_json(&self, py: Python) -> PyResult<String> {
        self.run(py, |network| {
            let mut builder = network.to_builder();
            builder.clear_flows();
            serde_json::to_string(&builder.build().map_err(invalid)?).map_err(invalid)
        })
    }

    fn to_json(&self, py: Python) -> PyResult<String> {
        self.run(py, |network| {
            serde_json::to_string(network).map_err(invalid)
        })
    }

    fn to_yaml(&self, py: Python, flow_file: Option<String>) -> PyResult<String> {
        self.run(py, move |network| {
            written(|out| write_yaml(network, flow_file.as_deref(), out))
        })
    }

    /// Nothing if there are no flows.
    fn flows_csv(&self, py: Python) -> PyResult<Option<String>> {
        self.run(py, |network| {
            let csv =
                (!network.flows().is_empty()).then(|| written(|out| write_flows_csv(network, out)));
            csv.transpose()
        })
    }

    fn save(&self, py: Python, path: PathBuf, inputs: Vec<PathBuf>) -> PyResult<()> {
        self.run(py, move |network| {
            save(&path, &inputs, |outputs, output| {
                outputs.write_network(output, network, "").map(drop)
            })
        })
    }

    fn with_policy(&self, name: &str) -> PyResult<Self> {
        Ok(self
            .0
            .with_policy(find::policy(&self.0, name).map_err(invalid)?)
            .into())
    }

    fn with_policies_of(&self, other: &Self) -> PyResult<Self> {
        Ok(self.0.with_policies_of(&other.0).map_err(invalid)?.into())
    }

    /// The places of these links, in the order of the file.
    fn find_links(&self, names: Vec<String>) -> PyResult<Vec<usize>> {
        let place = |name: &String| {
            find::link(&self.0, name)
                .map(|link| link.index())
                .map_err(invalid)
        };
        names.iter().map(place).collect()
    }

    fn with_flows(&self, py: Python, input: Input, keep: bool) -> PyResult<(Self, Vec<String>)> {
        self.run(py, move |network| {
            let text = match input.1 {
                Some(text) => text,
                None => read_text(&input.0)?,
            };
            let mut builder = network.to_builder();
            if !keep {
                builder.clear_flows();
            }
            let warnings = builder
                .add_flows_from_csv(&text, &input.0, None)
                .map_err(in_load)?;
            Ok((builder.build().map_err(invalid)?.into(), texts(&warnings)))
        })
    }

    fn nodes(&self) -> Columns {
        let nodes = || self.0.nodes().iter();
        vec![
            (
                "name".into(),
                Array::of_texts(nodes().map(|node| Some(&*node.name))),
            ),
            (
                "lat".into(),
                Array::of_numbers(nodes().map(|node| Some(node.coordinates?.lat))),
            ),
            (
                "lon".into(),
                Array::of_numbers(nodes().map(|node| Some(node.coordinates?.lon))),
            ),
        ]
    }

    fn links(&self) -> Columns {
        let network = &*self.0;
        let ways = |way: usize| network.interfaces().iter().skip(way).step_by(2);
        let end = |end: fn(&Interface) -> usize| {
            Array::of_texts(ways(0).map(|one| Some(&*network.nodes()[end(one)].name)))
        };
        let mut columns = vec![
            (
                "name".into(),
                Array::of_texts(network.links().iter().map(|link| Some(&*link.name))),
            ),
            ("from".into(), end(|one| one.from.index())),
            ("to".into(), end(|one| one.to.index())),
        ];
        for (way, prefix) in ["", "reverse_"].into_iter().enumerate() {
            let policy = |one: &Interface| Some(&*network.policies()[one.policy.index()].name);
            let own = [
                (
                    "capacity_bps",
                    Array::of_numbers(ways(way).map(|one| Some(one.capacity.0))),
                ),
                (
                    "delay_ms",
                    Array::of_numbers(ways(way).map(|one| Some(one.delay.0 * 1e3))),
                ),
                (
                    "metric",
                    Array::of_counts(ways(way).map(|one| Some(one.metric.into()))),
                ),
                ("qos", Array::of_texts(ways(way).map(policy))),
            ];
            columns.extend(own.map(|(name, array)| (format!("{prefix}{name}"), array)));
        }
        let mut groups = vec![Vec::new(); network.links().len()];
        for group in network.srlgs() {
            group
                .links
                .iter()
                .for_each(|link| groups[link.index()].push(&*group.name));
        }
        columns.push((
            "srlgs".into(),
            Array::of_lists(groups.into_iter().map(Vec::into_iter)),
        ));
        columns
    }

    /// The columns of its flow CSV, so that they read back as the same flows.
    fn flows(&self, py: Python) -> PyResult<Columns> {
        self.run(py, |network| {
            columns::of_csv(&written(|out| write_flows_csv(network, out))?)
        })
    }
}

fn read_text(path: &str) -> PyResult<String> {
    let located = |cause: String| in_files(format!("{path}: {cause}"), &[path.into()]);
    let bytes =
        flowplan_topology::read_bytes(path.as_ref(), flowplan_topology::limits::FLOW_FILE_BYTES);
    let bytes = bytes.map_err(|error| located(format!("cannot read the file: {error}")))?;
    Ok(flowplan_topology::decode(bytes)
        .map_err(|error| located(error.to_string()))?
        .text)
}
