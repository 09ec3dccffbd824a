//! Edges that a file lists twice, which would double the capacity as parallel links.

use rustc_hash::{FxHashMap, FxHashSet};

use super::pairing::port_keys;
use crate::draft::{Amount, Draft, Edge};
use crate::summary::Section;

/// By what two edges with the same ends are known to be one.
#[derive(PartialEq, Eq, Hash)]
enum Identity<'a> {
    /// A simple graph has one edge from a node to another.
    Ends,
    /// A port has one link.
    Ports([String; 2], Option<&'a str>),
    /// The members of a bundle may share an id, so nothing else may differ.
    Id(Likeness<'a>),
}

/// An edge's words and figures, but for its shared risks.
type Likeness<'a> = ([Option<&'a str>; 5], [Option<u64>; 4]);

fn likeness(edge: &Edge) -> Likeness<'_> {
    let [near, far] = &edge.ports;
    let [capacity, delay, length] =
        [edge.capacity, edge.delay, edge.length].map(|amount| amount.map(Amount::number));
    (
        [&edge.id, &edge.circuit, &edge.name, near, far].map(Option::as_deref),
        [capacity, delay, length, edge.metric].map(|figure| figure.map(f64::to_bits)),
    )
}

fn identity(edge: &Edge, is_simple: bool) -> Option<(Identity<'_>, &'static str)> {
    if is_simple {
        return Some((Identity::Ends, "since `multigraph` is false"));
    }
    if let Some(ports) = port_keys(edge) {
        let ports = Identity::Ports(ports, edge.name.as_deref());
        return Some((ports, "between the same ports"));
    }
    (edge.id.is_some() || edge.circuit.is_some())
        .then(|| (Identity::Id(likeness(edge)), "with the same id"))
}

/// As in NetworkX, the later of two such edges stands. It takes the shared risks of both, since
/// inventories give a circuit a row for each.
pub(super) fn merge(draft: &mut Draft) {
    let mut places = FxHashMap::default();
    let mut repeats = Vec::new();
    for (index, edge) in draft.edges.iter().enumerate() {
        let status = edge.out_of_service.as_ref().filter(|_| !draft.is_simple);
        if let Some((identity, why)) = identity(edge, draft.is_simple)
            && let Some(earlier) = places.insert((edge.from, edge.to, identity, status), index)
        {
            repeats.push((earlier, index, why));
        }
    }
    let mut is_repeat = vec![false; draft.edges.len()];
    for (earlier, later, why) in repeats {
        is_repeat[earlier] = true;
        let mut srlgs = std::mem::take(&mut draft.edges[earlier].srlgs);
        srlgs.append(&mut draft.edges[later].srlgs);
        draft.edges[later].srlgs = srlgs;
        let edge = &draft.edges[earlier];
        let example = format!("{} on line {}", draft.edge_label(edge), edge.line);
        let note = format!("edges that a later one repeats, {why}");
        draft.summary.count(Section::LeftOut, &note, example);
    }
    draft.remove_edges(&is_repeat);
    note_alike(draft);
}

/// With nothing to tell them apart, two edges may be parallel links or a row that was pasted twice.
fn note_alike(draft: &mut Draft) {
    let mut seen = FxHashSet::default();
    for edge in (draft.edges.iter()).filter(|edge| edge.out_of_service.is_none()) {
        if !seen.insert((edge.from, edge.to, likeness(edge))) && edge.from != edge.to {
            let note = "edges with the ends and figures of an earlier one, read as parallel links";
            let example = format!("{} on line {}", draft.edge_label(edge), edge.line);
            draft.summary.count(Section::Check, note, example);
        }
    }
}
