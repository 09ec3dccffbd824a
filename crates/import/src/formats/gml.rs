//! GML graphs, as the Topology Zoo, NetworkX, igraph and yEd write them.

use crate::attributes::Attributes;
use crate::draft::Draft;
use crate::error::Fault;
use crate::heading::Headings;
use crate::summary::Section;
use crate::syntax::Element;

pub(super) fn read(document: &Element, headings: &mut Headings) -> Result<Draft, Fault> {
    let mut graphs = document.all("graph");
    let graph = graphs
        .next()
        .ok_or_else(|| Fault::new("there is no `graph` in it"))?;
    let directed = graph.get("directed").is_some_and(|flag| flag == "1");
    let mut draft = Draft::default();
    let is = |key, value| graph.get(key).is_some_and(|flag| flag == value);
    draft.is_undirected = is("directed", "0") || is("multigraph", "1");
    draft.is_simple = is("multigraph", "0");
    super::declared::add_all(&mut draft.stated, graph);
    draft.name = graph.get("label").or_else(|| graph.get("name"));

    for node in graph.all("node") {
        let id = node.require("id")?;
        if node.get("isGroup").is_some_and(|flag| flag == "1") {
            draft.summary.count(Section::LeftOut, super::GROUPS, id);
        } else {
            Attributes::of(node, &["id"], headings).add_node(id, headings.options, &mut draft)?;
        }
    }
    for edge in graph.all("edge") {
        let ends = super::ends(edge, ["source", "target"], &draft)?;
        Attributes::of(edge, &["source", "target"], headings).add_edge(
            ends,
            directed,
            headings.options,
            &mut draft,
        )?;
    }
    super::leave_out(&mut draft, super::LATER_GRAPHS, graphs);
    Ok(draft)
}
