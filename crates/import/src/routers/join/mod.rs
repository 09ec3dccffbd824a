//! From routers and databases to one network.

mod adjacencies;
mod areas;
mod links;
mod overlay;
mod policies;
mod subnets;
mod te;
mod tunnels;

use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;

use flowplan_topology::{BitRate, Coordinates, Network, Seconds};
use rustc_hash::FxHashMap;

pub(super) use self::overlay::Table;
use super::database::{Area, Database};
use super::remarks::{Place, Remarks};
use super::router::{Interface, Router};
use super::te::{Group, LinkTe};
use crate::error::Fault;
use crate::summary::{Section, Summary};
use crate::{ImportError, Options};

/// IS-IS does not use a link of this metric (RFC 5305, section 3).
const UNUSABLE_METRIC: u32 = 0xff_ffff;

const CROWDED: &str = "routers past the limit of 500 on one LAN";

/// What is known of the network so far.
pub(super) struct Joined<'a> {
    nodes: Vec<Node<'a>>,
    segments: Vec<Segment<'a>>,
    /// The administrative groups that some link is in.
    groups: BTreeSet<Group>,
    bit_names: BTreeMap<u32, String>,
    options: &'a Options,
    remarks: &'a mut Remarks,
    summary: &'a mut Summary,
}

#[derive(Default)]
struct Node<'a> {
    name: String,
    router: Option<&'a Router>,
    /// Its router ID, and the addresses that a database gives it.
    addresses: Vec<IpAddr>,
    is_overloaded: bool,
    position: Option<Coordinates>,
}

/// A link between two routers, or a LAN of more.
struct Segment<'a> {
    /// In the order of their nodes.
    ends: Vec<End<'a>>,
    /// The first has given the metrics.
    areas: Vec<Area>,
    name: Option<String>,
}

#[derive(Clone, Default)]
struct End<'a> {
    node: usize,
    place: Place,
    interface: Option<&'a Interface>,
    metric: u32,
    local: Option<IpAddr>,
    remote: Option<IpAddr>,
    capacity: Option<BitRate>,
    delay: Option<Seconds>,
    srlgs: Vec<String>,
    te: LinkTe,
}

impl Segment<'_> {
    fn nodes(&self) -> Vec<usize> {
        self.ends.iter().map(|end| end.node).collect()
    }
}

/// A database decides the topology and the metrics. Without one, the configurations do.
pub(super) fn join(
    (name, origin): (&str, &str),
    routers: &[Router],
    database: &Database,
    tables: Vec<Table>,
    options: &Options,
    remarks: &mut Remarks,
    summary: &mut Summary,
) -> Result<Network, ImportError> {
    let mut joined = Joined {
        nodes: Vec::new(),
        segments: Vec::new(),
        groups: BTreeSet::new(),
        bit_names: BTreeMap::new(),
        options,
        remarks,
        summary,
    };
    let here = |fault: Fault| fault.in_file(origin);
    if database.is_empty() {
        joined.nodes = routers.iter().map(Node::of).collect();
        joined.segments = joined.join_subnets();
    } else {
        joined.add_database(database, routers).map_err(here)?;
        joined.add_configurations(routers);
    }
    joined.drop_unusable();
    joined.compare_areas();
    for table in tables {
        let origin = table.origin;
        joined
            .add_table(table)
            .map_err(|fault| fault.in_file(origin))?;
    }
    joined.into_network(name).map_err(here)
}

impl<'a> Node<'a> {
    fn of(router: &'a Router) -> Self {
        Self {
            name: router.name.clone(),
            router: Some(router),
            is_overloaded: router.overload.is_some(),
            ..Self::default()
        }
    }
}

/// A host name without its case or domain. An address or a system ID stays whole.
fn short_name(name: &str) -> String {
    let is_id = name.starts_with(|c: char| c.is_ascii_digit());
    let host = name.split('.').next().filter(|_| !is_id);
    flowplan_topology::folded(host.unwrap_or(name))
}

/// The value of each key that has only one.
fn unique<K: std::hash::Hash + Eq>(pairs: impl Iterator<Item = (K, usize)>) -> FxHashMap<K, usize> {
    let mut found = FxHashMap::default();
    for (key, value) in pairs {
        let known = found.entry(key).or_insert(Some(value));
        *known = known.filter(|&known| known == value);
    }
    (found
        .into_iter()
        .filter_map(|(key, value)| Some((key, value?))))
    .collect()
}

impl Router {
    fn addresses(&self) -> impl Iterator<Item = IpAddr> {
        let global = self
            .interfaces
            .iter()
            .filter(|it| !it.is_in_vrf && !it.is_shut_down);
        (global
            .flat_map(|it| &it.addresses)
            .map(|address| address.host))
        .chain(self.router_id)
    }
}

impl<'a> Joined<'a> {
    /// Gives each router of the database its configuration, and each link its interfaces.
    fn add_configurations(&mut self, routers: &'a [Router]) {
        let nodes = || self.nodes.iter().zip(0..);
        let by_name = unique(nodes().map(|(node, at)| (node.name.to_lowercase(), at)));
        let by_short_name = unique(nodes().map(|(node, at)| (short_name(&node.name), at)));
        let ends = self.segments.iter().flat_map(|segment| &segment.ends);
        let by_address = unique(
            (nodes().flat_map(|(node, at)| node.addresses.iter().map(move |&it| (it, at))))
                .chain(ends.filter_map(|end| Some((end.local?, end.node)))),
        );
        for router in routers {
            let found = (by_name.get(&router.name.to_lowercase()))
                .or_else(|| by_short_name.get(&short_name(&router.name)))
                .or_else(|| by_address.get(&router.router_id?))
                .or_else(|| router.addresses().find_map(|it| by_address.get(&it)));
            match found.map(|&at| &mut self.nodes[at]) {
                Some(node) if node.router.is_none() => {
                    node.name.clone_from(&router.name);
                    node.router = Some(router);
                }
                _ => (self.remarks).left_out("routers that are not in the database", router.place),
            }
        }
        let mut configured = FxHashMap::<_, Vec<_>>::default();
        // The database shows what the configurations left unclear.
        let remarks = std::mem::take(self.remarks);
        for segment in self.join_subnets() {
            configured.entry(segment.nodes()).or_default().push(segment);
        }
        *self.remarks = remarks;
        for segment in &mut self.segments {
            let candidates = configured.entry(segment.nodes()).or_default();
            let likeness = |other: &Segment| {
                let ends = || segment.ends.iter().zip(&other.ends);
                let has = |end: &End, address| end.local.is_some() && end.local == address;
                let addresses = ends().filter(|(end, other)| has(other, end.local)).count()
                    + other
                        .ends
                        .iter()
                        .filter(|it| has(it, segment.ends[0].remote))
                        .count();
                (
                    addresses,
                    ends()
                        .filter(|(end, other)| end.metric == other.metric)
                        .count(),
                )
            };
            let best = (0..candidates.len())
                .rev()
                .max_by_key(|&at| likeness(&candidates[at]));
            let twin = best.map(|at| candidates.remove(at));
            for (position, end) in segment.ends.iter_mut().enumerate() {
                let twin = twin.as_ref().map(|twin| &twin.ends[position]);
                let Some(router) = self.nodes[end.node].router else {
                    continue;
                };
                let own = router.interfaces.iter().find(|interface| {
                    let fits = |it: &super::router::Address| match end.local {
                        Some(local) => it.host == local,
                        None => end.remote.is_some_and(|remote| it.contains(remote)),
                    };
                    !interface.is_in_vrf
                        && !interface.is_shut_down
                        && interface.addresses.iter().any(fits)
                });
                end.interface = own.or(twin.and_then(|twin| twin.interface));
                if twin.is_some_and(|twin| twin.metric != end.metric) {
                    let what =
                        "metrics that differ from the configuration's; the database's are used";
                    self.remarks.add(Section::Check, what, end.place);
                }
            }
        }
        for missing in configured
            .values()
            .flatten()
            .filter(|it| it.areas != [Area::NoIgp])
        {
            let what = "links that are configured, but not in the database";
            self.remarks.left_out(what, missing.ends[0].place);
        }
    }

    fn drop_unusable(&mut self) {
        for segment in &mut self.segments {
            segment.ends.retain(|end| {
                if end.metric >= UNUSABLE_METRIC {
                    self.remarks
                        .left_out("links at IS-IS's maximum metric", end.place);
                }
                end.metric < UNUSABLE_METRIC
            });
        }
        self.segments.retain(|segment| segment.ends.len() > 1);
    }
}
