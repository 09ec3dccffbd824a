//! Solving an edited network from a warm start, and failures as views of the graph.

use flowplan::network::{BitRate, FlowId, InterfaceId, LinkId, Stream, Traffic, petgraph};
use flowplan::{Options, Scenario, Solver};

use crate::support::{assert_close, network};

const PAIR: &str = "
links:
  - {from: a, to: b, capacity: 1Gbps}
  - {from: a, to: b, capacity: 1Gbps}
flows: [{from: a, to: b, rate: 1.25Gbps}]";

#[test]
fn an_owning_solver_follows_its_edits() {
    let solver: Solver<'static> = Solver::owning(network(PAIR), &Options::default());
    assert!(solver.intact().flows[0].loss() < 1e-9);

    let one_link = solver.network().with_metrics(&[(InterfaceId::new(0), 2)]);
    let solver = solver.edited(one_link.unwrap());
    assert_close(
        solver.intact().flows[0].loss(),
        0.2,
        1e-3,
        "a quarter too much",
    );

    let doubled = [(FlowId::new(0), Traffic::Udp(Stream::new(BitRate(2e9))))];
    let solver = solver.edited(solver.network().with_traffic(&doubled).unwrap());
    assert_close(solver.intact().flows[0].loss(), 0.5, 1e-3, "twice too much");

    let smaller = network(
        "links: [{from: a, to: b, capacity: 1Gbps}]\nflows: [{from: a, to: b, rate: 4Gbps}]",
    );
    assert_close(
        solver.edited(smaller).intact().flows[0].loss(),
        0.75,
        1e-3,
        "other queues",
    );
}

#[test]
fn a_scenario_is_a_view_of_the_graph() {
    let network = network(PAIR);
    let [a, b] = ["a", "b"].map(|name| network.find_node(name).unwrap().into());
    let mut scenario = Scenario::default();
    for (link, is_joined) in [(0, true), (1, false)] {
        scenario.failed_links.push(LinkId::new(link));
        let view = scenario.graph(&network).unwrap();
        assert_eq!(
            petgraph::algo::has_path_connecting(&view, a, b, None),
            is_joined
        );
    }
}
