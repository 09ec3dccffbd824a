//! A backtracking line search on the norm of the residual (Kelley 1995, chapter 8).

use super::State;
use super::jacobian::Jacobian;
use super::residual::Evaluation;
use crate::model::PacketModel;

/// The parts of a step that are tried.
const LENGTHS: [f64; 5] = [1.0, 0.4, 0.16, 0.064, 0.0256];
/// Armijo's rule: the least fall in the norm's square, for each unit of length.
const SUFFICIENT: f64 = 0.4;

/// The state after the longest step that lowers the residual enough. If none does, the norm is near a local
/// minimum that is no solution, and the whole step leaves that soonest.
pub(super) fn search<M: PacketModel>(
    jacobian: &Jacobian<M>,
    scratch: &mut Evaluation<M::Queue>,
    state_after: impl Fn(f64) -> State,
) -> State {
    let before = jacobian.residuals().norm_squared();
    let is_lower = |(length, state): &(f64, State)| {
        jacobian.equations.evaluate(state, 0.0, scratch);
        let residuals = (jacobian.locals.iter().enumerate())
            .flat_map(|(queue, local)| scratch.residuals(state, queue, &local.weights));
        residuals.map(|residual| residual * residual).sum::<f64>()
            < before * (1.0 - SUFFICIENT * length)
    };
    let lower = LENGTHS
        .into_iter()
        .map(|length| (length, state_after(length)))
        .find(is_lower);
    lower.map_or_else(|| state_after(1.0), |(_, state)| state)
}
