//! What `sweep` reports, and what it refuses.

use super::{PAIR, named, number, ring, rows};
use crate::support::Sandbox;

#[test]
fn the_worst_scenarios_come_first() {
    let swept = ring().json("sweep ring.yaml");
    let severity = |scenario| {
        let scenario: &serde_json::Value = scenario;
        ["unreachable_flows", "sla_violations", "max_load"].map(|field| number(&scenario[field]))
    };
    let severities: Vec<_> = rows(&swept["scenarios"]).iter().map(severity).collect();
    assert!(severities.is_sorted_by(|one, next| one >= next));
    assert_eq!(swept["scenarios"][0]["name"], "link tail");
}

#[test]
fn a_flow_whose_own_end_is_down_fails_no_check() {
    let file = PAIR.replace("80Mbps", "80Mbps, sla: {loss: 1%}");
    let sandbox = Sandbox::with("pair.yaml", file);
    let swept = sandbox.json("sweep pair.yaml --check-sla");
    let flow = named(&swept["flows"], "data");
    assert_eq!(flow["end_down_scenarios"], 2);
    assert_eq!(flow["reachable"], true);
    assert!(number(&flow["loss"]) < 1e-6);

    let run = sandbox.run("sweep pair.yaml --failures links --depth 2 --check-sla");
    let run = run
        .exits(1)
        .complains("SLA missed by 1 of 1 flow, in 1 of 4 scenarios");
    run.prints("Cut off: 1 flow")
        .prints("link east + link west");
    sandbox.run("sweep pair.yaml --depth 2").exits(0);
}

#[test]
fn a_failure_is_not_blamed_for_what_it_does_not_touch() {
    let apart = "
  - {name: apart, from: x, to: y, capacity: 10Mbps, delay: 5ms}
flows:
  - {name: lone, from: x, to: y, type: tcp, count: 3}";
    let file = super::RING.replace("\nflows:", apart);
    let sandbox = Sandbox::with("net.yaml", file.replace("spur]", "spur, x, y]"));
    let swept = sandbox.json("sweep net.yaml --failures links");
    let link = named(&swept["links"], "apart");
    for cause in ["scenario", "max_loss_scenario", "max_wait_scenario"] {
        assert_eq!(link[cause], "intact", "{cause}");
    }
    assert_eq!(named(&swept["flows"], "lone")["jitter_scenario"], "intact");
}

#[test]
fn each_csv_has_a_row_for_each_of_its_things() {
    let sandbox = ring();
    let tables = [
        ("flows", 7),
        ("links", 12),
        ("queues", 36),
        ("scenarios", 2 * 2),
        ("headroom", 2),
    ];
    for (table, count) in tables {
        let study = "--failures srlgs --growth 1,2 --headroom";
        let run = sandbox.run(&format!("sweep ring.yaml {study} -f csv --rows {table}"));
        assert_eq!(run.exits(0).stdout.lines().count(), 1 + count, "{table}");
    }
}

#[test]
fn a_warning_names_its_scenario_and_its_flow() {
    let run = ring().run("sweep ring.yaml --failures links").exits(0);
    let warning = run.stderr.lines().find(|line| line.contains("pinned path"));
    let warning = warning.unwrap();
    assert!(
        warning.starts_with("warning: in scenario link bc, "),
        "{warning}"
    );
    assert!(warning.ends_with("(flow pinned); likewise in 1 other scenario"));
}

#[test]
fn too_many_scenarios_are_refused_before_any_is_solved() {
    let link = "  - {from: a, to: b, capacity: 1G}\n";
    let file = format!(
        "links:\n{}flows: [{{from: a, to: b, rate: 1M}}]",
        link.repeat(3200)
    );
    let sandbox = Sandbox::with("many.yaml", file);
    sandbox.write("pair.yaml", PAIR);
    for command in ["sweep", "size", "compare pair.yaml"] {
        let run = sandbox.run(&format!("{command} many.yaml --failures links --depth 2"));
        // 1 + 3200 + 3200 * 3199 / 2
        let run = run.exits(2).complains("5121601 scenarios");
        run.complains("the limit is 5000000");
    }
}

#[test]
fn options_that_make_no_sense_are_refused() {
    let sandbox = ring();
    for (options, complaint) in [
        ("--depth 3", "--depth"),
        ("--growth 1,0", "positive factor"),
        ("--growth 1,1e12", "between 1e-9 and 1e9"),
        ("--failures cables", "links"),
        ("--failures none --depth 2", "there are none"),
        ("--shard 0/4", "I from 1 to N"),
        ("--shard 1/4 --format csv", "always JSON"),
        ("--format csv --rows headroom", "needs --headroom"),
        ("--checkpoint x.json --out x.json", "different places"),
        ("--checkpoint nowhere/x", "cannot write nowhere/x"),
    ] {
        let run = sandbox.run(&format!("sweep ring.yaml {options}"));
        assert_eq!(run.exits(2).complains(complaint).stdout, "");
    }
}
