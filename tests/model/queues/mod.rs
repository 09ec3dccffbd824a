//! The parts of an interface against closed forms, vendors' worked examples and measurements.

mod scheduling;
