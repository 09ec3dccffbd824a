//! Opening the network file and the flow CSVs that go with it.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use super::Reader;
use super::fields::{FileFields, FlowFields};
use super::log::{Log, Place};
use crate::encoding::decode_for;
use crate::{Bytes, Invalid, Node, check, limits, printable, read_bytes};

/// `named_at` is where to report a file that cannot be read.
pub(super) fn read_text(
    path: &Path,
    limit: u64,
    file: Place,
    named_at: Place,
    nodes: &[Node],
    log: &mut Log,
) -> Option<String> {
    let bytes = read_bytes(path, limit).map_err(|error| {
        let subject = if named_at == file {
            "the file".into()
        } else {
            format!("`{}`", path.display())
        };
        let cause = error.to_string();
        let cause = cause.split(" (os error").next().unwrap_or_default();
        Invalid::new(format!("cannot read {subject}: {cause}"))
    });
    let bytes = log.take(named_at, bytes)?;
    let decoded = log.take(file, decode_for(bytes, nodes))?;
    if let Some(encoding) = decoded.assumed {
        let warning = Invalid::new(format!("the file is not UTF-8, and was read as {encoding}"));
        log.warn(file, warning.hint("if names look wrong, save it as UTF-8"));
    }
    Some(decoded.text)
}

impl Reader {
    pub(super) fn read_flow_files(
        &mut self,
        files: Vec<(PathBuf, Option<Place>)>,
        defaults: &FlowFields,
        log: &mut Log,
    ) {
        self.is_over_limit |= log
            .take(
                0,
                check::room("flow files", files.len(), limits::FLOW_FILES),
            )
            .is_none();
        for (path, named_at) in files {
            if self.is_over_limit || log.is_full() {
                return;
            }
            let file = log.open(path.display().to_string());
            if let Ok(real_path) = path.canonicalize() {
                if self.flow_files.contains(&real_path) {
                    log.warn(
                        file,
                        Invalid::new("the file is named twice, so its flows count twice"),
                    );
                }
                self.flow_files.push(real_path);
            }
            if let Some(mut parts) = Parts::of_large(&path) {
                if let Some((text, _)) = parts.next().and_then(|part| log.take(file, part)) {
                    self.read_csv_in_parts(&text, Some(&mut parts), "", file, defaults, log);
                }
            } else if let Some(text) = read_text(
                &path,
                limits::FLOW_FILE_BYTES,
                file,
                named_at.unwrap_or(file),
                &self.builder.nodes,
                log,
            ) {
                self.read_csv(&text, "", file, defaults, log);
            }
        }
    }
}

/// A file that is too large to hold, as runs of whole lines with the number of each one's first.
pub(super) struct Parts {
    file: BufReader<File>,
    line: u32,
}

impl Parts {
    const BYTES: u64 = 8 << 20;

    fn of_large(path: &Path) -> Option<Self> {
        let length = path.metadata().ok()?.len();
        let is_large = length > limits::FLOW_FILE_BYTES && length <= limits::SERIES_FILE_BYTES;
        let file = is_large.then(|| File::open(path))?.ok()?;
        Some(Self {
            file: BufReader::new(file),
            line: 1,
        })
    }

    pub(super) fn too_large() -> Invalid {
        Invalid::new(format!(
            "the file is larger than the limit of {}, which only a series in UTF-8 may pass",
            Bytes(limits::FLOW_FILE_BYTES as f64)
        ))
    }
}

impl Iterator for Parts {
    type Item = Result<(String, u32), Invalid>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut bytes = Vec::new();
        let read = (self.file.by_ref().take(Self::BYTES).read_to_end(&mut bytes)).and_then(|_| {
            self.file
                .by_ref()
                .take(limits::ROW_BYTES)
                .read_until(b'\n', &mut bytes)
        });
        if let Err(error) = read {
            return Some(Err(Invalid::new(format!("cannot read the file: {error}"))));
        }
        let first = self.line;
        self.line = first.saturating_add(memchr::memchr_iter(b'\n', &bytes).count() as u32);
        let text = String::from_utf8(bytes)
            .ok()
            .filter(|text| !text.contains('\0'));
        match text {
            Some(text) if text.is_empty() => None,
            text => Some(text.map(|text| (text, first)).ok_or_else(Self::too_large)),
        }
    }
}

pub(super) fn name_of_file(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let name = printable(stem.trim());
    check::name(&name).map_or("network".into(), |()| name.into())
}

/// The `flow_files`, each with the place that names it.
pub(super) fn listed_files(
    file: &FileFields,
    path: &Path,
) -> impl Iterator<Item = (PathBuf, Option<Place>)> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let key = file.origin.node.and_then(|root| root.get("flow_files"));
    let place = key.map(|node| Place::from(node.line));
    let names = file.flow_files.iter().flat_map(|names| &names.0);
    // A file written on Windows names its folders with backslashes.
    names.map(move |name| (folder.join(name.replace('\\', "/")), place))
}
