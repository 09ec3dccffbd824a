//! The optimiser against closed forms and brute force, and the limits that it must keep.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use flowplan_engine::{Options, Scenario, Solver};
use flowplan_optimize::{Goal, Objective, Optimization, Stopped, Tuning, optimize};
use flowplan_planning::{FailureKind, Progress, Silent, Study};
use flowplan_topology::{InterfaceId, Network, parse};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn network(text: &str) -> Network {
    parse(text, "net.yaml").unwrap().network
}

fn goal(tuning: Tuning, steps: u64) -> Goal {
    let mut goal = Goal::new(tuning);
    goal.steps = Some(steps);
    goal
}

fn run(network: &Network, goal: &Goal) -> Optimization {
    optimize(network, &Study::default(), goal, &Silent).unwrap()
}

fn subjects(result: &Optimization) -> Vec<&str> {
    result.edits.iter().map(|edit| &*edit.subject).collect()
}

/// 10 Gbit/s in all from a to z, over ways of 2, 6 and 12 Gbit/s.
const THREE_WAYS: &str = "
links:
  - {from: a, to: z, capacity: 2Gbps, delay: 1ms}
  - {from: a, to: m, capacity: 6Gbps, delay: 5ms}
  - {from: m, to: z, capacity: 6Gbps, delay: 5ms}
  - {from: a, to: n, capacity: 12Gbps, delay: 20ms, metric: 2}
  - {from: n, to: z, capacity: 12Gbps, delay: 20ms}
flows: [{from: a, to: z, rate: 9.99Gbps}, {from: a, to: z, rate: 10Mbps, class: voice}]
";

/// A ring with chords, and a demand between most pairs.
fn random_network(seed: u64, nodes: usize, more: &str) -> Network {
    let mut dice = ChaCha8Rng::seed_from_u64(seed);
    let mut text = format!("{more}\nlinks:\n");
    for (from, step) in (0..nodes)
        .map(|node| (node, 1))
        .chain((0..nodes - 3).step_by(2).map(|node| (node, 2)))
    {
        let (capacity, metric) = (dice.random_range(1..5), dice.random_range(1..4));
        text += &format!(
            "  - {{from: r{from}, to: r{}, capacity: {capacity}Gbps, metric: {metric}}}\n",
            (from + step) % nodes
        );
    }
    text += "flows:\n";
    for pair in 0..nodes * nodes {
        text += &format!(
            "  - {{from: r{}, to: r{}, rate: {}Mbps}}\n",
            pair / nodes,
            pair % nodes,
            dice.random_range(0..300)
        );
    }
    network(&text)
}

#[test]
fn segments_reach_the_cut_and_metrics_the_best_equal_split() {
    let network = network(THREE_WAYS);
    let segments = run(&network, &goal(Tuning::Segments, 5000));
    assert!(
        (segments.lower_bound.unwrap() - 0.5).abs() < 5e-4,
        "{:?}",
        segments.lower_bound
    );
    assert!(
        segments.after.max_load < 0.505,
        "{}",
        segments.after.max_load
    );
    assert_eq!(segments.before.max_load, 5.0);
    // Half over each of the wider ways, or all over the widest.
    let metrics = run(&network, &goal(Tuning::Metrics, 2000));
    assert!((metrics.after.max_load - 10.0 / 12.0).abs() < 1e-9);
    assert_eq!(metrics.stopped, Stopped::Steps);
}

#[test]
fn metrics_find_a_tie_that_no_one_change_gives() {
    // Until c-d is cheaper, c sends what it is given back to b over the thin link.
    let network = network(
        "defaults: {link: {capacity: 10Gbps}}
links: [{from: a, to: b}, {from: b, to: d}, {from: a, to: c, metric: 2}, {from: c, to: d, metric: 2}, {from: b, to: c, capacity: 1Gbps}]
flows: [{from: a, to: d, rate: 12Gbps}]",
    );
    assert_eq!(
        run(&network, &goal(Tuning::Metrics, 1000)).after.max_load,
        0.6
    );
}

#[test]
fn metrics_do_as_well_as_every_setting_from_1_to_3() {
    for seed in 0..3 {
        let network = random_network(seed, 4, "");
        let load = |setting: usize| {
            let metric = |hop: usize| {
                (
                    InterfaceId::new(hop),
                    1 + (setting / 3_usize.pow(hop as u32) % 3) as u32,
                )
            };
            // The last two interfaces keep their metrics, which keeps this quick.
            let network = network
                .with_metrics(&Vec::from_iter((0..8).map(metric)))
                .unwrap();
            let demands = flowplan_engine::Routing::new(&network, &Scenario::default())
                .unwrap()
                .demands();
            demands
                .iter()
                .zip(network.interfaces())
                .map(|(demand, one)| demand / one.capacity.0)
                .fold(0.0, f64::max)
        };
        let best = (0..3_usize.pow(8)).map(load).fold(f64::INFINITY, f64::min);
        let result = run(&network, &goal(Tuning::Metrics, 5000));
        assert!(
            result.after.max_load <= best * (1.0 + 1e-3),
            "seed {seed}: {} for {best}",
            result.after.max_load
        );
        assert!(result.lower_bound.unwrap() <= result.after.max_load * (1.0 + 1e-9));
    }
}

#[test]
fn under_failures_and_over_tunnels_the_result_lies_between_the_bound_and_the_start() {
    let study = Study::of_failures([FailureKind::Links]);
    for (seed, tunnels) in (0..).zip([
        "",
        "",
        "tunnels: [{mesh: [r0, r2, r5], bandwidth: 0, shortcut: true}]",
    ]) {
        let network = random_network(seed, 8, tunnels);
        for tuning in [Tuning::Metrics, Tuning::Segments] {
            let result = optimize(&network, &study, &goal(tuning, 1200), &Silent).unwrap();
            let [before, after, bound] = [
                result.before.max_load,
                result.after.max_load,
                result.lower_bound.unwrap(),
            ];
            assert!(
                bound <= after * (1.0 + 1e-9) && after < before,
                "{seed} {tuning:?}: {before} {after} {bound}"
            );
        }
    }
}

#[test]
fn a_seed_and_steps_give_one_result_on_any_threads() {
    let network = random_network(7, 10, "");
    for tuning in [Tuning::Metrics, Tuning::Segments] {
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            pool.install(|| run(&network, &goal(tuning, 700)))
        });
        assert!(
            !one.edits.is_empty() && one.edits == three.edits && one.network() == three.network()
        );
    }
}

#[test]
fn limits_and_frozen_settings_hold() {
    let network = random_network(3, 10, "");
    for tuning in [Tuning::Metrics, Tuning::Segments] {
        let mut goal = goal(tuning, 1500);
        let free = run(&network, &goal);
        let busiest = free.before.sweep.outcomes()[0].busiest().unwrap();
        let router = network.nodes()[network.interfaces()[busiest.index()].from.index()]
            .name
            .clone();
        (goal.max_changes, goal.max_segments, goal.frozen) = (Some(2), 1, vec![router.clone()]);
        let result = run(&network, &goal);
        assert!((1..=2).contains(&result.edits.len()), "{:?}", result.edits);
        let head = format!("sr:{router}");
        let is_frozen = |subject: &&str| {
            if tuning == Tuning::Metrics {
                subject.contains(&router)
            } else {
                subject.starts_with(&head)
            }
        };
        assert!(
            !subjects(&result).iter().any(is_frozen),
            "{:?}",
            result.edits
        );
        let mut lists = result
            .network()
            .tunnels()
            .iter()
            .flat_map(|tunnel| tunnel.spec.segment_lists());
        assert!(lists.all(|list| list.segments.len() <= 1));
    }
}

/// Cancels once a search is a tenth done.
#[derive(Default)]
struct Impatient(AtomicUsize);

impl Progress for Impatient {
    fn begin(&self, _: &str, _: usize, _: usize) {}

    fn step(&self) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed) >= 10
    }
}

#[test]
fn an_interrupt_keeps_the_best_and_no_time_changes_nothing() {
    let (network, mut goal) = (network(THREE_WAYS), goal(Tuning::Metrics, 800));
    let result = optimize(&network, &Study::default(), &goal, &Impatient::default()).unwrap();
    assert_eq!((result.stopped, result.steps), (Stopped::Interrupted, 80));
    assert!(result.after.max_load < 2.0);
    goal.time_limit = Some(Duration::ZERO);
    let result = run(&network, &goal);
    assert_eq!(
        (result.stopped, result.network()),
        (Stopped::TimeLimit, &network)
    );
}

#[test]
fn utilization_is_not_bought_with_an_sla() {
    let text = THREE_WAYS.replace("9.99Gbps", "1.5Gbps") + "sla: {voice: {delay: 3ms}}";
    let mut goal = goal(Tuning::Metrics, 500);
    goal.objective = Some(Objective::Utilization);
    assert_eq!(run(&network(&text), &goal).edits, []);
    goal.tuning = Tuning::Segments;
    let result = run(&network(&text), &goal);
    assert_eq!(
        (subjects(&result), result.after.sla_violations),
        (vec!["sr:a->z for default"], 0)
    );
}

#[test]
fn a_class_that_misses_its_delay_is_steered_alone() {
    let text = THREE_WAYS
        .replace("delay: 1ms", "delay: 1ms, metric: 9")
        .replace("9.99Gbps", "3Gbps")
        + "sla: {voice: {delay: 3ms}}";
    let mut goal = goal(Tuning::Segments, 200);
    goal.max_changes = Some(1);
    let result = run(&network(&text), &goal);
    assert_eq!(
        (result.before.sla_violations, result.after.sla_violations),
        (1, 0)
    );
    assert_eq!(
        (subjects(&result), &*result.edits[0].after),
        (vec!["sr:a->z for voice"], "via link a-z")
    );
}

/// The growth at which the first SLA is missed, by bisection.
fn headroom(network: &Network) -> f64 {
    let solver = Solver::new(network, &Options::default());
    let (mut low, mut high) = (0.25, 4.0);
    for _ in 0..12 {
        let mut scenario = Scenario::default();
        scenario.growth = f64::sqrt(low * high);
        let is_met = solver
            .solve(&scenario)
            .unwrap()
            .flows
            .iter()
            .all(|flow| flow.sla_met() != Some(false));
        *(if is_met { &mut low } else { &mut high }) = scenario.growth;
    }
    low
}

#[test]
fn queues_come_within_2_percent_of_a_grid() {
    type Case = (&'static str, &'static str, [f64; 2], [Vec<f64>; 2]);
    let steps =
        |from: f64, step: f64| Vec::from_iter((0..14).map(|place| from + step * f64::from(place)));
    let cases: [Case; 3] = [
        (
            "{classes: [gold], weight: $0}, {classes: [silver], weight: $1}, {weight: 20}",
            "{class: gold, rate: 25Mbps}, {class: silver, rate: 30Mbps, packet_size: 400}, {type: tcp, count: 20, extra_rtt: 20ms, sla: {throughput: 15Mbps}}",
            [10.0, 70.0],
            [steps(20.0, 4.0), steps(20.0, 4.0)],
        ),
        (
            "{classes: [gold], priority: 1, police: $0%}, {classes: [silver], weight: $1}, {weight: 20}",
            "{class: gold, rate: 20Mbps}, {class: silver, rate: 30Mbps}, {rate: 90Mbps, sla: {throughput: 20Mbps}}",
            [15.0, 10.0],
            [steps(22.0, 2.0), steps(20.0, 4.0)],
        ),
        (
            "{classes: [gold], weight: $0, buffer: $1}, {weight: 50}",
            "{class: gold, rate: 2Mbps, count: 10, on_time: 5ms, off_time: 20ms}, {class: silver, rate: 30Mbps}, {type: tcp, count: 4, extra_rtt: 20ms, sla: {throughput: 1Mbps}, max_window: 16kB}",
            [5.0, 4.0],
            [steps(10.0, 8.0), steps(9.0, 7.0)],
        ),
    ];
    for (queues, flows, given, [firsts, seconds]) in cases {
        let with = |[first, second]: [f64; 2]| {
            let queues = queues
                .replace("$0", &first.to_string())
                .replace("$1", &second.to_string());
            network(&format!(
                "defaults: {{flow: {{from: a, to: b}}}}
qos: {{core: {{queues: [{queues}]}}}}
sla: {{gold: {{loss: 0.1%, delay: 2ms}}, silver: {{loss: 1%, delay: 20ms}}}}
links: [{{from: a, to: b, capacity: 100Mbps, delay: 1ms, qos: core}}]
flows: [{flows}]"
            ))
        };
        let grid = firsts
            .iter()
            .flat_map(|&first| seconds.iter().map(move |&second| [first, second]));
        let best = grid.map(|point| headroom(&with(point))).fold(0.0, f64::max);
        let mut goal = goal(Tuning::Queues, 2500);
        goal.frozen
            .extend((!queues.contains("buffer")).then(|| "buffers".into()));
        let result = run(&with(given), &goal);
        let found = headroom(result.network());
        println!(
            "grid {best:.4}, found {found:.4}, given {:.4}: {:?}",
            headroom(&with(given)),
            result.edits
        );
        assert!(best > 1.0 && result.before.sla_violations > 0, "{queues}");
        assert!(found >= 0.98 * best, "{queues}: {found} for {best}");
        assert!((result.after.headroom.unwrap() / found - 1.0).abs() < 0.005);
    }
}

#[test]
fn a_goal_that_cannot_be_pursued_is_refused() {
    let with_sla = format!("{THREE_WAYS}sla: {{voice: {{loss: 1%}}}}");
    for (text, tuning, objective, frozen, cause) in [
        (THREE_WAYS, Tuning::Queues, None, "", "no flow has an SLA"),
        (
            &with_sla,
            Tuning::Queues,
            Some(Objective::Utilization),
            "",
            "do not move traffic",
        ),
        (&with_sla, Tuning::Queues, None, "", "`fifo` cannot change"),
        (
            THREE_WAYS,
            Tuning::Metrics,
            None,
            "a-mm",
            "did you mean `a-m`",
        ),
        (THREE_WAYS, Tuning::Metrics, None, "a z", "no link is left"),
        (THREE_WAYS, Tuning::Segments, None, "a", "no flow is left"),
    ] {
        let mut goal = goal(tuning, 10);
        (goal.objective, goal.frozen) = (
            objective,
            frozen.split_whitespace().map(String::from).collect(),
        );
        let error = optimize(&network(text), &Study::default(), &goal, &Silent)
            .unwrap_err()
            .to_string();
        assert!(error.contains(cause), "{error}");
    }
}
