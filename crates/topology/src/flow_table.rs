//! Flows in flat storage. A name, path, mix or SLA takes room only once some flow has one.

use std::fmt;
use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::{
    Class, ClassId, Flow, FlowId, FlowSpec, Invalid, Node, NodeId, PacketMix, Sla, Traffic, check,
    limits,
};

#[derive(Clone, Debug, Default)]
pub(crate) struct FlowTable {
    pub(crate) flows: Vec<Flow>,
    name_spans: Spans,
    names: String,
    path_spans: Spans,
    paths: Vec<NodeId>,
    /// One more than each flow's place in `slas`, or 0. It ends at the last flow that has an SLA.
    sla_slots: Vec<u32>,
    slas: Vec<(ClassId, Sla)>,
    /// The same for `mixes`.
    mix_slots: Vec<u32>,
    mixes: Vec<PacketMix>,
    /// The number after the `#` of each made-up name; 1 is not shown.
    ordinals: Vec<u32>,
}

/// Where each flow's part of a shared array ends, up to the last flow that has a part.
#[derive(Clone, Debug, Default)]
struct Spans(Vec<usize>);

impl Spans {
    fn push(&mut self, flow: usize, end: usize) {
        self.0.resize(flow, self.0.last().copied().unwrap_or(0));
        self.0.push(end);
    }

    #[inline]
    fn get(&self, flow: FlowId) -> Option<Range<usize>> {
        let end = *self.0.get(flow.index())?;
        let start = flow
            .index()
            .checked_sub(1)
            .map_or(0, |before| self.0[before]);
        (start < end).then_some(start..end)
    }
}

impl FlowTable {
    #[inline]
    pub(crate) fn push(&mut self, mut spec: FlowSpec) -> FlowId {
        let index = self.flows.len();
        if let Some(name) = spec.name {
            self.names.push_str(name);
            self.name_spans.push(index, self.names.len());
        }
        if let Some(path) = spec.path {
            self.paths.extend_from_slice(path);
            self.path_spans.push(index, self.paths.len());
        }
        if let Some(sla) = spec.sla.filter(|sla| **sla != Sla::default()) {
            let slot = slot(&mut self.slas, &(spec.flow.class, *sla));
            self.sla_slots.resize(index, 0);
            self.sla_slots.push(slot as u32 + 1);
        }
        if let (Some(mix), Traffic::Udp(stream)) = (spec.packet_mix, &mut spec.flow.traffic) {
            stream.packet_size = mix.mean();
            self.mix_slots.resize(index, 0);
            self.mix_slots.push(slot(&mut self.mixes, mix) as u32 + 1);
        }
        self.flows.push(spec.flow);
        FlowId::new(index)
    }

    pub(crate) fn append(&mut self, other: &Self) -> Result<(), Invalid> {
        check::room("flows", self.flows.len() + other.flows.len(), limits::FLOWS)?;
        if other.names.is_empty()
            && other.paths.is_empty()
            && other.slas.is_empty()
            && other.mixes.is_empty()
        {
            self.flows.extend_from_slice(&other.flows);
            return Ok(());
        }
        for flow in (0..other.flows.len()).map(FlowId::new) {
            self.check_room()?;
            self.push(other.spec(flow));
        }
        Ok(())
    }

    /// Whether it is within the limits, and so has room to grow by one flow.
    #[inline]
    pub(crate) fn check_room(&self) -> Result<(), Invalid> {
        check::room("flows", self.flows.len() + 1, limits::FLOWS)?;
        check::room(
            "nodes in pinned paths",
            self.paths.len(),
            limits::PATH_NODES,
        )?;
        check::room(
            "mixes of packet sizes",
            self.mixes.len(),
            limits::PACKET_MIXES,
        )?;
        check::room("SLAs of single flows", self.slas.len(), limits::FLOW_SLAS)
    }

    /// No flow from here on has an SLA of its own.
    pub(crate) fn with_sla_end(&self) -> usize {
        self.sla_slots.len()
    }

    #[inline]
    pub(crate) fn spec(&self, flow: FlowId) -> FlowSpec<'_> {
        FlowSpec {
            flow: self.flows[flow.index()].clone(),
            name: self.given_name(flow),
            path: self.path(flow),
            sla: self.sla(flow),
            packet_mix: self.packet_mix(flow),
        }
    }

    #[inline]
    fn given_name(&self, flow: FlowId) -> Option<&str> {
        self.name_spans.get(flow).map(|span| &self.names[span])
    }

    fn given_names(&self) -> impl Iterator<Item = (FlowId, &str)> {
        let named = (0..self.name_spans.0.len()).map(FlowId::new);
        named.filter_map(|flow| Some((flow, self.given_name(flow)?)))
    }

    pub(crate) fn name<'a>(&'a self, flow: FlowId, nodes: &'a [Node]) -> FlowName<'a> {
        match self.given_name(flow) {
            Some(name) => FlowName::Given(name),
            None => {
                let Flow { from, to, .. } = self.flows[flow.index()];
                FlowName::Made(
                    &nodes[from.index()],
                    &nodes[to.index()],
                    self.ordinals[flow.index()],
                )
            }
        }
    }

    #[inline]
    pub(crate) fn path(&self, flow: FlowId) -> Option<&[NodeId]> {
        self.path_spans.get(flow).map(|span| &self.paths[span])
    }

    #[inline]
    pub(crate) fn sla(&self, flow: FlowId) -> Option<&Sla> {
        let slot = self.sla_slots.get(flow.index())?.checked_sub(1)?;
        Some(&self.slas[slot as usize].1)
    }

    #[inline]
    pub(crate) fn packet_mix(&self, flow: FlowId) -> Option<&PacketMix> {
        let mix = &self.mixes[self.mix_slots.get(flow.index())?.checked_sub(1)? as usize];
        let traffic = self.flows[flow.index()].traffic;
        matches!(traffic, Traffic::Udp(stream) if stream.packet_size == mix.mean() && stream.codec.is_none()).then_some(mix)
    }

    /// Each flow whose name an earlier one has, with that earlier one and the name.
    pub(crate) fn repeated_names(&self) -> impl Iterator<Item = (FlowId, FlowId, &str)> {
        // Sorting by hash takes a sixth of the memory of a map of the names.
        let hash = |name: &str| FxBuildHasher.hash_one(name) as u32;
        let mut named = Vec::with_capacity(self.name_spans.0.len());
        named.extend(self.given_names().map(|(flow, name)| (hash(name), flow)));
        named.sort_unstable();
        let mut repeats = Vec::new();
        for alike in named.chunk_by_mut(|a, b| a.0 == b.0) {
            alike.sort_by_key(|&(_, flow)| self.given_name(flow));
            for same in alike.chunk_by(|a, b| self.given_name(a.1) == self.given_name(b.1)) {
                repeats.extend(same[1..].iter().map(|&(_, flow)| (flow, same[0].1)));
            }
        }
        repeats.sort_unstable();
        (repeats.into_iter())
            .filter_map(|(flow, first)| Some((flow, first, self.given_name(flow)?)))
    }

    /// Lays each SLA over its class's, and numbers the unnamed flows.
    pub(crate) fn finish(&mut self, nodes: &[Node], classes: &[Class]) {
        for (class, sla) in &mut self.slas {
            *sla = sla.over(&classes[class.index()].sla.unwrap_or_default());
        }
        self.ordinals = self.number_unnamed(nodes);
        self.flows.shrink_to_fit();
    }

    fn number_unnamed(&self, nodes: &[Node]) -> Vec<u32> {
        let mut by_source = vec![Vec::new(); nodes.len()];
        for (index, flow) in self.flows.iter().enumerate() {
            if self.name_spans.get(FlowId::new(index)).is_none() {
                by_source[flow.from.index()].push((FlowId::new(index), flow.to));
            }
        }
        // A made-up name is spelt out only where it could clash: with a given name that looks like
        // one, or with another made-up one, because a node's name holds a separator.
        let given = self.given_names().map(|(_, name)| name);
        let mut taken: FxHashSet<String> = given
            .filter(|name| name.contains("->"))
            .map(String::from)
            .collect();
        let has_given = !taken.is_empty();
        let unclear = nodes
            .iter()
            .any(|node| node.name.contains("->") || node.name.contains('#'));
        let mut is_free = |name: FlowName| match (unclear, has_given) {
            (true, _) => taken.insert(name.to_string()),
            (false, true) => !taken.contains(&name.to_string()),
            (false, false) => true,
        };
        let mut ordinals = vec![0; self.flows.len()];
        let mut last = vec![0; nodes.len()];
        for (from, flows) in nodes.iter().zip(&by_source) {
            for &(flow, to) in flows {
                let last = &mut last[to.index()];
                *last += 1;
                while !is_free(FlowName::Made(from, &nodes[to.index()], *last)) {
                    *last += 1;
                }
                ordinals[flow.index()] = *last;
            }
            flows.iter().for_each(|(_, to)| last[to.index()] = 0);
        }
        ordinals
    }
}

/// Most files repeat a few SLAs and mixes, so a recent one is shared where it is the same.
fn slot<T: Clone + PartialEq>(known: &mut Vec<T>, entry: &T) -> usize {
    let mut recent = known.iter().enumerate().rev().take(32);
    if let Some((slot, _)) = recent.find(|(_, known)| *known == entry) {
        return slot;
    }
    known.push(entry.clone());
    known.len() - 1
}

pub(crate) enum FlowName<'a> {
    Given(&'a str),
    Made(&'a Node, &'a Node, u32),
}

impl fmt::Display for FlowName<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Given(name) => f.pad(name),
            Self::Made(from, to, ordinal) if f.width().is_some() || f.precision().is_some() => {
                f.pad(&Self::Made(from, to, ordinal).to_string())
            }
            Self::Made(from, to, ordinal) => {
                f.write_str(&from.name)?;
                f.write_str("->")?;
                f.write_str(&to.name)?;
                if ordinal > 1 {
                    write!(f, "#{ordinal}")
                } else {
                    Ok(())
                }
            }
        }
    }
}
