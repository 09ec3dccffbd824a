//! The numbered scenarios of a study.

use std::borrow::Cow;
use std::fmt;

use flowplan_engine::Scenario;
use flowplan_topology::{BitRate, LinkId, Network, NodeId, SrlgId};

use crate::{Error, FailureKind, Study};

/// The most scenarios that a study may have.
pub const MAX_SCENARIOS: usize = 5_000_000;

/// One thing that fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Element {
    /// A link.
    Link(LinkId),
    /// A router.
    Node(NodeId),
    /// A shared-risk group.
    Srlg(SrlgId),
    /// One member of a link that is a bundle.
    Member(LinkId),
}

/// The scenarios of a study on a network, each worked out from its number.
///
/// For each growth factor in rising order, and within it for each time of a series, they are: the
/// intact network; each link, node, shared-risk group and bundle in the file's order; then the
/// pairs; then, if the study asks, the same failures during fast reroute. Shards store these
/// numbers, so the order is part of their format.
#[derive(Clone, Debug)]
pub struct Scenarios {
    network: Network,
    study: Study,
    elements: Vec<Element>,
    per_time: usize,
    per_growth: usize,
}

impl Scenarios {
    /// Fails on a study that is out of range or too large.
    pub fn new(network: &Network, study: &Study) -> Result<Self, Error> {
        let mut study = study.checked()?;
        // A bundle of one member fails as its link does.
        let links = network.links().iter().zip((0..).map(LinkId::new));
        let bundles: Vec<_> = links
            .filter(|(link, _)| link.bundle.is_some_and(|it| it.members > 1))
            .collect();
        study
            .failures
            .retain(|&kind| kind != FailureKind::Members || !bundles.is_empty());
        let mut elements = Vec::new();
        for kind in &study.failures {
            let (count, element): (_, fn(usize) -> Element) = match kind {
                FailureKind::Links => (network.links().len(), |i| Element::Link(LinkId::new(i))),
                FailureKind::Nodes => (network.nodes().len(), |i| Element::Node(NodeId::new(i))),
                FailureKind::Srlgs => (network.srlgs().len(), |i| Element::Srlg(SrlgId::new(i))),
                FailureKind::Members => {
                    elements.extend(bundles.iter().map(|&(_, link)| Element::Member(link)));
                    continue;
                }
            };
            elements.extend((0..count).map(element));
        }
        let singles = elements.len() as u128;
        let pairs = singles * singles.saturating_sub(1) / 2;
        let failures = singles + if study.depth == 2 { pairs } else { 0 };
        let per_time = 1 + failures * (1 + u128::from(study.fast_reroute));
        let per_growth = per_time * network.series().map_or(1, |it| it.times().len()) as u128;
        let count = per_growth * study.growth.len() as u128;
        if count > MAX_SCENARIOS as u128 {
            return Err(Error::TooManyScenarios(count));
        }
        Ok(Self {
            network: network.clone(),
            study,
            elements,
            per_time: per_time as usize,
            per_growth: per_growth as usize,
        })
    }

    /// The network that they happen to.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The study, with its lists sorted.
    pub fn study(&self) -> &Study {
        &self.study
    }

    /// How many there are; at least 1.
    pub fn count(&self) -> usize {
        self.per_growth * self.study.growth.len()
    }

    /// How many there are at each growth factor, the intact network included.
    pub fn per_growth(&self) -> usize {
        self.per_growth
    }

    /// How many there are at each growth factor and time, the intact network included.
    pub fn per_time(&self) -> usize {
        self.per_time
    }

    /// The scenario of this number.
    ///
    /// # Panics
    /// If `number` is not below [`count`](Self::count).
    pub fn case(&self, number: usize) -> Case<'_> {
        let singles = self.elements.len();
        let converged = self.after_convergence(number);
        let failed = match (converged % self.per_time).checked_sub(1) {
            None => [None, None],
            Some(single) if single < singles => [Some(single), None],
            Some(pair) => nth_pair(pair - singles).map(Some),
        };
        Case {
            network: &self.network,
            failed: failed.map(|position| position.map(|position| self.elements[position])),
            growth: self.study.growth[number / self.per_growth],
            time: self
                .network
                .series()
                .map(|_| number % self.per_growth / self.per_time),
            fast_reroute: converged != number,
        }
    }

    /// The number of the same scenario once the network has converged, which is its own unless it
    /// is during fast reroute.
    pub fn after_convergence(&self, number: usize) -> usize {
        let failures = self.per_time / 2;
        let is_fast_reroute = self.study.fast_reroute && number % self.per_time > failures;
        number - if is_fast_reroute { failures } else { 0 }
    }
}

/// The pairs in the order (0, 1), (0, 2), (1, 2), (0, 3) and so on.
fn nth_pair(position: usize) -> [usize; 2] {
    let second = (1 + 8 * position).isqrt().div_ceil(2);
    [position - second * (second - 1) / 2, second]
}

/// One scenario. It displays as its name, such as `link north + node lyon at growth 1.2`, or
/// `member of north at 20:05`.
#[derive(Clone, Copy, Debug)]
pub struct Case<'a> {
    network: &'a Network,
    failed: [Option<Element>; 2],
    time: Option<usize>,
    growth: f64,
    fast_reroute: bool,
}

impl<'a> Case<'a> {
    /// What fails; nothing in the intact network.
    pub fn failed(self) -> impl Iterator<Item = Element> + use<> {
        self.failed.into_iter().flatten()
    }

    /// The factor on the traffic.
    pub fn growth(self) -> f64 {
        self.growth
    }

    /// Whether it is the moments after the failure, before the network has converged.
    pub fn is_fast_reroute(self) -> bool {
        self.fast_reroute
    }

    /// The position of its time in the network's series, if that has one.
    pub fn time(self) -> Option<usize> {
        self.time
    }

    /// That time as the series writes it.
    pub fn time_name(self) -> Option<&'a str> {
        Some(&self.network.series()?.times()[self.time?])
    }

    /// The network at its time and without its failed members, to solve its
    /// [`scenario`](Self::scenario) on.
    pub fn network(self) -> Cow<'a, Network> {
        match self.time {
            None => self.without_members(self.network),
            Some(time) => Cow::Owned(
                self.without_members(&self.network.at_time(time))
                    .into_owned(),
            ),
        }
    }

    /// The bundles that lack a member, with the share of their capacity left; none if they are down.
    fn bundles(self) -> impl Iterator<Item = (LinkId, Option<f64>)> {
        self.failed().filter_map(move |element| match element {
            Element::Member(link) => Some((
                link,
                self.network.links()[link.index()].bundle?.share_left(1),
            )),
            _ => None,
        })
    }

    /// The bundles that lack a member and are still up, each with the share of its capacity that is left.
    pub fn degraded_links(self) -> impl Iterator<Item = (LinkId, f64)> {
        self.bundles()
            .filter_map(|(link, share)| Some((link, share?)))
    }

    /// `network` is the study's, with any traffic and capacities.
    pub(crate) fn without_members(self, network: &Network) -> Cow<'_, Network> {
        let left = |id: flowplan_topology::InterfaceId, share: f64| {
            (
                id,
                BitRate((share * network.interfaces()[id.index()].capacity.0).max(1.0)),
            )
        };
        let both_ways = |(link, share): (LinkId, f64)| link.interfaces().map(|id| left(id, share));
        let capacities: Vec<_> = self.degraded_links().flat_map(both_ways).collect();
        // A share of a valid capacity is valid.
        let edited = (!capacities.is_empty()).then(|| network.with_capacities(&capacities).ok());
        edited.flatten().map_or(Cow::Borrowed(network), Cow::Owned)
    }

    /// The same failure with other traffic.
    #[must_use]
    pub fn at_growth(self, growth: f64) -> Self {
        Self { growth, ..self }
    }

    /// The name that the network gives an element.
    pub fn name_of(self, element: Element) -> &'a str {
        match element {
            Element::Link(link) | Element::Member(link) => &self.network.links()[link.index()].name,
            Element::Node(node) => &self.network.nodes()[node.index()].name,
            Element::Srlg(srlg) => &self.network.srlgs()[srlg.index()].name,
        }
    }

    /// Every link that is down, those of failed routers included, in rising order.
    pub fn links_down(self) -> Vec<LinkId> {
        let scenario = self.scenario();
        let mut links = scenario.failed_links;
        for node in scenario.failed_nodes {
            let forward = self.network.interfaces().iter().step_by(2).enumerate();
            let attached = forward.filter(|(_, link)| link.from == node || link.to == node);
            links.extend(attached.map(|(link, _)| LinkId::new(link)));
        }
        links.sort_unstable();
        links.dedup();
        links
    }

    /// What the engine solves.
    pub fn scenario(self) -> Scenario {
        let mut scenario = Scenario::default();
        scenario.growth = self.growth;
        scenario.fast_reroute = self.fast_reroute;
        for element in self.failed() {
            match element {
                Element::Link(link) => scenario.failed_links.push(link),
                Element::Node(node) => scenario.failed_nodes.push(node),
                Element::Member(_) => {}
                Element::Srlg(srlg) => {
                    (scenario.failed_links).extend(&self.network.srlgs()[srlg.index()].links);
                }
            }
        }
        let down = self.bundles().filter(|(_, share)| share.is_none());
        scenario.failed_links.extend(down.map(|(link, _)| link));
        scenario.failed_links.sort_unstable();
        scenario.failed_links.dedup();
        scenario
    }
}

impl fmt::Display for Case<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.failed[0].is_none() {
            out.write_str("intact")?;
        }
        for (element, separator) in self.failed().zip(["", " + "]) {
            out.write_str(separator)?;
            out.write_str(match element {
                Element::Link(_) => "link ",
                Element::Node(_) => "node ",
                Element::Srlg(_) => "srlg ",
                Element::Member(_) => "member of ",
            })?;
            out.write_str(self.name_of(element))?;
        }
        if self.fast_reroute {
            out.write_str(" during fast reroute")?;
        }
        if let Some(time) = self.time_name() {
            write!(out, " at {time}")?;
        }
        if self.growth != 1.0 {
            write!(out, " at growth {}", self.growth)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_are_those_of_two_nested_loops() {
        let expected = (0..200).flat_map(|second| (0..second).map(move |first| [first, second]));
        for (position, pair) in expected.enumerate() {
            assert_eq!(nth_pair(position), pair);
        }
    }
}
