//! Exit statuses.

/// How a command ended; the number is the process's exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// All went well.
    Done = 0,
    /// An SLA is missed or could not be checked, under `--check-sla`.
    SlaMissed = 1,
    /// Bad input or usage, or output that could not be written.
    BadInput = 2,
    /// The result is written, but did not converge.
    NotConverged = 3,
}

impl Status {
    /// The status of a result. Figures that did not converge prove nothing about an SLA, so that
    /// comes first.
    pub fn of_result(converged: bool, sla_check_failed: bool) -> Self {
        match (converged, sla_check_failed) {
            (false, _) => Self::NotConverged,
            (true, true) => Self::SlaMissed,
            (true, false) => Self::Done,
        }
    }
}
