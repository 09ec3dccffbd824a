//! A part of a sweep, which is written for `merge` alone.

use std::io::{self, Write};

use flowplan_engine::Verdict;
use flowplan_planning::{Outcome, Shard};

use crate::record::Sink;
use crate::report::{Document, Rows, lacks};
use crate::units::counted;

impl Document for &Shard {
    fn tables(&self) -> &'static [Rows] {
        &[]
    }

    fn rows(&self, _rows: Rows, _sink: Sink) -> io::Result<()> {
        Err(lacks("table"))
    }

    fn text(&self, out: &mut dyn Write, _limit: usize) -> io::Result<()> {
        self.write(out)
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write(out)
    }

    fn html(&self, _out: &mut dyn Write) -> io::Result<()> {
        Err(lacks("HTML page"))
    }

    fn findings(&self) -> Vec<String> {
        let missing = self
            .outcomes()
            .iter()
            .filter(|outcome| outcome.sla_violations > 0);
        vec![format!(
            "An SLA is missed in {}",
            counted(missing.count(), "scenario")
        )]
    }

    fn warnings(&self) -> Vec<String> {
        Vec::from_iter(super::unconverged(self.scenarios(), self.outcomes()))
    }

    fn converged(&self) -> bool {
        self.outcomes().iter().all(Outcome::all_converged)
    }

    fn verdict(&self) -> Verdict {
        Shard::verdict(self)
    }
}
