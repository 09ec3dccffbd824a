//! Cisco IOS and IOS-XE.

use std::net::{IpAddr, Ipv4Addr};

use flowplan_topology::{BitRate, MetricType, nominal_speed};
use rustc_hash::FxHashMap;

use super::mqc::{self, Platform};
use super::*;
use crate::routers::router::{Address, Interface, area, rate};
use crate::routers::te::Constraints;

pub(super) const DIALECT: Dialect = Dialect {
    name: "Cisco IOS",
    marks: |words| match *words {
        ["hostname" | "policy-map", _] | ["router", "ospf" | "isis", ..] => true,
        ["interface", name, ..] => name.ends_with(|c: char| c.is_ascii_digit()),
        [prompt, ..] => prompt.contains("(config-if)#"),
        [] => false,
    },
    is_braced: false,
    read,
};

const TOP: Unread = Unread {
    left_out: &[
        ("ip route, ipv6 route", STATIC_ROUTES),
        ("router bgp", BGP),
        ("router eigrp, router rip", OTHER_IGPS),
        ("router ospfv3, ipv6 router ospf, router ospf6", OSPF_V3),
        ("segment-routing traffic-eng", SEGMENT_ROUTING),
        ("mpls traffic-eng auto-tunnel", OTHER_TUNNELS),
        ("mls qos", "a switch's hardware queues"),
    ],
    harmless: "",
    unknown: None,
};

const INTERFACE: Unread = Unread {
    left_out: &[
        ("ip access-group, ipv6 traffic-filter, ip policy", FILTERS),
        ("service-policy input, rate-limit input", INPUT_POLICIES),
        ("ospfv3, ipv6 ospf, ipv6 ospf6", OSPF_V3),
        ("ip unnumbered", UNNUMBERED),
        ("ip ospf fast-reroute, isis fast-reroute", FAST_REROUTE),
    ],
    harmless: "description, mtu, ip mtu, ipv6, duplex, full-duplex, half-duplex, negotiation, \
        media-type, encapsulation, cdp, lldp, load-interval, logging, snmp, keepalive, \
        carrier-delay, dampening, bfd, mpls ip, mpls label, mpls ldp, mpls mtu, mpls bgp, \
        ip rsvp signalling, ip rsvp authentication, mpls enable, ip pim, ip igmp, ip nat, ip virtual-reassembly, \
        ip flow, ip helper-address, ip redirects, ip proxy-arp, ip verify, ip tcp, ip nbar, \
        ip dhcp, ip address dhcp, ip route-cache, ip ospf, isis, clns, standby, vrrp, glbp, \
        switchport, spanning-tree, mac-address, arp, lacp, serial, clock, ntp, ptp, udld, \
        speed auto, speed nonegotiate, delay, link-detect, multicast, exit",
    unknown: Some(IN_INTERFACE),
};

const IGP: Unread = Unread {
    left_out: &[
        (
            "area, redistribute, default-information, summary-address, distribute-list, distance",
            PREFIX_POLICY,
        ),
        ("fast-reroute, microloop", FAST_REROUTE),
        ("maximum-paths", PATH_LIMIT),
        ("flex-algo", SEGMENT_ROUTING),
    ],
    harmless: "log-adjacency-changes, log, timers, bfd, nsf, nsr, ispf, mpls, mpls-te, \
        segment-routing, capability, authentication, area-password, domain-password, \
        lsp-gen-interval, lsp-refresh-interval, max-lsp-lifetime, lsp-mtu, spf-interval, \
        prc-interval, hello, hostname, address-family, exit-address-family, topology, \
        multi-topology, advertise, prefix-suppression, ignore, max-lsa, graceful-restart, \
        router-info, ospf, neighbor, ttl-security, set-overload-bit, max-metric, fast-flood, \
        lsp-timers, distribute link-state",
    unknown: Some(IN_IGP),
};

/// A `router ospf` block.
#[derive(Default)]
struct Process {
    networks: Vec<(Address, u32)>,
    reference: Option<BitRate>,
    passive: Passive,
}

#[derive(Default)]
struct Passive {
    by_default: bool,
    named: Vec<(String, bool)>,
}

impl Passive {
    fn read(&mut self, words: &[&str]) -> Option<()> {
        match *words {
            ["passive-interface", "default"] => self.by_default = true,
            ["passive-interface", ref name @ ..] => self.named.push((name.concat(), true)),
            ["no", "passive-interface", ref name @ ..] => self.named.push((name.concat(), false)),
            _ => return None,
        }
        Some(())
    }

    /// For each of the router's interfaces.
    fn of(&self, router: &Router) -> Vec<bool> {
        let mut passive = vec![self.by_default; router.interfaces.len()];
        for (name, is_passive) in &self.named {
            if let Some(position) = router.position(name) {
                passive[position] = *is_passive;
            }
        }
        passive
    }
}

/// The statements that IOS has in common with the dialects that imitate it.
#[derive(Default)]
pub(super) struct Reader<'a> {
    pub router: Router,
    processes: Vec<(&'a str, Process)>,
    /// The process that an interface names, by the interface's position.
    process_of: FxHashMap<usize, &'a str>,
    /// The interfaces that say that they are not passive, whatever their process does.
    ospf_active: Vec<usize>,
    is_type: Option<[bool; 2]>,
    circuit_types: FxHashMap<usize, [bool; 2]>,
    isis_metrics: [Option<u32>; 2],
    isis_passive: Passive,
    pub has_wide_metrics: bool,
    metric_type: Option<MetricType>,
    explicit_paths: FxHashMap<&'a str, Vec<IpAddr>>,
    path_of_tunnel: FxHashMap<String, &'a str>,
}

fn read(statements: &[Statement], remarks: &mut Remarks) -> Result<Router, Fault> {
    let mut reader = Reader::default();
    for statement in statements {
        reader.read(statement, remarks);
    }
    let metric_type = reader.metric_type;
    let mut router = reader.finish(OSPF_REFERENCE);
    cisco_te::finish(&mut router, metric_type);
    for interface in &mut router.interfaces {
        interface.speed = interface.speed.or(nominal_speed(&interface.name));
    }
    let version = statements
        .iter()
        .find_map(|statement| match statement.words[..] {
            ["version", version] => version.parse::<f64>().ok(),
            _ => None,
        });
    // A fragment without a version is likelier to be from the system that is sold today.
    let is_xe = version.is_none_or(|version| version >= 16.0)
        || statements
            .iter()
            .any(|it| it.words.first() == Some(&"platform"));
    let platform = if is_xe {
        Platform::Xe
    } else {
        Platform::Classic
    };
    router.policies = mqc::read(statements, platform, remarks);
    Ok(router)
}

impl<'a> Reader<'a> {
    pub fn read(&mut self, statement: &Statement<'a>, remarks: &mut Remarks) {
        let ((head, words), place) = (statement.split(), statement.place);
        let (understood, unread) = match *head {
            ["hostname", name] => return self.router.name = name.trim_matches('"').into(),
            ["interface" | "int", "range", ..] => {
                return remarks.not_understood(IN_INTERFACE, place);
            }
            ["interface" | "int", name, ref more @ ..] => {
                let name = match *more {
                    [number, ..] if number.starts_with(|c: char| c.is_ascii_digit()) => {
                        format!("{name}{number}")
                    }
                    _ => name.into(),
                };
                let interface = self.router.interface(&name, place);
                interface.is_in_vrf |= matches!(*more, ["vrf", vrf] if vrf != "default");
                interface.is_loopback = name.to_lowercase().starts_with("lo");
                let understood = self.read_tunnel(&name, words, place);
                let understood = understood.or_else(|| self.read_interface(&name, words, place));
                (understood, INTERFACE)
            }
            ["router", "ospf" | "isis", .., "vrf", _] if words.is_empty() => {
                return remarks.left_out(VRFS, place);
            }
            ["router", "ospf" | "isis", .., "vrf", _] => return,
            ["router", "ospf", ref id @ ..] => {
                let id = id.first().copied().unwrap_or_default();
                (self.read_ospf(id, words, place, remarks), IGP)
            }
            ["router", "isis", ..] => (self.read_isis(words, place), IGP),
            ["mpls", "traffic-eng", "path-selection", "metric", kind] => {
                return self.metric_type = cisco_te::metric_type(kind);
            }
            ["ip", "explicit-path", ..] if words.contains(&"exclude-address") => {
                return remarks.left_out(EXCLUDED_HOPS, place);
            }
            ["ip", "explicit-path", _, name, ..] => {
                let hop = words.last().and_then(|hop| hop.parse::<IpAddr>().ok());
                let hop = hop.filter(|_| words.contains(&"next-address"));
                return self.explicit_paths.entry(name).or_default().extend(hop);
            }
            _ if words.is_empty() => return TOP.remark(head, place, remarks),
            _ => return,
        };
        if understood.is_none() {
            unread.remark(words, place, remarks);
            // A setting that is read must not pass as harmless when its value cannot be.
            if starts_with_any(words, "ip ospf cost, ip ospf multi-area, isis metric") {
                remarks.not_understood(IN_INTERFACE, place);
            }
        }
    }

    fn read_interface(&mut self, name: &str, words: &[&'a str], place: Place) -> Option<()> {
        let position = self.router.position(name)?;
        let interface = &mut self.router.interfaces[position];
        match *words {
            ["ip" | "ipv6", "address" | "addr" | "add", ref address @ ..] => {
                let is_primary = words[0] == "ip" && !address.contains(&"secondary");
                let has_primary = interface.addresses.iter().any(|own| own.host.is_ipv4());
                let at = if is_primary && !has_primary {
                    0
                } else {
                    interface.addresses.len()
                };
                interface.addresses.insert(at, Address::parse(address)?);
            }
            ["shutdown" | "shut"] => interface.is_shut_down = true,
            ["no", "shutdown" | "shut"] => interface.is_shut_down = false,
            ["vrf", "forwarding", _] | ["ip", "vrf", "forwarding", _] => interface.is_in_vrf = true,
            ["speed", speed] => interface.speed = Some(rate(speed, 1e6)?),
            ["bandwidth", bandwidth] => interface.bandwidth = Some(rate(bandwidth, 1e3)?),
            ["channel-group", number, ..] => {
                let bundle = format!("Port-channel{number}");
                interface.bundle = Some(bundle.clone());
                self.router.interface(&bundle, place);
            }
            ["port-channel", "min-links", count] | ["lacp", "min-bundle", count] => {
                interface.min_members = Some(count.parse().ok()?);
            }
            ["service-policy", "output" | "out", policy] => interface.policies.push(policy.into()),
            ["mpls", "traffic-eng", "srlg", group] | ["srlg", "gid", group] => {
                interface.srlgs.push(group.parse::<u32>().ok()?.to_string());
            }
            ["mpls", "traffic-eng", "tunnels"] => interface.te.is_enabled = Some(true),
            ["mpls", "traffic-eng", ref setting @ ..] => {
                cisco_te::read_link(&mut interface.te, setting)?
            }
            ["ip", "rsvp", "bandwidth", ref rate @ ..] => {
                cisco_te::read_bandwidth(&mut interface.te, rate)?
            }
            ["ip", "ospf", "cost", cost, ..] => interface.ospf.cost = Some(cost.parse().ok()?),
            ["ip", "ospf", "passive" | "shutdown", ..] => interface.ospf.is_passive = true,
            ["no", "ip", "ospf", "passive", ..] => self.ospf_active.push(position),
            ["ip", "ospf", "area", id, ..] => interface.ospf.area = Some(area(id)?),
            ["ip", "ospf", process, "area", id, ..] => {
                interface.ospf.area = Some(area(id)?);
                self.process_of.insert(position, process);
            }
            ["ip", "ospf", "network", kind, ..] => {
                interface.ospf.is_point_to_point = Some(is_point_to_point(kind))
            }
            [family @ ("ip" | "ipv6"), "router", "isis", ..] => {
                interface.isis.levels = [true; 2];
                interface.isis.has_ipv4 |= family == "ip";
                interface.isis.has_ipv6 |= family == "ipv6";
            }
            ["isis", "network", "point-to-point"] => interface.isis.is_point_to_point = Some(true),
            ["isis", "passive"] | ["isis", "protocol", "shutdown"] => {
                interface.isis.is_passive = true
            }
            ["isis", "metric", ref metric @ ..] => set_metric(&mut interface.isis.metrics, metric)?,
            ["isis", "circuit-type", level] => {
                self.circuit_types.insert(position, levels(level)?);
            }
            _ => return None,
        }
        Some(())
    }

    fn read_tunnel(&mut self, name: &str, words: &[&'a str], place: Place) -> Option<()> {
        let ["tunnel", ref words @ ..] = *words else {
            let is_tunnel = name.to_lowercase().starts_with("tu");
            return (is_tunnel && words.starts_with(&["ip", "unnumbered"])).then_some(());
        };
        let tunnel = self.router.tunnel(name, place);
        match *words {
            ["destination", address] => tunnel.destination = Some(address.parse().ok()?),
            ["mode", "mpls", "traffic-eng"] => {
                self.path_of_tunnel.entry(name.into()).or_default();
            }
            ["mpls", "traffic-eng", ref setting @ ..] => match *setting {
                ["bandwidth", bandwidth] => tunnel.bandwidth = rate(bandwidth, 1e3),
                ["auto-bw", ..] => tunnel.is_automatic = true,
                ["affinity", ref bits @ ..] => tunnel.constraints = Some(Constraints::parse(bits)?),
                ["path-selection", "metric", kind] => {
                    tunnel.metric_type = Some(cisco_te::metric_type(kind)?)
                }
                ["priority", setup, hold] => {
                    tunnel.priorities = Some((setup.parse().ok()?, hold.parse().ok()?));
                }
                ["autoroute", "announce"] => {
                    (tunnel.carries_traffic, tunnel.is_shortcut) = (true, true)
                }
                ["autoroute", "destination", ..] => tunnel.carries_traffic = true,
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
                _ => return None,
            },
            _ => return None,
        }
        Some(())
    }

    fn read_ospf(
        &mut self,
        id: &'a str,
        words: &[&str],
        place: Place,
        remarks: &mut Remarks,
    ) -> Option<()> {
        if self.processes.last().is_none_or(|last| last.0 != id) {
            self.processes.push((id, Process::default()));
        }
        let (_, process) = self.processes.last_mut()?;
        match *words {
            ["router-id", id] | ["ospf", "router-id", id] => {
                self.router.router_id = Some(id.parse().ok()?);
            }
            ["network", prefix, "area", id] => {
                process
                    .networks
                    .push((Address::parse(&[prefix])?, area(id)?));
            }
            ["network", address, wildcard, "area", id] => {
                // IOS takes a mask for a wildcard, and turns it round.
                let wildcard = wildcard.parse::<Ipv4Addr>().ok()?.to_bits();
                let length = match wildcard & 1 {
                    0 if wildcard != 0 => wildcard.leading_ones(),
                    _ => wildcard.leading_zeros(),
                };
                let network = Address::new(address.parse().ok()?, length)?;
                process.networks.push((network, area(id)?));
            }
            ["auto-cost", "reference-bandwidth", mbps] => {
                process.reference = Some(rate(mbps, 1e6)?)
            }
            ["max-metric", "router-lsa", ref options @ ..] if is_lasting(options) => {
                remarks.approximated(STUB_ROUTER, place);
                self.router.overload = Some(place);
            }
            ["area", _, "authentication", ..] => {}
            _ => process.passive.read(words)?,
        }
        Some(())
    }

    fn read_isis(&mut self, words: &[&str], place: Place) -> Option<()> {
        match *words {
            ["net", net] => self.router.set_net(net)?,
            ["is-type", level] => self.is_type = Some(levels(level)?),
            ["metric-style", style, ..] => self.has_wide_metrics = style != "narrow",
            ["metric", ref metric @ ..] => set_metric(&mut self.isis_metrics, metric)?,
            ["set-overload-bit", ref options @ ..] if is_lasting(options) => {
                self.router.overload = Some(place)
            }
            ["router-id", _] => {}
            _ => self.isis_passive.read(words)?,
        }
        Some(())
    }

    /// Applies the routing processes' settings to their interfaces.
    pub fn finish(mut self, usual_reference: BitRate) -> Router {
        let isis_passive = self.isis_passive.of(&self.router);
        let ospf_passive: Vec<_> = (self.processes.iter())
            .map(|(_, process)| process.passive.of(&self.router))
            .collect();
        let mut interfaces = std::mem::take(&mut self.router.interfaces);
        for (position, interface) in interfaces.iter_mut().enumerate() {
            let process = self.join_process(position, interface);
            let reference = process.and_then(|process| self.processes[process].1.reference);
            interface.ospf.reference = reference.or(Some(usual_reference));
            interface.ospf.is_passive |= process.is_some_and(|it| ospf_passive[it][position])
                && !self.ospf_active.contains(&position);
            let isis = &mut interface.isis;
            let allowed = [self.is_type, self.circuit_types.get(&position).copied()];
            for level in 0..2 {
                isis.levels[level] &= allowed.iter().flatten().all(|levels| levels[level]);
                isis.metrics[level] = isis.metrics[level].or(self.isis_metrics[level]);
            }
            isis.is_narrow = !self.has_wide_metrics;
            isis.is_passive |= isis_passive[position];
        }
        self.router.interfaces = interfaces;
        // Other tunnels, such as GRE, are not RSVP-TE's.
        let mut tunnels = std::mem::take(&mut self.router.tunnels);
        tunnels.retain(|tunnel| self.path_of_tunnel.contains_key(&tunnel.name));
        for tunnel in &mut tunnels {
            let hops = self.explicit_paths.get(self.path_of_tunnel[&tunnel.name]);
            tunnel.hops = hops.cloned().unwrap_or_default();
            tunnel.is_shut_down = self
                .router
                .interface(&tunnel.name, tunnel.place)
                .is_shut_down;
        }
        self.router.tunnels = tunnels;
        self.router
    }

    /// The interface's OSPF process: the one that it names, else the one with the longest
    /// `network` that holds its address, which then gives its area.
    fn join_process(&self, position: usize, interface: &mut Interface) -> Option<usize> {
        let mut processes = self.processes.iter().enumerate();
        if interface.ospf.area.is_some() {
            let named = self.process_of.get(&position);
            return processes.position(|(_, (id, _))| named.is_none_or(|named| named == id));
        }
        let host = interface.addresses.first()?.host;
        let (process, &(_, area)) = processes
            .flat_map(|(index, (_, process))| process.networks.iter().map(move |it| (index, it)))
            .filter(|(_, (network, _))| network.contains(host))
            .max_by_key(|(_, (network, _))| network.length())?;
        interface.ospf.area = Some(area);
        Some(process)
    }
}
