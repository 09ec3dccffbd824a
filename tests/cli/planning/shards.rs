//! `sweep --shard` and `merge`.

use serde_json::{Value, json};

use super::{RING, assert_near, named, ring, row, rows};
use crate::support::Sandbox;

const SWEEP: &str = "sweep ring.yaml --failures links";

/// Writes `1.json`, `2.json` and so on.
fn write_shards(sandbox: &Sandbox, sweep: &str, count: usize) {
    for shard in 1..=count {
        let options = format!("--shard {shard}/{count} --out {shard}.json --threads {shard}");
        sandbox.run(&format!("{sweep} {options}")).exits(0);
    }
}

/// The shard with one value changed, and the checksum that `docs/output.md` describes.
fn edited(sandbox: &Sandbox, shard: &str, pointer: &str, value: Value) -> String {
    let mut shard: Value = serde_json::from_str(&sandbox.read(shard)).unwrap();
    *shard.pointer_mut(pointer).unwrap() = value;
    shard.as_object_mut().unwrap().remove("checksum");
    let text = shard.to_string();
    let content = &text[..text.len() - 1];
    let checksum = twox_hash::XxHash64::oneshot(0, content.as_bytes());
    format!("{content},\"checksum\":\"{checksum:016x}\"}}")
}

#[test]
fn shards_merge_to_the_bytes_of_the_whole_sweep_in_any_order() {
    let sandbox = ring();
    sandbox.write("more.csv", "from,to,rate\nd,spur,1.234567Mbps\n");
    let sweep = "sweep ring.yaml --flows more.csv --growth 1,1.3 --headroom";
    write_shards(&sandbox, sweep, 3);
    let outputs = [
        ("--format json", "1.json 2.json 3.json"),
        ("--format json --threads 1", "3.json 2.json 1.json"),
        ("--format table --all", "1.json 3.json 2.json"),
        ("--format csv", "2.json 1.json 3.json"),
        ("--format csv --rows queues", "2.json 3.json 1.json"),
        ("--format html", "3.json 1.json 2.json"),
    ];
    let wholes = outputs.map(|(output, _)| sandbox.run(&format!("{sweep} {output} --check-sla")));
    std::fs::remove_file(sandbox.path("ring.yaml")).unwrap();
    for ((output, shards), whole) in outputs.into_iter().zip(wholes) {
        let merged = sandbox.run(&format!("merge {shards} {output} --check-sla"));
        assert!(merged.exits(1).stdout == whole.exits(1).stdout, "{output}");
    }
}

#[test]
fn there_may_be_more_shards_than_scenarios() {
    let (sandbox, sweep) = (ring(), "sweep ring.yaml --failures srlgs --qos fifo");
    write_shards(&sandbox, sweep, 4);
    let merged = sandbox.json("merge 4.json 2.json 3.json 1.json");
    assert_eq!(merged, sandbox.json(sweep));
}

#[test]
fn missing_and_repeated_shards_are_named() {
    let sandbox = ring();
    write_shards(&sandbox, SWEEP, 3);
    sandbox.write("copy.json", sandbox.read("2.json"));
    for (shards, complaint) in [
        ("1.json 3.json", "shard 2/3 is missing"),
        ("2.json", "shards 1/3, 3/3 are missing"),
        ("1.json 2.json gone.json", "cannot read gone.json"),
        (
            "1.json 2.json 3.json 1.json",
            "1.json: shard 1/3 is repeated",
        ),
        (
            "1.json 2.json copy.json",
            "copy.json: shard 2/3 is repeated",
        ),
    ] {
        let run = sandbox.run(&format!("merge {shards} --out result.json"));
        run.exits(2).complains(complaint);
        assert!(!sandbox.path("result.json").exists());
    }
}

#[test]
fn a_bad_shard_is_refused_by_name_whether_first_or_last() {
    let sandbox = ring();
    write_shards(&sandbox, SWEEP, 2);
    sandbox.write("grown.yaml", RING.replace("60Mbps", "61Mbps"));
    let good = sandbox.read("2.json");
    let output = |command: &str| sandbox.run(command).exits(0).stdout;
    let with = |options: &str| output(&format!("{SWEEP} --shard 2/2 {options}"));
    let edit = |pointer, value| edited(&sandbox, "2.json", pointer, value);
    let bad_shards = [
        (String::new(), "truncated"),
        (good[..good.len() / 2].to_owned(), "truncated"),
        (good[..good.len() - 2].to_owned(), "truncated"),
        (edit("/results/outcomes", json!([])), "truncated"),
        (edit("/results/outcomes/0/scenario", json!(0)), "damaged"),
        (edit("/results/outcomes/0/busiest", json!(12)), "damaged"),
        (edit("/results/histories", json!([])), "damaged"),
        (edit("/results/flows/mos/values", json!([])), "damaged"),
        (edit("/results/links/demand_bps/0/1", json!(7)), "damaged"),
        (edit("/results", json!(null)), "damaged"),
        (edit("/version", json!(3)), "format version 3"),
        (RING.to_owned(), "not a shard"),
        (output(&format!("{SWEEP} --format json")), "not a shard"),
        (output(&format!("{SWEEP} --shard 2/3")), "number of shards"),
        (output("sweep ring.yaml --shard 2/2"), "other failures"),
        (
            output("sweep grown.yaml --failures links --shard 2/2"),
            "another network",
        ),
        (with("--qos fifo"), "QoS policy"),
        (with("--depth 2"), "another depth"),
        (with("--growth 1.1"), "other growth"),
        (with("--headroom"), "headroom"),
        (with("--model classic"), "another model"),
        (with("--transfer-model llq"), "another transfer model"),
        (with("--tolerance 0.01"), "another tolerance"),
        (with("--max-iterations 50"), "another iteration limit"),
    ];
    for (content, complaint) in bad_shards {
        sandbox.write("bad.json", content);
        for shards in ["1.json bad.json", "bad.json 1.json"] {
            let run = sandbox.run(&format!("merge {shards}")).exits(2);
            assert_eq!(run.complains("bad.json").complains(complaint).stdout, "");
        }
    }
}

#[test]
fn a_shard_with_any_digit_changed_is_refused() {
    let sandbox = ring();
    write_shards(&sandbox, SWEEP, 1);
    let good = sandbox.read("1.json").into_bytes();
    let digits = Vec::from_iter((0..good.len()).filter(|&at| good[at].is_ascii_digit()));
    for &at in digits
        .iter()
        .step_by(digits.len() / 40)
        .chain(digits.last())
    {
        let mut bad = good.clone();
        bad[at] = if bad[at] == b'1' { b'2' } else { b'1' };
        sandbox.write("bad.json", bad);
        sandbox.run("merge bad.json").exits(2).complains("damaged");
    }
}

#[test]
fn shards_of_earlier_traffic_are_refused_by_their_fingerprint() {
    let (sandbox, sweep) = (ring(), "sweep ring.yaml --flows more.csv");
    let merge = || {
        let fingerprint = sandbox
            .run(&format!("{sweep} --fingerprint"))
            .exits(0)
            .stdout;
        sandbox.run(&format!("merge 1.json --fingerprint {fingerprint}"))
    };
    sandbox.write("more.csv", "from,to,rate\na,b,1Mbps\n");
    write_shards(&sandbox, sweep, 1);
    merge().exits(0);
    sandbox.write("more.csv", "from,to,rate\na,b,5Gbps\n");
    merge().exits(2).complains("another fingerprint");
}

#[test]
fn a_scenario_that_did_not_converge_is_flagged_beside_the_rest() {
    let sandbox = ring();
    write_shards(&sandbox, SWEEP, 2);
    let flagged = edited(
        &sandbox,
        "2.json",
        "/results/outcomes/0/converged",
        json!(false),
    );
    sandbox.write("2.json", flagged);

    let run = sandbox.run("merge 1.json 2.json --check-sla").exits(3);
    let run = run.prints("NOT CONVERGED in 1 of 7 scenarios");
    run.complains("approximate: link ab");
    let run = sandbox.run("merge 1.json 2.json --format json").exits(3);
    let merged: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(merged["converged"], false);
    assert_ne!(merged["sla_verdict"], "met");
    for scenario in rows(&merged["scenarios"]) {
        assert_eq!(scenario["converged"], scenario["name"] != "link ab");
    }
}

/// These files were written by version 0.1.0, and are never to be written again.
#[test]
fn files_of_format_version_1_still_open() {
    let sandbox = Sandbox::with("old.yaml", include_str!("data/version-1/network.yaml"));
    sandbox.write("1.json", include_str!("data/version-1/shard-1.json"));
    sandbox.write("2.json", include_str!("data/version-1/shard-2.json"));
    sandbox.write("saved", include_str!("data/version-1/shard-2.checkpoint"));

    let merged = sandbox.json("merge 2.json 1.json");
    assert_eq!(rows(&merged["scenarios"]).len(), 1 + 2 + 3 + 1);
    assert_eq!(
        named(&merged["scenarios"], "srlg duct")["unreachable_flows"],
        3
    );
    let west = row(&merged["links"], &[("name", "west"), ("from", "a")]);
    assert_near(&west["demand_bps"], 125e6, 1.0);
    assert_eq!(west["scenario"], "link east");
    let data = named(&merged["flows"], "data");
    assert_near(&data["connected_loss"], 0.2, 1e-3);
    assert_eq!(data["sla_missed"], json!(["reachable", "loss"]));
    assert_eq!(data["loss_scenario"], "srlg duct");
    assert_eq!(data["end_down_scenarios"], 2);
    assert_eq!(named(&merged["flows"], "pbx")["blocking"], 1.0);
    assert_near(
        &merged["headroom"]["intact"]["growth"],
        200.0 / 125.0 / 0.9,
        3e-3,
    );

    let resume = "sweep old.yaml --headroom --shard 2/2 --checkpoint saved --out new.json";
    let run = sandbox.run(resume).exits(0);
    run.complains("3 of 3 already solved");
    assert_eq!(sandbox.json("merge 1.json new.json"), merged);
}
