"""Data frames on their way in. They become CSV, so that one reader gives headings their meaning."""

from __future__ import annotations

import json
import math
import os
import sys
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from . import _native
from ._errors import InputError, Places

if TYPE_CHECKING:
    import pandas
    import pyarrow


class ArrowStream(Protocol):
    """A table of pyarrow, Polars, pandas, DuckDB or flowplan."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


Path: TypeAlias = "str | os.PathLike[str]"
Tabular: TypeAlias = (
    "ArrowStream | pandas.DataFrame | Iterable[Mapping[str, Any]] | Mapping[str, Iterable[Any]]"
)


def plain(value: Any) -> Any:
    """For `json.dumps`: what stands for a value that JSON lacks."""
    if hasattr(value, "total_seconds"):
        return f"{value.total_seconds()}s"
    if hasattr(value, "tolist"):
        return value.tolist()
    return sorted(value, key=str) if isinstance(value, set | frozenset) else str(value)


def is_missing(value: object) -> bool:
    """Whether it is None or NaN."""
    return value is None or isinstance(value, float) and math.isnan(value)


def _column(values: Any) -> pyarrow.Array:
    """Values of mixed types, such as `10G` and 5e6, become text."""
    import pyarrow

    try:
        return pyarrow.array(values, from_pandas=True)
    except (pyarrow.ArrowInvalid, pyarrow.ArrowTypeError, OverflowError):
        return pyarrow.array([_cell(value) for value in values], pyarrow.string())


def _is_mix(value: Iterable[object]) -> bool:
    """Whether it is a mix of packet sizes, as a network file lists one."""
    keys = [set(item) if isinstance(item, dict) else None for item in value]
    return bool(keys) and all(each in ({"size"}, {"size", "share"}) for each in keys)


def _cell(value: object) -> str | None:
    if isinstance(value, list | tuple) and _is_mix(value):
        shares = (1 if is_missing(item.get("share")) else item["share"] for item in value)
        pairs = zip(value, shares, strict=True)
        return " ".join(f"{item['size']}:{share}".replace(" ", "") for item, share in pairs)
    if isinstance(value, list | tuple | dict):
        return json.dumps(value, default=plain, ensure_ascii=False)
    return None if is_missing(value) or str(value) == "<NA>" else str(value)


def _corner(rows: object, columns: object) -> str:
    """The corner of a matrix whose columns have a name, as those of a pivot table do."""
    if rows is None or _native.split_heading(str(rows), ["from", "to"]) is None:
        end = _native.split_heading(str(columns), ["from", "to"])
        if end is not None:
            ends = "to \\ from" if end[0] == "from" else "from \\ to"
            return ends if rows is None else f"{ends} ({rows})"
    return f"{rows or ''} \\ {columns}".strip()


def _of_pandas(frame: pandas.DataFrame) -> pyarrow.Table:
    import pyarrow

    names = [str(name) for name in frame.columns]
    columns = [_column(frame.iloc[:, place]) for place in range(len(names))]
    # An index is kept if it says something: the rows of a matrix, times, or what was grouped by.
    is_matrix = not set(frame.index[: len(names)]).isdisjoint(frame.columns)
    for level, name in reversed(list(enumerate(frame.index.names))):
        values = frame.index.get_level_values(level)
        if name is not None or is_matrix or values.dtype.kind not in "iu":
            if frame.index.nlevels == 1 and frame.columns.name is not None:
                name = _corner(name, frame.columns.name)
            names.insert(0, str(name or ("time" if values.dtype.kind == "M" else "")))
            columns.insert(0, _column(values))
    return pyarrow.table(columns, names=names)


def to_arrow(table: Any) -> pyarrow.Table:
    """Any `Tabular` as a pyarrow table."""
    import pyarrow

    if (pandas := sys.modules.get("pandas")) and isinstance(table, pandas.DataFrame):
        return _of_pandas(table)
    if hasattr(table, "__arrow_c_stream__"):
        return pyarrow.table(table)
    if isinstance(table, Mapping):
        return pyarrow.table({str(name): _column(list(values)) for name, values in table.items()})
    listed = to_rows(table)
    keys = dict.fromkeys(key for row in listed for key in row)
    return to_arrow({key: [row.get(key) for row in listed] for key in keys})


def to_rows(table: Any) -> list[dict[str, Any]]:
    """Any `Tabular` as a dict for each row, without its missing values."""
    if (
        hasattr(table, "columns")
        or hasattr(table, "__arrow_c_stream__")
        or isinstance(table, Mapping)
    ):
        table = to_arrow(table).to_pylist()
    rows = list(table) if isinstance(table, Iterable) else [table]
    if not all(isinstance(row, Mapping) for row in rows):
        raise TypeError(f"expected a data frame or a list of dicts, not {type(table).__name__}")
    return [{key: value for key, value in row.items() if not is_missing(value)} for row in rows]


def _flat(column: pyarrow.ChunkedArray) -> pyarrow.ChunkedArray:
    """The column in a type that CSV can hold."""
    import pyarrow
    import pyarrow.compute
    from pyarrow import types

    if types.is_dictionary(column.type):
        values = _flat_type(column.type.value_type)
        return _flat(column.cast(pyarrow.dictionary(column.type.index_type, values)).cast(values))
    if types.is_nested(column.type):
        cells = (_cell(value or None) for value in column.to_pylist())
        return pyarrow.array(cells, pyarrow.string())
    if types.is_duration(column.type):
        digits = column.cast(pyarrow.int64()).cast(pyarrow.string())
        return pyarrow.compute.binary_join_element_wise(digits, column.type.unit, "")
    if types.is_floating(column.type):
        return pyarrow.compute.if_else(pyarrow.compute.is_nan(column), None, column)
    return column.cast(_flat_type(column.type))


def _flat_type(type_: pyarrow.DataType) -> pyarrow.DataType:
    import pyarrow

    return pyarrow.large_string() if type_ == pyarrow.string_view() else type_


def to_csv(table: Tabular, name: str) -> str:
    """The table as the text of a CSV. `name` is what a message calls it."""
    import pyarrow
    import pyarrow.csv

    arrow = to_arrow(table).flatten()
    if not arrow.column_names:
        return "from,to\n"
    arrow = pyarrow.table([_flat(column) for column in arrow.columns], names=arrow.column_names)
    # Quotes make the reader look for decimal commas, so they are used only where a cell needs them.
    for quoting in ("none", "needed"):
        out = pyarrow.BufferOutputStream()
        try:
            pyarrow.csv.write_csv(arrow, out, pyarrow.csv.WriteOptions(quoting_style=quoting))
        except pyarrow.ArrowException as error:
            cause = error
        else:
            return "sep=,\n" + str(out.getvalue(), "utf-8")
    raise InputError(f"{name}: {cause}")


def to_input(source: Path | Tabular, name: str, places: Places) -> tuple[str, str | None]:
    """A file's path, or a table's label and text, as the native module takes them."""
    if isinstance(source, str | os.PathLike):
        return os.fspath(source), None
    places.add_table(f"<{name}>", name)
    return f"<{name}>", to_csv(source, name)
