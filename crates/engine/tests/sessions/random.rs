//! What must hold in any network with all four types of flow.

use std::fmt::Write;
use std::ops::Range;

use flowplan_engine::{FlowResult, Routing};
use flowplan_topology::{Flow, FlowId, Traffic};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::*;

const POLICIES: &str = "qos:
  llq: {queues: [{name: v, classes: [voice], priority: 1, police: 40%, admission_limit: 30%}, {name: g, classes: [gold], weight: 3}, {name: d, weight: 1}]}
  strict: {queues: [{name: g, classes: [gold], priority: 1, police: 70%}, {name: v, classes: [voice], priority: 2}, {name: d, priority: 3}]}
  wfq: {queues: [{name: v, classes: [voice], weight: 1, admission_limit: 50%}, {name: g, classes: [gold], weight: 5}, {name: d, weight: 2}]}
";

fn log_uniform(low: f64, high: f64, rng: &mut impl Rng) -> f64 {
    low * (high / low).powf(rng.random())
}

/// A ring with chords, of links from 100 kbit/s to 400 Gbit/s, from idle to far overloaded.
pub(super) fn random_network(seed: u64) -> String {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let (routers, scale) = (["a", "b", "c", "d"], log_uniform(1e6, 400e9, rng));
    let mut text = format!("{POLICIES}links:\n");
    for (from, to) in [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (0, 1)]
        .into_iter()
        .take(rng.random_range(3..=6))
    {
        let (capacity, delay) = (
            scale * log_uniform(0.1, 1.0, rng),
            [0, 1, 30].choose(rng).unwrap(),
        );
        let qos = ["fifo", "llq", "strict", "wfq"].choose(rng).unwrap();
        writeln!(
            text,
            "  - {{from: {}, to: {}, capacity: {capacity:.0}, delay: {delay}ms, qos: {qos}}}",
            routers[from], routers[to]
        )
        .unwrap();
    }
    text += "flows:\n";
    let busy = log_uniform(0.02, 1.0, rng);
    for index in 0..rng.random_range(4..30) {
        let load = scale * busy * log_uniform(0.02, 1.0, rng);
        let call_rate = *[
            24e3,
            80e3,
            384e3,
            (scale * log_uniform(1e-3, 0.1, rng)).round(),
        ]
        .choose(rng)
        .unwrap();
        let fields = match index % 4 {
            0 => format!(
                "type: calls, rate: {call_rate}, erlangs: {}, holding_time: {}s",
                load / call_rate,
                log_uniform(1.0, 3600.0, rng)
            ),
            1 => format!(
                "type: transfers, rate: {load:.0}, peak_rate: {:.0}, mean_size: {:.0}",
                scale * log_uniform(1e-4, 2.0, rng),
                log_uniform(1e4, 1e9, rng)
            ),
            2 => format!("rate: {load:.0}"),
            _ => format!("type: tcp, count: {}", rng.random_range(1..50)),
        };
        let [from, to] = [(); 2].map(|()| routers.choose(rng).unwrap());
        let class = ["voice", "gold", "default"].choose(rng).unwrap();
        writeln!(
            text,
            "  - {{from: {from}, to: {to}, class: {class}, {fields}}}"
        )
        .unwrap();
    }
    text
}

fn is_sound(flow: &Flow, result: &FlowResult, explained: bool) -> bool {
    match (flow.traffic, result.blocking(), result.transfer_rate_bps()) {
        (Traffic::Calls(calls), Some(blocking), None) => {
            blocking <= 1.0
                && result.throughput_bps()
                    <= (1.0 + 1e-9) * calls.erlangs * calls.rate.0 * (1.0 - blocking)
        }
        (Traffic::Transfers(transfers), None, Some(rate)) => {
            rate > 0.0
                && transfers
                    .peak_rate
                    .is_some_and(|peak| rate <= (1.0 + 1e-9) * peak.0)
                && !explained
        }
        (Traffic::Transfers(_), None, None) => explained,
        (Traffic::Udp(_) | Traffic::Tcp(_), None, None) => true,
        _ => false,
    }
}

/// For each interface, the throughput of the flows that cross it on all their paths.
fn delivered_over(network: &Network, solution: &Solution) -> Vec<f64> {
    let routing = Routing::new(network, &Scenario::default()).unwrap();
    let mut delivered = vec![0.0; network.interfaces().len()];
    for (index, result) in solution.flows.iter().enumerate() {
        for (interface, share) in routing.hops(FlowId::new(index)) {
            if share == 1.0 {
                delivered[interface.index()] += result.throughput_bps();
            }
        }
    }
    delivered
}

fn faults(seed: u64) -> Vec<String> {
    use TransferModel::*;
    let network = network(&random_network(seed));
    let others = [
        QuasiStationary,
        ReducedRate,
        SecondOrder,
        Llq,
        LowerBound,
        UpperBound,
    ];
    let model = if seed.is_multiple_of(4) {
        others[seed as usize / 4 % others.len()]
    } else {
        Auto
    };
    let solution = solve_with(&network, model);
    let mut faults = Vec::new();
    if !solution.converged {
        faults.push(format!(
            "{seed}: unsettled after {} iterations",
            solution.iterations
        ));
    }
    let results = solution.interfaces.iter().flatten();
    let delivered = delivered_over(&network, &solution);
    for ((interface, result), delivered) in network.interfaces().iter().zip(results).zip(delivered)
    {
        let (capacity, carried) = (interface.capacity.0, result.carried_bps);
        if !(0.0..=capacity).contains(&carried) || delivered > 1.001 * capacity {
            faults.push(format!(
                "{seed}: {interface:?} carries {carried}, and its flows deliver {delivered}"
            ));
        }
    }
    for (index, (flow, result)) in network.flows().iter().zip(&solution.flows).enumerate() {
        let mut warnings = solution
            .warnings
            .iter()
            .filter(|warning| warning.code.starts_with("transfer"));
        if !is_sound(
            flow,
            result,
            warnings.any(|warning| warning.flows.iter().any(|flow| flow.index() == index)),
        ) {
            faults.push(format!("{seed}: {flow:?} gets {result:?}"));
        }
    }
    faults
}

fn assert_sound(seeds: Range<u64>) {
    let faults: Vec<String> = seeds
        .clone()
        .into_par_iter()
        .flat_map_iter(faults)
        .collect();
    let first = || seeds.clone().find(|&seed| !self::faults(seed).is_empty());
    assert!(
        faults.is_empty(),
        "{}\nThe first network:\n{}",
        faults.join("\n"),
        random_network(first().unwrap())
    );
}

#[test]
fn random_networks_converge_within_their_capacities_and_explain_every_missing_rate() {
    assert_sound(0..150);
}

#[test]
#[ignore = "takes a minute"]
fn many_more_random_networks_do_too() {
    assert_sound(150..3000);
}
