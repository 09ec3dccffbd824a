//! No SLA is called met, and no overload passed over, unless the figures say so.

use serde_json::{Value, json};

use crate::support::Sandbox;

const LLQ: &str = "
qos:
  llq:
    queues:
      - {name: realtime, classes: [voice], priority: 1, police: 10%}
      - {name: default, weight: 1}
";

/// The transfers are promised the whole link, and `lower-bound` has no rate for them.
const UNCHECKED: &str = "
links: [{from: a, to: b, capacity: 100Mbps, delay: 5ms}]
flows:
  - {from: a, to: b, type: calls, codec: g711, erlangs: 500}
  - {name: files, from: a, to: b, type: transfers, rate: 50Mbps, sla: {transfer_rate: 100Mbps}}";

const SPUR: &str = "
links:
  - {from: a, to: b, capacity: 100Mbps}
  - {from: b, to: c, capacity: 100Mbps}
flows: [{name: feed, from: a, to: c, rate: 90Mbps}]";

fn network(text: &str) -> Sandbox {
    Sandbox::with("net.yaml", text)
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, relative: f64) {
    let error = (value.as_f64().unwrap() / expected - 1.0).abs();
    assert!(error <= relative, "{value} is not {expected}");
}

#[test]
fn the_loss_in_the_calls_busy_moments_counts_in_loss_and_mos() {
    let file = |limit: &str| {
        format!(
            "{}
sla: {{voice: {{loss: 0.1%}}}}
links: [{{from: a, to: b, capacity: 100Mbps, qos: llq}}, {{from: b, to: c, capacity: 1Gbps}}]
flows:
  - {{from: a, to: c, class: voice, codec: g711, count: 50}}
  - {{from: a, to: c, class: voice, codec: g711, type: calls, erlangs: 70}}",
            LLQ.replace("10%", limit)
        )
    };
    // The policer passes 125 streams, and admits as many calls beside the 50 trunks. The number of
    // calls is a truncated Poisson variable, and whatever exceeds 75 is dropped.
    let weights = Vec::from_iter((0..=125).scan(1.0, |weight, calls| {
        *weight *= if calls == 0 {
            1.0
        } else {
            70.0 / f64::from(calls)
        };
        Some((f64::from(calls), *weight))
    }));
    let mean = |of: fn(f64) -> f64| {
        weights
            .iter()
            .map(|&(calls, weight)| weight * of(calls))
            .sum::<f64>()
            / weights.iter().map(|state| state.1).sum::<f64>()
    };
    let expected = mean(|calls| (calls - 75.0).max(0.0)) / mean(|calls| calls + 50.0);

    let result = network(&file("10%")).json("solve net.yaml");
    let roomy = network(&file("50%")).json("solve net.yaml");
    for index in 0..2 {
        let flow = &result["flows"][index];
        assert_near(&flow["loss"], expected, 0.05);
        assert_eq!(flow["sla_verdict"], "missed");
        assert!(
            flow["mos"].as_f64().unwrap() < roomy["flows"][index]["mos"].as_f64().unwrap() - 0.05
        );
    }
    let delivered = 120.0 * 80e3 * (1.0 - expected);
    assert_near(&result["links"][0]["queues"][0]["loss"], expected, 0.05);
    assert_near(&result["links"][0]["carried_bps"], delivered, 1e-3);
    assert_near(
        &result["links"][2]["queues"][0]["offered_bps"],
        delivered,
        1e-3,
    );
}

#[test]
fn a_mos_is_not_met_without_a_codec_or_without_calls() {
    let sandbox = network(
        "
qos: {closed: {queues: [{admission_limit: 10kbps}]}}
sla: {voice: {mos: 4.0}}
links: [{from: a, to: b, capacity: 10Mbps}, {from: a, to: c, capacity: 10Mbps, qos: closed}]
flows:
  - {name: raw, from: a, to: b, class: voice, rate: 20Mbps}
  - {name: refused, from: a, to: c, class: voice, type: calls, codec: g711, erlangs: 50}",
    );
    for command in ["solve net.yaml", "sweep net.yaml --failures none"] {
        let result = sandbox.json(command);
        let [raw, refused] = [0, 1].map(|index| &result["flows"][index]);
        assert_eq!(
            [&raw["sla_verdict"], &raw["sla_met"]],
            [&json!("unchecked"), &Value::Null]
        );
        assert_eq!(
            [&refused["sla_verdict"], &refused["mos"]],
            [&json!("missed"), &Value::Null]
        );
        assert_eq!(refused["overloaded"], true);
        sandbox.run(command).complains("without a codec");
    }
}

#[test]
fn an_sla_that_cannot_be_checked_passes_no_check() {
    let sandbox = network(UNCHECKED);
    let options = "net.yaml --transfer-model lower-bound";
    for command in [
        "solve",
        "sweep --failures none",
        "sweep --failures none --shard 1/1",
        "compare net.yaml",
        "size",
    ] {
        let run = sandbox.run(&format!("{command} {options} --check-sla"));
        run.exits(1).complains("could not be checked");
    }
    sandbox
        .run(&format!(
            "sweep {options} --failures none --shard 1/1 --out shard.json"
        ))
        .exits(0);
    sandbox
        .run("merge shard.json --check-sla")
        .exits(1)
        .prints("cannot be checked");
    let sized = sandbox.json(&format!("size {options}"));
    assert_eq!(
        [&sized["all_met"], &sized["sla_verdict"]],
        [&json!(false), &json!("unchecked")]
    );
}

#[test]
fn a_check_with_nothing_to_check_fails() {
    let sandbox = network("{sla: {default: {loss: 1%}}, links: [{from: a, to: b, capacity: 1G}]}");
    sandbox.write("none.csv", "from,to,rate\n");
    sandbox.write("no-sla.yaml", SPUR);
    for command in ["solve", "sweep", "size"] {
        sandbox
            .run(&format!("{command} net.yaml --flows none.csv --check-sla"))
            .exits(1);
    }
    sandbox.run("solve no-sla.yaml --check-sla").exits(1);
    sandbox.run("size no-sla.yaml --check-sla").exits(0);
}

#[test]
fn a_cut_leaves_a_sizing_unmet_and_no_headroom_even_without_an_sla() {
    let sandbox = network(SPUR);
    sandbox
        .run("size net.yaml --failures links --check-sla")
        .exits(1)
        .prints("cut off");
    let swept = sandbox.json("sweep net.yaml --failures links --headroom");
    let growths =
        Vec::from_iter((0..3).map(|row| swept["headrooms"][row]["growth"].as_f64().unwrap()));
    assert_eq!(growths, [0.0, 0.0, 100.0 / 90.0]);
}

#[test]
fn one_sla_does_not_hide_the_overload_of_other_traffic() {
    let sandbox = network(&format!(
        "{LLQ}
sla: {{voice: {{loss: 0.1%}}}}
links: [{{from: a, to: b, capacity: 1Gbps, qos: llq}}]
flows:
  - {{from: a, to: b, class: voice, codec: g711, count: 10}}
  - {{name: internet, from: a, to: b, rate: 3Gbps}}"
    ));
    let run = sandbox.run("solve net.yaml --check-sla").exits(0);
    run.prints("Demand exceeds capacity on 1 interface, though no SLA is missed")
        .complains("offered 300.1% of its 1 Gbps (flows: internet)");
    assert_eq!(
        sandbox.json("size net.yaml")["upgrades"][0]["capacity_bps"],
        10e9
    );
    let swept = sandbox.json("sweep net.yaml --failures none --headroom");
    assert_near(&swept["headrooms"][0]["growth"], 1.0 / 3.0008, 1e-9);
    assert_eq!(swept["warnings"][0]["code"], "link-overloaded");
}

#[test]
fn a_throughput_term_neither_hides_a_full_link_nor_blames_less_traffic() {
    let sandbox = network(&SPUR.replace("90Mbps", "90Mbps, sla: {throughput: 85Mbps}"));
    let swept = sandbox.json("sweep net.yaml --failures none --headroom");
    assert_near(&swept["headrooms"][0]["growth"], 100.0 / 90.0, 1e-9);
    sandbox
        .run("solve net.yaml --growth 0.5 --check-sla")
        .exits(0);

    sandbox.write(
        "short.yaml",
        SPUR.replace("90Mbps", "90Mbps, sla: {throughput: 95Mbps}"),
    );
    sandbox
        .run("solve short.yaml --growth 0.5 --check-sla")
        .exits(1);
}

#[test]
fn bottlenecks_are_ranked_by_the_traffic_that_they_lose() {
    let sandbox = network(&format!(
        "{LLQ}
links:
  - {{name: thin, from: a, to: b, capacity: 1Mbps}}
  - {{name: thick, from: c, to: d, capacity: 1Gbps}}
  - {{name: policed, from: e, to: f, capacity: 100Mbps, qos: llq}}
  - {{name: harmless, from: g, to: h, capacity: 100Mbps, delay: 1ms}}
flows:
  - {{from: a, to: b, rate: 5Mbps}}
  - {{from: c, to: d, rate: 600Mbps}}
  - {{from: c, to: d, rate: 500Mbps}}
  - {{from: e, to: f, class: voice, rate: 30Mbps}}
  - {{from: g, to: h, type: tcp, count: 8}}"
    ));
    let csv = sandbox
        .run("solve net.yaml --format csv --rows bottlenecks")
        .exits(0)
        .stdout;
    let rows = Vec::from_iter(
        csv.lines()
            .skip(1)
            .map(|row| Vec::from_iter(row.split(','))),
    );
    let expected = [
        ("thick", 100e6, "2", "upgrade to 10 Gbps"),
        ("policed", 20e6, "1", "raise the policer"),
        ("thin", 4e6, "1", "upgrade to 10 Mbps"),
    ];
    assert_eq!(rows.len(), expected.len(), "{csv}");
    for (row, (link, lost, flows, remedy)) in rows.iter().zip(expected) {
        assert_eq!([row[0], row[5]], [link, flows]);
        assert_near(&row[4].parse().unwrap(), lost, 0.01);
        assert!(row[9].contains(remedy), "{row:?}");
    }
    sandbox
        .run("solve net.yaml")
        .prints("Lost: 124 Mbps, or 10.9% of the demand");
}

#[test]
fn of_two_sides_that_miss_as_many_slas_the_milder_is_best() {
    let sandbox = Sandbox::empty();
    for (name, capacity) in [("severe", "50Mbps"), ("mild", "85Mbps"), ("twin", "85Mbps")] {
        let file = SPUR
            .replace("100Mbps", capacity)
            .replace("90Mbps", "90Mbps, sla: {loss: 1%}");
        sandbox.write(name, file);
    }
    let compared = sandbox.json("compare severe mild twin");
    assert_eq!(
        [0, 1, 2].map(|side| compared["sides"][side]["rank"].clone()),
        [3, 1, 1]
    );
    let severity = |loss: f64| 1.0 + ((loss + 0.01) / 0.02).ln();
    assert_near(&compared["sides"][0]["severity"], severity(4.0 / 9.0), 0.01);
    sandbox
        .run("compare severe mild")
        .prints("Best: mild; its SLAs are missed by less than with severe");
}

#[test]
fn a_policer_that_drops_traffic_without_an_sla_leads_every_summary() {
    let sandbox = network(&format!(
        "{LLQ}
links: [{{from: a, to: b, capacity: 100Mbps, qos: llq}}]
flows:
  - {{from: a, to: b, class: voice, rate: 30Mbps}}
  - {{from: a, to: b, rate: 1Mbps, sla: {{loss: 1%}}}}"
    ));
    for command in ["solve", "sweep --failures none", "size"] {
        let run = sandbox.run(&format!("{command} net.yaml")).exits(0);
        run.prints("Over 1% is lost by 1 flow, though no SLA is missed");
    }
}

#[test]
fn a_side_that_has_fewer_slas_to_miss_is_pointed_out() {
    let sandbox = network(&SPUR.replace("90Mbps", "200Mbps, sla: {loss: 1%}"));
    sandbox.write("none.yaml", SPUR.replace("90Mbps", "200Mbps"));
    let run = sandbox.run("compare net.yaml none.yaml").exits(0);
    run.complains("differ in the number of SLAs")
        .prints("cannot be compared: no SLA is checked with none.yaml");
}

#[test]
fn an_overload_that_no_sla_notices_leads_a_comparison() {
    let sandbox = network(&SPUR.replace("90Mbps", "200Mbps"));
    sandbox.write("other.yaml", SPUR.replace("90Mbps", "300Mbps"));
    let run = sandbox.run("compare net.yaml other.yaml").exits(0);
    run.prints("but with net.yaml demand exceeds a link's capacity");
}

#[test]
fn a_result_does_not_take_the_place_of_another_network_file() {
    let sandbox = network(SPUR);
    sandbox.write("other.yaml", SPUR);
    let run = sandbox.run("solve net.yaml --out other.yaml");
    run.exits(2).complains("names a network file");
    sandbox.run("check other.yaml").exits(0);
}

#[test]
fn a_network_is_not_written_under_the_name_of_a_report() {
    let run = network(SPUR).run("size net.yaml --out report.html");
    run.exits(2).complains("end it in .yaml");
}

const CONNECTIONS: &str = "
links:
  - {from: a, to: b, capacity: 100Mbps, delay: 5ms}
  - {from: b, to: c, capacity: 50Mbps, delay: 5ms}
flows:
  - {from: a, to: c, type: tcp, count: 20, sla: {delay: 10s}}
  - {from: a, to: b, type: tcp, count: 20}";

#[test]
fn a_solve_that_is_cut_short_meets_no_sla() {
    let sandbox = network(CONNECTIONS);
    let close = sandbox.json("solve net.yaml --tolerance 1e-5");
    assert_eq!(close["sla_verdict"], "met");
    assert!(close["residual"].as_f64().unwrap() <= 1e-5);

    let run = sandbox.run("solve net.yaml --max-iterations 1 --format json");
    let short: Value = serde_json::from_str(&run.exits(3).stdout).unwrap();
    assert_eq!(short["converged"], false);
    assert_eq!(short["sla_verdict"], "unchecked");
    assert!(short["residual"].as_f64().unwrap() > 1e-3);
}

#[test]
fn a_tolerance_or_an_iteration_limit_out_of_range_is_refused() {
    let sandbox = network(CONNECTIONS);
    for option in [
        "--tolerance 0",
        "--tolerance 0.5",
        "--tolerance nan",
        "--max-iterations 0",
    ] {
        let run = sandbox.run(&format!("solve net.yaml {option}"));
        run.exits(2).complains("expected a");
    }
}

#[test]
fn a_policer_ends_the_headroom_and_leads_a_sizing_without_an_sla() {
    let sandbox = network(&format!(
        "{LLQ}links: [{{from: a, to: b, capacity: 1Gbps, qos: llq}}]
flows: [{{from: a, to: b, class: voice, rate: 500Mbps}}]"
    ));
    let intact = &sandbox.json("sweep net.yaml --failures none --headroom")["headroom"]["intact"];
    // The policer passes 100 Mbps.
    assert_near(&intact["growth"], 0.2, 1e-9);
    assert_eq!(intact["policed_queue"], "realtime");
    sandbox
        .run("size net.yaml --out sized.yaml")
        .prints("a policer drops traffic")
        .prints("passes 100 Mbps of a demand of 500 Mbps");
}

#[test]
fn each_overloaded_link_of_a_sweep_shows_what_it_cannot_carry() {
    let sandbox = network(
        "links: [{from: a, to: b, capacity: 1Gbps}, {from: a, to: b, capacity: 1Gbps}]
flows: [{from: a, to: b, rate: 1.5Gbps}]",
    );
    let command = "sweep net.yaml --failures links --rows bottlenecks --out places.csv";
    sandbox.run(command).exits(0);
    let places = sandbox.read("places.csv");
    assert_eq!(places.lines().count(), 3);
    for place in places.lines().skip(1) {
        let lost: f64 = place.split(',').nth(4).unwrap().parse().unwrap();
        assert_near(&json!(lost), 0.5e9, 0.01);
    }
}

#[test]
fn a_load_is_over_the_rate_of_the_parent_shaper() {
    let network = |shape| {
        let text = format!(
            "qos: {{edge: {{shape: {shape}}}}}
links: [{{from: a, to: b, capacity: 1G, qos: edge}}, {{from: a, to: b, capacity: 1G, qos: edge}}]
flows: [{{from: a, to: b, rate: 300M}}]"
        );
        Sandbox::with("net.yaml", text)
    };
    for shape in ["100Mbps", "10%"] {
        let sandbox = network(shape);
        sandbox
            .run("check net.yaml")
            .prints("greatest load: 150.0%");
        (sandbox.run("solve net.yaml"))
            .prints("Demand exceeds capacity on 2 interfaces")
            .prints("of its 100 Mbps (shaped from 1 Gbps)")
            .prints("raise the shaper of policy edge, for a demand of 150 Mbps");
        assert_eq!(sandbox.json("sweep net.yaml")["links"][0]["load"], 3.0);
    }
    // A faster port raises a share of it, and no fixed rate.
    (network("10%").run("size net.yaml --speeds 1.2G,2G,10G --out sized.yaml")).prints("2 Gbps");
    (network("100Mbps").run("size net.yaml --out sized.yaml")).prints("No upgrade helps");
}

#[test]
fn a_flow_that_an_overload_spares_is_not_among_those_held_back() {
    let network = "qos: {q: {queues: [{classes: [gold], priority: 1, buffer: 20}, {weight: 1}]}}
links: [{from: a, to: b, capacity: 1G, qos: q}]
flows: [{from: a, to: b, rate: 300M, class: gold}, {from: a, to: b, rate: 900M}]";
    (Sandbox::with("net.yaml", network).run("solve net.yaml")).prints("it holds back 1 flow\n");
}

#[test]
fn capacity_is_not_the_remedy_for_a_lossy_link_or_a_small_bucket() {
    network(
        "links: [{from: a, to: b, capacity: 100Mbps, loss: 2%}]
flows: [{from: a, to: b, rate: 1Mbps}]",
    )
    .run("solve net.yaml")
    .prints("Remedy: repair or avoid the link");
    network(
        "qos: {p: {queues: [{name: d, police: 20Mbps, burst: 3000}]}}
links: [{from: a, to: b, capacity: 100Mbps, delay: 10ms, qos: p}]
flows: [{from: a, to: b, type: transfers, rate: 15Mbps}]",
    )
    .run("solve net.yaml")
    .prints("Remedy: raise the burst or the rate of the policer of queue d");
}

#[test]
fn transfers_that_pile_up_do_not_meet_a_limit_on_their_packets_delay() {
    let sandbox = network(
        "links: [{from: a, to: b, capacity: 100Mbps}]
flows: [{from: a, to: b, type: transfers, rate: 130Mbps, sla: {delay: 5s}}]",
    );
    for command in ["solve net.yaml", "sweep net.yaml --failures none"] {
        assert_eq!(sandbox.json(command)["sla_verdict"], "unchecked");
        let checked = sandbox.run(&format!("{command} --check-sla"));
        checked.exits(1).complains("no steady state");
    }
}

#[test]
fn capacity_is_no_remedy_for_a_quiet_hour() {
    let sandbox = network(
        "links: [{from: a, to: b, capacity: 100Mbps}]\nsla: {default: {throughput: 40Mbps}}",
    );
    sandbox.write("day.csv", "time,from,to,rate\n03:00,a,b,5M\n20:00,a,b,50M");
    let swept = sandbox.run("sweep net.yaml --flows day.csv --failures none");
    swept.prints("it offers less than it is promised");
}

#[test]
fn names_of_one_code_point_share_a_row_unless_they_are_treated_apart() {
    let rows = |slas: &str| {
        let result = network(&format!(
            "sla: {{{slas}}}
links: [{{from: a, to: b, capacity: 100Mbps}}]
flows: [{{from: a, to: b, rate: 1M, class: ef}}, {{from: a, to: b, rate: 1M, class: 46}}]"
        ))
        .json("compare net.yaml --qos fifo");
        let rows = result["classes"].as_array().unwrap().iter();
        let rows = rows.filter(|row| row["side"] == "fifo");
        Value::from_iter(rows.map(|row| json!([row["class"], row["flows"]])))
    };
    assert_eq!(rows("ef: {loss: 1%}"), json!([["ef", 2]]));
    assert_eq!(
        rows("ef: {loss: 1%}, 46: {loss: 2%}"),
        json!([["ef", 1], ["46", 1]])
    );
}
