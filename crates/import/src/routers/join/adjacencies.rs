//! The adjacencies of a database: those that both ends report (RFC 2328, section 16.1).

use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;

use rustc_hash::FxHashMap;

use super::{End, Joined, Node, Segment, unique};
use crate::error::Fault;
use crate::limits::{MAX_ON_LAN, MAX_PARALLEL_LINKS};
use crate::routers::database::{Advertisement, Area, Database, Names, Neighbour, is_routers_own};
use crate::routers::router::Router;

const ONE_WAY: &str = "adjacencies that only one end reports";

impl<'a> Joined<'a> {
    pub(super) fn add_database(
        &mut self,
        database: &Database,
        routers: &[Router],
    ) -> Result<(), Fault> {
        let current = database.current();
        let names = Names::new(database, &current, routers, self.remarks);
        let node_of = self.add_nodes(&names, &current);
        let mut own = BTreeMap::<_, Vec<&Advertisement>>::new();
        let mut on_lan = FxHashMap::<_, Vec<&String>>::default();
        for &advertisement in &current {
            if let Some(origin) = names.origin(advertisement) {
                own.entry((advertisement.area, node_of[origin]))
                    .or_default()
                    .push(advertisement);
            }
            if !advertisement.attached.is_empty() {
                let part = &advertisement.part;
                let lan = part.rsplit_once('-').map_or(&part[..], |(lan, _)| lan);
                on_lan
                    .entry((advertisement.area, lan))
                    .or_default()
                    .extend(&advertisement.attached);
            }
        }
        let (mut direct, mut lans) = (
            BTreeMap::<_, [Vec<End>; 2]>::new(),
            BTreeMap::<_, Vec<End>>::new(),
        );
        for (&(area, node), advertisements) in &own {
            let links = || advertisements.iter().flat_map(|it| &it.neighbours);
            let extras: Vec<_> = advertisements.iter().flat_map(|it| &it.extras).collect();
            let rank = links().map(|link| link.rank).max();
            for link in links().filter(|link| Some(link.rank) == rank) {
                let end = end(node, link, &extras);
                let is_node = |name: &str| names.all(name).iter().any(|&it| node_of[it] == node);
                if link.is_lan {
                    // A list of system IDs that have no known names cannot leave a router out.
                    let listed = on_lan
                        .get(&(area, &link.id[..]))
                        .map_or(&[][..], Vec::as_slice);
                    let is_complete = listed.iter().all(|name| !names.all(name).is_empty());
                    match listed.is_empty() || !is_complete || listed.iter().any(|it| is_node(it)) {
                        true => lans.entry((area, &link.id)).or_default().push(end),
                        false => self.remarks.left_out(ONE_WAY, link.place),
                    }
                    continue;
                }
                // A name that is cut short means the router that reports this one.
                let reports_back = |other: &usize| {
                    let theirs = own.get(&(area, *other)).into_iter().flatten();
                    theirs.flat_map(|it| &it.neighbours).any(|back| {
                        is_node(&back.id) && link.remote.zip(back.local).is_none_or(|(a, b)| a == b)
                    })
                };
                let mut others: Vec<_> =
                    names.all(&link.id).iter().map(|&it| node_of[it]).collect();
                if others.len() > 1 {
                    let has_room = |other: usize| {
                        let sides = direct.get(&(area, node.min(other), node.max(other)));
                        sides.is_none_or(|sides| sides[usize::from(node > other)].is_empty())
                    };
                    others.retain(|other| *other != node && reports_back(other));
                    others.sort_by_key(|&other| !has_room(other));
                    if others.len() > 1 {
                        let what = "neighbours whose names are cut too short to tell them apart";
                        self.remarks
                            .add(crate::summary::Section::Check, what, link.place);
                    }
                }
                match others.first() {
                    Some(&other) if other != node => {
                        let sides = direct.entry((area, node.min(other), node.max(other)));
                        sides.or_default()[usize::from(node > other)].push(end);
                    }
                    _ => self.remarks.left_out(ONE_WAY, link.place),
                }
            }
        }
        let mut found = Vec::new();
        for ((area, ..), sides) in direct {
            found.extend(self.pair(sides)?.into_iter().map(|ends| (area, ends)));
        }
        for ((area, _), mut ends) in lans {
            ends.sort_by_key(|end| (end.node, end.metric));
            ends.dedup_by_key(|end| end.node);
            for end in ends.drain(ends.len().min(MAX_ON_LAN)..) {
                self.remarks.left_out(super::CROWDED, end.place);
            }
            match &ends[..] {
                [alone] => self.remarks.left_out(ONE_WAY, alone.place),
                _ => found.push((area, ends)),
            }
        }
        found.sort_by_key(|(area, _)| *area);
        self.add_segments(found);
        Ok(())
    }

    /// Returns the node of each of the `names`. OSPF and IS-IS may each have a name for one router.
    fn add_nodes(&mut self, names: &Names, current: &[&Advertisement]) -> Vec<usize> {
        let mut nodes: Vec<_> = names
            .routers
            .iter()
            .map(|name| Node {
                name: name.clone(),
                ..Node::default()
            })
            .collect();
        let mut in_isis = BTreeSet::new();
        for advertisement in current.iter().filter(|it| is_routers_own(it)) {
            if let Some(origin) = names.origin(advertisement) {
                nodes[origin].addresses.extend(&advertisement.addresses);
                nodes[origin].is_overloaded |= advertisement.is_overloaded;
                if !matches!(advertisement.area, Area::Ospf(_)) {
                    in_isis.insert(origin);
                }
            }
        }
        let addresses = in_isis
            .iter()
            .flat_map(|&at| nodes[at].addresses.iter().map(move |&it| (it, at)));
        let by_address = unique(addresses);
        let same: Vec<_> = (nodes.iter().enumerate())
            .map(|(at, node)| {
                let twin = node.addresses.iter().find_map(|it| by_address.get(it));
                twin.filter(|_| !in_isis.contains(&at))
                    .map_or(at, |&twin| twin)
            })
            .collect();
        let mut node_of = vec![0; nodes.len()];
        for (at, node) in nodes
            .into_iter()
            .enumerate()
            .filter(|&(at, _)| same[at] == at)
        {
            node_of[at] = self.nodes.len();
            self.nodes.push(node);
        }
        same.iter().map(|&at| node_of[at]).collect()
    }

    /// Pairs the ends of parallel links by their addresses, else by their metrics.
    fn pair(&mut self, mut sides: [Vec<End<'a>>; 2]) -> Result<Vec<Vec<End<'a>>>, Fault> {
        sides.sort_by_key(Vec::len);
        let [fewer, mut more] = sides;
        if more.len() > MAX_PARALLEL_LINKS {
            let cause =
                format!("two routers have more than {MAX_PARALLEL_LINKS} links between them");
            return Err(Fault::new(cause));
        }
        let mut pairs = Vec::new();
        for end in fewer {
            let unlikeness = |other: &End| {
                let apart = distance(end.remote, other.local).or(distance(end.local, other.remote));
                let apart = apart.or(distance(
                    end.local.or(end.remote),
                    other.local.or(other.remote),
                ));
                (apart.unwrap_or(u32::MAX), end.metric.abs_diff(other.metric))
            };
            if let Some(at) = (0..more.len()).min_by_key(|&at| unlikeness(&more[at])) {
                let mut ends = vec![end, more.remove(at)];
                ends.sort_by_key(|end| end.node);
                pairs.push(ends);
            }
        }
        more.iter()
            .for_each(|end| self.remarks.left_out(ONE_WAY, end.place));
        Ok(pairs)
    }

    /// A link that is in several areas, levels or protocols is one link.
    fn add_segments(&mut self, found: Vec<(Area, Vec<End<'a>>)>) {
        let mut between = FxHashMap::<_, Vec<usize>>::default();
        for (area, ends) in found {
            let new = Segment {
                ends,
                areas: vec![area],
                name: None,
            };
            let known = between.entry(new.nodes()).or_default();
            let is_same = |&&at: &&usize| {
                let old = &self.segments[at];
                let agree = |a: Option<IpAddr>, b| a.zip(b).is_none_or(|(a, b)| a == b);
                let (a, b) = (&old.ends[0], &new.ends[0]);
                !old.areas.contains(&area) && agree(a.local, b.local) && agree(a.remote, b.remote)
            };
            let Some(&at) = known.iter().find(is_same) else {
                known.push(self.segments.len());
                self.segments.push(new);
                continue;
            };
            self.segments[at].areas.push(area);
            for (old, new) in self.segments[at].ends.iter_mut().zip(new.ends) {
                if old.metric != new.metric {
                    self.remarks
                        .approximated(super::areas::TWO_METRICS, new.place);
                }
                old.local = old.local.or(new.local);
                old.capacity = old.capacity.or(new.capacity);
                old.delay = old.delay.or(new.delay);
                old.te = std::mem::take(&mut old.te).or(&new.te);
                old.srlgs.extend(new.srlgs);
            }
        }
    }
}

/// An adjacency's end, with whatever is advertised apart for the same link.
fn end<'a>(node: usize, link: &Neighbour, extras: &[&Neighbour]) -> End<'a> {
    let is_same_link = |extra: &&&Neighbour| {
        extra.id == link.id && extra.local.zip(link.local).is_none_or(|(a, b)| a == b)
    };
    let all = || {
        [link]
            .into_iter()
            .chain(extras.iter().filter(is_same_link).copied())
    };
    // An unnumbered link has its interface's index in place of an address.
    let is_address = |it: &IpAddr| !matches!(it, IpAddr::V4(it) if it.octets()[0] == 0);
    End {
        node,
        place: link.place,
        interface: None,
        metric: link.metric,
        local: all().find_map(|it| it.local).filter(is_address),
        remote: all().find_map(|it| it.remote).filter(is_address),
        capacity: all().find_map(|it| it.bandwidth),
        delay: all().find_map(|it| it.delay),
        srlgs: all().flat_map(|it| &it.srlgs).cloned().collect(),
        te: all().fold(Default::default(), |te, it| it.te.clone().or(&te)),
    }
}

/// How many of two addresses' last bits it takes to tell them apart.
fn distance(a: Option<IpAddr>, b: Option<IpAddr>) -> Option<u32> {
    let bits = |address: IpAddr| match address {
        IpAddr::V4(address) => address.to_bits().into(),
        IpAddr::V6(address) => address.to_bits(),
    };
    Some(u128::BITS - (bits(a?) ^ bits(b?)).leading_zeros())
}
