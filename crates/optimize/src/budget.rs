//! When the search stops, and how far it has come.

use std::time::{Duration, Instant};

use flowplan_planning::Progress;

use crate::Goal;

/// Progress is told in this many parts.
const PARTS: usize = 100;

/// Passes progress on, but no cancellation: the sweeps that verify a result must run to their end.
pub(crate) struct Uncancelled<'a>(pub(crate) &'a dyn Progress);

impl Progress for Uncancelled<'_> {
    fn begin(&self, stage: &str, done: usize, total: usize) {
        self.0.begin(stage, done, total);
    }

    fn step(&self) {
        self.0.step();
    }
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stopped {
    /// Next to nothing is left to gain.
    Optimal,
    /// It took all its steps.
    Steps,
    /// Its time ran out.
    TimeLimit,
    /// Its [`Progress`] asked it to.
    Interrupted,
}

impl Stopped {
    /// Its word in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Steps => "steps",
            Self::TimeLimit => "time-limit",
            Self::Interrupted => "interrupted",
        }
    }
}

pub(crate) struct Budget<'a> {
    goal: &'a Goal,
    progress: &'a dyn Progress,
    start: Instant,
    time_limit: Option<Duration>,
    steps: u64,
    parts_told: usize,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(goal: &'a Goal, progress: &'a dyn Progress) -> Self {
        progress.begin("Optimizing", 0, PARTS);
        let usual = goal.steps.is_none().then_some(Goal::DEFAULT_TIME_LIMIT);
        Self {
            goal,
            progress,
            start: Instant::now(),
            time_limit: goal.time_limit.or(usual),
            steps: 0,
            parts_told: 0,
        }
    }

    /// Starts the time limit anew.
    pub(crate) fn start_clock(&mut self) {
        self.start = Instant::now();
    }

    pub(crate) fn steps(&self) -> u64 {
        self.steps
    }

    /// The part of the time limit that has passed.
    pub(crate) fn time_spent(&self) -> f64 {
        let elapsed = self.start.elapsed().as_secs_f64();
        self.time_limit
            .map_or(0.0, |limit| elapsed / limit.as_secs_f64().max(1e-9))
    }

    pub(crate) fn stopped(&self) -> Option<Stopped> {
        if self.progress.is_cancelled() {
            Some(Stopped::Interrupted)
        } else if self.goal.steps.is_some_and(|most| self.steps >= most) {
            Some(Stopped::Steps)
        } else {
            (self.time_spent() >= 1.0).then_some(Stopped::TimeLimit)
        }
    }

    /// The numbers of up to `wanted` more steps; none once it has stopped.
    pub(crate) fn take(&mut self, wanted: u64) -> Option<std::ops::Range<u64>> {
        if self.stopped().is_some() {
            return None;
        }
        let first = self.steps;
        self.steps = (first + wanted).min(self.goal.steps.unwrap_or(u64::MAX));
        let by_steps = self
            .goal
            .steps
            .map_or(0.0, |most| self.steps as f64 / most as f64);
        while self.parts_told < PARTS.min((PARTS as f64 * by_steps.max(self.time_spent())) as usize)
        {
            self.parts_told += 1;
            self.progress.step();
        }
        Some(first..self.steps)
    }
}
