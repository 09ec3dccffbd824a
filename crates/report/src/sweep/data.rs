//! A sweep as JSON and CSV.

use std::io::{self, Write};

use flowplan_planning::{Case, Criterion, Headroom, Outcome};
use flowplan_topology::{FlowId, InterfaceId};

use super::Swept;
use super::rows::{
    Connected, FigureCauses, FlowCauses, HeadroomRow, LinkWorsts, QueueList, QueueWorsts,
    ScenarioExtras, ScenarioFigures, ScenarioIdentity, WarningRow,
};
use crate::bottlenecks::{self, BottleneckRow};
use crate::figures::Source;
use crate::record;
use crate::record::{JsonDocument, List, Object, Record, Sink};
use crate::report::Rows;
use crate::rows::{self, FlowIdentity, HeldAt, LinkIdentity, Port, QueueIdentity};

struct HeadroomSummary<'a> {
    criterion: Criterion,
    intact: HeadroomRow<'a>,
    worst: HeadroomRow<'a>,
}

record!(HeadroomSummary<'_>, |row| {
    criterion: if row.criterion == Criterion::Sla { "sla" } else { "capacity" },
    intact: Object(row.intact),
    worst: Object(row.worst),
});

impl<'a> Swept<'a> {
    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let (sweep, network) = (self.0, self.0.network());
        let mut json = JsonDocument::begin(out)?;
        json.field("network", network.name())?;
        self.write_study(&mut json)?;
        json.field("converged", sweep.converged())?;
        json.field("sla_verdict", sweep.verdict().name())?;
        json.rows("warnings", sweep.warnings().len(), |index| {
            WarningRow(sweep, &sweep.warnings()[index])
        })?;
        let headrooms = sweep.headrooms();
        if let Some((intact, &worst)) = sweep.headroom(0).zip(headrooms.first()) {
            let summary = HeadroomSummary {
                criterion: Criterion::of(network),
                intact: self.headroom_row((sweep.case(0).at_growth(1.0), intact)),
                worst: self.headroom_row(worst),
            };
            json.field("headroom", Object(summary))?;
            json.rows("headrooms", headrooms.len(), |index| {
                self.headroom_row(headrooms[index])
            })?;
        }
        self.write_scenarios(&mut json)?;
        json.rows("flows", network.flows().len(), |index| self.flow_row(index))?;
        json.rows("links", network.interfaces().len(), |index| {
            (
                self.link_row(index),
                QueueList(sweep, InterfaceId::new(index)),
            )
        })?;
        json.end()
    }

    /// The members that say what was tried.
    pub(crate) fn write_study(&self, json: &mut JsonDocument) -> io::Result<()> {
        let study = self.0.scenarios().study();
        json.field("model", study.options.model.name())?;
        json.field("transfer_model", study.options.transfer_model.name())?;
        json.field(
            "failures",
            List(study.failures.iter().map(|kind| kind.name())),
        )?;
        json.field("fast_reroute", study.fast_reroute)?;
        json.field("depth", usize::from(study.depth))?;
        json.field("growth", List(study.growth.iter().copied()))
    }

    /// The member `scenarios`, the worst first.
    pub(crate) fn write_scenarios(&self, json: &mut JsonDocument) -> io::Result<()> {
        let outcomes = self.0.worst_scenarios();
        json.rows("scenarios", outcomes.len(), |index| {
            self.scenario_row(outcomes[index])
        })
    }

    pub(crate) fn write_rows(&self, rows: Rows, sink: Sink) -> io::Result<()> {
        let network = self.0.network();
        match rows {
            Rows::Links => sink.rows(network.interfaces().len(), |index| self.link_row(index)),
            Rows::Queues => sink.groups(network.interfaces().len(), |index| {
                let queues = QueueWorsts::of(self.0, InterfaceId::new(index));
                queues.map(|queue| (QueueIdentity(network, queue.1), queue))
            }),
            Rows::Bottlenecks => {
                let places = bottlenecks::find(self);
                sink.rows(places.len(), |index| BottleneckRow(network, &places[index]))
            }
            Rows::Scenarios => {
                let outcomes = self.0.worst_scenarios();
                sink.rows(outcomes.len(), |index| self.scenario_row(outcomes[index]))
            }
            Rows::Headroom => {
                let headrooms = self.0.headrooms();
                sink.rows(headrooms.len(), |index| self.headroom_row(headrooms[index]))
            }
            _ => sink.rows(network.flows().len(), |index| self.flow_row(index)),
        }
    }

    fn scenario_row(&self, outcome: &'a Outcome) -> impl Record + 'a {
        let network = self.0.network();
        let identity = || ScenarioIdentity(network, self.0.case(outcome.scenario()));
        let fast_reroute = super::rows::FastReroute(self.0, outcome.scenario());
        let figures = (ScenarioFigures(network, outcome), fast_reroute);
        ((identity(), figures), ScenarioExtras(identity()))
    }

    fn headroom_row(&self, (case, headroom): (Case<'a>, &'a Headroom)) -> HeadroomRow<'a> {
        HeadroomRow(self.0.network(), case, headroom)
    }

    #[inline]
    fn flow_row(&self, index: usize) -> impl Record + 'a {
        let (network, flow) = (self.0.network(), FlowId::new(index));
        let figures = self.flow(flow);
        let causes = (FlowCauses(self.0, flow), FigureCauses(self.0, flow));
        let notes = (
            causes,
            (
                Connected(self.0.flow(flow)),
                HeldAt(network, figures.bottleneck),
            ),
        );
        (FlowIdentity(network, flow), rows::flow_row(figures, notes))
    }

    pub(crate) fn link_row(&self, index: usize) -> impl Record + use<'a> {
        let interface = InterfaceId::new(index);
        (
            LinkIdentity(self.0.network(), interface),
            (
                LinkWorsts(self.0, interface),
                Port(self.0.network(), interface),
            ),
        )
    }
}
