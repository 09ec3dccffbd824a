//! Joins the two directions of each link, where a file lists them apart.

use std::collections::VecDeque;
use std::hash::Hash;

use flowplan_topology::interface_key;
use rustc_hash::FxHashMap;

use crate::draft::{Amount, Edge};

/// Each link's first edge, and the way back if that has its own settings, in the file's order.
pub(super) fn pair(edges: &[Edge]) -> Vec<(&Edge, Option<&Edge>)> {
    let both = |(index, back): (usize, Option<usize>)| {
        (
            &edges[index],
            back.map(|back| &edges[back])
                .or(edges[index].back.as_deref()),
        )
    };
    partners(edges).map(both).collect()
}

/// The place of each link's first edge, and of its edge back if it has one.
pub(super) fn partners(edges: &[Edge]) -> impl Iterator<Item = (usize, Option<usize>)> {
    let bits = |amount: Option<Amount>| amount.map(|amount| amount.number().to_bits());
    let mut partners = vec![None; edges.len()];
    // Among parallel links the circuit decides, then equal settings, then the order.
    pair_by_identity(edges, &mut partners, true);
    pair_alike(edges, &mut partners, true, |edge| {
        Some((
            bits(edge.capacity),
            bits(edge.delay),
            edge.metric.map(f64::to_bits),
            edge.out_of_service.is_some(),
        ))
    });
    pair_alike(edges, &mut partners, true, |edge| Some(bits(edge.capacity)));
    pair_alike(edges, &mut partners, true, |_| Some(()));
    (partners.into_iter().enumerate())
        .filter(|(index, partner)| partner.is_none_or(|partner| partner > *index))
}

/// The edges, not declared as directions, that name the same circuit or ports as an edge back. In
/// a simple graph any edge back is the same link.
pub(super) fn same_link(edges: &[Edge], is_simple: bool) -> Vec<usize> {
    let mut partners = vec![None; edges.len()];
    pair_by_identity(edges, &mut partners, false);
    pair_alike(edges, &mut partners, false, |_| is_simple.then_some(()));
    partners.into_iter().flatten().collect()
}

/// What is equal for all spellings of an edge's ports, if it names both.
pub(super) fn port_keys(edge: &Edge) -> Option<[String; 2]> {
    Some([edge.ports[0].as_deref()?, edge.ports[1].as_deref()?].map(interface_key))
}

fn pair_by_identity(edges: &[Edge], partners: &mut [Option<usize>], directed: bool) {
    pair_alike(edges, partners, directed, |edge| edge.circuit.as_deref());
    pair_alike(edges, partners, directed, |edge| {
        let [near, far] = port_keys(edge)?;
        Some(if edge.from < edge.to {
            (near, far)
        } else {
            (far, near)
        })
    });
    pair_alike(edges, partners, directed, |edge| {
        edge.name.as_deref().filter(|_| edge.circuit.is_none())
    });
}

/// Pairs the free edges that run opposite ways and have the same key, among those that are
/// `directed` or else those that are not.
fn pair_alike<'a, K: Clone + Eq + Hash>(
    edges: &'a [Edge],
    partners: &mut [Option<usize>],
    directed: bool,
    key: impl Fn(&'a Edge) -> Option<K>,
) {
    let mut waiting = FxHashMap::<_, VecDeque<usize>>::default();
    for (index, edge) in edges.iter().enumerate() {
        let Some(key) =
            key(edge).filter(|_| edge.directed == directed && partners[index].is_none())
        else {
            continue;
        };
        match waiting
            .get_mut(&(edge.to, edge.from, key.clone()))
            .and_then(VecDeque::pop_front)
        {
            Some(other) => (partners[index], partners[other]) = (Some(other), Some(index)),
            None => waiting
                .entry((edge.from, edge.to, key))
                .or_default()
                .push_back(index),
        }
    }
}
