//! The page of a sizing: the upgrades on the map of the sized network's worst case.

use std::io::{self, Write};

use flowplan_planning::{Overload, Sizing, UnmetSla, Upgrade};

use super::{Answer, MAX_ROWS, Page, Tone};
use crate::record::compact::{Members, Rows};
use crate::record::{List, Text};
use crate::size::Upgraded;
use crate::sweep::Swept;
use crate::{phrases, record};

struct UpgradeRow<'a>(&'a Sizing, &'a Upgrade);

record!(UpgradeRow<'_>, |row| {
    busier: Upgraded(row.0).busier(row.1).index(),
    before: List(row.1.before.map(|capacity| capacity.0)),
    after: List(row.1.after.map(|capacity| capacity.0)),
    cost: row.1.cost,
});

struct UnmetRow<'a>(&'a Sizing, &'a UnmetSla);

record!(UnmetRow<'_>, |row| {
    id: row.1.flow.index(),
    name: Text(row.0.network().flow_name(row.1.flow)),
    misses: Text(phrases::sla_miss(row.1.miss)),
    scenario: Text(row.0.sweep.case(row.1.scenario)),
    reason: Text(Upgraded(row.0).reason(row.1)),
});

struct OverloadRow<'a>(&'a Sizing, &'a Overload);

record!(OverloadRow<'_>, |row| {
    interface: row.1.interface.index(),
    needs_bps: row.1.needs.0,
    scenario: Text(row.0.sweep.case(row.1.scenario)),
});

/// Writes the page of a sizing.
pub(crate) fn write_sizing(out: &mut dyn Write, sizing: &Sizing) -> io::Result<()> {
    let (upgraded, network) = (Upgraded(sizing), sizing.network());
    let mut page = Page::for_views(1);
    page.add_worst_case("sized", &sizing.sweep)?;
    let upgrades = sizing.upgrades.iter().map(|row| UpgradeRow(sizing, row));
    let unmet = sizing.unmet.iter().take(MAX_ROWS);
    let overloads = sizing.overloads.iter().take(MAX_ROWS);
    let study = Members::new()
        .with("kind", "size")
        .with("cost", sizing.cost)
        .with("upgrades", Rows::of(upgrades))
        .with("unmet_count", sizing.unmet.len())
        .with("unmet", Rows::of(unmet.map(|row| UnmetRow(sizing, row))))
        .with("overload_count", sizing.overloads.len())
        .with(
            "overloads",
            Rows::of(overloads.map(|row| OverloadRow(sizing, row))),
        );
    let tried = Swept(&sizing.sweep).description();
    let subtitle = format!("{}; {tried}", phrases::size_and_policy(network));
    let tone = Tone::of(false, sizing.verdict(), sizing.sweep.converged());
    let answer = Answer::new(
        network.name(),
        &subtitle,
        tone,
        &upgraded.answer(),
        &upgraded.caveats(),
    );
    page.write(out, &answer, study)
}
