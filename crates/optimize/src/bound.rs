//! A lower bound on the greatest utilisation: the dual of the multi-commodity flow problem.
//!
//! Give each interface any length. Every routing then puts at least the sum of demand times distance
//! on the network, so some interface is at least as full as that over the sum of length times
//! capacity. Any lengths give a true bound. Good ones are the gradient of an exponential penalty at
//! its least, which the flow deviation method approaches (Fratta, Gerla and Kleinrock, 1973).

use flowplan_engine::Scenario;
use flowplan_routing::{Graph, ShortestPaths};
use flowplan_topology::{InterfaceId, Network, NodeId};
use rayon::prelude::*;

use crate::ecmp::{Commodity, commodities, graph_under};

/// The bound is final once a routing comes this close to it.
const GAP: f64 = 5e-4;
const MAX_PASSES: usize = 400;
/// The passes between two tries of the lengths.
const PASSES_OF_ROUND: usize = 4;
/// Lengths are whole numbers up to this, for the IGP's own search.
const LONGEST: f64 = 1e9;
/// The parts of the greatest utilisation above which interfaces are tried as a cut, of equal lengths.
const CUTS: [f64; 3] = [0.995, 0.97, 0.9];

/// The bound for one scenario. It improves until `may_go_on` is false.
pub(crate) fn lower_bound(
    network: &Network,
    scenario: &Scenario,
    may_go_on: impl Fn() -> bool,
) -> f64 {
    let mut flow = Flow::new(network, scenario);
    let (mut bound, mut sharpness) = (0.0_f64, 8.0_f64);
    for _ in 0..MAX_PASSES / PASSES_OF_ROUND {
        let top = flow.greatest_utilization();
        if top <= bound * (1.0 + GAP) {
            break;
        }
        (0..PASSES_OF_ROUND)
            .take_while(|_| may_go_on())
            .for_each(|_| flow.deviate(sharpness / top));
        let top = flow.greatest_utilization();
        bound = bound.max(flow.dual(|utilization, capacity| {
            (sharpness * (utilization / top - 1.0)).exp() / capacity
        }));
        // An overloaded router can hide routers from the search, and their links from the cut.
        if !network.nodes().iter().any(|node| node.overload) {
            bound = bound.max(flow.sparsest_cut());
        }
        for cut in CUTS {
            bound = bound.max(flow.dual(|utilization, _| f64::from(utilization >= cut * top)));
        }
        // A sharp penalty is slow to minimise, and is needed only as the gap closes.
        sharpness = (8.0 * top / (top - bound).max(GAP * top)).clamp(sharpness, 1.3 * sharpness);
        if !may_go_on() {
            break;
        }
    }
    bound * scenario.growth
}

/// A routing of all the demand, with any splits.
struct Flow<'a> {
    network: &'a Network,
    graph: Graph,
    commodities: Vec<Commodity>,
    capacities: Vec<f64>,
    /// By commodity and interface.
    loads: Vec<Vec<f64>>,
    utilizations: Vec<f64>,
}

impl<'a> Flow<'a> {
    fn new(network: &'a Network, scenario: &Scenario) -> Self {
        let capacities: Vec<f64> = network.service_rates().map(|rate| rate.0).collect();
        let mut flow = Self {
            network,
            graph: graph_under(network, scenario),
            commodities: commodities(network, |_| true),
            loads: Vec::new(),
            utilizations: vec![0.0; capacities.len()],
            capacities,
        };
        flow.loads = flow
            .commodities
            .par_iter()
            .map(|commodity| flow.shortest(commodity))
            .collect();
        for loads in &flow.loads {
            for (hop, load) in loads.iter().enumerate() {
                flow.utilizations[hop] += load / flow.capacities[hop];
            }
        }
        flow
    }

    fn greatest_utilization(&self) -> f64 {
        self.utilizations.iter().copied().fold(0.0, f64::max)
    }

    fn shortest(&self, commodity: &Commodity) -> Vec<f64> {
        let paths = ShortestPaths::new(&self.graph, commodity.destination);
        let mut loads = vec![0.0; self.capacities.len()];
        let mut waiting = vec![0.0; self.network.nodes().len()];
        commodity.spread(&paths, &mut waiting, |hop, load| loads[hop.index()] += load);
        loads
    }

    /// Makes the metrics proportional to these lengths, and returns the sum of metric times capacity.
    fn set_lengths(&mut self, lengths: &[f64]) -> f64 {
        let longest = lengths.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let metric = |hop: InterfaceId| (LONGEST * lengths[hop.index()] / longest).max(1.0) as u32;
        self.graph.set_metrics(metric);
        let up = (0..lengths.len())
            .map(InterfaceId::new)
            .filter(|&hop| !self.graph.outage().has_interface(hop));
        up.map(|hop| f64::from(metric(hop)) * self.capacities[hop.index()])
            .sum()
    }

    /// The bound under lengths that are this function of utilisation and capacity.
    fn dual(&mut self, length: impl Fn(f64, f64) -> f64) -> f64 {
        let interfaces = self.utilizations.iter().zip(&self.capacities);
        let lengths: Vec<f64> = interfaces
            .map(|(&utilization, &capacity)| length(utilization, capacity))
            .collect();
        let volume = self.set_lengths(&lengths);
        let carried = |commodity: &Commodity| -> f64 {
            let paths = ShortestPaths::new(&self.graph, commodity.destination);
            let distance = |source| paths.cost(source).unwrap_or_default() as f64;
            commodity
                .sources
                .iter()
                .map(|&(source, rate)| rate * distance(source))
                .sum()
        };
        let sums: Vec<f64> = self.commodities.par_iter().map(carried).collect();
        sums.iter().sum::<f64>() / volume.max(f64::MIN_POSITIVE)
    }

    /// The greatest demand over capacity into any set of the routers that are nearest, under the
    /// present lengths, to the far end of the busiest interface.
    fn sparsest_cut(&self) -> f64 {
        let interfaces = self.network.interfaces();
        let Some((busiest, _)) = interfaces
            .iter()
            .zip(&self.utilizations)
            .max_by(|one, other| one.1.total_cmp(other.1))
        else {
            return 0.0;
        };
        let paths = ShortestPaths::new(&self.graph, busiest.to);
        let mut places = vec![None; self.network.nodes().len()];
        for (place, node) in paths.nearest_first().iter().enumerate() {
            places[node.index()] = Some(place);
        }
        // How the demand and the capacity into the set change as each router joins it, in whole bit/s.
        let mut steps = vec![[0_i128; 2]; paths.nearest_first().len()];
        let mut add = |from: NodeId, to: NodeId, which: usize, rate: f64| {
            if let Some((from, to)) = places[from.index()]
                .zip(places[to.index()])
                .filter(|(from, to)| from > to)
            {
                steps[to][which] += rate as i128;
                steps[from][which] -= rate as i128;
            }
        };
        for commodity in &self.commodities {
            commodity
                .sources
                .iter()
                .for_each(|&(source, rate)| add(source, commodity.destination, 0, rate));
        }
        for (hop, one) in interfaces.iter().enumerate() {
            if !self.graph.outage().has_interface(InterfaceId::new(hop)) {
                add(one.from, one.to, 1, self.capacities[hop].ceil());
            }
        }
        let ratios = steps.iter().scan([0, 0], |sums, step| {
            *sums = [sums[0] + step[0], sums[1] + step[1]];
            Some(sums[0] as f64 / sums[1].max(1) as f64)
        });
        ratios.fold(0.0, f64::max)
    }

    /// Moves each commodity in turn towards its shortest paths under the gradient of the sum of
    /// `exp(rate × utilisation)`, as far as lowers that sum.
    fn deviate(&mut self, rate: f64) {
        for index in 0..self.commodities.len() {
            let top = self.greatest_utilization();
            let penalty = |utilization: f64| (rate * (utilization - top)).min(200.0).exp();
            let gradient = self.utilizations.iter().zip(&self.capacities);
            let gradient: Vec<f64> = gradient
                .map(|(&utilization, capacity)| penalty(utilization) / capacity)
                .collect();
            self.set_lengths(&gradient);
            let target = self.shortest(&self.commodities[index]);
            let loads = &mut self.loads[index];
            let change = |hop: usize| (hop, (target[hop] - loads[hop]) / self.capacities[hop]);
            let changes: Vec<(usize, f64)> = (0..target.len())
                .map(change)
                .filter(|change| change.1 != 0.0)
                .collect();
            let slope = |step: f64| -> f64 {
                changes
                    .iter()
                    .map(|&(hop, change)| change * penalty(self.utilizations[hop] + step * change))
                    .sum()
            };
            let step = last_descending(slope);
            for (hop, change) in changes {
                self.utilizations[hop] += step * change;
                loads[hop] += step * (target[hop] - loads[hop]);
            }
        }
    }
}

/// Where in [0, 1] a rising slope comes to 0, by bisection.
fn last_descending(slope: impl Fn(f64) -> f64) -> f64 {
    const HALVINGS: usize = 12;
    if slope(1.0) <= 0.0 {
        return 1.0;
    }
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..HALVINGS {
        let middle = 0.5 * (low + high);
        *(if slope(middle) < 0.0 {
            &mut low
        } else {
            &mut high
        }) = middle;
    }
    low
}
