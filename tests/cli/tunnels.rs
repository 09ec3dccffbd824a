//! Tunnels, fast reroute and `optimize` on the command line.

use serde_json::{Value, json};

use crate::support::Sandbox;

/// Two LSPs that each fill a way from a to b, and a third that finds no room.
const TRIANGLE: &str = "
defaults: {link: {capacity: 1Gbps, delay: 1ms}}
links: [{from: a, to: b}, {from: a, to: c}, {from: c, to: b}]
tunnels: [{name: t, from: a, to: b, bandwidth: 700Mbps, count: 3}]
flows: [{from: a, to: b, rate: 600Mbps}]
";

fn column<'a>(rows: &'a Value, key: &str) -> Vec<&'a Value> {
    rows.as_array()
        .unwrap()
        .iter()
        .map(|row| &row[key])
        .collect()
}

#[test]
fn solve_and_routes_show_each_tunnel() {
    let sandbox = Sandbox::with("net.yaml", TRIANGLE);
    for command in ["solve", "routes"] {
        let result = sandbox.json(&format!("{command} net.yaml"));
        assert_eq!(
            column(&result["tunnels"], "status"),
            ["up", "up", "no-bandwidth"]
        );
        assert_eq!(column(&result["tunnels"], "reserved_bps"), [7e8, 7e8, 0.0]);
        assert_eq!(column(&result["tunnels"], "demand_bps"), [3e8, 3e8, 0.0]);
        assert_eq!(
            result["tunnels"][1]["paths"][0]["nodes"],
            json!(["a", "c", "b"])
        );
        assert_eq!(column(&result["reservations"], "reserved_bps"), [7e8; 3]);
        sandbox
            .run(&format!("{command} net.yaml"))
            .exits(0)
            .prints("no-bandwidth");
        let csv = sandbox
            .run(&format!("{command} net.yaml -f csv --rows tunnels"))
            .exits(0);
        assert_eq!(csv.prints("a;c;b").stdout.lines().count(), 4);
    }
    sandbox
        .run("solve net.yaml")
        .complains("the tunnel t#3 finds no path with enough bandwidth");
}

#[test]
fn fast_reroute_stands_beside_convergence() {
    let sandbox = Sandbox::with("net.yaml", TRIANGLE);
    let solved = sandbox.json("solve net.yaml --fail-link c-b --fast-reroute");
    assert_eq!(solved["flows"][0]["route"], "unprotected");
    assert_eq!(solved["tunnels"][1]["status"], "unprotected");
    assert_eq!(solved["after_convergence"]["max_load"], 0.6);
    assert_eq!(solved["after_convergence"]["unreachable_flows"], 0);

    let command = "sweep net.yaml --failures links --growth 1,1.1 --fast-reroute";
    let swept = sandbox.json(command);
    let scenarios = swept["scenarios"].as_array().unwrap();
    let exposed = scenarios
        .iter()
        .filter(|scenario| scenario["unprotected_flows"] == 1);
    let mut exposed: Vec<_> = exposed
        .map(|scenario| scenario["name"].as_str().unwrap())
        .collect();
    exposed.sort_unstable();
    assert_eq!(
        exposed,
        [
            "link c-b during fast reroute",
            "link c-b during fast reroute at growth 1.1"
        ]
    );
    assert_eq!(scenarios.len(), 14);
    sandbox
        .run(command)
        .prints("Unprotected: 2 of 6 failures: link c-b (1 flow)");

    for shard in 1..=2 {
        sandbox
            .run(&format!("{command} --shard {shard}/2 --out {shard}.json"))
            .exits(0);
    }
    assert_eq!(sandbox.json("merge 1.json 2.json"), swept);
    sandbox
        .run("sweep net.yaml --failures links --growth 1,1.1 --shard 2/2 --out 2.json")
        .exits(0);
    sandbox
        .run("merge 1.json 2.json")
        .exits(2)
        .complains("fast reroute");
    sandbox
        .run("solve net.yaml --fast-reroute")
        .exits(2)
        .complains("follows a failure");
}

#[test]
fn size_follows_the_lsps_that_an_upgrade_draws() {
    // The LSP fits only on the long way, until a-b is upgraded for the other flow.
    let network = "
links: [{from: a, to: b, capacity: 1Gbps}, {from: a, to: c, capacity: 10Gbps}, {from: c, to: b, capacity: 10Gbps}]
tunnels: [{from: a, to: b, classes: [bulk]}]
flows: [{from: a, to: b, class: bulk, rate: 1.5Gbps}, {from: a, to: b, rate: 1.2Gbps}]";
    let sized = Sandbox::with("net.yaml", network).json("size net.yaml --speeds 1G,2G,4G,10G");
    assert_eq!(column(&sized["upgrades"], "capacity_bps"), [4e9]);
    assert_eq!(
        [&sized["overloads"], &sized["proven_cheapest"]],
        [&json!([]), &json!(false)]
    );
}

/// Metrics can only halve the load, though a third is possible, so a search never ends by itself.
const UNEVEN: &str = "
links: [{from: a, to: b, capacity: 1Gbps}, {from: a, to: c, capacity: 1.5Gbps}, {from: c, to: b, capacity: 1.5Gbps}]
flows: [{from: a, to: b, rate: 1.2Gbps}]";

#[test]
fn optimize_writes_the_network_that_it_reports() {
    let sandbox = Sandbox::with("net.yaml", UNEVEN);
    let command = "optimize net.yaml --change metrics --steps 300 --seed 5";
    let result = sandbox.json(&format!("{command} --out one.yaml --threads 1"));
    assert_eq!(
        [&result["before"]["max_load"], &result["after"]["max_load"]],
        [1.2, 0.6]
    );
    assert!((result["lower_bound"].as_f64().unwrap() - 0.48).abs() < 1e-6);
    assert_eq!(column(&result["changes"], "setting"), ["metric"]);
    assert_eq!(
        sandbox.json("sweep one.yaml --failures none")["scenarios"][0]["max_load"],
        0.6
    );
    assert_eq!(
        sandbox.json(&format!("{command} --out three.yaml --threads 3")),
        result
    );
    assert_eq!(sandbox.read("one.yaml"), sandbox.read("three.yaml"));
    sandbox.run(&format!("{command} --out net.yaml")).exits(2);
    sandbox
        .run(&format!("{command} --time-limit 20"))
        .exits(2)
        .complains("needs a unit");
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_best_result() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let sandbox = Sandbox::with("net.yaml", UNEVEN);
    let arguments = "optimize net.yaml --change metrics --time-limit 1min --out tuned.yaml --report report.json -v";
    let mut child = sandbox
        .command(arguments)
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap())
        .lines()
        .map(Result::unwrap);
    assert!(lines.any(|line| line.contains("after 384 steps")));
    let kill = Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status();
    assert!(kill.unwrap().success());
    lines.for_each(drop);
    assert!(child.wait().unwrap().success());
    let report: Value = serde_json::from_str(&sandbox.read("report.json")).unwrap();
    // A shell that starts the tests in the background has them ignore the signal.
    let is_ignored = std::fs::read_to_string("/proc/self/status").is_ok_and(|status| {
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        mask.is_some_and(|mask| u64::from_str_radix(mask.trim(), 16).unwrap() & 2 != 0)
    });
    assert_eq!(
        report["stopped"],
        if is_ignored {
            "time-limit"
        } else {
            "interrupted"
        }
    );
    assert_eq!(
        sandbox.json("solve tuned.yaml")["links"][0]["demand_bps"],
        6e8
    );
}
