//! TI-LFA against the backup routes of FRRouting, which `tools/frr/ti_lfa.py` recorded.

use std::collections::BTreeSet;

use flowplan::network::InterfaceId;
use flowplan::{Network, Routing, Scenario};
use serde_json::Value;

use crate::support::network;

fn items(list: &Value) -> impl Iterator<Item = &Value> + Clone {
    list.as_array().unwrap().iter()
}

/// Its routers are named by their numbers, and each pair has a flow.
fn network_of(case: &Value) -> Network {
    let links = items(&case["links"]).map(|link| {
        format!(
            "{{from: {}, to: {}, metric: {}}}",
            link[0], link[1], link[2]
        )
    });
    let flows = (0..81).map(|pair| {
        format!(
            "{{from: {}, to: {}, rate: 1Mbps}}",
            1 + pair / 9,
            1 + pair % 9
        )
    });
    let [links, flows] = [Vec::from_iter(links), Vec::from_iter(flows)].map(|rows| rows.join(", "));
    let defaults = format!(
        "{{link: {{capacity: 1Gbps, ti_lfa: {}}}}}",
        case["protection"]
    );
    network(&format!(
        "defaults: {defaults}\nlinks: [{links}]\nflows: [{flows}]"
    ))
}

#[test]
fn repair_paths_have_the_next_hops_costs_and_segments_of_frrouting() {
    let recorded: Value = serde_json::from_str(include_str!("frr-ti-lfa.json")).unwrap();
    let mut compared = 0;
    for case in items(&recorded["cases"]) {
        let network = network_of(case);
        let number = |node: flowplan::network::NodeId| {
            network.nodes()[node.index()].name.parse::<u64>().unwrap()
        };
        let interface = |hop: &InterfaceId| &network.interfaces()[hop.index()];
        let intact = Routing::new(&network, &Scenario::default()).unwrap();
        for (id, flow) in network.flow_ids().zip(network.flows()) {
            let ends = [flow.from, flow.to].map(number);
            let backups = items(&case["backups"])
                .filter(|row| row["from"] == ends[0] && row["to"] == ends[1]);
            let first_hops: BTreeSet<_> = intact
                .paths(id, 99)
                .iter()
                .filter_map(|path| path.0.first().copied())
                .collect();
            let [primary] = Vec::from_iter(first_hops)[..] else {
                // Equal-cost next hops protect each other.
                assert_eq!(backups.count(), 0, "{ends:?}");
                continue;
            };
            let mut scenario = Scenario::default();
            (scenario.failed_links, scenario.fast_reroute) = (vec![primary.link()], true);
            let paths = intact.under(&scenario).unwrap().paths(id, 99);
            let routers = |path: &[InterfaceId]| {
                Vec::from_iter(path.iter().map(|hop| number(interface(hop).to)))
            };
            let cost = |path: &[InterfaceId]| {
                path.iter()
                    .map(|hop| u64::from(interface(hop).metric))
                    .sum::<u64>()
            };
            let ours: BTreeSet<_> = paths
                .iter()
                .map(|(path, _)| [routers(path)[0], cost(path)])
                .collect();
            let theirs = backups
                .clone()
                .map(|row| ["next_hop", "cost"].map(|key| row[key].as_u64().unwrap()));
            assert_eq!(ours, theirs.collect(), "{} {ends:?}", case["protection"]);
            for row in backups {
                let follows = |routers: Vec<u64>| {
                    row["next_hop"] == routers[0]
                        && items(&row["via"]).all(|node| routers.contains(&node.as_u64().unwrap()))
                };
                assert!(
                    paths.iter().map(|(path, _)| routers(path)).any(follows),
                    "{row}"
                );
            }
            compared += 1;
        }
    }
    assert_eq!(compared, 260);
}
