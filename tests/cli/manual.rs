//! The manual and `--help` say what the binary does.

use serde_json::Value;

use crate::support::Sandbox;

/// It misses an SLA that an upgrade mends, and one that none can.
const NETWORK: &str = "
qos: {other: {queues: [{name: all}]}}
links:
  - {from: a, to: b, capacity: 100Mbps, delay: 2ms}
  - {from: a, to: b, capacity: 100Mbps, delay: 2ms}
tunnels: [{from: b, to: a}]
flows:
  - {from: a, to: b, rate: 150Mbps, sla: {loss: 1%}}
  - {from: b, to: a, rate: 1Mbps, sla: {delay: 1ms}}
";

fn assert_documented(value: &Value) {
    const MANUAL: &str = include_str!("../../docs/output.md");
    for (key, member) in value.as_object().into_iter().flatten() {
        assert!(
            MANUAL.contains(&format!("`{key}`")),
            "docs/output.md lacks `{key}`"
        );
        assert_documented(member);
    }
    value
        .as_array()
        .into_iter()
        .flatten()
        .for_each(assert_documented);
}

#[test]
fn the_manual_names_every_field() {
    let sandbox = Sandbox::with("net.yaml", NETWORK);
    for command in [
        "solve",
        "routes",
        "solve --fail-link a-b --fast-reroute",
        "optimize --change metrics --objective utilization --steps 8",
        "sweep --headroom",
        "compare --qos other --failures links",
        "size --failures links",
    ] {
        assert_documented(&sandbox.json(&format!("{command} net.yaml")));
    }
}

#[test]
fn the_examples_in_the_help_run() {
    let sandbox = Sandbox::empty();
    sandbox.run("example --out backbone.yaml").exits(0);
    for command in ["solve", "routes"] {
        let help = sandbox.run(&format!("{command} --help")).stdout;
        let examples = help
            .lines()
            .filter_map(|line| line.strip_prefix("  flowplan "));
        assert_ne!(examples.clone().count(), 0);
        for example in examples {
            let run = sandbox.run(example);
            assert!(
                matches!(run.status, Some(0 | 1)),
                "{example}: {}",
                run.stderr
            );
        }
    }
}
