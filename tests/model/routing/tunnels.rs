//! Tunnels and fast reroute on networks small enough to work out by hand.

use flowplan::network::InterfaceId;
use flowplan::{Model, Network, Options, Reach, Routing, Scenario, Solver, TunnelStatus};

use crate::support::{assert_close, network, solve};

/// Three ways from a to z: over n at cost 2, over s at cost 4, and over x and y at cost 9.
const WAYS: &str = "
defaults: {link: {capacity: 1Gbps}}
links:
  - {from: a, to: n, delay: 9ms, affinities: [sea], srlgs: [duct]}
  - {from: n, to: z, delay: 9ms}
  - {from: a, to: s, metric: 2, delay: 5ms, te_metric: 9, affinities: [land, gold], srlgs: [duct]}
  - {from: s, to: z, metric: 2, delay: 5ms, affinities: [land, gold]}
  - {from: a, to: x, metric: 3, delay: 1ms, affinities: [land]}
  - {from: x, to: y, metric: 3, delay: 1ms, affinities: [land]}
  - {from: y, to: z, metric: 3, delay: 1ms, affinities: [land]}
  - {from: in, to: a}
  - {from: z, to: out}
";

struct Routed {
    network: Network,
    scenario: Scenario,
    routing: Routing,
}

/// `failures` names links and routers, and may hold `fast` for fast reroute and `x2` for growth.
fn routed(topology: &str, tunnels: &str, flows: &str, failures: &str) -> Routed {
    let network = network(&format!("{topology}tunnels: [{tunnels}]\nflows: [{flows}]"));
    let mut scenario = Scenario::default();
    for word in failures.split_whitespace() {
        match (word, network.find_link(word)) {
            ("fast", _) => scenario.fast_reroute = true,
            ("x2", _) => scenario.growth = 2.0,
            (_, Some(link)) => scenario.failed_links.push(link),
            _ => scenario.failed_nodes.push(network.find_node(word).unwrap()),
        }
    }
    let routing = Routing::new(&network, &scenario).unwrap();
    Routed {
        network,
        scenario,
        routing,
    }
}

impl Routed {
    fn describe(&self, paths: &[(Vec<InterfaceId>, f64)]) -> String {
        let name = |hop: &InterfaceId| {
            &*self.network.nodes()[self.network.interfaces()[hop.index()].to.index()].name
        };
        let describe = |(path, share): &(Vec<InterfaceId>, f64)| {
            let nodes = path.iter().map(name).collect::<Vec<_>>().join(" ");
            if *share == 1.0 {
                nodes
            } else {
                format!("{nodes} {:.0}%", 100.0 * share)
            }
        };
        let mut paths: Vec<String> = paths.iter().map(describe).collect();
        paths.sort();
        paths.join(", ")
    }

    /// The routers after the head end of each tunnel, or why it has none.
    fn tunnels(&self) -> Vec<String> {
        let routes = self.routing.tunnels(9).into_iter();
        routes
            .map(|route| {
                if route.paths.is_empty() {
                    route.status.name().into()
                } else {
                    self.describe(&route.paths)
                }
            })
            .collect()
    }

    fn flows(&self) -> Vec<String> {
        let describe = |flow| match self.routing.reach(flow) {
            reach if reach.is_reachable() => self.describe(&self.routing.paths(flow, 9)),
            reach => format!("{reach:?}"),
        };
        self.network.flow_ids().map(describe).collect()
    }

    fn warnings(&self) -> Vec<(&'static str, Vec<usize>)> {
        let solution = flowplan::solve(&self.network, &self.scenario, &Options::default()).unwrap();
        let warnings = solution.warnings.into_iter();
        warnings
            .map(|warning| {
                (
                    warning.code,
                    warning.flows.iter().map(|flow| flow.index()).collect(),
                )
            })
            .collect()
    }
}

/// LSPs from a to z with these fields.
fn lsps(fields: &[&str]) -> String {
    let rows: Vec<String> = fields
        .iter()
        .map(|fields| format!("{{from: a, to: z, {fields}}}"))
        .collect();
    rows.join(", ")
}

const A_TO_Z: &str = "{from: a, to: z, rate: 600Mbps}";

#[test]
fn an_lsp_takes_the_shortest_path_with_room_and_one_without_is_reported() {
    let case = routed(WAYS, &lsps(&["bandwidth: 600Mbps, count: 4"]), A_TO_Z, "");
    assert_eq!(case.tunnels(), ["n z", "x y z", "s z", "no-bandwidth"]);
    assert_eq!(case.flows(), ["n z 33%, s z 33%, x y z 33%"]);
    assert_eq!(case.routing.reservations()[..2], [6e8, 0.0]);
    assert_close(case.routing.tunnels(1)[0].demand_bps, 2e8, 1e-12, "a third");
    assert_eq!(case.warnings(), [("tunnel-no-bandwidth", vec![0])]);
}

#[test]
fn constraints_choose_the_path() {
    for (fields, path) in [
        ("exclude: [sea]", "x y z"),
        ("exclude: [sea], metric_type: igp", "s z"),
        ("metric_type: delay", "x y z"),
        ("include_all: [land, gold]", "s z"),
        ("include_any: [sea, gold]", "s z"),
        ("include_any: [sea]", "no-path"),
        ("path: [a, s, z]", "s z"),
        ("via: [y]", "x y z"),
        ("via: [in]", "no-path"),
    ] {
        assert_eq!(
            routed(WAYS, &lsps(&[fields]), "", "").tunnels(),
            [path],
            "{fields}"
        );
    }
    for refusal in ["rsvp: false", "reservable: 59%"] {
        let topology = WAYS.replace("affinities: [sea]", refusal);
        assert_eq!(
            routed(&topology, &lsps(&["bandwidth: auto"]), A_TO_Z, "").tunnels(),
            ["x y z"]
        );
    }
}

#[test]
fn a_strong_setup_priority_preempts_only_a_weak_hold() {
    let pair = |hold| {
        lsps(&[
            &format!("bandwidth: 600Mbps, hold_priority: {hold}"),
            "bandwidth: 600Mbps, setup_priority: 3",
        ])
    };
    assert_eq!(routed(WAYS, &pair(4), "", "").tunnels(), ["x y z", "n z"]);
    assert_eq!(routed(WAYS, &pair(3), "", "").tunnels(), ["n z", "x y z"]);
}

#[test]
fn auto_bandwidth_follows_growth_and_the_lsps_that_are_up() {
    let bandwidths = |case: Routed| -> Vec<_> {
        case.routing
            .tunnels(1)
            .iter()
            .map(|route| (route.status, route.bandwidth_bps.unwrap()))
            .collect()
    };
    let two = lsps(&["path: [a, n, z]", "path: [a, s, z]"]);
    let (up, down) = (TunnelStatus::Up, TunnelStatus::NoPath);
    assert_eq!(
        bandwidths(routed(WAYS, &two, A_TO_Z, "")),
        [(up, 3e8), (up, 3e8)]
    );
    assert_eq!(
        bandwidths(routed(WAYS, &two, A_TO_Z, "x2")),
        [(up, 6e8), (up, 6e8)]
    );
    assert_eq!(
        bandwidths(routed(WAYS, &two, A_TO_Z, "s")),
        [(up, 6e8), (down, 3e8)]
    );
    // 1.2 Gbit/s fits nowhere, so the LSP keeps what it has.
    assert_eq!(
        bandwidths(routed(WAYS, &two, A_TO_Z, "s x2")),
        [(up, 6e8), (down, 6e8)]
    );
}

#[test]
fn only_broken_lsps_move_unless_they_reoptimize() {
    let pair = |more| lsps(&[&format!("bandwidth: 600Mbps, count: 2, reoptimize: {more}")]);
    assert_eq!(
        routed(WAYS, &pair(false), "", "n-z").tunnels(),
        ["s z", "x y z"]
    );
    assert_eq!(
        routed(WAYS, &pair(true), "", "n-z").tunnels(),
        ["x y z", "s z"]
    );
    assert_eq!(
        routed(WAYS, &pair(false), "", "z").tunnels(),
        ["end-down", "end-down"]
    );
}

#[test]
fn a_shortcut_takes_transit_traffic_and_a_plain_lsp_does_not() {
    let flows = "{from: in, to: out, rate: 1Mbps}, {from: a, to: n, rate: 1Mbps}, {from: a, to: z, rate: 1Mbps, path: [a, n, z]}";
    let case = |fields| routed(WAYS, &lsps(&[fields]), flows, "").flows();
    assert_eq!(case("via: [s]"), ["a n z out", "n", "n z"]);
    assert_eq!(case("via: [s], shortcut: true"), ["a s z out", "n", "n z"]);
}

#[test]
fn a_shortcut_shares_with_an_equal_path_that_avoids_its_tail() {
    let topology = format!("{WAYS}  - {{from: a, to: out, metric: 3}}\n");
    let case = |fields| {
        routed(
            &topology,
            &lsps(&[fields]),
            "{from: a, to: out, rate: 1Mbps}",
            "",
        )
        .flows()
    };
    assert_eq!(case("via: [s], shortcut: true"), ["out 50%, s z out 50%"]);
    assert_eq!(case("via: [s], shortcut: true, metric: 1"), ["s z out"]);
    assert_eq!(case("via: [s], shortcut: true, metric: 3"), ["out"]);
}

#[test]
fn only_an_advertised_metric_moves_the_routers_before_a_shortcut() {
    let topology = format!("{WAYS}  - {{from: in, to: z, metric: 3}}\n");
    let case = |more| {
        let lsp = lsps(&[&format!(
            "shortcut: true, metric: 1, advertise_metric: {more}"
        )]);
        routed(&topology, &lsp, "{from: in, to: z, rate: 1Mbps}", "").flows()
    };
    assert_eq!([case(false), case(true)], [["a n z 50%, z 50%"], ["a n z"]]);
}

#[test]
fn segment_lists_share_by_weight_and_fall_back_to_the_igp() {
    let policy =
        lsps(&["segment_lists: [{segments: [s], weight: 3}, {segments: [x, {link: x-y}]}]"]);
    let case = |failures| routed(WAYS, &policy, A_TO_Z, failures);
    assert_eq!(case("").flows(), ["s z 75%, x y z 25%"]);
    assert_eq!(case("x-y").flows(), ["s z"]);
    assert_eq!(case("x-y a-s").flows(), ["n z s z"]);
    assert_eq!(case("x-y s").flows(), ["n z"]);
    assert_eq!(case("x-y s").warnings(), [("tunnel-no-path", vec![0])]);
    for model in [Model::Refined, Model::Classic] {
        let light = routed(
            WAYS,
            &policy,
            "{from: a, to: z, rate: 1Mbps, packet_size: 100}",
            "",
        );
        let delay = solve(&light.network, model).flows[0].delay_ms().unwrap();
        assert_close(delay, 0.75 * 10.0 + 0.25 * 3.0, 1e-3, "the weighted mean");
    }
}

#[test]
fn a_node_segment_keeps_its_ecmp() {
    let topology = WAYS.replace("metric: 2", "metric: 1");
    let case = routed(&topology, "{from: in, to: y, segments: [z]}", "", "");
    assert_eq!(case.tunnels(), ["a n z y 50%, a s z y 50%"]);
}

#[test]
fn a_class_is_steered_alone_though_it_shares_its_queue() {
    let tunnels =
        "{mesh: all, type: sr, classes: [voice], metric_type: delay}, {from: a, to: z, via: [s]}";
    let case = routed(
        WAYS,
        tunnels,
        &format!("{A_TO_Z}, {{from: a, to: z, class: voice, codec: g711}}"),
        "",
    );
    assert_eq!(case.flows(), ["s z", "x y z"]);
    assert_eq!(
        case.routing.tunnels(1).last().unwrap().bandwidth_bps,
        Some(6e8)
    );
}

#[test]
fn ti_lfa_repairs_from_the_router_next_to_the_failure() {
    let flows = "{from: a, to: z, rate: 1Mbps}, {from: a, to: out, rate: 1Mbps}";
    let case = |ti_lfa, failures| {
        routed(
            &WAYS.replace("1Gbps", &format!("1Gbps, ti_lfa: {ti_lfa}")),
            "",
            flows,
            failures,
        )
    };
    assert_eq!(case("link", "n-z").flows()[0], "s z");
    assert_eq!(case("link", "n-z fast").flows()[0], "n a s z");
    assert_eq!(case("link", "z-out fast").flows(), ["n z", "CutOff"]);
    assert_eq!(
        case("none", "n-z fast").warnings(),
        [("unprotected", vec![0, 1])]
    );
    assert_eq!(case("link", "a-n a-s fast").flows()[0], "Unprotected");
    assert_eq!(case("srlg", "a-n a-s fast").flows()[0], "x y z");
}

#[test]
fn link_protection_does_not_survive_the_neighbour() {
    let topology = format!("{WAYS}  - {{from: a, to: n, metric: 2}}\n");
    let igp = |ti_lfa| {
        routed(
            &topology.replace("1Gbps", &format!("1Gbps, ti_lfa: {ti_lfa}")),
            "",
            A_TO_Z,
            "n fast",
        )
        .flows()
    };
    assert_eq!([igp("link"), igp("node")], [["Unprotected"], ["s z"]]);

    let three = lsps(&["protection: none", "protection: link", "protection: node"]);
    let three = three.replace("}", ", bandwidth: 0}");
    assert_eq!(
        routed(&topology, &three, "", "a-n fast").tunnels(),
        ["unprotected", "n z", "x y z"]
    );
    let case = routed(&topology, &three, A_TO_Z, "n fast");
    assert_eq!(case.tunnels(), ["unprotected", "unprotected", "x y z"]);
    assert_eq!(case.routing.tunnels(1)[2].status, TunnelStatus::Repaired);
    // The head end is next to the failure, and so moves the traffic to the LSP that it still has.
    assert_eq!(case.flows(), ["x y z"]);
}

#[test]
fn a_connection_whose_acks_are_unprotected_is_too() {
    let case = routed(
        WAYS,
        "{from: z, to: a, via: [s]}",
        "{from: a, to: z, type: tcp}",
        "s-z fast",
    );
    let solution = Solver::new(&case.network, &Options::default())
        .solve(&case.scenario)
        .unwrap();
    assert_eq!(solution.flows[0].reach(), Reach::Unprotected);
    assert_eq!(solution.flows[0].throughput_bps(), 0.0);
}

#[test]
fn an_overloaded_router_carries_no_transit() {
    let topology = format!("nodes: [a, {{name: n, overload: true}}, s, x, y, z, in, out]{WAYS}");
    let flows = "{from: a, to: z, rate: 1Mbps}, {from: in, to: n, rate: 1Mbps}, {from: n, to: out, rate: 1Mbps}";
    assert_eq!(
        routed(&topology, "", flows, "").flows(),
        ["s z", "a n", "z out"]
    );
    assert_eq!(
        routed(&topology, &lsps(&["bandwidth: 0"]), flows, "").tunnels(),
        ["x y z"]
    );
    let case = routed(&topology, "", flows, "s-z x-y");
    let solution = Solver::new(&case.network, &Options::default())
        .solve(&case.scenario)
        .unwrap();
    assert_eq!(solution.flows[0].reach(), Reach::CutOff);
}
