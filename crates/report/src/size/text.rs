//! A sizing for people: what to buy, and what no purchase mends.

use std::io::{self, Write};

use flowplan_planning::{Obstacle, UnmetSla};
use flowplan_topology::BitRate;

use super::Upgraded;
use crate::phrases;
use crate::rows::link_name;
use crate::sweep::Swept;
use crate::table::Column::{Left, Right};
use crate::table::Table;
use crate::text::{self, Sections};
use crate::units::{counted, percent, rate};

impl Upgraded<'_> {
    /// Writes a summary and every upgrade, then at most `limit` of the things that stay unmet.
    pub(super) fn write_text(&self, out: &mut dyn Write, limit: usize) -> io::Result<()> {
        let (sizing, network) = (self.0, self.0.network());
        let study = Swept(&sizing.sweep).description();
        let title = format!("{}: {}; {study}", network.name(), phrases::size(network));
        text::opening(out, title, self.answer())?;
        if !sizing.upgrades.is_empty() {
            write!(out, "\nUpgrades\n{}", self.upgrade_table())?;
        }
        let mut sections = Sections::new(out, limit);
        sections.add("What capacity cannot mend", sizing.unmet.len(), |rows| {
            self.unmet_table(rows)
        })?;
        let title = "Interfaces that need more than the fastest port, or than their shaper";
        sections.add(title, sizing.overloads.len(), |rows| {
            self.overload_table(rows)
        })?;
        sections.end()
    }

    /// The answer, in a few sentences.
    pub(crate) fn answer(&self) -> Vec<String> {
        let sizing = self.0;
        let limit = sizing.max_load.map(|limit| match sizing.overloads.len() {
            0 => format!(
                "Demand stays within {} of capacity on every link",
                percent(limit)
            ),
            over => format!(
                "Demand exceeds {} of capacity on {}",
                percent(limit),
                counted(over, "interface")
            ),
        });
        let verified = Swept(&sizing.sweep)
            .verdicts()
            .into_iter()
            .map(|finding| format!("  {finding}"));
        let heading = "A fresh sweep of the sized network finds:".to_owned();
        let limit = limit.map(|limit| format!("  {limit}"));
        let policer = (Swept(&sizing.sweep).overrun_cap())
            .map(|(kind, overrun)| format!("Raise a {kind}, or accept its loss: {overrun}"));
        [self.purchase()]
            .into_iter()
            .chain(policer)
            .chain([heading])
            .chain(verified)
            .chain(limit)
            .collect()
    }

    fn purchase(&self) -> String {
        let sizing = self.0;
        if sizing.upgrades.is_empty() {
            if let Some((kind, _)) = Swept(&sizing.sweep).overrun_cap() {
                return format!("No link is upgraded, but a {kind} drops traffic.");
            }
            let verb = if sizing.unmet.is_empty() && sizing.overloads.is_empty() {
                "is needed"
            } else {
                "helps"
            };
            return format!("No upgrade {verb}.");
        }
        let cost = sizing
            .cost
            .map(|cost| format!(", at a cost of {}", price(cost)));
        let claim = match (sizing.proven_cheapest, sizing.cost) {
            (true, Some(_)) => "No cheaper plan will do.",
            (true, None) => "No plan that adds less capacity will do.",
            (false, _)
                if sizing
                    .network()
                    .tunnels()
                    .iter()
                    .any(|tunnel| tunnel.spec.as_lsp().is_some()) =>
            {
                "LSPs move with capacity, so a cheaper plan may exist."
            }
            (false, _) => "Each is needed at its speed, though a cheaper plan may exist.",
        };
        format!(
            "Upgrade {}{}. {claim}",
            counted(sizing.upgrades.len(), "link"),
            cost.unwrap_or_default()
        )
    }

    fn upgrade_table(&self) -> Table {
        let (sweep, network) = (&self.0.sweep, self.0.network());
        let figures = ["now", "new", "cost", "new load"].map(Right);
        let columns = ["link", "busier direction"]
            .map(Left)
            .into_iter()
            .chain(figures);
        let mut table = Table::new(columns.chain([Left("in scenario")]));
        for upgrade in &self.0.upgrades {
            let interface = self.busier(upgrade);
            let load = sweep.load(interface);
            table.row([
                link_name(network, interface).to_owned(),
                phrases::direction(network, interface),
                capacities(upgrade.before),
                capacities(upgrade.after),
                upgrade.cost.map(price).unwrap_or_default(),
                percent(load.value),
                sweep.case(load.scenario).to_string(),
            ]);
        }
        table.without_empty_columns()
    }

    fn unmet_table(&self, limit: usize) -> Table {
        let mut table = Table::new(["flow", "misses", "in scenario", "why"].map(Left));
        for unmet in self.0.unmet.iter().take(limit) {
            table.row([
                self.0.network().flow_name(unmet.flow).to_string(),
                phrases::sla_miss(unmet.miss),
                self.0.sweep.case(unmet.scenario).to_string(),
                self.reason(unmet),
            ]);
        }
        table
    }

    /// Why capacity does not help a flow.
    pub(crate) fn reason(&self, unmet: &UnmetSla) -> String {
        let reason = match unmet.obstacle {
            Obstacle::Cut => "it is cut off: no path is left",
            Obstacle::Propagation => "the propagation delay alone is too long",
            Obstacle::PortSpeed => "it needs a faster port than any listed",
            Obstacle::FixedLimit => "a policer, shaper or admission limit is set as a rate",
            Obstacle::TcpFillsQueue => "long-lived TCP fills its queue at any speed",
            _ => "its own rate, window, peak rate or codec is the limit",
        };
        match unmet.interface {
            Some(interface) => format!(
                "{reason}, on link {}",
                link_name(self.0.network(), interface)
            ),
            None => reason.to_owned(),
        }
    }

    fn overload_table(&self, limit: usize) -> Table {
        let network = self.0.network();
        let mut table = Table::new([
            Left("interface"),
            Left("link"),
            Right("needs"),
            Left("in scenario"),
        ]);
        for overload in self.0.overloads.iter().take(limit) {
            table.row([
                phrases::direction(network, overload.interface),
                link_name(network, overload.interface).to_owned(),
                rate(overload.needs.0),
                self.0.sweep.case(overload.scenario).to_string(),
            ]);
        }
        table
    }
}

/// One capacity, or both of an asymmetric link.
fn capacities([forward, reverse]: [BitRate; 2]) -> String {
    match forward == reverse {
        true => forward.to_string(),
        false => format!("{forward} / {reverse}"),
    }
}

/// To the cent, without the noise of a sum of floats.
fn price(cost: f64) -> String {
    ((cost * 100.0).round() / 100.0).to_string()
}
