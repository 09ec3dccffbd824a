//! From a file's edges to full-duplex links.

use flowplan_topology::{
    BitRate, Coordinates, Direction, LinkSpec, NetworkBuilder, NodeId, Seconds,
};
use rustc_hash::FxHashSet;

use super::nodes::tidy;
use super::pairing;
use super::units::Units;
use crate::Options;
use crate::draft::{Edge, round};
use crate::error::Fault;
use crate::quantity::is_if_speed_ceiling;
use crate::summary::{Section, Summary, counted};

/// In km/s. No delay over a distance can be less than this allows.
const SPEED_OF_LIGHT: f64 = 299_792.458;
/// A network whose longest delay is under this spans 20 km at most.
const CAMPUS_DELAY: Seconds = Seconds(100e-6);

/// Everything that an edge's settings depend on.
pub(super) struct Links<'a> {
    pub edges: &'a [Edge],
    pub names: &'a [String],
    pub places: &'a [Option<Coordinates>],
    pub units: &'a Units,
    pub options: &'a Options,
}

impl Links<'_> {
    pub fn add_to(&self, builder: &mut NetworkBuilder, summary: &mut Summary) -> Result<(), Fault> {
        let (loops, pairs): (Vec<_>, Vec<_>) =
            (pairing::pair(self.edges).into_iter()).partition(|(edge, _)| edge.from == edge.to);
        for (edge, _) in loops {
            summary.count(
                Section::LeftOut,
                "links from a node to itself",
                &self.names[edge.from],
            );
        }
        self.require_capacities(&pairs)?;
        self.note_metrics_and_delays(summary);
        let scale = metric_scale(self.edges, summary);
        let mut taken = FxHashSet::default();
        for (edge, back) in pairs {
            let forward = self.direction(edge, scale)?;
            let mut link = LinkSpec::new(
                NodeId::new(edge.from),
                NodeId::new(edge.to),
                forward.capacity,
            );
            link.forward = forward;
            link.reverse = back.map(|back| self.direction(back, scale)).transpose()?;
            let both = || [edge].into_iter().chain(back);
            let far = edge.ports[1]
                .as_ref()
                .or(back.and_then(|back| back.ports[0].as_ref()));
            link.interface_names = [edge.ports[0].as_ref(), far]
                .map(|port| port.map(|port| tidy(port)).filter(|port| !port.is_empty()));
            link.srlgs = both()
                .flat_map(|edge| &edge.srlgs)
                .map(|name| tidy(name))
                .collect();
            let mut seen = FxHashSet::default();
            link.srlgs
                .retain(|name| !name.is_empty() && seen.insert(name.clone()));
            link.name = edge
                .name
                .as_deref()
                .map(tidy)
                .filter(|name| !name.is_empty());
            if let Some(name) = link.name.take_if(|name| !taken.insert(name.clone())) {
                summary.count(Section::LeftOut, "link names that repeat", name);
            }
            for (section, note) in self.notes(edge, back) {
                summary.count(section, &note, self.label(edge));
            }
            builder
                .add_link(link)
                .map_err(|error| Fault::at(edge.line, error.to_string()))?;
        }
        Ok(())
    }

    fn label(&self, edge: &Edge) -> String {
        format!("{}-{}", self.names[edge.from], self.names[edge.to])
    }

    /// Formats that require the figure write 0 for none.
    fn capacity(&self, edge: &Edge) -> Option<BitRate> {
        let capacity = edge
            .capacity
            .map(|capacity| capacity.with_unit(self.units.rate));
        (capacity.filter(|&capacity| capacity > 0.0 && !is_if_speed_ceiling(capacity))).map(BitRate)
    }

    fn is_at_ceiling(&self, edge: &Edge) -> bool {
        (edge.capacity)
            .is_some_and(|capacity| is_if_speed_ceiling(capacity.with_unit(self.units.rate)))
    }

    fn lacks_capacity(&self, edge: &Edge, back: Option<&Edge>) -> bool {
        [edge]
            .into_iter()
            .chain(back)
            .any(|edge| self.capacity(edge).is_none())
    }

    fn require_capacities(&self, pairs: &[(&Edge, Option<&Edge>)]) -> Result<(), Fault> {
        let mut edges = self.edges.iter().flat_map(Edge::and_back);
        if let Some(edge) = edges.find(|edge| edge.from != edge.to && self.is_at_ceiling(edge))
            && self
                .options
                .default_capacity
                .is_none_or(|default| default.0 <= f64::from(u32::MAX))
        {
            let cause = format!(
                "{} has 4.29 Gbps, the most that SNMP's ifSpeed can report, which means only that \
                 the port is faster; export ifHighSpeed, or give such ports a greater speed with \
                 --default-capacity",
                self.label(edge)
            );
            return Err(Fault::at(edge.line, cause));
        }
        let mut lacking = pairs
            .iter()
            .filter(|(edge, back)| self.lacks_capacity(edge, *back));
        let (Some((first, _)), None) = (lacking.next(), self.options.default_capacity) else {
            return Ok(());
        };
        let cause = format!(
            "no capacity for {} of {}, starting with {}; give one with --default-capacity, \
             such as --default-capacity 10Gbps, or name its column with --column 'HEADING=capacity'",
            1 + lacking.count(),
            counted(pairs.len(), "link"),
            self.label(first),
        );
        Err(Fault::at(first.line, cause))
    }

    fn stated_delay(&self, edge: &Edge) -> Option<Seconds> {
        edge.delay
            .map(|delay| Seconds(delay.with_unit(self.units.delay)))
    }

    fn distance(&self, edge: &Edge) -> Option<f64> {
        Some(self.places[edge.from]?.kilometres_to(self.places[edge.to]?))
    }

    fn direction(&self, edge: &Edge, metric_scale: f64) -> Result<Direction, Fault> {
        let capacity = self.capacity(edge).or(self.options.default_capacity);
        let mut direction = Direction::new(capacity.unwrap_or_default());
        let length = edge
            .length
            .map(|length| length.with_unit(self.units.length));
        direction.delay = (self.stated_delay(edge))
            .or(length.map(|km| Seconds(round(Seconds::of_fibre(km).0, 12))))
            .or(self
                .options
                .default_delay
                .filter(|_| self.distance(edge).is_none()));
        let metric = (edge.metric.unwrap_or(1.0) * metric_scale).round().max(1.0);
        if metric > f64::from(u32::MAX) {
            return Err(Fault::at(
                edge.line,
                format!("the metric is above {}", u32::MAX),
            ));
        }
        direction.metric = metric as u32;
        direction.te = super::tunnels::te_settings(edge, direction.capacity);
        Ok(direction)
    }

    /// What was assumed of one link, and what looks wrong with it.
    fn notes(&self, edge: &Edge, back: Option<&Edge>) -> Vec<(Section, String)> {
        let mut notes = Vec::new();
        let both = || [edge].into_iter().chain(back);
        if both().any(|edge| self.is_at_ceiling(edge)) {
            let note =
                "links at 4.29 Gbps, the ceiling of SNMP's ifSpeed, given the default capacity";
            notes.push((Section::Check, note.into()));
        } else if both().any(|edge| self.capacity(edge) == Some(BitRate(4.3e9))) {
            let note = "links at 4.3 Gbps, which may be the ceiling of SNMP's ifSpeed, rounded";
            notes.push((Section::Check, note.into()));
        }
        let mut assume = |note: String| notes.push((Section::Assumed, note));
        if let Some(default) = self.options.default_capacity
            && self.lacks_capacity(edge, back)
        {
            assume(format!("links without a capacity, given {default}"));
        }
        match back {
            Some(_) if edge.directed => {
                assume("links joined from an edge each way (--edges)".into())
            }
            None if edge.directed => assume("one-way edges, given the same settings back".into()),
            _ => {}
        }
        match (self.stated_delay(edge), edge.length, self.distance(edge)) {
            (Some(delay), _, Some(km)) if delay.0 < km / SPEED_OF_LIGHT => {
                let note = "links whose delay is less than light takes between their coordinates";
                notes.push((Section::Check, note.into()));
            }
            (Some(_), ..) => {}
            (None, Some(_), _) => assume("delays from the length, at 5 us/km".into()),
            (None, None, Some(_)) => assume("delays from the coordinates, at 5 us/km".into()),
            (None, None, None) => assume(format!(
                "links without a delay, a length or coordinates, given {} (--default-delay)",
                self.options.default_delay.unwrap_or_default()
            )),
        }
        if [edge]
            .into_iter()
            .chain(back)
            .any(|edge| edge.metric == Some(0.0))
        {
            notes.push((Section::Assumed, "metrics of 0, raised to 1".into()));
        }
        notes
    }

    fn note_metrics_and_delays(&self, summary: &mut Summary) {
        let without_metric = self.edges.iter().filter(|edge| edge.metric.is_none());
        if self.edges.iter().all(|edge| edge.metric.is_none()) {
            summary.note(
                Section::Assumed,
                "every metric is 1, so routes take the fewest hops",
            );
        } else {
            for edge in without_metric {
                summary.count(
                    Section::Assumed,
                    "edges without a metric, given 1",
                    self.label(edge),
                );
            }
        }
        let delays = self.edges.iter().filter_map(|edge| self.stated_delay(edge));
        let longest = Seconds(delays.map(|delay| delay.0).fold(0.0, f64::max));
        if self.units.delay.is_some() && self.options.delay_unit.is_none() && longest < CAMPUS_DELAY
        {
            let note = format!("the longest delay is only {longest}; is --delay-unit needed?");
            summary.note(Section::Check, note);
        }
    }
}

/// The power of ten that makes fractional metrics whole, which leaves the shortest paths alone.
pub(super) fn metric_scale(edges: &[Edge], summary: &mut Summary) -> f64 {
    /// Enough for a weight of 1/capacity; past it the metrics are rounded.
    const MAX_DECIMALS: i32 = 15;
    /// The largest wide metric of IS-IS (RFC 5305, section 3).
    const LARGEST: f64 = 16_777_215.0;
    let metrics = || {
        edges
            .iter()
            .flat_map(Edge::and_back)
            .map(|edge| edge.metric.unwrap_or(1.0))
    };
    let largest = metrics().fold(0.0, f64::max);
    let is_whole = |metric: f64| (metric - metric.round()).abs() <= metric * 1e-12;
    let exact = |scale: f64| metrics().all(|metric| is_whole(metric * scale));
    let mut scales = (0..MAX_DECIMALS).map(|decimals| 10f64.powi(decimals));
    let scale = (scales.find(|&scale| exact(scale) || largest * scale * 10.0 > LARGEST))
        .unwrap_or(10f64.powi(MAX_DECIMALS));
    if scale > 1.0 {
        summary.note(
            Section::Assumed,
            format!("metrics are multiplied by {scale} to be whole"),
        );
    }
    if !exact(scale) {
        summary.note(
            Section::Assumed,
            "metrics are rounded, which may break or make a tie",
        );
    }
    scale
}
