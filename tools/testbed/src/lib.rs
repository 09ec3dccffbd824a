//! Evidence about flowplan that does not come from its engine.
//!
//! [`simulation`] measures a network packet by packet, on the routes of [`paths`], and gives a
//! [`measurement`]; [`accuracy`] scores the engine against stored ones. [`random`] draws the small
//! networks of the property tests, and [`generate`] writes the large ones of the benchmarks.

pub mod accuracy;
pub mod dice;
pub mod generate;
pub mod least_squares;
pub mod measurement;
pub mod paths;
pub mod random;
pub mod simulation;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// A path in the source tree that this was built from.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../..")
        .join(path)
}

/// Writes a file, and its folder if there is none.
pub fn write_file(path: &Path, text: &str) -> Result<()> {
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    let written = folder.and_then(|()| fs::write(path, text));
    written.with_context(|| format!("cannot write {}", path.display()))
}
