//! What must not change a result.

use flowplan_engine::{Model, Scenario, Solution, Solver};
use flowplan_testbed::generate::{Backbone, Mix};
use flowplan_testbed::random::RandomNetwork;
use flowplan_topology::{FlowId, LinkId, Network};

use super::{Sample, assert_every_sample, require};
use crate::support::{BOTH_MODELS, difference, flow_ids, flow_named, network, options, solve};

/// Two solutions that each meet the solver's tolerance can differ by this much in a figure.
const TOLERANCE: f64 = 0.01;

/// A starved queue's rate is the small difference of large ones, and the result says so of its flows.
fn is_rough(solution: &Solution, flow: usize) -> bool {
    let mut warnings = solution.warnings.iter();
    warnings.any(|warning| {
        warning.code == "starved-queue" && warning.flows.contains(&FlowId::new(flow))
    })
}

/// The samples whose reordered files are known to converge to other figures.
const TWO_SOLUTIONS: [(u64, Model); 1] = [(680, Model::Classic)];

fn survives_reordering(sample: &Sample) -> Result<(), String> {
    let reordered = network(&RandomNetwork::new(sample.seed).reordered().to_string());
    let solution = solve(&reordered, sample.model);
    flow_ids(sample.network)
        .zip(&sample.solution.flows)
        .filter(|(id, _)| !is_rough(&sample.solution, id.index()))
        .try_for_each(|(id, result)| {
            let name = sample.network.flow_name(id).to_string();
            let (gap, figure) = difference(result, flow_named(&reordered, &solution, &name));
            require(gap <= TOLERANCE, || format!("{name}: {figure}"))
        })
}

#[test]
fn the_order_of_the_file() {
    assert_every_sample(|sample| {
        if sample.seed % 4 != 0 || TWO_SOLUTIONS.contains(&(sample.seed, sample.model)) {
            return Ok(());
        }
        survives_reordering(sample)
    });
}

#[test]
#[should_panic(expected = "1 faults")]
fn expected_failure_the_order_of_the_file_where_the_classic_model_has_several_solutions() {
    assert_every_sample(|sample| {
        if !TWO_SOLUTIONS.contains(&(sample.seed, sample.model)) {
            return Ok(());
        }
        survives_reordering(sample)
    });
}

fn warm_equals_cold(sample: &Sample) -> Result<(), String> {
    let mut scenario = Scenario::default();
    scenario.failed_links.push(LinkId::new(
        sample.seed as usize % sample.network.links().len(),
    ));
    let options = options(sample.model);
    let warm = Solver::new(sample.network, &options)
        .solve(&scenario)
        .unwrap();
    let cold = flowplan_engine::solve(sample.network, &scenario, &options).unwrap();
    require(warm.converged && cold.converged, || {
        format!("no convergence in {scenario:?}")
    })?;
    warm.flows
        .iter()
        .zip(&cold.flows)
        .enumerate()
        .filter(|&(index, _)| !is_rough(&cold, index))
        .try_for_each(|(index, (warm, cold))| {
            let (gap, figure) = difference(warm, cold);
            require(gap <= TOLERANCE, || {
                format!("f{index} in {scenario:?}: {figure}")
            })
        })
}

#[test]
fn starting_from_the_intact_solution() {
    assert_every_sample(|sample| {
        if sample.seed % 8 != 1 {
            return Ok(());
        }
        warm_equals_cold(sample)
    });
}

#[test]
fn idle_links_at_a_router() {
    let delay = |spurs: usize| {
        let mut text = "defaults: {link: {capacity: 10Mbps, delay: 1ms}}
flows: [{from: a, to: b, rate: 9Mbps}]
links:\n  - {from: a, to: hub}\n  - {from: hub, to: b}\n"
            .to_owned();
        text.extend((0..spurs).map(|spur| format!("  - {{from: hub, to: s{spur}}}\n")));
        solve(&network(&text), Model::Refined).flows[0].delay_ms()
    };
    assert_eq!(delay(0), delay(100));
}

/// Equal links in a row balance their loads long before they have shared out the wait.
#[test]
fn a_tighter_tolerance_where_links_tie() {
    let network = network(
        "defaults: {link: {capacity: 100Mbps}}
links: [{from: a, to: b, delay: 1ms}, {from: b, to: c, delay: 5ms}]
flows:
  - {from: a, to: c, type: tcp, count: 20}
  - {from: a, to: c, rate: 75Mbps}
  - {from: a, to: b, codec: g711, count: 10}
  - {from: b, to: c, codec: g711, count: 10}",
    );
    let (mut scenario, usual) = (Scenario::default(), options(Model::Refined));
    let mut tight = usual;
    (scenario.growth, tight.tolerance) = (1.2, 1e-6);
    let exact = flowplan_engine::solve(&network, &scenario, &tight).unwrap();
    let cold = flowplan_engine::solve(&network, &scenario, &usual).unwrap();
    let warm = Solver::new(&network, &usual).solve(&scenario).unwrap();
    for solution in [cold, warm] {
        for (flow, exact) in solution.flows.iter().zip(&exact.flows) {
            let (gap, figure) = difference(flow, exact);
            assert!(gap <= TOLERANCE, "{figure}");
        }
    }
}

#[test]
fn the_failure_of_a_link_that_nothing_uses() {
    let network = network(
        "defaults: {link: {capacity: 100Mbps, delay: 5ms}}
links: [{from: a, to: b}, {from: b, to: c}, {from: a, to: c, metric: 100}]
flows: [{from: a, to: c, type: tcp, count: 5}, {from: b, to: c, rate: 20Mbps}]",
    );
    let (mut scenario, options) = (Scenario::default(), options(Model::Refined));
    scenario.failed_links.push(LinkId::new(2));
    let swept = Solver::new(&network, &options).solve(&scenario).unwrap();
    let cold = flowplan_engine::solve(&network, &scenario, &options).unwrap();
    assert_eq!(
        (swept.flows, swept.interfaces),
        (cold.flows, cold.interfaces)
    );
}

/// Twenty connections over two equal links, each of which also has ten calls of its own.
#[test]
fn flows_that_share_no_queue_with_it() {
    let chain = |strangers: usize| {
        let mut text = "defaults: {link: {capacity: 1Gbps, delay: 5ms}}
links: [{from: a, to: b}, {from: b, to: c}, {from: x, to: y}]
flows:
  - {from: a, to: c, type: tcp, count: 20}
  - {from: a, to: b, codec: g711, count: 10}
  - {from: b, to: c, codec: g711, count: 10}
"
        .to_owned();
        text += &"  - {from: x, to: y, type: tcp}\n".repeat(strangers);
        solve(&network(&text), Model::Refined).flows
    };
    let alone = chain(0);
    // What leaves the first link just fits the second, so the calls there meet no standing queue.
    assert!(alone[1].delay_ms().unwrap() > 40.0 && alone[2].delay_ms().unwrap() < 5.3);
    for (alone, beside) in alone.iter().zip(&chain(4000)) {
        let (gap, figure) = difference(alone, beside);
        assert!(gap <= TOLERANCE, "{figure}");
    }
}

fn on_threads<T: Send>(threads: usize, job: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap()
        .install(job)
}

#[test]
fn the_number_of_threads_on_small_networks() {
    assert_every_sample(|sample| {
        if sample.seed % 20 != 2 {
            return Ok(());
        }
        let again = on_threads(3, || solve(sample.network, sample.model));
        require(again == sample.solution, || {
            "3 threads give another result".to_owned()
        })
    });
}

/// Small networks may never be split between threads at all.
#[test]
fn the_number_of_threads_on_a_backbone() {
    let folder = tempfile::tempdir().unwrap();
    let file = Backbone::new(70, Mix::Sessions)
        .generate()
        .unwrap()
        .write(folder.path())
        .unwrap();
    let backbone: Network = flowplan_topology::load(&file).unwrap().network;
    for model in BOTH_MODELS {
        let [one, five] = [1, 5].map(|threads| on_threads(threads, || solve(&backbone, model)));
        assert!(one.converged, "{model:?} does not converge");
        assert!(one == five, "{model:?} depends on the number of threads");
    }
}
