"""Tables of results, held in Arrow's memory layout."""

from __future__ import annotations

import html
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas
    import polars
    import pyarrow

    from ._native import _Array, _Columns

SHOWN_ROWS = 10


def _array(array: _Array) -> pyarrow.Array:
    import pyarrow

    kind, length, buffers, items = array
    children = None if items is None else [_array(items)]
    type_ = pyarrow.large_list(children[0].type) if children else pyarrow.type_for_alias(kind)
    wrapped = [
        pyarrow.foreign_buffer(it.address(), len(it), it) if len(it) else pyarrow.py_buffer(b"")
        for it in buffers
    ]
    return pyarrow.Array.from_buffers(type_, length, wrapped, children=children)


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.4g}"
    return "" if value is None else str(value)


class Table:
    """Columns with the names of the JSON's fields; a figure that does not exist is null.

    It passes to pandas, Polars, DuckDB or any other reader of Arrow without a Python object for
    each row. `table["loss"]` is a column as a list, and iterating gives each row as a dict.
    """

    __module__ = "flowplan"

    def __init__(self, arrow: pyarrow.Table) -> None:
        self._arrow = arrow

    @classmethod
    def _of(cls, *parts: _Columns) -> Table:
        import pyarrow

        tables = (pyarrow.table({name: _array(array) for name, array in part}) for part in parts)
        return cls(pyarrow.concat_tables(tables))

    @property
    def columns(self) -> list[str]:
        """The names of its columns."""
        return list(self._arrow.column_names)

    def to_arrow(self) -> pyarrow.Table:
        """The same memory as a pyarrow table."""
        return self._arrow

    def to_pandas(self) -> pandas.DataFrame:
        """A pandas data frame. A missing number is NaN, flags are nullable, and lists are Arrow's."""
        import pandas
        import pyarrow

        def dtype(type_: pyarrow.DataType) -> object:
            # NumPy would hold an array for each row of a column of lists.
            if pyarrow.types.is_large_list(type_):
                return pandas.ArrowDtype(type_)
            return pandas.BooleanDtype() if pyarrow.types.is_boolean(type_) else None

        frame: pandas.DataFrame = self._arrow.to_pandas(types_mapper=dtype)
        return frame

    def to_polars(self) -> polars.DataFrame:
        """A Polars data frame."""
        import polars

        return polars.DataFrame(self._arrow)

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._arrow.__arrow_c_stream__(requested_schema)

    def __len__(self) -> int:
        return len(self._arrow)

    def __getitem__(self, column: str) -> list[Any]:
        if column not in self.columns:
            raise KeyError(f"no column {column!r}; there are {', '.join(self.columns)}")
        return list(self._arrow[column].to_pylist())

    def __iter__(self) -> Iterator[dict[str, Any]]:
        for batch in self._arrow.to_batches(max_chunksize=4096):
            yield from batch.to_pylist()

    def _top(self) -> list[list[str]]:
        rows = self._arrow.slice(0, SHOWN_ROWS).to_pylist()
        return [self.columns, *([_text(value) for value in row.values()] for row in rows)]

    def _size(self) -> str:
        return f"{len(self):,} rows × {len(self.columns)} columns"

    def __repr__(self) -> str:
        rows = self._top()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join([*lines, f"[{self._size()}]"])

    def _repr_html_(self) -> str:
        def line(cells: list[str], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(c)}</{tag}>" for c in cells) + "</tr>"

        header, *rows = self._top()
        body = "".join(line(row, "td") for row in rows)
        head = f"<thead>{line(header, 'th')}</thead>"
        return f"<table>{head}<tbody>{body}</tbody></table><p>{self._size()}</p>"
