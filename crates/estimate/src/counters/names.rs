//! From a row's names to what it measures.

use flowplan_topology::sheet::Row;
use flowplan_topology::{InterfaceId, LinkId, Network, NodeId, folded, interface_key};
use rustc_hash::FxHashMap;

use super::columns::Columns;
use crate::Measured;

#[derive(Debug)]
pub(super) struct Names<'n> {
    network: &'n Network,
    /// By name, and by its shorter forms where only one router has them.
    nodes: FxHashMap<String, Option<NodeId>>,
    /// Each router's directions of links, with the keys of their interfaces' names.
    leaving: Vec<Vec<(InterfaceId, Option<String>)>>,
}

/// Without its case, its domain or the port that Prometheus adds.
fn short(name: &str) -> String {
    let host = name.split(':').next().unwrap_or(name);
    let is_address = host.starts_with(|c: char| c.is_ascii_digit());
    let label = host.split('.').next().filter(|_| !is_address);
    folded(label.unwrap_or(host))
}

impl<'n> Names<'n> {
    pub fn new(network: &'n Network) -> Self {
        let named = || network.nodes().iter().zip((0..).map(NodeId::new));
        let mut nodes = FxHashMap::default();
        for (node, id) in named() {
            nodes
                .entry(short(&node.name))
                .and_modify(|other| *other = None)
                .or_insert(Some(id));
        }
        nodes.extend(named().map(|(node, id)| (node.name.clone(), Some(id))));
        let mut leaving = vec![Vec::new(); network.nodes().len()];
        for (interface, id) in network.interfaces().iter().zip((0..).map(InterfaceId::new)) {
            leaving[interface.from.index()]
                .push((id, network.interface_name(id).map(interface_key)));
        }
        Self {
            network,
            nodes,
            leaving,
        }
    }

    pub fn node(&self, name: &str) -> Option<NodeId> {
        *self
            .nodes
            .get(name)
            .or_else(|| self.nodes.get(&short(name)))?
    }

    /// What the row's router sends and what it receives, or else the name that the network lacks.
    pub fn measured(
        &self,
        columns: &Columns,
        row: &Row,
        is_edge: bool,
    ) -> Result<Result<[Measured; 2], String>, String> {
        let cell =
            |column: Option<usize>| column.map(|it| row.cell(it)).filter(|it| !it.is_empty());
        let router = row.cell(columns.router);
        let Some(node) = self.node(router) else {
            return Ok(Err(format!("the router `{router}`")));
        };
        if is_edge {
            return Ok(Ok([Measured::Egress(node), Measured::Ingress(node)]));
        }
        let (far_end, link, name) = (
            cell(columns.far_end),
            cell(columns.link),
            cell(columns.interface),
        );
        let (to, key) = (far_end.map(|name| self.node(name)), name.map(interface_key));
        let is_named = |id: InterfaceId, name: &str| {
            let own = &self.network.links()[id.link().index()].name;
            own.eq_ignore_ascii_case(name) || !name.is_ascii() && folded(own) == folded(name)
        };
        let mut found: Vec<_> = (self.leaving[node.index()].iter())
            .filter(|(id, _)| {
                to.is_none_or(|to| to == Some(self.network.interfaces()[id.index()].to))
            })
            .collect();
        // Where the two ends settle it, a monitoring system's own names need not match.
        if to.is_none() || found.len() > 1 {
            let by_link =
                link.filter(|link| key.is_none() || found.iter().any(|it| is_named(it.0, link)));
            found.retain(|(id, own)| match by_link {
                Some(link) => is_named(*id, link),
                None => key.is_none() && to.is_some() || key.is_some() && *own == key,
            });
        }
        let label = || {
            [Some(router), name, far_end, link]
                .into_iter()
                .flatten()
                .collect::<Vec<_>>()
                .join(" ")
        };
        match found[..] {
            [] => Ok(Err(format!("`{}`", label()))),
            [&(id, _)] => {
                let [there, back] = LinkId::interfaces(id.link());
                Ok(Ok(
                    [id, if id == there { back } else { there }].map(Measured::Link)
                ))
            }
            // The port of a LAN that is a link between each pair counts all of them.
            _ if key.is_some() => Ok(Err(format!("`{}`, which is on several links", label()))),
            _ => Err(format!(
                "several links fit `{}`; add a column `link` or `interface`",
                label()
            )),
        }
    }
}
