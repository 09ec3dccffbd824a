//! From settled queues to the figures of flows and links.

mod deliveries;
mod flows;
mod links;
mod warnings;
mod way;

use flowplan_topology::Interface;
use rayon::prelude::*;

use crate::Solution;
use crate::fixed_point::FixedPoint;
use crate::injection::Offer;
use crate::model::{PacketModel, Passage};
use crate::problem::Problem;
use way::Way;

/// In ranking a flow's queues, this much loss weighs as much as a second of waiting.
const LOSS_PER_SECOND: f64 = 1e-4;

struct Report<'a, M: PacketModel> {
    problem: &'a Problem<'a>,
    model: &'a M,
    offer: &'a Offer<'a>,
    solved: &'a FixedPoint<M::Queue>,
    passages: Vec<Passage>,
}

/// The packet-level solution.
pub(crate) fn solution<M: PacketModel>(
    problem: &Problem,
    model: &M,
    offer: &Offer,
    solved: &FixedPoint<M::Queue>,
) -> Solution {
    let interface = |queue: usize| {
        &problem.network.interfaces()[problem.layout.reference(queue).interface.index()]
    };
    let stations = solved
        .evaluation
        .states
        .par_iter()
        .zip(&solved.evaluation.queues);
    let passages: Vec<Passage> = (stations.enumerate().with_min_len(256))
        .map(|(index, (station, queue))| {
            model.passage(queue, &station.congestion, interface(index).capacity.0)
        })
        .collect();
    let crossings: Vec<Way> = passages
        .iter()
        .enumerate()
        .map(|(queue, passage)| crossing(queue, passage, interface(queue)))
        .collect();
    let report = Report {
        problem,
        model,
        offer,
        solved,
        passages,
    };
    let (tcp, deliveries) = report.deliveries();
    let flows = report.flows(&crossings, &deliveries);
    Solution {
        converged: solved.unconverged.is_empty(),
        iterations: solved.iterations,
        residual: solved.residual,
        unsettled: solved
            .unconverged
            .iter()
            .map(|&queue| problem.layout.reference(queue))
            .collect(),
        interfaces: report.interfaces(&crossings, &tcp, &deliveries),
        warnings: report.warnings(&flows),
        flows,
    }
}

/// The way over one queue and its link.
fn crossing(queue: usize, passage: &Passage, link: &Interface) -> Way {
    Way {
        loss: -(-passage.hazard).exp_m1(),
        survival: (-passage.hazard).exp(),
        delay: link.delay.0 + passage.sojourn,
        per_bit: passage.per_bit,
        last_per_bit: 1.0 / link.capacity.0,
        detour: 0.0,
        tail: passage.tail,
        jitter: passage.jitter,
        bottleneck: queue as u32,
        harm: (passage.hazard.max(passage.tcp_hazard) + LOSS_PER_SECOND * passage.wait) as f32,
    }
}
