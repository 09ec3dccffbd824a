//! Work that runs without the GIL, shows its progress, and stops on Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use flowplan::planning::Progress;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// How soon Ctrl-C is heard, and how often progress is shown.
const POLL: Duration = Duration::from_millis(100);
/// That of a main thread, on which the command line does the same work.
const STACK_BYTES: usize = 8 << 20;

/// How to run a job.
#[derive(Default, FromPyObject)]
pub(crate) struct Runner {
    /// One for each core where absent.
    threads: Option<usize>,
    /// Called with the stage, the steps done and their total, on the caller's thread.
    progress: Option<Py<PyAny>>,
}

#[derive(Default)]
struct Shared {
    state: Mutex<(String, usize, usize)>,
    is_cancelled: AtomicBool,
}

impl Shared {
    fn state(&self) -> MutexGuard<'_, (String, usize, usize)> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Progress for Shared {
    fn begin(&self, stage: &str, done: usize, total: usize) {
        *self.state() = (stage.into(), done, total);
    }

    fn step(&self) {
        self.state().1 += 1;
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }
}

impl Runner {
    /// Waits for `work`, which has a thread pool of its own, so that a forked process inherits none.
    ///
    /// An exception from a signal or from the callback returns at once. The work is told to stop,
    /// and ends with the solves that it has begun.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&dyn Progress) -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.unwrap_or(0))
            .stack_size(STACK_BYTES)
            // Without a handler, a panic would abort the interpreter.
            .panic_handler(drop)
            .build()
            .map_err(|error| {
                PyRuntimeError::new_err(format!("cannot start the threads: {error}"))
            })?;
        let shared = Arc::new(Shared::default());
        let (sender, mut receiver) = mpsc::channel();
        let progress = Arc::clone(&shared);
        pool.spawn(move || drop(sender.send(work(&*progress))));
        let mut shown = Default::default();
        loop {
            let waiting = &mut receiver;
            let outcome = py.detach(move || waiting.recv_timeout(POLL));
            let state = shared.state().clone();
            let told = py.check_signals().and_then(|()| match &self.progress {
                Some(callback) if state != shown => callback.call1(py, state.clone()).map(drop),
                _ => Ok(()),
            });
            told.inspect_err(|_| shared.is_cancelled.store(true, Ordering::Relaxed))?;
            shown = state;
            match outcome {
                Ok(result) => return result,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err(
                        "flowplan failed, which is a bug; see stderr",
                    ));
                }
            }
        }
    }
}

/// Runs work that has no stages.
pub(crate) fn run<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    Runner::default().run(py, |_| work())
}
