//! A drawing in which distance on the page follows distance in the graph.
//!
//! It lowers the stress by stochastic gradient descent (Zheng, Pawar and Goodman). A large graph
//! keeps only its edges and the distances to some far-flung pivots, so that the work stays linear.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::{Point, distance, sunflower};

/// Up to about 700 routers, every one is a pivot.
const MAX_TERMS: usize = 500_000;
const MIN_PIVOTS: usize = 8;
const ROUNDS: usize = 30;
/// The share of its error that the shortest edge mends in the last round.
const LAST_STEP: f64 = 0.05;

/// `node` should stand this far from `anchor`.
struct Term {
    node: usize,
    anchor: usize,
    length: f64,
}

/// `edges` has each node's neighbours, with the length that each edge should have.
pub(super) fn layout(edges: &[Vec<(usize, u64)>]) -> Vec<Point> {
    let mut terms = terms(edges);
    let lengths = || terms.iter().map(|term| term.length);
    let first_step = lengths().fold(1.0, f64::max).powi(2);
    let last_step = LAST_STEP * lengths().fold(f64::MAX, f64::min).powi(2);
    let mut points: Vec<_> = (0..edges.len()).map(sunflower).collect();
    let mut random = ChaCha8Rng::seed_from_u64(0);
    for round in 0..ROUNDS {
        let step = first_step * (last_step / first_step).powf(round as f64 / (ROUNDS - 1) as f64);
        terms.shuffle(&mut random);
        for term in &terms {
            let (point, anchor) = (points[term.node], points[term.anchor]);
            let apart = distance(point, anchor).max(1e-9);
            let pull = (step / term.length.powi(2)).min(1.0) * (apart - term.length) / apart;
            points[term.node] =
                [0, 1].map(|axis| point[axis] - pull * (point[axis] - anchor[axis]));
        }
    }
    lay_flat(&mut points);
    points
}

/// Each router's neighbours with the length of the edge, which grows with the neighbours that its
/// ends do not share: hubs get room, and the routers of one site stay together.
pub(super) fn edges(neighbours: &[Vec<usize>]) -> Vec<Vec<(usize, u64)>> {
    let length = |a: &[usize], b: &[usize]| {
        let (few, many) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let shared = few.iter().filter(|n| many.binary_search(n).is_ok()).count();
        (10.0 * ((a.len() + b.len() - 2 * shared) as f64).sqrt()) as u64
    };
    let of = |own: &Vec<usize>| {
        own.iter()
            .map(|&n| (n, length(own, &neighbours[n])))
            .collect()
    };
    neighbours.iter().map(of).collect()
}

fn terms(edges: &[Vec<(usize, u64)>]) -> Vec<Term> {
    let term = |node, anchor, length: u64| Term {
        node,
        anchor,
        length: length as f64,
    };
    let nodes = edges.len();
    let mut terms = Vec::new();
    for (node, edges) in edges.iter().enumerate() {
        terms.extend(edges.iter().map(|&(to, length)| term(node, to, length)));
    }
    let mut to_pivots = vec![u64::MAX; nodes];
    for _ in 0..(MAX_TERMS / nodes.max(1)).max(MIN_PIVOTS).min(nodes) {
        let pivot = (0..nodes).max_by_key(|&node| to_pivots[node]).unwrap_or(0);
        let distances = distances_from(pivot, edges);
        // Another component stands just beyond this one.
        let beyond = distances.iter().flatten().max().map_or(0, |far| far + 20);
        for (node, distance) in distances.into_iter().enumerate() {
            let length = distance.unwrap_or(beyond);
            to_pivots[node] = to_pivots[node].min(length);
            terms.extend((node != pivot).then(|| term(node, pivot, length)));
        }
    }
    terms
}

fn distances_from(source: usize, edges: &[Vec<(usize, u64)>]) -> Vec<Option<u64>> {
    let mut distances = vec![None; edges.len()];
    let mut frontier = BinaryHeap::from([Reverse((0, source))]);
    while let Some(Reverse((distance, node))) = frontier.pop() {
        if distances[node].is_none() {
            distances[node] = Some(distance);
            let onward = edges[node]
                .iter()
                .filter(|edge| distances[edge.0].is_none());
            frontier.extend(onward.map(|&(to, length)| Reverse((distance + length, to))));
        }
    }
    distances
}

/// Turns the drawing so that its long axis is level, as a screen's is.
fn lay_flat(points: &mut [Point]) {
    let [mid_x, mid_y] = super::centre(points.iter().copied()).unwrap_or_default();
    let centred = || points.iter().map(|[x, y]| (x - mid_x, y - mid_y));
    let skew: f64 = centred().map(|(x, y)| 2.0 * x * y).sum();
    let spread: f64 = centred().map(|(x, y)| x * x - y * y).sum();
    let (sin, cos) = (skew.atan2(spread) / 2.0).sin_cos();
    for point in points {
        let (x, y) = (point[0] - mid_x, point[1] - mid_y);
        *point = [x * cos + y * sin, y * cos - x * sin];
    }
}
