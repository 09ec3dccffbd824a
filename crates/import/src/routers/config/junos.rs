//! Junos, in braces or as `set` commands.

use std::collections::BTreeMap;
use std::net::IpAddr;

use flowplan_topology::{Seconds, nominal_speed};
use rustc_hash::{FxHashMap, FxHashSet};

use super::*;
use crate::limits::{MAX_DEPTH, MAX_WORDS};
use crate::routers::router::{Address, Interface, area, number, rate};
use crate::routers::te::{Group, percent, reservable};

const HIERARCHIES: &str = "system, interfaces, protocols, class-of-service, routing-options, \
    chassis, groups, logical-systems";

pub(super) const DIALECT: Dialect = Dialect {
    name: "Junos",
    marks: |words| match words {
        ["set", rest @ ..] => rest.len() > 2 && starts_with_any(rest, HIERARCHIES),
        [_, "{"] => starts_with_any(words, HIERARCHIES),
        _ => false,
    },
    is_braced: true,
    read,
};

const TOP: Unread = Unread {
    left_out: &[
        ("routing-options static route", STATIC_ROUTES),
        ("protocols ospf3", OSPF_V3),
        ("protocols rip", OTHER_IGPS),
        (
            "protocols source-packet-routing, routing-options flex-algorithm",
            SEGMENT_ROUTING,
        ),
        ("logical-systems", VRFS),
    ],
    harmless: "",
    unknown: None,
};

const INTERFACE: Unread = Unread {
    left_out: &[
        (
            "family inet filter, family inet6 filter, family mpls filter",
            FILTERS,
        ),
        ("family inet policer", INPUT_POLICIES),
        ("family inet unnumbered-address", UNNUMBERED),
    ],
    harmless: "description, mtu, family, vlan-tagging, flexible-vlan-tagging, vlan-id, vlan-tags, \
        encapsulation, hold-time, traps, no-traps, gigether-options, ether-options, \
        fastether-options, aggregated-ether-options, optics-options, enable, mac, esi, \
        native-vlan-id, vlan-id-list, input-vlan-map, output-vlan-map, per-unit-scheduler, \
        hierarchical-scheduler, damping, link-mode, peer-unit, speed auto, apply-groups, \
        apply-groups-except",
    unknown: Some(IN_INTERFACE),
};

const IGP: Unread = Unread {
    left_out: &[
        (
            "export, import, stub, nssa, area-range, virtual-link, preference",
            PREFIX_POLICY,
        ),
        (
            "post-convergence-lfa, backup-spf-options, link-protection, node-link-protection",
            FAST_REROUTE,
        ),
    ],
    harmless: "point-to-point, interface-type, family, bfd-liveness-detection, authentication, \
        authentication-key, authentication-type, authentication-key-chain, hello-interval, \
        hello-authentication-key, hello-authentication-type, hello-authentication-key-chain, \
        hello-padding, dead-interval, hold-time, priority, ldp-synchronization, spf-options, \
        source-packet-routing, traffic-engineering, traceoptions, graceful-restart, lsp-lifetime, \
        lsp-interval, ignore-attached-bit, topologies, ipv6-unicast-metric, \
        no-ipv6-routing, ipv4-adjacency-segment, ipv6-adjacency-segment, apply-groups, \
        apply-groups-except, prefix-export-limit",
    unknown: Some(IN_IGP),
};

#[derive(Default)]
struct Reader<'a> {
    router: Router,
    /// By the numbers in a port's name, such as `0/1/2`.
    port_speeds: FxHashMap<String, BitRate>,
    member_speeds: Vec<(String, BitRate)>,
    /// `interface all` is one more interface, whose settings go to those that are not named.
    ospf_named: FxHashSet<String>,
    isis_named: FxHashSet<String>,
    has_iso: FxHashSet<String>,
    has_inet: FxHashSet<String>,
    ospf_reference: Option<BitRate>,
    isis_reference: Option<BitRate>,
    disabled_levels: [bool; 2],
    /// By protocol, with whether it lasts only a while after a start.
    overloads: BTreeMap<&'a str, (Place, bool)>,
    has_shortcuts: bool,
    has_wide_metrics: bool,
    paths: FxHashMap<&'a str, Vec<IpAddr>>,
    path_of_tunnel: FxHashMap<String, &'a str>,
}

fn read(statements: &[Statement], remarks: &mut Remarks) -> Result<Router, Fault> {
    let inherited = inherited(statements, remarks)?;
    // What is written in place comes last, and so wins.
    let statements: Vec<_> = inherited.iter().chain(statements).collect();
    let mut reader = Reader::default();
    for statement in &statements {
        reader.read(statement, remarks);
    }
    for (&protocol, &(place, _)) in reader.overloads.iter().filter(|(_, overload)| !overload.1) {
        reader.router.overload = Some(place);
        if protocol == "ospf" {
            remarks.approximated(STUB_ROUTER, place);
        }
    }
    let igp =
        (statements.iter()).find(|it| matches!(it.words[..], ["protocols", "ospf" | "isis", ..]));
    if let Some(igp) = igp.filter(|_| !balances_load(&statements)) {
        let what = "Junos without a `load-balance` policy, which gives each prefix one next hop, \
                    as an even split over equal-cost paths";
        remarks.approximated(what, igp.place);
    }
    let mut router = reader.finish();
    junos_cos::read(&statements, &mut router, remarks);
    Ok(router)
}

/// Whether a policy that is exported to the forwarding table installs all equal-cost next hops.
fn balances_load(statements: &[&Statement]) -> bool {
    let (mut exported, mut balancing) = (FxHashSet::default(), FxHashSet::default());
    for statement in statements {
        match statement.words[..] {
            ["routing-options", "forwarding-table", "export", name] => exported.insert(name),
            [
                "policy-options",
                "policy-statement",
                name,
                ..,
                "load-balance",
                how,
            ] if how != "per-prefix" => balancing.insert(name),
            _ => continue,
        };
    }
    !exported.is_disjoint(&balancing)
}

/// The statements that `apply-groups` brings in. A wildcard stands for each name that is
/// configured in its place.
fn inherited<'a>(
    statements: &[Statement<'a>],
    remarks: &mut Remarks,
) -> Result<Vec<Statement<'a>>, Fault> {
    let mut groups = FxHashMap::<_, Vec<_>>::default();
    let mut names = FxHashMap::<&[&str], Vec<&str>>::default();
    let (mut paths, mut applied, mut excepted) = (FxHashSet::default(), Vec::new(), Vec::new());
    for statement in statements {
        match statement.words[..] {
            ["groups", group, ..] => groups.entry(group).or_default().push(statement),
            [ref scope @ .., "apply-groups", group] => applied.push((scope, group)),
            [ref scope @ .., "apply-groups-except", group] => excepted.push((scope, group)),
            _ => {}
        }
    }
    for Statement { words, .. } in statements.iter().filter(|_| !applied.is_empty()) {
        for end in (0..words.len().min(MAX_DEPTH)).filter(|&end| paths.insert(&words[..=end])) {
            names.entry(&words[..end]).or_default().push(words[end]);
        }
    }
    let (mut inherited, mut work) = (Statements::default(), 0);
    // The group that is applied first, or deepest, wins.
    applied.reverse();
    applied.sort_by_key(|(scope, _)| scope.len());
    for (scope, group) in applied {
        for statement in groups.get(group).into_iter().flatten() {
            let mut found = vec![Vec::new()];
            for (depth, &word) in statement.words[2..].iter().enumerate() {
                let pattern = word.strip_prefix('<').and_then(|it| it.strip_suffix('>'));
                if pattern.is_some_and(|pattern| pattern.contains('[')) {
                    remarks.not_understood("wildcards with brackets", statement.place);
                }
                let extend = |path: Vec<&'a str>| {
                    let candidates = match pattern {
                        Some(_) => names.get(&path[..]).map_or(&[][..], Vec::as_slice),
                        None => std::slice::from_ref(&word),
                    };
                    work += candidates.len() * (depth + 1);
                    let fits = |name: &&&str| {
                        pattern.is_none_or(|pattern| is_match(pattern, name))
                            && scope.get(depth).is_none_or(|wanted| wanted == *name)
                            && !name.starts_with("apply-groups")
                    };
                    let longer = |name: &&'a str| [&path[..], &[*name]].concat();
                    candidates
                        .iter()
                        .filter(fits)
                        .map(longer)
                        .collect::<Vec<_>>()
                };
                found = found.into_iter().flat_map(extend).collect();
                if work > 8 * MAX_WORDS {
                    return Err(Fault::at(statement.place.line, "the groups expand too far"));
                }
            }
            for words in found {
                let is_excepted = |it: &(&[&str], &str)| it.1 == group && words.starts_with(it.0);
                if !excepted.iter().any(is_excepted) {
                    inherited.push(statement.place, &words, &[])?;
                }
            }
        }
    }
    Ok(inherited.list)
}

/// Whether a name fits a pattern in which `*` stands for anything.
pub(super) fn is_match(pattern: &str, name: &str) -> bool {
    let Some((start, pattern)) = pattern.split_once('*') else {
        return pattern == name;
    };
    let (middle, end) = pattern.rsplit_once('*').unwrap_or(("", pattern));
    let rest = name.strip_prefix(start).and_then(|it| it.strip_suffix(end));
    let found = |rest| {
        (middle.split('*')).try_fold(rest, |rest: &str, part| Some(rest.split_once(part)?.1))
    };
    rest.and_then(found).is_some()
}

/// A protocol means unit 0 where it names only a port.
fn logical(name: &str) -> String {
    match name.contains('.') || name == "all" {
        true => name.into(),
        false => format!("{name}.0"),
    }
}

impl<'a> Reader<'a> {
    fn read(&mut self, statement: &Statement<'a>, remarks: &mut Remarks) {
        let place = statement.place;
        let mut unless = |understood: Option<()>, unread: Unread, words: &[&str]| {
            if understood.is_none() {
                unread.remark(words, place, remarks);
            }
        };
        match statement.words[..] {
            ["system", "host-name", name] => self.router.name = name.into(),
            ["routing-options", "router-id", id] => self.router.router_id = id.parse().ok(),
            [
                "chassis",
                "fpc",
                fpc,
                "pic",
                pic,
                "port",
                port,
                "speed",
                speed,
            ] => {
                let port = format!("{fpc}/{pic}/{port}");
                self.port_speeds
                    .extend(rate(speed, 1.0).map(|speed| (port, speed)));
            }
            [
                "interfaces",
                "apply-groups" | "apply-groups-except" | "traceoptions",
                ..,
            ] => {}
            ["interfaces", "interface-range" | "interface-set", ..] => {
                remarks.not_understood(IN_INTERFACE, place);
            }
            ["interfaces", port, ref words @ ..] => {
                self.router.interface(port, place);
                let (name, words) = match *words {
                    ["unit", unit, ref words @ ..] => (format!("{port}.{unit}"), words),
                    _ => (port.into(), words),
                };
                unless(self.read_interface(name, words, place), INTERFACE, words);
            }
            ["routing-instances", _, "interface", name] => {
                self.router.interface(&logical(name), place).is_in_vrf = true;
            }
            [
                "protocols",
                "ospf",
                "area",
                id,
                "interface",
                name,
                ref words @ ..,
            ] => {
                unless(self.read_ospf_interface(id, name, words, place), IGP, words);
            }
            [
                "protocols",
                "ospf" | "isis",
                "traffic-engineering",
                ..,
                "shortcuts",
            ] => self.has_shortcuts = true,
            ["protocols", "ospf", "reference-bandwidth", bps] => {
                self.ospf_reference = rate(bps, 1.0)
            }
            [
                "protocols",
                protocol @ ("ospf" | "isis"),
                "overload",
                ref options @ ..,
            ] => {
                let (_, is_timed) = self.overloads.entry(protocol).or_insert((place, false));
                *is_timed |= options.contains(&"timeout");
            }
            ["protocols", "ospf", "area", _, ref words @ ..]
            | ["protocols", "ospf", ref words @ ..] => {
                IGP.remark(words, place, remarks);
            }
            ["protocols", "isis", ref words @ ..] => {
                let (name, words) = match *words {
                    ["interface", name, ref words @ ..] => (Some(name), words),
                    _ => (None, words),
                };
                let (level, words) = match *words {
                    ["level", level, ref words @ ..] => (levels(level), words),
                    _ => (None, words),
                };
                let level = level.unwrap_or([true; 2]);
                let understood = match name {
                    Some(name) => self.read_isis_interface(name, level, words, place),
                    None => self.read_isis(level, words),
                };
                unless(understood, IGP, words);
            }
            ["protocols", "mpls", "interface", name, "srlg", group] => {
                self.router
                    .interface(&logical(name), place)
                    .srlgs
                    .push(group.into());
            }
            [
                "protocols",
                "mpls",
                "label-switched-path",
                name,
                ref words @ ..,
            ] => {
                if self.read_tunnel(name, words, place).is_none() {
                    remarks.not_understood("in a tunnel", place);
                }
            }
            ["protocols", "mpls", "path", path, hop, ..] => {
                self.paths
                    .entry(path)
                    .or_default()
                    .extend(hop.parse::<IpAddr>().ok());
            }
            ["protocols", "bgp", "group", _, "type" | "neighbor", _] => {
                remarks.left_out(BGP, place)
            }
            ["protocols", "rsvp", "interface", name, ref words @ ..] => {
                if self.read_rsvp_interface(name, words, place).is_none() {
                    remarks.not_understood(IN_TE, place);
                }
            }
            ["protocols", "mpls", "interface", name, "admin-group", group] => {
                let te = &mut self.router.interface(&logical(name), place).te;
                te.add_groups(Group::named(&[group]));
            }
            ["protocols", "mpls", "admin-groups", name, bit] => {
                (self.router.group_names).extend(bit.parse().map(|bit| (name.into(), bit)));
            }
            ref words => TOP.remark(words, place, remarks),
        }
    }

    fn read_interface(&mut self, name: String, words: &[&str], place: Place) -> Option<()> {
        let interface = self.router.interface(&name, place);
        interface.is_loopback = name.starts_with("lo0");
        if words.starts_with(&["family", "inet"]) {
            self.has_inet.insert(name.clone());
        }
        match *words {
            [
                "family",
                "inet" | "inet6",
                "address",
                address,
                ref more @ ..,
            ] => {
                let address = Address::parse(&[address, "255.255.255.255"])?;
                interface
                    .addresses
                    .retain(|&other| other != address || more != ["primary"]);
                if !interface.addresses.contains(&address) {
                    let at = if more == ["primary"] {
                        0
                    } else {
                        interface.addresses.len()
                    };
                    interface.addresses.insert(at, address);
                }
            }
            ["family", "iso", "address", net] => self.router.set_net(net)?,
            ["family", "iso", ..] => drop(self.has_iso.insert(name)),
            ["disable"] => interface.is_shut_down = true,
            ["speed", speed] | [_, "speed", speed] => interface.speed = Some(rate(speed, 1.0)?),
            ["bandwidth", bandwidth] => interface.bandwidth = Some(rate(bandwidth, 1.0)?),
            [_, "802.3ad", .., bundle] if bundle.starts_with("ae") => {
                interface.bundle = Some(bundle.into());
            }
            ["aggregated-ether-options", "minimum-links", count] => {
                interface.min_members = Some(count.parse().ok()?);
            }
            ["aggregated-ether-options", "link-speed", speed] => {
                self.member_speeds.push((name, rate(speed, 1.0)?));
            }
            _ => return None,
        }
        Some(())
    }

    fn read_rsvp_interface(&mut self, name: &str, words: &[&str], place: Place) -> Option<()> {
        let te = &mut self.router.interface(&logical(name), place).te;
        te.is_enabled.get_or_insert(true);
        match *words {
            ["disable"] => te.is_enabled = Some(false),
            ["bandwidth", bps] => te.bandwidth = Some(reservable(bps, 1.0)?),
            ["subscription", share] => te.share = Some(percent(share)?),
            ["subscription", _, ..] => return None,
            _ => {}
        }
        Some(())
    }

    fn read_ospf_interface(
        &mut self,
        id: &str,
        name: &str,
        words: &[&str],
        place: Place,
    ) -> Option<()> {
        let name = logical(name);
        let Interface { ospf, te, .. } = self.router.interface(&name, place);
        self.ospf_named.insert(name);
        ospf.area = area(id);
        match *words {
            ["metric", metric] => ospf.cost = Some(metric.parse().ok()?),
            ["te-metric", metric] => te.metric = Some(metric.parse().ok()?),
            ["passive" | "disable", ..] => ospf.is_passive = true,
            ["interface-type", kind] => ospf.is_point_to_point = Some(is_point_to_point(kind)),
            _ => return None,
        }
        Some(())
    }

    fn read_isis(&mut self, level: [bool; 2], words: &[&str]) -> Option<()> {
        match *words {
            ["disable"] => (0..2).for_each(|at| self.disabled_levels[at] |= level[at]),
            ["wide-metrics-only"] => self.has_wide_metrics = true,
            ["reference-bandwidth", bps] => self.isis_reference = Some(rate(bps, 1.0)?),
            _ => return None,
        }
        Some(())
    }

    fn read_isis_interface(
        &mut self,
        name: &str,
        level: [bool; 2],
        words: &[&str],
        place: Place,
    ) -> Option<()> {
        let name = logical(name);
        let interface = self.router.interface(&name, place);
        if self.isis_named.insert(name) {
            interface.isis.levels = [true; 2];
        }
        for at in (0..2).filter(|&at| level[at]) {
            match *words {
                ["disable" | "passive", ..] => interface.isis.levels[at] = false,
                ["point-to-point"] => interface.isis.is_point_to_point = Some(true),
                ["metric", metric] => interface.isis.metrics[at] = Some(metric.parse().ok()?),
                ["te-metric", metric] => interface.te.metric = Some(metric.parse().ok()?),
                ["delay-metric", micros] => interface.delay = Some(Seconds(number(micros)? / 1e6)),
                _ => return None,
            }
        }
        Some(())
    }

    fn read_tunnel(&mut self, name: &str, words: &[&'a str], place: Place) -> Option<()> {
        let tunnel = self.router.tunnel(name, place);
        // Junos resolves BGP's next hops over its tunnels without being asked.
        tunnel.carries_traffic = true;
        tunnel.priorities.get_or_insert((7, 0));
        // As `set` commands, a path with settings of its own is named only by those.
        if let ["primary", path, ..] = *words {
            self.path_of_tunnel.insert(name.into(), path);
        }
        match *words {
            ["to", address] => tunnel.destination = Some(address.parse().ok()?),
            ["bandwidth", bps] => tunnel.bandwidth = rate(bps, 1.0),
            ["priority", setup, hold] => {
                tunnel.priorities = Some((setup.parse().ok()?, hold.parse().ok()?));
            }
            ["auto-bandwidth", ..] => tunnel.is_automatic = true,
            ["admin-group"] | ["primary", _, "admin-group"] => {}
            ["admin-group", how, group] | ["primary", _, "admin-group", how, group] => {
                let constraints = tunnel.constraints.get_or_insert_default();
                match how {
                    "include-any" => &mut constraints.include_any,
                    "include-all" => &mut constraints.include_all,
                    "exclude" => &mut constraints.exclude,
                    _ => return None,
                }
                .push(Group::Named(group.into()));
            }
            ["primary", _] => {}
            ["disable"] => tunnel.is_shut_down = true,
            [] | ["from" | "description", _] => {}
            _ => return None,
        }
        Some(())
    }

    fn finish(mut self) -> Router {
        let all = self.router.position("all");
        let all: Interface = all
            .map(|at| self.router.interfaces[at].clone())
            .unwrap_or_default();
        let member_speeds: FxHashMap<_, _> = self.member_speeds.into_iter().collect();
        for interface in &mut self.router.interfaces {
            let Interface {
                name,
                ospf,
                isis,
                te,
                addresses,
                ..
            } = interface;
            *te = std::mem::take(te).or(&all.te);
            if !self.ospf_named.contains(name) {
                *ospf = all.ospf.clone();
            }
            if !self.isis_named.contains(name) {
                *isis = all.isis.clone();
            }
            ospf.reference = self.ospf_reference.or(Some(OSPF_REFERENCE));
            isis.reference = self.isis_reference;
            isis.has_ipv4 = self.has_inet.contains(name);
            isis.has_ipv6 = addresses.iter().any(|it| it.host.is_ipv6());
            isis.is_narrow = !self.has_wide_metrics;
            for level in 0..2 {
                isis.levels[level] &= !self.disabled_levels[level] && self.has_iso.contains(name);
            }
            let numbers = name.split_once('-').map_or("", |(_, numbers)| numbers);
            let of_chassis = self
                .port_speeds
                .get(numbers.split(':').next().unwrap_or_default());
            let of_bundle = (interface.bundle.as_ref()).and_then(|it| member_speeds.get(it));
            interface.speed =
                (interface.speed.or(of_chassis.or(of_bundle).copied())).or(nominal_speed(name));
        }
        for tunnel in &mut self.router.tunnels {
            tunnel.is_shortcut = self.has_shortcuts;
            let path = self.path_of_tunnel.get(&tunnel.name);
            tunnel.hops = (path.and_then(|path| self.paths.get(path)).cloned()).unwrap_or_default();
        }
        self.router
    }
}
