//! What a million flows come to: the worst of them, and totals for each class.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use flowplan_engine::{Figure, Metric, SlaMiss, Verdict};
use flowplan_topology::metric::Aggregation;
use flowplan_topology::{ClassId, Dscp, FlowId, Network};

use crate::bottlenecks::HEAVY_LOSS;
use crate::figures::{Figures, FlowFigures, NEGLIGIBLE_LOSS, Source};
use crate::phrases;
use crate::units::{count, counted};

/// The most classes with a missed SLA that get a sentence of their own.
const MAX_CLASSES_NAMED: usize = 8;

/// The `limit` items with the greatest keys, greatest first; ties keep their order.
pub(crate) fn greatest<T: Ord, K: Ord>(
    items: impl Iterator<Item = T>,
    limit: usize,
    key: impl Fn(&T) -> K,
) -> Vec<T> {
    let mut kept = std::collections::BinaryHeap::new();
    for item in items {
        let entry = (Reverse(key(&item)), item);
        if kept.len() < limit {
            kept.push(entry);
        } else if let Some(mut least) = kept.peek_mut().filter(|least| entry < **least) {
            *least = entry;
        }
    }
    let sorted = kept.into_sorted_vec().into_iter();
    sorted.map(|(_, item)| item).collect()
}

/// A sort key for a figure that is not negative. It drops the digits that are rounding noise, so
/// that two full links tie, and the next key decides.
pub(crate) fn rank(figure: f64) -> u32 {
    (figure.abs() as f32).to_bits()
}

/// The flows that fare worst: the unreachable, then those that miss an SLA or are overloaded, then
/// by the traffic that they lose, then by their loss and delay.
pub(crate) fn worst_flows(source: &impl Source, limit: usize) -> Vec<FlowId> {
    greatest(source.network().flow_ids(), limit, |&id| {
        let flow = source.flow(id);
        let loses = flow.lost_bps >= NEGLIGIBLE_LOSS * flow.demand_bps;
        (
            !flow.reachable,
            flow.misses_sla(),
            flow.figures.is_overloaded(),
            rank(if loses { flow.lost_bps } else { 0.0 }),
            flow.figures
                .value(Metric::Loss)
                .map(|loss| rank(loss.max(NEGLIGIBLE_LOSS))),
            flow.figures.value(Metric::Delay).map(rank),
        )
    })
}

/// Some flows taken together.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Totals {
    pub flows: usize,
    pub unreachable: usize,
    pub sla_met: usize,
    pub sla_missed: usize,
    pub sla_unchecked: usize,
    /// Those that lose over [`HEAVY_LOSS`] of their demand.
    pub lossy: usize,
    pub demand_bps: f64,
    /// `None` where the flows' figures come from different scenarios, and do not add up.
    pub lost_bps: Option<f64>,
    /// Each by its metric's aggregation.
    pub figures: Figures,
}

impl Totals {
    fn new(is_one_scenario: bool) -> Self {
        Self {
            flows: 0,
            unreachable: 0,
            sla_met: 0,
            sla_missed: 0,
            sla_unchecked: 0,
            lossy: 0,
            demand_bps: 0.0,
            lost_bps: is_one_scenario.then_some(0.0),
            figures: Figures::new(|_| Figure::NotApplicable),
        }
    }

    fn add(&mut self, flow: &FlowFigures) {
        self.flows += 1;
        self.unreachable += usize::from(!flow.reachable);
        match flow.verdict {
            Some(Verdict::Met) => self.sla_met += 1,
            Some(Verdict::Missed) => self.sla_missed += 1,
            Some(Verdict::Unchecked) => self.sla_unchecked += 1,
            None => {}
        }
        self.lossy += usize::from(flow.lost_bps > HEAVY_LOSS * flow.demand_bps);
        self.demand_bps += flow.demand_bps;
        self.lost_bps = self.lost_bps.map(|lost| lost + flow.lost_bps);
        for (total, &metric) in self.figures.0.iter_mut().zip(Metric::ALL) {
            *total = aggregate(metric, *total, flow.figures.get(metric));
        }
    }

    /// Whether the SLAs are met, in a sentence.
    pub fn verdict(&self) -> String {
        let promised = counted(self.with_sla(), "flow");
        let unchecked = count(self.sla_unchecked);
        match (self.sla_missed, self.sla_unchecked) {
            _ if self.with_sla() == 0 => "No flow has an SLA".to_owned(),
            (0, 0) => format!("Every SLA is met ({promised})"),
            (0, _) => format!("No SLA is missed, but {unchecked} of {promised} cannot be checked"),
            (missed, _) => format!("SLA missed by {} of {promised}", count(missed)),
        }
    }

    /// The [`verdict`](Self::verdict), which must not pass for good news where there is `trouble`
    /// that no SLA notices.
    pub fn headline(&self, trouble: Option<String>) -> String {
        match (trouble, self.sla_missed, self.with_sla()) {
            (Some(trouble), _, 0) => format!("{trouble}; no flow has an SLA"),
            (Some(trouble), 0, _) => format!("{trouble}, though no SLA is missed"),
            _ => self.verdict(),
        }
    }

    /// How many flows lose much of their demand, in a sentence.
    pub fn heavy_loss(&self) -> Option<String> {
        let flows = counted(self.lossy, "flow");
        (self.lossy > 0).then(|| format!("Over {:.0}% is lost by {flows}", 100.0 * HEAVY_LOSS))
    }

    pub fn with_sla(&self) -> usize {
        self.sla_met + self.sla_missed + self.sla_unchecked
    }

    /// The traffic lost and its share of the demand, unless it is next to none.
    pub fn notable_loss(&self) -> Option<(f64, f64)> {
        let lost = self
            .lost_bps
            .filter(|&lost| lost > NEGLIGIBLE_LOSS * self.demand_bps)?;
        Some((lost, lost / self.demand_bps))
    }
}

/// The figure of two flows together. One that is overloaded or undefined outweighs any value.
#[inline]
fn aggregate(metric: Metric, one: Figure, other: Figure) -> Figure {
    match (one, other) {
        (Figure::Value(one), Figure::Value(other)) => {
            Figure::Value(match metric.info().aggregation {
                Aggregation::Sum => one + other,
                Aggregation::Worst if metric.more_is_better() => one.min(other),
                Aggregation::Worst => one.max(other),
            })
        }
        (Figure::Overloaded, _) | (_, Figure::Overloaded) => Figure::Overloaded,
        (Figure::Undefined, _) | (_, Figure::Undefined) => Figure::Undefined,
        (Figure::Value(_), _) | (_, Figure::NotApplicable) => one,
        _ => other,
    }
}

/// The totals of the whole network, and of each class.
#[derive(Clone, Debug)]
pub(crate) struct Summary {
    pub all: Totals,
    /// By `ClassId`. A class that shares the [row](class_rows) of another has no flows.
    pub classes: Vec<Totals>,
}

impl Summary {
    pub fn new(source: &impl Source) -> Self {
        Self::of(source.network(), source.is_one_scenario(), |flow| {
            source.flow(flow)
        })
    }

    pub fn of(
        network: &Network,
        is_one_scenario: bool,
        figures: impl Fn(FlowId) -> FlowFigures,
    ) -> Self {
        let mut all = Totals::new(is_one_scenario);
        let mut classes = vec![all; network.classes().len()];
        let rows = class_rows(network);
        for (id, flow) in network.flow_ids().zip(network.flows()) {
            let figures = figures(id);
            all.add(&figures);
            classes[rows[flow.class.index()].index()].add(&figures);
        }
        Self { all, classes }
    }
}

/// For each class, the one whose row it counts in: the first with flows that names the same code
/// point, as `ef` and `46` do, and is treated alike.
pub(crate) fn class_rows(network: &Network) -> Vec<ClassId> {
    let classes = network.classes();
    let mut rows: Vec<_> = (0..classes.len()).map(ClassId::new).collect();
    let mut has_flows = vec![false; classes.len()];
    for flow in network.flows() {
        has_flows[flow.class.index()] = true;
    }
    // A flow without a class has no code point.
    let marked: Vec<_> = (rows.iter())
        .filter(|&&class| has_flows[class.index()] && class != ClassId::DEFAULT)
        .filter_map(|&class| Some((class, Dscp::parse(&classes[class.index()].name)?)))
        .collect();
    let is_alike = |one: ClassId, other: ClassId| {
        classes[one.index()].sla == classes[other.index()].sla
            && network.policies().iter().all(|policy| {
                policy.queue_of(one) == policy.queue_of(other)
                    && policy.drop_profile_of(one) == policy.drop_profile_of(other)
            })
    };
    for &(class, dscp) in &marked {
        let first = (marked.iter()).find(|other| other.1 == dscp && is_alike(class, other.0));
        rows[class.index()] = first.map_or(class, |first| first.0);
    }
    rows
}

/// A sentence for each class that misses an SLA, with each term's worst figure beside its limit.
pub(crate) fn missed_by_class(source: &impl Source) -> Vec<String> {
    let network = source.network();
    let rows = class_rows(network);
    let mut classes: BTreeMap<_, (usize, BTreeMap<_, SlaMiss>)> = BTreeMap::new();
    for (id, flow) in network.flow_ids().zip(network.flows()) {
        let misses = source.misses(id);
        if misses.is_empty() {
            continue;
        }
        let (flows, terms) = classes.entry(rows[flow.class.index()]).or_default();
        *flows += 1;
        for miss in misses {
            let worst = terms.entry(miss.term).or_insert(miss);
            if miss.ratio() > worst.ratio() {
                *worst = miss;
            }
        }
    }
    let mut classes: Vec<_> = classes.into_iter().collect();
    classes.sort_by_key(|(_, (flows, _))| Reverse(*flows));
    let rest = classes.split_off(classes.len().min(MAX_CLASSES_NAMED));
    let sentences = classes.into_iter().map(|(class, (flows, terms))| {
        let class = &network.classes()[class.index()].name;
        let terms: Vec<_> = terms.into_values().map(phrases::sla_miss).collect();
        let at_worst = if flows > 1 { "at worst " } else { "" };
        format!(
            "Missed in class {class}: {}, {at_worst}{}",
            counted(flows, "flow"),
            terms.join(", ")
        )
    });
    let others = rest.iter().map(|(_, (flows, _))| flows).sum();
    let rest = (others > 0).then(|| {
        format!(
            "Missed in {} more classes: {}",
            count(rest.len()),
            counted(others, "flow")
        )
    });
    sentences.chain(rest).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_greatest_come_first_and_ties_keep_their_order() {
        let keys = [3, 9, 1, 9, 5];
        assert_eq!(greatest(0..5, 3, |&index| keys[index]), [1, 3, 4]);
        assert_eq!(greatest(0..5, usize::MAX, |&i| keys[i]), [1, 3, 4, 0, 2]);
        assert!(greatest(0..5, 0, |&index| keys[index]).is_empty());
    }
}
