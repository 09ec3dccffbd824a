//! A sweep in a few sentences.

use flowplan_engine::{QueueRef, SlaTerm, is_overload};
use flowplan_planning::{Headroom, Outcome};

use super::Swept;
use crate::bottlenecks::{self, Bottleneck};
use crate::phrases;
use crate::rows::link_name;
use crate::summary::{self, Summary};
use crate::units::{ABSENT, count, counted, percent, rate};

impl Swept<'_> {
    /// A headline, which SLAs are missed, what is lost, where, the remedy, and the headroom.
    pub(crate) fn answer(&self, places: &[Bottleneck]) -> Vec<String> {
        (self.verdicts().into_iter())
            .chain(self.fast_reroute_findings())
            .chain(summary::missed_by_class(self))
            .chain(self.greatest_loss().filter(|_| !places.is_empty()))
            .chain(bottlenecks::findings(self, places))
            .chain(self.headroom_findings())
            .collect()
    }

    /// In how many scenarios SLAs are missed, flows cut off and links overloaded.
    pub(crate) fn verdicts(&self) -> Vec<String> {
        let (outcomes, all) = (self.0.outcomes(), Summary::new(self).all);
        let in_scenarios = |test: fn(&Outcome) -> bool| {
            let some = outcomes.iter().filter(|outcome| test(outcome)).count();
            (some > 0).then(|| {
                format!(
                    "in {} of {}",
                    count(some),
                    counted(outcomes.len(), "scenario")
                )
            })
        };
        let unconverged = in_scenarios(|outcome| !outcome.all_converged());
        let cut_off = if self.0.scenarios().study().fast_reroute {
            "Cut off or unprotected"
        } else {
            "Cut off"
        };
        let cuts = in_scenarios(|outcome| outcome.unreachable_flows > 0)
            .map(|when| format!("{cut_off}: {}, {when}", counted(all.unreachable, "flow")));
        let overloads = in_scenarios(|outcome| is_overload(outcome.max_load))
            .map(|when| format!("Demand exceeds a link's capacity {when}"));
        let mut troubles = cuts.into_iter().chain(overloads);
        let headline = match in_scenarios(|outcome| outcome.sla_violations > 0) {
            Some(when) => format!("{}, {when}", all.verdict()),
            None => all.headline(troubles.next().or_else(|| all.heavy_loss())),
        };
        let unconverged = unconverged.map(|when| format!("NOT CONVERGED {when}"));
        unconverged
            .into_iter()
            .chain([headline])
            .chain(troubles)
            .collect()
    }

    /// The moments after the failures beside the converged states, and what is unprotected.
    fn fast_reroute_findings(&self) -> Vec<String> {
        let sweep = self.0;
        let (during, after): (Vec<&Outcome>, Vec<&Outcome>) = (sweep.outcomes().iter())
            .partition(|outcome| sweep.case(outcome.scenario()).is_fast_reroute());
        if during.is_empty() {
            return Vec::new();
        }
        let load = |outcomes: &[&Outcome]| {
            percent(
                outcomes
                    .iter()
                    .map(|outcome| outcome.max_load)
                    .fold(0.0, f64::max),
            )
        };
        let loads = format!(
            "Greatest load: {} during fast reroute, {} after convergence",
            load(&during),
            load(&after)
        );
        let mut exposed: Vec<usize> = during.iter().map(|outcome| outcome.scenario()).collect();
        exposed.retain(|&number| sweep.unprotected_flows(number) > 0);
        exposed.sort_by_key(|&number| std::cmp::Reverse(sweep.unprotected_flows(number)));
        let name = |&number: &usize| {
            let flows = counted(sweep.unprotected_flows(number) as usize, "flow");
            format!(
                "{} ({flows})",
                sweep.case(sweep.scenarios().after_convergence(number))
            )
        };
        let unprotected = match exposed.len() {
            0 => "nothing; a repair path carries every flow that has any path left".to_owned(),
            some => format!(
                "{} of {}: {}",
                count(some),
                counted(during.len(), "failure"),
                phrases::some_of(exposed.iter().map(name))
            ),
        };
        vec![loads, format!("Unprotected: {unprotected}")]
    }

    fn greatest_loss(&self) -> Option<String> {
        let losses = self
            .0
            .outcomes()
            .iter()
            .filter_map(|outcome| Some((outcome, outcome.lost_bps?)));
        let (outcome, lost) = losses
            .rev()
            .max_by(|one, other| one.1.total_cmp(&other.1))?;
        let scenario = self.0.case(outcome.scenario());
        (lost >= 1.0).then(|| format!("Lost at worst: {}, in scenario {scenario}", rate(lost)))
    }

    fn headroom_findings(&self) -> Vec<String> {
        let sweep = self.0;
        let sentence = |subject: String, headroom: &Headroom| match headroom.growth {
            None => format!("Headroom {subject}: no limit is reached at any growth"),
            Some(0.0) => format!(
                "Headroom {subject}: none; with any traffic, {}",
                self.first_limit(headroom)
            ),
            Some(growth) => format!(
                "Headroom {subject}: at growth {growth:.3}, {}",
                self.first_limit(headroom)
            ),
        };
        let intact = sweep
            .headroom(0)
            .map(|headroom| sentence("intact".to_owned(), headroom));
        let mut failures = sweep.headrooms();
        failures.retain(|(case, _)| case.failed().next().is_some());
        let worst = failures.first().map(|(case, headroom)| {
            sentence(format!("under the worst failure ({case})"), headroom)
        });
        // One spur leaves no headroom at all, which says nothing of the rest of the network.
        let hopeless = failures.partition_point(|(_, headroom)| headroom.growth == Some(0.0));
        let next = failures.get(hopeless).filter(|_| hopeless > 0);
        let next = next.map(|(case, headroom)| {
            sentence(
                format!("under the worst failure that leaves any ({case})"),
                headroom,
            )
        });
        intact.into_iter().chain(worst).chain(next).collect()
    }

    /// Which of a queue's caps is the lower.
    fn kind_of_cap(&self, QueueRef { interface, queue }: QueueRef) -> &'static str {
        let network = self.0.network();
        let queue = &network.policy_of(interface).queues[queue as usize];
        let rate = network.service_rate(interface);
        match queue.shape.map(|limit| limit.on(rate)) == queue.cap(rate) {
            true => "shaper",
            false => "policer",
        }
    }

    fn cap(&self, at: QueueRef) -> String {
        let (network, QueueRef { interface, queue }) = (self.0.network(), at);
        format!(
            "the {} of queue {} on {} (link {})",
            self.kind_of_cap(at),
            network.policy_of(interface).queues[queue as usize].name,
            phrases::direction(network, interface),
            link_name(network, interface)
        )
    }

    /// The cap that demand exceeds by most, where no SLA limits what that loses; its kind first.
    pub(crate) fn overrun_cap(&self) -> Option<(&'static str, String)> {
        let outcomes = self.0.outcomes().iter().rev();
        let (outcome, worst) = outcomes
            .filter_map(|outcome| Some((outcome, outcome.overrun_cap()?)))
            .max_by(|one, other| one.1.load().total_cmp(&other.1.load()))?;
        let words = format!(
            "{} passes {} of a demand of {}, in scenario {}",
            self.cap(worst.queue()),
            rate(worst.cap_bps),
            rate(worst.demand_bps),
            self.0.case(outcome.scenario())
        );
        Some((self.kind_of_cap(worst.queue()), words))
    }

    pub(crate) fn first_limit(&self, headroom: &Headroom) -> String {
        let network = self.0.network();
        let place = headroom.interface().map(|interface| {
            format!(
                "{} (link {})",
                phrases::direction(network, interface),
                link_name(network, interface)
            )
        });
        if let Some(queue) = headroom.capped_queue() {
            return format!("{} fills", self.cap(queue));
        }
        let Some((flow, term)) = headroom.sla() else {
            return place.map_or(ABSENT.to_owned(), |place| format!("{place} fills"));
        };
        let (flow, at) = (
            network.flow_name(flow),
            place.map(|place| format!(" at {place}")),
        );
        match term {
            SlaTerm::Reachable => format!("flow {flow} is cut off"),
            _ => format!(
                "flow {flow} misses its limit on {}{}",
                term.name(),
                at.unwrap_or_default()
            ),
        }
    }
}
