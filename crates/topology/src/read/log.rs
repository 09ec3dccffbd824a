//! The errors and warnings of one load.

use crate::{Diagnostic, Invalid, LoadError};

/// Past this many errors, more would be noise, and reading stops.
const MAX_ERRORS: usize = 100;
const MAX_WARNINGS: usize = 30;

/// A line of one of the files read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    /// 0 is the network file.
    pub(super) file: u32,
    /// 0 is the file as a whole.
    pub(super) line: u32,
}

impl From<u32> for Place {
    /// A line of the network file.
    fn from(line: u32) -> Self {
        Self { file: 0, line }
    }
}

#[derive(Default)]
pub(super) struct Log {
    files: Vec<String>,
    errors: Vec<(Place, Invalid)>,
    /// Counts repeats too, so that a caller can tell whether a step failed.
    failures: usize,
    warnings: Vec<(Place, Invalid)>,
    unlisted_warnings: usize,
    readings: Vec<(Place, Invalid)>,
}

impl Log {
    /// The place of a new file as a whole.
    pub(super) fn open(&mut self, file: String) -> Place {
        self.files.push(file);
        Place {
            file: self.files.len() as u32 - 1,
            line: 0,
        }
    }

    pub(super) fn error(&mut self, place: impl Into<Place>, cause: Invalid) {
        let entry = (place.into(), cause);
        self.failures += 1;
        // A fault in a default or an anchor is met again at every use.
        if !self.is_full() && !self.errors.contains(&entry) {
            self.errors.push(entry);
        }
    }

    /// The value, or nothing and an error in the log.
    #[inline]
    pub(super) fn take<T>(
        &mut self,
        place: impl Into<Place>,
        result: Result<T, Invalid>,
    ) -> Option<T> {
        result.map_err(|cause| self.error(place, cause)).ok()
    }

    /// The same warning is given once in a file, at its first line.
    pub(super) fn warn(&mut self, place: impl Into<Place>, cause: Invalid) {
        let place = place.into();
        if self
            .warnings
            .iter()
            .any(|(known, said)| known.file == place.file && *said == cause)
        {
            return;
        }
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push((place, cause));
        } else {
            self.unlisted_warnings += 1;
        }
    }

    /// Says how a table was read.
    pub(super) fn note(&mut self, place: Place, reading: String) {
        self.readings.push((place, Invalid::new(reading)));
    }

    pub(super) fn to_readings(&self) -> Vec<Diagnostic> {
        self.diagnostics(&self.readings)
    }

    pub(super) fn failures(&self) -> usize {
        self.failures
    }

    /// Whether there is no point in reading on.
    pub(super) fn is_full(&self) -> bool {
        self.errors.len() >= MAX_ERRORS || self.failures >= 100 * MAX_ERRORS
    }

    pub(super) fn append(&mut self, other: Self) {
        other
            .errors
            .into_iter()
            .for_each(|(place, cause)| self.error(place, cause));
        other
            .warnings
            .into_iter()
            .for_each(|(place, cause)| self.warn(place, cause));
        self.unlisted_warnings += other.unlisted_warnings;
    }

    /// `file:line`, for a message that points at a second place.
    pub(super) fn describe(&self, place: Place) -> String {
        format!("{}:{}", self.files[place.file as usize], place.line)
    }

    fn diagnostics(&self, entries: &[(Place, Invalid)]) -> Vec<Diagnostic> {
        let mut entries = entries.to_vec();
        entries.sort_by_key(|(place, _)| *place);
        let diagnostic = |(place, cause): (Place, Invalid)| Diagnostic {
            file: self.files[place.file as usize].clone(),
            line: (place.line > 0).then_some(place.line),
            cause,
        };
        entries.into_iter().map(diagnostic).collect()
    }

    pub(super) fn to_error(&self) -> LoadError {
        LoadError {
            errors: self.diagnostics(&self.errors),
            truncated: self.is_full(),
        }
    }

    pub(super) fn to_warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = self.diagnostics(&self.warnings);
        if self.unlisted_warnings > 0 {
            let rest = Invalid::new(format!(
                "{} more warnings are not listed",
                self.unlisted_warnings
            ));
            warnings.extend(self.diagnostics(&[(Place::default(), rest)]));
        }
        warnings
    }
}
