//! What is wrong with an input, and where.

use std::error::Error;
use std::fmt;

use crate::text::quoted;
use crate::{printable, suggest};

/// Why a value is refused or doubted, and what might mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invalid(Box<Cause>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Cause {
    message: String,
    hint: Option<String>,
    /// The key at fault, by which the reader finds the line.
    key: Option<&'static str>,
}

impl Invalid {
    #[cold]
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Cause {
            message: message.into(),
            hint: None,
            key: None,
        }))
    }

    /// A word that is none of the `known` ones: suggests the nearest, or lists them if they are few.
    #[cold]
    pub(crate) fn unknown<'a>(
        what: &str,
        word: &str,
        known: impl Iterator<Item = &'a str> + Clone,
    ) -> Self {
        const MAX_LISTED: usize = 24;
        let invalid = Self::new(format!("unknown {what} {}", quoted(word)));
        let listed: Vec<_> = known.clone().take(MAX_LISTED + 1).collect();
        match suggest(word, known) {
            None if (1..=MAX_LISTED).contains(&listed.len()) => {
                invalid.hint(format!("expected one of: {}", listed.join(", ")))
            }
            nearest => invalid.did_you_mean(nearest),
        }
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    pub(crate) fn did_you_mean(self, word: Option<&str>) -> Self {
        match word {
            Some(word) => self.hint(format!("did you mean {}?", quoted(word))),
            None => self,
        }
    }

    /// Says what the message is about.
    pub(crate) fn about(mut self, subject: &str) -> Self {
        self.0.message = format!("{subject}: {}", self.0.message);
        self
    }

    pub(crate) fn at_key(mut self, key: &'static str) -> Self {
        self.0.key = Some(key);
        self
    }

    pub(crate) fn key(&self) -> Option<&'static str> {
        self.0.key
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.0.message))?;
        match &self.0.hint {
            Some(hint) => write!(f, "; {}", printable(hint)),
            None => Ok(()),
        }
    }
}

impl Error for Invalid {}

/// An error or a warning at a place in a file. It displays as `file:line: cause; suggestion`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The file, as it was named.
    pub file: String,
    /// Counted from 1; absent where the whole file is meant.
    pub line: Option<u32>,
    /// What is wrong.
    pub cause: Invalid,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.file))?;
        if let Some(line) = self.line {
            write!(f, ":{line}")?;
        }
        write!(f, ": {}", self.cause)
    }
}

/// The errors of a network file and its flow CSVs. It displays one to a line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LoadError {
    /// At least one, by file and line.
    pub errors: Vec<Diagnostic>,
    /// Whether there were so many that reading stopped.
    pub truncated: bool,
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.errors.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))?;
        if self.truncated {
            write!(f, "\nstopped after {} errors", lines.len())?;
        }
        Ok(())
    }
}

impl Error for LoadError {}
