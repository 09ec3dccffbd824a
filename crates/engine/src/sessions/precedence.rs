//! The least rate that WRED's drop precedence leaves the transfers of a colour.
//!
//! A colour whose ramp ends before another's begins is shut out before that one loses a packet. However
//! much it offers, it can only keep a queue standing at the end of its ramp (Clark and Fang 1998).

use std::ops::Range;

use flowplan_queueing::flow_level::{QueueOutcome, SharingModel, Slowness};
use flowplan_queueing::refined::rate_with_slow_start;
use flowplan_topology::InterfaceId;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::sharing::{Elastic, Sharing};
use super::transfer_paths::TransferPath;
use crate::model::{Share, TRANSFER_PACKET};

/// The transfers of a colour, with preemptive priority over the colours wholly below it.
pub(super) struct Protected {
    /// How they fare without those colours.
    pub(super) slowness: Slowness,
    /// The part of their capacity that the transfers of higher colours leave.
    left: f64,
    /// The longest wait that the lower colours can keep up.
    standing: f64,
}

impl Protected {
    /// The most time per bit of a transfer of this `size`, and the part of it that is contention.
    pub(super) fn at(&self, path: &TransferPath, size: f64) -> [f64; 2] {
        let hop = self.slowness.at(path.peak);
        let [empty, standing] = [0.0, self.standing]
            .map(|wait| 1.0 / rate_with_slow_start(path.peak, size, path.rtt + wait));
        // As in M/M/1 with preemptive priority.
        let preempted = hop.total * (1.0 / self.left - 1.0);
        [
            hop.total + preempted + (standing - empty),
            hop.contention + preempted,
        ]
    }
}

impl<Q: Sync> Sharing<'_, Q> {
    /// The colours whose transfers have a steady rate without the colours below them.
    pub(super) fn protected(
        &self,
        elastic: &Elastic,
        model: SharingModel,
    ) -> FxHashMap<usize, Protected> {
        let interfaces = (0..self.problem.network.interfaces().len())
            .into_par_iter()
            .map(InterfaceId::new);
        let of_interface = |id: InterfaceId| {
            let queues = self.problem.layout.colours(id).enumerate();
            queues
                .filter(|it| it.1.len() > 1)
                .flat_map(move |(place, colours)| {
                    colours.clone().filter_map(move |own| {
                        Some((
                            own,
                            self.protect(own, (place, colours.clone()), elastic, model)?,
                        ))
                    })
                })
        };
        interfaces.flat_map_iter(of_interface).collect()
    }

    /// That of one of the `colours` of the queue at this `place` in its policy.
    fn protect(
        &self,
        own: usize,
        (place, colours): (usize, Range<usize>),
        elastic: &Elastic,
        model: SharingModel,
    ) -> Option<Protected> {
        let (layout, settings) = (self.problem.layout, self.problem.queue(own));
        // A policer drops every colour alike.
        if self.load(own) <= 0.0 || settings.police.is_some() {
            return None;
        }
        let (share, packet) = (Share::new(self.problem, own), TRANSFER_PACKET.bits());
        let depth = share.room(packet).bits;
        let ramp = |colour: usize| {
            layout.profile(colour).map_or([depth; 2], |at| {
                [settings.wred[at].min, settings.wred[at].max]
                    .map(|it| share.bits(it, packet).min(depth))
            })
        };
        let [onset, end] = ramp(own);
        let is_lower = |colour: usize| {
            colours.contains(&colour) && ramp(colour)[1] <= onset && ramp(colour)[1] < end
        };
        let lower = colours.clone().filter(|&it| is_lower(it));
        let backlog = lower.map(|it| ramp(it)[1]).reduce(f64::max)?;
        let link = self.link_without(layout.reference(own).interface, elastic, is_lower);
        let QueueOutcome::Steady(slowness) = link.transfers(model).swap_remove(place) else {
            return None;
        };
        let higher = colours.clone().filter(|&it| ramp(it) > [onset, end]);
        let ahead: f64 = higher.map(|it| self.load(it)).sum();
        let capacity = slowness.load() + slowness.headroom();
        let rate: f64 = colours
            .clone()
            .map(|it| self.solved.evaluation.states[it].rate)
            .sum();
        (ahead < capacity).then_some(Protected {
            left: 1.0 - ahead / capacity,
            standing: backlog / rate.max(capacity),
            slowness,
        })
    }
}
