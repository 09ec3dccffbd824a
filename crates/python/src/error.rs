//! The library's errors as Python's.

use std::error::Error;

use flowplan::LoadError;
use pyo3::PyErr;
use pyo3::exceptions::PyOSError;

pyo3::import_exception!(flowplan._errors, InputError);

/// A message with its causes.
fn chain(error: &dyn Error) -> String {
    let causes = std::iter::successors(Some(error), |&error| error.source());
    Vec::from_iter(causes.map(ToString::to_string)).join(": ")
}

/// For a fault that is in no file.
pub(crate) fn invalid(message: impl ToString) -> PyErr {
    InputError::new_err(message.to_string())
}

pub(crate) fn in_load(error: LoadError) -> PyErr {
    let first = error.errors.first();
    let (file, line) = (
        first.map(|first| first.file.clone()),
        first.and_then(|first| first.line),
    );
    InputError::new_err((error.to_string(), file, line))
}

/// For a message that starts with one of these files, and perhaps a line.
pub(crate) fn in_files(error: impl ToString, files: &[String]) -> PyErr {
    let message = error.to_string();
    let place = files.iter().find_map(|file| {
        let rest = message.strip_prefix(file)?.strip_prefix(':')?;
        Some((file.clone(), rest.split(':').next()?.parse::<u32>().ok()))
    });
    let (file, line) = place.unzip();
    InputError::new_err((message, file, line.flatten()))
}

pub(crate) fn in_output(error: impl Error) -> PyErr {
    PyOSError::new_err(chain(&error))
}

/// The one of `all` that has this name.
pub(crate) fn choice<T: Copy>(
    what: &str,
    word: &str,
    all: &[T],
    name: fn(T) -> &'static str,
) -> Result<T, PyErr> {
    all.iter()
        .copied()
        .find(|&one| name(one) == word)
        .ok_or_else(|| {
            let names = Vec::from_iter(all.iter().map(|&one| name(one)));
            invalid(format!(
                "{what} must be one of {}, not `{word}`",
                names.join(", ")
            ))
        })
}
