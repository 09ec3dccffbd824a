//! Whether a flow is better off on one side than on another, and by how much.

use flowplan_engine::{Figure, Metric, Verdict};

use crate::FlowWorst;

/// A figure that moves by less than this ratio has not moved: the solver's tolerance is below it.
const MIN_CHANGE: f64 = 1e-3;

/// The gain of a flow that comes to meet its SLA or to be reachable: above any logarithm of a ratio.
const VERDICT_TURNS: f64 = 1e3;

/// How a flow fares on one side, against the first side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// It gains.
    Better,
    /// It loses.
    Worse,
    /// No figure moves by 0.1% or more.
    Same,
    /// Only this side has it.
    Added,
    /// Only the first side has it.
    Removed,
}

impl Change {
    /// Its word in JSON and CSV.
    pub fn name(self) -> &'static str {
        match self {
            Self::Better => "better",
            Self::Worse => "worse",
            Self::Same => "same",
            Self::Added => "added",
            Self::Removed => "removed",
        }
    }
}

type Shown = (Metric, [Figure; 2]);

/// The gain, negative for a loss, with the figure that shows it best and that figure's values.
///
/// A turn in the flow's reachability or SLA verdict decides, and a figure that misses its limit
/// shows it. Without one, the figure that moves by the greatest ratio does.
pub(super) fn gain(before: FlowWorst, after: FlowWorst) -> (f64, Option<Shown>) {
    let standing = |flow: FlowWorst, judged: bool| {
        (
            flow.reachable(),
            judged && flow.verdict() == Some(Verdict::Met),
        )
    };
    let judged = [before, after]
        .iter()
        .all(|flow| flow.verdict().and_then(Verdict::is_met).is_some());
    let turn = f64::from(standing(after, judged).cmp(&standing(before, judged)) as i8);

    // A cut that both sides suffer would hide what happens in every other scenario.
    let (before, after) = match before.reachable() == after.reachable() {
        true => (before.connected(), after.connected()),
        false => (before, after),
    };
    let turns_the_verdict = |figure: Metric| {
        let mut missed = before.missed_terms().chain(after.missed_terms());
        turn != 0.0 && missed.any(|term| Some(term) == figure.term())
    };
    let limited = Metric::ALL.iter().filter(|metric| metric.term().is_some());
    let moves = limited.filter_map(|&figure| {
        // Transfers that are overloaded or cut off have no rate, which counts as 0.
        let level = |flow: FlowWorst| match flow.worst(figure)?.value {
            Figure::Value(value) => Some(value + figure.info().noticeable),
            Figure::Overloaded | Figure::Unreachable if figure.more_is_better() => {
                Some(figure.info().noticeable)
            }
            _ => None,
        };
        let rise = (level(after)? / level(before)?).ln();
        Some((if figure.more_is_better() { rise } else { -rise }, figure))
    });
    let telling = moves.filter(|&(gain, figure)| {
        gain * turn >= 0.0 && (gain.abs() >= MIN_CHANGE || turns_the_verdict(figure))
    });
    let greatest = telling.max_by(|one, other| {
        (turns_the_verdict(one.1).cmp(&turns_the_verdict(other.1)))
            .then(one.0.abs().total_cmp(&other.0.abs()))
    });
    let (gain, figure) = greatest.unzip();
    let shown = figure.map(|figure| (figure, [before, after].map(|flow| flow.figure(figure))));
    (turn * VERDICT_TURNS + gain.unwrap_or(0.0), shown)
}
