//! `solve`, and the commands that feed it.

use std::io::Read;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::Sandbox;

/// `bulk` offers twice what `east` can send, and `side` has a way round through `c`.
const TRIANGLE: &str = "
sla:
  default: {loss: 1%}
links:
  - {name: east, from: a, to: b, capacity: 100Mbps, delay: 2ms}
  - {name: south, from: a, to: c, capacity: 1Gbps, delay: 1ms, srlgs: [duct]}
  - {name: west, from: c, to: b, capacity: 1Gbps, delay: 1ms}
flows:
  - {name: side, from: a, to: c, rate: 10Mbps, path: [a, c]}
  - {name: bulk, from: a, to: b, rate: 200Mbps}
";

fn triangle() -> Sandbox {
    Sandbox::with("net.yaml", TRIANGLE)
}

#[track_caller]
fn assert_near(value: &Value, expected: f64) {
    let value = value.as_f64().unwrap();
    assert!(
        (value / expected - 1.0).abs() < 0.01,
        "{value} is not {expected}"
    );
}

#[test]
fn json_names_the_loss_the_missed_term_and_the_bottleneck() {
    let result = triangle().json("solve net.yaml");
    assert_eq!(
        (&result["schema"], &result["converged"]),
        (&json!(1), &json!(true))
    );
    let bulk = &result["flows"][1];
    assert_near(&bulk["loss"], 0.5);
    assert_near(&bulk["throughput_bps"], 100e6);
    assert_eq!(bulk["sla_missed"], json!(["loss"]));
    assert_eq!(bulk["bottleneck_link"], "east");
    assert_eq!(bulk["bottleneck_queue"], "default");
    let east = &result["links"][0];
    assert_near(&east["demand_bps"], 200e6);
    assert_near(&east["queues"][0]["loss"], 0.5);
}

#[test]
fn the_table_opens_on_the_answer_and_puts_the_worst_first() {
    let run = triangle().run("solve net.yaml --top 1").exits(0);
    let run = run
        .prints("SLA missed by 1 of 2 flows")
        .prints("loss 50.0% > 1.00%");
    let run = run.prints("Bottleneck: a -> b (link east), offered 200% of its 100 Mbps");
    let flows = run.stdout.split("Worst flows (1 of 2)").nth(1).unwrap();
    assert!(flows.contains("bulk") && !flows.contains("side"), "{flows}");
}

#[test]
fn a_class_with_overloaded_transfers_shows_no_worst_rate() {
    let network = "
links: [{from: a, to: b, capacity: 100Mbps}]
flows:
  - {from: a, to: b, type: transfers, rate: 200Mbps, peak_rate: 7Mbps}
  - {from: b, to: a, type: transfers, rate: 1Mbps, peak_rate: 7Mbps}";
    let run = Sandbox::with("net.yaml", network)
        .run("solve net.yaml")
        .exits(0);
    let (classes, flows) = run.stdout.split_once("Worst flows").unwrap();
    assert!(
        flows.contains("7.00 Mbps")
            && classes.contains("overloaded")
            && !classes.contains("7.00 Mbps"),
        "{}",
        run.stdout
    );
}

#[test]
fn csv_holds_what_json_does() {
    let sandbox = triangle();
    let result = sandbox.json("solve net.yaml");
    for table in ["flows", "links"] {
        let csv = sandbox.run(&format!("solve net.yaml --format csv --rows {table}"));
        let mut lines = csv.stdout.lines().map(|line| line.split(','));
        let (header, rows) = (lines.next().unwrap(), result[table].as_array().unwrap());
        assert_eq!(lines.clone().count(), rows.len());
        for (cells, row) in lines.zip(rows) {
            for (column, cell) in header.clone().zip(cells) {
                match row.get(column).unwrap() {
                    Value::Null => assert_eq!(cell, ""),
                    Value::String(text) => assert_eq!(cell, text),
                    Value::Array(list) => assert_eq!(cell.is_empty(), list.is_empty()),
                    other => assert_eq!(&cell.parse::<Value>().unwrap(), other),
                }
            }
        }
    }
}

#[test]
fn failures_reroute_and_say_so() {
    let sandbox = triangle();
    let result = sandbox.json("solve net.yaml --fail-srlg duct");
    assert_eq!(result["failed_links"], json!(["south"]));
    assert_eq!(result["flows"][0]["route"], "fell-back");
    assert_eq!(result["links"].as_array().unwrap().len(), 4);

    let side = &sandbox.json("solve net.yaml --fail-node c")["flows"][0];
    assert_eq!(
        (&side["reachable"], &side["route"]),
        (&json!(false), &json!("end-down"))
    );
    assert_eq!(
        (&side["loss"], &side["delay_ms"]),
        (&json!(1.0), &Value::Null)
    );
}

#[test]
fn check_sla_sets_the_exit_status() {
    let sandbox = triangle();
    sandbox
        .run("solve net.yaml --check-sla")
        .exits(1)
        .complains("SLA missed by 1 of 2 flows");
    sandbox
        .run("solve net.yaml --check-sla --growth 0.25")
        .exits(0);
}

#[test]
fn a_misspelt_name_gets_a_suggestion() {
    let sandbox = triangle();
    sandbox
        .run("solve net.yaml --fail-link est")
        .exits(2)
        .complains("`east`");
    sandbox
        .run("solve net.yaml --qos fifi")
        .exits(2)
        .complains("`fifo`");
    sandbox
        .run("routes net.yaml --flow bulkk")
        .exits(2)
        .complains("`bulk`");
    sandbox
        .run("solve net.yaml --growth -1")
        .exits(2)
        .complains("positive");
}

#[test]
fn a_failed_run_leaves_the_old_output_and_the_input_whole() {
    let sandbox = triangle();
    sandbox.run("solve net.yaml --out result.json").exits(0);
    let old = sandbox.read("result.json");
    assert!(
        old.starts_with("{\"schema\":1"),
        "the extension picks the format"
    );
    sandbox.write("bad.yaml", "links: [{from: a}]");
    sandbox
        .run("solve bad.yaml --out result.json")
        .exits(2)
        .complains("bad.yaml:1");
    assert_eq!(sandbox.read("result.json"), old);
    sandbox
        .run("solve net.yaml --out ./net.yaml")
        .exits(2)
        .complains("an input");
    assert_eq!(sandbox.read("net.yaml"), TRIANGLE);
    sandbox
        .run("solve net.yaml --out no/such.csv")
        .exits(2)
        .complains("no/such.csv");
}

#[test]
fn out_cannot_be_a_flow_file_of_the_network() {
    let sandbox = Sandbox::with("net.yaml", format!("{TRIANGLE}flow_files: [flows.txt]"));
    let flows = "from,to,rate\nb,c,1kbps\n";
    sandbox.write("flows.txt", flows);
    for command in ["solve", "routes", "sweep", "size", "compare --qos fifo"] {
        let run = sandbox.run(&format!("{command} net.yaml --out flows.txt"));
        run.exits(2).complains("an input");
    }
    assert_eq!(sandbox.read("flows.txt"), flows);
}

#[cfg(unix)]
#[test]
fn the_network_can_come_from_stdin() {
    let sandbox = triangle();
    let file = std::fs::File::open(sandbox.path("net.yaml")).unwrap();
    let output = sandbox.command("check -").stdin(file).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("3 links, 2 flows"));
}

#[cfg(unix)]
#[test]
fn out_can_be_a_device() {
    let sandbox = triangle();
    sandbox
        .run("solve net.yaml --out /dev/stdout")
        .exits(0)
        .prints("bulk");
    sandbox
        .run("solve net.yaml --out /dev/fd/2")
        .exits(0)
        .complains("bulk");
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_verdict() {
    let sandbox = triangle();
    sandbox.write(
        "many.csv",
        format!("from,to,rate\n{}", "b,c,1kbps\n".repeat(3000)),
    );
    let mut command = sandbox.command("solve net.yaml --flows many.csv -f json --check-sla -q");
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 10])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(
        output.stderr,
        b"error: --check-sla: SLA missed by 1 of 3,002 flows\n"
    );
}

#[test]
fn a_name_is_no_formula_in_csv() {
    let sandbox = Sandbox::with("net.yaml", TRIANGLE.replace("bulk", "'=1+1'"));
    sandbox
        .run("solve net.yaml -f csv")
        .exits(0)
        .prints("\n\"'=1+1\",a,b,");
    assert_eq!(sandbox.json("solve net.yaml")["flows"][1]["name"], "=1+1");
}

#[test]
fn routes_shows_the_split() {
    let equal = TRIANGLE.replace("delay: 2ms", "delay: 2ms, metric: 2");
    let sandbox = Sandbox::with("net.yaml", equal);
    let bulk = &sandbox.json("routes net.yaml --to b")["flows"][0];
    let paths = bulk["paths"].as_array().unwrap();
    assert_eq!(paths.len(), 2);
    assert!(paths.iter().all(|path| path["share"] == 0.5));
    assert!(
        paths
            .iter()
            .any(|path| path["nodes"] == json!(["a", "c", "b"]))
    );
    sandbox
        .run("routes net.yaml --max-paths 1")
        .exits(0)
        .prints("1 more");
    let cut = sandbox.run("routes net.yaml --fail-node c --flow side -f csv");
    cut.exits(0).prints("side,a,c,default,udp,end-down");
}

#[test]
fn the_examples_are_valid_and_give_the_same_bytes_on_any_threads() {
    let sandbox = Sandbox::empty();
    for name in ["tutorial", "backbone"] {
        sandbox
            .run(&format!("example {name} --out net.yaml"))
            .exits(0);
        assert_eq!(
            sandbox
                .run("check net.yaml")
                .exits(0)
                .prints("is valid")
                .stderr,
            ""
        );
        for format in ["json", "html"] {
            let on =
                |threads| sandbox.run(&format!("solve net.yaml -f {format} --threads {threads}"));
            assert!(on(1).exits(0).stdout == on(3).stdout, "{name} as {format}");
        }
    }
}

#[test]
fn the_schema_is_json() {
    let schema: Value = Sandbox::empty()
        .run("schema")
        .exits(0)
        .stdout
        .parse()
        .unwrap();
    assert!(schema["properties"]["links"].is_object());
}
