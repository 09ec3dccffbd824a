//! The CPU time and peak memory of one process.
//!
//! The system keeps one peak for all of a process's children, and starts a child's from its
//! parent's size. So each run is the only child of a fresh copy of this program, the timer.

use std::env;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

const TIMER: &str = "--as-timer";
const NO_CONVERGENCE: i32 = 3;

/// Times are in seconds.
#[derive(Clone, Copy)]
pub struct Usage {
    pub cpu: f64,
    pub wall: f64,
    pub peak_bytes: f64,
    pub converged: bool,
}

/// Runs flowplan on a network, with every result written to a CSV file.
pub fn time(flowplan: &Path, arguments: &str, network: &Path) -> Result<Usage> {
    let folder = tempfile::tempdir()?;
    let mut timer = timer(flowplan, arguments)?;
    timer.arg(network).args(["--format", "csv", "--out"]);
    usage(timer.arg(folder.path().join("result.csv")), arguments)
}

/// Runs flowplan in a folder, with these arguments alone.
pub fn time_in(flowplan: &Path, arguments: &str, folder: &Path) -> Result<Usage> {
    let mut timer = timer(&flowplan.canonicalize()?, arguments)?;
    usage(timer.current_dir(folder), arguments)
}

fn timer(flowplan: &Path, arguments: &str) -> Result<Command> {
    let mut timer = Command::new(env::current_exe()?);
    timer.arg(TIMER).arg(flowplan).args(arguments.split(' '));
    Ok(timer)
}

fn usage(timer: &mut Command, arguments: &str) -> Result<Usage> {
    let output = timer.output()?;
    ensure!(
        output.status.success(),
        "flowplan {arguments}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    let (cpu, wall, peak_bytes, converged) = serde_json::from_slice(&output.stdout)?;
    Ok(Usage {
        cpu,
        wall,
        peak_bytes,
        converged,
    })
}

/// The CPU seconds of this process's children that have ended.
pub fn children_cpu() -> Result<f64> {
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    Ok((usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6)
}

pub fn is_timer() -> bool {
    env::args_os().nth(1).is_some_and(|first| first == TIMER)
}

pub fn run_as_timer() -> Result<()> {
    let mut words = env::args_os().skip(2);
    let mut command = Command::new(words.next().context("no program to time")?);
    let start = Instant::now();
    let status = command.args(words).stdout(Stdio::null()).status()?;
    let wall = start.elapsed().as_secs_f64();
    let converged = status.code() != Some(NO_CONVERGENCE);
    ensure!(status.success() || !converged, "{status}");
    let cpu = children_cpu()?;
    let unit = if cfg!(target_os = "macos") {
        1.0
    } else {
        1024.0
    };
    let peak_bytes = getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss() as f64 * unit;
    println!("{}", serde_json::json!([cpu, wall, peak_bytes, converged]));
    Ok(())
}
