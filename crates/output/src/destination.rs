//! What a path that is given as an output really is.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    Stdout,
    /// A device, a pipe or an open descriptor, which cannot be replaced.
    Stream(PathBuf),
    /// A regular file, or none yet, by its canonical path: two paths to one file are equal.
    File(PathBuf),
}

impl Destination {
    pub(crate) fn of(path: Option<&Path>) -> io::Result<Self> {
        let Some(path) = path.filter(|&path| path != "-" && path != "/dev/stdout") else {
            return Ok(Self::Stdout);
        };
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            if path.starts_with("/dev/fd") || path.starts_with("/proc") {
                return Ok(Self::Stream(path));
            }
            match fs::symlink_metadata(&path) {
                Ok(found) if found.is_symlink() => path = folder_of(&path).join(path.read_link()?),
                Ok(found) if found.is_dir() => return Err(io::Error::other("it is a folder")),
                Ok(found) if !found.is_file() => return Ok(Self::Stream(path)),
                Ok(_) => return path.canonicalize().map(Self::File),
                Err(missing) => {
                    let is_folder = path.to_string_lossy().ends_with(std::path::is_separator);
                    let name = path.file_name().filter(|_| !is_folder).ok_or(missing)?;
                    return Ok(Self::File(folder_of(&path).canonicalize()?.join(name)));
                }
            }
        }
        Err(io::Error::other("its symbolic links form a loop"))
    }
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    let parent = path.parent().filter(|p| !p.as_os_str().is_empty());
    parent.unwrap_or(".".as_ref())
}
