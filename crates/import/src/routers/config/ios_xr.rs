//! Cisco IOS-XR.

use std::net::IpAddr;

use flowplan_topology::{MetricType, Seconds, nominal_speed};
use rustc_hash::FxHashMap;

use super::mqc::{self, Platform};
use super::*;
use crate::routers::router::{Address, area, number, rate};
use crate::routers::te::{Constraints, Group, mask};

pub(super) const DIALECT: Dialect = Dialect {
    name: "Cisco IOS-XR",
    marks: |words| {
        starts_with_any(
            words,
            "!! IOS XR, ipv4 address, end-policy-map, end-class-map, bundle id",
        ) || matches!(words, ["interface", _, "ipv4", "address", ..])
    },
    is_braced: false,
    read,
};

const TOP: Unread = Unread {
    left_out: &[
        ("router static", STATIC_ROUTES),
        ("router bgp", BGP),
        ("router eigrp, router rip", OTHER_IGPS),
        ("router ospfv3", OSPF_V3),
        ("segment-routing traffic-eng", SEGMENT_ROUTING),
    ],
    harmless: "",
    unknown: None,
};

const INTERFACE: Unread = Unread {
    left_out: &[
        ("ipv4 access-group, ipv6 access-group", FILTERS),
        ("service-policy input", INPUT_POLICIES),
        ("ipv4 unnumbered", UNNUMBERED),
        ("fast-reroute", FAST_REROUTE),
    ],
    harmless: "description, mtu, ipv4 mtu, ipv4 flowspec, ipv4 unreachables, ipv4 verify, ipv4 point-to-point, \
        ipv4 helper-address, ipv4 address dhcp, ipv6, cdp, lldp, bfd, ptp, frequency, \
        load-interval, dampening, carrier-delay, mac-address, encapsulation, rewrite, \
        l2transport, lacp, logging, monitor-session, flow, negotiation, duplex, transceiver, \
        arp, proxy-arp, mpls, ethernet, fec, macsec, bundle wait-while, record-route",
    unknown: Some(IN_INTERFACE),
};

const IGP: Unread = Unread {
    left_out: &[
        (
            "redistribute, default-information, summary-prefix, range, stub, nssa, propagate, \
             distance, route-policy, virtual-link",
            PREFIX_POLICY,
        ),
        ("fast-reroute, microloop", FAST_REROUTE),
        ("maximum paths, maximum-paths", PATH_LIMIT),
        ("flex-algo, affinity, affinity-map", SEGMENT_ROUTING),
        ("vrf", VRFS),
    ],
    harmless: "log, nsr, nsf, bfd, network, point-to-point, authentication, message-digest-key, \
        authentication-key, hello-password, lsp-password, hello-padding, hello-interval, \
        hello-multiplier, dead-interval, timers, mtu-ignore, priority, mpls, segment-routing, \
        prefix-sid, adjacency-sid, distribute, ispf, lsp-gen-interval, lsp-mtu, \
        lsp-refresh-interval, max-lsp-lifetime, spf-interval, spf, router-id, advertise, \
        single-topology, set-overload-bit, max-metric, tag, address-family, maximum, \
        prefix-attributes, prefix-suppression, suppressed, loopback, instance-id",
    unknown: Some(IN_IGP),
};

/// OSPF's settings at a process, an area or an interface. The innermost wins.
#[derive(Clone, Copy, Default)]
struct Inherited {
    cost: Option<u32>,
    is_passive: Option<bool>,
    is_point_to_point: Option<bool>,
    reference: Option<BitRate>,
}

/// A process, with an area and an interface or with empty names in their place.
type Scope<'a> = [&'a str; 3];

#[derive(Default)]
struct Reader<'a> {
    router: Router,
    metric_type: Option<MetricType>,
    ospf: FxHashMap<Scope<'a>, Inherited>,
    ospf_interfaces: Vec<(Scope<'a>, Place)>,
    /// By IS-IS instance.
    is_types: FxHashMap<&'a str, [bool; 2]>,
    isis_metrics: FxHashMap<&'a str, [Option<u32>; 2]>,
    isis_interfaces: Vec<(&'a str, &'a str, Place)>,
    circuit_types: FxHashMap<&'a str, [bool; 2]>,
    explicit_paths: FxHashMap<&'a str, Vec<IpAddr>>,
    path_of_tunnel: FxHashMap<String, &'a str>,
}

fn read(statements: &[Statement], remarks: &mut Remarks) -> Result<Router, Fault> {
    let mut reader = Reader::default();
    for statement in statements {
        reader.read(statement, remarks);
    }
    let mut router = reader.finish();
    router.policies = mqc::read(statements, Platform::Xr, remarks);
    Ok(router)
}

impl<'a> Reader<'a> {
    fn read(&mut self, statement: &Statement<'a>, remarks: &mut Remarks) {
        let place = statement.place;
        if statement.own().first() == Some(&"apply-group") {
            self.router.has_unread_groups = true;
            return remarks.not_understood("configuration groups, which are not applied", place);
        }
        match statement.words[..] {
            ["hostname", name] => self.router.name = name.into(),
            ["interface", "preconfigure", ..] => {}
            ["interface", name, ref words @ ..] => {
                let understood = match name.starts_with("tunnel-te") {
                    true => self.read_tunnel(name, words, place),
                    false => self.read_interface(name, words, place),
                };
                if understood.is_none() {
                    INTERFACE.remark(words, place, remarks);
                }
            }
            ["router", "ospf", process, ref words @ ..] => {
                let (scope, words) = match *words {
                    ["area", id, "interface", name, ref words @ ..] => ([process, id, name], words),
                    ["area", id, ref words @ ..] => ([process, id, ""], words),
                    _ => ([process, "", ""], words),
                };
                if self.read_ospf(scope, words, place, remarks).is_none() {
                    IGP.remark(words, place, remarks);
                }
            }
            ["router", "isis", instance, ref words @ ..] => {
                let (name, words) = match *words {
                    ["interface", name, ref words @ ..] => (Some(name), words),
                    _ => (None, words),
                };
                if let (Some(name), ["address-family", family, "unicast", ..]) = (name, words) {
                    let isis = &mut self.router.interface(name, place).isis;
                    isis.has_ipv4 |= *family == "ipv4";
                    isis.has_ipv6 |= *family == "ipv6";
                }
                let words = match *words {
                    ["address-family", "ipv4", "unicast", ref words @ ..] => words,
                    _ => words,
                };
                if self.read_isis(instance, name, words, place).is_none() {
                    IGP.remark(words, place, remarks);
                }
            }
            ["srlg", "interface", name, .., "value" | "name", group] => {
                self.router.interface(name, place).srlgs.push(group.into());
            }
            [
                "performance-measurement",
                "interface",
                name,
                ..,
                "advertise-delay",
                micros,
            ] => {
                self.router.interface(name, place).delay = number(micros).map(|n| Seconds(n / 1e6));
            }
            ["explicit-path", ref words @ ..]
                if words.iter().any(|it| it.starts_with("exclude-")) =>
            {
                remarks.left_out(EXCLUDED_HOPS, place);
            }
            ["rsvp", "interface", name, "bandwidth", ref rate @ ..] => {
                let te = &mut self.router.interface(name, place).te;
                if cisco_te::read_bandwidth(te, rate).is_none() {
                    remarks.not_understood(IN_TE, place);
                }
            }
            ["mpls", "traffic-eng", "interface", name, ref setting @ ..] => {
                let te = &mut self.router.interface(name, place).te;
                te.is_enabled = Some(true);
                if !setting.is_empty() && cisco_te::read_link(te, setting).is_none() {
                    remarks.not_understood(IN_TE, place);
                }
            }
            ["mpls", "traffic-eng", "affinity-map", name, ref value @ ..] => {
                let bit = match *value {
                    ["bit-position", bit] => bit.parse().ok(),
                    [bits] => mask(bits).filter(|it| it.is_power_of_two()).map(u32::ilog2),
                    _ => None,
                };
                match bit {
                    Some(bit) => drop(self.router.group_names.insert(name.into(), bit)),
                    None => remarks.not_understood(IN_TE, place),
                }
            }
            ["mpls", "traffic-eng", "path-selection", "metric", kind] => {
                self.metric_type = cisco_te::metric_type(kind)
            }
            ["mpls", "traffic-eng", "named-tunnels" | "auto-tunnel", ..] => {
                remarks.left_out(OTHER_TUNNELS, place);
            }
            ["explicit-path", _, path, .., "ipv4", "unicast", hop] => {
                let is_included = statement.words.contains(&"next-address");
                let hop = hop.parse::<IpAddr>().ok().filter(|_| is_included);
                self.explicit_paths.entry(path).or_default().extend(hop);
            }
            ref words if words.len() <= 2 || statement.split().1.is_empty() => {
                TOP.remark(words, place, remarks)
            }
            _ => {}
        }
    }

    fn read_interface(&mut self, name: &str, words: &[&str], place: Place) -> Option<()> {
        let interface = self.router.interface(name, place);
        interface.is_loopback = name.starts_with("Loopback");
        interface.speed = interface.speed.or(nominal_speed(name));
        match *words {
            ["ipv4", "address", ref address @ ..] if !address.contains(&"secondary") => {
                interface.addresses.insert(0, Address::parse(address)?);
            }
            ["ipv4" | "ipv6", "address", ref address @ ..] => {
                interface.addresses.push(Address::parse(address)?);
            }
            ["shutdown"] => interface.is_shut_down = true,
            ["vrf", _] => interface.is_in_vrf = true,
            ["speed", mbps] => interface.speed = Some(rate(mbps, 1e6)?),
            ["bandwidth", kbps] => interface.bandwidth = Some(rate(kbps, 1e3)?),
            ["bundle", "id", id, ..] => interface.bundle = Some(format!("Bundle-Ether{id}")),
            ["bundle", "minimum-active", "links", count] => {
                interface.min_members = Some(count.parse().ok()?);
            }
            ["service-policy", "output", policy, ..] => interface.policies.push(policy.into()),
            _ => return None,
        }
        Some(())
    }

    fn read_tunnel(&mut self, name: &str, words: &[&'a str], place: Place) -> Option<()> {
        let tunnel = self.router.tunnel(name, place);
        match *words {
            ["destination", address] => tunnel.destination = Some(address.parse().ok()?),
            ["signalled-bandwidth", kbps] => tunnel.bandwidth = rate(kbps, 1e3),
            ["auto-bw", ..] => tunnel.is_automatic = true,
            ["path-selection"] => {}
            ["path-selection", "metric", kind] => {
                tunnel.metric_type = Some(cisco_te::metric_type(kind)?)
            }
            ["affinity", "ignore"] => tunnel.constraints = Some(Constraints::default()),
            ["affinity", "exclude-all"] => {
                tunnel.constraints.get_or_insert_default().is_strict = true
            }
            // With several names, only a link that is in all of them is excluded.
            ["affinity", "exclude", name] => tunnel
                .constraints
                .get_or_insert_default()
                .exclude
                .extend(Group::named(&[name])),
            [
                "affinity",
                how @ ("include" | "include-strict"),
                ref names @ ..,
            ] => {
                let constraints = tunnel.constraints.get_or_insert_default();
                constraints.include_all.extend(Group::named(names));
                constraints.is_strict |= how == "include-strict";
            }
            ["affinity", ref bits @ ..] => tunnel.constraints = Some(Constraints::parse(bits)?),
            ["priority", setup, hold] => {
                tunnel.priorities = Some((setup.parse().ok()?, hold.parse().ok()?));
            }
            ["autoroute", "announce"] => {
                (tunnel.carries_traffic, tunnel.is_shortcut) = (true, true)
            }
            ["autoroute", "destination", ..] => tunnel.carries_traffic = true,
            ["shutdown"] => tunnel.is_shut_down = true,
            ["path-option", option, ref how @ ..] => {
                let path = match *how {
                    ["dynamic"] => "",
                    ["explicit", _, path] => path,
                    _ => return None,
                };
                if tunnel.prefers(option)? {
                    self.path_of_tunnel.insert(name.into(), path);
                }
            }
            ["ipv4", "unnumbered", _] | ["signalled-name", _] => {}
            _ => return None,
        }
        Some(())
    }

    fn read_ospf(
        &mut self,
        scope: Scope<'a>,
        words: &[&str],
        place: Place,
        remarks: &mut Remarks,
    ) -> Option<()> {
        if !scope[2].is_empty() {
            self.ospf_interfaces.push((scope, place));
        }
        let settings = self.ospf.entry(scope).or_default();
        match *words {
            ["cost", cost] => settings.cost = Some(cost.parse().ok()?),
            ["network", kind, ..] => settings.is_point_to_point = Some(is_point_to_point(kind)),
            ["passive", ref how @ ..] => settings.is_passive = Some(how != ["disable"]),
            ["auto-cost", "reference-bandwidth", mbps] => {
                settings.reference = Some(rate(mbps, 1e6)?)
            }
            ["router-id", id] => self.router.router_id = Some(id.parse().ok()?),
            ["max-metric", "router-lsa", ref options @ ..] if is_lasting(options) => {
                remarks.approximated(STUB_ROUTER, place);
                self.router.overload = Some(place);
            }
            _ => return None,
        }
        Some(())
    }

    fn read_isis(
        &mut self,
        instance: &'a str,
        name: Option<&'a str>,
        words: &[&str],
        place: Place,
    ) -> Option<()> {
        let Some(name) = name else {
            match *words {
                ["net", net] => self.router.set_net(net)?,
                ["is-type", level] => drop(self.is_types.insert(instance, levels(level)?)),
                ["metric", ref metric @ ..] => {
                    set_metric(self.isis_metrics.entry(instance).or_default(), metric)?;
                }
                ["metric-style", ..] => {}
                ["set-overload-bit", ref options @ ..] if is_lasting(options) => {
                    self.router.overload = Some(place)
                }
                _ => return None,
            }
            return Some(());
        };
        self.isis_interfaces.push((instance, name, place));
        let isis = &mut self.router.interface(name, place).isis;
        match *words {
            ["passive" | "shutdown"] => isis.is_passive = true,
            ["point-to-point"] => isis.is_point_to_point = Some(true),
            ["metric", ref metric @ ..] => set_metric(&mut isis.metrics, metric)?,
            ["circuit-type", level] => drop(self.circuit_types.insert(name, levels(level)?)),
            _ => return None,
        }
        Some(())
    }

    fn finish(mut self) -> Router {
        for ([process, id, name], place) in self.ospf_interfaces {
            let scopes = [[process, id, name], [process, id, ""], [process, "", ""]];
            let scopes = || scopes.iter().filter_map(|scope| self.ospf.get(scope));
            let ospf = &mut self.router.interface(name, place).ospf;
            ospf.area = area(id);
            ospf.cost = scopes().find_map(|scope| scope.cost);
            ospf.is_point_to_point = scopes().find_map(|scope| scope.is_point_to_point);
            ospf.is_passive = scopes().find_map(|scope| scope.is_passive) == Some(true);
            ospf.reference = (scopes().find_map(|scope| scope.reference)).or(Some(OSPF_REFERENCE));
        }
        for (instance, name, place) in self.isis_interfaces {
            let isis = &mut self.router.interface(name, place).isis;
            let allowed = [self.is_types.get(instance), self.circuit_types.get(name)];
            let usual = self.isis_metrics.get(instance).copied().unwrap_or_default();
            for level in 0..2 {
                isis.levels[level] = allowed.iter().flatten().all(|levels| levels[level]);
                isis.metrics[level] = isis.metrics[level].or(usual[level]);
            }
        }
        for tunnel in &mut self.router.tunnels {
            let path = self.path_of_tunnel.get(&tunnel.name);
            let hops = path.and_then(|path| self.explicit_paths.get(path));
            tunnel.hops = hops.cloned().unwrap_or_default();
        }
        cisco_te::finish(&mut self.router, self.metric_type);
        self.router
    }
}
