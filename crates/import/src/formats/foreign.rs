//! Formats that are not read, told apart so that a refusal names them truly.

use crate::error::Fault;
use crate::syntax::Element;

pub(super) fn refusal(what: &str) -> Fault {
    Fault::new(format!(
        "this is {what}, a format that flowplan does not read; export it as GraphML, GML, \
         node-link JSON, or a CSV with the columns `from,to,capacity`"
    ))
}

pub(super) fn of_xml(root: &Element) -> String {
    let has = |name| root.descendant(name).is_some();
    let tool = match &*root.name.to_lowercase() {
        "network" if has("originNodeId") || has("xCoord") => "Net2Plan's XML",
        "gexf" => "GEXF",
        "mxfile" | "mxgraphmodel" => "a draw.io drawing",
        "html" => "an HTML page",
        "graph" if has("att") => "XGMML",
        name => {
            return format!("XML that is neither GraphML nor SNDlib's (it opens with <{name}>)");
        }
    };
    tool.into()
}

pub(super) fn of_json(root: &Element) -> &'static str {
    let has = |name| root.child(name).is_some();
    if has("elements") {
        "Cytoscape's JSON"
    } else if has("adjacency") {
        "NetworkX's adjacency JSON"
    } else {
        "JSON without the lists `nodes` and `edges` (or `links`) of node-link JSON"
    }
}

/// The format of a text that is no XML, JSON or table, if its first lines tell.
pub(super) fn of_text(text: &str) -> Option<&'static str> {
    let mut lines = super::content_lines(text)
        .map(|(_, line)| line)
        .filter(|line| !line.starts_with("//"));
    let first = lines.next()?;
    let start: String = first
        .chars()
        .take(20)
        .flat_map(char::to_lowercase)
        .collect();
    let word = start.split([' ', '\t', '{']).next()?;
    let is_object = |line: &str| line.starts_with('{') && line.ends_with('}');
    if is_object(first) && lines.clone().next().is_some_and(is_object) {
        return Some("JSON Lines");
    }
    let opens_block = first.contains('{') || lines.next().is_some_and(|line| line.starts_with('{'));
    Some(match word {
        "graph" | "digraph" | "strict"
            if opens_block && !first.contains("graph [") || word == "digraph" =>
        {
            "Graphviz DOT"
        }
        "*vertices" | "*network" => "Pajek's",
        "topology:" if first.contains("Nodes") => "BRITE's",
        "@nodes" => "LEMON's graph format",
        _ if first.starts_with("[{") || first == "[" => "a JSON list",
        _ => return None,
    })
}

/// Why a YAML or JSON file with `links` is not imported, if it is flowplan's own.
pub(super) fn own_file(text: &str) -> Option<Fault> {
    let network = flowplan_topology::parse_with_flows(text, "from,to,rate", "");
    network
        .ok()
        .map(|_| Fault::new("this is a flowplan network file, which needs no import"))
}
