//! A file that takes its place only once it is whole.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::destination::folder_of;

/// The drafts that have a name in their folder. The lock is also held while drafts take their
/// places, so that a signal does not come between two of them.
static NAMED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn named() -> MutexGuard<'static, Vec<PathBuf>> {
    NAMED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes every unfinished output, and runs `exit` before any other can be started or finished.
/// A program calls it when a signal tells it to end.
pub fn abandon_drafts(exit: impl FnOnce()) {
    let mut named = named();
    for draft in named.drain(..) {
        let _already_gone = fs::remove_file(draft);
    }
    exit();
}

/// The next content of a file. Dropping it leaves the file as it was.
///
/// On Linux it has no name until it is committed, so not even `SIGKILL` leaves it behind. Elsewhere,
/// and on file systems such as NFS, it is a hidden file that [`abandon_drafts`] deletes.
#[derive(Debug)]
pub struct Draft {
    file: File,
    name: Option<PathBuf>,
    target: PathBuf,
}

impl Draft {
    /// An empty draft beside `target`, since a rename is atomic only within one file system. It has
    /// the permissions of the file that it will replace.
    pub fn new(target: &Path) -> io::Result<Self> {
        Self::from_file(target, unnamed::create(folder_of(target)))
    }

    fn from_file(target: &Path, unnamed: Option<File>) -> io::Result<Self> {
        // A rename would replace a file that its owner has made read-only; opening it does not.
        let replaced = match OpenOptions::new().write(true).open(target) {
            Ok(file) => Some(file.metadata()?),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let (file, name) = match unnamed {
            Some(file) => (file, None),
            None => {
                let mut named = named();
                let (file, name) = hidden_beside(target, |name| File::create_new(name))?;
                named.push(name.clone());
                (file, Some(name))
            }
        };
        let target = target.to_owned();
        let draft = Self { file, name, target };
        if let Some(replaced) = replaced {
            draft.file.set_permissions(replaced.permissions())?;
        }
        Ok(draft)
    }

    /// Appends what `content` produces.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        buffered(&self.file, content)
    }

    /// Puts it on the disk, and then in its place: the file survives a crash of the machine.
    pub fn commit_durably(self) -> io::Result<()> {
        self.file.sync_all()?;
        commit_all(vec![self]).map_err(|(_, error)| error)
    }
}

/// Puts each draft in its place, in order. An error comes with the file that it is about.
pub(crate) fn commit_all(mut drafts: Vec<Draft>) -> Result<(), (PathBuf, io::Error)> {
    let mut named = named();
    // All get a name first, so that a full folder stops the run before anything is replaced.
    for draft in drafts.iter_mut().filter(|draft| draft.name.is_none()) {
        let linked = hidden_beside(&draft.target, |name| unnamed::link(&draft.file, name));
        let ((), name) = linked.map_err(|error| (draft.target.clone(), error))?;
        draft.name = Some(name);
    }
    for draft in &mut drafts {
        if let Some(name) = &draft.name {
            fs::rename(name, &draft.target).map_err(|error| (draft.target.clone(), error))?;
            named.retain(|other| other != name);
        }
        draft.name = None;
    }
    Ok(())
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Some(name) = &self.name {
            let _already_gone = fs::remove_file(name);
            named().retain(|other| other != name);
        }
    }
}

/// Has `make` create something under a fresh hidden name in the target's folder.
fn hidden_beside<T>(
    target: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, PathBuf)> {
    let made = tempfile::Builder::new()
        .prefix(".flowplan-")
        .make_in(folder_of(target), make)?;
    made.keep().map_err(|failed| failed.error)
}

pub(crate) fn buffered(
    sink: impl Write,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut sink = BufWriter::with_capacity(32 * 1024, sink);
    content(&mut sink)?;
    sink.flush()
}

/// `O_TMPFILE`, as open(2) describes it.
#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    fn descriptor(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }

    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        descriptor(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(
            CWD,
            descriptor(file),
            CWD,
            name,
            AtFlags::SYMLINK_FOLLOW,
        )?)
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub(super) fn create(_folder: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_named_draft_takes_its_place_or_is_deleted() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("result.csv");
        let files = || fs::read_dir(folder.path()).unwrap().count();
        let draft = |text: &str| {
            let draft = Draft::from_file(&target, None).unwrap();
            draft.write(|out| out.write_all(text.as_bytes())).unwrap();
            draft
        };
        draft("first").commit_durably().unwrap();
        drop(draft("dropped"));
        assert_eq!(files(), 1);

        let _interrupted = draft("interrupted");
        assert_eq!(files(), 2);
        abandon_drafts(|| assert_eq!(files(), 1));
        assert_eq!(fs::read_to_string(&target).unwrap(), "first");
    }
}
