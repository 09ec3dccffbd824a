//! Routes that can be worked out on paper.

use flowplan_engine::{Model, Reach, Routing, Scenario, Solution};
use flowplan_testbed::generate::grid;
use flowplan_topology::{LinkId, NodeId};

use crate::support::{BOTH_MODELS, assert_close, flow_ids, network, options, solve};

/// From `a` to `d` by `b` and then either of two links, or by `c`; and a dearer direct link.
const DIAMOND: &str = "defaults: {link: {capacity: 100Gbps, delay: 1ms}}
nodes: [a, b, c, d, island]
links:
  - {from: a, to: b}
  - {from: b, to: d}
  - {from: b, to: d}
  - {from: a, to: c, delay: 5ms}
  - {from: c, to: d}
  - {from: a, to: d, metric: 3}
";

/// Solves one flow on the diamond, with the links and nodes at these positions down.
fn on_diamond(flow: &str, links: &[usize], nodes: &[usize], model: Model) -> Solution {
    let network = network(&format!("{DIAMOND}flows: [{{{flow}}}]"));
    let mut scenario = Scenario::default();
    scenario.failed_links = links.iter().copied().map(LinkId::new).collect();
    scenario.failed_nodes = nodes.iter().copied().map(NodeId::new).collect();
    let solution = flowplan_engine::solve(&network, &scenario, &options(model)).unwrap();
    assert!(solution.converged);
    solution
}

/// The Mbit/s that each link is asked to carry in the direction it is written; `None` if down.
fn forward_demands(solution: &Solution) -> Vec<Option<f64>> {
    let forward = solution.interfaces.iter().step_by(2);
    forward
        .map(|result| Some(result.as_ref()?.demand_bps / 1e6))
        .collect()
}

#[test]
fn ecmp_splits_at_each_hop_and_not_by_path() {
    for model in BOTH_MODELS {
        let solution = on_diamond("from: a, to: d, rate: 8Mbps", &[], &[], model);
        assert_eq!(
            forward_demands(&solution),
            [4.0, 2.0, 2.0, 4.0, 4.0, 0.0].map(Some)
        );
        assert_close(
            solution.flows[0].delay_ms().unwrap(),
            4.0,
            1e-3,
            "half at 2 ms, half at 6",
        );
    }
}

#[test]
fn a_failure_moves_traffic_to_the_shortest_paths_that_remain() {
    let demands = |links, nodes| {
        forward_demands(&on_diamond(
            "from: a, to: d, rate: 8Mbps",
            links,
            nodes,
            Model::Refined,
        ))
    };
    let [none, half, all] = [0.0, 4.0, 8.0].map(Some);
    assert_eq!(demands(&[1], &[]), [half, None, half, half, half, none]);
    assert_eq!(demands(&[], &[1]), [None, None, None, all, all, none]);
    assert_eq!(demands(&[4], &[1]), [None, None, None, none, None, all]);
}

#[test]
fn a_pinned_path_holds_while_any_of_its_parallel_links_does_and_then_says_so() {
    let pinned = "from: a, to: d, rate: 8Mbps, path: [a, b, d]";
    let [none, half, all] = [0.0, 4.0, 8.0].map(Some);
    let cases: [(&[usize], _, _); 3] = [
        (&[], Reach::Routed, [all, half, half, none, none, none]),
        (&[1], Reach::Routed, [all, None, all, none, none, none]),
        (&[1, 2], Reach::FellBack, [none, None, None, all, all, none]),
    ];
    for (failed, reach, demands) in cases {
        let solution = on_diamond(pinned, failed, &[], Model::Refined);
        assert_eq!(solution.flows[0].reach(), reach);
        assert_eq!(forward_demands(&solution), demands);
        let names_it = solution.warnings.iter().any(|it| !it.flows.is_empty());
        assert_eq!(names_it, reach == Reach::FellBack);
    }
}

#[test]
fn a_flow_to_its_own_node_crosses_no_link_and_loses_nothing() {
    for model in BOTH_MODELS {
        let solution = on_diamond("from: a, to: a, rate: 8Mbps", &[], &[], model);
        let flow = solution.flows[0];
        assert_eq!(forward_demands(&solution), [Some(0.0); 6]);
        assert_eq!((flow.throughput_bps(), flow.loss()), (8e6, 0.0));
        assert_eq!((flow.delay_ms(), flow.bottleneck()), (Some(0.0), None));
    }
}

#[test]
fn an_unreachable_flow_is_reported_and_loads_nothing() {
    let cases: [(_, &[usize], &[usize], _); 3] = [
        ("island", &[], &[], Reach::CutOff),
        ("d", &[1, 2, 4, 5], &[], Reach::CutOff),
        ("d", &[], &[3], Reach::EndDown),
    ];
    for (to, links, nodes, reach) in cases {
        for traffic in ["rate: 8Mbps", "type: tcp"] {
            let flow = format!("from: a, to: {to}, {traffic}");
            let solution = on_diamond(&flow, links, nodes, Model::Refined);
            let flow = solution.flows[0];
            assert_eq!((flow.reach(), flow.reachable()), (reach, false));
            assert_eq!(
                (flow.throughput_bps(), flow.loss(), flow.delay_ms()),
                (0.0, 1.0, None)
            );
            assert!(
                solution
                    .interfaces
                    .iter()
                    .flatten()
                    .all(|up| up.carried_bps == 0.0)
            );
        }
    }
}

#[test]
fn a_grid_with_billions_of_equal_paths_solves() {
    let folder = tempfile::tempdir().unwrap();
    let network = flowplan_topology::load(grid(20).write(folder.path()).unwrap())
        .unwrap()
        .network;
    let routing = Routing::new(&network, &Scenario::default()).unwrap();
    let most = flow_ids(&network)
        .map(|id| routing.path_count(id))
        .fold(0.0, f64::max);
    // A path between opposite corners chooses which 19 of its 38 hops go down.
    assert_eq!(most, 35_345_263_800.0);
    let solution = solve(&network, Model::Refined);
    assert!(solution.converged);
    // A corner has two links of 10 Gbit/s, which its 300 connections all but fill.
    let from_first_corner: f64 = solution.flows[..3]
        .iter()
        .map(|flow| flow.throughput_bps())
        .sum();
    assert!(
        (15e9..=20e9).contains(&from_first_corner),
        "{from_first_corner}"
    );
}

#[test]
fn acks_return_along_a_pinned_path_and_otherwise_by_the_shortest() {
    let network = network(
        "defaults: {link: {capacity: 10Gbps}, flow: {type: tcp, max_window: 14600}}
links:
  - {from: a, to: b, delay: 10ms, reverse: {delay: 30ms, metric: 5}}
  - {from: b, to: c, delay: 5ms}
  - {from: c, to: a, delay: 5ms}
flows: [{from: a, to: b}, {from: a, to: b, path: [a, b]}]",
    );
    let solution = solve(&network, Model::Refined);
    for (flow, round_trip) in solution.flows.iter().zip([0.02, 0.04]) {
        assert_close(
            flow.throughput_bps(),
            10.0 * 1500.0 * 8.0 / round_trip,
            0.01,
            "ten packets a round trip",
        );
    }
}
