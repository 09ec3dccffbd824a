//! One scenario, routed, and the way to work through its traffic in parallel.

use flowplan_routing::RouteGraph;
use flowplan_topology::{BitRate, Interface, Network, Queue};
use rayon::prelude::*;

use crate::demand::{Demand, Sink};
use crate::layout::{Aggregate, Layout};
use crate::routes::{Routes, SinkRoutes};
use crate::tcp_routes::TcpRoutes;

/// Everything that is known of a scenario before any queue is solved.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub(crate) network: &'a Network,
    pub(crate) layout: &'a Layout,
    pub(crate) demand: &'a Demand,
    pub(crate) routes: &'a Routes,
    /// By block.
    pub(crate) tcp: &'a [TcpRoutes],
    pub(crate) growth: f64,
    /// Whether any flow has an SLA.
    pub(crate) has_slas: bool,
}

/// A sink with its routes.
#[derive(Clone, Copy)]
pub(crate) struct RoutedSink<'a> {
    /// Its position among the sinks.
    pub(crate) index: usize,
    pub(crate) sink: &'a Sink,
    pub(crate) routes: &'a SinkRoutes,
    pub(crate) aggregate: Aggregate<'a>,
}

impl<'a> RoutedSink<'a> {
    #[inline]
    pub(crate) fn graph(&self) -> &'a RouteGraph {
        &self.routes.graph
    }

    /// Makes `slots` the sink's slots, all empty.
    #[inline]
    pub(crate) fn clear<const N: usize>(&self, slots: &mut Vec<[f64; N]>) {
        slots.clear();
        slots.resize(self.graph().slot_count(), [0.0; N]);
    }
}

impl<'a> Problem<'a> {
    /// The interface that a queue belongs to.
    #[inline]
    pub(crate) fn interface_of(&self, queue: usize) -> &'a Interface {
        &self.network.interfaces()[self.layout.reference(queue).interface.index()]
    }

    /// The rate that a queue shares with the others of its interface.
    #[inline]
    pub(crate) fn service_rate(&self, queue: usize) -> BitRate {
        (self.network).service_rate(self.layout.reference(queue).interface)
    }

    /// A queue as its policy describes it.
    #[inline]
    pub(crate) fn queue(&self, queue: usize) -> &'a Queue {
        let at = self.layout.reference(queue);
        &self.network.policy_of(at.interface).queues[at.queue as usize]
    }

    /// The sinks of one block.
    pub(crate) fn block(&self, block: usize) -> impl Iterator<Item = RoutedSink<'a>> + use<'a> {
        let Self {
            layout,
            demand,
            routes,
            ..
        } = *self;
        demand.blocks[block].clone().map(move |index| {
            let sink = &demand.sinks[index];
            RoutedSink {
                index,
                sink,
                routes: &routes.sinks[index],
                aggregate: layout.aggregate(sink.aggregate),
            }
        })
    }

    /// The sinks of one block, aggregate by aggregate. Tables by interface, made for each
    /// aggregate, are dense where tables by queue are not.
    pub(crate) fn aggregates(&self, block: usize) -> Vec<(Aggregate<'a>, Vec<RoutedSink<'a>>)> {
        let sinks: Vec<RoutedSink> = self.block(block).collect();
        sinks
            .chunk_by(|a, b| a.sink.aggregate == b.sink.aggregate)
            .map(|sinks| (sinks[0].aggregate, sinks.to_vec()))
            .collect()
    }

    /// Works on every block in parallel.
    pub(crate) fn map_blocks<T: Send>(&self, work: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
        (0..self.demand.blocks.len())
            .into_par_iter()
            .with_max_len(1)
            .map(work)
            .collect()
    }

    /// Works on every block in parallel, each adding to sums of its own for every queue, and then
    /// adds those up in block order.
    pub(crate) fn sum_blocks<const N: usize, T: Send>(
        &self,
        work: impl Fn(usize, &mut [[f64; N]]) -> T + Sync + Send,
    ) -> (Vec<[f64; N]>, Vec<T>) {
        let zeros = || vec![[0.0; N]; self.layout.queue_count()];
        let parts = self.map_blocks(|block| {
            let mut sums = zeros();
            let result = work(block, &mut sums);
            (sums, result)
        });
        let (sums, results): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        (
            if sums.is_empty() {
                zeros()
            } else {
                add_up(sums)
            },
            results,
        )
    }
}

/// Adds up lists of equal length, in their order.
fn add_up<const N: usize>(mut parts: Vec<Vec<[f64; N]>>) -> Vec<[f64; N]> {
    const ROWS: usize = 1024;
    let Some((total, rest)) = parts.split_first_mut() else {
        return Vec::new();
    };
    total
        .par_chunks_mut(ROWS)
        .enumerate()
        .for_each(|(chunk, total)| {
            for part in rest.iter() {
                total
                    .iter_mut()
                    .zip(&part[chunk * ROWS..])
                    .for_each(|(sum, term)| add(sum, term));
            }
        });
    parts.swap_remove(0)
}

#[inline]
pub(crate) fn add<const N: usize>(sum: &mut [f64; N], term: &[f64; N]) {
    for i in 0..N {
        sum[i] += term[i];
    }
}

#[inline]
pub(crate) fn scaled<const N: usize>(terms: &[f64; N], factor: f64) -> [f64; N] {
    terms.map(|term| term * factor)
}

#[inline]
pub(crate) fn dot<const N: usize>(a: &[f64; N], b: &[f64; N]) -> f64 {
    (0..N).map(|i| a[i] * b[i]).sum()
}
