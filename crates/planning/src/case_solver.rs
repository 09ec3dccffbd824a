//! Solves a study's cases, which may each have their own traffic or capacities.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, PoisonError};

use flowplan_engine::{Options, Solution, Solver};
use flowplan_topology::Network;

use crate::{Case, Error};

/// A [`Solver`] for each time of a network's series, or one if it has none.
///
/// Cases are numbered time by time, so only the few times that are being worked on are kept. All
/// the failures of a time share its shortest paths, and start from its intact solution.
pub(crate) struct CaseSolver<'n> {
    network: &'n Network,
    options: Options,
    recent: Mutex<Vec<(Option<usize>, Arc<Solver<'static>>)>>,
}

impl<'n> CaseSolver<'n> {
    /// `network` is the study's, or that with other capacities.
    pub(crate) fn new(network: &'n Network, options: &Options) -> Self {
        let solver = Self {
            network,
            options: *options,
            recent: Mutex::default(),
        };
        if network.series().is_none() {
            solver.at(None);
        }
        solver
    }

    fn at(&self, time: Option<usize>) -> Arc<Solver<'static>> {
        let recent = || self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, solver)) = recent().iter().find(|(known, _)| *known == time) {
            return Arc::clone(solver);
        }
        // No lock is held meanwhile: a solve is parallel, and its thread may take up another case.
        let network = self.network.at_time(time.unwrap_or_default());
        let solver = Arc::new(Solver::owning(network, &self.options));
        let mut recent = recent();
        recent.insert(0, (time, Arc::clone(&solver)));
        recent.truncate(rayon::current_num_threads() + 1);
        solver
    }

    /// Gives `read` a case's solution, and the network that it is the solution of.
    pub(crate) fn solve_with<T>(
        &self,
        case: Case,
        read: impl FnOnce(&Network, Solution) -> T,
    ) -> Result<T, Error> {
        let solver = self.at(case.time());
        Ok(match case.without_members(solver.network()) {
            Cow::Borrowed(network) => read(network, solver.solve(&case.scenario())?),
            Cow::Owned(network) => read(
                &network,
                solver.edited(network.clone()).solve(&case.scenario())?,
            ),
        })
    }

    pub(crate) fn solve(&self, case: Case) -> Result<Solution, Error> {
        self.solve_with(case, |_, solution| solution)
    }
}
