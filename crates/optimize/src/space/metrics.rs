//! IGP metrics, with moves that make or break a tie, after Fortz and Thorup (2000).

use flowplan_engine::{Routing, Scenario};
use flowplan_planning::Error;
use flowplan_routing::{Graph, ShortestPaths};
use flowplan_topology::{InterfaceId, Invalid, Network, NodeId};
use rand::Rng;
use rand::seq::IteratorRandom;
use rayon::prelude::*;

use super::{Dice, Focus, Move, Plan, Space, draw, invalid};
use crate::ecmp::{Commodity, commodities, graph_under};
use crate::{Edit, Goal};

/// OSPF's metrics have 16 bits (RFC 2328). A network that has larger ones may keep to those.
const MAX_METRIC: u32 = 65_535;

/// The variables are the interfaces.
pub(crate) struct Metrics<'a> {
    network: &'a Network,
    is_free: Vec<bool>,
    max_metric: u32,
    commodities: Vec<Commodity>,
    metrics: Vec<u32>,
    scenarios: Vec<Routed>,
    /// Whether all traffic that can move follows the IGP.
    is_exact: bool,
}

/// One scenario under the present metrics.
struct Routed {
    graph: Graph,
    growth: f64,
    /// By commodity.
    trees: Vec<Tree>,
    /// By interface, pinned flows included.
    loads: Vec<f64>,
}

/// The paths of one commodity, and its load on each interface.
struct Tree {
    paths: ShortestPaths,
    loads: Vec<f32>,
}

impl<'a> Metrics<'a> {
    pub(crate) fn new(network: &'a Network, goal: &Goal) -> Result<Self, Error> {
        let (nodes, links, interfaces) = (network.nodes(), network.links(), network.interfaces());
        let names = links
            .iter()
            .map(|link| &*link.name)
            .chain(nodes.iter().map(|node| &*node.name));
        goal.check_frozen("link or node", names)?;
        let is_free = |(index, interface): (usize, &flowplan_topology::Interface)| {
            let ends = [interface.from, interface.to].map(|node| &nodes[node.index()].name);
            !goal.freezes(&links[InterfaceId::new(index).link().index()].name)
                && !ends.iter().any(|name| goal.freezes(name))
        };
        let is_free: Vec<bool> = interfaces.iter().enumerate().map(is_free).collect();
        if !is_free.contains(&true) {
            return Err(Error::Invalid(
                "no link is left whose metric may change".into(),
            ));
        }
        Ok(Self {
            network,
            is_free,
            max_metric: interfaces
                .iter()
                .map(|one| one.metric)
                .fold(MAX_METRIC, u32::max),
            commodities: commodities(network, |flow| network.flow_path(flow).is_none()),
            metrics: Vec::new(),
            scenarios: Vec::new(),
            is_exact: false,
        })
    }

    fn tree(&self, graph: &Graph, commodity: &Commodity) -> Tree {
        let paths = ShortestPaths::new(graph, commodity.destination);
        let mut loads = vec![0.0; self.metrics.len()];
        let mut waiting = vec![0.0; self.network.nodes().len()];
        commodity.spread(&paths, &mut waiting, |hop, load| {
            loads[hop.index()] = load as f32
        });
        Tree { paths, loads }
    }

    fn graph_after(&self, routed: &Routed, changes: &Move<Self>) -> Graph {
        let mut metrics = self.metrics.clone();
        changes
            .iter()
            .for_each(|&(hop, metric)| metrics[hop] = metric);
        let mut graph = routed.graph.clone();
        graph.set_metrics(|hop| metrics[hop.index()]);
        graph
    }

    /// Whether an interface is on the shortest paths at one of these metrics, or would undercut them.
    fn matters(&self, paths: &ShortestPaths, hop: usize, metric: u32) -> bool {
        let interface = &self.network.interfaces()[hop];
        let costs = paths.cost(interface.from).zip(paths.cost(interface.to));
        costs.is_some_and(|(here, next)| next + u64::from(metric.min(self.metrics[hop])) <= here)
    }

    /// A move of this interface's metric by this much, if it is allowed.
    fn shifted(&self, hop: InterfaceId, by: i64) -> Option<(usize, u32)> {
        let metric = u32::try_from(i64::from(self.metrics[hop.index()]) + by).ok()?;
        let is_allowed =
            self.is_free[hop.index()] && by != 0 && (1..=self.max_metric).contains(&metric);
        is_allowed.then_some((hop.index(), metric))
    }

    /// Makes some of a router's ways out tie, and the others cost more. Each comes with what it costs
    /// over the shortest paths.
    fn balance(&self, ways: &[(i64, InterfaceId)], dice: &mut Dice) -> Move<Self> {
        let chance = dice.random_range(0.5..=1.0);
        let (tied, others): (Vec<_>, Vec<_>) = ways.iter().partition(|_| dice.random_bool(chance));
        let at_least =
            |&(slack, hop): &(i64, InterfaceId)| slack + 1 - i64::from(self.metrics[hop.index()]);
        let level = tied.iter().map(at_least).fold(0, i64::max);
        let tied = tied.into_iter().map(|(slack, hop)| (hop, level - slack));
        let others = others
            .into_iter()
            .map(|(slack, hop)| (hop, (level + 1 - slack).max(0)));
        tied.chain(others)
            .filter_map(|(hop, by)| self.shifted(hop, by))
            .collect()
    }

    /// Makes a whole path round the focus tie with a router's shortest ones. A change at the router
    /// alone cannot, where its neighbours' own paths lead back over the focus.
    fn bypass(
        &self,
        focus: Focus,
        paths: &ShortestPaths,
        from: NodeId,
        dice: &mut Dice,
    ) -> Option<Move<Self>> {
        let without = vec![(focus.interface.index(), u32::MAX)];
        let graph = self.graph_after(&self.scenarios[focus.scenario], &without);
        let round = ShortestPaths::new(&graph, *paths.nearest_first().first()?);
        let mut gap = (round.cost(from)? - paths.cost(from)?) as i64;
        let (mut at, mut hops) = (from, Vec::new());
        while let Some(&(next, hop)) = round.next_hops(at).iter().choose(dice) {
            hops.push(Some(hop).filter(|&hop| hop != focus.interface)?);
            at = next;
        }
        // From the far end, so that the routers on it keep to it.
        let mut changes = Vec::new();
        for &hop in hops.iter().rev() {
            let lowered = gap.min(i64::from(self.metrics[hop.index()]) - 1);
            if let Some(change) = self.shifted(hop, -lowered) {
                changes.push(change);
                gap -= lowered;
            }
        }
        changes.extend(self.shifted(focus.interface, gap));
        Some(changes)
    }

    /// Gives a router on the way over the focus another next hop, beside its own or in their place.
    fn detour(&self, focus: Focus, dice: &mut Dice) -> Option<Move<Self>> {
        let routed = &self.scenarios[focus.scenario];
        let own;
        let paths = match focus.flow {
            Some(flow) => {
                own = ShortestPaths::new(&routed.graph, self.network.flows()[flow.index()].to);
                &own
            }
            None => {
                let loads = routed
                    .trees
                    .iter()
                    .map(|tree| f64::from(tree.loads[focus.interface.index()]));
                &routed.trees[draw(loads, dice)?].paths
            }
        };
        // What leaving by an interface costs over the shortest paths.
        let slack = |from: NodeId, (next, hop): (NodeId, InterfaceId)| {
            Some(
                (paths.cost(next)? + u64::from(self.metrics[hop.index()])) as i64
                    - paths.cost(from)? as i64,
            )
        };
        let is_upstream = |at: NodeId, (other, hop): (NodeId, InterfaceId)| {
            slack(other, (at, hop.reverse())) == Some(0)
        };
        let (mut at, mut used) = (
            self.network.interfaces()[focus.interface.index()].from,
            focus.interface,
        );
        while dice.random_bool(0.4) {
            let Some((before, hop)) = routed
                .graph
                .neighbours(at)
                .filter(|&link| is_upstream(at, link))
                .choose(dice)
            else {
                break;
            };
            (at, used) = (before, hop.reverse());
        }
        if dice.random_bool(0.2) {
            return self.bypass(focus, paths, at, dice);
        }
        let others = routed
            .graph
            .neighbours(at)
            .filter(|&link| link.1 != used && !is_upstream(at, link));
        let others = others
            .filter_map(|link| Some((slack(at, link)?, link.1)))
            .filter(|&(slack, _)| slack >= 0);
        if dice.random_bool(0.25) {
            let mut ways: Vec<_> = others.collect();
            ways.push((
                slack(at, (self.network.interfaces()[used.index()].to, used))?,
                used,
            ));
            return Some(self.balance(&ways, dice));
        }
        let (slack, other) = if dice.random() {
            others.min()?
        } else {
            others.choose(dice)?
        };
        let gap = slack + i64::from(slack == 0 || dice.random_bool(0.3));
        match dice.random_range(0..5) {
            0 => Some(vec![self.shifted(used, gap)?]),
            1 => Some(vec![self.shifted(focus.interface, gap)?]),
            _ => {
                let lowered = gap.min(i64::from(self.metrics[other.index()]) - 1);
                let lowered = if dice.random_bool(0.3) {
                    dice.random_range(0..=lowered)
                } else {
                    lowered
                };
                let raised = paths.next_hops(at).iter().filter(|next| next.1 != other);
                let raised = raised.filter_map(|&(_, hop)| self.shifted(hop, gap - lowered));
                Some(
                    self.shifted(other, -lowered)
                        .into_iter()
                        .chain(raised)
                        .collect(),
                )
            }
        }
    }
}

impl Space for Metrics<'_> {
    type Value = u32;

    fn original(&self, hop: usize) -> u32 {
        self.network.interfaces()[hop].metric
    }

    fn start(&mut self, plan: &Plan<Self>, scenarios: &[Scenario]) -> Result<(), Error> {
        let network = self.network(plan).map_err(invalid)?;
        self.metrics = network.interfaces().iter().map(|one| one.metric).collect();
        self.is_exact =
            network.tunnels().is_empty() && scenarios.iter().all(|scenario| !scenario.fast_reroute);
        let route = |scenario: &Scenario| {
            let graph = graph_under(&network, scenario);
            Ok(Routed {
                trees: self
                    .commodities
                    .par_iter()
                    .map(|commodity| self.tree(&graph, commodity))
                    .collect(),
                loads: Routing::new(&network, scenario)?.demands(),
                growth: scenario.growth,
                graph,
            })
        };
        self.scenarios = scenarios.iter().map(route).collect::<Result<_, Error>>()?;
        Ok(())
    }

    fn propose(&self, focus: Focus, dice: &mut Dice) -> Option<Move<Self>> {
        let about = |hop: InterfaceId, dice: &mut Dice| {
            (2.0 * f64::from(self.metrics[hop.index()]))
                .powf(dice.random())
                .round() as i64
        };
        match dice.random_range(0..10) {
            0 | 1 => Some(vec![
                self.shifted(focus.interface, about(focus.interface, dice))?,
            ]),
            2 => {
                let hop = InterfaceId::new(dice.random_range(0..self.metrics.len()));
                let sign = if dice.random() { 1 } else { -1 };
                Some(vec![self.shifted(hop, sign * about(hop, dice))?])
            }
            _ => self.detour(focus, dice),
        }
    }

    fn commit(&mut self, changes: &Move<Self>) {
        let mut scenarios = std::mem::take(&mut self.scenarios);
        for routed in &mut scenarios {
            routed.graph = self.graph_after(routed, changes);
            let is_touched = |tree: &Tree| {
                changes
                    .iter()
                    .any(|&(hop, metric)| self.matters(&tree.paths, hop, metric))
            };
            let touched: Vec<usize> = (0..routed.trees.len())
                .filter(|&index| is_touched(&routed.trees[index]))
                .collect();
            let new = touched
                .par_iter()
                .with_min_len(16)
                .map(|&index| self.tree(&routed.graph, &self.commodities[index]));
            for (tree, &index) in new.collect::<Vec<_>>().into_iter().zip(&touched) {
                let old = std::mem::replace(&mut routed.trees[index], tree);
                let pairs = routed.trees[index].loads.iter().zip(old.loads);
                for (load, (&new, old)) in routed.loads.iter_mut().zip(pairs) {
                    *load += routed.growth * (f64::from(new) - f64::from(old));
                }
            }
        }
        self.scenarios = scenarios;
        changes
            .iter()
            .for_each(|&(hop, metric)| self.metrics[hop] = metric);
    }

    fn utilizations(&self, changes: &Move<Self>) -> Option<Vec<f64>> {
        if !self.is_exact {
            return None;
        }
        let (mut paths, mut waiting) = (
            ShortestPaths::default(),
            vec![0.0; self.network.nodes().len()],
        );
        let mut all = Vec::with_capacity(self.scenarios.len() * self.metrics.len());
        for routed in &self.scenarios {
            let (graph, mut shift) = (
                self.graph_after(routed, changes),
                vec![0.0; self.metrics.len()],
            );
            for (tree, commodity) in routed.trees.iter().zip(&self.commodities) {
                // To raise the metric of an interface that it does not load changes nothing for it.
                let moves = |&(hop, metric): &(usize, u32)| {
                    if metric > self.metrics[hop] {
                        tree.loads[hop] > 0.0
                    } else {
                        self.matters(&tree.paths, hop, metric)
                    }
                };
                if changes.iter().any(moves) {
                    paths.search(&graph, commodity.destination);
                    shift
                        .iter_mut()
                        .zip(&tree.loads)
                        .for_each(|(shift, &old)| *shift -= f64::from(old));
                    commodity.spread(&paths, &mut waiting, |hop, load| {
                        shift[hop.index()] += f64::from(load as f32)
                    });
                }
            }
            let interfaces = routed
                .loads
                .iter()
                .zip(shift)
                .zip(self.network.service_rates());
            all.extend(
                interfaces.map(|((load, shift), rate)| (load + routed.growth * shift) / rate.0),
            );
        }
        Some(all)
    }

    fn network(&self, plan: &Plan<Self>) -> Result<Network, Invalid> {
        let metrics: Vec<_> = plan
            .iter()
            .map(|(&hop, &metric)| (InterfaceId::new(hop), metric))
            .collect();
        self.network.with_metrics(&metrics)
    }

    fn describe(&self, plan: &Plan<Self>, network: &Network) -> Vec<Edit> {
        let describe = |(&hop, metric): (&usize, &u32)| {
            let link = &network.links()[InterfaceId::new(hop).link().index()].name;
            let from = &network.nodes()[network.interfaces()[hop].from.index()].name;
            Edit {
                subject: format!("{link} from {from}"),
                setting: "metric",
                before: self.original(hop).to_string(),
                after: metric.to_string(),
            }
        };
        plan.iter().map(describe).collect()
    }
}
