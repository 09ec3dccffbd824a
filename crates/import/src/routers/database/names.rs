//! Which router a database means by each of its names for one.
//!
//! A router's own LSP and its neighbours' may call it by its host name, by that name cut short, or
//! by its system ID. FRR does so in one listing, which nowhere says what ID a name has.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::{Advertisement, Area, Database, Neighbour};
use crate::routers::remarks::Remarks;
use crate::routers::router::Router;
use crate::summary::Section;

/// How much of a host name an LSP's ID has room for.
const SHORT_NAME: usize = 14;

pub(super) fn is_system_id(word: &str) -> bool {
    let is_group = |group: &str| group.len() == 4 && group.bytes().all(|d| d.is_ascii_hexdigit());
    word.len() == 14 && word.split('.').all(is_group)
}

/// The routers that advertise, by number.
#[derive(Default)]
pub(in crate::routers) struct Names {
    pub routers: Vec<String>,
    /// A name that is cut short may stand for several.
    numbers: FxHashMap<String, Vec<usize>>,
    /// The routers that advertise each subnet.
    subnets: FxHashMap<(bool, u32, u128), BTreeSet<usize>>,
}

impl Names {
    pub fn new(
        database: &Database,
        current: &[&Advertisement],
        configured: &[Router],
        remarks: &mut Remarks,
    ) -> Self {
        let mut names = Self::default();
        let mut own: Vec<_> = current.iter().filter(|it| is_routers_own(it)).collect();
        // Those with a host name come first, for the others to be matched with.
        own.sort_by_key(|it| it.hostname.is_none());
        for advertisement in own {
            let Advertisement {
                origin, hostname, ..
            } = advertisement;
            let name = hostname.as_ref().unwrap_or(origin);
            let is_cut = name.starts_with(origin);
            let number = (names.only(name))
                .filter(|&known| hostname.is_none() || names.routers[known] == *name)
                .or_else(|| names.only(origin).filter(|_| !is_cut))
                .unwrap_or_else(|| {
                    names.routers.push(name.clone());
                    names.routers.len() - 1
                });
            let short = name.get(..SHORT_NAME).unwrap_or(name);
            [name, origin, short]
                .iter()
                .for_each(|alias| names.add(alias, number));
            for (prefix, _) in &advertisement.prefixes {
                names
                    .subnets
                    .entry(prefix.subnet())
                    .or_default()
                    .insert(number);
            }
        }
        for advertisement in current {
            if let (Some(name), Area::Ospf(_)) = (&advertisement.hostname, advertisement.area) {
                names.rename(&advertisement.origin, name);
            }
        }
        let from_configurations = (configured.iter())
            .filter_map(|router| Some((router.system_id.as_ref()?, &router.name)));
        let listed = database.hostnames.iter().map(|(id, name)| (id, name));
        for (id, name) in listed.chain(from_configurations) {
            match names.only(name) {
                Some(number) if names.only(id).is_none() => names.add(id, number),
                _ => names.rename(id, name),
            }
        }
        names.infer_system_ids(current, remarks);
        names
    }

    fn add(&mut self, alias: &str, number: usize) {
        let numbers = self.numbers.entry(alias.to_lowercase()).or_default();
        if !numbers.contains(&number) {
            numbers.push(number);
        }
    }

    /// Gives a host name to a router that has only an ID.
    fn rename(&mut self, id: &str, name: &str) {
        if let Some(number) = self.only(id).filter(|&number| self.routers[number] == id) {
            self.routers[number] = name.into();
            self.add(name, number);
        }
    }

    pub fn all(&self, name: &str) -> &[usize] {
        (self.numbers.get(&name.to_lowercase())).map_or(&[], Vec::as_slice)
    }

    fn only(&self, name: &str) -> Option<usize> {
        <[usize; 1]>::try_from(self.all(name))
            .ok()
            .map(|[number]| number)
    }

    pub fn origin(&self, advertisement: &Advertisement) -> Option<usize> {
        let named = self.all(advertisement.hostname.as_deref().unwrap_or_default());
        let exact =
            |&&number: &&usize| Some(&self.routers[number]) == advertisement.hostname.as_ref();
        (named.iter().find(exact).copied()).or_else(|| self.only(&advertisement.origin))
    }

    /// Finds the router behind each unknown system ID: it shares a subnet, at the link's metric
    /// or with the link's address, with every router that lists the ID.
    fn infer_system_ids(&mut self, current: &[&Advertisement], remarks: &mut Remarks) {
        let mut prefixes = FxHashMap::<_, Vec<_>>::default();
        for advertisement in current {
            let own = prefixes.entry(self.origin(advertisement)).or_default();
            own.extend(&advertisement.prefixes);
        }
        let mut candidates = BTreeMap::<&str, (BTreeSet<usize>, &Neighbour)>::new();
        for advertisement in current {
            let origin = self.origin(advertisement);
            let is_unknown = |it: &&Neighbour| is_system_id(&it.id) && self.all(&it.id).is_empty();
            for link in advertisement.neighbours.iter().filter(is_unknown) {
                let shared = prefixes[&origin].iter().filter(|(prefix, metric)| {
                    link.remote
                        .map_or(*metric == link.metric, |it| prefix.contains(it))
                });
                let possible: BTreeSet<_> = shared
                    .filter_map(|(prefix, _)| self.subnets.get(&prefix.subnet()))
                    .flatten()
                    .copied()
                    .filter(|&other| Some(other) != origin && !is_system_id(&self.routers[other]))
                    .collect();
                let (known, _) = candidates
                    .entry(&link.id)
                    .or_insert((possible.clone(), link));
                known.retain(|router| possible.contains(router));
            }
        }
        let ids = self.numbers.iter().filter(|(alias, _)| is_system_id(alias));
        let mut taken: BTreeSet<usize> = ids.flat_map(|(_, numbers)| numbers).copied().collect();
        // The ID with the fewest routers left goes first.
        while let Some((&id, _)) = (candidates.iter())
            .min_by_key(|(_, (routers, _))| routers.difference(&taken).take(2).count())
        {
            let Some((routers, link)) = candidates.remove(id) else {
                break;
            };
            let left: Vec<_> = routers.difference(&taken).copied().collect();
            if left.len() > 1 {
                let what = "system IDs that fit several routers; add `show isis hostname`";
                remarks.add(Section::Check, what, link.place);
            }
            if let Some(&router) = left.first() {
                taken.insert(router);
                self.add(id, router);
            }
        }
    }
}

/// Whether it is a router's own, and not a LAN's or an opaque LSA.
pub(in crate::routers) fn is_routers_own(advertisement: &Advertisement) -> bool {
    !advertisement.part.contains('.')
}
