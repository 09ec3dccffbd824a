//! The checksum that ends a shard or a checkpoint: the XXH64 of every byte before its member.

use std::hash::Hasher;
use std::io::{self, Write};

use serde::Serialize;
use twox_hash::XxHash64;

/// What follows the content of a JSON object with this hash.
fn ending(hash: u64) -> String {
    format!(",\"checksum\":\"{hash:016x}\"}}")
}

/// Writes a JSON object, with its checksum as the last member.
pub(super) fn write(object: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    let mut content = serde_json::to_vec(object)?;
    content.pop(); // The closing brace.
    out.write_all(&content)?;
    writeln!(out, "{}", ending(of(&content)))
}

/// Whether a file ends with the checksum of the rest.
pub(super) fn holds(file: &[u8]) -> bool {
    let file = file.trim_ascii_end();
    let (content, end) = file.split_at(file.len().saturating_sub(ending(0).len()));
    end == ending(of(content)).as_bytes()
}

pub(super) fn of(bytes: &[u8]) -> u64 {
    let mut hasher = XxHash64::default();
    hasher.write(bytes);
    hasher.finish()
}
