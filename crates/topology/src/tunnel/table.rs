//! Checks tunnels, and lists those that a mesh or a count stands for.

use std::convert::identity;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Ends, ExplicitHops, Lsp, Segment, SegmentList, Tunnel, TunnelSpec};
use crate::builder::repeated;
use crate::text::quoted;
use crate::{
    Affinities, BitRate, Invalid, MetricType, Network, NetworkBuilder, NodeId, TunnelId, check,
    limits,
};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct TunnelTable {
    pub(crate) specs: Vec<Arc<TunnelSpec>>,
    tunnels: Vec<Tunnel>,
    ids: FxHashMap<String, TunnelId>,
    /// The last number that was put after each made-up name.
    ordinals: FxHashMap<String, u32>,
}

impl Network {
    /// The tunnels, by [`TunnelId`].
    pub fn tunnels(&self) -> &[Tunnel] {
        &self.tunnels.tunnels
    }

    /// The tunnel of this name.
    pub fn find_tunnel(&self, name: &str) -> Option<TunnelId> {
        self.tunnels.ids.get(name).copied()
    }
}

impl TunnelTable {
    fn push(&mut self, stem: String, (from, to): (NodeId, NodeId), spec: &Arc<TunnelSpec>) {
        let mut name = stem.clone();
        while self.ids.contains_key(&name) {
            let ordinal = self.ordinals.entry(stem.clone()).or_insert(1);
            *ordinal += 1;
            name = format!("{stem}#{ordinal}");
        }
        self.ids
            .insert(name.clone(), TunnelId::new(self.tunnels.len()));
        let spec = Arc::clone(spec);
        self.tunnels.push(Tunnel {
            name,
            from,
            to,
            spec,
        });
    }
}

impl NetworkBuilder {
    /// Adds tunnels, and returns the first. The links that they name must be there already.
    pub fn add_tunnel(&mut self, spec: TunnelSpec) -> Result<TunnelId, Invalid> {
        self.check_tunnel(&spec)?;
        let pairs: Vec<(NodeId, NodeId)> = match &spec.ends {
            &Ends::Pair(from, to) => vec![(from, to)],
            Ends::Mesh(nodes) => (nodes.iter())
                .flat_map(|&from| nodes.iter().map(move |&to| (from, to)))
                .filter(|(from, to)| from != to)
                .collect(),
        };
        let (spec, first) = (Arc::new(spec), TunnelId::new(self.tunnels.tunnels.len()));
        for (from, to) in pairs {
            let stem = match (&spec.name, &spec.ends) {
                (Some(name), Ends::Pair(..)) => name.clone(),
                (name, _) => {
                    let [from, to] = [from, to].map(|node| &self.nodes[node.index()].name);
                    format!(
                        "{}:{from}->{to}",
                        name.as_deref().unwrap_or(spec.type_name())
                    )
                }
            };
            for _ in 0..spec.as_lsp().map_or(1, |lsp| lsp.count) {
                self.tunnels.push(stem.clone(), (from, to), &spec);
            }
        }
        self.tunnels.specs.push(spec);
        Ok(first)
    }

    fn check_tunnel(&self, spec: &TunnelSpec) -> Result<(), Invalid> {
        if let Some(name) = &spec.name {
            check::name(name)?;
            if self.tunnels.ids.contains_key(name) {
                return Err(repeated("tunnels", name));
            }
        }
        let (pair, pairs) = match &spec.ends {
            &Ends::Pair(from, to) => (
                self.check_distinct("to", &[from, to])
                    .map(|()| Some((from, to)))?,
                1,
            ),
            Ends::Mesh(nodes) if nodes.len() < 2 => {
                return Err(Invalid::new("a mesh needs two nodes or more").at_key("mesh"));
            }
            Ends::Mesh(nodes) => (
                self.check_distinct("mesh", nodes).map(|()| None)?,
                nodes.len().saturating_mul(nodes.len() - 1),
            ),
        };
        let added = pairs.saturating_mul(spec.as_lsp().map_or(1, |lsp| lsp.count as usize));
        check::room(
            "tunnels",
            added.saturating_add(self.tunnels.tunnels.len()),
            limits::TUNNELS,
        )?;
        for class in &spec.classes {
            check::id("class", class.index(), self.classes.len())?;
        }
        spec.metric
            .map_or(Ok(()), |metric| check::metric("metric", metric))?;
        if spec.advertise_metric && !(spec.shortcut && spec.metric.is_some()) {
            let cause = "`advertise_metric` needs `shortcut` and a `metric`";
            return Err(Invalid::new(cause).at_key("advertise_metric"));
        }
        for (_, names) in spec.affinities.lists() {
            check::affinities(names)?;
        }
        if let Some(lsp) = spec.as_lsp() {
            self.check_lsp(lsp, pair)?;
        }
        let lists = spec.segment_lists();
        if lists.is_empty() {
            return Ok(());
        }
        let (from, _) = pair.ok_or_else(|| only_for_a_pair("segments"))?;
        if spec.metric_type != MetricType::Te || spec.affinities != Affinities::default() {
            let cause = "`metric_type` and affinities guide a computed path, and this one is given";
            return Err(Invalid::new(cause).hint("leave them out, or the segments"));
        }
        check::room(
            "segment lists in a policy",
            lists.len(),
            limits::PARALLEL_PATHS,
        )?;
        (lists.iter())
            .try_for_each(|list| self.check_segments(list, from))
            .map_err(|invalid| invalid.at_key("segments"))
    }

    fn check_distinct(&self, key: &'static str, nodes: &[NodeId]) -> Result<(), Invalid> {
        let mut sorted = nodes.to_vec();
        sorted.sort_unstable();
        check::id(
            "node",
            sorted.last().map_or(0, |node| node.index()),
            self.nodes.len(),
        )?;
        match sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => {
                let name = quoted(&self.nodes[pair[0].index()].name);
                Err(Invalid::new(format!("the tunnel names {name} twice")).at_key(key))
            }
            None => Ok(()),
        }
    }

    fn check_lsp(&self, lsp: &Lsp, pair: Option<(NodeId, NodeId)>) -> Result<(), Invalid> {
        let bandwidth = lsp.bandwidth.unwrap_or_default().0;
        check::within("bandwidth", bandwidth, 0.0..=1e16, BitRate)?;
        check::within(
            "count",
            lsp.count.into(),
            1.0..=limits::PARALLEL_PATHS as f64,
            identity,
        )?;
        let weakest = f64::from(Lsp::WEAKEST_PRIORITY);
        check::within(
            "setup_priority",
            lsp.setup_priority.into(),
            0.0..=weakest,
            identity,
        )?;
        // RFC 3209, section 4.7.1.
        if lsp.hold_priority > lsp.setup_priority {
            let cause = "`hold_priority` is weaker than `setup_priority`, so LSPs could preempt each other for ever";
            return Err(Invalid::new(cause)
                .at_key("hold_priority")
                .hint("0 is the strongest"));
        }
        match &lsp.hops {
            ExplicitHops::None => Ok(()),
            ExplicitHops::Strict(path) => {
                let (from, to) = pair.ok_or_else(|| only_for_a_pair("path"))?;
                (self.check_path(path, from, to)).map_err(|invalid| invalid.at_key("path"))
            }
            ExplicitHops::Loose(via) if via.is_empty() => {
                Err(Invalid::new("`via` is empty").at_key("via"))
            }
            ExplicitHops::Loose(via) => {
                let (from, to) = pair.ok_or_else(|| only_for_a_pair("via"))?;
                self.check_distinct("via", &[&[from, to], &via[..]].concat())
            }
        }
    }

    fn check_segments(&self, list: &SegmentList, mut at: NodeId) -> Result<(), Invalid> {
        check::within("weight", list.weight, 1e-6..=1e12, identity)?;
        check::room("segments in a list", list.segments.len(), limits::SEGMENTS)?;
        for &segment in &list.segments {
            at = match segment {
                Segment::Node(node) => {
                    check::id("node", node.index(), self.nodes.len()).map(|()| node)?
                }
                Segment::Adjacency(link) => {
                    check::id("link", link.index(), self.links.len())?;
                    let directions = link.interfaces().map(|id| &self.interfaces[id.index()]);
                    let Some(out) = directions.iter().find(|interface| interface.from == at) else {
                        let name = |node: NodeId| quoted(&self.nodes[node.index()].name);
                        let (one, other) = (name(directions[0].from), name(directions[0].to));
                        let cause = format!(
                            "the list is at {} when it takes the link between {one} and {other}",
                            name(at)
                        );
                        return Err(
                            Invalid::new(cause).hint("put one of those nodes before the link")
                        );
                    };
                    out.to
                }
            };
        }
        Ok(())
    }
}

fn only_for_a_pair(key: &'static str) -> Invalid {
    Invalid::new(format!("a mesh cannot have `{key}`"))
        .at_key(key)
        .hint("give `from` and `to`")
}
