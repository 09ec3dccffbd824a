//! Where traffic goes.

mod editing;
mod independence;
mod listing;
mod steering;
mod tunnels;
mod worked;
