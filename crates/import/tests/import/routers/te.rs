//! Reservable bandwidths, TE metrics and affinities.

use flowplan_import::Imported;
use flowplan_topology::{BitRate, Limit, MetricType};

use super::{account, import};

/// Each direction as `from>to reservable te_metric affinities`, with `off` where RSVP is.
fn settings(imported: &Imported) -> Vec<String> {
    let network = &imported.network;
    let mut all: Vec<_> = (network.interfaces().iter().enumerate())
        .map(|(at, it)| {
            let reservable = match it.te.reservable {
                _ if !it.te.rsvp => "off".into(),
                Limit::Share(share) => format!("{}%", 100.0 * share),
                rate => rate.on(BitRate(f64::MAX)).to_string(),
            };
            let [from, to] = [it.from, it.to].map(|node| crate::name(imported, node));
            let affinities = network.links()[at / 2].affinities.join("+");
            format!("{from}>{to} {reservable} {:?} {affinities}", it.te.metric)
                .trim()
                .into()
        })
        .collect();
    all.sort();
    all
}

const IOS: &str = "hostname a
interface Loopback0
 ip address 10.255.0.1 255.255.255.255
interface GigabitEthernet1
 ip address 10.0.1.1 255.255.255.252
 mpls traffic-eng tunnels
 mpls traffic-eng administrative-weight 70
 mpls traffic-eng attribute-flags 0x2
 ip rsvp bandwidth
interface GigabitEthernet2
 ip address 10.0.3.1 255.255.255.252
 mpls traffic-eng tunnels
interface Tunnel1
 tunnel mode mpls traffic-eng
 tunnel destination 10.255.0.2
 tunnel mpls traffic-eng autoroute announce
interface Tunnel2
 tunnel mode mpls traffic-eng
 tunnel destination 10.255.0.2
 tunnel mpls traffic-eng autoroute announce
 tunnel mpls traffic-eng affinity 0x2 mask 0x2
 tunnel mpls traffic-eng path-selection metric igp
";

const XR: &str = "hostname b
interface Loopback0
 ipv4 address 10.255.0.2 255.255.255.255
interface GigabitEthernet0/0/0/0
 ipv4 address 10.0.1.2 255.255.255.252
interface GigabitEthernet0/0/0/1
 ipv4 address 10.0.2.1 255.255.255.252
interface tunnel-te1
 destination 10.255.0.1
 autoroute announce
 affinity exclude gold
rsvp
 interface GigabitEthernet0/0/0/0
  bandwidth 400 Mbps
mpls traffic-eng
 affinity-map gold bit-position 1
 interface GigabitEthernet0/0/0/0
  attribute-names gold
  admin-weight 80
";

const JUNOS: &str = "set system host-name c
set interfaces ge-0/0/0 unit 0 family inet address 10.0.2.2/30
set interfaces ge-0/0/1 unit 0 family inet address 10.0.3.2/30
set protocols rsvp interface all
set protocols rsvp interface ge-0/0/1.0 subscription 150
set protocols mpls admin-groups leased 20
set protocols mpls interface ge-0/0/1.0 admin-group leased
set protocols mpls label-switched-path up to 10.255.0.1
set protocols mpls label-switched-path up admin-group include-any leased
set protocols mpls label-switched-path up auto-bandwidth adjust-interval 300
";

#[test]
fn configurations_give_what_links_offer_and_tunnels_ask() {
    let imported = import(&[("a", IOS), ("b", XR), ("c", JUNOS)]);
    assert_eq!(
        settings(&imported),
        [
            "a>b 75% Some(70) gold",
            "a>c 0% None leased",
            "b>a 400 Mbps Some(80) gold",
            "b>c off None",
            "c>a 1.5 Gbps None leased",
            "c>b 100% None",
        ]
    );
    let asked: Vec<_> = (imported.network.tunnels().iter())
        .map(|tunnel| {
            let asked = &tunnel.spec.affinities;
            [&asked.include_any, &asked.include_all, &asked.exclude].map(|it| it.join("+"))
        })
        .collect();
    // Cisco's default mask covers bits 0 to 15, so bit 20 is allowed.
    let expected = [
        ["", "", "gold"],
        ["", "gold", ""],
        ["", "", "gold"],
        ["leased", "", ""],
    ];
    assert_eq!(asked, expected);
    let tunnels = imported.network.tunnels();
    assert_eq!(tunnels[1].spec.metric_type, MetricType::Igp);
    assert_eq!(tunnels[3].spec.as_lsp().unwrap().bandwidth, None);
    assert!(account(&imported).contains("ends are in different affinities"));
    assert!(!account(&imported).contains("Not understood"));
}

#[test]
fn each_vendor_prints_them_in_its_is_is_database() {
    for lines in [
        "Affinity: 0x00000005\n    Physical BW: 1000000 kbits/sec\n    Reservable Global Pool BW: 600000 kbits/sec\n    Admin. Weight: 7\n    Ext Admin Group: Length: 32",
        "Administrative groups: 0x5 red blue\n    Maximum bandwidth: 1000Mbps\n    Maximum reservable bandwidth: 600Mbps\n    Traffic engineering metric: 7",
        "Admin Group: 0x5\n    Maximum Bandwidth: 1.25e+08 (Bytes/sec)\n    Maximum Reservable Bandwidth: 7.5e+07 (Bytes/sec)\n    Traffic Engineering Metric: 7",
    ] {
        let lsp = |own, other| {
            format!(
                "{own}.00-00 0x00000005 0x1234 900 0/0/0\n  Hostname: {own}\n  Metric: 10 IS-Extended {other}.00\n    {lines}\n"
            )
        };
        let imported = import(&[("log", lsp("a", "b") + &lsp("b", "a"))]);
        let each = ["a>b", "b>a"].map(|way| format!("{way} 600 Mbps Some(7) bit-0+bit-2"));
        assert_eq!(settings(&imported), each, "{lines}");
    }
}

#[test]
fn each_vendor_prints_them_in_its_ospf_database() {
    for lines in [
        "Link ID : PEER\n Admin Metric : 7\n Maximum reservable bandwidth : 0\n Affinity Bit : 0x4",
        "Link ID : Neighbor Router-id PEER\n TE Metric : 7\n Maximum reservable bandwidth global: 0 Bps\n Admin Group : 0x4",
        "Link-ID: PEER\n Traffic Engineering Metric: 7\n Maximum Reservable Bandwidth: 0 (Bytes/sec)\n Resource class/color: 0x4",
        "LinkID (2), length 4:\n PEER\n TEMetric (5), length 4:\n 7\n MaxRsvBW (7), length 4:\n 0bps\n Color (9), length 4:\n 4",
    ] {
        let lsas = |own: &str, other: &str| {
            format!(
                "LS age: 1\nLS Type: Router Links\nLink State ID: {own}\nAdvertising Router: {own}\n\
                 Link connected to: another Router (point-to-point)\n(Link ID) Neighboring Router ID: {other}\nTOS 0 Metrics: 10\n\
                 LS age: 1\nLS Type: Opaque Area Link\nLink State ID: 1.0.0.1\nAdvertising Router: {own}\n{}\n",
                lines.replace("PEER", other)
            )
        };
        let imported = import(&[(
            "log",
            lsas("1.1.1.1", "2.2.2.2") + &lsas("2.2.2.2", "1.1.1.1"),
        )]);
        assert_eq!(
            settings(&imported)[0],
            "1.1.1.1>2.2.2.2 0 bps Some(7) bit-2",
            "{lines}"
        );
    }
}
