//! SNDlib networks and demand matrices: what the native and XML forms have in common.

pub(super) mod native;
pub(super) mod xml;

use crate::draft::{Amount, Demand, Draft, Edge};
use crate::error::Fault;
use crate::quantity::{Measure, non_negative};
use crate::summary::Section;

/// A draft, and the `unit` of the file's meta data.
#[derive(Default)]
struct Instance {
    draft: Draft,
    unit: Option<f64>,
}

/// What links and demands both have.
struct Entry<'a> {
    line: usize,
    id: Option<String>,
    source: &'a str,
    target: &'a str,
}

impl Instance {
    /// Reads a unit such as `MBITPERSEC`.
    fn set_unit(&mut self, unit: &str, line: usize) {
        self.unit = Measure::Rate.parse(&format!("1 {unit}")).ok();
        match self.unit {
            Some(_) => self
                .draft
                .summary
                .list(Section::Read, "rates in the file's own unit", unit),
            None => self.draft.stated.declare(line as u32, "", unit),
        }
    }

    fn rate(&self, number: f64) -> Amount {
        let bare = Amount::Bare(number);
        self.unit
            .map_or(bare, |_| Amount::Known(bare.with_unit(self.unit)))
    }

    /// Only the pre-installed capacity is there: modules are what a design could buy.
    fn add_link(&mut self, link: Entry, installed: Option<&str>) -> Result<(), Fault> {
        let line = link.line;
        let capacity = installed
            .map(|text| non_negative("capacity", text, line))
            .transpose()?;
        let note = "costs (the routing cost is a price, not an IGP metric) and installable modules";
        self.draft.summary.note(Section::LeftOut, note);
        self.draft.add_edge(Edge {
            line,
            from: self.draft.listed_node(link.source, line)?,
            to: self.draft.listed_node(link.target, line)?,
            id: link.id.clone(),
            name: link.id,
            capacity: capacity.map(|capacity| self.rate(capacity)),
            ..Edge::default()
        })
    }

    /// A demand's value counts routing units (Orlowski et al., "SNDlib 1.0", section 2.1).
    fn add_demand(&mut self, demand: Entry, routing_unit: &str, value: &str) -> Result<(), Fault> {
        let line = demand.line;
        let routing_unit = non_negative("routing unit", routing_unit, line)?;
        let rate = self.rate(routing_unit * non_negative("demand value", value, line)?);
        let summary = &mut self.draft.summary;
        summary.note(
            Section::Assumed,
            "each demand goes one way, from its source to its target",
        );
        if routing_unit != 1.0 {
            summary.note(
                Section::Assumed,
                "a demand's rate is its value times its routing unit",
            );
        }
        let from = super::demand_end(&mut self.draft, demand.source, line)?;
        let to = super::demand_end(&mut self.draft, demand.target, line)?;
        self.draft.add_demand(Demand {
            line,
            from,
            to,
            name: demand.id,
            rate,
        })
    }

    fn leave_out_routing_rules(&mut self) {
        let note = "admissible paths and hop limits: demands follow the shortest paths";
        self.draft.summary.note(Section::LeftOut, note);
    }
}
