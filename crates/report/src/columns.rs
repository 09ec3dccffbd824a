//! A table as typed columns, which a data frame can take without an object for each row.

/// One table of a result, with the columns of its CSV.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// All of the same length.
    pub columns: Vec<Column>,
}

impl Table {
    /// The values of the column with this name.
    pub fn column(&self, name: &str) -> Option<&Values> {
        (self.columns.iter()).find_map(|column| (column.name == name).then_some(&column.values))
    }

    /// With the rows of a table of the same columns after its own.
    pub(crate) fn joined(mut self, other: Self) -> Self {
        for (ours, theirs) in self.columns.iter_mut().zip(other.columns) {
            match (&mut ours.values, theirs.values) {
                (Values::Numbers(ours), Values::Numbers(theirs)) => ours.extend(theirs),
                (Values::Counts(ours), Values::Counts(theirs)) => ours.extend(theirs),
                (Values::Flags(ours), Values::Flags(theirs)) => ours.extend(theirs),
                (Values::Texts(ours), Values::Texts(theirs)) => ours.append(&theirs),
                (Values::Lists(ours), Values::Lists(theirs)) => {
                    let before = ours.items.ends.len();
                    ours.ends.extend(theirs.ends.iter().map(|end| before + end));
                    ours.items.append(&theirs.items);
                }
                _ => debug_assert!(false, "column {} changed its type", ours.name),
            }
        }
        self
    }
}

/// One column of a [`Table`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column {
    /// Its field in JSON.
    pub name: &'static str,
    /// One for each row.
    pub values: Values,
}

/// The values of a column; `None` is JSON's `null`. Its type does not depend on its rows.
#[derive(Clone, Debug, PartialEq)]
pub enum Values {
    /// Finite numbers.
    Numbers(Vec<Option<f64>>),
    /// Whole numbers.
    Counts(Vec<Option<u64>>),
    /// True or false.
    Flags(Vec<Option<bool>>),
    /// Names and words.
    Texts(Texts),
    /// A list of names for each row.
    Lists(Lists),
}

impl Values {
    pub(crate) fn push_null(&mut self) {
        match self {
            Self::Numbers(values) => values.push(None),
            Self::Counts(values) => values.push(None),
            Self::Flags(values) => values.push(None),
            Self::Texts(texts) => texts.end(false),
            Self::Lists(lists) => lists.end(),
        }
    }
}

/// Many strings in one buffer.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Texts {
    pub(crate) text: String,
    ends: Vec<usize>,
    present: Vec<bool>,
}

impl Texts {
    /// Each string, or `None`.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<&str>> {
        (0..self.ends.len()).map(|row| self.present[row].then(|| self.get(row)))
    }

    fn get(&self, row: usize) -> &str {
        &self.text[start(&self.ends, row)..self.ends[row]]
    }

    /// Ends the string that has been appended to the buffer.
    pub(crate) fn end(&mut self, is_present: bool) {
        self.ends.push(self.text.len());
        self.present.push(is_present);
    }

    fn append(&mut self, other: &Self) {
        let before = self.text.len();
        self.text.push_str(&other.text);
        self.ends.extend(other.ends.iter().map(|end| before + end));
        self.present.extend(&other.present);
    }
}

/// Many lists of strings in one buffer.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lists {
    pub(crate) items: Texts,
    ends: Vec<usize>,
}

impl Lists {
    /// Each list.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = &str>> {
        (0..self.ends.len())
            .map(|row| (start(&self.ends, row)..self.ends[row]).map(|item| self.items.get(item)))
    }

    /// Ends the list whose items have been appended.
    pub(crate) fn end(&mut self) {
        self.ends.push(self.items.ends.len());
    }
}

fn start(ends: &[usize], row: usize) -> usize {
    row.checked_sub(1).map_or(0, |before| ends[before])
}
