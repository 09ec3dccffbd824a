//! The links' TE settings, and the names of their administrative groups.

use std::collections::BTreeSet;

use flowplan_topology::{Affinities, BitRate, TeSettings};

use super::{End, Joined, Segment};
use crate::routers::router::Router;
use crate::routers::te::{Constraints, Group, LinkTe};
use crate::settle::tidy;
use crate::summary::Section;

impl<'a> Joined<'a> {
    /// Gives each end what its configuration adds to the database, with its groups by their bits.
    pub(super) fn merge_te(&mut self, segments: &mut [Segment<'a>]) {
        let runs_te = |router: &Router| {
            router
                .interfaces
                .iter()
                .any(|it| it.te.is_enabled == Some(true))
        };
        let runs_te: Vec<_> = (self.nodes.iter())
            .map(|node| node.router.is_some_and(runs_te))
            .collect();
        for segment in segments {
            for end in &mut segment.ends {
                let Some((router, interface)) = self.nodes[end.node].router.zip(end.interface)
                else {
                    continue;
                };
                end.te = std::mem::take(&mut end.te).or(&interface.te);
                // A router that runs TE on some interfaces does not on the others.
                end.te.is_enabled = end.te.is_enabled.or(runs_te[end.node].then_some(false));
                for group in end.te.groups.iter_mut().flatten() {
                    *group = group.resolved(&router.group_names);
                }
            }
            let groups = |end: &End| BTreeSet::from_iter(end.te.groups.iter().flatten().cloned());
            if let [a, b] = &segment.ends[..]
                && groups(a) != groups(b)
            {
                let what =
                    "links whose ends are in different affinities, as in all of them both ways";
                let place = a.interface.map_or(a.place, |it| it.place);
                self.remarks.add(Section::Approximated, what, place);
            }
            self.groups.extend(segment.ends.iter().flat_map(groups));
        }
    }

    /// The first name that a router gives its bit, else `bit-3`.
    fn group_name(&self, group: &Group) -> String {
        match group {
            Group::Named(name) => Some(tidy(name)),
            Group::Bit(bit) => self.bit_names.get(bit).cloned(),
        }
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| match group {
            Group::Bit(bit) => format!("bit-{bit}"),
            Group::Named(_) => "unnamed".into(),
        })
    }

    /// A name that stands for different bits on different routers is used for none.
    pub(super) fn name_bits(&mut self) {
        let named = || {
            self.nodes
                .iter()
                .filter_map(|node| node.router)
                .flat_map(|it| &it.group_names)
        };
        let bit_of = super::unique(named().map(|(name, &bit)| (tidy(name), bit as usize)));
        let names: BTreeSet<_> = bit_of.into_iter().collect();
        self.bit_names = names
            .into_iter()
            .rev()
            .map(|(name, bit)| (bit as u32, name))
            .collect();
    }

    pub(super) fn affinities_of(&self, ends: &[&End]) -> Vec<String> {
        let groups = ends.iter().flat_map(|end| end.te.groups.iter().flatten());
        Vec::from_iter(
            groups
                .map(|group| self.group_name(group))
                .collect::<BTreeSet<_>>(),
        )
    }

    /// Of the groups to avoid, only those that some link is in are kept.
    pub(super) fn affinities_asked(&self, router: &Router, asked: &Constraints) -> Affinities {
        let resolved = |groups: &[Group]| -> BTreeSet<_> {
            groups
                .iter()
                .map(|it| it.resolved(&router.group_names))
                .collect()
        };
        let (required, excluded) = (resolved(&asked.include_all), resolved(&asked.exclude));
        let is_avoided = |group: &&Group| {
            excluded.contains(group) || asked.is_strict && !required.contains(group)
        };
        let name = |group| self.group_name(group);
        let any = resolved(&asked.include_any);
        let mut affinities = Affinities::default();
        affinities.include_any = any.iter().map(name).collect();
        affinities.include_all = required.iter().map(name).collect();
        affinities.exclude = self.groups.iter().filter(is_avoided).map(name).collect();
        affinities
    }
}

impl LinkTe {
    /// For a direction of this capacity and IGP metric.
    pub(super) fn settings(&self, capacity: BitRate, igp_metric: u32) -> TeSettings {
        let mut settings = TeSettings::default();
        settings.metric = self
            .metric
            .filter(|&own| own != 0 && own != igp_metric)
            .map(|own| own.min(super::UNUSABLE_METRIC));
        settings.reservable = self.reservable(capacity).unwrap_or(settings.reservable);
        settings.rsvp = self.is_enabled != Some(false);
        settings
    }
}
