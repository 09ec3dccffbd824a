use flowplan_topology::{Bundle, TunnelKind};

use super::*;
use crate::{assert_says, interfaces};

#[test]
fn three_vendors_join_by_subnet() {
    let imported = import(&VENDORS.map(file));
    // The costs are 100 Gbps over 20 Gbps and over 1 Gbps; inherited, own and from a group; and
    // 10 Gbps over 1 Gbps. The third subnet is passive at one end.
    let expected = [
        "edge>core 20 Gbps 0 ms 5",
        "core>edge 20 Gbps 0 ms 40",
        "edge>peer 1 Gbps 0 ms 100",
        "peer>edge 1 Gbps 0 ms 10",
        "core>peer 100 Gbps 0 ms 7",
        "peer>core 100 Gbps 0 ms 9",
    ];
    assert_eq!(interfaces(&imported), expected);
    let network = &imported.network;
    let link = &network.links()[0];
    assert_eq!(link.bundle, Some(Bundle::new(2, 2)));
    assert_eq!(
        link.interface_names.clone().map(Option::unwrap),
        ["Port-channel1", "Bundle-Ether1"]
    );
    assert_eq!(network.srlgs()[0].name, "7");
    assert!(network.nodes().iter().all(|node| !node.overload));
    let tunnel = &network.tunnels()[0];
    let TunnelKind::Rsvp(lsp) = &tunnel.spec.kind else {
        panic!()
    };
    assert_eq!(
        (
            lsp.bandwidth.unwrap().0,
            lsp.setup_priority,
            lsp.hold_priority
        ),
        (50e6, 5, 4)
    );
    assert_says(
        account(&imported),
        "Not understood\n  in an interface:\n    ios.cfg:46\n",
    );
    assert_says(
        account(&imported),
        "WRED without thresholds, given its platform's usual ones:\n    ios.cfg:23\n",
    );
}

#[test]
fn a_terminal_log_and_a_typed_configuration_read_as_the_file_does() {
    let expected = import(&VENDORS.map(file)).network;
    let (name, ios) = file("ios.cfg");
    let more = format!(" --More-- {0}        {0}", "\u{8}".repeat(9));
    let logged = ios
        .replace("interface Port", &format!("{more}\u{1b}[Kinterface Port"))
        .replace('\n', "\r\n");
    let typed: String = ios
        .lines()
        .map(|line| format!("{}\n", line.trim()))
        .collect();
    let indented: String = ios.lines().map(|line| format!("\t{line}\n")).collect();
    for text in [format!("edge#show run\r\n{logged}edge#"), typed, indented] {
        let files = [(name.clone(), text), file("ios-xr.cfg"), file("junos.conf")];
        assert_eq!(import(&files).network, expected);
    }
}

fn junos_set(host: u8, more: &str) -> (String, String) {
    let text = format!(
        "set interfaces xe-0/0/0 unit 0 family inet address 10.0.9.{host}/24
set interfaces xe-0/0/0 unit 0 family iso
set interfaces lo0 unit 0 family iso address 49.0001.0000.0000.000{host}.00
set protocols isis interface all
{more}"
    );
    (format!("j{host}.set"), text)
}

#[test]
fn is_is_takes_its_defaults_levels_and_narrow_metrics() {
    let with = |more| import(&[file("frr.conf"), junos_set(2, more)]);
    assert_eq!(
        interfaces(&with("")),
        ["host>j2 10 Gbps 2.5 ms 300", "j2>host 10 Gbps 2.5 ms 10"]
    );
    let metric =
        "set protocols isis level 1 disable\nset protocols isis interface all level 2 metric 500";
    assert_eq!(metrics(&with(metric))[1], "j2>host 63");
    let wide = format!(
        "{metric}\nset protocols isis level 2 wide-metrics-only\nset protocols isis overload"
    );
    let wide = import(&[file("frr.conf"), junos_set(2, &wide)]);
    assert_eq!(metrics(&wide)[1], "j2>host 500");
    assert!(wide.network.nodes()[1].overload);
    assert!(with("deactivate protocols isis").network.links().is_empty());
    assert!(
        with("set interfaces xe-0/0/0 disable")
            .network
            .links()
            .is_empty()
    );
}

#[test]
fn a_lan_keeps_the_cost_between_each_pair() {
    let star = import(&[junos_set(1, ""), junos_set(2, ""), junos_set(3, "")]);
    let expected = [
        "j1>lan-1 9",
        "j2>lan-1 9",
        "j3>lan-1 9",
        "lan-1>j1 1",
        "lan-1>j2 1",
        "lan-1>j3 1",
    ];
    assert_eq!(metrics(&star), expected);
    let one = "set protocols isis interface all level 1 metric 1";
    let mesh = import(&[junos_set(1, one), junos_set(2, ""), junos_set(3, "")]);
    assert_eq!(metrics(&mesh)[..3], ["j1>j2 1", "j1>j3 1", "j2>j1 10"]);
    assert_says(&mesh.summary, "overstates their capacity");
}

#[test]
fn what_would_give_a_wrong_network_is_refused() {
    let refusal = |files: &[(String, String)]| try_import(files).unwrap_err();
    let again = ("copy.cfg".into(), file("ios.cfg").1);
    assert_says(
        refusal(&[file("ios.cfg"), again]),
        "configures the router `edge` too",
    );
    let nexus = "hostname n\nfeature ospf\ninterface Ethernet1/1\n  ip address 10.0.0.1/30\n";
    assert_says(refusal(&[("n".into(), nexus.into())]), "NX-OS");
    let cut = ("j".into(), "system {\n host-name a;\n".into());
    assert_says(refusal(&[cut]), "j:1: this block is never closed");
    let deep = ("j".into(), format!("system {{\n{}", "a {".repeat(100)));
    assert_says(refusal(&[deep]), "limit of 64 levels");
}

#[test]
fn frr_rounds_its_costs_and_lets_an_interface_opt_out_of_passive() {
    let router = |host: u8, more: &str| {
        let text = format!(
            "interface eth0\n ip address 10.0.0.{host}/24\n ip ospf area 0\n bandwidth 15000\n{more}"
        );
        (format!("r{host}"), text)
    };
    let passive = "router ospf\n passive-interface default\n";
    let active = format!(" no ip ospf passive\n{passive} max-metric router-lsa on-startup 60\n");
    let imported = import(&[router(1, &active), router(2, "")]);
    assert_eq!(metrics(&imported), ["r1>r2 7", "r2>r1 7"]);
    assert!(!imported.network.nodes()[0].overload);
    assert!(
        import(&[router(1, passive), router(2, "")])
            .network
            .links()
            .is_empty()
    );
}

#[test]
fn a_deactivated_metric_leaves_its_interface_and_the_lowest_path_option_wins() {
    let ospf = "protocols ospf area 0 interface xe-0/0/0.0";
    let off = format!("set {ospf} metric 77\ndeactivate {ospf} metric");
    let both = import(&[junos_set(1, &off), junos_set(2, &format!("set {ospf}"))]);
    assert_eq!(metrics(&both), ["j1>j2 1", "j2>j1 1"]);
    let fallback =
        "path-option 2 explicit name VIA-CORE\n tunnel mpls traffic-eng path-option 1 dynamic";
    let ios = file("ios.cfg")
        .1
        .replace("path-option 1 explicit name VIA-CORE", fallback);
    let dynamic = import(&[
        ("ios.cfg".into(), ios),
        file("ios-xr.cfg"),
        file("junos.conf"),
    ]);
    assert_eq!(dynamic.network.tunnels().len(), 1);
    assert!(!account(&dynamic).contains("explicit hops"));
    assert_says(account(&import(&VENDORS.map(file))), "explicit hops");
}

/// An IOS router with these statements on each of its ports, and OSPF's and IS-IS's processes.
fn ios(host: u8, ports: &[&str]) -> (String, String) {
    let mut text = format!("hostname r{host}\n");
    for (port, more) in ports.iter().enumerate() {
        text += &format!(
            "interface GigabitEthernet0/{port}\n ip address 10.0.{}.{host} 255.255.255.0\n {more}\n",
            9 + port
        );
    }
    (format!("r{host}"), text + "router ospf 1\nrouter isis\n")
}

#[test]
fn a_link_for_ipv6_alone_counts_only_where_nothing_routes_ipv4() {
    let both = |ports: &[&str]| import(&[ios(1, ports), ios(2, ports)]);
    let mixed = both(&["ip router isis\n ipv6 router isis", "ipv6 router isis"]);
    assert_eq!(mixed.network.links().len(), 1);
    assert_says(account(&mixed), "routes only IPv6:\n    r1:6\n");
    assert_eq!(both(&["ipv6 router isis"]).network.links().len(), 1);
    for (family, links) in [("ipv4", 1), ("ipv6", 0)] {
        let xr = format!(
            "interface TenGigE0/0/0/0\n ipv4 address 10.0.9.2/24\nrouter isis 1\n \
             interface TenGigE0/0/0/0\n  address-family {family} unicast\n"
        );
        let imported = import(&[ios(1, &["ip router isis"]), ("xr".into(), xr)]);
        assert_eq!(imported.network.links().len(), links);
    }
}

#[test]
fn a_point_to_point_end_and_a_broadcast_end_make_no_link() {
    for (direct, plain, set) in [
        (
            "ip ospf 1 area 0\n ip ospf network point-to-point",
            "set protocols ospf area 0 interface all",
            "interface-type p2p",
        ),
        (
            "ip router isis\n isis network point-to-point",
            "set protocols isis interface all",
            "point-to-point",
        ),
    ] {
        let with = |far: &str| import(&[ios(1, &[direct]), junos_set(2, far)]);
        assert_eq!(with(&format!("{plain} {set}")).network.links().len(), 1);
        let mismatched = with(plain);
        assert!(mismatched.network.links().is_empty());
        assert_says(
            account(&mismatched),
            "no routes and are left out:\n    r1:2\n",
        );
    }
}

#[test]
fn junos_without_a_load_balancing_policy_gets_a_remark() {
    let of = |more: &str| account(&import(&[junos_set(1, more)]));
    let policy = "set policy-options policy-statement LB then load-balance per-packet";
    assert_says(of(policy), "over equal-cost paths:\n    j1.set:4\n");
    let exported = format!("{policy}\nset routing-options forwarding-table export LB");
    assert!(!of(&exported).contains("one next hop"));
}
