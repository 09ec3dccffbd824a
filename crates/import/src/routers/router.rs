//! A router, described in no vendor's terms. Every dialect is read into this.

use std::net::{IpAddr, Ipv4Addr};

use flowplan_topology::{BitRate, Limit, MetricType, Seconds, interface_key};
use rustc_hash::FxHashMap;

use super::qos::Policy;
use super::remarks::Place;
use super::te::{Constraints, GroupNames, LinkTe};

#[derive(Debug, Default)]
pub(super) struct Router {
    /// Empty if the configuration has no host name.
    pub name: String,
    pub place: Place,
    pub router_id: Option<IpAddr>,
    /// IS-IS's, as `0000.0000.0001`.
    pub system_id: Option<String>,
    pub isis_areas: Vec<String>,
    /// The statement that keeps transit traffic away from it.
    pub overload: Option<Place>,
    pub interfaces: Vec<Interface>,
    pub policies: Vec<Policy>,
    pub tunnels: Vec<Tunnel>,
    pub group_names: GroupNames,
    /// Whether it inherits statements that are not read, so that a default may not hold.
    pub has_unread_groups: bool,
    by_key: FxHashMap<String, usize>,
}

/// A port, a bundle of ports, or a logical interface on either.
#[derive(Clone, Debug, Default)]
pub(super) struct Interface {
    pub name: String,
    pub place: Place,
    /// The primary one first.
    pub addresses: Vec<Address>,
    pub is_shut_down: bool,
    pub is_loopback: bool,
    /// Whether it belongs to another routing table than the global one.
    pub is_in_vrf: bool,
    /// The port's own rate.
    pub speed: Option<BitRate>,
    /// The rate that the operator declares, which overrides `speed`.
    pub bandwidth: Option<BitRate>,
    pub delay: Option<Seconds>,
    /// The bundle that it is a member of.
    pub bundle: Option<String>,
    /// Of a bundle, by their positions. A reader need not fill it in.
    pub members: Vec<usize>,
    /// Of a bundle: with fewer members up, it is down.
    pub min_members: Option<u32>,
    pub ospf: Ospf,
    pub isis: Isis,
    pub te: LinkTe,
    pub srlgs: Vec<String>,
    /// The names of the policies on its output. The first that queues is used.
    pub policies: Vec<String>,
    /// A shaper that is set on the interface, outside any policy.
    pub shape: Option<Limit>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Ospf {
    /// Present where OSPF runs.
    pub area: Option<u32>,
    pub cost: Option<u32>,
    /// Without a cost, this is divided by the interface's rate.
    pub reference: Option<BitRate>,
    pub is_passive: bool,
    /// Whether its network type, where one is set, elects no designated router.
    pub is_point_to_point: Option<bool>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Isis {
    /// Whether it runs at level 1, and at level 2.
    pub levels: [bool; 2],
    pub metrics: [Option<u32>; 2],
    /// Without a metric, this is divided by the interface's rate; without either it is 10.
    pub reference: Option<BitRate>,
    /// Whether metrics stop at 63.
    pub is_narrow: bool,
    pub is_passive: bool,
    pub is_point_to_point: Option<bool>,
    /// The address families that it is said to route.
    pub has_ipv4: bool,
    pub has_ipv6: bool,
}

/// An RSVP-TE tunnel that starts at the router.
#[derive(Clone, Debug, Default)]
pub(super) struct Tunnel {
    pub name: String,
    pub place: Place,
    pub destination: Option<IpAddr>,
    pub bandwidth: Option<BitRate>,
    /// Whether its bandwidth follows its traffic.
    pub is_automatic: bool,
    pub constraints: Option<Constraints>,
    pub metric_type: Option<MetricType>,
    /// Setup, then hold.
    pub priorities: Option<(u8, u8)>,
    /// The number of its preferred path option, which is the lowest.
    pub path_option: Option<u32>,
    /// The addresses on its explicit path.
    pub hops: Vec<IpAddr>,
    /// Whether it takes the traffic to its destination without a static route.
    pub carries_traffic: bool,
    /// Whether it takes the traffic to what lies beyond, too.
    pub is_shortcut: bool,
    pub is_shut_down: bool,
}

impl Router {
    /// The interface of this name, however it is abbreviated, which is added if it is new.
    pub fn interface(&mut self, name: &str, place: Place) -> &mut Interface {
        let index = *self.by_key.entry(key(name)).or_insert_with(|| {
            self.interfaces.push(Interface {
                name: name.into(),
                place,
                ..Interface::default()
            });
            self.interfaces.len() - 1
        });
        &mut self.interfaces[index]
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.by_key.get(&key(name)).copied()
    }

    /// The port or bundle that a logical interface is on; any other interface is its own.
    pub fn port_of<'a>(&'a self, interface: &'a Interface) -> &'a Interface {
        let port = (interface.name.rsplit_once('.')).and_then(|(port, _)| self.position(port));
        port.map_or(interface, |port| &self.interfaces[port])
    }

    /// Tells each bundle its members, once all are read.
    pub fn find_members(&mut self) {
        for member in 0..self.interfaces.len() {
            let bundle = self.interfaces[member].bundle.as_deref();
            if let Some(bundle) = bundle.and_then(|name| self.position(name)) {
                self.interfaces[bundle].members.push(member);
            }
        }
    }

    /// The members of a bundle that are not shut down.
    pub fn members<'a>(&'a self, bundle: &'a Interface) -> impl Iterator<Item = &'a Interface> {
        let members = bundle.members.iter().map(|&at| &self.interfaces[at]);
        members.filter(|member| !member.is_shut_down)
    }

    /// Takes the area and the system from a network entity title (ISO 10589, section 7.1).
    pub fn set_net(&mut self, net: &str) -> Option<()> {
        let digits = net.replace('.', "").to_lowercase();
        let area = digits.len().checked_sub(14)?;
        digits.bytes().all(|d| d.is_ascii_hexdigit()).then(|| {
            let groups = [0, 4, 8].map(|start| &digits[area + start..][..4]);
            self.system_id = Some(groups.join("."));
            self.isis_areas.push(digits[..area].into());
        })
    }

    pub fn tunnel(&mut self, name: &str, place: Place) -> &mut Tunnel {
        let known = self.tunnels.iter().rposition(|tunnel| tunnel.name == name);
        let index = known.unwrap_or_else(|| {
            self.tunnels.push(Tunnel {
                name: name.into(),
                place,
                ..Tunnel::default()
            });
            self.tunnels.len() - 1
        });
        &mut self.tunnels[index]
    }
}

impl Tunnel {
    /// Whether a path option is preferred to all before it.
    pub fn prefers(&mut self, option: &str) -> Option<bool> {
        let option = option.parse().ok()?;
        let is_first = self.path_option.is_none_or(|known| option < known);
        self.path_option = self.path_option.filter(|_| !is_first).or(Some(option));
        Some(is_first)
    }
}

/// Unlike a counter's name, a configuration's tells unit 0 from its port.
fn key(name: &str) -> String {
    interface_key(name) + if name.ends_with(".0") { ".0" } else { "" }
}

/// An address with the length of its subnet's prefix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Address {
    pub host: IpAddr,
    length: u32,
}

impl Address {
    /// From `10.0.0.1/30` or from `10.0.0.1 255.255.255.252`.
    pub fn parse(words: &[&str]) -> Option<Self> {
        let (host, length) = match words.first()?.split_once('/') {
            Some((host, length)) => (host, length.parse().ok()?),
            None => {
                let mask: Ipv4Addr = words.get(1)?.parse().ok()?;
                (words[0], mask.to_bits().leading_ones())
            }
        };
        Self::new(host.parse().ok()?, length)
    }

    pub fn new(host: IpAddr, length: u32) -> Option<Self> {
        (length <= bits(host).1).then_some(Self { host, length })
    }

    pub fn is_host_route(self) -> bool {
        self.length == bits(self.host).1
    }

    pub fn length(self) -> u32 {
        self.length
    }

    /// What is equal for all addresses of one subnet.
    pub fn subnet(self) -> (bool, u32, u128) {
        let (number, width) = bits(self.host);
        let prefix = number.checked_shr(width - self.length).unwrap_or(0);
        (self.host.is_ipv6(), self.length, prefix)
    }

    pub fn contains(self, host: IpAddr) -> bool {
        Self::new(host, self.length).is_some_and(|other| other.subnet() == self.subnet())
    }
}

/// The address as a number, and its width.
fn bits(address: IpAddr) -> (u128, u32) {
    match address {
        IpAddr::V4(address) => (address.to_bits().into(), 32),
        IpAddr::V6(address) => (address.to_bits(), 128),
    }
}

/// An OSPF area, written as a number or as an address.
pub(super) fn area(word: &str) -> Option<u32> {
    (word.parse().ok()).or_else(|| word.parse().ok().map(Ipv4Addr::to_bits))
}

/// A positive number, which may end in `k`, `m` or `g`.
pub(super) fn number(word: &str) -> Option<f64> {
    let scale = match word.chars().last()?.to_ascii_lowercase() {
        'k' => 1e3,
        'm' => 1e6,
        'g' => 1e9,
        _ => 1.0,
    };
    let digits = &word[..word.len() - usize::from(scale > 1.0)];
    let number = digits.parse::<f64>().ok()? * scale;
    (number > 0.0 && number < 1e15).then_some(number)
}

/// A rate of which 1 stands for `unit` bit/s.
pub(super) fn rate(word: &str, unit: f64) -> Option<BitRate> {
    let rate = number(word)? * unit;
    (1.0..1e15).contains(&rate).then_some(BitRate(rate))
}
