//! Deletes unfinished outputs when the process is told to end.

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
