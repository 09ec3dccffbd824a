//! The values that a column can hold.

use std::fmt::{Display, Write};

use super::encoder::Syntax;
use super::{Encoder, Record};
use crate::columns::{Lists, Texts, Values};

/// A value of a column: a number, a flag, a string, a [`List`], an [`Object`], or an `Option` of
/// one. `None` and numbers that are not finite are `null` in JSON, and an empty cell in CSV.
pub trait Field: Sized {
    /// Appends it.
    fn encode(self, encoder: &mut Encoder);

    /// Appends it as plain text, with no quote or escape.
    fn write_raw(self, text: &mut String) {
        let mut encoder = Encoder::new(Syntax::Json);
        self.encode(&mut encoder);
        text.push_str(&encoder.text);
    }

    /// An empty column for values of its type.
    fn column() -> Values {
        Values::Texts(Texts::default())
    }

    /// Appends it to such a column.
    #[inline]
    fn append_to(self, values: &mut Values) {
        if let Values::Texts(texts) = values {
            self.write_raw(&mut texts.text);
            texts.end(true);
        }
    }
}

/// A string that is formatted in place, without allocating.
#[derive(Clone, Copy, Debug)]
pub struct Text<T>(pub T);

/// Several values: an array in JSON, and one cell joined by `;` in CSV, where an item that holds
/// a `;` is in double quotes.
#[derive(Clone, Copy, Debug)]
pub struct List<I>(pub I);

/// A record inside a JSON row or document. It has no place in CSV.
#[derive(Clone, Copy, Debug)]
pub struct Object<R>(pub R);

/// The two functions that put a plain value in its kind of column.
macro_rules! held_in {
    ($kind:ident, |$value:ident| $cell:expr) => {
        fn column() -> Values {
            Values::$kind(Vec::new())
        }

        #[inline]
        fn append_to(self, values: &mut Values) {
            if let (Values::$kind(values), $value) = (values, self) {
                values.push($cell);
            }
        }
    };
}

impl Field for f64 {
    #[inline]
    fn encode(self, encoder: &mut Encoder) {
        if encoder.syntax == Syntax::Compact {
            super::compact::number(self, &mut encoder.text);
        } else if self == 0.0 {
            encoder.text.push_str("0.0");
        } else if self.is_finite() {
            (encoder.text).push_str(zmij::Buffer::new().format_finite(self));
        } else {
            encoder.json_only("null");
        }
    }

    held_in!(Numbers, |number| number.is_finite().then_some(number));
}

impl Field for usize {
    fn encode(self, encoder: &mut Encoder) {
        encoder.text.push_str(itoa::Buffer::new().format(self));
    }

    held_in!(Counts, |count| Some(count as u64));
}

impl Field for bool {
    #[inline]
    fn encode(self, encoder: &mut Encoder) {
        if self {
            encoder.text.push_str("true");
        } else {
            encoder.text.push_str("false");
        }
    }

    held_in!(Flags, |flag| Some(flag));
}

impl Field for &str {
    #[inline]
    fn encode(self, encoder: &mut Encoder) {
        encoder.string(|text| self.write_raw(text));
    }

    #[inline]
    fn write_raw(self, text: &mut String) {
        text.push_str(self);
    }
}

impl<T: Display> Field for Text<T> {
    #[inline]
    fn encode(self, encoder: &mut Encoder) {
        encoder.string(|text| self.write_raw(text));
    }

    #[inline]
    fn write_raw(self, text: &mut String) {
        let _infallible = write!(text, "{}", self.0);
    }
}

impl<T: Field> Field for Option<T> {
    #[inline]
    fn encode(self, encoder: &mut Encoder) {
        match self {
            Some(value) => value.encode(encoder),
            None => encoder.json_only("null"),
        }
    }

    fn column() -> Values {
        T::column()
    }

    #[inline]
    fn append_to(self, values: &mut Values) {
        match self {
            Some(value) => value.append_to(values),
            None => values.push_null(),
        }
    }
}

impl<I: IntoIterator<Item: Field>> Field for List<I> {
    #[inline]
    fn encode(self, encoder: &mut Encoder) {
        let items = self.0.into_iter().enumerate();
        if encoder.syntax == Syntax::Csv {
            return encoder.string(|text| {
                for (position, item) in items {
                    text.extend((position > 0).then_some(';'));
                    let start = text.len();
                    item.write_raw(text);
                    if text[start..].contains(';') || text[start..].starts_with('"') {
                        let item = text.split_off(start).replace('"', "\"\"");
                        text.extend(["\"", &item, "\""]);
                    }
                }
            });
        }
        encoder.text.push('[');
        for (position, item) in items {
            encoder.text.extend((position > 0).then_some(','));
            item.encode(encoder);
        }
        encoder.text.push(']');
    }

    fn column() -> Values {
        Values::Lists(Lists::default())
    }

    #[inline]
    fn append_to(self, values: &mut Values) {
        if let Values::Lists(lists) = values {
            for item in self.0 {
                item.write_raw(&mut lists.items.text);
                lists.items.end(true);
            }
            lists.end();
        }
    }
}

impl<R: Record> Field for Object<R> {
    fn encode(self, encoder: &mut Encoder) {
        debug_assert_ne!(encoder.syntax, Syntax::Csv, "CSV cannot nest");
        encoder.record(&self.0);
    }
}
