//! The rate of each flow's transfers, from the queues on its paths.
//!
//! A transfer is at least as slow as its slowest queue makes it, and under balanced fairness at most
//! as slow as if the contention in all its queues added up (Bonald and Proutière 2004). Between those
//! bounds, a queue adds only as far as its transfers are other ones than the bottleneck's: links
//! in a row that carry the same transfers are busy at the same times.

use flowplan_queueing::flow_level::{QueueOutcome, Slowness, Undefined};
use flowplan_queueing::refined::{Episodes, recovery_time};
use flowplan_topology::{FlowId, Traffic};
use rustc_hash::FxHashMap;

use super::Shared;
use super::precedence::Protected;
use super::transfer_paths::{TransferPath, TransferRoute};
use crate::problem::Problem;
use crate::{Figure, FlowResult, Metric, TransferModel};

/// Contention in several queues adds as a vector does in this norm. Fitted on flow-level simulations
/// of random two- and three-hop networks, other than those that the tests score.
const CONTENTION_NORM: f64 = 1.2;
/// A queue that slows a transfer by less than this part adds nothing to its other queues.
const NEGLIGIBLE_CONTENTION: f64 = 1e-4;

/// How the transfers of one flow, or of one of its paths, fare.
#[derive(Clone, Copy, Debug)]
pub(super) enum Pace {
    /// Their mean duration per bit, and the queue that slows them most if any does.
    Steady(f64, Option<usize>),
    /// They cross no link and have no peak rate.
    Unlimited,
    /// The model has no figure for a queue that they cross.
    Undefined(Undefined),
    /// The most overloaded queue that they cross, and its load over what is left to it.
    Overloaded(usize, f64),
}

pub(super) struct FlowPace {
    pub(super) flow: FlowId,
    pub(super) pace: Pace,
}

impl FlowPace {
    pub(super) fn record(&self, problem: &Problem, result: &mut FlowResult) {
        let (rate, held_at) = match self.pace {
            Pace::Steady(slowness, queue) => (Figure::Value(1.0 / slowness), queue),
            Pace::Unlimited | Pace::Undefined(_) => (Figure::Undefined, None),
            Pace::Overloaded(queue, _) => (Figure::Overloaded, Some(queue)),
        };
        result.set(Metric::TransferRate, rate);
        result.bottleneck = held_at
            .map(|queue| problem.layout.reference(queue))
            .or(result.bottleneck);
        let traffic = problem.network.flows()[self.flow.index()].traffic;
        let duration = match (self.pace, traffic) {
            (Pace::Steady(slowness, _), Traffic::Transfers(transfers)) => {
                Figure::Value(slowness * transfers.mean_size.bits())
            }
            _ => rate,
        };
        result.set(Metric::TransferDuration, duration);
    }
}

impl Pace {
    /// The pace of transfers that take either of two sets of paths, each already weighted by its share.
    fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::Steady(a, first), Self::Steady(b, second)) => Self::Steady(
                a + b,
                if a >= b {
                    first.or(second)
                } else {
                    second.or(first)
                },
            ),
            (Self::Overloaded(_, a), Self::Overloaded(_, b)) if a >= b => self,
            (_, Self::Overloaded(..)) | (Self::Steady(..), _) => other,
            _ => self,
        }
    }
}

/// The pace of every reachable flow of transfers.
pub(super) fn paces(problem: &Problem, shared: &Shared, model: TransferModel) -> Vec<FlowPace> {
    let routes = &shared.paths;
    let mut queues = Queues {
        outcomes: &shared.outcomes,
        protected: &shared.protected,
        episodes: &shared.episodes,
        model,
        shared: FxHashMap::default(),
    };
    for block in problem.map_blocks(|block| queues.shared_loads(&routes[block])) {
        block
            .into_iter()
            .for_each(|(pair, load)| *queues.shared.entry(pair).or_default() += load);
    }
    let blocks = problem.map_blocks(|block| {
        let mut paces = Vec::new();
        for route in &routes[block] {
            for paths in route.paths.chunk_by(|a, b| a.sender == b.sender) {
                let flow = route.senders[paths[0].sender as usize].flow;
                let pace = paths
                    .iter()
                    .map(|path| queues.pace(route, path))
                    .reduce(Pace::join);
                paces.extend(pace.map(|pace| FlowPace { flow, pace }));
            }
        }
        paces
    });
    blocks.into_iter().flatten().collect()
}

/// A queue, and the bottleneck of some of its transfers.
type QueuePair = (u32, u32);

struct Queues<'a> {
    outcomes: &'a [QueueOutcome],
    protected: &'a FxHashMap<usize, Protected>,
    episodes: &'a [Option<Episodes>],
    model: TransferModel,
    /// The load of each queue that has its bottleneck in another one.
    shared: FxHashMap<QueuePair, f64>,
}

impl Queues<'_> {
    fn steady(
        &self,
        route: &TransferRoute,
        path: &TransferPath,
    ) -> impl Iterator<Item = (usize, &Slowness)> {
        route
            .queues(path)
            .filter_map(|queue| match &self.outcomes[queue] {
                QueueOutcome::Steady(slowness) => Some((queue, slowness)),
                QueueOutcome::Overloaded { .. } => {
                    Some((queue, &self.protected.get(&queue)?.slowness))
                }
                _ => None,
            })
    }

    /// The queue of a path with least to spare.
    fn bottleneck(&self, route: &TransferRoute, path: &TransferPath) -> Option<usize> {
        let tightest = self.steady(route, path).min_by(|a, b| {
            a.1.headroom()
                .total_cmp(&b.1.headroom())
                .then(a.0.cmp(&b.0))
        });
        tightest.map(|(queue, _)| queue)
    }

    fn shared_loads(&self, routes: &[TransferRoute]) -> FxHashMap<QueuePair, f64> {
        let mut shared = FxHashMap::default();
        for route in routes {
            for path in &route.paths {
                let Some(bottleneck) = self.bottleneck(route, path) else {
                    continue;
                };
                for (queue, slowness) in self.steady(route, path) {
                    if queue != bottleneck && slowness.greatest_contention() > NEGLIGIBLE_CONTENTION
                    {
                        *shared.entry((queue as u32, bottleneck as u32)).or_default() +=
                            route.class(path).load;
                    }
                }
            }
        }
        shared
    }

    /// The pace of one path, weighted by its share of its flow.
    fn pace(&self, route: &TransferRoute, path: &TransferPath) -> Pace {
        if path.peak.is_infinite() {
            return Pace::Unlimited;
        }
        let trouble = route
            .queues(path)
            .filter_map(|queue| match self.outcomes[queue] {
                QueueOutcome::Overloaded { .. } if self.protected.contains_key(&queue) => None,
                QueueOutcome::Overloaded { offered, available } => Some(Pace::Overloaded(
                    queue,
                    offered / available.max(f64::MIN_POSITIVE),
                )),
                QueueOutcome::Undefined(why) => Some(Pace::Undefined(why)),
                QueueOutcome::Steady(_) | QueueOutcome::Unused => None,
            });
        trouble.reduce(Pace::join).unwrap_or_else(|| {
            let (slowness, queue) = self.slowness(route, path);
            let episodes = route
                .queues(path)
                .filter_map(|it| self.episodes[it].as_ref());
            let (loss, size) = (
                episodes.map(|it| it.transfer_loss).sum(),
                route.class(path).size,
            );
            let recovery = recovery_time(loss, size, path.rtt) / size;
            Pace::Steady(path.share * (slowness + recovery), queue)
        })
    }

    /// The slowness of a path whose queues are all steady, and the queue that slows it most.
    fn slowness(&self, route: &TransferRoute, path: &TransferPath) -> (f64, Option<usize>) {
        let bottleneck = self.bottleneck(route, path).unwrap_or(0);
        let norm = if self.model == TransferModel::LowerBound {
            1.0
        } else {
            CONTENTION_NORM
        };
        let (mut slowest, mut slowest_queue) = (1.0 / path.peak, None);
        let (mut greatest, mut powers, mut uncontended) = (0.0_f64, 0.0, slowest);
        for (queue, slowness) in self.steady(route, path) {
            let mut hop = slowness.at(path.peak);
            if let Some(episodes) = &self.episodes[queue] {
                let more = episodes.precedence * hop.contention;
                (hop.total, hop.contention) = (hop.total + more, hop.contention + more);
            }
            if let Some(protected) = self.protected.get(&queue) {
                let most = protected.at(path, route.class(path).size);
                if most[0] < hop.total
                    || matches!(self.outcomes[queue], QueueOutcome::Overloaded { .. })
                {
                    [hop.total, hop.contention] = most;
                }
            }
            if hop.total > slowest {
                (slowest, slowest_queue) = (hop.total, Some(queue));
            }
            uncontended = uncontended.max(hop.total - hop.contention);
            if hop.contention * path.peak > NEGLIGIBLE_CONTENTION {
                let contention = hop.contention * self.independence(queue, bottleneck, slowness);
                greatest = greatest.max(contention);
                powers += contention.powf(norm);
            }
        }
        let together = match self.model {
            TransferModel::UpperBound => slowest,
            TransferModel::LowerBound => slowest.max(uncontended + powers),
            _ => slowest + (powers.powf(1.0 / norm) - greatest).max(0.0),
        };
        (
            together,
            slowest_queue.filter(|_| slowest * path.peak > 1.0 + NEGLIGIBLE_CONTENTION),
        )
    }

    /// The part of a queue's transfers that do not wait at `bottleneck` too.
    fn independence(&self, queue: usize, bottleneck: usize, slowness: &Slowness) -> f64 {
        match self.shared.get(&(queue as u32, bottleneck as u32)) {
            Some(&load) if load > 0.0 && self.model != TransferModel::LowerBound => {
                (1.0 - load / slowness.load()).max(0.0)
            }
            _ => 1.0,
        }
    }
}
