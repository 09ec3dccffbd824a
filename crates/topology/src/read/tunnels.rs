//! `tunnels`.

use rustc_hash::FxHashMap;

use super::Reader;
use super::flows::unknown_node;
use super::log::Log;
use super::record::{List, Origin, Record, missing, record};
use super::value::{Field, Names, Rate, Shape, TunnelType, Value, Weight};
use super::yaml::Node;
use crate::text::quoted;
use crate::units::parse_number;
use crate::{
    Affinities, BitRate, Ends, ExplicitHops, Invalid, LinkId, Lsp, MetricType, NodeId, Protection,
    Segment, SegmentList, TunnelKind, TunnelSpec,
};

record! {
    /// An item of `tunnels`.
    TunnelFields, TunnelKey {
        /// Unique among the tunnels. Default: made from the ends.
        Name "name" name: &'a str,
        /// The head end.
        From "from" from: &'a str,
        /// The tail end.
        To "to" to: &'a str,
        /// In place of the ends: a tunnel from each of these nodes to each other, or `all`.
        Mesh "mesh" mesh: Names<'a>,
        /// RSVP-TE or segment routing. Default: sr where it has segments, else rsvp.
        Type "type" kind: TunnelType,
        /// The classes that it takes. Default: every class.
        Classes "classes" classes: Names<'a>,
        /// Whether it is an IGP shortcut too. Default: false.
        Shortcut "shortcut" shortcut: bool,
        /// What it costs beside other tunnels. Default: the IGP's cost between its ends.
        Metric "metric" metric: u32,
        /// Whether the routers before a shortcut count its metric, as in pyNTM. Default: false.
        AdvertiseMetric "advertise_metric" advertise_metric: bool,
        /// What a computed path minimises. Default: te.
        MetricType "metric_type" metric_type: MetricType,
        /// A computed path takes only links with one of these affinities.
        IncludeAny "include_any" include_any: Names<'a>,
        /// A computed path takes only links with all of these affinities.
        IncludeAll "include_all" include_all: Names<'a>,
        /// A computed path takes no link with one of these affinities.
        Exclude "exclude" exclude: Names<'a>,
        /// rsvp: what it reserves, or `auto` for its share of the demand. Default: auto.
        Bandwidth "bandwidth" bandwidth: Bandwidth,
        /// rsvp: how many there are in parallel. Default: 1.
        Count "count" count: u32,
        /// rsvp: from 0, the strongest, to 7. Default: 7.
        SetupPriority "setup_priority" setup_priority: Priority,
        /// rsvp: from 0 to its setup priority, which is the default.
        HoldPriority "hold_priority" hold_priority: Priority,
        /// rsvp: strict hops, ends included.
        Path "path" path: Names<'a>,
        /// rsvp: loose hops, ends not included.
        Via "via" via: Names<'a>,
        /// rsvp: what its bypass tunnels avoid. Default: none.
        Protection "protection" protection: Protection,
        /// rsvp: whether it is placed anew after every failure. Default: false.
        Reoptimize "reoptimize" reoptimize: bool,
        /// sr: its one segment list, of nodes and of links as `{link: NAME}`.
        Segments "segments" segments: List<'a, SegmentEntry<'a>>,
        /// sr: several segment lists, with weights. Default: a computed path.
        SegmentLists "segment_lists" segment_lists: List<'a, SegmentListFields<'a>>,
    }
}

record! {
    /// An item of `segment_lists`.
    SegmentListFields, SegmentListKey {
        /// Nodes, and links as `{link: NAME}`. Default: the shortest paths.
        Segments "segments" segments: List<'a, SegmentEntry<'a>>,
        /// Its relative share of the traffic. Default: 1.
        Weight "weight" weight: Weight,
    }
}

record! {
    /// A segment written as a mapping.
    SegmentFields, SegmentKey {
        /// The link of an adjacency segment.
        Link "link" link: &'a str,
    }
}

/// An item of `segments`.
#[derive(Clone)]
pub(super) enum SegmentEntry<'a> {
    Node(&'a str),
    Link(Option<&'a str>),
}

impl<'a> Value<'a> for SegmentEntry<'a> {
    const SHAPE: Shape = Shape::NameOr(SegmentFields::FIELDS);

    fn from_node(node: Node<'a>, key: &str, log: &mut Log) -> Option<Self> {
        if node.text().is_some() {
            return Value::from_node(node, key, log).map(Self::Node);
        }
        let fields = SegmentFields::from_node(node, key, log)?;
        (!fields.origin.is_faulty).then_some(Self::Link(fields.link))
    }
}

/// A rate, or nothing for `auto`.
#[derive(Clone, Copy)]
pub(super) struct Bandwidth(Option<Rate>);

impl Value<'_> for Bandwidth {
    const SHAPE: Shape = Shape::Quantity("1Gbps");

    fn parse(text: &str, unit: &str) -> Result<Self, Invalid> {
        let rate = (!text.eq_ignore_ascii_case("auto")).then(|| Rate::parse(text, unit));
        rate.transpose().map(Self)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Priority(u8);

impl Value<'_> for Priority {
    const SHAPE: Shape = Shape::Number;

    fn parse(text: &str, _: &str) -> Result<Self, Invalid> {
        let number = parse_number(text)?;
        let level = (0..=Lsp::WEAKEST_PRIORITY).find(|&level| f64::from(level) == number);
        let fault = || {
            Invalid::new(format!(
                "{} is not a whole number from 0 to 7",
                quoted(text)
            ))
        };
        level.map(Self).ok_or_else(fault)
    }
}

/// The links and the affinities that a tunnel can name.
struct Known {
    links: FxHashMap<String, LinkId>,
    affinities: Vec<String>,
}

impl Reader {
    pub(super) fn read_tunnels<'a>(&mut self, tunnels: &List<'a, TunnelFields<'a>>, log: &mut Log) {
        // A link that was left out for a fault would make a false error of each tunnel over it.
        let links_are_sound = log.failures() == 0;
        self.builder.name_links();
        let links = &self.builder.links;
        let ids = (0..links.len()).map(LinkId::new);
        let mut known = Known {
            links: links
                .iter()
                .map(|link| link.name.clone())
                .zip(ids)
                .collect(),
            affinities: links
                .iter()
                .flat_map(|link| link.affinities.clone())
                .collect(),
        };
        known.affinities.sort_unstable();
        known.affinities.dedup();
        tunnels.for_each("tunnel", log, |fields, log| {
            let failures = log.failures();
            let spec = self.tunnel(&fields, &known, log);
            let is_sound =
                links_are_sound && !fields.origin.is_faulty && log.failures() == failures;
            if is_sound && let Err(invalid) = spec.and_then(|spec| self.builder.add_tunnel(spec)) {
                log.error(fields.origin.line_of(&invalid, Origin::default()), invalid);
            }
        });
    }

    fn tunnel(
        &mut self,
        fields: &TunnelFields,
        known: &Known,
        log: &mut Log,
    ) -> Result<TunnelSpec, Invalid> {
        let line = fields.origin.line();
        let has_segments = fields.segments.is_some() || fields.segment_lists.is_some();
        let implied = if has_segments {
            TunnelType::Sr
        } else {
            TunnelType::Rsvp
        };
        let kind = match fields.kind.unwrap_or(implied) {
            TunnelType::Rsvp => {
                refuse_keys(fields, TunnelKey::Segments, TunnelKey::SegmentLists, "sr")?;
                TunnelKind::Rsvp(self.lsp(fields, log)?)
            }
            TunnelType::Sr => {
                refuse_keys(fields, TunnelKey::Bandwidth, TunnelKey::Reoptimize, "rsvp")?;
                TunnelKind::SegmentRouting(self.segment_lists(fields, known, log)?)
            }
        };
        let mut spec = TunnelSpec::new(self.ends(fields)?, kind);
        if fields
            .classes
            .as_ref()
            .is_some_and(|names| names.0.is_empty())
        {
            let invalid = Invalid::new("`classes` is empty").at_key("classes");
            return Err(invalid.hint("leave it out for a tunnel that takes every class"));
        }
        for name in fields.classes.iter().flat_map(|names| &names.0) {
            spec.classes.push(self.declare_class(name, line)?);
        }
        spec.name = fields.name.map(String::from);
        spec.shortcut = fields.shortcut.unwrap_or(spec.shortcut);
        spec.metric = fields.metric;
        spec.advertise_metric = fields.advertise_metric.unwrap_or(spec.advertise_metric);
        spec.metric_type = fields.metric_type.unwrap_or(spec.metric_type);
        spec.affinities = Affinities {
            include_any: Names::to_strings(&fields.include_any),
            include_all: Names::to_strings(&fields.include_all),
            exclude: Names::to_strings(&fields.exclude),
        };
        for name in spec.affinities.lists().iter().flat_map(|(_, names)| *names) {
            if known.affinities.binary_search(name).is_err() {
                let nearest = crate::suggest(name, known.affinities.iter().map(String::as_str));
                let warning = Invalid::new(format!("no link has the affinity {}", quoted(name)));
                log.warn(line, warning.did_you_mean(nearest));
            }
        }
        Ok(spec)
    }

    fn named_node(&self, key: &'static str, name: &str) -> Result<NodeId, Invalid> {
        (self.builder.find_node(name)).ok_or_else(|| unknown_node(&self.builder, key, name))
    }

    fn named_nodes(&self, key: &'static str, names: &Names) -> Result<Vec<NodeId>, Invalid> {
        names
            .0
            .iter()
            .map(|name| self.named_node(key, name))
            .collect()
    }

    fn ends(&self, fields: &TunnelFields) -> Result<Ends, Invalid> {
        match (fields.from, fields.to, &fields.mesh) {
            (Some(from), Some(to), None) => Ok(Ends::Pair(
                self.named_node("from", from)?,
                self.named_node("to", to)?,
            )),
            (None, None, Some(names)) if names.0 == ["all"] => Ok(Ends::Mesh(
                (0..self.builder.nodes.len()).map(NodeId::new).collect(),
            )),
            (None, None, Some(names)) => self.named_nodes("mesh", names).map(Ends::Mesh),
            (.., Some(_)) => Err(both("mesh", "from` or `to")),
            (None, ..) => Err(missing("tunnel", "from")),
            _ => Err(missing("tunnel", "to")),
        }
    }

    fn lsp(&self, fields: &TunnelFields, log: &mut Log) -> Result<Lsp, Invalid> {
        let usual = Lsp::default();
        let bandwidth = fields.bandwidth.and_then(|bandwidth| bandwidth.0);
        // Routers take a bare bandwidth in kbit/s.
        if bandwidth.is_some_and(|rate| rate.is_bare && rate.value > BitRate(0.0)) {
            let warning = Invalid::new("a `bandwidth` without a unit is in bit/s");
            log.warn(
                fields.origin.line(),
                warning.hint("write a unit, as in `100Mbps`"),
            );
        }
        let setup_priority = fields
            .setup_priority
            .map_or(usual.setup_priority, |level| level.0);
        Ok(Lsp {
            bandwidth: bandwidth.map(|rate| rate.value),
            count: fields.count.unwrap_or(usual.count),
            setup_priority,
            hold_priority: fields.hold_priority.map_or(setup_priority, |level| level.0),
            hops: match (&fields.path, &fields.via) {
                (None, None) => ExplicitHops::None,
                (Some(path), None) => ExplicitHops::Strict(self.named_nodes("path", path)?),
                (None, Some(via)) => ExplicitHops::Loose(self.named_nodes("via", via)?),
                (Some(_), Some(_)) => return Err(both("path", "via")),
            },
            protection: fields.protection.unwrap_or(usual.protection),
            reoptimize: fields.reoptimize.unwrap_or(usual.reoptimize),
        })
    }

    fn segment_lists(
        &self,
        fields: &TunnelFields,
        known: &Known,
        log: &mut Log,
    ) -> Result<Vec<SegmentList>, Invalid> {
        let mut lists = Vec::new();
        match (&fields.segments, &fields.segment_lists) {
            (None, None) => {}
            (Some(one), None) => lists.push(self.segment_list(Some(one), None, known, log)),
            (None, Some(several)) => several.for_each("segment list", log, |list, log| {
                lists.push(self.segment_list(list.segments.as_ref(), list.weight, known, log));
            }),
            (Some(_), Some(_)) => return Err(both("segments", "segment_lists")),
        }
        if lists.is_empty() && fields.segment_lists.is_some() {
            let invalid = Invalid::new("`segment_lists` is empty").at_key("segment_lists");
            return Err(invalid.hint("for a computed path, write `type: sr` in its place"));
        }
        lists.into_iter().collect()
    }

    fn segment_list<'a>(
        &self,
        entries: Option<&List<'a, SegmentEntry<'a>>>,
        weight: Option<Weight>,
        known: &Known,
        log: &mut Log,
    ) -> Result<SegmentList, Invalid> {
        let mut listed = Vec::new();
        if let Some(entries) = entries {
            entries.for_each("segment", log, |entry, _| listed.push(entry));
        }
        let segment = |entry| match entry {
            SegmentEntry::Node(name) => self.named_node("segments", name).map(Segment::Node),
            SegmentEntry::Link(None) => Err(missing("segment", "link")),
            SegmentEntry::Link(Some(name)) => {
                let names = self.builder.links.iter().map(|link| link.name.as_str());
                let link = known.links.get(name).copied().map(Segment::Adjacency);
                link.ok_or_else(|| Invalid::unknown("link", name, names).at_key("segments"))
            }
        };
        Ok(SegmentList {
            segments: listed.into_iter().map(segment).collect::<Result<_, _>>()?,
            weight: weight.map_or(1.0, |weight| weight.0),
        })
    }
}

/// The error for a key between `first` and `last`, which only the type `owner` has.
fn refuse_keys(
    fields: &TunnelFields,
    first: TunnelKey,
    last: TunnelKey,
    owner: &str,
) -> Result<(), Invalid> {
    let given =
        (first as usize..=last as usize).find(|place| fields.origin.given >> place & 1 == 1);
    given.map_or(Ok(()), |place| {
        let key = TunnelFields::FIELDS[place].key;
        Err(Invalid::new(format!("only a tunnel of the type {owner} has `{key}`")).at_key(key))
    })
}

fn both(one: &'static str, other: &str) -> Invalid {
    Invalid::new(format!("the tunnel has both `{one}` and `{other}`"))
        .at_key(one)
        .hint("keep one")
}
