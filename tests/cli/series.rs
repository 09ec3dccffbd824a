//! Time series, bundles' members, and the way from routers' files to a sweep.

use serde_json::Value;

use crate::support::Sandbox;

/// a to b goes direct, or else round by c.
const TRIANGLE: &str = "
links:
  - {from: a, to: b, capacity: 400Mbps, members: 4, from_interface: ae0}
  - {from: a, to: c, capacity: 1Gbps}
  - {from: c, to: b, capacity: 200Mbps, members: 2, min_members: 2}
";
/// The total peaks at 10:30, and the load on c-b under a failure at 11:00.
const SERIES: &str = "time,from,to,Mbps
10:00,a,b,100\n10:00,c,b,20\n10:00,b,a,10
10:30,a,b,120\n10:30,c,b,30\n10:30,b,a,150
11:00,a,b,150\n11:00,c,b,90\n11:00,b,a,10
";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with("net.yaml", TRIANGLE);
    sandbox.write("series.csv", SERIES);
    sandbox
}

fn link<'a>(result: &'a Value, from: &str, to: &str) -> &'a Value {
    let mut links = result["links"].as_array().unwrap().iter();
    links
        .find(|link| link["from"] == from && link["to"] == to)
        .unwrap()
}

#[test]
fn solve_takes_the_time_that_it_is_told_and_guesses_none() {
    let sandbox = sandbox();
    let solve = "solve net.yaml --flows series.csv";
    sandbox.run(solve).exits(2).complains("--time");
    for (when, demand) in [
        ("11:00", 150e6),
        ("peak", 120e6),
        ("p30", 100e6),
        ("busy-hour", 135e6),
    ] {
        let result = sandbox.json(&format!("{solve} --time {when}"));
        assert_eq!(link(&result, "a", "b")["demand_bps"], demand, "{when}");
        assert_eq!(link(&result, "a", "b")["interface"], "ae0");
    }
}

#[test]
fn a_sweep_names_the_time_of_each_worst_case_on_any_number_of_shards() {
    let sandbox = sandbox();
    let sweep = "sweep net.yaml --flows series.csv --failures links,members";
    let whole = sandbox.json(sweep);
    assert_eq!(
        whole["scenarios"].as_array().unwrap().len(),
        3 * (1 + 3 + 2)
    );
    let detour = link(&whole, "c", "b");
    assert_eq!(
        (&detour["load"], &detour["scenario"]),
        (&1.2.into(), &"link a-b at 11:00".into())
    );
    assert_eq!(link(&whole, "b", "c")["scenario"], "link a-b at 10:30");
    for shard in 1..=2 {
        sandbox
            .run(&format!("{sweep} --shard {shard}/2 --out {shard}.json"))
            .exits(0);
    }
    assert_eq!(sandbox.json("merge 1.json 2.json"), whole);
}

#[test]
fn a_failed_member_lowers_the_capacity_or_takes_the_bundle_down() {
    let result =
        sandbox().json("sweep net.yaml --flows series.csv --time 10:30 --failures members");
    let down = |name: &str| {
        let mut scenarios = result["scenarios"].as_array().unwrap().iter();
        let found = scenarios.find(|scenario| scenario["name"] == name).unwrap();
        format!("{} {}", found["failed_members"], found["failed_links"])
    };
    assert_eq!(down("member of a-b"), r#"["a-b"] []"#);
    assert_eq!(down("member of c-b"), r#"["c-b"] ["c-b"]"#);
    // 150 of the 300 Mbps that three members leave.
    let back = link(&result, "b", "a");
    assert_eq!(
        (&back["load"], &back["demand_bps"]),
        (&0.5.into(), &150e6.into())
    );
    assert_eq!(back["scenario"], "member of a-b");
}

#[test]
fn size_buys_for_the_worst_time_and_for_a_lost_member_and_keeps_the_series() {
    let sandbox = sandbox();
    let size = "size net.yaml --flows series.csv --speeds 200M,400M,450M,600M,1G --out sized.yaml";
    let capacity = |from, to| {
        link(&sandbox.json("sweep sized.yaml --failures none"), from, to)["capacity_bps"].clone()
    };
    sandbox.run(&format!("{size} --failures links")).exits(0);
    assert_eq!(
        (capacity("a", "b"), capacity("c", "b")),
        (400e6.into(), 400e6.into())
    );
    // 375 Mbps must fit on three quarters of the bundle.
    sandbox.write(
        "series.csv",
        "time,from,to,Mbps\n1:00,a,b,375\n2:00,a,b,10\n",
    );
    sandbox.run(&format!("{size} --failures members")).exits(0);
    assert_eq!(capacity("a", "b"), 600e6);
}

#[test]
fn one_routers_policy_is_compared_on_another_network_over_time() {
    let sandbox = sandbox();
    sandbox.run("example operator --out op").exits(0);
    sandbox
        .run("import op/configs/faro.cfg --out faro.yaml")
        .exits(0);
    sandbox.write(
        "series.csv",
        "time,from,to,Mbps,class\n1:00,a,b,10,46\n2:00,a,b,10,46\n1:00,a,b,5,\n2:00,a,b,800,\n",
    );
    let compare = "compare net.yaml --flows series.csv --policies faro.yaml --qos CORE";
    let result = sandbox.json(compare);
    let rows = result["classes"].as_array().unwrap().iter();
    let voice: Vec<_> = rows.filter(|row| row["class"] == "46").collect();
    let loss = |side: usize| voice[side]["loss"].as_f64().unwrap();
    assert!(loss(0) > 0.4 && loss(1) < 1e-6, "{result:#}");
    sandbox.run(&format!("{compare} --out page.html")).exits(0);
}

#[test]
fn a_folder_is_read_whole_and_nothing_in_it_is_quoted_or_overwritten() {
    let sandbox = Sandbox::empty();
    sandbox.run("example operator --out op").exits(0);
    sandbox.write("op/passwords.csv", "from,to,length\nSECRET,SECRET,SECRET\n");
    sandbox.write("op/image.bin", [0u8, 1, 2, 255]);
    let run = sandbox
        .run("import op --out op/net.yaml")
        .exits(0)
        .complains("6 nodes, 8 links");
    let written = sandbox.read("op/net.yaml");
    assert!(!run.stderr.contains("SECRET") && !written.contains("SECRET"));
    assert!(written.contains("passwords.csv") && written.contains("lat: 38.72"));
    sandbox.run("import op --out op/net.yaml").exits(0);
    sandbox.run("import op --out op/configs/faro.cfg").exits(2);
}
