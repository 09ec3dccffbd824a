//! What must hold of tunnels and fast reroute on any network.

use flowplan::network::{
    BitRate, Ends, LinkId, Lsp, NodeId, Protection, Segment, SegmentList, TunnelKind, TunnelSpec,
};
use flowplan::{Model, Network, Reach, Routing, Scenario, Solver};
use flowplan_testbed::random::RandomNetwork;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::random::NETWORKS;
use crate::support::{assert_close, difference, options, solve};

fn with_tunnels(network: &Network, tunnels: Vec<TunnelSpec>) -> Network {
    let mut builder = network.to_builder();
    for tunnel in tunnels {
        builder.add_tunnel(tunnel).unwrap();
    }
    builder.build().unwrap()
}

fn nodes(network: &Network) -> Vec<NodeId> {
    (0..network.nodes().len()).map(NodeId::new).collect()
}

fn with_random_tunnels(seed: usize, network: &Network) -> Network {
    let mut dice = ChaCha8Rng::seed_from_u64(seed as u64);
    let nodes = nodes(network);
    let tunnel = |_| {
        let ends: Vec<NodeId> = nodes.choose_multiple(&mut dice, 2).copied().collect();
        let mut lsp = Lsp::default();
        let capacity = network.interfaces().choose(&mut dice).unwrap().capacity.0;
        lsp.bandwidth = dice
            .random_bool(0.6)
            .then(|| BitRate(capacity * dice.random::<f64>()));
        lsp.count = dice.random_range(1..3);
        lsp.setup_priority = dice.random_range(0..8);
        lsp.hold_priority = dice.random_range(0..=lsp.setup_priority);
        lsp.protection = *[Protection::None, Protection::Link, Protection::Node]
            .choose(&mut dice)
            .unwrap();
        lsp.reoptimize = dice.random();
        let lists = (0..dice.random_range(0..3)).map(|_| {
            let mut list = SegmentList::new(vec![Segment::Node(*nodes.choose(&mut dice).unwrap())]);
            list.weight = dice.random_range(1.0..5.0);
            list
        });
        let kinds = [
            TunnelKind::Rsvp(lsp),
            TunnelKind::SegmentRouting(lists.collect()),
        ];
        let mut spec = TunnelSpec::new(
            Ends::Pair(ends[0], ends[1]),
            kinds.choose(&mut dice).unwrap().clone(),
        );
        spec.shortcut = dice.random();
        spec.classes.extend(
            dice.random_bool(0.3)
                .then(|| network.flows().choose(&mut dice).unwrap().class),
        );
        spec
    };
    with_tunnels(network, (0..4 * nodes.len()).map(tunnel).collect())
}

fn failing(network: &Network, pick: usize, fast_reroute: bool) -> Scenario {
    let mut scenario = Scenario::default();
    scenario
        .failed_links
        .push(LinkId::new(pick % network.links().len()));
    scenario.fast_reroute = fast_reroute;
    scenario
}

#[test]
fn policies_that_follow_the_igp_change_no_figure() {
    for (seed, network) in NETWORKS.iter().enumerate().take(25) {
        let lists = [1, 2].map(|_| SegmentList::new(Vec::new())).to_vec();
        let nodes = nodes(network);
        let pairs = nodes
            .iter()
            .flat_map(|&from| nodes.iter().map(move |&to| (from, to)));
        let policies = pairs
            .filter(|(from, to)| from != to)
            .map(|(from, to)| TunnelSpec::sr_policy(from, to, lists.clone()));
        let steered = with_tunnels(network, policies.collect());
        let [plain, steered] = [network, &steered].map(|network| solve(network, Model::Refined));
        for (one, other) in plain.flows.iter().zip(&steered.flows) {
            let (gap, figure) = difference(one, other);
            assert!(gap < 0.01, "seed {seed}: {figure}");
        }
    }
}

#[test]
fn traffic_is_conserved_and_reservations_fit() {
    for (seed, network) in NETWORKS.iter().enumerate().take(200) {
        let network = with_random_tunnels(seed, network);
        let mut node_down = failing(&network, seed, seed % 2 == 0);
        node_down
            .failed_nodes
            .push(NodeId::new(seed % network.nodes().len()));
        for scenario in [
            Scenario::default(),
            failing(&network, seed, false),
            failing(&network, seed, true),
            node_down,
        ] {
            let routing = Routing::new(&network, &scenario).unwrap();
            let what = format!("seed {seed}, {scenario:?}");
            for (id, flow) in network.flow_ids().zip(network.flows()) {
                let mut balance = vec![0.0; network.nodes().len()];
                balance[flow.from.index()] += 1.0;
                balance[flow.to.index()] -= 1.0;
                for (hop, share) in routing.hops(id) {
                    assert!(!scenario.failed_links.contains(&hop.link()), "{what}");
                    balance[network.interfaces()[hop.index()].from.index()] -= share;
                    balance[network.interfaces()[hop.index()].to.index()] += share;
                }
                match routing.reach(id) {
                    Reach::Routed | Reach::FellBack => {
                        assert!(balance.iter().all(|left| left.abs() < 1e-9), "{what}");
                    }
                    Reach::Unprotected => assert!(scenario.fast_reroute, "{what}"),
                    _ => assert!(routing.hops(id).is_empty(), "{what}"),
                }
            }
            if scenario.fast_reroute {
                continue;
            }
            let mut reserved = vec![0.0; network.interfaces().len()];
            for route in routing.tunnels(1) {
                for hop in route.paths.iter().flat_map(|(path, _)| path) {
                    reserved[hop.index()] += route.bandwidth_bps.unwrap_or_default();
                }
            }
            assert_eq!(routing.reservations(), reserved, "{what}");
            assert!(
                reserved
                    .iter()
                    .zip(network.interfaces())
                    .all(|(sum, one)| *sum <= one.capacity.0.round()),
                "{what}"
            );
        }
    }
}

#[test]
fn ti_lfa_protects_every_link_but_the_bridges() {
    for (seed, network) in NETWORKS.iter().enumerate().take(200) {
        for link in 0..network.links().len() {
            let [fast, converged] = [true, false]
                .map(|fast| Routing::new(network, &failing(network, link, fast)).unwrap());
            for flow in network
                .flow_ids()
                .filter(|&flow| network.flow_path(flow).is_none())
            {
                assert_eq!(
                    fast.reach(flow),
                    converged.reach(flow),
                    "seed {seed}, link {link}"
                );
                assert!(
                    fast.reach(flow) != Reach::CutOff
                        || !network.bridges().is_empty()
                        || network.components().len() > 1
                );
            }
        }
    }
}

#[test]
fn a_solver_routes_as_a_cold_solve_does() {
    for (seed, network) in NETWORKS.iter().enumerate().take(30) {
        let network = with_random_tunnels(seed, network);
        let mut scenario = failing(&network, seed, seed % 2 == 0);
        scenario.growth = 1.3;
        let model = [Model::Refined, Model::Classic][seed / 2 % 2];
        let solution = Solver::new(&network, &options(model))
            .solve(&scenario)
            .unwrap();
        let demands = Routing::new(&network, &scenario).unwrap().demands();
        for (result, demand) in solution.interfaces.iter().zip(demands) {
            let found = result.as_ref().map_or(0.0, |result| result.demand_bps);
            assert_close(found, demand, 1e-9, &format!("seed {seed}"));
        }
        assert!(solution.flows.iter().all(|flow| (0.0..=1.0).contains(&flow.loss()) && flow.throughput_bps().is_finite()), "seed {seed}");
    }
}

#[test]
fn the_order_of_links_and_flows_moves_no_lsp_of_a_mesh() {
    let reservations = |random: &RandomNetwork| {
        let network = crate::support::network(&random.to_string());
        let mut mesh = TunnelSpec::new(
            Ends::Mesh(nodes(&network)),
            TunnelKind::Rsvp(Lsp::default()),
        );
        mesh.shortcut = true;
        let network = with_tunnels(&network, vec![mesh]);
        let routing = Routing::new(&network, &Scenario::default()).unwrap();
        let name = |node: NodeId| network.nodes()[node.index()].name.clone();
        let reserved = network.interfaces().iter().zip(routing.reservations());
        let mut rows: Vec<_> = reserved
            .map(|(one, sum)| (name(one.from), name(one.to), sum as u64))
            .collect();
        rows.sort();
        rows
    };
    for seed in 0..200 {
        let reordered = RandomNetwork::new(seed).reordered();
        assert_eq!(
            reservations(&RandomNetwork::new(seed)),
            reservations(&reordered),
            "seed {seed}"
        );
    }
}
