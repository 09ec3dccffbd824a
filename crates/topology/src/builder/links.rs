//! Adding links, with the names and delays that they have by default.

use rustc_hash::FxHashMap;

use super::{NetworkBuilder, repeated};
use crate::text::quoted;
use crate::{
    Direction, Interface, Invalid, Link, LinkId, LinkSpec, Node, NodeId, Seconds, Srlg, check,
    limits,
};

impl NetworkBuilder {
    /// Adds a link between two different routers.
    pub fn add_link(&mut self, link: LinkSpec) -> Result<LinkId, Invalid> {
        let LinkSpec {
            from, to, forward, ..
        } = link;
        check::room("links", self.links.len() + 1, limits::LINKS)?;
        check::id("node", from.max(to).index(), self.nodes.len())?;
        if from == to {
            let node = quoted(&self.nodes[from.index()].name);
            return Err(Invalid::new(format!("the link joins {node} to itself")).at_key("to"));
        }
        let interfaces = [
            self.interface(from, to, forward)?,
            self.interface(to, from, link.reverse.unwrap_or(forward))?,
        ];
        check::room(
            "shared-risk groups of a link",
            link.srlgs.len(),
            limits::SRLGS_OF_LINK,
        )?;
        check::room("shared-risk groups", self.srlgs.len(), limits::SRLGS)?;
        link.srlgs.iter().try_for_each(|name| check::name(name))?;
        check::affinities(&link.affinities)?;
        (link.interface_names.iter().flatten()).try_for_each(|name| check::name(name))?;
        link.bundle.map_or(Ok(()), check::bundle)?;
        if let Some(name) = &link.name {
            check::name(name)?;
            if !self.link_names.insert(name.clone()) {
                return Err(repeated("links", name));
            }
        }
        let id = LinkId::new(self.links.len());
        let mut affinities = link.affinities;
        affinities.sort_unstable();
        affinities.dedup();
        self.links.push(Link {
            name: link.name.unwrap_or_default(),
            affinities,
            interface_names: link.interface_names,
            bundle: link.bundle,
        });
        self.interfaces.extend(interfaces);
        self.mark_neighbours(from, to);
        link.srlgs
            .into_iter()
            .for_each(|name| self.join_srlg(id, name));
        Ok(id)
    }

    pub(crate) fn mark_neighbours(&mut self, a: NodeId, b: NodeId) {
        self.neighbours.insert((a.min(b), a.max(b)));
    }

    fn interface(
        &self,
        from: NodeId,
        to: NodeId,
        direction: Direction,
    ) -> Result<Interface, Invalid> {
        check::direction(&direction)?;
        let Direction {
            capacity,
            delay,
            buffer,
            metric,
            policy,
            te,
            overhead,
            loss,
        } = direction;
        check::id("policy", policy.index(), self.policies.len())?;
        let delay = delay.unwrap_or_else(|| default_delay(&self.nodes, from, to));
        Ok(Interface {
            from,
            to,
            capacity,
            delay,
            buffer,
            metric,
            policy,
            te,
            overhead,
            loss,
        })
    }

    fn join_srlg(&mut self, link: LinkId, name: String) {
        let place = *self.srlg_places.entry(name).or_insert_with_key(|name| {
            self.srlgs.push(Srlg {
                name: name.clone(),
                links: Vec::new(),
            });
            self.srlgs.len() - 1
        });
        let links = &mut self.srlgs[place].links;
        if links.last() != Some(&link) {
            links.push(link);
        }
    }

    pub(crate) fn name_links(&mut self) {
        let mut last_ordinal = FxHashMap::default();
        for (link, interface) in self.links.iter_mut().zip(self.interfaces.iter().step_by(2)) {
            while link.name.is_empty() {
                let ordinal = last_ordinal
                    .entry((interface.from, interface.to))
                    .or_insert(0);
                *ordinal += 1;
                let name = default_link_name(&self.nodes, interface, *ordinal);
                if self.link_names.insert(name.clone()) {
                    link.name = name;
                }
            }
        }
    }
}

pub(crate) fn default_link_name(nodes: &[Node], forward: &Interface, ordinal: u32) -> String {
    let (from, to) = (
        &nodes[forward.from.index()].name,
        &nodes[forward.to.index()].name,
    );
    if ordinal > 1 {
        format!("{from}-{to}#{ordinal}")
    } else {
        format!("{from}-{to}")
    }
}

pub(crate) fn default_delay(nodes: &[Node], from: NodeId, to: NodeId) -> Seconds {
    // In a fixed order, so that both directions get the same bits.
    match [from.min(to), from.max(to)].map(|node| nodes[node.index()].coordinates) {
        [Some(a), Some(b)] => Seconds::of_fibre(a.kilometres_to(b)),
        _ => Seconds(0.0),
    }
}
