//! Flow CSVs with times.

use flowplan_topology::sheet::Times;
use flowplan_topology::{Loaded, Network, When, parse_with_flows, write_flows_csv};

const LINE: &str = "links: [{from: a, to: b, capacity: 1G}]";

fn read(csv: &str) -> Loaded {
    parse_with_flows(LINE, csv, "net").unwrap()
}

fn demands(network: &Network) -> Vec<f64> {
    network
        .flows()
        .iter()
        .map(|flow| flow.demand().0 / 1e6)
        .collect()
}

#[test]
fn every_form_of_a_stamp_gives_the_same_instant() {
    // `date -u -d 2024-03-22T14:05 +%s`
    let instant = 1_711_116_300.0;
    for stamp in [
        "2024-03-22T14:05",
        "2024-03-22 14:05:00",
        "2024-03-22T14:05:00.000Z",
        "2024-03-22T15:05:00+01:00",
        "2024-03-22 08:35:00 -0530 XST",
        "2024/03/22 14:05",
        "22.03.2024 14:05",
        "22/03/24 14:05",
        "3/22/2024 2:05:00 PM",
        "22-Mar-24 14:05",
        "Fri, Mar 22, 2024 14:05 UTC",
        "1711116300",
        "1711116300000",
        "1711116300000000000",
        "45373.58680556",
    ] {
        assert_eq!(
            Times::parse(&[stamp]).unwrap().seconds,
            [instant],
            "{stamp}"
        );
    }
    assert_eq!(
        Times::parse(&["2023-02-28", "2023-02-29"]).unwrap_err().0,
        1
    );
    let either = Times::parse(&["1/2/2024 0:00", "1/3/2024 0:00"]).unwrap();
    assert_eq!(either.seconds[1] - either.seconds[0], 86_400.0);
    assert!(either.warning.unwrap().to_string().contains("month first"));
}

#[test]
fn rows_in_any_order_become_flows_over_time() {
    let loaded = read("time,from,to,Mbps\n10:05,a,b,7\n10:00,b,a,2\nall,a,b,1\n10:00,a,b,5\n");
    let network = &loaded.network;
    assert_eq!(network.series().unwrap().times(), ["10:00", "10:05"]);
    assert_eq!(demands(&network.at_time(0)), [5.0, 2.0, 1.0]);
    assert_eq!(demands(&network.at_time(1)), [7.0, 0.0, 1.0]);
    assert_eq!(demands(network), [7.0, 2.0, 1.0]);
    assert!(
        loaded.warnings[0]
            .to_string()
            .contains("1 of the series' 4 samples")
    );
    let mut csv = Vec::new();
    write_flows_csv(network, &mut csv).unwrap();
    assert_eq!(read(str::from_utf8(&csv).unwrap()).network, *network);
}

#[test]
fn one_time_is_a_plain_list_and_another_sample_changes_the_fingerprint() {
    let fingerprint = |csv| read(csv).network.fingerprint();
    assert_eq!(
        fingerprint("time,from,to,Mbps\n10:00,a,b,5\n"),
        fingerprint("from,to,Mbps\na,b,5\n")
    );
    assert_ne!(
        fingerprint("time,from,to,Mbps\n10:00,a,b,5\n10:05,a,b,1\n"),
        fingerprint("time,from,to,Mbps\n10:00,a,b,5\n10:05,a,b,2\n")
    );
}

#[test]
fn the_busy_hour_and_percentiles_are_those_worked_by_hand() {
    let rates = [1, 9, 1, 1, 5, 6, 7, 6];
    let rows = rates.iter().enumerate();
    let rows = rows.map(|(at, rate)| format!("{}:{:02},a,b,{rate}\n", at / 4, at % 4 * 15));
    let network = read(&format!("time,from,to,Mbps\n{}", rows.collect::<String>())).network;
    let at = |when: &str| {
        let snapshot = network.at(&when.parse::<When>().unwrap()).unwrap();
        (demands(&snapshot.network)[0], snapshot.to_string())
    };
    assert_eq!(at("busy-hour"), (6.0, "the mean of 1:00 to 1:45".into()));
    assert_eq!(at("peak"), (9.0, "0:15".into()));
    assert_eq!(at("p50"), (5.0, "1:00".into()));
    assert_eq!(at("87.5th"), (7.0, "1:30".into()));
    assert_eq!(at("01:30:00"), (7.0, "1:30".into()));
    assert!(network.at(&When::At("9:00".into())).is_err());
}

#[test]
fn what_cannot_be_a_series_is_refused_with_its_line() {
    for (rows, cause) in [
        (
            "1:00,a,b,5,\n1:00,a,b,6,\n",
            ":3: the flow has a sample at `1:00` already",
        ),
        (
            "1:00,a,b,5,\n01:00,a,b,6,\n",
            ":3: the flow has a sample at `01:00` already",
        ),
        (
            "1:00:00,a,b,5,\n1:00:02,b,a,6,\n",
            ":3: the flows at `1:00:02` are none",
        ),
        ("1:00,a,b,5,\n,a,b,6,\n", ":3: the row has no time"),
        ("1:00,a,b,5,\n25:61,a,b,6,\n", ":3: `25:61` is not a time"),
        (
            "1:00,a,b,,tcp\n",
            ":2: a series changes `rate` or `erlangs`",
        ),
    ] {
        let error = parse_with_flows(LINE, &format!("time,from,to,Mbps,type\n{rows}"), "net");
        let error = error.unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
