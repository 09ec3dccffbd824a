//! Decimal commas and thousands separators.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::{Row, Sheet};
use crate::Invalid;
use crate::text::quoted;

/// Spaces and apostrophes, which only ever separate thousands.
const GAPS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}'];

/// Reads the numbers of a sheet. `1,234` and `1.234` are settled by its other numbers.
#[derive(Debug)]
pub struct Numbers<'a> {
    body: Sheet<'a>,
    columns: Vec<usize>,
    /// Found only when a number is ambiguous, since it takes a pass over the sheet.
    evidence: OnceLock<Evidence>,
}

/// The decimal marks that the unambiguous numbers use.
#[derive(Clone, Copy, Debug, Default)]
struct Evidence {
    point: bool,
    comma: bool,
}

/// What a number's own spelling says of the decimal mark.
enum Spelling {
    Silent,
    Decimal(char),
    /// One mark, before three digits.
    Ambiguous(char),
}

impl<'a> Numbers<'a> {
    /// `body` is the rows below the header, and `columns` are those that hold numbers, rising.
    pub fn new(body: Sheet<'a>, columns: impl IntoIterator<Item = usize>) -> Self {
        Self {
            body,
            columns: columns.into_iter().collect(),
            evidence: OnceLock::new(),
        }
    }

    /// The cell with a decimal point and no thousands separators: `1.234,5 Mbps` gives `1234.5 Mbps`.
    /// A cell that is no number comes back as it is.
    #[inline]
    pub fn plain<'c>(&self, cell: &'c str) -> Result<Cow<'c, str>, Invalid> {
        match cell.bytes().find(|byte| !byte.is_ascii_digit()) {
            None | Some(b'A'..=b'z') => Ok(cell.into()),
            Some(_) => self.rewrite(cell),
        }
    }

    fn rewrite<'c>(&self, cell: &'c str) -> Result<Cow<'c, str>, Invalid> {
        if cell.contains(|c| ('０'..='９').contains(&c)) {
            let narrow: String = cell.chars().map(narrow).collect();
            return Ok(self.plain(&narrow)?.into_owned().into());
        }
        let (sign, number, unit) = split(cell);
        let decimal = match spelling(number, unit) {
            Spelling::Silent => '.',
            Spelling::Decimal(mark) => mark,
            Spelling::Ambiguous(mark) => self
                .settle(mark)
                .ok_or_else(|| self.ambiguous(cell, number, mark))?,
        };
        if decimal == '.'
            && number
                .bytes()
                .all(|byte| byte.is_ascii_digit() || byte == b'.')
        {
            return Ok(cell.into());
        }
        let (whole, fraction) = number.split_once(decimal).unwrap_or((number, ""));
        let groups: Vec<_> = whole.split(|c: char| !c.is_ascii_digit()).collect();
        let is_grouped = match groups.as_slice() {
            // Indian grouping has twos before the last three.
            [first, middle @ .., last] => {
                (1..=3).contains(&first.len())
                    && middle.iter().all(|group| matches!(group.len(), 2 | 3))
                    && last.len() == 3
            }
            _ => true,
        };
        if !is_grouped || !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Invalid::new(format!("{} is not a number", quoted(cell))));
        }
        let point = if fraction.is_empty() { "" } else { "." };
        Ok(format!("{sign}{}{point}{fraction}{unit}", groups.concat()).into())
    }

    /// The decimal mark of the sheet, for a number whose only mark is this one.
    fn settle(&self, mark: char) -> Option<char> {
        let Evidence { point, comma } = *self.evidence.get_or_init(|| self.gather());
        match (point, comma) {
            (true, false) => Some('.'),
            (false, true) => Some(','),
            // Semicolons are what a spreadsheet writes where the point separates thousands.
            (false, false) if mark == '.' && self.body.separator != b';' => Some('.'),
            _ => None,
        }
    }

    /// Whether a number such as `1.234` was read as a decimal with nothing in the sheet to confirm it.
    pub fn has_assumed_point(&self) -> bool {
        let is_unsettled = self
            .evidence
            .get()
            .is_some_and(|seen| !seen.point && !seen.comma);
        is_unsettled && !b",;".contains(&self.body.separator)
    }

    fn gather(&self) -> Evidence {
        let mut seen = Evidence::default();
        // Between commas, a number can hold a comma only inside quotes.
        if self.body.separator == b',' && !self.body.text.contains('"') {
            return seen;
        }
        let (mut rows, mut row) = (self.body.rows(), Row::default());
        while rows.read(&mut row) == Ok(true) {
            for &column in self
                .columns
                .iter()
                .take_while(|&&column| column < row.width)
            {
                let (_, number, unit) = split(row.cell(column));
                if let Spelling::Decimal(mark) = spelling(number, unit) {
                    seen.point |= mark == '.';
                    seen.comma |= mark == ',';
                }
            }
        }
        seen
    }

    #[cold]
    fn ambiguous(&self, cell: &str, number: &str, mark: char) -> Invalid {
        let why = match self.evidence.get() {
            Some(Evidence {
                point: true,
                comma: true,
            }) => "the file has both decimal points and decimal commas",
            _ => "no other number in the file shows which",
        };
        let name = if mark == ',' { "comma" } else { "point" };
        let message = format!(
            "{} is ambiguous: its {name} could mark decimals or thousands, and {why}",
            quoted(cell)
        );
        Invalid::new(message).hint(format!(
            "write `{}` or `{number}0`",
            number.replace(mark, "")
        ))
    }
}

/// The sign, the digits with their marks, and the rest.
fn split(cell: &str) -> (&str, &str, &str) {
    let (sign, rest) = cell.split_at(usize::from(cell.starts_with(['-', '+'])));
    let length =
        rest.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',' && !GAPS.contains(&c));
    let number = rest[..length.unwrap_or(rest.len())].trim_end_matches(GAPS);
    (sign, number, &rest[number.len()..])
}

fn spelling(number: &str, unit: &str) -> Spelling {
    let Some(last) = number.rfind(['.', ',']) else {
        return Spelling::Silent;
    };
    let (before, after) = (&number[..last], &number[last + 1..]);
    let (mark, other) = if number[last..].starts_with('.') {
        ('.', ',')
    } else {
        (',', '.')
    };
    let could_be_thousands = after.len() == 3
        && (1..=3).contains(&before.len())
        && before.bytes().all(|byte| byte.is_ascii_digit())
        && !before.starts_with('0')
        && !unit.starts_with(['e', 'E']);
    if before.contains(mark) {
        Spelling::Decimal(other)
    } else if could_be_thousands {
        Spelling::Ambiguous(mark)
    } else {
        Spelling::Decimal(mark)
    }
}

/// The ASCII character of a full-width form, as East Asian keyboards type it.
fn narrow(character: char) -> char {
    match character {
        '！'..='～' => char::from((character as u32 - '！' as u32) as u8 + b'!'),
        _ => character,
    }
}
