//! NetworkX node-link JSON, with TopoHub's demands.

use flowplan_topology::sheet::{Heading, find_ends};

use crate::attributes::Attributes;
use crate::draft::{Demand, Draft};
use crate::error::Fault;
use crate::heading::Headings;
use crate::limits::MAX_ATTRIBUTES;
use crate::quantity::Measure;
use crate::summary::Section;
use crate::syntax::Element;

const AS_CSV: &str = "give such traffic as a CSV, with --demands";

pub(super) fn read(document: &Element, headings: &mut Headings) -> Result<Draft, Fault> {
    let root = document.children.first().unwrap_or(document);
    // The JSON Graph Format has the same lists inside `graph`.
    let root = root
        .child("graph")
        .filter(|graph| graph.child("edges").is_some() && root.child("nodes").is_none())
        .unwrap_or(root);
    let (Some(nodes), Some(edges)) = (
        root.child("nodes"),
        root.child("edges").or_else(|| root.child("links")),
    ) else {
        return Err(super::foreign::refusal(super::foreign::of_json(root)));
    };
    let keys = end_keys(edges)?;
    let directed = root.get("directed").is_some_and(|flag| flag == "true");
    let graph = root.child("graph");
    let mut draft = Draft::default();
    let is = |key, value| root.get(key).is_some_and(|flag| flag == value);
    draft.is_undirected = is("directed", "false");
    draft.is_simple = is("multigraph", "false");
    for holder in [Some(root), graph, root.child("metadata")]
        .into_iter()
        .flatten()
    {
        super::declared::add_all(&mut draft.stated, holder);
    }
    draft.name = graph.and_then(|graph| graph.get("name"));

    for (position, node) in nodes.children.iter().enumerate() {
        let key = Some(&*node.name).filter(|key| !key.is_empty());
        let alone = Some(node.text.trim()).filter(|text| !text.is_empty());
        let id = node
            .get("id")
            .or(key.or(alone).map(str::to_owned))
            .or_else(|| node.get("name"));
        let id = id.unwrap_or_else(|| position.to_string());
        Attributes::of(node, &["id"], headings).add_node(id, headings.options, &mut draft)?;
    }
    let by_position = ends_are_positions(edges, keys, &draft);
    if by_position {
        draft.summary.note(
            Section::Assumed,
            "`source` and `target` are positions in `nodes`",
        );
    }
    for edge in &edges.children {
        let ends = match positions(edge, keys, &draft) {
            Some(ends) if by_position => ends,
            _ => super::ends(edge, keys, &draft)?,
        };
        Attributes::of(edge, &keys, headings).add_edge(
            ends,
            directed,
            headings.options,
            &mut draft,
        )?;
    }
    if let Some(demands) = graph.and_then(|graph| graph.child("demands")) {
        read_demands(demands, directed, &mut draft)?;
    }
    for key in ["demands", "flows", "traffic"] {
        if root.child(key).is_some() {
            let note = format!("`{key}`; {AS_CSV}");
            draft.summary.note(Section::LeftOut, note);
        }
    }
    Ok(draft)
}

/// The keys of an edge's ends: `source` and `target`, or what the first edge has in their place.
fn end_keys(edges: &Element) -> Result<[&str; 2], Fault> {
    let Some(first) = edges
        .children
        .first()
        .filter(|edge| edge.child("source").is_none())
    else {
        return Ok(["source", "target"]);
    };
    let keys = first
        .children
        .iter()
        .take(MAX_ATTRIBUTES)
        .map(|key| &*key.name);
    let ends = find_ends(&Heading::parse_all(keys));
    let unknown = || super::foreign::refusal("JSON whose links have no `source` and `target`");
    Ok(ends
        .ok_or_else(unknown)?
        .map(|end| &*first.children[end].name))
}

/// NetworkX 1 and D3 refer to a node by its position in the list.
fn ends_are_positions(edges: &Element, keys: [&str; 2], draft: &Draft) -> bool {
    let is_id = |edge: &Element, end| {
        edge.get(end)
            .is_some_and(|id| draft.find_node(&id).is_some())
    };
    let is_positional = |edge| {
        positions(edge, keys, draft).is_some() && !is_id(edge, keys[0]) && !is_id(edge, keys[1])
    };
    !edges.children.is_empty() && edges.children.iter().all(is_positional)
}

fn positions(edge: &Element, keys: [&str; 2], draft: &Draft) -> Option<[usize; 2]> {
    let position = |end| {
        edge.get(end)?
            .parse()
            .ok()
            .filter(|&at| at < draft.nodes.len())
    };
    Some([position(keys[0])?, position(keys[1])?])
}

/// `{source: {target: rate}}`. TopoHub sends each demand of an undirected graph both ways.
fn read_demands(demands: &Element, directed: bool, draft: &mut Draft) -> Result<(), Fault> {
    for source in &demands.children {
        if source.name.is_empty() || !source.text.is_empty() {
            let note = format!(
                "`graph.demands`, which is not of the form {{source: {{target: rate}}}}; {AS_CSV}"
            );
            draft.summary.note(Section::LeftOut, note);
            continue;
        }
        for target in &source.children {
            let line = target.line;
            let from = draft.listed_node(&source.name, line)?;
            let to = draft.listed_node(&target.name, line)?;
            let rate = Measure::Rate.amount("demand", &target.text, None, line)?;
            draft.add_demand(Demand {
                line,
                from,
                to,
                name: None,
                rate,
            })?;
            if !directed && from != to {
                draft.add_demand(Demand {
                    line,
                    from: to,
                    to: from,
                    name: None,
                    rate,
                })?;
                let note = "each of the graph's demands is sent both ways in full, as in TopoHub";
                draft.summary.note(Section::Assumed, note);
            }
        }
    }
    Ok(())
}
