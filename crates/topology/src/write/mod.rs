//! Writing a network so that a person can go on editing it, and the reader gets it back exactly.

mod cell;
mod flows;
mod fold;
mod tunnels;

use std::io::{self, BufWriter, Write};

use rustc_hash::FxHashMap;
use serde::ser::{Serialize, SerializeMap, Serializer};

use self::cell::{Cell, Entry};
pub use self::flows::write_flows_csv;
use self::tunnels::{describe_tunnel, push_names, push_te_changes};
use crate::builder::{default_delay, default_link_name};
use crate::read::{VERSION, Word};
use crate::{
    Buffer, Bytes, Class, ClassId, DropProfile, Interface, LinkId, Network, Node, PoliceWhen,
    Policy, PolicyId, Queue, Service, Sla, TeSettings,
};

/// Writes a network file, with defaults left out and every quantity exact.
///
/// With a `flow_file` the flows are left out and that file is named in their place; write it with
/// [`write_flows_csv`]. A network with a [series](Network::series) needs one.
pub fn write_yaml(network: &Network, flow_file: Option<&str>, out: impl Write) -> io::Result<()> {
    let yaml = serde_yaml::to_string(&File { network, flow_file }).map_err(io::Error::other)?;
    let mut out = BufWriter::new(out);
    fold::fold(&yaml, &mut out)?;
    out.flush()
}

/// The form of a network file, with its flows in it.
impl Serialize for Network {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (network, flow_file) = (self, None);
        File { network, flow_file }.serialize(serializer)
    }
}

struct File<'a> {
    network: &'a Network,
    flow_file: Option<&'a str>,
}

impl Serialize for File<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let network = self.network;
        if network.series().is_some() && self.flow_file.is_none() {
            let cause = "a series of times needs a flow CSV, and so a network file with a name";
            return Err(serde::ser::Error::custom(cause));
        }
        let shared = LinkDefaults::of(network);
        let defaults = Some(shared.entries(network))
            .filter(|link| !link.is_empty())
            .map(|link| ("link", Cell::Mapping(link)));
        let policies = &network.policies()[PolicyId::FIFO.index() + 1..];
        let policies =
            (policies.iter()).map(|policy| (&*policy.name, describe_policy(network, policy)));
        let slas = network.classes().iter().filter_map(describe_class);
        let tunnels = (network.tunnels.specs.iter()).map(|spec| describe_tunnel(network, spec));
        let mut sections = vec![
            ("version", VERSION.into()),
            ("name", Cell::Name(network.name())),
            ("defaults", Cell::Mapping(Vec::from_iter(defaults))),
            ("qos", Cell::Mapping(policies.collect())),
            ("sla", Cell::Mapping(slas.collect())),
            (
                "nodes",
                Cell::List(network.nodes().iter().map(describe_node).collect()),
            ),
            ("links", Cell::List(describe_links(network, shared))),
            ("tunnels", Cell::List(tunnels.collect())),
            ("flow_files", Cell::Names(Vec::from_iter(self.flow_file))),
        ];
        sections.retain(|(_, section)| !section.is_empty());
        let has_flows = self.flow_file.is_none() && !network.flows().is_empty();
        let mut file = serializer.serialize_map(Some(sections.len() + usize::from(has_flows)))?;
        for (key, section) in &sections {
            file.serialize_entry(key, section)?;
        }
        if has_flows {
            file.serialize_entry("flows", &Flows(network))?;
        }
        file.end()
    }
}

/// Describes one flow at a time, since there may be millions.
struct Flows<'a>(&'a Network);

impl Serialize for Flows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.flow_ids().map(|flow| {
            let mut entries = Vec::new();
            flows::describe(self.0, flow, &mut entries);
            Cell::Mapping(entries)
        }))
    }
}

fn describe_policy<'a>(network: &'a Network, policy: &'a Policy) -> Cell<'a> {
    let queues = (policy.queues.iter()).map(|queue| Cell::Mapping(describe_queue(network, queue)));
    let shape = policy.shape.map(|limit| ("shape", limit.into()));
    let queues = ("queues", Cell::List(queues.collect()));
    Cell::Mapping(shape.into_iter().chain([queues]).collect())
}

fn describe_queue<'a>(network: &'a Network, queue: &'a Queue) -> Vec<Entry<'a>> {
    let classes = |classes: &[ClassId]| {
        let names = classes
            .iter()
            .map(|class| &*network.classes()[class.index()].name);
        (!classes.is_empty()).then(|| ("classes", Cell::Names(names.collect())))
    };
    let profile = |profile: &DropProfile| {
        let ramp = [
            ("min", profile.min.into()),
            ("max", profile.max.into()),
            ("drop", Cell::Fraction(profile.drop)),
        ];
        Cell::Mapping(classes(&profile.classes).into_iter().chain(ramp).collect())
    };
    let mut entries = vec![("name", Cell::Name(&queue.name))];
    entries.extend(classes(&queue.classes));
    entries.push(match queue.service {
        Service::Priority(level) => ("priority", Cell::Number(level.into())),
        Service::Weight(weight) => ("weight", Cell::Number(weight)),
    });
    entries.extend(queue.limits().map(|(key, limit)| (key, limit.into())));
    let others = [
        queue
            .excess_priority
            .map(|level| ("excess_priority", level.into())),
        queue.burst.map(|burst| ("burst", burst.into())),
        (queue.police_when != PoliceWhen::Always)
            .then(|| ("police_when", Cell::Name(queue.police_when.word()))),
        queue.buffer.map(|buffer| ("buffer", buffer.into())),
        (!queue.wred.is_empty())
            .then(|| ("wred", Cell::List(queue.wred.iter().map(profile).collect()))),
        queue.ecn.then_some(("ecn", Cell::Flag(true))),
    ];
    entries.extend(others.into_iter().flatten());
    entries
}

fn describe_class(class: &Class) -> Option<(&str, Cell<'_>)> {
    let figures = flows::describe_sla(class.sla.as_ref()?, &Sla::default());
    Some((&class.name, Cell::Mapping(figures)))
}

fn describe_node(node: &Node) -> Cell<'_> {
    let mut entries = vec![("name", Cell::Name(&node.name))];
    if let Some(at) = node.coordinates {
        entries.extend([("lat", Cell::Number(at.lat)), ("lon", Cell::Number(at.lon))]);
    }
    push_changed(&mut entries, "overload", node.overload, false);
    match entries.len() {
        1 => Cell::Name(&node.name),
        _ => Cell::Mapping(entries),
    }
}

/// The settings that a link need not give.
#[derive(Clone, Copy)]
struct LinkDefaults {
    buffer: Buffer,
    policy: PolicyId,
    overhead: Bytes,
    loss: f64,
}

impl LinkDefaults {
    /// A setting that every interface has is written once.
    fn of(network: &Network) -> Self {
        fn shared<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<T> {
            values
                .next()
                .filter(|first| values.all(|value| value == *first))
        }
        let interfaces = network.interfaces().iter();
        Self {
            buffer: shared(interfaces.clone().map(|one| one.buffer)).unwrap_or(Buffer::Default),
            overhead: shared(interfaces.clone().map(|one| one.overhead)).unwrap_or_default(),
            loss: shared(interfaces.clone().map(|one| one.loss)).unwrap_or_default(),
            policy: shared(interfaces.map(|one| one.policy)).unwrap_or(PolicyId::FIFO),
        }
    }

    fn entries(self, network: &Network) -> Vec<Entry<'_>> {
        let mut entries = Vec::new();
        self.push_changes(
            Self {
                buffer: Buffer::Default,
                policy: PolicyId::FIFO,
                overhead: Bytes(0.0),
                loss: 0.0,
            },
            network,
            &mut entries,
        );
        entries
    }

    fn push_changes<'a>(self, base: Self, network: &'a Network, entries: &mut Vec<Entry<'a>>) {
        push_changed(entries, "buffer", self.buffer, base.buffer);
        push_changed(entries, "overhead", self.overhead, base.overhead);
        entries.extend((self.loss != base.loss).then_some(("loss", Cell::Fraction(self.loss))));
        if self.policy != base.policy {
            entries.push((
                "qos",
                Cell::Name(&network.policies()[self.policy.index()].name),
            ));
        }
    }
}

impl From<&Interface> for LinkDefaults {
    fn from(interface: &Interface) -> Self {
        Self {
            buffer: interface.buffer,
            policy: interface.policy,
            overhead: interface.overhead,
            loss: interface.loss,
        }
    }
}

fn describe_links(network: &Network, shared: LinkDefaults) -> Vec<Cell<'_>> {
    let nodes = network.nodes();
    let mut groups = vec![Vec::new(); network.links().len()];
    for srlg in network.srlgs() {
        srlg.links
            .iter()
            .for_each(|link| groups[link.index()].push(&*srlg.name));
    }
    let mut rows = Vec::new();
    let mut next_ordinal = FxHashMap::default();
    for (index, (link, groups)) in network.links().iter().zip(groups).enumerate() {
        let [there, back] = LinkId::new(index)
            .interfaces()
            .map(|id| &network.interfaces()[id.index()]);
        let mut entries = Vec::new();
        let ordinal = next_ordinal.entry((there.from, there.to)).or_insert(1);
        if link.name == default_link_name(nodes, there, *ordinal) {
            *ordinal += 1;
        } else {
            entries.push(("name", Cell::Name(&link.name)));
        }
        entries.push(("from", Cell::Name(&nodes[there.from.index()].name)));
        entries.push(("to", Cell::Name(&nodes[there.to.index()].name)));
        for (key, name) in ["from_interface", "to_interface"]
            .into_iter()
            .zip(&link.interface_names)
        {
            entries.extend(name.as_deref().map(|name| (key, Cell::Name(name))));
        }
        entries.push(("capacity", there.capacity.into()));
        if let Some(bundle) = link.bundle {
            entries.push(("members", bundle.members.into()));
            push_changed(&mut entries, "min_members", bundle.min_members, 1);
        }
        push_changed(
            &mut entries,
            "delay",
            there.delay,
            default_delay(nodes, there.from, there.to),
        );
        push_changed(&mut entries, "metric", there.metric, 1);
        LinkDefaults::from(there).push_changes(shared, network, &mut entries);
        if !groups.is_empty() {
            entries.push(("srlgs", Cell::Names(groups)));
        }
        push_te_changes(there.te, TeSettings::default(), &mut entries);
        push_names(&mut entries, "affinities", &link.affinities);
        let mut reverse = Vec::new();
        push_changed(&mut reverse, "capacity", back.capacity, there.capacity);
        push_changed(&mut reverse, "delay", back.delay, there.delay);
        push_changed(&mut reverse, "metric", back.metric, there.metric);
        LinkDefaults::from(back).push_changes(there.into(), network, &mut reverse);
        push_te_changes(back.te, there.te, &mut reverse);
        if !reverse.is_empty() {
            entries.push(("reverse", Cell::Mapping(reverse)));
        }
        rows.push(Cell::Mapping(entries));
    }
    rows
}

fn push_changed<'a, T>(entries: &mut Vec<Entry<'a>>, key: &'static str, value: T, usual: T)
where
    T: PartialEq + Into<Cell<'a>>,
{
    if value != usual {
        entries.push((key, value.into()));
    }
}
