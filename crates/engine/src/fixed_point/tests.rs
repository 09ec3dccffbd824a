//! The Jacobian and its preconditioner against differences of the residual itself.

use nalgebra::DVector;

use super::jacobian::Jacobian;
use super::preconditioner::Preconditioner;
use super::residual::PER_QUEUE;
use super::trust_region::Damping;
use super::{COLD_BARRIER, Equations, Evaluation, Newton, PathFollowing, State};
use crate::model::Refined;
use crate::{Options, solver};

/// TCP over equal paths and beside streams, in weighted queues under a priority.
const NETWORK: &str = "
qos: {llq: {queues: [{name: voice, classes: [voice], priority: 1}, {name: gold, classes: [gold], weight: 3}, {name: rest, weight: 2}]}}
defaults: {link: {qos: llq, capacity: 100Mbps, delay: 4ms}}
links: [{from: a, to: b}, {from: b, to: d, capacity: 60Mbps}, {from: a, to: c}, {from: c, to: d}, {from: d, to: e, capacity: 130Mbps}]
flows:
  - {from: a, to: e, type: tcp, count: 30}
  - {from: e, to: a, type: tcp, count: 8, congestion_control: reno}
  - {from: b, to: e, type: tcp, class: gold, count: 4, max_window: 32kB}
  - {from: a, to: d, class: voice, codec: g711, count: 100}
  - {from: c, to: e, rate: 10Mbps}
";

/// Calls `test` with the Jacobian a few iterations into a solve, where every term of it counts.
fn with_jacobian(test: impl Fn(&Jacobian<Refined>)) {
    let network = flowplan_topology::parse(NETWORK, "test.yaml")
        .unwrap()
        .network;
    solver::with_equations(&network, |equations: &Equations<Refined>| {
        let mut newton = Newton::start(equations, None, COLD_BARRIER);
        newton.substitute();
        let options = Options {
            max_iterations: 9,
            ..Options::default()
        };
        let state = newton.run(&options, PathFollowing::LONG_STEPS).state;
        let mut base = Evaluation::new(state.points.len());
        equations.evaluate(&state, 0.0, &mut base);
        test(&Jacobian::new(equations, &state, &base, 1e-3));
    });
}

/// The residuals once one queue has moved this far along its tangent, with its price worked out anew.
fn residuals_after(jacobian: &Jacobian<Refined>, queue: usize, distance: f64) -> DVector<f64> {
    let (mut state, local): (State, _) = (jacobian.state.clone(), &jacobian.locals[queue]);
    let change = super::barrier::Change::default().plus(local.tangent.point, distance);
    state.points[queue] = state.points[queue].map(|point| point.plus(&change));
    let mut direction = DVector::zeros(PER_QUEUE * state.points.len());
    direction[PER_QUEUE * queue] = distance;
    let point = state.points[queue].unwrap();
    let own = crate::model::PacketModel::price(
        jacobian.equations.model,
        &jacobian.base.queues[queue],
        &point.congestion(),
    );
    let (own, weights) = (own.to_array(), local.weights.to_array());
    state.prices[queue] = crate::model::Price::from_fn(|field| {
        let excess = local.residuals[1 + field].exp_m1();
        own[field]
            + if excess == 0.0 {
                0.0
            } else {
                (own[field] + 1.0 / weights[field]) * excess
            }
    });
    let mut moved = Evaluation::new(state.points.len());
    jacobian.equations.evaluate(&state, 0.0, &mut moved);
    let all = (jacobian.locals.iter().enumerate())
        .flat_map(|(queue, local)| moved.residuals(&state, queue, &local.weights));
    DVector::from_iterator(direction.len(), all)
}

/// Each queue that has a point, a unit step of it, and that column of the Jacobian by central differences.
fn columns(jacobian: &Jacobian<Refined>) -> Vec<(usize, DVector<f64>, DVector<f64>)> {
    let count = jacobian.locals.len();
    let column = |queue: usize| {
        let unit = DVector::from_fn(PER_QUEUE * count, |index, _| {
            f64::from(u8::from(index == PER_QUEUE * queue))
        });
        let [up, down] = [1e-4, -1e-4].map(|distance| residuals_after(jacobian, queue, distance));
        (queue, unit, (up - down) / 2e-4)
    };
    let columns: Vec<_> = (0..count)
        .filter(|&queue| jacobian.state.points[queue].is_some())
        .map(column)
        .collect();
    assert!(columns.len() > 10);
    columns
}

#[test]
fn products_match_central_differences() {
    with_jacobian(|jacobian| {
        let mut scratch = Evaluation::new(jacobian.locals.len());
        for (queue, unit, expected) in columns(jacobian) {
            let product = jacobian.product(jacobian.moves(&unit, 0.0), &mut scratch);
            let error = (product - &expected).norm() / expected.norm();
            assert!(error < 1e-3, "queue {queue} is off by {error}");
        }
    });
}

/// It leaves out the mix of the traffic, so it is only held to the balances under its own price moves.
#[test]
fn the_preconditioner_inverts_the_balances() {
    with_jacobian(|jacobian| {
        let damping = vec![
            Damping {
                balance: 0.0,
                price: 0.0
            };
            jacobian.locals.len()
        ];
        let mut preconditioner = Preconditioner::new(jacobian, &damping);
        let mut scratch = Evaluation::new(jacobian.locals.len());
        for (queue, target, _) in columns(jacobian) {
            let direction = preconditioner.solve(&target, 0.0, 1e-3);
            let unmet = jacobian.product(jacobian.moves(&direction, 0.0), &mut scratch) - target;
            let error = unmet
                .iter()
                .step_by(PER_QUEUE)
                .fold(0.0, |most, x| x.abs().max(most));
            assert!(error < 0.25, "queue {queue} leaves {error}");
        }
    });
}
