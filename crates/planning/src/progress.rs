//! How long work says where it is.

use crate::Error;

/// Hears how far a long job has come. It is called from several threads.
pub trait Progress: Sync {
    /// A stage of `total` steps begins, of which an earlier run has `done` some.
    fn begin(&self, stage: &str, done: usize, total: usize);

    /// One more step of the stage is done.
    fn step(&self);

    /// Whether the job should stop, with [`Error::Cancelled`]. It is asked between solves.
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// Fails if the job should stop.
pub(crate) fn go_on(progress: &dyn Progress) -> Result<(), Error> {
    match progress.is_cancelled() {
        true => Err(Error::Cancelled),
        false => Ok(()),
    }
}

/// Passes on nothing but a cancellation.
pub(crate) struct Muted<'a>(pub(crate) &'a dyn Progress);

impl Progress for Muted<'_> {
    fn begin(&self, _stage: &str, _done: usize, _total: usize) {}

    fn step(&self) {}

    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}

/// Hears nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Silent;

impl Progress for Silent {
    fn begin(&self, _stage: &str, _done: usize, _total: usize) {}

    fn step(&self) {}
}
