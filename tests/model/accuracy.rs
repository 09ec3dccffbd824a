//! The stored ns-3 and Linux measurements of tests/reference.

use std::fs;
use std::sync::LazyLock;

use flowplan_engine::Model;
use flowplan_testbed::accuracy::{
    Metric, References, Score, ScoreTable, Scores, documented_table, voice_loss_factor,
};
use flowplan_testbed::in_repository;

use crate::support::{BOTH_MODELS, assert_none, solve};

static SCORES: LazyLock<ScoreTable> = LazyLock::new(|| documented_table().unwrap());

/// The figures of a row that exceed `allowed` of their limits.
fn excesses(label: &str, limits: Scores, allowed: fn(f64) -> f64) -> Vec<String> {
    let cells = Metric::ALL
        .into_iter()
        .zip(SCORES.row(label).unwrap())
        .zip(limits);
    let excess = |((metric, score), limit): ((Metric, Option<Score>), Option<Score>)| {
        let limit = limit?;
        let within =
            score.is_some_and(|s| s.median <= allowed(limit.median) && s.p90 <= allowed(limit.p90));
        (!within).then(|| {
            format!(
                "{label}, {}: {score:.1?} against {limit:.1?}",
                metric.heading()
            )
        })
    };
    cells.filter_map(excess).collect()
}

#[test]
fn every_case_converges() {
    let sets = References::load().unwrap();
    let simulated = (sets.main.iter().chain(&sets.extra))
        .flat_map(|case| BOTH_MODELS.map(|model| (case, model)));
    let emulated =
        (sets.linux.iter().chain(&sets.linux_held_out)).map(|case| (case, Model::Refined));
    let failed = simulated
        .chain(emulated)
        .filter(|&(case, model)| !solve(&case.network, model).converged);
    assert_none(failed.map(|(case, model)| format!("{} under {model:?}", case.name)));
}

#[test]
fn nine_in_ten_losses_of_voice_are_near_those_with_linux() {
    let sets = References::load().unwrap();
    for cases in [sets.linux, sets.linux_held_out] {
        let factor = voice_loss_factor(&cases, Model::Refined).unwrap();
        assert!(factor <= 2.5, "within a factor of {factor}");
    }
}

/// After a change for the better, `testbed accuracy --record` raises the bar.
#[test]
fn no_score_is_worse_than_the_manual_says() {
    let page = fs::read_to_string(in_repository("docs/accuracy.md")).unwrap();
    let documented = ScoreTable::from_page(&page).unwrap();
    // A quantile can step to the next flow on a change as small as the solver's tolerance.
    let allowed = |percent| percent * 1.02 + 0.1;
    let rows = SCORES
        .rows
        .iter()
        .map(|(label, _)| (label, documented.row(label).expect(label)));
    assert_none(rows.flat_map(|(label, limits)| excesses(label, limits, allowed)));
}

/// A row of `accuracy_limits.csv`, with the score that it limits.
struct Limit {
    name: String,
    score: f64,
    target: f64,
    ceiling: Option<f64>,
}

fn limits() -> impl Iterator<Item = Limit> {
    let rows = include_str!("accuracy_limits.csv").lines();
    rows.filter(|row| !row.starts_with('#')).skip(1).map(|row| {
        let [cases, figure, quantile, target, ceiling] = Vec::from_iter(row.split(';'))[..] else {
            panic!("{row}");
        };
        let column = Metric::ALL
            .iter()
            .position(|metric| metric.heading() == figure);
        let score = SCORES.row(cases).expect(cases)[column.expect(figure)].expect(row);
        Limit {
            name: format!("{cases}, {figure}, {quantile}"),
            score: match quantile {
                "median" => score.median,
                "p90" => score.p90,
                _ => panic!("{row}"),
            },
            target: target.parse().expect(row),
            ceiling: (!ceiling.is_empty()).then(|| ceiling.parse().expect(row)),
        }
    })
}

#[test]
fn every_target_is_met_but_for_the_expected_failures() {
    let missed = limits().filter(|limit| limit.ceiling.is_none() && limit.score > limit.target);
    assert_none(missed.map(
        |Limit {
             name,
             score,
             target,
             ..
         }| format!("{name}: {score:.2}% misses {target}%"),
    ));
}

#[test]
fn each_expected_failure_still_misses_its_target_and_gets_no_worse() {
    assert_none(limits().filter_map(|Limit { name, score, target, ceiling }| match ceiling? {
        _ if score <= target => Some(format!("{name}: {score:.2}% now meets {target}%; remove its ceiling")),
        ceiling if score > ceiling => Some(format!("{name}: {score:.2}% is over its ceiling of {ceiling}%")),
        ceiling => {
            println!("expected failure: {name} is {score:.1}%, against a target of {target}% (ceiling {ceiling}%)");
            None
        }
    }));
}
