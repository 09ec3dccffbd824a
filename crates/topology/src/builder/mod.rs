//! The one way to a [`Network`], which checks everything that goes into it.

mod flows;
mod links;
mod policies;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::flow_table::FlowTable;
use crate::name_map::NameMap;
use crate::text::quoted;
use crate::tunnel::TunnelTable;
use crate::{
    Class, ClassId, Coordinates, Interface, Invalid, Link, Network, Node, NodeId, Policy, Queue,
    Series, Service, Sla, Srlg, check, graph, limits,
};

pub(crate) use links::{default_delay, default_link_name};
pub(crate) use policies::synonyms;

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

pub(crate) fn repeated(what: &str, name: &str) -> Invalid {
    Invalid::new(format!("two {what} are named {}", quoted(name))).at_key("name")
}
