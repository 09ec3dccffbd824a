//! Which routers of a large network are drawn as one site until the reader zooms in.

use std::collections::BTreeMap;

use flowplan_topology::Network;

use super::{Point, centre, distance};

/// A smaller network is readable router by router.
const MIN_ROUTERS: usize = 100;
/// More sites than this would crowd the map as the routers do.
const MAX_SITES: usize = 150;
/// Newman and Girvan's modularity above which a grouping follows the links, and not by chance.
const MIN_MODULARITY: f64 = 0.25;
const CLUSTERING_ROUNDS: usize = 12;

/// The routers in groups.
#[derive(Debug, Default)]
pub(in crate::html) struct Sites {
    pub names: Vec<String>,
    /// By router; empty where the network is not grouped.
    pub of_router: Vec<usize>,
}

impl Sites {
    pub(super) fn members(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.names.len()];
        (self.of_router.iter().enumerate()).for_each(|(router, &site)| members[site].push(router));
        members
    }

    fn by_key<'a>(keys: impl Iterator<Item = &'a str>) -> Self {
        let (mut sites, mut numbers) = (Self::default(), BTreeMap::new());
        for key in keys {
            let site = *numbers.entry(key).or_insert_with(|| {
                sites.names.push(key.to_owned());
                sites.names.len() - 1
            });
            sites.of_router.push(site);
        }
        sites
    }

    /// The share of the links that lie within sites, less what chance would put there.
    fn modularity(&self, network: &Network) -> f64 {
        let share = 1.0 / network.interfaces().len().max(1) as f64;
        let (mut within, mut ends) = (0.0, vec![0.0; self.names.len()]);
        for interface in network.interfaces() {
            let [from, to] =
                [interface.from, interface.to].map(|node| self.of_router[node.index()]);
            ends[from] += share;
            within += if from == to { share } else { 0.0 };
        }
        within - ends.iter().map(|ends| ends * ends).sum::<f64>()
    }
}

/// The sites that the routers' names tell, as in `Tacoma3251`, `lax-cr1` or `cr1.lax.example.net`,
/// if some part of the names follows the links.
pub(super) fn by_name(network: &Network) -> Option<Sites> {
    fn word(name: &str, position: usize) -> &str {
        name.split(['-', '.', '_', ' ', ':'])
            .nth(position)
            .unwrap_or(name)
    }
    fn stem(name: &str) -> &str {
        name.trim_end_matches(|last: char| !last.is_alphabetic())
    }
    let routers = network.nodes().len();
    let names = || network.nodes().iter().map(|node| node.name.as_str());
    let by_word = (0..3).flat_map(|position| {
        let words = move || names().map(move |name| word(name, position));
        [Sites::by_key(words()), Sites::by_key(words().map(stem))]
    });
    let candidates = [Sites::by_key(names().map(stem))]
        .into_iter()
        .chain(by_word);
    let usable =
        candidates.filter(|sites| (4..=MAX_SITES.min(routers / 2)).contains(&sites.names.len()));
    let scored = usable.map(|sites| (sites.modularity(network), sites));
    let (modularity, sites) =
        scored.reduce(|best, other| if other.0 > best.0 { other } else { best })?;
    (routers >= MIN_ROUTERS && modularity >= MIN_MODULARITY).then_some(sites)
}

/// Routers that stand close together, by Lloyd's algorithm from far-flung seeds. Each area is named
/// for its best-connected router.
pub(super) fn by_place(network: &Network, points: &[Point], neighbours: &[Vec<usize>]) -> Sites {
    if points.len() < MIN_ROUTERS {
        return Sites::default();
    }
    let (mut centres, mut gaps) = (Vec::new(), vec![f64::INFINITY; points.len()]);
    for _ in 0..(2 * points.len().isqrt()).min(MAX_SITES / 3) {
        let furthest = (0..points.len()).max_by(|&a, &b| gaps[a].total_cmp(&gaps[b]));
        let seed = points[furthest.unwrap_or(0)];
        (gaps.iter_mut().zip(points))
            .for_each(|(gap, &point)| *gap = gap.min(distance(point, seed)));
        centres.push(seed);
    }
    let mut areas = Vec::new();
    for _ in 0..CLUSTERING_ROUNDS {
        areas = vec![Vec::new(); centres.len()];
        for (router, &point) in points.iter().enumerate() {
            let gap = |area: usize| distance(point, centres[area]);
            let nearest = (0..centres.len()).min_by(|&a, &b| gap(a).total_cmp(&gap(b)));
            areas[nearest.unwrap_or(0)].push(router);
        }
        areas.retain(|area| !area.is_empty());
        centres = areas
            .iter()
            .filter_map(|area| centre(area.iter().map(|&router| points[router])))
            .collect();
    }
    let mut sites = Sites {
        names: Vec::new(),
        of_router: vec![0; points.len()],
    };
    for (site, area) in areas.iter().enumerate() {
        let hub = area
            .iter()
            .rev()
            .max_by_key(|&&router| neighbours[router].len());
        sites
            .names
            .push(format!("{} area", network.nodes()[*hub.unwrap_or(&0)].name));
        area.iter()
            .for_each(|&router| sites.of_router[router] = site);
    }
    sites
}
