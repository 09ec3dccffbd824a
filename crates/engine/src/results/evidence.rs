//! Says where figures rest on more than was measured: on faster links, on mechanisms that no
//! measurement combines, or on arrivals that are smoother than the Internet's.

use flowplan_queueing::refined::Transfers;
use flowplan_topology::{FlowId, INTERNET_TRAFFIC, PoliceWhen, Service};

use super::Report;
use crate::bbr::is_bbr;
use crate::model::{PacketModel, TRANSFER_PACKET};

/// The fastest link of the packet simulations, which have streams, Reno and CUBIC in drop-tail queues.
const SIMULATED_SPEED: f64 = 10e9;
/// The fastest link of the runs with Linux, which have the rest.
const EMULATED_SPEED: f64 = 100e6;
/// Those runs load a queue with transfers up to this part of what it can get.
const EMULATED_LOAD: f64 = 0.95;
/// Under this load, nothing that the model gets wrong can matter to a flow.
const LIGHT_LOAD: f64 = 0.3;
/// A queue that is congested for more of the time has that in its 99th percentile.
const TAIL: f64 = 0.01;
/// BBR was measured beside streams of up to about this part of the link.
const BBR_STREAMS: f64 = 0.1;

impl<M: PacketModel> Report<'_, M> {
    /// The flows that cross a queue which `is_doubtful`.
    pub(super) fn crossing_any(&self, is_doubtful: impl Fn(usize) -> bool) -> Vec<FlowId> {
        let queues = 0..self.passages.len();
        let marks: Vec<f64> = queues.map(|it| f64::from(is_doubtful(it))).collect();
        self.crossing(&marks, 0.0, false)
    }

    fn load(&self, queue: usize) -> f64 {
        self.solved.evaluation.loads[queue].total() / self.solved.evaluation.states[queue].rate
    }

    pub(super) fn own_transfers(&self, queue: usize) -> Option<Transfers> {
        self.contention.get(queue)?.as_ref()?.own
    }

    /// For each queue, whether BBR crosses it.
    fn bbr_queues(&self) -> Vec<bool> {
        let mut crossed = vec![false; self.passages.len()];
        let blocks = 0..self.problem.demand.blocks.len();
        let sinks = blocks.flat_map(|block| self.problem.block(block));
        for sink in sinks.filter(|sink| sink.routes.has_bbr) {
            let paths = sink.routes.tcp.iter().filter(|path| is_bbr(path));
            for id in paths.flat_map(|path| sink.routes.tree.interfaces(path.path)) {
                crossed[sink.aggregate.queue(id)] = true;
            }
        }
        crossed
    }

    /// `None` unless some queue with traffic is faster than any like it that was measured. Else the
    /// flows through those that are more than lightly loaded.
    pub(super) fn beyond_measured_speed(&self) -> Option<Vec<FlowId>> {
        let bbr = self.bbr_queues();
        let is_fast = |queue: usize| {
            let (settings, load) = (self.problem.queue(queue), self.load(queue));
            let emulated =
                bbr[queue] || !settings.wred.is_empty() || self.own_transfers(queue).is_some();
            let measured = if emulated && load > LIGHT_LOAD {
                EMULATED_SPEED
            } else {
                SIMULATED_SPEED
            };
            load > 0.0 && self.problem.service_rate(queue).0 > measured
        };
        (0..self.passages.len())
            .any(is_fast)
            .then(|| self.crossing_any(|queue| is_fast(queue) && self.load(queue) > LIGHT_LOAD))
    }

    pub(super) fn beside_heavy_transfers(&self) -> Vec<FlowId> {
        self.crossing_any(|queue| {
            (self.own_transfers(queue))
                .is_some_and(|own| (EMULATED_LOAD..1.0).contains(&(own.load / own.capacity)))
        })
    }

    /// The flows in a congested queue whose mechanisms no measurement combines.
    pub(super) fn in_unmeasured_queues(&self) -> Vec<FlowId> {
        let (bbr, evaluation) = (self.bbr_queues(), &self.solved.evaluation);
        self.crossing_any(|queue| {
            let (settings, load) = (self.problem.queue(queue), &evaluation.loads[queue]);
            let interface = self.problem.layout.reference(queue).interface;
            let capacity = self.problem.service_rate(queue).0;
            let others =
                (self.problem.layout.queues(interface)).map(|it| evaluation.loads[it].total());
            let is_full = evaluation.states[queue].congestion.fill > TAIL;
            let with_bbr = bbr[queue]
                && is_full
                && (others.sum::<f64>() - load.tcp.rate > BBR_STREAMS * capacity
                    || load.tcp_hops > 0.0
                    || !settings.wred.is_empty()
                    || settings.police.or(settings.shape).is_some());
            let with_transfers = self.own_transfers(queue).is_some_and(|own| {
                (is_full && (bbr[queue] || settings.police.is_some()))
                    || ((is_full || own.congestion() > TAIL) && !settings.wred.is_empty())
            });
            with_bbr || with_transfers
        })
    }

    /// The flows in a queue whose TCP takes more than its conditional policer's rate.
    pub(super) fn over_conditional_policers(&self) -> Vec<FlowId> {
        self.crossing_any(|queue| {
            let (settings, load) = (
                self.problem.queue(queue),
                &self.solved.evaluation.loads[queue],
            );
            let Some(limit) = settings.police else {
                return false;
            };
            let carried = load.total().min(self.solved.evaluation.states[queue].rate);
            settings.police_when == PoliceWhen::Congested
                && load.tcp.rate > 0.0
                && carried > (1.0 + TAIL) * limit.on(self.problem.service_rate(queue)).0
        })
    }

    /// The flows with an SLA in a queue that Poisson traffic would congest, were that transfers, or
    /// in one that has no priority over such a queue.
    pub(super) fn relying_on_poisson(&self) -> Vec<FlowId> {
        let network = self.problem.network;
        let has_sla = |flow: &FlowId| network.flow_sla(*flow).is_some();
        if !self.problem.has_slas {
            return Vec::new();
        }
        let would_congest = |queue: usize| {
            let streams = &self.solved.evaluation.loads[queue].streams;
            let unpaced =
                streams.second - streams.paced - streams.transfers * TRANSFER_PACKET.bits();
            let (load, spare) = (
                streams.rate * unpaced / streams.second,
                self.solved.evaluation.states[queue].rate - streams.rate,
            );
            let as_transfers = Transfers {
                load,
                peak: INTERNET_TRAFFIC.peak_rate.0,
                size: INTERNET_TRAFFIC.mean_size.bits(),
                rtt: 0.0,
                capacity: load + spare,
            };
            spare > 0.0 && load > LIGHT_LOAD * (load + spare) && as_transfers.congestion() > TAIL
        };
        let congested: Vec<bool> = (0..self.passages.len()).map(would_congest).collect();
        let mut flows = self.crossing_any(|queue| {
            let (layout, own) = (self.problem.layout, self.problem.queue(queue));
            let is_shielded_from = |other: usize| {
                let goes_first = match (own.service, self.problem.queue(other).service) {
                    (Service::Priority(own), Service::Priority(other)) => own < other,
                    (Service::Priority(_), Service::Weight(_)) => true,
                    (Service::Weight(_), _) => false,
                };
                goes_first && self.borrowing(queue) <= 0.0
            };
            (layout.queues(layout.reference(queue).interface))
                .any(|other| congested[other] && !is_shielded_from(other))
        });
        flows.retain(has_sla);
        flows
    }
}
