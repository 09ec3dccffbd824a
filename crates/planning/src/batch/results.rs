//! A tally as a file holds it. Every figure stands under its column's name, so that a new figure
//! changes no layout.

use std::collections::BTreeMap;

use flowplan_engine::{Figure, Metric, QueueRef};
use flowplan_topology::{InterfaceId, Network};
use serde::{Deserialize, Serialize};

use crate::sweep::{FlowHistory, Peak, Score, Tally};
use crate::terms::Terms;
use crate::{LinkFigure, Outcome, QueueFigure, SweepWarning};

#[derive(Serialize, Deserialize)]
pub(super) struct Results {
    outcomes: Vec<Outcome>,
    warnings: Vec<SweepWarning>,
    /// For each figure, a peak for each interface.
    links: BTreeMap<String, Vec<Peak>>,
    /// For each figure, a peak for each queue of each interface.
    queues: BTreeMap<String, Vec<Peak>>,
    /// In a network with bundles, a peak for each interface.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    degraded: Vec<Peak>,
    flows: BTreeMap<String, Column>,
    histories: Vec<History>,
}

/// One metric of each flow that has it, in the network's order.
#[derive(Default, Serialize, Deserialize)]
struct Column {
    values: Vec<Option<f64>>,
    scenarios: Vec<u32>,
    /// The positions whose figure is absent for this reason.
    overloaded: Vec<usize>,
    undefined: Vec<usize>,
}

/// A [`FlowHistory`], as a list of its fields in order.
#[derive(Serialize, Deserialize)]
struct History(Peak, Option<bool>, Option<[u32; 2]>, u32, u32, u32, Terms);

pub(super) fn queue_at([interface, queue]: [u32; 2]) -> QueueRef {
    let interface = InterfaceId::new(interface as usize);
    QueueRef { interface, queue }
}

fn flows_with(metric: Metric, network: &Network) -> impl Iterator<Item = usize> {
    let flows = network.flows().iter().enumerate();
    flows.filter_map(move |(index, flow)| {
        metric.info().scope.includes(&flow.traffic).then_some(index)
    })
}

impl Results {
    pub(super) fn of(tally: &Tally, network: &Network) -> Self {
        let column = |&metric: &Metric| {
            let mut column = Column::default();
            for (position, flow) in flows_with(metric, network).enumerate() {
                let Peak(score, scenario) = tally.flows.peak(flow, metric);
                match score.figure() {
                    Some(Figure::Overloaded) => column.overloaded.push(position),
                    Some(Figure::Undefined) => column.undefined.push(position),
                    _ => {}
                }
                column.values.push(score.figure().and_then(Figure::value));
                column.scenarios.push(scenario);
            }
            (metric.column().to_owned(), column)
        };
        let history = |flow: &FlowHistory| {
            let at = flow
                .bottleneck
                .map(|at| [at.interface.index() as u32, at.queue]);
            History(
                flow.severity,
                flow.sla_met,
                at,
                flow.cut_off,
                flow.end_down,
                flow.missed,
                flow.terms,
            )
        };
        let links = LinkFigure::ALL.iter().map(|&figure| {
            let peaks = tally
                .links
                .interfaces
                .iter()
                .map(|peaks| peaks[figure as usize]);
            (figure.column().to_owned(), peaks.collect())
        });
        let queues = QueueFigure::ALL.iter().map(|&figure| {
            let peaks = tally
                .links
                .queues
                .iter()
                .map(|peaks| peaks[figure as usize]);
            (figure.column().to_owned(), peaks.collect())
        });
        Self {
            outcomes: tally.outcomes.clone(),
            warnings: tally.warnings.clone(),
            links: links.collect(),
            queues: queues.collect(),
            degraded: tally.links.degraded.clone(),
            flows: Metric::ALL.iter().map(column).collect(),
            histories: tally.flows.histories.iter().map(history).collect(),
        }
    }

    /// `None` if they have another shape than the network, or a figure that this program lacks.
    pub(super) fn into_tally(self, network: &Network) -> Option<Tally> {
        let mut tally = Tally::new(network);
        (tally.outcomes, tally.warnings) = (self.outcomes, self.warnings);
        for (name, peaks) in self.links {
            let slot = LinkFigure::ALL
                .iter()
                .position(|figure| figure.column() == name)?;
            fill(&mut tally.links.interfaces, peaks, |row, peak| {
                row[slot] = peak
            })?;
        }
        for (name, peaks) in self.queues {
            let slot = QueueFigure::ALL
                .iter()
                .position(|figure| figure.column() == name)?;
            fill(&mut tally.links.queues, peaks, |row, peak| row[slot] = peak)?;
        }
        fill(&mut tally.links.degraded, self.degraded, |row, peak| {
            *row = peak
        })?;
        for (name, column) in self.flows {
            let metric = Metric::from_column(&name)?;
            let score = |value: Option<f64>| {
                value.map_or(Score::NONE, |value| Score::of(metric, Figure::Value(value)))
            };
            let mut peaks = vec![Peak::NONE; flows_with(metric, network).count()];
            fill(&mut peaks, column.values, |peak, value| {
                peak.0 = score(value)
            })?;
            fill(&mut peaks, column.scenarios, |peak, scenario| {
                peak.1 = scenario
            })?;
            for (positions, figure) in [
                (column.overloaded, Figure::Overloaded),
                (column.undefined, Figure::Undefined),
            ] {
                for position in positions {
                    peaks.get_mut(position)?.0 = Score::of(metric, figure);
                }
            }
            for (flow, peak) in flows_with(metric, network).zip(peaks) {
                tally.flows.set_peak(flow, metric, peak);
            }
        }
        fill(
            &mut tally.flows.histories,
            self.histories,
            |history, stored| {
                let History(severity, sla_met, at, cut_off, end_down, missed, terms) = stored;
                let bottleneck = at.map(queue_at);
                *history = FlowHistory {
                    severity,
                    sla_met,
                    bottleneck,
                    cut_off,
                    end_down,
                    missed,
                    terms,
                };
            },
        )?;
        Some(tally)
    }
}

/// Puts each stored item in its row, if there are as many.
pub(super) fn fill<R, T>(rows: &mut [R], stored: Vec<T>, put: impl Fn(&mut R, T)) -> Option<()> {
    (rows.len() == stored.len()).then(|| {
        (rows.iter_mut().zip(stored)).for_each(|(row, item)| put(row, item));
    })
}
