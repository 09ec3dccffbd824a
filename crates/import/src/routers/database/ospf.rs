//! OSPFv2's router, network and TE LSAs, as IOS, IOS-XR, FRR and Junos print them.

use super::{Advertisement, Area, Line, Neighbour, bandwidth, reservable_bandwidth};
use crate::routers::router::area;

/// An LSA of this age is being withdrawn (RFC 2328, appendix B).
const MAX_AGE: u32 = 3600;

pub(super) fn is_in(text: &str) -> bool {
    [
        "Router Link States",
        "OSPF database, Area",
        "OSPF link state database",
        "LS Type: ",
    ]
    .iter()
    .any(|mark| text.contains(mark))
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Kind {
    Router,
    Network,
    Opaque,
    #[default]
    Other,
}

#[derive(Default)]
pub(super) struct Reader {
    pub entries: usize,
    read: Vec<Advertisement>,
    area: u32,
    is_version_3: bool,
    age: u32,
    kind: Kind,
    /// A link whose metric is still to come.
    link: Option<Neighbour>,
    /// Junos and FRR print some values on the line after their name.
    pending: String,
}

impl Reader {
    pub fn read(&mut self, line: &Line) {
        match line.lower[..] {
            ["ospfv3" | "ospf3", "router" | "database", ..] => self.is_version_3 = true,
            ["ospf", "router", ..] => self.is_version_3 = false,
            _ if line.has("area") && (line.has("states") || line.has("database"))
                || line
                    .lower
                    .starts_with(&["area-local", "opaque-lsa", "area"]) =>
            {
                let id = line.lower.iter().rev().find_map(|word| area(word));
                self.area = id.unwrap_or(self.area);
                self.is_version_3 &= line.lower[0] != "ospf";
                self.kind = Kind::Other;
            }
            ["ls", "age", age, ..] => {
                self.age = if age == "maxage" {
                    MAX_AGE
                } else {
                    age.parse().unwrap_or(0)
                };
                // An LSA that does not age has the top bit set.
                self.age &= 0x7fff;
                self.kind = Kind::Other;
            }
            ["ls", "type", kind, ..] => self.start(kind),
            [kind, id, origin, sequence, age, ..]
                if sequence.starts_with("0x") && id.parse::<std::net::Ipv4Addr>().is_ok() =>
            {
                self.age = age.parse().unwrap_or(0);
                self.start(kind);
                self.identify(Some(id), Some(origin), Some(sequence));
            }
            ["link", "state", "id", id, ..] => self.identify(Some(id), None, None),
            ["advertising", "router", _] => self.identify(None, Some(line.written[2]), None),
            ["ls", "seq", "number", sequence] => self.identify(None, None, Some(sequence)),
            _ => match self.kind {
                Kind::Router => self.read_link(line),
                Kind::Network => self.read_network(line),
                Kind::Opaque => self.read_te(line),
                Kind::Other => {}
            },
        }
    }

    pub fn finish(self) -> impl Iterator<Item = Advertisement> {
        self.read.into_iter().filter(|lsa| !lsa.origin.is_empty())
    }

    fn start(&mut self, kind: &str) {
        self.link = None;
        self.kind = match kind {
            _ if self.is_version_3 => return self.kind = Kind::Other,
            "router" | "router-lsa" => Kind::Router,
            "network" | "network-lsa" => Kind::Network,
            "opaque" | "area-local" | "opaqarea" => Kind::Opaque,
            _ => return self.kind = Kind::Other,
        };
        let mut lsa = Advertisement::new(Area::Ospf(self.area));
        lsa.is_flushed = self.age >= MAX_AGE;
        self.read.push(lsa);
        self.entries += 1;
    }

    fn identify(&mut self, id: Option<&str>, origin: Option<&str>, sequence: Option<&str>) {
        let Some(lsa) = self.read.last_mut().filter(|_| self.kind != Kind::Other) else {
            return;
        };
        match (id, self.kind) {
            (Some(id), Kind::Router) => {
                lsa.addresses.extend(id.parse::<std::net::IpAddr>());
                lsa.origin = id.into();
            }
            (Some(id), _) => lsa.part = id.into(),
            (None, _) => {}
        }
        match (origin, self.kind) {
            // With `ip ospf name-lookup` the advertising router has its name.
            (Some(name), Kind::Router) if name != lsa.origin => lsa.hostname = Some(name.into()),
            (Some(origin), _) => lsa.origin = origin.into(),
            (None, _) => {}
        }
        let digits = sequence.map(|sequence| sequence.trim_start_matches("0x"));
        if let Some(sequence) = digits.and_then(|it| u32::from_str_radix(it, 16).ok()) {
            lsa.sequence = (sequence as i32).into();
        }
    }

    fn read_link(&mut self, line: &Line) {
        let new_link = || {
            let is_direct = line.has("point-to-point") || line.has("pointtopoint");
            (is_direct || line.has("transit")).then(|| Neighbour {
                place: line.place,
                is_lan: !is_direct,
                ..Neighbour::default()
            })
        };
        match (&line.lower[..], &mut self.link) {
            (["link", "connected", "to", ..], _) => self.link = new_link(),
            (["id", id, "data", local, "type", ..], _) => {
                self.link = new_link().map(|link| Neighbour {
                    id: (*id).into(),
                    local: local.parse().ok(),
                    ..link
                });
            }
            (["link", "id", .., id], Some(link)) => link.id = (*id).into(),
            (["link", "data", ..], Some(link)) => link.local = line.address(),
            ([.., "0" | "default", "metric" | "metrics", metric], Some(link)) => {
                if let (Ok(metric), Some(lsa)) = (metric.parse::<u16>(), self.read.last_mut()) {
                    link.metric = metric.into();
                    lsa.neighbours.extend(self.link.take());
                    self.entries += 1;
                }
            }
            _ => {}
        }
    }

    fn read_network(&mut self, line: &Line) {
        if let (["attached", "router", id], Some(lsa)) = (&line.lower[..], self.read.last_mut()) {
            lsa.attached.push((*id).into());
            self.entries += 1;
        }
    }

    fn read_te(&mut self, line: &Line) {
        let Some(lsa) = self.read.last_mut() else {
            return;
        };
        if let ["hostname", _] = line.lower[..] {
            lsa.hostname = Some(line.written[1].into());
        }
        if lsa.extras.is_empty() {
            lsa.extras.push(Neighbour::default());
        }
        let link = &mut lsa.extras[0];
        let first = line.lower.first().copied().unwrap_or_default();
        let pending = std::mem::replace(&mut self.pending, first.into());
        match (&line.lower[..], &*pending) {
            (["link", "id", .., id] | ["link-id", id], _) | ([id], "linkid") => {
                link.id = (*id).into()
            }
            (["interface", "address", _], _) | (["#0", _], "local") | ([_], "locifadr") => {
                link.local = line.address();
            }
            (["neighbor", "address", _], _) | (["#0", _], "remote") | ([_], "remifadr") => {
                link.remote = line.address();
            }
            ([value], "maxbw") => link.bandwidth = bandwidth(value),
            ([value], "maxrsvbw") => link.set_reservable(reservable_bandwidth(value)),
            ([metric], "temetric") => link.te.metric = metric.parse().ok(),
            ([mask], "color") => link.set_groups(mask),
            _ => line.read_setting(link),
        }
    }
}
