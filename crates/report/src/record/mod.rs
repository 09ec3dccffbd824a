//! Rows for programs: one definition of the columns gives JSON, CSV and typed columns.
//!
//! ```
//! use flowplan_report::record;
//!
//! struct Upgrade { link: String, cost: Option<f64> }
//! record!(Upgrade, |row| { link: row.link.as_str(), cost: row.cost });
//!
//! let mut csv = Vec::new();
//! record::Sink::Csv(&mut csv).rows(1, |_| Upgrade { link: "north".into(), cost: Some(2.5) })?;
//! assert_eq!(csv, b"link,cost\nnorth,2.5\n");
//! # Ok::<(), std::io::Error>(())
//! ```

pub(crate) mod compact;
mod encoder;
mod field;
mod stream;

pub use encoder::Encoder;
pub use field::{Field, List, Object, Text};
pub(crate) use stream::parts;
pub use stream::{JsonDocument, Sink};

use crate::columns::Column;

/// A kind of row. Implement it with [`record!`](crate::record!); a pair of records is a record
/// with the columns of both.
pub trait Record {
    /// Appends its columns, empty.
    fn columns(columns: &mut Vec<Column>);

    /// Gives a value for each column.
    fn write(&self, cells: &mut impl Cells);
}

/// What takes the values of a row, column by column.
pub trait Cells {
    /// Takes the value of the next column.
    fn cell(&mut self, name: &'static str, value: impl Field);
}

impl Cells for std::slice::IterMut<'_, Column> {
    #[inline(always)]
    fn cell(&mut self, _name: &'static str, value: impl Field) {
        if let Some(column) = self.next() {
            value.append_to(&mut column.values);
        }
    }
}

/// An empty column for values of the type that `_like` could hold.
pub fn column<F: Field>(name: &'static str, _like: Option<F>) -> Column {
    Column {
        name,
        values: F::column(),
    }
}

/// The empty columns of a kind of row.
pub(crate) fn columns_of<R: Record>() -> Vec<Column> {
    let mut columns = Vec::new();
    R::columns(&mut columns);
    columns
}

impl<A: Record, B: Record> Record for (A, B) {
    fn columns(columns: &mut Vec<Column>) {
        A::columns(columns);
        B::columns(columns);
    }

    #[inline]
    fn write(&self, cells: &mut impl Cells) {
        self.0.write(cells);
        self.1.write(cells);
    }
}

/// Implements [`Record`] from a list of `column: value`, where each value is a [`Field`]. With
/// `for item in items`, there is one column for each item.
#[macro_export]
macro_rules! record {
    ($type:ty, |$row:ident| for $item:ident in $items:expr => $name:expr, $value:expr) => {
        impl $crate::record::Record for $type {
            fn columns(columns: &mut Vec<$crate::columns::Column>) {
                for $item in $items {
                    columns.push($crate::record::column($name, None::<&Self>.map(|$row| $value)));
                }
            }

            #[inline]
            fn write(&self, cells: &mut impl $crate::record::Cells) {
                let $row = self;
                for $item in $items {
                    cells.cell($name, $value);
                }
            }
        }
    };
    ($type:ty, |$row:ident| { $($column:ident: $value:expr),+ $(,)? }) => {
        impl $crate::record::Record for $type {
            fn columns(columns: &mut Vec<$crate::columns::Column>) {
                // No row is at hand, but the type of each value follows from that of a row.
                let no_row = None::<&Self>;
                $(columns.push($crate::record::column(stringify!($column), no_row.map(|$row| $value)));)+
            }

            #[inline]
            fn write(&self, cells: &mut impl $crate::record::Cells) {
                let $row = self;
                $(cells.cell(stringify!($column), $value);)+
            }
        }
    };
}

#[cfg(test)]
mod tests;
