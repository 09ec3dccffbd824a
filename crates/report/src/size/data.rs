//! A sizing as JSON and CSV.

use std::io::{self, Write};

use flowplan_engine::Verdict;
use flowplan_planning::{Overload, Sizing, UnmetSla, Upgrade};
use flowplan_topology::Interface;

use super::Upgraded;
use crate::record;
use crate::record::{JsonDocument, List, Record, Sink, Text};
use crate::report::Rows;
use crate::rows::{FlowIdentity, LinkIdentity, link_name, node_name};
use crate::sweep::Swept;

struct UpgradeRow<'a>(Upgraded<'a>, &'a Upgrade);

impl UpgradeRow<'_> {
    fn ends(&self) -> &Interface {
        &self.0.0.network().interfaces()[self.1.link.interfaces()[0].index()]
    }

    fn load(&self) -> flowplan_planning::Worst {
        self.0.0.sweep.load(self.0.busier(self.1))
    }
}

record!(UpgradeRow<'_>, |row| {
    name: row.0.0.network().links()[row.1.link.index()].name.as_str(),
    from: node_name(row.0.0.network(), row.ends().from),
    to: node_name(row.0.0.network(), row.ends().to),
    old_capacity_bps: row.1.before[0].0,
    capacity_bps: row.1.after[0].0,
    old_reverse_capacity_bps: row.1.before[1].0,
    reverse_capacity_bps: row.1.after[1].0,
    cost: row.1.cost,
    load: row.load().value,
    scenario: Text(row.0.0.sweep.case(row.load().scenario)),
});

struct UnmetRow<'a>(&'a Sizing, &'a UnmetSla);

record!(UnmetRow<'_>, |row| {
    term: row.1.miss.term.name(),
    value: row.1.miss.value,
    limit: row.1.miss.limit,
    scenario: Text(row.0.sweep.case(row.1.scenario)),
    reason: row.1.obstacle.name(),
    link: row.1.interface.map(|interface| link_name(row.0.network(), interface)),
});

struct OverloadRow<'a>(&'a Sizing, &'a Overload);

record!(OverloadRow<'_>, |row| {
    needs_bps: row.1.needs.0,
    scenario: Text(row.0.sweep.case(row.1.scenario)),
});

impl<'a> Upgraded<'a> {
    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let (sizing, swept) = (self.0, Swept(&self.0.sweep));
        let mut json = JsonDocument::begin(out)?;
        json.field("network", sizing.network().name())?;
        swept.write_study(&mut json)?;
        json.field("max_load", sizing.max_load)?;
        // The same, under the name that the first release gave it.
        json.field("max_utilization", sizing.max_load)?;
        json.field("converged", sizing.sweep.converged())?;
        json.field("warnings", List(self.caveats().iter().map(String::as_str)))?;
        json.field("all_met", sizing.verdict() == Verdict::Met)?;
        json.field("sla_verdict", sizing.verdict().name())?;
        json.field("cost", sizing.cost)?;
        json.field("proven_cheapest", sizing.proven_cheapest)?;
        json.rows("upgrades", sizing.upgrades.len(), |index| {
            UpgradeRow(*self, &sizing.upgrades[index])
        })?;
        json.rows("unmet", sizing.unmet.len(), |index| self.unmet_row(index))?;
        json.rows("overloads", sizing.overloads.len(), |index| {
            self.overload_row(index)
        })?;
        swept.write_scenarios(&mut json)?;
        json.end()
    }

    pub(super) fn write_rows(&self, rows: Rows, sink: Sink) -> io::Result<()> {
        let sizing = self.0;
        match rows {
            Rows::Unmet => sink.rows(sizing.unmet.len(), |index| self.unmet_row(index)),
            Rows::Overloads => sink.rows(sizing.overloads.len(), |index| self.overload_row(index)),
            Rows::Scenarios => Swept(&sizing.sweep).write_rows(rows, sink),
            _ => sink.rows(sizing.upgrades.len(), |index| {
                UpgradeRow(*self, &sizing.upgrades[index])
            }),
        }
    }

    fn unmet_row(&self, index: usize) -> impl Record + 'a {
        let unmet = &self.0.unmet[index];
        (
            FlowIdentity(self.0.network(), unmet.flow),
            UnmetRow(self.0, unmet),
        )
    }

    fn overload_row(&self, index: usize) -> impl Record + 'a {
        let overload = &self.0.overloads[index];
        (
            LinkIdentity(self.0.network(), overload.interface),
            OverloadRow(self.0, overload),
        )
    }
}
