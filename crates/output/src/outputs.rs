//! The plan of all that a run writes.

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::Draft;
use crate::destination::Destination;
use crate::draft::{buffered, commit_all};

/// An output that cannot be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", path.display())]
#[non_exhaustive]
pub struct OutputError {
    /// The output as it was named, or `stdout`.
    pub path: PathBuf,
    /// Why not.
    pub cause: io::Error,
}

/// A place that [`Outputs::plan`] has set aside.
#[derive(Clone, Debug)]
pub struct Output {
    pub(crate) path: PathBuf,
    pub(crate) destination: Destination,
}

impl Output {
    fn error(&self, cause: io::Error) -> OutputError {
        let path = self.path.clone();
        OutputError { path, cause }
    }

    fn clash(&self, cause: impl Into<String>) -> OutputError {
        self.error(io::Error::new(ErrorKind::AlreadyExists, cause.into()))
    }
}

/// The inputs and outputs of one run.
///
/// [`protect`](Self::protect) the inputs and [`plan`](Self::plan) the outputs before the long
/// work, then [`write`](Self::write) each, then [`commit`](Self::commit). No file changes before
/// that last step.
#[derive(Debug, Default)]
pub struct Outputs {
    inputs: Vec<Destination>,
    planned: Vec<Output>,
    drafts: Vec<Draft>,
}

const IS_INPUT: &str = "it is an input of this command";

impl Outputs {
    /// Keeps every output away from these files, and fails if one that is planned is among them.
    pub fn protect(
        &mut self,
        inputs: impl IntoIterator<Item: AsRef<Path>>,
    ) -> Result<(), OutputError> {
        for input in inputs
            .into_iter()
            .filter_map(|input| input.as_ref().canonicalize().ok())
        {
            let input = Destination::File(input);
            if let Some(output) = self
                .planned
                .iter()
                .find(|output| output.destination == input)
            {
                return Err(output.clash(IS_INPUT));
            }
            self.inputs.push(input);
        }
        Ok(())
    }

    /// Sets a place aside: a file, or stdout for `None` or `-`. It fails now, and not after a long
    /// run, if the place cannot be written, or is an input or another output by any path.
    pub fn plan(&mut self, path: Option<&Path>) -> Result<Output, OutputError> {
        let name = path.unwrap_or("stdout".as_ref()).to_owned();
        let output = match Destination::of(path) {
            Ok(destination) => Output {
                path: name,
                destination,
            },
            Err(cause) => return Err(OutputError { path: name, cause }),
        };
        if self.inputs.contains(&output.destination) {
            return Err(output.clash(IS_INPUT));
        }
        let same = self
            .planned
            .iter()
            .find(|other| other.destination == output.destination);
        if let Some(other) = same.filter(|_| output.path != Path::new("/dev/null")) {
            let other = other.path.display();
            return Err(output.clash(format!(
                "{other} is another output of this command, and they need different places"
            )));
        }
        if let Destination::File(file) = &output.destination {
            Draft::new(file).map_err(|cause| output.error(cause))?;
        }
        self.planned.push(output.clone());
        Ok(output)
    }

    /// Writes what `content` produces: to a stream at once, and to a file when all are committed.
    /// A reader that closes its pipe early is no error.
    pub fn write(
        &mut self,
        output: &Output,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), OutputError> {
        let written = match &output.destination {
            Destination::Stdout => buffered(io::stdout().lock(), content),
            Destination::Stream(path) => (File::options().append(true).open(path))
                .and_then(|stream| buffered(stream, content)),
            Destination::File(path) => Draft::new(path).and_then(|draft| {
                draft.write(content)?;
                self.drafts.push(draft);
                Ok(())
            }),
        };
        match written {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            other => other.map_err(|cause| output.error(cause)),
        }
    }

    /// Puts every file that was written in its place. Each keeps the permissions of the one that it
    /// replaces.
    pub fn commit(self) -> Result<(), OutputError> {
        commit_all(self.drafts).map_err(|(path, cause)| OutputError { path, cause })
    }

    /// The four steps at once, for a run with one output and nothing to protect.
    pub fn write_one(
        path: Option<&Path>,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), OutputError> {
        let mut outputs = Self::default();
        let output = outputs.plan(path)?;
        outputs.write(&output, content)?;
        outputs.commit()
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_failed_write_leaves_every_old_file_and_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let paths = ["network.yaml", "report.csv"].map(|name| folder.path().join(name));
        paths
            .iter()
            .for_each(|path| fs::write(path, "old").unwrap());
        let mut outputs = Outputs::default();
        let [first, second] = paths
            .each_ref()
            .map(|path| outputs.plan(Some(path)).unwrap());
        outputs.write(&first, |out| out.write_all(b"new")).unwrap();
        let failed = outputs.write(&second, |out| {
            out.write_all(&[b'x'; 100_000])?;
            Err(io::Error::other("the disk is full"))
        });
        assert!(failed.is_err());
        drop(outputs);
        assert_eq!(
            paths.map(|path| fs::read_to_string(path).unwrap()),
            ["old"; 2]
        );
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }

    #[cfg(unix)]
    #[test]
    fn a_symbolic_link_and_the_permissions_survive() {
        use std::os::unix::fs::{PermissionsExt, symlink};

        let folder = tempfile::tempdir().unwrap();
        let [file, link] = ["file", "link"].map(|name| folder.path().join(name));
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("file", &link).unwrap();
        Outputs::write_one(Some(&link), |out| out.write_all(b"new")).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(&file).unwrap(), "new");
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }
}
