//! The page of an optimisation: its changes, and the worst case after and before them.

use std::io::{self, Write};

use super::{Answer, MAX_ROWS, Page, Tone};
use crate::optimize::{ChangeRow, Tuned};
use crate::record::compact::{Members, Rows};
use crate::report::Document;

pub(crate) fn write_optimization(out: &mut dyn Write, tuned: Tuned) -> io::Result<()> {
    let result = tuned.0;
    let mut page = Page::for_views(2);
    page.add_worst_case("after", &result.after.sweep)?;
    page.add_worst_case("before", &result.before.sweep)?;
    let study = Members::new()
        .with("kind", "optimize")
        .with("lower_bound", result.lower_bound)
        .with("change_count", result.edits.len())
        .with(
            "changes",
            Rows::of(result.edits.iter().take(MAX_ROWS).map(ChangeRow)),
        );
    let tone = Tone::of(false, tuned.verdict(), tuned.converged());
    let answer = Answer::new(
        result.network().name(),
        &tuned.description(),
        tone,
        &tuned.findings(),
        &tuned.warnings(),
    );
    page.write(out, &answer, study)
}
