//! The least capacity that meets the SLAs.

mod cheapen;
mod infeasible;
mod judge;
mod ladder;
mod obstacle;
mod search;
mod speeds;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use flowplan_engine::Verdict;
use flowplan_topology::{BitRate, InterfaceId, LinkId, Network};

use self::infeasible::Infeasible;
use self::ladder::{Ladders, Plan};
pub use self::obstacle::{Obstacle, UnmetSla};
use self::search::Search;
pub use self::speeds::PortSpeeds;
use crate::sweep::sweep_as;
use crate::traffic::classes_without_loss_limit;
use crate::{Criterion, Error, LinkFigure, Progress, Study, Sweep};

/// A load within this fraction of its limit is at the limit: the rest is rounding.
const ROUNDING: f64 = 1e-9;

/// What to size for, beside the SLAs.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SizingGoal {
    /// What can be bought.
    pub speeds: PortSpeeds,
    /// The greatest demand over capacity that an interface may have, above 0 and at most 1.
    /// Long-lived TCP has no demand: it fills whatever it is given. By default it is 1, unless
    /// every flow with a demand has an SLA that limits what it loses.
    pub max_load: Option<f64>,
}

/// A link that needs a faster port.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Upgrade {
    /// The link.
    pub link: LinkId,
    /// The present capacities of its two interfaces.
    pub before: [BitRate; 2],
    /// Their new capacities.
    pub after: [BitRate; 2],
    /// The port's price, if the speeds have prices.
    pub cost: Option<f64>,
}

/// An interface whose demand is too great for the fastest port listed, or for its parent shaper.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overload {
    /// The interface.
    pub interface: InterfaceId,
    /// The scenario of its greatest demand.
    pub scenario: usize,
    /// The rate that would keep it within the limit.
    pub needs: BitRate,
}

/// The upgrades that a network needs, and what they leave unmet.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sizing {
    /// In the order of the links. None can be one port speed slower without missing something.
    pub upgrades: Vec<Upgrade>,
    /// Their total price, if the speeds have prices.
    pub cost: Option<f64>,
    /// Whether every cheaper plan was tried, and failed.
    pub proven_cheapest: bool,
    /// Whether every solve that rejected a smaller plan converged. If not, that plan might do.
    pub trials_converged: bool,
    /// The limit on demand over capacity that was applied.
    pub max_load: Option<f64>,
    /// A fresh sweep of the sized network, which it holds.
    pub sweep: Sweep,
    /// What that sweep misses of the SLAs, and why capacity cannot help.
    pub unmet: Vec<UnmetSla>,
    /// The interfaces that it finds above the limit.
    pub overloads: Vec<Overload>,
}

impl Sizing {
    /// The network with the upgrades.
    pub fn network(&self) -> &Network {
        self.sweep.network()
    }

    /// Whether it meets every SLA and the limit on load, and cuts no flow off, in every scenario.
    /// It is [`Verdict::Unchecked`] if an SLA cannot be checked, or there is nothing to check.
    pub fn verdict(&self) -> Verdict {
        if !(self.unmet.is_empty() && self.overloads.is_empty()) {
            return Verdict::Missed;
        }
        let has_flows = !self.network().flows().is_empty();
        let load = self.max_load.filter(|_| has_flows).map(|_| Verdict::Met);
        Verdict::of_all(
            self.sweep
                .flows()
                .map(|(_, flow)| flow.verdict())
                .chain([load]),
        )
        .if_converged(self.sweep.converged())
    }
}

/// Finds the upgrades that meet every SLA, and the goal, in every scenario of the study.
///
/// No link is slowed down. What the fastest port on every link would not meet is set aside, and
/// nothing is bought for it.
pub fn size(
    network: &Network,
    study: &Study,
    goal: &SizingGoal,
    progress: &dyn Progress,
) -> Result<Sizing, Error> {
    size_trying(network, study, goal, cheapen::max_plans(network), progress)
}

/// It tries every cheaper plan where there are at most `max_plans`.
fn size_trying(
    network: &Network,
    study: &Study,
    goal: &SizingGoal,
    max_plans: usize,
    progress: &dyn Progress,
) -> Result<Sizing, Error> {
    if (goal.max_load).is_some_and(|limit| !(limit > 0.0 && limit <= 1.0)) {
        let cause = "the greatest load must be above 0 and at most 100%";
        return Err(Error::Invalid(cause.to_owned()));
    }
    let has_slas = Criterion::of(network) == Criterion::Sla;
    let max_load = goal
        .max_load
        .or((!has_slas || !classes_without_loss_limit(network).is_empty()).then_some(1.0));
    let today = sweep_as("Sweeping the network as it is", network, study, progress)?;
    let ladders = Ladders::new(network, &goal.speeds);
    let has_lsps = (network.tunnels().iter()).any(|tunnel| tunnel.spec.as_lsp().is_some());
    let mut least = floor(&today, &ladders, max_load);
    let (found, sweep) = loop {
        let found = match has_slas {
            true => meet_slas(&today, &ladders, &least, max_plans, progress)?,
            false => Found {
                plan: least,
                tried_all_cheaper: true,
                trials_converged: true,
            },
        };
        let sweep = sweep_as("Verifying", &ladders.network(&found.plan)?, study, progress)?;
        // A faster link draws LSPs, which can overload another.
        let needed = floor(&sweep, &ladders, max_load)
            .into_iter()
            .zip(&found.plan);
        least = needed
            .map(|(needed, &planned)| needed.max(planned))
            .collect();
        if least == found.plan {
            break (found, sweep);
        }
    };
    let Found {
        plan,
        trials_converged,
        ..
    } = found;
    let tried_all_cheaper =
        found.tried_all_cheaper && !(has_lsps && plan.iter().any(|&step| step > 0));
    let price = |cost| goal.speeds.are_priced().then_some(cost);
    let upgraded = plan.iter().enumerate().filter(|&(_, &step)| step > 0);
    let upgrades = upgraded.map(|(link, &step)| Upgrade {
        link: LinkId::new(link),
        before: ladders.of(link)[0].capacities,
        after: ladders.of(link)[step].capacities,
        cost: price(ladders.of(link)[step].cost),
    });
    Ok(Sizing {
        upgrades: upgrades.collect(),
        cost: price(ladders.cost(&plan)),
        proven_cheapest: tried_all_cheaper && trials_converged,
        trials_converged,
        max_load,
        unmet: obstacle::unmet_slas(&sweep, &ladders.network(&ladders.top())?, progress)?,
        overloads: max_load.map_or_else(Vec::new, |limit| overloads(&sweep, limit)),
        sweep,
    })
}

/// Whether an interface of this capacity stays within the limit.
fn suffices(sweep: &Sweep, interface: InterfaceId, capacity: BitRate, limit: f64) -> bool {
    sweep.load_at(interface, capacity).value <= limit * (1.0 + ROUNDING)
}

/// The least step of each link that keeps it within the limit. Only LSPs are routed by capacity, so
/// without them the demands of one sweep hold for every plan.
fn floor(today: &Sweep, ladders: &Ladders, limit: Option<f64>) -> Plan {
    let least_step = |link| {
        let limit = limit?;
        let interfaces = LinkId::new(link).interfaces();
        let fits = |way: usize, capacity| suffices(today, interfaces[way], capacity, limit);
        let mut steps = ladders.of(link).iter();
        steps.position(|step| (0..2).all(|way| fits(way, step.capacities[way])))
    };
    let links = 0..today.network().links().len();
    links.map(|link| least_step(link).unwrap_or(0)).collect()
}

fn overloads(sweep: &Sweep, limit: f64) -> Vec<Overload> {
    let interfaces = (0..)
        .map(InterfaceId::new)
        .zip(sweep.network().interfaces());
    let overloaded = interfaces.filter_map(|(interface, settings)| {
        let needs = BitRate(sweep.link(interface).needed_bps().value / limit);
        (!suffices(sweep, interface, settings.capacity, limit)).then(|| Overload {
            interface,
            scenario: sweep.load(interface).scenario,
            needs,
        })
    });
    overloaded.collect()
}

/// A plan, and how sure it is.
struct Found {
    plan: Plan,
    tried_all_cheaper: bool,
    trials_converged: bool,
}

fn meet_slas(
    today: &Sweep,
    ladders: &Ladders,
    floor: &Plan,
    max_plans: usize,
    progress: &dyn Progress,
) -> Result<Found, Error> {
    let scenarios = today.scenarios();
    progress.begin("Finding what capacity cannot mend", 0, scenarios.count());
    let hopeless = Infeasible::of(&ladders.network(&ladders.top())?, scenarios, progress)?;
    // A faster link can move congestion onto a flow that is fine today. Such a flow is protected,
    // unless no plan is found that way.
    let missed_anyway = hopeless.shared_with(&ladders.network(floor)?, scenarios)?;
    for infeasible in [&missed_anyway, &hopeless] {
        let mut search = Search {
            ladders,
            floor,
            scenarios,
            infeasible,
            progress,
            suspects: (0..floor.len()).map(|link| heaviest(today, link)).collect(),
            slipped: BTreeSet::new(),
            trials_converged: true,
        };
        if let Some(minimal) = search.minimal_plan(floor.clone())? {
            let plan = search.exchange(minimal)?;
            let cheapest = search.cheapest(&plan, max_plans)?;
            return Ok(Found {
                tried_all_cheaper: cheapest.is_some(),
                plan: cheapest.unwrap_or(plan),
                trials_converged: search.trials_converged,
            });
        }
    }
    // Not reached: with all that it misses set aside, the top of every ladder is a plan.
    Ok(Found {
        plan: ladders.top(),
        tried_all_cheaper: false,
        trials_converged: true,
    })
}

/// The scenarios that load a link most.
fn heaviest(today: &Sweep, link: usize) -> Vec<usize> {
    let figures = [LinkFigure::Demand, LinkFigure::Loss];
    let interfaces = LinkId::new(link).interfaces().into_iter();
    let worst =
        interfaces.flat_map(|interface| figures.map(|figure| today.link(interface).worst(figure)));
    Vec::from_iter(worst.map(|worst| worst.scenario).collect::<BTreeSet<_>>())
}
