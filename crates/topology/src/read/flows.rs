//! Flows on their way into the network, from YAML or from CSV.

use rustc_hash::FxHashMap;

use super::fields::FlowFields;
use super::log::{Log, Place};
use super::names::Lookup;
use super::record::{Record, missing};
use crate::builder::repeated;
use crate::flow_table::FlowTable;
use crate::text::quoted;
use crate::{ClassId, Flow, FlowId, FlowSpec, Invalid, NetworkBuilder, NodeId, limits};

/// Flows that are checked but not yet in the network. Batches are made in parallel.
#[derive(Default)]
pub(super) struct Batch {
    pub(super) table: FlowTable,
    pub(super) lines: Vec<u32>,
    /// The classes that the network does not have under that very name.
    other_classes: FxHashMap<String, ClassId>,
    /// Those that it lacks altogether. The flows number them on from the network's own.
    new_classes: Vec<String>,
    known_classes: usize,
    pub(super) bare_rates: BareRates,
}

/// Rates without a unit, to tell whether one was meant.
#[derive(Clone, Copy, Default)]
pub(super) struct BareRates {
    count: usize,
    small: usize,
    /// The line and the value.
    first_small: Option<(u32, f64)>,
}

impl BareRates {
    /// Below the rate of any voice codec.
    const SMALL: f64 = 8000.0;

    #[inline]
    pub(super) fn note(&mut self, line: u32, rate: Option<super::value::Rate>) {
        if let Some(rate) = rate.filter(|rate| rate.is_bare && rate.value.0 > 0.0) {
            self.count += 1;
            if rate.value.0 < Self::SMALL {
                self.small += 1;
                self.first_small.get_or_insert((line, rate.value.0));
            }
        }
    }

    fn add(&mut self, other: Self) {
        self.count += other.count;
        self.small += other.small;
        self.first_small = self.first_small.or(other.first_small);
    }

    /// A real matrix in bit/s has a few tiny entries, so it takes half of them to raise a warning.
    pub(super) fn warn(self, file: Place, what: &str, fix: &str, log: &mut Log) {
        if let Some((line, rate)) = self.first_small.filter(|_| 2 * self.small >= self.count) {
            let others = match self.small - 1 {
                0 => String::new(),
                more => format!(" (and {more} more are as small)"),
            };
            let message =
                format!("the {what} `{rate}` has no unit, so it is only {rate} bit/s{others}");
            log.warn(Place { line, ..file }, Invalid::new(message).hint(fix));
        }
    }
}

/// Turns the fields of flows into batches.
#[derive(Clone, Copy)]
pub(super) struct FlowReader<'a> {
    pub(super) builder: &'a NetworkBuilder,
    pub(super) lookup: &'a Lookup,
    pub(super) defaults: &'a FlowFields<'a>,
    pub(super) file: Place,
}

impl<'a> FlowReader<'a> {
    /// Adds a flow to the batch, or logs all that is wrong with it. `row` is its line in a CSV.
    #[inline]
    pub(super) fn read(
        self,
        fields: &mut FlowFields<'a>,
        row: Option<u32>,
        batch: &mut Batch,
        log: &mut Log,
    ) {
        if self.defaults.origin.node.is_some() {
            self.fill(fields);
        }
        let fields = &*fields;
        let mut fail = |invalid: Invalid| {
            let line = row.unwrap_or_else(|| fields.origin.line_of(&invalid, self.defaults.origin));
            log.error(self.at(line), invalid);
        };
        let is_sound = !fields.origin.is_faulty;
        let mut node = |key, name: Option<&str>| match name {
            Some(name) => self.find_node(key, name).map_err(&mut fail).ok(),
            None if is_sound => Err(missing("flow", key)).map_err(&mut fail).ok(),
            None => None,
        };
        let (from, to) = (node("from", fields.from), node("to", fields.to));
        let path: Option<Option<Vec<_>>> = (fields.path.as_ref()).map(|names| {
            names
                .0
                .iter()
                .map(|name| node("path", Some(name)))
                .collect()
        });
        let traffic = is_sound
            .then(|| fields.traffic().map_err(&mut fail).ok())
            .flatten();
        let (Some(from), Some(to), Some(traffic), None | Some(Some(_))) =
            (from, to, traffic, &path)
        else {
            return;
        };
        let sla = fields.sla.as_ref().map(|sla| sla.to_sla());
        let mut spec = FlowSpec {
            flow: Flow {
                count: fields.count.unwrap_or(1),
                ..Flow::new(from, to, traffic)
            },
            name: fields.name,
            path: path.as_ref().and_then(|path| path.as_deref()),
            sla: sla.as_ref(),
            packet_mix: fields.packet_mix(&traffic),
        };
        if let Err(invalid) = self
            .builder
            .check_flow(&spec)
            .and_then(|()| batch.table.check_room())
        {
            return fail(invalid);
        }
        let line = row.unwrap_or_else(|| fields.origin.line());
        if let Some(name) = fields.class {
            spec.flow.class = (self.builder.find_class(name))
                .unwrap_or_else(|| self.other_class(name, line, batch, log));
        }
        batch.bare_rates.note(line, fields.rate);
        batch.bare_rates.note(line, fields.peak_rate);
        batch.table.push(spec);
        batch.lines.push(line);
    }

    pub(super) fn at(self, line: u32) -> Place {
        Place { line, ..self.file }
    }

    #[inline]
    pub(super) fn node(self, name: &str) -> Option<NodeId> {
        self.builder
            .find_node(name)
            .or_else(|| self.lookup.node(self.builder, name))
    }

    #[inline]
    pub(super) fn find_node(self, key: &'static str, name: &str) -> Result<NodeId, Invalid> {
        self.node(name)
            .ok_or_else(|| unknown_node(self.builder, key, name))
    }

    fn other_class(self, name: &str, line: u32, batch: &mut Batch, log: &mut Log) -> ClassId {
        if let Some(&class) = batch.other_classes.get(name) {
            return class;
        }
        let class = if let Some(class) = self.lookup.class(name) {
            let known = quoted(&self.builder.classes[class.index()].name);
            log.warn(
                self.at(line),
                Invalid::new(format!("the class {} is read as {known}", quoted(name))),
            );
            class
        } else {
            batch.known_classes = self.builder.classes.len();
            batch.new_classes.push(name.into());
            ClassId::new(batch.known_classes + batch.new_classes.len() - 1)
        };
        batch.other_classes.insert(name.into(), class);
        class
    }

    fn fill(self, fields: &mut FlowFields<'a>) {
        if let (Some(own), Some(default)) = (&mut fields.sla, &self.defaults.sla) {
            own.fill(default);
        }
        fields.fill(self.defaults);
    }
}

#[cold]
pub(super) fn unknown_node(builder: &NetworkBuilder, key: &'static str, name: &str) -> Invalid {
    let names = builder.nodes.iter().map(|node| node.name.as_str());
    Invalid::unknown("node", name, names).at_key(key)
}

impl Batch {
    pub(super) fn with_capacity(flows: usize) -> Self {
        let mut batch = Self {
            lines: Vec::with_capacity(flows),
            ..Self::default()
        };
        batch.table.flows.reserve_exact(flows);
        batch
    }

    /// Adds its new classes to the network. It fails, with the place, at a limit.
    pub(super) fn add_classes(
        mut self,
        file: Place,
        builder: &mut NetworkBuilder,
    ) -> Result<Self, (Place, Invalid)> {
        if self.new_classes.is_empty() {
            return Ok(self);
        }
        for (flow, &line) in self.table.flows.iter_mut().zip(&self.lines) {
            let new = flow.class.index().wrapping_sub(self.known_classes);
            if let Some(name) = self.new_classes.get(new) {
                let class = builder.class(name);
                flow.class = class.map_err(|invalid| (Place { line, ..file }, invalid))?;
            }
        }
        Ok(self)
    }
}

/// Where each flow of the network was written.
#[derive(Default)]
pub(super) struct FlowPlaces {
    lines: Vec<u32>,
    /// The first flow of each file.
    files: Vec<(usize, Place)>,
    /// By class.
    first_use: Vec<Option<Place>>,
    /// Of the file being read.
    pub(super) bare_rates: BareRates,
}

impl FlowPlaces {
    pub(super) fn of(&self, flow: FlowId) -> Place {
        let file = self.files.iter().rfind(|(first, _)| *first <= flow.index());
        Place {
            line: self.lines[flow.index()],
            ..file.map(|(_, file)| *file).unwrap_or_default()
        }
    }

    pub(super) fn first_use(&self, class: ClassId) -> Option<Place> {
        *self.first_use.get(class.index())?
    }

    /// Adds the flows of a batch whose classes are in the network. It fails, with the place, at a limit.
    pub(super) fn append(
        &mut self,
        batch: Batch,
        file: Place,
        flows: &mut FlowTable,
    ) -> Result<(), (Place, Invalid)> {
        if self.files.last().is_none_or(|(_, last)| *last != file) {
            self.files.push((flows.flows.len(), file));
        }
        self.first_use.resize(limits::CLASSES + 1, None);
        for (flow, &line) in batch.table.flows.iter().zip(&batch.lines) {
            self.first_use[flow.class.index()].get_or_insert(Place { line, ..file });
        }
        self.lines.extend(&batch.lines);
        self.bare_rates.add(batch.bare_rates);
        let line = batch.lines.last().copied().unwrap_or(0);
        (flows.append(&batch.table)).map_err(|invalid| (Place { line, ..file }, invalid))
    }

    /// The checks that need every flow.
    pub(super) fn check(&self, builder: &NetworkBuilder, log: &mut Log) {
        for (flow, first, name) in builder.flows.repeated_names() {
            if log.is_full() {
                return;
            }
            let hint = format!("the first is at {}", log.describe(self.of(first)));
            log.error(self.of(flow), repeated("flows", name).hint(hint));
        }
        for (class, place) in self.first_use.iter().enumerate() {
            if let Some(place) = *place {
                log.take(place, builder.check_queued(ClassId::new(class)));
            }
        }
    }
}
