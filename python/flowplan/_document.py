"""Network files that are made from Python objects."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from numbers import Number
from typing import Any

from . import _native
from ._errors import Places
from ._frames import plain

ORIGIN = "<network>"
LINK_KEYS = [
    "name",
    "from",
    "to",
    "capacity",
    "delay",
    "length",
    "buffer",
    "metric",
    "qos",
    "srlgs",
    "overhead",
    "loss",
]
NODE_KEYS = ["name", "lat", "lon"]
REVERSE = "reverse_"


def to_text(document: Mapping[str, Any], places: Places) -> str:
    """JSON with each item of a section on its own line, so that a line tells which is at fault."""
    lines: list[tuple[str, str]] = []

    def dump(value: object) -> str:
        return json.dumps(value, default=plain, ensure_ascii=False)

    for key, section in document.items():
        comma = "," if lines else "{"
        if isinstance(section, list | tuple):
            items = [(f"{key}[{place}]", dump(item)) for place, item in enumerate(section)]
            opening, closing = "[", "]"
        elif isinstance(section, Mapping):
            items = [(f"{key}[{k!r}]", f"{dump(str(k))}: {dump(v)}") for k, v in section.items()]
            opening, closing = "{", "}"
        else:
            items, opening, closing = [], dump(section), ""
        lines.append((key, f"{comma}{dump(key)}: {opening}"))
        lines += [(label, f" {',' if at else ''}{text}") for at, (label, text) in enumerate(items)]
        lines.append((key, f" {closing}"))
    labels = ["network", *(label for label, _ in lines), "network"]
    places.add(ORIGIN, lambda line: labels[min(line, len(labels) - 1)])
    return "\n".join(text for _, text in lines) + ("\n}" if lines else "{}")


def is_bare(value: object) -> bool:
    """Whether it lacks a unit of its own, as 5, `1e4` and `2x10` do, and `10G` and `T1` do not."""
    if isinstance(value, str):
        return not any(
            map(str.isalpha, re.sub(r"(?<=[\d. ])[eExX](?=[ +-]?\d)", "", value.strip()))
        )
    return isinstance(value, Number)


def with_file_keys(rows: Iterable[Mapping[str, Any]], keys: list[str]) -> list[dict[str, Any]]:
    """Rows with headings such as `Source` and `reverse_capacity_bps` as a network file has them.

    A heading that names no key is left for the reader, which takes it or refuses it.
    """
    meanings: dict[str, tuple[str, str]] = {}
    converted = []
    for row in rows:
        entry: dict[str, Any] = {}
        for heading, value in row.items():
            name = str(heading).removeprefix(REVERSE)
            if name not in meanings:
                meanings[name] = _native.split_heading(name, keys) or (name, "")
            key, unit = meanings[name]
            holder = entry.setdefault("reverse", {}) if name != heading else entry
            # A second column for one key keeps its own name, and is refused.
            holder[heading if key in holder else key] = (
                f"{str(value).strip()} {unit}" if unit and is_bare(value) else value
            )
        converted.append(entry)
    return converted
