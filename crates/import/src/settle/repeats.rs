//! Edges that a file lists twice, which would double the capacity as parallel links.

use flowplan_topology::sheet::line_rate;
use rustc_hash::{FxHashMap, FxHashSet};

use super::pairing::port_keys;
use crate::draft::{Amount, Draft, Edge};
use crate::error::Fault;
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

/// Refuses a row of totals beside the links that it sums up.
pub(super) fn refuse_totals(draft: &Draft) -> Result<(), Fault> {
    let ends = |edge: &Edge| (edge.from.min(edge.to), edge.from.max(edge.to));
    let parts: FxHashMap<_, _> = (draft.edges.iter())
        .filter(|edge| edge.total.is_none())
        .map(|edge| (ends(edge), edge.line))
        .collect();
    for edge in (draft.edges.iter()).filter(|edge| edge.out_of_service.is_none()) {
        if let Some((heading, line)) = edge.total.as_ref().zip(parts.get(&ends(edge))) {
            let (label, heading) = (draft.edge_label(edge), heading.written());
            let cause = format!(
                "`{heading}` may mark {label} as a total that includes line {line}; remove the \
                 totals, or give --column '{heading}=ignore' if it is a link of its own"
            );
            return Err(Fault::at(edge.line, cause));
        }
    }
    Ok(())
}

/// Whether several links may have this for a port: a bundle, or a kind such as `SFP+` or `10GE`.
fn may_be_shared(port: &str) -> bool {
    const BUNDLES: [&str; 8] = [
        "ae",
        "po",
        "portchannel",
        "be",
        "bundleether",
        "lag",
        "ethtrunk",
        "bond",
    ];
    const MEDIA: [&str; 5] = ["sfp", "xfp", "cfp", "rj", "base"];
    let mut letters = port.to_lowercase();
    letters.retain(char::is_alphabetic);
    let is_speed =
        port.starts_with(char::is_numeric) && !letters.is_empty() && line_rate(port).is_some();
    let is_kind = is_speed || MEDIA.iter().any(|medium| letters.contains(medium));
    BUNDLES.contains(&&*letters)
        || !port.contains(char::is_numeric)
        || is_kind && !port.contains('/')
}

/// Why two edges with one identity may yet be two links, and what settles it.
fn doubt(earlier: &Edge, later: &Edge) -> Option<String> {
    const PARALLEL: &str = "if they are parallel links, give each a `name`, and else remove one";
    let figures = |edge: &Edge| {
        edge.and_back()
            .map(|way| likeness(way).1)
            .collect::<Vec<_>>()
    };
    if figures(earlier) != figures(later) {
        return Some(format!("but with other figures; {PARALLEL}"));
    }
    let values: FxHashMap<_, _> = (earlier.unread.iter().rev())
        .map(|(heading, value)| (heading.written(), value))
        .collect();
    let mut seen = FxHashSet::default();
    let differing = later.unread.iter().find(|(heading, value)| {
        seen.insert(heading.written())
            && values
                .get(heading.written())
                .is_some_and(|other| *other != value)
    });
    if let Some((heading, _)) = differing {
        let heading = heading.written();
        return Some(format!(
            "but with another `{heading}`; give --column '{heading}=name' if they are parallel \
             links, or --column '{heading}=ignore' if they are one"
        ));
    }
    let shared = later
        .ports
        .iter()
        .flatten()
        .find(|port| may_be_shared(port));
    let port = shared.filter(|_| earlier.srlgs == later.srlgs)?;
    Some(format!(
        "but `{port}` need not be a single port; {PARALLEL}"
    ))
}

/// As in NetworkX, the later of two such edges stands. It takes the shared risks of both, since
/// inventories give a circuit a row for each.
pub(super) fn merge(draft: &mut Draft) -> Result<(), Fault> {
    let mut places = FxHashMap::default();
    let mut repeats = Vec::new();
    for (index, edge) in draft.edges.iter().enumerate() {
        let status = edge.out_of_service.as_ref().filter(|_| !draft.is_simple);
        if let Some((identity, why)) = identity(edge, draft.is_simple)
            && let Some(earlier) = places.insert((edge.from, edge.to, identity, status), index)
        {
            let first = &draft.edges[earlier];
            if !draft.is_simple
                && status.is_none()
                && let Some(doubt) = doubt(first, edge)
            {
                let cause = format!(
                    "{} repeats line {} {why}, {doubt}",
                    draft.edge_label(edge),
                    first.line
                );
                return Err(Fault::at(edge.line, cause));
            }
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
    Ok(())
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
