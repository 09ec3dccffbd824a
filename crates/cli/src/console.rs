//! What goes to stderr. Everything passes through `log`, which keeps names safe and obeys `-q`.
//!
//! `warn!` and `info!` (notes and progress) show by default; `-v` adds `debug!`, `-vv` `trace!`.
//! The engine's own `info!` waits for `-v`.

use std::io::Write;
use std::time::Instant;

use flowplan::report::printable;
use log::{Level, LevelFilter};

pub(crate) fn start_logging(verbose: u8, quiet: bool) {
    let (libraries, commands) = match (quiet, verbose) {
        (true, _) => (LevelFilter::Error, LevelFilter::Error),
        (_, 0) => (LevelFilter::Warn, LevelFilter::Info),
        (_, 1) => (LevelFilter::Debug, LevelFilter::Debug),
        _ => (LevelFilter::Trace, LevelFilter::Trace),
    };
    let start = Instant::now();
    let _already_logging = env_logger::Builder::new()
        .filter_level(libraries)
        .filter_module("flowplan_cli", commands)
        .format(move |out, record| {
            let prefix = match record.level() {
                Level::Error => "error: ".to_owned(),
                Level::Warn => "warning: ".to_owned(),
                _ if verbose == 0 => String::new(),
                _ => format!("[{:7.3}s] ", start.elapsed().as_secs_f64()),
            };
            let message = record.args().to_string();
            (message.lines()).try_for_each(|line| writeln!(out, "{prefix}{}", printable(line)))
        })
        .try_init();
}

/// Prints the first few warnings of a result, or under `-v` all of them.
pub fn warn_all(warnings: &[String]) {
    const SHOWN: usize = 8;
    let all = log::log_enabled!(Level::Debug);
    for warning in warnings.iter().take(if all { usize::MAX } else { SHOWN }) {
        log::warn!("{warning}");
    }
    if !all && warnings.len() > SHOWN {
        log::warn!("and {} more; -v prints them all", warnings.len() - SHOWN);
    }
}
