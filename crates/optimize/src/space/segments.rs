//! Segment-routing policies, with the moves of SRLS (Gay, Hartert and Vissicchio, 2017): a demand on
//! a busy link gains, swaps or loses a segment. Part of a demand may move too.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use flowplan_engine::{Routing, Scenario};
use flowplan_planning::Error;
use flowplan_routing::{Graph, ShortestPaths};
use flowplan_topology::{
    ClassId, InterfaceId, Invalid, Network, NodeId, Segment, SegmentList, Tunnel, TunnelSpec,
    limits,
};
use rand::Rng;
use rand::seq::{IndexedRandom, IteratorRandom};
use rustc_hash::FxHashMap;

use super::{Dice, Focus, Move, Plan, Space, invalid, tournament};
use crate::ecmp::{Loads, follow, graph_under};
use crate::{Edit, Goal, Objective};

/// The weights of a policy add up to this.
const PARTS: u8 = 10;
const MAX_LISTS: usize = 3;
/// A move takes the best of up to this many lists.
const MAX_CANDIDATES: u32 = 32;

/// Weights by segment list. The empty list follows the IGP.
type Policy = BTreeMap<Vec<Segment>, u8>;

/// The traffic of one class between two routers.
struct Demand {
    from: NodeId,
    to: NodeId,
    class: ClassId,
    rate: f64,
}

/// The variables are the demands that may be steered.
pub(crate) struct Segments<'a> {
    network: &'a Network,
    max_segments: usize,
    objective: Objective,
    demands: Vec<Demand>,
    by_key: FxHashMap<(NodeId, NodeId, ClassId), usize>,
    /// Whether a policy must say which class it takes.
    names_classes: bool,
    policies: Plan<Self>,
    scenarios: Vec<Routed>,
    /// Whether the demands follow the IGP until they are steered, and move nothing else when they are.
    is_exact: bool,
}

/// One scenario under the present policies.
struct Routed {
    graph: Graph,
    growth: f64,
    paths: Vec<OnceLock<ShortestPaths>>,
    /// By interface.
    utilizations: Vec<f64>,
    /// For each interface, the demands that cross it, in rising order.
    crossing: Vec<Vec<u32>>,
}

impl<'a> Segments<'a> {
    pub(crate) fn new(
        network: &'a Network,
        goal: &Goal,
        objective: Objective,
    ) -> Result<Self, Error> {
        let (nodes, classes) = (network.nodes(), network.classes());
        let names = nodes
            .iter()
            .map(|node| &*node.name)
            .chain(classes.iter().map(|class| &*class.name));
        goal.check_frozen("node or class", names)?;
        if !(1..=limits::SEGMENTS).contains(&goal.max_segments) {
            return Err(Error::Invalid(format!(
                "the most segments in a list must be from 1 to {}",
                limits::SEGMENTS
            )));
        }
        let mut policies: FxHashMap<_, Vec<&[ClassId]>> = FxHashMap::default();
        for tunnel in network
            .tunnels()
            .iter()
            .filter(|tunnel| tunnel.spec.as_lsp().is_none())
        {
            policies
                .entry((tunnel.from, tunnel.to))
                .or_default()
                .push(&tunnel.spec.classes);
        }
        let (mut demands, mut by_key) = (Vec::<Demand>::new(), FxHashMap::default());
        for (id, flow) in network.flow_ids().zip(network.flows()) {
            let (from, to, class) = (flow.from, flow.to, flow.class);
            let has_policy = (policies.get(&(from, to)).into_iter().flatten())
                .any(|classes| classes.is_empty() || classes.contains(&class));
            let is_frozen = goal.freezes(&nodes[from.index()].name)
                || goal.freezes(&classes[class.index()].name);
            if from != to && network.flow_path(id).is_none() && !has_policy && !is_frozen {
                let place = *by_key.entry((from, to, class)).or_insert(demands.len());
                demands.resize_with(demands.len().max(place + 1), || Demand {
                    from,
                    to,
                    class,
                    rate: 0.0,
                });
                demands[place].rate += flow.demand().0;
            }
        }
        if demands.is_empty() {
            return Err(Error::Invalid(
                "no flow is left to steer: each is pinned, frozen or has a policy".into(),
            ));
        }
        let has_several_classes = network
            .flows()
            .iter()
            .any(|flow| flow.class != demands[0].class);
        Ok(Self {
            network,
            max_segments: goal.max_segments,
            objective,
            names_classes: has_several_classes
                || network
                    .tunnels()
                    .iter()
                    .any(|tunnel| !tunnel.spec.classes.is_empty()),
            demands,
            by_key,
            policies: Plan::<Self>::new(),
            scenarios: Vec::new(),
            is_exact: false,
        })
    }

    fn policy(&self, demand: usize) -> Policy {
        self.policies
            .get(&demand)
            .cloned()
            .unwrap_or_else(|| self.original(demand))
    }

    /// The router at which a segment ends, with the interface of an adjacency. Nothing if that does
    /// not start `at` this router.
    fn step(&self, at: NodeId, segment: Segment) -> Option<(NodeId, Option<InterfaceId>)> {
        let interfaces = self.network.interfaces();
        match segment {
            Segment::Node(node) => Some((node, None)),
            Segment::Adjacency(link) => {
                let hop = link
                    .interfaces()
                    .into_iter()
                    .find(|hop| interfaces[hop.index()].from == at)?;
                Some((interfaces[hop.index()].to, Some(hop)))
            }
        }
    }

    /// The router at which a list ends, if each of its adjacencies starts where it should.
    fn end(&self, from: NodeId, list: &[Segment]) -> Option<NodeId> {
        list.iter()
            .try_fold(from, |at, &segment| Some(self.step(at, segment)?.0))
    }

    /// The shares of a list on the interfaces, if it is valid.
    fn shares(&self, routed: &Routed, demand: &Demand, list: &[Segment]) -> Option<Loads> {
        let (mut at, mut shares) = (demand.from, Loads::new());
        for &segment in list.iter().chain([&Segment::Node(demand.to)]) {
            let (end, hop) = self.step(at, segment)?;
            if let Some(hop) = hop {
                shares.push((
                    Some(hop).filter(|&hop| !routed.graph.outage().has_interface(hop))?,
                    1.0,
                ));
            } else {
                let paths = routed.paths[end.index()]
                    .get_or_init(|| ShortestPaths::new(&routed.graph, end));
                follow(paths, at, 1.0, &mut shares).then_some(())?;
            }
            at = end;
        }
        Some(shares)
    }

    /// What a demand adds to the utilisations under a policy.
    fn loads(&self, routed: &Routed, demand: usize, policy: &Policy) -> Loads {
        let demand = &self.demands[demand];
        let valid = policy
            .iter()
            .filter_map(|(list, &weight)| Some((self.shares(routed, demand, list)?, weight)));
        let mut valid: Vec<(Loads, u8)> = valid.collect();
        if valid.is_empty() {
            valid.extend(
                self.shares(routed, demand, &[])
                    .map(|shares| (shares, PARTS)),
            );
        }
        let unit =
            routed.growth * demand.rate / valid.iter().map(|list| f64::from(list.1)).sum::<f64>();
        let weighted = valid.into_iter().flat_map(|(shares, weight)| {
            let rate = unit * f64::from(weight);
            shares
                .into_iter()
                .map(move |(hop, share)| (hop, rate * share / self.capacity(hop)))
        });
        weighted.collect()
    }

    fn capacity(&self, hop: InterfaceId) -> f64 {
        self.network.service_rate(hop).0
    }

    /// A list with one segment more, fewer or other, or with one link more; not always a valid one.
    fn varied(
        &self,
        routed: &Routed,
        demand: &Demand,
        list: &[Segment],
        focus: Focus,
        dice: &mut Dice,
    ) -> Option<Vec<Segment>> {
        let mut list = list.to_vec();
        while !list.is_empty() && (list.len() >= self.max_segments || dice.random_bool(0.6)) {
            list.remove(dice.random_range(0..list.len()));
            if dice.random_bool(0.1) {
                return Some(list);
            }
        }
        let place = dice.random_range(0..=list.len());
        let start = self.end(demand.from, &list[..place])?;
        // Most detours that help are near the trouble or near an end.
        let busy = &self.network.interfaces()[focus.interface.index()];
        let anywhere = NodeId::new(dice.random_range(0..self.network.nodes().len()));
        let near = *[start, demand.to, busy.from, busy.to, anywhere, anywhere].choose(dice)?;
        let (neighbour, hop) = routed.graph.neighbours(near).choose(dice)?;
        let added = match dice.random_range(0..6) {
            0 if near == start => vec![Segment::Adjacency(hop.link())],
            0 => vec![Segment::Node(near), Segment::Adjacency(hop.link())],
            1 => vec![Segment::Node(neighbour), Segment::Adjacency(hop.link())],
            _ => vec![Segment::Node(neighbour)],
        };
        list.splice(place..place, added);
        let mut visited = vec![demand.from];
        for &segment in &list {
            let (end, hop) = self.step(visited[visited.len() - 1], segment)?;
            let is_barred = if end == demand.to {
                hop.is_none()
            } else {
                self.network.nodes()[end.index()].overload
            };
            if is_barred || visited.contains(&end) || visited.contains(&demand.to) {
                return None;
            }
            visited.push(end);
        }
        (list.len() <= self.max_segments).then_some(list)
    }
}

/// How much a load adds to a penalty that rises steeply towards the utilisation `top`.
fn added_penalty(
    utilizations: &[f64],
    loads: impl Iterator<Item = (InterfaceId, f64)>,
    top: f64,
) -> f64 {
    let penalty = |utilization: f64| (utilization / top).powi(16);
    loads
        .map(|(hop, load)| {
            penalty(utilizations[hop.index()] + load) - penalty(utilizations[hop.index()])
        })
        .sum()
}

impl Space for Segments<'_> {
    type Value = Policy;

    fn original(&self, _: usize) -> Policy {
        Policy::from([(Vec::new(), PARTS)])
    }

    /// One list in the place of another, or with a segment fewer.
    fn simpler(&self, demand: usize, policy: &Policy) -> Vec<Policy> {
        let mut simpler = Vec::new();
        for (list, &weight) in policy {
            let shorter =
                (0..list.len()).map(|place| [&list[..place], &list[place + 1..]].concat());
            let others = policy.keys().filter(|&other| other != list).cloned();
            for new in others
                .chain(shorter)
                .filter(|new| self.end(self.demands[demand].from, new).is_some())
            {
                let mut changed = policy.clone();
                changed.remove(list);
                *changed.entry(new).or_default() += weight;
                simpler.push(changed);
            }
        }
        simpler
    }

    fn start(&mut self, plan: &Plan<Self>, scenarios: &[Scenario]) -> Result<(), Error> {
        let network = self.network(plan).map_err(invalid)?;
        let is_apart = |tunnel: &Tunnel| tunnel.spec.as_lsp().is_none() && !tunnel.spec.shortcut;
        self.is_exact = self.network.tunnels().iter().all(is_apart)
            && scenarios.iter().all(|scenario| !scenario.fast_reroute);
        self.policies = plan.clone();
        let route = |scenario: &Scenario| {
            let demands = Routing::new(&network, scenario)?.demands();
            let mut routed = Routed {
                graph: graph_under(&network, scenario),
                growth: scenario.growth,
                paths: network.nodes().iter().map(|_| OnceLock::new()).collect(),
                utilizations: demands
                    .iter()
                    .zip(network.service_rates())
                    .map(|(load, rate)| load / rate.0)
                    .collect(),
                crossing: Vec::new(),
            };
            let mut crossing = vec![Vec::new(); demands.len()];
            for demand in 0..self.demands.len() {
                for (hop, _) in self.loads(&routed, demand, &self.policy(demand)) {
                    crossing[hop.index()].push(demand as u32);
                }
            }
            crossing.iter_mut().for_each(Vec::dedup);
            routed.crossing = crossing;
            Ok(routed)
        };
        self.scenarios = scenarios.iter().map(route).collect::<Result<_, Error>>()?;
        Ok(())
    }

    fn propose(&self, focus: Focus, dice: &mut Dice) -> Option<Move<Self>> {
        let routed = &self.scenarios[focus.scenario];
        let index = match focus.flow.map(|flow| &self.network.flows()[flow.index()]) {
            Some(flow) => *self.by_key.get(&(flow.from, flow.to, flow.class))?,
            None => tournament(
                &routed.crossing[focus.interface.index()],
                |demand| self.demands[demand as usize].rate,
                dice,
            )? as usize,
        };
        let (demand, mut policy) = (&self.demands[index], self.policy(index));
        let (old, &weight) = policy.iter().choose(dice)?;
        let old = old.clone();
        let moved = if dice.random_bool(0.7) {
            weight
        } else {
            dice.random_range(1..=weight)
        };
        let rate = routed.growth * demand.rate * f64::from(moved) / f64::from(PARTS);
        let mut utilizations = routed.utilizations.clone();
        for (hop, share) in self.shares(routed, demand, &old).unwrap_or_default() {
            utilizations[hop.index()] -= rate * share / self.capacity(hop);
        }
        // An SLA can be missed for the length of a path, as well as for its load.
        let by_delay = self.objective == Objective::Sla && dice.random();
        let top = routed.utilizations[focus.interface.index()].max(f64::MIN_POSITIVE.sqrt());
        let mut candidates: Vec<Vec<Segment>> =
            policy.keys().cloned().chain([Vec::new()]).collect();
        let count = dice.random_range(1..=MAX_CANDIDATES);
        candidates
            .extend((0..count).filter_map(|_| self.varied(routed, demand, &old, focus, dice)));
        let rank = |list: Vec<Segment>| {
            let shares = self
                .shares(routed, demand, &list)
                .filter(|_| list != old)?
                .into_iter();
            let cost = if by_delay {
                shares
                    .map(|(hop, share)| share * self.network.interfaces()[hop.index()].delay.0)
                    .sum()
            } else {
                added_penalty(
                    &utilizations,
                    shares.map(|(hop, share)| (hop, rate * share / self.capacity(hop))),
                    top,
                )
            };
            // Of two lists that are as good, the shorter.
            Some((cost * (1.0 + 0.02 * list.len() as f64), list))
        };
        let (_, new) = candidates
            .into_iter()
            .filter_map(rank)
            .min_by(|one, other| one.0.total_cmp(&other.0))?;
        policy.insert(old, weight - moved);
        *policy.entry(new).or_default() += moved;
        policy.retain(|_, weight| *weight > 0);
        (policy.len() <= MAX_LISTS).then(|| vec![(index, policy)])
    }

    fn commit(&mut self, changes: &Move<Self>) {
        let mut scenarios = std::mem::take(&mut self.scenarios);
        for (routed, (demand, policy)) in
            (0..scenarios.len()).flat_map(|place| changes.iter().map(move |change| (place, change)))
        {
            let routed = &mut scenarios[routed];
            for (hop, load) in self.loads(routed, *demand, &self.policy(*demand)) {
                routed.utilizations[hop.index()] -= load;
                let crossing = &mut routed.crossing[hop.index()];
                if let Ok(place) = crossing.binary_search(&(*demand as u32)) {
                    crossing.remove(place);
                }
            }
            for (hop, load) in self.loads(routed, *demand, policy) {
                routed.utilizations[hop.index()] += load;
                let crossing = &mut routed.crossing[hop.index()];
                if let Err(place) = crossing.binary_search(&(*demand as u32)) {
                    crossing.insert(place, *demand as u32);
                }
            }
        }
        self.scenarios = scenarios;
        self.policies.extend(changes.iter().cloned());
    }

    fn utilizations(&self, changes: &Move<Self>) -> Option<Vec<f64>> {
        let after = |routed: &Routed| {
            let mut utilizations = routed.utilizations.clone();
            for (demand, policy) in changes {
                for (sign, policy) in [(-1.0, &self.policy(*demand)), (1.0, policy)] {
                    for (hop, load) in self.loads(routed, *demand, policy) {
                        utilizations[hop.index()] += sign * load;
                    }
                }
            }
            utilizations
        };
        self.is_exact.then(|| {
            self.scenarios
                .iter()
                .map(after)
                .collect::<Vec<_>>()
                .concat()
        })
    }

    fn network(&self, plan: &Plan<Self>) -> Result<Network, Invalid> {
        let mut builder = self.network.to_builder();
        for (&demand, policy) in plan {
            let Demand {
                from, to, class, ..
            } = self.demands[demand];
            let list = |(segments, &weight): (&Vec<Segment>, &u8)| {
                let mut list = SegmentList::new(segments.clone());
                list.weight = if policy.len() > 1 { weight.into() } else { 1.0 };
                list
            };
            let mut spec = TunnelSpec::sr_policy(from, to, policy.iter().map(list).collect());
            spec.classes.extend(self.names_classes.then_some(class));
            builder.add_tunnel(spec)?;
        }
        builder.build()
    }

    fn describe(&self, plan: &Plan<Self>, network: &Network) -> Vec<Edit> {
        let name = |segment: &Segment| match segment {
            Segment::Node(node) => network.nodes()[node.index()].name.clone(),
            Segment::Adjacency(link) => format!("link {}", network.links()[link.index()].name),
        };
        let list = |(segments, &weight): (&Vec<Segment>, &u8)| {
            let way = match &segments[..] {
                [] => "by the IGP".into(),
                _ => format!(
                    "via {}",
                    segments.iter().map(name).collect::<Vec<_>>().join(", ")
                ),
            };
            if weight == PARTS {
                way
            } else {
                format!("{}% {way}", 100 / PARTS * weight)
            }
        };
        let added = &network.tunnels()[self.network.tunnels().len()..];
        let describe = |(policy, tunnel): (&Policy, &Tunnel)| Edit {
            subject: match tunnel.spec.classes.first() {
                Some(class) => format!(
                    "{} for {}",
                    tunnel.name,
                    network.classes()[class.index()].name
                ),
                None => tunnel.name.clone(),
            },
            setting: "segments",
            before: "no policy".into(),
            after: policy.iter().map(list).collect::<Vec<_>>().join("; "),
        };
        plan.values().zip(added).map(describe).collect()
    }
}
