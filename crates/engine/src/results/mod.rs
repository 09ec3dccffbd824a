//! From settled queues to the figures of flows and links.

mod deliveries;
mod evidence;
mod flows;
mod limits;
mod links;
mod transfer_acks;
mod warnings;
mod way;

use std::sync::OnceLock;

use rayon::prelude::*;

use crate::Solution;
use crate::fixed_point::FixedPoint;
use crate::injection::Offer;
use crate::model::{MAX_BANDS, PacketModel, Passage, link};
use crate::problem::Problem;
use crate::sessions::{Contention, Shared};
use way::Way;

/// In ranking a flow's queues, this much loss weighs as much as a second of waiting.
const LOSS_PER_SECOND: f64 = 1e-4;

struct Report<'a, M: PacketModel> {
    problem: &'a Problem<'a>,
    model: &'a M,
    offer: &'a Offer<'a>,
    solved: &'a FixedPoint<M::Queue>,
    /// By queue; empty without transfers.
    contention: &'a [Option<Contention>],
    passages: Vec<Passage>,
    /// Whether packets of all sizes fare alike.
    is_flat: bool,
    crossings: [OnceLock<Vec<Way>>; MAX_BANDS],
}

/// The packet-level solution.
pub(crate) fn solution<M: PacketModel>(
    problem: &Problem,
    model: &M,
    offer: &Offer,
    solved: &FixedPoint<M::Queue>,
    shared: &Shared,
) -> Solution {
    let states = (solved.evaluation.states.par_iter()).zip(&solved.evaluation.queues);
    let passages: Vec<Passage> = (states.enumerate().with_min_len(256))
        .map(|(index, (state, queue))| {
            let interface = problem.interface_of(index);
            let mut passage = model.passage(queue, &state.congestion, interface.capacity.0);
            if let Some(Some(episodes)) = shared.episodes.get(index) {
                passage = passage.with(episodes);
            }
            let sojourn = passage.sojourn + passage.per_bit * interface.overhead.bits();
            Passage { sojourn, ..passage }
        })
        .collect();
    let report = Report {
        problem,
        model,
        offer,
        solved,
        contention: &shared.contention,
        is_flat: passages.iter().all(|passage| passage.loss.is_flat()),
        passages,
        crossings: Default::default(),
    };
    let (tcp, deliveries) = report.deliveries();
    let flows = report.flows(&deliveries);
    Solution {
        converged: solved.unconverged.is_empty(),
        iterations: solved.iterations,
        residual: solved.residual,
        unsettled: solved
            .unconverged
            .iter()
            .map(|&queue| problem.layout.reference(queue))
            .collect(),
        interfaces: report.interfaces(&tcp, &deliveries),
        warnings: report.warnings(&flows),
        flows,
    }
}

impl<M: PacketModel> Report<'_, M> {
    /// `-ln(1 - loss)` on the link of a queue.
    #[inline]
    fn link_loss(&self, queue: usize) -> f64 {
        link(self.problem.interface_of(queue)).loss
    }

    /// The way over each queue and its link, for the packets of a band.
    fn crossings(&self, band: usize) -> &[Way] {
        let band = if self.is_flat { 0 } else { band };
        let size = self.model.bands().sizes.get(band).copied().unwrap_or(0.0);
        let crossing = |(queue, passage): (usize, &Passage)| {
            let interface = self.problem.interface_of(queue);
            let loss = passage.loss.of(size) + self.link_loss(queue);
            let has_tcp = self.solved.evaluation.loads[queue].tcp.rate > 0.0;
            let worst = if has_tcp {
                loss.max(passage.tcp_loss)
            } else {
                loss
            };
            Way {
                loss: -(-loss).exp_m1(),
                survival: (-loss).exp(),
                delay: interface.delay.0 + passage.sojourn,
                per_bit: passage.per_bit,
                last_per_bit: 1.0 / interface.capacity.0,
                detour: 0.0,
                tail: passage.tail,
                jitter: passage.jitter,
                bottleneck: queue as u32,
                harm: (worst + LOSS_PER_SECOND * passage.wait) as f32,
            }
        };
        self.crossings[band]
            .get_or_init(|| self.passages.iter().enumerate().map(crossing).collect())
    }
}
