//! The fields of a tunnel, and those that links have for tunnels.

use super::cell::{Cell, Entry};
use super::push_changed;
use crate::read::Word;
use crate::{
    Ends, ExplicitHops, Lsp, MetricType, Network, NodeId, Segment, SegmentList, TeSettings,
    TunnelKind, TunnelSpec,
};

/// Adds the settings that differ from those of `base`.
pub(super) fn push_te_changes(te: TeSettings, base: TeSettings, entries: &mut Vec<Entry>) {
    if te.metric != base.metric {
        entries.push((
            "te_metric",
            te.metric.map_or(Cell::Name("default"), Cell::from),
        ));
    }
    push_changed(entries, "reservable", te.reservable, base.reservable);
    push_changed(entries, "rsvp", te.rsvp, base.rsvp);
    if te.ti_lfa != base.ti_lfa {
        entries.push(("ti_lfa", Cell::Name(te.ti_lfa.word())));
    }
}

pub(super) fn push_names<'a>(entries: &mut Vec<Entry<'a>>, key: &'static str, names: &'a [String]) {
    if !names.is_empty() {
        entries.push((key, Cell::Names(names.iter().map(String::as_str).collect())));
    }
}

fn node_names<'a>(network: &'a Network, nodes: &[NodeId]) -> Cell<'a> {
    Cell::Names(
        nodes
            .iter()
            .map(|node| &*network.nodes()[node.index()].name)
            .collect(),
    )
}

pub(super) fn describe_tunnel<'a>(network: &'a Network, spec: &'a TunnelSpec) -> Cell<'a> {
    let node = |node: NodeId| Cell::Name(&network.nodes()[node.index()].name);
    let mut entries = Vec::from_iter(spec.name.as_deref().map(|name| ("name", Cell::Name(name))));
    match &spec.ends {
        &Ends::Pair(from, to) => entries.extend([("from", node(from)), ("to", node(to))]),
        Ends::Mesh(nodes) if nodes.len() == network.nodes().len() && nodes.is_sorted() => {
            entries.push(("mesh", Cell::Name("all")));
        }
        Ends::Mesh(nodes) => entries.push(("mesh", node_names(network, nodes))),
    }
    if !spec.classes.is_empty() {
        let names = spec
            .classes
            .iter()
            .map(|class| &*network.classes()[class.index()].name);
        entries.push(("classes", Cell::Names(names.collect())));
    }
    match &spec.kind {
        TunnelKind::Rsvp(lsp) => push_lsp(network, lsp, &mut entries),
        TunnelKind::SegmentRouting(lists) => entries.push(describe_lists(network, lists)),
    }
    push_changed(&mut entries, "shortcut", spec.shortcut, false);
    entries.extend(spec.metric.map(|metric| ("metric", metric.into())));
    push_changed(
        &mut entries,
        "advertise_metric",
        spec.advertise_metric,
        false,
    );
    if spec.metric_type != MetricType::Te {
        entries.push(("metric_type", Cell::Name(spec.metric_type.word())));
    }
    for (key, names) in spec.affinities.lists() {
        push_names(&mut entries, key, names);
    }
    Cell::Mapping(entries)
}

fn push_lsp<'a>(network: &'a Network, lsp: &Lsp, entries: &mut Vec<Entry<'a>>) {
    let usual = Lsp::default();
    entries.push((
        "bandwidth",
        lsp.bandwidth.map_or(Cell::Name("auto"), Cell::Rate),
    ));
    push_changed(entries, "count", lsp.count, usual.count);
    let [setup, hold, weakest] =
        [lsp.setup_priority, lsp.hold_priority, usual.setup_priority].map(u32::from);
    push_changed(entries, "setup_priority", setup, weakest);
    push_changed(entries, "hold_priority", hold, setup);
    match &lsp.hops {
        ExplicitHops::None => {}
        ExplicitHops::Strict(path) => entries.push(("path", node_names(network, path))),
        ExplicitHops::Loose(via) => entries.push(("via", node_names(network, via))),
    }
    if lsp.protection != usual.protection {
        entries.push(("protection", Cell::Name(lsp.protection.word())));
    }
    push_changed(entries, "reoptimize", lsp.reoptimize, usual.reoptimize);
}

fn describe_lists<'a>(network: &'a Network, lists: &[SegmentList]) -> Entry<'a> {
    let segment = |segment: &Segment| match segment {
        Segment::Node(node) => Cell::Name(&network.nodes()[node.index()].name),
        Segment::Adjacency(link) => Cell::Mapping(vec![(
            "link",
            Cell::Name(&network.links()[link.index()].name),
        )]),
    };
    let segments = |list: &SegmentList| {
        (
            "segments",
            Cell::List(list.segments.iter().map(segment).collect()),
        )
    };
    let weighted = |list: &SegmentList| {
        Cell::Mapping(vec![segments(list), ("weight", Cell::Number(list.weight))])
    };
    match lists {
        [] => ("type", Cell::Name("sr")),
        [only] if only.weight == 1.0 => segments(only),
        _ => (
            "segment_lists",
            Cell::List(lists.iter().map(weighted).collect()),
        ),
    }
}

impl Network {
    /// Everything about tunnels and transit that is not at its default, as text; empty if there is nothing.
    pub(crate) fn describe_traffic_engineering(&self) -> String {
        let mut rows: Vec<Cell> = (self.tunnels.specs.iter())
            .map(|spec| describe_tunnel(self, spec))
            .collect();
        for (index, interface) in (0..).zip(self.interfaces()) {
            let mut entries = vec![("interface", Cell::from(index))];
            push_te_changes(interface.te, TeSettings::default(), &mut entries);
            push_names(
                &mut entries,
                "affinities",
                &self.links()[index as usize / 2].affinities,
            );
            rows.extend((entries.len() > 1).then_some(Cell::Mapping(entries)));
        }
        let overloaded = self.nodes().iter().filter(|node| node.overload);
        rows.extend(overloaded.map(|node| Cell::Name(&node.name)));
        // A cell holds nothing that JSON cannot.
        rows.iter().flat_map(serde_json::to_string).collect()
    }
}
