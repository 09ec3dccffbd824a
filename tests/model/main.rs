//! The engine from end to end, through the library, against evidence from outside it.

mod accuracy;
mod continuity;
mod long_paths;
mod paper;
mod queues;
mod random;
mod routing;
mod scaling;
mod streams;
mod support;
mod theory;
mod two_way;
