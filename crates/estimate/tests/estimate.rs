//! Estimates from counters that a known matrix would leave.

use std::fmt::Write;

use flowplan_estimate::{Counters, Estimate, Measured, estimate};
use flowplan_topology::{Network, parse};
use nalgebra::{DMatrix, DVector};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const LINE: &str = "links:
- {from: a, to: b, capacity: 10G, from_interface: GigabitEthernet0/1, to_interface: ae0.0}
- {from: b, to: c, capacity: 10G}
";

fn network(text: &str) -> Network {
    parse(text, "net").unwrap().network
}

fn run(network: &Network, links: &str, edge: Option<&str>) -> Result<Estimate, String> {
    let mut counters = Counters::new(network);
    let read = counters.add_links("links.csv", links);
    let read = read.and_then(|()| edge.map_or(Ok(()), |edge| counters.add_edge("edge.csv", edge)));
    read.and_then(|()| estimate(&counters))
        .map_err(|error| error.to_string())
}

/// The rates of the only link of a network, from a to b, in Mbit/s.
fn one_link(counters: &str) -> Vec<f64> {
    let network = network(LINE.rsplit_once("- {").unwrap().0);
    let found = run(&network, counters, None).unwrap();
    (0..found.times().len().max(1))
        .map(|time| (found.rates(time)[0] / 1e6).round())
        .collect()
}

#[test]
fn counters_are_found_by_their_ends_or_by_either_interface() {
    for counters in [
        "from,to,rate\na,b,80000000\n",
        "Device;Interface;In (Mbps);Out (Mbps)\nA.example.net;Gi0/1;5,5;80\na;Lo0;1;1\n",
        "host,ifName,in_bytes_per_sec\nb,ae0,10000000\n",
        "router,port,direction,value,unit\na,Gi0/1,out,0.08,Gbps\n",
        "router,interface,rx,tx\na,Gi0/1,,79M\nb,ae0,81M,\n",
    ] {
        assert_eq!(one_link(counters), [80.0], "{counters}");
    }
}

#[test]
fn octets_become_rates_through_wraps_resets_and_late_polls() {
    let rows = |heading: &str, counts: [u64; 4]| {
        let rows = [0, 100, 225, 300].iter().zip(counts);
        let rows =
            rows.map(|(second, count)| format!("{},a,Gi0/1,{count}\n", 1_700_000_000 + second));
        format!(
            "time,router,interface,{heading}\n{}",
            rows.collect::<String>()
        )
    };
    let wrapped = [
        3_500_000_000,
        4_000_000_000,
        5_000_000_000 - (1 << 32),
        5_450_000_000 - (1 << 32),
    ];
    assert_eq!(one_link(&rows("ifOutOctets", wrapped)), [40.0, 64.0, 48.0]);
    // The interval of the reset is bridged from its neighbours.
    let reset = [9_500_000_000, 10_000_000_000, 7_000, 450_007_000];
    assert_eq!(one_link(&rows("ifHCOutOctets", reset)), [40.0, 44.0, 48.0]);
    let failed_poll = [
        9e14 as u64,
        9e14 as u64 + 500_000_000,
        0,
        9e14 as u64 + 1_500_000_000,
    ];
    assert_eq!(one_link(&rows("ifHCOutOctets", failed_poll)), [40.0; 3]);
}

#[test]
fn routers_that_are_polled_seconds_apart_share_a_time() {
    let counters =
        "time,from,to,Mbps\n10:00:01,a,b,5\n10:00:04,b,a,6\n10:05:02,b,a,8\n10:05:03,a,b,7\n";
    assert_eq!(one_link(counters), [5.0, 7.0]);
}

#[test]
fn known_flows_are_taken_off_the_counters() {
    let known = "flows: [{from: a, to: c, rate: 100M}, {from: a, to: b, rate: 50M, class: voice}]";
    let network = network(&format!("{LINE}{known}"));
    let found = run(
        &network,
        "from,to,Mbps\na,b,400\nb,c,300\nb,a,0\nc,b,0\n",
        None,
    )
    .unwrap();
    let sent = found.pairs().iter().zip(found.rates(0));
    let sent: Vec<_> = sent
        .map(|(pair, rate)| (pair.0.index(), pair.1.index(), (rate / 1e6).round()))
        .filter(|it| it.2 > 0.0)
        .collect();
    assert_eq!(sent, [(0, 1, 250.0), (1, 2, 200.0)]);
    assert!(found.residuals().iter().all(|it| it.error.0 < 1e6));
}

#[test]
fn a_lan_sends_nothing_of_its_own() {
    let star =
        network("links: [{from: a, to: lan-1, capacity: 1G}, {from: b, to: lan-1, capacity: 1G}]");
    let found = run(
        &star,
        "from,to,Mbps\na,lan-1,30\nlan-1,b,30\nb,lan-1,5\nlan-1,a,5\n",
        None,
    )
    .unwrap();
    let rates: Vec<_> = found
        .rates(0)
        .iter()
        .map(|rate| (rate / 1e6).round())
        .collect();
    assert_eq!(rates, [30.0, 5.0]);
}

#[test]
fn the_sample_of_octets_wraps_at_32_bits() {
    // 200 MB in the first two intervals, across the wrap, and then 250 MB.
    assert_eq!(one_link(include_str!("data/octets.csv")), [5.0, 5.0, 7.0]);
}

#[test]
fn what_is_unclear_is_refused_with_its_line() {
    let parallel = network(&format!("{LINE}- {{from: b, to: c, capacity: 1G}}"));
    for (counters, cause) in [
        ("from,to,rate\nb,c,5\n", ":2: several links fit"),
        (
            "from,to,rate\na,b,5\na,b,6\n",
            ":3: line 2 gives this counter another value",
        ),
        ("from,to,rate\na,b,-5\n", ":2: `-5` is negative"),
        (
            "from,to,rate\nx,y,5\n",
            ":2: 1 of the names are not in the network",
        ),
        (
            "router,interface,rate\na,Gi0/1,5\n",
            ":1: the column `rate` does not say whether it is in or out",
        ),
        (
            "from,to,octets\na,b,5\n",
            ":1: the column `octets` counts octets",
        ),
    ] {
        let error = run(&parallel, counters, None).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

/// An odd ring, where each pair has one shortest path that is easily listed.
const RING: usize = 9;

struct Ring {
    network: Network,
    /// The clockwise links, the others, then what enters and what leaves each node.
    routing: DMatrix<f64>,
    truth: Vec<DVector<f64>>,
}

impl Ring {
    fn pairs() -> impl Iterator<Item = (usize, usize)> {
        (0..RING * RING)
            .map(|at| (at / RING, at % RING))
            .filter(|(from, to)| from != to)
    }

    /// Traffic that is a gravity model but for a factor on each pair, with a daily swing and noise.
    fn new(seed: u64) -> Self {
        let links = (0..RING).map(|at| {
            format!(
                "- {{from: n{at}, to: n{}, capacity: 1T}}\n",
                (at + 1) % RING
            )
        });
        let mut routing = DMatrix::zeros(4 * RING, RING * (RING - 1));
        for (column, (from, to)) in Self::pairs().enumerate() {
            let ahead = (to + RING - from) % RING;
            for hop in 0..ahead.min(RING - ahead) {
                let row = if 2 * ahead < RING {
                    (from + hop) % RING
                } else {
                    RING + (from + RING - hop) % RING
                };
                routing[(row, column)] = 1.0;
            }
            routing[(2 * RING + from, column)] = 1.0;
            routing[(3 * RING + to, column)] = 1.0;
        }
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut factor = |spread: f64| (spread * random.random_range(-1.0..1.0f64)).exp();
        let masses: Vec<_> = (0..2 * RING).map(|_| factor(1.5)).collect();
        let means: Vec<_> = Self::pairs()
            .map(|(from, to)| masses[from] * masses[RING + to] * factor(1.0))
            .collect();
        let at = |time: usize| {
            let level = 1e8 * (1.0 + 0.3 * (time as f64 / 20.0).sin());
            DVector::from_iterator(
                means.len(),
                means
                    .iter()
                    .map(|mean| level * mean * factor(0.2 * mean.powf(-0.25))),
            )
        };
        Self {
            network: network(&format!("links:\n{}", links.collect::<String>())),
            routing,
            truth: (0..120).map(at).collect(),
        }
    }

    /// `read` may spoil or drop the load of a time and a row.
    fn estimate(&self, mut read: impl FnMut(usize, usize, f64) -> Option<f64>) -> Estimate {
        let (mut links, mut edge) = (
            "time,from,to,rate\n".to_owned(),
            "time,node,in,out\n".to_owned(),
        );
        for (time, rates) in self.truth.iter().enumerate() {
            let loads = &self.routing * rates;
            let mut cell = |row: usize| {
                read(time, row, loads[row]).map_or(String::new(), |it| format!("{it:.0}"))
            };
            for at in 0..RING {
                writeln!(links, "{time},n{at},n{},{}", (at + 1) % RING, cell(at)).unwrap();
                writeln!(
                    links,
                    "{time},n{at},n{},{}",
                    (at + RING - 1) % RING,
                    cell(RING + at)
                )
                .unwrap();
                writeln!(
                    edge,
                    "{time},n{at},{},{}",
                    cell(2 * RING + at),
                    cell(3 * RING + at)
                )
                .unwrap();
            }
        }
        run(&self.network, &links, Some(&edge)).unwrap()
    }

    /// The absolute errors as a share of the traffic.
    fn error(&self, guess: impl Fn(usize) -> DVector<f64>) -> f64 {
        let errors = self
            .truth
            .iter()
            .enumerate()
            .map(|(time, truth)| (guess(time) - truth).abs().sum() / truth.sum());
        errors.sum::<f64>() / self.truth.len() as f64
    }

    fn error_of(&self, found: &Estimate) -> f64 {
        self.error(|time| DVector::from_column_slice(found.rates(time)))
    }

    /// Zhang, Roughan, Duffield and Greenberg (2003): least squares with square-root weights.
    fn tomogravity(&self, time: usize) -> DVector<f64> {
        let loads = &self.routing * &self.truth[time];
        let gravity = Self::pairs().map(|(from, to)| loads[2 * RING + from] * loads[3 * RING + to]);
        let mut prior = DVector::from_iterator(self.routing.ncols(), gravity);
        prior *= self.truth[time].sum() / prior.sum();
        let roots = DMatrix::from_diagonal(&prior.map(f64::sqrt));
        let step = (&self.routing * &roots)
            .svd(true, true)
            .solve(&(loads - &self.routing * &prior), 1e-3);
        (prior + roots * step.unwrap()).map(|rate| rate.max(0.0))
    }
}

#[test]
fn a_series_beats_tomogravity_and_explains_its_counters() {
    for seed in 0..3 {
        let ring = Ring::new(seed);
        let found = ring.estimate(|_, _, load| Some(load));
        let (ours, theirs) = (
            ring.error_of(&found),
            ring.error(|time| ring.tomogravity(time)),
        );
        assert!(ours < theirs, "{seed}: {ours} against {theirs}");
        assert!(
            found
                .residuals()
                .iter()
                .all(|it| it.relative_error() < 0.005)
        );
        assert_eq!(found.warnings(), [""; 0]);
    }
}

#[test]
fn a_dead_counter_is_named_and_gaps_and_noise_cost_little() {
    let ring = Ring::new(7);
    let clean = ring.error_of(&ring.estimate(|_, _, load| Some(load)));
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let found = ring.estimate(|_, row, load| match row {
        2 => Some(0.0),
        _ => random
            .random_bool(0.97)
            .then(|| load * random.random_range(0.99..1.01)),
    });
    let worst = found
        .residuals()
        .iter()
        .max_by(|a, b| a.error.0.total_cmp(&b.error.0))
        .unwrap();
    let Measured::Link(link) = worst.counter else {
        panic!("{worst:?}")
    };
    assert_eq!(link.index(), 4);
    let carried = ring
        .truth
        .iter()
        .map(|rates| (&ring.routing * rates)[2])
        .sum::<f64>()
        / 120.0;
    assert!(
        (worst.estimated.0 / carried - 1.0).abs() < 0.02,
        "{worst:?} {carried}"
    );
    assert!(
        found.to_string().contains("n2 -> n3: counted 0 bps"),
        "{found}"
    );
    assert!(
        ring.error_of(&found) < 1.15 * clean,
        "{} {clean}",
        ring.error_of(&found)
    );
}

#[test]
fn lsps_with_auto_bandwidth_are_placed_for_the_traffic_that_is_found() {
    // The 7 Gbps from b leave no room for a's 6 on the shortest path, so those go through c.
    let network = network(
        "defaults: {link: {capacity: 10G}}
links: [{from: a, to: b}, {from: b, to: d}, {from: a, to: c, metric: 2}, {from: c, to: d, metric: 2}]
tunnels: [{mesh: all, bandwidth: auto}]",
    );
    let links = "from,to,Gbps\na,b,0\nb,d,7\na,c,6\nc,d,6\nb,a,0\nd,b,0\nc,a,0\nd,c,0";
    let edge = "node,in (Gbps),out (Gbps)\na,6,0\nb,7,0\nc,0,0\nd,0,13";
    let found = run(&network, links, Some(edge)).unwrap();
    for (from, expected) in [("a", 6e9), ("b", 7e9), ("c", 0.0)] {
        let [from, to] = [from, "d"].map(|name| network.find_node(name).unwrap());
        let pair = found.pairs().iter().position(|&it| it == (from, to));
        assert!((found.rates(0)[pair.unwrap()] - expected).abs() < 1e8);
    }
    assert!(found.warnings()[0].contains("`bandwidth: auto`"));
}

/// Two readings 100 s apart, of which the second is `rise` higher.
fn two_readings(headings: &str, cells: &str, rise: &str) -> String {
    format!(
        "time,instance,interface,{headings}\n\
         1700000000,a,Gi0/1,{cells}0\n1700000100,a,Gi0/1,{cells}{rise}\n"
    )
}

#[test]
fn a_count_is_in_the_unit_that_its_heading_metric_or_row_states() {
    let total = "node_network_transmit_bytes_total,";
    for (headings, cells, rise) in [
        ("metric,value", total, "1e9"),
        ("__name__,value", total, "1e9"),
        ("metric,value", "ifHCOutOctets,", "1e9"),
        ("metric,direction,value", "kbytes,out,", "1e6"),
        ("direction,octets", "out,", "1e9"),
        ("outbytes", "", "1e9"),
        ("out_network_bytes", "", "1e9"),
        ("ifHCOutOctets (Counter64)", "", "1e9"),
        ("Out (MBytes)", "", "1000"),
        ("Out (GB)", "", "1"),
        ("Bytes out (MiB)", "", "953.674"),
        ("out_kbytes", "", "1e6"),
        ("kbytes_out", "", "1e6"),
        ("OutMegabytesTotal", "", "1000"),
        ("unit,out_bytes", "MB,", "1000"),
    ] {
        let counters = two_readings(headings, cells, rise);
        assert_eq!(one_link(&counters), [80.0], "{counters}");
    }
    for counters in [
        "router,interface,kbytes_out_per_sec\na,Gi0/1,10000\n",
        "router,interface,Bytes out (per second)\na,Gi0/1,1e7\n",
        "router,interface,out_bytes_rate\na,Gi0/1,1e7\n",
        "router,interface,metric,value\na,Gi0/1,out_mbps,80\n",
    ] {
        assert_eq!(one_link(counters), [80.0], "{counters}");
    }
}

#[test]
fn a_count_of_something_else_or_in_an_unknown_unit_is_refused() {
    for (headings, cells, cause) in [
        ("metric,value", "transmit_packets_total,", "neither a rate"),
        ("__name__,value", "transmit_colls_total,", "neither a rate"),
        ("metric,rate", "transmit_bytes_total,", "differ in unit"),
        ("Out (Mb)", "", "is not a unit"),
        ("Out octets (thousands)", "", "is not a unit"),
    ] {
        let error = run(&network(LINE), &two_readings(headings, cells, "5"), None).unwrap_err();
        assert!(error.contains(":2: ") && error.contains(cause), "{error}");
    }
}

#[test]
fn a_time_that_a_flow_file_cannot_hold_is_refused() {
    let error = run(&network(LINE), "time,from,to,Mbps\nno\u{1}on,a,b,5\n", None).unwrap_err();
    assert!(
        error.contains(":2: ") && error.contains("control character"),
        "{error}"
    );
}
