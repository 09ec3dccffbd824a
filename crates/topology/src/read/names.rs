//! Names in another letter case or spacing.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::{ClassId, NetworkBuilder, NodeId, folded};

/// Folded names, each with the one item that has it, or nothing where several do.
type Index = FxHashMap<String, Option<usize>>;

fn index<'a>(names: impl Iterator<Item = &'a str>) -> Index {
    let mut index = Index::default();
    for (place, name) in names.enumerate() {
        index
            .entry(folded(name))
            .and_modify(|only| *only = None)
            .or_insert(Some(place));
    }
    index
}

/// Finds the nodes and classes that a flow names inexactly.
pub(super) struct Lookup {
    /// Absent in YAML, where a node's name must be exact.
    nodes: Option<OnceLock<Index>>,
    classes: Index,
}

impl Lookup {
    /// Only the first `named_classes`, which a queue or an SLA names, are matched inexactly.
    pub(super) fn new(builder: &NetworkBuilder, named_classes: usize, is_csv: bool) -> Self {
        let classes = builder
            .classes
            .iter()
            .take(named_classes)
            .map(|class| &*class.name);
        Self {
            nodes: is_csv.then(OnceLock::new),
            classes: index(classes),
        }
    }

    #[cold]
    pub(super) fn node(&self, builder: &NetworkBuilder, name: &str) -> Option<NodeId> {
        let nodes = self
            .nodes
            .as_ref()?
            .get_or_init(|| index(builder.nodes.iter().map(|node| &*node.name)));
        nodes.get(&folded(name))?.map(NodeId::new)
    }

    pub(super) fn class(&self, name: &str) -> Option<ClassId> {
        self.classes.get(&folded(name))?.map(ClassId::new)
    }
}
