//! Newton's direction.

use nalgebra::DVector;

use super::gmres;
use super::jacobian::{Jacobian, Local};
use super::preconditioner::Preconditioner;
use super::residual::{Evaluation, PER_QUEUE};
use super::trust_region::{Damping, MAX_RADIUS};
use crate::model::PacketModel;

/// The part of the residual that the linear solve may leave (Dembo, Eisenstat and Steihaug 1982).
const FORCING: f64 = 0.025;
/// Far from the solution the tangent is poor, and a rougher solve does as well (Eisenstat and Walker 1996).
const FORCING_PER_RESIDUAL: f64 = 0.1;
const MAX_FORCING: f64 = 0.2;
const MAX_PRODUCTS: usize = 10;

/// The change in each residual that the step is to make, to first order.
///
/// A rate that goes with `price^-a` rises without bound as the price falls to nothing, which the
/// tangent does not show. So a load that is too low asks for the fall in price that this law needs.
pub(super) fn target<M: PacketModel>(jacobian: &Jacobian<M>) -> DVector<f64> {
    let mut target = -jacobian.residuals();
    let Some(by_loss) = M::LOSS_EXPONENT else {
        return target;
    };
    for (queue, local) in jacobian.locals.iter().enumerate() {
        let excess = &mut target[PER_QUEUE * queue];
        if *excess >= 0.0 || local.feedback <= 0.0 {
            continue;
        }
        let (load, slopes) = (
            &jacobian.base.loads[queue],
            jacobian.base.states[queue].log_load,
        );
        let elastic =
            (load.tcp.rate * slopes.per_tcp + load.acks.rate * slopes.per_inelastic).min(1.0);
        let exponent = by_loss + (1.0 - by_loss) * local.by_wait;
        let growth = ((-*excess).exp_m1() / elastic).ln_1p();
        let own = local.tangent.point;
        let by_law = (elastic * exponent + own.overload) * (-growth / exponent).exp_m1();
        let by_price = 1.0 + own.slack / (local.feedback + own.log_load());
        *excess += by_price * (by_law.max(*excess) - *excess);
    }
    target
}

/// The preconditioner's direction, which GMRES corrects if there is `scratch` for its products.
pub(super) fn solve<M: PacketModel>(
    jacobian: &Jacobian<M>,
    preconditioner: &mut Preconditioner<M>,
    (target, damping): (&DVector<f64>, &[Damping]),
    scratch: Option<&mut Evaluation<M::Queue>>,
) -> DVector<f64> {
    let forcing = (FORCING_PER_RESIDUAL * target.amax()).clamp(FORCING, MAX_FORCING);
    let mut direction = preconditioner.solve(target, 1.0, forcing);
    if let Some(scratch) = scratch {
        let diagonal = DVector::from_fn(target.len(), |index, _| {
            let Damping { balance, price } = damping[index / PER_QUEUE];
            if index % PER_QUEUE == 0 {
                balance
            } else {
                price
            }
        });
        let mut product = |direction: &DVector<f64>, centring: f64| {
            jacobian.product(jacobian.moves(direction, centring), scratch)
                + diagonal.component_mul(direction)
        };
        let unmet = target - product(&direction, 1.0);
        let apply = |vector: &DVector<f64>| {
            // GMRES corrects what this leaves.
            let direction = preconditioner.solve(vector, 0.0, 4.0 * FORCING);
            let product = product(&direction, 0.0);
            [direction, product]
        };
        let tolerance = FORCING * target.norm();
        let correction = gmres::solve(apply, &unmet, unmet.len(), tolerance, MAX_PRODUCTS);
        log::debug!(
            "GMRES leaves {:.1e} of a residual of {:.1e}",
            correction.residual,
            target.norm()
        );
        direction += correction.solution;
    }
    preconditioner.follow_blocked(&mut direction, |queue, step| {
        feasible_part(jacobian, queue, step)
    });
    direction
}

/// The part of the change in a queue's price that its step makes before it meets a boundary.
fn feasible_part<M: PacketModel>(jacobian: &Jacobian<M>, queue: usize, step: f64) -> f64 {
    let Local {
        centring,
        tangent,
        slopes,
        ..
    } = &jacobian.locals[queue];
    let whole = step * slopes.by_price(&tangent.point);
    let Some(point) = jacobian.state.points[queue].filter(|_| whole != 0.0) else {
        return 1.0;
    };
    let longest = MAX_RADIUS.exp_m1();
    let [wanted, allowed] =
        [step, step.clamp(-longest, longest)].map(|step| centring.point.plus(tangent.point, step));
    let lost = slopes.by_price(&wanted) - slopes.by_price(&point.feasible(&allowed));
    (1.0 - lost / whole).clamp(0.0, 1.0)
}
