//! Calls and transfers: what happens before and after the packet-level fixed point.
//!
//! [`Sessions::admit`] decides which calls the network carries. The packet level then takes those as constant
//! streams, and the transfers as their offered load, with the [`Feedback`] that they add to it. From the queues as it leaves them,
//! [`Sessions::share`] works out when transfers congest them, which goes into every packet's figures.
//! [`Sessions::complete`] then says how fast transfers run at that loss, and how calls sound.

mod admission;
mod call_peaks;
mod call_routes;
mod episodes;
mod feedback;
mod overlaps;
mod precedence;
mod sharing;
mod stream_loss;
mod substitution;
mod transfer_paths;
mod transfer_rates;
mod voice;
mod warnings;

use flowplan_queueing::flow_level::{ClassMix, QueueOutcome};
use flowplan_queueing::refined::Episodes;
use flowplan_topology::{Network, Traffic};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::fixed_point::{Evaluation, FixedPoint};
use crate::model::PacketModel;
use crate::problem::Problem;
use crate::{Options, Solution, TransferModel};

pub(crate) use admission::Admission;
pub(crate) use episodes::Contention;
pub(crate) use feedback::{Feedback, ResendLimits, Transfers};
use precedence::Protected;
use sharing::{Sharing, sharing_model};
use transfer_paths::TransferRoute;

/// How sessions share the links of a solved scenario. It is empty where there are none.
#[derive(Default)]
pub(crate) struct Shared<'a> {
    paths: Vec<Vec<TransferRoute<'a>>>,
    outcomes: Vec<QueueOutcome>,
    protected: FxHashMap<usize, Protected>,
    /// By queue, on the interfaces that have transfers.
    pub(crate) contention: Vec<Option<Contention>>,
    pub(crate) episodes: Vec<Option<Episodes>>,
    /// The queues that overflow in the calls' busy moments, each with its loss.
    overflows: Vec<(usize, f64)>,
}

/// The flow-level stages of a solve, and which of them a network needs.
pub(crate) struct Sessions {
    transfer_model: TransferModel,
    has_calls: bool,
    has_codecs: bool,
    transfer_flows: usize,
}

impl Sessions {
    pub(crate) fn new(network: &Network, options: &Options) -> Self {
        let mut sessions = Self {
            transfer_model: options.transfer_model,
            has_calls: false,
            has_codecs: false,
            transfer_flows: 0,
        };
        for flow in network.flows() {
            sessions.has_calls |= matches!(flow.traffic, Traffic::Calls(_));
            sessions.has_codecs |= voice::codec(flow).is_some();
            sessions.transfer_flows += usize::from(matches!(flow.traffic, Traffic::Transfers(_)));
        }
        sessions
    }

    /// Solves the blocking of every flow of calls.
    pub(crate) fn admit(&self, problem: &Problem) -> Admission {
        if self.has_calls {
            Admission::new(problem)
        } else {
            Admission::default()
        }
    }

    /// The transfers, before the packet level is solved.
    pub(crate) fn transfers<'a>(
        &self,
        problem: &Problem<'a>,
        model: &impl PacketModel,
    ) -> Transfers<'a> {
        if self.transfer_flows > 0 {
            Transfers::new(problem, model)
        } else {
            Transfers::default()
        }
    }

    /// Shares the links among the sessions, as the packet level leaves them.
    pub(crate) fn share<'a, M: PacketModel>(
        &self,
        problem: &Problem<'a>,
        model: &M,
        admission: &Admission,
        transfers: &'a Transfers,
        solved: &FixedPoint<M::Queue>,
    ) -> Shared<'a> {
        let tight = if self.has_calls {
            call_peaks::tight_interfaces(problem, admission, solved)
        } else {
            Vec::new()
        };
        if self.transfer_flows == 0 && tight.is_empty() {
            return Shared::default();
        }
        let paths = transfer_paths::list(problem, model, &transfers.senders, solved);
        let sharing = Sharing {
            problem,
            admission,
            solved,
            loads: &solved.evaluation.feedback.loads,
            paths: &paths,
        };
        let elastic = sharing.elastic();
        let overflows = call_peaks::overflows(problem, &tight, |id| sharing.link(id, &elastic));
        let (outcomes, contention) = sharing.outcomes(&elastic, self.transfer_model);
        let protected = sharing.protected(&elastic, sharing_model(self.transfer_model));
        let Evaluation { queues, states, .. } = &solved.evaluation;
        let of_queue = |(queue, met): (usize, &Option<Contention>)| {
            let (met, at) = (met.as_ref()?, problem.layout.reference(queue).interface);
            let colours = problem.layout.colours(at).find(|it| it.contains(&queue))?;
            let state = &states[queue].congestion;
            model.episodes(&queues[queue], &queues[colours], state, met)
        };
        let episodes = contention.par_iter().enumerate().map(of_queue).collect();
        Shared {
            paths,
            outcomes,
            protected,
            contention,
            episodes,
            overflows,
        }
    }

    /// Adds the flow-level figures to a packet-level solution.
    pub(crate) fn complete(
        &self,
        problem: &Problem,
        admission: &Admission,
        (transfers, feedback): (&Transfers, &Feedback),
        shared: &Shared,
        solution: &mut Solution,
    ) {
        admission.report(problem, solution);
        if self.transfer_flows > 0 {
            feedback.report(transfers, solution);
            self.add_transfers(problem, &feedback.loads, shared, solution);
        }
        call_peaks::charge(problem, &shared.overflows, solution);
        if self.has_codecs {
            voice::score(problem.network, &mut solution.flows);
        }
    }

    fn add_transfers(
        &self,
        problem: &Problem,
        loads: &[f64],
        shared: &Shared,
        solution: &mut Solution,
    ) {
        let Shared {
            paths,
            outcomes,
            episodes,
            ..
        } = shared;
        let paces = transfer_rates::paces(problem, shared, self.transfer_model);
        for pace in &paces {
            pace.record(problem, &mut solution.flows[pace.flow.index()]);
        }
        (solution.warnings).extend(warnings::of_transfers(problem, &paces, outcomes));
        episodes::charge_transfers(problem, paths, episodes, loads, solution);
        let loss = |queue: usize, packet: f64| {
            (episodes[queue].as_ref()).map_or(0.0, |it| -(-it.stream_loss.of(packet)).exp_m1())
        };
        stream_loss::charge(problem, loss, solution);
    }
}

/// Lets each block add sessions to a mix for every queue, and joins those in block order.
fn gather_mixes(
    problem: &Problem,
    add: impl Fn(usize, &mut [ClassMix]) + Sync + Send,
) -> Vec<ClassMix> {
    let empty = || vec![ClassMix::default(); problem.layout.queue_count()];
    let blocks = problem.map_blocks(|block| {
        let mut mixes = empty();
        add(block, &mut mixes);
        mixes
    });
    let join = |mut all: Vec<ClassMix>, block: Vec<ClassMix>| {
        all.iter_mut()
            .zip(&block)
            .for_each(|(all, mix)| all.absorb(mix));
        all
    };
    blocks.into_iter().reduce(join).unwrap_or_else(empty)
}
