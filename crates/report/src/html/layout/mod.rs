//! Where each router stands on the map.

mod sites;
mod stress;

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_4, TAU};

use flowplan_topology::Network;

use self::sites::Sites;

/// East and south, in any unit.
pub(super) type Point = [f64; 2];

/// The angle between successive seeds of a sunflower, which packs any number of them evenly.
const GOLDEN_ANGLE: f64 = TAU * 0.381_966;
/// The gap between routers in one place, as a share of a typical link's length.
const SITE_SPACING: f64 = 0.12;
/// How far a site's routers may reach towards the nearest other site.
const SITE_REACH: f64 = 0.35;
/// The least distance between sites, as a share of what an even spread would give.
const SITE_GAP: f64 = 0.8;
const SMOOTHING_ROUNDS: usize = 40;

/// Whether enough routers have coordinates for a map of the Earth.
pub(super) fn is_geographic(network: &Network) -> bool {
    let located = network.nodes().iter().filter(|n| n.coordinates.is_some());
    let located = located.count();
    located > 1 && 2 * located >= network.nodes().len()
}

/// One point for each router, no two of them equal, and the sites of a large network.
pub(super) fn positions(network: &Network) -> (Vec<Point>, Sites) {
    let ends = network
        .interfaces()
        .iter()
        .map(|at| (at.from.index(), at.to.index()));
    let neighbours = neighbours(network.nodes().len(), ends);
    let named = sites::by_name(network);
    let mut points = match (&named, is_geographic(network)) {
        (_, true) => among_neighbours(&project(network), &neighbours),
        (Some(sites), false) => around_sites(network, sites, &neighbours),
        (None, false) => stress::layout(&stress::edges(&neighbours)),
    };
    if named.is_none() || is_geographic(network) {
        separate(&mut points, &neighbours);
    }
    let sites = named.unwrap_or_else(|| sites::by_place(network, &points, &neighbours));
    (points, sites)
}

fn neighbours(count: usize, ends: impl Iterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); count];
    ends.filter(|(from, to)| from != to)
        .for_each(|(from, to)| neighbours[from].push(to));
    for list in &mut neighbours {
        list.sort_unstable();
        list.dedup();
    }
    neighbours
}

/// Lays out the sites, as far apart as their links' delays say, and each one's routers around it
/// with the best connected in the middle.
fn around_sites(network: &Network, sites: &Sites, routers: &[Vec<usize>]) -> Vec<Point> {
    let mut delays = BTreeMap::new();
    for interface in network.interfaces() {
        let [from, to] = [interface.from, interface.to].map(|node| sites.of_router[node.index()]);
        let delay = delays.entry((from, to)).or_insert(f64::INFINITY);
        *delay = interface.delay.0.min(*delay);
    }
    let mut edges = stress::edges(&neighbours(sites.names.len(), delays.keys().copied()));
    let longest = delays.values().copied().fold(0.0, f64::max);
    for (from, edges) in edges.iter_mut().enumerate().filter(|_| longest > 0.0) {
        // The root keeps an ocean from squeezing a continent.
        edges.iter_mut().for_each(|(to, length)| {
            *length = 20 + (200.0 * (delays[&(from, *to)] / longest).sqrt()) as u64
        });
    }
    let mut centres = stress::layout(&edges);
    spread(&mut centres);
    let mut points = vec![[0.0; 2]; routers.len()];
    for (site, mut members) in sites.members().into_iter().enumerate() {
        let others = centres.iter().enumerate().filter(|other| other.0 != site);
        let room = others
            .map(|(_, &other)| distance(centres[site], other))
            .fold(f64::MAX, f64::min);
        let spacing = SITE_REACH * room.clamp(1.0, 80.0) / (members.len() as f64).sqrt();
        members.sort_by_key(|&router| std::cmp::Reverse(routers[router].len()));
        for (rank, router) in members.into_iter().enumerate() {
            points[router] =
                [0, 1].map(|axis| centres[site][axis] + spacing * sunflower(rank)[axis]);
        }
    }
    points
}

/// Pushes apart the sites of a dense core, until each has about a share of the drawing to itself.
fn spread(centres: &mut [Point]) {
    let extent = |axis: usize| {
        let along = centres.iter().map(|point| point[axis]);
        along.clone().fold(f64::MIN, f64::max) - along.fold(f64::MAX, f64::min)
    };
    let gap = SITE_GAP * (extent(0) * extent(1) / centres.len() as f64).sqrt();
    for _ in 0..SMOOTHING_ROUNDS {
        for (a, b) in (0..centres.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let apart = distance(centres[a], centres[b]).max(1e-9);
            let push = (gap - apart).max(0.0) / (2.0 * apart);
            let shift = [0, 1].map(|axis| push * (centres[a][axis] - centres[b][axis]));
            centres[a] = [centres[a][0] + shift[0], centres[a][1] + shift[1]];
            centres[b] = [centres[b][0] - shift[0], centres[b][1] - shift[1]];
        }
    }
}

/// Mercator, cut along the widest band of longitude that has no router.
fn project(network: &Network) -> Vec<Option<Point>> {
    let places = network.nodes().iter().map(|node| node.coordinates);
    let mut longitudes: Vec<_> = places.clone().flatten().map(|place| place.lon).collect();
    longitudes.sort_by(f64::total_cmp);
    let wrapped = longitudes.iter().cycle().skip(1);
    let gaps = longitudes.iter().zip(wrapped);
    let gaps = gaps.map(|(west, &east)| ((east - west).rem_euclid(360.0), east));
    let left_edge = gaps
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(0.0, |gap| gap.1);
    let project = |lat: f64, lon: f64| {
        let north = (FRAC_PI_4 + lat.clamp(-80.0, 80.0).to_radians() / 2.0)
            .tan()
            .ln();
        [(lon - left_edge).rem_euclid(360.0), -north.to_degrees()]
    };
    places
        .map(|place| place.map(|at| project(at.lat, at.lon)))
        .collect()
}

/// Puts each router that has no place at the centre of its neighbours.
fn among_neighbours(known: &[Option<Point>], neighbours: &[Vec<usize>]) -> Vec<Point> {
    let middle = centre(known.iter().flatten().copied()).unwrap_or_default();
    let mut points: Vec<_> = known.iter().map(|point| point.unwrap_or(middle)).collect();
    for _ in 0..SMOOTHING_ROUNDS {
        for node in (0..known.len()).filter(|&node| known[node].is_none()) {
            points[node] = centre(neighbours[node].iter().map(|&n| points[n])).unwrap_or(middle);
        }
    }
    points
}

fn centre(points: impl Iterator<Item = Point>) -> Option<Point> {
    let add = |(sum, count): (Point, f64), [x, y]: Point| ([sum[0] + x, sum[1] + y], count + 1.0);
    let (sum, count) = points.fold(([0.0; 2], 0.0), add);
    (count > 0.0).then(|| sum.map(|sum| sum / count))
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The `rank`th seed of a sunflower whose seeds are about 1 apart.
fn sunflower(rank: usize) -> Point {
    let (sin, cos) = (rank as f64 * GOLDEN_ANGLE).sin_cos();
    [cos, sin].map(|axis| axis * (rank as f64).sqrt())
}

/// Fans out the routers that share a place, such as those of one site.
fn separate(points: &mut [Point], neighbours: &[Vec<usize>]) {
    let mut lengths = Vec::new();
    for (node, others) in neighbours.iter().enumerate() {
        lengths.extend(others.iter().map(|&n| distance(points[node], points[n])));
    }
    lengths.retain(|&length| length > 1e-6);
    lengths.sort_by(f64::total_cmp);
    let spacing = SITE_SPACING * lengths.get(lengths.len() / 2).unwrap_or(&1.0);
    let mut occupants = BTreeMap::new();
    for point in points {
        let cell = point.map(|axis| (4.0 * axis / spacing).round() as i64);
        let rank = occupants.entry(cell).or_insert(0);
        let [x, y] = sunflower(*rank);
        *point = [point[0] + x * spacing, point[1] + y * spacing];
        *rank += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn placed(nodes: &str, links: &[(usize, usize)]) -> Vec<Point> {
        let link = |(a, b): &(usize, usize)| format!("{{from: n{a}, to: n{b}, capacity: 1G}}");
        let links: Vec<_> = links.iter().map(link).collect();
        let text = format!("nodes: [{nodes}]\nlinks: [{}]", links.join(", "));
        positions(&flowplan_topology::parse(&text, "map").unwrap().network).0
    }

    /// Twelve full meshes of ten routers, joined in a ring.
    fn sites_of(name: fn(usize, usize) -> String) -> Sites {
        let mut links = Vec::new();
        for site in 0..12 {
            let mut link =
                |a: String, b: String| links.push(format!("{{from: {a}, to: {b}, capacity: 1G}}"));
            link(name(site, 0), name((site + 1) % 12, 1));
            (0..10).for_each(|a| (0..a).for_each(|b| link(name(site, a), name(site, b))));
        }
        let text = format!("links: [{}]", links.join(", "));
        positions(&flowplan_topology::parse(&text, "map").unwrap().network).1
    }

    #[test]
    fn sites_are_read_from_the_part_of_the_names_that_follows_the_links() {
        let schemes: [fn(usize, usize) -> String; 3] = [
            |site, router| format!("{}{}", char::from(b'a' + site as u8), 10 * site + router),
            |site, router| format!("pop{site}-cr{router}"),
            |site, router| format!("cr{router}.pop{site}.example.net"),
        ];
        for name in schemes {
            let sites = sites_of(name);
            assert_eq!(
                Vec::from_iter(sites.members().iter().map(Vec::len)),
                [10; 12],
                "{:?}",
                sites.names
            );
        }
    }

    #[test]
    fn routers_without_telling_names_are_grouped_by_place() {
        let sites = sites_of(|site, router| format!("r{}", 10 * site + router));
        assert!(sites.names.len() >= 12 && sites.names.iter().all(|name| name.ends_with(" area")));
        assert_eq!(sites.of_router.len(), 120);
    }

    #[test]
    fn a_ring_is_laid_out_as_a_circle() {
        let names: Vec<_> = (0..12).map(|n| format!("n{n}")).collect();
        let links: Vec<_> = (0..12).map(|n| (n, (n + 1) % 12)).collect();
        let points = placed(&names.join(", "), &links);
        let middle = centre(points.iter().copied()).unwrap();
        let radius = distance(points[0], middle);
        for (a, b) in links {
            assert!((distance(points[a], middle) / radius - 1.0).abs() < 0.1);
            // A side of a regular dodecagon is 0.518 of its radius.
            assert!((distance(points[a], points[b]) / radius - 0.518).abs() < 0.1);
        }
    }

    #[test]
    fn a_pacific_network_is_not_cut_at_the_date_line() {
        let nodes = "{name: n0, lat: 35, lon: 140}, {name: n1, lat: 21, lon: -158}, n2, \
                     {name: n3, lat: 35, lon: 140}";
        let [tokyo, honolulu, between, twin] = placed(nodes, &[(0, 2), (2, 1), (0, 3)])[..] else {
            panic!("four routers");
        };
        assert!((honolulu[0] - tokyo[0] - 62.0).abs() < 1e-9);
        assert!(honolulu[1] > tokyo[1], "south is down");
        assert!((between[0] - tokyo[0] - 31.0).abs() < 1e-9);
        assert!(distance(tokyo, twin) > 1.0);
    }
}
