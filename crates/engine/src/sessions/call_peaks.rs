//! Queues that overflow while more calls than usual are in progress.
//!
//! The packet level takes calls at their mean number, so that loss is added to its figures here.

use flowplan_queueing::flow_level::SharedLink;
use flowplan_topology::{FlowId, InterfaceId};
use rayon::prelude::*;

use super::warnings::queue_name;
use super::{Admission, stream_loss};
use crate::fixed_point::FixedPoint;
use crate::problem::Problem;
use crate::{Solution, Warning};

/// The loss from which a queue is worth a warning.
const NOTABLE_LOSS: f64 = 1e-3;

/// The interfaces on which the calls could use up what some queue has to spare.
pub(super) fn tight_interfaces<Q>(
    problem: &Problem,
    admission: &Admission,
    solved: &FixedPoint<Q>,
) -> Vec<InterfaceId> {
    let is_tight = |&id: &InterfaceId| {
        let mut queues = problem.layout.queues(id);
        let swing: f64 = queues.clone().map(|queue| admission.swing(queue)).sum();
        swing > 0.0
            && queues.any(|queue| {
                let load = solved.evaluation.loads[queue].inelastic();
                load > 0.0 && load + swing > solved.evaluation.states[queue].rate
            })
    };
    (0..problem.network.interfaces().len())
        .map(InterfaceId::new)
        .filter(is_tight)
        .collect()
}

/// Each queue of the `tight` interfaces that overflows, with the part of its calls and streams
/// that is lost so.
pub(super) fn overflows(
    problem: &Problem,
    tight: &[InterfaceId],
    link: impl Fn(InterfaceId) -> SharedLink + Sync,
) -> Vec<(usize, f64)> {
    (tight.par_iter())
        .flat_map_iter(|&id| {
            let queues = problem.layout.colours(id).zip(link(id).overflows());
            queues.flat_map(|(colours, loss)| colours.map(move |colour| (colour, loss)))
        })
        .filter(|&(_, loss)| loss > 0.0)
        .collect()
}

/// Takes what overflows out of the calls and streams that cross those queues, and warns of it.
pub(super) fn charge(problem: &Problem, overflows: &[(usize, f64)], solution: &mut Solution) {
    if overflows.is_empty() {
        return;
    }
    let mut losses = vec![0.0; problem.layout.queue_count()];
    overflows
        .iter()
        .for_each(|&(queue, loss)| losses[queue] = loss.min(1.0));
    let hits = stream_loss::charge(problem, |queue, _| losses[queue], solution);
    let notable = hits.iter().filter(|hit| losses[hit.queue] > NOTABLE_LOSS);
    let flows = notable.map(|hit| hit.flow).collect();
    solution.warnings.extend(warning(problem, overflows, flows));
}

/// Names the worst queue that overflows, since an admission limit would prevent it.
fn warning(
    problem: &Problem,
    overflows: &[(usize, f64)],
    mut flows: Vec<FlowId>,
) -> Option<Warning> {
    let notable = || overflows.iter().filter(|&&(_, loss)| loss > NOTABLE_LOSS);
    let &(worst, loss) = notable().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let others = match notable().count() {
        1 => String::new(),
        count => format!(" (the worst of {count})"),
    };
    let message = format!(
        "{}{others} overflows while more calls than usual are in progress, and loses about {:.1}% so; the loss and MOS include it, and a lower admission_limit prevents it",
        queue_name(problem, worst),
        100.0 * loss,
    );
    flows.sort_unstable();
    (!flows.is_empty()).then_some(Warning {
        code: "calls-overflow",
        message,
        flows,
    })
}
