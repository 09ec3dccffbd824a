//! Deletes unfinished outputs when the process is told to end.

use std::sync::atomic::{AtomicBool, Ordering};

static CATCHES_INTERRUPT: AtomicBool = AtomicBool::new(false);
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Makes the next Ctrl-C cancel the work and not end the process.
pub(crate) fn catch_one_interrupt() {
    CATCHES_INTERRUPT.store(true, Ordering::Relaxed);
}

pub(crate) fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

/// Has a thread wait for the signals that end a run.
#[cfg(unix)]
pub(crate) fn watch() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    // A signal that the parent set to be ignored, as `nohup` does, must stay so. Where the system
    // does not say, a hang-up is left alone.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
    let ignored = ignored.unwrap_or(1 << (SIGHUP - 1));
    let watched = [SIGHUP, SIGINT, SIGTERM]
        .into_iter()
        .filter(move |signal| ignored >> (signal - 1) & 1 == 0);
    let wait = move || {
        for signal in Signals::new(watched)
            .iter_mut()
            .flat_map(|signals| signals.forever())
        {
            if signal == SIGINT && CATCHES_INTERRUPT.swap(false, Ordering::Relaxed) {
                IS_INTERRUPTED.store(true, Ordering::Relaxed);
                log::info!("Finishing with the best result so far; Ctrl-C again abandons it");
                continue;
            }
            flowplan::files::abandon_drafts(|| drop(emulate_default_handler(signal)));
        }
    };
    if let Err(error) = std::thread::Builder::new()
        .stack_size(64 * 1024)
        .spawn(wait)
    {
        log::debug!("cannot watch for signals: {error}");
    }
}

#[cfg(not(unix))]
pub(crate) fn watch() {}
