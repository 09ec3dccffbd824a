//! Calls and transfers: what happens before and after the packet-level fixed point.
//!
//! [`Sessions::admit`] decides which calls the network carries. The packet level then takes those as constant
//! streams, and the transfers as their offered load. From the queues as it leaves them,
//! [`Sessions::complete`] works out how fast transfers run and how calls sound.

mod admission;
mod call_peaks;
mod call_routes;
mod descent;
mod sharing;
mod transfer_paths;
mod transfer_rates;
mod voice;
mod warnings;

use flowplan_queueing::flow_level::ClassMix;
use flowplan_topology::{InterfaceId, Network, Traffic};

use crate::fixed_point::FixedPoint;
use crate::model::PacketModel;
use crate::problem::Problem;
use crate::{Options, Solution, TransferModel};

pub(crate) use admission::Admission;
use sharing::Sharing;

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

    /// Adds the flow-level figures to a packet-level solution.
    pub(crate) fn complete<M: PacketModel>(
        &self,
        problem: &Problem,
        model: &M,
        admission: &Admission,
        solved: &FixedPoint<M::Queue>,
        solution: &mut Solution,
    ) {
        admission.report(problem, solution);
        let tight = if self.has_calls {
            call_peaks::tight_interfaces(problem, admission, solved)
        } else {
            Vec::new()
        };
        if self.transfer_flows > 0 || !tight.is_empty() {
            self.share_links(problem, model, admission, solved, &tight, solution);
        }
        if self.has_codecs {
            voice::score(problem.network, &mut solution.flows);
        }
    }

    /// Adds the rates of transfers, and what the `tight` interfaces lose in the calls' busy moments.
    fn share_links<M: PacketModel>(
        &self,
        problem: &Problem,
        model: &M,
        admission: &Admission,
        solved: &FixedPoint<M::Queue>,
        tight: &[InterfaceId],
        solution: &mut Solution,
    ) {
        let paths = transfer_paths::list(problem, model, solved);
        let sharing = Sharing {
            problem,
            admission,
            solved,
            paths: &paths,
            results: &solution.flows,
        };
        let elastic = sharing.elastic();
        let overflows = call_peaks::overflows(problem, tight, |id| sharing.link(id, &elastic));
        let outcomes = sharing.outcomes(&elastic, self.transfer_model);
        let paces = transfer_rates::paces(problem, &paths, &outcomes, self.transfer_model);
        for pace in &paces {
            pace.record(problem, &mut solution.flows[pace.flow.index()]);
        }
        solution
            .warnings
            .extend(warnings::of_transfers(problem, &paces, &outcomes));
        call_peaks::charge(problem, &overflows, solution);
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
