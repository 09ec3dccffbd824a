//! How the balance of one queue follows the others of its interface, through the scheduler.

use rayon::prelude::*;

use crate::fixed_point::barrier::Change;
use crate::fixed_point::interfaces::Scheduled;
use crate::fixed_point::jacobian::Jacobian;
use crate::fixed_point::schedule::Demand;
use crate::model::PacketModel;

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
        let mut couplings = Vec::new();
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
            let mut by_point = |slack: f64, fill: f64, overload: f64| {
                let mut moved = demand;
                moved.point = Some(point.plus(&Change {
                    slack,
                    fill,
                    overload,
                }));
                slopes(scheduled, moved, slack + fill + overload)
            };
            let per_slack = by_point((STEP * point.slack).max(1e-11), 0.0, 0.0);
            let per_fill = by_point(0.0, STEP * point.fill, 0.0);
            // Only the colours of a queue feel each other's loss.
            let per_overload = match problem.queue(lender).wred.is_empty() {
                true => Vec::new(),
                false => by_point(0.0, 0.0, (STEP * point.overload).max(1e-13)),
            };
            let (mut moved, step) = (demand, (STEP * demand.offered).max(f64::MIN_POSITIVE));
            moved.offered += step;
            let per_offered = slopes(scheduled, moved, step);
            scheduled.demands[position] = demand;
            for (other, borrower) in numbers.clone().enumerate() {
                let (slopes, load) = (base.states[borrower].log_load, &base.loads[borrower]);
                // A load depends on the rates offered only through their ratio to the queue's rate.
                let per_log_rate =
                    slopes.per_tcp * load.tcp.rate + slopes.per_inelastic * load.inelastic();
                let per_overload = per_overload.get(other).copied().unwrap_or(0.0);
                let moves = [
                    per_offered[other],
                    per_slack[other],
                    per_fill[other],
                    per_overload,
                ] != [0.0; 4];
                if moves && jacobian.state.points[borrower].is_some() {
                    couplings.push(Coupling {
                        borrower,
                        lender,
                        per_offered: per_log_rate * per_offered[other],
                        per_slack: per_log_rate * per_slack[other],
                        per_fill: per_log_rate * per_fill[other],
                        per_overload: per_log_rate * per_overload,
                    });
                }
            }
        }
        couplings.sort_by_key(|coupling| coupling.borrower);
        couplings
    };
    (interfaces.into_par_iter().with_min_len(64))
        .map_init(Scheduled::default, of_interface)
        .flatten_iter()
        .collect()
}
