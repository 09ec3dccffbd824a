//! GraphML, as the Topology Zoo, NetworkX, igraph, Gephi and yEd write it.

use flowplan_topology::sheet::{StatedUnits, TOP_ROWS};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::attributes::Attributes;
use crate::draft::Draft;
use crate::error::Fault;
use crate::heading::{Heading, Headings};
use crate::summary::Section;
use crate::syntax::Element;

/// The `<key>` declarations, which give each `<data>` its name.
struct Keys<'a> {
    names: FxHashMap<String, Heading>,
    defaults: Vec<(String, Heading, &'a str)>,
}

impl<'a> Keys<'a> {
    fn new(
        root: &'a Element,
        headings: &mut Headings,
        stated: &mut StatedUnits,
    ) -> Result<Self, Fault> {
        let mut keys = Self {
            names: FxHashMap::default(),
            defaults: Vec::new(),
        };
        let mut seen = FxHashSet::default();
        for key in root.all("key") {
            let id = key.require("id")?;
            let name = key.get("attr.name").or_else(|| key.get("yfiles.type"));
            let heading = headings.get(name.as_ref().unwrap_or(&id));
            if let Some(note) = key.child("desc") {
                stated.add(
                    note.line as u32,
                    &format!("{} ({})", heading.written(), note.text),
                );
            }
            let domain = key
                .get("for")
                .filter(|domain| domain != "all")
                .unwrap_or_default();
            if let Some(default) = key.child("default")
                && ["", "node", "edge"].contains(&domain.as_str())
                && heading.is_known()
                && seen.insert((domain.clone(), heading.name().to_owned()))
            {
                keys.defaults
                    .push((domain, heading.clone(), default.text.trim()));
            }
            keys.names.insert(id, heading);
        }
        Ok(keys)
    }

    fn attributes(&self, element: &'a Element, headings: &mut Headings) -> Attributes<'a> {
        let mut attributes = Attributes::new(element.line);
        let mut drawn_label = None;
        for data in element.all("data") {
            let key = data.get("key").unwrap_or_default();
            let heading = self.names.get(&key).cloned();
            attributes.push(
                heading.unwrap_or_else(|| headings.get(&key)),
                data.text.trim(),
            );
            let label = || {
                data.descendant("NodeLabel")
                    .or_else(|| data.descendant("EdgeLabel"))
            };
            drawn_label = drawn_label.or_else(label);
        }
        if let Some(label) = drawn_label {
            attributes.push(headings.get("label"), label.text.trim());
        }
        if let Some(id) = element.child("id").filter(|_| &*element.name == "edge") {
            attributes.push(headings.get("id"), id.text.trim());
        }
        for (domain, heading, value) in &self.defaults {
            if domain.is_empty() || *domain == *element.name {
                attributes.push_default(heading, value);
            }
        }
        attributes
    }
}

/// The nodes and edges of a graph and of the groups in it.
#[derive(Default)]
struct Members<'a> {
    nodes: Vec<&'a Element>,
    /// Each with whether it is directed.
    edges: Vec<(&'a Element, bool)>,
    hyperedges: Vec<&'a Element>,
}

impl<'a> Members<'a> {
    fn collect(&mut self, graph: &'a Element) {
        let by_default = graph
            .get("edgedefault")
            .is_some_and(|kind| kind == "directed");
        self.edges.extend(graph.all("edge").map(|edge| {
            let directed = edge
                .get("directed")
                .map(|flag| flag == "true" || flag == "1");
            (edge, directed.unwrap_or(by_default))
        }));
        self.hyperedges.extend(graph.all("hyperedge"));
        for node in graph.all("node") {
            self.nodes.push(node);
            node.all("graph").for_each(|group| self.collect(group));
        }
    }
}

pub(super) fn read(root: &Element, headings: &mut Headings) -> Result<Draft, Fault> {
    let mut draft = Draft::default();
    let keys = Keys::new(root, headings, &mut draft.stated)?;
    let mut graphs = root.all("graph");
    let graph = (graphs.next()).ok_or_else(|| Fault::at(root.line, "there is no <graph> in it"))?;
    let mut members = Members::default();
    members.collect(graph);
    draft.name = keys.attributes(graph, headings).graph_name()?;
    draft.is_undirected = graph
        .get("edgedefault")
        .is_some_and(|kind| kind == "undirected");
    for data in root.all("data").chain(graph.all("data")).take(TOP_ROWS) {
        let key = data.get("key").unwrap_or_default();
        let name = keys.names.get(&key).map_or(&*key, Heading::written);
        super::declared::add(&mut draft.stated, name, data);
    }
    for note in root.all("desc").chain(graph.all("desc")).take(TOP_ROWS) {
        super::declared::add(&mut draft.stated, "desc", note);
    }

    let ends =
        (members.edges.iter()).flat_map(|(edge, _)| [edge.get("source"), edge.get("target")]);
    let linked: FxHashSet<String> = ends.flatten().collect();
    for node in members.nodes {
        let id = node.require("id")?;
        if node.child("graph").is_some() && !linked.contains(&id) {
            draft.summary.count(Section::LeftOut, super::GROUPS, id);
        } else {
            keys.attributes(node, headings)
                .add_node(id, headings.options, &mut draft)?;
        }
    }
    for (edge, directed) in members.edges {
        let ends = super::ends(edge, ["source", "target"], &draft)?;
        keys.attributes(edge, headings)
            .add_edge(ends, directed, headings.options, &mut draft)?;
    }
    super::leave_out(&mut draft, "<hyperedge> elements", members.hyperedges);
    super::leave_out(&mut draft, super::LATER_GRAPHS, graphs);
    Ok(draft)
}
