//! The account of an import: what it read, assumed and left out.

use std::fmt;

use flowplan_topology::printable;

use crate::error::abridged;

/// How many examples follow a count.
const EXAMPLES: usize = 3;
const EXAMPLE_LENGTH: usize = 80;
/// How many unread attributes are named.
const NAMES: usize = 30;

/// What an import read, assumed and left out. `Display` gives it as indented lines, with
/// the first few places of each remark; its alternate form, `{:#}`, lists them all.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    notes: Vec<Note>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Section {
    Read,
    Assumed,
    Approximated,
    LeftOut,
    NotUnderstood,
    Check,
}

#[derive(Clone, Debug)]
struct Note {
    section: Section,
    text: String,
    /// How often it applied; 0 where that is not counted.
    count: usize,
    examples: Vec<String>,
    more: bool,
    /// Files, each with the lines in it that the note is about.
    places: Vec<(String, Vec<usize>)>,
}

impl Summary {
    /// Says something once.
    pub(crate) fn note(&mut self, section: Section, text: impl AsRef<str>) {
        self.find(section, text.as_ref());
    }

    /// Counts one more case of something, and keeps the first few as examples.
    pub(crate) fn count(&mut self, section: Section, text: &str, example: impl fmt::Display) {
        let note = self.find(section, text);
        note.count += 1;
        note.more = note.count > EXAMPLES;
        if !note.more {
            note.examples
                .push(abridged(&example.to_string(), EXAMPLE_LENGTH));
        }
    }

    /// Adds a name to a list of distinct ones.
    pub(crate) fn list(&mut self, section: Section, text: &str, name: &str) {
        let note = self.find(section, text);
        if note.more || note.examples.iter().any(|known| known == name) {
            return;
        }
        let name = abridged(name, EXAMPLE_LENGTH);
        if note.examples.contains(&name) {
            return;
        }
        note.more = note.examples.len() == NAMES;
        if !note.more {
            note.examples.push(name);
        }
    }

    /// Adds lines of a file, or without any the whole file, to the places of something.
    pub(crate) fn cite(&mut self, section: Section, text: &str, file: &str, lines: Vec<usize>) {
        self.find(section, text).places.push((file.into(), lines));
    }

    pub(crate) fn has(&self, section: Section) -> bool {
        self.notes.iter().any(|note| note.section == section)
    }

    pub(crate) fn append(&mut self, other: Summary) {
        for note in other.notes {
            if !self
                .notes
                .iter()
                .any(|own| own.to_string() == note.to_string())
            {
                self.notes.push(note);
            }
        }
    }

    fn find(&mut self, section: Section, text: &str) -> &mut Note {
        let index = (self.notes.iter().position(|note| note.text == text)).unwrap_or_else(|| {
            let text = text.to_owned();
            self.notes.push(Note {
                section,
                text,
                count: 0,
                examples: Vec::new(),
                more: false,
                places: Vec::new(),
            });
            self.notes.len() - 1
        });
        &mut self.notes[index]
    }
}

impl Note {
    /// One for each file, with at most so many lines.
    fn places(&self, most: usize) -> impl Iterator<Item = String> {
        self.places.iter().map(move |(file, lines)| {
            let shown: Vec<_> = lines.iter().take(most).map(usize::to_string).collect();
            match lines.len() {
                0 => file.clone(),
                count if count <= most => format!("{file}:{}", shown.join(",")),
                _ => format!("{file}:{},...", shown.join(",")),
            }
        })
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { text, count, .. } = self;
        let examples = self.examples.join(", ") + if self.more { ", ..." } else { "" };
        match (count, self.examples.len()) {
            _ if !self.places.is_empty() => {
                let count: usize = self
                    .places
                    .iter()
                    .map(|(_, lines)| lines.len().max(1))
                    .sum();
                let first = self.places(EXAMPLES).next().unwrap_or_default();
                let more = if self.places.len() > 1 {
                    " and other files"
                } else {
                    ""
                };
                write!(f, "{text}: {count} ({first}{more})")
            }
            (0, 0) => write!(f, "{text}"),
            (0, _) => write!(f, "{text}: {examples}"),
            _ => write!(f, "{text}: {count} ({examples})"),
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let titles = [
            (Section::Read, "Read"),
            (Section::Assumed, "Assumed"),
            (Section::Approximated, "Approximated"),
            (Section::LeftOut, "Left out"),
            (Section::NotUnderstood, "Not understood"),
            (Section::Check, "To check"),
        ];
        for (section, title) in titles {
            let mut notes = self
                .notes
                .iter()
                .filter(|note| note.section == section)
                .peekable();
            match (notes.peek(), section) {
                (Some(_), _) => writeln!(f, "{title}")?,
                (None, Section::Approximated | Section::NotUnderstood | Section::Check) => {}
                (None, _) => writeln!(f, "{title}\n  nothing")?,
            }
            for note in notes {
                if f.alternate() && !note.places.is_empty() {
                    writeln!(f, "  {}:", printable(&note.text))?;
                    for place in note.places(usize::MAX) {
                        writeln!(f, "    {}", printable(&place))?;
                    }
                } else {
                    writeln!(f, "  {}", printable(&note.to_string()))?;
                }
            }
        }
        Ok(())
    }
}

/// `1 node`, `2 nodes`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
