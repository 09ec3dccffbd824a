//! Sizing against brute force, which shares nothing with it but the engine.

use std::fmt::Write;
use std::ops::Range;

use flowplan_engine::{Options, Scenario, solve};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::{FailureKind, Silent};

const TODAY: f64 = 10e6;
/// A link's choices with their prices; the first is what it has.
const CHOICES: [(f64, f64); 4] = [(TODAY, 0.0), (20e6, 2.0), (40e6, 3.0), (100e6, 7.0)];

/// A ring with a chord. Its limits on delay are tight, so that one link's speed can stand in for
/// another's.
fn random_network(seed: u64, routers: usize) -> Network {
    let mut dice = ChaCha8Rng::seed_from_u64(seed);
    let mut file = "links:\n".to_owned();
    let ring = (0..routers).map(|router| (router, (router + 1) % routers));
    for (from, to) in ring.chain([(0, 2)]) {
        let metric = dice.random_range(1..4);
        let fields = format!("capacity: {TODAY}, delay: 0.1ms, metric: {metric}");
        writeln!(file, "  - {{from: r{from}, to: r{to}, {fields}}}").unwrap();
    }
    file.push_str("flows:\n");
    for _ in 0..routers {
        let from = dice.random_range(0..routers);
        let to = (from + dice.random_range(1..routers)) % routers;
        let rate = dice.random_range(1..12);
        let kinds = [
            format!("rate: {rate}M, sla: {{loss: 0.1%}}"),
            format!("rate: {rate}M, sla: {{delay: 1.5ms}}"),
            format!("rate: {rate}M, sla: {{delay: 2.5ms}}"),
            format!("type: transfers, rate: {rate}M, peak_rate: 10M, sla: {{transfer_rate: 6M}}"),
            format!("type: calls, codec: g711, erlangs: {rate}0, sla: {{blocking: 1%}}"),
        ];
        let kind = kinds.choose(&mut dice).unwrap();
        writeln!(file, "  - {{from: r{from}, to: r{to}, {kind}}}").unwrap();
    }
    let loaded = flowplan_topology::parse(&file, "ring.yaml");
    loaded.unwrap().network
}

/// Whether every SLA is met with these choices, intact and without each link.
fn meets_slas(network: &Network, choices: &[usize]) -> bool {
    let capacities = choices
        .iter()
        .map(|&choice| [BitRate(CHOICES[choice].0); 2]);
    let network = ladder::with_capacities(network, capacities.flatten()).unwrap();
    let failures = (0..choices.len()).map(|link| Some(LinkId::new(link)));
    failures.chain([None]).all(|link| {
        let mut scenario = Scenario::default();
        scenario.failed_links.extend(link);
        let solution = solve(&network, &scenario, &Options::default()).unwrap();
        (solution.flows.iter()).all(|flow| flow.sla_met() == Some(true))
    })
}

fn least_cost(network: &Network) -> f64 {
    let links = network.links().len() as u32;
    let plan = |number: usize| -> Vec<_> {
        let digit = |link| number / CHOICES.len().pow(link) % CHOICES.len();
        (0..links).map(digit).collect()
    };
    let cost = |plan: &[usize]| plan.iter().map(|&choice| CHOICES[choice].1).sum::<f64>();
    let mut plans: Vec<_> = (0..CHOICES.len().pow(links)).map(plan).collect();
    plans.sort_by(|one, other| cost(one).total_cmp(&cost(other)));
    cost(plans.iter().find(|plan| meets_slas(network, plan)).unwrap())
}

/// Sizes the network, and checks that the plan is sufficient and minimal.
fn checked_sizing(network: &Network, max_plans: usize) -> Sizing {
    let speeds = CHOICES.map(|(speed, price)| (BitRate(speed), Some(price)));
    let goal = SizingGoal {
        speeds: PortSpeeds::new(speeds).unwrap(),
        ..SizingGoal::default()
    };
    let study = Study::of_failures([FailureKind::Links]);
    let sizing = size_trying(network, &study, &goal, max_plans, &Silent).unwrap();

    let mut plan = vec![0; network.links().len()];
    for upgrade in &sizing.upgrades {
        let is_chosen = |choice: &(f64, f64)| choice.0 == upgrade.after[0].0;
        plan[upgrade.link.index()] = CHOICES.iter().position(is_chosen).unwrap();
    }
    assert!(sizing.verdict() == Verdict::Met && meets_slas(network, &plan));
    for upgrade in &sizing.upgrades {
        let mut lower = plan.clone();
        lower[upgrade.link.index()] -= 1;
        assert!(!meets_slas(network, &lower), "{lower:?} would do");
    }
    sizing
}

/// For each network, the cost that the search alone finds over the least there is.
fn ratios_to_brute_force(seeds: Range<u64>, routers: usize) -> Vec<f64> {
    let ratio = |seed| {
        let network = random_network(seed, routers);
        let least = least_cost(&network);
        let sizing = checked_sizing(&network, cheapen::max_plans(&network));
        assert!(sizing.proven_cheapest, "seed {seed}");
        assert_eq!(sizing.cost, Some(least), "seed {seed}");
        let searched = checked_sizing(&network, 0).cost.unwrap();
        assert!(searched >= least, "seed {seed}");
        (least > 0.0).then(|| searched / least)
    };
    seeds.filter_map(ratio).collect()
}

#[test]
fn small_networks_get_the_cheapest_plan() {
    let ratios = ratios_to_brute_force(0..12, 4);
    assert!(ratios.len() >= 10, "too few of them needed an upgrade");
}

#[test]
#[ignore = "it takes minutes, and prints the figures of docs/planning.md"]
fn how_far_the_search_falls_from_the_cheapest() {
    let mut ratios = ratios_to_brute_force(0..150, 4);
    ratios.extend(ratios_to_brute_force(150..200, 5));
    let cheapest = ratios.iter().filter(|&&ratio| ratio == 1.0).count();
    let mean = ratios.iter().sum::<f64>() / ratios.len() as f64;
    let worst = ratios.iter().copied().fold(1.0, f64::max);
    let all = ratios.len();
    println!("the cheapest on {cheapest} of {all}; mean ratio {mean:.4}, worst {worst:.4}");
}
