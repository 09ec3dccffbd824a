//! `flowplan._native`: the Rust API as plain functions and handles.
//!
//! What users call is in `python/flowplan`, which adds the defaults, the documentation and the
//! data frames. `python/flowplan/_native.pyi` must match this crate.

mod columns;
mod error;
mod estimate;
mod job;
mod network;
mod outcome;
mod studies;

/// As in the binary: a large solve takes and frees big buffers in every iteration.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::columns::Buffer;
    #[pymodule_export]
    use crate::estimate::estimate_traffic;
    #[pymodule_export]
    use crate::network::{Network, import_sources, load, parse, split_heading};
    #[pymodule_export]
    use crate::outcome::Outcome;
    #[pymodule_export]
    use crate::studies::{compare, optimize, routes, size, solve, sweep};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn examples() -> [(&'static str, &'static str); 5] {
        use flowplan::examples::{BACKBONE, BRANCH, CARRIER, TUNNELS, TUTORIAL};
        [
            ("backbone", BACKBONE),
            ("tutorial", TUTORIAL),
            ("tunnels", TUNNELS),
            ("carrier", CARRIER),
            ("branch", BRANCH),
        ]
    }

    #[pyfunction]
    fn run_command_line(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| flowplan::run_command_line(arguments))
    }
}
