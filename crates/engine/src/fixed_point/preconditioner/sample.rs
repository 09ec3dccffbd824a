//! A sample of TCP's paths, with the congested queues that each meets.

use super::carries_acks;
use super::returns::{self, Returns};
use crate::fixed_point::connections::SLOPES;
use crate::fixed_point::jacobian::Jacobian;
use crate::model::{Load, PacketModel};

/// The paths that each congested queue adds to the sample.
const PATHS_PER_QUEUE: f64 = 30.0;
/// A busy queue is on the paths of many others too. It keeps about this many times its own number.
const KEPT: f64 = 3.0;

/// A sampled path.
pub(super) struct Path {
    pub(super) data_slopes: [f32; SLOPES],
    pub(super) ack_slopes: [f32; 2],
    /// Where its queues start in [`Sample::met`], where those of its ACKs do, and where they end.
    pub(super) bounds: [u32; 3],
}

/// The traffic that a path brings to one queue, over its chance of being drawn.
#[derive(Clone, Copy)]
pub(super) struct Visit {
    queue: u32,
    pub(super) path: u32,
    /// The end of the path's queues before this one.
    pub(super) upstream: u32,
    pub(super) rate: f32,
    pub(super) is_acks: bool,
}

/// The sampled paths of one block.
pub(super) struct Sample {
    pub(super) paths: Vec<Path>,
    /// Congested queues by their positions among those, each with the part of the path's data or ACKs that meets it.
    pub(super) met: Vec<(u32, f32)>,
    visits: Vec<Visit>,
    /// The first visit of each queue.
    starts: Vec<u32>,
}

impl Sample {
    pub(super) fn visits(&self, queue: usize) -> &[Visit] {
        &self.visits[self.starts[queue] as usize..self.starts[queue + 1] as usize]
    }
}

/// Draws each block's paths, and lists their visits to the `watched` queues, which include the congested.
pub(super) fn draw<M: PacketModel>(
    jacobian: &Jacobian<M>,
    congested: &[bool],
    watched: &[bool],
) -> Vec<Sample> {
    let (problem, base) = (jacobian.equations.problem, jacobian.base);
    let has_acks: Vec<bool> = (base.loads.iter().zip(watched))
        .map(|(load, &watched)| watched && carries_acks(load))
        .collect();
    let returns = M::HAS_ACKS.then(|| {
        let listed: Vec<bool> = congested
            .iter()
            .zip(&has_acks)
            .map(|(a, b)| a | b)
            .collect();
        problem.map_blocks(|block| returns::of_block(problem, block, &listed))
    });
    let density = |load: &Load| PATHS_PER_QUEUE / load.tcp.rate.max(f64::MIN_POSITIVE.sqrt());
    let count = congested.iter().filter(|&&congested| congested).count();
    let draw = Draw {
        jacobian,
        columns: (congested.iter())
            .scan(0, |count, &congested| {
                *count += u32::from(congested);
                Some(congested.then(|| *count - 1))
            })
            .collect(),
        watched,
        has_acks: &has_acks,
        returns: returns.as_deref(),
        densities: base.loads.iter().map(density).collect(),
        min_chance: PATHS_PER_QUEUE * count as f64 / base.connections.path_count() as f64,
    };
    problem.map_blocks(|block| draw.block(block))
}

struct Draw<'a, M: PacketModel> {
    jacobian: &'a Jacobian<'a, M>,
    /// The position of each queue among the congested.
    columns: Vec<Option<u32>>,
    watched: &'a [bool],
    has_acks: &'a [bool],
    returns: Option<&'a [Returns]>,
    /// The chance of being drawn that each queue, if it is congested, gives a bit a second of its data.
    densities: Vec<f64>,
    /// Any path may be all that some ACKs come from, so each has a chance of its own too.
    min_chance: f64,
}

impl<M: PacketModel> Draw<'_, M> {
    #[inline(never)]
    fn block(&self, block: usize) -> Sample {
        let connections = &self.jacobian.base.connections;
        let (mut paths, mut met, mut visits) = (Vec::new(), Vec::new(), Vec::new());
        let (mut states, mut along) = (connections.slopes[block].iter(), Vec::new());
        let routes = &self.jacobian.equations.problem.tcp[block];
        let queues: Vec<usize> = routes.queues().collect();
        let of_queue = |&queue: &usize| {
            let density = self.columns[queue].map_or(0.0, |_| self.densities[queue]);
            [density, scattered(queue)]
        };
        let table: Vec<[f64; 2]> = queues.iter().map(of_queue).collect();
        for tree in routes.trees() {
            tree.pull(&table, &mut along);
            along
                .iter_mut()
                .for_each(|[_, owed]| *owed -= f64::from(*owed as u32));
            for (end, state) in tree.ends.iter().zip(&mut states) {
                let sent = f64::from(state.rate);
                // Systematic sampling (Madow 1949) of the flows on each path, weighted by one over their
                // chance. Its start comes from the path's queues, so the order of the flows has no say.
                let [density, owed] = &mut along[end.path as usize];
                let chance = (sent * *density).max(self.min_chance).min(1.0);
                *owed += chance;
                if *owed < 1.0 {
                    continue;
                }
                *owed -= 1.0;
                let (first, mut rate, drawn) = (met.len() as u32, sent, *owed);
                let mut visit = |queue: usize, upstream: usize, rate: f64, is_acks: bool| {
                    visits.push(Visit {
                        queue: queue as u32,
                        path: paths.len() as u32,
                        upstream: upstream as u32,
                        rate: (rate as f32).max(f32::MIN_POSITIVE),
                        is_acks,
                    });
                };
                for out in tree.queues(end.path).map(|number| queues[number]) {
                    // `drawn` is uniform below `chance`, so queues that tie keep the same paths.
                    let kept = chance.min(KEPT * sent * self.densities[out]);
                    if self.watched[out] && drawn < kept {
                        visit(out, met.len(), rate / kept, false);
                    }
                    met.extend(self.columns[out].map(|column| (column, 1.0)));
                    rate *= connections.survivals[out];
                }
                let turn = met.len();
                let receiver = routes.receiver(end.sender);
                let back = self.returns.map(|all| returns::of_receiver(all, receiver));
                for &(home, part) in back.unwrap_or_default() {
                    if self.has_acks[home as usize] {
                        visit(
                            home as usize,
                            turn,
                            f64::from(part * state.ack_rate) / chance,
                            true,
                        );
                    }
                    met.extend(self.columns[home as usize].map(|column| (column, part)));
                }
                paths.push(Path {
                    data_slopes: state.data.map(|slope| slope as f32),
                    ack_slopes: state.acks,
                    bounds: [first, turn as u32, met.len() as u32],
                });
            }
        }
        // A counting sort by queue.
        let mut starts = vec![0; self.watched.len() + 1];
        visits
            .iter()
            .for_each(|visit| starts[visit.queue as usize] += 1);
        (1..starts.len()).for_each(|queue| starts[queue] += starts[queue - 1]);
        let mut sorted = visits.clone();
        for visit in visits.iter().rev() {
            starts[visit.queue as usize] -= 1;
            sorted[starts[visit.queue as usize] as usize] = *visit;
        }
        Sample {
            paths,
            met,
            visits: sorted,
            starts,
        }
    }
}

/// A number from 0 to 1 that looks random, by Fibonacci hashing twice over.
fn scattered(queue: usize) -> f64 {
    const GOLDEN: u32 = 0x9e37_79b9;
    let once = (queue as u32 + 1).wrapping_mul(GOLDEN);
    f64::from((once ^ (once >> 15)).wrapping_mul(GOLDEN)) / (f64::from(u32::MAX) + 1.0)
}
