//! The adjacencies that configurations would form: interfaces on one subnet that agree on an IGP.

use std::collections::BTreeMap;

use flowplan_topology::BitRate;

use super::{End, Joined, Segment};
use crate::limits::MAX_ON_LAN;
use crate::routers::database::Area;
use crate::routers::router::{Interface, Router};
use crate::summary::Section;

/// IS-IS's metric unless another is set, and the largest narrow one (ISO 10589, section 7.5).
const ISIS_METRIC: u32 = 10;
const NARROW_METRIC: u32 = 63;

/// How the names of ports start that forward no transit traffic.
const MANAGEMENT: [&str; 5] = ["fxp", "me0", "vme", "mgmt", "management"];

/// How the names of Ethernet ports start, besides those with `eth` or `gig` in them.
const ETHERNET: &str = "gi te fa fo hu tw ge- xe- et- ae en swp bond port-ch vlan bvi bdi irb";

impl Router {
    /// Whether an interface is point-to-point in an area's protocol, if that is known.
    fn is_point_to_point(&self, interface: &Interface, area: Area) -> Option<bool> {
        let name = interface.name.to_lowercase();
        let is_ethernet = name.contains("eth")
            || name.contains("gig")
            || ETHERNET.split(' ').any(|start| name.starts_with(start));
        let set = match area {
            Area::Ospf(_) => interface.ospf.is_point_to_point,
            _ => interface.isis.is_point_to_point,
        };
        set.or((is_ethernet && !self.has_unread_groups).then_some(false))
    }

    /// What an interface can send: its declared bandwidth, else its port's, else its members'.
    pub(super) fn rate(&self, interface: &Interface) -> Option<BitRate> {
        let port = self.port_of(interface);
        let members = self.members(port).map(|member| Some(member.speed?.0));
        let members = members.sum::<Option<f64>>().filter(|&sum| sum > 0.0);
        (interface.bandwidth.or(port.bandwidth))
            .or(members.map(BitRate))
            .or(port.speed)
            .or(interface.speed)
    }

    fn is_up(&self, interface: &Interface) -> bool {
        let port = self.port_of(interface);
        let has_enough = self.members(port).count() >= port.min_members.unwrap_or(1) as usize;
        !interface.is_shut_down && !port.is_shut_down && (port.members.is_empty() || has_enough)
    }
}

impl Interface {
    /// Whether it routes IPv6 alone in an area.
    fn is_ipv6_only(&self, area: Area) -> bool {
        !matches!(area, Area::Ospf(_)) && self.isis.has_ipv6 && !self.isis.has_ipv4
    }

    fn areas(&self) -> impl Iterator<Item = Area> {
        let ospf = self.ospf.area.filter(|_| !self.ospf.is_passive);
        let levels = [Area::Level1, Area::Level2]
            .into_iter()
            .zip(self.isis.levels);
        let levels = levels.filter(|&(_, runs)| runs && !self.isis.is_passive);
        ospf.map(Area::Ospf)
            .into_iter()
            .chain(levels.map(|(level, _)| level))
    }
}

impl<'a> Joined<'a> {
    pub(super) fn join_subnets(&mut self) -> Vec<Segment<'a>> {
        let subnets = self.subnets();
        let routers = || self.nodes.iter().filter_map(|node| node.router);
        let has_igp = (routers().flat_map(|router| &router.interfaces))
            .any(|it| it.ospf.area.is_some() || it.isis.levels.contains(&true));
        let has_ipv4 = (subnets.values().flatten())
            .filter_map(|end| end.interface)
            .any(|it| it.areas().any(|area| !it.is_ipv6_only(area)));
        let mut segments = Vec::new();
        for ends in subnets.into_values() {
            let found = match has_igp {
                true => self.adjacencies(&ends, has_ipv4),
                false => vec![(ends.clone(), vec![Area::NoIgp])],
            };
            for end in &ends {
                let is_joined =
                    |it: &(Vec<End>, _)| it.0.iter().any(|other| other.node == end.node);
                if ends.len() > 1 && !found.iter().any(is_joined) {
                    let what = "links without an adjacency: passive, in no IGP, or in another \
                                area or level than the far end";
                    self.remarks.left_out(what, end.place);
                } else if ends.len() == 1 && end.interface.is_some_and(|it| it.areas().count() > 0)
                {
                    let what = "IGP interfaces whose far end is in none of the files";
                    self.remarks.left_out(what, end.place);
                }
            }
            for (mut ends, areas) in found.into_iter().filter(|it| it.0.len() > 1) {
                for at in 0..ends.len() {
                    ends[at].metric = self.metric(&ends, at, &areas);
                }
                segments.push(Segment {
                    ends,
                    areas,
                    name: None,
                });
            }
        }
        segments
    }

    /// The interfaces that are up on each subnet, by their primary address.
    fn subnets(&mut self) -> BTreeMap<(bool, u32, u128), Vec<End<'a>>> {
        let mut subnets = BTreeMap::<_, Vec<End>>::new();
        let routers = self.nodes.iter().enumerate();
        for (node, router) in routers.filter_map(|(at, node)| Some((at, node.router?))) {
            for interface in router.interfaces.iter().filter(|it| !it.is_loopback) {
                let addresses = interface
                    .addresses
                    .iter()
                    .filter(|address| match address.host {
                        std::net::IpAddr::V6(host) => !host.is_unicast_link_local(),
                        std::net::IpAddr::V4(_) => true,
                    });
                let primary = addresses.min_by_key(|address| address.host.is_ipv6());
                let Some(address) = primary.filter(|address| !address.is_host_route()) else {
                    continue;
                };
                let place = interface.place;
                if MANAGEMENT
                    .iter()
                    .any(|it| interface.name.to_lowercase().starts_with(it))
                {
                    self.remarks.left_out("management ports", place);
                    continue;
                } else if interface.is_in_vrf {
                    self.remarks.left_out("interfaces in a VRF", place);
                    continue;
                } else if !router.is_up(interface) {
                    self.remarks
                        .left_out("interfaces that are shut down", place);
                    continue;
                }
                let ends = subnets.entry(address.subnet()).or_default();
                let clashes = |end: &End| end.node == node || end.local == Some(address.host);
                if ends.len() == MAX_ON_LAN {
                    self.remarks.left_out(super::CROWDED, place);
                    continue;
                } else if ends.iter().any(clashes) {
                    let what = "interfaces whose address or subnet is in use already";
                    self.remarks.left_out(what, place);
                    continue;
                }
                ends.push(End {
                    node,
                    place,
                    interface: Some(interface),
                    local: Some(address.host),
                    ..End::default()
                });
            }
        }
        subnets
    }

    /// The groups of ends that become neighbours, each with the areas in which they do. In a
    /// network that routes IPv4, that is the topology which counts.
    fn adjacencies(&mut self, ends: &[End<'a>], has_ipv4: bool) -> Vec<(Vec<End<'a>>, Vec<Area>)> {
        let mut in_area = BTreeMap::<Area, Vec<&End>>::new();
        for end in ends {
            for area in end.interface.iter().flat_map(|it| it.areas()) {
                if has_ipv4 && end.interface.is_some_and(|it| it.is_ipv6_only(area)) {
                    let what = "IS-IS on interfaces where it routes only IPv6";
                    self.remarks.left_out(what, end.place);
                } else {
                    in_area.entry(area).or_default().push(end);
                }
            }
        }
        // IS-IS forms no adjacency between a point-to-point and a broadcast end. OSPF may, but
        // their LSAs fail the check for a link back (RFC 2328, section 16.1).
        for (&area, members) in &mut in_area {
            let is_direct = |end: &End| {
                let router = self.nodes[end.node].router?;
                router.is_point_to_point(end.interface?, area)
            };
            if members.iter().any(|end| is_direct(end) == Some(false)) {
                for end in members.iter().filter(|end| is_direct(end) == Some(true)) {
                    let what = "point-to-point interfaces whose far end is broadcast, which carry \
                                no routes and are left out";
                    self.remarks.add(Section::Check, what, end.place);
                }
                members.retain(|end| is_direct(end) != Some(true));
            }
        }
        // Level 1 joins only routers of one area.
        if let Some(level_1) = in_area.get_mut(&Area::Level1) {
            let areas = |end: &End| {
                self.nodes[end.node]
                    .router
                    .map_or(&[][..], |it| &it.isis_areas)
            };
            let agree = |a: &End, b: &End| {
                let (a, b) = (areas(a), areas(b));
                a.is_empty() || b.is_empty() || a.iter().any(|area| b.contains(area))
            };
            let all = level_1.clone();
            level_1.retain(|a| all.iter().any(|b| a.node != b.node && agree(a, b)));
        }
        let mut groups: Vec<(Vec<End>, Vec<Area>)> = Vec::new();
        for (area, members) in in_area.into_iter().filter(|(_, members)| members.len() > 1) {
            let has = |group: &[End], end: &End| group.iter().any(|it| it.node == end.node);
            let known = groups
                .iter()
                .position(|it| members.iter().any(|end| has(&it.0, end)));
            let at = known.unwrap_or_else(|| {
                groups.push(Default::default());
                groups.len() - 1
            });
            let (group, areas) = &mut groups[at];
            let new: Vec<_> = members
                .into_iter()
                .filter(|end| !has(group, end))
                .cloned()
                .collect();
            group.extend(new);
            group.sort_by_key(|end| end.node);
            areas.push(area);
        }
        groups
    }

    fn metric(&mut self, ends: &[End], at: usize, areas: &[Area]) -> u32 {
        let rate = |end: &End| self.nodes[end.node].router?.rate(end.interface?);
        let rate = rate(&ends[at]).or_else(|| ends.iter().find_map(rate));
        let Some(interface) = ends[at].interface else {
            return 1;
        };
        let mut by_rate = |reference: Option<BitRate>, most: u32| {
            let reference = reference?;
            if rate.is_none() {
                let what = "metrics that follow a speed which is not given";
                self.remarks.add(Section::Check, what, interface.place);
            }
            let rate = rate.or(self.options.default_capacity).unwrap_or(reference);
            Some((reference.0 / rate.0).clamp(1.0, most.into()) as u32)
        };
        let Interface { ospf, isis, .. } = interface;
        let mut metrics =
            interface
                .areas()
                .filter(|it| areas.contains(it))
                .map(|area| match area {
                    Area::Ospf(_) => ospf
                        .cost
                        .or_else(|| by_rate(ospf.reference, u16::MAX.into())),
                    _ => {
                        let most = if isis.is_narrow {
                            NARROW_METRIC
                        } else {
                            super::UNUSABLE_METRIC
                        };
                        let metric = isis.metrics[usize::from(area == Area::Level2)];
                        let metric =
                            metric.or_else(|| by_rate(isis.reference, super::UNUSABLE_METRIC - 1));
                        Some(metric.unwrap_or(ISIS_METRIC).min(most))
                    }
                });
        let first = metrics.next().flatten();
        if metrics.any(|other| other != first) {
            self.remarks
                .approximated(super::areas::TWO_METRICS, interface.place);
        }
        first.unwrap_or(1)
    }
}
