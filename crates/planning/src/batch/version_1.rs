//! The results in shards and checkpoints of version 1, which hold each figure by its position.

use flowplan_engine::{Figure, Metric};
use flowplan_topology::Network;
use serde::Deserialize;

use super::results::{fill, queue_at};
use crate::sweep::{FlowHistory, Peak, Score, Tally};
use crate::terms::Terms;
use crate::{LinkFigure, Outcome, QueueFigure, SweepWarning};

const PACKET_METRICS: [Metric; 5] = [
    Metric::Throughput,
    Metric::Loss,
    Metric::Delay,
    Metric::DelayP99,
    Metric::Jitter,
];
const SESSION_METRICS: [Metric; 4] = [
    Metric::Blocking,
    Metric::Mos,
    Metric::TransferRate,
    Metric::TransferDuration,
];
const LINK_FIGURES: [LinkFigure; 5] = [
    LinkFigure::Demand,
    LinkFigure::Carried,
    LinkFigure::Utilization,
    LinkFigure::Loss,
    LinkFigure::Wait,
];
const QUEUE_FIGURES: [QueueFigure; 4] = [
    QueueFigure::Offered,
    QueueFigure::Carried,
    QueueFigure::Loss,
    QueueFigure::Wait,
];

/// The scores of transfers that have no rate, and no duration.
const NO_RATE: Score = Score(1.0);
const NO_DURATION: Score = Score(f64::MAX);

#[derive(Deserialize)]
pub(super) struct Results {
    outcomes: Vec<Outcome>,
    warnings: Vec<SweepWarning>,
    /// For each interface: its own peaks, then those of each queue.
    links: Vec<Vec<Peak>>,
    flows: Flows,
}

#[derive(Deserialize)]
struct Flows {
    /// The packet metrics, then the severity.
    scores: Vec<[Score; 6]>,
    histories: Vec<History>,
    sessions: Vec<Session>,
}

#[derive(Deserialize)]
struct History {
    scenarios: [u32; 6],
    state: (Option<bool>, Option<[u32; 2]>),
    cut_off: u32,
    end_down: u32,
    missed: u32,
    terms: Terms,
}

#[derive(Deserialize)]
struct Session {
    flow: usize,
    scores: [Score; 4],
    scenarios: [u32; 4],
}

impl Results {
    /// `None` if they have another shape than the network.
    pub(super) fn into_tally(self, network: &Network) -> Option<Tally> {
        let mut tally = Tally::new(network);
        // Only the warnings tell why transfers have no rate.
        let no_rate = match self
            .warnings
            .iter()
            .any(|warning| warning.code == "transfers-overloaded")
        {
            true => Figure::Overloaded,
            false => Figure::Undefined,
        };
        (tally.outcomes, tally.warnings) = (self.outcomes, self.warnings);

        let split: Option<Vec<_>> = (self.links.iter())
            .map(|peaks| peaks.split_at_checked(LINK_FIGURES.len()))
            .collect();
        let (own, of_queues): (Vec<_>, Vec<_>) = split?.into_iter().unzip();
        fill(&mut tally.links.interfaces, own, |row, peaks| {
            (LINK_FIGURES.iter().zip(peaks))
                .for_each(|(&figure, &peak)| row[figure as usize] = peak);
        })?;
        let queues = of_queues
            .iter()
            .flat_map(|peaks| peaks.chunks_exact(QUEUE_FIGURES.len()));
        fill(&mut tally.links.queues, queues.collect(), |row, peaks| {
            (QUEUE_FIGURES.iter().zip(peaks))
                .for_each(|(&figure, &peak)| row[figure as usize] = peak);
        })?;

        let Flows {
            scores,
            histories,
            sessions,
        } = self.flows;
        if [scores.len(), histories.len()] != [network.flows().len(); 2] {
            return None;
        }
        for (flow, (scores, old)) in scores.into_iter().zip(histories).enumerate() {
            let peak = |slot: usize| Peak(scores[slot], old.scenarios[slot]);
            for (slot, metric) in PACKET_METRICS.into_iter().enumerate() {
                tally.flows.set_peak(flow, metric, peak(slot));
            }
            tally.flows.histories[flow] = FlowHistory {
                severity: peak(PACKET_METRICS.len()),
                sla_met: old.state.0,
                bottleneck: old.state.1.map(queue_at),
                cut_off: old.cut_off,
                end_down: old.end_down,
                missed: old.missed,
                terms: old.terms,
            };
        }
        for session in sessions {
            network.flows().get(session.flow)?;
            for (slot, metric) in SESSION_METRICS.into_iter().enumerate() {
                let score = match (metric, session.scores[slot]) {
                    (Metric::TransferRate, NO_RATE) | (Metric::TransferDuration, NO_DURATION) => {
                        Score::of(metric, no_rate)
                    }
                    (_, score) => score,
                };
                tally
                    .flows
                    .set_peak(session.flow, metric, Peak(score, session.scenarios[slot]));
            }
        }
        Some(tally)
    }
}
