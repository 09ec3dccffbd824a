//! Long work on stderr: a bar with the time left on a terminal, and plain log lines elsewhere.

use std::io::{self, IsTerminal};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use flowplan::planning::Progress;
use flowplan::report::{printable, units};
use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressStyle};
use log::Level;

/// Work that ends sooner shows nothing.
const QUIET_START: Duration = Duration::from_secs(1);
/// The wait between log lines doubles up to this, so that a night's log stays short.
const MAX_SILENCE: Duration = Duration::from_secs(60);

const TEMPLATE: &str = "{msg} [{wide_bar}] {human_pos}/{human_len}, {eta} left";

/// Shows the progress of one command; dropping it clears the bar.
pub(crate) struct Meter {
    /// It keeps the count and the estimate even where it is not drawn.
    bar: ProgressBar,
    on_terminal: bool,
    start: Instant,
    /// The time after the start at which to show the bar, or to log the next line.
    next: Mutex<Duration>,
}

impl Meter {
    pub(crate) fn new() -> Self {
        let style =
            ProgressStyle::with_template(TEMPLATE).unwrap_or_else(|_| ProgressStyle::default_bar());
        // The lines of -v would tear the bar, and -q hides it.
        let is_alone = log::log_enabled!(Level::Info) && !log::log_enabled!(Level::Debug);
        Self {
            bar: ProgressBar::hidden().with_style(style.progress_chars("=> ")),
            on_terminal: is_alone
                && io::stderr().is_terminal()
                && !ProgressDrawTarget::stderr().is_hidden(),
            start: Instant::now(),
            next: Mutex::new(QUIET_START),
        }
    }

    fn next(&self) -> MutexGuard<'_, Duration> {
        self.next.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Progress for Meter {
    fn begin(&self, stage: &str, done: usize, total: usize) {
        if done > 0 {
            let (done, total) = (units::count(done), units::count(total));
            log::info!("Resuming from the checkpoint: {done} of {total} already solved");
        }
        log::debug!("{stage}: {} to go", units::count(total - done));
        self.bar.set_message(printable(stage).into_owned());
        self.bar.set_length(total as u64);
        self.bar.set_position(done as u64);
        self.bar.reset_eta();
    }

    fn is_cancelled(&self) -> bool {
        crate::signals::is_interrupted()
    }

    fn step(&self) {
        self.bar.inc(1);
        let (mut next, elapsed) = (self.next(), self.start.elapsed());
        if elapsed < *next || Some(self.bar.position()) == self.bar.length() {
            return;
        }
        if self.on_terminal {
            *next = Duration::MAX;
            return self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        *next = elapsed + elapsed.min(MAX_SILENCE);
        let [done, total] =
            [self.bar.position(), self.bar.length().unwrap_or(0)].map(|n| units::count(n as usize));
        let left = HumanDuration(self.bar.eta().max(Duration::from_secs(1)));
        let stage = self.bar.message();
        log::info!("{stage}: {done} of {total}, about {left} left");
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
