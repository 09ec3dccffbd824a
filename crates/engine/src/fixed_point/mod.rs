//! The fixed point between the flows and the queues: a primal-dual interior-point Newton method.
//!
//! | module | its job |
//! |---|---|
//! | [`state`], [`barrier`] | the unknowns |
//! | [`residual`] | the equations, from the traffic and the queues |
//! | [`connections`], [`inelastic`], [`shapes`], [`survivals`] | the traffic under some prices |
//! | [`interfaces`], [`schedule`], [`colours`] | the queues under that traffic |
//! | [`jacobian`], [`response`], [`preconditioner`], [`gmres`] | the equations to first order |
//! | [`direction`], [`acceleration`], [`trust_region`], [`corners`], [`step`], [`line_search`] | the step rule |
//! | [`convergence`] | when to stop |
//! | [`adaptive_step`] | the paper's iteration, with which the classic model starts |

mod acceleration;
mod adaptive_step;
mod barrier;
mod colours;
mod connections;
mod convergence;
mod corners;
mod direction;
mod gmres;
mod inelastic;
mod interfaces;
mod jacobian;
mod line_search;
mod preconditioner;
mod residual;
mod response;
mod schedule;
mod shapes;
mod state;
mod step;
mod survivals;
#[cfg(test)]
mod tests;
mod trust_region;

use crate::Options;
use crate::model::PacketModel;

use acceleration::Acceleration;
use barrier::{MIN_BARRIER, Point};
pub(crate) use connections::{PathState, acks_per_bit};
use convergence::{Errors, Progress};
use jacobian::Jacobian;
use preconditioner::Preconditioner;
use residual::PER_QUEUE;
pub(crate) use residual::{Equations, Evaluation};
pub(crate) use state::State;
use trust_region::TrustRegion;

/// The barrier from which a cold solve starts. A warm one stays at the last, and so leaves alone
/// what has not changed.
const COLD_BARRIER: f64 = 0.03;
/// A solve that takes this long has lost the central path. It starts once more, further up it.
const RESTART_AFTER: usize = 200;
const RESTART_BARRIER: f64 = 0.3;
/// Products of the whole Jacobian cost little with fewer flows than this, so it takes the last steps,
/// from this residual on. They then end far inside the tolerance.
const FEW_FLOWS: usize = 1000;
const LAST_STEPS: f64 = 0.03;

/// How closely the iteration follows the central path.
#[derive(Clone, Copy)]
struct PathFollowing {
    /// The barrier falls by this factor in each iteration that starts this near the path.
    fall: f64,
    neighbourhood: f64,
    /// The damping at the longest radius, for each unit of residual. It vanishes with the residual.
    damping: f64,
    /// The least radius, for each unit of residual. A queue that is far off may turn back for the
    /// moves of others, and must still be able to get there.
    radius: f64,
}

impl PathFollowing {
    const LONG_STEPS: Self = Self {
        fall: 0.05,
        neighbourhood: 1.0,
        damping: 0.1,
        radius: 0.5,
    };
    /// For the classic model, whose choice of the lossiest queue bends the path.
    const SHORT_STEPS: Self = Self {
        fall: 0.2,
        neighbourhood: 0.7,
        damping: 0.05,
        radius: 0.5,
    };
    /// A queue can circle at the least radius, so this has none.
    const RESTART: Self = Self {
        neighbourhood: 0.15,
        radius: 0.0,
        ..Self::SHORT_STEPS
    };
}

/// The end of the iteration.
pub(crate) struct FixedPoint<Q> {
    pub(crate) state: State,
    pub(crate) evaluation: Evaluation<Q>,
    pub(crate) iterations: usize,
    /// The largest error of any queue.
    pub(crate) residual: f64,
    /// The queues whose error stayed above the tolerance, worst first.
    pub(crate) unconverged: Vec<usize>,
}

/// Solves the equations, from the solution of a similar scenario if there is one.
pub(crate) fn solve<M: PacketModel>(
    equations: &Equations<M>,
    options: &Options,
    warm: Option<&State>,
) -> FixedPoint<M::Queue> {
    // The paper's equations can have several solutions, so its iteration always starts from no loss.
    let warm = warm.filter(|_| !M::ADAPTIVE_STEP);
    let mut solver = Newton::start(
        equations,
        warm,
        if warm.is_some() {
            MIN_BARRIER
        } else {
            COLD_BARRIER
        },
    );
    if warm.is_none() && solver.barrier > MIN_BARRIER && options.max_iterations > 1 {
        if M::ADAPTIVE_STEP {
            adaptive_step::approach(&mut solver, options.max_iterations - 1);
        }
        solver.substitute();
    }
    let first = Options {
        max_iterations: options.max_iterations.min(RESTART_AFTER),
        ..*options
    };
    let following = match M::ADAPTIVE_STEP {
        true => PathFollowing::SHORT_STEPS,
        false => PathFollowing::LONG_STEPS,
    };
    let solved = solver.run(&first, following);
    if solved.unconverged.is_empty() || solved.iterations + 2 > options.max_iterations {
        return solved;
    }
    let mut solver = Newton::start(equations, None, RESTART_BARRIER);
    solver.iterations += solved.iterations;
    solver.substitute();
    let again = solver.run(options, PathFollowing::RESTART);
    if again.residual <= solved.residual {
        return again;
    }
    FixedPoint {
        iterations: again.iterations,
        ..solved
    }
}

/// The iteration in progress.
struct Newton<'a, M: PacketModel> {
    equations: &'a Equations<'a, M>,
    state: State,
    /// The equations at `state`.
    evaluation: Evaluation<M::Queue>,
    barrier: f64,
    iterations: usize,
}

impl<'a, M: PacketModel> Newton<'a, M> {
    /// Sends the traffic once, which shows the queues that need a [`Point`].
    fn start(equations: &'a Equations<'a, M>, warm: Option<&State>, barrier: f64) -> Self {
        let count = equations.problem.layout.queue_count();
        let mut state = warm.cloned().unwrap_or_else(|| State::empty(count));
        let mut evaluation = Evaluation::new(count);
        equations.send(&state, 0.0, &mut evaluation);
        for (point, load) in state.points.iter_mut().zip(&evaluation.loads) {
            *point = (load.is_elastic()).then(|| point.unwrap_or(Point::new(barrier, load)));
        }
        equations.solve_queues(&state, &mut evaluation);
        let elastic = state.points.iter().any(Option::is_some);
        Self {
            equations,
            state,
            evaluation,
            barrier: if elastic { barrier } else { MIN_BARRIER },
            iterations: 1,
        }
    }

    /// Charges the prices that the queues give. Slopes at no price at all would say little.
    fn substitute(&mut self) {
        self.state.prices = self.evaluation.prices();
        self.evaluate(convergence::MAX_SHAPE_ERROR);
    }

    fn evaluate(&mut self, shape_error: f64) {
        (self.equations).evaluate(&self.state, shape_error, &mut self.evaluation);
        self.iterations += 1;
    }

    fn run(mut self, options: &Options, following: PathFollowing) -> FixedPoint<M::Queue> {
        let count = self.state.points.len();
        let (mut progress, mut region) = (Progress::default(), TrustRegion::new(count, following));
        // Room for the Jacobian's products, once the preconditioner alone no longer serves.
        let (mut scratch, mut previous) = (None, None);
        let mut acceleration = Acceleration::default();
        loop {
            let problem = self.equations.problem;
            let errors = Errors::new(problem, &self.state, &self.evaluation, previous.as_deref());
            let (iteration, barrier, largest) = (self.iterations, self.barrier, errors.largest());
            log::info!("iteration {iteration}: barrier {barrier:.0e}, residual {largest:.2e}");
            errors.log_worst(&self.state, &self.evaluation);
            // Only a step shows how far the waits of queues that tie are from their places.
            let converged = barrier <= MIN_BARRIER
                && (iteration > 1 || self.state.points.iter().all(Option::is_none))
                && largest <= options.tolerance
                && self.evaluation.inelastic.is_within(options.tolerance);
            if converged || iteration >= options.max_iterations {
                return self.finish(&errors, options.tolerance);
            }
            previous = Some(self.evaluation.prices());
            progress.record(&errors);
            if barrier > MIN_BARRIER && errors.off_path() < following.neighbourhood {
                self.barrier = (following.fall * barrier).max(MIN_BARRIER);
                progress.restart();
            }
            self.state = self.step(
                &errors,
                (&mut region, &mut acceleration),
                progress.is_stuck(),
                scratch.as_mut(),
            );
            let is_cheap = problem.demand.has_tcp && problem.network.flows().len() < FEW_FLOWS;
            let is_near = self.barrier <= MIN_BARRIER && errors.off_path() < LAST_STEPS;
            if progress.is_slow() || (is_cheap && is_near) {
                scratch.get_or_insert_with(|| Evaluation::new(count));
                self.evaluate(0.0);
            } else {
                scratch = None;
                self.evaluate(errors.shape_error(options.tolerance));
            }
        }
    }

    /// The next state.
    fn step(
        &self,
        errors: &Errors,
        (region, acceleration): (&mut TrustRegion, &mut Acceleration),
        is_stuck: bool,
        mut scratch: Option<&mut Evaluation<M::Queue>>,
    ) -> State {
        let jacobian = Jacobian::new(self.equations, &self.state, &self.evaluation, self.barrier);
        let target = direction::target(&jacobian);
        // A balance counts only as far as the step is to remove it.
        let damping = region.damping((0..errors.residuals.len()).map(|queue| {
            let [_, prices @ ..] = jacobian.locals[queue].residuals;
            let balance = errors.residuals[queue].min(target[PER_QUEUE * queue].abs());
            prices
                .into_iter()
                .fold(balance, |most, price| price.abs().max(most))
        }));
        let mut preconditioner = Preconditioner::new(&jacobian, &damping);
        let is_inexact = scratch.is_none() && self.barrier <= MIN_BARRIER;
        let direction = direction::solve(
            &jacobian,
            &mut preconditioner,
            (&target, &damping),
            scratch.as_deref_mut(),
        );
        let mut direction = acceleration.improve(direction, is_inexact);
        if is_stuck {
            trust_region::follow_balances(&mut direction, &target, &errors.residuals);
        }
        region.bound(&mut direction, is_stuck, &errors.residuals);
        let trusted = |queue: usize| !is_stuck && region.is_widest(queue);
        let state_after = |length: f64| State {
            overlaps: preconditioner.overlaps.clone(),
            ties: preconditioner.ties(),
            resend_limits: errors.resend_limits.clone(),
            ..step::advance(&jacobian, &(&direction * length), trusted)
        };
        match scratch {
            Some(scratch) => line_search::search(&jacobian, scratch, state_after),
            None => state_after(1.0),
        }
    }

    fn finish(mut self, errors: &Errors, tolerance: f64) -> FixedPoint<M::Queue> {
        let mut errors = errors.errors.clone();
        let Evaluation { states, queues, .. } = &mut self.evaluation;
        for (queue, point) in self.state.points.iter().enumerate() {
            let Some(point) = point else { continue };
            states[queue].congestion = point.final_congestion();
            states[queue].price =
                (self.equations.model).price(&queues[queue], &states[queue].congestion);
            if self.barrier > MIN_BARRIER {
                // It has only met the equations of that barrier.
                errors[queue] = errors[queue].max(1.0 - MIN_BARRIER / self.barrier);
            }
        }
        let mut unconverged: Vec<usize> = (0..errors.len())
            .filter(|&queue| errors[queue] > tolerance)
            .collect();
        unconverged.sort_by(|&a, &b| errors[b].total_cmp(&errors[a]));
        FixedPoint {
            state: self.state,
            evaluation: self.evaluation,
            iterations: self.iterations,
            residual: errors.into_iter().fold(0.0, f64::max),
            unconverged,
        }
    }
}
