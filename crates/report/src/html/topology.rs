//! The routers and links that a map draws.

use flowplan_topology::{Interface, Network, Node};

use super::layout::{self, Point};
use crate::record;
use crate::record::List;
use crate::record::compact::{Encoded, Members, Rows};

struct NodeRow<'a>(&'a str, Point, Option<usize>);

record!(NodeRow<'_>, |row| { name: row.0, x: row.1[0], y: row.1[1], site: row.2 });

struct LinkRow<'a>(&'a str, &'a Interface);

record!(LinkRow<'_>, |row| { name: row.0, from: row.1.from.index(), to: row.1.to.index() });

/// Whether one map serves both networks.
pub(super) fn same(a: &Network, b: &Network) -> bool {
    let ends = |interface: &Interface| (interface.from, interface.to);
    (a.nodes() == b.nodes() && a.links() == b.links())
        && (a.interfaces().iter().map(ends)).eq(b.interfaces().iter().map(ends))
}

pub(super) fn encode<'a>(network: &'a Network) -> Encoded {
    let (points, sites) = layout::positions(network);
    let node = |(index, (node, at)): (usize, (&'a Node, Point))| {
        NodeRow(&node.name, at, sites.of_router.get(index).copied())
    };
    let nodes = network.nodes().iter().zip(points).enumerate().map(node);
    let links = (network.links().iter()).zip(network.interfaces().iter().step_by(2));
    Members::new()
        .with("geographic", layout::is_geographic(network))
        .with("sites", List(sites.names.iter().map(String::as_str)))
        .with("nodes", Rows::of(nodes))
        .with(
            "links",
            Rows::of(links.map(|(l, ends)| LinkRow(&l.name, ends))),
        )
        .end()
}
