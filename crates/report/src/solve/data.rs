//! A solution as JSON and CSV.

use std::io::{self, Write};

use flowplan_engine::{QueueRef, Solution, Warning};
use flowplan_topology::{FlowId, Network};

use super::Solved;
use crate::bottlenecks::{self, BottleneckRow};
use crate::figures::Source;
use crate::record;
use crate::record::{JsonDocument, List, Object, Record, Sink, Text};
use crate::report::Rows;
use crate::rows::{
    self, FlowIdentity, HeldAt, LinkFigures, LinkIdentity, Port, QueueIdentity, Queues, node_name,
    reach_name,
};

/// The kinds of warning on each flow, as one bit for each distinct code.
struct WarningCodes {
    codes: Vec<&'static str>,
    of_flow: Vec<u64>,
}

impl WarningCodes {
    fn new(solution: &Solution) -> Self {
        let mut codes: Vec<_> = solution.warnings.iter().map(|w| w.code).collect();
        codes.sort_unstable();
        codes.dedup();
        let mut of_flow = vec![0; solution.flows.len()];
        for warning in &solution.warnings {
            let bit = 1 << codes.partition_point(|&code| code < warning.code);
            for flow in &warning.flows {
                of_flow[flow.index()] |= bit;
            }
        }
        Self { codes, of_flow }
    }

    #[inline]
    fn of(&self, flow: FlowId) -> impl Iterator<Item = &'static str> {
        let bits = self.of_flow[flow.index()];
        let codes = self.codes.iter().enumerate();
        codes.filter_map(move |(bit, &code)| (bits >> bit & 1 == 1).then_some(code))
    }
}

struct FlowNotes<'a> {
    solved: &'a Solved<'a>,
    warnings: &'a WarningCodes,
    flow: FlowId,
}

record!(FlowNotes<'_>, |row| {
    sla_missed: List(row.solved.sla_misses(row.flow).map(|miss| miss.term.name())),
    route: reach_name(row.solved.solution.flows[row.flow.index()].reach()),
    warnings: List(row.warnings.of(row.flow)),
});

struct WarningRow<'a>(&'a Network, &'a Warning);

record!(WarningRow<'_>, |row| {
    code: row.1.code,
    message: row.1.message.as_str(),
    flows: List(row.1.flows.iter().map(|&flow| Text(row.0.flow_name(flow)))),
});

impl Solved<'_> {
    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self {
            network,
            scenario,
            options,
            solution,
        } = *self;
        let mut json = JsonDocument::begin(out)?;
        json.field("network", network.name())?;
        json.field("model", options.model.name())?;
        json.field("transfer_model", options.transfer_model.name())?;
        let links = scenario.failed_links.iter();
        let links = links.map(|link| network.links()[link.index()].name.as_str());
        json.field("failed_links", List(links))?;
        let nodes = scenario.failed_nodes.iter();
        json.field("failed_nodes", List(nodes.map(|&n| node_name(network, n))))?;
        json.field("growth", scenario.growth)?;
        json.field("fast_reroute", scenario.fast_reroute)?;
        json.field(
            "after_convergence",
            self.after_convergence().as_ref().map(Object),
        )?;
        json.field("converged", solution.converged)?;
        json.field("iterations", solution.iterations)?;
        json.field("residual", solution.residual)?;
        json.field("sla_verdict", solution.verdict().name())?;
        json.rows("unsettled", solution.unsettled.len(), |index| {
            QueueIdentity(network, solution.unsettled[index])
        })?;
        json.rows("warnings", solution.warnings.len(), |index| {
            WarningRow(network, &solution.warnings[index])
        })?;
        let warnings = WarningCodes::new(solution);
        json.rows("flows", solution.flows.len(), |index| {
            self.flow_row(index, &warnings)
        })?;
        let up: Vec<_> = self.interfaces().collect();
        json.rows("links", up.len(), |index| {
            let (link, load) = (LinkIdentity(network, up[index].0), up[index].1);
            (
                (link, (LinkFigures(load), Port(network, up[index].0))),
                Queues(link, &load.queues),
            )
        })?;
        self.tunnels().write_json(&mut json)?;
        json.end()
    }

    pub(super) fn write_rows(&self, rows: Rows, sink: Sink) -> io::Result<()> {
        let (network, up) = (self.network, Vec::from_iter(self.interfaces()));
        match rows {
            Rows::Links => sink.rows(up.len(), |index| {
                (
                    LinkIdentity(network, up[index].0),
                    (LinkFigures(up[index].1), Port(network, up[index].0)),
                )
            }),
            Rows::Queues => sink.groups(up.len(), |index| {
                let (interface, load) = up[index];
                let queues = (0..).zip(&load.queues);
                queues.map(move |(queue, &result)| {
                    (
                        QueueIdentity(network, QueueRef { interface, queue }),
                        result,
                    )
                })
            }),
            Rows::Tunnels | Rows::Reservations => self.tunnels().write_rows(rows, sink),
            Rows::Bottlenecks => {
                let places = bottlenecks::find(self);
                sink.rows(places.len(), |index| BottleneckRow(network, &places[index]))
            }
            _ => {
                let warnings = WarningCodes::new(self.solution);
                sink.rows(self.solution.flows.len(), |index| {
                    self.flow_row(index, &warnings)
                })
            }
        }
    }

    #[inline]
    fn flow_row<'a>(&'a self, index: usize, warnings: &'a WarningCodes) -> impl Record + 'a {
        let flow = FlowId::new(index);
        let notes = FlowNotes {
            solved: self,
            warnings,
            flow,
        };
        let figures = self.flow(flow);
        let notes = (notes, HeldAt(self.network, figures.bottleneck));
        (
            FlowIdentity(self.network, flow),
            rows::flow_row(figures, notes),
        )
    }
}
