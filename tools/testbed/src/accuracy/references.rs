//! The sets of measurements in `tests/reference`, and which of them a fit may see.

use anyhow::Result;

use super::Case;
use crate::in_repository;

/// Every stored case. docs/accuracy.md describes the sets.
#[expect(missing_docs, reason = "docs/accuracy.md describes them")]
pub struct References {
    pub main: Vec<Case>,
    pub varied: Vec<Case>,
    pub extra: Vec<Case>,
    /// The main set's TCP cases as ns-3 measured them, and as Linux did.
    pub twins: (Vec<Case>, Vec<Case>),
    pub linux: Vec<Case>,
    pub linux_held_out: Vec<Case>,
}

impl References {
    /// Reads them all.
    pub fn load() -> Result<Self> {
        let path = |name: &str| in_repository("tests/reference").join(name);
        let main = Case::all_in(&path(""))?;
        Ok(Self {
            twins: Case::on_linux(&main, &path("linux-tcp.json"))?,
            main,
            varied: Case::all_in(&path("varied"))?,
            extra: Case::all_in(&path("extra"))?,
            linux: Case::all_in(&path("linux"))?,
            linux_held_out: Case::all_in(&path("linux/held-out"))?,
        })
    }

    /// Those that are not held out, set by set with the weight of a case.
    pub fn for_fitting(self) -> Vec<(f64, Vec<Case>)> {
        let seen = |cases: Vec<Case>| cases.into_iter().filter(|it| !it.is_held_out()).collect();
        // Where both measured the same network, Linux has twice the say.
        vec![
            (2.0, seen(self.main)),
            (4.0, seen(self.twins.1)),
            (1.5, self.linux),
            (1.0, self.varied),
            (1.0, self.extra),
        ]
    }
}
