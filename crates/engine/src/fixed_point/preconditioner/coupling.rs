//! How the balance of one queue follows the others of its interface, through the scheduler.

use rayon::prelude::*;

use crate::fixed_point::barrier::Change;
use crate::fixed_point::interfaces::Scheduled;
use crate::fixed_point::jacobian::Jacobian;
use crate::fixed_point::schedule::Demand;
use crate::model::{PacketModel, Share};

/// The relative step of the finite differences.
const STEP: f64 = 1e-6;

/// The slopes of one queue's balance in the demand of another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Coupling {
    pub(super) borrower: usize,
    pub(super) lender: usize,
    pub(super) per_offered: f64,
    per_slack: f64,
    per_fill: f64,
    per_overload: f64,
}

impl Coupling {
    /// The change in the borrower's balance as the lender's point moves.
    pub(super) fn by_point(&self, change: &Change) -> f64 {
        self.per_slack * change.slack
            + self.per_fill * change.fill
            + self.per_overload * change.overload
    }
}

/// The couplings on the interfaces of these queues, in the order of their borrowers.
pub(super) fn of_queues<M: PacketModel>(jacobian: &Jacobian<M>, queues: &[usize]) -> Vec<Coupling> {
    let (problem, base) = (jacobian.equations.problem, jacobian.base);
    let mut interfaces: Vec<_> = (queues.iter())
        .map(|&queue| problem.layout.reference(queue).interface)
        .filter(|&interface| problem.layout.queues(interface).len() > 1)
        .collect();
    interfaces.dedup();
    let of_interface = |scheduled: &mut Scheduled, interface| {
        let numbers = problem.layout.queues(interface);
        scheduled.set(problem, jacobian.state, &base.loads, interface);
        let tier = |share: &Share| share.discipline.scheduling.tier();
        let last_tier = scheduled.shares.iter().map(tier).fold(0, u64::max);
        let mut couplings = vec![Vec::new(); numbers.len()];
        for (position, lender) in numbers.clone().enumerate() {
            let demand = scheduled.demands[position];
            let Some(point) = demand.point else { continue };
            let slopes = |scheduled: &mut Scheduled, moved: Demand, step: f64| -> Vec<f64> {
                scheduled.demands[position] = moved;
                scheduled.divide();
                let rates = scheduled.shares.iter().zip(&base.states[numbers.clone()]);
                rates
                    .map(|(share, state)| (share.rate() / state.rate - 1.0) / step)
                    .collect()
            };
            let (mut moved, step) = (demand, (STEP * demand.offered).max(f64::MIN_POSITIVE));
            moved.offered += step;
            let per_offered = slopes(scheduled, moved, step);
            let has_colours = !problem.queue(lender).wred.is_empty();
            let is_last = tier(&scheduled.shares[position]) == last_tier;
            let mut by_point = |slack: f64, fill: f64, overload: f64| {
                let mut moved = demand;
                moved.point = Some(point.plus(&Change {
                    slack,
                    fill,
                    overload,
                }));
                slopes(scheduled, moved, slack + fill + overload)
            };
            let (mut per_slack, mut per_overload) = (Vec::new(), Vec::new());
            let per_fill = if is_last && !has_colours {
                // Its peers feel only what it wants.
                let factor = demand.offered_per_fill(&point);
                per_offered.iter().map(|slope| factor * slope).collect()
            } else {
                per_slack = by_point((STEP * point.slack).max(1e-11), 0.0, 0.0);
                by_point(0.0, STEP * point.fill, 0.0)
            };
            // Only the colours of a queue feel each other's loss.
            if has_colours {
                per_overload = by_point(0.0, 0.0, (STEP * point.overload).max(1e-13));
            }
            scheduled.demands[position] = demand;
            for (other, borrower) in numbers.clone().enumerate() {
                let (slopes, load) = (base.states[borrower].log_load, &base.loads[borrower]);
                // A load depends on the rates offered only through their ratio to the queue's rate.
                let per_log_rate =
                    slopes.per_tcp * load.tcp.rate + slopes.per_inelastic * load.inelastic();
                let slopes = [&per_offered, &per_slack, &per_fill, &per_overload]
                    .map(|slopes| per_log_rate * slopes.get(other).copied().unwrap_or(0.0));
                let [per_offered, per_slack, per_fill, per_overload] = slopes;
                if slopes != [0.0; 4] && jacobian.state.points[borrower].is_some() {
                    couplings[other].push(Coupling {
                        borrower,
                        lender,
                        per_offered,
                        per_slack,
                        per_fill,
                        per_overload,
                    });
                }
            }
        }
        couplings.concat()
    };
    (interfaces.into_par_iter().with_min_len(64))
        .map_init(Scheduled::default, of_interface)
        .flatten_iter()
        .collect()
}
