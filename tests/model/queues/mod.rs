//! The parts of an interface against closed forms, vendors' worked examples and measurements.

mod links;
mod scheduling;
mod sizes;
mod wred;
