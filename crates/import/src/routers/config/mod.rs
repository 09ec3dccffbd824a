//! One reader for each vendor's configurations, and the choice among them by content.
//!
//! A reader takes [`Statement`]s and fills in a [`Router`]. To add a vendor, write its file and
//! add it to [`DIALECTS`].

mod cisco_te;
mod frr;
mod ios;
mod ios_xr;
mod junos;
mod junos_cos;
mod mqc;

use flowplan_topology::BitRate;

use super::remarks::{Place, Remarks};
use super::router::Router;
use super::statements::{Statement, Statements, starts_with_any};
use crate::error::Fault;

/// What OSPF divides by an interface's rate for its cost, unless it is told otherwise.
const OSPF_REFERENCE: BitRate = BitRate(100e6);

const STATIC_ROUTES: &str = "static routes";
const BGP: &str = "BGP; flows name the routers where they enter and leave";
const FILTERS: &str = "packet filters and policy routing";
const INPUT_POLICIES: &str = "policing and marking on input";
const LABELS: &str = "MPLS traffic classes, as IP precedences";
const OSPF_V3: &str = "OSPFv3";
const OTHER_IGPS: &str = "EIGRP and RIP";
const PREFIX_POLICY: &str = "summaries, stub areas, leaking and redistribution of prefixes";
const FAST_REROUTE: &str = "fast reroute";
const SEGMENT_ROUTING: &str = "segment routing's policies and flexible algorithms";
const UNNUMBERED: &str = "unnumbered interfaces, which only a link-state database can join";
const VRFS: &str = "VRFs and logical systems";
const PATH_LIMIT: &str = "limits on the number of equal-cost paths";
const EXCLUDED_HOPS: &str = "the hops that an explicit path excludes";
const OTHER_TUNNELS: &str = "automatic and named tunnels";
const IN_INTERFACE: &str = "in an interface";
const IN_IGP: &str = "in OSPF or IS-IS";
const IN_TE: &str = "in RSVP-TE";
const IN_QOS: &str = "in a QoS policy";

pub(super) struct Dialect {
    pub name: &'static str,
    /// Whether a line, split into words, shows that a file is in this dialect.
    marks: fn(&[&str]) -> bool,
    is_braced: bool,
    read: fn(&[Statement], &mut Remarks) -> Result<Router, Fault>,
}

/// The first whose mark is in a file reads it.
static DIALECTS: [Dialect; 5] = [
    junos::DIALECT,
    ios_xr::DIALECT,
    UNSUPPORTED,
    frr::DIALECT,
    ios::DIALECT,
];

/// These look enough like IOS to be read, but their speeds and default costs would be wrong.
const UNSUPPORTED: Dialect = Dialect {
    name: "NX-OS or EOS",
    marks: |words| {
        starts_with_any(
            words,
            "feature ospf, feature isis, feature bgp, vdc, !Command: show running-config, \
             transceiver qsfp, service routing protocols model, !RANCID-CONTENT-TYPE: arista, \
             ! device:",
        )
    },
    is_braced: false,
    read: |_, _| {
        Err(Fault::new(
            "this looks like NX-OS or EOS; only IOS, IOS-XE, IOS-XR, Junos and FRR are read",
        ))
    },
};

impl Dialect {
    pub fn of(text: &str) -> Option<&'static Self> {
        let mut first = DIALECTS.len();
        let mut words = Vec::new();
        for line in text.lines() {
            words.clear();
            words.extend(line.split_whitespace().take(8));
            let marked = DIALECTS[..first].iter().position(|it| (it.marks)(&words));
            first = marked.unwrap_or(first);
        }
        DIALECTS.get(first)
    }

    /// FRR's older form, with a file for each daemon, whatever each looks like alone.
    pub fn of_daemon(file_name: &str) -> Option<&'static Self> {
        static FRR: Dialect = frr::DIALECT;
        frr::DAEMON_FILES.contains(&file_name).then_some(&FRR)
    }

    /// Reads files that belong together. A second host name starts another router.
    pub fn read(
        &self,
        files: &[(usize, &str)],
        remarks: &mut Remarks,
    ) -> Result<Vec<Router>, Fault> {
        let mut statements = Statements::default();
        for &(file, text) in files {
            match self.is_braced {
                true => statements.read_braced(file, text)?,
                false => statements.read_indented(file, text)?,
            }
        }
        let mut current = None;
        let is_same_router = |_: &Statement, next: &Statement| match next.words[..] {
            ["hostname", name] | ["system", "host-name", name] if files.len() == 1 => {
                let known = current.replace(name.to_owned());
                known.is_none_or(|known| known == name)
            }
            _ => true,
        };
        // A blank first statement lets the real first be compared too.
        let mut start = Statements::default();
        let file = files.first().map_or(0, |file| file.0);
        start.push(Place { file, line: 1 }, &[], &[])?;
        start.list.append(&mut statements.list);
        (start.list.chunk_by(is_same_router))
            .map(|statements| {
                let mut router = (self.read)(statements, remarks)?;
                router.place = statements[0].place;
                router.find_members();
                Ok(router)
            })
            .collect()
    }
}

/// What becomes of the statements that a reader has no use for.
struct Unread {
    /// Phrases that start a statement which bears on forwarding, with what to call it.
    left_out: &'static [(&'static str, &'static str)],
    /// Phrases that start one which bears on neither forwarding nor queueing.
    harmless: &'static str,
    /// What to call any other. Without it they are harmless too.
    unknown: Option<&'static str>,
}

impl Unread {
    fn remark(&self, words: &[&str], place: Place, remarks: &mut Remarks) {
        let mut left_out = self.left_out.iter();
        if let Some((_, what)) = left_out.find(|(start, _)| starts_with_any(words, start)) {
            remarks.left_out(what, place);
        } else if let Some(what) = self.unknown
            && !matches!(words, [] | ["no", ..])
            && !starts_with_any(words, self.harmless)
        {
            remarks.not_understood(what, place);
        }
    }
}

const STUB_ROUTER: &str = "an OSPF stub router, as one that carries no transit";

/// Whether `max-metric` or `set-overload-bit` with these options holds while the router runs.
fn is_lasting(options: &[&str]) -> bool {
    !options.iter().any(|word| word.starts_with("on-"))
}

/// Whether an OSPF network type, in any vendor's word, elects no designated router.
fn is_point_to_point(network_type: &str) -> bool {
    network_type.starts_with("point-to-") || network_type.starts_with("p2")
}

/// The IS-IS levels that Cisco and FRR mean by a word.
fn levels(word: &str) -> Option<[bool; 2]> {
    match word {
        "level-1" | "1" => Some([true, false]),
        "level-2" | "level-2-only" | "2" => Some([false, true]),
        "level-1-2" => Some([true, true]),
        _ => None,
    }
}

/// Sets the metric of the level named among the words, or of those that have none yet.
fn set_metric(metrics: &mut [Option<u32>; 2], words: &[&str]) -> Option<()> {
    /// A link of this metric is not used (RFC 5305, section 3).
    const MAXIMUM: u32 = 0xff_ffff;
    let (metric, level) = match *words {
        [metric] => (metric, None),
        [metric, "level", level] => (metric, Some(levels(level)?)),
        [level, metric] if level.starts_with("level") => (metric, Some(levels(level)?)),
        [metric, level] => (metric, Some(levels(level)?)),
        _ => return None,
    };
    let metric = if metric == "maximum" {
        MAXIMUM
    } else {
        metric.parse().ok()?
    };
    for (index, slot) in metrics.iter_mut().enumerate() {
        if level.map_or(slot.is_none(), |levels| levels[index]) {
            *slot = Some(metric);
        }
    }
    Some(())
}
