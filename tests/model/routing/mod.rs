//! Where traffic goes.

mod editing;
mod independence;
mod listing;
mod worked;
