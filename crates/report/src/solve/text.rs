//! A solution for people: the answer first, then the worst of each table.

use std::io::{self, Write};

use flowplan_planning::LinkFigure;
use flowplan_topology::FlowId;

use super::Solved;
use crate::figures::Source;
use crate::rows::{link_name, queue_name};
use crate::summary::Summary;
use crate::table::Column::{Left, Right};
use crate::table::Table;
use crate::text::{self, Sections};
use crate::units::{ABSENT, millis, percent, rate};
use crate::{bottlenecks, phrases};

impl Solved<'_> {
    pub(super) fn write_text(&self, out: &mut dyn Write, limit: usize) -> io::Result<()> {
        let (summary, places) = (Summary::new(self), bottlenecks::find(self));
        let title = format!("{}: {}", self.network.name(), self.description());
        text::opening(out, title, self.answer(&summary.all, &places))?;
        if summary.all.flows > 0 {
            write!(out, "\nClasses\n{}", self.class_table(&summary))?;
        }
        if let Some(after) = self.after_convergence() {
            write!(
                out,
                "\nClasses once the routers have converged\n{}",
                after.classes
            )?;
        }
        let mut sections = Sections::new(out, limit);
        sections.add("Bottlenecks, by traffic lost", places.len(), |rows| {
            bottlenecks::table(self, &places[..rows])
        })?;
        sections.add("Busiest interfaces", self.interfaces().count(), |rows| {
            self.interface_table(rows)
        })?;
        sections.add("Worst flows", summary.all.flows, |rows| {
            text::flow_table(self, rows, ["bottleneck", "route"], |flow| self.notes(flow))
        })?;
        let tunnels = self.tunnels();
        sections.add("Tunnels", tunnels.rows.len(), |rows| tunnels.table(rows))?;
        sections.end()
    }

    pub(super) fn class_table(&self, summary: &Summary) -> Table {
        let mut table = text::class_table(&[Left("class")]);
        let classes = self.network.classes().iter().zip(&summary.classes);
        for (class, totals) in classes.filter(|(_, totals)| totals.flows > 0) {
            table.row(
                [class.name.clone()]
                    .into_iter()
                    .chain(text::class_cells(totals)),
            );
        }
        table.without_empty_columns()
    }

    fn interface_table(&self, limit: usize) -> Table {
        let figures = [
            "capacity",
            "demand",
            "load",
            "utilization",
            "max loss",
            "max wait",
        ];
        let mut table = Table::new(
            [Left("interface"), Left("link")]
                .into_iter()
                .chain(figures.map(Right)),
        );
        for (interface, result) in self.busiest(limit) {
            table.row([
                phrases::direction(self.network, interface),
                link_name(self.network, interface).to_owned(),
                rate(self.network.service_rate(interface).0),
                rate(result.demand_bps),
                percent(self.load(interface)),
                percent(result.utilization),
                percent(LinkFigure::Loss.of(result)),
                millis(LinkFigure::Wait.of(result)),
            ]);
        }
        table
    }

    /// A flow's bottleneck and route.
    fn notes(&self, flow: FlowId) -> [String; 2] {
        let bottleneck = self.flow(flow).held_at().map(|queue| {
            let direction = phrases::direction(self.network, queue.interface);
            format!("{direction} [{}]", queue_name(self.network, queue))
        });
        let route = phrases::detour(self.solution.flows[flow.index()].reach());
        [
            bottleneck.unwrap_or(ABSENT.into()),
            route.unwrap_or_default().to_owned(),
        ]
    }
}
