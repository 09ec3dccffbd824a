//! The slopes of the congested queues' balances in each other's unknowns, as a sparse matrix.
//!
//! A path adds a term for each pair of its queues, so where there are many paths for each queue the
//! matrix comes from a sample of them. The residuals, which are exact, decide where the iteration ends.

use rayon::prelude::*;

use super::coupling::Coupling;
use super::returns::{self, Returns};
use super::sparse::Row;
use crate::fixed_point::jacobian::Jacobian;
use crate::model::PacketModel;
use crate::problem::dot;

const NONE: u32 = u32::MAX;
/// A queue's ACKs count as load here where they are this part of it.
const MIN_ACK_SHARE: f64 = 0.05;

/// A congested queue on a path, and the fall in the log of the path's rate for each unit of its unknown.
#[derive(Clone, Copy)]
struct Term {
    column: u32,
    fall: f32,
}

/// A path's traffic at one queue.
#[derive(Clone, Copy)]
struct Visit {
    queue: u32,
    /// The path's terms: those of the queues before this one, and then the others.
    first: u32,
    upstream: u32,
    end: u32,
    data: f32,
    acks: f32,
}

/// The paths of one block, queue by queue.
struct Visits {
    terms: Vec<Term>,
    visits: Vec<Visit>,
    /// The first visit of each queue.
    starts: Vec<u32>,
}

/// The rows of the congested queues: `routes' * diag * routes`, plus `diagonal`.
/// Each of them adds about `sample` paths.
pub(super) fn assemble<M: PacketModel>(
    jacobian: &Jacobian<M>,
    congested: &[usize],
    couplings: &[Coupling],
    diagonal: &[f64],
    sample: f64,
) -> Vec<Row> {
    let locals = &jacobian.locals;
    let (mut columns, mut watched) = (vec![NONE; locals.len()], vec![false; locals.len()]);
    for (column, &queue) in (0..).zip(congested) {
        (columns[queue], watched[queue]) = (column, true);
    }
    for coupling in couplings {
        watched[coupling.lender] |=
            columns[coupling.borrower] != NONE && coupling.per_offered != 0.0;
    }
    if congested.is_empty() {
        return Vec::new();
    }
    let problem = jacobian.equations.problem;
    let returns = M::HAS_ACKS
        .then(|| problem.map_blocks(|block| returns::of_block(problem, block, &watched)));
    let blocks = problem.map_blocks(|block| {
        visits(
            jacobian,
            block,
            &columns,
            &watched,
            returns.as_deref(),
            sample,
        )
    });
    let thinning: Vec<f64> = (congested.iter())
        .map(|&queue| locals[queue].tangent.price.tcp_loss)
        .collect();
    let row = |sums: &mut Vec<f64>, (column, &queue): (usize, &usize)| {
        let mut add_queue = |queue: usize, [per_data, per_ack]: [f64; 2]| {
            for block in &blocks {
                for visit in
                    &block.visits[block.starts[queue] as usize..block.starts[queue + 1] as usize]
                {
                    let weight = per_data * f64::from(visit.data) + per_ack * f64::from(visit.acks);
                    for term in &block.terms[visit.first as usize..visit.upstream as usize] {
                        let column = term.column as usize;
                        sums[column] += weight * (f64::from(term.fall) + thinning[column]);
                    }
                    for term in &block.terms[visit.upstream as usize..visit.end as usize] {
                        sums[term.column as usize] += weight * f64::from(term.fall);
                    }
                }
            }
        };
        let slopes = jacobian.base.states[queue].log_load;
        add_queue(queue, [slopes.per_tcp, slopes.per_inelastic]);
        let own = &couplings[couplings.partition_point(|coupling| coupling.borrower < queue)..];
        let own = || own.iter().take_while(|coupling| coupling.borrower == queue);
        for coupling in own().filter(|coupling| coupling.per_offered != 0.0) {
            add_queue(coupling.lender, [-coupling.per_offered; 2]);
        }
        for coupling in own().filter(|coupling| columns[coupling.lender] != NONE) {
            sums[columns[coupling.lender] as usize] +=
                coupling.by_point(&locals[coupling.lender].tangent.point);
        }
        sums[column] += diagonal[column];
        let entries = (0..)
            .zip(sums.iter_mut())
            .filter(|(other, sum)| **sum != 0.0 || *other == column as u32);
        entries
            .map(|(other, sum)| (other, std::mem::take(sum)))
            .collect()
    };
    (congested.par_iter().enumerate().with_min_len(32))
        .map_init(|| vec![0.0; congested.len()], row)
        .collect()
}

fn visits<M: PacketModel>(
    jacobian: &Jacobian<M>,
    block: usize,
    columns: &[u32],
    watched: &[bool],
    returns: Option<&[Returns]>,
    sample: f64,
) -> Visits {
    let Jacobian { base, locals, .. } = jacobian;
    let (mut terms, mut visits) = (Vec::new(), Vec::new());
    let mut states = base.connections.paths[block].iter();
    let survivals = &base.connections.survivals;
    let has_acks =
        |queue: usize| base.loads[queue].acks.rate > MIN_ACK_SHARE * base.loads[queue].total();
    // The chance of being drawn that each queue gives a bit a second of its data.
    let densities: Vec<f64> = (base.loads.iter().zip(columns))
        .map(|(load, &column)| {
            let paths = if column == NONE { 0.0 } else { sample };
            paths / load.tcp.rate.max(f64::MIN_POSITIVE.sqrt())
        })
        .collect();
    // Any path may be all that some ACKs come from, so each has a chance of its own too.
    let paths: usize = base.connections.paths.iter().map(Vec::len).sum();
    let least_chance =
        sample * columns.iter().filter(|&&column| column != NONE).count() as f64 / paths as f64;
    let mut along = Vec::new();
    for sink in jacobian
        .equations
        .problem
        .block(block)
        .filter(|sink| !sink.sink.senders.is_empty())
    {
        (sink.routes.tree).pull(&mut along, |interface| {
            let queue = sink.lane.queue(interface);
            [densities[queue], scattered(queue)]
        });
        along.iter_mut().for_each(|[_, owed]| *owed = owed.fract());
        for (path, state) in sink.routes.tcp.iter().zip(&mut states) {
            // Systematic sampling (Madow 1949) of the flows on each path, weighted by one over their
            // chance. Its start comes from the path's queues, so the order of the flows has no say.
            let [density, owed] = &mut along[path.path as usize];
            let chance = (state.rate * *density).max(least_chance).min(1.0);
            *owed += chance;
            if *owed < 1.0 {
                continue;
            }
            *owed -= 1.0;
            let (first, first_visit, mut rate) =
                (terms.len() as u32, visits.len(), state.rate / chance);
            let visit = |queue: usize, upstream: u32, data: f64, acks: f32| Visit {
                queue: queue as u32,
                first,
                upstream,
                end: 0,
                data: data as f32,
                acks,
            };
            for interface in sink.routes.tree.interfaces(path.path) {
                let out = sink.lane.queue(interface);
                if watched[out] {
                    visits.push(visit(out, terms.len() as u32, rate, 0.0));
                }
                if columns[out] != NONE {
                    let fall = dot(&state.data_slopes, &locals[out].tangent.price.data()) as f32;
                    terms.push(Term {
                        column: columns[out],
                        fall,
                    });
                }
                rate *= survivals[out];
            }
            let outward = terms.len() as u32;
            if let Some(returns) = returns {
                let receiver = sink.sink.senders[path.sender as usize].mirror;
                for &(home, part) in returns::of_receiver(returns, receiver) {
                    let home = home as usize;
                    if has_acks(home) {
                        visits.push(visit(home, NONE, 0.0, part * state.acks / chance as f32));
                    }
                    if columns[home] != NONE {
                        let fall = dot(
                            &state.ack_slopes.map(f64::from),
                            &locals[home].tangent.price.acks(),
                        ) as f32;
                        terms.push(Term {
                            column: columns[home],
                            fall: part * fall,
                        });
                    }
                }
            }
            for visit in &mut visits[first_visit..] {
                (visit.upstream, visit.end) = (visit.upstream.min(outward), terms.len() as u32);
            }
        }
    }
    // A counting sort by queue.
    let mut starts = vec![0; columns.len() + 1];
    visits
        .iter()
        .for_each(|visit| starts[visit.queue as usize] += 1);
    (1..starts.len()).for_each(|queue| starts[queue] += starts[queue - 1]);
    let mut sorted = visits.clone();
    for visit in visits.iter().rev() {
        starts[visit.queue as usize] -= 1;
        sorted[starts[visit.queue as usize] as usize] = *visit;
    }
    Visits {
        terms,
        visits: sorted,
        starts,
    }
}

/// A number from 0 to 1 that looks random, by Fibonacci hashing twice over.
fn scattered(queue: usize) -> f64 {
    const GOLDEN: u32 = 0x9e37_79b9;
    let once = (queue as u32 + 1).wrapping_mul(GOLDEN);
    f64::from((once ^ (once >> 15)).wrapping_mul(GOLDEN)) / (f64::from(u32::MAX) + 1.0)
}
