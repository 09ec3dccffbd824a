//! A sweep for people: the answer first, then the worst of each table.

use std::io::{self, Write};

use flowplan_planning::{Criterion, LinkFigure};
use flowplan_topology::FlowId;

use super::Swept;
use crate::rows::link_name;
use crate::table::Column::{Left, Right};
use crate::table::Table;
use crate::text::{self, Sections};
use crate::units::{ABSENT, count, millis, optional, percent, rate};
use crate::{bottlenecks, phrases};

impl Swept<'_> {
    pub(super) fn write_text(&self, out: &mut dyn Write, limit: usize) -> io::Result<()> {
        let (sweep, network, places) = (self.0, self.0.network(), bottlenecks::find(self));
        let title = format!(
            "{}: {}; {}",
            network.name(),
            phrases::size(network),
            self.description()
        );
        text::opening(out, title, self.answer(&places))?;
        let failures = sweep
            .headroom(0)
            .map_or(0, |_| sweep.scenarios().per_growth());
        let mut sections = Sections::new(out, limit);
        sections.add("Worst scenarios", sweep.outcomes().len(), |rows| {
            self.scenario_table(rows)
        })?;
        sections.add("Least headroom", failures, |rows| self.headroom_table(rows))?;
        sections.add("Bottlenecks, by traffic lost", places.len(), |rows| {
            bottlenecks::table(self, &places[..rows])
        })?;
        let title = "Busiest interfaces, each figure at its worst";
        sections.add(title, network.interfaces().len(), |rows| {
            self.interface_table(rows)
        })?;
        sections.add(
            "Worst flows, each figure at its worst",
            network.flows().len(),
            |rows| {
                text::flow_table(
                    self,
                    rows,
                    ["missed", "cut off", "worst scenario"],
                    |flow| self.notes(flow),
                )
            },
        )?;
        sections.end()
    }

    fn scenario_table(&self, limit: usize) -> Table {
        let network = self.0.network();
        let counts = [
            "SLAs missed",
            "cut off",
            "endpoint down",
            "lost",
            "max load",
        ];
        let columns = [Left("scenario")].into_iter().chain(counts.map(Right));
        let mut table = Table::new(columns.chain(["busiest interface", "note"].map(Left)));
        let has_slas = Criterion::of(network) == Criterion::Sla;
        let any = |flows: u32| {
            if flows > 0 {
                count(flows as usize)
            } else {
                ABSENT.to_owned()
            }
        };
        for outcome in self.0.worst_scenarios().into_iter().take(limit) {
            table.row([
                self.0.case(outcome.scenario()).to_string(),
                if has_slas {
                    count(outcome.sla_violations as usize)
                } else {
                    ABSENT.to_owned()
                },
                any(outcome.unreachable_flows),
                any(outcome.end_down_flows),
                optional(outcome.lost_bps, rate),
                percent(outcome.max_load),
                outcome
                    .busiest()
                    .map_or(ABSENT.to_owned(), |at| phrases::direction(network, at)),
                if outcome.converged {
                    ""
                } else {
                    "NOT CONVERGED"
                }
                .to_owned(),
            ]);
        }
        table.without_empty_columns()
    }

    fn headroom_table(&self, limit: usize) -> Table {
        let mut table = Table::new([
            Left("failure"),
            Right("growth"),
            Left("first limit reached"),
            Left("note"),
        ]);
        for (case, headroom) in self.0.headrooms().into_iter().take(limit) {
            let growth = headroom
                .growth
                .map_or("any".to_owned(), |growth| format!("{growth:.3}"));
            let note = if headroom.converged {
                ""
            } else {
                "NOT CONVERGED"
            };
            table.row([
                case.to_string(),
                growth,
                self.first_limit(headroom),
                note.to_owned(),
            ]);
        }
        table.without_empty_columns()
    }

    fn interface_table(&self, limit: usize) -> Table {
        let (sweep, network) = (self.0, self.0.network());
        let figures = [
            "capacity",
            "demand",
            "load",
            "utilization",
            "max loss",
            "max wait",
        ];
        let columns = ["interface", "link"]
            .map(Left)
            .into_iter()
            .chain(figures.map(Right));
        let mut table = Table::new(columns.chain([Left("worst scenario")]));
        for interface in sweep.worst_links().into_iter().take(limit) {
            let worst = |figure| sweep.link(interface).worst(figure).value;
            table.row([
                phrases::direction(network, interface),
                link_name(network, interface).to_owned(),
                rate(network.service_rate(interface).0),
                rate(worst(LinkFigure::Demand)),
                percent(sweep.load(interface).value),
                percent(worst(LinkFigure::Utilization)),
                percent(worst(LinkFigure::Loss)),
                millis(worst(LinkFigure::Wait)),
                sweep.case(sweep.link(interface).scenario()).to_string(),
            ]);
        }
        table
    }

    /// In how many scenarios a flow misses its SLA and is cut off, and its worst.
    fn notes(&self, flow: FlowId) -> [String; 3] {
        let worst = self.0.flow(flow);
        let within = |scenarios| match scenarios {
            0 => ABSENT.to_owned(),
            _ => format!("in {}", count(scenarios)),
        };
        let scenario = self.0.case(worst.scenario()).to_string();
        [
            within(worst.sla_missed_scenarios()),
            within(worst.cut_off_scenarios()),
            scenario,
        ]
    }
}
