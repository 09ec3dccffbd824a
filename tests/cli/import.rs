//! `flowplan import`.

use crate::support::Sandbox;

/// A ring without capacities.
fn ring(nodes: usize) -> Sandbox {
    let rows = (0..nodes).map(|node| format!("r{node},r{}\n", (node + 1) % nodes));
    Sandbox::with("ring.csv", format!("from,to\n{}", rows.collect::<String>()))
}

#[test]
fn a_missing_capacity_names_the_flag_and_leaves_the_old_file() {
    let sandbox = ring(3);
    sandbox.write("ring.yaml", "old");
    sandbox
        .run("import ring.csv --out ring.yaml")
        .exits(2)
        .complains("ring.csv:2:")
        .complains("--default-capacity");
    assert_eq!(sandbox.read("ring.yaml"), "old");
}

#[test]
fn few_flows_stay_in_the_network_file() {
    let sandbox = ring(3);
    sandbox.write("traffic.csv", "from,to,rate\nr0,r2,250\n");
    sandbox
        .run("import ring.csv --default-capacity 1G --demands traffic.csv --demand-unit Mbps -o ring.yaml")
        .exits(0)
        .complains("links without a capacity, given 1 Gbps: 3")
        .complains("Wrote ring.yaml: 3 nodes, 3 links, 1 flow");
    assert!(sandbox.read("ring.yaml").contains("rate: 250Mbps"));
    sandbox.run("check ring.yaml").exits(0);
}

#[test]
fn many_flows_go_to_a_csv_beside_it() {
    let sandbox = ring(30);
    std::fs::create_dir(sandbox.path("out")).unwrap();
    let import = "import ring.csv --default-capacity 10G --gravity 5G";
    sandbox
        .run(&format!("{import} --out out/ring.yaml"))
        .exits(0);
    assert_eq!(
        sandbox.read("out/ring.flows.csv").lines().count(),
        1 + 30 * 29
    );
    sandbox
        .run("check out/ring.yaml")
        .exits(0)
        .prints("870 flows");

    sandbox.write("piped.yaml", sandbox.run(import).exits(0).stdout);
    sandbox.run("check piped.yaml").exits(0).prints("870 flows");
}

#[test]
fn it_never_overwrites_its_input() {
    let sandbox = ring(30);
    sandbox.write("ring.flows.csv", sandbox.read("ring.csv"));
    let import = "import ring.flows.csv --default-capacity 10G --gravity 5G --out";
    let run = sandbox.run(&format!("{import} ring.flows.csv"));
    run.exits(2).complains("it is an input");
    let run = sandbox.run(&format!("{import} ring.yaml"));
    run.exits(0).complains("in ring.yaml.flows.csv");
    assert_eq!(sandbox.read("ring.flows.csv"), sandbox.read("ring.csv"));
}

#[test]
fn a_rate_without_its_unit_is_refused() {
    let sandbox = ring(3);
    sandbox
        .run("import ring.csv --default-capacity 10")
        .exits(2)
        .complains("10Gbps");
    sandbox
        .run("import ring.csv --rate-unit ms")
        .exits(2)
        .complains("such as bps");
}

#[test]
fn import_and_check_give_totals_to_hold_against_what_is_known() {
    let sandbox = Sandbox::with("links.csv", "from,to,capacity\na,b,1G\nb,c,2G\n");
    sandbox.write("flows.csv", "src,dst,Mbps\na,c,600\nb,c,900\n");
    let lines = [
        "`src` as from, `dst` as to, `Mbps` as rate in Mbps",
        "capacity: 6 Gbps in both directions together, on links of 1 Gbps to 2 Gbps",
        "demand: 1.5 Gbps",
        "greatest load: 75.0% from b to c, 1.5 Gbps on 2 Gbps",
    ];
    sandbox.run("import links.csv -o net.yaml").exits(0);
    for line in lines {
        sandbox
            .run("import links.csv --demands flows.csv")
            .complains(line);
        sandbox.run("check net.yaml --flows flows.csv").prints(line);
    }
}

/// The Mbit/s that each class gets of those that it offers, on 1 Gbit/s under a router's policy.
fn throughputs<const N: usize>(config: &str, policy: &str, offers: [(&str, u32); N]) -> [f64; N] {
    let sandbox = Sandbox::with("router.cfg", config);
    sandbox.run("import router.cfg --out router.yaml").exits(0);
    let flows =
        offers.map(|(class, rate)| format!("{{from: a, to: b, class: {class}, rate: {rate}M}}"));
    let links = "links: [{from: a, to: b, capacity: 1G}]";
    sandbox.write(
        "net.yaml",
        format!("{links}\nflows: [{}]", flows.join(", ")),
    );
    let solved = sandbox.json(&format!(
        "solve net.yaml --policies router.yaml --qos {policy}"
    ));
    std::array::from_fn(|flow| {
        (solved["flows"][flow]["throughput_bps"].as_f64().unwrap() / 1e6).round()
    })
}

/// IOS 15.0 was measured at 20%, 30% and 50%; IOS-XE shares the unallocated half equally.
#[test]
fn ios_and_ios_xe_share_the_excess_differently() {
    let policy =
        "policy-map P\n class A\n  bandwidth percent 20\n class B\n  bandwidth percent 30\n";
    let on = |version, rest| {
        let offers = [("A", 900), ("B", 900), ("default", rest)];
        throughputs(&format!("version {version}\n{policy}"), "P", offers)
    };
    assert_eq!(on("15.0", 900), [200.0, 300.0, 500.0]);
    assert_eq!(on("15.0", 0), [400.0, 600.0, 0.0]);
    assert_eq!(on("17.3", 900), [367.0, 467.0, 167.0]);
    assert_eq!(on("17.3", 0), [450.0, 550.0, 0.0]);
}

/// Juniper's worked example.
#[test]
fn junos_gives_the_excess_to_the_highest_priority() {
    let config = include_str!("../../crates/import/tests/data/routers/junos.conf");
    let offers = [("ef", 600), ("af11", 500), ("default", 500), ("cs6", 500)];
    assert_eq!(
        throughputs(config, "worked", offers),
        [567.0, 283.0, 100.0, 50.0]
    );
}
