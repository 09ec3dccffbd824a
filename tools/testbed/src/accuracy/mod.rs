//! Scores the engine against stored packet-level measurements.

mod cases;
mod metric;
mod references;
mod scores;
mod side_by_side;
mod table;

pub use cases::Case;
pub use metric::Metric;
pub use references::References;
pub use scores::{Miss, Score, Scores, fitting_residuals, misses, scores, voice_loss_factor};
pub use side_by_side::side_by_side;
pub use table::{ScoreTable, documented_table, family_table};
