//! The one way to a [`Network`], which checks everything that goes into it.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::flow_table::FlowTable;
use crate::name_map::NameMap;
use crate::text::quoted;
use crate::tunnel::TunnelTable;
use crate::{
    Class, ClassId, Coordinates, Direction, Dscp, Flow, FlowId, FlowSpec, Interface, Invalid,
    Limit, Link, LinkId, LinkSpec, Network, Node, NodeId, Policy, PolicyId, Queue, Seconds, Series,
    Service, Sla, Srlg, Traffic, check, graph, limits, suggest,
};

/// Makes a [`Network`] from code. The ids that it returns hold in the network that it builds.
///
/// ```
/// use flowplan_topology::{BitRate, Flow, LinkSpec, NetworkBuilder, Stream, Traffic};
///
/// let mut builder = NetworkBuilder::new("metro");
/// let paris = builder.add_node("paris", None)?;
/// let lyon = builder.add_node("lyon", None)?;
/// let mut link = LinkSpec::new(paris, lyon, BitRate(10e9));
/// link.forward.metric = 10;
/// builder.add_link(link)?;
/// let flow = builder.add_flow(Flow::new(paris, lyon, Traffic::Udp(Stream::new(BitRate(3e8)))))?;
/// let network = builder.build()?;
/// assert_eq!(network.flow_name(flow).to_string(), "paris->lyon");
/// # Ok::<(), flowplan_topology::Invalid>(())
/// ```
#[derive(Debug)]
pub struct NetworkBuilder {
    pub(crate) name: String,
    pub(crate) nodes: Vec<Node>,
    node_ids: NameMap<NodeId>,
    /// A link without a name has an empty one until the network is built.
    pub(crate) links: Vec<Link>,
    link_names: FxHashSet<String>,
    pub(crate) interfaces: Vec<Interface>,
    neighbours: FxHashSet<(NodeId, NodeId)>,
    pub(crate) policies: Vec<Policy>,
    pub(crate) classes: Vec<Class>,
    class_ids: NameMap<ClassId>,
    srlgs: Vec<Srlg>,
    srlg_places: FxHashMap<String, usize>,
    pub(crate) tunnels: TunnelTable,
    pub(crate) flows: FlowTable,
    pub(crate) series: Option<Arc<Series>>,
}

impl NetworkBuilder {
    /// An empty network, with the policy `fifo` and the class `default`.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            nodes: Vec::new(),
            node_ids: NameMap::new(),
            links: Vec::new(),
            link_names: FxHashSet::default(),
            interfaces: Vec::new(),
            neighbours: FxHashSet::default(),
            policies: vec![Policy::new(
                "fifo",
                vec![Queue::new("default", Service::Weight(1.0))],
            )],
            classes: vec![Class {
                name: "default".into(),
                sla: None,
            }],
            class_ids: NameMap::new().with("default", ClassId::DEFAULT),
            srlgs: Vec::new(),
            srlg_places: FxHashMap::default(),
            tunnels: TunnelTable::default(),
            flows: FlowTable::default(),
            series: None,
        }
    }

    /// Adds a router with a new name.
    pub fn add_node(
        &mut self,
        name: &str,
        coordinates: Option<Coordinates>,
    ) -> Result<NodeId, Invalid> {
        check::room("nodes", self.nodes.len() + 1, limits::NODES)?;
        check::name(name)?;
        coordinates.map_or(Ok(()), check::coordinates)?;
        if self.find_node(name).is_some() {
            return Err(repeated("nodes", name));
        }
        let id = NodeId::new(self.nodes.len());
        self.node_ids.insert(name, id);
        self.nodes.push(Node {
            name: name.into(),
            coordinates,
            overload: false,
        });
        Ok(id)
    }

    /// Keeps computed paths from leading through a router.
    pub fn set_overload(&mut self, node: NodeId) -> Result<(), Invalid> {
        check::id("node", node.index(), self.nodes.len())?;
        self.nodes[node.index()].overload = true;
        Ok(())
    }

    /// The router of this name, if it has been added.
    #[inline]
    pub fn find_node(&self, name: &str) -> Option<NodeId> {
        self.node_ids.get(name)
    }

    #[inline]
    pub(crate) fn find_class(&self, name: &str) -> Option<ClassId> {
        self.class_ids.get(name)
    }

    /// The class of this name, which is added if it is new.
    pub fn class(&mut self, name: &str) -> Result<ClassId, Invalid> {
        if let Some(id) = self.find_class(name) {
            return Ok(id);
        }
        // `default` is not counted.
        check::room("classes", self.classes.len(), limits::CLASSES)?;
        check::name(name)?;
        let id = ClassId::new(self.classes.len());
        self.class_ids.insert(name, id);
        self.classes.push(Class {
            name: name.into(),
            sla: None,
        });
        Ok(id)
    }

    /// Sets what the flows of a class were promised.
    pub fn set_sla(&mut self, class: ClassId, sla: Sla) -> Result<(), Invalid> {
        check::id("class", class.index(), self.classes.len())?;
        check::sla(&sla)?;
        self.classes[class.index()].sla = (sla != Sla::default()).then_some(sla);
        Ok(())
    }

    /// Adds a QoS policy. Unless a queue takes the rest, it must name every class that has a flow.
    pub fn add_policy(&mut self, name: &str, queues: Vec<Queue>) -> Result<PolicyId, Invalid> {
        check::room("policies", self.policies.len(), limits::POLICIES)?;
        check::room("queues in a policy", queues.len(), limits::QUEUES)?;
        check::name(name)?;
        if self.policies.iter().any(|policy| policy.name == name) {
            return Err(repeated("policies", name));
        }
        if queues.is_empty() {
            return Err(Invalid::new(format!(
                "the policy {} has no queues",
                quoted(name)
            )));
        }
        for (place, queue) in queues.iter().enumerate() {
            self.check_queue(queue, &queues[..place])?;
        }
        let policy = Policy::new(name, queues);
        self.check_profiled_classes(&policy)?;
        self.policies.push(policy);
        Ok(PolicyId::new(self.policies.len() - 1))
    }

    /// Puts a parent shaper over a policy's queues: a rate, or a share of the link.
    pub fn shape_policy(&mut self, policy: PolicyId, shape: Limit) -> Result<(), Invalid> {
        check::id("policy", policy.index(), self.policies.len())?;
        if policy == PolicyId::FIFO {
            return Err(Invalid::new("the policy `fifo` is built in"));
        }
        check::limit("shape", shape)?;
        self.policies[policy.index()].shape = Some(shape);
        Ok(())
    }

    /// A WRED profile that names a class of another queue would never act.
    fn check_profiled_classes(&self, policy: &Policy) -> Result<(), Invalid> {
        for (place, queue) in policy.queues.iter().enumerate() {
            for &class in queue.wred.iter().flat_map(|profile| &profile.classes) {
                check::id("class", class.index(), self.classes.len())?;
                if queue_for(policy, class, &self.classes) != Some(place) {
                    let message = format!(
                        "a `wred` profile of the queue {} names the class {}, which that queue does not take",
                        quoted(&queue.name),
                        quoted(&self.classes[class.index()].name)
                    );
                    return Err(Invalid::new(message).hint("add it to the queue's `classes`"));
                }
            }
        }
        Ok(())
    }

    pub(crate) fn check_queue(&self, queue: &Queue, earlier: &[Queue]) -> Result<(), Invalid> {
        check::queue(queue)?;
        for class in &queue.classes {
            check::id("class", class.index(), self.classes.len())?;
        }
        for other in earlier {
            let both = |fault: &str| {
                Invalid::new(format!(
                    "the queues {} and {} {fault}",
                    quoted(&other.name),
                    quoted(&queue.name)
                ))
            };
            if other.classes.is_empty() && queue.classes.is_empty() {
                return Err(both("both have no `classes`").hint("only one can take the rest"));
            }
            if other.name == queue.name {
                return Err(repeated("queues of the policy", &queue.name));
            }
            if let Some(class) = queue
                .classes
                .iter()
                .find(|class| other.classes.contains(class))
            {
                let class = quoted(&self.classes[class.index()].name);
                return Err(both(&format!("both take the class {class}")).at_key("classes"));
            }
        }
        Ok(())
    }

    /// Adds a link between two different routers.
    pub fn add_link(&mut self, link: LinkSpec) -> Result<LinkId, Invalid> {
        let LinkSpec {
            from, to, forward, ..
        } = link;
        check::room("links", self.links.len() + 1, limits::LINKS)?;
        check::id("node", from.max(to).index(), self.nodes.len())?;
        if from == to {
            let node = quoted(&self.nodes[from.index()].name);
            return Err(Invalid::new(format!("the link joins {node} to itself")).at_key("to"));
        }
        let interfaces = [
            self.interface(from, to, forward)?,
            self.interface(to, from, link.reverse.unwrap_or(forward))?,
        ];
        check::room(
            "shared-risk groups of a link",
            link.srlgs.len(),
            limits::SRLGS_OF_LINK,
        )?;
        check::room("shared-risk groups", self.srlgs.len(), limits::SRLGS)?;
        link.srlgs.iter().try_for_each(|name| check::name(name))?;
        check::affinities(&link.affinities)?;
        (link.interface_names.iter().flatten()).try_for_each(|name| check::name(name))?;
        link.bundle.map_or(Ok(()), check::bundle)?;
        if let Some(name) = &link.name {
            check::name(name)?;
            if !self.link_names.insert(name.clone()) {
                return Err(repeated("links", name));
            }
        }
        let id = LinkId::new(self.links.len());
        let mut affinities = link.affinities;
        affinities.sort_unstable();
        affinities.dedup();
        self.links.push(Link {
            name: link.name.unwrap_or_default(),
            affinities,
            interface_names: link.interface_names,
            bundle: link.bundle,
        });
        self.interfaces.extend(interfaces);
        self.mark_neighbours(from, to);
        link.srlgs
            .into_iter()
            .for_each(|name| self.join_srlg(id, name));
        Ok(id)
    }

    pub(crate) fn mark_neighbours(&mut self, a: NodeId, b: NodeId) {
        self.neighbours.insert((a.min(b), a.max(b)));
    }

    fn interface(
        &self,
        from: NodeId,
        to: NodeId,
        direction: Direction,
    ) -> Result<Interface, Invalid> {
        check::direction(&direction)?;
        let Direction {
            capacity,
            delay,
            buffer,
            metric,
            policy,
            te,
            overhead,
            loss,
        } = direction;
        check::id("policy", policy.index(), self.policies.len())?;
        let delay = delay.unwrap_or_else(|| default_delay(&self.nodes, from, to));
        Ok(Interface {
            from,
            to,
            capacity,
            delay,
            buffer,
            metric,
            policy,
            te,
            overhead,
            loss,
        })
    }

    fn join_srlg(&mut self, link: LinkId, name: String) {
        let place = *self.srlg_places.entry(name).or_insert_with_key(|name| {
            self.srlgs.push(Srlg {
                name: name.clone(),
                links: Vec::new(),
            });
            self.srlgs.len() - 1
        });
        let links = &mut self.srlgs[place].links;
        if links.last() != Some(&link) {
            links.push(link);
        }
    }

    /// Adds a [`Flow`] or a [`FlowSpec`]. The links of its path must be there already.
    pub fn add_flow<'a>(&mut self, flow: impl Into<FlowSpec<'a>>) -> Result<FlowId, Invalid> {
        let spec = flow.into();
        self.flows.check_room()?;
        check::id(
            "node",
            spec.flow.from.max(spec.flow.to).index(),
            self.nodes.len(),
        )?;
        check::id("class", spec.flow.class.index(), self.classes.len())?;
        spec.name.map_or(Ok(()), check::name)?;
        self.check_flow(&spec)?;
        Ok(self.flows.push(spec))
    }

    /// Removes every flow.
    pub fn clear_flows(&mut self) {
        self.flows = FlowTable::default();
        self.series = None;
    }

    #[inline]
    pub(crate) fn check_flow(&self, spec: &FlowSpec) -> Result<(), Invalid> {
        check::flow(&spec.flow)?;
        spec.sla.map_or(Ok(()), check::sla)?;
        if spec.packet_mix.is_some()
            && !matches!(spec.flow.traffic, Traffic::Udp(stream) if stream.codec.is_none())
        {
            let message = "only a flow of type udp with no `codec` can have a mix of packet sizes";
            return Err(Invalid::new(message).at_key("packet_size"));
        }
        let Some(path) = spec.path else { return Ok(()) };
        self.check_path(path, spec.flow.from, spec.flow.to)
            .map_err(|invalid| invalid.at_key("path"))
    }

    pub(crate) fn check_path(
        &self,
        path: &[NodeId],
        from: NodeId,
        to: NodeId,
    ) -> Result<(), Invalid> {
        let name = |node: NodeId| quoted(&self.nodes[node.index()].name);
        let mut sorted = path.to_vec();
        sorted.sort_unstable();
        check::id(
            "node",
            sorted.last().unwrap_or(&from).index(),
            self.nodes.len(),
        )?;
        let fault = if (path.first(), path.last()) != (Some(&from), Some(&to)) {
            format!("must start at {} and end at {}", name(from), name(to))
        } else if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            format!("crosses {} twice", name(pair[0]))
        } else if let Some(hop) = (path.windows(2)).find(|hop| {
            !self
                .neighbours
                .contains(&(hop[0].min(hop[1]), hop[0].max(hop[1])))
        }) {
            format!(
                "goes from {} to {}, which no link joins",
                name(hop[0]),
                name(hop[1])
            )
        } else {
            return Ok(());
        };
        Err(Invalid::new(format!("the path {fault}")))
    }

    /// The error for a class with flows that some policy has no queue for.
    pub(crate) fn check_queued(&self, class: ClassId) -> Result<(), Invalid> {
        let Some(policy) = self
            .policies
            .iter()
            .find(|policy| queue_for(policy, class, &self.classes).is_none())
        else {
            return Ok(());
        };
        let name = &self.classes[class.index()].name;
        let named = policy.queues.iter().flat_map(|queue| &queue.classes);
        let nearest = suggest(
            name,
            named.map(|class| self.classes[class.index()].name.as_str()),
        );
        let message = format!(
            "no queue of the policy {} takes the class {}",
            quoted(&policy.name),
            quoted(name)
        );
        Err(Invalid::new(message)
            .hint("add it to a queue's `classes`, or add a queue without `classes`")
            .did_you_mean(nearest))
    }

    /// The network, unless it has no nodes, two flows share a name, or a policy has no queue for
    /// a class in use.
    pub fn build(self) -> Result<Network, Invalid> {
        check::name(&self.name)?;
        if self.nodes.is_empty() {
            return Err(Invalid::new("the network has no nodes"));
        }
        if let Some((_, _, name)) = self.flows.repeated_names().next() {
            return Err(repeated("flows", name));
        }
        self.check_all_queued(&self.flows.flows)?;
        Ok(self.finish())
    }

    pub(crate) fn check_all_queued(&self, flows: &[Flow]) -> Result<(), Invalid> {
        let mut seen = vec![false; self.classes.len()];
        for flow in flows {
            if !std::mem::replace(&mut seen[flow.class.index()], true) {
                self.check_queued(flow.class)?;
            }
        }
        Ok(())
    }

    pub(crate) fn assign_queues(&mut self) {
        for policy in &mut self.policies {
            // A class that no queue takes has no flows, so any queue will do.
            let queue_of = |class| {
                queue_for(policy, ClassId::new(class), &self.classes)
                    .unwrap_or(policy.queues.len() - 1)
            };
            policy.queue_of_class = (0..self.classes.len()).map(queue_of).collect();
            let profile_of = |(class, &queue): (usize, &usize)| {
                let lists = policy.queues[queue].wred.iter().map(|it| &it.classes);
                taker(lists, ClassId::new(class), &self.classes).map(|place| place as u8)
            };
            policy.profile_of_class =
                (policy.queue_of_class.iter().enumerate().map(profile_of)).collect();
        }
    }

    /// For a caller that has made the checks of [`build`](Self::build) itself.
    pub(crate) fn finish(mut self) -> Network {
        self.assign_queues();
        self.name_links();
        for class in (0..self.classes.len()).map(ClassId::new) {
            let others = synonyms(class, &self.classes).find_map(|it| self.classes[it.index()].sla);
            self.classes[class.index()].sla = self.classes[class.index()].sla.or(others);
        }
        self.flows.finish(&self.nodes, &self.classes);
        Network {
            name: self.name,
            graph: Arc::new(graph::topology(self.nodes.len(), &self.interfaces)),
            nodes: self.nodes,
            links: self.links,
            interfaces: self.interfaces,
            policies: self.policies,
            classes: self.classes,
            srlgs: self.srlgs,
            tunnels: Arc::new(self.tunnels),
            flows: Arc::new(self.flows),
            series: self.series,
        }
    }

    pub(crate) fn name_links(&mut self) {
        let mut last_ordinal = FxHashMap::default();
        for (link, interface) in self.links.iter_mut().zip(self.interfaces.iter().step_by(2)) {
            while link.name.is_empty() {
                let ordinal = last_ordinal
                    .entry((interface.from, interface.to))
                    .or_insert(0);
                *ordinal += 1;
                let name = default_link_name(&self.nodes, interface, *ordinal);
                if self.link_names.insert(name.clone()) {
                    link.name = name;
                }
            }
        }
    }
}

impl Network {
    /// A builder that holds this network under the same ids, to add to it or to replace its flows.
    ///
    /// A flow with an SLA of its own keeps every figure of it, whatever its class is then promised.
    pub fn to_builder(&self) -> NetworkBuilder {
        let mut builder = NetworkBuilder {
            nodes: self.nodes.clone(),
            links: self.links.clone(),
            link_names: self.links.iter().map(|link| link.name.clone()).collect(),
            interfaces: self.interfaces.clone(),
            policies: self.policies.clone(),
            classes: self.classes.clone(),
            srlgs: self.srlgs.clone(),
            srlg_places: (self.srlgs.iter().map(|srlg| srlg.name.clone()).zip(0..)).collect(),
            tunnels: TunnelTable::clone(&self.tunnels),
            flows: FlowTable::clone(&self.flows),
            series: self.series.clone(),
            ..NetworkBuilder::new(&self.name)
        };
        for (index, node) in self.nodes.iter().enumerate() {
            builder.node_ids.insert(&node.name, NodeId::new(index));
        }
        for (index, class) in self.classes.iter().enumerate() {
            builder.class_ids.insert(&class.name, ClassId::new(index));
        }
        for interface in &self.interfaces {
            builder.mark_neighbours(interface.from, interface.to);
        }
        builder
    }
}

/// The classes that name the same code point. A flow without a class has no code point.
pub(crate) fn synonyms(class: ClassId, classes: &[Class]) -> impl Iterator<Item = ClassId> {
    let own = Dscp::parse(&classes[class.index()].name).filter(|_| class != ClassId::DEFAULT);
    let others = (0..own.map_or(0, |_| classes.len())).map(ClassId::new);
    others.filter(move |&other| other != class && Dscp::parse(&classes[other.index()].name) == own)
}

fn queue_for(policy: &Policy, class: ClassId, classes: &[Class]) -> Option<usize> {
    taker(
        policy.queues.iter().map(|queue| &queue.classes),
        class,
        classes,
    )
}

/// The first list that names a class, else one that names its code point, else the empty one.
fn taker<'a>(
    lists: impl Iterator<Item = &'a Vec<ClassId>> + Clone,
    class: ClassId,
    classes: &[Class],
) -> Option<usize> {
    let named = ([class].into_iter().chain(synonyms(class, classes)))
        .find_map(|class| lists.clone().position(|list| list.contains(&class)));
    named.or_else(|| lists.clone().position(Vec::is_empty))
}

pub(crate) fn default_link_name(nodes: &[Node], forward: &Interface, ordinal: u32) -> String {
    let (from, to) = (
        &nodes[forward.from.index()].name,
        &nodes[forward.to.index()].name,
    );
    if ordinal > 1 {
        format!("{from}-{to}#{ordinal}")
    } else {
        format!("{from}-{to}")
    }
}

pub(crate) fn default_delay(nodes: &[Node], from: NodeId, to: NodeId) -> Seconds {
    // In a fixed order, so that both directions get the same bits.
    match [from.min(to), from.max(to)].map(|node| nodes[node.index()].coordinates) {
        [Some(a), Some(b)] => Seconds::of_fibre(a.kilometres_to(b)),
        _ => Seconds(0.0),
    }
}

pub(crate) fn repeated(what: &str, name: &str) -> Invalid {
    Invalid::new(format!("two {what} are named {}", quoted(name))).at_key("name")
}
