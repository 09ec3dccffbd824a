//! Columns in the memory layout of the Arrow columnar format, which pyarrow wraps without a copy.

use std::sync::{Arc, OnceLock};

use flowplan::network::BitRate;
use flowplan::report::{Table, Values};
use flowplan_topology::sheet::{Row, Sheet};
use pyo3::prelude::*;

use crate::error::invalid;

/// An Arrow array, by the name of its type.
#[derive(Clone)]
pub(crate) struct Array {
    kind: &'static str,
    length: usize,
    /// The validity bitmap first.
    buffers: Vec<Arc<Vec<u8>>>,
    /// The items of a list.
    child: Option<Box<Self>>,
}

pub(crate) type Columns = Vec<(String, Array)>;

#[derive(Default)]
struct Bitmap {
    bytes: Vec<u8>,
    length: usize,
}

impl Bitmap {
    #[inline]
    fn push(&mut self, bit: bool) {
        match (self.length % 8, self.bytes.last_mut()) {
            (place @ 1.., Some(last)) => *last |= u8::from(bit) << place,
            _ => self.bytes.push(bit.into()),
        }
        self.length += 1;
    }
}

impl Array {
    fn new(kind: &'static str, valid: Bitmap, data: impl IntoIterator<Item = Vec<u8>>) -> Self {
        let buffers = [valid.bytes]
            .into_iter()
            .chain(data)
            .map(Arc::new)
            .collect();
        Self {
            kind,
            length: valid.length,
            buffers,
            child: None,
        }
    }

    /// Gives up each buffer that is the same as the other's, for that one.
    fn share_with(&mut self, other: &Self) {
        for (own, theirs) in self.buffers.iter_mut().zip(&other.buffers) {
            if own == theirs {
                *own = Arc::clone(theirs);
            }
        }
    }

    fn of_words(kind: &'static str, values: impl Iterator<Item = Option<[u8; 8]>>) -> Self {
        let (mut valid, mut data) = (
            Bitmap::default(),
            Vec::with_capacity(8 * values.size_hint().0),
        );
        for value in values {
            valid.push(value.is_some());
            data.extend(value.unwrap_or_default());
        }
        Self::new(kind, valid, [data])
    }

    pub(crate) fn of_numbers(values: impl Iterator<Item = Option<f64>>) -> Self {
        Self::of_words("float64", values.map(|value| value.map(f64::to_ne_bytes)))
    }

    /// Signed, since differences of unsigned columns wrap around in pandas.
    pub(crate) fn of_counts(values: impl Iterator<Item = Option<u64>>) -> Self {
        let signed = |count| i64::try_from(count).unwrap_or(i64::MAX).to_ne_bytes();
        Self::of_words("int64", values.map(|value| value.map(signed)))
    }

    fn of_flags(values: &[Option<bool>]) -> Self {
        let (mut valid, mut data) = (Bitmap::default(), Bitmap::default());
        for value in values {
            valid.push(value.is_some());
            data.push(*value == Some(true));
        }
        Self::new("bool", valid, [data.bytes])
    }

    pub(crate) fn of_texts<'a>(values: impl Iterator<Item = Option<&'a str>>) -> Self {
        let (mut valid, mut offsets, mut text) = (Bitmap::default(), vec![0; 8], Vec::new());
        offsets.reserve(8 * values.size_hint().0);
        for value in values {
            valid.push(value.is_some());
            text.extend(value.unwrap_or_default().as_bytes());
            offsets.extend((text.len() as i64).to_ne_bytes());
        }
        Self::new("large_string", valid, [offsets, text])
    }

    pub(crate) fn of_lists<'a>(lists: impl Iterator<Item: Iterator<Item = &'a str>>) -> Self {
        let (mut valid, mut offsets, mut items) = (Bitmap::default(), vec![0; 8], Vec::new());
        for list in lists {
            valid.push(true);
            items.extend(list.map(Some));
            offsets.extend((items.len() as i64).to_ne_bytes());
        }
        let child = Some(Box::new(Self::of_texts(items.into_iter())));
        Self {
            child,
            ..Self::new("list", valid, [offsets])
        }
    }
}

/// Converts the parts of one table. Many columns are empty or constant, and touching fresh memory
/// costs more than filling it, so the parts share what they have in common with the first.
pub(crate) fn of_parts() -> impl Fn(Table) -> Columns + Sync {
    let first = OnceLock::new();
    move |part| {
        let mut columns = of_table(part);
        let known: &Columns = first.get_or_init(|| columns.clone());
        for (own, theirs) in columns.iter_mut().zip(known) {
            own.1.share_with(&theirs.1);
        }
        columns
    }
}

fn of_table(table: Table) -> Columns {
    let array = |values: Values| match values {
        Values::Numbers(values) => Array::of_numbers(values.into_iter()),
        Values::Counts(values) => Array::of_counts(values.into_iter()),
        Values::Flags(values) => Array::of_flags(&values),
        Values::Texts(texts) => Array::of_texts(texts.iter()),
        Values::Lists(lists) => Array::of_lists(lists.iter()),
    };
    let columns = table.columns.into_iter();
    columns
        .map(|column| (column.name.into(), array(column.values)))
        .collect()
}

/// The columns of a CSV that flowplan wrote. Rates are in bit/s, and other quantities stay text.
pub(crate) fn of_csv(text: &str) -> PyResult<Columns> {
    let rows = Sheet::new(text).rows().collect::<Result<Vec<Row>, _>>();
    let rows = rows.map_err(|(_, cause)| invalid(cause))?;
    let Some((header, rows)) = rows.split_first() else {
        return Ok(Vec::new());
    };
    let column = |(index, name): (usize, &str)| {
        let cells = rows
            .iter()
            .map(|row| Some(row.cell(index)).filter(|cell| !cell.is_empty()));
        let array = match name {
            "rate" | "peak_rate" => {
                Array::of_numbers(cells.map(|cell| Some(cell?.parse::<BitRate>().ok()?.0)))
            }
            "count" | "samples" => {
                Array::of_counts(cells.map(|cell| cell.unwrap_or("1").parse().ok()))
            }
            _ if name.ends_with("_bps") || ["erlangs", "relative_error"].contains(&name) => {
                Array::of_numbers(cells.map(|cell| cell?.parse().ok()))
            }
            _ => Array::of_texts(cells),
        };
        (name.into(), array)
    };
    Ok(header.cells().enumerate().map(column).collect())
}

/// Memory that never changes or moves, so that pyarrow can read it for as long as it holds this.
#[pyclass(frozen, module = "flowplan._native")]
pub(crate) struct Buffer(Arc<Vec<u8>>);

#[pymethods]
impl Buffer {
    fn address(&self) -> usize {
        self.0.as_ptr().expose_provenance()
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }
}

impl<'py> IntoPyObject<'py> for Array {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let buffers = Vec::from_iter(self.buffers.into_iter().map(Buffer));
        let child = self
            .child
            .map(|child| child.into_pyobject(py))
            .transpose()?;
        Ok((self.kind, self.length, buffers, child)
            .into_pyobject(py)?
            .into_any())
    }
}
