use super::*;
use crate::{assert_says, interfaces};

#[test]
fn is_is_takes_the_newest_wide_two_way_adjacencies() {
    let imported = import(&[file("isis.txt")]);
    let expected = [
        "core>edge 10 Gbps 1.5 ms 100",
        "edge>core 10 Gbps 1.5 ms 30",
        "core>peer 1 Gbps 0 ms 20",
        "peer>core 1 Gbps 0 ms 25",
    ];
    assert_eq!(interfaces(&imported), expected);
    let network = &imported.network;
    assert_eq!(
        network
            .nodes()
            .iter()
            .map(|it| it.overload)
            .collect::<Vec<_>>(),
        [false, true, false]
    );
    assert_eq!(
        network
            .srlgs()
            .iter()
            .map(|it| &*it.name)
            .collect::<Vec<_>>(),
        ["11", "12"]
    );
    assert_says(
        account(&imported),
        "only one end reports:\n    isis.txt:21\n",
    );
}

#[test]
fn ospf_pairs_parallel_links_by_address_and_drops_what_has_aged_out() {
    let expected = [
        "1.1.1.1>2.2.2.2 1 Gbps 0 ms 10",
        "2.2.2.2>1.1.1.1 1 Gbps 0 ms 21",
        "1.1.1.1>2.2.2.2 10 Gbps 0 ms 20",
        "2.2.2.2>1.1.1.1 10 Gbps 0 ms 11",
    ];
    assert_eq!(interfaces(&import(&[file("ospf.txt")])), expected);
}

/// IOS's listing of links `(area, router, router, cost)`.
fn ios_ospf(links: &[(u8, u8, u8, u16)]) -> String {
    let mut text = String::new();
    for (area, router) in (0..3).flat_map(|area| (1..6).map(move |router| (area, router))) {
        let own = links
            .iter()
            .enumerate()
            .filter(|(_, it)| it.0 == area && [it.1, it.2].contains(&router));
        for (position, (subnet, link)) in own.enumerate() {
            if position == 0 {
                text += &format!(
                    "Router Link States (Area {area})\n LS age: 5\n LS Type: Router Links\n"
                );
                text += &format!(
                    " Link State ID: 9.9.9.{router}\n Advertising Router: 9.9.9.{router}\n"
                );
            }
            text += &format!(
                "  Link connected to: another Router (point-to-point)
   (Link ID) Neighboring Router ID: 9.9.9.{}
   (Link Data) Router Interface address: 10.0.{subnet}.{router}
    TOS 0 Metrics: {}\n",
                link.1 + link.2 - router,
                link.3
            );
        }
    }
    text
}

#[test]
fn routes_that_areas_would_change_are_counted() {
    // Router 3 is in area 1 alone, and must stay in it to reach router 2: 100 against 1 + 1.
    let ring = |cost| {
        import(&[(
            "db",
            ios_ospf(&[(0, 1, 2, 1), (1, 1, 3, 1), (1, 2, 3, cost)]),
        )])
    };
    assert_says(
        ring(100).summary,
        "longer or missing: 2 (9.9.9.2 to 9.9.9.3, 9.9.9.3 to 9.9.9.2)",
    );
    assert!(!ring(2).summary.to_string().contains("longer or missing"));
}

#[test]
fn system_ids_are_matched_with_host_names_by_their_subnets() {
    let lsp = |name: &str, links: &[(u8, u8)]| {
        let links = links.iter().map(|(id, subnet)| {
            format!("  Extended Reachability: 0000.0000.000{id}.00 (Metric: {subnet})\n  Extended IP Reachability: 10.0.{subnet}.0/24 (Metric: {subnet})\n")
        });
        format!(
            "{name}.00-00 99 0x00000003 0x1 900 0/0/0\n  Hostname: {name}\n{}",
            links.collect::<String>()
        )
    };
    let text = lsp("x", &[(7, 1)]) + &lsp("y", &[(9, 1), (8, 2)]) + &lsp("z", &[(7, 2)]);
    assert_eq!(
        metrics(&import(&[("db", text)])),
        ["x>y 1", "y>x 1", "y>z 2", "z>y 2"]
    );
}

#[test]
fn a_summary_is_refused_with_the_command_to_run() {
    let brief =
        "Router Link States (Area 0)\nLink ID ADV Router Age Seq#\n1.1.1.1 1.1.1.1 5 0x80000001\n";
    assert_says(
        try_import(&[("db", brief)]).unwrap_err(),
        "show ip ospf database router",
    );
}

#[test]
fn an_expired_lsp_is_left_out_with_its_routers_other_fragments() {
    let with = |head: &str| {
        let text = format!(
            "a.00-00 0x5 0x1 900 0/0/0\n  Metric: 1 IS-Extended b.00\n  Metric: 2 IS-Extended c.00
b.00-00 0x5 0x1 900 0/0/0\n  Metric: 1 IS-Extended a.00
c.00-00 {head}
c.00-01 0x5 0x1 900 0/0/0\n  Metric: 2 IS-Extended a.00\n"
        );
        import(&[("db", text)])
    };
    assert_eq!(with("0x5 0x1 900/1200 0/0/0").network.links().len(), 2);
    for head in [
        "0x5 0x1 0 (54) 0/0/0",
        "0x5 0x1 0/1200 0/0/0",
        "27 0x5 0x1 (54) 0/0/0",
        "Sequence: 0x5, Checksum: 0, Lifetime: 0 secs",
    ] {
        let imported = with(head);
        assert_eq!(metrics(&imported), ["a>b 1", "b>a 1"], "{head}");
        assert_says(account(&imported), "LSPs that have expired:\n    db:6\n");
    }
}
