//! IS-IS's LSPs, as IOS, IOS-XR, FRR and Junos print them. Only the IPv4 topology is read.

use super::names::is_system_id;
use super::{Advertisement, Area, Line, Neighbour};
use crate::routers::remarks::Place;
use crate::routers::router::Address;

pub(super) fn is_in(text: &str) -> bool {
    text.lines().any(|line| {
        let mut words = line.split_whitespace();
        words.next().and_then(lsp_id).is_some() && words.any(|word| word.contains("0x"))
    })
}

/// The system, the pseudonode and the fragment of `r1.00-00`.
fn lsp_id(word: &str) -> Option<(&str, &str, &str)> {
    let (node, fragment) = word.trim_end_matches('*').rsplit_once('-')?;
    let (system, pseudonode) = node_id(node)?;
    is_byte(fragment).then_some((system, pseudonode, fragment))
}

fn node_id(word: &str) -> Option<(&str, &str)> {
    (word.rsplit_once('.')).filter(|(system, pseudonode)| !system.is_empty() && is_byte(pseudonode))
}

fn is_byte(word: &str) -> bool {
    word.len() == 2 && word.bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// Whether an LSP's first line gives it no remaining lifetime (ISO 10589, section 7.3.16.4). Cisco
/// and FRR then print, in brackets, how long they will keep it.
fn is_expired(line: &Line) -> bool {
    let is_countdown = |rest: &str| {
        (rest.split_once(')')).is_some_and(|(seconds, _)| seconds.trim().parse::<u32>().is_ok())
    };
    let mut from_sequence = line.lower.iter().skip_while(|word| !word.starts_with("0x"));
    let lifetime = line.after("lifetime").or(from_sequence.nth(2).copied());
    // IOS may add the lifetime that it was received with.
    let is_zero = |word: &str| word.rsplit_once('/').map_or(word, |(left, _)| left) == "0";
    lifetime.is_some_and(is_zero) || line.text.split('(').skip(1).any(is_countdown)
}

/// What the lines below a TLV's first describe.
#[derive(Clone, Copy, Default)]
enum Open {
    Neighbour,
    Extra,
    Unread,
    #[default]
    Nothing,
}

#[derive(Default)]
pub(super) struct Reader {
    pub entries: usize,
    pub hostnames: Vec<(String, String)>,
    read: Vec<Advertisement>,
    is_level_1: bool,
    is_in_lsp: bool,
    is_in_other_topology: bool,
    /// The first IS-IS instance in one command's output. Others have LSPs of the same names.
    instance: Option<String>,
    is_other_instance: bool,
    pub other_instances: Vec<Place>,
    pub expired: Vec<Place>,
    open: Open,
    indent: usize,
    lsp_indent: usize,
}

impl Reader {
    pub fn read(&mut self, line: &Line) {
        let Some(&first) = line.written.first() else {
            return;
        };
        if let Some((system, pseudonode, fragment)) =
            lsp_id(first).filter(|_| !self.is_other_instance)
        {
            return self.start(system, pseudonode, fragment, line);
        }
        if let ["tag" | "area", name] | ["is-is", name, "level-1" | "level-2", ..] = line.lower[..]
            && (line.indent <= self.lsp_indent || !self.is_in_lsp)
            && name != "address"
        {
            self.is_other_instance = self.instance.get_or_insert_with(|| name.into()) != name;
            self.other_instances
                .extend(self.is_other_instance.then_some(line.place));
            self.is_in_lsp = false;
        }
        match line.lower[..] {
            ["is-is", ..] if line.has("database") || line.has("lsp") => {
                self.is_level_1 = line.has("level-1") || line.after("level") == Some("1");
                self.is_in_lsp = false;
            }
            // A prompt.
            _ if first.contains(['#', '@']) => {
                (self.is_in_lsp, self.instance, self.is_other_instance) = (false, None, false);
            }
            ["1" | "2" | "1,2", id, _] | [id, _] | [id, _, "dynamic" | "static"]
                if is_system_id(id) =>
            {
                let name = line.written[1 + usize::from(line.lower[0] != id)];
                self.hostnames.push((id.into(), name.into()));
                self.entries += 1;
            }
            _ if !self.is_in_lsp => {}
            _ if line.indent > self.indent && !matches!(self.open, Open::Nothing) => {
                self.read_below(line);
            }
            _ => self.read_tlv(line),
        }
    }

    /// A router's later fragments take the host name of its first.
    pub fn finish(mut self) -> impl Iterator<Item = Advertisement> {
        for lsps in self
            .read
            .chunk_by_mut(|a, b| a.origin == b.origin && b.part != "00")
        {
            let hostname = lsps.iter().find_map(|lsp| lsp.hostname.clone());
            lsps.iter_mut()
                .for_each(|lsp| lsp.hostname.clone_from(&hostname));
        }
        for lan in self.read.iter_mut().filter(|lsp| lsp.part.contains('.')) {
            lan.attached = lan.neighbours.drain(..).map(|router| router.id).collect();
        }
        self.read.into_iter()
    }

    fn start(&mut self, system: &str, pseudonode: &str, fragment: &str, line: &Line) {
        let area = if self.is_level_1 {
            Area::Level1
        } else {
            Area::Level2
        };
        let mut lsp = Advertisement::new(area);
        lsp.origin = system.into();
        lsp.part = match pseudonode {
            "00" => fragment.into(),
            _ => format!("{system}.{}-{fragment}", pseudonode.to_lowercase()),
        };
        let sequence = line.lower.iter().find_map(|word| word.strip_prefix("0x"));
        lsp.sequence = sequence
            .and_then(|it| i64::from_str_radix(it, 16).ok())
            .unwrap_or(0);
        let bits = line.lower.last().filter(|bits| bits.len() == 5);
        lsp.is_overloaded = lsp.part == "00" && bits.is_some_and(|bits| bits.ends_with("/1"));
        lsp.is_flushed = is_expired(line);
        self.expired.extend(lsp.is_flushed.then_some(line.place));
        self.read.push(lsp);
        self.is_in_other_topology = false;
        self.lsp_indent = line.indent;
        (self.is_in_lsp, self.open) = (true, Open::Nothing);
        self.entries += 1;
    }

    fn read_tlv(&mut self, line: &Line) {
        let Some(lsp) = self.read.last_mut() else {
            return;
        };
        (self.open, self.indent) = (Open::Nothing, line.indent);
        let metric = || {
            let words = line.lower.iter().skip_while(|word| **word != "metric");
            words.take(3).find_map(|word| word.parse::<u32>().ok())
        };
        let neighbour = |rank| {
            let (system, pseudonode) = line.written.iter().find_map(|word| node_id(word))?;
            let is_lan = pseudonode != "00";
            Some(Neighbour {
                place: line.place,
                id: match is_lan {
                    true => format!("{system}.{}", pseudonode.to_lowercase()),
                    false => system.into(),
                },
                is_lan,
                rank,
                metric: metric().unwrap_or_default(),
                ..Neighbour::default()
            })
        };
        // Junos heads each run of neighbours with its TLV, and 222 is another topology's (RFC 5120).
        if line.has("tlv") {
            self.is_in_other_topology = line.after("type") == Some("222");
        }
        let is_other_topology = self.is_in_other_topology
            || ["mt", "mt-ipv6", "ipv6"].iter().any(|word| line.has(word));
        // Wide metrics outrank narrow ones, which outrank Junos's summary of both.
        let rank = match line.lower[..] {
            ["hostname", _] => return lsp.hostname = Some(line.written[1].into()),
            ["ip", "address", _]
            | [.., "router", "id", _]
            | ["ipv4", "interface", "address", _] => {
                return lsp.addresses.extend(line.address());
            }
            ["checksum", ..] => {
                return lsp.is_overloaded |= lsp.part == "00" && line.has("overload");
            }
            ["shared", "risk", "link", "group", ..]
            | ["mpls", "srlg", ..]
            | ["srlg", "neighbor", ..] => {
                if let Some(extra) = neighbour(0) {
                    lsp.extras.push(extra);
                    self.open = Open::Extra;
                    self.entries += 1;
                }
                return;
            }
            _ if is_other_topology => return self.open = Open::Unread,
            ["metric", _, "is-extended", ..] | ["extended", "reachability", ..] => 2,
            ["is", "extended", "neighbor", ..] => 2,
            ["metric", _, "is", ..] | ["is", "reachability", ..] => 1,
            ["is", "neighbor", ..] | ["ipv4", "unicast", "is", "neighbor", ..] => {
                u8::from(line.has("default"))
            }
            ["extended", "ip", "reachability", prefix, ..] | ["ip", "reachability", prefix, ..] => {
                self.entries += 1;
                return lsp.prefixes.extend(Address::parse(&[prefix]).zip(metric()));
            }
            _ => return,
        };
        if let Some(neighbour) = neighbour(rank).filter(|_| metric().is_some()) {
            lsp.neighbours.push(neighbour);
            self.open = Open::Neighbour;
            self.entries += 1;
        }
    }

    fn read_below(&mut self, line: &Line) {
        let link = self.read.last_mut().and_then(|lsp| match self.open {
            Open::Neighbour => lsp.neighbours.last_mut(),
            Open::Extra => lsp.extras.last_mut(),
            Open::Unread | Open::Nothing => None,
        });
        let Some(link) = link else { return };
        match line.lower[..] {
            ["ip", "address", ..] | ["interface", "ip", ..] | ["local", "interface", "ip", ..] => {
                link.local = link.local.or(line.address());
            }
            ["neighbor" | "neighbor's", "ip", ..] | ["remote", "interface", "ip", ..] => {
                link.remote = link.remote.or(line.address());
            }
            [first, ..] if matches!(self.open, Open::Extra) && first.starts_with(['s', '[']) => {
                let groups = line.lower.iter().filter(|word| word.parse::<u32>().is_ok());
                link.srlgs.extend(groups.map(|&group| group.into()));
            }
            _ => line.read_setting(link),
        }
    }
}
