//! A sizing, in every format.

mod data;
mod text;

use std::io::{self, Write};

use flowplan_engine::Verdict;
use flowplan_planning::{Sizing, Upgrade};
use flowplan_topology::InterfaceId;

use crate::html;
use crate::record::Sink;
use crate::report::{Document, Rows};
use crate::sweep::Swept;

/// A sizing, to be written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Upgraded<'a>(pub &'a Sizing);

impl Upgraded<'_> {
    /// What a reader must know before trusting the figures, one sentence each.
    pub(crate) fn caveats(&self) -> Vec<String> {
        let unsure = "a smaller plan was rejected on figures that did not converge, so an upgrade \
                     may be more than is needed";
        let unsure = (!self.0.trials_converged).then(|| unsure.to_owned());
        let unmet = "upgrades cannot meet everything; the report says what is left and why";
        let unmet = (self.0.verdict() == Verdict::Missed).then(|| unmet.to_owned());
        let policer = (Swept(&self.0.sweep).overrun_cap()).map(|(_, overrun)| {
            format!("{overrun}; no SLA limits that loss, so nothing is bought for it")
        });
        (unmet
            .into_iter()
            .chain(policer)
            .chain(unsure)
            .chain(Swept(&self.0.sweep).caveats()))
        .collect()
    }

    /// The direction of an upgraded link that has the greater load.
    pub(crate) fn busier(&self, upgrade: &Upgrade) -> InterfaceId {
        let [forward, reverse] = upgrade.link.interfaces();
        let load = |interface| self.0.sweep.load(interface).value;
        if load(reverse) > load(forward) {
            reverse
        } else {
            forward
        }
    }
}

impl Document for Upgraded<'_> {
    fn tables(&self) -> &'static [Rows] {
        Rows::OF_SIZING
    }

    fn rows(&self, rows: Rows, sink: Sink) -> io::Result<()> {
        self.write_rows(rows, sink)
    }

    fn text(&self, out: &mut dyn Write, limit: usize) -> io::Result<()> {
        self.write_text(out, limit)
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_json(out)
    }

    fn html(&self, out: &mut dyn Write) -> io::Result<()> {
        html::write_sizing(out, self.0)
    }

    fn findings(&self) -> Vec<String> {
        self.answer()
    }

    fn warnings(&self) -> Vec<String> {
        self.caveats()
    }

    fn missed(&self) -> String {
        "the upgrades leave something unmet".to_owned()
    }

    fn converged(&self) -> bool {
        self.0.sweep.converged()
    }

    fn verdict(&self) -> Verdict {
        self.0.verdict()
    }
}
