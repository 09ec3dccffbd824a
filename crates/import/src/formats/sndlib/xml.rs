//! SNDlib's XML format.

use super::{Entry, Instance};
use crate::draft::{Draft, Node};
use crate::error::Fault;
use crate::quantity::number;
use crate::summary::Section;
use crate::syntax::Element;

/// Many other tools' files open with `<network>` too.
pub(crate) fn recognises(root: &Element) -> bool {
    let has_demands = root
        .child("demands")
        .is_some_and(|demands| demands.descendant("demandValue").is_some());
    root.name.eq_ignore_ascii_case("network")
        && (root.child("networkStructure").is_some() || has_demands)
}

pub(crate) fn read(network: &Element) -> Result<Draft, Fault> {
    let mut instance = Instance::default();
    if let Some(unit) = network.child("meta").and_then(|meta| meta.child("unit")) {
        instance.set_unit(unit.text.trim(), unit.line);
    }
    for structure in network.all("networkStructure") {
        for nodes in structure.all("nodes") {
            read_nodes(&mut instance.draft, nodes)?;
        }
        for link in structure.all("links").flat_map(|links| links.all("link")) {
            let installed = link
                .child("preInstalledModule")
                .and_then(|module| module.get("capacity"));
            instance.add_link(entry(link)?, installed.as_deref())?;
        }
    }
    for demand in network
        .all("demands")
        .flat_map(|demands| demands.all("demand"))
    {
        let routing_unit = demand.get("routingUnit");
        let value = demand.require("demandValue")?;
        instance.add_demand(
            entry(demand)?,
            routing_unit.as_deref().unwrap_or("1"),
            &value,
        )?;
        if demand
            .get("admissiblePaths")
            .or_else(|| demand.get("maxPathLength"))
            .is_some()
        {
            instance.leave_out_routing_rules();
        }
    }
    Ok(instance.draft)
}

fn read_nodes(draft: &mut Draft, nodes: &Element) -> Result<(), Fault> {
    let kind = nodes.get("coordinatesType");
    draft.in_degrees = kind.as_deref() == Some("geographical");
    for element in nodes.all("node") {
        let mut node = Node::new(element.require("id")?);
        match element.child("coordinates") {
            Some(_) if kind.as_deref() == Some("pixel") => {
                draft
                    .summary
                    .note(Section::LeftOut, "positions, which are pixels");
            }
            Some(place) => {
                let axis = |name| number(name, &place.require(name)?, place.line);
                node.position = Some((axis("x")?, axis("y")?));
            }
            None => {}
        }
        draft.add_node(node, element.line)?;
    }
    Ok(())
}

fn entry(element: &Element) -> Result<Entry<'_>, Fault> {
    let end = |name| {
        element
            .child(name)
            .map(|end| end.text.trim())
            .ok_or_else(|| element.lacks(name))
    };
    Ok(Entry {
        line: element.line,
        id: element.get("id"),
        source: end("source")?,
        target: end("target")?,
    })
}
