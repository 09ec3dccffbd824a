//! What other tools call the attributes that an import reads. The earlier name in a list wins.

use std::rc::Rc;

use flowplan_topology::sheet;

use crate::quantity::Measure;

pub(crate) const LABEL: &[&str] = &["label", "name", "hostname"];
pub(crate) const LATITUDE: &[&str] = &["latitude", "lat"];
pub(crate) const LONGITUDE: &[&str] = &["longitude", "lon", "lng", "long"];
pub(crate) const POSITION: &[&str] = &["pos"];
pub(crate) const JUNCTION: &[&str] = &["hyperedge"];

pub(crate) const LINK_NAME: &[&str] = &["name", "linkname", "link", "linkid"];
pub(crate) const CIRCUIT: &[&str] = &["circuitid", "circuit"];
/// The Topology Zoo's, which is always in bit/s.
pub(crate) const RAW_SPEED: &str = "linkspeedraw";
pub(crate) const CAPACITY: &[&str] = &[
    "capacity",
    RAW_SPEED,
    "linkcapacity",
    "bandwidth",
    "bw",
    "speed",
    "linkspeed",
    "cap",
    "rate",
];
pub(crate) const RATE_UNIT: &[&str] = &["unit"];
pub(crate) const SPEED_PREFIX: &[&str] = &["linkspeedunits"];
pub(crate) const SPEED_LABEL: &[&str] = &["linklabel", "linktype", "label"];
pub(crate) const DELAY: &[&str] = &[
    "delay",
    "latency",
    "propagationdelay",
    "onewaydelay",
    "linkdelay",
];
pub(crate) const LENGTH: &[&str] = &[
    "length",
    "dist",
    "distance",
    "linklength",
    "fibrelength",
    "fiberlength",
];
pub(crate) const METRIC: &[&str] = &[
    "metric",
    "igpmetric",
    "igpcost",
    "igpweight",
    "igp",
    "ospfcost",
    "isismetric",
    "cost",
    "weight",
];
pub(crate) const SRLGS: &[&str] = &["srlgs", "srlg"];

/// The lists whose values are numbers.
const FIGURES: [&[&str]; 6] = [LATITUDE, LONGITUDE, CAPACITY, DELAY, LENGTH, METRIC];
const WORDS: [&[&str]; 9] = [
    LABEL,
    POSITION,
    JUNCTION,
    LINK_NAME,
    CIRCUIT,
    RATE_UNIT,
    SPEED_PREFIX,
    SPEED_LABEL,
    SRLGS,
];

/// The name of an attribute or a column, such as `Capacity (Gbps)`. It is cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Heading(Rc<Parts>);

#[derive(Debug)]
struct Parts {
    written: String,
    name: String,
    unit: String,
}

impl Heading {
    pub fn new(written: &str) -> Self {
        const LONGEST: usize = 100;
        let written: String = written.chars().take(LONGEST).collect();
        let parsed = sheet::Heading::parse(&written);
        let names_units = parsed.unit_of().is_some() && parsed.name != SPEED_PREFIX[0];
        let sheet::Heading { name, unit, .. } = parsed;
        let measures = |measure: Measure| measure.parse(&format!("1 {unit}")).is_ok();
        let name = match name.as_str() {
            _ if names_units => RATE_UNIT[0].into(),
            "" if unit.is_empty() => name,
            "" if measures(Measure::Length) => LENGTH[0].into(),
            "" if measures(Measure::Delay) => DELAY[0].into(),
            "" if measures(Measure::Rate) => CAPACITY[0].into(),
            _ => name.replace('_', ""),
        };
        let unit = if name == RAW_SPEED {
            "bps".into()
        } else {
            unit
        };
        Self(Rc::new(Parts {
            written,
            name,
            unit,
        }))
    }

    pub fn written(&self) -> &str {
        &self.0.written
    }

    /// In small letters and digits alone.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub fn unit(&self) -> Option<&str> {
        Some(self.0.unit.as_str()).filter(|unit| !unit.is_empty())
    }

    pub fn is_figure(&self) -> bool {
        FIGURES.iter().any(|names| names.contains(&self.name()))
    }

    pub fn is_known(&self) -> bool {
        self.is_figure() || WORDS.iter().any(|names| names.contains(&self.name()))
    }
}
