//! What routers do not know, from other files: lengths, places, shared risks and circuit names.

use std::collections::BTreeMap;

use flowplan_topology::{BitRate, Coordinates, Seconds, interface_key};
use rustc_hash::FxHashMap;

use super::{Joined, Segment, short_name, unique};
use crate::draft::{Draft, Edge, round};
use crate::error::Fault;
use crate::settle::{Units, coordinates, resolve_directions, tidy};
use crate::summary::Section;

/// A list of links or of sites, or a file of any other format that an import reads.
pub(in crate::routers) struct Table<'a> {
    pub origin: &'a str,
    pub draft: Draft,
}

impl Joined<'_> {
    /// What a table says wins over what the routers do, but for the metrics.
    pub(super) fn add_table(&mut self, Table { origin, mut draft }: Table) -> Result<(), Fault> {
        resolve_directions(&mut draft, self.options)?;
        let units = Units::of_edges(&mut draft, self.options)?;
        let places: Vec<Option<Coordinates>> = coordinates(&mut draft);
        self.summary.append(std::mem::take(&mut draft.summary));
        let nodes = || self.nodes.iter().zip(0..);
        let by_name = unique(nodes().map(|(node, at)| (node.name.clone(), at)));
        let by_alias = unique(nodes().flat_map(|(node, at)| {
            let id = node.router.and_then(|router| router.router_id);
            let addresses = node
                .addresses
                .iter()
                .copied()
                .chain(id)
                .map(|it| it.to_string());
            addresses
                .chain([short_name(&node.name)])
                .map(move |alias| (alias, at))
        }));
        let found: Vec<_> = (draft.nodes.iter().map(|node| node.label()))
            .map(|name| {
                by_name
                    .get(name)
                    .or(by_alias.get(&short_name(name)))
                    .copied()
            })
            .collect();
        if found.is_empty() {
            return Err(Fault::new("it has no row that can be used"));
        } else if found.iter().all(Option::is_none) {
            let name = draft.nodes.first().map_or("", |node| node.label());
            let example = self.nodes.first().map_or("", |node| &node.name);
            return Err(Fault::new(format!(
                "it names none of the routers: it has `{name}`, and they have `{example}`"
            )));
        }
        for ((node, found), place) in draft.nodes.iter().zip(&found).zip(places) {
            match found {
                Some(at) => self.nodes[*at].position = place.or(self.nodes[*at].position),
                None => {
                    let note = format!("names in {origin} that no router has");
                    self.summary.count(Section::Check, &note, node.label());
                }
            }
        }
        let mut rows = BTreeMap::<_, Vec<Row>>::new();
        for edge in &draft.edges {
            if let Some((from, to)) = found[edge.from].zip(found[edge.to]) {
                let key = (
                    vec![from.min(to), from.max(to)],
                    edge.directed.then_some(from),
                );
                rows.entry(key).or_default().push(Row { edge, from });
            }
        }
        let mut links = FxHashMap::<_, Vec<&mut Segment>>::default();
        for segment in &mut self.segments {
            links.entry(segment.nodes()).or_default().push(segment);
        }
        let mut warnings = BTreeMap::<_, Vec<usize>>::new();
        for ((ends, _), rows) in rows {
            let links = links.entry(ends).or_default();
            if let Some(warning) = apply(&rows, links, &units) {
                warnings
                    .entry(warning)
                    .or_default()
                    .extend(rows.iter().map(|row| row.edge.line));
            }
        }
        for (what, mut lines) in warnings {
            lines.sort_unstable();
            self.summary.cite(Section::Check, what, origin, lines);
        }
        if draft.edges.iter().any(|edge| edge.metric.is_some()) || !draft.demands.is_empty() {
            self.summary.note(
                Section::LeftOut,
                format!("any metrics and demands in {origin}"),
            );
        }
        Ok(())
    }
}

/// A row of a table, and the node that it is written from.
struct Row<'a> {
    edge: &'a Edge,
    from: usize,
}

/// Gives the links between two routers what the rows between them say. Returns any warning.
fn apply(rows: &[Row], links: &mut [&mut Segment], units: &Units) -> Option<&'static str> {
    let by_port: Option<Vec<_>> = (rows.iter())
        .map(|row| links.iter().position(|link| row.names_port_of(link)))
        .collect();
    match (by_port, rows) {
        (Some(found), _) => {
            rows.iter()
                .zip(found)
                .for_each(|(row, at)| row.give(links[at], units, true));
            None
        }
        (None, [row]) if !links.is_empty() => {
            let is_only = links.len() == 1;
            links
                .iter_mut()
                .for_each(|link| row.give(link, units, is_only));
            (!is_only).then_some("rows that stand for all the parallel links between two routers")
        }
        (None, _) if rows.len() == links.len() => {
            links.sort_by_key(|link| link.ends[0].local);
            rows.iter()
                .zip(links)
                .for_each(|(row, link)| row.give(link, units, true));
            Some("rows for parallel links, matched in the order of their addresses")
        }
        (None, _) => {
            Some("rows that are not used, since the routers have no such links or not as many")
        }
    }
}

impl Row<'_> {
    fn names_port_of(&self, link: &Segment) -> bool {
        link.ends.iter().any(|end| {
            let port = self.edge.ports[usize::from(end.node != self.from)].as_deref();
            port.zip(end.interface)
                .is_some_and(|(port, own)| interface_key(port) == interface_key(&own.name))
        })
    }

    fn give(&self, link: &mut Segment, units: &Units, names_it: bool) {
        let name = self
            .edge
            .name
            .as_deref()
            .map(tidy)
            .filter(|it| names_it && !it.is_empty());
        link.name = name.or(link.name.take());
        for end in &mut link.ends {
            let edge = match self.edge.back.as_deref() {
                _ if end.node == self.from => self.edge,
                _ if self.edge.directed => continue,
                back => back.unwrap_or(self.edge),
            };
            let capacity = edge.capacity.map(|it| it.with_unit(units.rate));
            end.capacity = capacity
                .filter(|&bps| bps > 0.0)
                .map(BitRate)
                .or(end.capacity);
            let fibre = |km| Seconds(round(Seconds::of_fibre(km).0, 12));
            let length = edge.length.map(|it| fibre(it.with_unit(units.length)));
            // A delay that a router has measured is better than one from a length.
            let measured = end.delay.or(end.interface.and_then(|it| it.delay));
            end.delay = (edge.delay.map(|it| Seconds(it.with_unit(units.delay))))
                .or(measured)
                .or(length);
            end.srlgs.extend(edge.srlgs.iter().cloned());
        }
    }
}
