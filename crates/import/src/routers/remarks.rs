//! The statements that an import approximates or does not understand.
//!
//! A remark is a fixed sentence and a place. It cannot quote its file, so it cannot leak a
//! password, a key or a community string.

use std::collections::{BTreeMap, BTreeSet};

use crate::summary::{Section, Summary};

/// A line of one of the sources.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub file: usize,
    pub line: usize,
}

#[derive(Debug, Default)]
pub(super) struct Remarks(BTreeMap<(Section, &'static str), BTreeSet<Place>>);

impl Remarks {
    pub fn add(&mut self, section: Section, what: &'static str, place: Place) {
        self.0.entry((section, what)).or_default().insert(place);
    }

    pub fn approximated(&mut self, what: &'static str, place: Place) {
        self.add(Section::Approximated, what, place);
    }

    pub fn left_out(&mut self, what: &'static str, place: Place) {
        self.add(Section::LeftOut, what, place);
    }

    pub fn not_understood(&mut self, what: &'static str, place: Place) {
        self.add(Section::NotUnderstood, what, place);
    }

    /// `files` are the sources' names.
    pub fn add_to(self, summary: &mut Summary, files: &[&str]) {
        for ((section, what), places) in self.0 {
            let places: Vec<_> = places.into_iter().collect();
            for in_file in places.chunk_by(|a, b| a.file == b.file) {
                let lines = in_file.iter().map(|place| place.line).collect();
                summary.cite(section, what, files[in_file[0].file], lines);
            }
        }
    }
}
