//! Solves scenarios in parallel.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use flowplan_engine::{Solution, is_overload};
use flowplan_topology::{ClassId, Network};

use super::{CappedQueue, Criterion, Headroom, Tally};
use crate::case_solver::CaseSolver;
use crate::progress::go_on;
use crate::traffic::classes_without_loss_limit;
use crate::{Error, Part, Progress, Scenarios};

pub(crate) struct Runner<'a> {
    scenarios: &'a Scenarios,
    part: Part,
    solver: CaseSolver<'a>,
    /// Whether the headroom ends at the first SLA missed, and at the first link filled.
    headroom: Option<(bool, bool)>,
    /// The classes that can lose traffic with no SLA missed.
    unlimited: Vec<ClassId>,
}

impl<'a> Runner<'a> {
    pub(crate) fn new(scenarios: &'a Scenarios, part: Part) -> Self {
        let (network, study) = (scenarios.network(), scenarios.study());
        let unlimited = classes_without_loss_limit(network);
        Self {
            scenarios,
            part,
            solver: CaseSolver::new(network, &study.options),
            headroom: study.headroom.then(|| {
                let by_sla = Criterion::of(network) == Criterion::Sla;
                (by_sla, !unlimited.is_empty())
            }),
            unlimited,
        }
    }

    /// Solves the whole part.
    pub(crate) fn finish(&self, progress: &dyn Progress) -> Result<Tally, Error> {
        let mut tally = Tally::new(self.scenarios.network());
        self.advance(&mut tally, None, progress)?;
        Ok(tally)
    }

    /// Solves the part's next scenarios, until there are no more or the deadline has passed.
    ///
    /// Each thread takes the next number, and finishes what it takes. So the numbers that a thread
    /// sees rise, and the tally always holds the first so many scenarios of the part.
    pub(crate) fn advance(
        &self,
        tally: &mut Tally,
        deadline: Option<Instant>,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let next = AtomicUsize::new(tally.outcomes.len());
        let take = || {
            let scenario = self.part.scenario(next.fetch_add(1, Ordering::Relaxed));
            (scenario < self.scenarios.count()).then_some(scenario)
        };
        let work = || -> Result<Option<Tally>, Error> {
            let mut own = None;
            while let Some(scenario) = take() {
                go_on(progress)?;
                let own = own.get_or_insert_with(|| Tally::new(self.scenarios.network()));
                self.solve(scenario, own)?;
                progress.step();
                if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                    break;
                }
            }
            Ok(own)
        };
        for own in rayon::broadcast(|_| work()) {
            if let Some(own) = own? {
                tally.absorb(own);
            }
        }
        Ok(())
    }

    fn solve(&self, scenario: usize, tally: &mut Tally) -> Result<(), Error> {
        let case = self.scenarios.case(scenario);
        (self.solver).solve_with(case, |network, solution| {
            let outcome = tally.add(network, scenario as u32, case, &solution);
            let capped = CappedQueue::busiest(network, &self.unlimited, &solution);
            outcome.overrun = capped
                .filter(|queue| is_overload(queue.load()))
                .map(Box::new);
            outcome.headroom = self
                .headroom(scenario, network, &solution, capped)?
                .map(Box::new);
            Ok(())
        })?
    }

    fn headroom(
        &self,
        scenario: usize,
        network: &Network,
        solution: &Solution,
        capped: Option<CappedQueue>,
    ) -> Result<Option<Headroom>, Error> {
        let case = self.scenarios.case(scenario);
        // Headroom belongs to a failure, whatever the growth: its first scenario holds it.
        let is_first = scenario < self.scenarios.per_growth();
        let Some((by_sla, by_capacity)) = self.headroom.filter(|_| is_first) else {
            return Ok(None);
        };
        let full = || {
            let link = Headroom::until_full(network, case.growth(), solution);
            capped.map_or(link, |queue| {
                link.min(Headroom::until_capped(case.growth(), queue))
            })
        };
        let missed = || Headroom::until_missed(network, &self.solver, case);
        let headroom = match (Headroom::if_cut(solution), by_sla, by_capacity) {
            (Some(cut), ..) => cut,
            (None, true, true) => missed()?.min(full()),
            (None, true, false) => missed()?,
            (None, false, _) => full(),
        };
        Ok(Some(headroom))
    }
}
