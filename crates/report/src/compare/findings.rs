//! A comparison in a few sentences.

use flowplan_engine::is_overload;
use flowplan_planning::Side;

use super::{Compared, Condition, checked_slas, conditions, summary};
use crate::summary::missed_by_class;
use crate::sweep::Swept;
use crate::units::{count, counted, number, rate};

impl<'a> Compared<'a> {
    /// The sides from the best to the worst.
    pub(crate) fn ranking(&self) -> Vec<&'a Side> {
        let mut sides = Vec::from_iter(&self.0.sides);
        sides.sort_by_key(|side| side.rank);
        sides
    }

    /// Which side is best and why, then each side with what it misses.
    pub(crate) fn answer(&self) -> Vec<String> {
        let of_side = |side: &Side| {
            let misses = missed_by_class(&Swept(&side.sweep)).into_iter();
            [format!("{}: {}", side.name, standing(side))]
                .into_iter()
                .chain(misses.map(|line| format!("  {line}")))
        };
        [self.headline()]
            .into_iter()
            .chain(self.ranking().into_iter().flat_map(of_side))
            .collect()
    }

    /// Which side is best, and any trouble of its own that no SLA notices.
    pub(crate) fn headline(&self) -> String {
        let best = self.ranking()[0];
        match unnoticed_trouble(best) {
            Some(trouble) => format!("{}, but with {} {trouble}", self.winner(), best.name),
            None => self.winner(),
        }
    }

    fn winner(&self) -> String {
        let ranking = self.ranking();
        let (best, others) =
            ranking.split_at(ranking.partition_point(|side| side.rank == ranking[0].rank));
        let missed = |side: &Side| summary(&side.sweep).all.sla_missed;
        let names: Vec<_> = best.iter().map(|side| side.name.as_str()).collect();
        let Some(&next) = others.first() else {
            return match (missed(best[0]), summary(&best[0].sweep).all.with_sla()) {
                (_, 0) => "No side is better: no flow has an SLA, and none loses less traffic",
                (0, _) => "No side misses an SLA",
                _ => "No side is better: they miss their SLAs as severely",
            }
            .to_owned();
        };
        let (name, best) = (&next.name, best[0]);
        if checked_slas(best) > 0 && checked_slas(next) == 0 {
            return format!("The sides cannot be compared: no SLA is checked with {name}");
        }
        let reason = match (missed(best), missed(next)) {
            (0, 1..) => "no SLA is missed".to_owned(),
            _ if next.severity <= 1.01 * best.severity => {
                format!("less traffic is lost than with {name}")
            }
            (fewer, more) if fewer < more => {
                format!(
                    "{} missed, against {} with {name}",
                    counted(fewer, "SLA"),
                    count(more)
                )
            }
            _ => format!("its SLAs are missed by less than with {name}"),
        };
        format!("Best: {}; {reason}", names.join(" or "))
    }
}

/// An overload or a heavy loss on a side that misses no SLA.
fn unnoticed_trouble(side: &Side) -> Option<&'static str> {
    let all = summary(&side.sweep).all;
    let mut outcomes = side.sweep.outcomes().iter();
    if all.sla_missed > 0 {
        None
    } else if outcomes.any(|outcome| is_overload(outcome.max_load)) {
        Some("demand exceeds a link's capacity")
    } else {
        (all.lossy > 0).then_some("a flow loses over 1% of its traffic")
    }
}

/// How many SLAs a side meets, or without any what it delivers, and how severe its misses are.
pub(crate) fn standing(side: &Side) -> String {
    let verdicts = conditions(side).into_iter().map(|(condition, sweep)| {
        let all = summary(sweep).all;
        let when = if condition == Condition::Intact {
            "intact"
        } else {
            "under every failure"
        };
        let delivered = all
            .figures
            .value(flowplan_engine::Metric::Throughput)
            .unwrap_or(0.0);
        match all.with_sla() {
            0 => format!("{} delivered {when}", rate(delivered)),
            slas => format!(
                "{} of {} met {when}",
                count(all.sla_met),
                counted(slas, "SLA")
            ),
        }
    });
    let notes = [
        (side.severity > 0.0).then(|| format!("; severity {}", number(side.severity))),
        unnoticed_trouble(side).map(|trouble| format!("; {trouble}")),
        (!side.sweep.converged()).then(|| "; NOT CONVERGED".to_owned()),
    ];
    verdicts.collect::<Vec<_>>().join(", ") + &String::from_iter(notes.into_iter().flatten())
}
