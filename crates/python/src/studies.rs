//! The jobs: each takes its arguments by the names that Python gives them.

use std::time::Duration;

use flowplan::network::{Seconds, parse_fraction};
use flowplan::planning::{FailureKind, SizingGoal};
use flowplan::tuning::{Goal, Objective, Tuning};
use flowplan::{Model, Options, Routing, Scenario, Study, TransferModel, find};
use pyo3::prelude::*;

use crate::error::{choice, invalid};
use crate::job::Runner;
use crate::network::{Network, quantity};
use crate::outcome::{Outcome, Routed, Solved};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Models {
    model: String,
    transfer_model: String,
    tolerance: Option<f64>,
    max_iterations: Option<i64>,
}

impl Models {
    fn options(&self) -> PyResult<Options> {
        let mut options = Options::default();
        options.model = choice("model", &self.model, Model::ALL, Model::name)?;
        options.transfer_model = choice(
            "transfer_model",
            &self.transfer_model,
            TransferModel::ALL,
            TransferModel::name,
        )?;
        options.tolerance = self.tolerance.unwrap_or(options.tolerance);
        if !(1e-9..=0.1).contains(&options.tolerance) {
            return Err(invalid("tolerance must be from 1e-9 to 0.1, such as 0.001"));
        }
        if let Some(limit) = self.max_iterations {
            let limit = usize::try_from(limit).ok().filter(|&limit| limit > 0);
            options.max_iterations =
                limit.ok_or_else(|| invalid("max_iterations must be at least 1"))?;
        }
        Ok(options)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct OneScenario {
    fail_links: Vec<String>,
    fail_nodes: Vec<String>,
    fail_srlgs: Vec<String>,
    growth: f64,
    fast_reroute: bool,
}

impl OneScenario {
    fn of(&self, network: &Network) -> PyResult<Scenario> {
        if network.0.series().is_some() {
            return Err(invalid(
                "the traffic is a series; `sweep` it, or choose a time as in `at('busy-hour')`",
            ));
        }
        let found = find::scenario(
            &network.0,
            &self.fail_links,
            &self.fail_nodes,
            &self.fail_srlgs,
        );
        let mut scenario = found.map_err(invalid)?;
        scenario.growth = self.growth;
        scenario.fast_reroute = self.fast_reroute;
        Ok(scenario)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Scenarios {
    failures: Vec<String>,
    depth: i64,
    growth: Vec<f64>,
    headroom: bool,
    fast_reroute: bool,
    models: Models,
}

impl Scenarios {
    pub(crate) fn study(&self) -> PyResult<Study> {
        const KINDS: [FailureKind; 4] = [
            FailureKind::Links,
            FailureKind::Nodes,
            FailureKind::Srlgs,
            FailureKind::Members,
        ];
        let kind = |name: &String| choice("failures", name, &KINDS, FailureKind::name);
        let mut study = match &self.failures[..] {
            [only] if only == "all" => Study::of_failures(KINDS),
            [only] if only == "none" => Study::default(),
            names => Study::of_failures(names.iter().map(kind).collect::<PyResult<Vec<_>>>()?),
        };
        if study.failures.is_empty() && self.depth > 1 {
            return Err(invalid(
                "depth=2 pairs failures, and there are none; add failures='links'",
            ));
        }
        study.depth = self.depth.try_into().unwrap_or(0);
        study.growth.clone_from(&self.growth);
        study.fast_reroute = self.fast_reroute;
        study.headroom = self.headroom;
        study.options = self.models.options()?;
        Ok(study)
    }
}

#[pyfunction]
pub(crate) fn solve(
    py: Python,
    network: Network,
    scenario: OneScenario,
    models: Models,
    runner: Runner,
) -> PyResult<Outcome> {
    let (scenario, options) = (scenario.of(&network)?, models.options()?);
    runner.run(py, move |_| {
        let solution = flowplan::solve(&network.0, &scenario, &options).map_err(invalid)?;
        Ok(Outcome::of(Solved(network, scenario, options, solution)))
    })
}

#[pyfunction]
pub(crate) fn routes(
    py: Python,
    network: Network,
    scenario: OneScenario,
    flows: Option<Vec<String>>,
    max_paths: usize,
) -> PyResult<Outcome> {
    let scenario = scenario.of(&network)?;
    crate::job::run(py, move || {
        let flows = match flows {
            None => network.0.flow_ids().collect(),
            Some(names) => (names
                .iter()
                .map(|name| find::flow(&network.0, name).map_err(invalid)))
            .collect::<PyResult<_>>()?,
        };
        let routing = Routing::new(&network.0, &scenario).map_err(invalid)?;
        Ok(Outcome::of(Routed {
            network,
            routing,
            flows,
            max_paths,
        }))
    })
}

#[pyfunction]
pub(crate) fn sweep(
    py: Python,
    network: Network,
    scenarios: Scenarios,
    runner: Runner,
) -> PyResult<Outcome> {
    let study = scenarios.study()?;
    runner.run(py, move |progress| {
        flowplan::sweep(&network.0, &study, progress)
            .map(Outcome::of)
            .map_err(invalid)
    })
}

#[pyfunction]
pub(crate) fn compare(
    py: Python,
    sides: Vec<(String, Network)>,
    scenarios: Scenarios,
    runner: Runner,
) -> PyResult<Outcome> {
    let study = scenarios.study()?;
    runner.run(py, move |progress| {
        let sides = Vec::from_iter(
            sides
                .into_iter()
                .map(|(name, network)| (name, (*network.0).clone())),
        );
        flowplan::compare(&sides, &study, progress)
            .map(Outcome::of)
            .map_err(invalid)
    })
}

#[pyfunction]
pub(crate) fn size(
    py: Python,
    network: Network,
    scenarios: Scenarios,
    speeds: Option<&str>,
    max_load: Option<&str>,
    runner: Runner,
) -> PyResult<(Outcome, Network, Option<f64>)> {
    let (study, mut goal) = (scenarios.study()?, SizingGoal::default());
    goal.speeds = quantity("speeds", speeds)?.unwrap_or_default();
    goal.max_load = (max_load.map(parse_fraction).transpose())
        .map_err(|error| invalid(format!("max_load: {error}")))?;
    runner.run(py, move |progress| {
        let sizing = flowplan::size(&network.0, &study, &goal, progress).map_err(invalid)?;
        let (sized, cost) = (sizing.network().clone().into(), sizing.cost);
        Ok((Outcome::of(sizing), sized, cost))
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Search {
    change: String,
    objective: Option<String>,
    max_changes: Option<usize>,
    max_segments: usize,
    freeze: Vec<String>,
    time_limit: Option<String>,
    steps: Option<u64>,
    seed: u64,
}

impl Search {
    fn goal(self) -> PyResult<Goal> {
        let mut goal = Goal::new(choice("change", &self.change, Tuning::ALL, Tuning::name)?);
        let objective = |name: String| choice("objective", &name, Objective::ALL, Objective::name);
        goal.objective = self.objective.map(objective).transpose()?;
        let limit = quantity("time_limit", self.time_limit.as_deref())?;
        let duration = |Seconds(limit)| Duration::try_from_secs_f64(limit).map_err(invalid);
        goal.time_limit = limit.map(duration).transpose()?;
        (goal.max_changes, goal.max_segments) = (self.max_changes, self.max_segments);
        (goal.frozen, goal.steps, goal.seed) = (self.freeze, self.steps, self.seed);
        Ok(goal)
    }
}

/// With the tuned network, and the greatest load before and after.
#[pyfunction]
pub(crate) fn optimize(
    py: Python,
    network: Network,
    scenarios: Scenarios,
    search: Search,
    runner: Runner,
) -> PyResult<(Outcome, Network, (f64, f64))> {
    let (study, goal) = (scenarios.study()?, search.goal()?);
    runner.run(py, move |progress| {
        let found = flowplan::optimize(&network.0, &study, &goal, progress).map_err(invalid)?;
        let (tuned, loads) = (
            found.network().clone().into(),
            (found.before.max_load, found.after.max_load),
        );
        Ok((Outcome::of(found), tuned, loads))
    })
}
