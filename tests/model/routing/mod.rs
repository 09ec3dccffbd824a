//! Where traffic goes.

mod editing;
mod frr;
mod independence;
mod listing;
mod steering;
mod tunnels;
mod worked;
